"""The answer form and the quiz of either task."""

from exgen.document import forms
from exgen.document.forms import OUTCOMES, Field, Form, Group, Quiz
from exgen.document.work import Work
from exgen.kinds.weak_duality.facts import PairFacts, Task
from exgen.lp.dual import POSSIBLE_OUTCOMES
from exgen.text import Inline, Math, say, series
from exgen.topics.duals.form import dual_group, quiz_group, quiz_key, quiz_rules, written_dual
from exgen.topics.duals.pair import Side
from exgen.topics.duals.points import named


def point_label(side: Side) -> Inline:
    return say("weak-duality.point-of", problem=Math(side.name))


def value_label(side: Side) -> Inline:
    return say("weak-duality.value-at", value=Math(rf"{side.objective}(\bar{{{side.letter}}})"))


def outcome_label(side: Side) -> Inline:
    return say("weak-duality.outcome-of", problem=Math(side.name))


def _value_field(side: Side) -> Field:
    return forms.number(side.objective, value_label(side))


def _conclusion(facts: PairFacts) -> Group:
    if facts.task is Task.BRACKET:
        fields = [forms.number(f"answer.{end}", say(f"weak-duality.{end}")) for end in ("lower", "upper")]
    else:
        fields = [
            forms.choice("answer.status", outcome_label(facts.pair.primal), OUTCOMES),
            forms.index_set(
                "answer.possible", say("weak-duality.possible"), OUTCOMES, say("weak-duality.possible-hint")
            ),
            forms.choice("answer.dual", outcome_label(facts.pair.dual), OUTCOMES),
        ]
    return Group(say("form.answer"), tuple(fields))


def answer_form(facts: PairFacts) -> Form:
    hint = say("weak-duality.if-any") if facts.task is Task.OUTCOMES else ""
    fields = (
        field
        for side in (facts.pair.primal, facts.pair.dual)
        for field in (forms.vector(side.key, point_label(side), side.variables, hint), _value_field(side))
    )
    return Form(
        (dual_group(facts.pair), Group(say("weak-duality.points"), tuple(fields)), _conclusion(facts))
    )


def _answers(facts: PairFacts) -> dict[str, object]:
    answers: dict[str, object] = {}
    for side, point in facts.points:
        answers |= {side.key: point, side.objective: side.problem.value_at(point)}
    if facts.task is Task.BRACKET:
        return answers | {"answer": dict(zip(("lower", "upper"), facts.bracket(), strict=True))}
    status = facts.primal_status
    return answers | {
        "answer": {"status": status, "possible": POSSIBLE_OUTCOMES[status], "dual": facts.dual_status}
    }


def solution(facts: PairFacts) -> Work:
    return Work.of({"dual": written_dual(facts.pair.dual), **_answers(facts)})


def quiz(facts: PairFacts) -> Quiz:
    """Feasible points are not unique, so the quiz gives them, or does without."""
    key = Work.of({"dual": quiz_key(facts.pair.dual), **_answers(facts)})
    if facts.task is Task.OUTCOMES:
        rules = quiz_rules(say("weak-duality.quiz-no-points"))
        return Quiz((quiz_group(facts.pair), _conclusion(facts)), key, rules)
    values = Group(say("weak-duality.points"), tuple(_value_field(side) for side, _ in facts.points))
    points = series(named(side, point) for side, point in facts.points)
    rules = quiz_rules(say("weak-duality.quiz-points", points=points))
    return Quiz((quiz_group(facts.pair), values, _conclusion(facts)), key, rules)
