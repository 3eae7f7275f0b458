"""Find the error: what is planted, and how finding it is marked."""

from dataclasses import replace
from fractions import Fraction

import pytest

from exgen.document.blocks import Mark, Table
from exgen.document.style import STYLES, ZJ_CJ
from exgen.document.tableaux import Notation
from exgen.document.work import Work
from exgen.errors import InputError, RequestError
from exgen.exercise import Exercise
from exgen.files.records import ready
from exgen.kinds import kind_named
from exgen.kinds.find_the_error.adopt import flawed_of
from exgen.kinds.find_the_error.plant import Mistake
from exgen.lp.problem import Problem
from exgen.simplex.rules import Rule
from exgen.simplex.solver import solve
from tests.samples import codes, explained, generated, marked, messages, solution_with

KIND = kind_named("find-the-error")
# The right run brings in x1 for x4, then x3 for x5, and ends at (1/5, 0, 8/5) with the value −27/5.
PROBLEM = Problem.of("min", [-3, -1, -3], [([2, 1, 1], "<=", 2), ([1, 2, 3], "<=", 5), ([2, 2, 1], "<=", 6)])


def with_data(rule=Rule.ANY, **data):
    return ready(Exercise(PROBLEM, KIND.name, rule=rule).with_data(**data))


WRONG_RATIO = with_data(mistake="ratio-not-minimum", step=2, row="x6", column="x1")
UNSCALED = with_data(mistake="pivot-row-not-scaled", step=2)
SIGN = with_data(mistake="objective-sign", step=4)


@pytest.mark.parametrize("mistake", Mistake)
def test_the_simplex_grader_finds_the_planted_mistake_alone_in_work_of_one_length(mistake):
    for exercise in generated(KIND.name, mistake.as_property, n=2):
        flawed = flawed_of(exercise)
        assert sum(isinstance(block, Table) for block in KIND.statement(exercise)) == 4
        assert flawed.optimum == (solve(exercise.problem).x, solve(exercise.problem).objective)
        for style in STYLES.values():
            marks = marked(
                Exercise(exercise.problem, style=style), flawed.as_submission(Notation(style, flawed.form))
            )
            assert [(f.code, f.tableau or 5) for f in marks.findings] == [(mistake, flawed.plant.step)]


def test_with_no_property_the_mistake_and_its_place_vary_but_the_form_does_not():
    exercises = generated(KIND.name, n=24)
    assert len({KIND.outcome(exercise) for exercise in exercises}) >= 8
    assert len({exercise.data["step"].text for exercise in exercises}) >= 4
    assert len({repr(KIND.form(replace(e, style=ZJ_CJ)).slots()) for e in exercises}) == 1


def test_sizes_and_rule_are_honoured():
    (exercise,) = generated(KIND.name, rows=2, cols=4, pivots=2, max_denominator=3, rule=Rule.BLAND)
    shown = [tableau for tableau, _ in flawed_of(exercise).shown]
    assert (len(shown[0].rows), len(exercise.problem.objective), len(shown)) == (2, 4, 3)
    assert all(a.denominator <= 3 for tableau in shown for row in tableau.rows for a in row)
    assert "Bland" in explained(exercise)


def test_two_mistakes_cannot_be_asked_for():
    with pytest.raises(RequestError, match="drop one"):
        generated(KIND.name, "planted-setup", "planted-arithmetic")


def test_spaces_around_a_lecturers_data_do_not_matter():
    assert flawed_of(with_data(mistake="objective-sign ", step=" 4")) == flawed_of(SIGN)


def test_a_lecturer_may_choose_the_mistake_for_their_problem():
    assert with_data(mistake="arithmetic").data["mistake"].text == "arithmetic"
    assert ready(Exercise(PROBLEM, KIND.name, ("planted-setup",))).data["mistake"].text == "setup"


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        ({"mistake": "nonpositive-pivot"}, "no place"),
        ({"mistake": "typo"}, "must be one of"),
        ({"mistake": "ratio-not-minimum", "step": 2, "row": "x4", "column": "x1"}, "cannot be planted"),
        ({"mistake": "stopped-early", "step": 4}, "cannot be planted"),
    ],
)
def test_a_mistake_that_is_none_or_has_no_place_is_refused(data, reason):
    with pytest.raises(InputError, match=reason):
        with_data(**data)


def test_a_problem_that_needs_phase_one_is_taken_only_with_a_starting_basis():
    problem = Problem.of("min", [1, -2], [([1, 1], ">=", 2), ([-1, 1], ">=", 1), ([0, 1], "<=", 3)])
    with pytest.raises(InputError, match="start_basis"):
        ready(Exercise(problem, KIND.name))
    exercise = ready(Exercise(problem, KIND.name, start_basis=("x1", "x2", "x5")))
    assert marked(exercise, KIND.solution(exercise)).score == 1


def test_any_legal_pivot_corrects_a_wrong_one_unless_a_rule_is_stated():
    other = {"pivot__enter": "X_3", "pivot__leave": "x5"}
    assert marked(WRONG_RATIO, solution_with(WRONG_RATIO, **other)).score == 1
    ruled = replace(WRONG_RATIO, rule=Rule.BLAND)
    assert codes(marked(ruled, solution_with(ruled, **other))) == ["correction-wrong"]


@pytest.mark.parametrize(("enter", "leave"), [("x1", "x5"), ("x1", "x2")])
def test_an_illegal_pivot_is_no_correction(enter, leave):
    marks = marked(WRONG_RATIO, solution_with(WRONG_RATIO, pivot__enter=enter, pivot__leave=leave))
    assert (codes(marks), marks.score) == (["correction-wrong"], Fraction(11, 100))


@pytest.mark.parametrize(
    ("row", "column", "value"), [("x1", "x3", "0,5"), ("x1", "b", "1"), ("x4", "x4", "2/4")]
)
def test_any_wrong_cell_may_be_the_one_corrected(row, column, value):
    work = solution_with(UNSCALED, cell={"row": row, "column": column, "value": value})
    assert marked(UNSCALED, work).score == 1


def test_a_sound_cell_earns_nothing_and_a_wrong_one_with_a_bad_value_half():
    sound = marked(UNSCALED, solution_with(UNSCALED, cell={"row": "x5", "column": "rhs", "value": 4}))
    found = marked(UNSCALED, solution_with(UNSCALED, cell={"row": "x1", "column": "rhs", "value": -1}))
    assert (sound.score, found.score) == (Fraction(11, 100), Fraction(775, 1000))
    assert "2/2 = 1" in messages(found.findings)[0]


def test_a_cell_of_the_objective_row_has_the_sign_of_the_style():
    exercise = with_data(mistake="setup", step=1, row="costs", column="x2", values=[1])
    values = [KIND.solution(replace(exercise, style=style))["cell.value"].text for style in STYLES.values()]
    assert values == ["-1", "-1", "1"]


def test_looking_in_the_wrong_place_is_one_finding_and_solving_afresh_does_not_pay():
    marks = marked(SIGN, {"step": 2, "mistake": "arithmetic", "result": {"objective": "-27/5"}})
    assert (codes(marks), marks.score) == (["mistake-misplaced"], 0)


def test_a_wrong_name_does_not_cost_the_correction_and_is_told_once():
    marks = marked(UNSCALED, solution_with(UNSCALED, mistake="arithmetic"))
    assert (codes(marks), marks.score) == (["mistake-misnamed"], Fraction(3, 4))
    believed = {"step": 2, "mistake": "wrong-entering", "pivot": {"enter": "x3", "leave": "x5"}}
    assert codes(marked(UNSCALED, believed)) == ["mistake-misnamed"]


def test_the_step_and_the_name_count_for_a_fifth_with_no_correction():
    marks = marked(UNSCALED, solution_with(UNSCALED, cell=None))
    assert (codes(marks), marks.score) == (["missing-work", "unanswered"], Fraction(11, 100))


def test_a_right_pivot_in_swapped_boxes_keeps_the_step_and_the_name():
    work = solution_with(WRONG_RATIO, pivot={"enter": "x4", "leave": "x1"})
    assert marked(WRONG_RATIO, work).score == Fraction(55, 100)


@pytest.mark.parametrize(
    ("exercise", "correction"),
    [
        (WRONG_RATIO, {"pivot": {"enter": "x5", "leave": "x2"}}),
        (UNSCALED, {"cell": {"row": "x2", "column": "x3", "value": 7}}),
        (SIGN, {"result": {"objective": 31}}),
    ],
)
def test_a_correction_for_other_tableaux_earns_nothing_and_is_flagged(exercise, correction):
    marks = marked(exercise, solution_with(exercise, **correction))
    assert (marks.score, codes(marks), len(marks.flags)) == (0, ["other-problem"], 1)


@pytest.mark.parametrize(
    "result", [{"objective": "-27/5"}, {"x": "(0,2; 0; 1,6)"}, {"objective": "-5.4", "x": ["1/5", "", "8/5"]}]
)
@pytest.mark.parametrize("exercise", [with_data(mistake="stopped-early", step=3), WRONG_RATIO])
def test_the_right_result_corrects_any_mistake_that_spoils_it(exercise, result):
    assert marked(exercise, solution_with(exercise, pivot=None, result=result)).score == 1


@pytest.mark.parametrize("result", [{"objective": "27/5"}, {"x": ["1/5", 0, "8/5"]}])
def test_what_the_statement_already_says_is_no_correction(result):
    marks = marked(SIGN, solution_with(SIGN, result=result))
    assert (marks.score, marks.flags) == (Fraction(11, 100), ())


def test_words_and_dashes_are_understood():
    work = {
        "step": "Passo 4",
        "mistake": "segno del valore ottimo",
        "pivot": {"enter": "-", "leave": "-"},
        "result": {"objective": "-5,4", "x": ["-", "-", "-"]},
    }
    assert marked(SIGN, work).score == 1


def test_an_unreadable_answer_is_flagged_and_not_called_wrong():
    marks = marked(SIGN, solution_with(SIGN, mistake="boh"))
    assert (codes(marks), [flag.code for flag in marks.flags]) == ([], ["unreadable"])


def test_hints_stop_once_the_mistake_is_corrected():
    assert KIND.hint(SIGN, Work()) is not None
    assert KIND.hint(SIGN, KIND.solution(SIGN)) is None


def test_stored_data_may_have_leading_zeros_and_a_dash_for_nothing():
    exercise = generated("find-the-error", "planted-stopped-early", n=1)[0]
    typed = exercise.with_data(step="0" + exercise.data["step"].text, values="-")
    assert flawed_of(typed).plant == flawed_of(exercise).plant


def test_a_wrong_pivot_is_shown_only_in_the_step_that_the_key_names():
    tables = [block for block in KIND.statement(WRONG_RATIO) if isinstance(block, Table)]
    assert {cell.mark for table in tables for row in table.rows for cell in row} == {Mark.NONE}
    assert "Passo 2. Facciamo entrare x1 e uscire x6." in explained(WRONG_RATIO)
    assert "L'errore è al passo 2" in explained(WRONG_RATIO)


@pytest.mark.parametrize(
    ("exercise", "step", "is_right"),
    [(WRONG_RATIO, 1, True), (WRONG_RATIO, 2, True), (WRONG_RATIO, 3, False), (UNSCALED, 1, False)],
)
def test_a_wrong_pivot_may_also_be_placed_in_the_tableau_that_holds_it(exercise, step, is_right):
    assert (marked(exercise, solution_with(exercise, step=step)).score == 1) == is_right


def test_a_faulty_run_that_still_ends_at_the_optimum_is_told_apart():
    harmless = with_data(mistake="arithmetic", step=3, row="x1", column="x2", values=["6/5"])
    assert flawed_of(harmless).ends_at_the_optimum and "solo per caso" in explained(harmless)
    assert not flawed_of(SIGN).ends_at_the_optimum and "solo per caso" not in explained(SIGN)
