"""Right work that does not look like the reference solution."""

from dataclasses import replace
from fractions import Fraction

import pytest

from exgen.document.style import F_ROW, ZJ_CJ
from exgen.exercise import Exercise
from exgen.grading.layouts.names import _paired
from exgen.lp.problem import Problem
from exgen.lp.standard import standard_form
from exgen.simplex.rules import Rule
from tests.grading.scripts import (
    BOXED,
    PLAIN,
    PLAIN_PATH,
    TWO_PHASE,
    exercise,
    found,
    is_perfect,
    solution,
    worked,
)
from tests.samples import known_problem, marked, messages

FROM_BASIS = replace(PLAIN, start_basis=("x1", "x4"))


def remarks(marks):
    return [remark.code for remark in marks.remarks]


@pytest.mark.parametrize("habits", [[], ["columns"]])
def test_an_artificial_may_be_numbered_after_its_row(habits):
    work = worked(TWO_PHASE, ("x1", "xa1"), "II", habits=habits)
    for tableau in work["tableaux"]:
        for key in tableau.keys() & {"basis", "columns"}:
            tableau[key] = [name.replace("xa1", "a2") for name in tableau[key]]
    assert is_perfect(marked(TWO_PHASE, work))


def test_an_artificial_may_stand_in_its_rows_column_of_the_form():
    work = worked(TWO_PHASE, ("x1", "xa1"), "II")
    work["tableaux"][0]["basis"][1] = "xa2"
    for tableau in work["tableaux"][:2]:
        for line in (*tableau["rows"], tableau["costs"]):
            line.insert(4, "")
    assert is_perfect(marked(TWO_PHASE, work))


def test_a_column_for_z_blank_zeros_and_numbered_rows_are_all_right():
    work = worked(PLAIN, *PLAIN_PATH)
    for tableau in work["tableaux"]:
        tableau["rows"] = [["0", *("" if a == "0" else a for a in row)] for row in tableau["rows"]]
        tableau |= {"costs": ["1", *tableau["costs"]], "basis": ["r1", "r2"]}
    assert is_perfect(marked(PLAIN, work))


def test_a_wrong_phase_number_and_a_repeated_tableau_are_only_remarks():
    work = worked(PLAIN, *PLAIN_PATH)
    work["tableaux"][0]["phase"] = "I"
    work["tableaux"].append(work["tableaux"][-1])
    marks = marked(PLAIN, work)
    assert is_perfect(marks) and remarks(marks) == ["phase-number", "repeated-step"]


def test_a_student_may_start_again_from_an_earlier_tableau():
    work = worked(TWO_PHASE, ("x2", "xa1"), "II", ("x1", "x2"), habits=["raw"])
    work["tableaux"][:0] = work["tableaux"][:4]
    assert is_perfect(marked(TWO_PHASE, work))


def test_another_styles_signs_are_told_and_cost_nothing():
    marks = marked(TWO_PHASE, solution(TWO_PHASE, style=ZJ_CJ))
    assert is_perfect(marks)
    assert "“zj-cj” instead of those of “row-zero”" in messages(marks.remarks, "en")[0]


def test_a_slip_in_another_styles_signs_is_still_one_finding():
    work = solution(PLAIN, style=F_ROW)
    work["tableaux"][1]["rhs"][1] = "5"
    assert found(marked(PLAIN, work)) == [(2, "arithmetic")]


def test_the_slack_tableau_may_lead_up_to_a_given_basis():
    work = worked(FROM_BASIS, PLAIN_PATH[1], habits=["preliminary"])
    assert len(work["tableaux"]) == 3 and is_perfect(marked(FROM_BASIS, work))


def test_a_slip_on_the_way_to_a_given_basis_costs_once():
    miscopied = replace(exercise("max", "3 2", "2 1 <= 2", "1 3 <= 6"), start_basis=("x1", "x4"))
    work = worked(miscopied, PLAIN_PATH[1], habits=["preliminary"])
    assert found(marked(FROM_BASIS, work)) == [(2, "setup")]


def test_the_objectives_constant_may_be_added_at_the_end():
    given = exercise("max", "3 2", "2 1 <= 4", "1 3 <= 6", constant="10")
    work = worked(PLAIN, *PLAIN_PATH)
    assert found(marked(given, work)) == [(1, "setup")]
    work["answer"]["objective"] = "84/5"
    assert is_perfect(marked(given, work))


@pytest.mark.parametrize("x", [{"x1": "4"}, ["4"], "(4; 0)", "x* = (4, 0)", ["4", "0", "2", "0"]])
def test_the_point_may_be_given_by_name_as_text_or_with_its_slacks(x):
    work = solution(TWO_PHASE)
    work["answer"]["x"] = x
    assert is_perfect(marked(TWO_PHASE, work))


def test_any_optimal_point_will_do():
    given = exercise("max", "1 1", "1 1 <= 4", "1 0 <= 3")
    work = solution(given)
    work["answer"]["x"] = ["1/2", "7/2"]
    assert is_perfect(marked(given, work))


def test_the_upper_set_may_be_left_out_but_not_be_wrong():
    work = solution(BOXED)
    del work["tableaux"][1]["upper"]
    assert is_perfect(marked(BOXED, work))
    work["tableaux"][1]["upper"] = ["x2"]
    assert found(marked(BOXED, work)) == [(2, "wrong-bound-side")]


def test_dantzigs_rule_may_be_left_once_it_cycles_or_is_about_to():
    given = Exercise(known_problem("chvatal-cycling"), rule=Rule.DANTZIG)
    cycle = [("x1", "x5"), ("x2", "x6"), ("x3", "x1"), ("x4", "x2"), ("x5", "x3")]
    way_out = [("x1", "x4"), ("x3", "x7")]
    assert is_perfect(marked(given, solution(given)))
    assert is_perfect(marked(given, worked(given, *cycle, *way_out)))


def test_one_miscopied_number_does_not_hide_which_row_is_which():
    form = standard_form(Problem.of("max", [1], [([2], "<=", 4)]))
    assert _paired(form, {0: 0}, [[Fraction(3), Fraction(1), Fraction(4)]]) == ({0: (0, 1)}, 1)
