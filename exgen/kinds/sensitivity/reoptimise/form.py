"""The form, the quiz and typed work: for each change, tableaux and a conclusion."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from exgen.document.blocks import Bullets, paragraph
from exgen.document.forms import Form, Group, Quiz, Repeat
from exgen.document.work import Work
from exgen.exercise import Exercise
from exgen.grading.layouts.typed.cells import TypedLine
from exgen.kinds.sensitivity.reoptimise.explain import labels
from exgen.kinds.sensitivity.reoptimise.rerun import Rerun, places, reruns_of
from exgen.simplex.rules import Rule, Ties
from exgen.text import Inline, joined, say
from exgen.topics.tableau_form import (
    answer_group,
    answer_of,
    sign_rule,
    tableau_field,
    tableaux_repeat,
    written,
)

COPIES = 6
"""Of the tableau, for each change."""

_LABEL = re.compile(r"(?i)[\s#*]*(?:(?:punto|domanda|part|question)\s+)?\(?([a-z]{1,4}\))")


def _changes(exercise: Exercise) -> Iterator[tuple[Rerun, str, str]]:
    """Each with its place and its label."""
    reruns = reruns_of(exercise)
    return zip(reruns, places(len(reruns)), labels(exercise), strict=True)


def _answer(rerun: Rerun, place: str, label: str) -> Group:
    group = answer_group(rerun.trace.problem, f"{place}answer", rerun.variables)
    return replace(group, label=joined((label, group.label)))


def form(exercise: Exercise) -> Form:
    parts: list[Group | Repeat] = []
    copies = COPIES * (1 + (max(len(each.trace.steps) for each in reruns_of(exercise)) + 1) // COPIES)
    for rerun, place, label in _changes(exercise):
        steps = tableaux_repeat(rerun.notation, rerun.trace)
        parts += [
            replace(steps, path=place + steps.path, copies=copies, prefix=label),
            _answer(rerun, place, label),
        ]
    return Form(tuple(parts))


def solution(exercise: Exercise) -> Work:
    slots: dict[str, object] = {}
    for rerun, place, _ in _changes(exercise):
        tableaux = [written(rerun.notation, step.tableau, step.move) for step in rerun.trace.steps]
        slots[f"{place}tableaux"] = [
            {key: a for key, a in each.items() if key != "phase"} for each in tableaux
        ]
        slots[f"{place}answer"] = answer_of(rerun.trace)
    return Work.from_slots(slots)


def quiz(exercise: Exercise) -> Quiz:
    """The updated tableau and the last. A fixed key cannot depend on the order of a student's own rows."""
    if is_own := bool(exercise.builds_on.optimum):
        before = reruns_of(exercise)[0].basis.tableau
        exercise = exercise.with_data(basis=[before.names[j] for j in sorted(before.basis)])
    groups: list[Group] = []
    key: dict[str, object] = {}
    for rerun, place, label in _changes(exercise):
        for name, tableau in (("updated", rerun.start), ("last", rerun.trace.final)):
            grid = tableau_field(rerun.notation, place + name, tableau.width)
            groups.append(Group(joined((label, say(f"reoptimise.quiz.{name}"))), (grid,)))
            key[place + name] = written(rerun.notation, tableau)
        groups.append(_answer(rerun, place, label))
        key[f"{place}answer"] = answer_of(rerun.trace)
    rules = Bullets((sign_rule(reruns_of(exercise)[0].notation), *_rules(exercise, is_own)))
    return Quiz(tuple(groups), Work.from_slots(key), [paragraph(say("quiz.rules")), rules])


def _rules(exercise: Exercise, is_own: bool) -> list[Inline]:
    """Those of both methods, so as not to tell which is needed."""
    rule, ties = (
        ("bland", Ties.LOWEST_INDEX) if exercise.rule is Rule.BLAND else ("dantzig", exercise.style.ties)
    )
    return [
        say("reoptimise.quiz.own-rows" if is_own else "reoptimise.quiz.given-rows"),
        joined((say("reoptimise.quiz.primal"), say(f"quiz.{rule}"), say(f"reoptimise.quiz.ties-{ties}"))),
        joined(
            (say("reoptimise.quiz.dual"), say(f"dual-simplex.quiz.{rule}"), say("dual-simplex.quiz.ties"))
        ),
        say("dual-simplex.quiz.rows"),
        say("reoptimise.quiz.stop"),
    ]


def read_typed(exercise: Exercise, lines: Sequence[TypedLine]) -> Work | None:
    """With several changes, a line that begins with a label opens the work on one; None if no line does."""
    from exgen.grading.layouts.typed import reading

    def read(rerun: Rerun, own: Sequence[TypedLine]) -> Work:
        return reading.read_typed(own, rerun.notation, [step.tableau for step in rerun.trace.steps])

    if len(reruns := reruns_of(exercise)) == 1:
        return read(reruns[0], lines)
    pieces: dict[str, list[TypedLine]] = {label: [] for label in labels(exercise)}
    label, has_labels = labels(exercise)[0], False
    for line in lines:
        if (found := _LABEL.match(line.text)) and found[1].lower() in pieces:
            label, has_labels = found[1].lower(), True
        pieces[label].append(line)
    works = list(map(read, reruns, pieces.values())) if has_labels else []
    stray = [line.value for each in works for line in each["unexplained"].items()]
    return (
        Work.of({"changes": [each.value for each in works], "unexplained": stray, "unread": []})
        if works
        else None
    )
