"""Opens an exam's new uploads, reads its scans, and marks the whole class."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from sqlalchemy.orm import Session

from exgen.course.class_report import some_of
from exgen.course.gradebook import items_of
from exgen.course.hand_marks import HandMarking
from exgen.course.result import Result
from exgen.errors import InputError
from exgen.files.marks_table import parse_marks
from exgen.text import say
from exgen.web.review.cases import Ruling, Verdict
from exgen.web.review.exam_rows import scripts_of
from exgen.web.review.scan_files import ScanReader
from exgen.web.review.stored_exam import DESK, StoredExam, entry_key
from exgen.web.review.work_files import Unpacker, upload_of
from exgen.web.running_job import RunningJob
from exgen.web.store import files, scripts
from exgen.web.store.files import Role
from exgen.web.store.tables.desk import Decision, StoredFile
from exgen.web.wording import for_the_desk


def run(job: RunningJob) -> None:
    database, received = job.database, job.database.read(files.listed, job.owner, Role.RECEIVED)
    tables = [each for each in received if each.details["field"] == "marks"]
    work = (each for each in received if each.details["field"] == "work")
    for together in (list(each) for _, each in groupby(work, lambda file: file.details["upload"])):
        Unpacker(job).unpack(together)
        database.write(files.discard, together)
    ScanReader(job).read_all()
    exam = StoredExam.load(database, job.owner.exam_id or "")
    results = exam.results(exam.names, job.progress)
    decided = [each for table in tables for each in _from_table(job, exam, table, results)]
    exam = exam.after(decided)
    entries = exam.entries(results)
    marks, summary = list(scripts_of(exam, entries)), exam.scans.summary()

    def store(session: Session) -> None:
        scripts.store(
            session, exam.id, marks, replacing=None, decided=decided, read_at=exam.stamp, lang=job.lang
        )
        summary.store(session)
        files.discard(session, tables)

    database.write(store)
    for notice in exam.worksheet.notices(list(entries.values())) if exam.worksheet else ():
        job.tell(for_the_desk(notice))
    listed = exam.register.participants
    if unlisted := [
        e.title for e in entries.values() if listed and e.answers and e.person.participant not in listed
    ]:
        job.tell(say("web.work.unlisted", students=some_of(unlisted)))
    last = (each[-1] for key, each in exam.decisions_of(entries).items() if key not in entries)
    if lost := [each.number or "?" for each in last if Verdict(each.verdict).settles]:
        job.tell(say("web.work.nobody-s", students=some_of(lost)))


def _from_table(
    job: RunningJob, exam: StoredExam, file: StoredFile, results: Sequence[Result]
) -> Iterator[Decision]:
    """A table of marks, read as by `exgen grade --marks`. A row that changes nothing is passed over."""
    name, marking = file.details["name"], HandMarking(exam.papers, exam.register, exam.rubric.scale)
    entries = list(exam.unmarked(results).values())
    try:
        table = parse_marks(upload_of(job.database, file).read(), name)
        if table.exam not in ("", exam.papers.exam):
            raise InputError((name, ": ", say("marks.other-exam")))
        marking.give(table.filled, entries)
    except InputError as error:
        job.tell(say("web.work.table-unused", cause=for_the_desk(error.message)))
        return
    before, overruled = exam.entries(results), []
    decisions = exam.decisions_of(before)
    for key, entry in ((entry_key(each), each) for each in entries if each.by_hand):
        for marked in items_of(entry):
            is_decided = any(each.item == exam.papers.label(marked.item) for each in decisions[key])
            # The desk's own table has a copy of the points as they were when it was made.
            if not (hand := marked.hand) or (is_decided and hand.source and hand.source.name == DESK.name):
                continue
            had = before[key].by_hand.get(marked.item.number) if key in before else None
            if hand.points is None:
                job.tell(say("web.work.only-a-comment", student=entry.title, number=marked.item.number))
            elif not had or (had.points, had.comment) != (hand.points, hand.comment):
                overruled += [entry.title] * bool(had)
                ruling = Ruling(Verdict.POINTS, file.details["author"], comment=hand.comment)
                yield exam.decision_on(ruling, hand.points / hand.maximum, key, entry, marked)
    if overruled:
        job.tell(say("web.work.overruled", students=some_of(list(dict.fromkeys(overruled)))))
    for notice in (*table.notices, *marking.notices, say("marks.read", path=name, number=len(table.filled))):
        job.tell(notice)
