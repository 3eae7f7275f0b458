"""What a case shows of scanned work, and what may be said of its cells and of a page."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from exgen.document.forms import Entry, Form, Slot
from exgen.document.plain import plain_text
from exgen.errors import InputError
from exgen.exercise import Exercise
from exgen.own_names import Shown
from exgen.scans.cells import Cell, Reason, cells_of
from exgen.scans.handwriting.reading import TICKED
from exgen.scans.judging import JudgedItem
from exgen.scans.layout import BoxKind
from exgen.scans.pile import PlacedPage, Trouble
from exgen.text import Inline, joined, say
from exgen.web.editor import Editor
from exgen.web.review.cases import EditableWork, Ruling, Scans, ShownCell, ShownPage, Verdict
from exgen.web.review.stored_scans import (
    PAGE_CASE,
    SaidOfPage,
    StoredScans,
    decision_on_missing,
    decision_on_pages,
)
from exgen.web.store.scans import is_about
from exgen.web.store.tables.desk import Decision

MOST_READINGS = 4


@dataclass(frozen=True)
class ScannedWork:
    """One student's pages for one item."""

    scans: StoredScans
    judged: JudgedItem

    @cached_property
    def cells(self) -> dict[str, Cell]:
        """Blank ones too, in the order of the pages."""
        unjudged = (cell for page in self.judged.pages for cell in cells_of(page, self.scans.decisions))
        return {_key(cell): cell for cell in (*unjudged, *self.judged.cells)}

    @property
    def _ids(self) -> list[str]:
        return [scan.id for page in self.judged.pages for scan in (page.scan, *page.copies)]

    @property
    def _waived(self) -> set[int]:
        return set(self.scans.decisions.not_handed_in.get(self.judged.student, ()))

    @property
    def missing(self) -> list[int]:
        return [
            each.printed.number
            for each in self.scans.pile.students[self.judged.student].problems
            if each.trouble is Trouble.MISSING
            and each.printed
            and each.printed.item == self.judged.item.number
        ]

    @property
    def history(self) -> list[Decision]:
        ids, student = self._ids, self.judged.student
        return [
            each
            for each in self.scans.decided
            if is_about(each, ids) or ("missing" in each.details and each.number == student)
        ]

    def shown(self, lang: str, *, is_sample: bool) -> Scans:
        is_exercise = isinstance(self.judged.item.content, Exercise)
        cells = self.cells if is_exercise else {}
        places = {key: k for k, key in enumerate(cells)}
        asked = self.judged.audit if is_sample else self.judged.to_review
        return Scans(
            list(map(self._page, self.judged.pages)),
            [self._cell(cell, lang) for cell in cells.values()],
            [places[_key(cell)] for cell in asked],
            [places[key] for key, cell in cells.items() if cell.has_ink or cell.text],
            self.missing,
        )

    def _page(self, page: PlacedPage) -> ShownPage:
        scan, printed = page.scan, page.printed
        return ShownPage(
            scan.id,
            PAGE_CASE + scan.id,
            self.scans.image_name(scan),
            printed.size,
            printed.number * (not printed.is_spare),
            scan.may_hold_work,
        )

    def _cell(self, cell: Cell, lang: str) -> ShownCell:
        """The readings are in the reader's own order, and nothing tells what the grader expects."""
        box = cell.box
        width, height = next(page.printed.size for page in self.judged.pages if page.scan.id == cell.page)
        is_picture = box.kind.is_area
        is_ticked = box.kind is BoxKind.VOID or (box.kind is BoxKind.TICK and box.entry is not Entry.SET)
        path, _, index = box.step.rpartition(".")
        step = [say(each.label, number=int(index) + 1) for each in self._form.repeats if each.path == path]
        return ShownCell(
            _key(cell),
            cell.page,
            (box.x / width, box.y / height, box.width / width, box.height / height),
            plain_text(joined((*step, box.label), " · "), lang),
            plain_text(_hint(cell), lang),
            [(text, plain_text(label, lang)) for text, label in self._choices(cell)],
            is_typed=not (is_picture or is_ticked),
            is_picture=is_picture,
            needs_question=is_picture or box.kind is BoxKind.TEXT,
            is_noted=cell.is_confirmed or cell.reason in (Reason.STRAY, Reason.CORRECTED),
        )

    def _choices(self, cell: Cell) -> list[tuple[str, Inline]]:
        box = cell.box
        is_unread = cell.has_ink and not (cell.guesses or cell.is_confirmed)
        if cell.reason is Reason.PICTURE or (is_unread and box.entry):
            return []  # So that Enter, pressed in haste, cannot pass over an answer.
        guesses = [text for text, _ in cell.guesses]
        texts = list(dict.fromkeys([cell.text] * (cell.is_confirmed or not guesses) + guesses))[
            :MOST_READINGS
        ]
        labels: dict[str, Inline] = {}
        if box.kind is BoxKind.VOID:
            labels = {TICKED: say("web.scans.voided"), "": say("web.scans.not-voided")}
        elif box.kind is BoxKind.TICK and box.entry is not Entry.SET:
            slot = self._slots.get(_in_the_first_step(cell))
            labels = {name: name for name in box.names} | {
                o.value: o.label for o in (slot.options if slot else ())
            }
        return [(text, labels.get(text, "")) for text in dict.fromkeys((*texts, *labels))]

    @cached_property
    def _form(self) -> Form:
        content = self.judged.item.content
        return Shown(content).form() if isinstance(content, Exercise) else Form(())

    @cached_property
    def _slots(self) -> dict[str, Slot]:
        return {slot.path: slot for slot in self._form.slots()}

    def reading(self, lang: str) -> EditableWork | None:
        if not (places := self.judged.places):
            return None
        return EditableWork(
            editor=Editor(lang).html(self._form),
            slots={path: cell.text for path, cell in places.items() if cell.text},
            is_corrected=any(cell.is_confirmed for cell in self.judged.cells),
        )

    def decision_for(self, ruling: Ruling) -> Decision:
        exam_id = self.scans.exam_id
        if ruling.verdict is Verdict.NOT_HANDED_IN and self.missing:
            return decision_on_missing(ruling, exam_id, self.judged.student, {*self._waived, *self.missing})
        if ruling.verdict is Verdict.RESTORED:
            return decision_on_pages(ruling, exam_id, dict.fromkeys(self._ids, SaidOfPage(is_restored=True)))
        texts: dict[str, dict[str, str]] = defaultdict(dict)
        for cell, text in self._confirmed(ruling):
            texts[cell.page][cell.slot] = text
        return decision_on_pages(ruling, exam_id, {page: SaidOfPage(each) for page, each in texts.items()})

    def changes_the_reading(self, ruling: Ruling) -> bool:
        return ruling.verdict is not Verdict.CELLS or any(
            text != cell.text for cell, text in self._confirmed(ruling)
        )

    def _confirmed(self, ruling: Ruling) -> Iterator[tuple[Cell, str]]:
        if ruling.verdict is Verdict.READING:
            yield from self._retyped(ruling.slots)
            return
        if ruling.verdict is not Verdict.CELLS or not ruling.slots:
            raise InputError(say("web.review.not-here"))
        if ruling.slots.keys() - self.cells.keys():
            raise InputError(say("web.review.changed"))
        yield from ((self.cells[key], text.strip()) for key, text in ruling.slots.items())

    def _retyped(self, slots: Mapping[str, str]) -> list[tuple[Cell, str]]:
        """What was changed in the form. Whoever fills it in has read what only a person can read."""
        places = self.judged.places
        if not slots:
            raise InputError(say("web.review.empty-reading"))
        if slots.keys() - places.keys():
            raise InputError(say("web.scans.no-box"))
        typed = {_key(cell): slots.get(path, "").strip() for path, cell in places.items()}
        return [
            (cell, typed.get(key, ""))
            for key, cell in self.cells.items()
            if typed.get(key, cell.text) != cell.text
            or (cell.reason is Reason.PICTURE and (typed.get(key) or cell.box.kind is BoxKind.ANSWER))
        ]


def _key(cell: Cell) -> str:
    """In lower case, as the keys of JSON are read."""
    return f"{cell.page} {cell.slot}".lower()


def _in_the_first_step(cell: Cell) -> str:
    step = cell.box.step
    return f"{step.rpartition('.')[0]}.0{cell.slot.removeprefix(step)}" if step else cell.slot


def _hint(cell: Cell) -> Inline:
    if cell.reason is Reason.STRAY:
        return say("web.scans.hint.stray")
    if cell.box.kind.is_area:
        return say("web.scans.hint.picture")
    if cell.box.entry is Entry.SET:
        return say("web.scans.hint.set", names=", ".join(cell.box.names))
    if cell.reason is Reason.CORRECTED:
        return say("web.scans.hint.corrected")
    if cell.text and not (cell.has_ink or cell.is_confirmed):
        return say("web.scans.hint.circled")
    if cell.box.kind in (BoxKind.TICK, BoxKind.VOID):
        return say("web.scans.hint.tick")
    return say("web.scans.hint.text" if cell.box.kind is BoxKind.TEXT else "web.scans.hint.cell")
