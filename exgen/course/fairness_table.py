"""Shows the lecturer how alike the variants of each exercise are."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from exgen.dealing.yardstick import effort_of
from exgen.document.blocks import Document, Heading, Paragraph, listing, paragraph
from exgen.document.messages import LANGUAGES, lookup
from exgen.exercise import Exercise
from exgen.kind import Effort
from exgen.paper import Paper
from exgen.text import Inline, Strong, joined, say

MAX_OUTCOMES_NAMED = 3
_COLUMNS = ("exercise", "kind", "variants", "size", "steps", "cells", "fractions")


@dataclass
class Fairness:
    """Papers are added as they are solved, while their solutions are still cached."""

    efforts: dict[tuple[str, str], dict[str, Effort]] = field(default_factory=dict)
    """By number and kind, and then by id."""

    def add(self, paper: Paper) -> None:
        for item in paper.items:
            if isinstance(exercise := item.content, Exercise):
                self.efforts.setdefault((item.number, exercise.kind), {})[exercise.id] = effort_of(exercise)

    def table(self) -> Document:
        if not self.efforts:
            return []
        places = [(number, kind, list(each.values())) for (number, kind), each in self.efforts.items()]
        header = [say(f"sheet.column.{key}") for key in _COLUMNS]
        outcomes = ((number, _outcomes(kind, variants)) for number, kind, variants in places)
        told = joined(((Strong(f"{number}:"), " ", each, ".") for number, each in outcomes if each), " ")
        return [
            Heading(say("fairness.title")),
            listing(header, (_row(*place) for place in places), "rp"),
            *([paragraph(say("fairness.outcomes"), told)] if told else []),
            Paragraph(say("fairness.note")),
        ]


def _row(number: str, kind: str, variants: list[Effort]) -> list[Inline]:
    return [
        number,
        say(f"{kind}.title"),
        len(variants),
        ", ".join(sorted({"×".join(map(str, effort.size)) for effort in variants})),
        *(_span([getattr(effort, name) for effort in variants]) for name in ("steps", "cells", "fractions")),
    ]


def _span(values: Sequence[int]) -> str:
    return str(values[0]) if min(values) == max(values) else f"{min(values)}–{max(values)}"


def _outcomes(kind: str, variants: list[Effort]) -> Inline:
    """With how many variants have each, where they differ."""
    counts = Counter(effort.outcome for effort in variants)
    if len(counts) > MAX_OUTCOMES_NAMED:
        return say("fairness.many", number=len(counts))
    named = ((_named(kind, name), f" ({count})" * (len(counts) > 1)) for name, count in counts.most_common())
    return joined((each for each in named if each[0]), "; ")


def _named(kind: str, outcome: str) -> Inline:
    """An outcome is a status, some of the kind's properties, or a word of its own."""

    def word(name: str) -> Inline:
        keys = (
            f"fairness.{kind}.{name}",
            f"outcome.status.{name}",
            f"codes.{name}.name",
            f"properties.{name}",
        )
        return next((say(key) for key in keys if lookup(key, LANGUAGES[0])), "")

    return joined(map(word, re.split("[ /]", outcome)), ", ")
