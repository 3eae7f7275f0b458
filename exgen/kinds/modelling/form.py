"""Where the student types the model, and its fixed-key version."""

from dataclasses import replace

from exgen.document import forms, maths
from exgen.document.forms import SENSES, Field, Form, Group, Quiz
from exgen.document.plain import plain_math
from exgen.document.work import Work
from exgen.kinds.modelling.model import Model
from exgen.kinds.modelling.quiz_rows import row_headings, row_slots
from exgen.kinds.modelling.stories import StoryType
from exgen.lp.numbers import Vector
from exgen.simplex.proof import other_optimum
from exgen.simplex.trace import Trace
from exgen.text import Math, say
from exgen.topics.quiz_rules import listed_rules
from exgen.topics.tableau_form import answer_group, answer_of

LINES = 8


def answer_form(model: Model) -> Form:
    lines = max(LINES, len(model.problem.constraints) + 2)
    fields = (
        forms.choice("sense", say("forms.sense"), SENSES),
        forms.expression("objective", say("modelling.objective"), say("modelling.objective-hint")),
        forms.lines("constraints", say("modelling.constraints"), lines, say("modelling.constraints-hint")),
        forms.expression("signs", say("modelling.signs")),
    )
    return Form((Group(say("modelling.model"), fields), *_answer(model)))


def solution(model: Model, trace: Trace) -> Work:
    problem = model.problem

    def typed(coefficients: Vector) -> str:
        return plain_math(maths.linear(coefficients, model.symbols))

    return Work.of(
        {
            "sense": problem.sense,
            "objective": typed(problem.objective),
            "constraints": [f"{typed(r.coefficients)} {r.relation} {r.rhs}" for r in problem.constraints],
            "signs": f"{', '.join(problem.variables)} >= 0",
            **({"answer": answer_of(trace)} if model.is_solved else {}),
        }
    )


def quiz(model: Model, trace: Trace) -> Quiz:
    """Each constraint has its own line, by name. An optimal point is left out unless it is the only one."""
    problem, headings = model.problem, [Math(symbol) for symbol in model.symbols]
    fields = (
        forms.choice("sense", say("forms.sense"), SENSES),
        forms.vector("c", say("modelling.objective"), headings),
        _constraint_grid(model, headings),
    )
    key = {
        "sense": problem.sense,
        "c": problem.objective,
        "a": problem.matrix,
        "relations": [row.relation for row in problem.constraints],
        "b": problem.rhs,
        "answer": answer_of(trace),
    }
    is_blend = model.story.family is StoryType.BLENDING
    rules = [say("modelling.quiz-numbers"), *[say("modelling.quiz-share")] * is_blend]
    if model.story.is_in_cents:
        rules.append(say("modelling.quiz-cents"))
    if any(min(row.coefficients) < 0 for row in model.rest):
        rules.append(say("modelling.quiz-ratio"))
    answer = (
        replace(group, fields=group.fields[1 : 2 if other_optimum(trace) else 3]) for group in _answer(model)
    )
    groups = (Group(say("modelling.model"), fields), *answer)
    return Quiz(groups, Work.of(key), listed_rules(rules))


def _answer(model: Model) -> list[Group]:
    return [answer_group(model.problem)] if model.is_solved else []


def _constraint_grid(model: Model, headings: list[Math]) -> Field:
    body = ((each.label, *row_slots(i, each.label, headings)) for i, each in enumerate(model.requirements()))
    return Field(say("modelling.constraints"), (("", *row_headings(headings)), *body))
