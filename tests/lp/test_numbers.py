from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exgen.lp.linalg import divided, subtract
from exgen.lp.numbers import ZERO, difference, least, negated, plus_product, ratio
from exgen.syntax.numbers import NumberError, decimal_places, parse_number

SPELLINGS = {
    "3/2": ["3/2", "1,5", "1.5", "+1,50", "1½", "1 1/2", "³⁄₂", "3\u00a0/\u00a02", "(3/2)", "15e-1", "３/２"],
    "-3/2": ["-3 / 2", "3/-2", "−3/2", "–1,5", "- 3/2", "-(3/2)", "-1½", "\u200b-3/2"],
    "1/10": ["0.1", ",1", ".1", "1/10", "0,5/5"],
}


@pytest.mark.parametrize(("value", "typed"), [(v, t) for v, texts in SPELLINGS.items() for t in texts])
def test_a_number_is_read_exactly_however_it_is_typed(value, typed):
    assert parse_number(typed) == Fraction(value)


@pytest.mark.parametrize(
    ("reason", "texts"),
    [
        ("not-a-number", ["", "abc", "1 000", "1.000,5", "2²", "nan", "inf", "1/2/3", "1_0", "--1"]),
        ("zero-denominator", ["1/0", "1/0,0"]),
        ("too-large", ["1e999999", "1e-101", "9" * 1001, "9" * 100_000]),
        ("date", ["2026-02-03"]),
    ],
)
def test_what_is_no_number_is_refused_with_its_reason(reason, texts):
    for text in texts:
        with pytest.raises(NumberError) as caught:
            parse_number(text)
        assert caught.value.reason == reason
        assert len(str(caught.value)) < 120


def test_only_a_decimal_has_places():
    assert list(map(decimal_places, ["0,33", "−1.500", "1/3", "2"])) == [2, 3, 0, 0]


@settings(derandomize=True, deadline=None, database=None)
@given(st.text("0123456789-+/.,eE ()½−²₂", max_size=12) | st.text(max_size=5))
def test_any_text_is_a_number_that_reads_back_or_is_refused(text):
    try:
        value = parse_number(text)
    except NumberError:
        return
    assert parse_number(str(value)) == value


NUMBERS = st.just(ZERO) | st.fractions(-4, 4, max_denominator=3)


@settings(derandomize=True, max_examples=200)
@given(st.lists(st.tuples(NUMBERS, NUMBERS), min_size=1, max_size=5), NUMBERS)
def test_the_quick_sums_give_the_fractions_that_the_operators_give(pairs, factor):
    row, other = zip(*pairs, strict=True)
    divisor = factor or Fraction(-3, 2)
    for found, due in (
        (subtract(row, factor, other), [a - factor * b for a, b in pairs]),
        ([plus_product(a, factor, b) for a, b in pairs], [a + factor * b for a, b in pairs]),
        ([difference(a, b) for a, b in pairs], [a - b for a, b in pairs]),
        (divided(row, divisor), [a / divisor for a in row]),
        ([ratio(a, divisor) for a in row], [a / divisor for a in row]),
        (negated(row), [-a for a in row]),
    ):
        assert list(found) == due
        assert {type(number) for number in found} == {Fraction}
    assert least(row) == [k for k, a in enumerate(row) if a == min(row)]


@pytest.mark.parametrize("length", [1, 3])
def test_a_row_is_not_subtracted_from_one_of_another_length(length):
    with pytest.raises(ValueError, match="length"):
        subtract((Fraction(2),) * 2, Fraction(3), (Fraction(1),) * length)
