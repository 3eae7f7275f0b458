"""A tableau as a student wrote it: whatever shape it has, and before it means anything."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from exgen.document.work import Work
from exgen.errors import InputError
from exgen.grading.layouts.tableau.budget import Budget
from exgen.grading.rubric import Rubric
from exgen.lp.numbers import ZERO
from exgen.lp.standard import StandardForm
from exgen.simplex.big_m import M, holds_m, parts
from exgen.syntax.linear import parse_linear
from exgen.syntax.names import OBJECTIVE_NAME
from exgen.syntax.numbers import NumberError, decimal_places, parse_number
from exgen.syntax.words import NOTHING

Spot = tuple[int, int]
"""A row and a column. Row −1 is the objective and column −1 the right-hand side, here and in `Numbers`."""

SHORT_NUMBER = 40
"""A number of up to this many characters is read whatever the problem."""

MARGINS = ("cj", "zj", "cb")
"""The keys of the costs above the columns, of the Z_j row, and of the costs beside the rows."""


class Numeral(NamedTuple):
    """One cell."""

    value: Fraction | None = None
    ratio: tuple[int, int] | None = None
    places: int = 0
    fault: str = ""


BLANK = Numeral()


@dataclass(slots=True)
class WrittenTableau:
    """Blank rows and columns are left out; `source_rows` and `source_columns` say where the rest stood."""

    number: int
    node: Work
    rubric: Rubric
    cells: list[list[Fraction | None]] = field(default_factory=list)
    """None is blank or unreadable."""
    ratios: list[list[tuple[int, int] | None]] = field(default_factory=list)
    """The same cells as pairs of integers, which compare much faster."""
    source_rows: list[int] = field(default_factory=list)
    source_columns: list[int] = field(default_factory=list)
    scale: Fraction | None = None
    """The size of the entry in the objective's own column, if the tableau has that column."""
    margins: dict[str, list[Numeral]] = field(default_factory=dict)
    second: "WrittenTableau | None" = None
    """The same rows under the problem's own objective, where phase I carries that along."""
    objective_node: Work = field(default_factory=Work)
    places: dict[Spot, int] = field(default_factory=dict)
    """The decimal places of the cells written as decimals."""
    drift: int = 1
    """By how many units of its last place a decimal may be off: more after several unmarked roundings."""
    unreadable: dict[Spot, str] = field(default_factory=dict)
    """The reason, for each cell that is there but cannot be read."""
    columns: list[int | None] | None = None
    """The variable of each column, if the student named them."""
    order: list[int | None] = field(default_factory=list)
    """The likeliest variable of each column, named or not."""
    full_order: list[int | None] = field(default_factory=list)
    """The variables in the order of the student's first tableau."""
    labels: list[int | None] = field(default_factory=list)
    """The variable named beside each row; −1 for a variable that the problem does not have."""
    phase: int | None = None
    enter: int | None = None
    leave: int | None = None
    upper: frozenset[int] | None = None
    shunned: int | None = None
    """A variable to take as nonbasic where the numbers alone cannot tell it from another."""
    is_unscaled: bool = False
    """Whether a row may be any positive multiple of the canonical one."""
    budget: Budget = field(default_factory=Budget)
    """Shared by the tableaux of one reading."""

    @property
    def height(self) -> int:
        return len(self.source_rows)

    @property
    def width(self) -> int:
        return len(self.source_columns)

    def is_rounding_of(self, spot: Spot, due: Fraction) -> bool:
        value = self.cells[spot[0]][spot[1]]
        if value is None or spot not in self.places:
            return False
        nearer = due if self.drift == 1 else value + (due - value) / self.drift
        return is_rounded(self.rubric, nearer, value, self.places[spot])

    @property
    def is_typed(self) -> bool:
        """Whether its layout was inferred from free text."""
        return isinstance(self.node.value, dict) and "written" in self.node.value

    def slot(self, spot: Spot) -> Work:
        row, column = spot
        if row == -1:
            return self.objective_node["corner" if column == -1 else f"costs.{self.source_columns[column]}"]
        i = self.source_rows[row]
        return self.node[f"rhs.{i}" if column == -1 else f"rows.{i}.{self.source_columns[column]}"]

    def unit_columns(self) -> dict[int, int]:
        """The row of the 1 in each column that is a unit vector, by variable."""
        if self.is_unscaled:
            return self.lone_columns()
        found, zeros = {}, self.height - 1
        for variable, column in zip(self.order, zip(*self.ratios[:-1], strict=True), strict=False):
            if (
                (1, 1) in column
                and variable is not None
                and column.count((0, 1)) + column.count(None) == zeros
            ):
                found[variable] = column.index((1, 1))
        return found

    def lone_columns(self) -> dict[int, int]:
        """The same for the positive multiples of a unit vector."""
        found = {}
        for variable, column in zip(self.order, zip(*self.ratios[:-1], strict=True), strict=False):
            nonzero = [(row, ratio[0]) for row, ratio in enumerate(column) if ratio and ratio[0]]
            if variable is not None and len(nonzero) == 1 and nonzero[0][1] > 0:
                found[variable] = nonzero[0][0]
        return found

    def twins(self) -> list[int]:
        """The variables that share their unit column with another, in a row with no label."""
        units = self.unit_columns()
        rows = Counter(units.values())
        return [variable for variable, row in units.items() if rows[row] > 1 and self.labels[row] is None]


def is_rounded(rubric: Rubric, due: Fraction, written: Fraction, places: int) -> bool:
    """Each part of a + bM is rounded by itself."""
    if not (holds_m(due) or holds_m(written)):
        return rubric.rounds_to(due, written, places)
    pairs = zip(parts(due), parts(written), strict=True)
    return all(a == b or rubric.rounds_to(a, b, places) for a, b in pairs)


def read_tableau(
    node: Work, number: int, form: StandardForm, rubric: Rubric, objective: str = ""
) -> WrittenTableau:
    """Its numbers. `objective` is the key under which its objective row stands, if it has one."""
    tree = node.value if isinstance(node.value, dict) else {}
    below = node[objective] if objective else node
    last = below.value if isinstance(below.value, dict) else {}

    def entries(texts: Any, may_hold_m: bool = False) -> list[Numeral]:
        short = short_numeral if may_hold_m else _parsed
        return [
            short(text)
            if type(text) is str and len(text) <= SHORT_NUMBER
            else numeral(text, form, may_hold_m)
            for text in _listed(texts)
        ]

    body, rhs = [entries(row) for row in _listed(tree.get("rows"))], entries(tree.get("rhs"))
    body += [[]] * (len(rhs) - len(body))
    rhs += [BLANK] * (len(body) - len(rhs))
    rows = [i for i, row in enumerate(body) if rhs[i] is not BLANK or _has_text(row)]
    lines = _squared([*(body[i] for i in rows), entries(last.get("costs"), True)])
    columns = {j: column for j, column in enumerate(zip(*lines, strict=True)) if _has_text(column)}
    written = WrittenTableau(number, node, rubric, source_rows=rows, objective_node=below)
    scale = numeral(last.get("scale"), form).value
    if len(columns) > len(form.columns) and (own := _objectives_column(columns, form)) is not None:
        heading = str(_listed(tree.get("columns"))[own : own + 1])
        scale = scale if re.search("[1-9]", heading) else columns.pop(own)[-1].value
    written.source_columns, written.scale = list(columns), abs(scale) if scale else None
    ends = [*(rhs[i] for i in rows), numeral(last.get("corner"), form, True)]
    _add_cells(written, [*zip(*columns.values(), ends, strict=True)])
    for key in filter(tree.__contains__, MARGINS):
        listed = dict(enumerate(entries(tree[key], True)))
        written.margins[key] = [listed.get(place, BLANK) for place in (rows if key == "cb" else columns)]
    if "second" in tree and not objective:
        second = read_tableau(node, number, form, rubric, "second")
        written.second = second if second.source_columns == written.source_columns else None
    return written


def _squared(lines: list[list[Numeral]]) -> list[list[Numeral]]:
    """Lines of one length. In a list, unlike a form, a missing entry shifts its neighbours out of place."""
    if len(set(map(len, lines))) == 1:
        return lines
    lengths = Counter([len(line) for line in lines if _has_text(line)])
    usual = max(lengths, key=lambda length: (lengths[length], length), default=0)

    def squared(line: list[Numeral]) -> list[Numeral]:
        if len(line) >= usual and not _has_text(line[usual:]):
            return line[:usual]
        return [Numeral(fault="ragged") if _has_text(line) else BLANK] * usual

    return [line if len(line) == usual else squared(line) for line in lines]


def _objectives_column(columns: dict[int, tuple[Numeral, ...]], form: StandardForm) -> int | None:
    """A column for z itself has only zeros above or below its entry in the objective row."""
    found = [
        j
        for j, column in columns.items()
        if column[0].ratio == (0, 1) and column[-1].value and {each.ratio for each in column[:-1]} == {(0, 1)}
    ]
    if not found or len(found) != 1 + sum(not any(column) for column in zip(*form.rows, strict=True)):
        return None
    ends, first = (min(columns), max(columns)), found[0]
    if (
        first < len(form.columns)
        and form.columns[first].row is not None
        and min(row[first] for row in form.rows) < 0
    ):
        return None  # It is as likely a surplus variable whose −1 was left out.
    return min(found, key=lambda j: (abs(columns[j][-1].value or ZERO) != 1, j not in ends))


def _add_cells(written: WrittenTableau, lines: list[tuple[Numeral, ...]]) -> None:
    written.cells = [[each.value for each in line] for line in lines]
    written.ratios = [[each.ratio for each in line] for line in lines]
    for i, line in enumerate(lines):
        for j, each in enumerate(line):
            if each.places or each.fault:
                spot = i if i < written.height else -1, j if j < written.width else -1
                written.places |= {spot: each.places} if each.places else {}
                written.unreadable |= {spot: each.fault} if each.fault else {}


def numeral(text: Any, form: StandardForm, may_hold_m: bool = False) -> Numeral:
    if not isinstance(text, str):
        return Numeral(fault="not-a-number") if text else BLANK
    if len(text) <= SHORT_NUMBER:
        return short_numeral(text) if may_hold_m else _parsed(text)
    read = _parsed.__wrapped__(text)
    is_too_long = read.ratio and sum(part.bit_length() for part in read.ratio) > _most_bits(form)
    return Numeral(fault="too-long") if is_too_long else read


@lru_cache(maxsize=4096)
def short_numeral(text: str) -> Numeral:
    read = _parsed(text)
    return _with_letters(text) or read if read.fault else read


@lru_cache(maxsize=4096)
def _parsed(text: str) -> Numeral:
    if text.strip() in NOTHING:
        return BLANK
    try:
        value = parse_number(text)
    except NumberError as error:
        return Numeral(fault=error.reason)
    return Numeral(value, value.as_integer_ratio(), decimal_places(text))


@lru_cache(maxsize=1024)
def _with_letters(text: str) -> Numeral | None:
    """`5M - 3`, or a corner such as `150 - z`, of which only the number counts."""
    try:
        expression = parse_linear(re.sub(r"(?i)m(?=\d)", "M*", text))
    except InputError:
        return None
    others = [name for name in expression.terms if name != "m"]
    if (
        not expression.terms
        or len(others) > 1
        or not all(re.fullmatch(OBJECTIVE_NAME, name) for name in others)
    ):
        return None
    value = expression.constant + expression.terms.get("m", ZERO) * M
    places = max(map(len, re.findall(r"\d[.,](\d+)", text)), default=0)
    return Numeral(value, value.as_integer_ratio(), places) if value or re.search(r"\d", text) else BLANK


@lru_cache(maxsize=4)
def _most_bits(form: StandardForm) -> int:
    """More than any right cell can need: by Cramer's rule, each is a quotient of minors of the data."""
    limits = [limit for bounds in form.bounds for limit in bounds if limit]
    data = [a for row in (*form.rows, form.rhs, form.costs, limits, [form.constant]) for a in row if a]
    return 8 * SHORT_NUMBER + 4 * sum(a.numerator.bit_length() + a.denominator.bit_length() for a in data)


def _has_text(entries: Sequence[Numeral]) -> bool:
    return entries.count(BLANK) < len(entries) if entries and entries[0] is BLANK else bool(entries)


def _listed(value: Any) -> list[Any]:
    """A list, or a row typed as one text: "1 0 3/2"."""
    if isinstance(value, str):
        return list(value.replace(";", " ").split())
    return value if isinstance(value, list) else []
