"""An exam's scanned pages, gathered and judged as `exgen scan` does it, with the lecturer's decisions."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import msgspec
from msgspec import Struct
from sqlalchemy.orm import Session

from exgen.course.scanned_work import ScannedUpload, scanned_upload
from exgen.document.messages import LANGUAGES
from exgen.document.plain import plain_text
from exgen.files.versions import check_format
from exgen.grading.rubric import Rubric
from exgen.scans.judging import JudgedItem, judge_paper
from exgen.scans.pile import PageProblem, Pile, gather
from exgen.scans.scanned_page import FORMAT, Decisions, Placement, ScannedPage
from exgen.scans.sheets import Sheets
from exgen.web.review.cases import Ruling
from exgen.web.review.rows import Queued
from exgen.web.store import files, scans
from exgen.web.store.database import Database
from exgen.web.store.files import Owner, Role
from exgen.web.store.tables.desk import Decision

PAGE_CASE = "page-"
"""Followed by the id of a scan, it names that page's case."""


class SaidOfPage(Struct, frozen=True, omit_defaults=True):
    """What one decision says of one page."""

    cells: Mapping[str, str] = {}
    """By slot, what is written there."""
    is_restored: bool = False
    """The cells that were confirmed before are so no longer."""
    placement: Placement | None = None
    read_again: ScannedPage | None = None
    """The page as it reads once the placement has said which it is."""


def decision_on_pages(ruling: Ruling, exam_id: str, said: Mapping[str, SaidOfPage]) -> Decision:
    return ruling.decision(exam_id=exam_id, item="", details={"pages": msgspec.to_builtins(said)})


def decision_on_missing(ruling: Ruling, exam_id: str, student: str, numbers: Iterable[int]) -> Decision:
    return ruling.decision(exam_id=exam_id, item="", number=student, details={"missing": sorted(numbers)})


class ToldProblem(Struct, frozen=True):
    message: Mapping[str, str]
    """By language."""
    case: str
    """Of its first scan. A missing page has none."""
    needs_lecturer: bool


class PileSummary(Struct, frozen=True):
    """What the page of submissions says of the scans. It follows from them, and can be made again."""

    pages: int
    students: int
    blank: int
    set_aside: int
    problems: list[ToldProblem]


@dataclass(eq=False)
class Scanned:
    """What takes long to read and to gather, and is kept while the lecturer goes from case to case."""

    sheets: Sheets
    pages: Mapping[str, ScannedPage]
    """By id, oldest first."""
    last_pile: tuple[object, Pile] | None = None
    """With the decisions that it was gathered under."""

    @classmethod
    def load(cls, session: Session, exam_id: str, sheets: Sheets) -> "Scanned":
        pages = [msgspec.json.decode(each, type=ScannedPage) for each in scans.records(session, exam_id)]
        check_format(max((page.format for page in pages), default=FORMAT), FORMAT)
        return cls(sheets, {page.id: page for page in pages})


@dataclass(frozen=True)
class StoredScans:
    database: Database
    exam_id: str
    scanned: Scanned
    decided: Sequence[Decision]
    _judged: dict[str, list[JudgedItem]] = field(default_factory=dict)

    def after(self, decided: Sequence[Decision]) -> "StoredScans":
        """What has been judged is kept, unless they are about pages."""
        if not any(each.details.keys() & {"pages", "missing"} for each in decided):
            return self
        return StoredScans(self.database, self.exam_id, self.scanned, (*self.decided, *decided))

    @property
    def sheets(self) -> Sheets:
        return self.scanned.sheets

    @cached_property
    def _said(self) -> list[tuple[str, SaidOfPage]]:
        trees = (each for decision in self.decided for each in decision.details.get("pages", {}).items())
        return [(page, msgspec.convert(tree, SaidOfPage)) for page, tree in trees]

    @cached_property
    def _read_again(self) -> dict[str, ScannedPage]:
        last = {page: said.read_again for page, said in self._said if said.placement}
        return {page: record for page, record in last.items() if record and page in self.scanned.pages}

    @cached_property
    def pages(self) -> Mapping[str, ScannedPage]:
        return {**self.scanned.pages, **self._read_again}

    @cached_property
    def decisions(self) -> Decisions:
        confirmed: dict[str, dict[str, str]] = {}
        for page, said in self._said:
            confirmed[page] = {**({} if said.is_restored else confirmed.get(page, {})), **said.cells}
        return Decisions(
            {page: said.placement for page, said in self._said if said.placement},
            confirmed,
            not_handed_in={
                each.number: tuple(each.details["missing"])
                for each in self.decided
                if "missing" in each.details
            },
        )

    @cached_property
    def pile(self) -> Pile:
        """Confirming a cell moves no page, so the pile need not be gathered again for it."""
        moves, scanned = (self.decisions.pages, self.decisions.not_handed_in), self.scanned
        if not scanned.last_pile or scanned.last_pile[0] != moves:
            scanned.last_pile = moves, gather(self.pages.values(), self.sheets, self.decisions)
        return scanned.last_pile[1]

    @cached_property
    def students(self) -> dict[str, str]:
        """By the name that their pages have among the exam's files."""
        return {_name(student): student for student in self.pile.students}

    def judged(self, name: str, rubric: Rubric) -> list[JudgedItem]:
        if name not in self._judged:
            pages = self.pile.students[self.students[name]]
            self._judged[name] = judge_paper(pages, self.decisions, rubric)
        return self._judged[name]

    def upload(self, name: str, rubric: Rubric) -> ScannedUpload:
        def image(page: str) -> bytes:
            owner = Owner(self.exam_id)
            return self.database.read(files.content, owner, Role.IMAGE, self.image_name(self.pages[page]))

        return scanned_upload(name, self.judged(name, rubric), image)

    def image_name(self, scan: ScannedPage) -> str:
        """A page that was read again has been flattened, and its picture as scanned is kept beside that."""
        return scan.id if scan is self.scanned.pages.get(scan.id) else f"{scan.id}.{scan.code}"

    def sheets_in(self, judged: JudgedItem) -> list[str]:
        """Each by the id of its first scan, so that scanning it again makes it no other."""
        scanned = list(self.scanned.pages)
        return [
            min((each.id for each in (page.scan, *page.copies)), key=scanned.index) for page in judged.pages
        ]

    def moved_since(self, earlier: Pile) -> set[str]:
        """The names of the work that has other pages now."""
        before, now = earlier.students, self.pile.students
        return {_name(each) for each in before.keys() | now.keys() if before.get(each) != now.get(each)}

    def problems_with(self, scan: ScannedPage) -> list[PageProblem]:
        return [each for each in self.pile.problems if any(scan.id == other.id for other in each.scans)]

    @cached_property
    def owners(self) -> dict[str, str]:
        """By the page's id, the student whose personal data it is, even if it is blank or set aside."""
        owners = {page: printed_for(scan, self.sheets) for page, scan in self.pages.items()}
        owners |= {page: each.student for page, each in self.decisions.pages.items() if each.student}
        owners |= {
            scan.id: each.student for each in self.pile.problems if each.student for scan in each.scans
        }
        for student, own in self.pile.students.items():
            owners |= {scan.id: student for page in own.pages for scan in (page.scan, *page.copies)}
        return owners

    def summary(self) -> "StoredSummary":
        pile = self.pile
        problems = sorted(map(_problem, pile.problems), key=lambda each: not each.needs_lecturer)
        asked = {scan.id for each in pile.problems if each.needs_lecturer for scan in each.scans}
        listed = (page for page in self.pages if page in asked or page in self.decisions.pages)
        return StoredSummary(
            self.exam_id,
            PileSummary(len(self.pages), len(pile.students), pile.blank, len(pile.set_aside), problems),
            [Queued(PAGE_CASE + page, "", page in asked) for page in listed],
            self.owners,
        )


@dataclass(frozen=True, slots=True)
class StoredSummary:
    exam_id: str
    told: PileSummary
    queued: list[Queued]
    owners: Mapping[str, str]

    def store(self, session: Session) -> None:
        """Not if its pages have been deleted meanwhile."""
        if self.told.pages and self.told.pages <= scans.count(session, self.exam_id):
            queued = msgspec.to_builtins(self.queued)
            scans.keep_summary(session, self.exam_id, msgspec.json.encode(self.told), queued, self.owners)


def _name(student: str) -> str:
    return f"scan/{student}"


def printed_for(scan: ScannedPage, sheets: Sheets) -> str:
    """The student whose name is printed on it."""
    page = sheets.get(scan.code)
    return page.student if page else ""


def _problem(problem: PageProblem) -> ToldProblem:
    return ToldProblem(
        {lang: plain_text(problem.message(lang), lang) for lang in LANGUAGES},
        PAGE_CASE + problem.scans[0].id if problem.scans else "",
        problem.needs_lecturer,
    )
