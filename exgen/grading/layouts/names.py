"""The variable that a student means by a name: learnt from their first table, else by the usual letters."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import permutations

from exgen.document.style import Style
from exgen.lp.numbers import ZERO, product
from exgen.lp.standard import StandardForm
from exgen.simplex.start import opening_tableau
from exgen.syntax.names import name_as_typed, name_in_tex, variable_name
from exgen.syntax.words import NOTHING, folded

NO_SUCH_VARIABLE = -1
"""The column of a name that reads well, but is no variable of the problem."""

MISCOPIED = Fraction(1, 5)
"""A first table with more than this share of other numbers does not show the problem's data."""

MAX_SLIPS = 2
"""The columns stand as they are named, unless another order explains more numbers than this."""
MAX_SLACKS_PERMUTED = 4
NEAR = Fraction(1, 10)
"""A sum of rounded entries may be this far off."""

Cells = Sequence[Fraction | int | None]

_INDEXED = re.compile(r"([a-z]{1,2})([0-9]{0,9})")
_SLACK_LETTERS = ("s", "e", "h", "f", "xs")
_ARTIFICIAL_LETTERS = ("a", "r", "xa")
_EITHER_LETTERS = ("t", "u", "y", "w", "xd")


@dataclass
class Naming:
    style: Style
    form: StandardForm
    learnt: dict[str, int] = field(default_factory=dict)
    order: list[int | None] = field(default_factory=list)
    """The variable in each column of the table that it was learnt from."""
    spellings: dict[int, str] = field(default_factory=dict)
    """What the student calls each column."""

    def __post_init__(self) -> None:
        self.names = self.form.names

    def column(self, typed: str) -> int | None:
        """None for a text that is no variable's name, such as `II`: that says nothing wrong."""
        if (known := self.learnt.get(typed)) is not None or typed.strip() in NOTHING:
            return known
        if not self.form.problem.names and typed in self.names:
            return self.names.index(typed)
        typed = typed[:80]
        for found in (
            self.learnt.get(name_as_typed(typed)),
            self.own(typed) if typed in self.form.problem.names else None,
            self.learnt.get(variable_name(typed)),
            self.own(typed),
        ):
            if found is not None:
                return found
        return self._usual(variable_name(typed))

    def learn(self, typed: str, column: int) -> None:
        """Spellings that differ only in case are one name, unless both are learnt."""
        self.learnt[name_as_typed(typed)] = column
        self.learnt.setdefault(variable_name(typed), column)
        self.spellings.setdefault(column, typed)

    def own(self, typed: str) -> int | None:
        """The column of one of the names that the problem gives its variables, or of a part of it."""
        for spelled in (name_as_typed, variable_name, folded) if self.form.problem.names else ():
            for j, column in enumerate(self.form.columns):
                if column.variable is not None:
                    name, suffix = self.form.problem.names[column.variable], column.name.lstrip("x0123456789")
                    if spelled(typed) in (spelled(name) + suffix, spelled(name) + suffix.strip("'")):
                        return j
        return None

    def variable(self, typed: str) -> int | None:
        """The problem's own variable of this name, whatever the standard form makes of it."""
        problem = self.form.problem
        names = [folded(variable_name(name)) for name in (*problem.names, *problem.variables)]
        name = folded(variable_name(typed))
        return names.index(name) % len(problem.objective) if name in names else None

    def symbols(self) -> tuple[tuple[int, str], ...]:
        """The TeX of the student's own names, for telling them of their work."""

        def is_usual(j: int, typed: str) -> bool:
            return self.own(typed) == j if self.form.problem.names else typed in self.names[j : j + 1]

        spelled = ((j, name_in_tex(typed)) for j, typed in self.spellings.items() if not is_usual(j, typed))
        return tuple((j, tex) for j, tex in spelled if tex)

    @cached_property
    def slacks(self) -> list[int]:
        return [j for j, column in enumerate(self.form.columns) if column.row is not None]

    def _usual(self, name: str) -> int | None:
        form, found = self.form, _INDEXED.fullmatch(name)
        letter, number = (found[1], int(found[2] or 1)) if found else ("", 0)
        if letter in _SLACK_LETTERS or (letter in _EITHER_LETTERS and self._names_slacks(letter)):
            return self._slack(letter, number) if found and (found[2] or len(self.slacks) == 1) else None
        is_unmet = self.learnt if letter in _EITHER_LETTERS else len(self.order) == len(form.columns)
        if letter in (*_EITHER_LETTERS, "a") and found and not found[2] and is_unmet:
            return None  # A bare letter that the first table did not explain.
        name = self.style.read_name(name, form.names)
        if name in form.names:
            return form.names.index(name)
        if not (found := re.fullmatch(r"(xa|x)([0-9]{1,9})", name)) or f"{name}+" in form.names:
            return None  # The bare name of a split variable may stand for either part.
        is_artificial = found[1] == "xa" and 0 < int(found[2]) <= len(form.rows)
        return len(form.columns) + int(found[2]) - 1 if is_artificial else NO_SUCH_VARIABLE

    def _names_slacks(self, letter: str) -> bool:
        """Whether a letter that some use for artificials is this student's for slacks."""
        columns = [j for name, j in self.learnt.items() if _letter(name) == letter]
        if columns:
            return columns[0] in self.slacks
        width = len(self.form.columns)
        has_none = bool(self.order) and all(j is None or j < width for j in self.order)
        are_named = any(j >= width for j in self.learnt.values())
        return are_named or has_none or not opening_tableau(self.form).artificials

    def _slack(self, letter: str, number: int) -> int | None:
        """Numbered in turn, by row, or on from the problem's own variables; as the known ones are."""
        columns, size = self.form.columns, len(self.form.offsets)
        numberings = (
            dict(enumerate(self.slacks, 1)),
            {(columns[j].row or 0) + 1: j for j in self.slacks},
            dict(enumerate(self.slacks, size + 1)),
        )
        known = {name: j for name, j in self.learnt.items() if _letter(name) == letter and name[-1].isdigit()}
        fitting = [
            each for each in numberings if all(each.get(_number(name)) == j for name, j in known.items())
        ]
        return next((each[number] for each in fitting if number in each), None)


@lru_cache(maxsize=256)
def _letter(name: str) -> str:
    found = _INDEXED.fullmatch(variable_name(name))
    return found[1] if found else ""


def _number(name: str) -> int:
    return int(re.sub(r"\D", "", name)[:9] or 0)


def learn_names(
    style: Style, form: StandardForm, header: Sequence[str], labels: Sequence[str], rows: Sequence[Cells]
) -> Naming:
    """From a first table, whose `rows` end with the right-hand side. `header` and `labels` may be empty.

    It holds the problem's own data, so each added column shows which constraint it belongs to.
    """
    naming, count = Naming(style, form), len(rows[0]) - 1 if rows else 0
    placings = ((own, *_paired(form, own, rows)) for own in _own_columns(naming, header, count))
    own, pairs, differing = next(placings)
    if differing > MAX_SLIPS:
        rival = min(placings, key=lambda placing: placing[2])
        own, pairs, _ = rival if rival[2] + MAX_SLIPS < differing else (own, pairs, differing)
    naming.order = _with_added(naming, own, pairs, [*header, *[""] * (count - len(header))], rows)
    for typed, column in zip(header, naming.order, strict=False):
        if typed and column is not None:
            naming.learn(typed, column)
    if not header:
        _learn_labels(naming, labels, pairs, rows)
    return naming


def _own_columns(naming: Naming, header: Sequence[str], count: int) -> Iterator[dict[int, int]]:
    """The places that the problem's own variables may have: by their names, first, or last."""
    form = naming.form
    own = [j for j, column in enumerate(form.columns) if column.row is None]
    named: dict[int, int] = {}
    for read in (naming.own, naming.column):
        for place, typed in enumerate(header):
            if (j := read(typed)) in own and j not in named and place not in named.values():
                named[j] = place
    free = (place for place in range(count) if place not in named.values())
    yield named | dict(zip((j for j in own if j not in named), free, strict=False))
    if header:
        yield dict(zip(own, range(count), strict=False))
    yield dict(zip(own, range(max(0, count - len(own)), count), strict=False))


def _paired(
    form: StandardForm, own: dict[int, int], rows: Sequence[Cells]
) -> tuple[dict[int, tuple[int, int]], int]:
    """For each constraint its written row and sign, and how many numbers differ. No pairs, if too many do."""
    data = [[*(row[j] for j in own), b] for row, b in zip(form.rows, form.rhs, strict=True)]
    written = [
        [0 if (a := row[place]) is None else a for place in (*own.values(), -1)]
        for row in rows[: 2 * len(data) + 2]
    ]
    if data == written:
        return {i: (i, 1) for i in range(len(data))}, 0
    dues, ratios = ([[a.as_integer_ratio() for a in row] for row in each] for each in (data, written))
    candidates = (
        (sum(a != (sign * p, q) for a, (p, q) in zip(due, row, strict=True)), i != k, -sign, i, k)
        for i, due in enumerate(dues)
        for k, row in enumerate(ratios)
        for sign in (1, -1)
    )
    pairs: dict[int, tuple[int, int]] = {}
    wrong, cells = 0, len(data) * (len(own) + 1)
    for differing, _, turned, i, k in sorted(candidates):
        if i not in pairs and all(k != taken for taken, _ in pairs.values()):
            pairs[i], wrong = (k, -turned), wrong + differing
    return (pairs, wrong) if wrong <= 1 or wrong <= MISCOPIED * cells else ({}, cells)


def _with_added(
    naming: Naming,
    own: dict[int, int],
    pairs: dict[int, tuple[int, int]],
    names: Sequence[str],
    rows: Sequence[Cells],
) -> list[int | None]:
    """Slacks are told by their rows, else by their names, else by their order; the rest are artificial."""
    form, order = naming.form, {place: j for j, place in own.items()}

    def free() -> list[int]:
        return [place for place in range(len(names)) if place not in order]

    letters = {*_ARTIFICIAL_LETTERS, naming.style.artificial.strip("x") or "a"}

    def is_artificial(place: int) -> bool:
        return _letter(names[place]) in letters

    def rank(place: int) -> tuple[int, str]:
        """A later table may have its columns in any order, so their names count for more."""
        return (0, "") if pairs else (_number(names[place]), _letter(names[place]))

    by_row: dict[int, int] = {}
    filled = {place: [k for k, row in enumerate(rows) if row[place]] for place in free()}
    for j in (j for j in naming.slacks if form.columns[j].row in pairs):
        k, sign = pairs[i := form.columns[j].row or 0]
        lone = [place for place in filled if filled[place] == [k]]
        if fitting := [
            place for place in lone if product(rows[k][place] or 0, form.rows[i][j]).numerator * sign > 0
        ]:
            place = min(fitting, key=is_artificial)
            # A slip in a surplus column must not hand its part to the artificial of that row.
            rivals = (other for other in filled if is_artificial(place) and not is_artificial(other))
            if not any(
                naming.column(names[other]) == j or (k in filled[other] and len(filled[other]) == 2)
                for other in rivals
            ):
                by_row[place] = j
    # Without names, a slip in one column must not pass for another order.
    odd = [
        place for place in filled if place not in by_row and [rows[k][place] for k in filled[place]] != [1]
    ]
    usual = list(filled)[: len(naming.slacks)]
    is_no_slip = len(odd) == 1 and (odd[0] not in usual or len(by_row.keys() - usual) > 1)
    if any(names) or (len(by_row) == len(naming.slacks) and (not odd or is_no_slip)):
        order |= by_row
    has_no_room = len(names) == len(form.columns) and any(map(is_artificial, free()))
    if has_no_room and not (pairs and opening_tableau(form).artificials):
        letters.clear()  # Nor is there any call for artificials.
    for j in (j for j in naming.slacks if j not in order.values()):
        places = sorted(
            free(), key=lambda place: (naming.column(names[place]) != j, is_artificial(place), rank(place))
        )
        is_spare = pairs and places and is_artificial(places[0]) and not all(map(is_artificial, own.values()))
        if places and not is_spare:
            order[places[0]] = j
    if not pairs and any(names):
        order |= _slacks_by_their_numbers(form, order, rows)
    order |= zip(free(), range(len(form.columns), len(form.columns) + len(form.rows)), strict=False)
    return [order.get(place) for place in range(len(names))]


def _slacks_by_their_numbers(
    form: StandardForm, order: dict[int, int], rows: Sequence[Cells]
) -> dict[int, int]:
    """In any tableau, a row's entries under the slacks tell how much of each constraint it holds."""
    slacks = {place: j for place, j in order.items() if form.columns[j].row is not None}
    if len(slacks) != len(form.rows) or len(slacks) > MAX_SLACKS_PERMUTED:
        return {}

    def misfits(columns: Sequence[int]) -> int:
        held = [
            (place, form.rows[form.columns[j].row or 0], j) for place, j in zip(slacks, columns, strict=True)
        ]
        return sum(
            abs(sum((a[j] * a[own] * (row[k] or 0) for k, a, j in held), ZERO) - (row[at] or 0)) > NEAR
            for row in rows
            for at, own in order.items()
            if at not in slacks
        )

    as_named = tuple(slacks.values())
    best = min(permutations(as_named), key=misfits) if misfits(as_named) > len(rows) - 1 else as_named
    return dict(zip(slacks, best, strict=True)) if misfits(best) < misfits(as_named) - 1 else {}


def _learn_labels(
    naming: Naming, labels: Sequence[str], pairs: dict[int, tuple[int, int]], rows: Sequence[Cells]
) -> None:
    """With no header, a first row is named after its artificial variable, or else its slack."""
    form, width = naming.form, len(naming.form.columns)
    slacks = {pairs[row][0]: j for j in naming.slacks if (row := form.columns[j].row) in pairs}
    artificials = {
        k: j
        for place, j in enumerate(naming.order)
        if j is not None and j >= width
        for k, row in enumerate(rows)
        if row[place] == 1 and sum(bool(other[place]) for other in rows) == 1
    }
    # Where artificials stand among the slacks, x5 may be the fifth column.
    by_place = {f"x{place + 1}": j for place, j in enumerate(naming.order) if j is not None and j != place}
    basic = [(variable_name(typed), artificials.get(k, slacks.get(k))) for k, typed in enumerate(labels)]
    if (
        sum((by_place.get(name) == j) - (naming.column(name) == j) for name, j in basic if name in by_place)
        > 0
    ):
        naming.learnt |= by_place
    for k, typed in enumerate(labels[: len(rows)] if pairs else ()):
        is_known = (
            _letter(typed) == "x" or naming.own(typed) is not None or variable_name(typed) in form.names
        )
        # The artificial a is not the variable A.
        is_known &= not (
            typed in _ARTIFICIAL_LETTERS and k in artificials and typed not in form.problem.names
        )
        column = slacks.get(k) if _letter(typed) in _SLACK_LETTERS else artificials.get(k, slacks.get(k))
        if _letter(typed) in _ARTIFICIAL_LETTERS and k not in artificials:
            continue
        if column is not None and not is_known and labels.count(typed) == 1 and name_in_tex(typed):
            naming.learn(typed, column)
    for k, typed in enumerate(labels[: len(rows)] if not pairs else ()):
        # In any basis, s3 is x3 if that slack's column has its 1 in this row.
        j = _number(typed) - 1
        is_unit = j in naming.slacks and [bool(row[j]) for row in rows if j < len(row)] == [
            i == k for i in range(len(rows))
        ]
        if is_unit and _letter(typed) in _SLACK_LETTERS:
            naming.learn(typed, j)
    for typed in labels:
        if (column := naming.column(typed)) is not None and column >= 0 and _letter(typed) != "x":
            naming.spellings.setdefault(column, typed)
