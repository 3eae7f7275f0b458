"""Shows the lecturer how alike the variants of each exercise are."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from exgen.dealing.yardstick import effort_of
from exgen.document.blocks import Document, Heading, Paragraph, listing
from exgen.document.messages import LANGUAGES, lookup
from exgen.exercise import Exercise
from exgen.kind import Effort
from exgen.paper import Paper
from exgen.text import Inline, Strong, joined, say

MAX_OUTCOMES_NAMED = 3
_COLUMNS = ("exercise", "kind", "variants", "size", "outcome", "steps", "cells", "fractions")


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
        """For the key. The outcomes are too long for a column of the page, and stand underneath."""
        rows = [
            _row(number, kind, each) | {"kind": say(f"{kind}.title")} for number, kind, each in self._places
        ]
        outcomes = (
            (Strong(f"{row['exercise']}:"), " ", row["outcome"], ".") for row in rows if row["outcome"]
        )
        columns = [key for key in _COLUMNS if key != "outcome"]
        return _titled(
            rows, columns, "rp", (told := joined(outcomes)) and (say("fairness.outcomes"), " ", told)
        )

    def terminal_table(self) -> Document:
        """Scripts read this one, so it names each kind as a plan does."""
        return _titled([_row(*place) for place in self._places], _COLUMNS, "rlrcl")

    @property
    def _places(self) -> list[tuple[str, str, list[Effort]]]:
        return [(number, kind, list(each.values())) for (number, kind), each in self.efforts.items()]


def _titled(
    rows: list[dict[str, Inline]], columns: Sequence[str], align: str, below: Inline = ""
) -> Document:
    header = [say(f"sheet.column.{key}") for key in columns]
    table = listing(header, ([row[key] or "–" for key in columns] for row in rows), align)
    notes = (Paragraph(text) for text in (below, say("fairness.note")) if text)
    return [Heading(say("fairness.title")), table, *notes] if rows else []


def _row(number: str, kind: str, variants: list[Effort]) -> dict[str, Inline]:
    return {
        "exercise": number,
        "kind": kind,
        "variants": len(variants),
        "size": ", ".join(sorted({"×".join(map(str, effort.size)) for effort in variants})),
        "outcome": _outcomes(kind, variants),
        **{
            key: _span([getattr(effort, key) for effort in variants])
            for key in ("steps", "cells", "fractions")
        },
    }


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
