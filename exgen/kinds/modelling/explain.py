"""The worked solution: the model, piece by piece, and with two variables its optimum."""

from exgen.document import maths
from exgen.document.blocks import Bullets, Document, Heading, Tone, formula, paragraph
from exgen.document.plane import region_figure, vertex_names
from exgen.document.programs import program, written_out
from exgen.kinds.modelling.model import Model, Requirement
from exgen.kinds.modelling.stories import StoryType
from exgen.lp.numbers import Vector
from exgen.lp.region import region_of
from exgen.simplex.trace import Trace
from exgen.text import Inline, Math, joined, say, series
from exgen.topics.narration.outcome import result
from exgen.topics.regions.vertex_table import vertex_table


def explain(model: Model, trace: Trace) -> Document:
    problem, family = model.problem, model.story.family
    constraints = tuple(
        say("modelling.constraint", label=each.label, constraint=as_told(each, model))
        for each in model.requirements()
    )
    return [
        Heading(say("modelling.model")),
        paragraph(say(f"modelling.objective-{problem.sense}", unit=_unit(model))),
        formula(f"z = {maths.linear(problem.objective, model.symbols)}"),
        paragraph(say(f"modelling.constraints-{family}")),
        Bullets(constraints),
        paragraph(say("modelling.signs-and-model")),
        program(problem),
        *(_solved(model, trace) if model.is_solved else []),
    ]


def explain_briefly(model: Model, trace: Trace) -> Document:
    problem = model.problem
    opening = paragraph(say(f"modelling.in-brief-{problem.sense}", unit=_unit(model)), _meanings(model))
    return [opening, program(problem), *(_compared(model, trace) if model.is_solved else [])]


def _meanings(model: Model) -> Inline:
    if model.story.family is StoryType.TRANSPORT:
        return say("modelling.meanings-transport", sources=model.table_rows)
    meanings = (
        (f"({i})\u00a0", each.label, *((", ", Math(each.natural)) if each.natural else ()))
        for i, each in enumerate(model.requirements(), 1)
    )
    return say("modelling.meanings", meanings=joined(meanings, "; "))


def _unit(model: Model) -> Inline:
    return say("modelling.cents" if model.story.is_in_cents else "modelling.euros")


def as_told(requirement: Requirement, model: Model) -> Inline:
    """The constraint as the words suggest it, and then with its variables on the left."""
    tidy = written_out(requirement.row, model.symbols)
    return (
        say("modelling.that-is", natural=Math(requirement.natural), tidy=tidy)
        if requirement.natural
        else tidy
    )


def answer_key(model: Model, trace: Trace) -> Inline:
    problem = model.problem
    objective = Math(rf"\{problem.sense}\ {maths.linear(problem.objective, model.symbols)}")
    rows = (written_out(row, model.symbols) for row in problem.constraints)
    stated = joined((objective, *rows, Math(r"x \ge 0")), "; ")
    return joined(((stated, "."), result(trace) if model.is_solved else "", model.story.unit_of_z()))


def _solved(model: Model, trace: Trace) -> Document:
    return [
        Heading(say("modelling.graphically")),
        paragraph(say("modelling.draw"), say("plane.key"), say("plane.levels")),
        region_figure(model.problem, optimum=trace.x),
        *_compared(model, trace),
    ]


def _compared(model: Model, trace: Trace) -> Document:
    problem, names = model.problem, vertex_names(model.problem)
    assert trace.x is not None, "a story's problem has an optimum"
    best = [Math(name) for vertex, name in names.items() if problem.value_at(vertex) == trace.objective]
    where = say(f"modelling.best-{problem.sense}", vertices=series(best), count=len(best))
    return [
        paragraph(
            say("modelling.bounded" if region_of(problem).is_bounded else "modelling.unbounded-region")
        ),
        vertex_table(problem, names),
        paragraph(where, result(trace), _in_words(model, trace.x), tone=Tone.RESULT),
    ]


def _in_words(model: Model, point: Vector) -> Inline:
    story = model.story
    amounts = series(
        say("modelling.amount-of", amount=story.amount(x), item=story.item(j)) for j, x in enumerate(point)
    )
    value = say("modelling.money", amount=story.euros(model.problem.value_at(point)))
    return say(f"modelling.plan-{model.problem.sense}", amounts=amounts, value=value)
