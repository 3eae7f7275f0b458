"""Integer stories: what is generated, and how a model in the student's own variables is marked."""

import json
import re
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import highspy
import pytest

from exgen.dealing.fairness import VariantFamily
from exgen.dealing.selection import Selection
from exgen.document.plain import plain_text
from exgen.document.work import Work
from exgen.errors import InputError, RequestError
from exgen.exercise import Exercise
from exgen.files.banks import read_bank
from exgen.files.records import ready
from exgen.generation.request import Request
from exgen.integer.optimum import integer_optimum
from exgen.kinds import kind_of
from exgen.kinds.modelling.integer import search
from exgen.kinds.modelling.integer.conditions import Condition, Pattern
from exgen.kinds.modelling.integer.settings import SETTINGS
from exgen.kinds.modelling.integer.story import Story
from exgen.lp.numbers import vector
from exgen.lp.problem import BINARY, FREE, NONNEGATIVE, Problem, Relation
from exgen.text import Math, series
from exgen.web.packing import pack, unpack
from tests.samples import codes, explained, generated, marked, messages

FIXED = Condition(Pattern.FIXED_CHARGE, (0,), cost=500)
LOT = Condition(Pattern.MINIMUM_LOT, (0,), 6)
AT_MOST = Condition(Pattern.AT_MOST, size=2)
AT_LEAST = Condition(Pattern.AT_LEAST, size=3)
EXCLUSION = Condition(Pattern.EXCLUSION, (0, 1))
IMPLICATION = Condition(Pattern.IMPLICATION, (0, 1))
DOUBLE = Condition(Pattern.DOUBLE_EXCLUSION, (0, 1, 2))
EXTRA = Condition(Pattern.EXTRA_COST, size=2, cost=700)
VANS = Condition(Pattern.WHOLE_VEHICLES, (0,), 4, 60)

PROFIT = "120a + 150b + 90c + 200d"
TABLE = "3a + 5b + 4c + 8d <= 130; 6a + 2b + 5c + 3d <= 110; a <= 10; b <= 12; c <= 14; d <= 9"
UPPER = "a <= M p; b <= M q; c <= M r; d <= M s"
LOWER = "a >= p; b >= q; c >= r; d >= s"
DOMAINS = "a, b, c, d >= 0 intere; p, q, r, s, w binarie; n in N"


def furniture(*conditions):
    table = vector([3, 5, 4, 8]), vector([6, 2, 5, 3])
    numbers = vector([120, 150, 90, 200]), table, vector([130, 110]), vector([10, 12, 14, 9])
    return Story(SETTINGS["furniture"], *numbers, conditions).exercise()


def depots(*conditions):
    numbers = vector([12, 30, 25, 14, 21, 18]), (), vector([15, 11]), vector([20, 17, 13])
    return Story(SETTINGS["supermarkets"], *numbers, conditions).exercise()


def model(rows, charges="", table=TABLE, **slots):
    lines = [line for line in f"{table}; {rows}".split("; ") if line]
    return {
        "sense": "max",
        "objective": f"{PROFIT} {charges}",
        "constraints": lines,
        "signs": DOMAINS,
    } | slots


def verdict(marks):
    assert not messages(marks.flags)
    assert (marks.score == 1) == (not marks.findings)
    return " ".join(codes(marks))


# Each condition


@pytest.mark.parametrize(
    ("condition", "rows", "charges"),
    [
        (FIXED, "a <= M p", "- 500p"),
        (FIXED, "a - 10p <= 0; a >= p", "- 500p"),
        (FIXED, "a <= 1000(1 - p)", "- 500(1 - p)"),
        (FIXED, "a <= M(1 - p)", "+ 500p"),
        (LOT, "6p <= a <= 10p", ""),
        (LOT, "a <= Mp; a >= 6 - M*(1 - p)", ""),
        (AT_MOST, f"{UPPER}; p + q + r + s <= 2", ""),
        (AT_MOST, f"{UPPER}; p + q + r + s = 2", ""),
        (AT_MOST, "a <= M(1-p); b <= M(1-q); c <= M(1-r); d <= M(1-s); p + q + r + s >= 2", ""),
        (AT_LEAST, f"{LOWER}; p + q + r + s >= 3", ""),
        (AT_LEAST, f"{UPPER}; {LOWER}; p + q + r + s >= 3", ""),
        (AT_LEAST, f"{LOWER}; p + q + r + s = 3", ""),
        (EXCLUSION, "a <= M p; b <= M q; p + q <= 1", ""),
        (EXCLUSION, "a <= M p; b <= M q; p + q = 1", ""),
        (EXCLUSION, "a <= 10 p; b <= 12(1 - p)", ""),
        (IMPLICATION, "a <= M p; b >= q; p <= q", ""),
        (IMPLICATION, "a <= M p; b >= p", ""),
        (IMPLICATION, "a <= 10b", ""),
        (DOUBLE, f"{UPPER}; p + q <= 1; p + r <= 1", ""),
        (DOUBLE, f"{UPPER}; q + r <= 2(1 - p)", ""),
        (DOUBLE, "b + c <= M w; a <= M p; p + w <= 1", ""),
        (EXTRA, f"{UPPER}; p + q + r + s <= 2 + 2w", "- 700w"),
        (EXTRA, f"{UPPER}; p + q + r + s - 2 <= M w", "- 700w"),
        (EXTRA, f"{UPPER}; p + q + r + s <= 4 - 2w", "- 700(1 - w)"),
        (VANS, "a <= 4n", "- 60n"),
        (VANS, "n >= a/4; n <= 3", "- 60n"),
    ],
)
def test_a_usual_right_form_is_right(condition, rows, charges):
    assert verdict(marked(furniture(condition), model(rows, charges))) == ""


@pytest.mark.parametrize(
    ("condition", "rows", "charges", "code"),
    [
        (FIXED, "a <= 9p", "- 500p", "big-m-too-small"),
        (FIXED, "a <= p", "- 500p", "big-m-too-small"),
        (FIXED, "", "- 500p", "link-missing"),
        (FIXED, "a >= M p", "- 500p", "link-reversed"),
        (FIXED, "p <= M a", "- 500p", "link-missing"),
        (FIXED, "a <= M p", "", "condition-mispriced"),
        (FIXED, "a <= M p", "+ 500p", "condition-mispriced"),
        (FIXED, "a <= M p", "- 50p", "condition-mispriced"),
        (FIXED, "a <= M p", "- 500a", "condition-mispriced"),
        (VANS, "", "- 60(a/4)", "condition-mispriced"),
        (LOT, "a >= 6", "", "condition-too-strict"),
        (LOT, "a >= 6p", "", "link-missing"),
        (LOT, "a <= M p", "", "condition-not-enforced"),
        (LOT, "7p <= a <= M p", "", "condition-too-strict"),
        (LOT, "a <= M p; a <= 6p", "", "condition-too-strict"),
        (LOT, "5p <= a <= M p", "", "condition-not-enforced"),
        (AT_MOST, "p + q + r + s <= 2", "", "link-missing"),
        (AT_MOST, "a <= 5p; b <= 5q; c <= 5r; d <= 5s; p + q + r + s <= 2", "", "big-m-too-small"),
        (AT_MOST, f"{UPPER}; p + q + r + s <= 1", "", "condition-too-strict"),
        (AT_MOST, f"{UPPER}; p + q + r + s >= 2", "", "condition-not-enforced"),
        (AT_MOST, "a + b + c + d <= 2", "", "condition-too-strict"),
        (AT_LEAST, f"{UPPER}; p + q + r + s >= 3", "", "lower-link-missing"),
        (AT_LEAST, f"{UPPER}; {LOWER}; p + q + r + s = 3", "", "constraint-relation"),
        (AT_LEAST, f"{LOWER}; p + q + r + s >= 2", "", "condition-not-enforced"),
        (EXCLUSION, "a <= M p; p + q <= 1", "", "link-missing"),
        (EXCLUSION, "a <= M p; b <= M q; p + q >= 1", "", "condition-not-enforced"),
        (EXCLUSION, "a + b <= 1", "", "condition-too-strict"),
        (IMPLICATION, "a <= M p; b <= M q; p <= q", "", "lower-link-missing"),
        (IMPLICATION, f"{UPPER}; {LOWER}; q <= p", "", "condition-too-strict"),
        (IMPLICATION, "a <= b", "", "condition-too-strict"),
        (DOUBLE, f"{UPPER}; p + q + r <= 1", "", "condition-too-strict"),
        (DOUBLE, f"{UPPER}; p + q + r <= 2", "", "condition-not-enforced"),
        (DOUBLE, f"{UPPER}; p + q <= 1", "", "condition-not-enforced"),
        (EXTRA, f"{UPPER}; p + q + r + s <= 2 + w", "- 700w", "condition-too-strict"),
        (EXTRA, f"{UPPER}; p + q + r + s <= 3 + w", "- 700w", "condition-mispriced"),
        (EXTRA, UPPER, "- 700w", "condition-mispriced"),
        (VANS, "a <= 5n", "- 60n", "condition-mispriced"),
        (VANS, "a = 4n", "- 60n", "constraint-relation"),
        (VANS, "a >= 4n", "- 60n", "condition-mispriced"),
        (VANS, "a <= 4p", "- 60p", "not-binary"),
    ],
)
def test_a_usual_wrong_form_is_one_mistake(condition, rows, charges, code):
    marks = marked(furniture(condition), model(rows, charges))
    assert verdict(marks) == code, messages(marks.findings, "en")
    assert "“" in messages(marks.findings, "en")[0] and Fraction(1, 2) <= marks.score < 1


@pytest.mark.parametrize(
    ("condition", "rows", "charges"),
    [
        (FIXED, "a <= M p", "- 500p"),
        (EXCLUSION, "a <= M p; b <= M q; p + q <= 1", ""),
        (VANS, "a <= 4n", "- 60n"),
    ],
)
def test_an_auxiliary_that_may_be_fractional_is_one_mistake(condition, rows, charges):
    work = model(rows, charges, signs="a, b, c, d in N; 0 <= p <= 1; 0 <= q <= 1; n >= 0")
    assert verdict(marked(furniture(condition), work)) == "not-binary"


# Whole models


def test_a_wrong_model_is_shown_a_plan_in_the_words_of_the_story():
    def told(condition, *work):
        return messages(marked(furniture(condition), model(*work)).findings)[0]

    assert "«a <= 9p» il tuo modello esclude il piano «armadi: 10; nient'altro»" in told(
        FIXED, "a <= 9p", "- 500p"
    )
    assert "ammette il piano «armadi: 1; tavoli: 1; nient'altro»" in told(EXCLUSION, "a <= M p; p + q <= 1")
    assert "«armadi: 1; nient'altro» rende -380\u00a0€, ma nel tuo modello vale 120" in told(
        FIXED, "", "- 500p"
    )


def test_a_missing_link_is_charged_once_for_all_the_conditions_that_need_it():
    work = model("b <= M q; a >= 6p; p + q <= 1", "- 500p")
    assert verdict(marked(furniture(FIXED, LOT, EXCLUSION), work)) == "link-missing"


def test_a_reversed_implication_is_not_charged_again_through_a_fixed_charge():
    work = model("a <= M p; b <= M q; q <= p", "- 500p")
    assert verdict(marked(furniture(FIXED, IMPLICATION), work)) == "condition-not-enforced"


def test_each_condition_that_is_met_earns_its_share():
    exercise = furniture(FIXED, LOT, EXCLUSION)
    rows = ["a <= M p", "a <= M p; a >= 6p", "6p <= a <= M p; b <= M(1 - p)"]
    scores = [marked(exercise, model(each, "- 500p")).score for each in rows]
    assert scores == [Fraction(70, 100), Fraction(85, 100), 1]


@pytest.mark.parametrize(
    ("slots", "code"),
    [
        ({"table": TABLE.replace("a <= 10; ", "")}, "missing-constraint"),
        ({"table": TABLE.replace("5b", "6b")}, "constraint-coefficient"),
        ({"table": TABLE.replace("130", "140")}, "constraint-coefficient"),
        ({"table": TABLE.replace("<= 1", ">= 1", 2)}, "constraint-direction"),
        ({"table": TABLE.replace("<= 1", "= 1", 2)}, "constraint-relation"),
        ({"table": TABLE + "; c >= 1"}, "extra-constraint"),
        ({"sense": "min"}, "model-sense"),
        ({"objective": "120a + 105b + 90c + 200d - 500p"}, "model-objective"),
        ({"objective": "150a + 120b + 90c + 200d - 500p"}, "model-objective"),
        ({"signs": "a, b, c, d >= 0; p binaria"}, "integrality"),
        ({"signs": "a, b, c, d intere; p binaria"}, "nonnegativity"),
        ({"sense": "min", "objective": "500p - 120a - 150b - 90c - 200d"}, ""),
        ({"objective": "max profitto: 12a + 15b + 9c + 20d - 50p"}, ""),
        ({"table": TABLE.replace("6a + 2b + 5c + 3d <= 110", "ore = 6a + 2b + 5c + 3d; ore <= 110")}, ""),
    ],
)
def test_the_base_is_marked_by_meaning(slots, code):
    assert verdict(marked(furniture(FIXED), model("a <= M p", "- 500p", **slots))) == code


@pytest.mark.parametrize(
    ("names", "domains"),
    [
        ("x_1 x_2 x_3 x_4 y_1 y_2", "x1, ..., x4 ∈ Z+; y_i ∈ {0,1}"),
        ("x4 x3 x2 x1 x5 x6", "x1, x2, x3, x4 >= 0 e intere, x5, x6 binarie"),
        ("x_{A} x_{B} x_{C} x_{D} y_{A} y_{B}", r"x_i \in \mathbb{Z}_+ \forall i; y_A, y_B \in \{0, 1\}"),
        ("xA xB xC xD zA zB", "x >= 0, intere; z in {0;1}"),
        ("x[1] x[2] x[3] x[4] y[1] y[2]", "int x; x >= 0; bin y1, y2"),
        ("armadi tavoli librerie scrivanie fa_armadi fa_tavoli", "tutte intere, non negative"),
        ("A T M S u v", "A, T, M, S ∈ ℕ; u, v = 0 o 1"),
    ],
)
def test_the_names_are_the_students_own(names, domains):
    own = dict(zip("abcdpq", names.split(), strict=True))

    def renamed(text):
        return re.sub(r"(?<![a-z])[abcdpq]\b", lambda found: " " + own[found[0]], text)

    work = model("a <= 50p; b <= 50q; p + q <= 1", "- 500p", signs=domains)
    work |= {
        "objective": renamed(work["objective"]),
        "constraints": [*map(renamed, work["constraints"][::-1])],
    }
    assert verdict(marked(furniture(FIXED, EXCLUSION), work)) == ""


@pytest.mark.parametrize(
    "link",
    [
        "a-Mp<=0",
        r"$a \leq M_{A} \cdot p$",
        "a <= p*M  # attivazione",
        "p >= a/M (armadi, se prodotti)",
        "3) a <= 10^6 p",
        "a <= 1e6 p -- attivazione",
        "a <= M p (se a > 0 allora p = 1)",
        "a <= M p (ad esempio M = 10)",
        "Vincoli logici; Attivazione:; a <= M p",
        "a <= M p con M sufficientemente grande",
    ],
)
def test_a_link_may_be_spelled_in_many_ways(link):
    assert verdict(marked(furniture(FIXED), model(link, "- 500p"))) == ""


def test_a_name_that_may_be_a_typing_error_is_flagged():
    marks = marked(furniture(FIXED), model("aa <= M p", "- 500p"))
    assert "aa" in messages(marks.flags)[0]


def test_domains_and_a_value_for_m_may_stand_among_the_definitions_or_the_constraints():
    definitions = [
        "a, b, c, d: pezzi prodotti, interi e non negativi",
        "p = 1 se produco armadi, 0 altrimenti",
    ]
    for note, code in (("M = 10", ""), ("M costante grande", ""), ("M = 9", "big-m-too-small")):
        work = model(f"(attivazione) a <= M p; {note}", "- 500p", signs="", variables=definitions)
        assert verdict(marked(furniture(FIXED), work)) == code


@pytest.mark.parametrize(
    "definitions",
    [
        ["y1, y2 variabili binarie"],
        ["Variabili binarie: y1, y2"],
        ["y1 e y2: binarie"],
        ["y_1..y_2 = 1 se produco, 0 se no"],
        ["Sia y1 = 1 se produco armadi", "y2 vale 1 quando produco tavoli"],
        ["a: armadi, y1 = 1 se produco armadi, y2 = 1 se produco tavoli"],
        ["a, b ∈ N, y1, y2 ∈ {0,1}", "c: librerie (almeno 1 se ne produco)"],
    ],
)
def test_a_definition_gives_its_domain_to_all_of_its_names_and_to_no_other(definitions):
    work = model("a <= M y1; b <= M y2; y1 + y2 <= 1", signs="a, b, c, d in N", variables=definitions)
    assert verdict(marked(furniture(EXCLUSION), work)) == ""


@pytest.mark.parametrize(("name", "domains"), [("e", "a, b, c, e intere"), ("E1", "a, b, c, E1 intere")])
def test_a_variable_e_is_no_exponent_and_no_conjunction(name, domains):
    work = model("a <= M p", table=TABLE.replace("d", name), signs=f"{domains}, >= 0; p binaria")
    work["objective"] = f"200{name}-500p+120a+150b+90c"
    assert verdict(marked(furniture(FIXED), work)) == ""


@pytest.mark.parametrize(
    "slots",
    [
        {"rows": "a <= M p; b <= M q; p + q < 2"},
        {"rows": "a <= M p; b <= M(1 - p)", "signs": "a, b, c, d in N", "variables": ["uso una binaria, p"]},
    ],
)
def test_a_model_that_seems_wrong_is_flagged_if_a_line_has_another_reading(slots):
    assert "Non sono sicuro" in messages(marked(furniture(EXCLUSION), model(**slots)).flags)[0]


def test_no_link_is_called_missing_beside_a_line_that_cannot_be_read():
    marks = marked(furniture(LOT, EXCLUSION), model("x_t <= M y_t per ogni prodotto t; a >= 6p; p + q <= 1"))
    assert marks.flags and not marks.findings


@pytest.mark.parametrize(("condition", "count"), [(AT_MOST, "<= 2"), (AT_LEAST, ">= 3")])
def test_a_count_without_its_links_earns_as_much_as_no_count(condition, count):
    exercise = furniture(condition, VANS)
    tried, omitted = (model(f"a <= 4n; {row}", "- 60n") for row in (f"p + q + r + s {count}", ""))
    assert marked(exercise, tried).score == marked(exercise, omitted).score < 1


SHIPPING = {
    "sense": "min",
    "objective": "12x11 + 30x12 + 25x21 + 14x22 + 21x31 + 18x32",
    "signs": "x_ij >= 0 intere; y_i binarie",
}
SUPPLIES = ["x11 + x12 <= 20 pallet", "x21 + x22 <= 17", "x31 + x32 <= 13"]
DEMANDS = ["x11 + x21 + x31 = 15", "x12 + x22 + x32 = 11"]


@pytest.mark.parametrize(
    "rows",
    [
        [*SUPPLIES, *DEMANDS, "sum_j x_ij <= M y_i per ogni i", "Σ y_i <= 2"],
        [*SUPPLIES, *DEMANDS, "x_ij <= 15 y_i, i = 1, ..., 3, j = 1, 2", "y1 + ... + y3 <= 2"],
        ["x11 + x12 <= 20y1", "x21 + x22 <= 17y2", "x31 + x32 <= 13y3", *DEMANDS, "y1 + y2 + y3 <= 2"],
        [*SUPPLIES, *(row.replace("=", ">=") for row in DEMANDS), "xi1 + xi2 <= M yi", "y1 + y2 + y3 <= 2"],
    ],
)
def test_a_transport_may_be_written_with_indices_or_with_demands_as_least_amounts(rows):
    assert verdict(marked(depots(AT_MOST), SHIPPING | {"constraints": rows})) == ""


@pytest.mark.parametrize(
    "count",
    [
        "Σ y_i <= 2, i = 1..3",
        "Σ y_i <= 2 con i ∈ {1,2,3}",
        "somma(i=1..3) yi <= 2",
        r"\sum_{i \in \{1,2,3\}} y_i \leq 2",
        "sum_{i=1}^{n} y_i <= 2",
        "sum_{i=2}^{3} y_i <= 2 - y1",
    ],
)
def test_the_range_of_a_sum_may_stand_under_it_or_after_the_constraint(count):
    rows = [*SUPPLIES, *DEMANDS, "x(i,j) <= M y(i) for i in 1..3", count]
    assert verdict(marked(depots(AT_MOST), SHIPPING | {"constraints": rows})) == ""


def test_a_lot_asked_of_each_route_is_one_mistake():
    rows = [*SUPPLIES, *DEMANDS, "x11 + x12 <= M y1", "x11 >= 6y1", "x12 >= 6y1"]
    assert verdict(marked(depots(LOT), SHIPPING | {"constraints": rows})) == "condition-too-strict"


def test_what_cannot_be_read_matched_or_decided_is_flagged_and_is_no_mistake(monkeypatch):
    exercise = furniture(EXCLUSION)
    unread = marked(exercise, model("a * b = 0"))
    unmatched = marked(exercise, model("", table="a + b <= 3", objective="a + b + c"))
    monkeypatch.setattr(search, "MAX_WORK", 300)
    undecided = marked(exercise, model("a <= M p; b <= M(1 - p)"))
    for marks, code in ((unread, "unreadable"), (unmatched, "cannot-follow"), (undecided, "cannot-follow")):
        assert ([flag.code for flag in marks.flags], codes(marks)) == ([code], [])
        assert marks.score < 1
    assert unread.score == Fraction(55, 100)


@pytest.mark.parametrize("setting", ["bicycles", "girders"])
def test_a_neighbours_model_earns_nothing_and_is_flagged(setting):
    stories = generated("modelling", "integer", setting, n=5, cols=5)
    for mine, theirs in pairwise(stories):
        marks = marked(mine, kind_of(theirs).solution(theirs))
        assert marks.flags and not marks.score


def test_later_parts_can_follow_a_model_in_the_reference_variables_as_it_is_written():
    exercise, limits = depots(AT_MOST, LOT), {"A": 20, "B": 17, "C": 13}
    key = kind_of(exercise).solution(exercise).value
    rows = [re.sub(r"M y(.)", lambda y: f"{limits[y[1]]} y{y[1]}", row) for row in key["constraints"]]
    assert marked(exercise, key | {"constraints": rows}).results.problem == exercise.problem
    assert marked(furniture(FIXED), model("a <= M p", "- 500p")).results.problem is None


def test_a_hint_is_about_the_first_condition_that_is_not_yet_met():
    exercise = furniture(FIXED, LOT)
    hint = kind_of(exercise).hint(exercise, Work.of(model("a <= M p", "- 500p")))
    assert "lotto minimo, armadi" in plain_text(hint.place, "it")
    assert kind_of(exercise).hint(exercise, Work.of(model("6p <= a <= M p", "- 500p"))) is None


# Generating


def highs_optimum(problem):
    highs = highspy.Highs()
    highs.silent()
    x = [highs.addIntegral(0, float(upper or highspy.kHighsInf)) for _, upper in problem.bounds]
    for row in problem.constraints:
        left, rhs = sum(float(a) * each for a, each in zip(row.coefficients, x, strict=True)), float(row.rhs)
        highs.addConstr({Relation.LE: left <= rhs, Relation.GE: left >= rhs}.get(row.relation, left == rhs))
    highs.setOptionValue("mip_rel_gap", 0)
    highs.minimize(
        sum(problem.sense.sign * float(c) * each for c, each in zip(problem.objective, x, strict=True))
    )
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return problem.sense.sign * round(highs.getObjectiveValue())


@pytest.mark.parametrize("pattern", Pattern)
def test_a_story_agrees_with_highs_and_each_of_its_conditions_changes_the_optimum(pattern):
    (exercise,) = generated("modelling", "integer", pattern, seed=pattern)
    story, best = Story.of(exercise), highs_optimum(exercise.problem)
    assert pattern in [each.pattern for each in story.conditions]
    assert 6 <= len(exercise.problem.objective) <= 20
    assert integer_optimum(exercise.problem).objective == best
    for dropped in story.conditions:
        others = tuple(each for each in story.conditions if each != dropped)
        assert highs_optimum(replace(story, conditions=others).specification().problem) != best


def test_a_class_gets_different_stories_with_conditions_of_the_same_tiers():
    family = VariantFamily.of(
        Selection("modelling", Request(frozenset(["integer", "production"]), cols=4)), 1
    )
    stories = [Story.of(family.variant(str(student))) for student in range(8)]
    assert len({(each.setting, frozenset(c.pattern for c in each.conditions)) for each in stories}) >= 6
    assert {kind_of(e := each.exercise()).hurdles(e) for each in stories} == {(2, 1, 1)}


def test_the_command_line_may_name_a_setting_and_a_condition(run):
    run("generate --n 1 --kind modelling --with integer --with glass --with at-least -o bank.json")
    story = Story.of(read_bank(Path("bank.json")).exercises[0])
    assert story.setting.name == "glass" and Pattern.AT_LEAST in [each.pattern for each in story.conditions]


def test_a_page_takes_a_story_of_any_size_but_no_large_problem_of_a_users_own():
    exercise = furniture(EXTRA, AT_LEAST)
    assert len(exercise.problem.constraints) > 12 and unpack(pack(exercise)).id == exercise.id
    with pytest.raises(InputError, match="at most 12"):
        unpack(pack(cutting()))


def test_a_size_that_no_story_has_is_refused():
    with pytest.raises(RequestError, match="--rows counts the conditions"):
        generated("modelling", "integer", cols=9)


def test_data_that_do_not_tell_the_problem_are_refused():
    exercise = furniture(FIXED, LOT)
    for change in ({"conditions.0.cost": 400}, {"conditions.1.of": [7]}, {"table": 3}, {"activities": 0}):
        with pytest.raises(InputError, match=r"data\.story"):
            ready(replace(exercise, data=exercise.data.with_slots(change)))


# A lecturer's own problem


def cutting():
    """Padova, exam of 10 February 2020, paper A, exercise 1, with M = 500."""
    rows = [
        ([0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0], ">=", 10),
        ([1, -2, 0, 0, 0, 0, 0, 0, 0, 0, 0], "<=", 0),
        ([0, 0, 1, 1, 1, 1, 0, 0, 0, 0, 0], "<=", 500),
        ([-2, -3, 5, 7, 13, 11, 0, 0, 0, 0, 0], ">=", 0),
        ([-2, -2, 4, 10, 5, 8, 0, 0, 0, 0, 0], ">=", 0),
        ([-5, -4, 12, 4, 8, 0, 0, 0, 0, 0, 0], ">=", 0),
        ([0, 0, "1/2", 3, 1, 1, 0, 0, 0, 0, 0], "<=", 700),
        ([0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1], "<=", 3),
        ([0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 0], ">=", 2),
        ([0, 0, 0, 0, 0, 0, -2, 1, 1, 1, 1], "<=", 2),
        *(
            ([(j == k) - m * (j == k + 5) for j in range(11)], relation, 0)
            for m, relation in ((500, "<="), (1, ">="))
            for k in range(2, 6)
        ),
    ]
    costs, bounds = [80, 110, -2, -4, -3, -1, -500, 0, 0, 0, 0], [NONNEGATIVE] * 6 + [BINARY] * 5
    problem = Problem.of("max", costs, rows, bounds, range(11))
    names = ("x1", "x2", "yA", "yB", "yC", "yD", "w", "zA", "zB", "zC", "zD")
    return ready(Exercise(replace(problem, names=names), "modelling"))


def test_a_published_model_is_told_and_earns_full_marks_with_any_sufficient_m():
    exercise = cutting()
    text, key = explained(exercise, "en"), kind_of(exercise).solution(exercise).value
    assert "If the choice z_A is not made, y_A must be zero; if it is, at most 500." in text
    assert "earns €135084" in text
    for value, code in (("500", ""), ("M", ""), ("300", "constraint-coefficient")):
        rows = [row.replace("500 zA", f"{value} zA") for row in key["constraints"]]
        assert verdict(marked(exercise, key | {"constraints": rows})) == code


def test_a_published_model_may_be_written_in_other_names():
    exercise = cutting()
    key, names = kind_of(exercise).solution(exercise).value, exercise.problem.names
    text = re.sub("|".join(names), lambda found: f"v{20 - names.index(found[0])}", json.dumps(key))
    assert verdict(marked(exercise, json.loads(text))) == ""


def test_a_quantity_that_need_not_be_whole_is_compared_exactly():
    rows = [([1, -10], "<=", 0), ([2, 0], "<=", 15)]
    exercise = ready(Exercise(Problem.of("max", [3, -4], rows, [NONNEGATIVE, BINARY], [1]), "modelling"))
    work = {"sense": "max", "objective": "3x1 - 4x2", "signs": "x1 >= 0; x2 binaria"}
    for changes, code in (
        ({"constraints": ["x1 <= 7.5 x2"]}, ""),
        ({"constraints": ["x1 <= 7.6 x2"]}, "missing-constraint"),
        ({"constraints": ["x1 <= 7.5 x2"], "signs": "x1 in N; x2 binaria"}, "integrality"),
    ):
        assert verdict(marked(exercise, work | changes)) == code


@pytest.mark.parametrize(
    ("problem", "cause"),
    [
        (Problem.of("max", [1, 2], [([2, 2], "=", 3)], integer=[0, 1]), "infeasible"),
        (Problem.of("max", [1, 2], [([2, 1], "<=", 3)], [FREE, BINARY], [1]), "may be negative"),
    ],
)
def test_a_problem_that_cannot_be_told_is_refused_with_the_cause(problem, cause):
    with pytest.raises(InputError, match=cause):
        ready(Exercise(problem, "modelling"))


def test_bullets_are_no_minus_signs_and_a_lone_dash_that_costs_marks_is_flagged():
    exercise, work = furniture(FIXED), model("a <= 10p", "- 500p")
    listed = work | {"constraints": [f"- {line}" for line in work["constraints"]]}
    assert verdict(marked(exercise, listed)) == ""
    assert verdict(marked(exercise, listed | {"objective": f"- {work['objective']}"})) == ""
    assert kind_of(exercise).hint(exercise, Work.of(listed)) is None
    assert verdict(marked(exercise, model("- a + 10p >= 0", "- 500p"))) == ""
    assert [flag.code for flag in marked(exercise, model("- a <= 10p", "- 500p")).flags] == ["cannot-follow"]


def test_italian_has_ed_before_an_e():
    told = [plain_text(series(names), "it") for names in ("DE", "EF", ("D", Math("E")))]
    assert told == ["D ed E", "E e F", "D ed E"]
    assert re.search(r"incompatibilità tra \w+ ed? \w+", explained(furniture(EXCLUSION)))


def test_a_model_whose_constraints_all_look_like_domains_can_earn_full_marks():
    problem = Problem.of("min", [3, 2], [([1, 0], ">=", 1), ([0, 1], "<=", 1)], integer=[0, 1])
    exercise = ready(Exercise(problem, "modelling"))
    work = {"sense": "min", "objective": "3x1 + 2x2", "signs": "x1, x2 in N"}
    assert marked(exercise, work | {"constraints": ["x1 >= 1", "x2 <= 1"]}).score == 1
    assert verdict(marked(exercise, work | {"constraints": ["x1 >= 1"]})) == "missing-constraint"
