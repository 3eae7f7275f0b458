from fractions import Fraction
from statistics import mean

import pytest

from exgen.document.work import Work
from exgen.errors import InputError, RequestError
from exgen.exercise import Exercise
from exgen.files.records import ready
from exgen.kinds import kind_named
from exgen.lp.dual import dual_of
from exgen.lp.problem import Problem
from exgen.simplex.solver import solve
from tests.kinds.free_marks import best_blind_score, classroom, copied
from tests.samples import codes, explained, generated, marked, messages, solution_with


def adopted(problem, **data):
    return ready(Exercise(problem, "weak-duality", data=Work.of(data)))


BOUNDED = Problem.of("min", [1, -2], [([1, 1], ">=", 2), ([-1, 1], ">=", 1), ([0, 1], "<=", 3)])
BRACKET = adopted(BOUNDED, x=["1/2", "3/2"], y=[1, 0, -3])
UNBOUNDED = adopted(Problem.of("min", ["1/2", -1], [([2, -3], "<=", 6), ([-1, 1], "<=", 2)]))
BOTH_EMPTY = adopted(Problem.of("max", [2, -1], [([1, -1], "<=", 1), ([-1, 1], "<=", -2)]))


def marks_for(exercise, **changes):
    return marked(exercise, solution_with(exercise, **changes))


def test_the_points_of_the_notes_bracket_the_optimum():
    solution = solution_with(BRACKET)
    assert solution["dual.objective"].text == "2y1 + y2 + 3y3"
    assert solution["dual.constraints.1"].text == "y1 + y2 + y3 <= -2"
    assert solution["answer"].value == {"lower": "-7", "upper": "-5/2"}
    assert "z* = -6" in explained(BRACKET)


def test_the_unbounded_problem_of_the_notes_has_an_empty_dual():
    solution = solution_with(UNBOUNDED)
    assert solution["dual.constraints"].value == ["2y1 - y2 <= 1/2", "-3y1 + y2 <= -1"]
    assert solution["answer"].value == {
        "status": "unbounded",
        "possible": ["infeasible"],
        "dual": "infeasible",
    }


@pytest.mark.parametrize(
    ("name", "outcomes"),
    [
        ("bracket", {("optimal", "optimal")}),
        ("both-optimal", {("optimal", "optimal")}),
        ("unbounded", {("unbounded", "infeasible")}),
        ("dual-unbounded", {("infeasible", "unbounded")}),
        ("both-infeasible", {("infeasible", "infeasible")}),
        ("infeasible", {("infeasible", "unbounded"), ("infeasible", "infeasible")}),
    ],
)
@pytest.mark.parametrize("size", [{}, {"rows": 3, "cols": 4}])
def test_each_pair_of_outcomes_can_be_asked_for(name, outcomes, size):
    problems = [exercise.problem for exercise in generated("weak-duality", name, n=12, **size)]
    assert {(solve(problem).status, solve(dual_of(problem)).status) for problem in problems} == outcomes


def test_the_question_on_outcomes_looks_the_same_for_all_four():
    kind, exercises = kind_named("weak-duality"), generated("weak-duality", "outcomes", n=20)
    assert len({kind.outcome(exercise) for exercise in exercises}) == 4
    for exercise in exercises:
        assert kind.form(exercise) == kind.form(exercises[0])
        assert kind.quiz(exercise).groups == kind.quiz(exercises[0]).groups
        assert kind.statement(exercise)[0] == kind.statement(exercises[0])[0]


@pytest.mark.parametrize(
    "names", [("bracket", "unbounded"), ("infeasible", "both-optimal"), ("unbounded", "both-infeasible")]
)
def test_contradictory_properties_are_refused(names):
    with pytest.raises(RequestError, match="no exercise is both"):
        generated("weak-duality", *names)


def test_any_feasible_points_are_right():
    marks = marks_for(BRACKET, x="(1, 3)", z=-5, y=[0, 0, -4], w=-12, answer={"lower": -12, "upper": -5})
    assert (marks.score, marks.consequences) == (1, ())


def test_a_point_is_read_in_the_students_own_dual_variables():
    dual = {
        "sense": "min",
        "objective": "-2y1 - y2 + 3y3",
        "constraints": ["y1 - y2 <= 1", "y1 + y2 - y3 <= -2"],
        "signs": [">=0"] * 3,
    }
    marks = marks_for(BRACKET, dual=dual, y=[1, 0, 3], w=7)
    assert (marks.score, marks.consequences) == (1, ())


def test_an_infeasible_point_is_charged_once_with_the_constraint_that_it_breaks():
    marks = marks_for(BRACKET, y=[1, 0, -2], w=-4, answer__lower=-4)
    assert codes(marks) == ["bound-point-infeasible"]
    assert "y1 + y2 + y3 ≤ -2 è violato" in messages(marks.findings)[0]
    assert marks.score >= Fraction(3, 4)


def test_a_point_that_suits_the_students_wrong_dual_costs_nothing_more():
    marks = marks_for(BRACKET, dual__constraints__1="y1 + y2 + y3 <= 2", y=[1, 0, -2], w=-4, answer__lower=-4)
    assert codes(marks) == ["dual-coefficients"]
    assert marks.consequences


def test_a_wrong_value_carried_into_the_bound_is_charged_once():
    assert codes(marks_for(BRACKET, w=-9, answer__lower=-9)) == ["arithmetic"]


def test_a_dual_with_enormous_numbers_is_flagged_and_not_followed():
    marks = marks_for(BRACKET, dual__objective="1" + " * 1e99" * 55 + " * y1")
    assert (codes(marks), len(marks.flags)) == ([], 1)


def test_exchanged_bounds_are_one_mistake():
    assert codes(marks_for(BRACKET, answer={"lower": "-5/2", "upper": -7})) == ["bounds-exchanged"]


def test_bounds_with_no_points_earn_nothing():
    assert marked(BRACKET, {"answer": {"lower": -7, "upper": "-5/2"}}).score == 0


def test_an_empty_primal_does_not_imply_an_unbounded_dual():
    marks = marks_for(BOTH_EMPTY, answer__possible=["unbounded"], answer__dual="unbounded")
    assert codes(marks) == ["empty-implies-unbounded"]
    assert marks.score >= Fraction(3, 4)


def test_outcomes_may_be_typed_in_words_and_missing_points_dashed():
    changes = {
        "answer__possible": "illimitato o non ammissibile",
        "answer__dual": "vuoto",
        "x": ["-", "-"],
        "z": "-",
    }
    marks = marks_for(BOTH_EMPTY, **changes)
    assert (marks.score, marks.flags) == (1, ())


def test_a_wrong_primal_outcome_is_followed_through():
    answer = {"status": "optimal", "possible": ["optimal"], "dual": "optimal"}
    assert codes(marks_for(UNBOUNDED, answer=answer)) == ["primal-outcome"]
    assert marked(UNBOUNDED, {"answer": answer}).score <= Fraction(1, 5)


def test_a_wrong_implication_is_named():
    assert codes(marks_for(UNBOUNDED, answer__possible=["unbounded", "infeasible"])) == [
        "impossible-outcomes"
    ]


@pytest.mark.parametrize(
    ("problem", "data", "cause"),
    [
        (UNBOUNDED.problem, {"task": "bracket"}, "no optimum"),
        (BOUNDED, {"y": [0, 0, 0]}, "not feasible for D"),
        (BOUNDED, {"x": [1]}, "expected 2 numbers"),
    ],
)
def test_data_that_does_not_suit_the_problem_is_refused(problem, data, cause):
    with pytest.raises(InputError, match=cause):
        adopted(problem, **data)


def test_a_mistake_that_makes_the_origin_feasible_does_not_pay():
    marks = marks_for(BRACKET, dual__constraints__1="y1 + y2 + y3 >= -2", y=[0, 0, 0], w=0, answer__lower=0)
    assert codes(marks) == ["dual-relation"]
    assert Fraction(3, 4) <= marks.score < Fraction(4, 5)
    assert [remark.code for remark in marks.remarks] == ["cut-short"]


def test_an_infeasible_origin_earns_no_value_and_no_bound():
    marks = marks_for(BRACKET, y=[0, 0, 0], w=0, answer__lower=0)
    assert (codes(marks), marks.score) == (["bound-point-infeasible"], Fraction(65, 100))


def test_a_miscopied_coordinate_is_one_mistake_though_the_value_shows_it_too():
    assert codes(marks_for(BRACKET, y=[1, 0, 3])) == ["bound-point-infeasible"]


def test_a_point_may_break_the_constraint_that_the_student_left_out():
    marks = marks_for(BRACKET, dual__constraints=["y1 - y2 <= 1"], y=[1, 0, 0], w=2, answer__lower=2)
    assert codes(marks) == ["dual-missing-constraint"]


@pytest.mark.parametrize("y", [[1, 1], [3, 2, 1]])
def test_after_splitting_an_equation_the_point_may_have_both_variables_or_their_difference(y):
    exercise = adopted(Problem.of("min", [3, 4], [([1, 1], "=", 5), ([1, 2], ">=", 6)]))
    dual = {
        "sense": "max",
        "objective": "5y1 - 5y2 + 6y3",
        "constraints": ["y1 - y2 + y3 <= 3", "y1 - y2 + 2y3 <= 4", "y >= 0"],
    }
    assert marks_for(exercise, dual=dual, y=y, w=11, answer__lower=11).score == 1


def test_outcomes_with_no_work_behind_them_earn_a_fifth_of_their_marks():
    marks = marked(UNBOUNDED, {"answer": solution_with(UNBOUNDED)["answer"].value})
    assert marks.score == Fraction(7, 100)
    assert "missing-work" in codes(marks)
    assert marks_for(UNBOUNDED, dual=None, x=[1, 2], z="-3/2").score == Fraction(3, 5)


@pytest.mark.parametrize("name", ["outcomes", "unbounded", "dual-unbounded", "both-infeasible"])
def test_a_class_with_one_pair_of_outcomes_gains_little_by_copying_or_guessing(name):
    exercises = classroom("weak-duality", 20, name)
    assert mean(marks.score for marks in copied(exercises)) <= 0.3
    assert best_blind_score(exercises, most_changes=12) <= 0.3
