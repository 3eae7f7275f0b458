"""Shows the lecturer how alike the variants of each exercise are."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from exgen.dealing.fairness import effort_of
from exgen.document.blocks import Document, Heading, Paragraph, listing
from exgen.exercise import Exercise
from exgen.kind import Effort
from exgen.paper import Paper
from exgen.text import Inline, joined, say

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
        rows = [_row(*place, list(variants.values())) for place, variants in self.efforts.items()]
        header = [say(f"sheet.column.{key}") for key in _COLUMNS]
        table = listing(header, rows, "rlrcl")
        return (
            [Heading(say("sheet.fairness-title")), table, Paragraph(say("sheet.fairness-note"))]
            if rows
            else []
        )


def _row(number: str, kind: str, variants: list[Effort]) -> list[Inline]:
    return [
        number,
        kind,
        len(variants),
        ", ".join(sorted({"×".join(map(str, effort.size)) for effort in variants})),
        joined(map(_outcome, sorted({effort.outcome for effort in variants})), ", "),
        *(_span([getattr(effort, name) for effort in variants]) for name in ("steps", "cells", "fractions")),
    ]


def _span(values: Sequence[int]) -> str:
    return str(values[0]) if min(values) == max(values) else f"{min(values)}–{max(values)}"


def _outcome(name: str) -> Inline:
    return (
        say(f"outcome.status.{name}") if name in ("optimal", "unbounded", "infeasible") else name[:28] or "–"
    )
