"""Rosters, worksheets, plans, styles, rubrics and banks."""

import json
from fractions import Fraction

import pytest

from exgen.errors import InputError
from exgen.files.banks import Bank, read_bank
from exgen.files.plans import read_plan
from exgen.files.rosters import Student, read_roster
from exgen.files.rubrics import read_rubric
from exgen.files.styles import read_style
from exgen.grading.rubric import DEFAULT_RUBRIC
from exgen.lms.worksheet import read_worksheet
from tests.files.handing_in import EXERCISE, V1, as_xlsx, written

ROSTER = "Appello di giugno\n\nMatricola;Cognome;Nome\n0012345;D'Uno;Niccolò\n0012346;Due;Zoë\nTotale: 2\n"
STUDENTS = [Student("0012345", "D'Uno Niccolò"), Student("0012346", "Due Zoë")]
WORKSHEET = (
    "Identificativo,Nome,Codice identificativo,Valutazione,Valutazione massima,Testo online,Commenti\n"
    'Partecipante3,Niccolò Uno,0012345,"24,5","30,00",testo,bene\n'
)


@pytest.mark.parametrize(
    "content",
    [
        *(ROSTER.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252", "mac_roman")),
        ROSTER.encode().replace("ë".encode(), b"\xeb"),
        "sep=,\r\n" + ROSTER.replace(";", ",").replace("\n", "\r\n"),
        ROSTER.replace("0012345", '="0012345"').replace("0012346", "'0012346"),
        as_xlsx([line.split(";") for line in ROSTER.split("\n")]),
    ],
    ids=range(9),
)
def test_a_roster_keeps_its_zeros_and_accents(tmp_path, content):
    assert read_roster(written(tmp_path, "roster", content)) == STUDENTS


@pytest.mark.parametrize(
    "header", ["First name,Last name,Email address,Groups", "Nome,Cognome,Indirizzo email,Gruppi"]
)
def test_a_moodle_participant_without_a_number_is_known_by_email(tmp_path, header):
    path = written(tmp_path, "r.csv", f"\ufeff{header}\nZoë,Due,due@example.org,A")
    assert read_roster(path) == [Student("due@example.org", "Due Zoë", "due@example.org")]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (ROSTER.replace("0012346", "0012345"), "0012345 is in both row 4 and row 5"),
        (ROSTER.replace("0012346", ""), "row 5: 'Due Zoë' has no usable student id"),
        ("Matricola;Nominativo\n1;Uno\n;Due Zoë", "row 3: 'Due Zoë' has no usable student id"),
        (ROSTER.replace("0012346", "1,23E+09"), "row 5"),
        (ROSTER.replace("D'Uno", '"Uno'), "row 4: a quotation mark is opened and never closed"),
        (ROSTER.replace("Matricola", "Tessera"), "found: Tessera, Cognome, Nome"),
        ("Matricola;Matr.;Nome\n1;2;Zoë", "unclear which column"),
        ("Matricola;Nome\n1;Студент".encode("cp1251"), "save it as UTF-8"),
    ],
)
def test_a_doubtful_roster_is_refused_by_place(tmp_path, content, cause):
    with pytest.raises(InputError, match=rf"r\.csv: .*{cause}"):
        read_roster(written(tmp_path, "r.csv", content))


def test_an_unmarked_student_keeps_their_grade_with_a_decimal_point(tmp_path):
    worksheet = read_worksheet(written(tmp_path, "w.csv", WORKSHEET))
    assert worksheet.people()["3"].id == "0012345"
    assert worksheet.filled([], DEFAULT_RUBRIC, "it") == "\ufeff" + WORKSHEET.replace('"24,5"', "24.5")


def test_one_very_long_online_text_does_not_spoil_the_worksheet(tmp_path):
    assert list(
        read_worksheet(written(tmp_path, "w.csv", WORKSHEET.replace(",testo", "," + "a" * 200_000))).people()
    ) == ["3"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (WORKSHEET + "\nPartecipante3,Altro", "row 4: participant 3 is also in row 2"),
        (WORKSHEET.replace('"', ""), "row 2: it has more cells than the header"),
        (WORKSHEET.replace("30,00", "0"), "row 2: the maximum grade must be positive"),
        (ROSTER, "not a Moodle grading worksheet"),
    ],
)
def test_a_worksheet_that_would_misplace_marks_is_refused(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        read_worksheet(written(tmp_path, "w.csv", content))


def test_keywords_may_be_typed_in_any_case(tmp_path):
    written(tmp_path, "s.toml", 'Based-On = "F-Row"\nrhs = "LEFT"\nobjective_label = "Z"')
    text = 'rule = “Bland”\nstyle = "s.toml"\ndate = 2026-06-01\n[Exercise]\nwith = "Phase-One"\npoints = 7.5'
    plan = read_plan(written(tmp_path, "p.toml", text))
    [slot] = plan.slots
    assert (slot.request.rule, slot.request.properties) == ("bland", {"phase-one"})
    assert (slot.style.rhs, slot.style.objective_label, slot.style.keeps_max) == ("left", "Z", True)
    assert (plan.points, plan.front.date) == ((Fraction(15, 2),), "2026-06-01")


@pytest.mark.parametrize(
    ("read", "text", "cause"),
    [
        (
            read_plan,
            "[[exercise]]\n[[exercise]]\nrule = 'x'",
            "exercise 2, rule: expected one of any, dantzig, bland",
        ),
        (read_plan, "[[exercise]]\npoint = 3", "exercise 1: unknown key 'point'"),
        (read_plan, "[[exercise]]\npoints = 7,5", "line 2"),
        (read_plan, '[[exercise]]\nfile = "a\\u0000"', "exercise 1: .*cannot be read"),
        (read_plan, f"style = '{'s' * 300}'\n[[exercise]]", "no such style"),
        (read_plan, "format = 3", "version 3 is unknown"),
        (read_style, "rhs = 'destra'", "rhs: expected one of left, right, not 'destra'"),
        (read_rubric, "[penalties]\naritmetic = 0.1", "no mistake with the code 'aritmetic'"),
        (read_rubric, "[penalties]\narithmetic = 30", "from 0 to 1"),
        (read_rubric, "[decimals]\nplaces = 'due'", "decimals.places: expected a whole number"),
        (read_bank, "[]", "not a bank"),
    ],
)
def test_a_fault_in_a_settings_file_is_named(tmp_path, read, text, cause):
    with pytest.raises(InputError, match=f"settings: .*{cause}"):
        read(written(tmp_path, "settings", text))


@pytest.mark.parametrize(
    ("assignment", "cause"),
    [
        ({"student": "0012345", "exercises": []}, "listed twice"),
        ({"student": "9", "exercises": ["B"]}, "not in the bank"),
    ],
)
def test_a_bank_must_agree_with_itself(tmp_path, assignment, cause):
    tree = json.loads((V1 / "bank.json").read_bytes())
    tree["assignments"].append(assignment)
    with pytest.raises(InputError, match=cause):
        read_bank(written(tmp_path, "bank.json", json.dumps(tree)))


def test_a_bank_without_students_is_one_paper():
    bank = Bank((EXERCISE,))
    assert bank.papers() == [(EXERCISE,)] and bank.slots() == [[EXERCISE]]
