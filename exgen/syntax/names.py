"""The names of variables."""

import re
from collections.abc import Mapping
from functools import lru_cache

from exgen.syntax.numbers import plain

OBJECTIVE_NAME = r"(?i:[zwfpqζξφργηψ](?:_?(?:[0a]|max|min))?'?)"
"""The pattern of what people call an objective: z, w, f, P, z_max, z_a, Q'."""

_INDEXED = re.compile(r"([a-z]{1,2})[ _^]?\{?(a?)[ _}]*\{?0*(\d{1,9})\}?\^?\{?(['+-]*)\}?")
_NAME = re.compile(r"[^\W\d_]\w*(?:\{\w+\})?")
_WORDS = re.compile(r"(?=.*[_à-ÿ])[A-Za-zà-öø-ÿ]{2}[A-Za-z0-9à-öø-ÿ_]{0,28}")
"""Such as `ore_uomo` or `caffè`."""


def _with_primes(text: str) -> str:
    return plain(text).replace("’", "'").replace("′", "'")


def with_plain_names(text: str) -> str:
    """A formula as a keyboard spells it: `x⁺` is `x^+`, and every prime is an apostrophe."""
    return _with_primes(text.replace("⁺", "^+").replace("⁻", "^-"))


@lru_cache(maxsize=1024)
def variable_name(text: str) -> str:
    """The one spelling of `x1`, `X_1`, `x₁`, `x_{1}`; also `xa1`, `x2+`, `x2-` and `x2'`."""
    typed = _with_primes(text).lower()
    found = _INDEXED.fullmatch(re.sub(r"('+)(_?\d+)$", r"\2\1", typed))
    return "".join(found.groups()) if found else typed


def in_standard_names(text: str, standard: Mapping[str, str]) -> str:
    """`standard` gives x1..xn by the `variable_name` of what the author called them."""
    return _NAME.sub(lambda found: standard.get(variable_name(found[0]), found[0]), text)


@lru_cache(maxsize=1024)
def name_as_typed(text: str) -> str:
    """Without spaces, braces and underscores, but in its own case: `S_{1}` is `S1`."""
    return re.sub(r"[ _{}^]", "", _with_primes(text))


@lru_cache(maxsize=256)
def name_in_tex(text: str) -> str:
    """A name of plain letters, with any index; nothing for other text, which must never reach TeX."""
    if _WORDS.fullmatch(text):
        return r"\text{" + text.replace("_", r"\_") + "}"
    found = re.fullmatch(r"([A-Za-z]{1,20})([0-9]{0,4})('{0,2})([+-]?)", name_as_typed(text))
    if not found:
        return ""
    letters, index, primes, sign = found.groups()
    if len(letters) > 1 and (text[1] == "_" or (len(letters) == 2 and letters[0] in "xX")):
        letters, index = letters[0], letters[1] + index
    word = letters if len(letters) == 1 else rf"\text{{{letters}}}"
    return word + primes + (f"_{{{index}}}" if index else "") + (f"^{{{sign}}}" if sign else "")


@lru_cache(maxsize=256)
def is_row_number(label: str) -> bool:
    """Such as `2`, `R2`, `(II)` or `eq. 2`."""
    return bool(re.fullmatch(r"(?i)\W*(?:(?:(?:r|l|eq|row|riga)[ ._]*)?\d+|[ivx]{2,}|i)\W*", label))
