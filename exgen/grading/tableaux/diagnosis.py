"""Turns the differences between a written tableau and the expected one into findings."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from exgen.document import maths
from exgen.document.tableaux import Notation
from exgen.document.text import Inline, Math, joined, say, series
from exgen.grading.marks import CellName, Finding
from exgen.grading.reading import unreadable
from exgen.grading.tableaux.fitting import Fit, Paper, from_paper, on_paper
from exgen.grading.tableaux.hypotheses import Hypothesis, Intent
from exgen.grading.tableaux.opening import setup_cause
from exgen.grading.tableaux.written import Spot
from exgen.lp.numbers import shorten

MAX_SEPARATE_SLIPS = 3
MAX_CELLS_TOLD = 3


def allow_for_own_rows(hypothesis: Hypothesis, notation: Notation) -> None:
    """A row that was rightly computed from a wrong row of the same tableau is sound."""
    fit, before, move = hypothesis.fit, hypothesis.before, hypothesis.move
    if before is None or len(fit.wrong) < 2:
        return
    meant, papers = fit.as_meant(), fit.target.papers
    if move and move.row in fit.wrong:
        for version in before.versions:
            if version.rows[move.row][move.enter]:
                old, new = on_paper(version, notation), on_paper(version.apply(move), notation)
                papers.append(
                    _from_pivot_row(
                        old, new, meant, move.row, move.enter, _corner_turn(notation, version.phase)
                    )
                )
    elif move is None and before.is_raw and not hypothesis.line.is_raw:
        rows = from_paper(meant, hypothesis.line.own, notation)
        for raw in before.versions:
            repriced = replace(raw, rows=rows.rows, rhs=rows.rhs).priced_out()
            papers.append((*papers[0][:-1], on_paper(repriced, notation)[-1]))
    fit.settle()


def _corner_turn(notation: Notation, phase: int) -> int:
    """1 where row operations carry the corner along with its row; −1 in a style that gives it the other sign."""
    return -notation.corner_sign(phase) * notation.cost_sign(phase)


def _from_pivot_row(
    old: Paper, new: Paper, meant: Sequence[Sequence[Fraction]], row: int, column: int, corner_sign: int
) -> Paper:
    errors = [a - b for a, b in zip(meant[row], new[row], strict=True)]

    def spread(i: int) -> tuple[Fraction, ...]:
        cells = [due - old[i][column] * error for due, error in zip(new[i], errors, strict=True)]
        if i == len(new) - 1:
            cells[-1] = new[i][-1] - corner_sign * old[i][column] * errors[-1]
        return tuple(cells)

    return tuple(new[i] if i == row else spread(i) for i in range(len(new)))


@dataclass(frozen=True, slots=True)
class Diagnosis:
    """Describes one fitted tableau."""

    hypothesis: Hypothesis
    notation: Notation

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
        wrong, explained = self.fit.wrong, self._misconceived_rows()
        for code in dict.fromkeys(explained.values()):
            cells = [(i, j) for i in explained if explained[i] == code for j in wrong[i]]
            opening = say(f"cells.setup-{code}") if self._is_opening else say(f"cells.{code}")
            yield self.finding(
                "setup" if self._is_opening else code, joined((opening, self._told(cells))), cells
            )
        groups = [group for i in wrong if i not in explained for group in self._slips(i)]
        if len(groups) > MAX_SEPARATE_SLIPS:
            groups = [[cell for group in groups for cell in group]]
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
        sources = [move.row] if move and move.row is not None else range(len(due) - 1) if row == -1 else [row]
        for source in sources if len(wrong) > 1 else ():
            body = [
                j
                for j in fit.columns
                if j >= 0 and j != (move.enter if move else fit.target.shape.basis[source]) and due[source][j]
            ]
            errors = {((fit.value(row, j) or 0) - due[row][j]) / due[source][j] for j in body}
            if len(errors) == 1 and 0 not in errors and all(due[source][j] for j in wrong):
                return [[(row, j) for j in wrong]]
        return [[(row, j)] for j in wrong]

    def _told(self, cells: Sequence[Spot]) -> Inline:
        told = [
            say(
                "cells.wrong",
                place=self.place(i, j),
                written=self.fit.value(i, j) or Fraction(0),
                due=self._computation(i, j),
            )
            for i, j in cells[:MAX_CELLS_TOLD]
        ]
        return joined(
            (
                *told,
                say("cells.more", count=len(cells) - MAX_CELLS_TOLD) if len(cells) > MAX_CELLS_TOLD else "",
            )
        )

    def _computation(self, row: int, column: int) -> Inline:
        """The right value, worked out from the student's own previous tableau."""
        due, before, move = (
            self.fit.target.papers[0][row][column],
            self.hypothesis.before,
            self.hypothesis.move,
        )
        if before is None:
            return say("cells.due-in-basis", due=due)
        source = next(
            (v for v in before.versions if not move or move.row is None or v.rows[move.row][move.enter]),
            before.own,
        )
        old = on_paper(source, self.notation)
        was = old[row][column]
        if move is None and was == due:
            from_problem = self._is_opening or (
                row == -1 and self.hypothesis.intent is Intent.START_PHASE_TWO
            )
            return say("cells.due-from-problem" if from_problem else "cells.due-unchanged", due=due)
        if move is None:
            sign = _corner_turn(self.notation, source.phase) if column == -1 else 1
            terms = [(sign * old[-1][j], old[i][column]) for i, j in enumerate(source.basis) if old[-1][j]]
            return say("cells.due-by-pricing", computation=_subtraction(was, terms, due))
        factor = old[row][move.enter]
        if row == move.row:
            is_quotient = was / factor == due
            return (
                say(
                    "cells.due-by-pivot",
                    computation=Math(f"{maths.quotient(was, factor)} = {maths.number(due)}"),
                )
                if is_quotient
                else say("cells.due-by-step", due=due)
            )
        if not factor or was == due:
            return say("cells.due-unchanged", due=due)
        return say("cells.due-by-pivot", computation=_subtraction(was, [(factor, (was - due) / factor)], due))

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
        """The blank cells that should hold something: a blank stands for zero."""
        fit, shape = self.fit, self.fit.target.shape
        if not any(value is None for row in fit.written.cells for value in row):
            return []
        return [
            (i, j)
            for i in fit.rows
            for j in fit.columns
            if j < shape.width
            and fit.value(i, j) is None
            and fit.spot(i, j) not in fit.written.unreadable
            and all(paper[i][j] for paper in fit.target.papers)
        ]

    def shape_fault(self) -> Inline:
        fit, notation, gaps = self.fit, self.notation, self.gaps()
        rows = [fit.target.shape.basis[i] for i in fit.missing_rows]
        return joined(
            (
                say("cells.missing-rows", variables=notation.variables(rows), count=len(rows))
                if rows
                else "",
                say(
                    "cells.missing-columns",
                    variables=notation.variables(fit.missing_columns),
                    count=len(fit.missing_columns),
                )
                if fit.missing_columns
                else "",
                say("cells.extra-rows", count=fit.extra_rows) if fit.extra_rows else "",
                say("cells.extra-columns", count=fit.extra_columns) if fit.extra_columns else "",
                say(
                    "cells.blank",
                    places=joined((self.place(*gap) for gap in gaps[:MAX_CELLS_TOLD]), "; "),
                    count=len(gaps),
                )
                if gaps
                else "",
            )
        )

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
                told = unreadable(written.slot((fit.rows[i], fit.columns[j])), self.place(i, j), reasons[j])
                yield self.finding("unreadable", told.message, [(i, j)])

    def consequence(self, cells: Sequence[Spot]) -> Finding:
        columns = series(
            say("cells.rhs-column") if j == -1 else self.notation.variable(j)
            for j in dict.fromkeys(j for _, j in cells)
        )
        return self.finding("consequence", say("cells.carried", columns=columns, count=len(cells)), cells)


def _subtraction(start: Fraction, products: Sequence[tuple[Fraction, Fraction]], result: Fraction) -> Math:
    taken = "".join(rf" - {maths.factor(a)} \cdot {maths.factor(b)}" for a, b in products)
    return Math(f"{maths.number(start)}{taken} = {maths.number(result)}")
