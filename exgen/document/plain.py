"""Text and TeX as plain Unicode, for terminals, spreadsheets, JSON and labels."""

import re
import unicodedata
from functools import lru_cache

from exgen.document.messages import words
from exgen.text import Inline, Math, Strong

_GREEK = "alpha beta gamma delta Delta epsilon eta theta mu pi rho sigma"
_SYMBOLS = {
    name: unicodedata.lookup(f"GREEK {'CAPITAL' if name[0].isupper() else 'SMALL'} LETTER {name.upper()}")
    for name in _GREEK.split()
} | {
    **{"le": "≤", "ge": "≥", "ne": "≠", "cdot": "·", "times": "×", "pm": "±", "infty": "∞", "lambda": "λ"},
    **{"in": "∈", "notin": "∉", "cup": "∪", "cap": "∩", "setminus": "∖", "emptyset": "∅", "forall": "∀"},
    **{"to": "→", "Rightarrow": "⇒", "Leftrightarrow": "⇔", "leftarrow": "←", "uparrow": "↑", "mid": "|"},
    **{"dots": "…", "ldots": "…", "top": "T", "nabla": "∇", "sum": "Σ", "min": "min", "max": "max"},
    **{"lfloor": "⌊", "rfloor": "⌋"},
    **{"quad": " ", "qquad": " ", "left": "", "right": "", "allowbreak": " ", "displaystyle": ""},
    **{",": " ", ";": " ", " ": " ", "!": "", "{": "\x01", "}": "\x02", "%": "%", "_": "\x03"},
}
_ACCENTS = {"bar": "\u0304", "hat": "\u0302", "tilde": "\u0303"}
_RAISED = str.maketrans("0123456789+-Tjk", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ᵀʲᵏ")
_LOWERED = str.maketrans("0123456789a", "₀₁₂₃₄₅₆₇₈₉ₐ")
_GROUP = r"\{([^{}]*)\}"
_ATOM = re.compile(r"-?[\w\u0300-\u036f']+")


def plain_text(text: Inline, lang: str, *, subscripts: bool = False) -> str:
    def spelled(word: str | Math | Strong) -> str:
        if isinstance(word, Math):
            return plain_math(word.tex, subscripts)
        return plain_text(word.content, lang, subscripts=subscripts) if isinstance(word, Strong) else word

    return "".join(map(spelled, words(text, lang)))


@lru_cache(maxsize=8192)
def plain_math(tex: str, subscripts: bool = False) -> str:
    """`x_{1}` becomes `x1`, as it is typed, unless `subscripts` asks for `x₁`."""

    def lowered(found: re.Match[str]) -> str:
        index = found[1] if found[1] is not None else found[2]
        if re.fullmatch(r"a?\d+", index):
            return index.translate(_LOWERED) if subscripts else index
        return "\x03" + index

    def raised(found: re.Match[str]) -> str:
        power = found[1] if found[1] is not None else found[2]
        return (
            power
            if power == "*"
            else power.translate(_RAISED)
            if re.fullmatch(r"[\d+\-Tjk]+", power)
            else "\x04" + power
        )

    def fraction(found: re.Match[str]) -> str:
        top, bottom = found[1].strip(), found[2].strip()
        top = top if _ATOM.fullmatch(top) else f"({top})"
        written = f"{top}/{bottom if _ATOM.fullmatch(bottom) and bottom[0] != '-' else f'({bottom})'}"
        return written + (" " if found[3] else "") + found[3]

    text = re.sub(r"\\([a-zA-Z]+|.)", lambda found: _SYMBOLS.get(found[1], found[0]), tex)
    previous = None
    while text != previous:
        previous = text
        text = re.sub(
            rf"\\(bar|hat|tilde)(?:{_GROUP}| (\w))", lambda m: (m[2] or m[3] or "") + _ACCENTS[m[1]], text
        )
        text = re.sub(rf"\\(?:text|mathrm|mathbf|mathsf|mathcal){_GROUP}", r"\1", text)
        text = re.sub(rf"_(?:{_GROUP}|([^\\{{]))", lowered, text)
        text = re.sub(rf"\^(?:{_GROUP}|([^\\{{]))", raised, text)
        text = re.sub(rf"\\[dt]?frac{_GROUP}{_GROUP}(\w?)", fraction, text)
    text = text.translate(str.maketrans("\x01\x02\x03\x04", "{}_^", "{}"))
    return " ".join(text.split())
