"""Any formula that a lecturer may type, as one line of text."""

import re
from functools import lru_cache

from exgen.document.plain import plain_math
from exgen.document.symbols import DOUBLE_STRUCK, SYMBOLS

_ENVIRONMENT = re.compile(r"\\begin\{(\w+)\}(?:\{[lcr|]+\})?((?:(?!\\begin).)*?)\\end\{\1\}")
_LONG_SCRIPT = re.compile(r"([_^])\{([^{}]* [^{}]*)\}")
_FENCES = {"cases": (r"\{", r"\}"), "bmatrix": "[]", "vmatrix": "||", "pmatrix": "()", "Vmatrix": "‖‖"}
_ONLY_LOOKS = r"(?:left|right)\.|[bB]igg?[lr]?|middle|hline|(?:no)?limits|textstyle|text[a-z]+|math(?:it|tt)"
_REWRITES = (
    (r"\\mathbb\{(\w)\}", lambda found: DOUBLE_STRUCK.get(found[1], found[1])),
    (r"\\overline\{(\w)\}", r"\\bar{\1}"),
    (rf"\\(?:{_ONLY_LOOKS}|boldsymbol|operatorname|substack|boxed)(?![a-zA-Z])", ""),
    (r"\\sqrt(?!\[)", r"\\√"),
    (r"\\not *", "¬"),
    (r"\\\\", ";"),
    (r"\\([&#$])", r"\1"),
    (r"\\([|:])", lambda found: "‖" if found[1] == "|" else " "),
)


@lru_cache(maxsize=8192)
def readable(tex: str) -> str:
    """What `plain_math` gives, unless that leaves a command: `(1, 2; 3, 4)` for a matrix, `√(x)`, `ℝ`."""
    tex = _LONG_SCRIPT.sub(r"\1{(\2)}", tex)
    if "\\" not in (text := plain_math(tex)):
        return text
    while (flatter := _ENVIRONMENT.sub(_rows, tex)) != tex:
        tex = flatter
    for pattern, replacement in _REWRITES:
        tex = re.sub(pattern, replacement, tex)
    tex = re.sub(r"\\([a-zA-Z]+)", lambda found: SYMBOLS.get(found[1], found[0]), tex)
    # What is left is written as a function of its arguments.
    tex = re.sub(
        r"\\(?![dt]?frac|text|math|bar|hat|tilde)([a-zA-Z√]+(?:\[.*?\])?)((?:\{(?:[^{}]|\{[^{}]*\})*\})+)",
        _call,
        tex,
    )
    return plain_math(tex).replace("\\", "")


def _rows(found: re.Match[str]) -> str:
    opening, closing = _FENCES.get(found[1], ("", ""))
    gap = ", " if found[1] == "cases" or "matrix" in found[1] else " "
    return opening + re.sub(r" *(?<!\\)& *", gap, found[2].strip()).replace(r" \\", ";") + closing


def _call(found: re.Match[str]) -> str:
    return f"{found[1]}({found[2][1:-1].replace('}{', ', ')})"
