"""Where the student types the model, and its fixed-key version."""

import re

from exgen.document import forms, maths
from exgen.document.blocks import paragraph
from exgen.document.forms import SENSES, Field, Form, Group, Quiz
from exgen.document.plain import plain_math
from exgen.document.work import Work
from exgen.kinds.modelling.integer.explain import variables
from exgen.kinds.modelling.integer.specification import ModelRow, Specification
from exgen.kinds.modelling.quiz_rows import row_headings, row_slots
from exgen.text import Inline, Math, say
from exgen.topics.quiz_rules import listed_rules

DEFINITIONS = 8
LINES = 30
"""The same for every story, so that the form does not tell how many constraints it takes."""


def answer_form(spec: Specification) -> Form:
    lines = max(LINES, len(spec.lines) + 2)
    hint = say("integer-story.variables-hint")
    fields = (
        forms.lines("variables", say("integer-story.variables"), DEFINITIONS, hint, optional=True),
        forms.choice("sense", say("forms.sense"), SENSES),
        forms.expression("objective", say("modelling.objective"), say("integer-story.objective-hint")),
        forms.lines(
            "constraints", say("modelling.constraints"), lines, say("integer-story.constraints-hint")
        ),
        forms.expression("signs", say("integer-story.domains"), say("integer-story.domains-hint")),
    )
    return Form((Group(say("modelling.model"), fields),))


def solution(spec: Specification) -> Work:
    # An underscore must not be taken for TeX, so the names go in afterwards.
    places = {name: f"«{j}»" for j, name in enumerate(spec.names)}

    def typed(tex: str) -> str:
        return re.sub(r" ?«(\d+)»", lambda found: " " + spec.names[int(found[1])], plain_math(tex)).strip()

    costs = maths.linear(spec.problem.objective, list(places.values()), spec.constant)
    domains = (
        ([each.name for each in spec.variables if each.is_binary], "in {0,1}"),
        ([each.name for each in spec.variables if each.is_integer and not each.is_binary], "in Z"),
        ([each.name for each in spec.variables if not each.is_binary], ">= 0"),
    )
    return Work.of(
        {
            "sense": spec.sense,
            "objective": typed(costs),
            "constraints": [
                f" {line.relation} ".join(map(typed, line.written(places))) for line in spec.lines
            ],
            "signs": "; ".join(f"{', '.join(names)} {domain}" for names, domain in domains if names),
        }
    )


def quiz(spec: Specification) -> Quiz:
    """The variables are given, and so is the first coefficient of each constraint, which fixes its scale."""
    asked = [each for each in spec.requirements if each.advice] or spec.requirements
    lines = [(each.label, line) for each in asked for line in each.lines]
    lines += [(say("integer-story.quiz-upper"), line) for line in spec.upper_links[:1]]
    lines += [(say("integer-story.quiz-lower"), line) for line in spec.lower_links[:1]]
    fields = (
        forms.choice("sense", say("forms.sense"), SENSES),
        forms.vector("c", say("modelling.objective"), [Math(each) for each in spec.symbols.values()]),
        *(_row_field(spec, i, label, line) for i, (label, line) in enumerate(lines)),
    )
    key = {
        "sense": spec.sense,
        "c": spec.problem.objective,
        "a": [list(line.expression.terms.values())[1:] for _, line in lines],
        "relations": [line.relation for _, line in lines],
        "b": [-line.expression.constant for _, line in lines],
    }
    rules = [say("integer-story.quiz-rows"), *[say("integer-story.quiz-big-m")] * bool(spec.auxiliaries)]
    given = [paragraph(say("integer-story.quiz-variables")), *variables(spec)] if spec.auxiliaries else []
    return Quiz((Group(say("modelling.model"), fields),), Work.of(key), [*given, *listed_rules(rules)])


def _row_field(spec: Specification, i: int, label: Inline, line: ModelRow) -> Field:
    terms = line.expression.terms
    variables = [Math(spec.symbols[name]) for name in terms]
    given = next(iter(terms.values()))
    return Field(label, (row_headings(variables), (given, *row_slots(i, label, variables[1:]))))
