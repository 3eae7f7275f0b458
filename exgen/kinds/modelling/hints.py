"""The next piece of a model, and of its graphical solution."""

from collections.abc import Iterator

from exgen.document import maths
from exgen.document.work import Work
from exgen.grading.hints import first_open, taught
from exgen.grading.marks import Hint
from exgen.kinds.modelling.check import lacking
from exgen.kinds.modelling.explain import as_told
from exgen.kinds.modelling.model import Model
from exgen.kinds.modelling.stories import StoryType
from exgen.lp.problem import Sense
from exgen.lp.region import region_of
from exgen.text import Math, joined, say
from exgen.topics.regions.answer import answer_in
from exgen.topics.regions.hints import optimum
from exgen.topics.regions.names import solves


def next_step(model: Model, work: Work) -> Hint | None:
    return first_open(_hints(model, work), work)


def sense_hint(sense: Sense, work: Work) -> Iterator[Hint]:
    """None for a student who has typed the sense before the objective."""
    if not work["objective"].text.lower().startswith(("min", "max")):
        yield taught(f"model.{sense}", work["sense"])


def _hints(model: Model, work: Work) -> Iterator[Hint]:
    problem, requirements = model.problem, model.requirements()
    yield from sense_hint(problem.sense, work)
    cost, symbol = problem.objective[0], model.symbols[0]
    term = say(
        "hints.model.objective.how", variable=Math(symbol), cost=cost, term=Math(maths.term(cost, symbol))
    )
    yield taught("model.objective", work["objective"], how=joined((term, model.story.unit_of_z())))
    for i in lacking(model, work):
        if i >= len(requirements):
            yield taught("model.signs", work["signs"], variable=Math(model.symbols[i - len(requirements)]))
            continue
        requirement, family = requirements[i], model.story.family
        key = family.value if i < model.table_rows or family is StoryType.TRANSPORT else "in-words"
        place = requirement.sentence or say("hints.model.in-the-table")
        yield Hint(
            say(f"hints.model.{key}"),
            joined((say("hints.model.next", label=requirement.label), place)),
            say("hints.model.row", constraint=as_told(requirement, model)),
            (work["constraints"].first_gap().path,),
        )
    if model.is_solved:
        answer = answer_in(region_of(problem))
        yield taught("model.solve", work["answer.status"], vertex=solves(problem, answer.points[0]))
        yield from optimum(answer, work["answer"])
