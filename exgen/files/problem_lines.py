"""The lines of a typed problem, without their comments and their LaTeX."""

import html
import re
from collections.abc import Iterator

from exgen.errors import InputError
from exgen.files.decoding import at_line
from exgen.files.latex import MIXED, without_latex
from exgen.files.struck import unstruck
from exgen.syntax.linear import RELATION
from exgen.syntax.numbers import plain, quoted
from exgen.syntax.problems.lines import Line
from exgen.syntax.problems.tokens import tokenize
from exgen.text import say

MAX_LINES = 2000
MAX_LINE = 5000
MAX_TEXT = 200_000

_LATEX = re.compile(r"\\[a-z]{2}|\$|\d\{,\}")
_BLOCK_COMMENT = re.compile(r"(?s)(?m:^[^\n/#]*?(?:#|//)[^\n]*)|(/\*.*?(?:\*/|\Z))")
_COMMENT = re.compile(r"(?:#|//|(?<![\d\\])(?<!\d )%).*")
_LATEX_COMMENT = re.compile(r"(?<![\d\\])%.*|(?<= 0)%.*|(?<=\d)%(?= ?(?!de[il]|di |of )[^\W\d]{3}).*")
_SOLVER_COMMENT = re.compile(r"^\s*(?:!|\\(?![\\,;:!(\[])).*|\s\\[ *]*[^\W\d]{3}[^-+=<>≤≥\\]*$")
"""LINDO's begin with `!`. A backslash begins one in an .lp file, but is a space in LaTeX."""
_BULLET = re.compile(r"^\s*- +(?=\$|\\\(|\*\*|(?i:ma[xs]+|min)imi[sz]|[^\W\d][\w ]*:)")
_SET_APART = re.compile(r"(?<=\d)(?:\s|&|\\q?quad)+\\(?:text\w*|mbox) ?\{ ?([^\W\d][\w /]*)\}(?=[\s$]*$)")
_WORD_TAG = re.compile(r"\\tag\*? ?\{ ?([^\W\d]{3}[\w ]*)\}")
_FROM_WORD = str.maketrans(
    {"\uf0b7": "•", "\uf0a3": "≤", "\uf0b3": "≥", "\uf02b": "+", "\uf02d": "-", "\uf03d": "="}
    | dict.fromkeys("\u2061\u2062\u2063", " ")
    | {chr(ord("①") + k): f" [{k + 1}] " for k in range(20)}
)
"""The Symbol font's signs, and an equation editor's invisible ones."""
_STRUCK_OR_SUBJECT_TO = re.compile(r"\\st ?\{[^}]")
_ROW_END = re.compile(r"\\\\(?:\[[\w.]*\])?|\\(?:newline|cr|land|wedge)\b|[\v\f\u2028]")
_TALL_SET = re.compile(
    r"\\in ?(?:\\(?:left|[Bb]igg?l?) ?)?\\(?:\{|lbrace)([^{}]{0,200}?)"
    r"(?:\\(?:right|[Bb]igg?r?) ?)?\\(?:\}|rbrace)"
)
"""Its braces are no layout, as those about a system are."""
_UNDER_THE_SENSE = re.compile(
    r"\\(m(?:in|ax))i?(?:\\limits)? ?_ ?(?:\{((?:[^{}]|\{[^{}]*\})*)\}|\w)"
    r"|\\underset ?\{((?:[^{}]|\{[^{}]*\})*)\} ?\{[^{}]*?\{?(m(?:in|ax))\w*\}?\}"
)


def problem_lines(text: str) -> list[Line]:
    """A row of a LaTeX table is a line too. Each has the number that it has in the text."""
    if text.count("\n") > MAX_LINES or len(text) > MAX_TEXT:
        raise InputError(say("typed-problem.too-long", lines=MAX_LINES, characters=MAX_TEXT))
    if found := _STRUCK_OR_SUBJECT_TO.search(text):
        with at_line(text.count("\n", 0, found.start()) + 1):
            raise InputError(say("typed-problem.struck-or-st"))
    is_latex, lines = bool(_LATEX.search(text) or "\\\\" in text), list[Line]()
    for number, line in enumerate(_without_block_comments(unstruck(text)).split("\n"), 1):
        with at_line(number):
            if len(line) > MAX_LINE:
                raise InputError(say("typed-problem.long-line", limit=MAX_LINE))
            typed = _BULLET.sub("", _without_html(line).translate(_FROM_WORD))
            rows = _rows(typed if is_latex else _without_solver_comment(typed))
            lines += (Line(number, tokenize(_COMMENT.sub("", _without_markdown(row)))) for row in rows)
    return lines


def _without_block_comments(text: str) -> str:
    def blanked(found: re.Match[str]) -> str:
        if found[1] and not (found[1].endswith("*/") and len(found[1]) > 3):
            with at_line(text.count("\n", 0, found.start()) + 1):
                raise InputError(say("typed-problem.open-comment"))
        return " " + "\n" * found[0].count("\n") if found[1] else found[0]

    return _BLOCK_COMMENT.sub(blanked, text) if "/*" in text else text


def _without_html(line: str) -> str:
    line = re.sub(r"<sub>([\w,]+)</sub>", r"_{\1}", line)
    return re.sub(r"&#?\w+;", lambda found: html.unescape(found[0]), line)


def _without_solver_comment(line: str) -> str:
    found = _SOLVER_COMMENT.search(line)
    if found and "\\" in found[0] and re.search(RELATION, found[0]):
        raise InputError(say("typed-problem.backslash", text=quoted(found[0].strip())))
    return line[: found.start()] if found else line


def _rows(line: str) -> Iterator[str]:
    for typed in _ROW_END.split(_LATEX_COMMENT.sub("", line) if "\\" in line else line):
        row = _WORD_TAG.sub(r" (\1)", _TALL_SET.sub(r"\\in \\{\1\\}", " ".join(typed.split())))
        if re.search(rf"{RELATION}|\\[lg]e", row):
            row = _SET_APART.sub(r" (\1)", row)
        # What stands under max may be a constraint.
        under = [found[2] or found[3] or "" for found in _UNDER_THE_SENSE.finditer(row)]
        said = (each for each in under if re.search(rf"{RELATION}|\\(?:in|[lg]e)", each))
        for part in (*said, _UNDER_THE_SENSE.sub(r" \1\4 ", row)):
            yield without_latex(part).replace(MIXED, " ")


def _without_markdown(line: str) -> str:
    line = re.sub(r"^\s*```\w*\s*$", "", line)
    line = re.sub(r"(?<![\w*])\*\*([^*]+)\*\*(?![\w*])|`([^`]+)`", r"\1\2", line)
    return plain(line.replace("&", " "))
