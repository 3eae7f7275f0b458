"""Pages in any order, gathered by student. Each one is either placed, counted or named."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from enum import StrEnum
from math import dist
from statistics import median

from exgen.errors import InputError
from exgen.files.banks import Holder
from exgen.files.student_ids import id_number_key
from exgen.paper import Paper
from exgen.scans.layout import BoxKind, Page
from exgen.scans.scanned_page import Decisions, Fault, Placement, ScannedPage
from exgen.scans.sheets import Sheets
from exgen.text import Inline, joined, say, series

SAME_BOXES = 0.8
SAME_PLACE = 0.4
"""Two scans are of one sheet if they share so many inked boxes, with the ink so many millimetres apart."""


class Trouble(StrEnum):
    MISSING = "missing"
    REPEATED = "repeated"
    """One sheet was scanned twice, and the clearer scan counts."""
    RIVALS = "rivals"
    """Different sheets claim one place."""
    FOREIGN = "foreign"
    UNREADABLE = "unreadable"
    NO_STUDENT = "no-student"
    NO_ITEM = "no-item"
    """A spare page that does not say clearly what it answers."""
    NOT_THEIRS = "not-theirs"
    """It is of an exercise that its student was not given."""


@dataclass(frozen=True, slots=True)
class PageProblem:
    trouble: Trouble
    scans: tuple[ScannedPage, ...] = ()
    student: str = ""
    printed: Page | None = None
    likely: tuple[str, ...] = ()
    """The students whose page it may be."""
    cause: Inline = ""

    @property
    def needs_lecturer(self) -> bool:
        return self.trouble is not Trouble.REPEATED

    def message(self, lang: str) -> Inline:
        told = say(
            f"scan.trouble.{self.trouble}",
            places=series(scan.place for scan in self.scans),
            student=self.student,
            number=self.printed.number if self.printed else "",
            item=self.printed.item if self.printed else "",
        )
        cause = self.cause or (self.scans[0].cause.get(lang, "") if self.scans else "")
        likely = say("scan.likely-students", students=", ".join(self.likely)) if self.likely else ""
        return joined((joined((told, cause), ": "), likely))


@dataclass(frozen=True, slots=True)
class PlacedPage:
    printed: Page
    scan: ScannedPage
    """With a fault, it is only a picture."""
    item: str
    copies: tuple[ScannedPage, ...] = ()
    """Other scans of the same sheet."""


@dataclass(frozen=True, slots=True)
class StudentPages:
    student: str
    paper: Paper
    pages: tuple[PlacedPage, ...]
    problems: tuple[PageProblem, ...] = ()
    """Those that hold their mark."""


@dataclass(slots=True)
class Pile:
    students: dict[str, StudentPages] = field(default_factory=dict)
    problems: list[PageProblem] = field(default_factory=list)
    blank: int = 0
    set_aside: list[ScannedPage] = field(default_factory=list)
    absent: list[str] = field(default_factory=list)
    """Those on the roster who have written on no page."""


def gather(scans: Iterable[ScannedPage], sheets: Sheets, decisions: Decisions) -> Pile:
    """It may be given one student's scans alone."""
    return _Gatherer(sheets, decisions).gather(scans)


class _Gatherer:
    def __init__(self, sheets: Sheets, decisions: Decisions) -> None:
        self.sheets, self.decisions, self.pile = sheets, decisions, Pile()
        self.roster = {each.student: each for each in sheets.bank.assignments}
        self.by_number = {id_number_key(student): student for student in self.roster}
        self.claims: dict[str, list[PlacedPage]] = defaultdict(list)
        self.owners: dict[tuple[str, int], str] = {}
        self.unsigned_blanks: Counter[str] = Counter()

    def gather(self, scans: Iterable[ScannedPage]) -> Pile:
        unsigned = [page for page in filter(None, map(self._identified, scans)) if not self._claim(page)]
        for page in unsigned:
            self._take_unsigned(page)
        papers = {student: self._holder(student) for student in self.claims}
        lacking = Counter(
            page.code for student, holder in papers.items() for page in self._lacking(student, holder)
        )
        # Nobody signs a page that they leave blank, so those who lack one get it, if there are enough.
        found_blank = {code for code, count in lacking.items() if count <= self.unsigned_blanks[code]}
        for student in sorted(papers):
            self._add_student(student, papers[student], found_blank)
        self.pile.absent = [student for student in self.roster if student not in self.pile.students]
        return self.pile

    def _placement(self, scan: ScannedPage) -> Placement:
        return self.decisions.pages.get(scan.id, Placement())

    def _identified(self, scan: ScannedPage) -> PlacedPage | None:
        placement = self._placement(scan)
        if placement.is_set_aside:
            self.pile.set_aside.append(scan)
        elif scan.fault is Fault.BLANK:
            self.pile.blank += 1
        elif scan.fault and not placement.code and (scan.fault is Fault.FOREIGN or not scan.code):
            self.pile.problems.append(PageProblem(Trouble(scan.fault), (scan,)))
        else:
            try:
                printed = self.sheets.find((scan.fault and placement.code) or scan.code)
                item = printed.item or placement.item or _written(scan, ["item"], must_be_sure=True)
                return PlacedPage(printed, scan, item)
            except InputError as error:  # The bank has changed since.
                self.pile.problems.append(PageProblem(Trouble.FOREIGN, (scan,), cause=error.message))
        return None

    def _claim(self, page: PlacedPage) -> bool:
        student = self._placement(page.scan).student or page.printed.student
        if not student and (number := _number_on(page, must_be_sure=True)):
            key = id_number_key(number)
            student = self.by_number.get(key, "") if self.roster else self.by_number.setdefault(key, number)
        if student:
            self.owners[page.scan.file, page.scan.number] = student
            self.claims[self.by_number.setdefault(id_number_key(student), student)].append(page)
        return bool(student)

    def _take_unsigned(self, page: PlacedPage) -> None:
        """A number in doubt is believed if another page gives it clearly, and that student lacks this one."""
        scan, number = page.scan, _number_on(page, must_be_sure=False)
        student = self.by_number.get(id_number_key(number), "")
        codes = [each.printed.code for each in self.claims.get(student, ())]
        if codes and not page.printed.is_spare and page.printed.code not in codes:
            self.claims[student].append(page)
        elif scan.fault and not self._placement(scan).code:
            self.pile.problems.append(PageProblem(Trouble.UNREADABLE, (scan,), printed=page.printed))
        elif not (scan.fault or _has_work(page)):
            self.pile.blank += 1
            self.unsigned_blanks[page.printed.code] += 1
        else:
            near = get_close_matches(number, self.roster or self.claims) or [number]
            likely = dict.fromkeys(filter(None, (*near, self.owners.get((scan.file, scan.number - 1)))))
            problem = PageProblem(Trouble.NO_STUDENT, (scan,), student, page.printed, tuple(likely))
            self.pile.problems.append(problem)

    def _holder(self, student: str) -> Holder | None:
        if student in self.roster:
            return self.roster[student]
        variants = Counter(each.printed.variant for each in self.claims[student] if not each.printed.is_spare)
        return max(self.sheets.bank.variants, key=lambda each: variants[each.name], default=None)

    def _lacking(self, student: str, holder: Holder | None) -> list[Page]:
        present = {_place(each.printed) for each in self.claims[student] if self._is_usable(each)}
        waived = self.decisions.not_handed_in.get(student, ())
        pages = self.sheets.pages_of(holder)
        return [page for page in pages if _place(page) not in present and page.number not in waived]

    def _is_usable(self, page: PlacedPage) -> bool:
        return not page.scan.fault or bool(self._placement(page.scan).code)

    def _is_written_on(self, page: PlacedPage) -> bool:
        scan, decided = page.scan, (self.decisions.pages, self.decisions.confirmed)
        return scan.may_hold_work or any(scan.id in each for each in decided)

    def _add_student(self, student: str, holder: Holder | None, found_blank: set[str]) -> None:
        claims, paper = self.claims[student], self.sheets.bank.whole_paper(holder)
        if not any(map(self._is_written_on, claims)):
            self.pile.blank += len(claims)  # The sheets of someone who did not come were scanned too.
            return
        lacking = [page for page in self._lacking(student, holder) if page.code not in found_blank]
        problems = [each for each in self.pile.problems if each.student == student]
        found = [PageProblem(Trouble.MISSING, (), student, page) for page in lacking]
        by_place: dict[object, list[PlacedPage]] = defaultdict(list)
        for page in claims:
            if trouble := self._trouble_with(page, paper, lacking):
                found.append(PageProblem(trouble, (page.scan,), student, page.printed))
            else:
                by_place[_place(page.printed)].append(page)
        pages = [page for each in by_place.values() for page in _chosen(each, student, found)]
        pages.sort(key=lambda page: (page.printed.is_spare, page.printed.number))
        self.pile.problems += found
        holding = (each for each in (*problems, *found) if each.needs_lecturer)
        self.pile.students[student] = StudentPages(student, paper, tuple(pages), tuple(holding))

    def _trouble_with(self, page: PlacedPage, paper: Paper, lacking: Sequence[Page]) -> Trouble | None:
        if not self._is_usable(page):
            is_needed = page.printed.is_spare or _place(page.printed) in map(_place, lacking)
            return Trouble.UNREADABLE if is_needed else Trouble.REPEATED
        if page.printed.is_spare:
            is_placed = page.item in (item.number for item in paper.items)
            return None if is_placed or not (page.scan.fault or _has_work(page)) else Trouble.NO_ITEM
        is_theirs = (page.item, page.printed.exercise) in ((item.number, item.id) for item in paper.items)
        return None if is_theirs else Trouble.NOT_THEIRS


def _place(page: Page) -> object:
    """The same for a page of another student's copy that has the same boxes."""
    return page.code if page.is_spare else (page.item, page.exercise, page.boxes[-1].slot)


def _has_work(page: PlacedPage) -> bool:
    signature = {box.slot for box in page.printed.boxes if box.kind in (BoxKind.DIGIT, BoxKind.NAME)}
    return bool(page.scan.stray) or any(ink.slot not in signature for ink in page.scan.boxes)


def _number_on(page: PlacedPage, *, must_be_sure: bool) -> str:
    slots = [box.slot for box in page.printed.boxes if box.kind is BoxKind.DIGIT]
    return _written(page.scan, slots, must_be_sure=must_be_sure)


def _written(scan: ScannedPage, slots: Sequence[str], *, must_be_sure: bool) -> str:
    inked = [ink for ink in scan.boxes if ink.slot in slots]
    is_sure = all(ink.is_sure and ink.text.isdecimal() for ink in inked)
    return "".join(ink.text for ink in inked) if is_sure or not must_be_sure else ""


def _chosen(pages: list[PlacedPage], student: str, problems: list[PageProblem]) -> Iterator[PlacedPage]:
    """Of different sheets the fullest counts until a person decides; but spare ones all count."""
    sheets: list[list[PlacedPage]] = []
    for page in sorted(pages, key=lambda page: not page.scan.may_hold_work):
        is_blank = not page.scan.may_hold_work  # Or too faint to show anything.
        if same := next(
            (each for each in sheets if is_blank or is_same_sheet(each[0].scan, page.scan)), None
        ):
            same.append(page)
        else:
            sheets.append([page])
    clearest = []
    for copies in sheets:
        best, *others = sorted(copies, key=lambda page: _blemishes(page.scan))
        clearest.append(replace(best, copies=tuple(each.scan for each in others)))
        if others:
            problems.append(
                PageProblem(Trouble.REPEATED, (best.scan, *clearest[-1].copies), student, best.printed)
            )
    if pages[0].printed.is_spare:
        yield from clearest
        return
    clearest.sort(key=lambda page: -len(page.scan.boxes))
    if len(clearest) > 1:
        problems.append(
            PageProblem(Trouble.RIVALS, tuple(each.scan for each in clearest), student, pages[0].printed)
        )
    yield clearest[0]


def _blemishes(scan: ScannedPage) -> tuple[bool, int]:
    """Less for a scan that shows more boxes clearly."""
    return not scan.has_ink, len(scan.stray) + sum(-1 if ink.is_sure else 1 for ink in scan.boxes)


def is_same_sheet(one: ScannedPage, other: ScannedPage) -> bool:
    """Two students may write the same numbers, but not in the same places."""
    if one.id == other.id or one.fault or other.fault:
        return one.id == other.id
    first, second = ({(ink.slot, ink.option): ink for ink in each.boxes} for each in (one, other))
    shared = first.keys() & second.keys()
    if len(shared) + 1 < SAME_BOXES * len(first.keys() | second.keys()):
        return False
    if not shared:
        return not any(ink.is_sure or not ink.guesses for ink in (*one.boxes, *other.boxes))
    apart = median(dist(first[key].centre, second[key].centre) for key in shared)
    return apart < SAME_PLACE and len(disagreements(one, other)) < 2


def disagreements(one: ScannedPage, other: ScannedPage) -> list[str]:
    """The slots that both scans show clearly, with different texts."""
    sure = {(ink.slot, ink.option): ink.text for ink in one.boxes if ink.is_sure}
    return [
        ink.slot
        for ink in other.boxes
        if ink.is_sure and sure.get((ink.slot, ink.option), ink.text) != ink.text
    ]
