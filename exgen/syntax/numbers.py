"""Exact numbers, read as people type them."""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache

from exgen.errors import InputError
from exgen.lp.numbers import quotient
from exgen.text import say

MAX_DIGITS = 1000
MAX_EXPONENT = 100

_VULGAR = re.compile("[¼-¾⅐-⅞]")
_SUPERSCRIPT = re.compile("[²³¹⁰⁴-⁹]")
_RAISED_FRACTION = re.compile("[²³¹⁰⁴-⁹]{1,9}[⁄/][₀-₉]+")
_LOOKALIKES = str.maketrans(
    dict.fromkeys("−–—‐‑‒﹣", "-")
    | dict.fromkeys("⁄∕÷", "/")
    | dict.fromkeys("∗⋆★", "*")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff")
)
_DECIMAL = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d+)?"
_NUMBER = re.compile(
    rf"(?P<sign>[-+]?) ?(?:(?P<whole>\d+) (?=\d+ ?/))?(?P<top>{_DECIMAL})"
    rf"(?: ?/ ?(?P<bottom>[-+]? ?{_DECIMAL}))?",
    re.ASCII,
)
_USUAL = re.compile(r"(-?[0-9]{1,9})(?:/([1-9][0-9]{0,8}))?")
_BRACKETED = re.compile(r"([-+]?) ?\(([^()]*)\)")
_REPEATING = re.compile(
    r"([-+]?) ?([0-9]{0,40})[.,]([0-9]{0,40})(?:\(([0-9]{1,40})\)|((?:[0-9][\u0304\u0305]){1,40}))"
)
_THOUSANDS = re.compile(r"(?<![\w.,])([1-9]\d{0,2})[.,](\d\d0)(?![\d(]|[.,]\d|[eE][-+]?\d)")
_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_PLACES = re.compile(r"[-+]? ?\d*[.,](\d+)(?:\.\.\.)?")


class NumberError(InputError):
    """Text that is not a number. `reason` is a key under `unreadable` in the catalogue."""

    def __init__(self, text: str, reason: str = "not-a-number") -> None:
        self.reason = reason
        super().__init__(say(f"syntax.{reason}", text=quoted(text), digits=MAX_DIGITS, exponent=MAX_EXPONENT))


def shorten(text: str, length: int = 40) -> str:
    """Somebody's text, cut to fit in a message."""
    return text if len(text) <= length else text[: length - 1] + "…"


def quoted(text: str) -> str:
    return repr(shorten(text))


def refuse_thousands(text: str) -> None:
    """Nobody writes a decimal as `1.500`, and some write a thousand so."""
    if found := _THOUSANDS.search(text):
        whole, decimal = found[1] + found[2], f"{found[1]}.{found[2]}".rstrip("0").rstrip(".")
        raise InputError(say("syntax.thousands", text=quoted(found[0]), whole=whole, decimal=decimal))


def plain(text: str) -> str:
    """The same text with typographic signs, subscripts, `½` and odd spaces spelled in ASCII."""
    if not text.isascii():
        # Normalising alone would turn 1½ into 11/2 and 2² into 22.
        text = _VULGAR.sub(lambda found: " " + found[0], text)
        text = _RAISED_FRACTION.sub(lambda found: " " + unicodedata.normalize("NFKC", found[0]), text)
        text = _SUPERSCRIPT.sub(lambda found: "^" + found[0], text)
        text = unicodedata.normalize("NFKC", text).translate(_LOOKALIKES)
    return " ".join(text.split())


@lru_cache(maxsize=4096)
def parse_number(text: str) -> Fraction:
    """Read `3/2`, `-3 / 2`, `3/-2`, `1,5`, `+2`, `−½`, `1 1/2`, `-(3/2)`, `0,(6)` or `2e3` exactly."""
    if usual := _USUAL.fullmatch(text):
        return quotient(int(usual[1]), int(usual[2] or 1))
    if len(text) > 2 * MAX_DIGITS:
        raise NumberError(text, "too-large")
    typed = plain(text)
    if repeating := _REPEATING.fullmatch(typed):
        return _repeating(*repeating.groups(""))
    typed = re.sub(r"(?<=[.,]\d)(\d*)\.\.\.$", r"\1", typed)
    if bracketed := _BRACKETED.fullmatch(typed):
        inner = parse_number(bracketed[2])
        return -inner if bracketed[1] == "-" else inner
    found = _NUMBER.fullmatch(typed)
    if not found:
        raise NumberError(text, "date" if _DATE.fullmatch(typed) else "not-a-number")
    bottom = _decimal(found["bottom"] or "1", text)
    if not bottom:
        raise NumberError(text, "zero-denominator")
    value = _decimal(found["top"], text) / bottom + _decimal(found["whole"] or "0", text)
    return -value if found["sign"] == "-" else value


def _repeating(sign: str, whole: str, fixed: str, bracketed: str, overlined: str) -> Fraction:
    period = bracketed or overlined[::2]
    tail = Fraction(int(period), 10 ** len(period) - 1)
    value: Fraction = int(whole or 0) + (int(fixed or 0) + tail) / 10 ** len(fixed)
    return -value if sign == "-" else value


def _decimal(digits: str, text: str) -> Fraction:
    mantissa, _, exponent = digits.lower().partition("e")
    if len(mantissa) > MAX_DIGITS or len(exponent) > 9 or abs(int(exponent or 0)) > MAX_EXPONENT:
        raise NumberError(text, "too-large")
    return Fraction(digits.replace(",", ".").replace(" ", ""))


def decimal_places(text: str) -> int:
    """How many places a number typed as a decimal has; 0 for an integer or a fraction."""
    found = _PLACES.fullmatch(plain(text)) if "." in text or "," in text else None
    return len(found[1]) if found else 0
