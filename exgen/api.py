"""The few functions that a program needs; `import exgen` offers them."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from exgen.dealing.selection import Selection, generate_exercises
from exgen.document.blocks import Document
from exgen.document.messages import LANGUAGES
from exgen.document.style import ROW_ZERO, Style
from exgen.document.work import Work
from exgen.errors import InputError
from exgen.exercise import Exercise
from exgen.files.mismatches import not_one_of
from exgen.files.records import exercise_tree, ready
from exgen.files.styles import find_style
from exgen.generation.request import Request
from exgen.grading.rubric import DEFAULT_RUBRIC, Rubric
from exgen.integer.optimum import integer_optimum
from exgen.kinds import kind_of
from exgen.lp.problem import Problem
from exgen.own_names import Shown
from exgen.report import Report, mark_work
from exgen.simplex import solver
from exgen.simplex.rules import Rule
from exgen.simplex.trace import Trace
from exgen.text import say

if TYPE_CHECKING:
    from exgen.render.pylatex_object import ExgenBlocks


def parse_problem(text: str, *, prefer_bounds: bool = False) -> Problem:
    """Typed text, or a solver's model. With `prefer_bounds`, `x1 <= 4` is a bound and not a constraint."""
    from exgen.files.limits import Limits
    from exgen.files.problems import problem_from_text  # The readers are slow to import.

    return problem_from_text(text, limits=Limits.BOUNDS if prefer_bounds else Limits.AS_WRITTEN)


def generate(
    n: int = 1,
    *,
    kind: str = "simplex",
    properties: Iterable[str] = (),
    rows: int | None = None,
    cols: int | None = None,
    pivots: int | None = None,
    max_denominator: int = 6,
    style: Style | str = ROW_ZERO,
    rule: Rule | str = Rule.ANY,
    seed: int | str | None = None,
) -> list[Exercise]:
    """Distinct exercises with exactly these properties. Raises RequestError if there are none to find."""
    from exgen.generation.stream import fresh_seed

    request = Request(frozenset(properties), rows, cols, pivots, max_denominator, Rule(rule))
    selection = Selection(kind, request, find_style(style) if isinstance(style, str) else style)
    return list(generate_exercises([selection], n, fresh_seed() if seed is None else seed))


def solve(problem: Problem | Exercise, *, rule: Rule | str | None = None, keep_bounds: bool = False) -> Trace:
    """The exact simplex, with every tableau. `keep_bounds` uses extended bases instead of rows for bounds.

    With integer variables, the status, point and value are the integer optimum's, found by branch and bound.
    """
    if (stated := problem if isinstance(problem, Problem) else problem.problem).integer:
        return integer_optimum(stated)
    if isinstance(problem, Problem):
        return solver.solve(problem, rule=Rule(rule or Rule.ANY), keep_bounds=keep_bounds)
    return solver.solve(
        problem.problem,
        rule=Rule(rule or problem.rule),
        ties=problem.style.ties,
        start_basis=problem.start_basis,
        keep_bounds=keep_bounds or kind_of(problem).keeps_bounds,
    )


def reference_submission(exercise: Exercise, *, by_id: bool = False) -> dict[str, Any]:
    """The reference solution, as the JSON of a submission. It holds the whole exercise, or just its id."""
    from exgen.files.submissions import FORMAT

    exercise = ready(exercise)
    named = exercise.id if by_id else exercise_tree(exercise)
    return {"format": FORMAT, "exercise": named, **kind_of(exercise).solution(exercise).value}


def grade(
    submission: Mapping[str, Any],
    exercise: Exercise | None = None,
    *,
    rubric: Rubric = DEFAULT_RUBRIC,
    earlier: Iterable[Report] = (),
) -> Report:
    """Mark the JSON of a submission, against `exercise` or else the one that it holds.

    For a part of an exercise, `earlier` has the same student's reports on the parts before it.
    """
    from exgen.files.submissions import submissions_from

    found = submissions_from(Work.of(submission).value)
    if len(found) != 1:
        raise InputError(say("given.one-submission"))
    first = found[0]
    chosen = ready(exercise) if exercise else first.exercise
    if not isinstance(chosen, Exercise):
        raise InputError(say("given.no-exercise"))
    return mark_work(chosen, first.read(chosen), rubric, first.student, earlier)


def pylatex_statement(exercise: Exercise, *, lang: str = "it") -> "ExgenBlocks":
    """A PyLaTeX object to append to any document. It brings its packages and macros, and has no heading."""
    return _as_pylatex(Shown(ready(exercise)).statement(), lang)


def pylatex_solution(exercise: Exercise, *, lang: str = "it", brief: bool = False) -> "ExgenBlocks":
    """The worked solution without the statement, as such an object."""
    return _as_pylatex(Shown(ready(exercise)).solution(brief=brief), lang)


def _as_pylatex(blocks: Document, lang: str) -> "ExgenBlocks":
    from exgen.render.pylatex_object import ExgenBlocks  # `import exgen` should not wait for PyLaTeX.

    if lang not in LANGUAGES:
        raise InputError(("lang: ", not_one_of(LANGUAGES, lang)))
    return ExgenBlocks(blocks, lang)
