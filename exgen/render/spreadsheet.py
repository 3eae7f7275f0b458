"""Answer forms and gradebooks as .xlsx. Every text is stored as text, never as a formula."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from exgen.document.blocks import Block, Figure, OwnLatex, Picture
from exgen.document.forms import Entry, Field, Repeat, Slot
from exgen.document.plain import plain_text
from exgen.exercise import Exercise
from exgen.files import filled_form
from exgen.files.tables import csv_text, inert
from exgen.own_names import Shown
from exgen.paper import Item, Paper
from exgen.render.terminal import plain_lines
from exgen.text import Inline, joined, say, series

_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_SPANS = {Entry.TEXT: 6, Entry.CHOICE: 3, Entry.SET: 3}
_LABEL_WIDTH = 34


@dataclass(frozen=True, slots=True)
class _Box:
    """A cell of the form: a look, and either its text or the slot that it is."""

    look: str
    text: str = ""
    path: str = filled_form.NO_SLOT
    choices: tuple[str, ...] = ()
    span: int = 1


@dataclass(frozen=True, slots=True)
class _Head:
    """What a form says of the paper that it belongs to."""

    label: Inline = ""
    introduction: Sequence[Block] = ()
    notes: Sequence[Inline] = ()


_ALONE = _Head()


def _form_rows(exercise: Exercise, student: str, lang: str, head: _Head = _ALONE) -> Iterator[list[_Box]]:
    def words(text: Inline) -> str:
        return plain_text(text, lang)

    shown = Shown(exercise)
    yield [_Box("title", words(joined((head.label, say(f"{exercise.kind}.title")), " - ")))]
    yield [_Box("label", words(say("sheet.exercise"))), _Box("label", exercise.id, "exercise")]
    yield [_Box("label", words(say("common.student-id"))), _Box("slot", student, "student", span=2)]
    yield []
    statement = [
        block
        for block in (*head.introduction, *shown.statement())
        if not isinstance(block, Figure | Picture | OwnLatex)
    ]
    yield from ([_Box("statement", line)] for line in plain_lines(statement, lang, 90))
    yield []
    yield from ([_Box("group", words(note))] for note in head.notes)
    yield [_Box("hint", words(say("sheet.how")))]
    for part in shown.form().parts:
        repeated = isinstance(part, Repeat)
        for group in map(part.copy, range(part.copies)) if isinstance(part, Repeat) else [part]:
            yield []
            yield [_Box("group", words(group.label))]
            for field in group.fields:
                yield from _field_rows(field, "*" * repeated, lang)


def _field_rows(field: Field, prefix: str, lang: str) -> Iterator[list[_Box]]:
    def box(cell: Slot | Inline, alone: bool) -> _Box:
        if not isinstance(cell, Slot):
            return _Box("heading", plain_text(cell, lang))
        choices = tuple(
            plain_text(option.label, lang) for option in cell.options if cell.entry is Entry.CHOICE
        )
        return _Box("slot", "", prefix + cell.path, choices, _SPANS.get(cell.entry, 1) if alone else 1)

    label = _Box("label", plain_text(field.label, lang))
    for i, row in enumerate(field.cells):
        yield [
            label if i == 0 else _Box("label"),
            *(box(cell, cell is row[-1] and len(row) <= 2) for cell in row),
        ]
    if field.hint:
        yield [_Box("label"), _Box("hint", plain_text(field.hint, lang))]


def _key(row: Sequence[_Box], is_first: bool) -> str:
    paths = [box.path for box in row]
    if is_first:
        return f"{filled_form.MARKER} {filled_form.FORMAT}"
    return filled_form.ROW_PREFIX + " ".join(paths) if set(paths) - {filled_form.NO_SLOT} else ""


def form_csv(exercise: Exercise, student: str, lang: str) -> str:
    rows = enumerate(_form_rows(exercise, student, lang))
    return csv_text([_key(row, i == 0), *(inert(box.text) for box in row)] for i, row in rows)


def form_workbook(exercises: Sequence[Exercise], student: str, lang: str) -> bytes:
    return paper_workbook(
        Paper.of([Item(str(k), each) for k, each in enumerate(exercises, 1)]), student, lang
    )


def paper_workbook(paper: Paper, student: str, lang: str) -> bytes:
    """A sheet for each exercise or part. Slots are text cells, so that 1/2 does not become a date."""
    book = _workbook()
    own = [item.number for item in paper.items if not isinstance(item.content, Exercise)]
    notes = [say("export.on-paper", numbers=series(own), count=len(own))] if own else []
    for numbered, item in ((each, item) for each in paper.numbered for item in each.items):
        if not isinstance(exercise := item.content, Exercise):
            continue
        name = say("common.exercise", number=item.number)
        sheet = book.create_sheet(plain_text(name, lang))
        sheet.sheet_view.showGridLines = False
        sheet.column_dimensions["A"].hidden = True
        sheet.column_dimensions["B"].width = _LABEL_WIDTH
        sheet.sheet_format.defaultColWidth = 10
        menus: dict[tuple[str, ...], Any] = {}
        introduction = numbered.introduction.statement() if numbered.introduction else []
        head = _Head(name if item.letter else "", introduction, notes)
        for i, row in enumerate(_form_rows(exercise, student, lang, head), 1):
            _put_row(sheet, i, row, menus)
    return _saved(book)


def _put_row(sheet: Any, i: int, row: Sequence[_Box], menus: dict[tuple[str, ...], Any]) -> None:
    if key := _key(row, i == 1):
        _put(sheet, i, 1, key)
    for j, box in enumerate(row, 2):
        cell = _put(sheet, i, j, box.text, box.look)
        if box.span > 1:
            sheet.merge_cells(start_row=i, end_row=i, start_column=j, end_column=j + box.span - 1)
        if box.choices and _fits_a_menu(box.choices):
            if box.choices not in menus:
                menus[box.choices] = _menu(sheet, box.choices)
            menus[box.choices].add(cell)
        elif box.choices:
            _put(sheet, i, max(len(row), j + box.span - 2) + 2, " / ".join(box.choices), "hint")
    if len(row) > 1 and len(row[0].text) > _LABEL_WIDTH:
        sheet.row_dimensions[i].height = 15 * (len(row[0].text) // _LABEL_WIDTH + 1)


def _fits_a_menu(choices: Sequence[str]) -> bool:
    """A drop-down list is stored as one short quoted text, with commas between its choices."""
    return len(",".join(choices)) < 250 and not any("," in choice or '"' in choice for choice in choices)


def _menu(sheet: Any, choices: Sequence[str]) -> Any:
    from openpyxl.worksheet.datavalidation import DataValidation

    menu = DataValidation(type="list", formula1=f'"{",".join(choices)}"', allow_blank=True)
    sheet.add_data_validation(menu)
    return menu


def table_workbook(
    title: str,
    rows: Iterable[Sequence[str | float | None]],
    highlighted: Iterable[tuple[int, int]] = (),
    to_fill: Sequence[int] = (),
) -> bytes:
    """A plain table with a header row. `highlighted` cells are given by row and column, from 1.

    `to_fill` has the widths of the first columns, if a person types in them. They hold text all the way
    down, so that 1/2 does not become a date.
    """
    from openpyxl.styles import Font, PatternFill

    book = _workbook()
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "A2"
    for i, row in enumerate(rows, 1):
        for j, value in enumerate(row, 1):
            cell = _put(sheet, i, j, value, "group" if i == 1 else "slot" if j <= len(to_fill) else None)
            column = sheet.column_dimensions[cell.column_letter]
            if i == 1 and j <= len(to_fill):
                column.number_format, column.width = "@", to_fill[j - 1]
            column.width = min(70, max(column.width, len(str(value)) + 2))
    for cell in (sheet.cell(*place) for place in highlighted):
        cell.font, cell.fill = Font("Calibri", 11, italic=True), PatternFill("solid", fgColor="FFE699")
    return _saved(book)


def _workbook() -> Any:
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side

    book = Workbook()
    book.remove(book.worksheets[0])
    edge, centred = Side("thin", color="7F8C9A"), Alignment(horizontal="center")
    styles: dict[str, dict[str, Any]] = {
        "title": {"font": Font(name="Calibri", size=14, bold=True, color="1A4F8B")},
        "group": {"font": Font(name="Calibri", size=11, bold=True, color="1A4F8B")},
        "label": {
            "font": Font(name="Calibri", size=11),
            "alignment": Alignment(vertical="top", wrap_text=True),
        },
        "heading": {"font": Font(name="Calibri", size=11, bold=True), "alignment": centred},
        "hint": {"font": Font(name="Calibri", size=9, italic=True, color="555555")},
        "statement": {"font": Font(name="Courier New", size=10)},
        "slot": {
            "font": Font(name="Calibri", size=11),
            "alignment": centred,
            "fill": PatternFill("solid", fgColor="FFFBE6"),
            "border": Border(edge, edge, edge, edge),
        },
    }
    for name, look in styles.items():
        book.add_named_style(NamedStyle(f"exgen {name}", number_format="@", **look))
    return book


def _put(sheet: Any, row: int, column: int, value: str | float | None, look: str | None = None) -> Any:
    cell = sheet.cell(row, column)
    if isinstance(value, str) and value:
        cell.value = _ILLEGAL.sub(" ", value)
        cell.data_type = "s"
    elif value != "":
        cell.value = value
    if look:
        cell.style = f"exgen {look}"
    return cell


def _saved(book: Any) -> bytes:
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()
