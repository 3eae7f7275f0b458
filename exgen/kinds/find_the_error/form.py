"""The answer: a step, a name, and a correction of one of three sorts."""

from exgen.document import forms, maths
from exgen.document.forms import Form, Group, Quiz
from exgen.document.tableaux import Notation
from exgen.document.work import Work
from exgen.grading.layouts.tableau.fitting import on_paper
from exgen.kinds.find_the_error.flawed import Flawed
from exgen.kinds.find_the_error.plant import OBJECTIVE_ROW, RHS_COLUMN, Mistake, column_name, row_name
from exgen.simplex.rules import Rule
from exgen.text import Inline, Math, say
from exgen.topics.quiz_rules import listed_rules
from exgen.topics.tableau_form import variable_choices

MISTAKES: dict[str, Inline] = {m.value: say(f"find-the-error.mistakes.{m}") for m in Mistake}


def label(key: str) -> Inline:
    return say(f"find-the-error.form.{key}")


def steps(flawed: Flawed) -> dict[str, Inline]:
    return {str(k): say("find-the-error.step", number=k) for k in range(1, flawed.conclusion_step + 1)}


def variables(notation: Notation) -> dict[str, Inline]:
    return variable_choices(notation, len(notation.form.columns))


def rows(notation: Notation) -> dict[str, Inline]:
    return {**variables(notation), OBJECTIVE_ROW: say("form.objective")}


def columns(notation: Notation) -> dict[str, Inline]:
    return {**variables(notation), RHS_COLUMN: say("form.rhs")}


def groups(flawed: Flawed, notation: Notation) -> tuple[Group, ...]:
    """All three corrections are offered, whatever the mistake."""
    own = [Math(maths.variable(name)) for name in flawed.form.problem.variables]
    fields = {
        "mistake": (
            forms.choice("step", label("step"), steps(flawed), label("step-hint")),
            forms.choice("mistake", label("name"), MISTAKES),
        ),
        "pivot": (
            forms.variable("pivot.enter", say("form.enter"), variables(notation)),
            forms.variable("pivot.leave", say("form.leave"), variables(notation)),
        ),
        "cell": (
            forms.choice("cell.row", label("row"), rows(notation), label("row-hint")),
            forms.choice("cell.column", label("column"), columns(notation)),
            forms.number("cell.value", label("value")),
        ),
        "result": (
            forms.number("result.objective", say("form.value"), label("result-hint")),
            forms.vector("result.x", say("form.point"), own),
        ),
    }
    return tuple(Group(label(key), members) for key, members in fields.items())


def answer_form(flawed: Flawed, notation: Notation) -> Form:
    return Form(groups(flawed, notation))


def solution(flawed: Flawed, notation: Notation) -> Work:
    return Work.of(
        {"step": flawed.plant.step, "mistake": flawed.plant.mistake, **_correction(flawed, notation)}
    )


def _correction(flawed: Flawed, notation: Notation) -> dict[str, object]:
    x, value = flawed.optimum
    if flawed.plant.mistake is Mistake.OBJECTIVE_SIGN:
        return {"result": {"objective": value}}
    if flawed.plant.mistake is Mistake.MISREAD_SOLUTION:
        return {"result": {"x": x}}
    if cells := flawed.wrong_cells:
        (i, j), due = cells[0], flawed.due_tableau
        place = {"row": row_name(due, i), "column": column_name(due, j)}
        return {"cell": {**place, "value": on_paper(due, notation)[i][j]}}
    before, move = flawed.before
    assert move is not None
    return {"pivot": {"enter": before.names[move.enter], "leave": before.names[before.leaving(move)]}}


def quiz(flawed: Flawed, notation: Notation, rule: Rule) -> Quiz:
    rules = (
        label("step-hint"),
        say("find-the-error.quiz.one-correction"),
        say("find-the-error.quiz.bland" if rule is Rule.BLAND else "find-the-error.quiz.dantzig"),
        say("find-the-error.quiz.cell"),
        say("find-the-error.quiz.result"),
    )
    return Quiz(groups(flawed, notation), solution(flawed, notation), listed_rules(rules))
