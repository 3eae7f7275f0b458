"""What a word or a set such as `intere`, `∈ Z^2_+` or `∈ {0, 1}` says of some variables."""

import re
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction
from itertools import pairwise

from exgen.errors import InputError
from exgen.lp.problem import BINARY, FREE, NONNEGATIVE, NONPOSITIVE, Bounds
from exgen.syntax.numbers import quoted
from exgen.syntax.problems.tokens import AND, LINKING, SIGNS_IN_WORDS, Is, Token, Tokens, begins, has, text_of
from exgen.text import say

_FILLERS = (*LINKING, "di", "deve", "devono", "essere", "must", "be", "an", "valori", "values")
_ALL = re.compile(r"(?i)\b(?:tutte|all|entrambe|both)\b")
_LETTER_SET = re.compile(r"([ZNB])(?:_?0)?\^?(\d+|[nm])?(?:_0)?[_^]?(\+|-|(?:≥|>=)0)?(?:_0)?\^?(\d+|[nm])?")
_LISTED_SET = re.compile(r"\{([^{}]*)\}\^?\{?(\d+|[nm])?\}?")
_MEMBERS = re.compile(r"-?\d{1,9}(?:(?:,|,?\.\.+,?)-?\d{1,9})*(?:,?\.\.+)?")


class Reach(Enum):
    """Which variables a word speaks of, beside those of its own statement."""

    NAMED = auto()
    """No others: `x1, x2 intere`."""
    ONE = auto()
    """`x1 >= 0, x2 >= 0 intera`"""
    SEVERAL = auto()
    """`x1 >= 0, x2 >= 0 intere`"""
    UNCLEAR = auto()
    """`x1 >= 0, x2 >= 0 integer`"""
    LINE = auto()
    """`tutte intere`: those of its line, or all if it stands alone."""
    ALL = auto()
    """`tutte le variabili intere`"""


@dataclass(frozen=True, slots=True)
class Integers:
    names: tuple[str, ...]
    """Empty where the word stands apart from its variables."""
    reach: Reach
    text: str
    bounds: Bounds | None = None
    """None, if it says nothing of the sign."""
    size: int | None = None
    """How many variables the set is for, as `Z^2` is for two."""


def integers(token: Token, names: tuple[str, ...], reach: Reach) -> Integers:
    text = re.sub(r"(?i)^(?:∈|in(?!t)|=)| ", "", token.text)
    bounds: Bounds | None
    if letter := _LETTER_SET.fullmatch(re.sub("[{}]", "", text)):
        bounds, power = _letter_bounds(letter[1], letter[3], token), letter[2] or letter[4]
    elif listed := _LISTED_SET.fullmatch(text):
        bounds, power = _listed_bounds(listed[1].replace(";", ","), token), listed[2]
    elif re.match("(?i)bin|bool|0", text):
        bounds, power = BINARY, None
    elif token.text.replace(" ", "") == text:
        bounds, power = NONNEGATIVE if "natural" in token.word else None, None
    else:
        raise _unknown_set(token)
    return Integers(names, reach, token.text, bounds, int(power[:9]) if power and power.isdecimal() else None)


def _letter_bounds(letter: str, sign: str | None, token: Token) -> Bounds:
    if letter == "Z":
        return FREE if not sign else NONPOSITIVE if sign == "-" else NONNEGATIVE
    if sign in ("+", "-"):  # To some, N+ begins at 1.
        raise _unknown_set(token)
    return NONNEGATIVE if letter == "N" else BINARY


def _listed_bounds(members: str, token: Token) -> Bounds:
    """Of `0,1`, `0,...,5` or `0,1,2,...`."""
    if not _MEMBERS.fullmatch(members):
        raise _unknown_set(token)
    runs = [[int(each) for each in run.split(",") if each] for run in re.split(r"\.\.+", members)]
    numbers = [number for run in runs for number in run]
    if numbers != sorted(numbers) or any(b - a != 1 for run in runs for a, b in pairwise(run)):
        raise _unknown_set(token)
    return Bounds(Fraction(numbers[0]), Fraction(numbers[-1]) if runs[-1] else None)


def _unknown_set(token: Token) -> InputError:
    return InputError(say("typed-problem.unknown-set", text=quoted(token.text)))


def which_integers(text: str) -> InputError:
    return InputError(say("typed-problem.which-integers", text=quoted(text)))


def reach_of(word: Token, tokens: Tokens) -> Reach:
    """Of a word that does not directly follow a list of names."""
    if _ALL.search(text_of(tokens)):
        return Reach.ALL if has(tokens, Is.EVERY) else Reach.LINE
    if re.fullmatch(r"(?:inter|binari|boolean)[ao]", word.word):
        return Reach.ONE
    is_plural = re.fullmatch(r"inter[ei]|binarie|booleane|numeri .*|.*s", word.word)
    return Reach.SEVERAL if is_plural else Reach.UNCLEAR


def is_filler(token: Token) -> bool:
    """As in `le variabili devono essere tutte intere`."""
    return token.kind is Is.EVERY or token.word in _FILLERS


def without_integrality(tokens: Tokens) -> Tokens:
    """`x1, x2 >= 0`, of `x1, x2 sono intere e >= 0`."""
    return [token for k, token in enumerate(tokens) if not _is_of_integrality(tokens, k)]


def _is_of_integrality(tokens: Tokens, k: int) -> bool:
    token = tokens[k]
    if token.text == "," or token.word in AND:
        return has(tokens[:k], Is.RELATION, Is.INTEGER, *SIGNS_IN_WORDS) and goes_on(
            tokens[:k], tokens[k + 1 :]
        )
    return token.kind is Is.INTEGER or is_filler(token)


def goes_on(head: Tokens, rest: Tokens) -> bool:
    """Whether what follows a comma or `e` is about the same integer variables as `head`."""
    words = [token for token in rest[1 if rest and rest[0].word in AND else 0 :][:8] if not is_filler(token)]
    if has(rest[:2], Is.EVERY) or (begins(words[1:], Is.NAME) and words[1].word not in AND):
        return False  # As in `..., int x2`.
    follows_integer = has(head[-1:], Is.INTEGER) and begins(words, Is.RELATION, *SIGNS_IN_WORDS)
    return follows_integer or begins(words, Is.INTEGER)
