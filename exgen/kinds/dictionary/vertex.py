"""The given vertex, its bases, and the run of the simplex that decides whether it is optimal."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, islice

from msgspec import Struct, field, structs

from exgen.document.style import Style
from exgen.document.tableaux import Notation
from exgen.errors import InputError
from exgen.exercise import Exercise, Numbers
from exgen.grading.layouts.bases.basis import ConstraintSystem, MatrixBasis, as_stated
from exgen.kinds.dictionary.method import VertexMethod
from exgen.lp.linalg import rank, reduce
from exgen.lp.numbers import Vector
from exgen.lp.problem import Problem
from exgen.lp.standard import StandardForm, standard_form
from exgen.simplex.rules import Rule
from exgen.simplex.solver import run, solve
from exgen.simplex.trace import Step
from exgen.text import say

MAX_OTHER_BASES = 10


class VertexData(Struct, frozen=True):
    vertex: Numbers = field(default_factory=Numbers)


@dataclass(frozen=True, slots=True)
class VertexStudy:
    """The reference solution: a step for each dictionary."""

    notation: Notation
    method: VertexMethod
    openings: Sequence[MatrixBasis]
    """Some bases of the vertex, that of the reference solution first."""
    steps: tuple[Step, ...]
    is_given: bool
    """Whether the exercise picks that basis."""

    @property
    def is_optimal(self) -> bool:
        last = self.steps[-1].tableau
        return self.method.is_at_vertex(last) and last.is_dual_feasible()

    @property
    def status(self) -> str:
        return "optimal" if self.is_optimal else "not-optimal"

    @property
    def vertex(self) -> Vector:
        return self.notation.form.original_point(self.method.point)


def study(exercise: Exercise) -> VertexStudy:
    return studied(exercise.problem, vertex_of(exercise), exercise.style, exercise.rule, exercise.start_basis)


@lru_cache(maxsize=32)
def studied(
    problem: Problem, vertex: Vector, style: Style, rule: Rule, start_basis: tuple[str, ...] | None = None
) -> VertexStudy:
    """The signs are those of the notes on dictionaries, whatever the style: a maximum stays one."""
    form = as_stated(standard_form(problem))
    method = VertexMethod((*vertex, *form.slacks_at(vertex)), form.costs)
    openings = tuple(islice(_bases_at(form, method.point, start_basis), 1 + MAX_OTHER_BASES))
    notation = Notation(structs.replace(style, keeps_max=True, row_holds="c-z"), form)
    steps = tuple(run(openings[0].tableau, form, rule, style.ties, method))
    return VertexStudy(notation, method, openings, steps, bool(start_basis))


def _bases_at(form: StandardForm, point: Vector, given: tuple[str, ...] | None) -> Iterator[MatrixBasis]:
    """Some bases of a vertex. The first is the given one, or is completed with the highest indices."""
    positive = [j for j, value in enumerate(point) if value]
    zeros = [j for j in reversed(range(len(point))) if not point[j]]
    chosen = reduce(form.rows, (*positive, *zeros))[1]
    if not set(positive) <= set(chosen):
        raise InputError(say("dictionary.errors.not-a-vertex"))
    first = [form.names.index(name) for name in given] if given else _seated(form, list(chosen))
    if not set(positive) <= set(first):
        raise InputError(say("dictionary.errors.other-basis"))
    basis = next(ConstraintSystem(form).scaffold().changed_to(first, 2))
    yield basis
    for added in islice(combinations(zeros, len(first) - len(positive)), MAX_OTHER_BASES):
        if {*positive, *added} != set(first):
            yield from basis.changed_to(_seated(form, [*positive, *added]), 2)


def _seated(form: StandardForm, variables: Sequence[int]) -> list[int]:
    """Each slack in the row of its constraint, and the others in the rows that are left."""
    slacks = {form.columns[j].row: j for j in variables if form.columns[j].row is not None}
    others = iter(sorted(set(variables) - set(slacks.values())))
    return [slacks[i] if i in slacks else next(others) for i in range(len(form.rows))]


def vertex_of(exercise: Exercise) -> Vector:
    problem, vertex = exercise.problem, tuple(exercise.data_as(VertexData).vertex)
    if len(vertex) != len(problem.objective):
        raise InputError(say("dictionary.errors.vertex-size", size=len(problem.objective)))
    if not problem.is_feasible(vertex):
        raise InputError(say("dictionary.errors.infeasible-point"))
    return vertex


def with_vertex(exercise: Exercise) -> Exercise:
    """The exercise with its vertex checked, or supplied: the simplex's first other than the origin."""
    problem = exercise.problem
    if any(bounds.lower != 0 for bounds in problem.bounds):
        raise InputError(say("dictionary.errors.lower-bounds"))
    rows = standard_form(problem).rows
    if not rows or rank(rows) < len(rows):
        raise InputError(say("dictionary.errors.constraints"))
    is_missing = not exercise.data_as(VertexData).vertex
    if exercise.start_basis or is_missing:
        trace = solve(problem, start_basis=exercise.start_basis)
        path = [trace.form.original_point(s.tableau.point()) for s in trace.steps if s.tableau.phase == 2]
        if not path:
            raise InputError(say("dictionary.errors.infeasible"))
        if is_missing:
            vertex = path[0] if exercise.start_basis else next(filter(any, path), path[0])
            exercise = exercise.with_data(vertex=vertex)
    study(exercise)
    return exercise
