"""Answers in words: yes or no, a sense, an outcome."""

import re
import unicodedata
from functools import lru_cache

from exgen.lp.problem import Sense, Status
from exgen.syntax.numbers import plain

NOTHING = ("", "-", "–", "—", "/")
"""What is written in a place that does not apply."""

SYNONYMS = {
    "yes": ("si", "s", "y", "true", "vero"),
    "no": ("n", "false", "falso"),
    "min": ("minimo", "minimize", "minimise", "minimizza", "minimizzare"),
    "max": ("massimo", "maximize", "maximise", "massimizza", "massimizzare"),
}

# Patterns of what is said of an objective, and of a variable.
SENSE_WORD = r"(?:min|max|mas)(?:imi[sz](?:e|ing|ar)|imum|s?imizz(?:a|are|iamo|azione)|s?imo)?"
INTEGER_WORDS = (
    r"int|inter[aeoi]|interezza|integers?|integrality|whole numbers?|numeri naturali|natural numbers?"
    r"|discrete|bin|binari[aeo]|binary|binaries|boolean[aeo]?|plim?|m?ilp"
)
FREE_WORDS = (
    r"(?:liber[aeoi]|free|unrestricted|unconstrained|urs|qualsiasi|qualunque|non ?vincolat[ae]|svincolat[ae])"
    r"(?: (?:in|di|nel) (?:segno|sign))?|senza (?:vincol[io]|restrizion[ei]) di segno|s\.r\.s\.?"
)
REAL_WORDS = r"real[ei]?|continu[ae]|continuous"
NONNEGATIVE_WORDS = r"non[- ]?negativ[aeoi]"
NONPOSITIVE_WORDS = r"non[- ]?positiv[aeoi]"

_PHASES = {
    **dict.fromkeys(("1", "i", "prima", "uno", "one", "first"), 1),
    **dict.fromkeys(("2", "ii", "seconda", "due", "two", "second"), 2),
}
_OUTCOME_STEMS = {
    Status.INFEASIBLE: (
        "inammissibil",
        "non ammissibil",
        "vuot",
        "infeasible",
        "not feasible",
        "empty",
        "impossibil",
        "incompatibil",
        "nessuna soluzione ammissibile",
    ),
    Status.UNBOUNDED: ("illimitat", "non limitat", "unbounded"),
    Status.OPTIMAL: ("ottim", "optim"),
}
_RULED_OUT = re.compile(
    r"\b(?:non|not|ne|nor|neither|isn't)(?:[- ](?:e|is|an?|un|il|problema))*[- ]?"
    r"(?:illimitat|unbounded|vuot|empty|inammissibil|infeasible|impossibil|incompatibil)\w*"
    r"(?: (?:o|or) (?:illimitat|unbounded|vuot|empty|inammissibil|infeasible)\w*)?"
)
"""An outcome that is named only to be denied, as in `ottimo, non illimitato`."""


def unaccented(text: str) -> str:
    """The bar over a repeating decimal stays."""
    if (letters := unicodedata.normalize("NFD", plain(text))).isascii():
        return letters
    return "".join(letter for letter in letters if not unicodedata.combining(letter) or letter == "\u0305")


def folded(text: str) -> str:
    """Lower case, with no accents or final full stop."""
    return unaccented(text.casefold()).strip(" .!\"'").casefold()


@lru_cache(maxsize=256)
def read_status(typed: str) -> Status | None:
    """`ottimo`, `Problema illimitato`, `VUOTO`, ...; None unless exactly one outcome is named."""
    text = _RULED_OUT.sub(" ", folded(typed))
    named = [status for status, stems in _OUTCOME_STEMS.items() if any(stem in text for stem in stems)]
    if len(named) == 2 and Status.OPTIMAL in named:
        return named[0]  # "ottimo illimitato", "nessun ottimo: vuoto"
    denied = named == [Status.OPTIMAL] and {"non", "not", "no", "nessun", "nessuna"} & set(
        re.split("[- ]", text)
    )
    return named[0] if len(named) == 1 and not denied else None


def read_sense(word: str) -> Sense:
    """Of a `SENSE_WORD`."""
    return Sense.MIN if word.lower().startswith("min") else Sense.MAX


def denies_optimality(sentence: str) -> bool:
    """As in `il vertice non è ottimo`."""
    return bool(re.search(r"\b(?:non|not|isn't)(?:[- ]\w+){0,3}?[- ](?:ottim|optim)", folded(sentence)))


@lru_cache(maxsize=32)
def read_phase(typed: str) -> int | None:
    """`2`, `II`, `Fase II`, `second phase`, ..."""
    return _PHASES.get(re.sub(r"fase|phase|[°ª^]|(?<=\d)(?:a|st|nd)\b", "", folded(typed)).strip())
