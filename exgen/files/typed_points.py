"""The points that a lecturer types in a cell: `4,5`, `4/6`, `4 su 6`, or what a spreadsheet made of them."""

import re
from contextlib import suppress
from fractions import Fraction

from exgen.errors import InputError
from exgen.files.dates import undated
from exgen.files.mismatches import as_decimal
from exgen.syntax.numbers import NumberError, parse_number, plain, quoted
from exgen.text import say

_UNIT = re.compile(r"(?i) ?(?:punt[oi]|points?|pts?|p)\.?$")
_OVER = re.compile(r"(?i)([\d.,]+) ?(/|su|out of|of) ?([\d.,]+)")
_DAY = re.compile(r"\d{4}-(\d\d)-(\d\d)")
_ROUNDING = Fraction(1, 200)
"""A maximum such as 10/3 is shown with two decimals."""


def is_a_date(text: str) -> bool:
    return undated(text) != text or bool(_DAY.fullmatch(text))


def read_points(text: str, maximum: Fraction) -> Fraction:
    """InputError unless it has one meaning, from zero to the maximum."""
    typed = undated(_UNIT.sub("", plain(text)))
    if not (day := _DAY.fullmatch(typed)):
        return _within(_points(typed, maximum), maximum, text)
    readings = set()
    for top, bottom in (day.groups(), day.groups()[::-1]):
        with suppress(InputError):
            readings.add(_within(_points(f"{top}/{bottom}", maximum), maximum, text))
    if len(readings) != 1:
        raise InputError(say("marks.date", text=quoted(text)))
    return readings.pop()


def is_shown_as(typed: Fraction, exact: Fraction) -> bool:
    return abs(typed - exact) <= _ROUNDING


def _points(typed: str, maximum: Fraction) -> Fraction:
    if not (over := _OVER.fullmatch(typed)):
        return _number(typed)
    top, bottom = _number(over[1]), _number(over[3])
    # 9/2 can only be a fraction, and so is 1/2 unless the maximum is 2.
    is_lowest = over[2] == "/" and bottom in (2, 3, 4) and (top / bottom).denominator == bottom
    is_fraction = is_lowest and (top > bottom or bottom == 2)
    is_out_of = is_shown_as(bottom, maximum) and not (is_fraction and top > bottom)
    if is_fraction == is_out_of:
        raise InputError(say("marks.fraction", text=quoted(typed), maximum=as_decimal(maximum)))
    return top if is_out_of else top / bottom


def _number(typed: str) -> Fraction:
    try:
        return parse_number(typed)
    except NumberError as error:
        raise InputError(say("marks.not-points", text=quoted(typed))) from error


def _within(points: Fraction, maximum: Fraction, text: str) -> Fraction:
    if is_shown_as(points, maximum):
        return maximum
    if not 0 <= points <= maximum:
        raise InputError(say("marks.out-of-range", text=quoted(text), maximum=as_decimal(maximum)))
    return points
