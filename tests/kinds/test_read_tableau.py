"""Questions on a given tableau."""

from dataclasses import replace
from fractions import Fraction

import pytest

from exgen.document.blocks import Subquestion, Table
from exgen.document.plain import plain_text
from exgen.document.style import F_ROW, ZJ_CJ
from exgen.errors import InputError, RequestError
from exgen.exercise import Exercise
from exgen.files.records import ready
from exgen.files.styles import find_style
from exgen.kinds import kind_named
from exgen.kinds.read_tableau.facts import Given, faults
from exgen.lp.problem import Problem, Status
from exgen.simplex.solver import solve
from tests.samples import codes, explained, generated, known_problem, marked, messages, solution_with

KIND = kind_named("read-tableau")


def given(problem, basis, marked=None):
    return ready(Exercise(problem, "read-tableau").with_data(basis=basis, marked=marked))


# In the basis x6, x5, x1 the rows are x6 | 0 2 1 -1 | 4, x5 | 0 1 -1 1 | 2 and x1 | 1 1 2 1 | 5,
# with reduced costs -1, -3 and 2 under x2, x3 and x4, and a value of -10.
PROBLEM = Problem.of("max", [2, 3, 7], [([1, 1, 2], "<=", 5), ([-1, 0, -3], "<=", -3), ([1, 3, 3], "<=", 9)])
TIED = given(PROBLEM, ["x6", "x5", "x1"], ["x2", "x1"])


def marks_for(**changes):
    return marked(TIED, solution_with(TIED, **changes))


def test_blands_rule_breaks_a_tie_by_index_and_not_by_row():
    assert KIND.solution(TIED).value == {
        "x": ["5", "0", "0", "0", "2", "4"],
        "value": "-10",
        **{"feasible": "yes", "degenerate": "no", "optimal": "no", "unbounded": "no"},
        "marked": "ratio",
        "pivots": ["x2/x5", "x2/x6", "x3/x1"],
        "bland": {"enter": "x2", "leave": "x5", "value": "-12", "degenerate": "yes"},
    }


def test_the_objective_is_that_of_the_problem_as_the_style_shows_it():
    kept, turned = (KIND.solution(replace(TIED, style=style)) for style in (F_ROW, ZJ_CJ))
    assert (kept["value"].text, kept["bland.value"].text) == ("10", "12")
    assert (turned["value"].text, turned["bland.value"].text) == ("-10", "-12")


@pytest.mark.parametrize("name", KIND.properties)
def test_each_property_holds_by_its_definition(name):
    for exercise in generated("read-tableau", name, n=6):
        shown, trace = Given.of(exercise), solve(exercise.problem)
        tableau, (fault,) = shown.tableau, faults(shown.tableau, shown.marked)
        point, first = trace.form.original_point(tableau.point()), tableau.improving_columns()[:1]
        holds = {
            "pivot-ahead": tableau.is_feasible() and first and not tableau.unbounded_columns(),
            "optimal-tableau": point == trace.x,
            "unbounded-tableau": trace.status is Status.UNBOUNDED and tableau.unbounded_columns(),
            "infeasible-tableau": not exercise.problem.is_feasible(point),
            "degenerate-tableau": 0 in tableau.rhs,
            "tied-ratios": first and len(tableau.blocking_moves(*first)) > 1,
            "hidden-basis": shown.hides_basis
            and sum(sorted(tableau.column(j)) == [0, 0, 1] for j in range(tableau.width)) == 3,
            f"marked-{fault}": True,
        }
        assert holds[name]


def test_size_and_denominators_are_as_asked():
    for exercise in generated("read-tableau", "pivot-ahead", n=3, rows=2, cols=5, max_denominator=1):
        assert (len(exercise.problem.constraints), len(exercise.problem.objective)) == (2, 5)
        assert KIND.solution(exercise)["bland.value"].number().denominator == 1


def test_contradictions_are_refused():
    with pytest.raises(RequestError, match="both"):
        generated("read-tableau", "optimal-tableau", "tied-ratios")


def test_an_exam_problem_gets_a_tableau_with_a_pivot_ahead():
    exercise = ready(Exercise(known_problem("padova-2020-02-A-es2"), "read-tableau"))
    assert KIND.outcome(exercise)[0].startswith("pivot-ahead")


def test_a_legal_pivot_cannot_be_the_marked_one():
    with pytest.raises(InputError, match="is legal"):
        given(PROBLEM, ["x6", "x5", "x1"], ["x2", "x5"])


def test_a_degenerate_optimum_that_fails_the_test_is_not_called_worse():
    exercise = given(Problem.of("max", [1, -2], [([1, -1], "<=", 0), ([1, 1], "<=", 4)]), ["x3", "x4"])
    assert solve(exercise.problem).x == (0, 0)
    assert "il criterio è solo sufficiente" in explained(exercise)


@pytest.mark.parametrize(
    "typed", ["x3/x1, x2/x6, x2/x5", "(x5, x2) (x6, x2) (x1, x3)", "X2-X5; x_2->x_6; x₃ x₁"]
)
def test_pivots_may_be_typed_in_any_order_and_spelling(typed):
    assert marks_for(pivots=typed).score == 1


@pytest.mark.parametrize(
    ("code", "changes"),
    [
        ("basic-solution-misread", {"x": [4, 0, 0, 0, 2, 5]}),
        ("corner-sign", {"value": 10, "bland__value": 12}),
        ("degeneracy-misread", {"degenerate": "sì"}),
        ("pivot-fault-misjudged", {"marked": "sign"}),
        ("pivot-overlooked", {"pivots": "x2/x5, x3/x1"}),
        ("wrong-entering", {"pivots": "x2/x5, x2/x6, x3/x1, x4/x5"}),
        ("nonpositive-pivot", {"pivots": "x2/x5, x2/x6, x3/x5"}),
        ("ratio-not-minimum", {"pivots": "x2/x5, x2/x6, x3/x6"}),
        ("not-blands-choice", {"bland__leave": "x6"}),
        ("step-sign", {"bland__value": -8}),
    ],
)
def test_a_mistake_is_named_and_charged_once(code, changes):
    marks = marks_for(**changes)
    assert codes(marks) == [code], messages(marks.findings)
    assert Fraction(3, 4) <= marks.score < 1


def test_the_next_value_follows_the_students_own_pivot():
    dantzig = {"enter": "x3", "leave": "x1", "value": "-35/2", "degenerate": "no"}
    assert codes(marks_for(bland=dantzig)) == ["not-blands-choice"]
    assert codes(marks_for(bland=dantzig, pivots="x3/x1")) == ["pivot-overlooked"]


def test_a_false_stop_is_one_mistake_but_earns_nothing_for_the_rest():
    marks = marks_for(optimal="yes", pivots="-", bland=None)
    assert codes(marks) == ["optimality-misread"]
    assert marks.score <= Fraction(1, 2)


def test_where_the_method_stops_dashes_and_blanks_are_right_and_a_pivot_is_not():
    (exercise,) = generated("read-tableau", "optimal-tableau")
    dashes = dict.fromkeys(("enter", "leave", "value", "degenerate"), "-")
    assert marked(exercise, solution_with(exercise, bland=dashes, pivots="")).score == 1
    assert codes(marked(exercise, solution_with(exercise, bland__enter="x1"))) == ["pivot-after-stop"]


@pytest.mark.parametrize("point", ["(5, 0, 0, 0, 2, 4)", [5, "", "-", "", 2, 4], {"x1": 5, "x5": 2, "s3": 4}])
def test_the_solution_may_be_typed_in_one_piece_by_name_or_without_its_zeros(point):
    assert marks_for(x=point).score == 1


def test_pivots_may_use_the_slacks_usual_names():
    assert marks_for(pivots="x2/s2, x2/s3 e x3/x1", bland__leave="s2").score == 1


def test_verdicts_do_not_follow_from_an_invented_point():
    verdicts = dict.fromkeys(("feasible", "degenerate", "optimal", "unbounded"), "no")
    marks = marked(TIED, {"x": [-1] * 6, "value": 0, **verdicts, "pivots": "-"})
    assert ("feasibility-misread" in codes(marks), marks.consequences) == (True, ())
    assert marks.score < Fraction(1, 10)


def test_a_verdict_follows_from_one_misread_sign():
    marks = marks_for(x__4=-2, feasible="no", pivots="-", bland=None)
    assert (codes(marks), len(marks.consequences)) == (["basic-solution-misread"], 1)


def test_choices_alone_count_for_a_fifth():
    (exercise,) = generated("read-tableau", "optimal-tableau")
    marks = marked(exercise, solution_with(exercise, x=None, value=None))
    assert (codes(marks), marks.score) == (["missing-work", "unanswered"], Fraction(48, 68) / 5)


def test_another_tableaus_solution_is_flagged_but_a_misread_row_is_not():
    copied = marks_for(x=[0, 7, 0, 9, 0, 6], value=3, pivots="x1/x2")
    assert (copied.score, codes(copied), len(copied.flags)) == (0, ["other-problem"], 1)
    assert not marks_for(x=[0, -1, -3, 2, 0, 0], value=3, pivots="x2/x1").flags


HIDDEN = ready(replace(TIED, properties=("hidden-basis",), style=find_style("padova")))
OPTIMAL = given(Problem.of("max", [2, 1], [([1, 1], "<=", 4), ([1, -1], "<=", 6)]), ["x1", "x4"])


def shares(exercise):
    return {block.label: block.share for block in KIND.statement(exercise) if isinstance(block, Subquestion)}


@pytest.mark.parametrize(
    ("exercise", "label", "changes"),
    [
        (TIED, "a)", {"x": None}),
        (TIED, "b)", {"value": None}),
        (TIED, "d)", {"degenerate": None}),
        (TIED, "g)", {"marked": None}),
        (TIED, "h)", {"pivots": None}),
        (TIED, "i)", {"bland__enter": None, "bland__leave": None}),
        (TIED, "j)", {"bland__value": None}),
        (TIED, "k)", {"bland__degenerate": None}),
        (HIDDEN, "a)", {"basis": None}),
        (HIDDEN, "b)", {"x": None}),
        (OPTIMAL, "g)", {"marked": None}),
    ],
)
def test_a_question_left_out_costs_the_share_that_is_printed_beside_it(exercise, label, changes):
    assert sum(shares(exercise).values()) == 1
    assert marked(exercise, solution_with(exercise, **changes)).score == 1 - shares(exercise)[label]


def test_the_questions_are_the_same_whether_or_not_the_method_stops():
    assert list(shares(OPTIMAL)) == list(shares(TIED))


def test_a_hidden_basis_is_not_printed_and_z_has_a_column():
    (table,) = (block for block in KIND.statement(HIDDEN) if isinstance(block, Table))
    assert [" ".join(plain_text(cell.content, "it") for cell in row).split() for row in table.rows[1:3]] == [
        ["-z", "0", "-1", "-3", "2", "0", "0", "-1", "10"],
        ["0", "2", "1", "-1", "0", "1", "0", "4"],
    ]
    assert "colonna di x2, riga 3 dei vincoli" in explained(HIDDEN)


def test_the_form_for_a_hidden_basis_is_the_same_for_every_basis():
    other = ready(given(PROBLEM, ["x4", "x2", "x3"]).with_data(hidden_basis=True))
    assert KIND.form(other) == KIND.form(HIDDEN)


def test_a_basis_that_cannot_be_told_is_not_hidden():
    twins = given(Problem.of("max", [0, 1], [([1, 1], "<=", 4), ([0, 2], "<=", 6)]), ["x3", "x4"])
    with pytest.raises(InputError, match="x1 also has the column of a basic variable"):
        ready(twins.with_data(hidden_basis=True))


def test_a_wrong_variable_in_the_basis_is_charged_once():
    own = {"basis": "x1, x4, x6", "x": [5, 0, 0, 2, 0, 4], "bland__leave": "x4"}
    marks = marked(HIDDEN, solution_with(HIDDEN, pivots="x2/x4, x2/x6, x1/x3", **own))
    assert (codes(marks), marks.flags) == (["basic-solution-misread"], ())
    assert marks.score == 1 - shares(HIDDEN)["a)"] * Fraction(2, 3)


def test_to_name_every_variable_or_every_pair_earns_nothing_for_the_basis_and_little_for_the_pivots():
    slots = {slot.path: [each.value for each in slot.options] for slot in KIND.form(HIDDEN).slots()}
    marks = marked(HIDDEN, solution_with(HIDDEN, basis=slots["basis"], pivots=slots["pivots"]))
    assert not marks.flags
    assert marks.score == 1 - shares(HIDDEN)["a)"] - shares(HIDDEN)["i)"] * Fraction(12, 15)


@pytest.mark.parametrize("typed", ["x6 x5 x1", "{X1, x_5, x6}", "-z, x1, x5, x6"])
def test_the_basis_may_be_typed_in_any_order_and_with_z(typed):
    assert marked(HIDDEN, solution_with(HIDDEN, basis=typed)).score == 1
