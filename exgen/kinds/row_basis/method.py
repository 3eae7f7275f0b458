"""The two methods on bases of rows, as views of the simplex on the dual problem min yb, yA = c, y ≥ 0.

There a basis of rows is a basis of columns. The right-hand sides are y_B, the reduced costs are the slacks
b − Ax, and the entry of row i and column k is −A_k W^i. So the primal method on rows is the dual simplex on
that tableau, and the other way round.
"""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import ClassVar

from exgen.lp.numbers import ZERO, Vector
from exgen.lp.problem import Status
from exgen.simplex.dual import DUAL, Dual, dual_ratios, leaving_rows
from exgen.simplex.method import Method
from exgen.simplex.primal import PRIMAL, Primal
from exgen.simplex.rules import Rule, Ties, entering_under
from exgen.simplex.tableau import Move, Tableau
from exgen.simplex.trace import Action

OF_THE_ROWS = {
    Status.OPTIMAL: Status.OPTIMAL,
    Status.INFEASIBLE: Status.UNBOUNDED,
    Status.UNBOUNDED: Status.INFEASIBLE,
}
"""What an outcome of the tableau means for the problem."""


def levels(tableau: Tableau) -> Vector:
    """For each row, y_i if it is in the basis and its slack if not. At an optimum none is negative."""
    y = dict(zip(tableau.basis, tableau.rhs, strict=True))
    return tuple(y.get(i, slack) for i, slack in enumerate(tableau.costs))


def with_levels(tableau: Tableau, changes: Mapping[int, Fraction]) -> Tableau:
    values = dict(enumerate(levels(tableau))) | dict(changes)
    costs = tuple(ZERO if i in tableau.basis else value for i, value in values.items())
    return replace(tableau, rhs=tuple(values[i] for i in tableau.basis), costs=costs)


class RowMethod(Method):
    """A step chooses a first row, whose level is negative, and then a second one by the least ratio."""

    name: ClassVar[str]
    on_tableau: ClassVar[Method]
    keys: ClassVar[tuple[str, str]]
    """What the first row and the second do."""
    sign: ClassVar[int]
    """That of the products which give a ratio."""
    dead_end: ClassVar[Action]
    """How the tableau ends if there is no ratio."""

    @abstractmethod
    def sides(self, tableau: Tableau) -> tuple[list[int], list[int]]:
        """The rows that the first is chosen from, and those for the second."""

    @abstractmethod
    def allowed(self, tableau: Tableau, rule: Rule) -> list[int]:
        """Those that a rule lets be the first, by index."""

    @abstractmethod
    def ratios(self, tableau: Tableau, first: int) -> dict[int, Fraction]:
        """By index."""

    @property
    def is_primal(self) -> bool:
        """It chooses the leaving row first; the dual method chooses the entering one."""
        return self.keys[0] == "leave"

    def ordered(self, leave: int | None, enter: int | None) -> tuple[int | None, int | None]:
        """The first row and the second."""
        return (leave, enter) if self.is_primal else (enter, leave)

    def chosen(self, tableau: Tableau, move: Move) -> tuple[int, int]:
        rows = {"leave": tableau.leaving(move), "enter": move.enter}
        return rows[self.keys[0]], rows[self.keys[1]]

    def products(self, tableau: Tableau, first: int) -> dict[int, Fraction]:
        """A_k W^h, for each row that may be the second."""
        cells = {i: _cell(tableau, first, i) for i in self.sides(tableau)[1]}
        return {i: -tableau.rows[row][column] for i, (row, column) in cells.items()}

    def with_products(self, tableau: Tableau, first: int, products: Mapping[int, Fraction]) -> Tableau:
        rows = [list(row) for row in tableau.rows]
        for i, product in products.items():
            row, column = _cell(tableau, first, i)
            rows[row][column] = -product
        return replace(tableau, rows=tuple(map(tuple, rows)))

    def decide(self, tableau: Tableau, rule: Rule, ties: Ties) -> tuple[Action, Move | None]:
        """Only the chosen row is tested for a dead end, as the courses do. Ties go to the lowest index."""
        if not (allowed := self.allowed(tableau, rule)):
            return Action.OPTIMAL, None
        if not (ratios := self.ratios(tableau, allowed[0])):
            return self.dead_end, None
        row, column = _cell(tableau, allowed[0], min(ratios, key=ratios.__getitem__))
        return Action.ITERATE, Move(column, row)

    def dead_ends(self, tableau: Tableau) -> list[int]:
        return [i for i in self.allowed(tableau, Rule.ANY) if not self.ratios(tableau, i)]

    @property
    def other(self) -> "RowMethod":
        return next(each for each in METHODS.values() if each is not self)

    @property
    def other_outcome(self) -> Status:
        """The one that it can find besides an optimum."""
        return OF_THE_ROWS[Status[self.dead_end.name]]


def _cell(tableau: Tableau, one: int, other: int) -> tuple[int, int]:
    basic, nonbasic = (one, other) if one in tableau.basis else (other, one)
    return tableau.basis.index(basic), nonbasic


class PrimalOnRows(RowMethod, Dual):
    name, on_tableau, keys, sign, dead_end = "primal", DUAL, ("leave", "enter"), 1, Action.INFEASIBLE

    def sides(self, tableau: Tableau) -> tuple[list[int], list[int]]:
        return list(tableau.basis), tableau.nonbasic

    def allowed(self, tableau: Tableau, rule: Rule) -> list[int]:
        return [tableau.basis[row] for row in leaving_rows(rule, tableau)]

    def ratios(self, tableau: Tableau, first: int) -> dict[int, Fraction]:
        return dual_ratios(tableau, tableau.basis.index(first))


class DualOnRows(RowMethod, Primal):
    name, on_tableau, keys, sign, dead_end = "dual", PRIMAL, ("enter", "leave"), -1, Action.UNBOUNDED

    def sides(self, tableau: Tableau) -> tuple[list[int], list[int]]:
        return tableau.nonbasic, list(tableau.basis)

    def allowed(self, tableau: Tableau, rule: Rule) -> list[int]:
        return entering_under(rule, tableau, tableau.improving_columns())

    def ratios(self, tableau: Tableau, first: int) -> dict[int, Fraction]:
        return dict(sorted((tableau.leaving(move), ratio) for move, ratio in tableau.ratios(first).items()))


PRIMAL_ON_ROWS, DUAL_ON_ROWS = PrimalOnRows(), DualOnRows()
METHODS: Mapping[str, RowMethod] = {each.name: each for each in (PRIMAL_ON_ROWS, DUAL_ON_ROWS)}
