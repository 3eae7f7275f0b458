"""Replays each known misconception about a pivot on the student's previous tableau."""

from collections.abc import Iterator, Sequence

from exgen.document.tableaux import Notation
from exgen.grading.layouts.tableau.fitting import Numbers, Replays, on_paper
from exgen.lp.linalg import subtract
from exgen.lp.numbers import ONE, Vector
from exgen.simplex.tableau import Move, Tableau


class PivotReplays(Replays):
    """Each row is replayed when it is first asked for: most rows are right."""

    def __init__(self, versions: Sequence[Tableau], move: Move, notation: Notation) -> None:
        self.versions, self.move, self.notation = versions, move, notation
        self.steps: list[tuple[Numbers, Numbers]] = []

    def __missing__(self, row: int) -> list[tuple[str, Vector]]:
        move, notation = self.move, self.notation
        self.steps = self.steps or [
            (on_paper(version, notation), on_paper(version.apply(move), notation))
            for version in self.versions
            if move.row is None or version.rows[move.row][move.enter]
        ]
        self[row] = [each for old, new in self.steps for each in _replayed(old[row], new[row], row, move)]
        return self[row]


def _replayed(old: Vector, new: Vector, row: int, move: Move) -> Iterator[tuple[str, Vector]]:
    if row == move.row:
        yield "pivot-row-not-scaled", old
        yield "pivot-row-not-scaled", (*old[:-1], new[-1])
    elif move.row is not None:
        if row == -1:
            yield "costs-not-updated", old
            yield "costs-not-updated", (*old[:-1], new[-1])
        added = subtract(old, ONE, subtract(new, ONE, old))
        yield "elimination-sign", added
        # Knowing that the pivot column must end as a unit vector, students write the zero anyway.
        yield "elimination-sign", (*added[: move.enter], new[move.enter], *added[move.enter + 1 :])
        yield "elimination-sign", (*added[:-1], new[-1])
    yield "rhs-not-updated", (*new[:-1], old[-1])
