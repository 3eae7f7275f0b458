import random
from dataclasses import replace
from fractions import Fraction

import highspy
import pytest

from exgen.errors import InputError, RequestError
from exgen.lp.certificate import verify
from exgen.lp.problem import FREE, NONNEGATIVE, NONPOSITIVE, Bounds, Problem, Status
from exgen.simplex import solver
from exgen.simplex.proof import certificate, other_optimum
from exgen.simplex.rules import Rule, Ties
from exgen.simplex.solver import _bounded_in_size, solve
from exgen.simplex.trace import Action
from tests.samples import KNOWN, known_problem

TWO_PHASES = Problem.of("min", [1, -2], [([1, 1], ">=", 2), ([-1, 1], ">=", 1), ([0, 1], "<=", 3)])


def written(trace):
    """Each tableau on one line: objective row first, right-hand side on the left."""
    return [
        " / ".join(
            " ".join(map(str, row))
            for row in [(-t.value, *t.costs), *((b, *row) for b, row in zip(t.rhs, t.rows, strict=True))]
        )
        for t in (step.tableau for step in trace.steps)
    ]


def random_problem(rng):
    size = rng.randint(1, 4)

    def bounds():
        low = Fraction(rng.randint(-3, 2))
        return rng.choice(
            [NONNEGATIVE] * 4
            + [FREE, NONPOSITIVE, Bounds(low, low + rng.randint(0, 4)), Bounds(low, None), Bounds(None, low)]
        )

    def row():
        return [rng.randint(-3, 3) for _ in range(size)]

    rows = [
        (row(), rng.choice(["<=", "<=", ">=", "="]), rng.randint(-4, 6)) for _ in range(rng.randint(0, 4))
    ]
    return Problem.of(
        rng.choice(["min", "max"]), row(), rows + rows[: rng.randint(0, 1)], [bounds() for _ in range(size)]
    )


def highs_value(problem, costs, extra_row=None):
    """The minimum, or None if there is none."""
    highs, infinity = highspy.Highs(), highspy.kHighsInf
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("presolve", "off")
    for cost, (lower, upper) in zip(costs, problem.bounds, strict=True):
        highs.addCol(
            float(cost),
            -infinity if lower is None else float(lower),
            infinity if upper is None else float(upper),
            0,
            [],
            [],
        )
    for a, relation, b in [
        *((r.coefficients, r.relation, r.rhs) for r in problem.constraints),
        *filter(None, [extra_row]),
    ]:
        lower, upper = -infinity if relation == "<=" else float(b), infinity if relation == ">=" else float(b)
        highs.addRow(lower, upper, len(a), list(range(len(a))), list(map(float, a)))
    highs.run()
    return highs.getObjectiveValue() if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal else None


@pytest.mark.parametrize("name", KNOWN)
def test_a_known_problem_gets_its_exact_answer_and_a_proof(name):
    problem, known = known_problem(name), KNOWN[name]
    for rule in Rule:
        for keep_bounds in (False, True):
            trace = solve(problem, rule=rule, keep_bounds=keep_bounds)
            assert (trace.status, trace.objective) == (
                known["status"],
                known["objective"] and Fraction(known["objective"]),
            )
            assert verify(problem, certificate(trace))


def test_random_problems_agree_with_highs():
    rng, outcomes = random.Random(1), set()
    for _ in range(500):
        problem = random_problem(rng)
        least = highs_value(problem, [problem.sense.sign * cost for cost in problem.objective])
        is_feasible = highs_value(problem, [0] * len(problem.objective)) is not None
        due = Status.OPTIMAL if least is not None else Status.UNBOUNDED if is_feasible else Status.INFEASIBLE
        for keep_bounds in (False, True):
            trace = solve(problem, rule=rng.choice(list(Rule)), keep_bounds=keep_bounds)
            assert trace.status is due, problem
            assert least is None or problem.sense.sign * float(trace.objective) == pytest.approx(least)
            assert verify(problem, certificate(trace))
        outcomes.add(due)
    assert outcomes == set(Status)


def test_another_optimum_is_found_exactly_when_the_optimal_face_is_more_than_a_point():
    rng, verdicts = random.Random(2), set()
    for _ in range(300):
        problem = random_problem(rng)
        trace = solve(problem, keep_bounds=rng.random() < 0.5)
        if trace.x is None:
            continue
        face, size = (problem.objective, "=", trace.objective), len(trace.x)
        ends = [
            (highs_value(problem, [s * (j == k) for k in range(size)], face), s * trace.x[j])
            for j in range(size)
            for s in (1, -1)
        ]
        other = other_optimum(trace)
        assert (other is None) == all(end == pytest.approx(float(own), abs=1e-6) for end, own in ends), (
            problem
        )
        assert other is None or (
            problem.is_feasible(other) and problem.value_at(other) == trace.objective and other != trace.x
        )
        verdicts.add(other is None)
    assert verdicts == {True, False}


def test_the_notes_two_phase_example_is_reproduced_tableau_for_tableau():
    assert written(solve(TWO_PHASES))[1:] == [
        "-3 0 -2 1 1 0 0 0 / 2 1 1 -1 0 0 1 0 / 1 -1 1 0 -1 0 0 1 / 3 0 1 0 0 1 0 0",
        "-1 -2 0 1 -1 0 0 2 / 1 2 0 -1 1 0 1 -1 / 1 -1 1 0 -1 0 0 1 / 2 1 0 0 1 1 0 -1",
        (
            "0 0 0 0 0 0 1 1 / 1/2 1 0 -1/2 1/2 0 1/2 -1/2 / 3/2 0 1 -1/2 -1/2 0 1/2 1/2 / 3/2 0 "
            "0 1/2 1/2 1 -1/2 -1/2"
        ),
        "0 1 -2 0 0 0 / 1/2 1 0 -1/2 1/2 0 / 3/2 0 1 -1/2 -1/2 0 / 3/2 0 0 1/2 1/2 1",
        "5/2 0 0 -1/2 -3/2 0 / 1/2 1 0 -1/2 1/2 0 / 3/2 0 1 -1/2 -1/2 0 / 3/2 0 0 1/2 1/2 1",
        "4 3 0 -2 0 0 / 1 2 0 -1 1 0 / 2 1 1 -1 0 0 / 1 -1 0 1 0 1",
        "6 1 0 0 0 2 / 2 1 0 0 1 1 / 3 0 1 0 0 1 / 1 -1 0 1 0 1",
    ]


def test_the_notes_infeasible_example_ends_with_its_artificial_at_six():
    trace = solve(Problem.of("min", [-3, 4], [([1, 1], "<=", 4), ([2, 3], ">=", 18)]))
    assert trace.status is Status.INFEASIBLE
    assert written(trace) == [
        "0 0 0 0 0 1 / 4 1 1 1 0 0 / 18 2 3 0 -1 1",
        "-18 -2 -3 0 1 0 / 4 1 1 1 0 0 / 18 2 3 0 -1 1",
        "-6 1 0 3 1 0 / 4 1 1 1 0 0 / 6 -1 0 -3 -1 1",
    ]


def test_the_notes_esempio_8_runs_from_its_given_basis():
    problem = Problem.of("max", [1, -1, 2], [([2, 1, 2], "<=", 18), ([1, 1, 0], ">=", 1)])
    assert written(solve(problem, start_basis=["x4", "x2"]))[1:] == [
        "-1 -2 0 -2 0 1 / 17 1 0 2 1 1 / 1 1 1 0 0 -1",
        "1 0 2 -2 0 -1 / 16 0 -1 2 1 2 / 1 1 1 0 0 -1",
        "17 0 1 0 1 1 / 8 0 -1/2 1 1/2 1 / 1 1 1 0 0 -1",
    ]


@pytest.mark.parametrize(
    ("name", "ties", "cycles"),
    [
        ("beale", Ties.LOWEST_INDEX, True),
        ("kuhn", Ties.LOWEST_INDEX, False),
        ("kuhn", Ties.TOPMOST_ROW, True),
    ],
)
def test_a_repeated_basis_is_told_and_left_by_blands_rule(name, ties, cycles):
    trace = solve(known_problem(name), ties=ties)
    repeated = [step for step in trace.steps if step.repeats is not None]
    assert len(repeated) == cycles
    assert all(trace.steps[step.repeats].tableau.position == step.tableau.position for step in repeated)
    assert (trace.steps[-1].rule is Rule.BLAND) == cycles


def test_an_artificial_left_at_zero_is_driven_out_and_a_redundant_row_dropped():
    assert Action.DRIVE_OUT in [step.action for step in solve(known_problem("scipy-basic-artificials")).steps]
    assert len(solve(known_problem("lisp-lp-15-redundant")).final.rows) == 2


def test_bounds_are_not_rows_in_the_bounded_simplex():
    problem = known_problem("scipy-8174")
    assert [len(solve(problem, keep_bounds=keep).final.rows) for keep in (True, False)] == [4, 9]


@pytest.mark.parametrize(
    ("basis", "cause"),
    [
        (["x1", "x9", "x5"], "no variable 'x9'"),
        (["x1"], "needs 3"),
        (["x1", "x3", "x4"], "dependent"),
        (["x3", "x4", "x5"], "not feasible"),
    ],
)
def test_a_bad_starting_basis_is_refused_with_its_cause(basis, cause):
    with pytest.raises(InputError, match=cause):
        solve(TWO_PHASES, start_basis=basis)


def test_an_endless_trace_is_refused(monkeypatch):
    monkeypatch.setattr(solver, "MAX_TRACE_CELLS", 500)
    with pytest.raises(RequestError, match="too many pivots"):
        solve(known_problem("klee-minty-3"))


def test_a_bounded_basic_variable_does_not_block_a_column_that_leaves_it_alone():
    problem = Problem.of("max", [0, 1], [([1, 0], "=", 2)], [Bounds(Fraction(0), Fraction(5)), NONNEGATIVE])
    trace = solve(problem, keep_bounds=True)
    assert trace.status is Status.UNBOUNDED and trace.final.unbounded_columns() == [1]


def test_a_row_with_nothing_to_cover_needs_no_artificial():
    trace = solve(Problem.of("max", [2, 1], [([-2, 3], ">=", 0), ([1, 1], "<=", 5)]))
    assert trace.steps[0].tableau.phase == 2 and trace.x == (3, 2)


@pytest.mark.parametrize("integer", [(2,), (1, 0), (0, 0), (-1,)])
def test_integer_variables_are_indices_in_order(integer):
    with pytest.raises(InputError):
        replace(Problem.of("max", [1, 1], [([1, 1], "<=", 2)]), integer=integer)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_number_with_too_many_digits_is_refused_whatever_its_sign(sign):
    tableau = solve(Problem.of("max", [1], [([1], "<=", 1)])).final
    with pytest.raises(RequestError, match="digits"):
        _bounded_in_size(replace(tableau, value=Fraction(sign, 3**2000)))
