"""What a student's page asks for: an exercise, a check of the work so far, a hint, the solution."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from exgen.dealing.fairness import VariantFamily
from exgen.dealing.practice import another_like, at_difficulty
from exgen.dealing.selection import Selection
from exgen.document.blocks import Bullets, Document, Tone, paragraph
from exgen.document.work import Work
from exgen.exercise import Exercise, usual_kind
from exgen.files.limits import Limits
from exgen.files.problems import problem_from_text
from exgen.files.records import as_variant, exercise_tree, ready
from exgen.files.slot_text import as_meant
from exgen.generation.stream import fresh_seed
from exgen.grading.doubt import doubts
from exgen.grading.marks import Finding, Hint
from exgen.grading.mistakes import idea
from exgen.grading.rubric import DEFAULT_RUBRIC, Rubric
from exgen.kinds import kind_named
from exgen.own_names import Shown
from exgen.render.feedback import assessment, finding_text
from exgen.render.html import Html
from exgen.report import Report, mark_work
from exgen.text import Inline, Strong, joined, say
from exgen.web.editor import Editor
from exgen.web.jobs.packing import digest, fit_for_a_page, pack, unpack

Slots = dict[str, str]

# Work in progress is not yet wrong for lacking its end.
_UNFINISHED = ("no-conclusion", "unanswered", "missing-work", "incomplete-answer")


@dataclass(frozen=True, slots=True)
class ExerciseView:
    id: str
    kind: str
    statement: str
    editor: str


def draw(selection: Selection, difficulty: str) -> str:
    return pack(at_difficulty(selection, difficulty, fresh_seed()))


def draw_like(packed: str, mistake: str) -> str:
    return pack(another_like(unpack(packed), mistake, fresh_seed()))


def typed(text: str, selection: Selection) -> str:
    """The page always sends a kind, so its first choice, the simplex, stands for the usual one."""
    kind = kind_named(selection.kind)
    problem = problem_from_text(text, limits=Limits.of(kind))
    variants = selection.request.properties & set(kind.variants)
    name = usual_kind(problem) if selection.kind == Selection().kind and not variants else selection.kind
    exercise = Exercise(problem, name, style=selection.style, rule=selection.request.rule)
    return pack(ready(fit_for_a_page(as_variant(exercise, variants))))


_families: dict[tuple[Selection, str, int], VariantFamily] = {}


def deal(selections: list[Selection], seed: str, holder: str) -> tuple[list[dict[str, Any]], list[str]]:
    """One student's exercises and their digests. Any process finds the same families."""
    if len(_families) > 1000:
        _families.clear()
    for place, selection in enumerate(selections):
        if (selection, seed, place) not in _families:
            _families[selection, seed, place] = VariantFamily.of(selection, seed, place)
    exercises = [
        _families[selection, seed, place].variant(holder) for place, selection in enumerate(selections)
    ]
    return [exercise_tree(exercise) for exercise in exercises], [digest(exercise) for exercise in exercises]


def view(packed: str, lang: str) -> ExerciseView:
    exercise = unpack(packed)
    shown = Shown(exercise)
    return ExerciseView(
        exercise.id,
        exercise.kind,
        Html(lang).blocks(shown.statement()),
        Editor(lang).html(shown.form()),
    )


def solution(packed: str, lang: str) -> tuple[str, dict[str, Any]]:
    exercise = unpack(packed)
    return digest(exercise), {"html": Html(lang).blocks(Shown(exercise).solution())}


def _report(packed: str, slots: Slots, rubric: Rubric) -> Report:
    exercise = unpack(packed)
    return mark_work(exercise, as_meant(Work.from_slots(slots), exercise), rubric)


def _mistakes(report: Report) -> list[Finding]:
    return [finding for finding in report.for_student().findings if finding.code not in _UNFINISHED]


def _unreadable(report: Report) -> list[Finding]:
    return [flag for flag in report.marks.flags if flag.code == "unreadable"]


def _named(finding: Finding) -> Inline:
    place = say("form.tableau-number", number=finding.tableau) if finding.tableau else ""
    return joined((Strong(say(f"codes.{finding.code}.name")), ("(", place, ")") if place else ""))


def check(
    packed: str, slots: Slots, lang: str, rubric: Rubric = DEFAULT_RUBRIC
) -> tuple[str, dict[str, Any]]:
    """While the work is under way a mistake is only named and marked; the hints say more."""
    report = _report(packed, slots, rubric)
    mistakes, unreadable = _mistakes(report), _unreadable(report)
    unclear = [*unreadable, *doubts(report.marks)]
    is_finished = not unreadable and not any(finding.code in _UNFINISHED for finding in report.findings)
    document: Document
    if is_finished:
        document = assessment(report, lang, rubric.scale, with_work=False)
    elif mistakes or unclear:
        told = (*map(_named, mistakes), *map(finding_text, unclear))
        document = [paragraph(say("web.check.look-again"), tone=Tone.WARNING), Bullets(told)]
    else:
        document = [
            paragraph(
                say("web.check.blank" if report.work.is_blank else "web.check.so-far"), tone=Tone.RESULT
            )
        ]
    return digest(report.exercise), {
        "html": Html(lang).blocks(document),
        "marks": replace(report.for_student().marks, findings=tuple(mistakes)).marked_fields(),
        "finished": is_finished,
        "mistake": mistakes[0].code if mistakes else "",
    }


def hint(packed: str, slots: Slots, lang: str) -> tuple[str, dict[str, Any]]:
    """About the first mistake or doubt if there is one, else about the next step."""
    report = _report(packed, slots, DEFAULT_RUBRIC)
    shown = Shown(report.exercise)
    unfollowed = [replace(flag, code="cannot-follow") for flag in doubts(report.marks)]
    if mistakes := _mistakes(report) or unfollowed:
        first = mistakes[0]
        groups = shown.form().groups(report.work)
        places = [
            (group.label, ": ", slot.label)
            for group in groups
            for field in group.fields
            for slot in field.slots
            if slot.path in first.fields
        ]
        place = joined(places[:3], "; ") if places else _named(first)
        stages: Hint | None = Hint(idea(first.code), say("web.check.place", place=place), first.message)
    else:
        stages = shown.hint(report.work) if report.score < 1 else None
    texts = [stages.idea, stages.place, stages.computation] if stages else [say("web.check.nothing-left")]
    return digest(report.exercise), {"stages": [Html(lang).inline(text) for text in texts]}


@dataclass(frozen=True, slots=True)
class Marked:
    score: str
    codes: list[str]
    flagged: bool
    obstacle: dict[str, Any] | None
    """Why the work should not be handed in as it is. It says nothing about right and wrong."""


def mark(packed: str, slots: Slots, lang: str, rubric: Rubric) -> Marked:
    report = _report(packed, slots, rubric)
    unreadable, obstacle = _unreadable(report), None
    if unreadable or report.work.is_blank:
        lead = paragraph(say("web.check.unreadable" if unreadable else "web.check.blank"), tone=Tone.WARNING)
        html = Html(lang).blocks(
            [lead, Bullets(tuple(map(finding_text, unreadable)))] if unreadable else [lead]
        )
        obstacle = {
            "html": html,
            "marks": {path: "unreadable" for flag in unreadable for path in flag.fields},
            "unreadable": True,
        }
    return Marked(
        str(report.score),
        list(dict.fromkeys(f.code for f in report.findings)),
        report.is_provisional,
        obstacle,
    )


def marked_work(
    packed: str, slots: Slots, lang: str, rubric: Rubric, points: int, *, for_teacher: bool = False
) -> str:
    report = _report(packed, slots, rubric)
    return Html(lang).blocks(assessment(report, lang, Fraction(points), for_teacher=for_teacher))


def warm_up() -> None:
    """Import what the first request would otherwise wait for."""
    kind_named("simplex")
