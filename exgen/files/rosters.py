"""Lists of students, as Moodle and university registries export them."""

import re
from dataclasses import dataclass
from pathlib import Path

from exgen.errors import InputError
from exgen.files.decoding import located, read_bytes
from exgen.files.tables import Rows, read_sheets
from exgen.grading.reading import folded
from exgen.lp.numbers import shorten

MAX_STUDENTS = 10_000
MAX_TITLE_ROWS = 60

# For each column, its headings from the surest to the vaguest.
_HEADINGS = {
    "id": (
        r"(n |nr |num |numero (di )?)?matr(icola)?( studente)?|id ?number|codice identificativo|numero id|student (id|number)",
        r"id|codice persona|sis user id",
        r"username|nome utente",
    ),
    "surname": (r"cognome|last ?name|surname|family name",),
    "name": (r"nome|first ?name|given name|name",),
    "full": (r"cognome (e )?nome|nome (e )?cognome|nome completo|nominativo|full name|studente?",),
    "email": (r"(indirizzo )?(e ?)?mail( address| istituzionale)?",),
}


@dataclass(frozen=True, slots=True)
class Student:
    id: str
    name: str = ""
    email: str = ""


def read_roster(path: Path, id_column: str | None = None) -> list[Student]:
    """A student with no number is known by their email address."""
    with located(path):
        sheets = [rows for rows in read_sheets(read_bytes(path)) if any(rows)]
        for rows in sheets:
            for at, header in enumerate(rows[:MAX_TITLE_ROWS]):
                if columns := _columns(header, id_column, rows[at + 1 :]):
                    return _students(rows, at, columns)
        filled = [row for row in sheets[0] if row] if sheets else []
        if (
            filled
            and not id_column
            and all(len(row) == 1 and re.fullmatch(r"\w*\d\w*", row[0].strip()) for row in filled)
        ):
            return _students(sheets[0], -1, {"id": 0})
        seen = ", ".join(shorten(cell, 25) for cell in max(filled[:MAX_TITLE_ROWS], key=len, default=[])[:12])
        wanted = repr(id_column) if id_column else "Matricola, ID number or Email address"
        raise InputError(
            f"no column is headed {wanted}; found: {seen}. Name the column of student ids with --id-column"
        )


def _title(cell: str) -> str:
    return " ".join(re.findall(r"[a-z0-9]+", folded(cell).replace("°", " ")))


def _columns(header: list[str], id_column: str | None, below: Rows) -> dict[str, int] | None:
    titles = [_title(cell) for cell in header]
    headings = _HEADINGS | ({"id": (re.escape(_title(id_column)),)} if id_column else {})
    matches = {
        key: next(
            filter(None, ([j for j, title in enumerate(titles) if re.fullmatch(p, title)] for p in patterns)),
            [],
        )
        for key, patterns in headings.items()
    }
    has_names = matches["surname"] or matches["name"] or matches["full"]
    # A title such as "Email: docente@..." is not a header; a header has names, or stands over a list.
    is_header = (
        has_names
        or sum(map(bool, titles)) == 1
        or (matches["id"] and not any(c.isdigit() for c in "".join(titles)))
    )
    if not is_header or not (matches["id"] or (matches["email"] and not id_column)):
        return None
    for key in ("id", "surname", "name"):
        if len({tuple(row[j] if j < len(row) else "" for row in below) for j in matches[key]}) > 1:
            names = " and ".join(f"{header[j].strip()!r} (column {j + 1})" for j in matches[key])
            raise InputError(f"it is unclear which column to use, of {names}: rename or remove one")
    return {key: found[0] for key, found in matches.items() if found}


def _students(rows: Rows, header: int, columns: dict[str, int]) -> list[Student]:
    students: list[Student] = []
    first_seen: dict[str, int] = {}
    for number, row in enumerate(rows[header + 1 :], header + 2):
        cells = dict.fromkeys(_HEADINGS, "") | {
            key: " ".join(row[j].split()) for key, j in columns.items() if j < len(row)
        }
        name = " ".join(filter(None, (cells["surname"], cells["name"]))) or cells["full"]
        identity = re.sub(r"""^'|^="(.*)"$""", lambda found: found[1] or "", cells["id"]) or cells["email"]
        is_footer = re.match(r"(?i)total[ei]?\b|#", next(filter(str.strip, row), "").strip()) and not (
            cells["surname"] and cells["name"]
        )
        is_lone_note = (
            sum(map(bool, map(str.strip, row))) == 1
            and len(columns) > 1
            and not re.fullmatch(r"\S*[\d@]\S*", identity)
        )
        if not (identity or name) or is_footer or is_lone_note or (header >= 0 and row == rows[header]):
            continue
        if not identity or len(identity) > 100 or re.fullmatch(r"[\d.,]+[eE]\+\d+", identity):
            raise InputError(
                f"row {number}: {shorten(name)!r} has no usable student id: {shorten(identity)!r}"
            )
        if first_seen.setdefault(identity.casefold(), number) != number:
            raise InputError(
                f"the id {identity} is in both row {first_seen[identity.casefold()]} and row {number}"
            )
        students.append(Student(identity, shorten(name, 120), cells["email"]))
    if not 0 < len(students) <= MAX_STUDENTS:
        raise InputError(f"the roster must list between 1 and {MAX_STUDENTS} students, not {len(students)}")
    return students
