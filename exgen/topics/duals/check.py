"""Marks a dual by what it means, and tells the later steps which dual to go on from."""

from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import chain

from exgen.document.work import Work
from exgen.grading.halfspaces import numbers_of
from exgen.grading.marker import Marker, Part
from exgen.lp.dual import with_opposite_variables
from exgen.lp.numbers import ZERO, Vector
from exgen.lp.problem import Problem
from exgen.text import Inline, say
from exgen.topics.duals.compare import Comparison, compare
from exgen.topics.duals.findings import DualCheck
from exgen.topics.duals.form import written_dual
from exgen.topics.duals.pair import Pair
from exgen.topics.duals.points import read_point
from exgen.topics.duals.reading import DualParts, read_dual
from exgen.topics.duals.splitting import Origins, primals, rejoined
from exgen.topics.programs.copying import is_another_problem

PERCENTS = {"sense": 10, "objective": 20, "numbers": 25, "relations": 25, "signs": 20}


@dataclass(frozen=True, slots=True)
class MarkedDual:
    """What later steps are judged against: one variable for each constraint, flipped as the student's is."""

    right: Problem
    own: Problem | None
    """The dual as written, mistakes included; None if too little of it is there, or right."""
    found: Comparison
    origins: Origins
    is_of_another_problem: bool

    @property
    def is_split(self) -> bool:
        return len(self.origins) > len(self.right.bounds)

    @property
    def is_attempted(self) -> bool:
        """There is a dual, though a misconception or an unreadable line may leave none to go on from."""
        found = self.found
        return found.is_a_dual or found.is_misshapen or bool(found.written.unread_rows and found.recognised)

    def read_point(self, part: Part, node: Work, name: Inline, weight: int = 1) -> Vector | None:
        """It may have both variables of a split equation, or their difference."""
        size = len(self.right.bounds)
        if not self.is_split or len(node.members()) <= size:
            return read_point(part, node, name, size, weight)
        if (point := read_point(part, node, name, len(self.origins), weight)) is None:
            return None
        signs = [-1 if k in self.found.flipped else 1 for k in range(len(point))]
        values = [ZERO] * size
        for row, sign, value in zip(self.origins, signs, point, strict=True):
            values[row] += signs[self.origins.index(row)] * sign * value
        return tuple(values)


def mark_dual(marker: Marker, pair: Pair, work: Work, weight: int = 100) -> MarkedDual:
    """Adds the dual's lines to the report, with `weight` shared among them.

    With no weight it is an earlier part's, and is only read. If that is missing, the right dual stands in.
    """
    if not weight:
        marker = Marker(marker.rubric)
        work = Work.of({"dual": written_dual(pair.dual)}) if work["dual"].is_blank else work
    parts = DualParts(
        *(marker.part(say(f"dual.part-{key}"), Fraction(weight * p, 100)) for key, p in PERCENTS.items())
    )
    typed = read_dual(parts, work["dual"], pair)
    readings = [(compare(typed, each.dual.problem), each, rows) for each, rows in primals(pair, typed.lines)]
    found, meant, origins = min(readings, key=lambda reading: reading[0].mistakes)
    DualCheck(meant, origins, parts, typed, found).mark()
    flipped = [row for row in range(pair.dual.size) if origins.index(row) in found.flipped]
    if own := found.followed():
        marker.keep(dual=work["dual"])
    return MarkedDual(
        with_opposite_variables(pair.dual.problem, flipped),
        own and rejoined(own, origins),
        found,
        origins,
        found.mistakes > 1 and _is_of_another_problem(found),
    )


def _is_of_another_problem(found: Comparison) -> bool:
    """With A transposed or not, and b and c in either role, it is an attempt at this problem."""
    typed, dual = found.written, found.dual
    mixes = (replace(found, untransposed=a, swapped=b).target for a in (False, True) for b in (False, True))
    lines = [*filter(None, [typed.objective]), *(numbers_of(row.constraint) for row in found.region.rows)]
    given = [*dual.objective, *dual.rhs, *chain(*dual.matrix)]
    return all(
        is_another_problem(lines, [(*mix.objective, ZERO), *map(numbers_of, mix.constraints)], given)
        for mix in mixes
    )
