"""Blank submissions in JSON and in plain text."""

from exgen.document.blocks import Cell, Document, Table
from exgen.document.forms import Field, Repeat, Slot
from exgen.document.plain import plain_text
from exgen.document.work import Work
from exgen.errors import RequestError
from exgen.exercise import Exercise
from exgen.files.json_toml import dump_json
from exgen.files.submissions import FORMAT
from exgen.kinds import kind_of
from exgen.own_names import Shown
from exgen.render.terminal import plain_lines
from exgen.text import say

SPARE_STEPS = 6
_ASCII_RULES = str.maketrans("│─┼", "|-+")


def blank_json(exercise: Exercise, named: object, student: str) -> str:
    """`named` is the exercise's id, or the whole exercise."""
    form = Shown(exercise).form()
    steps = Work.from_slots(
        {part.path: [None] * min(part.copies, SPARE_STEPS) for part in form.parts if isinstance(part, Repeat)}
    )
    blank = Work.from_slots({slot.path: "" for slot in form.slots(steps)})
    return dump_json({"format": FORMAT, "exercise": named, "student": student, **blank.value})


def _step(exercise: Exercise) -> Repeat:
    return next(part for part in Shown(exercise).form().parts if isinstance(part, Repeat))


def tableau_grid(exercise: Exercise) -> Field:
    """The largest field of the step that repeats."""
    return max(_step(exercise).copy(0).fields, key=lambda field: len(field.slots))


def empty_grid(exercise: Exercise, filler: str) -> Table:
    field = tableau_grid(exercise)
    rows = tuple(
        tuple(Cell(filler if isinstance(cell, Slot) else cell) for cell in row) for row in field.cells
    )
    return Table(rows, field.row_rules, field.column_rules)


def blank_text(exercise: Exercise, student: str, lang: str) -> str:
    if kind_of(exercise).tableau_height(exercise) is None:
        raise RequestError(say("printing.no-text-form", kind=exercise.kind))
    grid: Document = [empty_grid(exercise, "  _")]
    step = [line.translate(_ASCII_RULES) for line in plain_lines(grid, lang, 2000)]
    if kind_of(exercise).keeps_bounds:
        step.append(f"    {exercise.style.nonbasic}+ = ")
    lines = [
        f"{plain_text(say('sheet.exercise'), lang)}: {exercise.id}",
        f"{plain_text(say('common.student-id'), lang)}: {student}",
    ]
    for number in range(1, _step(exercise).copies + 1):
        lines += ["", f"Tableau {number}", *step]
    return "\n".join([*lines, "", f"{plain_text(say('form.status'), lang)}: ", "z* = ", "x* = ( )", ""])
