"""The worked solution of the simplex with bounded variables."""

from dataclasses import replace
from fractions import Fraction

import pytest

from exgen.document.style import F_ROW, ROW_ZERO, STYLES, ZJ_CJ
from exgen.exercise import Exercise
from exgen.kinds.bounded.kind import KIND
from exgen.lp.problem import Bounds, Problem
from exgen.simplex.solver import solve
from tests.samples import KNOWN, explained, generated, known_problem, marked

in_each_style = pytest.mark.parametrize("style", STYLES.values(), ids=STYLES)


def exercise(costs, rows, ends, style=ROW_ZERO):
    """A maximum; `ends` holds each variable's two bounds."""
    bounds = tuple(Bounds(Fraction(low), None if high is None else Fraction(high)) for low, high in ends)
    return Exercise(replace(Problem.of("max", costs, rows), bounds=bounds), "bounded", style=style)


@in_each_style
def test_a_basic_variable_leaves_to_its_lower_bound(style):
    text = explained(exercise([2, 1], [([1, 1], "<=", 3)], [(0, 5), (0, 5)], style))
    assert "x3 scende al limite inferiore con un passo di 3\n" in text
    assert "Entra in base x1 ed esce x3, che passa in N⁻" in text
    assert "x* = (3, 0), con valore massimo z* = 6" in text


@in_each_style
def test_a_basic_variable_leaves_to_its_upper_bound(style):
    text = explained(exercise([2, -1], [([1, -1], "<=", 1)], [(0, 4), (0, 9)], style))
    assert "x1 sale al limite superiore con un passo di (4 - 1)/1 = 3" in text
    assert "Entra in base x2 ed esce x1, che passa in N⁺" in text
    assert "x* = (4, 3), con valore massimo z* = 5" in text


@in_each_style
def test_a_variable_crosses_to_its_other_bound_with_no_pivot(style):
    text = explained(exercise([2, -1], [([1, 1], "<=", 9)], [(1, 4), (2, 9)], style))
    assert "x1 raggiunge l'altro suo limite con un passo di 4 - 1 = 3" in text
    assert "La variabile x1 passa in N⁺" in text
    assert "x1 = 1 + 3 = 4 e x3 = 6 - 3 = 3" in text
    assert "Accanto" not in text and "rettangolo" not in text and "Gauss" not in text


def test_a_variable_falls_from_its_upper_bound():
    text = explained(exercise([3, 2], [([3, 1], "<=", 7)], [(0, 2), (0, 4)]))
    assert (
        "Muoviamo x1. Per ogni unità di cui scende dal limite superiore, ai valori in base si somma" in text
    )
    assert "x1 = 2 - 1 = 1 e x2 = 1 + 3 · 1 = 4" in text
    assert "x* = (1, 4), con valore massimo z* = 11" in text


@pytest.mark.parametrize(
    ("style", "signs", "value"),
    [
        (ROW_ZERO, "≥ 0 su N⁻ e ≤ 0 su N⁺", "z' = 0 - 2 · 3 = -6"),
        (F_ROW, "≤ 0 su N⁻ e ≥ 0 su N⁺", "z = 0 + 2 · 3 = 6"),
        (ZJ_CJ, "≤ 0 su N⁻ e ≥ 0 su N⁺", "z' = 0 - 2 · 3 = -6"),
    ],
)
def test_the_criterion_and_the_objective_have_the_signs_of_the_style(style, signs, value):
    text = explained(exercise([2, 1], [([1, 1], "<=", 3)], [(0, 5), (0, 5)], style))
    assert f"sono {signs}: il criterio di ottimalità è soddisfatto" in text
    assert f"con {value}" in text


def test_a_tie_between_limits_leaves_a_basic_variable_at_a_bound():
    text = explained(exercise([2, -1], [([1, 1], "<=", 3)], [(0, 3), (0, 5)]))
    assert "x3 è in base e si trova a un suo limite: la nuova soluzione di base è degenere" in text


def test_a_fixed_variable_is_left_aside():
    text = explained(exercise([1, 5], [([1, 1], "<=", 6)], [(0, 9), (2, 2)]))
    assert "Non consideriamo x2, che ha i due limiti uguali" in text
    assert "x* = (4, 2)" in text


def test_a_step_with_no_limit_gives_the_ray():
    text = explained(exercise([2, 1], [([1, -1], "<=", 1)], [(1, 3), (2, None)]))
    assert "il passo è illimitato" in text
    assert "x(t) = (1, 2) + t (0, 1)" in text


def test_bounds_alone_can_empty_the_region():
    assert "w* = 2 > 0" in explained(exercise([1, 1], [([1, 1], ">=", 7)], [(0, 2), (0, 3)]))


@pytest.mark.parametrize("name", KNOWN)
def test_a_known_problem_has_the_optimum_that_it_has_with_bounds_as_rows(name):
    known = Exercise(known_problem(name), "bounded")
    trace, by_rows = KIND.trace(known), solve(known.problem)
    assert (trace.status, trace.objective) == (by_rows.status, by_rows.objective)
    assert marked(known, KIND.solution(known)).score == 1


def test_in_a_generated_exercise_a_variable_reaches_its_upper_bound():
    for each in generated("bounded", n=5):
        assert "passa in N⁺" in explained(each)


def test_nothing_that_the_student_sees_gives_away_the_outcome():
    exercises = [
        exercise(costs, [([2, 2], ">=", 8)], [(0, 2), (0, high)])
        for costs, high in (([1, -2], None), ([1, 2], None), ([1, 2], 1))
    ]
    assert [KIND.outcome(each)[0] for each in exercises] == ["optimal", "unbounded", "infeasible"]
    first, *others = (
        (KIND.statement(each)[0], list(KIND.form(each).groups()), replace(KIND.quiz(each), key=None))
        for each in exercises
    )
    assert others == [first, first]
