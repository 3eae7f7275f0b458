"""TeX for numbers, variables and linear expressions, written as a person would."""

import re
from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from functools import lru_cache

from exgen.lp.problem import Relation

RELATIONS = {Relation.LE: r"\le", Relation.GE: r"\ge", Relation.EQ: "="}

_NAME = re.compile(r"([a-zA-Z])(a?)(\d*)('?)([+-]?)")


def number(value: Fraction | int) -> str:
    top, bottom = value.as_integer_ratio()
    return str(top) if bottom == 1 else rf"{'-' if top < 0 else ''}\frac{{{abs(top)}}}{{{bottom}}}"


def factor(value: Fraction | int) -> str:
    """A number fit to follow an operator: in brackets if it is negative."""
    return rf"\left({number(value)}\right)" if value < 0 else number(value)


def quotient(top: Fraction, bottom: Fraction | int) -> str:
    """A ratio left unevaluated."""
    return rf"\frac{{{top}}}{{{bottom}}}"


def division(top: Fraction, bottom: Fraction) -> str:
    """A quotient with its value, unless that would only repeat it."""
    written, value = quotient(top, bottom), number(top / bottom)
    return value if bottom == 1 or quotient(abs(top), bottom) == value.lstrip("-") else f"{written} = {value}"


@lru_cache(maxsize=1024)
def variable(name: str) -> str:
    """`x1`, `xa1`, `x2+`, `x2'`, `y3` or `z` as TeX."""
    found = _NAME.fullmatch(name)
    if not found:
        raise ValueError(f"{name!r} is not a variable's name")
    letter, artificial, index, prime, sign = found.groups()
    return (
        letter
        + prime
        + (f"_{{{artificial}{index}}}" if artificial or index else "")
        + (f"^{{{sign}}}" if sign else "")
    )


def term(coefficient: Fraction, symbol: str) -> str:
    """A term without its sign."""
    size = number(coefficient).removeprefix("-")
    return symbol if size == "1" and symbol else size + symbol


def combination(terms: Iterable[tuple[Fraction, str]]) -> str:
    """A sum of multiples of TeX symbols, with no `+ -3`, `1x` or `0x`. An empty symbol is a constant."""
    written = " ".join(f"{'-' if a.numerator < 0 else '+'} {term(a, symbol)}" for a, symbol in terms if a)
    return "0" if not written else written[2:] if written[0] == "+" else "-" + written[2:]


def linear(coefficients: Sequence[Fraction], symbols: Sequence[str], constant: Fraction = Fraction(0)) -> str:
    return combination([*zip(coefficients, symbols, strict=True), (constant, "")])


def products(left: Sequence[Fraction], right: Sequence[Fraction]) -> str:
    """A scalar product written out."""
    return " + ".join(rf"{factor(a)} \cdot {factor(b)}" for a, b in zip(left, right, strict=True)) or "0"


def point(values: Iterable[Fraction]) -> str:
    entries = list(map(number, values))
    # Plain brackets, unlike \left and \right, let a long point break across lines.
    return "(" + (r",\allowbreak " if len(entries) > 4 else r",\,").join(entries) + ")"


def braces(items: Iterable[str]) -> str:
    listed = r",\allowbreak ".join(items)
    return rf"\{{{listed}\}}" if listed else r"\emptyset"


def minimum(values: Collection[Fraction]) -> str:
    return rf"\min{braces(map(number, values))} = {number(min(values))}"
