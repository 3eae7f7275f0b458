"""What was stored or printed with release 1 does not move. Every id here was made by that release."""

import json
from itertools import islice

import pytest

import exgen
from exgen.course.exam import deal
from exgen.course.practice_banks import renew
from exgen.dealing.selection import Selection
from exgen.files.banks import Bank, read_bank
from exgen.files.library import Library
from exgen.files.plans import Plan, read_plan
from exgen.files.rosters import Student
from exgen.generation.request import Request
from tests.generation.audit import faults
from tests.samples import DATA

V1 = DATA / "formats/v1"
SEEDED = json.loads((V1 / "seeded_ids.json").read_text())
"""By kind and property: the first two exercises that release 1 drew from the stream (1, 0)."""


def drawn(kind, names, *key, is_strict):
    return Selection(kind, Request(frozenset(names.split()), is_strict=is_strict)).candidates(*key)


@pytest.mark.parametrize("kind", SEEDED)
def test_a_seed_gives_release_1s_exercise_unless_that_is_weak_and_the_request_strict(kind):
    for names, ids in SEEDED[kind].items():
        old = list(islice(drawn(kind, names, 1, 0, is_strict=False), 2))
        assert " ".join(exercise.id for exercise in old) == ids
        new = next(drawn(kind, names, 1, 0, is_strict=True))
        assert not faults(new), names
        assert new == old[0] or faults(old[0]), names


def test_each_index_of_a_seed_is_kept_or_replaced_on_its_own():
    old = [next(drawn("matrix", "phase-one", 7, index, is_strict=False)) for index in range(20)]
    new = exgen.generate(20, kind="matrix", properties=["phase-one"], seed=7)
    kept = [one == other for one, other in zip(old, new, strict=True)]
    assert kept == [not faults(exercise) for exercise in old]
    assert 0 < sum(kept) < 20


def test_a_format_1_plan_deals_a_class_the_same_papers():
    plan = read_plan(V1 / "class_plan.toml")
    bank = deal(plan, plan.seed, [Student("001"), Student("002")], workers=1)
    assert [" ".join(each.exercises) for each in bank.assignments] == [
        "2V5Q-9ZE0 598M-KEN6 T6XX-9B5X DMR0-J68E H3BE-WHDH",
        "QZVH-0MJD 8BCE-6PWQ 3DF7-EN45 WPEK-PFXZ 4DWA-NA9R",
    ]


def test_a_late_student_gets_the_paper_that_release_1_would_have_dealt():
    earlier = read_bank(V1 / "class_bank.json")
    bank = deal(Plan.of(earlier), earlier.seed, [Student("004")], earlier=earlier, workers=1)
    assert " ".join(bank.assignments[-1].exercises) == "8KXG-H7Y5 8DRR-Y0K3 WBPM-GT2J S6XM-FDXK 4GE4-W1N2"


def test_every_practice_exercise_that_was_shipped_is_still_found():
    library = Library()
    for kind, ids in json.loads((V1 / "practice_ids.json").read_text()).items():
        assert {library.find(each).kind for each in ids.split()} <= {kind, "bounded"}


def test_renewing_the_practice_banks_loses_no_exercise(tmp_path):
    first, second, third = exgen.generate(3, seed=1)
    for offered in ((first, second), (second,), (third,)):
        renew(tmp_path / "practice", {"simplex": Bank(offered)})
    assert [each.id for each in read_bank(tmp_path / "practice/simplex.json").exercises] == [third.id]
    assert [each.id for each in read_bank(tmp_path / "retired.json").exercises] == [first.id, second.id]
