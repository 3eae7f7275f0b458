"""Gives each row of the tables of marks to its student and its item."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from exgen.course.gradebook import GradebookEntry, settled
from exgen.course.identity import Person, Register, name_key
from exgen.course.papers import Papers, weights
from exgen.course.result import Result
from exgen.errors import InputError
from exgen.files.marks_table import FoundRow, HandMark
from exgen.files.mismatches import as_decimal
from exgen.files.student_ids import id_number_key, student_id
from exgen.files.typed_points import is_a_date, is_shown_as, read_points
from exgen.paper import Item, Paper
from exgen.syntax.numbers import parse_number, quoted, shorten
from exgen.syntax.words import folded
from exgen.text import Inline, say, series

_PARTICIPANT = re.compile(r"(?i)(?:participant|partecipante)[ _]?(\d+)")


class ClassList:
    """Who a row may name: by student number, email, name, number in the LMS, group or file."""

    def __init__(self, entries: Iterable[GradebookEntry], register: Register) -> None:
        self.register = register
        self._index: dict[tuple[str, str], list[GradebookEntry]] = defaultdict(list)
        for entry in entries:
            self.add(entry)

    def add(self, entry: GradebookEntry) -> None:
        for key in dict.fromkeys(self._keys(entry)) if self.is_somebody(entry) else ():
            self._index[key] += [entry] * bool(key[1])

    def is_somebody(self, entry: GradebookEntry) -> bool:
        """A file that could not be read, or that gives a number which is not on the roster, is nobody's."""
        if entry.assignments or entry.person.account:
            return True
        is_read = any(not each.error for each in entry.results)
        return not self.register.assignments and (bool(entry.person.id) or is_read)

    def group_of(self, entry: GradebookEntry) -> str:
        row = self.register.participants.get(entry.person.participant)
        return row.group if row and row.has_group else ""

    def _keys(self, entry: GradebookEntry) -> Iterator[tuple[str, str]]:
        person = entry.person
        yield from (
            ("id", person.id),
            ("number", id_number_key(person.id)),
            ("group", folded(self.group_of(entry))),
        )
        yield from (("email", person.email.casefold()), ("name", name_key(person.name)))
        yield "account", person.account
        yield from (("file", file) for file in entry.files)

    def find(self, typed: str) -> list[GradebookEntry]:
        """One student, the members of a group, or nobody. InputError if it may be several people."""
        account = found[1] if (found := _PARTICIPANT.fullmatch(typed)) else ""
        keys = {
            "id": typed,
            "number": id_number_key(typed),
            "email": typed.casefold(),
            "group": folded(typed),
            "account": account,
            "name": name_key(typed),
            "file": typed,
        }
        for key in keys.items():
            entries = self._index.get(key, [])
            if len(entries) > 1 and key[0] != "group":
                labels = series(shorten(self.label(entry)) for entry in entries[:5])
                raise InputError(say("marks.several-students", student=quoted(typed), labels=labels))
            if entries:
                return entries
        return []

    def label(self, entry: GradebookEntry) -> str:
        """The plainest text that names them alone."""
        person = entry.person
        candidates = [
            (("id", person.id), person.id),
            (("email", person.email.casefold()), person.email),
            (("account", person.account), f"Participant {person.account}"),
            (("name", name_key(person.name)), person.name),
            *((("file", file), file) for file in entry.files),
        ]
        return next((text for key, text in candidates if len(self._index.get(key, ())) == 1), entry.title)


@dataclass(frozen=True, slots=True)
class _Claim:
    """A row, for one of the students whom it names."""

    found: FoundRow
    is_for_group: bool

    @property
    def rank(self) -> tuple[bool, bool]:
        """A member's own row comes before the group's, and what was typed before a copy."""
        return not self.is_for_group, not self.found.is_copy


@dataclass
class HandMarking:
    papers: Papers
    register: Register
    scale: Fraction
    """What an exercise is marked out of, on a paper without points."""
    notices: list[Inline] = field(default_factory=list)

    def give(self, rows: Sequence[FoundRow], entries: list[GradebookEntry]) -> None:
        """Adds an entry for a student who is known only from a row."""
        students, claims = ClassList(entries, self.register), defaultdict[int, list[_Claim]](list)
        for found in rows:
            with found.located():
                self.papers.check_label(found.row.exercise)
                named = students.find(found.row.student) or [self._newcomer(found, students, entries)]
            for entry in named:
                is_for_group = folded(found.row.student) == folded(students.group_of(entry))
                claims[id(entry)].append(_Claim(found, is_for_group))
        for entry in (each for each in entries if id(each) in claims):
            self._give(entry, claims[id(entry)])

    def _newcomer(
        self, found: FoundRow, students: ClassList, entries: list[GradebookEntry]
    ) -> GradebookEntry:
        typed = found.row.student
        if not typed:
            raise InputError(say("marks.no-student"))
        if self.register.assignments or self.register.participants:
            raise InputError(say("marks.unknown-student", student=quoted(typed)))
        self.notices.append((found.place, ": ", say("marks.new-student", student=quoted(typed))))
        entries.append(entry := GradebookEntry(Person(shorten(student_id(typed), 200))))
        students.add(entry)
        return entry

    def _give(self, entry: GradebookEntry, claims: list[_Claim]) -> None:
        entry.choose_paper(self.papers, [claim.found.row.exercise for claim in claims])
        paper, by_number = entry.papers[0], defaultdict(list)
        for claim in claims:
            with claim.found.located():
                by_number[self.papers.item(paper, claim.found.row.exercise).number].append(claim)
        for item in (each for each in paper.items if each.number in by_number):
            if mark := self._mark(by_number[item.number], paper, item):
                entry.by_hand[item.number] = mark

    def maximum(self, paper: Paper, item: Item) -> Fraction:
        return item.points if item.points and weights(paper) else self.scale

    def _mark(self, claims: list[_Claim], paper: Paper, item: Item) -> HandMark | None:
        """The points of the rows that rank highest among those with points, and their comments."""
        maximum = self.maximum(paper, item)
        read = [(claim, self._points(claim.found, maximum, bool(weights(paper)))) for claim in claims]
        withdrawn = [claim for claim in claims if not (claim.found.row.points or claim.found.row.comment)]
        scored = [(claim, points) for claim, points in read if points is not None or claim in withdrawn]
        top = max((claim.rank for claim, _ in scored), default=(False, False))
        (first, points), *others = [each for each in scored if each[0].rank == top] or [(claims[0], None)]
        for other, other_points in others:
            if other_points != points:
                with other.found.located():
                    raise InputError(say("marks.disagree", place=first.found.place))
        told = (claim.found.row.comment for claim in claims if claim.rank >= top or not claim.found.is_copy)
        comment = " ".join(dict.fromkeys(filter(None, told)))
        if points is None and comment:
            self._notice(first.found, say("marks.only-a-comment"))
        return (
            HandMark(points, maximum, comment, first.found.source) if points is not None or comment else None
        )

    def _points(self, found: FoundRow, maximum: Fraction, has_points: bool) -> Fraction | None:
        row = found.row
        if not row.points:
            return None
        with found.located():
            # Another rubric may have changed the scale since the row was filled in.
            if (
                not has_points
                and row.maximum.isdecimal()
                and not is_shown_as(parse_number(row.maximum), maximum)
            ):
                raise InputError(say("marks.other-scale", then=row.maximum, now=as_decimal(maximum)))
            points = read_points(row.points, maximum)
        if is_a_date(row.points):
            self._notice(found, say("marks.date-read", text=quoted(row.points), points=as_decimal(points)))
        return points

    def _notice(self, found: FoundRow, text: Inline) -> None:
        """Once, though the row may be a whole group's."""
        if (notice := (found.place, ": ", text)) not in self.notices:
            self.notices.append(notice)


def with_hand_marks(results: Iterable[Result], entries: Sequence[GradebookEntry]) -> Iterator[Result]:
    """The results as the marks by hand leave them, and then one for each such mark that has no file."""
    by_author = {entry.results[0].author: entry for entry in entries if entry.results}
    yield from (settled(result, by_author[result.author]) for result in results)
    for entry in entries:
        for each in entry.items:
            if each.hand and all(result.error for result in each.results):
                yield Result("", entry.person, item=each.item, hand=each.hand)
