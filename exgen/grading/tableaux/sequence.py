"""Reads a submission's tableaux together: how one is written may explain the next."""

from collections.abc import Iterable, Sequence

from exgen.document.tableaux import Notation
from exgen.document.text import say
from exgen.document.work import Work
from exgen.grading.marks import Finding
from exgen.grading.rubric import Rubric
from exgen.grading.tableaux.written import Written, read_tableau

_NOTES = ("phase", "columns", "basis", "enter", "leave", "upper")


def read_tableaux(node: Work, notation: Notation, rubric: Rubric) -> tuple[list[Written], list[Finding]]:
    """The tableaux, and a flag for each entry that holds something else."""
    if not isinstance(node.value, list):
        return [], [] if node.is_blank else [Finding("unreadable", say("steps.empty"), (node.path,))]
    read = [read_tableau(item, number, notation, rubric) for number, item in enumerate(node.items(), 1)]
    flags = [
        Finding("unreadable", say("steps.empty"), (written.node.path,), written.number)
        for written in read
        if not written.width and not written.node.is_blank and not is_only_a_note(written.node)
    ]
    tableaux = [written for written in read if written.width]
    _renumber_artificials(tableaux, len(notation.form.columns))
    _carry_precision(tableaux, rubric)
    return tableaux, flags


def is_only_a_note(node: Work) -> bool:
    """A spare grid in which only the phase or the like was filled in."""
    return isinstance(node.value, dict) and all(key in _NOTES or node[key].is_blank for key in node.value)


def _renumber_artificials(tableaux: Sequence[Written], width: int) -> None:
    """Many number an artificial after its row, so the only one may be `xa2`, also in a form's column."""
    first = next((written for written in tableaux if written.width > width), None)
    if first is None:
        return
    by_column = _closing_gaps(first.likely_columns(), width, first.width - width)
    by_name = by_column or _closing_gaps(first.labels, width, first.width - width)
    for written in tableaux if by_name else ():
        if by_column:
            written.columns = [by_column.get(j, j) for j in written.likely_columns()]
        written.labels = [by_name.get(j, j) for j in written.labels]
        written.enter, written.leave = (by_name.get(j, j) for j in (written.enter, written.leave))


def _closing_gaps(variables: Iterable[int | None], width: int, count: int) -> dict[int | None, int]:
    """Consecutive columns for `count` artificials; nothing if they have them, or are not that many."""
    artificials = sorted({j for j in variables if j is not None and j >= width})
    if len(artificials) != count or artificials[-1] < width + count:
        return {}
    return {j: width + k for k, j in enumerate(artificials)}


def _carry_precision(tableaux: Sequence[Written], rubric: Rubric) -> None:
    """Someone who computes to two places writes 0.5 for 0.50, and 2 for 2.00."""
    least = max(1, rubric.decimal_places or 0)
    precision = 0
    for written in tableaux if rubric.decimal_places is not None else ():
        precision = precision or min((n for n in written.places.values() if n >= least), default=0)
        for row in range(-1, written.height) if precision else ():
            for column, value in enumerate(written.cells[row]):
                spot = row, column if column < written.width else -1
                if value is not None and not 10**precision % value.denominator:
                    written.places[spot] = max(precision, written.places.get(spot, 0))
