"""Tableaux on paper: where a style puts each part, and with which signs."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Generic, TypeVar

from exgen.document import maths
from exgen.document.blocks import Cell, Mark, Table
from exgen.document.renaming import pinned
from exgen.document.style import Style
from exgen.lp.numbers import ZERO, Vector, minus, negated
from exgen.lp.problem import Sense
from exgen.lp.standard import StandardForm
from exgen.simplex.big_m import M, holds_m, parts
from exgen.simplex.tableau import Move, Tableau
from exgen.text import Inline, Math, Series, series

T = TypeVar("T")

Margin = Mapping[int | None, Inline]
"""Notes beside the rows of a tableau, by row; None is the objective row."""


@dataclass(frozen=True, slots=True)
class TableauLine(Generic[T]):
    """One line of a tableau: its label, an entry per variable, and its right-hand side."""

    label: T
    entries: Sequence[T]
    rhs: T


@dataclass(frozen=True, slots=True)
class Grid(Generic[T]):
    cells: tuple[tuple[T, ...], ...]
    row_rules: tuple[int, ...]
    column_rules: tuple[int, ...]


def lay_out(
    style: Style, header: TableauLine[T], body: Sequence[TableauLine[T]], objective: TableauLine[T]
) -> Grid[T]:
    """Arrange anything shaped like a tableau: numbers, a student's text or the slots of a form."""
    on_top, on_left = style.objective_row == "top", style.rhs == "left"
    lines = (header, objective, *body) if on_top else (header, *body, objective)
    cells = tuple(
        (line.label, line.rhs, *line.entries) if on_left else (line.label, *line.entries, line.rhs)
        for line in lines
    )
    return Grid(cells, (1, 2 if on_top else len(lines) - 1), (1, 2 if on_left else len(cells[0]) - 1))


def objective_label(style: Style, phase: int = 2, *, is_primed: bool = False) -> Inline:
    label = style.objective_label.replace("z", "w") if phase == 1 else style.objective_label
    label += "'" * (is_primed and label.endswith("z"))
    return Math("-" * label.startswith("-") + maths.variable(label.lstrip("-"))) if label else ""


def rhs_label(style: Style) -> Math:
    return Math(r"\bar{x}" if style.shows_costs else r"\bar{b}")


@dataclass(frozen=True, slots=True)
class Notation:
    """A style applied to one problem, perhaps as one student departs from it."""

    style: Style
    form: StandardForm
    turned_costs: frozenset[int] = frozenset()
    turned_corners: frozenset[int] = frozenset()
    """The phases in which the objective row, or its corner, has the sign opposite to the style's."""
    symbols: tuple[tuple[int, str], ...] = ()
    """The TeX of the columns that have a name of the student's own."""
    big_m: Fraction = ZERO
    """The cost of an artificial variable, if there is no phase I."""
    hides_problem: bool = False
    """Whether the reader sees only the tableau, whose objective is then z whatever the problem's sense."""

    @property
    def is_converted(self) -> bool:
        """Whether the reader's maximum of z has become the minimum of z'."""
        return self.sense() is not self.form.problem.sense and not self.hides_problem

    def sense(self, phase: int = 2) -> Sense:
        return self.style.sense_shown(self.form.problem.sense, phase)

    def cost_sign(self, phase: int = 2) -> int:
        return self.style.cost_sign(self.form.problem.sense, phase) * (
            -1 if phase in self.turned_costs else 1
        )

    def corner_sign(self, phase: int = 2) -> int:
        sign = self.style.corner_sign(self.form.problem.sense, phase)
        return -sign if phase in self.turned_corners else sign

    def costs(self, tableau: Tableau) -> Vector:
        """The objective row as it is written."""
        return tableau.costs if self.cost_sign(tableau.phase) > 0 else negated(tableau.costs)

    def corner(self, tableau: Tableau) -> Fraction:
        return tableau.value if self.corner_sign(tableau.phase) > 0 else minus(tableau.value)

    def objective_costs(self, tableau: Tableau) -> Vector:
        """The coefficients c_j of this phase's objective, in the sense shown."""
        if tableau.phase == 1:
            return tuple(Fraction(j >= tableau.width) for j in range(len(tableau.names)))
        return tuple(
            self.sense().sign * cost for cost in (*self.form.costs, *[self.big_m] * tableau.artificials)
        )

    def number(self, value: Fraction) -> Inline:
        """An entry of the objective row, which may hold M."""
        return Math(self.combination([(value, "")])) if self.has_m(value) else value

    def has_m(self, value: Fraction) -> bool:
        return self.big_m is not ZERO and self.big_m == M and holds_m(value)

    def combination(self, terms: Iterable[tuple[Fraction, str]]) -> str:
        """As `maths.combination`, with coefficients that may hold M."""
        return maths.combination(each for a, symbol in terms for each in self._terms(a, symbol))

    def _terms(self, coefficient: Fraction, symbol: str) -> list[tuple[Fraction, str]]:
        if not self.has_m(coefficient):
            return [(coefficient, symbol)]
        constant, multiple = parts(coefficient)
        if not (constant and symbol):
            return [(multiple, f"M {symbol}".strip()), (constant, "")]
        return [(multiple / abs(multiple), f"({self.combination([(abs(coefficient), '')])}) {symbol}")]

    def equation(self, tableau: Tableau, row: int) -> Math:
        symbols = [self.symbol(j) for j in range(len(tableau.names))]
        return Math(f"{maths.linear(tableau.rows[row], symbols)} = {maths.number(tableau.rhs[row])}")

    def name(self, column: int) -> str:
        width = len(self.form.columns)
        return self.form.columns[column].name if column < width else f"xa{column - width + 1}"

    def symbol(self, column: int) -> str:
        name, own = self.name(column), dict(self.symbols).get(column) if self.symbols else None
        if not own and not name.startswith("xa"):
            return maths.variable(name)
        symbol = own or self.style.symbol(name, self.form.names)
        return pinned(symbol) if self.form.problem.names else symbol

    def variable(self, column: int) -> Math:
        return Math(self.symbol(column))

    def variables(self, columns: Sequence[int]) -> Series:
        return series(map(self.variable, columns))

    def table(
        self,
        tableau: Tableau,
        move: Move | None = None,
        beside: Sequence[Margin] = (),
        shown: Callable[[int | None, int | None, Fraction], Cell] | None = None,
    ) -> Table:
        """The tableau, with the pivot of `move` circled and `beside` to the right of its rows.

        `shown(row, column, value)` may replace a cell; None is the objective row, or the right-hand side.
        """

        def cell(row: int | None, column: int | None, value: Fraction) -> Cell:
            if shown:
                return shown(row, column, value)
            is_pivot = move is not None and row is not None and (row, column) == (move.row, move.enter)
            return Cell(self.number(value), Mark.PIVOT if is_pivot else Mark.NONE)

        def line(label: Inline, row: int | None, entries: Vector, rhs: Fraction) -> TableauLine[Cell]:
            return TableauLine(
                Cell(label), [cell(row, j, a) for j, a in enumerate(entries)], cell(row, None, rhs)
            )

        style = self.style
        label = objective_label(style, tableau.phase, is_primed=self.is_converted)
        names = [Cell(self.variable(j)) for j in range(len(tableau.names))]
        grid = lay_out(
            style,
            TableauLine(Cell(Math("x_B") if style.shows_costs else ""), names, Cell(rhs_label(style))),
            [line(self.variable(j), i, tableau.rows[i], tableau.rhs[i]) for i, j in enumerate(tableau.basis)],
            line(label, None, self.costs(tableau), self.corner(tableau)),
        )
        rows, row_rules, column_rules = list(grid.cells), grid.row_rules, grid.column_rules
        body = range(len(tableau.rows))
        order = (None, *body) if style.objective_row == "top" else (*body, None)

        def margin(heading: Inline, notes: Margin) -> list[Cell]:
            return [Cell(heading), *(Cell(notes.get(i, "")) for i in order)]

        for notes in beside:
            rows = [(*row, note) for row, note in zip(rows, margin("", notes), strict=True)]
        if style.shows_costs:
            costs = list(map(self.number, self.objective_costs(tableau)))
            basic = margin(Math("c_B"), {i: costs[j] for i, j in enumerate(tableau.basis)})
            rows = [(note, *row) for row, note in zip(rows, basic, strict=True)]
            above = [*[Cell()] * (2 if style.rhs == "left" else 1), Cell(Math("c_j")), *map(Cell, costs)]
            rows.insert(0, (*above, *[Cell()] * (len(rows[0]) - len(above))))
            row_rules, column_rules = tuple(i + 1 for i in row_rules), tuple(j + 1 for j in column_rules)
        if beside:
            column_rules = (*column_rules, len(rows[0]) - len(beside))
        align = "c" * (len(rows[0]) - len(beside)) + "l" * len(beside) if beside else ""
        return Table(tuple(rows), row_rules, column_rules, align)
