"""Turns the differences between a written tableau and the expected one into findings."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from exgen.document.tableaux import Notation
from exgen.grading.layouts.tableau.fitting import Fit, on_paper
from exgen.grading.layouts.tableau.hypotheses import Hypothesis
from exgen.grading.layouts.tableau.opening import setup_cause
from exgen.grading.layouts.tableau.working import sign_shown, working
from exgen.grading.layouts.tableau.written import Spot
from exgen.grading.marks import CellName, Finding
from exgen.grading.path.page import Intent
from exgen.grading.reading import unreadable
from exgen.lp.numbers import ZERO, minus, product
from exgen.simplex.big_m import holds_m
from exgen.syntax.numbers import shorten
from exgen.text import Inline, joined, say, series

MAX_SEPARATE_SLIPS = 3
MAX_CELLS_TOLD = 3


@dataclass(frozen=True, slots=True)
class Diagnosis:
    """Describes one fitted tableau."""

    hypothesis: Hypothesis
    notation: Notation
    in_given_basis: bool = False
    """Whether it opens the work in a basis that takes computing, where one slip spreads down a column."""

    @property
    def fit(self) -> Fit:
        return self.hypothesis.fit

    def finding(
        self, code: str, message: Inline, cells: Iterable[Spot] = (), fields: Iterable[str] = ()
    ) -> Finding:
        listed, name, written = list(cells), self.notation.name, self.fit.written
        basis = self.fit.target.shape.basis
        names = tuple(
            CellName("costs" if i == -1 else name(basis[i]), "rhs" if j == -1 else name(j)) for i, j in listed
        )
        paths = (written.slot(spot).path for cell in listed if (spot := self.fit.spot(*cell)))
        return Finding(code, message, (*paths, *fields), written.number, names)

    def row_name(self, row: int) -> Inline:
        return (
            say("cells.objective-row")
            if row == -1
            else say("cells.row", variable=self.notation.variable(self.fit.target.shape.basis[row]))
        )

    def place(self, row: int, column: int) -> Inline:
        if column == -1:
            return say("cells.corner") if row == -1 else say("cells.rhs", row=self.row_name(row))
        return say("cells.entry", row=self.row_name(row), variable=self.notation.variable(column))

    def unexplained(self) -> list[Spot]:
        explained = self._misconceived_rows()
        return [(i, j) for i, wrong in self.fit.wrong.items() if i not in explained for j in wrong]

    # Mistakes in the numbers

    def cell_mistakes(self) -> Iterator[Finding]:
        if not (wrong := self.fit.wrong):
            return
        explained = self._misconceived_rows()
        for code in dict.fromkeys(explained.values()):
            cells = [(i, j) for i in explained if explained[i] == code for j in wrong[i]]
            opening = say(f"cells.setup-{code}") if self._is_opening else say(f"cells.{code}")
            yield self.finding(
                "setup" if self._is_opening else code, joined((opening, self._told(cells))), cells
            )
        groups = [group for i in wrong if i not in explained for group in self._slips(i)]
        spots = [spot for group in groups for spot in group]
        is_turned = all(self.fit.value(i, j) == minus(self.fit.target.papers[0][i][j]) for i, j in spots)
        has_spread = len({j for _, j in spots}) == 1 and (self.in_given_basis or is_turned)
        if len(groups) > MAX_SEPARATE_SLIPS or has_spread:
            groups = [spots]
        for cells in groups:
            yield self.finding("setup" if self._is_opening else "arithmetic", self._told(cells), cells)

    @property
    def _is_opening(self) -> bool:
        return self.hypothesis.intent is Intent.OPEN

    def _misconceived_rows(self) -> dict[int, str]:
        fit = self.fit
        if self._is_opening:
            return {i: cause for i in fit.wrong if (cause := setup_cause(fit, i, self.notation))}
        rows = dict(fit.misconceived)
        if "rhs-not-updated" in rows.values() and self.hypothesis.before:
            # One stale value is a slip; the misconception leaves the whole column as it was.
            old = [on_paper(version, self.notation) for version in self.hypothesis.before.versions]
            body = [i for i in fit.rows if i >= 0]
            if not any(all(fit.value(i, -1) in (None, paper[i][-1]) for i in body) for paper in old):
                return {i: code for i, code in rows.items() if code != "rhs-not-updated"}
        return rows

    def _slips(self, row: int) -> list[list[Spot]]:
        """A wrong multiplier spoils a whole row, but is one slip; otherwise each cell is its own."""
        wrong, fit, move = self.fit.wrong[row], self.fit, self.hypothesis.move
        due = fit.target.papers[0]
        sources = range(len(due) - 1) if row == -1 else [move.row] if move and move.row is not None else [row]
        scale, basis = fit.scale(row), fit.target.shape.basis
        for source in sources if len(wrong) > 1 else ():
            body = [j for j in fit.columns if j >= 0 and j != basis[source] and due[source][j]]
            errors = {((fit.value(row, j) or 0) / scale - due[row][j]) / due[source][j] for j in body}
            if len(errors) == 1 and 0 not in errors and all(due[source][j] for j in wrong):
                return [[(row, j) for j in wrong]]
        return [[(row, j)] for j in wrong]

    def _told(self, cells: Sequence[Spot]) -> Inline:
        told = [
            say(
                "cells.wrong",
                place=self.place(i, j),
                written=self._as_written(i, j),
                due=working(self.hypothesis, (i, j), self.notation, self.in_given_basis),
            )
            for i, j in cells[:MAX_CELLS_TOLD]
        ]
        return joined(
            (
                *told,
                say("cells.more", count=len(cells) - MAX_CELLS_TOLD) if len(cells) > MAX_CELLS_TOLD else "",
            )
        )

    def _as_written(self, row: int, column: int) -> Inline:
        """A decimal stays a decimal."""
        written, value = self.fit.written, self.fit.value(row, column) or ZERO
        value = product(value, sign_shown(written, (row, column)))
        places = written.places.get(self.fit.spot(row, column) or (0, 0), 0)
        if value.denominator == 1 or holds_m(value) or 10**places % value.denominator:
            return self.notation.number(value)
        return format(Decimal(value.numerator) / value.denominator, "f")

    # Everything else

    def wrong_labels(self, rows: Sequence[int]) -> Finding:
        fit, written = self.fit, self.fit.written
        slots = [written.node[f"basis.{written.source_rows[fit.rows[i]]}"] for i in rows]
        told = (
            say(
                "cells.label",
                row=fit.rows[i] + 1,
                written=shorten(slot.text),
                due=self.notation.variable(fit.target.shape.basis[i]),
            )
            for i, slot in zip(rows, slots, strict=True)
        )
        return self.finding("basis-label", joined(told), fields=[slot.path for slot in slots])

    def gaps(self) -> list[Spot]:
        """The blank cells that should hold something. A blank is a zero, and the corner is optional."""
        fit, shape = self.fit, self.fit.target.shape
        if all(map(all, fit.written.ratios)):
            return []
        return [
            (i, j)
            for i in fit.rows
            for j in fit.columns
            if j < shape.width
            and (i, j) != (-1, -1)
            and fit.value(i, j) is None
            and fit.spot(i, j) not in fit.written.unreadable
            and all(paper[i][j] for paper in fit.target.papers)
        ]

    def shape_fault(self, gaps: Sequence[Spot]) -> Inline:
        fit, variables = self.fit, self.notation.variables
        told: list[Inline] = []
        rows = [fit.target.shape.basis[i] for i in fit.missing_rows]
        for key, missing in (("rows", rows), ("columns", fit.missing_columns)):
            if missing:
                told.append(say(f"cells.missing-{key}", variables=variables(missing), count=len(missing)))
        for key, count in (("rows", fit.extra_rows), ("columns", fit.extra_columns)):
            if count:
                told.append(say(f"cells.extra-{key}", count=count))
        if gaps:
            places = joined((self.place(*gap) for gap in gaps[:MAX_CELLS_TOLD]), "; ")
            told.append(say("cells.blank", places=places, count=len(gaps)))
        return joined(told)

    def markable_share(self, gaps: Sequence[Spot], is_habit: bool) -> Fraction:
        """An omission is charged by its finding; a habitual or a large one is work not done."""
        fit, due = self.fit, self.fit.target.papers[0]
        present = sum(fit.value(i, j) is not None for i in fit.rows for j in fit.columns)
        lost = sum(fit.spot(i, j) in fit.written.unreadable for i in fit.rows for j in fit.columns)
        absent = len(gaps) + len(fit.missing_rows) * len(fit.columns) + len(fit.missing_columns) * len(due)
        cells = present + lost + absent
        if not present:
            return Fraction(0)
        is_short = 3 * absent > cells or (is_habit and bool(fit.missing_rows or fit.missing_columns))
        return Fraction(present if is_short else cells - lost, cells)

    def unreadable_cells(self) -> Iterator[Finding]:
        fit, written = self.fit, self.fit.written
        for i in fit.rows:
            reasons = {
                j: written.unreadable[spot]
                for j in fit.columns
                if (spot := (fit.rows[i], fit.columns[j])) in written.unreadable
            }
            if ragged := [(i, j) for j, reason in reasons.items() if reason == "ragged"]:
                yield self.finding("unreadable", say("cells.ragged", row=self.row_name(i)), ragged)
            for j in (j for j, reason in reasons.items() if reason != "ragged"):
                yield self.finding("unreadable", self._why_unreadable(i, j, reasons[j]), [(i, j)])

    def _why_unreadable(self, row: int, column: int, reason: str) -> Inline:
        if reason == "too-long":
            return say("cells.too-long", place=self.place(row, column))
        slot = self.fit.written.slot((self.fit.rows[row], self.fit.columns[column]))
        return unreadable(slot, self.place(row, column), reason).message

    def consequence(self, cells: Sequence[Spot]) -> Finding:
        columns = series(
            say("cells.rhs-column") if j == -1 else self.notation.variable(j)
            for j in dict.fromkeys(j for _, j in cells)
        )
        return self.finding("consequence", say("cells.carried", columns=columns, count=len(cells)), cells)
