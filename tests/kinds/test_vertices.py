"""Solving by listing the vertices."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest

from exgen.errors import InputError, RequestError
from exgen.exercise import Exercise
from exgen.files.records import ready
from exgen.kinds.vertices.kind import KIND
from exgen.kinds.vertices.survey import survey_of
from exgen.lp.problem import FREE, Problem
from exgen.simplex.proof import other_optimum
from exgen.simplex.solver import solve
from tests.samples import codes, explained, generated, marked, solution_with


def exercise(*problem):
    return ready(Exercise(Problem.of(*problem), "vertices"))


FACTORY = exercise("max", [30, 50], [([3, 2], "<=", 18), ([1, 0], "<=", 4), ([0, 2], "<=", 12)])
BAND = exercise("min", [3, -2], [([2, 3], "<=", 12), ([1, 1], ">=", 1)])
ENDLESS = exercise("max", [1, 1], [([1, -1], "<=", 2), ([-2, 1], "<=", 1)])


def marks_with(exercise, **changes):
    return marked(exercise, solution_with(exercise, **changes))


def test_the_factory_has_eight_intersections_of_which_five_are_vertices():
    solution = KIND.solution(FACTORY).value
    assert [row.get("z") for row in solution["points"]] == ["270", "360", None, None, None, "120", "300", "0"]
    assert solution["answer"] == {"status": "optimal", "objective": "360", "x": ["2", "6"]}
    assert "formano 10 coppie" in explained(FACTORY)


def test_the_band_has_four_vertices_and_its_minimum_at_0_4():
    assert set(survey_of(BAND.problem).vertices) == {(1, 0), (6, 0), (0, 4), (0, 1)}
    assert KIND.solution(BAND).value["answer"] == {"status": "optimal", "objective": "-8", "x": ["0", "4"]}


def test_the_answer_agrees_with_the_simplex_in_two_and_three_variables():
    rng, outcomes = random.Random(1), set()
    for size in (2, 3) * 40:
        numbers = [[rng.randint(-2, 3) for _ in range(size)] for _ in range(rng.randint(1, 4))]
        rows = [(a, rng.choice(["<=", "<=", "<=", ">=", "="]), rng.randint(-1, 6)) for a in numbers[1:]]
        problem = Problem.of(rng.choice(["min", "max"]), numbers[0], rows)
        answer, trace = survey_of(problem).answer, solve(problem)
        assert answer.status is trace.status
        if trace.x:
            assert (answer.value, answer.is_unique) == (trace.objective, other_optimum(trace) is None)
        outcomes.add((size, answer.status))
    assert len(outcomes) == 6


def test_three_variables_are_solved_and_marked():
    solid = exercise("min", [-3, -1, -3], [([2, 1, 1], "<=", 2), ([1, 2, 3], "<=", 5), ([2, 2, 1], "<=", 6)])
    assert KIND.solution(solid)["answer.x"].value == ["1/5", "0", "8/5"]
    assert "formano 20 terne" in explained(solid)
    assert marks_with(solid).score == 1


@pytest.mark.parametrize("count", [3, 4, 5, 6])
def test_the_number_of_vertices_is_controlled_and_every_intersection_is_simple(count):
    for each in generated("vertices", f"vertices-{count}", n=4):
        survey = survey_of(each.problem)
        assert len(survey.vertices) == count
        assert all(x.denominator <= 6 and abs(x) <= 20 for point in survey.points for x in point)


def test_what_the_method_cannot_do_is_refused():
    with pytest.raises(RequestError, match="--rows must be between 4 and 6"):
        generated("vertices", "vertices-6", rows=2)
    with pytest.raises(InputError, match="no vertex"):
        exercise("min", [1, 1], [([1, 1], ">=", 2)], [FREE, FREE])


def test_points_go_in_any_order_and_any_optimal_point_is_right():
    rows = KIND.solution(FACTORY).value["points"]
    blank = {"x": ["-", "-"], "feasible": "-", "z": "-"}
    assert marks_with(FACTORY, points=[blank, *rows[::-1], rows[0]]).score == 1
    assert marks_with(exercise("max", [2, 2], [([1, 1], "<=", 4)]), answer__x=[1, 3]).score == 1


@pytest.mark.parametrize(
    ("changes", "code", "best", "value"),
    [
        ({"points__1": {"x": [1, 6], "feasible": "sì", "z": 330}}, "wrong-intersection", [1, 6], 330),
        ({"points__1": {"x": [3, 7], "feasible": "no"}}, "wrong-intersection", [0, 6], 300),
        ({"points__2__x": [9, 0]}, "swapped-coordinates", [2, 6], 360),
        ({"points__1": None}, "missing-intersection", [0, 6], 300),
        ({"points__1": {"x": [2, 6], "feasible": "no"}}, "vertex-discarded", [0, 6], 300),
        ({"points__2": {"x": [0, 9], "feasible": "yes", "z": 450}}, "crossing-not-feasible", [0, 9], 450),
        ({"points__0__z": 370}, "arithmetic", [4, 3], 370),
    ],
)
def test_a_mistake_is_named_and_the_conclusion_drawn_from_it_is_free(changes, code, best, value):
    marks = marks_with(FACTORY, **changes, answer__x=best, answer__objective=value)
    assert codes(marks) == [code]
    assert Fraction(3, 4) <= marks.score < 1


def test_the_best_vertex_of_an_unbounded_problem_is_not_its_optimum():
    marks = marks_with(ENDLESS, answer={"status": "optimal", "x": [2, 0], "objective": 2})
    assert codes(marks) == ["best-vertex-not-optimal"]
    assert "confrontare i vertici non basta" in explained(ENDLESS)


def test_one_point_is_no_comparison():
    origin = {"x": [0, 0], "feasible": "yes", "z": 0}
    marks = marked(
        FACTORY, {"points": [origin], "answer": {"status": "optimal", "x": [0, 0], "objective": 0}}
    )
    assert codes(marks) == ["missing-intersection", "missing-work", "point-not-optimal"]
    assert marks.score < Fraction(1, 4)


def test_an_infeasible_point_with_the_optimal_value_is_not_the_optimum():
    assert codes(marks_with(FACTORY, answer__x="(12, 0)")) == ["point-not-optimal"]


def test_another_problems_points_earn_nothing_and_are_flagged():
    marks = marked(FACTORY, KIND.solution(ENDLESS))
    assert (marks.score, codes(marks), len(marks.flags)) == (0, ["other-problem"], 1)


def test_wrong_points_valued_with_these_costs_are_still_this_problem():
    rows = [{"x": [k, 1], "feasible": "yes", "z": 30 * k + 50} for k in range(1, 6)]
    assert "other-problem" not in codes(marked(FACTORY, {"points": rows}))


def test_only_vertices_are_called_v_and_p_is_left_to_the_problem_of_a_part():
    text = explained(FACTORY)
    assert "V1, V2, V3, V4 e V5" in text and "P1 = (0, 9)" in text and "V6" not in text
    part = explained(replace(FACTORY, part="a"))
    assert "Q1 = (0, 9)" in part and "P1" not in part
