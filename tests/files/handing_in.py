"""One small exercise, and the ways to fill in and mark a file."""

import csv
import io
from dataclasses import replace

import openpyxl

from exgen.course.marking import mark_submission
from exgen.exercise import Exercise
from exgen.files.submissions import parse_submissions
from exgen.files.typed_problem import parse_problem
from exgen.grading.rubric import DEFAULT_RUBRIC
from exgen.kinds import kind_of
from exgen.render.spreadsheet import form_csv
from tests.samples import DATA

V1 = DATA / "formats" / "v1"
EXERCISE = replace(
    Exercise(parse_problem("max 3x1 + 2x2\n2x1 + x2 <= 4\nx1 + 3x2 <= 6")), stored_id="7K3M-Q9TD"
)


def submissions(content, name=""):
    return parse_submissions(content.encode() if isinstance(content, str) else content, name)


def report(content, name="", exercise=EXERCISE):
    [submission] = submissions(content, name)
    return mark_submission(exercise, submission, DEFAULT_RUBRIC, None)


def score(content, name="", exercise=EXERCISE):
    return report(content, name, exercise).to_json("en")["score"]


def answers(key, exercise, work=None):
    """The column and text of each slot that the reference solution fills in a form's row."""
    work = work or kind_of(exercise).solution(exercise)
    paths = key.removeprefix("exgen:").split() if key.startswith("exgen:") else []
    nodes = {j: work[path.lstrip("*")] for j, path in enumerate(paths, 1)}
    return {
        j: ", ".join(node.members()) or "-" if isinstance(node.value, list) else node.text
        for j, node in nodes.items()
        if node.value is not None
    }


def filled_rows(exercise=EXERCISE, lang="it"):
    rows = list(csv.reader(io.StringIO(form_csv(exercise, "0012345", lang).lstrip("\ufeff"))))
    work = kind_of(exercise).solution(exercise)
    for row in rows:
        for j, text in answers(row[0], exercise, work).items():
            row[j] = text
    return rows


def as_csv(rows, delimiter=","):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=delimiter).writerows(rows)
    return buffer.getvalue()


def as_xlsx(*sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    return saved(book)


def saved(book):
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def written(folder, name, content):
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder / name
