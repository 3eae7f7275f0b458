from fractions import Fraction

import pytest

from exgen.generation.legibility import is_legible
from exgen.generation.request import Request
from exgen.generation.shortest_path import shortest_run
from exgen.generation.weakness import is_weak, path_weaknesses, problem_weaknesses
from exgen.lp.problem import NONNEGATIVE, NONPOSITIVE, Bounds, Problem
from exgen.simplex.rules import Rule
from exgen.simplex.solver import solve

ROWS = [([2, 1], "<=", 8), ([1, 2], "<=", 7)]
SOLID = [([1, 1, 1], "=", 6), ([1, 2, -1], "=", 4)]
TRIANGLE = [([-1, 2], ">=", 4), ([2, -1], ">=", 4), ([1, 1], "<=", 6)]
UP_TO_2 = Bounds(Fraction(0), Fraction(2))


def found(problem, *properties, **sizes):
    return [str(each) for each in problem_weaknesses(problem, Request(frozenset(properties), **sizes))]


@pytest.mark.parametrize(
    ("problem", "weaknesses"),
    [
        (Problem.of("max", [1, 1], ROWS), []),
        (Problem.of("max", [1, 1], [*ROWS, ([1, 1], "<=", 6)]), ["redundant-row"]),
        (Problem.of("max", [1, 1], [*ROWS, ([1, 1], "<=", 5)]), ["redundant-row"]),
        (Problem.of("max", [1, 1], [*ROWS, ([0, 1], ">=", -6)]), ["redundant-row"]),
        (Problem.of("max", [1, 1], ROWS, [UP_TO_2, NONNEGATIVE]), ["redundant-row"]),
        (Problem.of("max", [1, -1], ROWS), ["useless-variable"]),
        (Problem.of("min", [-1, -1], [([2, -1], "<=", 8)], [NONNEGATIVE, NONPOSITIVE]), ["useless-variable"]),
        (Problem.of("max", [1, 1], [([2, -1], "<=", 8)], [NONNEGATIVE, UP_TO_2]), ["useless-variable"]),
        (Problem.of("max", [1, 2, 3], SOLID), []),
        (Problem.of("max", [1, 2, 3], [SOLID[0], ([1, 1, 2], "=", 8)]), ["useless-variable"]),
        (Problem.of("max", [1, 2, 3], [([1, 2, 0], "<=", 4), ([0, 0, 1], "<=", 9)]), ["independent-halves"]),
        (
            Problem.of("max", [1, 1], [([1, 0], "<=", 3), ([0, 1], "<=", 3), ([1, 2], "<=", 7)]),
            ["one-variable-rows"],
        ),
        (Problem.of("max", [1, 1], [*ROWS, ([1, 1], ">=", 5)]), ["flat-region"]),
        (Problem.of("max", [1, 1], TRIANGLE), []),
        (Problem.of("max", [1, 1], [*ROWS, ([1, 1], ">=", 8)]), ["redundant-row"]),
    ],
)
def test_each_weakness_is_named(problem, weaknesses):
    assert found(problem) == weaknesses
    assert is_weak(problem, Request()) == bool(weaknesses)
    assert not is_weak(problem, Request(is_strict=False))


def test_a_degenerate_vertex_in_the_plane_excuses_one_touching_row_and_no_other():
    touching, clear = (Problem.of("max", [1, 1], [*ROWS, ([1, 1], "<=", b)]) for b in (5, 6))
    assert found(touching, "degenerate", cols=2) == []
    assert found(touching, "degenerate") == found(clear, "degenerate", cols=2) == ["redundant-row"]


def test_a_dependent_equation_that_was_asked_for_excuses_no_other_row():
    rows = [*SOLID, ([2, 3, 0], "=", 10)]
    assert found(Problem.of("max", [1, 2, 3], rows)) == ["redundant-row"]
    assert found(Problem.of("max", [1, 2, 3], rows), "redundant-row") == []
    assert found(Problem.of("max", [1, 2, 3], [*rows, ([1, 0, 1], "<=", 7)]), "redundant-row")


def test_a_row_outside_the_conflict_must_be_asked_for_and_must_cut_something():
    cutting, idle = (Problem.of("max", [1, 1], [*TRIANGLE, ([1, 0], ">=", b)]) for b in (1, -1))
    assert found(cutting, "infeasible", rows=4) == []
    assert found(cutting, "infeasible") == found(idle, "infeasible", rows=4) == ["redundant-row"]


def test_the_shortest_path_depends_on_the_rule():
    klee_minty = Problem.of(
        "max", [100, 10, 1], [([1, 0, 0], "<=", 1), ([20, 1, 0], "<=", 100), ([200, 20, 1], "<=", 10_000)]
    )
    assert [shortest_run(solve(klee_minty, rule=rule), rule) for rule in Rule] == [1, 7, 5]
    trace = solve(klee_minty)
    assert list(path_weaknesses(trace, Request())) == ["single-pivot", *["shortcut"] * 5]
    assert not any(path_weaknesses(trace, Request(rule=Rule.DANTZIG)))


def test_the_shortest_path_counts_both_phases():
    trace = solve(Problem.of("max", [1, 1], [*ROWS, ([1, 1], ">=", 1)]))
    assert shortest_run(trace, Rule.ANY) == 3


@pytest.mark.parametrize(
    ("costs", "rows", "is_clear"),
    [
        ([1, 1], ROWS, True),
        ([2, 4], ROWS, True),
        ([5, 3], ROWS, False),
        ([1, 1], [([1, 8], "<=", 12), ([1, 0], "<=", 8)], False),
        ([1, 1], [*ROWS, ([1, 0], "<=", "39/10")], False),
        ([1, 1], TRIANGLE, True),
        ([1, 1], [*TRIANGLE[:2], ([1, 1], "<=", "79/10")], False),
    ],
)
def test_a_drawing_leaves_no_doubt(costs, rows, is_clear):
    assert is_legible(Problem.of("max", costs, rows)) == is_clear
