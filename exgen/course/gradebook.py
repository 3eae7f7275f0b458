"""From results to one mark per student, or the reason why a person must decide."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction

from exgen.course.identity import HOLDING_FLAGS, Person
from exgen.course.marking import Result
from exgen.document.plain import plain_text
from exgen.exercise import Exercise
from exgen.files.banks import Bank
from exgen.files.student_ids import id_number_key
from exgen.lp.numbers import ONE, ZERO
from exgen.render.feedback import decimal, finding_text
from exgen.report import Report
from exgen.text import Inline, say, series


@dataclass(frozen=True, slots=True)
class MarkedExercise:
    """One place on a student's paper, with every report that claims it."""

    exercise: Exercise
    points: Fraction
    reports: tuple[Report, ...]

    @property
    def score(self) -> Fraction | None:
        """None if two submissions disagree."""
        scores = {report.score for report in self.reports} or {ZERO}
        return scores.pop() if len(scores) == 1 else None

    @property
    def is_provisional(self) -> bool:
        return any(report.is_provisional for report in self.reports)

    def percentage(self, lang: str) -> str:
        return (
            f"{decimal(100 * (self.score or ZERO), lang)}% {mark_status(self.is_provisional, lang)}".strip()
        )


@dataclass(slots=True)
class GradebookEntry:
    person: Person
    results: list[Result] = field(default_factory=list)
    answers: list[MarkedExercise] = field(default_factory=list)
    notes: list[Inline] = field(default_factory=list)
    """What a person should look at."""
    score: Fraction | None = None
    """From 0 to 1; None if there is nothing to mark, or if marking it would be a guess."""
    held_score: Fraction | None = None
    """What the work earned, where it may not be this student's, or may not have been handed in."""

    @property
    def is_provisional(self) -> bool:
        return self.score is not None and any(answer.is_provisional for answer in self.answers)

    @property
    def is_absent(self) -> bool:
        return not (self.results or self.notes)

    @property
    def files(self) -> list[str]:
        return list(dict.fromkeys(result.file for result in self.results))

    @property
    def title(self) -> str:
        person = self.person
        return " ".join(filter(None, (person.id, person.name))) or [*self.files, person.account][0]


def mark_status(is_provisional: bool, lang: str) -> str:
    """What a table of marks has beside each."""
    return plain_text(say("class.provisional"), lang) if is_provisional else ""


def gradebook(
    results: Iterable[Result], bank: Bank | None, expected: Iterable[Person] = ()
) -> list[GradebookEntry]:
    """An entry for everyone who handed something in, or is `expected` to have, then for those who did not."""
    entries: dict[object, GradebookEntry] = {}
    for result in results:
        person = result.person
        entry = entries.setdefault(result.author, GradebookEntry(person))
        entry.results.append(result)
        if person.id and not entry.person.id:  # Of anonymous files, only some may give the number.
            entry.person = person
    for entry in entries.values():
        _total(entry, bank)
    answered = Counter(len(entry.answers) for entry in entries.values() if entry.answers)
    usual = max(answered, key=answered.__getitem__, default=0)
    for entry in entries.values():
        if 0 < len(entry.answers) < usual:
            entry.notes.append(say("class.fewer", answered=len(entry.answers), usual=usual))
    with_files = {entry.person.id for entry in entries.values() if entry.person.id}
    for person in expected:
        if ("lms", person.account) not in entries and person.id not in with_files:
            entries["lms", person.account] = GradebookEntry(person, notes=[say("class.no-file")])
    present = {entry.person.id for entry in entries.values()}
    absent = (
        GradebookEntry(Person(a.student, a.name, a.email))
        for a in (bank.assignments if bank else ())
        if a.student not in present
    )
    return [*entries.values(), *absent]


def _total(entry: GradebookEntry, bank: Bank | None) -> None:
    answered = {each.report.exercise.id: each.report.exercise for each in entry.results if each.report}
    paper = _paper(entry, list(answered.values()), bank) if answered else ()
    if missing := [exercise.id for exercise in paper if exercise.id not in answered]:
        entry.results = [_beside_a_gap(result, series(missing)) for result in entry.results]
    reports = _reports(entry)
    if not reports:
        return
    points = bank.points if bank and len(bank.points) == len(paper) else (ONE,) * len(paper)
    entry.answers = [
        MarkedExercise(exercise, worth, tuple(reports.get(exercise.id, ())))
        for exercise, worth in zip(paper, points, strict=True)
    ]
    twice = [answer.exercise.id for answer in entry.answers if len(answer.reports) > 1]
    if twice:
        entry.notes.append(say("class.twice", exercises=series(twice), files=series(entry.files)))
    elif len(entry.files) > 1 and not entry.person.account:
        entry.notes.append(say("class.several-files", files=series(entry.files)))
    if stray := sorted(set(reports) - {exercise.id for exercise in paper}):
        entry.notes.append(say("class.other-variant", exercises=series(stray)))
    scores = [answer.score for answer in entry.answers]
    # What could not be read may be the very exercise that is missing.
    may_be_lost = any(result.error for result in entry.results) and not all(
        answer.reports for answer in entry.answers
    )
    if len(ids := {id_number_key(r.person.id): r.person.id for r in entry.results if r.person.id}) > 1:
        entry.notes.append(say("class.several-students", students=series(ids.values())))
    if None in scores or may_be_lost or stray:
        return
    score = sum((answer.points * (answer.score or 0) for answer in entry.answers), ZERO) / sum(points)
    flags = (flag for each in reports.values() for report in each for flag in report.marks.flags)
    if len(ids) > 1 or any(flag.code in HOLDING_FLAGS for flag in flags):
        entry.held_score = score
    else:
        entry.score = score


def _beside_a_gap(result: Result, missing: Inline) -> Result:
    """Flags a file in which the work on the missing exercises may be, or may have been."""
    if result.report and not result.report.work["further"].is_blank:
        return result.with_flag("further-work", say("class.further-work", exercises=missing))
    if result.is_lone_sheet:
        return result.with_flag("lone-sheet", say("class.lone-sheet", exercises=missing))
    return result


def _reports(entry: GradebookEntry) -> dict[str, list[Report]]:
    """By exercise. Notes each flag, and each file that has no report. A blank form gives way to work."""
    reports: dict[str, list[Report]] = defaultdict(list)
    worked = {r.report.exercise.id for r in entry.results if r.report and not r.report.work.is_blank}
    for result in entry.results:
        if result.report and result.report.work.is_blank and result.report.exercise.id in worked:
            continue
        if result.report:
            reports[result.report.exercise.id].append(result.report)
            entry.notes += [
                (result.report.exercise.id, ": ", finding_text(flag)) for flag in result.report.marks.flags
            ]
        else:
            entry.notes.append(say("class.not-marked", file=result.file, error=result.error))
    return reports


def _paper(entry: GradebookEntry, answered: list[Exercise], bank: Bank | None) -> tuple[Exercise, ...]:
    """What the student had to do; where the bank does not say, what they did."""
    if not bank or not bank.is_exam:
        return tuple(answered)
    own = [bank.paper(result.assignment.exercises) for result in entry.results if result.assignment]
    return max(own or bank.papers(), key=lambda paper: sum(exercise in paper for exercise in answered))
