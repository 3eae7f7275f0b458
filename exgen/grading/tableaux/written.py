"""A tableau as a student wrote it: whatever shape it has, and before it means anything."""

from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from exgen.document.tableaux import Notation
from exgen.document.work import Work
from exgen.grading.reading import folded
from exgen.grading.rubric import Rubric
from exgen.lp.numbers import NumberError, decimal_places, parse_number

Spot = tuple[int, int]
"""A row and a column. Row −1 is the objective and column −1 the right-hand side, here and in a Paper."""

_PHASES = {"1": 1, "i": 1, "prima": 1, "one": 1, "2": 2, "ii": 2, "seconda": 2, "two": 2}
_NOTHING = ("", "-", "–", "—", "/")


@dataclass(slots=True)
class Written:
    """Blank rows and columns are left out; `source_rows` and `source_columns` say where the rest stood."""

    number: int
    node: Work
    rubric: Rubric
    cells: list[list[Fraction | None]] = field(default_factory=list)
    """None is blank or unreadable."""
    source_rows: list[int] = field(default_factory=list)
    source_columns: list[int] = field(default_factory=list)
    places: dict[Spot, int] = field(default_factory=dict)
    """The decimal places of the cells written as decimals."""
    unreadable: dict[Spot, str] = field(default_factory=dict)
    """The reason, for each cell that is there but cannot be read."""
    columns: list[int | None] | None = None
    """The variable of each column, if the student named them."""
    labels: list[int | None] = field(default_factory=list)
    """The variable named beside each row; −1 for a name that is no variable."""
    phase: int | None = None
    enter: int | None = None
    leave: int | None = None
    upper: frozenset[int] | None = None
    shunned: int | None = None
    """A variable to take as nonbasic where the numbers alone cannot tell it from another."""

    @property
    def height(self) -> int:
        return len(self.source_rows)

    @property
    def width(self) -> int:
        return len(self.source_columns)

    def is_rounding_of(self, spot: Spot, due: Fraction) -> bool:
        value = self.cells[spot[0]][spot[1]]
        return (
            value is not None and spot in self.places and self.rubric.rounds_to(due, value, self.places[spot])
        )

    def slot(self, spot: Spot) -> Work:
        row, column = spot
        if row == -1:
            return self.node["corner" if column == -1 else f"costs.{self.source_columns[column]}"]
        i = self.source_rows[row]
        return self.node[f"rhs.{i}" if column == -1 else f"rows.{i}.{self.source_columns[column]}"]

    def likely_columns(self) -> list[int | None]:
        return self.columns or list(self.source_columns)

    def unit_columns(self) -> dict[int, int]:
        """The row of the 1 in each column that is a unit vector, by variable."""
        found = {}
        for k, variable in enumerate(self.likely_columns()):
            nonzero = [i for i in range(self.height) if self.cells[i][k]]
            if variable is not None and len(nonzero) == 1 and self.cells[nonzero[0]][k] == 1:
                found[variable] = nonzero[0]
        return found

    def twins(self) -> list[int]:
        """The variables that share their unit column with another, in a row with no label to tell them apart."""
        units = self.unit_columns()
        rows = Counter(units.values())
        return [variable for variable, row in units.items() if rows[row] > 1 and self.labels[row] is None]


def read_tableau(node: Work, number: int, notation: Notation, rubric: Rubric) -> Written:
    tree = node.value if isinstance(node.value, dict) else {}
    body, rhs, costs = (
        [_listed(row) for row in _listed(tree.get("rows"))],
        _listed(tree.get("rhs")),
        _listed(tree.get("costs")),
    )
    body += [[]] * (len(rhs) - len(body))
    rows = [i for i, row in enumerate(body) if any(map(_has_text, (*row, _at(rhs, i))))]
    lines = [*([*body[i]] for i in rows), costs]
    # In a list, unlike a form, a missing entry shifts its neighbours: such a row cannot be placed.
    lengths = Counter(len(line) for line in lines if any(map(_has_text, line)))
    usual = max(lengths, key=lambda length: (lengths[length], length), default=0)
    ragged = {i for i, line in enumerate(lines) if line and _is_ragged(line, usual)}
    columns = [j for j in range(usual) if any(_has_text(_at(line, j)) for line in lines)]
    written = Written(number, node, rubric, source_rows=rows, source_columns=columns)
    ends = [*(_at(rhs, i) for i in rows), tree.get("corner")]
    for i, (line, end) in enumerate(zip(lines, ends, strict=True)):
        row = i if i < len(rows) else -1
        if i in ragged:
            written.unreadable |= {(row, k): "ragged" for k in range(len(columns))}
        entries = [
            None if i in ragged else _number(written, (row, k), _at(line, j)) for k, j in enumerate(columns)
        ]
        written.cells.append([*entries, _number(written, (row, -1), end)])
    _read_names(written, notation)
    return written


def _is_ragged(line: list[Any], usual: int) -> bool:
    return len(line) < usual or any(map(_has_text, line[usual:]))


def _read_names(written: Written, notation: Notation) -> None:
    node, names = written.node, notation.form.names

    def variable(typed: str) -> int:
        name = typed if typed in names else notation.style.read_name(typed, names)
        if name in names:
            return names.index(name)
        if name[1:].isdecimal() and name[0] == "s":
            slacks = [j for j, column in enumerate(notation.form.columns) if column.row is not None]
            return slacks[int(name[1:]) - 1] if 0 < int(name[1:]) <= len(slacks) else -1
        number = int(name[2:]) if name.startswith("xa") and name[2:].isdecimal() else 0
        return len(names) + number - 1 if 0 < number <= len(notation.form.rows) else -1

    def named(typed: str) -> int | None:
        return None if typed in _NOTHING else variable(typed[:40])

    def listed(key: str, positions: list[int]) -> list[int | None]:
        given = node[key]
        texts = [item.text for item in given.items()] or given.members()
        return [named(_at(texts, position) or "") for position in positions]

    written.labels = listed("basis", written.source_rows)
    columns = listed("columns", written.source_columns)
    known = [variable for variable in columns if variable not in (None, -1)]
    if columns and len(set(known)) == len(columns):
        written.columns = columns
    if not node["phase"].is_blank:
        written.phase = _PHASES.get(
            folded(node["phase"].text).replace("fase", "").replace("phase", "").strip()
        )
    written.enter, written.leave = named(node["enter"].text), named(node["leave"].text)
    if not node["upper"].is_blank:
        written.upper = frozenset(variable(member[:40]) for member in node["upper"].members())


def _number(written: Written, spot: Spot, text: Any) -> Fraction | None:
    if not _has_text(text):
        return None
    try:
        value = parse_number(text if isinstance(text, str) else "?")
    except NumberError as error:
        written.unreadable[spot] = error.reason
        return None
    if places := decimal_places(text):
        written.places[spot] = places
    return value


def _has_text(value: Any) -> bool:
    return value.strip() not in _NOTHING if isinstance(value, str) else bool(value)


def _listed(value: Any) -> list[Any]:
    """A list, or a row typed as one text: "1 0 3/2"."""
    return (
        value
        if isinstance(value, list)
        else value.replace(";", " ").split()
        if isinstance(value, str)
        else []
    )


def _at(values: list[Any], index: int) -> Any:
    return values[index] if index < len(values) else None
