"""The numbers around a tableau: the costs above and beside it, its z_j row, and a second objective row."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction

from exgen.document.tableaux import Notation
from exgen.grading.layouts.tableau.diagnosis import Diagnosis
from exgen.grading.layouts.tableau.fitting import Fit, from_paper, target_of
from exgen.grading.layouts.tableau.hypotheses import Hypothesis
from exgen.grading.layouts.tableau.written import Numeral, is_rounded
from exgen.grading.marks import Finding
from exgen.grading.path.page import Intent
from exgen.grading.path.standing import Standing
from exgen.lp.linalg import subtract
from exgen.lp.numbers import ZERO
from exgen.simplex.start import phase_two
from exgen.simplex.tableau import Move, Tableau
from exgen.text import say


@dataclass(frozen=True, slots=True)
class _MarginCell:
    key: str
    variable: int
    place: int
    numeral: Numeral
    dues: list[Fraction]
    """Its sound values for a minimisation; a maximum that is kept has their opposites."""


@dataclass
class Costs:
    """Checks c_j, c_B and z_j. A wrong one that has spoilt the objective row is charged there, not twice."""

    notation: Notation
    known: set[tuple[str, int, Fraction]] = field(default_factory=set)
    """The wrong values of c_j and z_j that are already charged, by variable. They may be copied on."""

    def mistakes(self, diagnosis: Diagnosis) -> Iterator[Finding]:
        fit, cells = diagnosis.fit, list(self._cells(diagnosis.fit))
        sign = max((1, -1), key=lambda each: sum(self._is(fit, cell, each) for cell in cells))
        above = {cell.variable: cell.numeral.value for cell in cells if cell.key == "cj"}
        for cell in (cell for cell in cells if not self._is(fit, cell, sign)):
            j, value, spoilt = cell.variable, cell.numeral.value or ZERO, fit.wrong.get(-1, ())
            if cell.key == "zj":
                # It may be the miscopied cost less a rounded or inherited entry of the objective row.
                entry = (fit.value(-1, j) or 0) * self.notation.cost_sign(fit.target.shape.phase)
                cost = above.get(j) if above.get(j) is not None else sign * self._costs(fit)[j]
                is_told = j in spoilt or self._is(fit, replace(cell, dues=[(cost or ZERO) - sign * entry]), 1)
                is_told |= ("zj", j, value) in self.known
            else:
                is_told = ("cj", j, value) in self.known or (
                    bool(spoilt) if cell.key == "cb" else j in spoilt
                )
            self.known.add(("zj" if cell.key == "zj" else "cj", j, value))
            if not is_told:
                yield self._finding(diagnosis, cell, value, sign * cell.dues[0])

    def _costs(self, fit: Fit) -> list[Fraction]:
        shape = fit.target.shape
        return [self.notation.sense(shape.phase).sign * cost for cost in self.notation.objective_costs(shape)]

    def _cells(self, fit: Fit) -> Iterator[_MarginCell]:
        written, shape, costs = fit.written, fit.target.shape, self._costs(fit)
        turn = self.notation.cost_sign(shape.phase)
        for key, numerals in written.margins.items():
            places = (
                {shape.basis[i]: k for i, k in fit.rows.items() if i >= 0} if key == "cb" else fit.columns
            )
            for j, k in places.items():
                if (
                    j >= 0
                    and numerals[k].value is not None
                    and (j < shape.width or fit.target.prices_artificials)
                ):
                    dues = (
                        [costs[j] - turn * paper[-1][j] for paper in fit.target.papers]
                        if key == "zj"
                        else [costs[j]]
                    )
                    yield _MarginCell(key, j, k, numerals[k], dues)

    def _is(self, fit: Fit, cell: _MarginCell, sign: int) -> bool:
        value, places = (
            cell.numeral.value or ZERO,
            max(cell.numeral.places, *fit.written.places.values(), 0),
        )
        return any(
            value == sign * due or is_rounded(fit.written.rubric, sign * due, value, places)
            for due in cell.dues
        )

    def _finding(self, diagnosis: Diagnosis, cell: _MarginCell, value: Fraction, due: Fraction) -> Finding:
        notation, written = self.notation, diagnosis.fit.written
        source = written.source_rows if cell.key == "cb" else written.source_columns
        told = say(
            "cells.wrong",
            place=say(f"cells.margin.{cell.key}", variable=notation.variable(cell.variable)),
            written=notation.number(value),
            due=say("cells.due-as-written", due=notation.number(due)),
        )
        code = "setup" if diagnosis.hypothesis.intent is Intent.OPEN else "arithmetic"
        finding = diagnosis.finding(code, told, [(-1, cell.variable)])
        return replace(finding, fields=(written.node[f"{cell.key}.{source[cell.place]}"].path,))


@dataclass
class SecondObjective:
    """The problem's own objective row, carried through phase I beside that phase's."""

    notation: Notation
    versions: tuple[Tableau, ...] = ()
    """As last written, and then right."""

    def mistakes(self, main: Hypothesis, standing: Standing) -> list[Finding]:
        """`standing` is where the student stands with the other rows of this tableau."""
        written, earlier, self.versions = main.fit.written.second, self.versions, ()
        if written is None or standing.own.phase == 2:
            return []
        written.is_unscaled = main.fit.written.is_unscaled
        raw = [phase_two(version, self.notation.form) for version in standing.versions]
        priced = [] if standing.pending else [version.priced_out() for version in raw]
        updated = [_updated(each, rows, main.move) for each in earlier for rows in standing.versions]
        left = [_updated(each, standing.own, None) for each in earlier] if standing.pending else []
        # One who pivots a row at a time may begin with this one.
        moves = standing.own.legal_moves() if main.intent is Intent.REPEAT else ()
        ahead = [_updated(each, standing.own, move) for each in earlier for move in moves]
        sound = (*updated, *left, *ahead, *(() if earlier else raw), *priced) or tuple(raw)
        intent = main.intent if earlier else Intent.OPEN
        hypothesis = Hypothesis(
            intent, Standing(sound), Standing(earlier or sound), main.move if earlier else None
        )
        fit = Fit(written, target_of(sound[0], sound, self.notation), {-1: -1}, main.fit.columns)
        fit.target.prices_artificials = True
        fit.target.papers.sort(key=lambda paper: len(fit.differences(-1, -1, [paper[-1]])))
        hypothesis.fit = fit.settle()
        own, right = (
            from_paper(paper, sound[0], self.notation) for paper in (fit.as_meant(), fit.target.papers[0])
        )
        self.versions = (own, right) if fit.wrong else (own,)
        return list(Diagnosis(hypothesis, self.notation).cell_mistakes())

    def phase_two(self, standing: Standing) -> Standing:
        """Where the student stands in phase II, with no need of a tableau of its own."""
        priced = (phase_two(version, self.notation.form).priced_out() for version in standing.versions)
        return Standing(tuple(dict.fromkeys((*self.versions, *priced))), standing.is_exact)


def _updated(earlier: Tableau, rows: Tableau, move: Move | None) -> Tableau:
    """The earlier objective row under these rows, with its entry in the pivot column cleared."""
    costs, value = earlier.costs, earlier.value
    if (
        move
        and move.row is not None
        and (pivot := rows.rows[move.row][move.enter])
        and len(costs) == len(rows.costs)
    ):
        factor = costs[move.enter] / pivot
        value += factor * rows.rhs[move.row] - costs[move.enter] * earlier.point()[move.enter]
        costs = subtract(costs, factor, rows.rows[move.row])
    elif move and move.row is None and len(costs) == len(rows.costs):
        value += costs[move.enter] * (rows.point()[move.enter] - earlier.point()[move.enter])
    return replace(rows, costs=costs, value=value, phase=2)
