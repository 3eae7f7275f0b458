"""Keeps a drafted problem if every row that a student may choose cuts neatly."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from exgen.errors import RequestError
from exgen.exercise import Exercise
from exgen.generation.request import Property, Request
from exgen.generation.strict import keep_strong
from exgen.generation.tidiness import is_tidy
from exgen.generation.weakness import Weakness, plane_weaknesses, problem_weaknesses
from exgen.integer.cuts import gomory_cut, source_rows
from exgen.kinds.gomory.draft import LEAST_DENOMINATOR, problem_at, vertex
from exgen.kinds.gomory.faults import without_signs
from exgen.kinds.gomory.setting import Setting
from exgen.lp.problem import Problem
from exgen.lp.standard import standard_form
from exgen.lp.vectors import is_integer
from exgen.simplex.trace import Trace
from exgen.text import say
from exgen.topics.shown_tableau import in_basis

if TYPE_CHECKING:
    from exgen.generation.stream import Stream

SUFFICES, FALLS_SHORT, GIVEN_ROW = "cut-suffices", "cut-falls-short", "given-row"
PROPERTIES = (SUFFICES, FALLS_SHORT, GIVEN_ROW, Property.PHASE_ONE.value)
PATIENCE = 100_000
LARGEST_COST = 9
MOST_SOLVED = 600
EXACT_EFFORT = 200


def completed(request: Request) -> Request:
    request.refuse_together(SUFFICES, FALLS_SHORT)
    if 1 in (request.rows, request.cols) or request.max_denominator < LEAST_DENOMINATOR:
        raise RequestError(say("gomory.errors.too-small", least=LEAST_DENOMINATOR))
    return request


def exercises(request: Request, stream: "Stream") -> Iterator[Exercise]:
    return keep_strong(request, stream, lambda _: _drafts(request, stream), weaknesses, PATIENCE)


def weaknesses(exercise: Exercise, request: Request) -> Iterator[Weakness]:
    problem = exercise.problem.relaxation()
    return (plane_weaknesses if len(problem.objective) == 2 else problem_weaknesses)(problem, request)


def _drafts(request: Request, stream: "Stream") -> Iterator[Exercise | None]:
    unwanted = {
        is_whole for is_whole, name in ((False, SUFFICES), (True, FALLS_SHORT)) if request.wants(name)
    }
    misses = 0
    while misses < MOST_SOLVED:
        corner, found = vertex(request, stream), None
        if corner and len(endings := set(corner.endings())) == 1 and not endings & unwanted:
            stream.effort += EXACT_EFFORT
            found = _exercise_on(*problem_at(corner, request, stream), request)
            misses = 0 if found else misses + 1
        yield found


def _exercise_on(problem: Problem, basis: list[str], request: Request) -> Exercise | None:
    if not is_tidy(problem) or not all(0 < abs(cost) <= LARGEST_COST for cost in problem.objective):
        return None
    relaxation = problem.relaxation()
    form, tableau = standard_form(relaxation), in_basis(relaxation, tuple(basis))
    for row in reversed(source_rows(tableau)) if request.wants(GIVEN_ROW) else [None]:
        if is_worth_cutting(Setting(form, tableau, row, request.rule), request):
            named = {} if row is None else {"row": form.names[row]}
            return Exercise(problem).with_data(basis=basis, **named)
    return None


def is_worth_cutting(setting: Setting, request: Request) -> bool:
    """Every row that may be chosen leads to the same sort of end, and the first is a telling one."""
    if not setting.sources or not _is_telling(setting):
        return False
    rows = (row for j, row in setting.sources.items() if setting.named_row in (None, j))
    ends = {_end_of(setting.run(gomory_cut(row)), request) for row in rows}
    unwanted = {SUFFICES: FALLS_SHORT, FALLS_SHORT: SUFFICES}
    return (
        len(ends) == 1 and None not in ends and not any(request.wants(unwanted[end]) for end in ends if end)
    )


def _is_telling(setting: Setting) -> bool:
    """The ratio test has a choice, and to drop the sign of a negative entry gives no right cut by luck."""
    if sum(map(bool, setting.cut.coefficients)) < 2:
        return False
    right = (each for source in setting.every_source for each in setting.equivalents(gomory_cut(source.row)))
    return setting.meaning(without_signs(setting.sources[setting.source])) not in map(setting.meaning, right)


def _end_of(trace: Trace, request: Request) -> str | None:
    """None unless the run takes one pivot, in small numbers, to a single optimum."""
    from exgen.generation.search import is_handy

    final = trace.final
    if trace.x is None or trace.pivots != 1 or not all(final.costs[j] for j in final.nonbasic):
        return None
    if not all(is_handy(step.tableau, request.max_denominator) for step in trace.steps):
        return None
    return SUFFICES if is_integer(trace.x) else FALLS_SHORT
