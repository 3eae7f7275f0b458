"""The computation that gives a cell's right value, from the student's own previous tableau."""

from fractions import Fraction

from exgen.document import maths
from exgen.document.tableaux import Notation
from exgen.grading.layouts.tableau.fitting import corner_turn, on_paper
from exgen.grading.layouts.tableau.hypotheses import Hypothesis
from exgen.grading.layouts.tableau.written import Spot, WrittenTableau
from exgen.grading.path.hints import difference
from exgen.grading.path.page import Intent
from exgen.lp.numbers import product, ratio
from exgen.simplex.big_m import M
from exgen.simplex.tableau import Move, Tableau
from exgen.text import Inline, Math, say


def sign_shown(written: WrittenTableau, cell: Spot) -> int:
    """−1 where the student's page has the opposite of the tableau's entry, as a dictionary does."""
    part = ("corner" if cell[1] == -1 else "costs") if cell[0] == -1 else "rhs" if cell[1] == -1 else "rows"
    return -1 if part in written.node["opposite"].members() else 1


def working(hypothesis: Hypothesis, cell: Spot, notation: Notation, in_given_basis: bool) -> Inline:
    (row, column), before, move = cell, hypothesis.before, hypothesis.move
    due = hypothesis.fit.target.papers[0][row][column]
    fit = hypothesis.fit
    factor = product(fit.scale(row), sign_shown(fit.written, cell))
    if factor != 1 or fit.written.is_unscaled or (row == -1 and notation.big_m == M):
        # The computation on the canonical tableau would not be the one that the student did.
        return say("cells.due-as-written", due=notation.number(due * factor))
    if before is None or (in_given_basis and row >= 0):
        return say("cells.due-in-basis", due=due)
    if move is not None and not (hypothesis.standing.pending and row not in hypothesis.standing.done):
        able = (v for v in before.versions if move.row is None or v.rows[move.row][move.enter])
        return _by_move(next(able, before.own), move, cell, due, notation)
    if move is None and on_paper(before.own, notation)[row][column] != due:
        return _by_pricing(before.own, column, due, notation)
    is_copied = hypothesis.intent is Intent.OPEN or (
        row == -1 and hypothesis.intent is Intent.START_PHASE_TWO
    )
    return say("cells.due-from-problem" if is_copied else "cells.due-unchanged", due=due)


def _by_pricing(raw: Tableau, column: int, due: Fraction, notation: Notation) -> Inline:
    old, sign = on_paper(raw, notation), corner_turn(notation, raw.phase) if column == -1 else 1
    terms = [(product(sign, old[-1][j]), old[i][column]) for i, j in enumerate(raw.basis) if old[-1][j]]
    return say("cells.due-by-pricing", computation=difference(old[-1][column], terms, due, notation))


def _by_move(source: Tableau, move: Move, cell: Spot, due: Fraction, notation: Notation) -> Inline:
    row, column = cell
    old = on_paper(source, notation)
    was, factor = old[row][column], old[row][move.enter]
    if row == move.row:
        if was / factor != due:
            return say("cells.due-by-step", due=due)
        return say("cells.due-by-pivot", computation=Math(maths.division(was, factor)))
    if not factor or was == due:
        return say("cells.due-unchanged", due=due)
    return say(
        "cells.due-by-pivot", computation=difference(was, [(factor, ratio(was - due, factor))], due, notation)
    )
