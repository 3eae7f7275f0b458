"""A row that was rightly computed from a wrong or rounded row of the same tableau is sound."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from exgen.document.tableaux import Notation
from exgen.grading.tableaux.fitting import Fit, Paper, corner_turn, from_paper, on_paper
from exgen.grading.tableaux.line import Line
from exgen.simplex.tableau import Move


def allow_for_own_rows(
    fit: Fit, before: Line | None, move: Move | None, is_raw: bool, notation: Notation
) -> None:
    """Adds to the sound papers those that follow from the written pivot row, or from the written body."""
    is_rounded = bool(fit.written.places)
    if before is None or len(fit.wrong) < (1 if is_rounded else 2) or fit.written.effort.is_exhausted:
        return
    meant, papers = fit.as_meant(literally=is_rounded), fit.target.papers
    if move and move.row is not None and (is_rounded or move.row in fit.wrong):
        for version in (v for v in before.versions if v.rows[move.row][move.enter]):
            old, new = on_paper(version, notation), on_paper(version.apply(move), notation)
            turn = corner_turn(notation, version.phase)
            papers.append(_from_pivot_row(old, new, meant, move.row, move.enter, turn))
    elif move is None and before.is_raw and not is_raw:
        rows = from_paper(meant, fit.target.shape, notation)
        for raw in before.versions:
            repriced = replace(raw, rows=rows.rows, rhs=rows.rhs).priced_out()
            papers.append((*papers[0][:-1], on_paper(repriced, notation)[-1]))
    fit.settle()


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
