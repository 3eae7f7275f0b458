"""From a story to a model."""

from dataclasses import replace
from fractions import Fraction

import pytest

from exgen.errors import InputError, RequestError
from exgen.exercise import Exercise
from exgen.files.records import ready
from exgen.grading.halfspaces import implies, nonnegativity
from exgen.kinds import kind_named
from exgen.kinds.modelling.stories import STORIES
from exgen.lp.problem import NONNEGATIVE, Bounds, Problem, Status
from exgen.simplex.proof import other_optimum
from exgen.simplex.solver import solve
from tests.samples import codes, explained, generated, marked, messages, solution_with


def told(problem, **data):
    return ready(Exercise(problem, "modelling").with_data(**data))


THREE_PLANTS = Problem.of("max", [30, 50], [([3, 2], "<=", 18), ([1, 0], "<=", 4), ([0, 2], "<=", 12)])
PLANTS = told(THREE_PLANTS, story="detergents", table=3)
ROWS = ("3x1 + 2x2 <= 18", "x1 <= 4", "2x2 <= 12")
ALLOY = told(
    Problem.of("min", [7, 3, 4], [([10, -10, 5], ">=", 0), ([1, 1, 1], "=", 200), ([1, 0, -2], "<=", 0)]),
    story="foundry",
    table=1,
    percentages=[60],
)


def marks_for(constraints=ROWS, x=(2, 6), value=360, status="optimal", **changes):
    model = {"sense": "max", "objective": "30x1 + 50x2", "constraints": constraints, "signs": "x1, x2 >= 0"}
    return marked(PLANTS, model | changes | {"answer": {"status": status, "objective": value, "x": x}})


def test_the_notes_three_plants_earn_360_at_2_and_6():
    answer = kind_named("modelling").solution(PLANTS)["answer"].value
    assert answer == {"status": "optimal", "objective": "360", "x": ["2", "6"]}
    assert "2\u00a0hl di detersivo e 6\u00a0hl di sgrassatore" in explained(PLANTS)


@pytest.mark.parametrize("name", STORIES)
def test_a_story_has_an_optimum_and_no_constraint_to_spare(name):
    for exercise in generated("modelling", name, n=2):
        problem, rows = exercise.problem, exercise.problem.constraints
        assert exercise.data["story"].text == name
        assert STORIES[name].family in exercise.properties
        assert solve(problem).status is Status.OPTIMAL
        signs = nonnegativity(len(problem.objective))
        assert not any(implies([*rows[:i], *rows[i + 1 :], *signs], row) for i, row in enumerate(rows))


def test_two_variables_give_one_integer_optimum():
    for exercise in generated("modelling", n=12, cols=2):
        trace = solve(exercise.problem)
        assert all(x > 0 and x.denominator == 1 for x in trace.x)
        assert other_optimum(trace) is None


@pytest.mark.parametrize(
    ("family", "rows", "cols"),
    [("production", 5, 4), ("diet", 2, 3), ("blending", 3, 2), ("transport", 6, 9)],
)
def test_family_and_size_are_as_asked(family, rows, cols):
    (exercise,) = generated("modelling", family, rows=rows, cols=cols)
    assert STORIES[exercise.data["story"].text].family == family
    assert (len(exercise.problem.constraints), len(exercise.problem.objective)) == (rows, cols)


def test_impossible_requests_are_refused_with_what_is_possible():
    with pytest.raises(RequestError, match="transport has 4x4, 5x6, 6x9"):
        generated("modelling", "transport", cols=2)
    with pytest.raises(RequestError, match="both"):
        generated("modelling", "bakery", "diet")


def test_a_lecturers_production_problem_gets_a_story_with_its_bounds_in_words():
    bounded = replace(THREE_PLANTS, bounds=(Bounds(Fraction(3), None), NONNEGATIVE))
    exercise = ready(Exercise(bounded, "modelling"))
    assert "almeno 3\u00a0unità di P1" in explained(exercise)
    assert solve(exercise.problem).x == solve(bounded).x


def test_a_problem_of_another_shape_is_refused():
    with pytest.raises(InputError, match="only a production problem"):
        ready(Exercise(Problem.of("min", [1, -1], [([1, 1], "<=", 4)]), "modelling"))
    with pytest.raises(InputError, match="does not tell"):
        told(THREE_PLANTS, story="cattle", table=3)


@pytest.mark.parametrize(
    "changes",
    [
        {"constraints": ["6 >= x2", "x1 ≤ 4", "1,5x1 <= 9 - x2"]},
        {"constraints": [*ROWS, "x1 + x2 <= 100", "-", ROWS[0]]},
        {"constraints": [ROWS[0], "0 <= x1 <= 4; 0 <= x2 <= 6"], "signs": ""},
        {"constraints": "reattore: 3x_1+2x_2<=18\nx1<=4,x2<=6"},
        {"signs": "x >= 0"},
        {"signs": "x1,x2>=0"},
        {"signs": "x1 ≥ 0 e x2 ≥ 0"},
        {"signs": "xi >= 0, i = 1, 2"},
        {"sense": "", "objective": "max z = 50x2 + 30x1"},
        {"sense": "min", "objective": "-30x1 - 50x2"},
        {"objective": "f(x) = 3x1 + 5x2", "value": 36},
        {"status": ""},
        {"x": "(2, 6)"},
        {"constraints": [f"{ROWS[0]} (reattore)", f"[mercato] {ROWS[1]}", f"{ROWS[2]} ore"]},
        {"signs": "x1, x2 >= 0, reali"},
        {"signs": "x ∈ R+"},
        {"signs": ["x1 >= 0", "x2 non negativa"]},
    ],
)
def test_an_equivalent_model_earns_full_marks(changes):
    marks = marks_for(**changes)
    assert (marks.score, messages((*marks.findings, *marks.consequences, *marks.flags))) == (1, [])


@pytest.mark.parametrize(
    "line", ["70x1 + 50x2 + 65x3 >= 12000", "70% x1 + 50% x2 + 65% x3 >= 60% (x1 + x2 + x3)"]
)
def test_a_percentage_may_refer_to_the_fixed_total_or_to_the_sum(line):
    assert marked(ALLOY, solution_with(ALLOY, constraints__0=line)).score == 1


@pytest.mark.parametrize(
    ("code", "changes"),
    [
        ("missing-constraint", {"constraints": ROWS[1:]}),
        ("extra-constraint", {"constraints": [*ROWS, "x1 + x2 >= 1"]}),
        ("constraint-direction", {"constraints": [ROWS[0], "x1 >= 4", ROWS[2]]}),
        ("constraint-relation", {"constraints": ["3x1 + 2x2 = 18", *ROWS[1:]]}),
        ("constraint-coefficient", {"constraints": ["3x1 + 2x2 <= 19", *ROWS[1:]]}),
        ("model-sense", {"sense": "min"}),
        ("model-objective", {"objective": "50x1 + 30x2"}),
        ("nonnegativity", {"signs": ""}),
        ("not-the-optimum", {"x": (4, 3), "value": 270}),
    ],
)
def test_a_mistake_is_named_and_charged_once(code, changes):
    marks = marks_for(**changes)
    assert codes(marks) == [code]
    assert Fraction(3, 4) <= marks.score < 1


@pytest.mark.parametrize(
    ("code", "changes"),
    [
        ("share-not-of-total", {"constraints__0": "0.7x1 + 0.5x2 + 0.65x3 >= 0.6"}),
        ("ratio-inverted", {"constraints__2": "2x1 <= x3"}),
    ],
)
def test_the_usual_mistakes_in_a_blend_are_named(code, changes):
    assert codes(marked(ALLOY, solution_with(ALLOY, **changes))) == [code]


def test_a_table_read_by_columns_is_one_mistake():
    exercise = told(
        Problem.of("max", [3, 4], [([1, 2], "<=", 8), ([3, 1], "<=", 9)]), story="bakery", table=2
    )
    work = solution_with(exercise, constraints=["x1 + 3x2 <= 8", "2x1 + x2 <= 9"])
    assert codes(marked(exercise, work)) == ["table-transposed"]


def test_the_optimum_of_the_students_own_model_costs_nothing_more():
    followed = marks_for(ROWS[1:], x=(4, 6), value=420)
    assert (codes(followed), followed.score) == (["missing-constraint"], marks_for(ROWS[1:]).score)
    assert [each.fields for each in followed.consequences] == [("answer",)]


def test_a_mistake_that_leaves_nothing_to_solve_does_not_pay():
    unbounded = marks_for(ROWS[1:2], x=(), value="", status="unbounded")
    assert codes(unbounded) == ["missing-constraint"] * 2
    assert unbounded.shares[-1].earned < unbounded.shares[-1].available / 2


def test_a_bare_answer_earns_a_fifth():
    answer = {"status": "optimal", "objective": 360, "x": [2, 6]}
    assert marked(PLANTS, {"answer": answer}).score == Fraction(1, 5)


def test_an_unreadable_line_is_flagged_and_not_called_missing():
    marks = marks_for(["3a + 2b <= 18", *ROWS[1:]])
    assert (codes(marks), [flag.fields for flag in marks.flags]) == ([], [("constraints.0",)])


def test_an_unreadable_line_excuses_one_missing_constraint_and_no_more():
    assert codes(marks_for(["3a + 2b <= 18", ROWS[1]])) == ["missing-constraint"]


def test_a_strict_inequality_gets_a_remark_and_no_penalty():
    marks = marks_for(signs="x1, x2 > 0")
    assert (marks.score, [remark.code for remark in marks.remarks]) == (1, ["strict-inequality"])


def test_a_wrong_line_is_taken_for_the_missing_constraint_that_it_resembles():
    found = {finding.code: finding for finding in marks_for(["2x1 + 3x2 <= 18", ROWS[1]]).findings}
    assert "reattore" in messages([found["constraint-coefficient"]])[0]


BLEND = told(
    Problem.of("min", [9, 10, 8], [([25, -25, 20], ">=", 0), ([1, 2, -7], "<=", 0), ([1, 1, 1], "=", 55)]),
    story="juice",
    table=2,
    percentages=[55, 13],
)
FEED = told(
    Problem.of("min", [450, 650], [([250, 200], ">=", 2850), ([100, 200], ">=", 1500)]),
    story="fertiliser",
    table=2,
)


def blend_marks(amount, total, first=80):
    rows = [f"{first}x1 + 30x2 + 75x3 >= {55 * amount}", f"14x1 + 15x2 + 6x3 <= {13 * amount}"]
    return marked(BLEND, solution_with(BLEND, constraints=[*rows, f"x1 + x2 + x3 = {total}"]))


@pytest.mark.parametrize("slip", [(60, 60), (55, 60), (60, 55), (55, 55, 85)])
def test_one_slip_in_a_blend_written_against_its_amount_costs_half_of_one_row(slip):
    marks = blend_marks(*slip)
    assert (codes(marks), marks.score) == (["constraint-coefficient"], 1 - Fraction(52, 80) / 6)


def test_demands_may_be_equations_and_supplies_written_so_are_one_mistake():
    (exercise,) = generated("modelling", "transport")
    rows = solution_with(exercise)["constraints"].value
    exact = [row.replace(">=", "=") for row in rows]
    assert marked(exercise, solution_with(exercise, constraints=exact)).score == 1
    all_exact = [row.replace("<=", "=") for row in exact]
    assert codes(marked(exercise, solution_with(exercise, constraints=all_exact))) == ["constraint-relation"]


@pytest.mark.parametrize(
    "changes",
    [
        {"constraints": ["250x1 + 200x2 >= 2.850", "100x1 + 200x2 >= 1,500"]},
        {"constraints": ["250x1 + 200x2 >= 2 850", "1.000x1 + 2.000x2 >= 15.000"]},
        {"constraints__0": "1.250x1 + x2 >= 14.250"},
        {"constraints__1": "0.33x1 + 0.67x2 >= 5"},
        {"answer__objective": "6.000"},
    ],
)
def test_the_data_settle_thousands_and_rounded_decimals(changes):
    marks = marked(FEED, solution_with(FEED, **changes))
    assert (marks.score, marks.flags) == (1, ())


def test_thousands_that_the_data_do_not_settle_are_flagged_and_are_no_mistake():
    marks = marked(FEED, solution_with(FEED, constraints__1="100x1 + 200x2 >= 1.600"))
    assert codes(marks) == []
    assert "1600 oppure 8/5" in messages(marks.flags)[0]


def test_another_storys_model_is_disowned_but_a_poor_model_is_not():
    assert codes(marked(PLANTS, solution_with(FEED))) == ["other-problem"]
    poor = marks_for(["30x1 + 50x2 <= 18", "3x1 + x2 >= 12", "x1 + x2 <= 34"], objective="18x1 + 12x2")
    assert poor.score > 0
    assert not poor.flags


def test_a_wrong_optimum_follows_from_no_model():
    assert marked(PLANTS, {"answer": {"status": "optimal", "objective": 270, "x": [4, 3]}}).score == 0


# The cheapest ration is (4, 5), at 4,65 €.
RATION = told(
    Problem.of("min", [60, 45], [([100, 140], ">=", 1100), ([100, 50], ">=", 650)]), story="cattle", table=2
)


def test_money_is_told_in_euros_and_the_variables_come_before_the_request():
    text = explained(RATION)
    assert "0,60" in text and "0,45" in text and "un costo di 4,65\u00a0€" in text
    assert "a cost of €4.65" in explained(RATION, "en")
    assert "un profitto di 360\u00a0€" in explained(PLANTS)
    assert text.index("Si indichino con x1 e x2, nell'ordine, le quantità (in kg)") < text.index("Formulare")


@pytest.mark.parametrize("objective", ["60x1 + 45x2", "0,60x1 + 0,45x2", "0.6 x1 + 0.45 x2"])
@pytest.mark.parametrize("value", ["465", "4,65", "4.65"])
def test_the_objective_and_its_value_may_each_be_in_euros_or_in_cents(objective, value):
    marks = marked(RATION, solution_with(RATION, objective=objective, answer__objective=value))
    assert (marks.score, marks.flags) == (1, ())


@pytest.mark.parametrize("value", ["4,66", "46,5", "46500", "0,0465"])
def test_another_value_is_wrong_in_either_unit(value):
    for objective in ("60x1 + 45x2", "0,60x1 + 0,45x2"):
        work = solution_with(RATION, objective=objective, answer__objective=value)
        assert codes(marked(RATION, work)) == ["misread-solution"]


def test_a_miscopied_price_costs_the_same_in_either_unit():
    marks = [
        marked(RATION, solution_with(RATION, objective=objective, answer__objective=value))
        for objective in ("60x1 + 40x2", "0,60x1 + 0,40x2")
        for value in ("440", "4,40")
    ]
    assert [codes(each) for each in marks] == [["model-objective"]] * 4
    assert len({each.score for each in marks}) == 1


def test_as_a_part_it_fixes_the_unit_that_later_parts_count_in():
    assert "Esprimere l'obiettivo in centesimi" in explained(replace(RATION, part="a"))
    assert "Esprimere" not in explained(RATION) + explained(replace(PLANTS, part="a"))


def test_dashes_before_every_constraint_are_bullets_unless_they_are_minus_signs():
    bullets = marks_for("\n".join(f"- {row}" for row in ROWS), signs="- x1, x2 >= 0")
    negated = marks_for(["- 3x1 - 2x2 >= -18", "- x1 >= -4", "- 2x2 >= -12"])
    assert [(each.score, each.flags) for each in (bullets, negated)] == [(1, ())] * 2
