"""The variables that a student's labels stand for."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from exgen.document.style import Style
from exgen.document.work import Work
from exgen.grading.layouts.bases.basis import MatrixBasis
from exgen.grading.layouts.names import NO_SUCH_VARIABLE, Naming
from exgen.syntax.names import name_in_tex, variable_name
from exgen.syntax.numbers import plain
from exgen.syntax.tuples import name_list

_STANDARD = re.compile(r"xa?\d+['+-]*")
_NAMED_SET = re.compile(r"^[^=]{1,8}=\s*(?=[{(\[])")


def label_slots(node: Work) -> list[Work]:
    """The slots of a list of variables, up to the last one filled; the list may be typed in one piece."""
    if not isinstance(node.value, list):
        return [Work(name, node.path) for name in name_list(_NAMED_SET.sub("", node.text))]
    slots = node.items()
    while slots and slots[-1].is_blank:
        slots.pop()
    return slots


class Labels:
    """Reads names among the first `width` columns; a variable may also be called by its index."""

    def __init__(self, naming: Naming, width: int) -> None:
        self.naming, self.width = naming, width
        self._known: dict[str, int | None] = {}

    def column(self, typed: str) -> int | None:
        if typed not in self._known:
            j = self.naming.column(_bare(typed))
            self._known[typed] = NO_SUCH_VARIABLE if j is not None and j >= self.width else j
        return self._known[typed]

    def listed(self, node: Work) -> list[int | None]:
        return [self.column(slot.text) for slot in label_slots(node)]


def _bare(typed: str) -> str:
    text = plain(typed).strip("{}()[], ")
    return f"x{text}" if text[:1].isdigit() else text


def readings(style: Style, opening: MatrixBasis, first: Work, typed: Iterable[str]) -> Iterator[Labels]:
    """What the names of a submission may mean, the likeliest first. Its `first` page will tell."""
    form, names = opening.system.form, [_bare(name) for name in typed]
    usual, basic = Naming(style, form), [_bare(slot.text) for slot in label_slots(first["basis"])]
    coined = {
        variable_name(name): name
        for name in reversed(names)
        if not _STANDARD.fullmatch(variable_name(name)) and name_in_tex(name) and usual.own(name) is None
    }
    namings = [usual]
    if coined:
        in_order, by_row = Naming(style, form), Naming(style, form)
        for name, j in zip(basic, _seats(opening, first["values"]), strict=False):
            if variable_name(name) in coined:
                by_row.learn(name, j)
        named = {usual.column(name) for name in names if variable_name(name) not in coined}
        seated = {variable_name(name) for name in basic}
        artificial = {name for name in seated if (usual.column(name) or 0) >= len(form.columns)}
        _learn_slacks(in_order, [name for key, name in coined.items() if key not in artificial], named)
        _learn_slacks(by_row, [name for key, name in coined.items() if key not in seated], named)
        namings[:0] = in_order, by_row
    if any(variable_name(name) in form.names for name in form.problem.names or ()):
        # The problem's own names, such as x0 and x1, clash with those that the form offers.
        namings.append(Naming(style, replace(form, problem=replace(form.problem, names=()))))
    for naming in namings:
        for name in (name for name in names if not _STANDARD.fullmatch(variable_name(name))):
            if (column := naming.column(name)) is not None and column != NO_SUCH_VARIABLE:
                naming.spellings.setdefault(column, name)
        yield Labels(naming, len(opening.system.names))


def _seats(opening: MatrixBasis, values: Work) -> Iterator[int]:
    """The basic variable of each written row: one that has the row's value, or else the next."""
    left = dict(zip(opening.columns, opening.tableau.rhs, strict=True))
    for row in range(len(left)):
        j = min(left, key=lambda j: left[j] != values[row].peek())
        del left[j]
        yield j


def _learn_slacks(naming: Naming, names: Sequence[str], named: set[int | None]) -> None:
    """In order, if there is a name for each slack that lacks one; else by their numbers."""
    free = [j for j in naming.slacks if j not in named and j not in naming.spellings]
    names = sorted(names, key=lambda name: (_number(name), variable_name(name)))
    if len(names) == len(free):
        for name, j in zip(names, free, strict=True):
            naming.learn(name, j)
        return
    in_turn = dict(enumerate(naming.slacks, 1))
    # The highest number tells best how they are numbered.
    for name in reversed(names):
        slack = naming.column(name) if naming.column(name) in free else in_turn.get(_number(name))
        if slack is not None and slack in free:
            naming.learn(name, slack)


def _number(name: str) -> int:
    return int(re.sub(r"\D", "", variable_name(name))[:9] or 0)


def mended(written: Sequence[int | None], members: Sequence[int]) -> list[tuple[int, ...]]:
    """`members` in an order that keeps every right label in its place.

    Of a label written twice either copy may be the right one, so there can be two such orders.
    """
    labels = [*written[: len(members)], *[None] * (len(members) - len(written))]

    def order(places: dict[int | None, int]) -> tuple[int, ...]:
        kept = {places[j]: j for j in members if j in places}
        missing = (j for j in members if j not in places)
        return tuple(kept[i] if i in kept else next(missing) for i in range(len(members)))

    numbered = [(label, i) for i, label in enumerate(labels)]
    return list(dict.fromkeys((order(dict(reversed(numbered))), order(dict(numbered)))))
