"""Nothing that was handed in is lost in silence: keys, cells, labels and student numbers."""

import datetime
import io
import json

import openpyxl
import pytest
from openpyxl.comments import Comment

from exgen.document.work import Work
from exgen.errors import InputError
from exgen.files.records import exercise_from, exercise_tree
from exgen.files.typed_identity import Heading, exercises_in, signature_in
from exgen.kinds import kind_named, kind_names
from exgen.report import mark_work
from tests.files.handing_in import EXERCISE, as_csv, as_xlsx, filled_rows, report, saved, submissions
from tests.files.test_as_meant import TYPED, flags, form
from tests.samples import AnyVariant, generated, messages

RIGHT = kind_named("simplex").solution(EXERCISE)
WORK = TYPED.split("\n")[3:]
NO_POINT = {"answer_x_0": "", "answer_x_1": ""}


def is_perfect(content):
    marked = report(content, "f.csv")
    return (marked.score, marked.marks.flags) == (1, ())


@pytest.mark.parametrize(
    ("key", "typed", "told"),
    [
        ("answer", "anwser", "anwser"),
        ("answer", "risposta", "risposta"),
        ("tableaux", "steps", "steps"),
        ("costs", "reduced_costs", "tableaux.reduced_costs"),
        ("objective", "z", "answer.z"),
        ("x", "solution", "answer.solution"),
    ],
)
def test_a_key_that_nothing_reads_is_flagged(key, typed, told):
    text = json.dumps(RIGHT.value).replace(f'"{key}"', f'"{typed}"')
    assert f"'{told}' was not read" in flags(text, "f.json")[0]


def test_a_key_is_not_flagged_if_it_describes_is_blank_or_cost_nothing():
    extra = {"note": "ciao", "tableaux.0.step": "1", "tableaux.0.ratios": ["2"], "other": ""}
    assert mark_work(EXERCISE, RIGHT.with_slots(extra | {"answer.objective": "7"})).marks.flags == ()
    assert mark_work(EXERCISE, RIGHT.with_slots({"other": "1"})).marks.flags == ()


@pytest.mark.parametrize("name", kind_names())
def test_every_kind_reads_the_keys_of_its_own_solution_and_no_others(name):
    [exercise] = generated(name)
    solution = AnyVariant(name).solution(exercise).value
    for left_out in solution:
        marked = mark_work(exercise, Work(solution | {left_out: None, "extra": "1"}))
        told = [text for text in messages(marked.marks.flags, "en") if "not read" in text]
        assert [text[:24] for text in told] == ["The key 'extra' was not "] * (marked.score < 1)


def test_json_may_give_the_student_as_matricola():
    assert submissions(json.dumps(RIGHT.value | {"matricola": "0012345"}))[0].student == "0012345"


@pytest.mark.parametrize(
    ("extra", "meant"),
    [
        ({"method": "dual"}, "kind"),
        ({"pivot_rule": "bland"}, "rule"),
        ({"basis": ["x1", "x4"]}, "start_basis"),
    ],
)
def test_an_exercise_refuses_another_name_for_a_key_but_a_bank_still_opens(extra, meant):
    tree = {"problem": exercise_tree(EXERCISE)["problem"]} | extra
    with pytest.raises(InputError, match=f"is it '{meant}'"):
        exercise_from(tree)
    assert exercise_from(tree, is_in_bank=True).problem == EXERCISE.problem


def test_a_constraint_cannot_be_switched_off():
    problem = exercise_tree(EXERCISE)["problem"]
    problem["constraints"][1]["active"] = True
    assert exercise_from(problem).problem == EXERCISE.problem
    problem["constraints"][1]["active"] = False
    with pytest.raises(InputError, match="constraint 2: the key 'active'"):
        exercise_from(problem)


@pytest.mark.parametrize(
    "slots",
    [
        {"answer_objective": "34/5 (6,8)"},
        {"answer_objective": "il massimo è 34/5"},
        {"answer_objective": "mag-34"},
        {"answer_objective": "12540"},
        {
            "answer_objective": "1934-05-01",
            "tableaux_1_rows_0_1": "46.054",
            "tableaux_1_rows_0_2": "46054,00",
        },
        {"answer_objective": "1934-05-01", "answer_x_0": "2026-06-05"},
        {"tableaux_2_costs_0": "1.1e-16"},
        {**NO_POINT, "answer_x_0": "x2 = 8/5; x1 = 6/5"},
        {**NO_POINT, "answer_x_0": "6/5, 8/5"},
        {**NO_POINT, "answer_objective": "", "answer_status": "Ottimo: x* = (6/5, 8/5), z* = 34/5"},
        {"tableaux_3_corner": "-", "tableaux_3_rhs_0": "-", "tableaux_3_rows_0_0": "—"},
    ],
)
def test_a_cell_is_read_as_it_was_meant(slots):
    assert is_perfect(as_csv(form(**slots)))


@pytest.mark.parametrize(
    "text",
    ["34/5 (7)", "34/5 oppure 7", "il massimo non è 34/5", "z = 34/5 + 1", "il massimo è 7, cioè 34/5"],
)
def test_a_cell_that_says_something_else_too_is_flagged(text):
    assert "cannot read" in flags(as_csv(form(answer_objective=text)))[0]


def test_a_conclusion_in_one_cell_does_not_overrule_another():
    assert report(as_csv(form(answer_status="ottimo, z = 34/5", answer_objective="7")), "f.csv").score < 1


def test_numbers_in_the_outcome_that_have_no_place_are_flagged():
    rows = form(answer_status="ottimo dopo 2 passi, con 34/5", answer_objective="")
    assert "outcome is given with numbers" in flags(as_csv(rows))[0]


def test_unequal_sides_are_named_as_the_cause():
    assert "two sides" in flags(as_csv(form(answer_objective="34/5 = 7")))[0]


def test_a_month_and_year_that_fit_neither_way_are_flagged():
    assert "1937-05-01" in flags(as_xlsx(form(answer_objective=datetime.date(1937, 5, 1))))[0]


def test_an_answer_over_its_label_is_flagged():
    text = as_csv(form(answer_objective="")).replace("Valore ottimo,", "Valore ottimo: 34/5,")
    assert "Valore ottimo: 34/5" in flags(text)[0]


def test_relabelled_columns_are_flagged():
    text = as_csv(form(tableaux_0_rows_0_0="1", tableaux_0_rows_0_1="2"))
    assert "x2 x1 x3" in flags(text.replace("x1,x2,x3", "x2,x1,x3", 1))[0]


def test_a_comment_and_a_formula_with_no_value_are_flagged():
    book = openpyxl.load_workbook(io.BytesIO(as_xlsx(form(answer_objective="=34/5"))))
    book.worksheets[1]["B2"].comment = Comment("34/5", "")
    told = " ".join(flags(saved(book)))
    assert "comments" in told and "formula" in told


def test_joined_csv_forms_are_two_submissions():
    text = "\ufeff" + as_csv(filled_rows())
    found = submissions(text + text.replace("7K3M", "8K3M"), "f.csv")
    assert [each.exercise for each in found] == ["7K3M-Q9TD", "8K3M-Q9TD"]
    assert all(each.read(EXERCISE)["further"].is_blank for each in found)


@pytest.mark.parametrize("row", ["Matricola 0012345,", "Matricola,Anna Uno,0012345"])
def test_a_form_s_id_may_be_in_a_neighbouring_cell(row):
    text = as_csv(filled_rows()).replace("Matricola,0012345", row)
    assert submissions(text, "f.csv")[0].student == "0012345"


@pytest.mark.parametrize(
    ("head", "ids"),
    [
        ("Matricola - 0012345", ["0012345"]),
        ("Nome e matricola: Anna Uno 0012345", ["0012345"]),
        ("Matricola:\n\n0012345", ["0012345"]),
        ("Matricola: 0012345/Anna Uno", ["0012345"]),
        ("Studente: Anna Uno/0012345", ["0012345"]),
        ("Anna Uno 0012345", ["0012345"]),
        ("Matricola: 0012345, anno 2026, tel. 3330000000", ["0012345"]),
        ("Matricole: 0012345, 0012346", ["0012345", "0012346"]),
        ("Matricola: 0012345\nMatr. 0012346", ["0012345", "0012346"]),
        ("Matricola:\n1 2 3 4", []),
        ("Tel. 333000000", []),
    ],
)
def test_the_student_numbers_of_typed_work(head, ids):
    assert list(signature_in(head.split("\n")).ids) == ids


@pytest.mark.parametrize(
    ("lines", "headings"),
    [
        (["ID: 7K3M-Q9TD", *WORK, "Esercizio 2", *WORK], [Heading("7K3M-Q9TD"), Heading(number="2")]),
        (["Es. 1 - simplesso", *WORK, "ID: 7K3M-Q9TD", *WORK], [Heading(number="1"), Heading("7K3M-Q9TD")]),
        (["Esercizio 2", "ID: 7K3M-Q9TD", *WORK], [Heading("7K3M-Q9TD")]),
        (["ID: 7K3M-Q9TD", "Esercizio 2", *WORK], [Heading("7K3M-Q9TD")]),
        (["Esercizio 2", *WORK, "ID: 7K3M-Q9TD"], [Heading("7K3M-Q9TD")]),
    ],
)
def test_a_numbered_heading_begins_an_exercise_unless_it_goes_with_an_id(lines, headings):
    assert list(exercises_in(lines).values()) == headings
