"""The answer form and the quiz."""

from exgen.document import forms
from exgen.document.forms import Field, Form, Group, Quiz
from exgen.document.work import Work
from exgen.kinds.slackness.facts import Facts
from exgen.kinds.slackness.system import Count
from exgen.text import Inline, say
from exgen.topics.duals.form import dual_group, quiz_group, quiz_key, quiz_rules, written_dual
from exgen.topics.duals.pair import Pair, Side

OPTIMAL, NOT_OPTIMAL = "optimal", "not-optimal"
VERDICTS: dict[str, Inline] = {value: say(f"slackness.{value}") for value in (OPTIMAL, NOT_OPTIMAL)}
COUNTS: dict[str, Inline] = {count.value: say(f"slackness.count-{count}") for count in Count}


def choices(side: Side) -> dict[str, Inline]:
    return {f"{side.key}{j}": variable for j, variable in enumerate(side.variables, 1)}


def _groups(pair: Pair, y_hint: Inline) -> tuple[Group, ...]:
    rows = [say("slackness.row", row=i + 1) for i in range(pair.dual.size)]
    feasibility = (
        forms.vector("lhs", say("slackness.left-sides"), rows),
        forms.yes_or_no("feasible", say("slackness.feasible")),
    )
    conditions: tuple[Field, ...] = (
        forms.index_set("zero", say("slackness.zero"), choices(pair.dual), say("slackness.zero-hint")),
        forms.index_set("tight", say("slackness.tight"), choices(pair.primal), say("slackness.tight-hint")),
        forms.choice("solutions", say("slackness.count"), COUNTS),
        forms.vector("y", say("slackness.solution"), pair.dual.variables, y_hint),
    )
    return (
        Group(say("slackness.feasibility"), feasibility),
        Group(say("slackness.conditions-if-feasible"), conditions),
        Group(say("form.answer"), (forms.choice("answer.status", say("slackness.verdict"), VERDICTS),)),
    )


def answer_form(pair: Pair) -> Form:
    return Form((dual_group(pair), *_groups(pair, say("slackness.solution-hint"))))


def _answers(facts: Facts) -> dict[str, object]:
    system = facts.system
    answers: dict[str, object] = {"lhs": facts.left_sides, "feasible": "yes" if facts.is_feasible else "no"}
    if facts.is_feasible:
        answers["zero"] = [f"y{i + 1}" for i in sorted(system.zero)] or "-"
        answers["tight"] = [f"x{j + 1}" for j in sorted(system.tight)] or "-"
        answers["solutions"] = system.count
        if system.best_solution:
            answers["y"] = system.best_solution
    return answers | {"answer": {"status": OPTIMAL if facts.is_optimal else NOT_OPTIMAL}}


def solution(facts: Facts) -> Work:
    return Work.of({"dual": written_dual(facts.pair.dual), **_answers(facts)})


def quiz(facts: Facts) -> Quiz:
    """The dual point is asked for only where it is unique."""
    answers = _answers(facts)
    if facts.system.count is not Count.ONE:
        answers.pop("y", None)
    groups = (quiz_group(facts.pair), *_groups(facts.pair, say("slackness.quiz-solution")))
    key = Work.of({"dual": quiz_key(facts.pair.dual), **answers})
    return Quiz(groups, key, quiz_rules(say("slackness.quiz-solution")))
