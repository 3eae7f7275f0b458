"""The integer optimum of any problem."""

import random
from fractions import Fraction

import pytest

from exgen.errors import RequestError
from exgen.integer import optimum
from exgen.integer.optimum import integer_optimum
from exgen.lp.problem import BINARY, FREE, NONNEGATIVE, Bounds, Problem
from tests.integer.highs import agrees
from tests.integer.mixed import mixed_problem


def test_random_mixed_problems_agree_with_highs():
    rng, seen = random.Random(1), set()
    for problem in (mixed_problem(rng) for _ in range(80)):
        best = integer_optimum(problem)
        assert agrees(problem, best.status, best.objective, best.x), problem
        seen.add(best.status)
    assert len(seen) == 3


@pytest.mark.parametrize(
    ("sense", "costs", "rows", "bounds", "outcome"),
    [
        ("min", [1, 1], [([2, -2], "=", 1)], None, ("infeasible", None)),
        ("max", [1, 1], [([3, -3], ">=", 1), ([3, -3], "<=", 2)], [FREE] * 2, ("infeasible", None)),
        ("min", [0, 0, 1], [([2, -2, 1], "=", 1)], None, ("optimal", 1)),
        (
            "max",
            [1, 1, 0],
            [([2, -2, 1], "=", 1)],
            [*[NONNEGATIVE] * 2, Bounds(0, Fraction(1, 2))],
            ("infeasible", None),
        ),
        ("max", [1, 1], [([3, -5], "=", 1)], None, ("unbounded", None)),
        ("max", [1] * 25, [([2] * 25, "<=", 25)], [BINARY] * 25, ("optimal", 12)),
    ],
)
def test_the_search_ends_where_plain_branching_would_not(sense, costs, rows, bounds, outcome):
    best = integer_optimum(Problem.of(sense, costs, rows, bounds, range(len(costs))))
    assert (best.status, best.objective) == outcome


def test_a_search_past_the_limit_of_work_is_refused(monkeypatch):
    monkeypatch.setattr(optimum, "MAX_WORK", 20_000)
    problem = Problem.of("min", [1, 0, 0], [([12223, -12224, 256718], "=", 8964348199)], integer=range(3))
    with pytest.raises(RequestError, match="limit of work"):
        integer_optimum(problem)
