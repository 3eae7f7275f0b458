"""Freely typed work, from its rows to a submission's tree."""

import re

from exgen.document.work import Work
from exgen.errors import InputError, LineError
from exgen.exercise import Exercise
from exgen.files.dates import undated
from exgen.files.slot_text import without_serials
from exgen.files.struck import with_strikes
from exgen.files.tables import Rows
from exgen.files.typed_lines import typed_lines
from exgen.kinds import kind_of
from exgen.text import say

MAX_LINES = 5000
MAX_LINE = 5000
MAX_TYPED = 500_000
_BIG_M = re.compile(r"(?<![^\W\d])M(?!\w)")
"""It is a number, unless a variable is so called."""


def check_length(characters: int, lines: int = 0) -> None:
    if lines > MAX_LINES or characters > MAX_TYPED:
        raise InputError(say("submission.too-long", lines=MAX_LINES, characters=MAX_TYPED))


def as_lines(rows: Rows) -> list[str]:
    """Each row as one text, if all are within the limits."""
    check_length(sum(len(cell) + 1 for row in rows for cell in row), len(rows))
    texts = [";".join(undated(cell.strip()) for cell in row if cell.strip()) for row in rows]
    for number, text in enumerate(texts, 1):
        if len(text) > MAX_LINE:
            raise LineError(number, say("submission.long-line", limit=MAX_LINE))
    return texts


def read_typed(rows: Rows, exercise: Exercise, first_line: int = 1) -> Work:
    """It may come to nothing."""
    rows = [list(map(with_strikes, row)) for row in rows]
    if "M" in exercise.problem.names:
        rows = [[_BIG_M.sub("m", cell) for cell in row] for row in rows]
    work = kind_of(exercise).read_typed(exercise, typed_lines(rows, first_line))
    if work is None:
        raise InputError(say("submission.needs-form", kind=exercise.kind, id=exercise.id))
    return without_serials(work, exercise) if any(len(row) > 1 for row in rows) else work
