import pytest

from exgen.lp.certificate import Farkas, Optimum, Ray, verify
from exgen.lp.numbers import vector
from exgen.lp.problem import Problem

BOUNDED = Problem.of("max", [3, 2], [([2, 1], "<=", 4), ([1, 3], "<=", 6)])
OPEN = Problem.of("max", [1, 1], [([1, -1], "<=", 1)])
EMPTY = Problem.of("min", [-3, 4], [([1, 1], "<=", 4), ([2, 3], ">=", 18)])


@pytest.mark.parametrize(
    ("problem", "kind", "vectors", "holds"),
    [
        (BOUNDED, Optimum, (["6/5", "8/5"], ["7/5", "1/5"]), True),
        (BOUNDED, Optimum, ([2, 0], ["7/5", "1/5"]), False),
        (BOUNDED, Optimum, ([2, 0], ["3/2", 0]), False),
        (BOUNDED, Optimum, ([0, "17/5"], ["7/5", "1/5"]), False),
        (OPEN, Ray, ([1, 0], [1, 1]), True),
        (OPEN, Ray, ([1, 0], [1, 0]), False),
        (OPEN, Ray, ([2, 0], [1, 1]), False),
        (OPEN, Ray, ([1, 0], [-1, 2]), False),
        (OPEN, Ray, ([1, 0], [0, 0]), False),
        (EMPTY, Farkas, ([-3, 1],), True),
        (EMPTY, Farkas, ([-2, 1],), False),
        (EMPTY, Farkas, ([3, -1],), False),
        (EMPTY, Farkas, ([0, 0],), False),
    ],
)
def test_only_a_true_proof_is_accepted(problem, kind, vectors, holds):
    assert verify(problem, kind(*map(vector, vectors))) is holds
