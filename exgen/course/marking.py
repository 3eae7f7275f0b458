"""Marks the files of a class, one by one, going on past any that cannot be read."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

from exgen.course.identity import UNCONFIRMED, Evidence, Identity, Person, Register
from exgen.document.plain import plain_text
from exgen.errors import ExgenError, InputError
from exgen.exercise import Exercise, id_key, is_content_id
from exgen.files.banks import Assignment
from exgen.files.dates import date_readings
from exgen.files.library import Library
from exgen.files.student_ids import id_number_key
from exgen.files.submissions import Submission, parse_submissions
from exgen.files.uploads import Upload
from exgen.grading.marks import Finding
from exgen.grading.rubric import Rubric
from exgen.report import Report, mark_work
from exgen.syntax.numbers import shorten
from exgen.text import Inline, say


@dataclass(frozen=True, slots=True)
class Result:
    """One exercise of one file: its report, or why it has none."""

    file: str
    person: Person
    assignment: Assignment | None = None
    report: Report | None = None
    error: Inline = ""
    evidence: Evidence = Evidence.WRITTEN
    is_lone_sheet: bool = False
    doubts: tuple[Finding, ...] = ()
    """Those of the report's flags that are about the file and its sender, not the work."""

    @property
    def author(self) -> tuple[str, str]:
        """What one person's results have in common."""
        person = self.person
        if person.account:
            return "lms", person.account
        if person.id:
            return "id", person.id if self.assignment else id_number_key(person.id)
        return "file", self.file

    def to_json(self, lang: str, error_lang: str = "en") -> dict[str, Any]:
        told = self.report.to_json(lang) if self.report else {"error": plain_text(self.error, error_lang)}
        return {"file": self.file, **told}

    def with_flag(self, code: str, message: Inline) -> "Result":
        return replace(self, report=self.report and self.report.with_flag(Finding(code, message)))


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
    library: Library
    register: Register
    rubric: Rubric
    exercise: str | None = None
    """The id to assume for a file that names none."""
    problem: Exercise | None = None
    """The one exercise that every file answers, in place of the library."""

    def mark(self, upload: Upload) -> Iterator[Result]:
        """A result for each exercise in the file; for a group's file, one for each member."""
        try:
            submissions = parse_submissions(upload.read(), upload.name)
        except ExgenError as error:
            yield from _refusals(upload, self.register.identify(upload.sender, None), error)
            return
        for submission in submissions:
            owners = self.register.identify(upload.sender, submission.student)
            try:
                exercise, assignment = self._on_a_paper(submission, owners)
                report = mark_submission(exercise, submission, self.rubric, None)
            except ExgenError as error:
                yield from _refusals(upload, owners, error)
                continue
            doubts = [
                *self._doubts(submission, report, assignment),
                *self.register.doubts(owners, submission.signature),
            ]
            for owner in owners:
                person = owner.person
                own = reduce(Report.with_flag, (*owner.flags, *doubts), report)
                yield Result(
                    upload.name,
                    person,
                    assignment,
                    replace(own, student=person.id or person.name or None),
                    evidence=owner.evidence,
                    is_lone_sheet=submission.is_lone_sheet,
                    doubts=(*owner.flags, *doubts),
                )

    def _doubts(
        self, submission: Submission, report: Report, assignment: Assignment | None
    ) -> Iterator[Finding]:
        is_placed = not (self.problem or self.exercise) and assignment and len(assignment.exercises) > 1
        if is_placed and submission.number and report.score < 1:
            yield Finding("other-exercise", say("report.by-number", number=submission.number))
        if self.problem and _is_unknown_label(submission.exercise, report.exercise):
            label = shorten(str(submission.exercise))
            yield Finding("other-exercise", say("report.other-exercise", label=label))
        if self.register.assignments and assignment is None:
            yield Finding("unknown-student", say("identity.unknown-student"))

    def _on_a_paper(
        self, submission: Submission, owners: Sequence[Identity]
    ) -> tuple[Exercise, Assignment | None]:
        """A group may answer the paper of any of its members: first tried is the one that the file names."""
        written, errors = id_number_key(submission.student or ""), []
        members = (*owners, *owners[0].fellows)
        for owner in sorted(members, key=lambda o: (not o.assignment, id_number_key(o.person.id) != written)):
            try:
                return self._exercise(submission, owner), owner.assignment
            except InputError as error:
                errors.append(error)
        raise errors[0]

    def _exercise(self, submission: Submission, owner: Identity) -> Exercise:
        if self.problem:
            _refuse_another(submission.exercise, self.problem)
            return self.problem
        bank, assignment = self.library.bank, owner.assignment
        only = (
            assignment.exercises if assignment else [each.id for each in bank.exercises[:2]] if bank else []
        )
        named = submission.exercise or self.exercise or (only[0] if len(only) == 1 else None)
        if named is None and assignment:
            named = dict(enumerate(only, 1)).get(submission.number or 0)
        if named is None:
            raise InputError(say("grade.no-exercise"))
        if isinstance(named, Exercise) and bank is None:
            return named
        exercise = self.library.find(named if isinstance(named, str) else named.id)
        if isinstance(named, Exercise) and not _is_same(named, exercise):
            raise InputError(say("grade.differs", exercise=exercise.id))
        # Anonymous work need not say whose it is: the LMS knows where its mark goes.
        if self.register.assignments and not assignment and (submission.student or not owner.is_anonymous):
            raise InputError(self._why_no_paper(owner, submission.student))
        if bank and assignment and exercise.id not in (each.id for each in bank.paper(assignment.exercises)):
            others = [each.student for each in self.register.assignments if exercise.id in each.exercises]
            whose = say("grade.assigned-to", students=", ".join(others[:3])) if others else ""
            raise InputError(
                (say("grade.not-theirs", exercise=exercise.id, student=assignment.student), whose)
            )
        return exercise

    def _why_no_paper(self, owner: Identity, written: str | None) -> Inline:
        person = owner.person
        if person.name and self.register.namesakes(person) > 1:
            return say("grade.namesakes", name=person.name)
        who = written if owner.is_anonymous else person.id or person.name
        return say("grade.no-paper", student=who) if who else say("grade.no-student")


def _refusals(upload: Upload, owners: Iterable[Identity], error: ExgenError) -> Iterator[Result]:
    for owner in owners:
        yield Result(
            upload.name, owner.person, owner.assignment, error=error.message, evidence=owner.evidence
        )


def with_parts_followed(results: Iterable[Result]) -> Iterator[Result]:
    """A part is marked again from its author's earlier ones, which may be in any file.

    Results pass straight through until the first part, and keep their order.
    """
    held: list[Result] = []
    for result in results:
        if held or (result.report and result.report.exercise.part):
            held.append(result)
        else:
            yield result
    earlier: dict[object, list[Report]] = defaultdict(list)
    reports = {k: each.report for k, each in enumerate(held) if each.report and each.report.exercise.part}
    for k in sorted(reports, key=lambda k: reports[k].exercise.part):
        result, report = held[k], reports[k]
        if report.exercise.builds_on.letters() and report.score < 1:
            again = mark_work(
                report.exercise, report.work, report.rubric, report.student, earlier[result.author]
            )
            dates = (remark for remark in report.marks.remarks if remark.code == "date")
            again = replace(again, marks=replace(again.marks, remarks=(*again.marks.remarks, *dates)))
            report = reduce(Report.with_flag, result.doubts, again)
            held[k] = replace(result, report=report)
        earlier[result.author].append(report)
    yield from held


def with_rivals_flagged(results: Iterable[Result]) -> list[Result]:
    """Where several senders have one student number, it is believed only of one with better evidence."""
    results = list(results)
    claims: dict[str, set[tuple[str, Evidence]]] = defaultdict(set)
    for result in results:
        claims[id_number_key(result.person.id)].add((result.person.account, result.evidence))

    def has_rival(result: Result) -> bool:
        return bool(result.person.id) and any(
            account != result.person.account and evidence >= result.evidence
            for account, evidence in claims[id_number_key(result.person.id)]
        )

    return [
        each.with_flag(UNCONFIRMED, say("identity.rivals", student=shorten(each.person.id)))
        if has_rival(each)
        else each
        for each in results
    ]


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
