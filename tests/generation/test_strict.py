from itertools import count, islice

import pytest

import exgen
from exgen.errors import RequestError
from exgen.generation import strict
from exgen.generation.request import Request
from exgen.generation.stream import Stream
from exgen.generation.weakness import Weakness
from exgen.simplex.rules import Rule
from tests.generation.audit import faults, tally


@pytest.mark.parametrize(
    ("kind", "options"),
    [
        ("simplex", {}),
        ("simplex", {"rule": Rule.BLAND}),
        ("simplex", {"pivots": 5}),
        ("simplex", {"max_denominator": 1}),
        ("simplex", {"rows": 5, "cols": 2}),
        ("bounded", {"rule": Rule.DANTZIG}),
        ("dual-simplex", {}),
        ("graphical", {}),
    ],
)
def test_an_independent_check_finds_no_weak_exercise(kind, options):
    assert not tally(kind, 6, **options)


def test_the_independent_check_finds_the_weak_exercises_of_release_1():
    assert set(tally("simplex", 30, is_strict=False)) >= {"redundant-row", "single-pivot", "useless-variable"}
    assert set(tally("vertices", 20, is_strict=False)) >= {"thin-region", "close-runner-up"}


def test_a_single_pivot_is_given_when_asked_for_and_excuses_nothing_else():
    for exercise in (*exgen.generate(3, pivots=1, seed=1), *exgen.generate(3, rows=1, seed=1)):
        assert faults(exercise) == {"single-pivot"}


def numbers(usual, better, **options):
    """Each number has as many weaknesses as its last digit."""
    sources = {False: iter(usual), True: iter(better)}
    return strict.keep_strong(
        Request(),
        Stream(),
        lambda request: sources[request.is_strict],
        lambda number, _: [Weakness.SHORTCUT] * (number % 10),
        **options,
    )


def test_the_usual_draws_are_left_at_the_first_weak_one():
    assert list(islice(numbers([10, None, 20, 31, 40], [52, None, 60, 70]), 4)) == [10, 20, 60, 70]


def test_a_weak_draw_that_the_caller_may_drop_does_not_end_the_usual_ones():
    assert next(numbers([11, 20], [30], may_be_dropped=lambda number: number == 11)) == 20


def test_a_search_in_vain_ends_with_the_least_weak():
    assert next(numbers(count(3, 10), [14, 22, 35])) == 22


def test_only_what_was_always_refused_is_refused():
    with pytest.raises(RequestError, match="too rare"):
        next(numbers([None], [10]))


def test_a_request_that_leaves_no_room_for_a_strong_exercise_is_still_met():
    """Three pivots one way round a quadrilateral are one pivot the other way."""
    [exercise] = exgen.generate(rows=2, cols=2, pivots=3, seed=1)
    assert (exgen.solve(exercise).pivots, faults(exercise)) == (3, {"single-pivot"})
