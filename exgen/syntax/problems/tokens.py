"""Cuts a line of a typed problem into tokens. No character is dropped but spaces and braces."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum, auto

from exgen.syntax.linear import NAME, NUMBER, RELATION
from exgen.syntax.names import with_plain_names
from exgen.syntax.words import (
    FREE_WORDS,
    INTEGER_WORDS,
    NONNEGATIVE_WORDS,
    NONPOSITIVE_WORDS,
    REAL_WORDS,
    SENSE_WORD,
)


class Is(StrEnum):
    """What a token is."""

    QUANTIFIER = auto()
    INTERVAL = auto()
    INTEGER = auto()
    NONNEGATIVE = auto()
    NONPOSITIVE = auto()
    FREE = auto()
    REAL = auto()
    EVERY = auto()
    SENSE = auto()
    SUBJECT_TO = auto()
    INFINITY = auto()
    ARROW = auto()
    RELATION = auto()
    DOTS = auto()
    NUMBER = auto()
    NAME = auto()
    SIGN = auto()
    MARK = auto()


SIGNS_IN_WORDS = (Is.FREE, Is.REAL, Is.NONNEGATIVE, Is.NONPOSITIVE, Is.INTERVAL)
AND = ("e", "ed", "and")
LINKING = ("è", "is", "are", "sono", "tutte", "all", "entrambe", "both", "variabile", "variable", ":")


def _word(pattern: str) -> str:
    return rf"(?<![^\W\d])(?:{pattern})(?![\w'])"


_LIST = r"\d+(?:(?: ?, ?|:| ?,? ?\.\.+ ?,? ?| )(?:\d+|[nm]\b))*(?:,? ?\.\.+)?"
_INDICES = rf"\{{ ?{_LIST} ?\}}|{_LIST}"
INDEX_RANGE = rf"\b([ijk]) ?(?:=|∈|in) ?({_INDICES})"
_FOR_ALL = rf"(?:∀|{_word('per ogni|for all|for every|for each|per|for|con')}) ?"
_CLAUSE = (
    rf"(?:(?:{_FOR_ALL})?{INDEX_RANGE}"
    rf"|{_FOR_ALL}\(?[ijk](?:,? ?[ijk])?\b\)?(?! ?(?:[-+<>=≤≥∈]|in |\w{{4}})))"
)
_IN = rf"(?:∈|{_word('in')}) ?"
_POWER = r"(?:\^?\{?(?:\d+|[nm])(?!\w)\}?|\^\{?(?:\d+|[nm])\}?)?"

_SUBJECTED = r"(?:sogg(?:ett[oaei]|\.)|sottopost[oaei]) a"
_THE = r"(?:(?:i|le|the) )?(?:(?:seguenti|following) )?"
_CONNECTING = (
    rf"(?:{_SUBJECTED}(?:i|lle)|con|sotto|dat[ie]|subject to|under|with|given) {_THE}"
    r"(?:vincoli|condizioni|constraints?|conditions?|restrictions)(?: di (?:non[- ]?negativit\w|segno))?"
    rf"|{_THE}(?:vincoli|constraints)|{_SUBJECTED}|sub(?:ject|j\.)? to|such that|so that|sujeto a"
    r"|tal[ei] che|in modo che|(?:ed? )?inoltre|s ?t|sub|where|dove|with|given|con"
)
_ORDINARY = re.compile(
    r"(?i)(?:latte|prezzo|bigliett[oi]) inter[oi]|(?:ore|tempo|posti|spazio) liber[eoi]"
    r"|free time|l' ?inter[oa]"
)
"""Phrases in which a keyword says nothing of a variable."""
_INTEGER_PROGRAM = r"plim?|m?ilp|mip|p\.l\.i"
"""These name a sort of problem, and declare no variable."""
_INTEGRALITY = (
    _word(rf"(?!{_INTEGER_PROGRAM})(?:{INTEGER_WORDS}|generals?)"),
    rf"{_IN}(?-i:[ZNB])(?:[_^]?\{{?(?:\d{{1,9}}|[nm]|[-+*]|(?:≥|>=) ?0)\}}?){{0,3}}(?!\w)",
    rf"(?:{_IN}|= ?(?=\{{ ?0 ?[,;] ?1 ?\}}))\{{[^{{}}]*\}}{_POWER}",
    r"= ?0 (?:o|or|oppure) 1(?![\w/]|[.,]\d)",
)


def _reals(sign: str) -> str:
    return rf"{_IN}(?-i:R){_POWER}(?:_0)?[_^]?\{{?(?:{sign})\}}?{_POWER}"


_PATTERNS = {
    Is.QUANTIFIER: rf"{_CLAUSE}(?:(?:[,;]| e| and)? ?{_CLAUSE})*(?! ?[-+*/])",
    Is.INTERVAL: rf"{_IN}(?:\[|[(\]](?= ?-(?:∞|inf)))[^\[\]]*?(?:\]|(?:∞|inf) ?[)\[])",
    Is.INTEGER: "|".join(_INTEGRALITY),
    Is.NONNEGATIVE: "|".join((_word(NONNEGATIVE_WORDS), _reals(r"\+|(?:≥|>=) ?0"))),
    Is.NONPOSITIVE: "|".join((_word(NONPOSITIVE_WORDS), _reals(r"-|(?:≤|<=) ?0"))),
    Is.FREE: _word(FREE_WORDS) + r"|(?:[≷≶⋛⋚]|><) ?0(?![\d.,]\d|\d)",
    Is.REAL: rf"{_word(REAL_WORDS)}|{_IN}(?-i:R){_POWER}(?!\w)",
    Is.EVERY: _word("tutte le variabili|le variabili|variabili|all (?:the |of the )?variables|variables"),
    Is.SENSE: rf"(?<!\w){SENSE_WORD}(?:(?![\w'])|(?=[zfw] ?=|\d[\d.,/]* ?\*?[^\W\d]))",
    Is.SUBJECT_TO: r"(?<!\w)(?:s\. ?(?:c\.v|to|[tavc])\b\.?|(?:t\. ?c|c\.v)\b\.?|s/t\b)|"
    + _word(_CONNECTING),
    Is.INFINITY: "∞|" + _word("inf|infinity|infty|infinito"),
    Is.ARROW: rf"(?:=+>|[→⇒⟶])(?= ?{SENSE_WORD}\b)",
    Is.RELATION: RELATION,
    Is.DOTS: r"\.\.+",
    Is.NUMBER: NUMBER.replace(r"|\.)?", r"|\.(?!\.))?"),
    Is.NAME: NAME,
    Is.SIGN: "[-+]",
    Is.MARK: r"[^\s{}]",
}
_TOKEN = re.compile("(?i)" + "|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _PATTERNS.items()))
_SUBSCRIPT = re.compile(
    r"(?<=[^\W\d_])(?: ?_ ?\{ ?(\w+(?: ?, ?\w+)*) ?\}|\[(\w+(?:, ?\w+)*)\]|\((\d+(?:, ?\d+)*)\))"
)
_RESPELT = [
    (re.compile(pattern), usual)
    for pattern, usual in (
        (r"(?<=[^\W\d])('*)_ ?(\d+)", r"_\2\1"),  # x'_1
        (r"-+>", "→"),
        (r"∀ ?(?=[xy]_?[ijk]\b)", ""),
        (r"(?i)^([zfwp])_?(max|min)(?= ?=)", r"\2 \1"),
        (r"(?i)(∞|inf) ?<(?! ?=)|<(?= ?\+?(?:∞|inf))", r"\1 <="),
        (r"(?<=[\w)]) ?(?:-{2,}|\.{3,}) ?(?=\([\w.]+\)$)", " "),  # What leads to an equation number.
        (r"(?<=0) \(([NZ])\)$", r" (∈ \1)"),
    )
]


@dataclass(frozen=True, slots=True)
class Token:
    kind: Is
    text: str
    is_spaced: bool
    """Whether a space stands before it."""

    def __str__(self) -> str:
        return " " * self.is_spaced + self.text

    @property
    def word(self) -> str:
        return self.text.lower()

    @property
    def is_word(self) -> bool:
        return self.text[0].isalpha()

    @property
    def is_inequality(self) -> bool:
        return self.kind is Is.RELATION and self.text.strip("=") != ""

    @property
    def begins_operand(self) -> bool:
        return self.kind in (Is.NUMBER, Is.NAME) or self.text == "("


Tokens = Sequence[Token]


def text_of(tokens: Tokens) -> str:
    return "".join(map(str, tokens)).strip()


def has(tokens: Tokens, *kinds: Is) -> bool:
    return any(token.kind in kinds for token in tokens)


def begins(tokens: Tokens, *kinds: Is) -> bool:
    return has(tokens[:1], *kinds)


def ends(tokens: Tokens, *kinds: Is) -> bool:
    return has(tokens[-1:], *kinds)


def has_inequality(tokens: Tokens) -> bool:
    return any(token.is_inequality for token in tokens)


def trimmed(tokens: Tokens, marks: str) -> Tokens:
    """Without those of these marks that it ends with."""
    while tokens and tokens[-1].text in set(marks):
        tokens = tokens[:-1]
    return tokens


def after_last(tokens: Tokens, is_break: Callable[[Token], bool]) -> Tokens:
    return tokens[max((k + 1 for k, token in enumerate(tokens) if is_break(token)), default=0) :]


def tokenize(line: str) -> list[Token]:
    text = _SUBSCRIPT.sub(_plain_subscript, with_plain_names(line))
    if not re.search(r"[xX]_?\d", text):
        text = re.sub(r"(?<![^\W\d])([xX]) (?=\d)", r"\1", text)  # A subscript copied from a PDF.
    for pattern, usual in _RESPELT:
        text = pattern.sub(usual, text)
    tokens = [
        Token(Is(found.lastgroup or ""), found[0], text[found.start() - 1 : found.start()] in " {}")
        for found in _TOKEN.finditer(text)
    ]
    return list(_with_keywords_as_names(tokens))


def _plain_subscript(found: re.Match[str]) -> str:
    """`x_{1,2}`, `x[1,2]` and `x(1,2)` are `x12`. Longer indices keep an underscore between them."""
    indices = re.split(" ?, ?", found[1] or found[2] or found[3])
    joined = ("" if max(map(len, indices)) == 1 else "_").join(indices)
    return joined if joined[0].isdigit() and "_" not in joined else f"_{joined}"


def _with_keywords_as_names(tokens: Tokens) -> Iterator[Token]:
    """A variable may be called `intero`, or `st`: then it stands in a sum or in a list."""
    for k, token in enumerate(tokens):
        before, after = tokens[k - 1 : k], tokens[k + 1 : k + 2]
        is_term = has(before, Is.SIGN) or text_of(before) == "*" or has(after, Is.RELATION)
        is_term |= text_of(after) == "," and text_of(before) == "," * bool(before) and k + 2 < len(tokens)
        is_term |= has(after, Is.SIGN) and (token.kind is not Is.SUBJECT_TO or has(before, Is.NUMBER))
        is_term &= not _ends_a_declaration(tokens, k)
        is_term |= any(_ORDINARY.fullmatch(text_of(pair)) for pair in ([*before, token], [token, *after]))
        may_be_name = token.kind in (Is.INTEGER, Is.FREE, Is.REAL, Is.SUBJECT_TO) and token.text.isalpha()
        yield replace(token, kind=Is.NAME) if is_term and may_be_name else token


def _ends_a_declaration(tokens: Tokens, k: int) -> bool:
    """As `intere` does in `x1, x2 intere >= 0` and in `x_j >= 0, intere, j = 1, 2`."""
    before, after = tokens[max(0, k - 2) : k], tokens[k + 1 : k + 2]
    follows_bound = begins(before, Is.NUMBER) and text_of(before[1:]) == text_of(after) == ","
    return tokens[k].kind is Is.INTEGER and (
        follows_bound or (ends(before, Is.NAME) and has_inequality(after))
    )


def speaks_of_integers(tokens: Tokens, *, by_name_only: bool = False) -> bool:
    """As a title or a label may. With `by_name_only`, only `PLI` and its like count."""
    words = _INTEGER_PROGRAM if by_name_only else f"{_INTEGER_PROGRAM}|{INTEGER_WORDS}"
    text = _ORDINARY.sub("", text_of(tokens))
    return bool(re.search(rf"(?i){_word(words)}", text)) or (has(tokens, Is.INTEGER) and not by_name_only)


def outermost(tokens: Tokens) -> Iterator[tuple[int, Token]]:
    """Those outside any brackets, with their places."""
    depth = 0
    for k, token in enumerate(tokens):
        depth += token.text in ("(", "[")
        if not depth:
            yield k, token
        depth = max(0, depth - (token.text in (")", "]")))
