"""The revised simplex, and exercises that start from a given basis."""

from dataclasses import replace

import pytest

from exgen.errors import RequestError
from exgen.exercise import Exercise
from exgen.generation.given_basis import search_from_basis, start_basis
from exgen.generation.properties import properties_of
from exgen.generation.request import Request
from exgen.generation.stream import Stream
from exgen.kinds.revised.kind import KIND
from exgen.lp.linalg import identity, take_columns
from exgen.lp.numbers import vector
from exgen.lp.problem import Problem
from exgen.simplex.rules import Rule
from exgen.simplex.solver import solve
from tests.samples import codes, generated, marked, solution_with

ROWS = [([1, -1, 2, -2, 1], "=", 1), ([-1, 2, -1, 1, 2], "=", 3), ([1, -2, -1, 2, 1], "=", -5)]
EXAMPLE = Exercise(Problem.of("min", [2, -3, 1, -1, 4], ROWS), "revised", start_basis=("x1", "x2", "x3"))


def test_the_example_of_the_notes():
    solution = KIND.solution(EXAMPLE).value
    first, last = solution["iterations"]
    assert first["inverse"] == [["2", "5/2", "3/2"], ["1", "3/2", "1/2"], ["0", "-1/2", "-1/2"]]
    assert (first["values"], first["multipliers"], first["objective"]) == (
        ["2", "3", "1"],
        ["1", "0", "1"],
        "-4",
    )
    assert (first["enter"], first["column"], first["leave"]) == ("x4", ["3/2", "1/2", "-3/2"], "x1")
    assert last["inverse"] == [["4/3", "5/3", "1"], ["1/3", "2/3", "0"], ["2", "2", "1"]]
    assert (last["multipliers"], last["prices"]) == (["-1/3", "-5/3", "0"], ["-2/3", "0", "0", "0", "-23/3"])
    assert solution["answer"]["objective"] == "-16/3"


def test_a_row_with_a_negative_right_hand_side_may_be_negated():
    rows = [*ROWS[:2], ([-1, 2, 1, -2, -1], "=", 5)]
    negated = KIND.solution(replace(EXAMPLE, problem=Problem.of("min", [2, -3, 1, -1, 4], rows)))
    assert negated != KIND.solution(EXAMPLE)
    assert marked(EXAMPLE, negated).score == 1


def test_pricing_may_stop_at_the_entering_variable_unless_the_rule_compares():
    work = solution_with(EXAMPLE, iterations__0__prices=["", "", "", "1", ""])
    assert marked(EXAMPLE, work).score == 1
    assert codes(marked(replace(EXAMPLE, rule=Rule.DANTZIG), work)) == ["unanswered"]


def test_an_optimum_needs_every_price():
    assert codes(marked(EXAMPLE, solution_with(EXAMPLE, iterations__1__prices__4=""))) == ["unanswered"]


def test_a_slip_in_eta_carried_through_the_inverse_is_charged_once():
    # With η₃ = 0 the third row stays as it was, and the multipliers and prices follow it.
    work = solution_with(
        EXAMPLE,
        iterations__0__eta__2="0",
        iterations__1__inverse__2=["0", "-1/2", "-1/2"],
        iterations__1__values__2="1",
        iterations__1__objective="-22/3",
        iterations__1__multipliers=["-7/3", "-25/6", "-3/2"],
        iterations__1__prices=["-5/3", "", "", "", "-97/6"],
        answer__x__2="1",
        answer__objective="-22/3",
    )
    marks = marked(EXAMPLE, work)
    assert [finding.fields for finding in marks.findings] == [("iterations.0.eta.2",)]
    assert marks.score >= 0.75


def test_a_slip_in_the_column_carried_by_the_rectangle_rule_is_charged_once():
    work = solution_with(
        EXAMPLE,
        iterations__0__column__2="-3",
        iterations__0__eta__2="2",
        iterations__1__inverse__2=["4", "9/2", "5/2"],
        iterations__1__values__2="5",
        answer__x__2="5",
    )
    marks = marked(EXAMPLE, work)
    assert [finding.fields for finding in marks.findings] == [("iterations.0.column.2",)]
    assert marks.score >= 0.75


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"iterations__0__eta": ["2/3", "1/3", "-1"]}, "eta-sign"),
        ({"iterations__0__column": ["-2", "1", "2"]}, "inverse-not-applied"),
        ({"iterations__0__prices": ["0", "0", "0", "-1", "2"]}, "opposite-signs"),
        ({"iterations__0__multipliers": ["-2", "-2", "1"]}, "product-order"),
        (
            {"iterations__1__inverse": [[2, "5/2", "3/2"], ["2/3", "3/2", "1/2"], ["-1/3", "-1/2", "-1/2"]]},
            "product-order",
        ),
    ],
)
def test_a_misconception_is_named(change, code):
    assert codes(marked(EXAMPLE, solution_with(EXAMPLE, **change))) == [code]


def test_a_maximum_left_as_it_is_costs_once():
    exercise = Exercise(Problem.of("max", [3, 2], [([2, 1], "<=", 4), ([1, 3], "<=", 6)]), "revised")
    pages = [
        page
        | {key: [-a for a in vector(page[key])] for key in ("multipliers", "prices")}
        | {"objective": -vector([page["objective"]])[0]}
        for page in KIND.solution(exercise)["iterations"].value
    ]
    assert codes(marked(exercise, solution_with(exercise, iterations=pages))) == ["opposite-signs"]


@pytest.mark.parametrize(
    "others", [(), ("degenerate",), ("unbounded",), ("multiple-optima",), ("free-variable",)]
)
def test_a_given_basis_is_not_the_identity_and_keeps_the_other_properties(others):
    traces = search_from_basis(Request(frozenset(("given-basis", *others)), pivots=2), Stream(others))
    for _, trace in zip(range(4), traces, strict=False):
        assert trace == solve(trace.problem, start_basis=start_basis(trace))
        assert set(take_columns(trace.form.rows, trace.steps[0].tableau.basis)) != set(
            identity(len(trace.form.rows))
        )
        assert trace.pivots == 2
        assert properties_of(trace) - {"integer-optimum", "nonpositive-variable"} == set(others)


@pytest.mark.parametrize("name", ["phase-one", "infeasible", "redundant-row"])
def test_a_given_basis_excludes_phase_one(name):
    with pytest.raises(RequestError, match=f"given-basis and {name}"):
        generated("revised", "given-basis", name)


def test_the_inverse_keeps_to_the_limit_on_denominators_even_with_equalities():
    for exercise in generated("revised", "redundant-row", n=15, max_denominator=4):
        for page in KIND.solution(exercise)["iterations"].value:
            assert all(
                a.denominator <= 4 for row in (*page["inverse"], page["multipliers"]) for a in vector(row)
            )


def test_a_wrong_first_inverse_followed_through_is_not_another_problem():
    # B⁻¹ is transposed, and everything else is computed from it.
    first = KIND.solution(EXAMPLE)["iterations.0"].value | {
        "inverse": [[2, 1, 0], ["5/2", "3/2", "-1/2"], ["3/2", "1/2", "-1/2"]],
        "values": [5, "19/2", "11/2"],
        "objective": -13,
        "multipliers": [-2, -2, 1],
        "prices": ["", "", "", 5, ""],
        "column": [-3, "-9/2", "-7/2"],
        "leave": "",
        "eta": "",
    }
    marks = marked(EXAMPLE, {"iterations": [first]})
    assert (codes(marks), marks.flags) == (["arithmetic", "no-conclusion"], ())
