"""The answer form, the reference solution written into it, and the quiz."""

from collections.abc import Sequence

from exgen.document import forms, maths
from exgen.document.forms import YES_OR_NO, Entry, Field, Form, Group, Quiz, Slot
from exgen.document.work import Work
from exgen.kinds.vertices.survey import Crossing, Survey
from exgen.lp.numbers import Vector
from exgen.lp.problem import Problem
from exgen.text import Inline, Math, joined, say
from exgen.topics.quiz_rules import listed_rules
from exgen.topics.regions.names import constraint_name
from exgen.topics.tableau_form import answer_group


def group_name(problem: Problem, crossing: Crossing) -> Inline:
    return joined((constraint_name(problem, i, tight=True) for i in crossing.group), ", ")


def vertices_form(survey: Survey) -> Form:
    """A row for each group of constraints, though the points may go in any row."""
    rows = range(1, len(survey.crossings) + 1)
    return Form(_groups(survey.problem, rows, say("vertices.points-hint")))


def filled_in(survey: Survey, points: Sequence[Vector | None]) -> Work:
    def row(point: Vector) -> dict[str, object]:
        if point not in survey.vertices:
            return {"x": point, "feasible": "no"}
        return {"x": point, "feasible": "yes", "z": survey.problem.value_at(point)}

    return Work.of({"points": [point and row(point) for point in points], "answer": survey.answer.written()})


def vertices_quiz(survey: Survey) -> Quiz:
    """Each row is tied to its group, so that it has one key."""
    rows = [group_name(survey.problem, crossing) for crossing in survey.crossings]
    key = filled_in(survey, [crossing.point for crossing in survey.crossings])
    rules = say("vertices.quiz-rows"), say("graphical.quiz-optimum")
    return Quiz(_groups(survey.problem, rows, ""), key, listed_rules(rules))


def _groups(problem: Problem, rows: Sequence[Inline], hint: Inline) -> tuple[Group, ...]:
    label = say("vertices.points")
    columns: dict[str, Inline] = {f"x.{j}": Math(maths.variable(x)) for j, x in enumerate(problem.variables)}
    columns |= {"feasible": say("vertices.feasible"), "z": Math("z")}

    def slot(k: int, key: str) -> Slot:
        name = say("form.cell", row=rows[k], column=columns[key])
        if key == "feasible":
            return Slot(f"points.{k}.{key}", Entry.CHOICE, name, forms.options(YES_OR_NO))
        return Slot(f"points.{k}.{key}", Entry.NUMBER, name)

    body = ((heading, *(slot(k, key) for key in columns)) for k, heading in enumerate(rows))
    table = Field(label, (("", *columns.values()), *body), hint)
    return Group(say("vertices.stage"), (table,)), answer_group(problem)
