"""The graphical method."""

from dataclasses import replace
from fractions import Fraction

import pytest

from exgen.document.plain import plain_text
from exgen.errors import InputError, RequestError
from exgen.exercise import Exercise
from exgen.files.records import ready
from exgen.kinds.graphical.kind import KIND
from exgen.lp.numbers import vector
from exgen.lp.problem import FREE, Problem, Sense, Status
from exgen.lp.region import boundaries, region_of
from exgen.simplex.proof import other_optimum
from exgen.simplex.solver import solve
from tests.samples import codes, explained, generated, marked, messages, solution_with


def exercise(*problem):
    return ready(Exercise(Problem.of(*problem), "graphical"))


FACTORY = exercise("max", [30, 50], [([3, 2], "<=", 18), ([1, 0], "<=", 4), ([0, 2], "<=", 12)])
EDGE = replace(FACTORY, problem=replace(FACTORY.problem, objective=vector([6, 4])))
BAND = exercise("min", [3, -2], [([2, 3], "<=", 12), ([1, 1], ">=", 1)])
OPEN = exercise("min", [2, 3], [([1, 2], ">=", 4), ([2, 1], ">=", 4)])
ENDLESS = replace(OPEN, problem=replace(OPEN.problem, sense=Sense.MAX))
EMPTY = exercise("min", [-3, 4], [([1, 1], "<=", 4), ([0, 1], "<=", 9), ([2, 3], ">=", 18)])


def marks_with(exercise, **changes):
    return marked(exercise, solution_with(exercise, **changes))


def test_the_factory_makes_360_at_2_6():
    solution = KIND.solution(FACTORY).value
    assert solution["vertices"] == [["0", "0"], ["4", "0"], ["4", "3"], ["2", "6"], ["0", "6"]]
    assert solution["answer"] == {"status": "optimal", "objective": "360", "x": ["2", "6"], "unique": "yes"}
    assert "solo nel vertice D" in explained(FACTORY)


def test_the_band_has_its_minimum_at_0_4():
    answer = KIND.solution(BAND).value["answer"]
    assert (answer["objective"], answer["x"]) == ("-8", ["0", "4"])


@pytest.mark.parametrize(
    ("case", "sentence"),
    [
        (EDGE, "lato di estremi C e D"),
        (OPEN, "finiscono per uscirne"),
        (ENDLESS, "sono ammissibili per ogni t"),
        (EMPTY, "vale al massimo 12, mentre per il vincolo (3) dovrebbe arrivare a 18"),
        (exercise("min", [0, 1], [([1, 1], ">=", 2)]), "semiretta che parte da B con direzione (1, 0)"),
        (exercise("min", [1, 1], [([1, 1], ">=", 2)], [FREE, FREE]), "ogni suo punto è ottimo"),
        (exercise("min", [1, 2], [([1, 1], "=", 2)]), "Si riduce a un segmento"),
    ],
)
def test_each_outcome_is_explained_and_earns_full_marks(case, sentence):
    assert sentence in explained(case)
    assert marks_with(case).score == 1


@pytest.mark.parametrize(
    "names",
    [
        *([name] for name in KIND.properties),
        [],
        ["unbounded", "degenerate"],
        ["unbounded-region", "multiple-optima", "degenerate", "integer-optimum"],
    ],
)
def test_generated_exercises_have_exactly_the_properties_asked_for(names):
    for problem in (each.problem for each in generated("graphical", *names, n=6)):
        trace, vertices = solve(problem), region_of(problem).vertices
        is_open = (
            solve(replace(problem, sense=Sense.MAX, objective=vector([1, 1]))).status is Status.UNBOUNDED
        )
        holds = {
            "unbounded": trace.status is Status.UNBOUNDED,
            "infeasible": trace.status is Status.INFEASIBLE,
            "multiple-optima": other_optimum(trace) is not None,
            "unbounded-region": is_open and trace.status is Status.OPTIMAL,
            "degenerate": any(sum(row.is_tight_at(v) for row in boundaries(problem)) > 2 for v in vertices),
            "integer-optimum": "integer-optimum" in names and all(x.denominator == 1 for x in trace.x),
        }
        assert {name for name in holds if holds[name]} == set(names)
        assert all(x.denominator <= 6 for vertex in vertices for x in vertex)


def test_rows_and_denominators_are_honoured():
    for problem in (each.problem for each in generated("graphical", n=4, rows=4, max_denominator=2)):
        assert len(problem.constraints) == 4
        assert all(x.denominator <= 2 for vertex in region_of(problem).vertices for x in vertex)


def test_what_cannot_be_drawn_is_refused():
    with pytest.raises(RequestError, match="both"):
        generated("graphical", "infeasible", "degenerate")
    with pytest.raises(InputError, match="exactly 2 variables"):
        exercise("min", [1, 1, 1])


def test_right_answers_in_another_form_earn_full_marks():
    vertices = [[2, 6], ["-", "-"], [0, 0], ["8/2", 3], [0, 6], [4, 0], [2, 6]]
    assert marks_with(FACTORY, vertices=vertices, gradient=[3, 5], conflict="-", lines__1__1="-").score == 1
    assert marks_with(EDGE, answer__x=[3, "4,5"]).score == 1
    assert marks_with(EMPTY, conflict="(3), (1)", region="vuota", gradient=[-3, 4]).score == 1
    rounded = marks_with(OPEN, vertices__1=["1.33", "1,33"], vertices__2=[4, 0], vertices__0=[0, 4])
    assert (rounded.score, len(rounded.remarks)) == (1, 2)


@pytest.mark.parametrize(
    ("case", "changes", "code"),
    [
        (FACTORY, {"lines__0": [9, 6]}, "swapped-coordinates"),
        (FACTORY, {"lines__1__1": 4}, "line-misses-axis"),
        (FACTORY, {"vertices__2": [3, 4]}, "swapped-coordinates"),
        (FACTORY, {"vertices__5": [6, 0]}, "crossing-not-feasible"),
        (FACTORY, {"vertices__2": [4, 2]}, "point-not-vertex"),
        (FACTORY, {"vertices__0": None}, "missing-vertex"),
        (FACTORY, {"gradient": [-3, -5]}, "gradient-reversed"),
        (FACTORY, {"gradient": [5, 3]}, "wrong-gradient"),
        (FACTORY, {"answer__x": [4, 3], "answer__objective": 270}, "point-not-optimal"),
        (EDGE, {"answer__unique": "yes"}, "optimal-edge"),
        (OPEN, {"answer": {"status": "unbounded"}}, "open-region-optimum"),
        (ENDLESS, {"answer": {"status": "optimal", "x": [0, 4], "objective": 12}}, "best-vertex-not-optimal"),
        (EMPTY, {"conflict": [1, 2, 3]}, "wrong-conflict"),
    ],
)
def test_a_mistake_is_named_and_costs_once(case, changes, code):
    marks = marks_with(case, **changes)
    assert codes(marks) == [code]
    assert Fraction(3, 4) <= marks.score < 1


def test_a_wrong_intercept_is_followed_through_to_the_optimum():
    changes = {"lines__2__1": 3, "vertices": [[0, 0], [4, 0], [4, 3], [0, 3]]}
    marks = marks_with(FACTORY, **changes, answer__x=[4, 3], answer__objective=270)
    assert codes(marks) == ["arithmetic"]
    assert marks.consequences and marks.score > 0.9


def test_a_wrong_vertex_is_followed_through_to_the_optimum():
    marks = marks_with(FACTORY, vertices__3=[3, 6], answer__x=[3, 6], answer__objective=390)
    assert codes(marks) == ["point-not-vertex"]
    assert "3x1 + 2x2 = 21" in messages(marks.findings)[0]


@pytest.mark.parametrize(
    ("vertices", "best", "value", "code"),
    [
        ([[2, 6], [4, 3], [4, 6]], [4, 6], 420, "wrong-half-plane"),
        ([[0, 0], [6, 0], [2, 6], [0, 6]], [2, 6], 360, "constraint-left-out"),
    ],
)
def test_a_misread_constraint_is_one_mistake(vertices, best, value, code):
    assert codes(marks_with(FACTORY, vertices=vertices, answer__x=best, answer__objective=value)) == [code]


def test_a_guess_does_not_pay():
    assert marked(FACTORY, {"answer": KIND.solution(FACTORY).value["answer"]}).score == Fraction(1, 5)
    gave_up = marks_with(FACTORY, region="empty", vertices=None, answer={"status": "infeasible"})
    assert codes(gave_up) == ["region-shape"]
    assert gave_up.score <= Fraction(3, 10)


@pytest.mark.parametrize(
    "changes",
    [
        {"vertices": "A=(0,0); B=(4;0) e V3(4,3), D (2, 6), E = (0,6)."},
        {"vertices": ["(0,0)", "4 0", "(4, 3)", "[2, 6]", "0;6"]},
        {"lines": ["(6, 9)", "(4, -)", ["-", 6]], "gradient": "∇z = (3,5)"},
        {"answer__x": "x* = (2, 6)", "answer__status": ""},
        {"answer__x": [2, 6, 0, 2, 0]},
    ],
)
def test_points_may_be_typed_in_one_piece(changes):
    assert marks_with(FACTORY, **changes).score == 1


@pytest.mark.parametrize("text", ["quattro", "(0,0), 4 0, (4,3), (2,6), (0,6)"])
def test_a_list_that_cannot_all_be_read_is_flagged_and_not_called_wrong(text):
    marks = marks_with(FACTORY, vertices=text)
    assert (codes(marks), len(marks.flags)) == ([], 1)


def test_an_infeasible_point_with_the_optimal_value_is_not_the_optimum():
    assert codes(marks_with(FACTORY, answer__x=[12, 0])) == ["point-not-optimal"]


def test_a_gradient_with_no_region_does_not_make_the_origin_optimal():
    work = {"gradient": [-1, -1], "answer": {"x": [0, 0], "objective": 0, "unique": "yes"}}
    assert marked(FACTORY, work).score == 0


def test_the_word_optimal_alone_earns_nothing():
    assert marked(FACTORY, {"answer": {"status": "optimal"}}).score == 0


def test_a_conflict_with_no_lines_counts_for_a_fifth():
    marks = marks_with(EMPTY, lines=None)
    assert (codes(marks), marks.score) == (["missing-work", "unanswered"], Fraction(8, 25))


def test_another_problems_drawing_earns_nothing_and_is_flagged():
    marks = marked(FACTORY, KIND.solution(OPEN))
    assert (marks.score, codes(marks), len(marks.flags)) == (0, ["other-problem"], 1)


def test_every_intercept_upside_down_is_still_this_problem():
    assert "other-problem" not in codes(
        marked(BAND, {"lines": [["1/6", "1/4"], [1, 1]], "vertices": [[1, 5]]})
    )


def test_an_unreadable_vertex_is_flagged_and_not_called_wrong():
    marks = marks_with(FACTORY, vertices__2__0="quattro")
    assert (codes(marks), len(marks.flags)) == ([], 1)


def test_a_hint_names_the_vertex_that_is_missing_whatever_the_order():
    work = solution_with(FACTORY, vertices=[[0, 6], [2, 6], [4, 0], [0, 0]])
    hint = KIND.hint(FACTORY, work)
    assert "3x1 + 2x2 = 18 e x1 = 4" in plain_text((hint.idea, hint.place), "it")
    assert hint.fields[0] == "vertices.4.0"


def test_one_vertex_alone_is_no_sign_that_a_constraint_was_left_out():
    triangle = exercise("max", [1, 2], [([1, 1], "<=", 4)])
    found = codes(marks_with(triangle, vertices=[["0", "0"]]))
    assert found and "constraint-left-out" not in found
