"""Joins the lines of a typed problem that run on over several."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from exgen.errors import LineError
from exgen.syntax.problems.labels import is_sentence
from exgen.syntax.problems.tokens import (
    Is,
    Token,
    Tokens,
    after_last,
    begins,
    ends,
    has,
    has_inequality,
    text_of,
)
from exgen.text import say

MAX_TOKENS = 2000

_HEADING = re.compile(
    r"(?i)(?:(?:vincol[io]|constraints?|condizion[ei]|restrictions?|dominio?|sign|segno|non[- ]?negativit\w"
    r"|funzione obiettivo|objective(?: function)?|f\.o|di|del|delle|sulle|sul|variabili|e|and)\.? ?)+"
)
_RULE = re.compile(r"[-=_*─ ,.]*")
_DASHED_SIGNS = re.compile(r"- [^\W\d][\w, ]*(?:>=|≥) ?0(?:,.*|\.)?")


@dataclass(frozen=True, slots=True)
class Line:
    number: int
    tokens: Tokens

    @property
    def text(self) -> str:
        return text_of(self.tokens)


def logical_lines(lines: Sequence[Line]) -> list[Line]:
    """With those joined that run on, and without rules and a list's dashes."""
    joined: list[Line] = []
    filled = [line for line in lines if not _RULE.fullmatch(line.text)]
    for line in _without_dashes(_with_names_agreed(filled)):
        if joined and _runs_on(joined[-1].tokens, line.tokens):
            joined[-1] = Line(joined[-1].number, [*joined[-1].tokens, *line.tokens])
        else:
            joined.append(line)
        if len(joined[-1].tokens) > MAX_TOKENS:
            raise LineError(joined[-1].number, say("typed-problem.long-statement", limit=MAX_TOKENS))
    return joined


def _with_names_agreed(lines: Sequence[Line]) -> list[Line]:
    """A keyword that is a variable in one line, as `sub` may be, is one after any coefficient."""
    names = {token.word for line in lines for token in line.tokens if token.kind is Is.NAME}

    def agreed(tokens: Tokens, k: int) -> Token:
        is_name = tokens[k].word in names and ends(tokens[k - 1 : k], Is.NUMBER)
        return replace(tokens[k], kind=Is.NAME) if is_name else tokens[k]

    return [Line(line.number, [agreed(line.tokens, k) for k in range(len(line.tokens))]) for line in lines]


def _without_dashes(lines: Sequence[Line]) -> Sequence[Line]:
    """Dashes are bullets if every inequality has one, that of the signs too."""
    rows = [line.text for line in lines if has_inequality(line.tokens)]
    if not (all(row.startswith("- ") for row in rows) and any(map(_DASHED_SIGNS.fullmatch, rows))):
        return lines
    return [Line(line.number, line.tokens[1:]) if line.text.startswith("- ") else line for line in lines]


def _runs_on(before: Tokens, line: Tokens) -> bool:
    last = after_last(before, lambda token: token.text in (";", ":") or token.kind is Is.SUBJECT_TO)
    if not last or is_heading(last) or (is_sentence(last) and not has(last, Is.SENSE)):
        return False
    if ends(last, Is.SIGN, Is.RELATION, Is.ARROW) or begins(line, Is.ARROW, Is.QUANTIFIER):
        return True
    is_objective = has(after_last(before, lambda token: token.text == ";" or token.is_inequality), Is.SENSE)
    if is_objective or text_of(last[1:2]) == "=":
        # With a relation, the line is the first constraint.
        return begins(line, Is.SIGN) and not has(line, Is.RELATION) and not has_inequality(last)
    return (
        ends(last, Is.NAME) and not has(last, Is.RELATION, Is.INTEGER) and begins(line, Is.SIGN, Is.RELATION)
    )


def is_heading(tokens: Tokens) -> bool:
    """As `Vincoli di segno`."""
    return bool(_HEADING.fullmatch(text_of(tokens)))
