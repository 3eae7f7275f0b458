"""Each code, from the smallest work that earns it."""

from dataclasses import replace
from fractions import Fraction
from itertools import product

import pytest

from exgen.document.messages import LANGUAGES, lookup
from exgen.document.work import Work
from exgen.grading.mistakes import MISTAKES
from exgen.kinds import kind_named, kind_names
from exgen.lp.problem import Status
from exgen.simplex.rules import Rule
from exgen.syntax.words import read_status
from tests.grading.scripts import (
    BOXED,
    INFEASIBLE,
    PLAIN,
    PLAIN_PATH,
    TWO_PHASE,
    UNBOUNDED,
    exercise,
    found,
    solution,
    worked,
)
from tests.samples import marked, messages

FIRST, SECOND = PLAIN_PATH
OPTIMUM = {"status": "optimal", "objective": "34/5", "x": ["6/5", "8/5"]}
DANTZIG = replace(PLAIN, rule=Rule.DANTZIG)
COSTLY = exercise("max", "3 -2", "2 1 <= 4", "1 3 <= 6")
COVERING = exercise("min", "2 3", "1 1 >= 2", "1 2 >= 3")
MIXED = exercise("max", "3 2", "-1 1 <= 4", "1 1 <= 6")


def changed(**slots):
    """The solution of PLAIN, where `t1__rhs__0` is the path `tableaux.1.rhs.0`."""
    paths = {key.replace("__", "."): value for key, value in slots.items()}
    paths = {f"tableaux.{path[1:]}" if path[0] == "t" else path: value for path, value in paths.items()}
    return Work.of(worked(PLAIN, *PLAIN_PATH)).with_slots(paths).value


def without(work, index):
    return work | {"tableaux": [t for k, t in enumerate(work["tableaux"]) if k != index]}


def unpriced():
    """Phase I pivots on the objective row as first stated."""
    work = worked(COVERING, ("x1", "xa1"), ("x2", "xa2"), "II", habits=["raw"])
    work["tableaux"][2] |= {"costs": work["tableaux"][0]["costs"], "corner": "0"}
    return without(work, 1)


def with_artificial_back():
    return worked(TWO_PHASE, ("x1", "xa1"), "II", ("xa1", "x1"), ("x1", "xa1"), habits=["keep"])


# The code, then the exercise, the work, the tableau that is charged, and the score.
CASES = {
    "setup": (PLAIN, changed(t0__rows__0__2="-1"), 1, "0.97"),
    "not-priced-out": (COVERING, unpriced(), 2, "53/60"),
    "wrong-entering": (COSTLY, worked(COSTLY, ("x2", "x4"), ("x1", "x3"), ("x4", "x2")), 2, "23/30"),
    "rule-not-followed": (DANTZIG, worked(PLAIN, SECOND, FIRST), 2, "0.895"),
    "ratio-not-minimum": (PLAIN, worked(PLAIN, ("x1", "x4"), ("x2", "x3")), 2, "0.79"),
    "nonpositive-pivot": (MIXED, worked(MIXED, ("x1", "x3"), ("x3", "x4")), 2, "0.65"),
    "pivot-row-not-scaled": (PLAIN, worked(PLAIN, FIRST, (*SECOND, "pivot-row-not-scaled")), 3, "0.825"),
    "elimination-sign": (PLAIN, changed(t2__rows__0=["1", "1", "2/5", "1/5"], t2__rhs__0="14/5"), 3, "0.825"),
    "costs-not-updated": (PLAIN, changed(t1__costs=["-3", "-2", "0", "0"], t1__corner="0"), 2, "0.825"),
    "rhs-not-updated": (PLAIN, worked(PLAIN, FIRST, (*SECOND, "rhs-not-updated")), 3, "0.825"),
    "arithmetic": (PLAIN, changed(t1__rhs__1="5"), 2, "0.895"),
    "basis-label": (PLAIN, changed(t1__basis__0="x3"), 2, "0.965"),
    "skipped-step": (PLAIN, without(changed(), 1), 2, "0.5625"),
    "stopped-early": (PLAIN, worked(PLAIN, FIRST), None, "0.45"),
    "went-past-optimum": (PLAIN, worked(PLAIN, *PLAIN_PATH, ("x3", "x1"), answer=OPTIMUM), 4, "23/30"),
    "missed-unbounded": (UNBOUNDED, worked(UNBOUNDED, ("x1", "x3")), None, "0.8"),
    "false-unbounded": (PLAIN, worked(PLAIN, FIRST, answer={"status": "illimitato"}), None, "0.45"),
    "missed-infeasible": (INFEASIBLE, worked(INFEASIBLE, ("x2", "x3")), None, "0.8"),
    "false-infeasible": (TWO_PHASE, worked(TWO_PHASE, ("x1", "xa1"), answer="vuoto"), None, "0.45"),
    "artificial-in-phase-two": (TWO_PHASE, with_artificial_back(), 4, "23/30"),
    "objective-sign": (PLAIN, changed(answer__objective="-34/5"), None, "0.95"),
    "misread-solution": (PLAIN, changed(answer__x=["8/5", "6/5"]), None, "0.9"),
    "missed-bound": (BOXED, worked(BOXED, ("x1", "x1", "upper"), ("x2", "x2", "upper")), 3, "0.79"),
    "wrong-bound-side": (
        BOXED,
        worked(BOXED, ("x1", "x1", "upper"), ("x1", "x1"), ("x1", "x1", "upper"), ("x2", "x3")),
        3,
        "109/130",
    ),
    "incomplete-tableau": (PLAIN, changed(t1__rhs__1=""), 2, "0.895"),
    "incomplete-answer": (PLAIN, changed(answer__x=None), None, "0.92"),
    "no-conclusion": (PLAIN, changed(answer=None), None, "0.8"),
    "missing-work": (PLAIN, worked(PLAIN, FIRST, answer=OPTIMUM), None, "0.65"),
    "wrong-answer": (PLAIN, {"answer": {"status": "unbounded"}}, None, "0"),
    "cannot-follow": (
        PLAIN,
        changed(t2__rows=[["1", "0", "7", "8"], ["0", "1", "9", "11"]], t2__rhs=["13", "17"]),
        3,
        "0.65",
    ),
}


@pytest.mark.parametrize("code", CASES)
def test_the_mistake_is_one_finding_with_its_code_and_its_price(code):
    given, work, tableau, score = CASES[code]
    marks = marked(given, work)
    assert (found(marks), marks.score) == ([(tableau, code)], Fraction(score))
    for lang in LANGUAGES:
        assert messages(marks.findings, lang)[0].endswith(".")
        assert lookup(f"codes.{code}.name", lang) and lookup(f"codes.{code}.idea", lang)


def test_a_bad_ratio_test_is_shown_with_the_students_own_ratios():
    assert messages(marked(*CASES["ratio-not-minimum"][:2]).findings, "en") == [
        "You let x4 leave, at ratio 6, but in the column of x1 the ratios give min{2, 6} = 2: "
        "x3 had to leave. The new basis is not feasible."
    ]


def test_a_maximum_that_is_not_converted_is_one_mistake_of_the_set_up():
    as_minimum = exercise("min", "3 -2", "2 1 <= 4", "1 3 <= 6")
    assert found(marked(COSTLY, worked(as_minimum, ("x2", "x4")))) == [(1, "setup")]


def test_a_conclusion_from_an_objective_row_that_was_never_priced_out_is_charged():
    work = solution(TWO_PHASE)
    work = worked(TWO_PHASE, ("x1", "xa1"), "II", habits=["raw"], answer=work["answer"])
    assert found(marked(TWO_PHASE, without(work, 4))) == [(4, "not-priced-out")]


def test_an_artificial_left_in_the_basis_must_not_grow():
    given = exercise("max", "1 0", "-1 -1 = 0", "1 1 <= 3")
    work = worked(given, ("x1", "xa1"), habits=["columns"], answer={})
    work["tableaux"][1:] = [
        {"phase": 2, "basis": ["xa1", "x3"], "rows": rows, "rhs": rhs, "costs": costs, "corner": corner}
        for rows, rhs, costs, corner in [
            (["-1 -1 0 1", "1 1 1 0"], "0 3", "-1 0 0 0", "0"),
            (["0 0 1 1", "1 1 1 0"], "3 3", "0 1 1 0", "3"),
        ]
    ]
    work["tableaux"][2]["basis"][1] = "x1"
    assert found(marked(given, work))[0] == (3, "artificial-in-phase-two")


def test_blands_rule_lets_the_lowest_index_leave_and_not_the_topmost_row():
    tied = replace(exercise("max", "1 3", "0 2 <= 4", "1 1 <= 2"), rule=Rule.BLAND)
    start = ("x1", "x4")
    assert found(marked(tied, worked(tied, start, ("x2", "x1")))) == []
    assert found(marked(tied, worked(tied, start, ("x2", "x3")))) == [(3, "rule-not-followed")]
    assert solution(tied)["tableaux"][-1]["basis"] == ["x3", "x2"]


def test_a_point_with_the_optimal_value_is_the_optimum_only_if_it_is_feasible():
    edge = exercise("max", "1 1", "1 1 <= 4", "1 0 <= 3")

    def concluded(x):
        return found(marked(edge, solution(edge) | {"answer": {"objective": "4", "x": x}}))

    assert concluded(["2", "2"]) == []
    assert concluded(["4", "0"]) == [(None, "misread-solution")]


def test_every_mistake_has_a_name_and_an_idea_in_each_language():
    for name in kind_names():
        kind_named(name)
    assert len(MISTAKES) > len(CASES)
    for code, lang, part in product(MISTAKES, LANGUAGES, ("name", "idea")):
        assert lookup(f"codes.{code}.{part}", lang)


@pytest.mark.parametrize(
    ("typed", "status"),
    [
        ("ottimo, non illimitato", Status.OPTIMAL),
        ("ottimo (regione non vuota)", Status.OPTIMAL),
        ("ottimo: né illimitato né vuoto", Status.OPTIMAL),
        ("illimitato, non è inammissibile", Status.UNBOUNDED),
        ("non limitato", Status.UNBOUNDED),
        ("non ammissibile", Status.INFEASIBLE),
        ("not unbounded", None),
    ],
)
def test_an_outcome_that_is_denied_is_not_claimed(typed, status):
    assert read_status(typed) is status


def test_a_declared_crossing_and_a_declared_pivot_are_told_apart():
    for enter, leave, path in (("x1", "x1", ()), ("x2", "x3", (("x1", "x1", "upper"),))):
        work = worked(BOXED, *path, answer={})
        work["tableaux"][-1] |= {"enter": enter, "leave": leave}
        assert found(marked(BOXED, work)) == [(None, "no-conclusion")]


def test_an_objective_row_priced_afresh_from_a_slip_keeps_the_constant():
    shifted = exercise("max", "3 2", "2 1 <= 4", "1 3 <= 6", constant="10")
    work = worked(shifted, ("x1", "x3"), ("x2", "x4"), answer={})
    last = work["tableaux"][2]
    last["rhs"][0], last["corner"] = "2", "96/5"  # 3 · 2 + 2 · 8/5 + 10
    marks = marked(shifted, work)
    assert [(f.tableau, len(f.cells)) for f in marks.findings if f.tableau] == [(3, 1)]
