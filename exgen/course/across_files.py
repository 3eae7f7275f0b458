"""What only a class's results together can tell: a part's earlier parts, and whose a student number is."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import reduce
from itertools import chain

from exgen.course.identity import UNCONFIRMED, Evidence, Person, Register
from exgen.course.result import Result
from exgen.files.student_ids import id_number_key
from exgen.files.typed_places import Outline
from exgen.grading.marks import Finding
from exgen.paper import Item
from exgen.report import Report, mark_work
from exgen.syntax.numbers import shorten
from exgen.text import say


def placed_by_number(item: Item) -> Finding:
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
    lifted = placed_by_number(result.item) if result.item and again.score == 1 else None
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


def with_accounts_joined(results: list[Result], register: Register) -> list[Result]:
    """Work that did not come through the LMS goes to the one account that has its student number."""
    accounts: dict[str, dict[str, Person]] = defaultdict(dict)
    for person in chain((each.person for each in register.everyone()), (each.person for each in results)):
        if person.account and person.id:
            accounts[id_number_key(person.id)][person.account] = person

    def joined(result: Result) -> Result:
        found = [] if result.person.account else list(accounts[id_number_key(result.person.id)].values())
        return replace(result, person=found[0]) if len(found) == 1 else result

    return list(map(joined, results))
