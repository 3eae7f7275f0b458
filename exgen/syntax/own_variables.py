"""A model in variables that its author chose, with their domains and a big M, put into x1..xn."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import ClassVar

from exgen.errors import InputError
from exgen.syntax.constraints import INTEGER, MAX_LENGTH, Numbering, parse_constraints
from exgen.syntax.indexed import GENERIC, between, members, name_key, without_quantifiers, written_out
from exgen.syntax.names import with_plain_names
from exgen.syntax.numbers import quoted
from exgen.syntax.words import FREE_WORDS, NONNEGATIVE_WORDS, NONPOSITIVE_WORDS, REAL_WORDS, SENSE_WORD
from exgen.text import say

MAX_NAMES = 80
BIG_M = 10**12
"""What an M with no value stands for."""

_NAME = r"[^\W\d_]\w*'*"
_IN = r"(?:∈|\bin\b) ?"
_IS_BINARY = (
    rf"(?:{_IN}|[=:] ?)?\{{ ?0 ?[,;] ?1 ?\}}(?:\^\w+)?|{_IN}B\b|= ?0 ?(?:o|or|oppure) ?1\b|=? ?\b0/1\b"
    r"|\b(?i:bin|binari[aeo]|binary|binaries|boolean[aeo]?|logic(?:a|he))\b"
)
_IS_NATURAL = rf"{_IN}(?:N|Z(?:\^\w)?[_^]?\{{?(?:\+|≥ ?0|>= ?0)\}}?)(?:_?0|\^\w)?(?!\w)|\b(?i:natural[ei]?)\b"
_IS_INTEGER = rf"{_IN}Z(?:\^\w)?(?!\w)|\b(?i:int|inter[aeoi]|integers?)\b"
_BINARY = f", >= 0, <= 1, {INTEGER},"
_M = r"(?<![^\W\d])(?:[Bb]ig[-_]?M|M(?:_?[A-Z\d]{1,2}|_[a-z]{1,2})?)"
_EXPONENT = r"(?<=\d)[eE](?:\+0\d\d?|[3-9]|\d\d)(?!\w)"
"""In `26e + 38n` and `75E1`, the letter is a variable."""
_TEX = {"leq": "<=", "le": "<=", "geq": ">=", "ge": ">=", "in": "∈", "cdot": "*", "times": "*"}
_TEX |= {"forall": "∀", "sum": "Σ", "dots": "...", "ldots": "...", "min": "min", "max": "max"}
_TEX |= dict.fromkeys(("quad", "qquad", "left", "right"), "")

_SIGN_WORDS = f"{NONNEGATIVE_WORDS}|{NONPOSITIVE_WORDS}|(?:posi|nega)tiv[aeoi]"
_SAID = f"(?i:{INTEGER}|{FREE_WORDS}|{REAL_WORDS}|{_SIGN_WORDS})"
_FILLERS = (
    r"\b(?i:variabil[ei]|variables?|numer[oi]|numbers?|tutt[ei](?: le)?|all|sono|are|is|è|con|with|dove)\b"
)
_LABEL = r"[(\[][^()\[\]+*<>=≤≥∈∀-]*[)\]]"


def _rules(*rules: tuple[str, str]) -> list[tuple[re.Pattern[str], str]]:
    return [(re.compile(pattern), plainer) for pattern, plainer in rules]


# Each spelling becomes a plainer one, in this order.
_OF_NAMES = _rules(
    (r"\\(?:text|mathrm|mathbb|mathit)\{([^{}]*)\}", r"\1"),
    (r"\\([{}])|\\[,; ]|[$€]", r"\1"),
    (r"(?<![^\W\d])([xy]) (?=[1-9])", r"\1"),  # A subscript copied from a PDF.
    (r"(?<=[^\W\d_])(?<!\bin)(?<![ΣZR])(?<!sum)(?:_?\{|\[) ?(\w+)(?: ?, ?(\w+))? ?[}\]]", r"_\1\2"),
    (r"(?<![^\W\d])([a-z])\(([A-Z]|\d|[ijk])(?:, ?(\w))?\)(?! ?=)", r"\1_\2\3"),
)
_OF_STATEMENTS = _rules(
    (rf"(?:#|//| -- |(?:->|→)(?! ?(?i:{SENSE_WORD})))[^<>=≤≥]*$", ""),  # A comment.
    (r" \([^()]*(?:\b(?i:allora|then|vincolo|cioè|esempio|es\.|e\.g\.)(?!\w))[^()]*\)[ .]*$", ""),
    (r"(?i)^ ?(?:vincol[oi]|constraints?)\b(?!.*(?:negativ|inte[rg]|binar))[^<>=≤≥∈]*$", ""),  # A heading.
    (r"(?<=\b[a-z],) ?e\b", " E"),  # In `c, d, e` it is no conjunction.
    (r"\b10\^\{?(\d\d?)\}?", r"1e+0\1"),
    (rf"({_M})(?=[a-z](?:_\w+|[A-Z\d]\w?|[ijk])?(?!\w))(?![aeio](?!\w))", r"\1 "),  # MyA
    (rf"^ ?({_IS_BINARY}|{_IS_INTEGER}) ?:? ?((?:{_NAME}[ ,]*+)++)$", r"\2 \1"),  # bin y1, y2
    (_IS_BINARY, _BINARY),
    (_IS_NATURAL, f", >= 0, {INTEGER},"),
    (_IS_INTEGER, f", {INTEGER},"),
    (r"^ ?(?i:•|s\. ?[ta]\.?|t\. ?c\.?|subject to\b|soggetto a\b|\d+\. |\w+\) )", ""),
    (rf"^(?:((?i:{SENSE_WORD}))\b)?[^:<>=≤≥]{{0,60}}:(?! ?,)", r"\1 "),  # A label.
    (rf"(?<!\w)\(([^()]*\b{_SAID}\b[^()]*)\)", r", \1,"),
    (rf"^ ?{_LABEL}(?= +[\w-])|(?<=[\w,)] )(?<!\bin )(?!(?<=M )\(\w{{1,3}}\)){_LABEL}(?= ?(?:$|[,.]))", ""),
    (f"{_FILLERS}|:", " "),
    (r"(?<=[\w,]) +(?:e|ed|and) +(?=[\w,])", ", "),
)
_WORD = re.compile(
    rf"(?P<kept>{_EXPONENT}|{_IN}R(?![a-lo-z])[\^_{{}}\dnm]*|{_IN}(?=\[)"
    rf"|\b(?:{_SAID}|(?i:{SENSE_WORD}|inf))\b)|{_NAME}"
)
_DOTS = re.compile(r"\b([^\W\d_])_?(\w??)(\d\d?|[A-Z]) ?([,+]?) ?\.\.+ ?[,+]? ?\1_?(\w??)(\d\d?|[A-Z])\b")
_UNIT = re.compile(r"(?<=\d) ((?![xyzw])[a-zà-ù]{2,}(?:[ /][a-zà-ù]+)*|[ghlmqt]|m\^?[23])[ .]*$")
_SIGN = re.compile(rf" *(?:0 ?(?:<=|≤) ?)?({_NAME})(?: ?(?:>=?|≥) ?0| ?(?:<=|≤) ?1| [a-z -]+| ?{_IN}R\S*)? *")
_ABOUT_M = re.compile(
    rf"(?:^|(?<=[,(])|(?<=  )) *({_M})(?: ?= ?(\d+(?:{_EXPONENT})?) *(?=$|[,)])| ?(?:>>|>=|≥) ?\d+ *$)"
)
_M_IN_WORDS = re.compile(
    rf"\(?{_M}[ =]+(?:una? |an? )?(?:costante|grande|suff|abbastanza|molto|big|large|constant|very).*"
)

_END_OF_STATEMENT = r"\n|(?<!\\)(?<![{\[]0);"
_DEFINITION = re.compile(
    rf"[^:=∈]*[:=∈].*?(?:,(?= ?(?![ijk]\b)(?:[^\W\d]\w{{0,2}} ?, ?){{0,20}}{_NAME} ?[:=∈])|$)|.+"
)
_OPENING = re.compile(
    rf"^(?:[-•: ]|\w\)|(?i:sia|siano|let|l[ae](?= var))\b|{_FILLERS}|{_IS_BINARY}|{_IS_INTEGER})*"
)
_IS_A_SWITCH = rf"{_IS_BINARY}|(?<!almeno )\b(?:1,? (?:se|if|quando|when)|0,? (?:altrimenti|otherwise))\b"


@dataclass(frozen=True, slots=True)
class OwnVariables(Numbering):
    """A name's case, underscores and braces do not matter."""

    names: tuple[str, ...] = ()
    """As each is first typed, in the order of their numbers."""
    used: frozenset[str] = frozenset()
    """The keys of those that stand in a sum or a constraint. Any other may name a family, as `x` does."""
    constants: Mapping[str, str] = field(default_factory=dict)
    """The value of each big M, by its key."""
    takes_domains: ClassVar[bool] = True

    @classmethod
    def of(cls, objective: str, lines: Sequence[str], notes: Sequence[str] = ()) -> "OwnVariables":
        """`notes` is prose, which may give M a value."""
        goal = " ".join(re.split("[=:]", each)[-1] for each in _statements(objective))
        statements = [each for line in lines for each in _statements(line)]
        priced = _names(goal)
        constants = _constants(statements, [each for note in notes for each in _statements(note)], priced)
        own = cls(0, names=tuple(priced), used=frozenset(map(name_key, priced)), constants=constants)
        plain = [each for each in map(own._without_notes, statements) if each]
        own = own._knowing([_UNIT.sub("", each) for each in plain if not _is_indexed(each)])
        for statement in 2 * [each for each in plain if _is_indexed(each) and not _is_about_signs(each)]:
            with suppress(InputError):  # The line is reported when it is read.
                own = own._knowing(list(own._written_out(statement)))
        for statement in plain:
            with suppress(InputError):
                own = own._knowing(list(own._written_out(statement)))
        return own

    @classmethod
    def of_legible(cls, objective: str, lines: Sequence[str], notes: Sequence[str] = ()) -> "OwnVariables":
        """A line that cannot be read must not make a variable of `x`, which elsewhere names a family."""
        own = cls.of(objective, lines, notes)
        if not any(len(key) == 1 and members(key, own._in_use()) for key in own.used):
            return own
        return cls.of(objective, [line for line in lines if own._can_read(line)], notes)

    def _can_read(self, line: str) -> bool:
        try:
            parse_constraints(line, self)
        except InputError:
            return self.is_a_note(line)
        return True

    def standard(self, text: str) -> str:
        if len(text) > MAX_LENGTH:
            raise InputError(say("syntax.too-long", limit=MAX_LENGTH))
        statements = (each for each in map(self._without_notes, _statements(text)) if each)
        return "; ".join(self._numbered(each) for whole in statements for each in self._written_out(whole))

    def is_a_note(self, text: str) -> bool:
        """Whether a line is only a heading or a comment, or says what M is."""
        return bool(text.strip()) and not any(map(self._without_notes, _statements(text)))

    def _constant(self, name: str) -> str | None:
        """`M_A` is one if `M_i` is."""
        is_of_family = re.fullmatch(_M, name) and not self.constants.keys().isdisjoint(("mi", "mj", "mij"))
        return self.constants.get(name_key(name), str(BIG_M) if is_of_family else None)

    def _knowing(self, statements: Sequence[str]) -> "OwnVariables":
        names = {name_key(name): name for name in self.names}
        for name in (name for each in statements for name in _names(each)):
            if not self._constant(name) and len(names) < MAX_NAMES:
                names.setdefault(name_key(name), name)
        pieces = (piece for each in statements for piece in each.split(",") if not _SIGN.fullmatch(piece))
        used = self.used | {name_key(name) for piece in pieces for name in _names(piece)}
        return replace(self, size=len(names), names=tuple(names.values()), used=used)

    def _without_notes(self, statement: str) -> str:
        def kept(found: re.Match[str]) -> str:
            return "" if name_key(found[1]) in self.constants else found[0]

        return re.sub(r"\( *\)", "", _ABOUT_M.sub(kept, _M_IN_WORDS.sub("", statement))).strip(" ,")

    def _written_out(self, statement: str) -> Iterator[str]:
        text, listed = without_quantifiers(statement)
        if (unit := _UNIT.search(text)) and self._is_a_unit(unit[1], text[: unit.start()]):
            text = text[: unit.start()]
        if _is_about_signs(statement):
            if re.match(rf"[ ,]*(?:{_SAID}|(?:>=|≥) ?0(?!, <= 1))", text):  # It is said of them all.
                text = ", ".join((*self._in_use(), text))
            is_partial = re.search(r"[ijk][\dA-Z]\b|[\dA-Z][ijk]\b", text)
            if not (any(listed.values()) and len(listed) == 1) and not is_partial:
                return iter([",".join(map(self._whole_family, text.split(",")))])
        return written_out(text, listed, self._in_use())

    def _in_use(self) -> list[str]:
        return [name for name in self.names if name_key(name) in self.used]

    def _is_a_unit(self, word: str, before: str) -> bool:
        return word in _names(before) or name_key(word) not in map(name_key, self.names)

    def _whole_family(self, piece: str) -> str:
        """`x >= 0` or `x_ij`, said of each variable of that letter."""
        found = _SIGN.fullmatch(piece)
        if not found or name_key(found[1]) in self.used or not _names(found[1]):
            return piece
        stem = re.sub(r"(?<=.)_?[ijk]{1,2}$", "", found[1])
        family = [f"{stem}_{index}" for index in members(stem, self._in_use())]
        is_family = family and (len(stem) == 1 or stem != found[1])
        before, after = piece[: found.start(1)], piece[found.end(1) :]
        glue = f"{after}, {before}" if before.strip() else ", "
        return before + glue.join(family) + after if is_family else piece

    def _numbered(self, statement: str) -> str:
        positions = {name_key(name): k for k, name in enumerate(self.names, 1)}
        heading = re.match(r"[^=<>≤≥+]*=(?![<>=])", statement)

        def numbered(found: re.Match[str]) -> str:
            key = name_key(found[0])
            if found["kept"]:
                return found[0]
            if value := self._constant(found[0]):
                return f"*{value}*"
            if key in positions:
                return f"x{positions[key]}"
            if heading and found.end() <= heading.end():
                return "z"  # The objective's own name; no constraint can be read with it.
            raise InputError(say("syntax.unknown-variable", name=quoted(found[0])))

        text = re.sub(r" ?[*·×](?: ?[*·×])* ?", "*", _WORD.sub(numbered, statement))
        return re.sub(r"(?<![\w)])\*|\*(?![\w(])", " ", text)


def definitions_in(text: str) -> list[str]:
    """One at a time, though several may share a line."""
    lines = (_spelled(line[:MAX_LENGTH]) for line in re.split(_END_OF_STATEMENT, text))
    return [each for line in lines for each in _DEFINITION.findall(line)]


def declared(definition: str) -> tuple[list[str], str]:
    """The names that `yA = 1 se ..., 0 altrimenti` defines, and their domain, to be written after each."""
    subject = re.split(r"[:=∈]", _OPENING.sub("", _DOTS.sub(_without_dots, definition)))[0]
    names: list[str] = []
    for piece in re.split(r",|(?<=\w) (?:e|ed|and) ", re.sub(r"\([^()]*\)", "", subject)):
        names += _names(piece)[:1]
        if len(piece.split()) > 1:  # The list ends where the prose begins.
            break
    if re.search(_IS_A_SWITCH, definition):
        return names, _BINARY
    signs = ", >= 0" * bool(re.search(rf"{_IS_NATURAL}|{NONNEGATIVE_WORDS}|(?:>=|≥) ?0", definition))
    return names, signs + f", {INTEGER}" * bool(re.search(f"{_IS_NATURAL}|{_IS_INTEGER}", definition))


def _spelled(text: str, rules: Sequence[tuple[re.Pattern[str], str]] = ()) -> str:
    text = re.sub(r"\\([a-z]+)", lambda found: f" {_TEX[found[1]]} " if found[1] in _TEX else found[0], text)
    text = re.sub(r"Σ (?=[_^])", "Σ", with_plain_names(text))
    for spelling, plainer in (*_OF_NAMES, *rules):
        text = spelling.sub(plainer, text)
    return text


def _statements(text: str) -> list[str]:
    parts = re.split(_END_OF_STATEMENT, text[:MAX_LENGTH])
    spelled = (_DOTS.sub(_without_dots, _spelled(part, _OF_STATEMENTS)).strip(" ,") for part in parts)
    return [each for each in spelled if each]


def _without_dots(found: re.Match[str]) -> str:
    """`x1, ..., x4`, `yA + ... + yD` or `x11, ..., x43`."""
    letter, first_row, first, glue, last_row, last = found.groups()
    if not first_row and len(first) == len(last) == 2:
        (first_row, first), (last_row, last) = tuple(first), tuple(last)
    rows = between(first_row, last_row) if first_row and last_row else [""]
    return f" {glue or ','} ".join(f"{letter}{i}{j}" for i in rows for j in between(first, last))


def _names(text: str) -> list[str]:
    return [found[0] for found in _WORD.finditer(text) if not found["kept"]]


def _is_indexed(statement: str) -> bool:
    return bool(GENERIC.search(statement))


def _is_about_signs(statement: str) -> bool:
    pieces = without_quantifiers(statement)[0].split(",")
    return all(_SIGN.fullmatch(piece) or not _names(piece) for piece in pieces)


def _constants(statements: Sequence[str], notes: Sequence[str], priced: Sequence[str]) -> dict[str, str]:
    """An M is a constant if it multiplies a variable, or is given a value; never if it has a price."""
    factor = re.compile(
        rf"({_M})(?!\w)(?= ?[*·×]? ?(?:\(|(?!{INTEGER})[^\W\d_]))|[^\W\d][\w']*\)?[ *·×]+({_M})(?!\w)"
    )
    found = [name for each in statements for pair in factor.findall(each) for name in pair if name]
    found += [name for each in statements for name in re.findall(rf"(?:\) ?[*·×]?|/) ?({_M})(?!\w)", each)]
    given = {name: value for each in (*notes, *statements) for name, value in _ABOUT_M.findall(each) if value}
    values = dict.fromkeys(map(name_key, found), str(BIG_M)) | {name_key(m): v for m, v in given.items()}
    return {key: value for key, value in values.items() if key not in map(name_key, priced)}
