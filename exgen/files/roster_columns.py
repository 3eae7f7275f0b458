"""Finds a roster's header, and which of its columns hold ids, names and addresses.

A heading proposes a column, and what stands under it must bear the heading out.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from exgen.errors import InputError
from exgen.files.student_ids import is_student_number, student_id
from exgen.files.tables import Rows
from exgen.syntax.numbers import quoted
from exgen.syntax.words import folded
from exgen.text import Inline, say, series

MAX_HEADINGS = 500

_ASKED = r"(?:.* )?(?:tu[oa]|your) "
"""How a sign-up form asks for something."""
_MENTION = (
    r"(?!.*docente)(.* )?(matricol[ae]|matr|student (id|number|code)|matriculation|registration number"
    r"|(codice|numero|id) (dello )?studente)( .*)?"
)
_VAGUE = r"cod(ice|e)?|numero|number|identificativo|user id"
# For each role, its headings from the surest to the vaguest.
_HEADINGS = {
    "id": (
        r"(n |nr |num |numero (di )?)?matr(icol[ae])?( studente)?|id ?number|codice identificativo|numero id"
        r"|student (number|no)|(registration|matriculation)( number)?",
        r"(student )?sis (user )?id|id (utente )?sis",  # Beside these, any other id is Canvas's own.
        r"student ?id",
        _MENTION,
        r"codice persona|cod studente|sid",
        r"id",
        r"username|nome utente",
        _VAGUE,
    ),
    "surname": (
        r"cognome|last ?name|surname|family name|nom",
        rf"{_ASKED}(cognome|surname)|cognome studente",
    ),
    "name": (
        r"(nome|name) ?[12]|forename",  # Microsoft Forms has a `Nome` of its own, the account's.
        r"nome|first ?name|given name|name|prenom",
        rf"{_ASKED}(nome|name)|nome studente",
    ),
    "full": (
        rf"({_ASKED})?(cognome (e )?nome|nome (e )?cognome|nome completo( dell utente)?|(user )?full name)",
        r"nominativo|studente?|student name",
    ),
    "email": (
        r"(indirizzo )?(di )?((e ?)?mail|posta elettronica)( address| istituzionale)?",
        rf"{_ASKED}(indirizzo )?(e ?)?mail.*",
    ),
    "login": (r"sis login id|id (login|accesso|di accesso) sis",),
    "time": (r"ora di (inizio|completamento)|(start|completion) time|informazioni cronologiche|timestamp",),
}
NAMES = ("surname", "name", "full")
_LONGEST_HEADING = 200
_MOST_ALIKE = 4
_ROWS_SEEN = 200

Tiers = list[list[int]]
"""Columns by how sure their heading is, the surest first."""


@dataclass(frozen=True, slots=True)
class Header:
    cells: list[str]
    columns: Mapping[str, int]
    """By role. Only Canvas has a `login`, and only a sign-up form a `time`."""

    @property
    def id_column(self) -> int:
        return self.columns["id" if "id" in self.columns else "email"]

    @property
    def is_sure(self) -> bool:
        """A lone word that could head a column may also be part of a title."""
        return len(set(self.columns.values())) > 1

    @property
    def has_names(self) -> bool:
        return not self.columns.keys().isdisjoint(NAMES)

    @property
    def is_exact(self) -> bool:
        """Whether the ids' heading is a known one, rather than words that mention one."""
        return _rank(heading(self.cells[self.id_column]), "id") != _HEADINGS["id"].index(_MENTION)

    def column(self, j: int) -> Inline:
        return say("roster.column", heading=quoted(self.cells[j].strip()), number=j + 1)


@lru_cache(maxsize=4096)
def heading(cell: str) -> str:
    """Its plain words: `NumeroMatricola` and `numero_matricola` are one heading."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-zD])|[°º]", " ", cell[:_LONGEST_HEADING])
    return " ".join(re.findall(r"[a-z0-9]+", text.lower() if text.isascii() else folded(text)))


@lru_cache(maxsize=16384)
def _rank(title: str, role: str) -> int | None:
    return next((k for k, pattern in enumerate(_HEADINGS[role]) if re.fullmatch(pattern, title)), None)


def heads_names(cell: str) -> bool:
    return any(_rank(heading(cell), role) is not None for role in NAMES)


def is_data(row: list[str]) -> bool:
    """A title such as `Email;docente@...` or `Matricola;12345` is no header, and nor is a student."""
    return any(
        re.fullmatch(r"[^\s@]+@\S+|[A-Za-z]{0,3}\d{5,}", cell[:_LONGEST_HEADING].strip()) for cell in row
    )


def header_in(row: list[str], below: Rows, id_column: str | None) -> Header | None:
    row = row[:MAX_HEADINGS]
    if is_data(row) or not (
        _named(row, id_column) if id_column else _tiers(row, "id") + _tiers(row, "email")
    ):
        return None
    rows = _sample(below)
    header = _header(row, rows, id_column)
    if _has_row_names(row, rows) and not (header and _are_numbers(_values(rows, header.id_column))):
        shifted = _header(["", *row], rows, id_column)
        return shifted if shifted and _are_numbers(_values(rows, shifted.id_column)) else header
    return header


def _sample(rows: Rows) -> Rows:
    return [row for row in rows if row][:_ROWS_SEEN]


def _has_row_names(row: list[str], rows: Rows) -> bool:
    """R numbers the rows of a table, and gives that column no heading."""
    return all(len(each) == len(row) + 1 for each in rows) and _is_counter(_values(rows, 0))


def _header(row: list[str], rows: Rows, id_column: str | None) -> Header | None:
    found = {role: _filled(_tiers(row, role), rows) for role in (*NAMES, "login", "time")}
    found["email"] = _kept(_tiers(row, "email"), lambda j: "@" in "".join(_values(rows, j)))
    found["id"] = [_named(row, id_column)] if id_column else _id_tiers(row, rows, found)
    if not found["surname"] and "forename" in map(heading, row):
        # Beside `forename`, Auto Multiple Choice's `name` is the surname.
        found["surname"] = found["name"][1:]
    best = {role: tiers[0] for role, tiers in found.items() if tiers}
    if not best.keys() & {"id", "email"}:
        return None
    header = Header(row, {role: alike[0] for role, alike in best.items()})
    for role in ("id", "surname", "name"):
        _refuse_rivals(header, best.get(role, []), rows, is_id=role == "id")
    return header


def _id_tiers(row: list[str], rows: Rows, found: Mapping[str, Tiers]) -> Tiers:
    """None where the address is better: the surest column was left empty, or counts a form's answers."""
    tiers = _kept(_tiers(row, "id"), lambda j: _bears_out(row[j], _values(rows, j)))
    if found["time"]:
        tiers = _kept(tiers, lambda j: heading(row[j]) != "id")
    if found["email"] and tiers and not any(any(_values(rows, j)) for j in tiers[0]):
        return []
    tiers = _filled(tiers, rows)
    if tiers and _is_counter(_values(rows, tiers[0][0])):
        return _kept(tiers, lambda j: _are_numbers(_values(rows, j))) or tiers
    return tiers


def _bears_out(cell: str, values: Sequence[str]) -> bool:
    """`Sei una matricola?` has no digits under it, and a course's `Codice` is the same in every row."""
    pattern = _HEADINGS["id"][_rank(heading(cell), "id") or 0]
    if pattern == _VAGUE:
        return _are_numbers(values)
    return pattern != _MENTION or not any(values) or bool(re.search(r"\d", "".join(values)))


def _refuse_rivals(header: Header, alike: list[int], rows: Rows, is_id: bool) -> None:
    if len({_values(rows, j) for j in alike}) > 1:
        can_be_named = is_id and len({header.cells[j].strip() for j in alike}) == len(alike)
        columns = series(map(header.column, alike))
        raise InputError(say("roster.unclear-id" if can_be_named else "roster.unclear", columns=columns))


def overlooked_numbers(header: Header, below: Rows) -> list[int]:
    """Columns under unknown headings that look more like student numbers than the one taken."""
    rows = _sample(below)
    if "id" in header.columns and not _is_counter(_values(rows, header.id_column)):
        return []
    return [j for j in _number_columns(rows, len(header.cells)) if j not in header.columns.values()]


def header_for_bare(listed: Rows) -> Header | None:
    """For a list with no header: its one column of student numbers, and the names and addresses beside it."""
    rows = _sample(listed)
    if rows and all(re.fullmatch(r"[^\W\d]*\d[\w/-]*", " ".join(row).strip()) for row in rows):
        return Header([""], {"id": 0})
    width = min(len(rows[0]), MAX_HEADINGS) if rows else 0
    numbers = _number_columns(rows, width)
    if len(numbers) != 1 or not _are_numbers(_values(rows[:1], numbers[0])):
        return None
    columns = {"id": numbers[0]}
    if addresses := [j for j in range(width) if _mostly(_values(rows, j), lambda value: "@" in value)]:
        columns["email"] = addresses[0]
    words = [j for j in range(width) if _mostly(_values(rows, j), re.compile(r"[^\W\d][^\d@]+").fullmatch)]
    is_full_name = words and _mostly(_values(rows, words[0]), lambda value: " " in value)
    return Header(
        [""] * width, columns | dict(zip(["full"] if is_full_name else NAMES[:2], words, strict=False))
    )


def _tiers(row: list[str], role: str) -> Tiers:
    ranks = [_rank(heading(cell), role) for cell in row]
    found = sorted({rank for rank in ranks if rank is not None})
    return [[j for j, each in enumerate(ranks) if each == rank][:_MOST_ALIKE] for rank in found]


def _kept(tiers: Tiers, is_kept: Callable[[int], bool]) -> Tiers:
    return [kept for tier in tiers if (kept := list(filter(is_kept, tier)))]


def _filled(tiers: Tiers, rows: Rows) -> Tiers:
    """Empty columns count only if there are no others."""
    return _kept(tiers, lambda j: any(_values(rows, j))) or tiers


def _named(row: list[str], id_column: str) -> list[int]:
    wanted = heading(id_column).replace(" ", "")
    exact = [j for j, cell in enumerate(row) if cell.strip() == id_column.strip()]
    alike = exact or [j for j, cell in enumerate(row) if heading(cell).replace(" ", "") == wanted != ""]
    return alike[:_MOST_ALIKE]


def _values(rows: Rows, j: int) -> tuple[str, ...]:
    return tuple(row[j][:_LONGEST_HEADING].strip() if j < len(row) else "" for row in rows)


def _mostly(values: Sequence[str], holds: Callable[[str], object]) -> bool:
    """Footers and subtitles are among the values too."""
    filled = list(filter(None, values))
    return 2 * sum(bool(holds(value)) for value in filled) > len(filled)


def _number_columns(rows: Rows, width: int) -> list[int]:
    return [j for j in range(width) if _are_numbers(_values(rows, j))]


def _are_numbers(values: Sequence[str]) -> bool:
    """Student numbers, which differ from row to row and are longer than a year."""
    filled = list(filter(None, values))
    return 2 * len(set(filled)) > len(filled) and _mostly(filled, _is_long_number)


def _is_long_number(value: str) -> bool:
    return bool(re.search(r"\d{5}", value)) and "@" not in value and is_student_number(student_id(value))


def _is_counter(values: Sequence[str]) -> bool:
    """1, 2, 3 and so on, perhaps sorted otherwise or with gaps."""
    most = 5 * len(values) + 10
    return _mostly(values, lambda value: re.fullmatch(r"0|[1-9]\d{0,3}", value) and int(value) <= most)
