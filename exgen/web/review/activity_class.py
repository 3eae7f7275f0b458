"""An activity's papers as a marked class, so that it gives the same files as an exam."""

from dataclasses import replace
from fractions import Fraction

from exgen.course.gradebook import GradebookEntry, add_up
from exgen.course.identity import Person, Register
from exgen.course.papers import Papers
from exgen.course.result import Result
from exgen.exercise import Exercise
from exgen.files.banks import Assignment, Bank, Front
from exgen.files.library import Library
from exgen.files.marks_table import HandMark
from exgen.lms.marked_class import MarkedClass
from exgen.text import say
from exgen.web.packing import pack_tree, unpack
from exgen.web.review.activity_rows import activity_stamp
from exgen.web.running_job import RunningJob
from exgen.web.settings import HUNDREDTH, ActivitySettings
from exgen.web.store import papers
from exgen.web.store.papers import StudentStanding, points_of
from exgen.web.workers.attempts import report_anyway


def activity_class(job: RunningJob) -> tuple[MarkedClass, str, str]:
    """With its rubric as text, and the stamp of what it was marked from."""
    database, activity_id = job.database, job.owner.activity_id or ""
    stamp, settings = (
        database.read(activity_stamp, activity_id),
        database.read(papers.settings_of, activity_id),
    )
    standings, exercises, entries = database.read(papers.standings, activity_id), dict[str, Exercise](), []
    for standing in job.progress(standings, len(standings), say("commands.progress.marking")):
        paper = [unpack(pack_tree(tree)) for tree in standing.paper.exercises]
        exercises |= {exercise.id: exercise for exercise in paper}
        entries.append(_entry(standing, settings, paper))
    bank = Bank(
        tuple(exercises.values()),
        tuple(entry.assignments[0] for entry in entries),
        points=tuple(Fraction(place.points) for place in settings.places),
        front=Front(title=settings.title or None),
    )
    dealt = Papers(Library(bank))
    add_up(entries, dealt, is_on_paper=False)
    for entry, standing in zip(entries, standings, strict=True):
        _as_it_stands(entry, standing, settings)
    rubric = replace(settings.marking(), scale=Fraction(settings.total), step=HUNDREDTH)
    return MarkedClass(entries, dealt, Register(bank), rubric, job.lang), settings.rubric, stamp


def _entry(standing: StudentStanding, settings: ActivitySettings, paper: list[Exercise]) -> GradebookEntry:
    """The best attempt at each exercise. Its points are by hand unless the grader gives the same today."""
    person = Person(standing.member.number or standing.member.subject, standing.member.name)
    assignment = Assignment(person.id, tuple(exercise.id for exercise in paper), person.name)
    entry = GradebookEntry(person, assignment=assignment)
    for k, place in enumerate(settings.places):
        if best := standing.best(k):
            report = report_anyway(standing.packed(k), best.work, settings.marking())
            entry.results.append(Result("", person, assignment, report))
            is_settled = best.is_reviewed or (report.is_provisional and not standing.is_provisional(k))
            if is_settled or report.score != best.counted:
                entry.by_hand[str(k + 1)] = HandMark(
                    points_of(best, settings), Fraction(place.points), best.comment
                )
    return entry


def _as_it_stands(entry: GradebookEntry, standing: StudentStanding, settings: ActivitySettings) -> None:
    """An override counts, and so does a doubt about an attempt that is not the best."""
    entry.score = standing.score(settings)
    for k, each in enumerate(entry.items):
        if standing.is_provisional(k) and not each.is_provisional:
            entry.items[k] = replace(each, doubts=(doubt := say("web.results.other-attempt", number=k + 1),))
            entry.notes.append(doubt)
    if standing.paper.override is not None:
        entry.notes.append(say("web.results.overridden"))
