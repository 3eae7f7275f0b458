"""The table of marks by hand: as exgen writes it, and as it comes back from a spreadsheet."""

import hashlib
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from unicodedata import normalize

from exgen.document.messages import LANGUAGES
from exgen.document.plain import plain_text
from exgen.errors import InputError
from exgen.files.decoding import decode, located, read_bytes, within_limit
from exgen.files.struck import unstruck
from exgen.files.student_ids import id_number_key, one_line
from exgen.files.tables import Rows, Sheet, csv_rows, in_row, is_workbook, read_workbook
from exgen.files.unread_parts import unread_parts
from exgen.files.versions import check_format
from exgen.syntax.numbers import parse_number, quoted
from exgen.syntax.words import folded
from exgen.text import Inline, say

FORMAT = 1
MARKER = "exgen-marks"
MAX_TITLE_ROWS = 20
MAX_COMMENT = 5000

TYPED_COLUMNS = ("student", "exercise", "points", "comment")
_OUR_COLUMNS = ("name", "maximum", "grader", "reason", "files", "source")
_HEADINGS = {
    "student": (
        "student",
        "matricola",
        "studente",
        "student id",
        "id number",
        "codice identificativo",
        "matr",
    ),
    "exercise": ("exercise", "esercizio", "es", "domanda", "quesito", "question"),
    "points": ("points", "punti", "punteggio", "voto", "mark", "marks", "valutazione"),
    "comment": ("comment", "commento", "comments", "commenti", "feedback", "nota", "note", "notes"),
    "maximum": ("maximum", "massimo"),
    "grader": ("grader's points", "punti del correttore"),
    "source": ("copied from", "copiato da"),
}
_NEEDED = ("student", "exercise", "points")


@dataclass(frozen=True, slots=True)
class HandMark:
    """What a person says of one item. With no points it is only a comment."""

    points: Fraction | None
    maximum: Fraction
    comment: str = ""
    source: Path | None = None
    """The table in which it was typed."""


@dataclass(frozen=True, slots=True)
class MarkRow:
    """One row, as text."""

    student: str = ""
    exercise: str = ""
    points: str = ""
    comment: str = ""
    name: str = ""
    maximum: str = ""
    grader: str = ""
    reason: str = ""
    files: str = ""
    source: str = ""
    """For a mark that exgen has copied here, the table in which it was typed, by its path from this one."""

    @property
    def is_blank(self) -> bool:
        """A copy that has been emptied is not: it withdraws the mark."""
        return not (self.points or self.comment or self.source)

    @property
    def check(self) -> str:
        """Tells later whether the row was typed in, however a spreadsheet has respelled its numbers."""
        typed = id_number_key(self.student), self.exercise, _value(self.points), one_line(self.comment)
        return f"#{_digest(_value(self.grader))}-{_digest(typed)}"


@dataclass(frozen=True, slots=True)
class FoundRow:
    row: MarkRow
    table: Path
    place: Inline
    """The table and the line."""
    is_copy: bool = False
    """It is as exgen copied it from another table."""

    @property
    def source(self) -> Path:
        return (self.table.parent / self.row.source if self.is_copy else self.table).resolve()

    def located(self) -> AbstractContextManager[None]:
        return located(self.place)


@dataclass(frozen=True, slots=True)
class MarksTable:
    path: Path
    rows: tuple[FoundRow, ...]
    exam: str = ""
    """What tells the exam for which exgen wrote it."""
    is_untouched: bool = False
    """It is just as exgen wrote it, so nothing is lost by writing it again."""
    notices: tuple[Inline, ...] = ()

    @property
    def filled(self) -> list[FoundRow]:
        return [each for each in self.rows if not each.row.is_blank]


def table_rows(rows: Sequence[MarkRow], exam: str, lang: str) -> Rows:
    """With the header, whose last cell has the format, the exam and a seal on all the others."""
    header = [*TYPED_COLUMNS, *(plain_text(say(f"marks.column.{key}"), lang) for key in _OUR_COLUMNS)]
    body = [[*(getattr(row, key) for key in (*TYPED_COLUMNS, *_OUR_COLUMNS)), row.check] for row in rows]
    return [[*header, f"{MARKER} {FORMAT} {exam} {_seal([header, *body])}"], *body]


def _seal(rows: Rows) -> str:
    cells = ((i, j, _cell(cell)) for i, row in enumerate(rows) for j, cell in enumerate(row))
    return _digest([each for each in cells if each[2] and not each[2].startswith(MARKER)], 12)


def _digest(content: object, length: int = 6) -> str:
    return hashlib.sha256(ascii(content).encode()).hexdigest()[:length]


def _value(text: str) -> str:
    with suppress(InputError):
        return str(parse_number(text))
    return text


def _cell(text: str) -> str:
    """Without the apostrophe that keeps a text from being a formula."""
    return re.sub(r"^'(?=[-=+@\d])", "", one_line(unstruck(normalize("NFC", text))))


def read_marks(path: Path) -> MarksTable:
    return _needed(marks_in(path), path)


def parse_marks(content: bytes, name: str) -> MarksTable:
    return _needed(marks_in(Path(name), content=content), Path(name))


def _needed(table: MarksTable | None, path: Path) -> MarksTable:
    if table is None:
        raise InputError((str(path), ": ", say("marks.no-header")))
    return table


def marks_in(
    path: Path, *, may_be_unreadable: bool = False, content: bytes | None = None
) -> MarksTable | None:
    """None if the file is a table of something else. Given its `content`, the path only names it."""
    with located(path):
        try:
            content = read_bytes(path) if content is None else within_limit(content)
            sheets = (
                read_workbook(content) if is_workbook(content) else [Sheet("", csv_rows(decode(content)))]
            )
        except InputError:
            if may_be_unreadable:
                return None
            raise
        unread = set(unread_parts(content))
        if not any(_header(sheet.rows) for sheet in sheets):
            if any(MARKER in cell for sheet in sheets for row in sheet.rows[:MAX_TITLE_ROWS] for cell in row):
                raise InputError(say("marks.no-header"))
            return None
        if "formulas" in unread:
            raise InputError(say("marks.formulas"))
        return _table(path, [sheet for sheet in sheets if sheet.rows], unread)


def holds_marks(sheets: Sequence[Sheet]) -> bool | None:
    """Whether something has been typed in a table of marks; None if these sheets are no such table."""
    if not any(_header(sheet.rows) for sheet in sheets):
        return None
    return any(not each.is_copy for each in _table(Path(), sheets, set()).filled)


def _header(rows: Rows) -> tuple[int, dict[str, int]] | None:
    """Its row, and the column of each heading."""
    for at, row in enumerate(rows[:MAX_TITLE_ROWS]):
        titles = [folded(one_line(re.sub(r"\(.*\)|[_:*]", " ", cell[:80].replace("’", "'")))) for cell in row]
        columns = {
            key: titles.index(name)
            for key, names in _HEADINGS.items()
            for name in reversed(names)
            if name in titles
        }
        if all(key in columns for key in _NEEDED):
            checks = [j for j, title in enumerate(row) if title.strip().startswith(MARKER)]
            return at, columns | ({"check": checks[0]} if checks else {})
    return None


def _table(path: Path, sheets: Sequence[Sheet], unread: set[str]) -> MarksTable:
    rows: list[FoundRow] = []
    notices: list[Inline] = [(str(path), ": ", say("marks.cell-notes"))] * ("comments" in unread)
    exam = seal = ""
    for sheet in sheets:
        where = f"{path} ({sheet.name})" if len(sheets) > 1 else str(path)
        if not (header := _header(sheet.rows)):
            notices.append((where, ": ", say("marks.other-sheet")))
            continue
        at, columns = header
        if "check" in columns:
            version, exam, seal, *_ = [*sheet.rows[at][columns["check"]].split()[1:], "", "", ""]
            check_format(version, FORMAT)
        rows += _rows(path, where, sheet, at, columns)
        notices += ((where, ": ", each) for each in _unread_columns(sheet.rows[at:], columns))
    is_sealed = len(sheets) == 1 and not unread and seal == _seal(sheets[0].rows)
    is_untouched = is_sealed and all(each.is_copy or each.row.is_blank for each in rows)
    return MarksTable(path, tuple(rows), exam, is_untouched, tuple(notices))


def _unread_columns(rows: Rows, columns: Mapping[str, int]) -> Iterator[Inline]:
    """A lecturer's own column may be where the marks or the comments were meant to go."""
    ours = {plain_text(say(f"marks.column.{key}"), lang) for key in _OUR_COLUMNS for lang in LANGUAGES}
    for j in sorted(
        {j for row in rows[1:] for j, cell in enumerate(row) if cell.strip()} - {*columns.values()}
    ):
        if (title := "".join(rows[0][j : j + 1]).strip()).casefold() not in ours:
            yield say("marks.other-column", number=j + 1, title=quoted(title))


def _rows(path: Path, where: str, sheet: Sheet, at: int, columns: Mapping[str, int]) -> Iterator[FoundRow]:
    header = sheet.rows[at]
    for number, cells in enumerate(sheet.rows[at + 1 :], at + 2):
        if not cells or cells == header:
            continue
        texts = {key: _cell(cells[j]) if j < len(cells) else "" for key, j in columns.items()}
        check = texts.pop("check", "")
        row = MarkRow(**texts)
        with located(in_row(number)):
            _check_row(row, check, is_long=not sheet.name and len(cells) > len(header))
        # A table may have been saved over the very one that it copies.
        is_copy = row.source not in ("", path.name) and check == row.check
        yield FoundRow(row, path, (where, ": ", in_row(number)), is_copy)


def _check_row(row: MarkRow, check: str, is_long: bool) -> None:
    """In a text editor, the comma of `4,5` or of a comment starts another cell."""
    if is_long or (row.points.isdecimal() and re.fullmatch(r"\d\d?", row.comment)):
        raise InputError(say("marks.stray-comma"))
    if len(row.comment) > MAX_COMMENT:
        raise InputError(say("marks.long-comment", limit=MAX_COMMENT))
    if check.startswith("#") and row.grader and not row.points and check[:7] != row.check[:7]:
        raise InputError(say("marks.wrong-column", text=quoted(row.grader)))
