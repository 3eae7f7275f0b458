"""Where each answer begins in typed work, on a paper that has parts or the lecturer's own questions."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from exgen.exercise import id_key
from exgen.files.banks import Bank
from exgen.files.student_ids import LABEL
from exgen.files.typed_identity import Heading, exercises_in, holds_work, ids_in, typed_line
from exgen.paper import split_number

_EXERCISE = r"(?:esercizio|exercise|domanda|quesito|question|es|ex)[ .:;]*(?:(?:n|nr|num)[.°o]? ?)?"
_PART = r"(?:punto|parte|part|lettera) \(?"
_DIGITS = r"0?(?P<digits>[1-9]\d?)(?:[.,]0)?(?!\d)"
_LETTER = r"(?P<letter>[a-z])(?![\w'])"
_CLOSED = r"(?=[*_}]*(?: ?[-).:;,(]|$))"
_TITLE = r"(?:[*_}]*(?: ?[-–:.;,)(].*)?|(?: [^\W\d]+){1,4}\W*)"
_HEADINGS = tuple(
    re.compile(rf"(?i)[\W_]*(?:\\?(?:sub)*section\*?\{{)?{pattern}")
    for pattern in (
        rf"{_EXERCISE}{_DIGITS}(?:\.?|[-–:;,.) ]*{_PART}){_LETTER}.*",
        rf"{_EXERCISE}{_DIGITS}[-–:;,.)( ]+{_LETTER}{_CLOSED}.*",
        rf"{_EXERCISE}{_DIGITS}{_TITLE}",
        rf"{_DIGITS}[. ]?{_LETTER}(?:[).:].*|[*_}}]*)",
        rf"{_PART}{_LETTER}(?: ?[-–).:].*|[*_}}]*)",
        rf"{_LETTER}(?:\).*|\.(?: .*)?)",
    )
)
_NUMBER = re.compile(rf"(?i)(?:{_EXERCISE})?{_DIGITS}[-.,( ]*(?:{_PART})?(?P<letter>[a-z])?[). ]*")


def read_number(typed: str) -> str | None:
    """The `1b` of `1B`, `1.b` or `Es. 1 b)`, and the `2` of `2.0`."""
    found = _NUMBER.fullmatch(typed_line(typed))
    return found and found["digits"] + (found["letter"] or "").lower()


@dataclass(frozen=True, slots=True)
class Outline:
    """What all the papers of a bank have in common. It is empty if they are plain lists of exercises."""

    numbers: tuple[str, ...] = ()
    own: frozenset[str] = frozenset()
    """The numbers of the lecturer's own questions."""
    by_id: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, bank: Bank | None) -> "Outline":
        if bank is None or not (bank.questions or any(split_number(each)[1] for each in bank.numbers)):
            return cls()
        own = frozenset(place.number for place in bank.questions if place.points is not None)
        by_id = {
            id_key(exercise.id): number
            for number, slot in zip(bank.numbers, bank.slots(), strict=True)
            for exercise in slot
        }
        return cls(tuple(sorted({*bank.numbers, *own}, key=split_number)), own, by_id)

    def number_of(self, typed_id: object) -> str | None:
        return self.by_id.get(id_key(str(typed_id)))

    def parts_of(self, number: str | None) -> list[str]:
        """All those of the exercise that has this number, or this part."""
        exercise = split_number(number)[0] if number else 0
        return [each for each in self.numbers if each[:-1] == str(exercise) and each[-1].isalpha()]

    def headings(self, lines: Sequence[str], title: str = "") -> dict[int, Heading]:
        """The heading of each answer, by the index of its first line. `title` is the name of their sheet."""
        if not self.numbers:
            return exercises_in(lines)
        sections = list(self._sections(lines, read_number(title) if re.match(r"\D", title) else None))
        answers = self._lettered(_with_their_ids(sections))
        found: dict[int, Heading] = {}
        last: _Section | None = None
        for each in answers:
            if last and each.number and each.number == last.number and each.id in (None, last.id):
                continue
            if last and each.number and each.number == last.number and not last.id:
                each = replace(each, start=last.start)
            found[each.start], last = Heading(each.id, None if each.id else each.number), each
        return found or {0: next((Heading(each.id) for each in sections if each.id), Heading())}

    def _sections(self, lines: Sequence[str], title: str | None) -> Iterator["_Section"]:
        typed, named = list(map(typed_line, lines)), ids_in(lines)
        with_parts = {each[:-1] for each in self.numbers if each[-1].isalpha()}
        current = title or (with_parts.pop() if len(with_parts) == 1 else None)
        starts: dict[int, tuple[str | None, str | None]] = {}
        for index, line in enumerate(typed):
            number, known = self._announced(line, current), self.number_of(named.get(index))
            # A heading such as `Es. 10.b` has the look of an id.
            is_named = index in named and (known or not number or "-" in named[index])
            if is_named or number:
                starts[index] = (named[index], known) if is_named else (None, number)
                current = starts[index][1] or current
        top = typed[: min(starts, default=len(typed))]
        if holds_work(top) or (any(top) and (title or not starts)):
            yield _Section(0, None, title, top)
        for a, b in pairwise([*starts, len(typed)]):
            named_id, number = starts[a]
            # A short answer may stand on the line of its heading.
            is_bare = named_id or read_number(typed[a]) or len(typed[a]) < 4 or number in self._wholes
            yield _Section(a, named_id, number, typed[a + bool(is_bare) : b])

    @property
    def _wholes(self) -> set[str]:
        """The exercises that are cut into parts, or that exgen marks as one."""
        return {str(split_number(each)[0]) for each in self.numbers} - self.own

    def _announced(self, line: str, current: str | None) -> str | None:
        for found in filter(None, (pattern.fullmatch(line) for pattern in _HEADINGS)):
            digits, letter = found.groupdict().get("digits"), found.groupdict().get("letter") or ""
            exercise = digits or str(split_number(current)[0] if current else "")
            if letter and (part := exercise + letter.lower()) in self.parts_of(exercise):
                return part
            if digits and re.search(rf"(?i){_EXERCISE}\d", line):
                return digits
        return None

    def _lettered(self, sections: list["_Section"]) -> list["_Section"]:
        """What stands above part a) is the problem, copied out. With no a), it is the first part."""
        headed, answers = {each.number for each in sections}, []
        for each, below in pairwise([*sections, *sections[-1:]]):
            parts = self.parts_of(each.number)
            if parts and each.number not in parts:
                is_copy = parts[0] in headed and below.number in parts and not each.has_work
                marked = [part for part in parts if part not in self.own and each.has_work]
                each = replace(each, number=below.number if is_copy else (marked or parts)[0])
            answers.append(each)
        return answers


@dataclass(frozen=True, slots=True)
class _Section:
    start: int
    id: str | None
    number: str | None
    lines: Sequence[str]

    @property
    def is_empty(self) -> bool:
        return not any(line.strip(" -=_*#") and not re.match(rf"\W*{LABEL}", line) for line in self.lines)

    @property
    def has_work(self) -> bool:
        return holds_work(self.lines)


def _with_their_ids(sections: list[_Section]) -> list[_Section]:
    """Without the empty ones. An id that has nothing under it names the work next to it, if that has none."""
    headed = {each.number for each in sections if not each.is_empty}
    named = list(sections)
    for k, bare in enumerate(sections):
        if not bare.id or not bare.is_empty:
            continue
        for j in (j for j in (k + 1, k - 1) if 0 <= j < len(named)):
            each = named[j]
            is_misnumbered = bare.number not in headed and each.has_work and (each.number or "0").isdecimal()
            if not each.id and not each.is_empty and (each.number == bare.number or is_misnumbered):
                named[j] = replace(each, id=bare.id, number=bare.number)
                break
    return [each for each in named if not each.is_empty]
