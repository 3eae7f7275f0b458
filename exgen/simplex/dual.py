"""The dual simplex: its legal moves, and the reference choice among them."""

from fractions import Fraction

from exgen.lp.numbers import least, minus, ratio
from exgen.lp.problem import Status
from exgen.simplex.method import Method
from exgen.simplex.primal import unbounded
from exgen.simplex.rules import Rule, Ties
from exgen.simplex.tableau import Move, Tableau
from exgen.simplex.trace import Action


def negative_rows(tableau: Tableau) -> list[int]:
    """The rows that may leave, by the index of their variable."""
    return sorted((i for i, b in enumerate(tableau.rhs) if b.numerator < 0), key=tableau.basis.__getitem__)


def deepest_rows(tableau: Tableau) -> list[int]:
    """Those with the most negative right-hand side."""
    return [i for i in negative_rows(tableau) if tableau.rhs[i] == min(tableau.rhs)]


def dual_ratios(tableau: Tableau, row: int) -> dict[int, Fraction]:
    """For each column with a negative entry in `row`, its reduced cost over the size of that entry."""
    return {
        j: ratio(tableau.costs[j], minus(a))
        for j in tableau.nonbasic
        if (a := tableau.rows[row][j]).numerator < 0
    }


def entering_columns(tableau: Tableau, row: int) -> list[int]:
    """The columns that attain the least dual ratio."""
    ratios = dual_ratios(tableau, row)
    columns = list(ratios)
    return [columns[k] for k in least(list(ratios.values()))]


def impossible_rows(tableau: Tableau) -> list[int]:
    """The rows that equate a sum of nonnegative terms to a negative number."""
    nonbasic = tableau.nonbasic
    return [i for i in negative_rows(tableau) if all(tableau.rows[i][j].numerator >= 0 for j in nonbasic)]


def leaving_rows(rule: Rule, tableau: Tableau) -> list[int]:
    """Those of the negative rows that a rule lets leave."""
    if rule is Rule.DANTZIG:
        return deepest_rows(tableau)
    return negative_rows(tableau)[: 1 if rule is Rule.BLAND else None]


class Dual(Method):
    def passes_through(self, tableau: Tableau) -> bool:
        return tableau.is_dual_feasible()

    def legal_moves(self, tableau: Tableau) -> list[Move]:
        return [Move(j, i) for i in negative_rows(tableau) for j in entering_columns(tableau, i)]

    def allows(self, tableau: Tableau, move: Move) -> bool:
        if move.row is None or move.to_upper or move.row not in negative_rows(tableau):
            return False
        return move.enter in entering_columns(tableau, move.row)

    def decide(self, tableau: Tableau, rule: Rule, ties: Ties) -> tuple[Action, Move | None]:
        """Every row is tested for infeasibility, and ties go to the lowest index."""
        if not negative_rows(tableau):
            return Action.OPTIMAL, None
        if impossible_rows(tableau):
            return Action.INFEASIBLE, None
        row = min(leaving_rows(rule, tableau), key=tableau.rhs.__getitem__)
        return Action.ITERATE, Move(entering_columns(tableau, row)[0], row)

    def shows(self, tableau: Tableau, status: Status) -> bool:
        """Costs that an earlier mistake has spoilt are not charged again when the method stops."""
        if status is Status.INFEASIBLE:
            return bool(impossible_rows(tableau))
        return tableau.is_feasible() and (status is Status.OPTIMAL or bool(unbounded(tableau)))


DUAL = Dual()
