"""The case of one scanned page: whose it is and which, or that it is no work. This runs in a worker."""

from dataclasses import dataclass

from exgen.document.plain import plain_text
from exgen.errors import InputError
from exgen.render.html import Html
from exgen.scans.assigning import placement_of
from exgen.scans.extra import can_scan
from exgen.scans.layout import Page
from exgen.scans.scanned_page import Placement, ScannedPage
from exgen.text import say
from exgen.web.refusal import Refusal
from exgen.web.review.cases import Case, Placing, Ruling, Verdict
from exgen.web.review.exam_rows import store_after
from exgen.web.review.stored_exam import StoredExam
from exgen.web.review.stored_scans import PAGE_CASE, SaidOfPage, decision_on_pages
from exgen.web.store import files, scans
from exgen.web.store.database import opened
from exgen.web.store.files import Owner, Role


@dataclass(frozen=True)
class _PageCase:
    exam: StoredExam
    scan: ScannedPage
    """As it was scanned."""

    @classmethod
    def load(cls, database_url: str, exam_id: str, name: str) -> "_PageCase":
        exam = StoredExam.load(opened(database_url), exam_id)
        if not (scan := exam.scans.scanned.pages.get(name.removeprefix(PAGE_CASE))):
            raise Refusal(404, "case-gone")
        return cls(exam, scan)

    @property
    def printed(self) -> Page | None:
        return self.exam.scans.sheets.get(self.scan.code)

    def shown(self, lang: str) -> Case:
        stored, scan, printed = self.exam.scans, self.scan, self.printed
        problems, said = stored.problems_with(scan), stored.decisions.pages.get(scan.id, Placement())
        likely = [student for each in problems for student in each.likely]
        others = [other for each in problems for other in each.scans if other.id != scan.id]
        placing = Placing(
            scan.id * scan.has_image,
            [(PAGE_CASE + each.id, each.id) for each in others if each.has_image],
            stored.owners[scan.id] or "".join(likely * (len(likely) == 1)),
            "" if printed or not said.code else self._short_code(said.code),
            said.item,
            asks_page=not printed,
            asks_item=not printed or printed.is_spare,
            is_decided=said != Placement(),
        )
        return Case(
            "",
            plain_text(scan.place, lang),
            [Html(lang).inline(each.message(lang)) for each in problems],
            [],
            [each for each in stored.decided if _places(each.details, scan)],
            is_settled=placing.is_decided and not any(each.needs_lecturer for each in problems),
            owners=[(each.student, each.name) for each in self.exam.register.assignments],
            placing=placing,
        )

    def _short_code(self, code: str) -> str:
        page = self.exam.scans.sheets.get(code)
        return page.short_code if page else ""

    def placement(self, ruling: Ruling) -> Placement:
        match ruling.verdict:
            case Verdict.SET_ASIDE:
                return Placement(self.exam.scans.owners[self.scan.id], is_set_aside=True)
            case Verdict.WITHDRAWN:
                return Placement()
            case Verdict.PLACED if self.scan.has_image:
                return self._placed(ruling.student.strip(), ruling.page.strip(), ruling.item.strip())
        raise InputError(say("web.review.not-here"))

    def _placed(self, student: str, page: str, item: str) -> Placement:
        """A sheet that answers an exercise and is no page of the paper counts as a spare one."""
        sheets = self.exam.scans.sheets
        if not (self.printed or page or item):
            raise InputError(say("scan.errors.which-page"))
        is_numbered = page.isdecimal()
        named = self.printed or (None if is_numbered else sheets.find(page) if page else sheets.spares()[0])
        if not (student or (named and named.student)):
            raise InputError(say("web.scans.no-student"))
        if named and named.is_spare and not item:
            raise InputError(say("web.scans.no-item"))
        number = self.exam.student_named(student) if student else ""
        words = (named.short_code, number, item) if named else (number, page.lstrip("0"))
        return placement_of(",".join(words), ScannedPage(self.scan.format, self.scan.id, "", 0), sheets)

    def read_again(self, placement: Placement) -> tuple[ScannedPage | None, bytes]:
        """Once it is known which page it is, its boxes may be found after all."""
        if not (self.scan.fault and placement.code and can_scan()):
            return None, b""
        from exgen.scans.page_reading import read_again

        image = self.exam.database.read(files.content, Owner(self.exam.id), Role.IMAGE, self.scan.id)
        page = read_again(self.scan, image, self.exam.scans.sheets.find(placement.code))
        return (None, b"") if page.record.fault else (page.record, page.image)


def _places(details: dict[str, dict[str, dict[str, object]]], scan: ScannedPage) -> bool:
    return "placement" in details.get("pages", {}).get(scan.id, {})


def case(database_url: str, exam_id: str, name: str, lang: str) -> Case:
    return _PageCase.load(database_url, exam_id, name).shown(lang)


def decide(database_url: str, exam_id: str, name: str, ruling: Ruling, lang: str) -> None:
    found = _PageCase.load(database_url, exam_id, name)
    exam, page, placement = found.exam, found.scan.id, found.placement(ruling)
    record, image = found.read_again(placement)
    if record:
        exam.database.write(scans.add_image, exam_id, page, exam.scans.image_name(record), image)
    said = SaidOfPage(placement=placement, read_again=record)
    store_after(exam, [decision_on_pages(ruling, exam_id, {page: said})], "", lang)
