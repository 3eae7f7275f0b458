"""Typed work without its LaTeX, HTML or Markdown. A command that is not known stays, to be flagged."""

import html
import re
from collections.abc import Iterator, Sequence

from exgen.files.latex import ARGUMENT, GREEK, GROUP, MIXED, WITH_COLUMNS, unwrapped, without_latex
from exgen.syntax.numbers import plain

# Tables
_ENDS = re.compile(
    rf"(\\begin ?\{{(?:{WITH_COLUMNS})\}}(?:\[\w*\])?(?: ?{GROUP})?"
    r"|\\(?:begin|end) ?\{[A-Za-z*]{1,20}\}(?:\[[\w!]*\])?)|\\\\(?:\[[\w.]*\])?|\\cr\b|\\newline\b"
)
"""The edge of an environment, which it captures, or the end of a row."""
_MATRIX = re.compile(
    r"(?s)(?:\\left[(\[]\s*)?\\begin\{([pbB]?matrix|smallmatrix|array)\}(?:\{[clr |]*\})?"
    r"(.{1,600}?)\\end\{\1\}(?:\s*\\right[)\]])?"
)
_HTML_ROW = re.compile(r"(?is)<tr\b[^<>]{0,200}>(.{0,4000}?)</tr>")
_NESTED_LISTS = re.compile(
    r"\[(?: ?\[[^][\n]{5,400}\] ?,? ?){2,60}\]|\[(?:[-\d./, ]{7,400};){2,60}[-\d./, ]{7,400}\]"
)
"""A whole table on one line, as programs have it: `[[1, 0], [0, 1]]` or `[1 0; 0 1]`."""
_SPANNING = re.compile(rf"\\multicolumn\{{(\d\d?)\}}{GROUP}{ARGUMENT}")

# Commands with arguments
_COLOURS = r"color|enclose|multirow\{\d+\}"
_CIRCLES = r"boxed|fbox|framebox|(?:text|math)?circled?"
_ACCENTS = r"overline|bar|hat|widehat|tilde"
_FONTS = r"text(?!color)\w{0,6}|math\w{2,4}|fbox|underline|red|blue|green"
_MEANINGFUL = "frac|sqrt|neg|min|meno|inv|multi|bar|dot|label|tag|line|space|phantom"
_REWRITTEN = [
    (re.compile(pattern), bare)
    for pattern, bare in (
        (r"(?i)\\(?:tiny|small|large|huge|(?:normal|script|footnote)size)(?![a-z])", ""),
        (rf"\\(?:{_COLOURS})(?:\[\w*\])?\{{[^{{}}]*\}}{ARGUMENT}", r"\1"),
        (rf"\\(?:{_CIRCLES}) ?\{{ *\$?([-\d/.,]{{1,40}})\$? ?\}}", r"[\1]"),
        (rf"(?<![\d.,])(?<!\d\{{[.,]\}})\\(?:{_ACCENTS}){ARGUMENT}", r"\1"),  # Not a decimal's period.
        (rf"\\(?:{_FONTS}){ARGUMENT}", r"\1"),
        (r"(?:(?<=\w) )?([_^]) ?\{ ?([^{} ]{0,20}) ?\}", r"\1\2"),
        # A writer's own command about a number, as in \pivot{3}, only dresses it.
        (rf"\\(?!\w*(?:{_MEANINGFUL}))[A-Za-z]+\{{(-?[\d/.,()]{{1,40}})\}}(?! ?\{{)", r"\1"),
    )
]

# Commands without
_SWITCHES = (
    "(?:top|mid|bottom)rule|hdashline|vline|bf|rm|it|centering|item|noindent"
    "|bar|hat|tilde|overline|mathbf|boldsymbol"
)
_DECORATION = re.compile(
    r"\\(?:left|right|middle|[Bb]igg?[lr]?)(?![a-z])(?:\.|\\?[{}|])?"
    rf"|\\(?:{_SWITCHES})(?![a-z])|\\ |\\:|\\$|~|</?[a-z]{{1,10}}(?: [^<>=]*=[^<>]{{0,200}}| ?/)?>"
    r"|\*\*|`|(?<![\w_])__(?=\w)|(?<=\w)__(?![\w_])"
)
_EMPHASIS = re.compile(r"(?<![\w)}^*=\\])(==|\*(?![-\d.,/]+\*))([^\s*=][^*|]{0,40}?)(?<!\s)\1(?![\w(*=])")
"""Markdown's italics and highlights. Stars about a number may circle a pivot, and stay."""
_SIGNS = {
    **{name.title(): letter.upper() for name, letter in GREEK.items()},
    **{"Theta": "θ", "omega": "w", "varphi": "φ", "vartheta": "θ", "varepsilon": "ε"},
    **dict.fromkeys(("mapsto", "implies", "iff", "Leftrightarrow", "sim"), "→"),
    **dict.fromkeys(("leftarrow", "Leftarrow", "gets", "longleftarrow"), "←"),
    **dict.fromkeys(("star", "circ", "bullet"), "*"),
    **{"uparrow": "↑", "Uparrow": "↑", "downarrow": "↓", "approx": "≈", "div": "/", "prime": "'"},
    **{"top": "T", "intercal": "T", "vert": "|"},
    **{"lbrace": "{", "rbrace": "}", "langle": "(", "rangle": ")", "lbrack": "[", "rbrack": "]"},
}


def markup_lines(lines: Sequence[str]) -> Iterator[tuple[int, str]]:
    """Each row of a LaTeX table is a line, with the index of the line it ends on. A blank ends a table."""
    begun = ""
    whole = "\n".join(line.replace("\n", " ") for line in lines)
    whole = _HTML_ROW.sub(_without_html_cells, re.sub(r"\\amp\b", "&", whole))
    whole = _NESTED_LISTS.sub(_as_rows, whole)
    lines = _MATRIX.sub(_as_a_tuple, whole).split("\n")
    for index, line in enumerate(lines):
        text, begun = begun + line, ""
        goes_on = "&" in text and lines[index + 1 : index + 2] and lines[index + 1].lstrip().startswith("&")
        if (text.rstrip().endswith("&") or goes_on) and "\\\\" not in text and len(text) < 2000:
            begun = f"{text} "
            continue
        pieces = _ENDS.split(text)
        for piece, edge in zip(pieces[::2], [*pieces[1::2], None], strict=True):
            if (bare := without_markup(piece)).strip() or not text.strip():
                yield index, bare
            if edge:
                yield index, ""
    if begun:
        yield len(lines) - 1, without_markup(begun)


def _without_html_cells(found: re.Match[str]) -> str:
    """A row of an HTML table, on one line."""
    cells = re.findall(r"(?is)<t[dh]\b[^<>]{0,200}>(.*?)</t[dh]>", found[1])
    return f"| {' | '.join(' '.join(cell.split()) for cell in cells)} |\\cr" + "\n" * found[0].count("\n")


def _as_rows(found: re.Match[str]) -> str:
    rows = [re.split(r"\s*,\s*|\s+", row.strip()) for row in re.findall(r"[^][;]*\d[^][;]*", found[0])]
    if min(map(len, rows), default=0) < 3:
        return found[0]
    body = "\\\\".join(" & ".join(cell.strip("'\"") for cell in row) for row in rows)
    return rf"\begin{{rows}}{body}\end{{rows}}"


def _as_a_tuple(found: re.Match[str]) -> str:
    """A matrix of one row or one column. The lines after it keep their numbers."""
    rows = [row for row in found[2].split("\\\\") if row.strip()]
    if "\\begin" in found[2] or (len(rows) > 1 and "&" in found[2]) or re.search("[=<>]|\\\\[lg]e", found[2]):
        return found[0]
    entries = (" ".join(entry.split()) for row in rows for entry in row.split("&"))
    return f"({', '.join(entries)})" + "\n" * found[0].count("\n")


def without_markup(text: str) -> str:
    text = html.unescape(text) if re.search(r"&(?:nbsp|minus|lt|gt|amp|#\d+);", text) else text
    text = re.sub(r"(?<=\d)(?:\\,|[\u2009\u202f'’])(?=\d{3}(?!\d))", "", text)  # These only part thousands.
    for _ in range(6 if "{" in text or "\\" in text else 0):
        before = text
        for pattern, bare in _REWRITTEN:
            text = pattern.sub(bare, text)
        text = unwrapped(_SPANNING.sub(lambda found: found[2] + " &" * (int(found[1]) - 1), text))
        if text == before:
            break
    if "&" in text or "$" in text:
        text = re.sub(r"(?<![\\\w}])\{((?:[^{},\\]|\\,){1,40})\}", r"\1", text)
    text = _EMPHASIS.sub(r"\2", text)
    text = _DECORATION.sub(
        lambda found: " " if found[0] in ("\\ ", "\\:", "~") or "<br" in found[0] else "", text
    )
    text = re.sub(
        r"\\([A-Za-z]+)",
        lambda found: _SIGNS.get(found[1], found[0]),
        text.replace("\\$", "").replace("$", ""),
    )
    text = re.sub(r"\\([*|])", r"\1", without_latex(text))
    return re.sub("(\\d?)([¼-¾⅐-⅞])", lambda found: found[1] + MIXED * len(found[1]) + plain(found[2]), text)
