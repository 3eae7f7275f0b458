import re
from fractions import Fraction
from pathlib import Path

import pytest

from exgen.document.work import Work
from exgen.files.rubrics import parse_rubric
from exgen.grading.rubric import DEFAULT_RUBRIC
from exgen.report import mark_work
from tests.grading.scripts import PLAIN, PLAIN_PATH, exercise, found, is_perfect, worked
from tests.grading.test_codes import CASES
from tests.samples import marked

SLIP = CASES["arithmetic"][1]
THIRDS = exercise("max", "1 0", "3 1 <= 2", "1 1 <= 5")
PAGE = (Path(__file__).parents[2] / "docs" / "grading.md").read_text(encoding="utf-8")


def with_third(text):
    work = worked(THIRDS, ("x1", "x3"))
    work["tableaux"][1]["rows"][0][1] = text
    return work


def test_the_mark_adds_up_step_by_step():
    shares = [(100 * share.available, 100 * share.earned) for share in marked(PLAIN, SLIP).shares]
    assert shares == [(10, 10), (35, 24.5), (35, 35), (20, 20)]


def test_weights_are_relative():
    rubric = parse_rubric("[weights]\nsetup = 1\niterations = 1\nanswer = 2")
    assert marked(PLAIN, {"answer": worked(PLAIN, *PLAIN_PATH)["answer"]}, rubric).score == Fraction(1, 2)


def test_a_penalty_is_a_share_of_its_step():
    assert marked(PLAIN, SLIP, parse_rubric("[penalties]\narithmetic = 1")).score == Fraction("0.65")


def test_a_mistake_that_costs_nothing_is_a_remark():
    report = mark_work(PLAIN, Work.of(SLIP), parse_rubric("[penalties]\narithmetic = 0"))
    assert (report.score, report.findings, report.marks.remarks[0].code) == (1, (), "arithmetic")


@pytest.mark.parametrize(
    ("text", "mark"), [("", "26.9"), ("step = 1", "27"), ("scale = 4", "3.58"), ("scale = 100", "89.5")]
)
def test_the_mark_is_rounded_on_the_teachers_scale(text, mark):
    assert parse_rubric(text).mark(Fraction("0.895")) == Fraction(mark)


@pytest.mark.parametrize(
    ("text", "third", "is_right"),
    [
        ("", "0.33", True),
        ("", "0,3333", True),
        ("", "0.3", False),
        ("", "0.35", False),
        ("[decimals]\nplaces = 1", "0.3", True),
        ("[decimals]\nplaces = 3", "0.33", False),
        ("[decimals]\naccept_rounded = false", "0.3333", False),
    ],
)
def test_the_teacher_decides_which_decimals_stand_for_a_fraction(text, third, is_right):
    marks = marked(THIRDS, with_third(third), parse_rubric(text))
    assert found(marks) == ([] if is_right else [(2, "arithmetic")])
    assert [remark.code for remark in marks.remarks] == ["rounded-decimal"] * is_right


def test_an_exact_decimal_is_right_under_any_rubric():
    work = worked(PLAIN, *PLAIN_PATH, answer={"status": "optimal", "objective": "6.8", "x": ["1,2", "1.6"]})
    assert is_perfect(marked(PLAIN, work, parse_rubric("[decimals]\naccept_rounded = false")))


def test_the_docs_list_every_code_with_its_default_penalty():
    listed = dict(re.findall(r"^\| `([a-z-]+)` \| (\d+)% \|", PAGE, re.MULTILINE))
    assert listed.keys() == {*CASES, "other-method"}  # That one takes an exercise that asks for big-M.
    assert all(DEFAULT_RUBRIC.penalty(code) == Fraction(int(cost), 100) for code, cost in listed.items())


def test_the_rubric_in_the_docs_is_the_default():
    rubric = parse_rubric(PAGE.split("```toml")[1].split("```")[0])
    assert marked(PLAIN, SLIP, rubric) == marked(PLAIN, SLIP)


def test_a_step_never_earns_less_than_nothing():
    work = worked(PLAIN, *PLAIN_PATH)
    work["tableaux"][2]["rows"][0][2], work["tableaux"][2]["costs"][3] = "41", "43"
    marks = marked(PLAIN, work, parse_rubric("[penalties]\narithmetic = 1"))
    assert len(marks.findings) == 2 and [100 * share.earned for share in marks.shares] == [10, 35, 0, 20]


def test_a_penalty_is_a_share_of_what_could_be_read():
    work = worked(PLAIN, *PLAIN_PATH, answer={"status": "optimal", "objective": "?!", "x": ["6/5", "9/5"]})
    marks = marked(PLAIN, work, parse_rubric("[penalties]\nmisread-solution = 0.5"))
    assert 100 * marks.shares[-1].earned == 20 / 2 / 2


def test_an_unreadable_coordinate_holds_back_only_its_share_of_the_conclusion():
    work = worked(PLAIN, *PLAIN_PATH, answer={"status": "optimal", "objective": "34/5", "x": ["6/5", "?!"]})
    marks = marked(PLAIN, work)
    assert len(marks.flags) == 1 and 100 * marks.shares[-1].earned == 15
