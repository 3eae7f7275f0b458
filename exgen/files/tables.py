"""Spreadsheets and CSV files as rows of text."""

import csv
import datetime
import io
import re
import unicodedata
import warnings
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import islice
from typing import Any
from xml.etree import ElementTree

from exgen.errors import InputError
from exgen.files.archives import open_archive, read_entry
from exgen.files.decoding import MEGABYTE, decode

Rows = list[list[str]]

MAX_EXPANDED_BYTES = 50 * MEGABYTE
MAX_ROWS = 20_000
MAX_COLUMNS = 260
MAX_SHEETS = 50
MAX_CELLS = 1_000_000

_END = "\uffff"
"""A last row of our own, which only an unclosed quotation can swallow."""
_ODS = "{urn:oasis:names:tc:opendocument:xmlns:%s:1.0}"
_OFFICE, _TABLE, _TEXT = _ODS % "office", _ODS % "table", _ODS % "text"


def is_workbook(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_sheets(content: bytes) -> list[Rows]:
    """Each sheet of an .xlsx, .ods or .xls file, or the one of a CSV file. A date reads as 2026-02-01."""
    if not is_workbook(content):
        return [csv_rows(decode(content))]
    if not content.startswith(b"PK"):
        return _guarded(_xls_sheets(content))
    archive = open_archive(content, MAX_EXPANDED_BYTES)
    if "xl/workbook.xml" in archive.namelist():
        return _guarded(_xlsx_sheets(content))
    if "content.xml" in archive.namelist() and (
        sheets := _guarded(_ods_sheets(read_entry(archive, "content.xml", MAX_EXPANDED_BYTES)))
    ):
        return sheets
    raise InputError(
        "the file is an archive or a document, not a spreadsheet: use .xlsx, .ods, .csv, .txt or .json"
    )


def _guarded(sheets: Iterator[Iterable[list[str]]]) -> list[Rows]:
    found: list[Rows] = []
    cells = 0
    try:
        for sheet in sheets:
            found.append([])
            # Empty rows that are only formatted may run on to the foot of the sheet.
            for number, row in enumerate(islice(sheet, 2 * MAX_ROWS), 1):
                if filled := _trimmed(row):
                    found[-1] += [[] for _ in range(number - 1 - len(found[-1]))]
                    found[-1].append([unicodedata.normalize("NFC", cell) for cell in filled])
                cells += len(filled) + 1
                if len(found[-1]) > MAX_ROWS or len(found) > MAX_SHEETS or cells > MAX_CELLS:
                    raise InputError(
                        f"the spreadsheet is beyond the limit of {MAX_SHEETS} sheets, "
                        f"{MAX_ROWS} rows a sheet or {MAX_CELLS} cells"
                    )
    except InputError:
        raise
    except Exception as error:  # A damaged workbook can make its parser raise almost anything.
        raise InputError(
            f"the spreadsheet is damaged or password-protected ({type(error).__name__})"
        ) from error
    return found


def _trimmed(row: list[str]) -> list[str]:
    return row[: max((j + 1 for j, cell in enumerate(row) if cell.strip()), default=0)]


def _xlsx_sheets(content: bytes) -> Iterator[Iterable[list[str]]]:
    import openpyxl

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        book: Any = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        for sheet in book.worksheets:
            sheet.reset_dimensions()
            yield (
                [_text(cell.value, cell.number_format or "") for cell in row[:MAX_COLUMNS]]
                for row in sheet.iter_rows()
            )


def _xls_sheets(content: bytes) -> Iterator[Iterable[list[str]]]:
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for name in book.sheet_names:
        yield (
            [_text(value) for value in row]
            for row in book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        )


def _ods_sheets(xml: bytes) -> Iterator[Iterable[list[str]]]:
    """Read here because a library would expand a run of empty cells, which may be a billion long."""
    if b"<!DOCTYPE" in xml:
        raise InputError("the spreadsheet declares XML entities, which no office program does")

    def text(cell: ElementTree.Element) -> str:
        shown = " ".join("".join(_spaced(paragraph)) for paragraph in cell.findall(f"{_TEXT}p"))
        if date := cell.get(f"{_OFFICE}date-value"):
            return date[:10]
        number = cell.get(f"{_OFFICE}value")
        return _text(float(number)) if number and not re.fullmatch(r"0\d+", shown) else shown

    def rows(table: ElementTree.Element) -> Iterator[list[str]]:
        for row in table.iter(f"{_TABLE}table-row"):
            cells: list[str] = []
            for cell in row:
                cells += [text(cell)] * min(
                    int(cell.get(f"{_TABLE}number-columns-repeated", 1)), MAX_COLUMNS - len(cells)
                )
            repeats = int(row.get(f"{_TABLE}number-rows-repeated", 1))
            yield from (cells for _ in range(repeats if any(cells) else min(repeats, 20)))

    yield from map(rows, ElementTree.fromstring(xml).iterfind(f".//{_OFFICE}spreadsheet/{_TABLE}table"))


def _spaced(element: ElementTree.Element) -> Iterator[str]:
    yield " " if element.tag in (f"{_TEXT}s", f"{_TEXT}tab") else element.text or ""
    for child in element:
        yield from _spaced(child)
        yield child.tail or ""


def _text(value: object, number_format: str = "") -> str:
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    if isinstance(value, float | int) and not isinstance(value, bool):
        if value == int(value):
            return str(int(value)).zfill(len(number_format) if set(number_format) == {"0"} else 0)
        # A formula such as =1/3 leaves only the nearest float behind.
        simple = Fraction(value).limit_denominator(10_000)
        is_computed = len(repr(value)) > 12 and abs(simple - Fraction(value)) < 1e-11
        return str(simple) if is_computed else repr(value)
    return "" if value is None else str(value)


def csv_rows(text: str) -> Rows:
    """The delimiter is whichever of `;`, tab and `,` splits the most lines."""
    if announced := re.match(r'(?i)"?sep=([;,\t|])"?\n', text):
        delimiter, text = announced[1], text[announced.end() :]
    else:
        lines = re.sub(r'"[^"]*"', "", text).split("\n")
        counts = {mark: sum(mark in line for line in lines) for mark in ";\t,|"}
        delimiter = max(counts, key=lambda mark: counts[mark] * (2 if mark in ";\t" else 1))
    # One online text in a grading worksheet can be longer than the module's own limit.
    csv.field_size_limit(max(csv.field_size_limit(), len(text) + len(_END) + 1))
    reader = csv.reader(
        io.StringIO(f"{text}\n{_END}"), delimiter=delimiter, skipinitialspace=delimiter != "\t"
    )
    try:
        rows = [_trimmed(row) for row in islice(reader, MAX_ROWS + 3)]
    except (csv.Error, ValueError) as error:
        raise InputError(f"not valid CSV: {error}") from error
    if len(rows) > MAX_ROWS + 2:
        raise InputError(f"the table is longer than the limit of {MAX_ROWS} rows")
    if rows[-1] != [_END]:
        raise InputError(f"row {len(rows)}: a quotation mark is opened and never closed")
    return rows[:-1]


def inert(text: str) -> str:
    """Text that a spreadsheet will not take for a formula."""
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text


def csv_text(rows: Iterable[Sequence[str]]) -> str:
    """With the byte-order mark that Excel needs to see UTF-8, and that Moodle writes itself."""
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(rows)
    return "\ufeff" + buffer.getvalue()
