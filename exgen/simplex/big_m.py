"""The big-M method: the primal simplex in one phase, with a cost of M on each artificial variable."""

from dataclasses import replace
from fractions import Fraction

from exgen.lp.problem import Status
from exgen.lp.standard import StandardForm
from exgen.simplex.primal import Primal, has_positive_artificial, improving
from exgen.simplex.rules import Rule, Ties, choose
from exgen.simplex.tableau import Move, Tableau
from exgen.simplex.trace import Action

M = Fraction(10**60)
"""Stands for the symbol M. It is so large that a + bM gives back a and b, and is ordered by b first."""
_MAX_DENOMINATOR = 10**15
_BITS_WITHOUT_M = 130


def holds_m(value: Fraction) -> bool:
    return value.numerator.bit_length() - value.denominator.bit_length() > _BITS_WITHOUT_M


def parts(value: Fraction) -> tuple[Fraction, Fraction]:
    """The a and b of a + bM."""
    multiple = (value / M).limit_denominator(_MAX_DENOMINATOR)
    return value - multiple * M, multiple


def penalised(opening: Tableau, form: StandardForm, cost: Fraction) -> Tableau:
    """The first tableau of phase I under the problem's own objective, with this cost on each artificial."""
    return opening.with_objective((*form.costs, *[cost] * opening.artificials), form.constant, phase=2)


def apart(tableau: Tableau) -> tuple[Tableau, Tableau]:
    """The tableau with the a of each a + bM in its objective row, and with the b."""
    (*constants, constant), (*multiples, multiple) = zip(
        *map(parts, (*tableau.costs, tableau.value)), strict=True
    )
    return replace(tableau, costs=tuple(constants), value=constant), replace(
        tableau, costs=tuple(multiples), value=multiple
    )


def idle_rays(tableau: Tableau) -> list[int]:
    """The unbounded columns that prove nothing yet: with an artificial positive, there may be no point."""
    return tableau.unbounded_columns() if has_positive_artificial(tableau) else []


def without_rays(tableau: Tableau) -> Tableau:
    """For choosing a pivot: the idle rays are no candidates."""
    rays = idle_rays(tableau)
    return replace(tableau, costs=tuple(0 * c if j in rays else c for j, c in enumerate(tableau.costs)))


class BigM(Primal):
    def decide(self, tableau: Tableau, rule: Rule, ties: Ties) -> tuple[Action, Move | None]:
        if not has_positive_artificial(tableau):
            return super().decide(tableau, rule, ties)
        blocked = without_rays(tableau)
        if blocked.is_dual_feasible():
            return Action.INFEASIBLE, None
        return Action.ITERATE, choose(blocked, rule, ties)

    def shows(self, tableau: Tableau, status: Status) -> bool:
        """An artificial stays positive for good once no column lowers the multiple of M."""
        if not has_positive_artificial(tableau):
            return status is not Status.INFEASIBLE and super().shows(tableau, status)
        rows = [row for j, row in zip(tableau.basis, tableau.rows, strict=True) if j >= tableau.width]
        lowering = (j for j in improving(tableau) if sum(row[j] for row in rows) and tableau.ratios(j))
        return status is Status.INFEASIBLE and next(lowering, None) is None


BIG_M = BigM()
