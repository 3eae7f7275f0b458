"""Typesets a lecturer's LaTeX by itself, once. So it has its own preamble, and can change nothing else."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from exgen.document.blocks import OwnLatex
from exgen.document.plain import plain_text
from exgen.errors import InputError
from exgen.files import shipped
from exgen.files.attachments import all_latex, is_inside, is_latex, without_comments
from exgen.files.decoding import located
from exgen.render.characters import declarations
from exgen.render.pdf import TexError, Typesetter
from exgen.syntax.numbers import shorten
from exgen.text import Inline, say

TIMEOUT_SECONDS = 60
# As in exgen-own-page.tex, in millimetres.
TEXT_WIDTH = 159
MARGIN = 80

# A bracket after the class is for its date, and LaTeX passes over whatever else stands in it.
_CLASS = re.compile(r"\\documentclass\s*(?:\[([^\]]*)\])?\s*\{([^{}]*)\}(?:\s*\[[^\]]*\])?")
_BEGIN = re.compile(r"\\begin\s*\{document\}")
_PACKAGE = re.compile(r"\\usepackage\s*(?:\[([^\]]*)\])?\s*\{([^{}]*)\}")
_LIST_OPTIONS = r"enumitem|\\begin\{(enumerate|itemize)\}\s*\[[^\]]*(=|nosep|noitemsep)"
_PACKAGES_BY_USE = {
    "tikz": r"\usepackage{tikz}\exgenlibraries",
    r"\\begin\{axis\}": r"\usepackage{pgfplots}",
    _LIST_OPTIONS: r"\@ifpackageloaded{enumitem}{}{\usepackage[shortlabels]{enumitem}}",
    rf"^(?!.*({_LIST_OPTIONS}))": r"\usepackage{enumerate}",
    r"\\(row|cell|column)color": r"\usepackage{colortbl}",
}
_PLACE = re.compile(r"^\./(.+?):(\d+): ", re.MULTILINE)
_NEAR = re.compile(r"^l\.\d+ (.*)", re.MULTILINE)
_NOT_FOUND = re.compile(r"File `(.*?)' not found")
_UNDEFINED_COMMAND = re.compile(r"Undefined control sequence\.\n.*(\\[a-zA-Z]+) *$", re.MULTILINE)
_UNDEFINED_LABEL = re.compile(r"Reference `(.*?)' on page \S+ undefined")


@dataclass(frozen=True, slots=True)
class Typeset:
    pdf: bytes
    filled: float
    """How much of the last page the text takes, blank space included, in points."""


def typeset_alone(question: OwnLatex, lang: str) -> Typeset:
    with located(question.name), Typesetter(timeout=TIMEOUT_SECONDS, is_confined=True) as typesetter:
        files = _files(question)
        source = _document(question.source, all_latex(question.source, question.files), lang)
        try:
            pdf = typesetter.submit("question", source, files).result()
        except TexError as error:
            raise InputError(_failure(error, question)) from error
        if found := _UNDEFINED_LABEL.search(pdf.log):
            raise InputError(say("own.tex.undefined-label", label=found[1]))
        filled = re.search(r"EXGEN-FILLED ([\d.]+)", pdf.log)
        return Typeset(pdf.path.read_bytes(), float(filled[1]) if filled else 0)


def _files(question: OwnLatex) -> Mapping[str, str | bytes]:
    files: dict[str, str | bytes] = {}
    for name, content in question.files:
        if not is_inside(name):
            raise InputError((name, ": ", say("own.tex.outside")))
        files[name] = _adapted(content.decode(errors="replace")) if is_latex(name) else content
    shipped_files = (shipped.TEMPLATES / "latex").glob("exgen-own-*.tex")
    files |= {path.name: path.read_bytes() for path in shipped_files}
    return files | {"exgen-own-characters.tex": declarations(all_latex(question.source, question.files))}


def _document(source: str, all_text: str, lang: str) -> str:
    """Each line keeps its number, so that an error names the lecturer's own."""
    source = _adapted(source)
    if not _CLASS.search(all_text):
        source = _around_fragment(source, all_text, lang)
    source += "\n\\end{document}"
    code = without_comments(source)
    page = r"\input{exgen-own-page}"
    if begin := _BEGIN.search(code):
        return source[: begin.start()] + page + source[begin.start() :]
    return rf"\AddToHook{{begindocument/before}}{{{page}}}{source}"


def _around_fragment(source: str, all_text: str, lang: str) -> str:
    own = "".join(" ".join(found[0].split()) for found in _PACKAGE.finditer(without_comments(source)))
    needed = "".join(tex for use, tex in _PACKAGES_BY_USE.items() if re.search(use, all_text, re.DOTALL))
    names = "".join(
        rf"\renewcommand{{\{name}name}}{{{plain_text(say(f'own.{name}'), lang)}}}"
        for name in ("figure", "table")
    )
    start = _adapted(r"\documentclass{article}")
    preamble = rf"{start}{own}\input{{exgen-own-fragment}}\makeatletter{needed}\makeatother{names}"
    return preamble + ("" if _BEGIN.search(all_text) else r"\begin{document}\exgenallowpreamble ") + source


def _adapted(source: str) -> str:
    """For the paper's size of type, for the UTF-8 that it is now in, and for either engine."""
    code = without_comments(source)
    changes = [(found, _package(found)) for found in _PACKAGE.finditer(code)]
    changes += [(found, _class(found)) for found in _CLASS.finditer(code)]
    for found, tex in sorted(changes, key=lambda change: -change[0].start()):
        lines = "%\n" * found[0].count("\n")
        source = source[: found.start()] + " ".join(tex.split()) + lines + source[found.end() :]
    return source


def _class(found: re.Match[str]) -> str:
    start = r"\input{exgen-own-start}\input{exgen-own-characters}"
    if found[2] == "standalone":
        return rf"\documentclass[11pt]{{article}}{start}\parindent=0pt\relax" + r"\usepackage{tikz}" * (
            "tikz" in (found[1] or "")
        )
    options = [
        option for option in (found[1] or "").split(",") if not re.fullmatch(r"\s*(\d+pt)?\s*", option)
    ]
    return rf"\documentclass[{','.join([*options, '11pt'])}]{{{found[2]}}}{start}"


def _package(found: re.Match[str]) -> str:
    if found[2] == "inputenc":
        return r"\relax"
    if found[2] == "babel" and "italian" in (found[1] or ""):
        return rf"\IfFileExists{{italian.ldf}}{{{found[0]}}}{{\hyphenpenalty=10000 \emergencystretch=6em}}"
    return found[0]


def _failure(error: TexError, question: OwnLatex) -> Inline:
    if "File ended while scanning" in error.log and (line := _unclosed_brace(question.source)):
        return say("errors.at-line", number=line, cause=say("own.tex.unclosed"))
    cause, place = _cause(error), _PLACE.search(error.log)
    if not place or place[1].startswith("exgen-own-"):
        return cause
    if place[1] != "document.tex":
        return place[1], ": ", say("errors.at-line", number=int(place[2]), cause=cause)
    last = question.source.rstrip().count("\n") + 1
    return say("errors.at-line", number=min(int(place[2]), last), cause=cause)


def _cause(error: TexError) -> Inline:
    if "No pages of output" in error.log:
        return say("own.tex.prints-nothing")
    if missing := _NOT_FOUND.search(error.log):
        return say("own.tex.no-file", file=missing[1])
    if unknown := _UNDEFINED_COMMAND.search(error.log):
        return say("own.tex.undefined-command", command=unknown[1])
    near = _NEAR.search(error.log)
    if typed := near and re.sub(r".*\\exgenallowpreamble|.*exgen-own-\w+\}", "", near[1]).strip():
        return say("own.tex.fails-near", near=shorten(typed, 60), cause=error.cause)
    return say("own.tex.fails", cause=error.cause)


def _unclosed_brace(source: str) -> int | None:
    """Its line, which TeX no longer knows when it reaches the end of the file."""
    opened: list[int] = []
    for found in re.finditer(r"\\.|[{}]", without_comments(source)):
        if found[0] == "{":
            opened.append(found.start())
        elif found[0] == "}" and opened:
            opened.pop()
    return source.count("\n", 0, opened[0]) + 1 if opened else None
