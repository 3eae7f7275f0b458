"""What a student hands in, in any of its formats."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from exgen.document.work import Work
from exgen.errors import InputError
from exgen.files.decoding import decode, located
from exgen.files.filled_form import is_form, read_form
from exgen.files.online_text import online_text
from exgen.files.records import exercise_from, ready
from exgen.files.tables import MAX_ROWS, Rows, csv_rows, is_workbook, read_sheets
from exgen.files.trees import parse_json
from exgen.files.typed_tableaux import read_typed, split_line
from exgen.files.versions import check_format
from exgen.kinds import kind_named
from exgen.kinds.exercise import Exercise
from exgen.lp.numbers import plain, shorten

FORMAT = 1
MAX_EXERCISES = 100
MAX_LINE = 5000

_ID = re.compile(r"(?i)(?<![\w-])(?=.{0,8}[A-Z])[0-9A-Z]{4}-[0-9A-Z]{4}(?![\w-])")
_EXERCISE = re.compile(r"(?i)^\W*(?:esercizio|exercise|id)\b[ :;,=\t\"]*(?:n\.? ?)?(\S+?)?[\s\";,]*$")
_STUDENT = re.compile(
    r"(?i)\b(?:matricola|matr\.|studente|student(?: id| number)?)[ :;,=\t\"]+(?:n\.? ?)?([^\s;,\"][^;,\"\t]*)"
)
_BOOKKEEPING = ("exercise", "student", "format")


@dataclass(frozen=True, slots=True)
class Submission:
    """The work on one exercise, named by its id or given whole."""

    exercise: str | Exercise | None
    student: str | None
    read: Callable[[Exercise], Work]
    """Typed tableaux can be read only once the exercise, and so its layout, is known."""
    may_have_dates: bool = False


def parse_submissions(content: bytes, name: str = "") -> list[Submission]:
    """One Submission for each exercise in a file. The content decides the format; `name` only breaks ties."""
    if is_workbook(content):
        found = [each for rows in read_sheets(content) if any(rows) for each in _from_rows(rows)]
        found = [each for each in found if each.exercise] or found[:1]
    else:
        found = _from_text(decode(content), name.lower())
    if not found:
        raise InputError("the file holds no submission")
    if len(found) > MAX_EXERCISES:
        raise InputError(f"the file holds more than the limit of {MAX_EXERCISES} exercises")
    return found


def _from_text(text: str, name: str) -> list[Submission]:
    if name.endswith((".html", ".htm")) or re.match(r"(?i)\s*<(?:!doctype|html|p|div|table)\b", text):
        text = online_text(text)
    if name.endswith(".json") or re.match(r"\s*(?:\{|\[\s*\{)", text):
        return submissions_from(parse_json(text))
    if text.count("\n") > MAX_ROWS or max(map(len, text.split("\n"))) > MAX_LINE:
        raise InputError(f"the text is beyond the limit of {MAX_ROWS} lines of {MAX_LINE} characters")
    if name.endswith((".csv", ".tsv")) or "exgen-form" in text:
        return _from_rows(csv_rows(text))
    return list(_typed([(line, split_line(line)) for line in text.split("\n")]))


def _from_rows(rows: Rows) -> list[Submission]:
    if is_form(rows):
        return [_submission(read_form(rows).value or {}, None, may_have_dates=True)]
    lines = [(";".join(filter(str.strip, row))[:MAX_LINE], row) for row in rows]
    # Text pasted into a sheet stays whole in one column.
    return list(
        _typed([(text, split_line(text) if sum(map(bool, row)) == 1 else row) for text, row in lines])
    )


def submissions_from(tree: Any) -> list[Submission]:
    """From parsed JSON: one submission, a list of them, or one with a list under `exercises`."""
    if isinstance(tree, dict):
        check_format(tree.get("format", FORMAT), FORMAT)
    listed = tree.get("exercises", tree.get("submissions", [tree])) if isinstance(tree, dict) else tree
    if not isinstance(listed, list) or not all(isinstance(entry, dict) for entry in listed):
        raise InputError("a submission is a JSON object, with its exercise under 'exercise'")
    if any("problem" in entry or "sense" in entry for entry in listed):
        raise InputError("this is a problem or a bank, not a submission")
    student = Work(tree)["student"].text
    return [_submission(entry, student) for entry in listed[: MAX_EXERCISES + 1]]


def _submission(entry: dict[str, Any], student: str | None, may_have_dates: bool = False) -> Submission:
    named = Work(entry)["exercise"]
    with located("exercise"):
        exercise = ready(exercise_from(named.value)) if isinstance(named.value, dict) else named.text or None
    work = Work({key: value for key, value in entry.items() if key not in _BOOKKEEPING})
    return Submission(
        exercise,
        shorten(Work(entry)["student"].text or student or "", 200) or None,
        lambda _: work,
        may_have_dates,
    )


def _typed(lines: list[tuple[str, list[str]]]) -> Iterator[Submission]:
    """A line with an exercise's id begins its work."""
    student = next(
        (found[1].strip() for text, _ in lines if (found := _STUDENT.search(plain(text.replace("\t", ";"))))),
        None,
    )
    starts: dict[int, str] = {}
    for index, (text, _) in enumerate(lines):
        found, named = _ID.search(plain(text)), _EXERCISE.match(text)
        is_id = found and (
            re.search(r"(?i)eser|exer|\bid\b", text)
            or (found[0].isupper() and len(text.split()) < 8)
            or len(text.split()) == 1
        )
        typed = (
            found[0] if found and is_id else named[1] if named and named[1] and len(named[1]) > 3 else None
        )
        if typed and typed not in list(starts.values())[-1:]:
            starts[index] = typed
    cuts = [0, *list(starts)[1:], len(lines)]
    ids: list[str | None] = [*starts.values()]
    for typed_id, start, end in zip(ids or [None], cuts, cuts[1:], strict=False):
        own = [
            line
            for line in lines[start:end]
            if not _STUDENT.search(line[0]) and not (typed_id and typed_id in line[0])
        ]
        yield Submission(typed_id, student, _reader(own), may_have_dates=True)


def _reader(lines: list[tuple[str, list[str]]]) -> Callable[[Exercise], Work]:
    def read(exercise: Exercise) -> Work:
        height = kind_named(exercise.kind).tableau_height(exercise)
        if height is None:
            raise InputError(
                f"an exercise of kind {exercise.kind} cannot be typed freely: fill in `exgen form {exercise.id} -o form.xlsx`"
            )
        work = read_typed(lines, exercise.style, height)
        if work.is_blank:
            raise InputError("no tableau and no conclusion can be made out in the file")
        return work

    return read
