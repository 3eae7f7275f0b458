"""The lines of a linear program as people type them, in variables that are numbered from 1."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import ClassVar

from exgen.errors import InputError
from exgen.lp.numbers import ZERO, Vector
from exgen.lp.problem import FREE, NONNEGATIVE, NONPOSITIVE, Bounds, Constraint, Relation, Sense
from exgen.syntax.linear import Linear, parse_linear, parse_relations, split_relations
from exgen.syntax.names import variable_name, with_plain_names
from exgen.syntax.numbers import plain, quoted
from exgen.syntax.words import (
    FREE_WORDS,
    INTEGER_WORDS,
    NONNEGATIVE_WORDS,
    NONPOSITIVE_WORDS,
    REAL_WORDS,
    SENSE_WORD,
    read_sense,
)
from exgen.text import say

MAX_LENGTH = 2000
MAX_BITS = 200
"""What is typed gets solved, which numbers of any length would make slow."""

INTEGER = "integer"
"""What is said of an integer variable, in the standard spelling of a numbering that takes domains."""
SIGN_OF = {Relation.GE: NONNEGATIVE, Relation.LE: NONPOSITIVE, Relation.EQ: Bounds(ZERO, ZERO)}

_LETTER = r"[^\W\d_]"
_NAME = rf"{_LETTER}{{1,6}}_?\{{?\d{{1,3}}\}}?(?:'+|\^\{{?[-+]\}}?)?"
_NAMES = rf"{_NAME}(?: ?, ?{_NAME})*"
_ANY_INDEX = r"_?\{?[ijk]{1,2}\b\}?"
_VECTOR = rf"{_LETTER}(?:{_ANY_INDEX})?"
_RELATION = "[=<>≤≥⩽⩾≦≧]"
_INTEGER = rf"(?:{INTEGER_WORDS})\b"
_FREE = "free"

_IS = r"(?:\b(?:è|is|are|sono|tutte|all) )*"
_REALS = r"(?:(?:∈|\bin) ?R(?![a-lo-z])|\bR(?=\^?[-+]?$))[\^_{}\dnm]*"
_INDICES = r"(?: ?[=∈] ?\{?(\d+(?:[ ,.]+(?:\d+|[nm]\b))*)\}?)?"
_QUANTIFIER = re.compile(
    r"(?i)\(?(?:(?:∀|\b(?:per ogni|for all|for every|per|for|con)) ?[ijk](?:,? ?[ijk])?\b|\b[ijk](?= ?[=∈]))"
    rf"{_INDICES}\)?(?![ ]?[=∈])|\(?(?:∀|\bper ogni|\bfor all|\bfor every)[^;]*"
)
_IN_WORDS = {
    rf"{NONNEGATIVE_WORDS}\b|{_REALS}(?:\+|≥0|>=0)[\^_{{}}\dnm]*": ">= 0",
    rf"{NONPOSITIVE_WORDS}\b|{_REALS}(?:-|≤0|<=0)[\^_{{}}\dnm]*": "<= 0",
    r"\bpositiv[aeoi]\b": "> 0",
    r"\bnegativ[aeoi]\b": "< 0",
    rf"\b(?:{FREE_WORDS}|{REAL_WORDS})\b|{_REALS}": _FREE,
}
# Each spelling becomes a plainer one, in this order. A statement with no left side is about the last one.
_SPELLINGS = [
    (re.compile(pattern, re.IGNORECASE), plainer)
    for pattern, plainer in (
        (r"(?:∈|\bin) ?\[([^\[\],;]+)[,;] ?\+?(?:inf|∞) ?[)\[\]]", r", >= \1,"),
        (r"(?:∈|\bin) ?\[([^\[\],;]+)[,;]([^\[\],;]+)\]", r", >= \1, <= \2,"),
        *((rf"{_IS}(?:{words})", f", {said},") for words, said in _IN_WORDS.items()),
        (r" (?:e|ed|and) ", ", "),
        (r"(^|[,;] ?)0 ?(?:<=|≤) ?(" + _NAMES + r")(?= ?(?:$|;|<=|≤))", r"\1\2, >= 0,"),
        (rf"({_RELATION} ?0) (?={_NAMES} ?(?:{_RELATION}|,))", r"\1, "),
        (r"(?<!=)([<>])(?! ?=)", r"\1~"),
    )
]
_SEPARATOR = re.compile(rf";|(?<!\d),|,(?!\d)|(?<={_LETTER}\d),")
_LEAD_IN = re.compile(
    r"(?i)^[•{]? ?(?:(?:s\. ?[ta]\.?|t\. ?c\.?|(?:s ?t|subject to|soggetto a|con|with)\b) ?:?)?"
    r"(?:[^:]{0,60}:| ?\d+[.)] | ?[a-z]\) )?"
)
_UNIT = re.compile(rf"(?i)(?<=\d)(?: ?€| (?![xy]|mil[al]|{_INTEGER}){_LETTER}+(?:[ /]{_LETTER}+)*)$")
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_SENSE = f"({SENSE_WORD})"
_OBJECTIVE = re.compile(
    rf"(?i)(?:{_LETTER}\w*\*? ?= ?(?=-? ?m))?(?:-? ?{_SENSE}(?![a-v])[ .:]*)?"
    rf"(?:-? ?{_LETTER}[\w ]*\*?(?:\([^()]*\))? ?[=:])?(.*?)(?: ?(?:->|→) ?{_SENSE}!?)?"
)


@dataclass(frozen=True, slots=True)
class Numbering:
    """Which variable a name stands for. Any letter will do, if an expression keeps to one."""

    size: int
    negative_parts: Mapping[int, int] = field(default_factory=dict)
    """For a variable that may be split as `y2' - y2''` or `y2⁺ - y2⁻`, the position of the second part."""
    takes_domains: ClassVar[bool] = False

    def standard(self, text: str) -> str:
        """The text in the names that `position` knows."""
        return text

    def position(self, name: str) -> int:
        found = re.fullmatch(rf"{_LETTER}+_?\{{?([0-9]{{1,3}})\}}?(?:['+]|(''|-))?", variable_name(name))
        index = int(found[1]) - 1 if found else -1
        position = self.negative_parts.get(index, -1) if found and found[2] else index
        if not 0 <= position < self.size:
            raise InputError(say("syntax.unknown-variable", name=quoted(name)))
        return position

    def numbers(self, expression: Linear) -> Vector:
        """The coefficients, then the constant."""
        placed = {self.position(name): value for name, value in expression.terms.items()}
        if len(placed) < len(expression.terms) or len({name[0] for name in expression.terms}) > 1:
            raise InputError(say("syntax.mixed-letters"))
        numbers = (*(placed.get(j, ZERO) for j in range(self.size)), expression.constant)
        if any(a.numerator.bit_length() + a.denominator.bit_length() > MAX_BITS for a in numbers):
            raise InputError(say("syntax.grows-too-large"))
        return numbers


@dataclass(frozen=True, slots=True)
class TypedObjective:
    sense: Sense | None
    """If it was typed with the expression."""
    costs: Vector
    constant: Fraction


@dataclass
class TypedConstraints:
    """What one line says."""

    rows: list[Constraint] = field(default_factory=list)
    free: set[int] = field(default_factory=set)
    """The variables called free, or real. A row may still give them a sign."""
    integer: set[int] = field(default_factory=set)
    common_sign: Bounds | None = None
    """Said of the whole vector, so of each variable that is given no sign of its own."""
    is_strict: bool = False
    """A `<` or a `>` was read as `<=` or `>=`."""


def parse_objective(text: str, numbering: Numbering) -> TypedObjective:
    """Read `3x1 + 2x2`, `z = 3x1 + 2x2`, `max f(x) = 3x1 + 2x2` or `3x1 + 2x2 -> max`."""
    found = _OBJECTIVE.fullmatch(_without_labels(_prepared(numbering.standard(text))).strip(" ,"))
    assert found, "every part of the pattern is optional"
    *costs, constant = numbering.numbers(parse_linear(found[2]))
    word = found[1] or found[3]
    return TypedObjective(read_sense(word) if word else None, tuple(costs), constant)


def parse_constraints(text: str, numbering: Numbering) -> TypedConstraints:
    """Read one statement or several: `0 <= x1 <= 4 (ore)`, `x1, x2 >= 0, x3 libera`, `x ∈ R+`."""
    typed = _without_labels(_listed(_prepared(numbering.standard(text.replace("\n", ";")))))
    for spelling, plainer in _SPELLINGS:
        typed = spelling.sub(plainer, typed)
    said = TypedConstraints(is_strict=bool(re.search("[<>]~", typed)))
    for subject, predicate in _statements(re.sub("([<>])~", r"\1=", typed)):
        if predicate == INTEGER:
            if not numbering.takes_domains:
                raise InputError(say("syntax.no-relation"))
            said.integer.add(numbering.position(subject))
        elif re.fullmatch(_VECTOR, subject):
            _say_of_all(said, subject, predicate, numbering)
        elif predicate == _FREE:
            said.free.add(numbering.position(subject.replace("^", "")))
        else:
            said.rows += _chain(f"{subject} {predicate}", numbering)
    if said == TypedConstraints():
        raise InputError(say("syntax.no-relation"))
    return said


def names_a_variable(text: str) -> bool:
    """Whether a sign says whose it is, as `y1 >= 0` does and `>= 0` does not."""
    return bool(re.search(rf"(?i)(?<!\w)(?!r\b|r[\d_n]|[eè]\b)(?:{_NAME}|{_VECTOR})(?!\w)", plain(text)))


def _prepared(text: str) -> str:
    if len(text) > MAX_LENGTH:
        raise InputError(say("syntax.too-long", limit=MAX_LENGTH))
    typed = with_plain_names(text)
    typed = re.sub(rf"(?<!{_LETTER})([xy]) (?=\d)", r"\1", typed)  # A subscript copied from a PDF.
    typed = re.sub(rf"(?<={_LETTER}\d)([-+])(?= [-+] |$| ?(?:[,)]|{_RELATION}))", r"^\1", typed)
    return re.sub(r"(?<![\w.])(\d+(?:[.,]\d+)?) ?%", r"(\1/100)", typed)


def _listed(text: str) -> str:
    """`xi >= 0, i = 1, 2` and `x1, ..., x4 >= 0`, with every variable named."""
    found = _QUANTIFIER.search(text)
    indices = re.findall(r"\w+|\.\.+", found[1] or "") if found else []
    text = _QUANTIFIER.sub("", text)
    if indices and indices[-1].isdecimal():
        names = ", ".join(rf"\g<1>{index}" if index.isdecimal() else "..." for index in indices)
        text = re.sub(rf"\b({_LETTER})_?\{{?[ijk]\b\}}?", names, text)

    def between(ends: re.Match[str]) -> str:
        return ", ".join(f"{ends[1]}{j}" for j in range(int(ends[2]), int(ends[3]) + 1))

    return re.sub(rf"\b({_LETTER})_?(\d\d?)[ ,]*\.\.+[ ,]*\1_?(\d\d?)\b", between, text)


def _without_labels(text: str) -> str:
    """Brackets hold a label, a list or a further statement, or else belong to an expression."""

    def plainer(found: re.Match[str]) -> str:
        inner, before, after = found[1].strip(), text[: found.start()], text[found.end() :]
        if re.fullmatch(r"0(?: ?[,;] ?0)+", inner):
            return "0"
        if "," in inner and re.fullmatch(_NAMES, inner) and not re.search(r"\w$", before):
            return inner
        if re.search(_RELATION, inner) or any(re.fullmatch(words, inner) for words in _IN_WORDS):
            return f", {inner},"
        return "" if _is_label(inner, before, after) else found[0]

    return _BRACKETS.sub(plainer, text)


def _is_label(inner: str, before: str, after: str) -> bool:
    """Words are one anywhere. `(2)` or `(A)` is one at either end, unless it could be a factor there."""
    if re.search(rf"(?<!\w){_LETTER}{{2,}}(?!\w)", inner):
        return not re.search(rf"(?i)\b{_INTEGER}", inner) and not re.search(r"(?:∈|\bin) ?$", before)
    is_first = re.search(r"(?:^|; ?)$", before) and re.match(r" (?![*/])|:", after)
    is_last = re.search(r"[\w)+] $", before) and re.match(r" ?(?:\.?$|[;,])", after)
    letters = set(re.findall(rf"({_LETTER})_?\{{?\d", f"{before} {after}".lower()))
    is_name = re.fullmatch(rf"{_LETTER}\w{{0,3}}", inner) and letters and inner[0].lower() not in letters
    return bool((is_first or is_last) and (is_name or re.fullmatch(r"1?\d", inner)))


def _statements(text: str) -> Iterator[tuple[str, str]]:
    """Each left side with what is said of it: `x1, x2 >= 0, free` gives four pairs."""
    listed: list[str] = []
    subjects: list[str] = []
    for piece in _SEPARATOR.split(text):
        piece = _LEAD_IN.sub("", piece.strip()).strip()
        if re.fullmatch(f"{_NAME}|{_VECTOR}", piece):
            listed.append(piece)
        elif piece := piece.removesuffix(".").strip():
            left, predicate = _sides(_UNIT.sub("", piece))
            subjects, listed = [*listed, left] if left else listed or subjects, []
            if not subjects:
                raise InputError(say("syntax.no-subject", text=quoted(piece)))
            yield from ((subject, predicate) for subject in subjects)
    if listed:
        raise InputError(say("syntax.no-relation"))


def _sides(statement: str) -> tuple[str, str]:
    """The left side, and the rest."""
    if statement in (_FREE, INTEGER):
        return "", statement
    (left, *sides), relations = split_relations(statement)
    if not relations:
        raise InputError(say("syntax.no-relation"))
    if re.search(_LETTER, left) and any(re.match(r"-?\d+,\d", side) for side in sides[:-1]):
        raise InputError(say("syntax.two-constraints", text=quoted(statement)))
    return left, " ".join(f"{relation} {side}" for relation, side in zip(relations, sides, strict=True))


def _say_of_all(said: TypedConstraints, vector: str, predicate: str, numbering: Numbering) -> None:
    """A bare letter takes only a sign: in `y <= 6` it may be the student's own name for one variable."""
    if predicate == _FREE:
        said.common_sign = said.common_sign or FREE
    elif found := re.fullmatch("([<>]?=) 0", predicate):
        said.common_sign = SIGN_OF[Relation(found[1])]
    elif len(vector) > 1:
        for j in range(1, numbering.size + 1):
            said.rows += _chain(f"{vector[0]}{j} {predicate}", numbering)
    else:
        raise InputError(say("syntax.unknown-variable", name=quoted(vector)))


def _chain(text: str, numbering: Numbering) -> Iterator[Constraint]:
    for expression, relation in parse_relations(text):
        *coefficients, constant = numbering.numbers(expression)
        yield Constraint(tuple(coefficients), relation, -constant)
