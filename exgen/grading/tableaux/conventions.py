"""The sign conventions that a student may have used instead of the course's."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import msgspec

from exgen.document.style import STYLES, Style
from exgen.document.tableaux import Notation
from exgen.document.text import say
from exgen.grading.marks import Finding
from exgen.grading.tableaux.walk import Walk
from exgen.simplex.trace import Trace


def may_be_signs(walk: Walk) -> bool:
    """Other signs show in an objective row that is written afresh, or in the corner again and again."""
    hypotheses = [seen.hypothesis for seen in walk.seen]
    if not hypotheses or sum(len(wrong) for row, wrong in hypotheses[0].fit.wrong.items() if row >= 0) > 3:
        return False
    turned = [
        h.fit.value(-1, j) == -h.fit.target.papers[0][-1][j]
        for h in hypotheses
        if h.move is None
        for j in h.fit.wrong.get(-1, ())
    ]
    corners = sum(-1 in h.fit.wrong.get(-1, ()) for h in hypotheses)
    findings = sum(len(stage.findings) for stage in walk.stages)
    return any(turned) or len(turned) > 1 or corners > 1 or bool(turned and findings > 1)


def other_signs(style: Style, reference: Trace) -> Iterator[tuple[Style, int]]:
    """Each other convention, and how many findings it must clear: a turned corner could be one slip."""
    sense, phases = reference.problem.sense, (1, 2) if reference.has_phase_one else (2,)

    def signs(of: Style) -> tuple[tuple[int, ...], tuple[int, ...]]:
        return tuple(of.cost_sign(sense, phase) for phase in phases), tuple(
            of.corner_sign(sense, phase) for phase in phases
        )

    usual = [(other.name, other.row_holds, other.corner, other.keeps_max) for other in STYLES.values()]
    unusual = [
        ("", holds, corner, keeps)
        for holds in ("c-z", "z-c")
        for corner in ("-z", "z")
        for keeps in (False, True)
    ]
    met = {signs(style)}
    for name, holds, corner, keeps in (*usual, *unusual):
        other = msgspec.structs.replace(style, name=name, row_holds=holds, corner=corner, keeps_max=keeps)
        if signs(other) not in met:
            met.add(signs(other))
            yield other, 1 if name else 2


def is_ruled_out(other: Style, walk: Walk) -> bool:
    """Whether `other` turns some signs that are mostly right as they stand. That spares a whole reading."""
    used, votes = walk.notation, Counter[tuple[int, bool]]()
    tried = replace(used, style=other)
    for fit in (seen.hypothesis.fit for seen in walk.seen):
        phase, exact = fit.target.shape.phase, fit.target.exact[-1]
        for j in fit.columns:
            sign = Notation.corner_sign if j == -1 else Notation.cost_sign
            if (value := fit.value(-1, j)) and sign(tried, phase) != sign(used, phase):
                votes[phase, j == -1] += (value == exact[j]) - 2 * (value == -exact[j])
    return any(vote > 1 for vote in votes.values())


def told_of(used: Style, due: Style) -> Finding:
    if used.name in STYLES:
        return Finding("other-style", say("steps.other-style", style=used.name, due=due.name))
    return Finding("other-style", say("steps.other-signs"))
