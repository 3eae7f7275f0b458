"""A dash and a space before a line of a model: a bullet, or a minus."""

import re
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from exgen.document.work import Work
from exgen.grading.marks import Finding, Marks
from exgen.syntax.numbers import shorten
from exgen.text import say

NEARLY_ALL = Fraction(3, 4)

_DASH = re.compile(r"(?m)^[^\S\n]*[-–—−][^\S\n]+(?=\S)")
_RELATION = re.compile(r"[<>=≤≥⩽⩾]|\\[lg]e")


def read_and_marked(work: Work, mark: Callable[[Work], Marks]) -> tuple[Work, Marks]:
    """Dashes before nearly every constraint are bullets, unless the model is better with minus signs.

    Fewer of them are minus signs, and are flagged if the model is better without.
    """
    dashed, marks = _dashed(work), mark(work)
    if not dashed or (marks.score == 1 and not marks.flags):
        return work, marks
    readings = [_without_dashes(work, dashed)]
    is_a_list = _is_a_list(work)
    if is_a_list and (heads := [each for each in _slots(work, "objective") if _DASH.match(each.text)]):
        readings.append(_without_dashes(readings[0], heads))
    bulleted, better = max(((each, mark(each)) for each in readings), key=lambda each: each[1].score)
    if is_a_list and better.score >= marks.score:
        return bulleted, better
    if better.score <= marks.score:
        return work, marks
    line = next(line for line in dashed[0].text.split("\n") if _DASH.match(line))
    doubt = Finding.at("cannot-follow", say("integer-story.doubtful", text=shorten(line)), *dashed)
    return work, replace(marks, flags=(*marks.flags, doubt))


def as_meant(work: Work, mark: Callable[[Work], Marks]) -> Work:
    return read_and_marked(work, mark)[0] if _dashed(work) else work


def _dashed(work: Work) -> list[Work]:
    return [node for node in _slots(work, "constraints", "signs") if _DASH.search(node.text)]


def _slots(work: Work, *keys: str) -> list[Work]:
    """A whole list may be typed in one."""
    return [node for key in keys for node in work[key].items() or [work[key]] if isinstance(node.value, str)]


def _is_a_list(work: Work) -> bool:
    lines = [line for node in _slots(work, "constraints") for line in node.text.split("\n")]
    are_dashed = [bool(_DASH.match(line)) for line in lines if _RELATION.search(line)]
    return sum(are_dashed) >= max(Fraction(2), NEARLY_ALL * len(are_dashed))


def _without_dashes(work: Work, slots: list[Work]) -> Work:
    return work.with_slots({node.path: _DASH.sub("", node.text) for node in slots})
