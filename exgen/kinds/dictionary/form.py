"""The form for a sequence of dictionaries, the reference solution in it, and the quiz."""

from collections.abc import Mapping

from exgen.document import forms
from exgen.document.forms import Entry, Field, Form, Group, Quiz, Repeat, Slot
from exgen.document.plain import plain_math
from exgen.document.work import Work
from exgen.grading.layouts.bases.expressions import objective_expression, row_expression, spelled
from exgen.kinds.dictionary.vertex import VertexStudy
from exgen.simplex.trace import Step
from exgen.text import Inline, Math, say
from exgen.topics.bases.form import Room, copies, criterion
from exgen.topics.narration.iteration import Narrator, cost_words
from exgen.topics.quiz_rules import listed_rules
from exgen.topics.tableau_form import pivot_rules

VERDICTS: Mapping[str, Inline] = {
    name: say(f"dictionary.status.{name}") for name in ("optimal", "not-optimal")
}


def form(study: VertexStudy) -> Form:
    room = Room(study.notation)

    def fields(path: str) -> list[Field]:
        return [
            _point(room, f"{path}.point", say("dictionary.point"), say("dictionary.point-hint")),
            _equations(room, path),
            criterion(path, "optimal"),
            room.choice(path, "enter", say("dictionary.if-iterating")),
            room.choice(path, "leave"),
        ]

    return Form(
        (Repeat("dictionaries", "dictionary.number", fields, copies(len(study.steps))), _conclusion())
    )


def _point(room: Room, path: str, label: Inline, hint: Inline = "") -> Field:
    return forms.vector(path, label, list(room.variables.values()), hint)


def _equations(room: Room, path: str) -> Field:
    rows = [
        (room.basic(path, i), "=", Slot(f"{path}.rows.{i}", Entry.TEXT, say("dictionary.row", row=i + 1)))
        for i in range(room.rows)
    ]
    objective = (Math("z"), "=", Slot(f"{path}.objective", Entry.TEXT, say("form.objective")))
    return Field(
        say("dictionary.equations"), (*rows, objective), say("dictionary.equations-hint"), (room.rows,)
    )


def _conclusion() -> Group:
    return Group(say("form.answer"), (forms.choice("answer.status", say("dictionary.verdict"), VERDICTS),))


def _pivot(step: Step) -> dict[str, object]:
    names, move = step.tableau.names, step.move
    return {"enter": names[move.enter], "leave": names[step.tableau.leaving(move)]} if move else {}


def solution(study: VertexStudy) -> Work:
    notation = study.notation

    def written(step: Step) -> dict[str, object]:
        tableau = step.tableau
        return {
            "point": tableau.point(),
            "basis": [tableau.names[j] for j in tableau.basis],
            "rows": [
                plain_math(spelled(notation, row_expression(tableau, i))) for i in range(len(tableau.rows))
            ],
            "objective": plain_math(spelled(notation, objective_expression(notation, tableau))),
            "optimal": "yes" if tableau.is_dual_feasible() else "no",
            **_pivot(step),
        }

    return Work.of({"dictionaries": list(map(written, study.steps)), "answer": {"status": study.status}})


def quiz(study: VertexStudy) -> Quiz:
    """The first dictionary's objective, the first pivot if there is one, and the verdict."""
    notation, (first, *later) = study.notation, study.steps
    room, tableau, words = Room(notation), first.tableau, cost_words(notation, 2)
    fields = (
        _point(room, "first.point", say("dictionary.quiz-point")),
        forms.index_set("first.basis", say("bases.basis"), room.variables),
        _point(room, "first.costs", say("dictionary.costs", **words)),
        forms.number("first.value", say("dictionary.value")),
        criterion("first", "optimal"),
        room.choice("first", "enter"),
        room.choice("first", "leave"),
        _point(room, "first.next", say("dictionary.next-point")),
    )
    *costs, value = objective_expression(notation, tableau)
    key = solution(study)["dictionaries.0"].value | {"costs": costs, "value": value}
    key |= {"next": later[0].tableau.point()} if later else {}
    rules = (
        say("dictionary.quiz-given", basis=Narrator(notation).basis(tableau), **words)
        if study.is_given
        else say("dictionary.quiz-basis", **words),
        *pivot_rules(notation, study.steps[0].rule)[:2],
        say("dictionary.quiz-stop"),
    )
    return Quiz(
        (Group(say("dictionary.number", number=1), fields), _conclusion()),
        Work.of({"first": key, "answer": {"status": study.status}}),
        listed_rules(rules),
    )
