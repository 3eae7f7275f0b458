"""Sensitivity analysis: its answers against solving again, its properties, and the marks."""

import re
from dataclasses import replace
from fractions import Fraction

import pytest

from exgen.document.blocks import Table
from exgen.document.plain import plain_text
from exgen.document.style import F_ROW, STYLES
from exgen.errors import InputError, RequestError
from exgen.exercise import BuildsOn, Exercise
from exgen.files.records import ready
from exgen.kinds.sensitivity.data import study_of
from exgen.kinds.sensitivity.kind import KIND
from exgen.lp.linalg import identity, times
from exgen.lp.problem import FREE, NONNEGATIVE, Problem, Relation
from exgen.own_names import Shown
from exgen.render.terminal import terminal
from exgen.simplex.solver import solve
from tests.samples import codes, explained, generated, marked, messages, solution_with

EPSILON = Fraction(1, 1000)
FAR = 1000


def exercise_on(problem, **data):
    return ready(Exercise(problem, "sensitivity").with_data(**data))


# Optimum 36 at (2, 6), with x3 = 2.
PLANT = exercise_on(
    Problem.of("max", [3, 5], [([1, 0], "<=", 4), ([0, 2], "<=", 12), ([3, 2], "<=", 18)]),
    basis=["x3", "x2", "x1"],
    variable="x1",
    constraint=2,
    new_cost=4,
    new_column=[2, 3, 1],
)
# Optimum 9 at (3, 1).
DIET = exercise_on(
    Problem.of("min", [2, 3], [([1, 1], ">=", 4), ([1, 3], ">=", 6)]), basis=["x1", "x2"], constraint=1
)
EQUALITY = exercise_on(Problem.of("min", [2, 3, 5], [([-1, -1, -1], "=", -4), ([1, 3, 1], ">=", 6)]))


def studies():
    asked = [(), ("phase-one",), ("nonbasic-cost",)]
    drawn = [exercise for names in asked for exercise in generated("sensitivity", *names, n=12)]
    return map(study_of, (PLANT, DIET, EQUALITY, *drawn))


def probes(interval):
    """Values at, just inside and just outside each end, with whether they belong."""
    for end, outwards in ((interval.low, -1), (interval.high, 1)):
        if end is None:
            yield Fraction(outwards * FAR), True
        else:
            yield from ((end - outwards * EPSILON, True), (end, True), (end + outwards * EPSILON, False))


def swapped(values, index, value):
    return (*values[:index], value, *values[index + 1 :])


def answered(exercise=PLANT, **changes):
    return marked(exercise, solution_with(exercise, **changes))


def test_the_answers_of_a_small_example():
    assert KIND.solution(PLANT).value == {
        "inverse": [["1", "1/3", "-1/3"], ["0", "1/2", "0"], ["0", "-1/3", "1/3"]],
        "prices": ["0", "3/2", "1"],
        "cost_range": "0 <= c1 <= 15/2",
        "rhs_range": "6 <= b2 <= 18",
        "reduced_cost": "3/2",
        "answer": {"status": "yes"},
    }


def test_the_old_point_is_optimal_just_inside_a_cost_range_and_not_just_outside():
    for study in studies():
        problem = study.basis.problem
        point = solve(problem).x
        for cost, belongs in probes(study.cost_range.interval):
            changed = replace(problem, objective=swapped(problem.objective, study.variable, cost))
            assert (solve(changed).objective == changed.value_at(point)) == belongs


def test_the_shadow_price_predicts_the_optimum_just_inside_a_rhs_range_and_not_just_outside():
    for study in studies():
        problem, price = study.basis.problem, study.basis.prices[study.row]
        row, optimum = problem.constraints[study.row], solve(problem).objective
        for rhs, belongs in probes(study.rhs_range.interval):
            changed = replace(
                problem, constraints=swapped(problem.constraints, study.row, replace(row, rhs=rhs))
            )
            assert (solve(changed).objective == optimum + price * (rhs - row.rhs)) == belongs


def test_the_verdict_agrees_with_solving_with_the_new_variable():
    for study in studies():
        problem = study.basis.problem
        pairs = zip(problem.constraints, study.new_column, strict=True)
        rows = [((*row.coefficients, a), row.relation, row.rhs) for row, a in pairs]
        larger = Problem.of(problem.sense, (*problem.objective, study.new_cost), rows)
        assert (solve(larger).objective == solve(problem).objective) == study.stays_optimal


def test_the_inverse_takes_the_stated_right_hand_sides_to_the_tableaus():
    for basis in (study.basis for study in studies()):
        assert times(basis.inverse, basis.matrix) == identity(len(basis.matrix))
        assert times(basis.inverse, [[b] for b in basis.problem.rhs]) == tuple(
            (b,) for b in basis.tableau.rhs
        )


def test_each_property_holds_by_its_definition():
    def asked(*names):
        return map(study_of, generated("sensitivity", *names, n=12))

    assert all(study.variable in study.basis.tableau.basis for study in asked())
    assert {study.stays_optimal for study in asked()} == {True, False}
    assert all(study.variable not in study.basis.tableau.basis for study in asked("nonbasic-cost"))
    assert all(study.reduced_cost() < 0 for study in asked("new-variable-enters"))
    assert all(study.reduced_cost() > 0 for study in asked("new-variable-stays-out"))
    for study in asked("phase-one"):
        assert any(row.relation is Relation.GE and row.rhs > 0 for row in study.basis.problem.constraints)
    with pytest.raises(RequestError, match="no exercise is both"):
        generated("sensitivity", "new-variable-enters", "new-variable-stays-out")


def test_only_the_new_entry_depends_on_the_style():
    solutions = {name: KIND.solution(replace(PLANT, style=style)) for name, style in STYLES.items()}
    entries = {name: solution["reduced_cost"].text for name, solution in solutions.items()}
    assert entries == {"row-zero": "3/2", "f-row": "-3/2", "zj-cj": "-3/2"}
    assert len({str(solution.with_slots({"reduced_cost": None})) for solution in solutions.values()}) == 1
    assert "-1 - 1/3 Δ ≤ 0" in explained(replace(PLANT, style=F_ROW))


@pytest.mark.parametrize(
    "text",
    [
        "[0, 15/2]",
        "[0;7,5]",
        "0; 7.5",
        ["0", "15/2"],
        "c_1 ∈ [0,15/2]",
        "c >= 0 e c <= 7.5",
        "-3 ≤ Δc1 ≤ 9/2",
    ],
)
def test_a_range_is_right_however_it_is_written(text):
    assert answered(cost_range=text).score == 1


@pytest.mark.parametrize(
    "text",
    [
        "c2 >= 2",
        "[2, inf)",
        "[2, +∞]",
        "[2; +infinito[",
        "2, inf",
        ["2", "+inf"],
        "2 <= c2 < +oo",
        "delta >= -3",
    ],
)
def test_an_infinite_end_has_many_spellings(text):
    assert answered(PLANT.with_data(variable="x2"), cost_range=text).score == 1


@pytest.mark.parametrize(
    ("exercise", "changes", "code"),
    [
        (PLANT, {"inverse": [[1, 0, 1], [0, 2, 0], [0, 2, 3]]}, "inverse-not-inverted"),
        (PLANT, {"inverse": [[1, 0, 0], ["1/3", "1/2", "-1/3"], ["-1/3", 0, "1/3"]]}, "inverse-transposed"),
        (DIET, {"inverse": [["-3/2", "1/2"], ["1/2", "-1/2"]]}, "inverse-surplus-sign"),
        (PLANT, {"prices": [0, "-3/2", -1]}, "price-sign"),
        (PLANT, {"cost_range": "[-3, 9/2]"}, "range-variation"),
        (PLANT, {"cost_range": "[-3/2, 6]"}, "range-sign"),
        (PLANT, {"cost_range": "0 < c1 < 15/2"}, "range-open"),
        (PLANT, {"cost_range": "[0, 8]"}, "range-end"),
        (PLANT, {"rhs_range": "b2 >= 0"}, "range-row-for-column"),
        (PLANT, {"rhs_range": "[0, 18]"}, "range-loosest-limit"),
        (PLANT, {"reduced_cost": "-3/2", "answer__status": "no"}, "new-variable-sign"),
        (PLANT, {"answer__status": "no"}, "new-variable-verdict"),
    ],
)
def test_a_known_mistake_is_named(exercise, changes, code):
    marks = answered(exercise, **changes)
    assert codes(marks) == [code]
    assert Fraction(3, 4) <= marks.score < 1


def test_a_slip_in_the_inverse_carried_to_the_end_costs_once():
    marks = answered(
        inverse__2__1=-1, prices__1="-1/2", rhs_range="[6, 14]", reduced_cost="-9/2", answer__status="no"
    )
    assert (codes(marks), len(marks.consequences)) == (["arithmetic"], 4)
    assert marks.score == answered(inverse__2__1=-1).score


def test_giving_the_variation_in_both_ranges_costs_once():
    marks = answered(cost_range="[-3, 9/2]", rhs_range="[-6, 6]")
    assert (codes(marks), marks.score) == (["range-variation"], Fraction(7, 8))


def test_the_rows_of_the_inverse_may_come_in_another_order():
    marks = answered(inverse=KIND.solution(PLANT)["inverse"].value[::-1])
    assert (marks.score, [remark.code for remark in marks.remarks]) == (1, ["inverse-row-order"])


def test_an_inverse_that_saves_the_work_earns_no_follow_through():
    marks = marked(PLANT, {"inverse": identity(3), "prices": [0, 5, 3], "rhs_range": "b2 >= 6"})
    assert not marks.consequences


@pytest.mark.parametrize("name", ["Δ_2", "δ2", "θ", "ε", "λ", "t", "e", "db2", r"\Delta_{b_2}", "incremento"])
def test_an_increment_may_have_any_name(name):
    assert answered(rhs_range=f"-6 <= {name} <= 6").score == 1
    assert codes(answered(rhs_range=f"-6 <= {name} <= 7")) == ["range-end"]


@pytest.mark.parametrize(
    "text",
    [
        *(f"-6 <= Δ <= 6{word} 6 <= b2 <= 18" for word in (", cioè", " i.e.", " =>", " ⇔", ", e quindi")),
        "-6 <= θ <= 6 (cioè b2 ∈ [6, 18])",
        "6 <= b2 <= 18 (-6 <= Δ <= 6)",
        "[-6, 6] -> [6, 18]",
        "La base resta ottima per -6 ≤ Δ ≤ 6, cioè per 6 ≤ b2 ≤ 18.",
        "b2 = 12 + Δ con -6 <= Δ <= 6",
        "6 <= b2 + Δ <= 18",
        "6 <= b2* <= 18",
        "b2 => 6 e b2 =< 18",
        "tra 6 e 18",
    ],
)
def test_a_range_may_be_said_twice_or_in_words(text):
    assert answered(rhs_range=text).score == 1


@pytest.mark.parametrize(("change", "value"), [(6, 19), (7, 18), (7, 19)])
def test_one_wrong_end_in_a_range_said_twice_costs_half_of_it(change, value):
    marks = answered(rhs_range=f"-6 <= Δ <= {change}, cioè 6 <= b2 <= {value}")
    assert (codes(marks), marks.score) == (["range-end"], Fraction(7, 8))


@pytest.mark.parametrize("text", ["6 <= b1 <= 18", "6 <= b2 <= 18 euro", "la base non va bene per b2 <= 6"])
def test_another_datum_a_unit_or_a_denial_is_not_guessed_at(text):
    marks = answered(rhs_range=text)
    assert (codes(marks), len(marks.flags)) == ([], 1)


def test_an_increment_may_be_rounded():
    exercise = exercise_on(Problem.of("max", [2, 3], [([3, 1], "<=", 9), ([1, 3], "<=", 7)]))
    marks = answered(exercise, rhs_range="-6,67 <= Δ <= 12")
    assert (marks.score, [remark.code for remark in marks.remarks]) == (1, ["rounded-decimal"])


@pytest.mark.parametrize(
    ("inverse", "prices", "entry"),
    [([[1, 1, 1]] * 3, [8, 8, 8], 44), ([[2, 1, 1], [1, 2, 1], [1, 1, 2]], [8, 13, 11], 62)],
)
def test_a_made_up_inverse_is_not_followed_through_nor_taken_for_a_copy(inverse, prices, entry):
    work = {"inverse": inverse, "prices": prices, "rhs_range": "b2 >= 10", "reduced_cost": entry}
    marks = marked(PLANT, work)
    assert (marks.consequences, marks.flags) == ((), ())
    assert marks.score < Fraction(1, 10)


def test_a_verdict_does_not_follow_from_a_number_with_no_prices_behind_it():
    assert marked(PLANT, {"reduced_cost": -7, "answer": {"status": "no"}}).score == 0


def test_another_problems_answers_earn_nothing_and_are_flagged():
    marks = marked(PLANT, KIND.solution(generated("sensitivity", rows=3)[0]))
    assert (marks.score, codes(marks), len(marks.flags)) == (0, ["other-problem"], 1)


def test_an_infinite_end_alone_earns_nothing():
    marks = marked(PLANT.with_data(variable="x2"), {"cost_range": "c2 >= 0"})
    assert marks.score == 0


def test_a_message_says_what_was_written_and_how_to_get_it_right():
    (message,) = messages(answered(rhs_range="[6, 20]").findings)
    assert "«6 ≤ b2 ≤ 20» invece di «6 ≤ b2 ≤ 18»" in message
    assert "2 - 1/3 Δ ≥ 0" in message


def test_a_message_says_when_it_computes_from_the_students_own_prices():
    _, second = messages(answered(prices__2=2, reduced_cost=7).findings)
    assert "invece di 5/2. Il calcolo parte dai tuoi prezzi ombra" in second


def test_an_unreadable_range_is_flagged_and_not_called_wrong():
    marks = answered(cost_range="tra poco e tanto")
    assert (codes(marks), [flag.fields for flag in marks.flags]) == ([], [("cost_range",)])


def test_the_quiz_leaves_an_infinite_end_blank():
    assert KIND.quiz(PLANT.with_data(variable="x2")).key["cost_range"].value == ["2", None]


def test_a_degenerate_basis_gets_a_warning():
    problem = Problem.of("max", [1, 1], [([1, 0], "<=", 1), ([0, 1], "<=", 1), ([1, 1], "<=", 2)])
    assert "degenere" in explained(exercise_on(problem))
    assert "degenere" not in explained(PLANT)


@pytest.mark.parametrize(
    ("problem", "data", "reason"),
    [
        (Problem.of("max", [1, 1], [([1, -1], "<=", 1)]), {}, "unbounded"),
        (Problem.of("max", [1, 1], [([1, 1], "<=", -1)]), {}, "infeasible"),
        (Problem.of("max", [1, 1], [([1, 1], "<=", 1)], [FREE, NONNEGATIVE]), {}, "nonnegative"),
        (PLANT.problem, {"basis": ["x3", "x4", "x5"]}, "optimality criterion"),
        (PLANT.problem, {"new_column": [1, 2]}, "3 numbers"),
        (PLANT.problem, {"constraint": 4}, "from 1 to 3"),
    ],
)
def test_an_unsuitable_exercise_is_refused_with_the_reason(problem, data, reason):
    with pytest.raises(InputError, match=reason):
        exercise_on(problem, **data)


def test_the_questions_name_the_sense_that_they_refer_to_unless_that_is_an_earlier_answer():
    assert "si riferiscono al problema di massimo" in explained(PLANT)
    assert "si riferiscono al problema di minimo" in explained(DIET)
    part = replace(PLANT, part="c", builds_on=BuildsOn(model="a", optimum="b"))
    assert not re.search(r"massimo|minimo|\b(max|min)\b", terminal(Shown(part).question(), "it"))


def test_the_tableau_of_a_model_is_introduced_alike_for_either_sense():
    for exercise in (PLANT, DIET):
        part = replace(exercise, part="b", builds_on=BuildsOn(model="a"))
        assert "nel caso sia di massimo. La riga dell'obiettivo contiene i costi ridotti del" in explained(
            part
        )


def test_the_slack_variables_are_called_what_the_course_calls_them():
    assert "variabili di scarto" in explained(PLANT) and "variabili ombra" not in explained(PLANT)
    shadows = explained(replace(PLANT, style=F_ROW))
    assert "variabili ombra" in shadows and "scarto" not in shadows


def test_no_cost_of_the_minimum_stands_above_the_columns_of_a_maximum():
    def headings(exercise):
        statement = KIND.statement(replace(exercise, style=STYLES["zj-cj"]))
        [table] = (block for block in statement if isinstance(block, Table))
        return [plain_text(cell.content, "it") for cell in table.rows[0]]

    assert "c_j" in headings(DIET) and "c_j" not in headings(PLANT)


def test_a_further_unit_is_priced_only_where_the_basis_survives_it():
    problem = Problem.of("max", [3, 9], [([1, 4], "<=", 8), ([1, 2], "<=", 4)])
    text = explained(exercise_on(problem, basis=["x2", "x1"]))  # Both prices are 3/2, but b1 cannot grow.
    assert "b1 cresce" not in text and "b2 cresce di un'unità" in text
    assert "b2 cresce di un'unità, la base resta ottima e z* aumenta di 3/2" in explained(PLANT)


@pytest.mark.parametrize(
    ("exercise", "style", "read"),
    [
        (PLANT, "row-zero", "y1 sotto x3, y2 sotto x4 e y3 sotto x5"),
        (PLANT, "f-row", "-y1 sotto x3, -y2 sotto x4 e -y3 sotto x5"),
        (DIET, "row-zero", "y1 sotto x3 e y2 sotto x4"),
        (DIET, "zj-cj", "-y1 sotto x3 e -y2 sotto x4"),
    ],
)
def test_the_prices_are_found_in_the_objective_row_with_their_signs(exercise, style, read):
    assert f"troviamo {read}." in explained(replace(exercise, style=STYLES[style]))


def test_a_part_repeats_no_tableau_unless_the_optimum_may_come_from_a_drawing():
    def tables(exercise):
        part = replace(exercise, part="b", builds_on=BuildsOn(optimum="a"))
        return sum(isinstance(block, Table) for block in KIND.explain_briefly(part))

    assert (tables(EQUALITY), tables(PLANT)) == (0, 1)
