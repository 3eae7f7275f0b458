"""Reading single answers: a choice in a student's words, and what to say when that fails."""

import unicodedata
from collections.abc import Mapping

from exgen.document.messages import LANGUAGES
from exgen.document.plain import plain_text
from exgen.document.text import Inline, say
from exgen.document.work import Work
from exgen.grading.marks import Finding
from exgen.lp.numbers import plain, shorten
from exgen.lp.problem import Status

_SYNONYMS = {
    "yes": ("si", "s", "y", "true", "vero"),
    "no": ("n", "false", "falso"),
    "min": ("minimo", "minimize", "minimise", "minimizza", "minimizzare"),
    "max": ("massimo", "maximize", "maximise", "massimizza", "massimizzare"),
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


def folded(text: str) -> str:
    """Lower case, with no accents or final full stop."""
    letters = unicodedata.normalize("NFD", plain(text).casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter)).strip(" .!\"'")


def read_choice(typed: str, choices: Mapping[str, Inline]) -> str | None:
    """The option meant: by its value, its label in any language, or a usual synonym."""
    if typed in choices:
        return typed
    wanted = folded(typed)
    for value, label in choices.items():
        spellings = (value, *_SYNONYMS.get(value, ()), *(plain_text(label, lang) for lang in LANGUAGES))
        if wanted in map(folded, spellings):
            return value
    status = read_status(typed)
    return status.value if status is not None and status in choices else None


def read_status(typed: str) -> Status | None:
    """`ottimo`, `Problema illimitato`, `VUOTO`, ...; None unless exactly one outcome is named."""
    text = folded(typed)
    named = [status for status, stems in _OUTCOME_STEMS.items() if any(stem in text for stem in stems)]
    if len(named) == 2 and Status.OPTIMAL in named:
        return named[0]  # "ottimo illimitato", "nessun ottimo: vuoto"
    denied = named == [Status.OPTIMAL] and {"non", "not", "no", "nessun", "nessuna"} & set(text.split())
    return named[0] if len(named) == 1 and not denied else None


def unreadable(node: Work, place: Inline, reason: str, tableau: int | None = None) -> Finding:
    """`reason` is a key under `unreadable` in the catalogue."""
    message = say(
        "unreadable.message", place=place, text=shorten(node.text), reason=say(f"unreadable.{reason}")
    )
    return Finding("unreadable", message, (node.path,), tableau)
