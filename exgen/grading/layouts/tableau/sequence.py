"""Reads a submission's tableaux together: how the first is written explains the others."""

from collections.abc import Sequence
from dataclasses import dataclass

from exgen.document.tableaux import Notation
from exgen.document.work import Work
from exgen.grading.layouts.names import NO_SUCH_VARIABLE, Naming, learn_names
from exgen.grading.layouts.tableau.written import WrittenTableau, read_tableau
from exgen.grading.marks import Finding
from exgen.grading.rubric import Rubric
from exgen.syntax.names import is_row_number, name_as_typed
from exgen.syntax.words import read_phase
from exgen.text import say

_NOTES = ("phase", "columns", "basis", "enter", "leave", "upper")


@dataclass(frozen=True, slots=True)
class Tableaux:
    written: list[WrittenTableau]
    naming: Naming
    flags: list[Finding]
    """One for each entry that holds something other than a tableau."""


def read_tableaux(node: Work, notation: Notation, rubric: Rubric) -> Tableaux:
    read = [read_tableau(item, number, notation.form, rubric) for number, item in enumerate(node.items(), 1)]
    empty = [
        (each.node.path, each.number) for each in read if not each.width and not _is_only_a_note(each.node)
    ]
    places = empty if read or node.is_blank else [(node.path, 0)]
    flags = [Finding("unreadable", say("steps.empty"), (path,), number or None) for path, number in places]
    tableaux = [written for written in read if written.width]
    _carry_precision(tableaux, rubric)
    naming = _read_names(tableaux, notation) if tableaux else Naming(notation.style, notation.form)
    return Tableaux(tableaux, naming, flags)


def _is_only_a_note(node: Work) -> bool:
    """A spare grid, in which at most the phase or the like was filled in."""
    if not isinstance(node.value, dict):
        return node.is_blank
    return all(key in _NOTES or node[key].is_blank for key in node.value)


def _texts(written: WrittenTableau, key: str, places: Sequence[int]) -> list[str]:
    given = written.node.value.get(key)
    if not given:
        return [""] * len(places)
    texts = given if isinstance(given, list) else written.node[key].members()
    return [
        text.strip() if isinstance(text := texts[place] if place < len(texts) else "", str) else ""
        for place in places
    ]


def _read_names(tableaux: Sequence[WrittenTableau], notation: Notation) -> Naming:
    """Everything but the numbers: the names of rows and columns, the phase, the pivot and N⁺."""
    labels = [_texts(written, "basis", written.source_rows) for written in tableaux]
    headers = [_texts(written, "columns", written.source_columns) for written in tableaux]
    if _name_the_constraints(labels, notation):
        labels = [[""] * len(each) for each in labels]
    # The standard form may come first, without the artificials.
    at = int(len(tableaux) > 1 and tableaux[1].width > tableaux[0].width)
    first, header = tableaux[at], headers[at] if all(headers[at]) else []
    naming = learn_names(notation.style, notation.form, header, labels[at], first.cells[:-1])
    for written, header, names in zip(tableaux, headers, labels, strict=True):
        _place_columns(written, header, first, naming)
        written.labels = [naming.column(name) if name else None for name in names]
        tree = written.node.value
        written.phase = read_phase(str(tree.get("phase"))[:40])
        written.enter = naming.column(name) if isinstance(name := tree.get("enter"), str) else None
        written.leave = naming.column(name) if isinstance(name := tree.get("leave"), str) else None
        if "upper" in tree and not written.node["upper"].is_blank:
            upper = map(naming.column, written.node["upper"].members())
            written.upper = frozenset(j for j in upper if j is not None)
    return naming


def _name_the_constraints(labels: Sequence[list[str]], notation: Notation) -> bool:
    """Labels such as R1, R2, or such as Legno, Ferro, that stay as they are from tableau to tableau."""
    first, own = labels[0], {name.casefold() for name in notation.form.problem.names}
    if all(map(is_row_number, first)):
        return all(each == first[: len(each)] for each in labels)
    are_words = all(label.isalpha() and len(label) > 2 and label.casefold() not in own for label in first)
    return are_words and len(labels) > 1 and all(set(each) <= set(first) for each in labels)


def _place_columns(written: WrittenTableau, header: list[str], first: WrittenTableau, naming: Naming) -> None:
    named = [naming.column(name) for name in header if name]
    if len(named) == len(naming.order) and set(named) != set(naming.order) and naming.learnt:
        # A header is copied from table to table: a name that is new there is a slip of the pen.
        met = [naming.learnt.get(name_as_typed(name)) for name in header if name]
        named = [usual if j is None else j for j, usual in zip(met, naming.order, strict=False)]
    if len(set(named) - {None, NO_SUCH_VARIABLE}) == written.width:
        written.columns = named
    width = len(naming.form.columns)
    regular: list[int | None] = [j for j in naming.order if j is not None and j < width]
    written.full_order = naming.order
    if written.columns or written.width == len(regular) == width:
        written.order = written.columns or regular
        return
    by_place = dict(zip(first.source_columns, naming.order, strict=False))
    if written.width == len(naming.order) or not by_place.keys() >= set(written.source_columns):
        written.order = [*naming.order, *range(len(naming.order), written.width)][: written.width]
    else:
        written.order = [
            by_place[place] for place in written.source_columns
        ]  # As in a form with spare columns.


def _carry_precision(tableaux: Sequence[WrittenTableau], rubric: Rubric) -> None:
    """Someone who computes to two places writes 0.5 for 0.50, and 2 for 2.00."""
    least = max(1, rubric.decimal_places or 0)
    precision = 0
    both = [each for written in tableaux for each in (written, written.second) if each]
    for written in both if rubric.decimal_places is not None and any(each.places for each in both) else ():
        precision = precision or min((n for n in written.places.values() if n >= least), default=0)
        for row in range(-1, written.height) if precision else ():
            for column, value in enumerate(written.cells[row]):
                spot = row, column if column < written.width else -1
                if value is not None and not 10**precision % value.denominator:
                    written.places[spot] = max(precision, written.places.get(spot, 0))
