"""The labels and equation numbers about a statement. What may as well be a factor is refused."""

import re
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from exgen.errors import InputError
from exgen.syntax.names import variable_name
from exgen.syntax.numbers import quoted
from exgen.syntax.problems.integrality import is_filler
from exgen.syntax.problems.tokens import (
    AND,
    SIGNS_IN_WORDS,
    Is,
    Token,
    Tokens,
    after_last,
    begins,
    ends,
    has,
    has_inequality,
    outermost,
    text_of,
)
from exgen.text import say

_BULLETS = frozenset("•·▪◦*|>⎧⎨⎩⎪⎰⎱#")
_CLOSING = {"(": ")", "[": "]"}
_OPERATORS = frozenset("*/·×")
_EQUATION_NUMBER = re.compile(r"[1-9]\d*(?:\.\d+)*\.? ?[a-z']?|0(?:\.\d\.\d)?")
_DOTTED = re.compile(r"(?:(?:[^\W\d]{3,} )?\d+(?:\.\d+)?|[A-Za-z]\d*|[ivx]{2,4})\.")
_RESTRICTIONS = (Is.INTEGER, Is.FREE, Is.NONPOSITIVE)
_SAYS_SOMETHING = (*_RESTRICTIONS, Is.RELATION, Is.INTERVAL, Is.QUANTIFIER)


@dataclass(frozen=True, slots=True)
class Labels:
    """Tells labels from terms, by what the whole text shows."""

    variables: Container[str]
    """The names that the problem's expressions use."""
    counted: Container[str]
    """The numbers that begin lines in turn, as `(1.1)` and `(1.2)` do, and so are no coefficients."""

    @classmethod
    def of(cls, lines: Sequence[Tokens]) -> "Labels":
        variables = {variable_name(name) for line in lines for name in _terms(line)}
        found = (re.match(r"\(((?:\d+\.)*)(\d{1,9})\) ", text_of(line[:5])) for line in lines)
        numbers = {(each[1], int(each[2])) for each in found if each}
        in_turn = (f"{part}{n}" for part, n in numbers if numbers & {(part, n - 1), (part, n + 1)})
        whole = [str(n) for part, n in numbers if not part]
        return cls(variables, {"1", *in_turn, *(whole if len(whole) > 1 else ())})

    def is_variable(self, token: Token) -> bool:
        return token.kind is Is.NAME and variable_name(token.text) in self.variables

    def has_variable(self, tokens: Tokens) -> bool:
        return any(map(self.is_variable, tokens))

    def after_label(self, tokens: Tokens) -> Tokens:
        """Without the bullets, and the `(2)`, `2.`, `b)` or `ore:` that it begins with."""
        while tokens and (
            length := _bullet(tokens)
            or self._bracketed(tokens)
            or self._numbered(tokens)
            or self._named(tokens)
        ):
            tokens = tokens[length:]
        return tokens

    def _bracketed(self, tokens: Tokens) -> int:
        """The length of a leading `(2)`, `(P)` or `[ore]`."""
        end = _group_end(tokens, 0)
        inner, rest = tokens[1 : end - 1], tokens[end:]
        if not end or has(inner, *_SAYS_SOMETHING) or (len(inner) == 1 and has(inner, Is.SENSE)):
            return 0
        is_number, is_word = _is_equation_number(inner), any(token.is_word for token in inner)
        if not rest or tokens[0].text == "[" or begins(rest, Is.SENSE, Is.SUBJECT_TO, Is.NUMBER):
            return end if is_number or is_word else 0
        if not rest[0].is_spaced or rest[0].text in _OPERATORS or begins(rest, Is.RELATION):
            return 0
        may_be_factor = is_number and text_of(inner)[-1].isdigit() and text_of(inner) not in self.counted
        if may_be_factor and not has(rest[:2], Is.RELATION):
            raise label_or_factor(tokens[:end])
        return end if is_number or (is_word and not self._is_expression(inner)) else 0

    def _numbered(self, tokens: Tokens) -> int:
        """The length of a leading `2.`, `b)` or `Vincolo 1)`."""
        for length in range(1, min(5, len(tokens) + 1)):
            label, rest = tokens[:length], tokens[length:]
            if re.fullmatch(r"(?:[^\W\d]{3,} )?[\w.]+\)", text_of(label)):
                return length
            is_apart = _space_follows(tokens[length - 1 :]) and not self.has_variable(label)
            if is_apart and _DOTTED.fullmatch(text_of(label)) and not has(label, Is.SENSE):
                return 0 if label[0].is_word and begins(rest, Is.SIGN, Is.RELATION) else length
        return 0

    def _named(self, tokens: Tokens) -> int:
        """The length of a leading `ore macchina:`."""
        colon = next((k for k, token in outermost(tokens) if token.text == ":"), None)
        if colon is None or text_of(tokens[colon : colon + 2]) == ":=":
            return 0
        label, rest = tokens[:colon], tokens[colon + 1 :]
        describes = len(label) > 1 and has(rest, Is.SENSE)  # Problema di minimo: min ...
        is_objective = has(label, Is.SENSE) and not (describes or _begins_with_inequality(rest))
        is_declaration = _declares(label) and (bool(rest) or has(label, Is.INTEGER))
        is_division = tokens[colon].is_spaced and bool(label) and not any(t.is_word for t in label)
        if has(label, Is.RELATION) or is_objective or is_declaration or is_division:
            return 0
        if self.has_variable(label):
            is_formula = all(self.is_variable(token) or token.kind is not Is.NAME for token in label)
            is_term = is_formula and (has(label, Is.NUMBER, Is.SIGN) or begins(rest, Is.SIGN))
            if is_term or has(label, *SIGNS_IN_WORDS):
                return 0
        return colon + 1

    def before_label(self, tokens: Tokens) -> tuple[Tokens, list[Tokens]]:
        """Without the brackets that it ends with; and those of them that hold a statement."""
        said: list[Tokens] = []
        while start := _last_group(tokens):
            inner = tokens[start + 1 : -1]
            if has(inner, *_SAYS_SOMETHING):
                said.insert(0, inner)
            elif self._is_factor(tokens[start - 1], tokens[start:]):
                break
            tokens = tokens[:start]
        return tokens, said

    def _is_factor(self, before: Token, group: Tokens) -> bool:
        opening, inner = group[0], group[1:-1]
        if opening.text == "[":
            return False
        if self._is_expression(inner) and before.kind is not Is.NAME:
            if opening.is_spaced and not has(inner, Is.SIGN):
                raise label_or_factor(group)
            return True
        is_number = _is_equation_number(inner) and opening.is_spaced
        if is_number or not text_of(inner).strip("*€$£%") or any(token.is_word for token in inner):
            return False
        raise label_or_factor(group)

    def _is_expression(self, tokens: Tokens) -> bool:
        words = [token for token in tokens if token.is_word]
        are_letters = all(len(token.text.rstrip("0123456789_")) == 1 for token in words)
        is_sum = has(tokens, Is.SIGN) and len(words) > 1 and are_letters
        return is_sum or (bool(words) and all(map(self.is_variable, words)))


def is_sentence(tokens: Tokens) -> bool:
    """In a formula no name follows another."""
    return any(first.kind is second.kind is Is.NAME for first, second in pairwise(tokens))


def refuse_inner_labels(tokens: Tokens) -> None:
    """A number in brackets and between spaces is most likely an equation's, and must not become a factor."""
    for k in range(len(tokens) - 2):
        before, group, after = tokens[k - 1 : k], tokens[k : k + 3], tokens[k + 3 : k + 4]
        if text_of(group[::2]).replace(" ", "") != "()" or not has(group, Is.NUMBER):
            continue
        follows_operand = has(before, Is.NUMBER, Is.NAME) or text_of(before) == ")"
        stands_apart = any(token.is_spaced and token.text not in _OPERATORS for token in after)
        ends_a_sum = has(before, Is.SIGN) and not after and _is_equation_number(group[1:2])
        if group[0].is_spaced and (follows_operand or stands_apart or ends_a_sum):
            raise label_or_factor(group)


def label_or_factor(group: Tokens) -> InputError:
    return InputError(say("typed-problem.label-or-factor", text=quoted(text_of(group))))


def _terms(tokens: Tokens) -> Iterator[str]:
    """The names that stand in a formula, as against those in a sentence or a label."""
    tokens = [token for _, token in outermost(tokens)]
    outer = after_last(tokens[:-1], lambda token: token.text[-1] in ":.")
    outer = [*outer, *tokens[-1:]]
    is_formula = not is_sentence(outer) and has(tokens, Is.RELATION, Is.SENSE) and has(outer, Is.SIGN)
    for k, token in enumerate(outer):
        is_term = any(each.is_inequality or each.text == "+" for each in outer[max(0, k - 1) : k + 2])
        is_defined = k < 2 and text_of(outer[k + 1 : k + 2]) == "="
        if token.kind is Is.NAME and (is_term or (is_formula and not is_defined)):
            yield token.text


def _bullet(tokens: Tokens) -> int:
    is_product = tokens[0].text == "*" and not _space_follows(tokens)
    return int(tokens[0].text in _BULLETS and not is_product)


def _space_follows(tokens: Tokens) -> bool:
    return len(tokens) == 1 or tokens[1].is_spaced


def _is_equation_number(tokens: Tokens) -> bool:
    return bool(_EQUATION_NUMBER.fullmatch(text_of(tokens)))


def _begins_with_inequality(tokens: Tokens) -> bool:
    """Whether the first statement is one."""
    breaks = [token for token in tokens if token.kind is Is.RELATION or token.text in (";", ",")]
    return has_inequality(breaks[:1])


def _declares(label: Tokens) -> bool:
    """As `libere:` does, or `variabili intere:`."""
    if has(label, Is.INTEGER):
        return all(is_filler(token) or token.word in AND or token.kind is not Is.NAME for token in label)
    kinds = {token.kind for token in label} - {Is.EVERY}
    return len(kinds) == 1 and kinds <= set(_RESTRICTIONS)


def _group_end(tokens: Tokens, start: int) -> int:
    """The place after the bracket that closes this one; 0 if there is none."""
    depth, opening = 0, tokens[start].text
    for k in range(start, len(tokens)) if opening in _CLOSING else ():
        depth += (tokens[k].text == opening) - (tokens[k].text == _CLOSING[opening])
        if not depth:
            return k + 1
    return 0


def _last_group(tokens: Tokens) -> int:
    """Where the closing brackets open, if an operand stands before them; else 0."""
    if not tokens or tokens[-1].text not in _CLOSING.values():
        return 0
    start = next((k for k in range(1, len(tokens)) if _group_end(tokens, k) == len(tokens)), 0)
    before = tokens[:start]
    is_operand = ends(before, Is.SIGN, Is.RELATION, Is.SENSE) or text_of(before[-1:]) in {*_OPERATORS, "("}
    return 0 if is_operand or text_of(tokens[start:]).lower() in ("(max)", "(min)") else start
