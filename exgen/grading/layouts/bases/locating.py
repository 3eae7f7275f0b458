"""Works out which basis a written iteration is about, and which pivot leads from it to the next."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from exgen.document.work import Work
from exgen.grading.layouts.bases.basis import MatrixBasis
from exgen.grading.layouts.bases.labels import mended
from exgen.grading.layouts.names import NO_SUCH_VARIABLE
from exgen.lp.problem import Status
from exgen.simplex.tableau import Move
from exgen.text import Inline


@dataclass(frozen=True, slots=True)
class WrittenBasis:
    """One iteration or dictionary, with the basis that it is about."""

    number: int
    node: Work
    label: Inline
    basis: MatrixBasis
    enter: int | None = None
    move: Move | None = None
    """The pivot that leads to the next page or, failing that, the one declared."""
    claim: Status | None = None
    """On the last page, the conclusion that the student draws."""
    leave: int | None = None
    """What is declared to leave, where that is chosen first and so may stand alone."""

    def place(self, name: Inline) -> Inline:
        return self.label, ", ", name

    def declaring(self, enter: int | None, leave: int | None) -> "WrittenBasis":
        columns = self.basis.columns
        if enter is None or enter == NO_SUCH_VARIABLE or enter in columns:
            return self
        return replace(
            self, enter=enter, move=Move(enter, columns.index(leave)) if leave in columns else None
        )

    def leading_to(self, columns: Sequence[int | None]) -> "WrittenBasis":
        """With the pivot that the next basis shows, unless that is more than one pivot away."""
        tableau = self.basis.tableau
        if not (entering := set(columns) - set(tableau.basis)):
            return replace(self, enter=None, move=None, leave=None)
        enter = entering.pop()
        if entering or enter is None or enter == NO_SUCH_VARIABLE:
            return self
        # Artificials of redundant rows may go together with the variable that leaves.
        gone = [Move(enter, i) for i, j in enumerate(tableau.basis) if j not in columns]
        if len(gone) > 1 and self.move not in gone:
            gone.sort(key=lambda move: move not in tableau.blocking_moves(enter))
        return replace(self, enter=enter, move=self.move if self.move in gone else gone[0]) if gone else self


def new_variables(before: MatrixBasis, after: MatrixBasis) -> int:
    """None, if only the phase changes or redundant rows go."""
    return len(set(after.columns) - set(before.columns))


def candidates(
    written: Sequence[int | None],
    last: WrittenBasis | None,
    starts: Sequence[MatrixBasis],
    *,
    by_index: bool = False,
) -> Iterator[MatrixBasis]:
    """The bases that a page with these labels may be about, the likeliest first.

    On the first page `starts` are the right openings; later, further bases to reach the labelled one from.
    """
    expected = starts if last is None else list(_expected(last))
    near = expected[0] if expected or last is None else last.basis
    labels = tuple(j for j in written if j is not None and j != NO_SUCH_VARIABLE)
    orders = [labels] if len(labels) == len(written) else []
    orders += [tuple(sorted(each)) for each in orders if by_index]
    for basis in expected:
        regular = tuple(j for j in basis.columns if j not in basis.artificials)
        for members in (basis.columns, regular) if basis.system.redundant else (basis.columns,):
            orders += [*mended(written, members), members]
    for start in (near, *(starts if last else ())):
        for columns in dict.fromkeys(orders):
            for basis in start.changed_to(columns, 2):
                yield from (replace(basis, phase=phase) for phase in _phases(basis, last))


def _expected(last: WrittenBasis) -> Iterator[MatrixBasis]:
    """The basis that the last page announces. Phase I may end without a pivot."""
    basis, move = last.basis, last.move
    if move is not None:
        columns = [move.enter if i == move.row else j for i, j in enumerate(basis.columns)]
        yield from basis.changed_to(columns, basis.phase)
    elif basis.phase == 1:
        yield basis


def _phases(basis: MatrixBasis, last: WrittenBasis | None) -> tuple[int, ...]:
    in_phase_one = last.basis.phase == 1 if last else bool(basis.artificials)
    if not in_phase_one:
        return (2, 1) if basis.artificials else (2,)
    has_ended = not basis.artificials or (
        last and not new_variables(last.basis, basis) and not last.basis.tableau.value
    )
    return (2, 1) if has_ended else (1, 2)
