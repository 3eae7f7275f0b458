"""Slips are not mistaken for another sign convention."""

import exgen
from tests.files.handing_in import score
from tests.grading.scripts import exercise

TWO_OBJECTIVES = """\
Fase I

   x1  x2  x3  x4  x5  xa1   b
    1  -1   3   4   0    1   8
    1   1   1  -2   1    0   4
z  -5   1  -1   1   0    0   0
w  -1   1  -3  -4   0    0  -8
N+ = {}

   x1  x2  x3  x4  x5  xa1   b
    1  -1   3   4   0    1   5
    1   1   1  -2   1    0   1
z  -5   1  -1   1   0    0  15
w  -1   1  -3  -4   0    0  -5
N+ = {x1}

   x1  x2  x3  x4  x5  xa1   b
    1  -1   3   4   0    1   2
    1   1   1  -2   1    0   0
z  -5   1  -1   1   0    0  16
w  -1   1  -3  -4   0    0  -2
N+ = {x1, x3}

      x1     x2     x3  x4  x5    xa1     b
    0.25  -0.25   0.75   1   0   0.25   0.5
     1.5    0.5    2.5   0   1    0.5     1
z  -5.25   1.25  -1.75   0   0  -0.25  15.5
w      0      0      0   0   0      1     0
N+ = {x1, x3}

Fase II

      x1     x2     x3  x4  x5     b
    0.25  -0.25   0.75   1   0   0.5
     1.5    0.5    2.5   0   1     1
z  -5.25   1.25  -1.75   0   0  15.5
N+ = {x1, x3}

Ottimo: x1 = 3, x2 = 0, x3 = 1, x4 = 0.5, z = 15.5
"""


def tableau(*rows):
    costs, *body = (row.split() for row in rows)
    cells = {"rows": [row[:-1] for row in body], "rhs": [row[-1] for row in body]}
    return cells | {"costs": costs[:-1], "corner": costs[-1]}


def marked(costs, rows, *tableaux):
    problem = exgen.Problem.of("min", costs, [(row[:-1], "<=", row[-1]) for row in rows])
    return exgen.grade({"tableaux": list(tableaux)}, exgen.Exercise(problem)).to_json("en")


def charged(report):
    return [(f["tableau"], len(f["cells"])) for f in report["findings"] if f["tableau"]]


def test_two_slips_in_the_first_tableau_are_each_charged_at_their_cell():
    report = marked(
        [-2, -3, -2],
        [[-1, 1, -1, 2], [1, 2, 2, 12], [1, -1, -1, 1]],
        tableau("-2 -3 -2 1 0 0 0", "-1 1 -1 1 0 0 2", "1 2 2 1/2 1 0 12", "1 -1 -1 0 0 1 1"),
        tableau("0 -5 -4 1 0 2 2", "0 0 -2 1 0 1 3", "0 3 3 1/2 1 -1 11", "1 -1 -1 0 0 1 1"),
        tableau(
            "0 0 1 11/6 5/3 1/3 61/3", "0 0 -2 1 0 1 3", "0 1 1 1/6 1/3 -1/3 11/3", "1 0 0 1/6 1/3 2/3 14/3"
        ),
    )
    assert charged(report) == [(1, 1), (1, 1)]
    assert "other-style" not in [remark["code"] for remark in report["remarks"]]


def test_work_with_many_slips_is_followed_and_not_given_up_under_other_signs():
    report = marked(
        [-4, -3, 1],
        [[1, -1, 1, 4], [1, 1, -1, 3], [3, 0, 2, 11]],
        tableau("-4 -3 1 -1 0 0 0", "1 -1 1 1 -1 0 4", "1 1 -1 0 1 0 3", "3 0 4 0 0 1 11"),
        tableau("0 1 -3 -1 4 0 12", "0 -2 2 1 -1 0 1", "3/2 1 -1 0 1 0 3", "0 -3 7 1 -3 1 0"),
    )
    assert charged(report) == [(1, 1)] * 3 + [(2, 1)] * 3
    assert report["flags"] == []


def test_the_corners_sign_is_told_with_the_variables_that_rest_at_a_bound():
    boxed = exercise(
        "max",
        "5 -1 1 -1",
        "1 -1 3 4 = 8",
        "1 1 1 -2 <= 4",
        bounds=[["0", "3"], ["0", "3"], ["0", "1"], ["0", "3"]],
        kind="bounded",
        style="f-row",
        rule="bland",
    )
    assert score(TWO_OBJECTIVES, exercise=boxed) == 1


def test_an_objective_row_may_be_kept_whole_by_a_column_for_z():
    text = (
        "z x1 x2 x3 x4 b\n0 2 1 1 0 4\n0 1 3 0 1 6\n1 -3 -2 0 0 0\n\n"
        "z x1 x2 x3 x4 b\n0 1 1/2 1/2 0 2\n0 0 5/2 -1/2 1 4\n2 0 -1 3 0 12\n\n"
        "z x1 x2 x3 x4 b\n0 1 0 3/5 -1/5 6/5\n0 0 1 -1/5 2/5 8/5\n5 0 0 7 1 34\n"
        "Ottimo: x = (6/5, 8/5), z = 34/5"
    )
    assert score(text) == 1
