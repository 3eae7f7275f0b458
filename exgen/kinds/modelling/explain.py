"""The worked solution: the model, piece by piece, and with two variables its optimum."""

from exgen.document import maths
from exgen.document.blocks import Bullets, Document, Heading, Tone, formula, listing, paragraph
from exgen.document.plane import region_figure, vertex_names
from exgen.document.programs import program, written_out
from exgen.kinds.modelling.model import Model, Requirement
from exgen.kinds.modelling.stories import StoryType
from exgen.lp.numbers import Vector
from exgen.lp.region import region_of
from exgen.simplex.trace import Trace
from exgen.text import Inline, Math, joined, say, series
from exgen.topics.narration.outcome import result


def explain(model: Model, trace: Trace) -> Document:
    problem, family = model.problem, model.story.family
    constraints = tuple(
        say("modelling.constraint", label=each.label, constraint=as_told(each, model))
        for each in model.requirements()
    )
    return [
        Heading(say("modelling.model")),
        paragraph(say(f"modelling.objective-{problem.sense}")),
        formula(f"z = {maths.linear(problem.objective, model.symbols)}"),
        paragraph(say(f"modelling.constraints-{family}"), _further(model)),
        Bullets(constraints),
        paragraph(say("modelling.signs-and-model")),
        program(problem),
        *(_solved(model, trace) if model.is_solved else []),
    ]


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
    return joined(((stated, "."), result(trace) if model.is_solved else ""))


def _further(model: Model) -> Inline:
    count = len(model.rest) - (model.story.family is StoryType.BLENDING)
    return (
        say("modelling.further", count=count)
        if count > 0 and model.story.family is not StoryType.TRANSPORT
        else ""
    )


def _solved(model: Model, trace: Trace) -> Document:
    problem, region = model.problem, region_of(model.problem)
    assert trace.x is not None, "a story's problem has an optimum"
    names = vertex_names(problem)
    values = listing(
        [say("modelling.vertex"), Math("(x_1, x_2)"), Math("z")],
        ([Math(names[v]), Math(maths.point(v)), problem.value_at(v)] for v in region.vertices),
    )
    best = [Math(names[v]) for v in region.vertices if problem.value_at(v) == trace.objective]
    why = say("modelling.bounded" if region.is_bounded else "modelling.unbounded-region")
    return [
        Heading(say("modelling.graphically")),
        paragraph(say("modelling.draw"), say("plane.key")),
        region_figure(problem, optimum=trace.x),
        paragraph(why),
        values,
        paragraph(say(f"modelling.best-{problem.sense}", vertices=series(best), count=len(best))),
        paragraph(result(trace), _in_words(model, trace.x), tone=Tone.RESULT),
    ]


def _in_words(model: Model, point: Vector) -> Inline:
    story = model.story
    amounts = series(
        say("modelling.amount-of", amount=story.amount(x), item=story.item(j)) for j, x in enumerate(point)
    )
    value = (model.problem.value_at(point), "\u00a0", story.says("money"))
    return say(f"modelling.plan-{model.problem.sense}", amounts=amounts, value=value)
