"""Each `[[exercise]]` of a plan: one to draw, a fixed problem, parts on one problem, or an own question."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from fractions import Fraction
from string import ascii_lowercase
from typing import Annotated, Any

from msgspec import Meta, structs

from exgen.dealing.parts import Parts, lettered, on_own_problem
from exgen.dealing.selection import Selection
from exgen.document.style import ROW_ZERO, Style
from exgen.document.work import Work
from exgen.errors import InputError, RequestError
from exgen.exercise import Exercise, usual_kind
from exgen.files.banks import MAX_BANK_BYTES, OwnPlace, bank_in
from exgen.files.decoding import located
from exgen.files.folders import Folder
from exgen.files.library import Library
from exgen.files.limits import Limits
from exgen.files.mismatches import as_decimal, check_positive
from exgen.files.own_questions import QuestionRecord, question_pool
from exgen.files.problems import problem_from_text, read_problem
from exgen.files.records import as_variant, ready_as, without_foreign_data
from exgen.files.styles import find_style
from exgen.generation.request import Request
from exgen.kinds import kind_named
from exgen.lp.numbers import ONE
from exgen.own_question import OwnQuestion
from exgen.simplex.rules import Rule
from exgen.syntax.numbers import quoted
from exgen.text import say

MAX_PARTS = 12
_SIZES = ("rows", "cols", "pivots")

Lot = Annotated[int, Meta(ge=0, le=10**9)]


class PartRecord(QuestionRecord, kw_only=True, forbid_unknown_fields=True):
    kind: str | None = None
    properties: list[str] | str = ""
    rows: int | None = None
    cols: int | None = None
    pivots: int | None = None
    max_denominator: int | None = None
    rule: Rule | None = None
    points: Fraction | None = None
    data: dict[str, Any] | None = None

    @property
    def names(self) -> list[str]:
        """Of the properties."""
        given = self.properties
        return given.replace(",", " ").split() if isinstance(given, str) else given


class EntryRecord(PartRecord, kw_only=True, forbid_unknown_fields=True):
    style: str | None = None
    file: str | None = None
    typed: str | None = None
    id: str | None = None
    bank: str | None = None
    draw: Lot | None = None
    pick: Lot | None = None
    parts: list[PartRecord] | None = None

    @property
    def is_fixed(self) -> bool:
        """Whether it is about the lecturer's own problem."""
        return bool(self.file or self.id) or self.typed is not None


@dataclass
class Entries:
    """What the entries come to, as they are read. The style and the rule are the plan's defaults."""

    folder: Folder
    style: str | None
    rule: Rule | None
    slots: list[Selection | Exercise] = field(default_factory=list)
    points: list[Fraction] = field(default_factory=list)
    numbers: list[str] = field(default_factory=list)
    questions: list[OwnPlace] = field(default_factory=list)
    draws: dict[int, int] = field(default_factory=dict)

    def add(self, number: str, entry: EntryRecord) -> None:
        place, first = len(self.slots), len(self.questions)
        with _as_input_error():
            if entry.parts is not None:
                self._add_parts(number, entry, entry.parts)
            elif self._add_item(number, entry, ONE if entry.points is None else entry.points):
                self.slots.append(self._fixed(entry) if entry.is_fixed else self._selection(entry, entry))
        if entry.draw not in (None, place) and self.slots[place:] and not entry.is_fixed:
            self.draws[place] = entry.draw
        if entry.pick not in (None, int(number)):
            self.questions[first:] = [
                structs.replace(each, pick=entry.pick) for each in self.questions[first:]
            ]

    def _add_item(self, number: str, record: PartRecord, points: Fraction) -> bool:
        """Returns whether it is for exgen to set."""
        check_positive("points", points)
        if record.kind and record.solution and not (record.text or record.tex or record.picture):
            raise InputError(say("plan.solution-of-a-kind"))
        if pool := question_pool(record, self.folder):
            _refuse_settings(record)
            self.questions.append(OwnPlace(number, pool, points))
        else:
            self.numbers.append(number)
            self.points.append(points)
        return not pool

    def _add_parts(self, number: str, entry: EntryRecord, parts: list[PartRecord]) -> None:
        """Words beside the parts introduce them."""
        if not 2 <= len(parts) <= MAX_PARTS:
            raise InputError(say("plan.part-count", limit=MAX_PARTS, found=len(parts)))
        if entry.kind or entry.data:
            raise InputError(say("plan.key-and-parts", key="kind" if entry.kind else "data"))
        first = len(self.questions)
        if introduction := question_pool(entry, self.folder):
            self.questions.append(OwnPlace(number, introduction))
        to_set = {}
        for letter, part, points in zip(ascii_lowercase, parts, _shares(entry, parts), strict=False):
            with located(say("plan.part", letter=letter)):
                if self._add_item(number + letter, part, points):
                    to_set[letter] = part
        _refuse_unmatched([place.pool for place in self.questions[first:]])
        if not to_set:
            _refuse_settings(entry)
        elif entry.is_fixed:
            self.slots += self._fixed_parts(entry, to_set)
        else:
            self.slots.append(Parts.of(lettered(self._selections(entry, _inheriting(entry, to_set)))))

    def _selections(self, entry: EntryRecord, parts: dict[str, PartRecord]) -> dict[str, Selection]:
        selections = {}
        for letter, part in parts.items():
            with located(say("plan.part", letter=letter)), _as_input_error():
                selections[letter] = self._selection(part, entry)
        return selections

    def _selection(self, record: PartRecord, entry: EntryRecord) -> Selection:
        if record.data and not entry.is_fixed:
            raise InputError(say("plan.data-needs-problem"))
        limits = (record.max_denominator, entry.max_denominator, Request().max_denominator)
        request = Request(
            frozenset(record.names),
            record.rows,
            record.cols,
            record.pivots,
            next(limit for limit in limits if limit is not None),
            record.rule or entry.rule or self.rule or Rule.ANY,
        )
        selection = Selection(record.kind or "simplex", request, self._style(entry) or ROW_ZERO)
        selection.resolved()
        return selection

    def _style(self, entry: EntryRecord) -> Style | None:
        return find_style(name, self.folder) if (name := entry.style or self.style) else None

    def _stored(self, entry: EntryRecord, kinds: list[str | None]) -> Exercise:
        sources = bool(entry.file) + bool(entry.id) + (entry.typed is not None)
        if entry.rows or entry.cols or entry.pivots or sources > 1:
            raise InputError(say("stored.fixed-problem"))
        if entry.id:
            return self._library(entry.bank).find(entry.id)
        limits = Limits.of(*(kind_named(kind or "simplex") for kind in kinds))
        if entry.file:
            return read_problem(entry.file, limits=limits, folder=self.folder)
        return Exercise(problem_from_text(entry.typed or "", limits=limits))

    def _library(self, bank: str | None) -> Library:
        if not bank:
            return Library(places=self.folder.banks)
        with located(place := self.folder.place(bank)):
            return Library(bank_in(self.folder.read(bank, MAX_BANK_BYTES)), place)

    def _fixed(self, entry: EntryRecord) -> Exercise:
        stored = self._stored(entry, [entry.kind])
        kind, rule = entry.kind or stored.kind, entry.rule or self.rule or stored.rule
        given = without_foreign_data(stored, kind, entry.names) if entry.id else stored
        chosen = replace(given, kind=kind, style=self._style(entry) or stored.style, rule=rule, part="")
        chosen = replace(chosen, data=Work.of(entry.data)) if entry.data else chosen
        return ready_as(stored, as_variant(chosen, entry.names))

    def _fixed_parts(self, entry: EntryRecord, parts: dict[str, PartRecord]) -> tuple[Exercise, ...]:
        stored = self._stored(entry, [part.kind for part in parts.values()])
        if any(getattr(part, size) for part in parts.values() for size in _SIZES):
            raise InputError(say("stored.fixed-problem"))
        entry = structs.replace(entry, rule=entry.rule or self.rule or stored.rule)
        usual = usual_kind(stored.problem)
        parts = _inheriting(
            entry, {key: structs.replace(part, kind=part.kind or usual) for key, part in parts.items()}
        )
        style = self._style(entry) or stored.style
        selections = {key: replace(each, style=style) for key, each in self._selections(entry, parts).items()}
        return on_own_problem(
            lettered(selections), stored, {key: Work.of(p.data) for key, p in parts.items()}
        )


@contextmanager
def _as_input_error() -> Iterator[None]:
    """In a plan an impossible request is a fault of the file, and so is told with its place."""
    try:
        yield
    except RequestError as error:
        raise InputError(error.message) from error


def _shares(entry: EntryRecord, parts: list[PartRecord]) -> list[Fraction]:
    """The parts without points share evenly what the others leave of the entry's."""
    given = [part.points for part in parts if part.points is not None]
    unstated = len(parts) - len(given)
    left = Fraction(unstated) if entry.points is None else entry.points - sum(given)
    if entry.points is not None and (left <= 0 if unstated else left):
        total, found = as_decimal(entry.points), as_decimal(sum(given))
        raise InputError(say("plan.points-differ", total=total, found=found))
    return [left / unstated if part.points is None else part.points for part in parts]


def _inheriting(entry: EntryRecord, parts: dict[str, PartRecord]) -> dict[str, PartRecord]:
    """A property of the entry goes to each part that has it, and a size to the first."""
    kinds = {letter: kind_named(part.kind or "simplex") for letter, part in parts.items()}
    for name in entry.names:
        if not any(name in kind.properties for kind in kinds.values()):
            raise InputError(say("plan.no-part-has", name=quoted(name)))
    parts = {
        letter: structs.replace(
            part, properties=[*part.names, *set(entry.names) & set(kinds[letter].properties)]
        )
        for letter, part in parts.items()
    }
    for size in (size for size in _SIZES if getattr(entry, size) is not None):
        letter = next((letter for letter, kind in kinds.items() if size in kind.options), None)
        if letter is None:
            raise InputError(say("plan.no-part-has", name=size))
        own, given = getattr(parts[letter], size), getattr(entry, size)
        if own not in (None, given):
            raise InputError(say("parts.two-sizes", option=size, first=given, second=own))
        parts[letter] = structs.replace(parts[letter], **{size: given})
    return parts


def _refuse_settings(record: PartRecord) -> None:
    """An own question has nothing to generate."""
    allowed = (*QuestionRecord.__struct_fields__, "points", "parts", "draw", "pick")
    for key, value in structs.asdict(record).items():
        if key not in allowed and value not in (None, ""):
            raise InputError(
                say("plan.own-with-settings", key=quoted("with" if key == "properties" else key))
            )


def _refuse_unmatched(pools: list[tuple[OwnQuestion, ...]]) -> None:
    """The pools of one exercise are dealt together, so that each text meets its own questions."""
    if len(lengths := {len(pool) for pool in pools} - {1}) > 1:
        raise InputError(say("plan.pool-lengths", lengths=", ".join(map(str, sorted(lengths)))))
