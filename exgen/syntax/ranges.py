"""Conditions on a parameter as people type them, in Italian, English or symbols.

Words become signs, and an interval becomes its two comparisons. What is left is chains of linear
expressions, joined by "and", "or" and "that is", with brackets.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from enum import StrEnum
from itertools import accumulate, pairwise

from exgen.errors import InputError
from exgen.lp.numbers import MINUS_ONE
from exgen.syntax.linear import Linear, parse_linear, split_relations
from exgen.syntax.numbers import plain, quoted
from exgen.syntax.tuples import split_tuple
from exgen.text import say

MAX_LENGTH = 300
MAX_NESTING = 7

UNNAMED = "unnamed"
"""The name given to the subject of a bare interval."""


class Connective(StrEnum):
    """The values are the signs that the words become."""

    OR = "|"
    AND = "&"
    COMMA = ";"
    THAT_IS = "⇒"


@dataclass(frozen=True, slots=True)
class SignCondition:
    difference: Linear
    signs: str
    """Those that the difference may have: `<=`, `>`, `<>`, ..."""


@dataclass(frozen=True, slots=True)
class Compound:
    connective: Connective
    parts: tuple["Condition", ...] = ()


Condition = SignCondition | Compound
NEVER, ALWAYS = Compound(Connective.OR), Compound(Connective.AND)

_ORDERS = (("⇒", "|", "&;"), ("⇒", "&;", "|"), ("|", "&;", "⇒"), ("&;", "|", "⇒"))
"""How a sentence may be bracketed: its connectives from the loosest, the standard order first."""


def _words(spellings: str) -> str:
    """A digit may touch a word, as in `a>2e b<3`."""
    return rf"(?<![^\W\d])(?:{spellings})(?![^\W\d])"


_NAME = r"(?:alfa|alpha|beta|[abαβ])\b"
_VALUES = rf"(?: (?:valore|valori|values?)(?: (?:di|of))?)?(?: ?{_NAME}(?: ?(?:,|e|and) ?{_NAME})?)?"
_EVERY = r"(?:\b(?:ogni|qualsiasi|qualunque|tutti i|all|any|every)\b|∀)"
_AT_A_BREAK = r"(?= ?(?:$|[,;)⇒]|(?:e|and|o|or|oppure)\b))"
_IF = "per|for|se|if|quando|when|finch[eéè]|while"
_PLAIN_WORD = r"(?:(?!(?:non|not|no|mai|never|nessun\w*|tranne|eccetto|except)\b)[^\W\d]+ )"
_THAT_IS = _words(
    r"cio[eèé]'?|ossia|ovvero|quindi|dunque|perci[oò]|da cui|i\. ?e\.?|ie|that is|so|hence|thus|therefore"
    r"|implies|iff|(?:long)?(?:left)?rightarrow"
)
_NO_OPERAND = r"(?<!^)(?<![<>=≤≥])(?<![<>=≤≥] )"
"""First, or after a relation, `e` and `u` are names."""
_END = r"[-+]? ?[\d∞][\d/.,]*"
_SPELLINGS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\\(?:left|right|mathbb|text|q?quad)\b|\\[,; ]|\\(?![dt]?frac)|\$", " "),
        (r"(?<=[bc]\d)\*(?! ?[\d(])|[\u0302-\u0305]", ""),
        (r" +|\.$|(?<=[ (])\{ ?(?=r ?\})|(?<=\br) ?\}", " "),
        (rf"[,;]? ?(?:(?:\b(?:e|and) )?{_THAT_IS}|<[-=]+>|==>|-+>|[⇒⟹→⇔⟺↔]),?", "⇒"),
        (r"\( ?⇒([^()]*)\)|(?<=[\d\])∞]) \(([^()⇒]*[<>=≤≥∈][^()]*)\)$", r"⇒\1\2"),
        (rf"^[^<>=≤≥∈]*: |^{_PLAIN_WORD}{{2,}}(?=(?:{_IF})\b)", ""),
        (rf"\b(?:{_IF}|solo|only)\b ?", ""),
        (r"(?<![a-z])(?:infinito|infinity|infty|inf|oo)\b", "∞"),
        (r"(?:delta|[δ∆])(?: ?_?\{? ?(?:[bc] ?_?\{?\d+|[bc]\b|\d+)\}*)?", "δ"),
        (rf"(?:compreso )?\b(?:da|from|tra|fra|between) ({_END}) (?:a|to|e|and) ({_END})", r"∈ [\1;\2]"),
        (rf"^(?:-|[∅ø]|\{{ ?\}}|never|none|(?:insieme )?vuoto|empty|(?:nessuno?|no){_VALUES})$", "mai"),
        (r"\balways\b|^tutti$", "sempre"),
        # "β qualsiasi" and "per ogni β" add nothing; "per ogni α > 2" is just α > 2.
        (rf"(?:{_EVERY}{_VALUES}(?: ?(?:in|∈) ?r)?|\b{_NAME} {_EVERY}){_AT_A_BREAK}", "sempre"),
        (r"(?<=[\d\])}αβ]) ?sempre", " e sempre"),
        (_EVERY, ""),
        (_words("leq?(?:slant)?"), "≤"),
        (_words("geq?(?:slant)?"), "≥"),
        (_words("neq?") + "|<>|!=", "≠"),
        (_words("in"), "∈"),
        (_NO_OPERAND + _words("oppure|or?|u|v|cup|lor") + r"|[∪∨]|\|\|", "|"),
        (_NO_OPERAND + _words("ed?|and|con|with|cap|land") + "|[∧∩]|&&", "&"),
    )
]
_WHOLE = r"-?[0-9]+(?:/[0-9]+)?"
_LIST = re.compile(rf"(?<![<>=])= ?{_WHOLE}(?: ?[,;|&] ?{_WHOLE})+(?= ?(?:$|[,;|&)⇒]))")
_SET = r"[\[\](][-+\d∞/. ]+[,;][-+\d∞/.,; ]+[\[\])]|\{[-+\d/.,; ]+\}|\br\b"
_MEMBERSHIP = re.compile(rf"(?:([^\W\d][\w{{}}']*) ?[∈=] ?|∈ ?)?((?:{_SET})(?: ?\|? ?(?:{_SET}))*)")
_STRICT = re.compile(r"(≠|(?<!=)[<>](?! ?=))")
_INFINITIES = {"∞": ">", "+∞": ">", "-∞": "<"}
MIRRORED = str.maketrans("<>", "><")


def parse_conditions(text: str) -> Iterator[Condition]:
    """What `a >= 2 e b < 3`, `α ∈ [0, 2) ∪ {5}` or `mai` can mean, the standard reading first.

    `α > 0 e β = 1 o β = 3` may have its brackets elsewhere, `α = 0,4` be a list, and `=>` an arrow.
    """
    if len(text) > MAX_LENGTH:
        return
    typed = plain(text).lower()
    for spelled in map(_in_signs, dict.fromkeys((typed, re.sub("(?<![<=])=>", "⇒", typed)))):
        for each in dict.fromkeys((spelled, _LIST.sub(_as_set, spelled))):
            try:
                chains = re.sub(r"(?<!\d),|,(?!\d)", ";", _MEMBERSHIP.sub(_as_chains, each))
            except InputError:
                continue
            # With one sort of connective there is one way to put the brackets.
            sorts = sum(not set(signs).isdisjoint(chains) for signs in _ORDERS[0])
            for order in _ORDERS if sorts > 1 else _ORDERS[:1]:
                with suppress(InputError):
                    yield _condition(chains, order, 0)


def _in_signs(text: str) -> str:
    for pattern, replacement in _SPELLINGS:
        text = " ".join(pattern.sub(replacement, text).split())
    return text


def _as_set(values: re.Match[str]) -> str:
    return "∈ {" + ";".join(re.findall(_WHOLE, values[0])) + "}"


def _as_chains(membership: re.Match[str]) -> str:
    name = membership[1] or UNNAMED
    return "(" + "|".join(_as_chain(name, each) for each in re.findall(_SET, membership[2])) + ")"


def _as_chain(name: str, typed: str) -> str:
    """`[0, 2)`, `]0; 2,5]`, `(-∞, 1]`, `{1, 3}` or `r`."""
    items = ["-∞", "∞"] if typed == "r" else split_tuple(typed[1:-1])
    if typed[0] == "{":
        return "|".join(f"{name} = {item}" for item in items)
    if len(items) != 2:
        raise InputError(say("syntax.no-two-ends", text=quoted(typed)))
    return (
        f"{items[0]} {'≤' if typed[0] == '[' else '<'} {name} {'≤' if typed[-1] == ']' else '<'} {items[1]}"
    )


def _condition(text: str, order: tuple[str, ...], nesting: int) -> Condition:
    text = text.strip()
    depths = list(accumulate((sign == "(") - (sign == ")") for sign in text))
    for signs in order:
        if cuts := [k for k, sign in enumerate(text) if sign in signs and not depths[k]]:
            parts = (text[start + 1 : stop] for start, stop in pairwise([-1, *cuts, len(text)]))
            connective = Connective.COMMA if any(text[k] == ";" for k in cuts) else Connective(signs[0])
            return Compound(connective, tuple(_condition(part, order, nesting) for part in parts))
    if nesting < MAX_NESTING and len(text) > 2 and min(depths[:-1]) > depths[-1] == 0:
        return _condition(text[1:-1], order, nesting + 1)
    return NEVER if text == "mai" else ALWAYS if text == "sempre" else _chain(text)


def _chain(text: str) -> Condition:
    """Strict signs are no part of a linear program, so they are cut out before the others."""
    sides, signs = list[str](), list[str]()
    for k, piece in enumerate(_STRICT.split(text)):
        if k % 2:
            signs.append(piece.replace("≠", "<>"))
        else:
            texts, relations = split_relations(piece)
            sides, signs = [*sides, *texts], [*signs, *relations]
    # In `a < 2,1 < b` the comma was no decimal point.
    if len(sides) not in (2, 3) or (len(sides) == 3 and not parse_linear(sides[1]).terms):
        raise InputError(say("syntax.no-comparison"))
    links = zip(pairwise(sides), signs, strict=True)
    return Compound(Connective.AND, tuple(_comparison(*pair, sign) for pair, sign in links))


def _comparison(left: str, right: str, signs: str) -> Condition:
    """An infinite end asks nothing, if it is on its own side."""
    for end, other, allowed in ((left, right, signs), (right, left, signs.translate(MIRRORED))):
        if _INFINITIES.get(end.replace(" ", ""), "?") in allowed and parse_linear(other).terms:
            return ALWAYS
    return SignCondition(parse_linear(left).plus(parse_linear(right), MINUS_ONE), signs)
