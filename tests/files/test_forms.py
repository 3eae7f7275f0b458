import datetime
import io
import json

import openpyxl
import pytest

from exgen.api import reference_submission
from exgen.errors import InputError
from exgen.files.dates import undated
from exgen.kinds import kind_names
from exgen.render.blanks import blank_json
from exgen.render.spreadsheet import form_workbook
from tests.files.handing_in import (
    EXERCISE,
    answers,
    as_csv,
    as_xlsx,
    filled_rows,
    report,
    saved,
    score,
    submissions,
)
from tests.files.test_documented import EXAMPLES
from tests.samples import AnyVariant, generated


@pytest.mark.parametrize("kind", kind_names())
def test_the_form_of_every_kind_filled_with_the_reference_solution_earns_full_marks(kind):
    [exercise] = generated(kind)
    book = openpyxl.load_workbook(io.BytesIO(form_workbook([exercise], "0012345", "it")))
    solution = AnyVariant(kind).solution(exercise)
    for row in book.active.iter_rows():
        for j, text in answers(row[0].value or "", exercise, solution).items():
            assert row[j].number_format == "@"
            row[j].value = text
    assert score(saved(book), exercise=exercise) == 1
    assert score(as_csv(filled_rows(exercise, "en"), ";"), exercise=exercise) == 1
    assert score(json.dumps(reference_submission(exercise, by_id=True)), exercise=exercise) == 1
    assert score(blank_json(exercise, exercise.id, ""), exercise=exercise) == 0


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_csv_form_is_read_in_any_usual_encoding(encoding):
    assert score(as_csv(filled_rows(), ";").encode(encoding, "replace"), "form.csv") == 1


@pytest.mark.parametrize(
    "edit",
    [
        lambda rows: rows[1:],
        lambda rows: [["Compito"], [], *rows],
        lambda rows: [[*row[:4], "", *row[4:]] for row in rows],
        lambda rows: [["'1/2" if cell == "1/2" else cell for cell in row] for row in rows],
    ],
    ids=["no-first-row", "title", "empty-column", "apostrophe"],
)
def test_a_harmless_edit_to_a_form_costs_nothing(edit):
    assert score(as_csv(edit(filled_rows())), "form.csv") == 1


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda row: row[1:], "lost its hidden first column"),
        (lambda row: [row[0], "ok", *row[1:]], "row 2: a column was added"),
        (lambda row: [*row[:2], "ok", *row[2:]], "row 2: a column was added"),
        (lambda row: [row[0].replace("form 1", "form 2"), *row[1:]], "version 2 is unknown"),
    ],
)
def test_a_form_that_would_be_misread_is_refused(edit, cause):
    with pytest.raises(InputError, match=cause):
        submissions(as_csv(map(edit, filled_rows())), "form.csv")


def test_each_sheet_is_an_exercise_and_one_student_number_serves_all():
    unsigned = [[cell.replace("0012345", "") for cell in row] for row in filled_rows(generated("dual")[0])]
    found = submissions(as_xlsx(filled_rows(), [["brutta copia", 1, 2]], unsigned))
    assert [(each.exercise, each.student) for each in found] == [
        (EXERCISE.id, "0012345"),
        (generated("dual")[0].id, "0012345"),
    ]


def test_several_exercises_in_json_share_their_student():
    one = reference_submission(EXERCISE, by_id=True)
    found = submissions(json.dumps({"student": "007", "exercises": [one, one | {"exercise": "B"}]}))
    assert [(each.exercise, each.student) for each in found] == [(EXERCISE.id, "007"), ("B", "007")]


@pytest.mark.parametrize("name", ["problem.json", "bank.json"])
def test_a_problem_or_a_bank_is_not_taken_for_a_submission(name):
    with pytest.raises(InputError, match="not a submission"):
        submissions(EXAMPLES[name])


def test_json_is_read_as_a_word_processor_or_a_chat_leaves_it():
    text = json.dumps(reference_submission(EXERCISE, by_id=True) | {"format": 1.0}).upper()
    assert score("```json\n" + text.replace('"', "”").replace("]", ",]") + "\n```") == 1


@pytest.mark.parametrize("day_first", [True, False])
def test_fractions_that_became_dates_are_recovered(day_first):
    def cell(text):
        top, _, bottom = text.partition("/")
        if not (top.isdecimal() and bottom and int(top) <= 12):
            return text
        return datetime.date(2026, *map(int, (bottom, top) if day_first else (top, bottom)))

    assert score(as_xlsx([list(map(cell, row)) for row in filled_rows()])) == 1


def test_a_date_that_fits_no_reading_is_named_as_a_date():
    rows = [[datetime.date(2026, 4, 9) if cell == "5/2" else cell for cell in row] for row in filled_rows()]
    assert "2026-04-09" in json.dumps(report(as_xlsx(rows)).to_json("en"))


@pytest.mark.parametrize(
    ("shown", "meant"),
    [
        ("01/02/26", "1/2"),
        ("01-mar", "1/3"),
        ("2026-02-01", "1/2"),
        ("mar-35", "1935-03-01"),
        ("2013-05-01", "5/13"),
        ("2026-03-02",) * 2,
    ],
)
def test_a_date_becomes_a_fraction_only_if_one_fits(shown, meant):
    assert undated(shown) == meant


def test_numbers_that_a_spreadsheet_computed_are_exact_again():
    values = {"1/2": 0.5, "6/5": 1.2, "34/5": 6.800000000000001, "4": 4.0}
    assert score(as_xlsx([[values.get(cell, cell) for cell in row] for row in filled_rows()])) == 1
