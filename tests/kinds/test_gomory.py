"""Gomory cuts: their mathematics, the published exercises, and the marking of a student's own cut."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import islice, product

import pytest

from exgen.document.blocks import Figure, Table
from exgen.document.drawing import Dot
from exgen.document.plain import plain_text
from exgen.document.style import ROW_ZERO
from exgen.document.tableaux import Notation
from exgen.document.work import Work
from exgen.errors import InputError
from exgen.exercise import BuildsOn, Exercise
from exgen.files.records import ready
from exgen.grading.rubric import DEFAULT_RUBRIC
from exgen.integer.cuts import (
    cutting_planes,
    gomory_cut,
    in_variables,
    objective_rows,
    source_rows,
    with_integer_slacks,
)
from exgen.integer.optimum import integer_optimum
from exgen.kinds import kind_of
from exgen.kinds.gomory.kind import KIND
from exgen.kinds.gomory.setting import Setting, setting_of
from exgen.lp.numbers import vector
from exgen.lp.problem import FREE, NONNEGATIVE, Bounds, Constraint, Problem, Relation
from exgen.lp.vectors import is_integer
from exgen.own_names import Shown
from exgen.simplex.solver import solve
from exgen.topics.tableau_form import answer_of, written
from tests.samples import codes, explained, generated, marked, messages


def problem(sense, objective, *rows, bounds=None, integer=None):
    costs = objective.split()
    constraints = [(a, relation, b) for *a, relation, b in map(str.split, rows)]
    return Problem.of(sense, costs, constraints, bounds, range(len(costs)) if integer is None else integer)


def exercise(stated, **data):
    return ready(Exercise(stated, "gomory", data=Work.of(data or None)))


# Pisa, exam of 2026-11-16, exercise 1; Bologna (Boschetti), examples 1 and 2.
PISA = problem("max", "15 20", "13 16 <= 40000", "3 2 <= 9000", "1 0 >= 1000", "0 1 >= 800")
FIRST = problem("max", "1 1", "2 1 <= 8", "-1 3 <= 6", "1 0 <= 4")
SECOND = problem("min", "-1 -1", "3 2 <= 12", "-2 3 <= 3", "1 0 >= 1")


def going_on(posed, entries, rhs, setting=None):
    """Faultless work from the row `entries · x ≥ rhs`."""
    cut = Constraint(vector(entries.split()), Relation.GE, Fraction(rhs))
    trace = (setting or setting_of(posed)).run(cut)
    tableaux = [written(Notation(ROW_ZERO, trace.form), step.tableau) for step in trace.steps]
    verdict = "yes" if trace.x and is_integer(trace.x) else "no"
    return {"tableaux": tableaux, "after_cut": answer_of(trace) | {"integer": verdict}}


def with_answers(posed, **slots):
    return marked(posed, KIND.solution(posed).with_slots(slots))


def test_every_cut_is_valid_and_a_finished_run_is_the_integer_optimum():
    rng, finished = random.Random(1), 0
    for _ in range(120):
        size = rng.choice((2, 2, 3))
        rows = [
            (
                [Fraction(rng.randint(-3, 6), rng.choice((1, 1, 1, 2))) for _ in range(size)],
                rng.choice(("<=", "<=", "<=", ">=", "=")),
                rng.randint(2, 12),
            )
            for _ in range(2)
        ]
        bounds = [Bounds(Fraction(rng.randint(-1, 1)), Fraction(rng.randint(5, 8), 2)) for _ in range(size)]
        costs = [rng.randint(-2, 6) for _ in range(size)]
        stated = Problem.of(rng.choice(("max", "min")), costs, rows, bounds, range(size))
        root = solve(with_integer_slacks(stated))
        if root.x is None or is_integer(root.x):
            continue
        sources = [*source_rows(root.final).values(), *objective_rows(root.final, root.form)]
        first = [in_variables(root.form, gomory_cut(row)) for row in sources]
        rounds = list(islice(cutting_planes(root.form, root.final), 12))
        points = list(filter(stated.is_feasible, map(vector, product(range(-1, 5), repeat=size))))
        assert not any(cut.holds_at(root.x) for cut in first)
        assert all(cut.holds_at(x) for cut in (*first, *(each.row for each in rounds)) for x in points)
        if (last := rounds[-1].trace).x is None or is_integer(last.x):
            finished += 1
            best = (min if stated.sense == "min" else max)(map(stated.value_at, points), default=None)
            assert last.objective == integer_optimum(stated).objective == best
    assert finished >= 30


@pytest.mark.parametrize(
    ("stated", "row", "entries", "rhs", "original", "optimum"),
    [
        (PISA, "x2", "0 0 1/16 0 13/16 0", "1/2", "x2 <= 1687", "(1003, 1685)"),
        (FIRST, "x1", "0 0 3/7 6/7 0", "4/7", "x2 <= 8/3", "z* = 5"),
        (SECOND, "x5", "0 0 3/13 11/13 0", "4/13", "-x1 + 3x2 <= 5", "z* = -4"),
        (SECOND, "x2", "0 0 2/13 3/13 0", "7/13", "x2 <= 2", "z* = -4"),
    ],
)
def test_published_cuts_are_found_and_earn_full_marks(stated, row, entries, rhs, original, optimum):
    named = exercise(stated, row=row)
    assert setting_of(named).cut == Constraint(vector(entries.split()), Relation.GE, Fraction(rhs))
    assert optimum in explained(named) and optimum in explained(named, brief=True)
    cut = " + ".join(f"{a} x{j}" for j, a in enumerate(entries.split(), 1) if a != "0") + f" >= {rhs}"
    marks = marked(exercise(stated), {"cut": cut, "original": original} | going_on(named, entries, rhs))
    assert (marks.score, marks.flags) == (1, ())


def test_a_fractional_point_is_never_called_the_integer_optimum():
    posed = exercise(FIRST)
    solution = KIND.solution(posed)
    assert solution["after_cut.x"].members() == ["8/3", "8/3"] and solution["after_cut.integer"].text == "no"
    assert solution["answer"].is_blank
    assert "x = (8/3, 8/3), con z = 16/3. Il punto non è intero" in explained(posed)
    assert codes(with_answers(posed, **{"after_cut.integer": "sì"})) == ["integrality-misjudged"]


def test_a_long_run_of_cuts_says_that_it_stops():
    text = explained(exercise(problem("max", "0 1", "97 2 <= 97", "-97 2 <= 0")), "en")
    assert "We stop after 11 cuts" in text and "found by branch and bound" in text and "z* = 0" in text


@pytest.mark.parametrize(
    "cut",
    [
        "3x3 + 6x4 >= 4",
        "-3/7 x3 - 6/7 x4 <= -4/7",
        "(3/7)s1 + (6/7)s2 ≥ 4/7",
        "-3/7 x3 - 6/7 x4 + x6 = -4/7",
        "3/7 x3 + 6/7 x4 - s1 = 4/7, s1 >= 0",
        "0,43 x_3 + 0,86 x_4 >= 0,57",
        "x1 - x4 <= 2",
        "3/7 x 3 + 6/7 x 4 >= 4/7",
        "3/7 s3 + 6/7 s4 >= 4/7",
        "3/7 x3 + 6/7 x4 >= 4/7; 3x3 + 6x4 >= 4",
    ],
)
def test_a_cut_is_right_in_any_spelling_and_on_any_scale(cut):
    marks = with_answers(exercise(FIRST), cut=cut)
    assert (marks.score, marks.flags) == (1, ())


@pytest.mark.parametrize(
    ("cut", "original", "entries", "rhs"),
    [
        ("3/7 x3 + 6/7 x4 >= 4/7", "3x2 <= 8", "0 0 6 12 0", "8"),
        ("3/7 x3 + 6/7 x4 >= 4/7", "x2 <= 2", "0 0 1/7 2/7 0", "6/7"),
        ("4/7 x3 + 1/7 x4 >= 3/7", "x1 + x2 <= 5", "0 0 4/7 1/7 0", "3/7"),
    ],
    ids=["a multiple", "rounded down", "a slack's row"],
)
def test_the_tableaux_may_take_any_right_cut(cut, original, entries, rhs):
    posed = exercise(FIRST)
    assert marked(posed, {"cut": cut, "original": original} | going_on(posed, entries, rhs)).score == 1


def test_the_objective_gives_a_cut_only_if_the_costs_are_integer():
    posed = exercise(replace(FIRST, objective=vector([2, 3])))
    work = {"cut": "2/7 x3 + 4/7 x4 >= 5/7", "original": "2x2 <= 5"}
    assert marked(posed, work | going_on(posed, "0 0 2/7 4/7 0", "5/7")).score == 1
    halved = exercise(replace(FIRST, objective=vector([1, "3/2"])))
    assert codes(with_answers(halved, cut="9/14 x3 + 2/7 x4 >= 6/7")) == ["wrong-cut"]


def test_the_published_slip_is_named_and_costs_once():
    """Boschetti's second example takes 2/13 for the fractional part of −2/13."""
    posed = exercise(SECOND)
    work = {"row": "x1", "cut": "3/13 x3 + 2/13 x4 >= 4/13", "original": "5x1 + 12x2 <= 38"}
    marks = marked(posed, work | going_on(posed, "0 0 3/13 2/13 0", "4/13"))
    assert (codes(marks), marks.score, marks.flags) == (["negative-fractional-part"], Fraction(3, 4), ())
    [told] = messages(marks.findings)
    assert "{-2/13} = -2/13 + 1 = 11/13" in told and "⌊" in told


@pytest.mark.parametrize(
    ("slots", "code", "told"),
    [
        ({"cut": "3/7 x3 + 6/7 x4 <= 4/7"}, "cut-reversed", "removes the integer point"),
        ({"cut": "3/7 x3 - 1/7 x4 >= 4/7"}, "negative-fractional-part", "removes the integer point (3, 2)"),
        ({"cut": "4/7 x3 + 1/7 x4 >= 4/7"}, "cut-dictionary-signs", "removes the integer point (3, 2)"),
        ({"cut": "4/7 x3 + 1/7 x4 >= 10/7"}, "cut-not-fractional", "removes the integer point (3, 2)"),
        ({"cut": "3/7 x3 + 6/7 x4 >= 0"}, "wrong-cut", "does not remove"),
        ({"original": "3x2 >= 8"}, "cut-reversed", "3x2 ≤ 8"),
        ({"original": "3x3 + 6x4 >= 4"}, "cut-substitution", "x4 = 6 + x1 - 3x2"),
        ({"original": "x2 <= 1"}, "cut-substitution", "removes the integer point (3, 2)"),
    ],
)
def test_a_wrong_cut_is_named_and_shown_what_it_does(slots, code, told):
    marks = with_answers(exercise(FIRST), **slots)
    assert codes(marks) == [code] and told in messages(marks.findings, "en")[0]


def test_the_row_must_be_fractional_and_the_named_one():
    assert codes(with_answers(exercise(PISA), row="x1", cut="x5 >= 0")) == ["integer-source-row"]
    other = KIND.solution(exercise(SECOND, row="x2"))
    assert codes(marked(exercise(SECOND, row="x1"), other)) == ["rule-not-followed"]


def test_a_cut_that_leaves_no_pivot_earns_none():
    posed = exercise(FIRST)
    work = {"cut": "3/7 x3 + 6/7 x4 <= 4/7", "original": "3x2 >= 8"}
    marks = marked(posed, work | going_on(posed, "0 0 -3/7 -6/7 0", "-4/7"))
    assert codes(marks) == ["cut-reversed"] and marks.score < Fraction(2, 5)


@pytest.mark.parametrize("text", ["x9 >= 1", "s7 >= 1", "x3 + x6 >= 1", "x3 >= 1; x4 >= 1", "boh"])
def test_what_is_no_cut_is_flagged(text):
    marks = with_answers(exercise(FIRST), cut=text)
    assert (codes(marks), [flag.code for flag in marks.flags]) == ([], ["unreadable"])


@pytest.mark.parametrize(
    ("stated", "told"),
    [
        (problem("max", "1 1", "1 1/2 <= 4", "-1/3 1 <= 2"), "3/7 x3 + 6/7 x4 ≥ 4/7"),
        (problem("max", "3 2", "2 3 <= 9", bounds=[Bounds(1, Fraction(2)), NONNEGATIVE]), "x* = (2, 1)"),
        (problem("max", "1 1 0", "2 1 1 = 8", "-1 3 0 <= 6"), "z* = 5"),
        (problem("max", "1 1", "2 -2 = 1", "1 1 <= 4"), "Il problema intero è inammissibile"),
        (problem("max", "1 1", "2 1 <= 8", "-1 3 <= 6", integer=()), "x1, x2 intere"),
    ],
    ids=["fractional data", "bounds", "an equation", "no integer point", "none declared"],
)
def test_a_lecturers_problem_is_cut_rightly(stated, told):
    posed = exercise(stated)
    assert told in explained(posed) and marked(posed, KIND.solution(posed)).score == 1


@pytest.mark.parametrize(
    ("stated", "cause"),
    [
        (replace(FIRST, integer=(0,)), "mixed problem"),
        (replace(FIRST, bounds=(FREE, NONNEGATIVE)), "free variable"),
        (replace(FIRST, bounds=(Bounds(Fraction(1, 2)), NONNEGATIVE)), "round the bounds"),
        (problem("max", "1 2", "1 1 <= 3", "1 0 <= 2"), r"\(0, 3\) with z = 6, is already integer"),
        (problem("max", "1 1", "2 -2 <= 1"), "unbounded"),
        (problem("max", "1 1", "1 1 <= 1", "1 1 >= 2"), "infeasible"),
    ],
)
def test_a_problem_with_nothing_to_cut_is_refused_with_its_cause(stated, cause):
    with pytest.raises(InputError, match=cause):
        exercise(stated)


@pytest.mark.parametrize(("name", "verdict"), [("cut-suffices", "yes"), ("cut-falls-short", "no")])
def test_a_generated_exercise_ends_alike_from_every_row(name, verdict):
    for posed in generated("gomory", name, n=4):
        for j in setting_of(posed).sources:
            solution = KIND.solution(posed.with_data(row=f"x{j + 1}"))
            assert (solution["after_cut.integer"].text, len(solution["tableaux"].items())) == (verdict, 2)


def test_the_figure_dots_the_integer_points():
    [figure] = (block for block in KIND.explain(exercise(FIRST)) if isinstance(block, Figure))
    assert sum(isinstance(shape, Dot) and shape.radius < 0.5 for shape in figure.shapes) == 13


def test_hints_lead_from_the_row_to_the_verdict():
    posed = exercise(FIRST)
    solution, work = KIND.solution(posed), Work.of({"row": "x2"})
    assert "1/7 x3 + 2/7 x4 ≥ 6/7" in plain_text(KIND.hint(posed, work).computation, "en")
    for path, told in [("cut", "3x2 ≤ 8"), ("original", "+ x6 = -4/7"), ("tableaux", "the basis is optimal")]:
        work = work.with_slots({path: solution[path].value})
        assert told in plain_text(KIND.hint(posed, work).computation, "en")
    assert "not integer" in plain_text(
        KIND.hint(posed, solution.with_slots({"after_cut.integer": ""})).computation, "en"
    )
    assert KIND.hint(posed, solution) is None


def after(kind):
    first = ready(Exercise(FIRST, kind, part="a"))
    return first, ready(Exercise(FIRST, "gomory", part="b", builds_on=BuildsOn(optimum="a")))


def test_as_a_part_it_cuts_the_students_own_tableau():
    first, second = after("simplex")
    assert not any(isinstance(block, Table) for block in Shown(second).question())
    work = kind_of(first).solution(first)
    last = work["tableaux"].items()[-1]
    slip = f"{last.path}.rows.{last['basis'].members().index('x1')}.2"
    earlier = marked(first, work.with_slots({slip: "2/7"}))
    own = replace(setting_of(second), tableau=earlier.results.tableau)
    cut = {"cut": "2/7 x3 + 6/7 x4 >= 4/7", "original": "-x1 + 10x2 <= 24"}
    work = Work.of(cut | going_on(second, "0 0 2/7 6/7 0", "4/7", own))
    assert marked(second, work).score < 1
    assert Shown(second).marks(work, DEFAULT_RUBRIC, {"a": earlier}).score == 1


def test_as_a_part_after_a_drawing_it_names_the_slacks():
    assert "x3, x4 e x5" in plain_text(Shown(after("graphical")[1]).question()[0].text, "it")


def test_as_a_part_after_a_drawing_it_names_the_slacks_and_charges_a_slip():
    first, second = after("graphical")
    assert "x3, x4 e x5" in plain_text(Shown(second).question()[0].text, "it")
    earlier = {"a": marked(first, kind_of(first).solution(first))}
    work = KIND.solution(second).with_slots({"original": "x2 <= 1"})
    marks = Shown(second).marks(work, DEFAULT_RUBRIC, earlier)
    assert (codes(marks), marks.flags) == (["cut-substitution"], ())


def two_cuts(x, value, verdict):
    """Taha's example, which takes the row of x2 and then that of x1."""
    posed = exercise(problem("max", "7 10", "-1 3 <= 6", "7 1 <= 35"), row="x2")
    first = setting_of(posed).trace
    second = Setting(first.form, first.final).trace
    steps = [(run.form, step.tableau) for run in (first, second) for step in run.steps]
    tableaux = [written(Notation(ROW_ZERO, form), tableau) for form, tableau in steps]
    after_cut = {"status": "optimal", "objective": value, "x": x, "integer": verdict}
    return with_answers(posed, tableaux=tableaux, after_cut=after_cut)


@pytest.mark.parametrize("conclusion", [([4, 3], 58, "yes"), (["32/7", 3], 62, "no")])
def test_going_on_with_a_second_cut_costs_nothing(conclusion):
    marks = two_cuts(*conclusion)
    assert (marks.score, marks.flags) == (1, ())
    assert "further-cuts" in [remark.code for remark in marks.remarks]


def test_a_wrong_conclusion_after_further_cuts_is_flagged():
    marks = two_cuts([4, 2], 48, "yes")
    assert marks.score < 1 and [flag.code for flag in marks.flags] == ["doubtful-reading"]


def test_further_cuts_are_told_in_the_direction_of_the_first():
    posed = exercise(problem("min", "8 14", "16 13 >= 52", "6 19 >= 57"))
    assert "14x1 + 13x2 ≥ 50" in explained(posed, "en")


def test_no_hint_asks_about_a_point_once_the_cut_has_left_none():
    posed = exercise(problem("max", "1 1", "0 2 = 3", "1 1 <= 4"))
    solution = KIND.solution(posed)
    assert solution["after_cut.status"].text == "infeasible"
    assert KIND.hint(posed, solution) is None
