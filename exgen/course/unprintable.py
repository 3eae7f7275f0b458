"""Warnings about characters that would print as a box."""

import unicodedata
from collections.abc import Iterable

from exgen.files.attachments import all_latex
from exgen.files.banks import Bank
from exgen.render.characters import unprintable
from exgen.text import Inline, say

MAX_SHOWN = 8
_FRONT = ("university", "course", "title", "date", "instructions")


def name_warnings(students: Iterable[str]) -> list[Inline]:
    """One for each student, given as their id and name, whose name cannot be printed."""
    return _warnings((say("printing.student", student=student), student) for student in students)


def bank_warnings(bank: Bank) -> list[Inline]:
    """For the header and the lecturer's own questions."""
    texts: list[tuple[Inline, str]] = [(key, getattr(bank.front, key) or "") for key in _FRONT]
    for place in bank.questions:
        typed = (each.text + each.solution + all_latex(each.tex, each.files) for each in place.pool)
        texts.append((say("stored.exercise", number=place.number), "".join(typed)))
    return _warnings(texts)


def _warnings(texts: Iterable[tuple[Inline, str]]) -> list[Inline]:
    return [
        say("commands.warning", cause=say("printing.unprintable", place=place, characters=_listed(lacking)))
        for place, text in texts
        if (lacking := unprintable(text))
    ]


def _listed(characters: str) -> str:
    shown = (c if unicodedata.category(c)[0] in "LNPS" else f"U+{ord(c):04X}" for c in characters[:MAX_SHOWN])
    return " ".join(shown) + " …" * (len(characters) > MAX_SHOWN)
