"""Reads what a lecturer typed: plain text in paragraphs and lists, with maths between dollar signs."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from exgen.document.blocks import LINE_BREAK, Block, Bullets, Document, Formula, Paragraph, Subquestion
from exgen.document.own_maths import ENVIRONMENTS, KNOWN_COMMANDS, checked_maths
from exgen.errors import InputError
from exgen.syntax.numbers import shorten
from exgen.text import Inline, Math, say

MAX_LENGTH = 20_000
WRAPPED_FROM = 60
"""A line this long that ends no sentence was only wrapped, and goes on in the next."""

_MARKUP = re.compile(rf"\\[$%&#_]|\$\$?|\\[(\[)\]]|\\begin\{{((?:{'|'.join(ENVIRONMENTS)})\*?)\}}")
_CLOSERS = {"$": "$", "$$": "$$", r"\(": r"\)", r"\[": r"\]"}
_MATHS_MARK = re.compile(r"[\\_^=<>+≤≥]")
_PROSE = re.compile(r"(?<![\\\w])(?!min\b|max\b)[^\W\d_]{3,}")
_LABEL = re.compile(r"\s*(?:([-*•–])|(\(?(?:[a-zA-Z]|[ivx]+|\d\d?)\)|(?:\d\d?|[a-h])\.))\s+")
_NEGATIVE_TERM = re.compile(r"\s*[-–]\s+(?:[\d.,/]+ ?)?[a-z]_?\d*\b.*[=<>≤≥]")
_ESCAPED = {"\b": "b", "\t": "t", "\n": "n", "\f": "f", "\r": "r", "\x1b": "e"}
_TEXT_COMMANDS = (r"\newline", r"\newpage", r"\noindent")
# Each formula stands in the text as one character while its lines are sorted out.
_INLINE, _DISPLAYED = "\x01", "\x02"


@lru_cache(maxsize=512)
def own_text(typed: str) -> tuple[Block, ...]:
    if len(typed) > MAX_LENGTH:
        raise InputError(say("own.too-long", limit=MAX_LENGTH))
    refuse_lost_backslash(typed)
    text, formulas = _without_maths(re.sub("[\x00-\x08\x0b-\x1f]", " ", typed))
    maths = iter(formulas)
    document: Document = []
    for passage in _passages(text):
        for block in passage.blocks(maths):
            if isinstance(block, Bullets) and document and isinstance(last := document[-1], Bullets):
                document[-1] = Bullets((*last.items, *block.items))
            else:
                document.append(block)
    return tuple(document)


def refuse_lost_backslash(typed: str) -> None:
    r"""Within double quotes, TOML reads the start of `\beta`, `\frac` or `\times` as a control character."""
    for found in re.finditer("[\b\f\r\x1b\t\n][a-zA-Z]*", typed):
        control, command = found[0][0], _restored(found[0])
        is_known = command in _TEXT_COMMANDS or (control == "\t" and command in KNOWN_COMMANDS)
        if control not in "\t\n" or is_known:
            raise InputError(say("own.lost-backslash", command=command))


def _refuse_lost_in_maths(maths: str) -> None:
    r"""A new row may well begin with `u_1` or `e^x`. Elsewhere, those were `\nu_1` and `\ne`."""
    for found in re.finditer("[\t\n][a-zA-Z]+", maths):
        before, command = maths[: found.start()], _restored(found[0])
        starts_row = re.search(r"(\\\\(\[.*\])?|&|\n|\\hline|\\begin(\{[^{}]*\})+)\s*$", before)
        starts_display = not before.strip() and maths.rstrip(" \t").endswith("\n")
        if _may_be_command(command) and not (starts_row or starts_display):
            raise InputError(say("own.lost-backslash", command=command))


def _may_be_command(name: str) -> bool:
    return name in KNOWN_COMMANDS or bool(re.fullmatch(r"\\t[a-z]{2,}|\\n[a-z]{3,}", name))


def _restored(lost: str) -> str:
    return f"\\{_ESCAPED[lost[0]]}{lost[1:]}"


def _without_maths(typed: str) -> tuple[str, list[Math]]:
    text, formulas, position = "", [], 0
    while found := _MARKUP.search(typed, position):
        text += typed[position : found.start()]
        opener, position = found[0], found.end()
        closer = rf"\end{{{found[1]}}}" if found[1] else _CLOSERS.get(opener)
        end = _end(typed, position, closer) if closer else None
        if re.fullmatch(r"\\[$%&#_]", opener) or (opener == "$" and _is_currency(text, typed, position, end)):
            text += opener[-1]
            continue
        if not closer or end is None or (opener == "$" and _opens(typed, end)):
            near = shorten(" ".join(typed[max(0, found.start() - 15) : position + 30].split()), 50)
            raise InputError(say("own.unbalanced", sign=opener, near=near))
        maths = typed[found.start() : end + len(closer)] if found[1] else typed[position:end]
        is_displayed = opener not in ("$", r"\(")
        formulas.append(_formula(maths, is_displayed))
        text, position = text + (_DISPLAYED if is_displayed else _INLINE), end + len(closer)
    return text + typed[position:], formulas


def _formula(maths: str, is_displayed: bool) -> Math:
    _refuse_lost_in_maths(maths)
    try:
        return Math(checked_maths(maths, is_displayed=is_displayed))
    except InputError as error:
        formula = shorten(" ".join(maths.split()), 50)
        raise InputError(say("own.in-formula", formula=formula, cause=error.message)) from error


def _end(typed: str, start: int, closer: str) -> int | None:
    r"""Where a formula ends, within its paragraph. The dollar signs inside a `\text{..}` do not end it."""
    skipped = r"\\(?:text[a-z]*|mbox)\{(?:[^{}]|\{[^{}]*\})*\}|\\."
    for found in re.compile(rf"({re.escape(closer)})|(\n[ \t]*\n)|{skipped}").finditer(typed, start):
        if found[1] or found[2]:
            return found.start() if found[1] else None
    return None


def _opens(typed: str, position: int) -> bool:
    """Whether a dollar sign stands as an opening one does: after a space, and before a letter."""
    return bool(re.match(r"(?<!\\)[\s(]\$[\w\\]", typed[position - 1 : position + 2].replace("_", " ")))


def _is_currency(before: str, typed: str, start: int, end: int | None) -> bool:
    """As in `5 $`, `$5` and `(in $)`, unless a formula plainly follows."""
    line = before.rpartition("\n")[2]
    stands_apart = re.search(r"(^|[\s\d(/]|US)$", line) and not re.search(r"\\[a-zA-Z]", line)
    if not (stands_apart and re.match(r"(\d+([.,]\d+)*)?([\s.,;:?!)/]|$)", typed[start:])):
        return False
    follows_number = bool(re.search(r"\d\s?$", line))
    if end is None:
        return follows_number or not re.match(r"[^\n]{0,12}[\\_^=<>+≤≥]", typed[start:])
    lost = re.match("[\t\n][a-zA-Z]+", typed[start:])
    if lost and _may_be_command(_restored(lost[0])) and not follows_number:
        return False
    content = re.sub(r"\\[a-z]+\{[^{}]*\}", r"\\", typed[start:end])
    has_no_maths = follows_number and not _MATHS_MARK.search(content)
    return has_no_maths or _opens(typed, end) or bool(_PROSE.search(content))


@dataclass
class _Passage:
    """A paragraph, or one item of a list."""

    text: str
    is_bullet: bool = False
    label: str = ""

    def blocks(self, maths: Iterator[Math]) -> Iterator[Block]:
        first, *rest = self.text.split(_DISPLAYED)
        opening = _inline(first, maths)
        if self.label:
            yield Subquestion(self.label, opening)
        elif opening:
            yield Bullets((opening,)) if self.is_bullet else Paragraph(opening)
        for piece in rest:
            stop = piece[0] if piece.startswith((".", ",", ";")) else ""
            yield Formula(((Math(next(maths).tex + stop),),))
            if text := _inline(piece.removeprefix(stop), maths):
                yield Paragraph(text)


def _passages(text: str) -> list[_Passage]:
    passages: list[_Passage] = []
    previous = ""
    for line in text.replace("\t", " ").split("\n"):
        is_in_list = bool(passages) and passages[-1].is_bullet
        found = None if _NEGATIVE_TERM.match(line) and not is_in_list else _LABEL.match(line)
        is_wrapped = (
            len(previous) + 6 * previous.count(_INLINE) >= WRAPPED_FROM and previous[-1] not in ".:;?!"
        )
        if found:
            passages.append(_Passage(line[found.end() :].strip(), bool(found[1]), found[2] or ""))
        elif not previous or not line.strip():
            passages.append(_Passage(line.strip()))
        elif is_wrapped:
            passages[-1].text += " " + line.strip()
        elif passages[-1].is_bullet or passages[-1].label:
            if line.startswith("  "):
                passages[-1].text += " " + line.strip()
            else:
                passages.append(_Passage(line.strip()))
        else:
            passages[-1].text += LINE_BREAK + line.strip()
        previous = line.strip()
    return passages


def _inline(text: str, maths: Iterator[Math]) -> Inline:
    pieces = re.split(f"({_INLINE})", text.strip())
    return tuple(next(maths) if piece == _INLINE else piece for piece in pieces if piece) or ""
