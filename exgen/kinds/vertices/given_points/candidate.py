"""What a vector is to the standard form of a problem, and the reasons that prove it.

Reasons are about components, counted from 0: the problem's variables, the slacks, and then one for each
equation, which can be violated or tight but has no value.
"""

from collections.abc import Collection
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from exgen.lp.linalg import rank, transpose, unit
from exgen.lp.numbers import Vector
from exgen.lp.problem import FREE, Relation
from exgen.lp.standard import StandardForm


class PointVerdict(StrEnum):
    BASIC = "basic-feasible"
    NOT_BASIC = "feasible-not-basic"
    INFEASIBLE = "infeasible"


class Reason(StrEnum):
    VIOLATED = "violated"
    INDEPENDENT = "independent-columns"
    TOO_MANY = "too-many-nonzeros"
    DEPENDENT = "dependent-columns"
    TIGHT = "enough-tight"
    FEW_TIGHT = "few-tight"


REASONS = {
    PointVerdict.INFEASIBLE: (Reason.VIOLATED,),
    PointVerdict.BASIC: (Reason.INDEPENDENT, Reason.TIGHT),
    PointVerdict.NOT_BASIC: (Reason.TOO_MANY, Reason.DEPENDENT, Reason.FEW_TIGHT),
}


@dataclass(frozen=True)
class Candidate:
    form: StandardForm
    x: Vector
    slacks: Vector
    """As the constraints give them, or as a student has computed them."""
    stated: Vector = ()
    """The slacks, if the statement gives them too. They may not fit the equations."""

    @classmethod
    def of(cls, form: StandardForm, vector: Vector) -> "Candidate":
        size = len(form.problem.objective)
        return cls(form, vector[:size], form.slacks_at(vector[:size]), vector[size:])

    @property
    def vector(self) -> Vector:
        """As it is stated."""
        return (*self.x, *self.stated)

    @cached_property
    def rows(self) -> dict[int, int]:
        """The row of each component that has one."""
        slacked = [column.row for column in self.form.columns if column.row is not None]
        equations = [i for i, row in enumerate(self.form.problem.constraints) if row.relation is Relation.EQ]
        return dict(enumerate((*slacked, *equations), len(self.x)))

    @cached_property
    def places(self) -> tuple[int, ...]:
        """Each variable's column in the standard form. Of a free one, the half that is not zero."""
        bounds = self.form.problem.bounds
        return tuple(
            place
            for place, column in enumerate(self.form.columns)
            if (j := column.variable) is None or bounds[j] != FREE or (self.x[j] < 0) == (column.sign < 0)
        )

    @cached_property
    def values(self) -> Vector:
        """Those of the standard form, in these columns."""
        signs = (self.form.columns[place].sign for place in self.places)
        own = (sign * (x - offset) for x, offset, sign in zip(self.x, self.form.offsets, signs, strict=False))
        return (*own, *(self.stated or self.slacks))

    @cached_property
    def support(self) -> list[int]:
        return [k for k, value in enumerate(self.values) if value]

    def columns(self, components: Collection[int]) -> list[Vector]:
        columns = transpose(self.form.rows)
        return [columns[self.places[k]] for k in components]

    def are_independent(self, components: Collection[int]) -> bool:
        return len(components) <= len(self.form.rows) and rank(self.columns(components)) == len(components)

    @cached_property
    def violated(self) -> list[int]:
        problem, size = self.form.problem, len(self.x)
        signs = {j for j in range(size) if not problem.bounds[j].contains(self.x[j])}
        slacks = {k for k, s in enumerate(self.slacks, size) if s < 0 or s != self.values[k]}
        equations = (k for k in self.rows if k >= len(self.values))
        return sorted({*signs, *slacks, *(k for k in equations if not self._holds(k))})

    def _holds(self, equation: int) -> bool:
        return self.form.problem.constraints[self.rows[equation]].holds_at(self.x)

    @cached_property
    def tight(self) -> set[int]:
        """At a feasible point."""
        at_bounds = {j for j, x in enumerate(self.x) if x in self.form.problem.bounds[j]}
        return at_bounds | {k for k in self.rows if k not in self.support}

    def _normals(self, components: Collection[int]) -> set[Vector]:
        """The equations count whether they are named or not."""
        own, size = self.form.problem.matrix, len(self.x)
        matrix = (*own, *(unit(size, j) for j in self.form.bound_rows))
        named = {*components, *(k for k in self.rows if k >= len(self.values))}
        return {matrix[self.rows[k]] if k in self.rows else unit(size, k) for k in named}

    def _fix_the_point(self, components: Collection[int]) -> bool:
        return rank(list(self._normals(components))) == len(self.x)

    @cached_property
    def verdict(self) -> PointVerdict:
        if self.violated:
            return PointVerdict.INFEASIBLE
        return PointVerdict.BASIC if self.are_independent(self.support) else PointVerdict.NOT_BASIC

    @property
    def is_degenerate(self) -> bool:
        return self.verdict is PointVerdict.BASIC and len(self.support) < len(self.form.rows)

    @property
    def is_basic_but_no_vertex(self) -> bool:
        """Splitting a free variable makes a boundary of `x = 0`, which is none of the region's."""
        return self.verdict is PointVerdict.BASIC and not self._fix_the_point(self.tight)

    @property
    def reason(self) -> Reason:
        """The plainest one."""
        is_few = self.verdict is PointVerdict.NOT_BASIC and len(self.support) <= len(self.form.rows)
        return Reason.DEPENDENT if is_few else REASONS[self.verdict][0]

    def evidence(self, reason: Reason) -> Collection[int]:
        """All that a reason may name."""
        if reason in (Reason.TIGHT, Reason.FEW_TIGHT):
            return sorted(self.tight)
        return self.violated if reason is Reason.VIOLATED else self.support

    def is_proved_by(self, reason: Reason, named: Collection[int]) -> bool:
        """Whether this is true of these components, and settles the verdict."""
        if reason not in REASONS[self.verdict]:
            return False
        if reason is Reason.INDEPENDENT:  # A degenerate solution may come with a whole basis.
            has_the_support = set(self.support) <= set(named) <= set(range(len(self.values)))
            return has_the_support and self.are_independent(named)
        if not set(named) <= set(self.evidence(reason)):
            return False
        match reason:
            case Reason.TOO_MANY:
                return len(named) > len(self.form.rows)
            case Reason.DEPENDENT:
                return not self.are_independent(named)
            case Reason.TIGHT:
                return self._fix_the_point(named)
            case Reason.FEW_TIGHT:
                return self._normals(named) == self._normals(self.tight)
        return bool(named)
