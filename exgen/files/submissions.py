"""What a student hands in, in any of its formats."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

import msgspec

from exgen.document.forms import Form
from exgen.document.work import Work
from exgen.errors import InputError
from exgen.exercise import Exercise, id_key
from exgen.files.decoding import decode, located
from exgen.files.filled_form import each_form, is_form, outside_slots, read_form, student_row
from exgen.files.further_work import with_further_work
from exgen.files.json_toml import parse_json
from exgen.files.marks_table import holds_marks
from exgen.files.online_text import online_text
from exgen.files.records import exercise_from, ready
from exgen.files.slot_text import as_meant
from exgen.files.struck import unstruck, with_strikes
from exgen.files.student_ids import student_id, student_numbers
from exgen.files.tables import Rows, Sheet, csv_rows, is_workbook, read_workbook
from exgen.files.typed_identity import Signature, signature_in
from exgen.files.typed_places import Outline
from exgen.files.typed_work import as_lines, check_length, read_typed
from exgen.files.unread_parts import unread_parts
from exgen.files.versions import check_format
from exgen.own_names import Shown
from exgen.syntax.numbers import shorten
from exgen.text import say

FORMAT = 1
MAX_EXERCISES = 100

_STUDENT_KEYS = ("student", "matricola", "studente", "student_id", "studentid", "student_number")
_BOOKKEEPING = ("exercise", "format", *_STUDENT_KEYS)


@dataclass(frozen=True, slots=True)
class Submission:
    """The work on one exercise, named by its id or given whole."""

    exercise: str | Exercise | None
    student: str | None
    read: Callable[[Exercise], Work]
    """Typed tableaux can be read only once the exercise, and so its layout, is known."""
    may_have_dates: bool = False
    is_lone_sheet: bool = False
    """A form that came as CSV, which keeps one sheet of a workbook: the others may have been lost."""
    signature: Signature = field(default_factory=Signature)
    """Of the whole file, which may give more than one student."""
    number: str | None = None
    """The 2 of `Esercizio 2` or the 1b of `Es. 1b`, where no id is given."""
    text: str = ""
    """Typed work as it stands, for a person to read."""


class BlankMarksTableError(InputError):
    """A table of marks by hand that nobody has filled in: it is no work, and no loss."""


def parse_submissions(content: bytes, name: str = "", outline: Outline | None = None) -> list[Submission]:
    """One Submission for each exercise in a file. The content decides the format; `name` only breaks ties."""
    outline = outline or Outline()
    if is_workbook(content):
        found = _from_sheets(read_workbook(content), outline)
    else:
        found = _from_text(decode(content), name.lower(), outline)
    if not found:
        raise InputError(say("submission.none"))
    _check_count(len(found))
    unread = dict.fromkeys(unread_parts(content), "yes")
    return [_with_slots(each, unread) for each in found] if unread else found


def _with_slots(submission: Submission, slots: dict[str, str]) -> Submission:
    return replace(submission, read=lambda exercise: submission.read(exercise).with_slots(slots))


def _check_count(exercises: int) -> None:
    if exercises > MAX_EXERCISES:
        raise InputError(say("submission.too-many", limit=MAX_EXERCISES))


def _from_sheets(sheets: list[Sheet], outline: Outline) -> list[Submission]:
    """A sheet that is no form and begins no exercise is further work. One student number holds for all."""
    # Students could hand in a table of marks too, so it counts only where the lecturer names it.
    if (is_filled := holds_marks(sheets)) is not None:
        raise (InputError if is_filled else BlankMarksTableError)(say("marks.among-submissions"))
    filled = [
        Sheet(sheet.name, rows) for sheet in sheets if is_form(sheet.rows) for rows in each_form(sheet.rows)
    ]
    _check_count(len(filled))
    forms = [(sheet, _form(sheet.rows)) for sheet in filled]
    found: list[tuple[Sheet | None, Submission]] = list(forms)
    typed = [
        (sheet, _typed(sheet.rows, outline, sheet.name))
        for sheet in sheets
        if sheet.rows and not is_form(sheet.rows)
    ]
    signed = [*(each.signature for _, each in forms), *(parts[0].signature for _, parts in typed)]
    ids = tuple(dict.fromkeys(number for each in signed for number in each.ids))
    signature = Signature(ids, " ".join(each.text for each in signed))
    further = []
    for sheet, parts in typed:
        known = {id_key(str(each.exercise)) for _, each in found}
        unanswered = set(outline.numbers) - {outline.number_of(each.exercise) for _, each in forms}
        if any(
            id_key(str(each.exercise)) not in known if each.exercise else each.number in unanswered
            for each in parts
        ):
            found += ((None, each) for each in parts)
        else:
            further.append((sheet, parts))
    if not found and further:
        found += ((None, each) for each in further.pop(0)[1])
    others = [sheet for sheet, _ in further]
    return [
        replace(
            each,
            student=each.student or signature.student,
            signature=signature,
            read=_with(each, form, others, is_only=len(found) == 1),
        )
        for form, each in found
    ]


def _with(
    submission: Submission, form: Sheet | None, others: Sequence[Sheet], *, is_only: bool
) -> Callable[[Exercise], Work]:
    def read(exercise: Exercise) -> Work:
        try:
            work = submission.read(exercise)
        except _NoWorkError:
            if not others:
                raise
            work = Work({})
        sheets = list(others)
        if form:
            sheets.append(Sheet(form.name, outside_slots(form.rows, _printed(exercise))))
        return with_further_work(work, exercise, sheets, is_only=is_only)

    return read


def _printed(exercise: Exercise) -> Form:
    """A form from release 1 has x1..xn and y1..ym, whatever the author's names and the course's letter."""
    shown, style = Shown(exercise), exercise.style
    parts = [*shown.form().parts, *(shown.kind.form(exercise).parts if exercise.problem.names else ())]
    if style.dual_letter != "y":
        in_y = msgspec.structs.replace(style, artificial="xa", dual="y")
        parts += shown.kind.form(replace(exercise, style=in_y)).parts
    return Form(tuple(parts))


def _from_text(text: str, name: str, outline: Outline) -> list[Submission]:
    if name.endswith((".html", ".htm")) or re.match(r"(?i)\s*<(?:!doctype|html|p|div|table)\b", text):
        check_length(len(text))
        text = online_text(text)
    if name.endswith(".json") or re.match(r"\s*(?:\{|\[\s*\{)", text):
        return submissions_from(parse_json(text))
    if name.endswith((".csv", ".tsv")) or "exgen-form" in text:
        rows = csv_rows(text.replace("\ufeff", ""))  # Joined files keep each one's byte-order mark.
        return [
            replace(each, is_lone_sheet=is_form(rows)) for each in _from_sheets([Sheet("", rows)], outline)
        ]
    check_length(len(text))
    return _typed([[line] for line in with_strikes(text).split("\n")], outline)


def _form(rows: Rows) -> Submission:
    form, row = _submission(read_form(rows).value or {}, None, may_have_dates=True), student_row(rows)
    numbers = student_numbers(row)
    is_in_place = bool(re.search(r"\d", form.student or "")) and len(numbers) < 2
    ids = numbers if numbers and not is_in_place else filter(None, [form.student])
    signature = Signature(tuple(ids), row)
    return replace(form, student=signature.student, signature=signature)


def submissions_from(tree: Any) -> list[Submission]:
    """From parsed JSON: one submission, a list of them, or one with a list under `exercises`."""
    if isinstance(tree, dict):
        check_format(tree.get("format", FORMAT), FORMAT)
    listed = tree.get("exercises", tree.get("submissions", [tree])) if isinstance(tree, dict) else tree
    if not isinstance(listed, list) or not all(isinstance(entry, dict) for entry in listed):
        raise InputError(say("submission.not-an-object"))
    if any(map(_is_problem, listed)):
        raise InputError(say("submission.is-a-problem"))
    student = _student(tree)
    _check_count(len(listed))
    return [_submission(entry, student) for entry in listed]


def _student(tree: Any) -> str:
    given = (Work(tree[key]).text for key in _STUDENT_KEYS if isinstance(tree, dict) and key in tree)
    return " ".join(dict.fromkeys(filter(None, given)))


def _is_problem(entry: dict[str, Any]) -> bool:
    """Work on a modelling exercise has a `sense` too, but its objective is an expression."""
    return "exercise" not in entry and ("problem" in entry or isinstance(entry.get("objective"), list))


def _submission(entry: dict[str, Any], student: str | None, may_have_dates: bool = False) -> Submission:
    named = Work(entry)["exercise"]
    with located("exercise"):
        exercise = ready(exercise_from(named.value)) if isinstance(named.value, dict) else named.text or None
    work = Work({key: value for key, value in entry.items() if key not in _BOOKKEEPING})
    written = _student(entry) or student or ""
    names = (entry[key] for key in ("name", "nome", "cognome", "surname") if isinstance(entry.get(key), str))
    return Submission(
        exercise,
        shorten(student_id(written), 200) or None,
        lambda chosen: as_meant(work, chosen, is_from_sheet=may_have_dates),
        may_have_dates,
        signature=Signature(text=" ".join((written, *names))),
    )


def _typed(rows: Rows, outline: Outline, title: str = "") -> list[Submission]:
    """A line with an exercise's id begins its work. A line of plain text is a row of one cell."""
    texts = as_lines(rows)
    signature, starts = signature_in(texts), outline.headings(texts, title)
    cuts = [0, *list(starts)[1:], len(rows)]
    return [
        Submission(
            heading.id,
            signature.student,
            _reader(rows[a:b], a + 1),
            may_have_dates=True,
            signature=signature,
            number=heading.number,
            text=unstruck("\n".join(texts[a:b])).strip(),
        )
        for heading, (a, b) in zip(starts.values(), pairwise(cuts), strict=True)
    ]


class _NoWorkError(InputError):
    """Typed text that holds no work."""


def _reader(rows: Rows, first_line: int) -> Callable[[Exercise], Work]:
    def read(exercise: Exercise) -> Work:
        work = read_typed(rows, exercise, first_line)
        if all(work[key].is_blank for key in ("tableaux", "answer", "changes", "unexplained")):
            raise _NoWorkError(say("submission.no-work"))
        return work

    return read
