"""Linear expressions and relations as people type them. Text is parsed, never evaluated."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from exgen.errors import InputError
from exgen.lp.numbers import MINUS_ONE, ONE, ZERO, Vector, minus, plus_product, product
from exgen.lp.problem import Relation
from exgen.syntax.names import variable_name, with_plain_names
from exgen.syntax.numbers import parse_number, plain, quoted
from exgen.text import say

MAX_LENGTH = 20_000
MAX_NESTING = 20
MAX_BITS = 20_000
MAX_TERMS = 200

_RELATIONS = {
    **dict.fromkeys(("<=", "=<", "≤", "⩽", "≦"), Relation.LE),
    **dict.fromkeys((">=", "=>", "≥", "⩾", "≧"), Relation.GE),
    **dict.fromkeys(("==", "="), Relation.EQ),
}
RELATION = r"< ?=|=<|> ?=|=>|==|[=≤⩽≦≥⩾≧<>]"
NUMBER = (
    r"[0-9]+ [0-9]+/[0-9]+|[0-9]+[.,][0-9]*\([0-9]+\)"
    r"|(?:[0-9]+(?:[.,][0-9]+|\.)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
)
NAME = r"[^\W\d_]\w*(?:\{\w+\})?(?:'+|\^[-+]|\^\{[-+]\})?"
_RELATION = re.compile(f"({RELATION})")
_TOKEN = re.compile(rf" ?(?:(?P<number>{NUMBER})|(?P<name>{NAME})|(?P<sign>[-+*/()·×]))")


@dataclass(frozen=True, slots=True)
class Linear:
    """A linear expression. `terms` keeps the order of writing, and any zero coefficient."""

    terms: Mapping[str, Fraction]
    constant: Fraction = ZERO

    def plus(self, other: "Linear", factor: Fraction = ONE) -> "Linear":
        terms = dict(self.terms)
        for name, coefficient in other.terms.items():
            terms[name] = plus_product(terms.get(name, ZERO), factor, coefficient)
        return Linear(terms, plus_product(self.constant, factor, other.constant))

    def times(self, factor: Fraction) -> "Linear":
        return Linear({}).plus(self, factor)

    def substituted(self, values: Mapping[str, "Linear"]) -> "Linear":
        """With an expression in place of some variables, and without the terms that are zero."""
        total = Linear({name: a for name, a in self.terms.items() if name not in values}, self.constant)
        for name, coefficient in self.terms.items():
            if name in values:
                total = total.plus(values[name], coefficient)
        return Linear({name: a for name, a in total.terms.items() if a}, total.constant)

    def at(self, point: Mapping[str, Fraction]) -> Fraction:
        """Its value. A variable that the point leaves out is zero."""
        return sum((a * point[name] for name, a in self.terms.items() if point.get(name)), self.constant)

    def coefficients(self, names: Sequence[str]) -> Vector:
        """The coefficients of `names`, which must cover every variable in the expression."""
        for name in self.terms:
            if name not in names:
                raise InputError(say("syntax.unknown-variable", name=quoted(name)))
        return tuple(self.terms.get(name, ZERO) for name in names)


def parse_linear(text: str) -> Linear:
    """Read `3x1 - 2,5 x_2 + 4`, `(1/2)x1`, `x1/2` or `2(x1 + x2)`. `1/2 x1` is half of x1."""
    if len(text) > MAX_LENGTH:
        raise InputError(say("syntax.too-long", limit=MAX_LENGTH))
    parser = _Parser(with_plain_names(text))
    expression = parser.sum(0)
    if parser.tokens:
        raise parser.unexpected()
    return expression


def parse_relations(text: str) -> list[tuple[Linear, Relation]]:
    """Read `a <= b` or a chain `a <= b <= c`, as expressions that stand in each relation to zero."""
    sides, relations = split_relations(text)
    if not relations:
        raise InputError(say("syntax.no-relation"))
    expressions = [parse_linear(side) for side in sides]
    return [
        (expressions[i].plus(expressions[i + 1], MINUS_ONE), relation) for i, relation in enumerate(relations)
    ]


def split_relations(text: str) -> tuple[list[str], list[Relation]]:
    """The sides of a chain of relations, still as text, and the relations between them."""
    pieces = _RELATION.split(plain(text))
    return [side.strip() for side in pieces[::2]], list(map(read_relation, pieces[1::2]))


def read_relation(symbol: str) -> Relation:
    if symbol in "<>":
        raise InputError(say("syntax.strict"))
    return _RELATIONS[symbol.replace(" ", "")]


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens: list[tuple[str, str]] = []
        position = 0
        while position < len(text):
            found = _TOKEN.match(text, position)
            if not found or not found.lastgroup:
                raise InputError(say("syntax.cannot-read", text=quoted(text[position:].strip())))
            self.tokens.append((found.lastgroup, found[found.lastgroup]))
            position = found.end()
        self.tokens.reverse()

    def unexpected(self) -> InputError:
        if not self.tokens:
            return InputError(
                say("syntax.incomplete", text=quoted(self.text)) if self.text else say("syntax.missing")
            )
        return InputError(say("syntax.unexpected", token=quoted(self.tokens[-1][1]), text=quoted(self.text)))

    def take(self, *signs: str) -> str | None:
        return self.tokens.pop()[1] if self.tokens and self.tokens[-1][1] in signs else None

    def sum(self, depth: int) -> Linear:
        total = self.product(depth)
        while self.tokens and self.tokens[-1][1] in ("+", "-"):
            total = _checked(total.plus(self.product(depth)))
        return total

    def product(self, depth: int) -> Linear:
        value = self.factor(depth)
        while self.tokens:
            kind, token = self.tokens[-1]
            if kind == "number" or token in ("+", "-", ")"):
                break
            operator = self.take("*", "·", "×", "/")
            other = self.factor(depth)
            if other.terms and (value.terms or operator == "/"):
                raise InputError(say("syntax.not-linear", text=quoted(self.text)))
            if operator == "/" and not other.constant:
                raise InputError(say("syntax.zero-denominator", text=quoted(self.text)))
            if other.terms:
                value = other.times(value.constant)
            else:
                value = _checked(value.times(1 / other.constant if operator == "/" else other.constant))
        return value

    def factor(self, depth: int) -> Linear:
        sign = ONE
        while typed := self.take("+", "-"):
            sign = minus(sign) if typed == "-" else sign
        if self.take("("):
            if depth >= MAX_NESTING:
                raise InputError(say("syntax.too-deep", limit=MAX_NESTING))
            inner = self.sum(depth + 1)
            if not self.take(")"):
                raise self.unexpected()
            return inner.times(sign)
        if not self.tokens or self.tokens[-1][0] == "sign":
            raise self.unexpected()
        kind, token = self.tokens.pop()
        return (
            Linear({}, product(sign, parse_number(token)))
            if kind == "number"
            else Linear({variable_name(token): sign})
        )


def _checked(expression: Linear) -> Linear:
    if len(expression.terms) > MAX_TERMS:
        raise InputError(say("syntax.too-many-terms", limit=MAX_TERMS))
    numbers = (expression.constant, *expression.terms.values())
    if any(n.numerator.bit_length() + n.denominator.bit_length() > MAX_BITS for n in numbers):
        raise InputError(say("syntax.grows-too-large"))
    return expression
