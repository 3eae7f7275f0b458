"""Slips are not mistaken for another sign convention."""

import exgen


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
