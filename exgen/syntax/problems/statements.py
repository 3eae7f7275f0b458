"""What one statement of a typed problem says: an objective, a constraint, or the sign of some variables.

objective   = [name "="] sense [words ("=" | ":")] [expression] | [name "="] expression "->" sense
constraint  = side (relation side)+ [quantifier]
side        = expression | names | infinity
declaration = names ["is"] sign-in-words [quantifier] | sign-in-words [":"] names
integers    = [names | bounds | declaration] integrality [quantifier] | integrality [":"] names
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby, pairwise, product

from exgen.errors import InputError
from exgen.lp.numbers import ONE
from exgen.lp.problem import Relation, Sense
from exgen.syntax.linear import Linear, parse_linear, read_relation
from exgen.syntax.names import OBJECTIVE_NAME, variable_name
from exgen.syntax.numbers import quoted, refuse_thousands
from exgen.syntax.problems.integrality import (
    Integers,
    Reach,
    integers,
    reach_of,
    which_integers,
    without_integrality,
)
from exgen.syntax.problems.labels import refuse_inner_labels
from exgen.syntax.problems.name_lists import names_in
from exgen.syntax.problems.tokens import (
    AND,
    LINKING,
    SIGNS_IN_WORDS,
    Is,
    Token,
    Tokens,
    begins,
    ends,
    has,
    has_inequality,
    outermost,
    text_of,
    tokenize,
    trimmed,
)
from exgen.syntax.words import read_sense
from exgen.text import say

_TELLTALES = [
    (re.compile(pattern), key)
    for pattern, key in (
        (r"\\[A-Za-z]+", "typed-problem.unknown-command"),
        (r"[\w)]+\^ ?\d+", "typed-problem.power"),
        (r"\d+×\d+", "typed-problem.times-or-x"),
        (r"--+", "typed-problem.out-of-place"),
    )
]
"""What an expression must not hold, with the cause to give."""


@dataclass(frozen=True, slots=True)
class Objective:
    sense: Sense
    words: Tokens
    """What is to be optimised: an expression, the name of one, or a description."""
    name: Tokens = ()


@dataclass(frozen=True, slots=True)
class Row:
    """`expression` stands in `relation` to zero."""

    expression: Linear
    relation: Relation
    is_bound: bool = False
    apart: frozenset[str] = frozenset()
    """The names that have a side to themselves, as a unit or a parameter would."""
    defines: str = ""
    """The name that makes up one side of an equation."""

    @property
    def variable(self) -> str | None:
        """The variable of `x1 <= 4` or `x1 >= 0`; None for any other shape."""
        is_simple = list(self.expression.terms.values()) == [1] and self.relation is not Relation.EQ
        return next(iter(self.expression.terms)) if is_simple else None

    @property
    def end(self) -> Fraction:
        return -self.expression.constant


@dataclass(frozen=True, slots=True)
class Free:
    """A variable with no lower bound."""

    variable: str
    unless_signed: bool = False
    """As a variable that is only called real."""


Statement = Objective | Row | Free | Integers


def parse_statement(tokens: Tokens) -> Sequence[Statement]:
    if has(tokens, Is.INTEGER):
        return _with_integers(tokens)
    if len(tokens) == 1 and has(tokens, Is.REAL):
        return []  # x1, x2 >= 0 e continue
    if objective := _objective(tokens):
        return [objective]
    quantifier = tokens[-1].text if ends(tokens, Is.QUANTIFIER) else ""
    tokens = trimmed(tokens[: -1 if quantifier else None], ",")
    said = _constraint(tokens, quantifier) if has(tokens, Is.RELATION) else _declaration(tokens, quantifier)
    return list(said)


def subject_of(statements: Sequence[Statement]) -> tuple[str, ...]:
    """The variables whose sign, bounds or integrality they state; none, if they state anything else."""
    names: list[str | None] = []
    for each in statements:
        names += each.names if isinstance(each, Integers) else [getattr(each, "variable", None)]
    return () if None in names else tuple(dict.fromkeys(filter(None, names)))


def _with_integers(tokens: Tokens) -> list[Statement]:
    quantifier = tokens[-1:] if ends(tokens, Is.QUANTIFIER) else []
    rest = trimmed(without_integrality(tokens[: len(tokens) - len(quantifier)]), ",")
    is_bounded = has(rest, Is.RELATION, *SIGNS_IN_WORDS)
    every = [token for token in tokens if token.kind is Is.EVERY]
    if is_bounded and len(every) == 1 and not has(rest, Is.NAME):  # variabili intere e non negative
        return [*parse_statement([*every, *rest]), *_with_integers([*every, *filter(_is_integral, tokens)])]
    said = parse_statement([*rest, *quantifier]) if is_bounded and has(rest, Is.NAME) else []
    names = subject_of(said) if is_bounded else _listed(rest, text_of(quantifier))
    words = [token for token in tokens if token.kind is Is.INTEGER]
    leads = bool(rest) and tokens.index(words[0]) < tokens.index(rest[0])
    # `int x1 >= 0, x2 >= 0` may speak of one or of both.
    if ((rest or quantifier) and not names) or (leads and is_bounded and len(names) == 1):
        raise which_integers(text_of(tokens))
    is_direct = names and (leads or not is_bounded)
    reaches = (Reach.NAMED if is_direct else reach_of(word, tokens) for word in words)
    return [*said, *(integers(word, names, reach) for word, reach in zip(words, reaches, strict=True))]


def _is_integral(token: Token) -> bool:
    return token.kind is Is.INTEGER or token.word in LINKING


def _listed(tokens: Tokens, quantifier: str) -> tuple[str, ...]:
    """As in `int x1 x2`, the commas may be left out."""
    if all(token.kind is Is.NAME and token.word not in AND for token in tokens):
        return tuple(variable_name(name) for token in tokens for name in names_in([token], quantifier))
    return tuple(map(variable_name, names_in(tokens, quantifier)))


def parse_expression(tokens: Tokens) -> Linear:
    refuse_thousands(text_of(tokens))
    for pattern, key in _TELLTALES:
        if found := pattern.search(text_of(tokens)):
            raise InputError(say(key, text=quoted(found[0])))
    _refuse_two_readings(tokens)
    expression = parse_linear(text_of(tokens))
    if keywords := [token for token in tokens if token.is_word and token.kind is not Is.NAME]:
        raise _refusal("typed-problem.out-of-place", keywords[:1])
    return expression


def _refuse_two_readings(tokens: Tokens) -> None:
    refuse_inner_labels(tokens)
    spellings: dict[str, str] = {}
    for name in (token.text for token in tokens if token.kind is Is.NAME):
        other = spellings.setdefault(variable_name(name), name)
        if other.replace("_", "") != name.replace("_", ""):
            raise InputError(say("typed-problem.two-cases", first=quoted(other), second=quoted(name)))


# The objective


def _objective(tokens: Tokens) -> Objective | None:
    at = next((k for k, token in enumerate(tokens) if token.kind is Is.SENSE), None)
    if at is None or has_inequality(tokens):
        return None
    before, after, sense = tokens[:at], tokens[at + 1 :], read_sense(tokens[at].text)
    if others := [token for token in after if token.kind is Is.SENSE and read_sense(token.text) is not sense]:
        raise _refusal("typed-problem.out-of-place", others[:1])
    if text_of(before[-1:]) + text_of(after[:1]) == "()":
        before, after = [*before[:-1], Token(Is.ARROW, "->", True)], after[1:]
    if not trimmed(after, "!") and (ends(before, Is.ARROW) or text_of(before[-1:]) == "="):
        return _named_objective(sense, before[:-1])
    if before and text_of(after) == "!":
        return _named_objective(sense, before)
    lead_in = [token for token in before if token.kind is not Is.ARROW]
    is_in_formula = "=" in text_of(lead_in) and text_of(lead_in[-1:]) not in ("=", ":")
    if is_in_formula or not _is_description(lead_in):
        return None
    while after and after[0].text in ".:=" and not begins(after, Is.NUMBER):
        after = after[1:]
    return _named_objective(sense, after)


def _named_objective(sense: Sense, tokens: Tokens) -> Objective:
    """Parted from the `z =`, `f(x1, x2) =` or `il profitto totale:` before it."""
    at = max((k for k, token in outermost(tokens) if token.text in ("=", ":")), default=0)
    if at == len(tokens) - 2 and re.fullmatch(OBJECTIVE_NAME, tokens[-1].text) and has(tokens[1:at], Is.SIGN):
        return Objective(sense, tokens[:at], tokens[-1:])  # max 3x1 + 2x2 = z
    name = tokens[1:at] if begins(tokens, Is.SIGN) else tokens[:at]
    is_named = name and _is_description(name)
    return Objective(sense, tokens[at + 1 :], name) if is_named else Objective(sense, tokens)


def _is_description(tokens: Tokens) -> bool:
    return all(
        token.is_word or token.text in ("*", "^", ".", "'", ":", "=") for _, token in outermost(tokens)
    )


# Constraints and signs


def _constraint(tokens: Tokens, quantifier: str) -> Iterator[Row | Free]:
    runs = [list(run) for _, run in groupby(tokens, lambda token: token.kind is Is.RELATION)]
    if begins(tokens, Is.RELATION) or ends(tokens, Is.RELATION) or any(len(run) > 1 for run in runs[1::2]):
        raise _refusal("syntax.incomplete", tokens)
    sides, relations = runs[::2], [read_relation(run[0].text) for run in runs[1::2]]
    lists = [names_in(side, quantifier) for side in sides]
    is_chain = len(relations) > 1
    is_of_many = len(lists[0]) > 1 or re.fullmatch(r".+_[ijk]{1,2}|x[ijk]", text_of(sides[0]))
    if is_of_many and re.fullmatch("= ?0[,/-]1", text_of(tokens[len(sides[0]) :])):
        raise _refusal("typed-problem.binary-or-number", tokens)
    if is_chain and not _is_one_chain(sides, lists, relations):
        raise _refusal("typed-problem.run-together", tokens)
    with_names = [names for side, names in zip(sides, lists, strict=True) if names or has(side, Is.NAME)]
    is_one_list = len(with_names) == 1 and bool(with_names[0])
    if sum(len(names) > 1 for names in lists) > 1 or (quantifier and not is_one_list):
        raise _refusal("typed-problem.not-spelled-out", tokens)
    choices = (
        [[Token(Is.NAME, name, True)] for name in names] or [side]
        for side, names in zip(sides, lists, strict=True)
    )
    for chosen in product(*choices):
        for (left, right), relation in zip(pairwise(chosen), relations, strict=True):
            yield from _compared(left, relation, right, is_bound=is_chain)


def _is_one_chain(sides: Sequence[Tokens], lists: Sequence[list[str]], relations: Sequence[Relation]) -> bool:
    """As `2 <= x1 + x2 <= 6` and `x1 >= x2 >= 0` are, but not two constraints with nothing between them."""
    if len(set(relations)) > 1:
        return False
    return all(lists[:-1]) if relations[0] is Relation.EQ else not has(sides[0], Is.NAME) or all(lists[1:-1])


def _refusal(key: str, tokens: Tokens) -> InputError:
    return InputError(say(key, text=quoted(text_of(tokens))))


def _compared(left: Tokens, relation: Relation, right: Tokens, is_bound: bool) -> Iterator[Row | Free]:
    if _is_infinite(left) or not (has(left, Is.NAME) or _is_infinite(right)):
        left, relation, right = right, relation.flipped, left
    expression = parse_expression(left)
    if not _is_infinite(right):
        _refuse_two_readings([*left, Token(Is.RELATION, "=", True), *right])
        alone = [side[0].text for side in (left, right) if len(side) == 1 and has(side, Is.NAME)]
        defines = variable_name(alone[0]) if alone and relation is Relation.EQ else ""
        other = parse_expression(right)
        apart = frozenset(name for side in (expression, other) if len(side.terms) == 1 for name in side.terms)
        yield Row(expression.plus(other, -ONE), relation, is_bound, apart, defines)
    elif relation is not (Relation.GE if right[0].text == "-" else Relation.LE):
        raise InputError(say("typed-problem.beyond-infinity", text=f"{relation} {text_of(right)}"))
    elif relation is Relation.GE and len(left) == 1:
        yield Free(variable_name(left[0].text))


def _is_infinite(side: Tokens) -> bool:
    return [token.kind for token in side] in ([Is.INFINITY], [Is.SIGN, Is.INFINITY])


def _declaration(tokens: Tokens, quantifier: str) -> Iterator[Row | Free]:
    signs = [token for token in tokens if token.kind in SIGNS_IN_WORDS]
    subject = [token for token in tokens if token not in signs and token.word not in LINKING]
    subject = [token for token in subject if token.kind is not Is.EVERY] or subject
    is_at_an_end = ends(tokens, *SIGNS_IN_WORDS) or has(tokens[:2], *SIGNS_IN_WORDS)
    names = names_in(subject, quantifier) if len(signs) == 1 and is_at_an_end else None
    if not names:
        raise _refusal("typed-problem.no-relation", tokens)
    [sign] = signs
    for name in names:
        if sign.kind in (Is.FREE, Is.REAL):
            yield Free(variable_name(name), unless_signed=sign.kind is Is.REAL)
        elif sign.kind is Is.INTERVAL:
            lower, upper = _ends(sign.text)
            yield from _constraint(tokenize(f"{lower} <= {name} <= {upper}"), "")
        else:
            relation = Relation.GE if sign.kind is Is.NONNEGATIVE else Relation.LE
            yield Row(Linear({variable_name(name): ONE}), relation)


def _ends(interval: str) -> list[str]:
    inner = re.sub(r"(?i)^(?:∈|in) ?.", "", interval)[:-1]
    both = re.split(";" if ";" in inner else ", " if ", " in inner else ",", inner)
    if len(both) != 2:
        raise InputError(say("syntax.no-two-ends", text=quoted(interval)))
    return both
