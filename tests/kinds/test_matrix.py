"""The simplex in matrix form."""

from dataclasses import replace

import pytest

from exgen.document.style import F_ROW, Style
from exgen.exercise import Exercise
from exgen.kinds.matrix.form import written
from exgen.kinds.matrix.kind import KIND
from exgen.lp.numbers import vector
from exgen.lp.problem import FREE, NONNEGATIVE, Problem
from exgen.simplex.solver import run
from exgen.simplex.trace import Trace
from exgen.topics.tableau_form import answer_of
from exgen.topics.tableau_kind import reference
from tests.samples import codes, explained, generated, marked, messages, solution_with

EXAMPLE = Exercise(
    Problem.of("min", [-3, -1, -3], [([2, 1, 1], "<=", 2), ([1, 2, 3], "<=", 5), ([2, 2, 1], "<=", 6)]),
    "matrix",
)


def test_the_example_of_the_notes():
    solution = KIND.solution(EXAMPLE).value
    first, second, _ = pages = solution["iterations"]
    assert [page["basis"] for page in pages] == [["x4", "x5", "x6"], ["x1", "x5", "x6"], ["x1", "x3", "x6"]]
    assert (first["gamma"], first["step"], second["values"]) == (["-3", "-1", "-3"], "1", ["1", "4", "4"])
    assert first["point"] == ["1", "0", "0", "0", "4", "4"]
    assert solution["answer"] == {"status": "optimal", "objective": "-27/5", "x": ["1/5", "0", "8/5"]}
    assert "I_B = {1, 5, 6}" in explained(EXAMPLE)


def test_a_negative_gamma_is_never_said_to_disprove_optimality():
    text = explained(generated("matrix", "degenerate")[0])
    assert "degenere" in text
    assert "non è ottim" not in text


def test_a_style_gives_names_but_no_signs():
    assert KIND.solution(replace(EXAMPLE, style=F_ROW)) == KIND.solution(EXAMPLE)
    assert "I_F = {1, 2, 3}" in explained(replace(EXAMPLE, style=Style(nonbasic="F")))


def test_the_statement_names_the_halves_of_a_free_variable():
    problem = Problem.of("max", [1, 1], [([1, 1], "<=", 4)], [NONNEGATIVE, FREE])
    assert "Porre x2 = x2⁺ - x2⁻." in explained(Exercise(problem, "matrix"))


def test_the_nonbasic_variables_may_come_in_any_order():
    second = KIND.solution(EXAMPLE)["iterations.1"].value
    turned = {key: second[key][::-1] for key in ("nonbasic", "gamma")}
    turned["columns"] = [row[::-1] for row in second["columns"]]
    assert marked(EXAMPLE, solution_with(EXAMPLE, iterations__1=second | turned)).score == 1


def test_an_artificial_that_has_left_may_be_forgotten():
    problem = Problem.of("min", [1, -2], [([1, 1], ">=", 2), ([-1, 1], ">=", 1), ([0, 1], "<=", 3)])
    exercise = Exercise(problem, "matrix")
    second = KIND.solution(exercise)["iterations.1"].value
    assert second["nonbasic"][-1] == "xa2"
    shorter = {key: second[key][:-1] for key in ("nonbasic", "gamma")} | {"point": second["point"][:5]}
    shorter["columns"] = [row[:-1] for row in second["columns"]]
    assert marked(exercise, solution_with(exercise, iterations__1=second | shorter)).score == 1


def test_a_slip_carried_to_the_end_is_charged_once():
    trace = reference(EXAMPLE)
    miscopied = replace(trace.steps[0].tableau, rhs=vector([2, 4, 6]))
    own = Trace(trace.form, tuple(run(miscopied, trace.form)))
    marks = marked(EXAMPLE, {"iterations": list(map(written, own.steps)), "answer": answer_of(own)})
    assert own.objective != trace.objective
    assert [finding.fields for finding in marks.findings] == [("iterations.0.values.1",)]
    assert marks.consequences
    assert marks.score > 0.9


def test_a_slip_is_told_with_its_computation():
    marks = marked(EXAMPLE, solution_with(EXAMPLE, iterations__1__gamma__0="1"))
    assert messages(marks.findings) == [
        "Iterazione 2, γ: hai scritto 1, ma γ2 = -1 - (1/2 · (-3) + 3/2 · 0 + 1 · 0) = 1/2."
    ]


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"iterations__1__gamma": ["-1", "-3", "0"]}, "basic-costs-ignored"),
        ({"iterations__1__gamma": ["-1/2", "3/2", "-3/2"]}, "opposite-signs"),
        ({"iterations__1__values": ["2", "5", "6"]}, "inverse-not-applied"),
        ({"iterations__0__point": ["1", "0", "0", "4", "6", "8"]}, "direction-sign"),
        ({"iterations__0__unbounded": "sì"}, "criterion-misread"),
    ],
)
def test_a_misconception_is_named(change, code):
    assert codes(marked(EXAMPLE, solution_with(EXAMPLE, **change))) == [code]


def test_a_misconception_held_throughout_is_charged_once():
    pages = KIND.solution(EXAMPLE)["iterations"].value
    opposite = [page | {"gamma": [-a for a in vector(page["gamma"])]} for page in pages]
    assert codes(marked(EXAMPLE, solution_with(EXAMPLE, iterations=opposite))) == ["opposite-signs"]


def test_a_slip_that_hides_the_optimum_is_followed_past_it():
    trace = reference(EXAMPLE)
    slipped = replace(trace.final, costs=vector([0, "-7/5", 0, "6/5", "3/5", 0]))
    own = Trace(trace.form, (*trace.steps[:-1], *run(slipped, trace.form)))
    marks = marked(EXAMPLE, {"iterations": list(map(written, own.steps)), "answer": answer_of(own)})
    assert own.pivots > trace.pivots
    assert [finding.fields for finding in marks.findings] == [("iterations.2.gamma.0",)]


def test_phase_one_needs_no_test_of_unboundedness():
    exercise = Exercise(Problem.of("min", [1, 3], [([1, 1], "<=", 6), ([1, 2], ">=", 4)]), "matrix")
    assert marked(exercise, solution_with(exercise, iterations__0__unbounded="")).score == 1
