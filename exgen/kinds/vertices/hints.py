"""The next step in the list of intersections, which may be in any order."""

from collections.abc import Iterator

from exgen.document import maths
from exgen.document.work import Work
from exgen.grading.hints import first_open, taught
from exgen.grading.marker import Marker
from exgen.grading.marks import Hint
from exgen.grading.rubric import DEFAULT_RUBRIC
from exgen.kinds.vertices import check
from exgen.kinds.vertices.explain import why_unbounded
from exgen.kinds.vertices.survey import Survey
from exgen.lp.numbers import Vector
from exgen.lp.problem import Problem
from exgen.text import Inline, Math, joined, say
from exgen.topics.regions.hints import begun_in, coordinates, optimum
from exgen.topics.regions.names import substituted, violation
from exgen.topics.regions.points import read_list


def next_step(survey: Survey, work: Work) -> Hint | None:
    work = work.without_dashes()
    return first_open(_hints(survey, work), work)


def _hints(survey: Survey, work: Work) -> Iterator[Hint]:
    problem, rows = survey.problem, work["points"]
    part = Marker(DEFAULT_RUBRIC).part("")
    listed = read_list(part, rows, len(problem.objective), survey.points, check.coordinates)
    missing = [point for point in survey.points if point not in (item.point for item in listed)]
    for item in listed:
        if item.point:
            yield from _judging(problem, item.point, item.row)
        elif point := begun_in(item.cell, missing):
            yield from coordinates(problem, point, item.cell, "plane.crossing")
    if missing:
        yield from coordinates(problem, missing[0], rows.first_gap()["x"], "plane.crossing")
    yield taught("plane.comparison", work["answer.status"], how=_ending(survey))
    yield from optimum(survey.answer, work["answer"])


def _judging(problem: Problem, point: Vector, row: Work) -> Iterator[Hint]:
    shown, broken = Math(maths.point(point)), violation(problem, point)
    how = say("hints.plane.feasible.no", violation=broken) if broken else say("hints.plane.feasible.yes")
    yield taught("plane.feasible", row["feasible"], how=how, point=shown)
    if not broken:
        yield taught("plane.height", row["z"], point=shown, computation=substituted(problem, point))


def _ending(survey: Survey) -> Inline:
    if not survey.vertices:
        return say("vertices.none")
    if not survey.answer.points:
        return joined(why_unbounded(survey))
    return say("hints.plane.comparison.open" if survey.directions else "vertices.bounded")
