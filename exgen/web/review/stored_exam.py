"""An exam's uploads, marked as `exgen grade` marks them, with the lecturer's decisions as marks by hand."""

import hashlib
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from pathlib import Path

from msgspec import Struct
from sqlalchemy.orm import Session

from exgen.course.corrections import Correction
from exgen.course.gradebook import GradebookEntry, MarkedItem, add_up, entries_of, in_the_class, items_of
from exgen.course.hand_marks import ClassList
from exgen.course.identity import HOLDING_FLAGS, Person, Register
from exgen.course.marking import UploadGrader
from exgen.course.papers import Papers
from exgen.course.progress import Progress, silently
from exgen.course.result import Result
from exgen.errors import InputError
from exgen.files.banks import bank_in
from exgen.files.json_toml import convert, to_tree
from exgen.files.library import Library
from exgen.files.marks_table import HandMark
from exgen.files.rubrics import parse_rubric
from exgen.files.student_ids import id_number_key
from exgen.files.versions import check_format
from exgen.grading.rubric import Rubric
from exgen.lms.worksheet import Worksheet, parse_worksheet
from exgen.lp.numbers import ZERO
from exgen.scans.judging import JudgedItem
from exgen.scans.sheets import Sheets
from exgen.syntax.numbers import quoted
from exgen.text import say
from exgen.web.review.cases import Ruling, Verdict
from exgen.web.review.stored_scans import Scanned, StoredScans
from exgen.web.review.work_files import upload_of
from exgen.web.store import files, scans, scripts
from exgen.web.store.database import Database
from exgen.web.store.files import BANK_NAME, Owner, Role
from exgen.web.store.tables.desk import Decision, Exam, Script, StoredFile
from exgen.web.wording import for_the_desk

FORMAT = 1
DESK = Path("exgen desk")
"""Where a table of marks by hand says that a decision was made."""
EXAMS_KEPT = 3
"""In a worker's memory, so that lecturers who review at the same time do not wait for each other's."""

Entries = dict[str, GradebookEntry]
"""By the students' keys."""


class MarkingOptions(Struct, frozen=True):
    """Its format is also that of the details of the exam's files and decisions."""

    format: int = FORMAT
    rubric: str = ""
    drafts: bool = False

    @classmethod
    def of(cls, exam: Exam) -> "MarkingOptions":
        check_format(exam.marking.get("format", FORMAT), FORMAT)
        return convert(exam.marking, cls)


def key_of(result: Result) -> str:
    """It names a student in an address, and says nothing of them."""
    return hashlib.sha256(ascii(result.author).encode()).hexdigest()[:16]


def entry_key(entry: GradebookEntry) -> str:
    return key_of(entry.results[0] if entry.results else Result("", entry.person, entry.assignment))


@lru_cache(maxsize=EXAMS_KEPT)
def _papers(database: Database, exam_id: str, _digest: str) -> Papers:
    """Kept while the lecturer goes from case to case."""
    return Papers(Library(bank_in(database.read(files.content, Owner(exam_id), Role.BANK, BANK_NAME))))


@lru_cache(maxsize=EXAMS_KEPT)
def _sheets(database: Database, exam_id: str, digest: str) -> Sheets:
    bank = _papers(database, exam_id, digest).bank
    assert bank
    return Sheets(bank)


@lru_cache(maxsize=EXAMS_KEPT)
def _scanned(database: Database, exam_id: str, sheets: Sheets, _stamp: tuple[int, ...]) -> Scanned:
    return database.read(Scanned.load, exam_id, sheets)


@dataclass(frozen=True)
class StoredExam:
    database: Database
    id: str
    stamp: str
    papers: Papers
    options: MarkingOptions
    worksheet: Worksheet | None
    files: dict[str, StoredFile]
    decisions: Sequence[Decision]
    scans: StoredScans
    elsewhere: frozenset[str] = frozenset()
    """When only a few students are marked, the keys of all the others."""

    @classmethod
    def load(cls, database: Database, exam_id: str) -> "StoredExam":
        def read(session: Session) -> StoredExam:
            stamp, owner = scripts.stamp(session, exam_id), Owner(exam_id)
            if not (banks := files.listed(session, owner, Role.BANK)):
                raise InputError(say("web.work.no-papers"))
            worksheets = [
                parse_worksheet(each.content) for each in files.listed(session, owner, Role.WORKSHEET)
            ]
            sheets = _sheets(database, exam_id, banks[0].digest)
            scanned = _scanned(database, exam_id, sheets, scans.stamp(session, exam_id))
            return cls(
                database,
                exam_id,
                stamp,
                _papers(database, exam_id, banks[0].digest),
                MarkingOptions.of(session.get_one(Exam, exam_id)),
                worksheets[-1] if worksheets else None,
                {each.name: each for each in files.listed(session, owner, Role.WORK)},
                decided := scripts.decisions(session, exam_id=exam_id),
                StoredScans(database, exam_id, scanned, decided),
            )

        return database.read(read)

    def after(self, decided: Sequence[Decision]) -> "StoredExam":
        return replace(self, decisions=(*self.decisions, *decided), scans=self.scans.after(decided))

    @cached_property
    def rubric(self) -> Rubric:
        return parse_rubric(self.options.rubric)

    @cached_property
    def register(self) -> Register:
        return Register(
            self.papers.bank, self.worksheet.people() if self.worksheet else None, self.options.drafts
        )

    @cached_property
    def corrections(self) -> dict[str, Correction]:
        return corrections_of(self.files.values(), self.decisions)

    @property
    def is_on_paper(self) -> bool:
        dismissed = (name in self.corrections and self.corrections[name].is_dismissed for name in self.files)
        return all(dismissed) and not self.scans.students

    @property
    def names(self) -> list[str]:
        """Of the files, and of each student's scanned pages."""
        return [*self.files, *self.scans.students]

    def student_named(self, typed: str) -> str:
        """Their number, from that or from their name."""
        found = ClassList(self.unmarked([]).values(), self.register).find(typed)
        if not typed or (self.register.assignments and len(found) != 1):
            raise InputError(say("marks.unknown-student", student=quoted(typed)))
        return found[0].person.id or typed if found else typed

    def results(self, names: Collection[str], progress: Progress = silently) -> list[Result]:
        grader = UploadGrader(self.papers, self.register, self.rubric, corrections=self.corrections)
        uploads = [upload_of(self.database, self.files[name]) for name in sorted(names) if name in self.files]
        if scanned := sorted(self.scans.students.keys() & set(names)):
            watched = progress(scanned, len(scanned), say("scan.progress.judging"))
            uploads += (self.scans.upload(name, self.rubric) for name in watched)
        return [replace(each, error=for_the_desk(each.error)) for each in grader.mark_all(uploads, progress)]

    def around(
        self, student: str, known: Sequence[Script], moved: Collection[str] = ()
    ) -> tuple["StoredExam", Entries]:
        """One student, with whoever shares a file or a number with them; first, who was left `elsewhere`.

        `moved` names scanned work that has gained or lost a page, and is wanted too.
        """
        keys = {student, *(each.student for each in known if any(name in moved for name in each.files))}
        numbers, names, results = set[str](), set[str](), list[Result]()
        while True:
            numbers |= {each.number for each in known if each.student in keys and each.number}
            keys |= {each.student for each in known if each.number in numbers}
            wanted = {name for each in known if each.student in keys for name in each.files} | set(moved)
            if wanted == names:
                exam = replace(self, elsewhere=frozenset(each.student for each in known) - keys)
                return exam, exam.entries(results, only={*keys, *numbers})
            names, results = wanted, self.results(wanted)
            keys |= set(map(key_of, results))
            numbers |= {id_number_key(each.person.id) for each in results if each.person.id}

    def entries(self, results: Sequence[Result], only: Collection[str] | None = None) -> Entries:
        """Added up. `only` has the keys or the numbers of those who are wanted."""
        everybody = self.unmarked(results)
        decisions = self.decisions_of(everybody)
        wanted = {
            key: entry
            for key, entry in everybody.items()
            if only is None or key in only or id_number_key(entry.person.id) in only
        }
        outdated = {key: self._give(entry, decisions[key]) for key, entry in wanted.items()}
        entries = in_the_class(wanted.values(), self.papers, self.register)
        add_up(entries, self.papers, is_on_paper=self.is_on_paper)
        if self.worksheet:
            self.worksheet.add_notes(entries)
        for key, entry in wanted.items():
            entry.items = [
                replace(each, doubts=(*each.doubts, say("web.review.outdated")))
                if each.item.number in outdated[key]
                else each
                for each in entry.items
            ]
        return {entry_key(entry): entry for entry in entries}

    def unmarked(self, results: Sequence[Result]) -> Entries:
        """With no list of the class, somebody may be known only by the points that they were given."""
        entries = entries_of(results, self.register)
        if not (self.register.assignments or self.register.participants):
            seen = {"", *(id_number_key(entry.person.id) for entry in entries)}
            last = {(each.student, each.item): each for each in self.decisions}.values()
            named = {
                id_number_key(each.number): each.number for each in last if Verdict(each.verdict).settles
            }
            entries += [GradebookEntry(Person(number)) for key, number in named.items() if key not in seen]
        return {entry_key(entry): entry for entry in entries}

    def decisions_of(self, entries: Entries) -> dict[str, list[Decision]]:
        """By student. A key changes when the LMS comes to know them, and then their number finds them."""
        by_number, found = defaultdict(list), defaultdict(list)
        for key, entry in entries.items():
            by_number[id_number_key(entry.person.id)].append(key)
        for decision in (each for each in self.decisions if each.item):
            namesakes = by_number[id_number_key(decision.number)] if decision.number else []
            is_gone = decision.student not in entries and decision.student not in self.elsewhere
            is_moved = is_gone and len(namesakes) == 1
            found[namesakes[0] if is_moved else decision.student].append(decision)
        return found

    def _give(self, entry: GradebookEntry, decisions: Sequence[Decision]) -> set[str]:
        """Returns the numbers of the items whose work has changed since they were decided."""
        bank, last = self.papers.bank, {each.item: each for each in decisions}
        standing = {label: each for label, each in last.items() if Verdict(each.verdict).settles}
        # With no work to tell the version of the paper, the exercises that were given points do.
        is_told = self.papers.is_exam and any(each.report for each in entry.results)
        ids = [each.details["work"][0] for each in standing.values() if not is_told]
        entry.choose_paper(self.papers, [each for each in ids if bank and bank.find(each)])
        outdated = set()
        for marked in items_of(entry) if standing else ():
            if not (decision := standing.get(self.papers.label(marked.item))):
                continue
            maximum = self.maximum(marked)
            points = self.proposed(marked) if decision.share is None else decision.share * maximum
            is_newly_held = not set(_held(marked)) <= set(decision.details["held"])
            if points is None or is_newly_held or decision.details["work"] != self.work_on(marked, entry):
                outdated.add(marked.item.number)
            else:
                entry.by_hand[marked.item.number] = HandMark(points, maximum, decision.comment, DESK)
        return outdated

    def maximum(self, marked: MarkedItem) -> Fraction:
        return marked.points or self.rubric.scale

    def proposed(self, marked: MarkedItem) -> Fraction | None:
        """The grader's points. What was left out earns none."""
        if marked.graders_score is not None:
            return self.rubric.mark(marked.graders_score, self.maximum(marked))
        return None if marked.is_own or marked.results or self.is_on_paper else ZERO

    def files_for(self, marked: MarkedItem, entry: GradebookEntry) -> list[str]:
        """Those that answer it; and those that may, unless the grader has marked it."""
        unplaced = [each for each in entry.results if not (each.item_id or marked.reports)]
        return list(dict.fromkeys(each.file for each in (*marked.results, *unplaced)))

    def work_on(self, marked: MarkedItem, entry: GradebookEntry) -> list[str]:
        """What a decision on it is about: the question, and the content of the files that may answer it."""
        digests = {
            self.files[name].digest[:16] for name in self.files_for(marked, entry) if name in self.files
        }
        judged = self.judged(marked)
        return [marked.item.id, *sorted(digests), *(self.scans.sheets_in(judged) if judged else ())]

    def judged(self, marked: MarkedItem) -> JudgedItem | None:
        """Its scanned pages and their cells, if it has any."""
        papers = (self.scans.judged(each.file, self.rubric) for each in marked.results if each.scan)
        return next(
            (each for paper in papers for each in paper if each.item.number == marked.item.number), None
        )

    def decision_on(
        self, ruling: Ruling, score: Fraction | None, key: str, entry: GradebookEntry, marked: MarkedItem
    ) -> Decision:
        return ruling.decision(
            score,
            exam_id=self.id,
            student=key,
            number=entry.person.id,
            item=self.papers.label(marked.item),
            details={
                "work": self.work_on(marked, entry),
                "held": _held(marked),
                "group": ruling.is_for_group,
            },
        )


def _held(marked: MarkedItem) -> list[str]:
    """The doubts on whose it is, or on whether it was handed in. A decision settles only those it saw."""
    flags = (
        flag for each in marked.results for flag in (each.graded.marks.flags if each.graded else each.doubts)
    )
    return sorted({flag.code for flag in flags} & set(HOLDING_FLAGS))


def decision_on_file(ruling: Ruling, file: StoredFile, correction: Correction, number: str = "") -> Decision:
    """It holds all that has been corrected in the file so far. `number` says whose a file set aside was."""
    details = {"file": file.name, "digest": file.digest, "correction": to_tree(correction)}
    return ruling.decision(exam_id=file.exam_id, number=number, item="", details=details)


def corrections_of(work: Iterable[StoredFile], decisions: Iterable[Decision]) -> dict[str, Correction]:
    """By the file's name. One that has been replaced since is read afresh."""
    current = {(each.name, each.digest) for each in work}
    about_files = (each.details for each in decisions if "file" in each.details)
    return {
        each["file"]: convert(each["correction"], Correction)
        for each in about_files
        if (each["file"], each["digest"]) in current
    }
