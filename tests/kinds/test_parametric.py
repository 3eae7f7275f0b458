"""Questions on a tableau with parameters: their answers, the grammar of conditions, and the marks."""

import random
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from itertools import product

import pytest

from exgen.document.blocks import Subquestion
from exgen.document.plain import plain_text
from exgen.document.style import F_ROW, ZJ_CJ
from exgen.errors import InputError
from exgen.exercise import Exercise
from exgen.files.records import ready
from exgen.kinds.parametric.compare import disagreement, same_set
from exgen.kinds.parametric.data import family_of
from exgen.kinds.parametric.kind import KIND
from exgen.kinds.parametric.model import Question
from exgen.lp.numbers import dot
from exgen.lp.problem import Problem, Status
from exgen.simplex.proof import other_optimum
from exgen.simplex.solver import solve
from exgen.simplex.start import opening_tableau
from exgen.topics.ranging.reading import PARAMETERS, readings
from exgen.topics.ranging.writing import region_typed
from tests.samples import codes, explained, generated, marked, messages, solution_with

EPSILON = Fraction(1, 1000)
PROBLEM = Problem.of("min", [1, 2], [([1, 1], "<=", 4), ([-1, 2], "<=", 6)])


def with_cells(*cells, problem=PROBLEM):
    listed = [{"row": row, "column": column, "value": value} for row, column, value in cells]
    return ready(Exercise(problem, "parametric").with_data(basis=["x3", "x4"], cells=listed))


EXAMPLE = with_cells(
    ("x3", "rhs", "3alfa - 1"),
    ("x4", "rhs", "4 - alfa"),
    ("costs", "x1", "beta - 2"),
    ("x3", "x1", "beta + 1"),
)


def condition(text):
    """The standard reading, if there is one."""
    return next((reading[-1] for reading in readings(text, [PARAMETERS.get])), None)


def answered(exercise=EXAMPLE, **answers):
    return marked(
        exercise, solution_with(exercise, **{f"answer__{key}": text for key, text in answers.items()})
    )


def problem_at(family, point):
    """The linear program that the tableau stands for, with numbers in place of the parameters."""
    width, costs = len(family.tableau.names), family.costs
    rows = zip(*([cell.at(point) for cell in family.column(j)] for j in range(width)), strict=True)
    return Problem.of(
        "min",
        [costs[j].at(point) if j in costs else 0 for j in range(width)],
        [(row, "=", b.at(point)) for row, b in zip(rows, family.rhs, strict=True)],
    )


def found_by_solving(family, point):
    problem, basis = problem_at(family, point), family.tableau.basis
    x = [problem.rhs[basis.index(j)] if j in basis else 0 for j in range(len(problem.objective))]
    if not problem.is_feasible(x):
        return set()
    names = [f"x{j + 1}" for j in basis]
    trace = solve(problem, start_basis=names)
    is_degenerate, at_once = 0 in problem.rhs, trace.pivots == 0
    is_best = trace.objective == dot(problem.objective, x)
    assert is_degenerate or is_best == opening_tableau(trace.form, names).is_dual_feasible()
    holds = {
        Question.FEASIBLE: True,
        Question.OPTIMAL: at_once and is_best,
        Question.UNBOUNDED: at_once and trace.status is Status.UNBOUNDED,
        Question.DEGENERATE: is_degenerate,
        Question.OTHER_OPTIMA: is_best and not is_degenerate and other_optimum(trace) is not None,
    }
    return {question for question, held in holds.items() if held}


def test_the_answers_of_a_small_example():
    assert KIND.solution(EXAMPLE).value["answer"] == {
        "feasible": "1/3 <= alfa <= 4",
        "optimal": "1/3 <= alfa <= 4 e beta >= 2",
        "unbounded": "1/3 <= alfa <= 4 e beta <= -1",
        "degenerate": "alfa = 1/3 oppure alfa = 4",
        "other_optima": "1/3 < alfa < 4 e beta = 2",
    }


def test_solving_again_at_and_on_both_sides_of_each_end_confirms_the_answers():
    for exercise in (EXAMPLE, *generated("parametric", n=10), *generated("parametric", "one-parameter", n=5)):
        family, solution = family_of(exercise), KIND.solution(exercise)
        claimed = {question: condition(solution[f"answer.{question}"].text) for question in Question}
        roots = ({cell.root for cell in family.cells.values() if cell.axis == k} for k in (0, 1))
        near = ([root + step for root in each for step in (-EPSILON, 0, EPSILON)] or [0] for each in roots)
        for point in product(*near):
            expected = {question for question, region in claimed.items() if point in region}
            assert found_by_solving(family, point) == expected, (exercise.id, point)


def test_generated_exercises_have_the_parameters_and_size_asked_for():
    assert all(family_of(exercise).axes == [0, 1] for exercise in generated("parametric", n=10))
    assert all(family_of(each).axes == [0] for each in generated("parametric", "one-parameter", n=5))
    for exercise in generated("parametric", n=3, rows=2, cols=4, max_denominator=1):
        family = family_of(exercise)
        assert (len(family.rhs), len(family.costs)) == (2, 4)
        assert all(cell.root.denominator == 1 for cell in family.cells.values())


def test_a_style_changes_the_signs_shown_but_not_the_answers():
    exercise = replace(EXAMPLE, style=ZJ_CJ)
    assert "2 - β ≤ 0" in explained(exercise)
    assert "β - 2 ≥ 0" in explained(replace(EXAMPLE, style=F_ROW))
    assert KIND.solution(exercise) == KIND.solution(EXAMPLE)


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("a >= 2 e b < 3", "alfa >= 2 e beta < 3"),
        ("B<3,A≥2.", "alfa >= 2 e beta < 3"),
        (r"$\alpha \geq 2$ and $\beta < 3$", "alfa >= 2 e beta < 3"),
        ("-1 <= alfa < 4", "-1 <= alfa < 4"),
        ("4 > α ≥ −1", "-1 <= alfa < 4"),
        ("α ∈ [0, 2)", "0 <= alfa < 2"),
        ("a in [0,2[", "0 <= alfa < 2"),
        ("β ∈ ]0,5; +∞[", "beta > 1/2"),
        ("a in (-inf, 1] U {3, 5}", "alfa <= 1 oppure alfa = 3 oppure alfa = 5"),
        ("-oo < a <= 1,5", "alfa <= 3/2"),
        ("a ∈ [0,1], b ∈ R", "0 <= alfa <= 1"),
        ("4 - 2a >= 0", "alfa <= 2"),
        ("(a + 1)/2 > 0", "alfa > -1"),
        ("a ≠ 2", "alfa < 2 oppure alfa > 2"),
        ("a < 1 or a >= 1", "sempre"),
        ("per a = 0 e a = 4", "alfa = 0 oppure alfa = 4"),
        ("a=0, a=4", "alfa = 0 oppure alfa = 4"),
        ("(a = 0 o a = 4) e b > 1", "alfa = 0 e beta > 1 oppure alfa = 4 e beta > 1"),
        ("a >= 2 per ogni beta", "alfa >= 2"),
        ("a >= 2, b qualsiasi", "alfa >= 2"),
        ("∀β, per ogni α > 2", "alfa > 2"),
        ("Mai", "mai"),
        ("per nessun valore di alfa e beta", "mai"),
        ("∅", "mai"),
        ("a < 0 e a > 2", "mai"),
        ("always", "sempre"),
        ("per ogni α, β", "sempre"),
    ],
)
def test_a_condition_is_read_as_it_is_meant(text, meaning):
    assert region_typed(condition(text)) == meaning


@pytest.mark.parametrize(
    "text",
    [
        *(
            "2",
            "a",
            "a >=",
            "a > 1 e",
            "(a > 1",
            "a > 1)",
            "1 < 2",
            "x > 1",
            "a*a > 1",
            "a + b > 1",
            "a > 1/0",
        ),
        *("[0, 2)", "a in [1,2,3]", "a, b >= 0", "a < 2,1 < b", "a < 0, a > 2", "inf > inf", "len('a') > 0"),
        "(" * 50 + "a > 1" + ")" * 50,
        "a > " + "9" * 400,
        " o ".join(f"a={k}" for k in range(30)),
    ],
)
def test_what_is_unclear_or_too_large_is_refused(text):
    assert condition(text) is None


def test_comparison_agrees_with_trying_every_cell_of_the_plane():
    rng = random.Random(1)
    grid = list(product([Fraction(k, 2) for k in range(-1, 6)], repeat=2))

    def drawn():
        def atom():
            return f"{rng.choice('ab')} {rng.choice(('<', '<=', '>', '>=', '!='))} {rng.randint(0, 2)}"

        return condition(" o ".join(f"{atom()} e {atom()}" for _ in range(2)))

    for _ in range(40):
        first, second, third = drawn(), drawn(), drawn()
        assert same_set(first & (second | third), first & second | first & third)
        point = disagreement(first | second, first)
        differing = [each for each in grid if each in second and each not in first]
        assert (point is None) == (not differing)
        assert point is None or (point in second and point not in first)


def test_sympy_decides_between_different_cuts_of_one_set():
    corner = condition("a >= 0 e b >= 1 o a >= 1 e b >= 0")
    assert same_set(corner, condition("0 <= a < 1 e b >= 1 o a >= 1 e b >= 0"))
    assert same_set(condition("a > 0 o b > 0"), condition("a > 0 e b <= 0 o b > 0"))
    assert disagreement(condition("a > 0 o b > 0"), condition("a > 0 e b < 0 o b > 0")) is not None


def test_marking_plain_right_answers_does_not_import_sympy():
    script = (
        "import sys; from tests.samples import *; (e,) = generated('parametric');"
        "assert marked(e, solution_with(e)).score == 1 and 'sympy' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_right_answers_in_other_forms_earn_full_marks():
    marks = answered(
        feasible="3a - 1 >= 0, 4 - a >= 0",
        optimal="β ∈ [2, +inf) e α ∈ [0.33; 4]",
        unbounded="b < 2 e b <= -1 e 1/3 <= a <= 4",
        degenerate="a ∈ {4, 1/3}",
        other_optima="b = 2 e 1/3 < a < 1 o 1 <= a < 4",
    )
    assert (marks.score, [remark.code for remark in marks.remarks]) == (1, ["rounded-decimal"])


@pytest.mark.parametrize("text", ["a = 1/3, 4", "α = 4 oppure 1/3", "a=4,1/3", "a = 4 o 1/3 e 0 < a < 5"])
def test_the_values_of_a_list_may_share_one_name(text):
    assert answered(degenerate=text).score == 1


@pytest.mark.parametrize(
    "text",
    [
        "3a - 1 >= 0 e 4 - a >= 0, cioè 1/3 <= a <= 4",
        "3α - 1 ≥ 0 (cioè α ≥ 1/3) e 4 - α ≥ 0 (cioè α ≤ 4)",
        "3a-1>=0 => a>=1/3, 4-a>=0 => a<=4",
        "La soluzione è ammissibile per 1/3 ≤ α ≤ 4.",
        "α compreso tra 1/3 e 4",
        r"\alpha \in \left[1/3, 4\right], \beta \in \mathbb{R}",
    ],
)
def test_a_condition_may_be_a_sentence_or_be_said_again(text):
    assert answered(feasible=text).score == 1


def same_slip_everywhere(low, high, cost, entry):
    inside = f"{low} <= a <= {high}"
    return answered(
        feasible=inside,
        optimal=f"{inside} e b >= {cost}",
        unbounded=f"{inside} e b <= {entry}",
        degenerate=f"a = {low} o a = {high}",
        other_optima=f"{low} < a < {high} e b = {cost}",
    )


def test_the_answers_for_other_cells_earn_nothing_and_are_flagged():
    marks = same_slip_everywhere(2, 7, 5, -3)
    assert (marks.score, codes(marks), len(marks.flags)) == (0, ["other-problem"], 1)


def test_every_inequality_solved_badly_is_still_this_problem():
    assert not same_slip_everywhere(-4, 3, -2, 1).flags


def test_with_one_parameter_an_interval_needs_no_name():
    exercise = with_cells(("x3", "rhs", "alfa"), ("costs", "x1", "2 - alfa"))
    assert answered(exercise, optimal="[0, 2]", unbounded="-", degenerate="{0}").score == 1


@pytest.mark.parametrize(
    ("answers", "code", "cost"),
    [
        ({"optimal": "b >= 2", "unbounded": "b <= -1", "other_optima": "b = 2"}, "parameter-feasibility", 1),
        ({"other_optima": "1/3 <= a <= 4 e b = 2"}, "parameter-boundary", 1),
        ({"unbounded": "1/3 <= a <= 4 e b < 2"}, "parameter-column", 2),
        ({"optimal": "1/3 <= a <= 4 e b <= 2"}, "parameter-criterion", 2),
        ({"unbounded": "1/3 <= a <= 4 e -1 <= b < 2"}, "parameter-inequality", 2),
        ({"degenerate": "b = 7"}, "parameter-set", 2),
    ],
)
def test_a_known_mistake_is_named_and_costs_once(answers, code, cost):
    marks = answered(**answers)
    assert (codes(marks), marks.score) == ([code], 1 - Fraction(cost, 10))


def test_a_wrong_end_carried_through_every_answer_costs_once():
    marks = answered(
        feasible="3 <= a <= 4",
        optimal="3 <= a <= 4 e b >= 2",
        unbounded="3 <= a <= 4 e b <= -1",
        degenerate="a = 3 o a = 4",
        other_optima="3 < a < 4 e b = 2",
    )
    assert (codes(marks), marks.score, len(marks.consequences)) == (
        ["parameter-inequality"],
        Fraction(4, 5),
        4,
    )


def test_a_message_gives_a_counterexample_and_the_computation():
    (message,) = messages(answered(feasible="1/3 <= a < 4").findings)
    assert "esclude il caso α = 4" in message
    assert "4 - α ≥ 0 (cioè α ≤ 4)" in message


@pytest.mark.parametrize("guess", ["mai", "sempre", "a >= 0", "a >= 0 e b >= 0"])
def test_one_guess_for_every_question_earns_nothing(guess):
    assert answered(**dict.fromkeys(Question, guess)).score == 0


def test_unreadable_text_is_flagged_and_not_called_wrong():
    marks = answered(optimal="quando beta è grande")
    assert (codes(marks), [flag.fields for flag in marks.flags]) == ([], [("answer.optimal",)])


def test_exactly_one_option_of_a_quiz_is_the_answer():
    for exercise in generated("parametric", n=4):
        quiz, solution = KIND.quiz(exercise), KIND.solution(exercise)
        for (slot,) in (field.slots for field in quiz.groups[0].fields):
            texts = [plain_text(option.label, "it") for option in slot.options]
            right = condition(solution[slot.path].text)
            pairs = zip(slot.options, texts, strict=True)
            matching = [option.value for option, text in pairs if same_set(condition(text), right)]
            assert (len(texts), matching) == (6, [quiz.key[slot.path].text])


@pytest.mark.parametrize(
    "cell",
    [
        ("x1", "rhs", "a"),
        ("x3", "x4", "a"),
        ("costs", "rhs", "a"),
        ("x3", "rhs", "a + b"),
        ("x3", "rhs", "2"),
    ],
)
def test_a_cell_that_cannot_hold_the_value_is_refused(cell):
    with pytest.raises(InputError, match=r"data\.cells\.0"):
        with_cells(cell)


@pytest.mark.parametrize(("part", "labels"), [("", "a) b) c) d) e)"), ("b", "i) ii) iii) iv) v)")])
def test_each_question_shows_the_share_that_it_earns_under_a_label_that_the_solution_uses(part, labels):
    exercise = replace(generated("parametric")[0], part=part)
    asked = [block for block in KIND.statement(exercise) if isinstance(block, Subquestion)]
    assert [each.label for each in asked] == labels.split()
    for question, each in zip(Question, asked, strict=True):
        alone = {"answer": {question: KIND.solution(exercise)["answer"][question].text}}
        assert marked(exercise, alone).score == each.share
    assert f"le condizioni del punto {asked[0].label}." in explained(exercise)
