"""Work on an added sheet, or outside a form's cells: it is marked, or else flagged."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction

from exgen.document.work import Work
from exgen.errors import InputError
from exgen.exercise import Exercise
from exgen.files.struck import unstruck
from exgen.files.tables import Sheet
from exgen.files.typed_identity import holds_work
from exgen.files.typed_work import as_lines, read_typed
from exgen.report import mark_work
from exgen.syntax.words import read_status

MAX_SHEETS_TRIED = 5


def with_further_work(work: Work, exercise: Exercise, sheets: Sequence[Sheet], *, is_only: bool) -> Work:
    """Typed tableaux fill in for steps left blank. Unless all is then right, the rest is unexplained.

    Where the file answers other exercises too, a sheet may be about those: it counts only if it is all right.
    """
    sheets = [sheet for sheet in sheets if any(_lines(sheet))]
    if not sheets:
        return work
    best, score, used = work, _score(work, exercise), None
    for sheet in sheets[:MAX_SHEETS_TRIED] if score < 1 and _has_no_steps(work) else ():
        with suppress(InputError):
            as_lines(sheet.rows)
            merged = _merged(work, read_typed(sheet.rows, exercise))
            if (gained := _score(merged, exercise)) > score and (is_only or gained == 1):
                best, score, used = merged, gained, sheet
    left = [next(_lines(sheet)) for sheet in sheets if sheet is not used and score < 1]
    if any(holds_work(" ".join(row) for row in sheet.rows) for sheet in sheets if sheet is not used):
        best = best.with_slots({"further": "yes"})  # It may answer an exercise that seems to be missing.
    if not left:
        return best
    return best.with_slots({"unexplained": [*left, *(each.value for each in best["unexplained"].items())]})


def _lines(sheet: Sheet) -> Iterator[dict[str, str]]:
    """Those that may be work, with numbers or an outcome in them, as the typed reader lists such lines."""
    for number, row in enumerate(sheet.rows, 1):
        text = " ".join(unstruck(" ".join(row)).split())[:200]
        if re.search(r"\d", text) or (text and read_status(text)):
            yield {"line": f"{number} ({sheet.name})" if sheet.name else str(number), "text": text}


def _score(work: Work, exercise: Exercise) -> Fraction:
    return mark_work(exercise, work).score


def _has_no_steps(work: Work) -> bool:
    return work["tableaux"].is_unused and work["dictionaries"].is_unused


def _merged(work: Work, typed: Work) -> Work:
    """An answer in the form's own cells stands."""
    given = work["answer"].value if isinstance(work["answer"].value, dict) else {}
    return typed.with_slots(
        {f"answer.{key}": value for key, value in given.items() if not Work(value).is_blank}
    )
