"""Lists of students, as LMSs, university registries, exam programs and sign-up forms export them."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, zip_longest

from exgen.errors import InputError
from exgen.files.decoding import AnyPath, decode, doubtful_encoding, located, read_bytes
from exgen.files.roster_columns import (
    Header,
    header_for_bare,
    header_in,
    heading,
    heads_names,
    is_data,
    overlooked_numbers,
)
from exgen.files.roster_rows import Row, usual_length
from exgen.files.student_ids import id_number_key, one_line
from exgen.files.tables import DELIMITERS, Rows, Sheet, csv_rows, in_row, is_workbook, read_workbook
from exgen.syntax.numbers import quoted, shorten
from exgen.syntax.words import folded
from exgen.text import Inline, say, series

MAX_STUDENTS = 10_000
MAX_TITLE_ROWS = 60
MAX_HEADERS = 500
MAX_ID_LENGTH = 100


@dataclass(frozen=True, slots=True)
class Student:
    id: str
    name: str = ""
    email: str = ""


@dataclass(frozen=True, slots=True)
class _Table:
    sheet: Sheet
    at: int
    """The index of the header's last row; −1 for a list with no header."""
    header: Header

    @property
    def body(self) -> Rows:
        return self.sheet.rows[self.at + 1 :]


def read_roster(
    path: AnyPath, id_column: str | None = None, tell: Callable[[Inline], None] = lambda _: None
) -> list[Student]:
    """`tell` hears which column was taken and what was skipped. A student with no id is known by email."""
    with located(path):
        content = read_bytes(path)
    return roster_in(content, str(path), id_column, tell)


def roster_in(
    content: bytes, name: str, id_column: str | None, tell: Callable[[Inline], None]
) -> list[Student]:
    with located(name):
        sheets = read_workbook(content) if is_workbook(content) else []
        table = _best_table(_candidates(sheets, content), id_column)
        notes = [] if id_column else _overlooked(table)
        students, skipped = _students(table, id_column)
    j = table.header.id_column
    column = table.header.column(j) if table.at >= 0 else say("roster.bare-column", number=j + 1)
    tell(say("roster.taken", path=name, count=len(students), column=column))
    notes += skipped + _unread(sheets, table) if sheets else skipped + _assumed(content, students)
    for note in notes:
        tell(("  ", note))
    return students


def roster_headings(content: bytes) -> list[str]:
    """Those that could name the column of ids."""
    sheets = list(_candidates(read_workbook(content) if is_workbook(content) else [], content))
    try:
        cells = _best_table(sheets, None).header.cells
    except InputError:
        cells = _widest_row(sheets)
    return [] if is_data(cells) else list(dict.fromkeys(filter(None, map(str.strip, cells))))


def _candidates(sheets: list[Sheet], content: bytes) -> Iterable[Sheet]:
    shown = [sheet for sheet in sheets if sheet.rows and not sheet.is_hidden]
    return shown or sheets or _splittings(decode(content))


def _widest_row(sheets: list[Sheet]) -> list[str]:
    return max(chain([[]], *(sheet.rows[:MAX_TITLE_ROWS] for sheet in sheets)), key=len)


def _unread(sheets: list[Sheet], table: _Table) -> list[Inline]:
    return [
        say("roster.hidden-sheet" if sheet.is_hidden else "roster.skipped-sheet", name=quoted(sheet.name))
        for sheet in sheets
        if sheet.rows and sheet is not table.sheet
    ]


def _assumed(content: bytes, students: list[Student]) -> list[Inline]:
    accented = [quoted(each.name) for each in students if not each.name.isascii()]
    if accented and (encoding := doubtful_encoding(content)):
        return [say("roster.encoding", encoding=encoding, names=series(accented[:3]))]
    return []


def _overlooked(table: _Table) -> list[Inline]:
    """An address is a good id even beside unexplained numbers, which may be telephones. A counter is not."""
    header = table.header
    if not (others := overlooked_numbers(header, table.body)[:3]):
        return []
    if "id" in header.columns:
        columns = series(map(header.column, [header.id_column, *others]))
        raise InputError(say("roster.unclear-id", columns=columns))
    return [say("roster.other-numbers", column=header.column(others[0]))]


def _splittings(text: str) -> Iterator[Sheet]:
    """A text by its likeliest delimiter, and then by the others.

    Auto Multiple Choice uses colons, and there any `#` that begins a line begins a comment.
    """
    yield Sheet("", csv_rows(text))
    for delimiter in (mark for mark in f"{DELIMITERS}:" if mark in text):
        try:
            yield Sheet("", csv_rows(re.sub(r"(?m)^#+", "# ", text) if delimiter == ":" else text, delimiter))
        except InputError:
            continue


def _best_table(sheets: Iterable[Sheet], id_column: str | None) -> _Table:
    """The first header of several known columns; else the first of one; else a list with no header."""
    seen, unsure = [], []
    for sheet in sheets:
        seen.append(sheet)
        for at, row in enumerate(sheet.rows[:MAX_TITLE_ROWS]):
            if header := header_in(row, sheet.rows[at + 1 :], id_column):
                table = _with_second_row(_Table(sheet, at, header), id_column)
                if table.header.is_sure:
                    return table
                unsure.append(table)
    if unsure:
        return min(unsure, key=lambda table: not table.header.is_exact)
    first = next((sheet for sheet in seen if sheet.rows), seen[0])
    if not id_column and (header := header_for_bare(first.rows)):
        return _Table(first, -1, header)
    raise InputError(_why_no_header(seen, id_column))


def _with_second_row(table: _Table, id_column: str | None) -> _Table:
    """A header may go on below, as when `Studente` spans `Cognome` and `Nome`."""
    second = Row(0, next(iter(table.body), []), table.header)
    if second.id or is_data(second.cells) or sum(map(heads_names, second.cells)) < 2:
        return table
    merged = [low or high for low, high in zip_longest(second.cells, table.header.cells, fillvalue="")]
    header = header_in(merged, table.body[1:], id_column)
    return replace(table, at=table.at + 1, header=header) if header else table


def _why_no_header(sheets: list[Sheet], id_column: str | None) -> Inline:
    """`--id-column` is advised only where there is a heading that it could name."""
    widest = _widest_row(sheets)
    found = ", ".join(shorten(one_line(cell), 25) for cell in widest[:12])
    if id_column:
        return say("roster.no-such-column", wanted=quoted(id_column), found=found)
    can_be_named = len(widest) > 1 and not is_data(widest) and not all(map(heads_names, widest))
    return say("roster.no-header" if can_be_named else "roster.no-ids", found=found)


def _rows(table: _Table, id_column: str | None) -> tuple[list[Row], set[int]]:
    """The filled rows, and the numbers of those that are further headers, whose columns may lie elsewhere."""
    header, rows, headers = table.header, [], set[int]()
    for number, cells in enumerate(table.body, table.at + 2):
        if not cells:
            continue
        rows.append(row := Row(number, cells, header))
        if not (row.has_number or row.is_comment) and (again := _header_again(row, table, id_column)):
            header = again
            headers.add(number)
        if len(headers) > MAX_HEADERS:
            raise InputError(say("roster.too-many-headers", limit=MAX_HEADERS))
    return rows, headers


def _header_again(row: Row, table: _Table, id_column: str | None) -> Header | None:
    """`senza matricola;Tre;Carla` only mentions a heading."""
    titles = list(map(heading, row.cells))
    if titles == list(map(heading, row.header.cells)):
        return row.header
    again = header_in(row.cells, table.sheet.rows[row.number : row.number + MAX_TITLE_ROWS], id_column)
    if not again or not (again.is_exact or heading(row.header.cells[row.header.id_column]) in titles):
        return None
    if again.is_sure:
        return again
    return None if row.names_somebody else row.header


def _students(table: _Table, id_column: str | None) -> tuple[list[Student], list[Inline]]:
    rows, headers = _rows(table, id_column)
    digits = usual_length(row for row in rows if row.number not in headers)
    notes = _titles(table, digits)
    listed: dict[str, tuple[int, Student]] = {}
    for row in rows:
        reason = say("roster.why.header") if row.number in headers else _why_skipped(row, digits)
        if not reason:
            with located(in_row(row.number)):
                student = _student(row, digits)
            # Marking takes 0012345 and 12345 for one student, since spreadsheets drop zeros.
            first, earlier = listed.setdefault(id_number_key(student.id), (row.number, student))
            if first == row.number:
                notes += _oddities(row, student, digits)
                continue
            if not _signs_up_again(row, student, earlier):
                raise InputError(say("roster.twice", id=student.id, first=first, second=row.number))
            reason = say("roster.why.again", first=first)
        text = quoted(one_line(" ".join(row.cells)))
        notes.append(say("roster.skipped", number=row.number, reason=reason, text=text))
    if not listed:
        raise InputError(say("roster.nobody", column=table.header.column(table.header.id_column)))
    if len(listed) > MAX_STUDENTS:
        raise InputError(say("roster.size", limit=MAX_STUDENTS, found=len(listed)))
    return [student for _, student in listed.values()], notes


def _titles(table: _Table, digits: int) -> list[Inline]:
    """Sorting a sheet with its header leaves students above it."""
    above = table.sheet.rows[: max(table.at, 0)]
    titles = [Row(number, cells, table.header) for number, cells in enumerate(above, 1)]
    for row in titles:
        is_like_the_rest = (
            row.has_number and row.id == row["id"] and (len(row.id) == digits or not table.body)
        )
        if is_like_the_rest and (row.names_somebody or len(row.cells) == len(table.header.cells) == 1):
            raise InputError(say("roster.above-header", number=row.number, header=table.at + 1))
    return [say("roster.title-rows", count=len(titles))] if any(row.cells for row in titles) else []


def _why_skipped(row: Row, digits: int) -> Inline | None:
    if row.is_struck:
        return say("roster.why.struck")
    if row.is_comment:
        return say("roster.why.comment")
    return say("roster.why.no-student") if row.is_test_student or row.is_remark(digits) else None


def _signs_up_again(row: Row, student: Student, earlier: Student) -> bool:
    def words(name: str) -> list[str]:
        return sorted(re.findall(r"\w+", folded(name)))

    return "time" in row.header.columns and words(student.name) == words(earlier.name)


def _oddities(row: Row, student: Student, digits: int) -> list[Inline]:
    if student.id != row.id and "id" in row.header.columns:
        return [say("roster.by-email", number=row.number, email=student.id)]
    if digits and row.id and not re.search(r"[\d@]", row.id):
        return [say("roster.odd-id", number=row.number, name=quoted(student.name), id=quoted(student.id))]
    return []


def _student(row: Row, digits: int) -> Student:
    name = row.name or row.name_beside_id
    identity = row.email if _lacks_id(row, digits) else row.id
    if row.has_struck_name:
        raise InputError(say("roster.half-struck", id=quoted(identity)))
    if not identity or len(identity) > MAX_ID_LENGTH:
        who = name or one_line(" ".join(row.cells))
        raise InputError(say("roster.no-id", name=quoted(who), id=quoted(row.id)))
    if re.fullmatch(r"[\d.,]+[eE]\+\d+", row.id):
        raise InputError(say("roster.rounded", id=quoted(row.id)))
    if re.fullmatch(r"[1-9]\d{0,2}([.,'’]\d{3})+([.,]00)?", row.id):
        raise InputError(say("roster.thousands", id=quoted(row.id)))
    if _has_two_ids(row, digits):
        raise InputError(say("roster.two-ids", id=quoted(row.id)))
    return Student(identity, name, row.email)


def _lacks_id(row: Row, digits: int) -> bool:
    """A dash, a date, or words such as `in attesa` among numbers, are no id."""
    is_excuse = digits and re.fullmatch(r"\D*[ /]\D*|(?i:n\.?[ad]\.?)", row.id)
    return not any(map(str.isalnum, row.id)) or row.is_dated or bool(is_excuse)


def _has_two_ids(row: Row, digits: int) -> bool:
    """Unless every id of the list has two such parts."""
    lengths = [len(number) for number in set(re.findall(r"\d{5,}", row.id))]
    return len(set(lengths)) < len(lengths) and (len(row.id) != digits or bool(re.search("[ ,;]", row.id)))
