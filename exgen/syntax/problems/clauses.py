"""Cuts a line of a typed problem into its statements."""

import re
from collections.abc import Iterator

from exgen.syntax.problems.integrality import goes_on, is_filler
from exgen.syntax.problems.labels import Labels
from exgen.syntax.problems.lines import is_heading
from exgen.syntax.problems.tokens import (
    AND,
    SIGNS_IN_WORDS,
    Is,
    Tokens,
    begins,
    ends,
    has,
    has_inequality,
    outermost,
    text_of,
)

_OPEN_CHAIN = re.compile(r"[-\d.,/ ]+(?:<=|≤) ?[^\W\d]\w*(?:, ?[^\W\d]\w*)*")
_REST_OF_CHAIN = re.compile(r"[^\W\d]\w* ?(?:$|,|<=|≤)")


def statements_in(tokens: Tokens, labels: Labels) -> Iterator[Tokens]:
    """Each without its labels. `x1, x2 >= 0, x3 libera` is two."""
    for clause in _clauses(tokens):
        rest = _without_lead_in(clause, labels)
        while rest:
            first, rest = _first_statement(rest)
            statement, bracketed = labels.before_label(first[:-1] if first[-1].text in (".", ",") else first)
            # `x >= 0 (intere)` and `x_j >= 0 (j = 1, 2)` go on with the statement.
            if statement := [*statement, *(inner[0] for inner in bracketed if len(inner) == 1)]:
                yield statement
            for inner in (inner for inner in bracketed if len(inner) > 1):
                yield from statements_in(inner, labels)
            rest = _without_lead_in(rest, labels)


def _clauses(tokens: Tokens) -> Iterator[Tokens]:
    """Parted by semicolons, and by words such as `s.t.` and `con`."""
    start = 0
    for k, token in outermost(tokens):
        if token.text == ";" or (token.kind is Is.SUBJECT_TO and not _is_in_label(tokens[start:], k - start)):
            yield tokens[start:k]
            start = k + 1
    yield tokens[start:]


def _is_in_label(tokens: Tokens, k: int) -> bool:
    """As `con` is in `miscela con piombo: ...`."""
    end = next((j for j, token in enumerate(tokens) if not token.is_word), 0)
    return 0 < k < end and tokens[end].text == ":" and not has(tokens[:k], Is.SENSE)


def _without_lead_in(tokens: Tokens, labels: Labels) -> Tokens:
    while (tokens := labels.after_label(tokens)) and (tokens[0].text == "," or _is_and(tokens, 0)):
        tokens = tokens[1:]
    return () if is_heading(tokens) else tokens


def _is_and(tokens: Tokens, k: int) -> bool:
    """A variable may be called e."""
    if tokens[k].word not in AND or ends(tokens[:k], Is.SIGN, Is.RELATION):
        return False
    return k == 0 if k == len(tokens) - 1 else tokens[k + 1].begins_operand or tokens[k + 1].is_word


def _first_statement(tokens: Tokens) -> tuple[Tokens, Tokens]:
    """And what follows it. A comma parts statements only after a whole one."""
    for k, token in outermost(tokens):
        is_comma = token.text == "," or _is_and(tokens, k)
        if is_comma or token.text in (":", "|"):
            head, rest = tokens[:k], tokens[k + 1 :]
            if (is_comma and _is_whole(head, rest)) or _ends_objective(head, token.text, rest):
                return head, rest
        elif token.is_spaced and (
            _parts_two_signs(tokens[max(0, k - 2) : k + 2]) or _follows_integers(tokens, k)
        ):
            return tokens[:k], tokens[k:]
    return tokens, ()


def _parts_two_signs(tokens: Tokens) -> bool:
    """As in the middle of `x1 >= 0 x2 >= 0`, or of `x >= 0 x1, x2 intere`."""
    kinds = [token.kind for token in tokens]
    begins_another = has(tokens[3:], Is.RELATION, Is.INTEGER) or text_of(tokens[3:]) == ","
    return kinds[:3] == [Is.RELATION, Is.NUMBER, Is.NAME] and tokens[1].text == "0" and begins_another


def _follows_integers(tokens: Tokens, k: int) -> bool:
    """As y does in `x intera y >= 0`, but not in `int y`."""
    if not (k and tokens[k - 1].kind is Is.INTEGER and tokens[k].begins_operand) or tokens[k].word in AND:
        return False
    return any(token.kind is Is.NAME and not is_filler(token) for token in tokens[:k])


def _is_whole(head: Tokens, rest: Tokens) -> bool:
    # As in `0 <= x1, x2 <= 4`.
    is_in_chain = _OPEN_CHAIN.fullmatch(text_of(head)) and _REST_OF_CHAIN.match(text_of(rest[:2]))
    says_something = has(head[:-1], Is.RELATION) or ends(head, Is.INTEGER, *SIGNS_IN_WORDS)
    return says_something and not (is_in_chain or begins(rest, Is.QUANTIFIER) or goes_on(head, rest))


def _ends_objective(head: Tokens, mark: str, rest: Tokens) -> bool:
    """As the bar does in `max {3x1 + x2 | x1 <= 4}`, but not the colon in `max profit: ...`."""
    is_objective = has(head, Is.SENSE) and ends(head, Is.NAME, Is.NUMBER) and has_inequality(rest)
    return is_objective and (has(head, Is.SIGN, Is.NUMBER) or mark == ",")
