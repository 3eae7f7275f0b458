"""Variants are different, equally hard, and do not all have one verdict."""

from collections import Counter
from functools import cache
from itertools import islice, pairwise
from operator import attrgetter

import pytest

import exgen
from exgen.course.exam import deal
from exgen.course.fairness_table import Fairness
from exgen.dealing.fairness import VariantFamily
from exgen.dealing.parts import Parts, lettered
from exgen.dealing.selection import Selection
from exgen.dealing.yardstick import effort_of
from exgen.files.plans import Plan
from exgen.generation.fingerprint import fingerprint
from exgen.generation.request import Request
from exgen.generation.shortest_path import shortest_run
from exgen.kinds import kind_names, kind_of
from exgen.kinds.find_the_error.adopt import flawed_of
from exgen.lp.region import region_of
from exgen.render.terminal import terminal


@cache
def dealt(kind, *properties, is_strict=True):
    selection = Selection(kind, Request(frozenset(properties), is_strict=is_strict))
    return deal(Plan((selection,)), "seed", variants=4)


def answers(exercises, path):
    return [kind_of(each).solution(each)[path].text for each in exercises]


@pytest.mark.parametrize("kind", kind_names())
def test_variants_differ_but_are_equally_hard(kind):
    variants = dealt(kind).exercises
    efforts = [effort_of(exercise) for exercise in variants]
    cells, fractions = [effort.cells for effort in efforts], [effort.fractions for effort in efforts]
    assert len({fingerprint(exercise.problem) for exercise in variants}) == 4
    assert len({(effort.size, effort.steps) for effort in efforts}) == 1
    assert max(cells) - min(cells) <= max(4, 0.11 * max(cells))
    assert max(fractions) - min(fractions) <= max(4, 0.3 * max(fractions))


@pytest.mark.parametrize(
    ("kind", "path"),
    [
        ("slackness", "answer.status"),
        ("dictionary", "answer.status"),
        ("sensitivity", "answer.status"),
        ("find-the-error", "mistake"),
    ],
)
def test_neighbouring_versions_never_share_their_verdict(kind, path):
    verdicts = answers(dealt(kind).exercises, path)
    assert all(a != b for a, b in pairwise(verdicts))


def test_a_class_is_split_about_evenly_among_the_cases():
    family = VariantFamily.of(Selection("slackness"), "seed", 0)
    counts = Counter(family.case_of(str(student)) for student in range(200))
    assert len(counts) == 2 and min(counts.values()) > 80


def test_a_case_that_the_plan_names_is_everybodys():
    assert set(answers(dealt("slackness", "optimal-point").exercises, "answer.status")) == {"optimal"}


def test_format_1_deals_one_verdict():
    assert len(set(answers(dealt("slackness", is_strict=False).exercises, "answer.status"))) == 1


def test_a_later_part_has_mixed_verdicts_too():
    parts = Parts.of(lettered({"a": Selection("simplex"), "b": Selection("sensitivity")}))
    bank = deal(Plan((parts,)), "seed", variants=2)
    assert sorted(answers(bank.exercises[1::2], "answer.status")) == ["no", "yes"]


def test_variants_with_parts_agree_part_by_part_and_in_all_their_arithmetic():
    asked = {"a": Selection("simplex"), "b": Selection("dual"), "c": Selection("dual-simplex")}
    family = VariantFamily.of(Parts.of(lettered(asked)), "seed", 0)
    papers = [family.exercises(str(student)) for student in range(5)]
    assert {tuple(each.kind for each in paper) for paper in papers} == {("simplex", "dual", "dual-simplex")}
    shapes = {
        tuple((each.problem.sense, effort_of(each).steps, kind_of(each).hurdles(each)) for each in paper)
        for paper in papers
    }
    assert len(shapes) == 1 and len({fingerprint(paper[0].problem) for paper in papers}) == 5
    for count, band in ((attrgetter("cells"), 0.05), (attrgetter("fractions"), 0.15)):
        typical = sum(map(count, family.model.efforts))
        totals = [sum(count(effort_of(each)) for each in paper) for paper in papers]
        assert max(abs(total - typical) for total in totals) <= max(2, band * typical)


def test_draws_like_a_model_have_its_artificials_and_its_vertices():
    def drawn(kind, model, *properties):
        request = Request(frozenset(properties), rows=3, like=exgen.parse_problem(model))
        return islice(Selection(kind, request).candidates("seed"), 8)

    two_hard_rows = "max x1 + x2\nx1 + x2 >= 1\n-x1 - 2x2 <= -2\nx1 + 3x2 <= 9"
    traces = map(exgen.solve, drawn("simplex", two_hard_rows, "phase-one"))
    assert {trace.steps[0].tableau.artificials for trace in traces} == {2}
    pentagon = "max x1 + x2\nx1 <= 2\nx2 <= 2\nx1 + x2 <= 3"
    assert {len(region_of(each.problem).vertices) for each in drawn("graphical", pentagon)} == {5}


def test_simplex_variants_have_equally_short_legal_paths():
    assert len({shortest_run(exgen.solve(each), each.rule) for each in dealt("simplex").exercises}) == 1


def test_no_faulty_run_of_a_class_ends_at_the_true_optimum():
    assert not any(flawed_of(each).ends_at_the_optimum for each in dealt("find-the-error").exercises)


def test_sensitivity_variants_have_as_many_of_their_own_variables_in_the_basis():
    def own(exercise):
        return len(set(exercise.data["basis"].members()) & set(exercise.problem.variables))

    assert len(set(map(own, dealt("sensitivity").exercises))) == 1


def test_the_marked_pivot_of_every_variant_takes_the_ratio_test():
    assert set(answers(dealt("read-tableau").exercises, "marked")) == {"ratio"}


def test_the_table_names_kinds_and_outcomes_in_italian():
    fairness = Fairness()
    for paper in dealt("sensitivity").whole_papers():
        fairness.add(paper)
    table = " ".join(terminal(fairness.table(), "it", width=200).split())
    assert "Analisi di sensitività" in table
    assert "1 sensitivity 4 " in " ".join(terminal(fairness.terminal_table(), "it", width=200).split())
    assert "la base cambia (2)" in table and "la base resta ottima (2)" in table
