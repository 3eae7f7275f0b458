"""Marks the files of a class, one by one, going on past any that cannot be read."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from itertools import chain
from typing import Any

from exgen.course.corrections import Correction
from exgen.course.identity import UNCONFIRMED, Evidence, Identity, Person, Register
from exgen.course.papers import Papers
from exgen.course.progress import Progress, silently
from exgen.course.scanned_work import Scan, ScannedSubmission, ScannedUpload
from exgen.document.plain import plain_text
from exgen.errors import ExgenError, InputError
from exgen.exercise import Exercise, id_key, is_content_id
from exgen.files.banks import Assignment
from exgen.files.dates import date_readings
from exgen.files.marks_table import HandMark
from exgen.files.student_ids import id_number_key
from exgen.files.submissions import BlankMarksTableError, Submission
from exgen.files.typed_places import Outline, read_number
from exgen.files.uploads import Upload
from exgen.grading.doubt import beyond_doubt
from exgen.grading.marks import Finding, Share
from exgen.grading.rubric import Rubric
from exgen.lp.numbers import ONE
from exgen.own_question import OwnQuestion
from exgen.paper import Item
from exgen.report import FORMAT, Report, findings_json, json_score, mark_work
from exgen.syntax.numbers import shorten
from exgen.text import Inline, say, series


@dataclass(frozen=True, slots=True)
class Result:
    """One exercise of one file: its report, or why it has none. With neither, a person has to mark it."""

    file: str
    person: Person
    assignment: Assignment | None = None
    report: Report | None = None
    error: Inline = ""
    evidence: Evidence = Evidence.WRITTEN
    is_lone_sheet: bool = False
    doubts: tuple[Finding, ...] = ()
    """Those of the report's flags that are about the file and its sender, not the work."""
    item: Item | None = None
    """Its place on the paper, where that is known and no report tells it."""
    text: str = ""
    """Typed work as it stands."""
    hand: HandMark | None = None
    overruled: Report | None = None
    """The grader's report, if a person has given the points."""
    lost_parts: tuple[str, ...] = ()
    """The numbers of the missing parts that its text may hold."""
    scan: Scan | None = None
    """For work on paper."""

    @property
    def number(self) -> str:
        return self.item.number if self.item else ""

    @property
    def item_id(self) -> str:
        """Empty if it is not known what the work answers."""
        return self.report.exercise.id if self.report else self.item.id if self.item else ""

    @property
    def exercise(self) -> Exercise | None:
        """The one that was marked, or whose scanned pages await a person."""
        if self.report:
            return self.report.exercise
        content = self.item.content if self.scan and self.item else None
        return content if isinstance(content, Exercise) else None

    @property
    def awaits(self) -> tuple[Finding, ...]:
        """Why scanned work has no mark yet."""
        is_settled = self.hand and self.hand.points is not None
        return self.scan.flags if self.scan and not (self.report or is_settled) else ()

    @property
    def graded(self) -> Report | None:
        """The report as the grader made it."""
        return self.overruled or self.report

    @property
    def author(self) -> tuple[str, str]:
        """What one person's results have in common."""
        person = self.person
        if person.account:
            return "lms", person.account
        if person.id:
            return "id", person.id if self.assignment else id_number_key(person.id)
        return "file", self.file

    def to_json(self, rubric: Rubric, lang: str, error_lang: str = "en") -> dict[str, Any]:
        if self.error:
            return {"file": self.file, "error": plain_text(self.error, error_lang)}
        line = {
            "file": self.file or None,
            **(self.report.to_json(lang) if self.report else self._unmarked(rubric, lang)),
        }
        if hand := self.hand:
            points = None if hand.points is None else float(hand.points)
            line["by_hand"] = {"points": points, "maximum": float(hand.maximum), "comment": hand.comment}
        return line | ({"grader": self.overruled.to_json(lang)} if self.overruled else {})

    def _unmarked(self, rubric: Rubric, lang: str) -> dict[str, Any]:
        """In the shape of a report. It has no score until a person gives one."""
        hand = self.hand
        score = hand.points / hand.maximum if hand and hand.points is not None else None
        return {
            "format": FORMAT,
            "exercise": self.item and self.item.id,
            "number": self.number or None,
            "student": self.person.id or self.person.name or None,
            "score": None if score is None else json_score(score),
            "mark": None if score is None else float(rubric.mark(score)),
            "scale": float(rubric.scale),
            "provisional": score is None,
            **{key: [] for key in ("findings", "consequences", "remarks", "flags", "steps")},
            "flags": findings_json(self.awaits, lang),
        }

    def with_hand_mark(self, item: Item, hand: HandMark) -> "Result":
        """The points settle every flag. A mistake stays only if the mark can bear it out."""
        if not self.report or hand.points is None:
            return replace(self, item=item, hand=hand)
        report, score = self.report, hand.points / hand.maximum
        is_confirmed = hand.points == report.rubric.mark(report.score, hand.maximum)
        marks = report.marks if is_confirmed else beyond_doubt(report.marks)
        if score == 1:
            marks = replace(marks, findings=(), consequences=())
        marks = replace(marks, shares=(Share(say("marks.title"), ONE, score),), flags=())
        return replace(self, item=item, hand=hand, report=replace(report, marks=marks), overruled=report)

    def with_lost_parts(self, numbers: Iterable[str]) -> "Result":
        """Flagged for these, in place of those that it had."""
        numbers = tuple(numbers)
        if not self.report or numbers == self.lost_parts:
            return self
        flags = [flag for flag in self.report.marks.flags if flag != _further_work(self.lost_parts)]
        marks = replace(self.report.marks, flags=(*flags, *[_further_work(numbers)] * bool(numbers)))
        return replace(self, report=replace(self.report, marks=marks), lost_parts=numbers)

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
        return _with_accounts_joined(with_rivals_flagged(results), self.register)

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
            yield _by_number(item)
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


def _by_number(item: Item) -> Finding:
    return Finding("other-exercise", say("report.by-number", number=item.number))


def with_parts_followed(results: Iterable[Result], outline: Outline) -> Iterator[Result]:
    """A part is marked again from its author's earlier ones, which may be in any file.

    Results pass straight through until the first part, and keep their order.
    """
    held: list[Result] = []
    for result in results:
        if held or (result.report and result.report.exercise.part) or (result.item and result.item.letter):
            held.append(result)
        else:
            yield result
    earlier: dict[object, list[Report]] = defaultdict(list)
    reports = {k: each.report for k, each in enumerate(held) if each.report and each.report.exercise.part}
    for k in sorted(reports, key=lambda k: reports[k].exercise.part):
        report = _followed(held[k], reports[k], earlier[held[k].author])
        held[k] = replace(held[k], report=report)
        earlier[held[k].author].append(report)
    yield from _with_lost_parts_flagged(held, outline)


def _followed(result: Result, report: Report, earlier: list[Report]) -> Report:
    if not report.exercise.builds_on.letters() or report.score == 1:
        return report
    again = mark_work(report.exercise, report.work, report.rubric, report.student, earlier)
    dates = (remark for remark in report.marks.remarks if remark.code == "date")
    again = replace(again, marks=replace(again.marks, remarks=(*again.marks.remarks, *dates)))
    # Work that is all right after all cannot be another exercise's.
    lifted = _by_number(result.item) if result.item and again.score == 1 else None
    return reduce(Report.with_flag, (doubt for doubt in result.doubts if doubt != lifted), again)


def _with_lost_parts_flagged(results: list[Result], outline: Outline) -> Iterator[Result]:
    """Typed work may run on from one part into the next, with no letter between them."""

    def number(result: Result) -> str | None:
        return outline.number_of(result.report.exercise.id) if result.report else result.number

    answered = {(each.author, number(each)) for each in results}
    for result in results:
        parts = outline.parts_of(number(result)) if result.text else ()
        lost = [each for each in parts if (result.author, each) not in answered and each not in outline.own]
        yield result.with_lost_parts(lost)


def _further_work(numbers: Sequence[str]) -> Finding:
    return Finding("further-work", say("class.other-parts", numbers=series(numbers), count=len(numbers)))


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


def _with_accounts_joined(results: list[Result], register: Register) -> list[Result]:
    """Work that did not come through the LMS goes to the one account that has its student number."""
    accounts: dict[str, dict[str, Person]] = defaultdict(dict)
    for person in chain((each.person for each in register.everyone()), (each.person for each in results)):
        if person.account and person.id:
            accounts[id_number_key(person.id)][person.account] = person

    def joined(result: Result) -> Result:
        found = [] if result.person.account else list(accounts[id_number_key(result.person.id)].values())
        return replace(result, person=found[0]) if len(found) == 1 else result

    return list(map(joined, results))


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
