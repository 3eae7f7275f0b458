"""Marks the files of a class, one by one, going on past any that cannot be read."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from itertools import chain

from exgen.course.across_files import (
    placed_by_number,
    with_accounts_joined,
    with_parts_followed,
    with_rivals_flagged,
)
from exgen.course.corrections import Correction
from exgen.course.identity import Identity, Register
from exgen.course.papers import Papers
from exgen.course.progress import Progress, silently
from exgen.course.result import Result
from exgen.course.scanned_work import ScannedSubmission, ScannedUpload
from exgen.errors import ExgenError, InputError
from exgen.exercise import Exercise, id_key, is_content_id
from exgen.files.banks import Assignment
from exgen.files.dates import date_readings
from exgen.files.student_ids import id_number_key
from exgen.files.submissions import BlankMarksTableError, Submission
from exgen.files.typed_places import read_number
from exgen.files.uploads import Upload
from exgen.grading.marks import Finding
from exgen.grading.rubric import Rubric
from exgen.own_question import OwnQuestion
from exgen.paper import Item
from exgen.report import Report, mark_work
from exgen.syntax.numbers import shorten
from exgen.text import Inline, say


def mark_submission(
    exercise: Exercise, submission: Submission, rubric: Rubric, student: str | None
) -> Report:
    """Where a spreadsheet made dates of fractions, a reading is taken only if it alone makes sense."""
    work = submission.read(exercise)
    report = mark_work(exercise, work, rubric, student)
    readings = (
        [mark_work(exercise, reading, rubric, student) for reading in date_readings(work)]
        if submission.may_have_dates
        else []
    )
    fitting = [each for each in readings if len(each.findings) <= len(report.findings)]
    if len(fitting) != 1:
        return report
    remark = Finding(
        "date", say("report.dates"), tuple(path for flag in report.marks.flags for path in flag.fields)
    )
    return replace(fitting[0], marks=replace(fitting[0].marks, remarks=(*fitting[0].marks.remarks, remark)))


@dataclass(frozen=True, slots=True)
class UploadGrader:
    papers: Papers
    register: Register
    rubric: Rubric
    exercise: str | None = None
    """The id to assume for a file that names none."""
    corrections: Mapping[str, Correction] = field(default_factory=dict)
    """By the name of the file."""

    def mark_all(self, uploads: Sequence[Upload], progress: Progress = silently) -> Iterable[Result]:
        watched = progress(uploads, len(uploads), say("commands.progress.marking"))
        results = with_parts_followed(chain.from_iterable(map(self.mark, watched)), self.papers.outline)
        if not (self.register.participants or any(upload.sender for upload in uploads)):
            return results
        return with_accounts_joined(with_rivals_flagged(results), self.register)

    def mark(self, upload: Upload) -> Iterator[Result]:
        """A result for each exercise in the file; for a group's file, one for each member."""
        correction, submissions = self.corrections.get(upload.name, Correction()), []
        try:
            submissions = correction.submissions(upload, self.papers.outline)
            results = chain.from_iterable(self._results(upload, each) for each in submissions)
        except BlankMarksTableError:
            return
        except ExgenError as error:
            # Where exgen has nothing to mark, a scan from the LMS is work like any other.
            cause = "" if upload.sender and self._is_all_by_hand else error.message
            owners = self.register.identify(upload.sender, correction.student)
            results = chain(replace(_result(upload, owner), error=cause) for owner in owners)
        for result in results:
            if result.item_id not in correction.slots and not (result.error and correction.is_dismissed):
                yield result
        for form in correction.forms(submissions):
            yield from self._results(upload, form)

    @property
    def _is_all_by_hand(self) -> bool:
        return bool(self.papers.bank and self.papers.bank.questions and not self.papers.bank.exercises)

    def _results(self, upload: Upload, submission: Submission) -> Iterator[Result]:
        exercise, scan = None, submission.scan if isinstance(submission, ScannedSubmission) else None
        if isinstance(upload, ScannedUpload) and submission.student:
            owners = [self.register.on_paper(submission.student)]
        else:
            owners = self.register.identify(upload.sender, submission.student)
        try:
            exercise, item, assignment = self._on_a_paper(submission, owners)
            if scan and scan.is_awaited:
                item, exercise = scan.item, None
            report = mark_submission(exercise, submission, self.rubric, None) if exercise else None
        except ExgenError as error:
            number = exercise and self.papers.outline.number_of(exercise.id)
            item = Item(number, exercise) if exercise and number else None
            for owner in owners:
                yield replace(_result(upload, owner), error=error.message, item=item, text=submission.text)
            return
        about_work = self._doubts(submission, report, item, assignment) if report else ()
        doubts = [
            *about_work,
            *self.register.doubts(owners, submission.signature),
            *(scan.flags if scan else ()),
        ]
        for owner in owners:
            flags, student = (*owner.flags, *doubts), owner.person.id or owner.person.name or None
            yield Result(
                upload.name,
                owner.person,
                assignment,
                evidence=owner.evidence,
                report=report and replace(reduce(Report.with_flag, flags, report), student=student),
                is_lone_sheet=submission.is_lone_sheet,
                doubts=flags,
                item=item,
                text=submission.text,
                scan=scan,
            )

    def _doubts(
        self, submission: Submission, report: Report, item: Item | None, assignment: Assignment | None
    ) -> Iterator[Finding]:
        if item and submission.number and report.score < 1:
            yield placed_by_number(item)
        if self.papers.problem and _is_unknown_label(submission.exercise, report.exercise):
            label = shorten(str(submission.exercise))
            yield Finding("other-exercise", say("report.other-exercise", label=label))
        if self.register.assignments and assignment is None:
            yield Finding("unknown-student", say("identity.unknown-student"))

    def _on_a_paper(
        self, submission: Submission, owners: Sequence[Identity]
    ) -> tuple[Exercise | None, Item | None, Assignment | None]:
        """A group may answer the paper of any of its members: first tried is the one that the file names.

        Work for a person to mark has no exercise.
        """
        written, errors = id_number_key(submission.student or ""), []
        members = (*owners, *owners[0].fellows)
        for owner in sorted(members, key=lambda o: (not o.assignment, id_number_key(o.person.id) != written)):
            try:
                item = self._item(submission, owner)
                if isinstance(item.content, OwnQuestion) if item else self._is_all_by_hand:
                    self._check_paper(submission, owner)
                    return None, item, owner.assignment
                return self._exercise(submission, owner, item), item, owner.assignment
            except InputError as error:
                errors.append(error)
        raise errors[0]

    def _item(self, submission: Submission, owner: Identity) -> Item | None:
        """The one that is named by its number, or is an own question. None if it takes an id to tell."""
        named, outline, bank = submission.exercise, self.papers.outline, self.papers.bank
        if not bank or not bank.is_exam or isinstance(named, Exercise) or (named and bank.find(named)):
            return None
        papers = self.papers.possible([owner.assignment])
        number = read_number(named) if named else submission.number
        found = [
            item
            for paper in papers
            for item in paper.items
            if item.number == number or (named and id_key(item.id) == id_key(named))
        ]
        if found and found[0].number in outline.own:
            return found[0]
        if (self.exercise and not named and not outline.numbers) or len(papers[0].items) == 1:
            return papers[0].items[0] if self._is_all_by_hand else None
        if number and not found and outline.numbers:
            return self.papers.item(papers[0], number)  # It says which numbers there are.
        return found[0] if len({item.id for item in found}) == 1 else None

    def _exercise(self, submission: Submission, owner: Identity, item: Item | None) -> Exercise:
        if problem := self.papers.problem:
            _refuse_another(submission.exercise, problem)
            return problem
        bank, assignment = self.papers.bank, owner.assignment
        only = (
            assignment.exercises if assignment else [each.id for each in bank.exercises[:2]] if bank else []
        )
        named = (
            (item and item.id)
            or submission.exercise
            or self.exercise
            or (only[0] if len(only) == 1 else None)
        )
        if named is None:
            raise InputError(say("grade.no-exercise"))
        if isinstance(named, Exercise) and bank is None:
            return named
        exercise = self.papers.library.find(named if isinstance(named, str) else named.id)
        if isinstance(named, Exercise) and not _is_same(named, exercise):
            raise InputError(say("grade.differs", exercise=exercise.id))
        self._check_paper(submission, owner)
        if bank and assignment and exercise.id not in (each.id for each in bank.paper(assignment.exercises)):
            others = [each.student for each in self.register.assignments if exercise.id in each.exercises]
            whose = say("grade.assigned-to", students=", ".join(others[:3])) if others else ""
            raise InputError(
                (say("grade.not-theirs", exercise=exercise.id, student=assignment.student), whose)
            )
        return exercise

    def _check_paper(self, submission: Submission, owner: Identity) -> None:
        """Anonymous work need not say whose it is: the LMS knows where its mark goes."""
        is_named = submission.student or not owner.is_anonymous
        if self.register.assignments and not owner.assignment and is_named:
            raise InputError(self._why_no_paper(owner, submission.student))

    def _why_no_paper(self, owner: Identity, written: str | None) -> Inline:
        person = owner.person
        if person.name and self.register.namesakes(person) > 1:
            return say("grade.namesakes", name=person.name)
        who = written if owner.is_anonymous else person.id or person.name
        return say("grade.no-paper", student=who) if who else say("grade.no-student")


def _result(upload: Upload, owner: Identity) -> Result:
    return Result(upload.name, owner.person, owner.assignment, evidence=owner.evidence, doubts=owner.flags)


def _is_same(written: Exercise, exercise: Exercise) -> bool:
    return replace(written, properties=exercise.properties) == exercise


def _is_unknown_label(named: str | Exercise | None, exercise: Exercise) -> bool:
    return isinstance(named, str) and id_key(named) not in (id_key(exercise.id), id_key(exercise.content_id))


def _refuse_another(named: str | Exercise | None, problem: Exercise) -> None:
    """A label such as `3.2a` may be the lecturer's own name for the problem, so it is only flagged."""
    if isinstance(named, Exercise) and not _is_same(named, problem):
        cause = say("grade.not-the-problem", problem=problem.id)
    elif _is_unknown_label(named, problem) and "-" in str(named) and is_content_id(str(named)):
        cause = say("grade.another-exercise", label=shorten(str(named)), problem=problem.id)
    else:
        return
    raise InputError(say("grade.give-options", cause=cause))
