"""Random mixed-integer problems, with every sort of row and bound."""

from dataclasses import replace
from fractions import Fraction

from exgen.lp.problem import BINARY, FREE, NONNEGATIVE, NONPOSITIVE, Bounds, Problem

HALF = Fraction(1, 2)
RANGES = (
    *[NONNEGATIVE] * 4,
    *(BINARY, BINARY, FREE, NONPOSITIVE),
    *(
        Bounds(-5 * HALF, 7 * HALF),
        Bounds(None, 5 * HALF),
        Bounds(Fraction(-3), Fraction(0)),
        Bounds(HALF, None),
    ),
)


def mixed_problem(rng):
    size = rng.randint(1, 4)

    def numbers(low, high):
        return [Fraction(rng.randint(low, high), rng.choice((1, 1, 1, 1, 2))) for _ in range(size)]

    rows = [
        (numbers(-3, 7), rng.choice(("<=", "<=", "<=", ">=", "=")), rng.randint(-2, 20))
        for _ in range(rng.randint(1, 4))
    ]
    integer = [j for j in range(size) if rng.random() < 0.75] or [0]
    problem = Problem.of(
        rng.choice(("min", "max")), numbers(-4, 8), rows, rng.choices(RANGES, k=size), integer
    )
    return replace(problem, constant=rng.choice((0, 0, 3)) * HALF)
