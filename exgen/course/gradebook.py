"""From results and marks by hand to one mark per student, or the reason why a person must decide."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from exgen.course.identity import HOLDING_FLAGS, Person, Register
from exgen.course.papers import Papers, weights
from exgen.course.result import Result
from exgen.document.plain import plain_text
from exgen.files.banks import Assignment
from exgen.files.marks_table import HandMark
from exgen.files.student_ids import id_number_key
from exgen.files.typed_identity import holds_work
from exgen.lp.numbers import ONE, ZERO
from exgen.own_question import OwnQuestion
from exgen.paper import Item, Paper
from exgen.render.feedback import decimal, finding_text
from exgen.report import Report
from exgen.text import Inline, say, series


@dataclass(frozen=True, slots=True)
class MarkedItem:
    """One place on a student's paper, with every result that claims it and what a person has said of it."""

    item: Item
    points: Fraction | None
    """None on a paper without points."""
    results: tuple[Result, ...] = ()
    hand: HandMark | None = None
    doubts: tuple[Inline, ...] = ()
    """Beside the flags of its reports, what only a person can settle."""
    is_known: bool = True
    """False if the student may have had another version of it."""
    is_on_paper: bool = False
    """Nobody has handed in a file, so having none does not mean that it was left out."""

    @property
    def reports(self) -> list[Report]:
        return [result.report for result in self.results if result.report]

    @property
    def is_own(self) -> bool:
        return isinstance(self.item.content, OwnQuestion)

    @property
    def is_settled(self) -> bool:
        """Whether a person has given its points."""
        return self.hand is not None and self.hand.points is not None

    @property
    def is_for_a_person(self) -> bool:
        """An own question, work on paper, or an exercise whose answer was found and could not be read."""
        return self.is_own or self.is_on_paper or (bool(self.results) and not self.reports)

    @property
    def is_awaited(self) -> bool:
        return self.is_for_a_person and not self.is_settled

    @property
    def score(self) -> Fraction | None:
        """None if it awaits a mark by hand, or if two submissions disagree."""
        if self.hand and self.hand.points is not None:
            return self.hand.points / self.hand.maximum
        scores = {report.score for report in self.reports} or {ZERO}
        return scores.pop() if len(scores) == 1 and not self.is_for_a_person else None

    @property
    def graders_score(self) -> Fraction | None:
        """Whatever a person has said since. None if it has marked nothing, or two submissions disagree."""
        scores = {each.graded.score for each in self.results if each.graded}
        return scores.pop() if len(scores) == 1 else None

    @property
    def is_provisional(self) -> bool:
        return bool(self.doubts) or any(report.is_provisional for report in self.reports)

    def percentage(self, lang: str) -> str:
        if self.score is None:
            return plain_text(say("class.awaited"), lang)
        return f"{decimal(100 * self.score, lang)}% {mark_status(self.is_provisional, lang)}".strip()


@dataclass(slots=True)
class GradebookEntry:
    person: Person
    results: list[Result] = field(default_factory=list)
    assignment: Assignment | None = None
    """For one with no file."""
    papers: list[Paper] = field(default_factory=list)
    """Those that they may have had. The first one counts."""
    by_hand: dict[str, HandMark] = field(default_factory=dict)
    """By the item's number."""
    items: list[MarkedItem] = field(default_factory=list)
    notes: list[Inline] = field(default_factory=list)
    """What a person should look at."""
    score: Fraction | None = None
    """From 0 to 1; None if there is nothing to mark, a mark by hand is awaited, or it would be a guess."""
    held_score: Fraction | None = None
    """What the work earned, where it may not be this student's, or may not have been handed in."""
    is_expected: bool = False
    """The LMS says that they handed something in, and no file is theirs."""

    @property
    def answers(self) -> list[MarkedItem]:
        """The items, if there is work or a mark on any."""
        return self.items if self.by_hand or any(not each.error for each in self.results) else []

    @property
    def awaited(self) -> list[str]:
        """The numbers of the items that a person has still to mark."""
        return [answer.item.number for answer in self.answers if answer.is_awaited]

    @property
    def is_provisional(self) -> bool:
        return self.score is not None and any(answer.is_provisional for answer in self.answers)

    @property
    def is_absent(self) -> bool:
        return not (self.results or self.by_hand or self.is_expected)

    @property
    def assignments(self) -> list[Assignment]:
        return list(filter(None, (self.assignment, *(result.assignment for result in self.results))))

    @property
    def files(self) -> list[str]:
        return list(dict.fromkeys(result.file for result in self.results))

    @property
    def title(self) -> str:
        person = self.person
        return " ".join(filter(None, (person.id, person.name))) or [*self.files, person.account][0]

    @property
    def mistakes(self) -> set[str]:
        """Their codes."""
        return {found.code for each in self.results if each.report for found in each.report.findings}

    def choose_paper(self, papers: Papers, labels: Sequence[str] = ()) -> None:
        answered = [result.exercise for result in self.results if result.exercise]
        self.papers = papers.likeliest(self.assignments, answered, labels)

    def status(self, lang: str) -> str:
        return (
            plain_text(say("class.incomplete"), lang)
            if self.awaited
            else mark_status(self.is_provisional, lang)
        )


def mark_status(is_provisional: bool, lang: str) -> str:
    """What a table of marks has beside each."""
    return plain_text(say("class.provisional"), lang) if is_provisional else ""


def entries_of(results: Iterable[Result], register: Register) -> list[GradebookEntry]:
    """One for everyone who handed something in, or is expected to have, then for those who did not."""
    entries: dict[object, GradebookEntry] = {}
    for result in results:
        person = result.person
        entry = entries.setdefault(result.author, GradebookEntry(person))
        entry.results.append(result)
        if person.id and not entry.person.id:  # Of anonymous files, only some may give the number.
            entry.person = person
    with_files = {entry.person.id for entry in entries.values() if entry.person.id}
    for each in register.expected():
        if ("lms", each.person.account) not in entries and each.person.id not in with_files:
            entries["lms", each.person.account] = GradebookEntry(
                each.person, [], each.assignment, is_expected=True
            )
    present = {entry.person.id for entry in entries.values() if entry.person.id}
    absent = (
        GradebookEntry(each.person, [], each.assignment)
        for each in register.everyone()
        if each.person.id not in present and ("lms", each.person.account) not in entries
    )
    return [*entries.values(), *absent]


def in_the_class(
    entries: Iterable[GradebookEntry], papers: Papers, register: Register
) -> list[GradebookEntry]:
    """Somebody who is only in the worksheet has a place once there is a question to mark for them."""
    has_place = papers.outline.own and not register.assignments
    return [entry for entry in entries if has_place or entry.assignment or not entry.is_absent]


def add_up(entries: Sequence[GradebookEntry], papers: Papers, *, is_on_paper: bool) -> None:
    """Gives each entry its items, its notes and its score. `is_on_paper` if the class handed in no file."""
    for entry in entries:
        if not entry.papers:
            entry.choose_paper(papers)
        _total(entry, is_on_paper)
    answered = Counter(len(entry.answers) for entry in entries if entry.answers)
    usual = max(answered, key=answered.__getitem__, default=0)
    for entry in entries:
        if 0 < len(entry.answers) < usual:
            entry.notes.append(say("class.fewer", answered=len(entry.answers), usual=usual))


def _total(entry: GradebookEntry, is_on_paper: bool) -> None:
    missing = [each for each in items_of(entry) if not (each.is_own or each.reports)]
    gaps = [each for each in missing if not each.is_settled]
    if gaps:
        entry.results = [_beside_a_gap(each, series(gap.item.id for gap in gaps)) for each in entry.results]
    entry.results = [settled(result, entry) for result in entry.results]
    entry.items = [replace(each, is_on_paper=is_on_paper) for each in items_of(entry)]
    _note_files(entry)
    is_held = _may_lack_work(entry, missing)
    if not is_on_paper and (doubt := _elsewhere(entry, series(gap.item.number for gap in gaps))):
        _doubt(entry, gaps, doubt, is_noted=True)
    is_disputed = _has_rivals(entry)
    scores = [answer.score for answer in entry.answers]
    if not scores or None in scores or is_held:
        return
    points = [answer.points or ONE for answer in entry.answers]
    score = sum((worth * (each or 0) for worth, each in zip(points, scores, strict=True)), ZERO) / sum(points)
    flags = (flag for answer in entry.answers for report in answer.reports for flag in report.marks.flags)
    if is_disputed or any(flag.code in HOLDING_FLAGS for flag in flags):
        entry.held_score = score
    else:
        entry.score = score


def items_of(entry: GradebookEntry) -> list[MarkedItem]:
    """Each place on their paper, with the results that claim it."""
    paper, claims = entry.papers[0], defaultdict(list)
    for result in _counted(entry):
        claims[result.exercise.id if result.exercise else result.number].append(result)
    return [
        MarkedItem(
            item,
            item.points if weights(paper) else None,
            (*claims[item.id], *claims[item.number] * (item.number != item.id)),
            entry.by_hand.get(item.number),
            is_known=all(item in other.items for other in entry.papers[1:]),
        )
        for item in paper.items
    ]


def _counted(entry: GradebookEntry) -> list[Result]:
    """A blank form gives way to work."""
    worked = {r.report.exercise.id for r in entry.results if r.report and not r.report.work.is_blank}
    return [
        each
        for each in entry.results
        if not (each.report and each.report.work.is_blank and each.report.exercise.id in worked)
    ]


def settled(result: Result, entry: GradebookEntry) -> Result:
    """The result with what a person has said of its item, and of the parts that it may hold."""
    given = {number for number, mark in entry.by_hand.items() if mark.points is not None}
    result = result.with_lost_parts(number for number in result.lost_parts if number not in given)
    for item in entry.papers[0].items if entry.by_hand else ():
        is_its = item.id == result.exercise.id if result.exercise else item.number == result.number
        if is_its and item.number in entry.by_hand:
            return result.with_hand_mark(item, entry.by_hand[item.number])
    return result


def _beside_a_gap(result: Result, missing: Inline) -> Result:
    """Flags a file in which the work on the missing exercises may be, or may have been."""
    if result.report and not result.report.work["further"].is_blank:
        return result.with_flag("further-work", say("class.further-work", exercises=missing))
    if result.is_lone_sheet:
        return result.with_flag("lone-sheet", say("class.lone-sheet", exercises=missing))
    return result


def _note_files(entry: GradebookEntry) -> None:
    """Notes each flag, each file that has no report, and each exercise that came twice."""
    numbers = {each.item.id: each.item.number for each in entry.items if each.item.letter}
    # A file that could not be read matters no more once a person has marked all that it may have held.
    unreported = [each for each in entry.items if not each.reports]
    is_read_by_hand = unreported and all(each.is_settled for each in unreported)
    for result in _counted(entry):
        if report := result.report:
            name = numbers.get(report.exercise.id, report.exercise.id)
            entry.notes += [(name, ": ", finding_text(flag)) for flag in report.marks.flags]
        elif result.awaits:
            entry.notes += [(result.item_id, ": ", finding_text(flag)) for flag in result.awaits]
        elif result.error and not (is_read_by_hand or (result.hand and result.hand.points is not None)):
            entry.notes.append(not_marked(result))
    twice = [each for each in entry.items if len(each.reports) > 1]
    if unsettled := [each.item.id for each in twice if not each.is_settled]:
        entry.notes.append(say("class.twice", exercises=series(unsettled), files=series(entry.files)))
    is_summed = not twice and any(each.report for each in entry.results)
    if is_summed and len(entry.files) > 1 and not entry.person.account:
        entry.notes.append(say("class.several-files", files=series(entry.files)))


def not_marked(result: Result) -> Inline:
    return say("class.not-marked", file=result.file, error=result.error)


def _may_lack_work(entry: GradebookEntry, missing: list[MarkedItem]) -> bool:
    """Whether something that was handed in may be missing from the sum."""
    on_paper, holds = {each.item.id for each in entry.items}, []
    if stray := sorted({each.report.exercise.id for each in entry.results if each.report} - on_paper):
        note = say("class.other-variant", exercises=series(stray))
        holds.append(_doubt(entry, missing or entry.items, note, is_noted=True))
    # What could not be read may be the very exercise that is missing.
    for result in (each for each in entry.results if each.error):
        its_own = [each for each in missing if each.item.number == result.number]
        holds.append(_doubt(entry, its_own or missing, not_marked(result)))
    if entry.is_expected:
        holds.append(_doubt(entry, entry.items, say("class.no-file")))
        entry.notes += [say("class.no-file")] * (any(holds) or not entry.by_hand)
    return any(holds)


def _elsewhere(entry: GradebookEntry, gaps: Inline) -> Inline:
    """Where the work on exercises that seem to be left out may be."""
    if entry.by_hand and not (entry.results or entry.is_expected):
        return say("class.on-paper", numbers=gaps)
    kept = (result for each in entry.items if each.is_own for result in each.results)
    if number := next((each.number for each in kept if holds_work(each.text.split("\n"))), None):
        return say("class.misnumbered", number=number, numbers=gaps)
    return ""


def _has_rivals(entry: GradebookEntry) -> bool:
    ids = {id_number_key(each.person.id): each.person.id for each in entry.results if each.person.id}
    note = say("class.several-students", students=series(ids.values()))
    marked = [each for each in entry.items if each.reports]
    return len(ids) > 1 and _doubt(entry, marked, note, is_noted=True)


def _doubt(entry: GradebookEntry, items: list[MarkedItem], doubt: Inline, is_noted: bool = False) -> bool:
    """Puts it on those of the items that no person has marked. Returns whether there is any."""
    unsettled = {each.item.number for each in items if not each.is_settled}
    entry.items = [
        replace(each, doubts=(*each.doubts, doubt)) if each.item.number in unsettled else each
        for each in entry.items
    ]
    entry.notes += [doubt] * (is_noted and bool(unsettled))
    return bool(unsettled)
