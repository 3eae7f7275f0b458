"""The two grids in which the student writes c, A and b."""

from exgen.document import forms
from exgen.document.forms import SENSES, Entry, Field, Form, Group, Quiz, Slot
from exgen.document.style import Style
from exgen.document.work import Work
from exgen.kinds.forms.rewrite import Rewriting
from exgen.lp.problem import Problem
from exgen.text import Inline, Math, say
from exgen.topics.quiz_rules import listed_rules

TITLES = {"canonical": say("forms.canonical"), "standard": say("standard.title")}


def answer_form(rewriting: Rewriting) -> Form:
    """There is a row to spare, and room to reach the standard form by way of the canonical one."""
    rows, hint = rewriting.most_slacks + 1, say("forms.blanks")
    symbols = {"canonical": rewriting.symbols(), "standard": rewriting.symbols(rewriting.most_slacks)}
    return Form(
        tuple(
            Group(
                title,
                (
                    forms.choice(f"{path}.sense", say("forms.sense"), SENSES),
                    *_matrices(path, symbols[path], rows, hint),
                ),
            )
            for path, title in TITLES.items()
        )
    )


def solution(rewriting: Rewriting, style: Style) -> Work:
    return Work.of(
        {
            path: {"sense": form.sense, "c": form.objective, "a": form.matrix, "b": form.rhs}
            for path, form in both_forms(rewriting, style).items()
        }
    )


def both_forms(rewriting: Rewriting, style: Style) -> dict[str, Problem]:
    return {"canonical": rewriting.canonical(), "standard": rewriting.standard(style)}


def quiz(rewriting: Rewriting, style: Style) -> Quiz:
    due = both_forms(rewriting, style)
    symbols = {"canonical": rewriting.symbols(), "standard": rewriting.symbols(len(rewriting.slacked))}
    groups = (
        Group(TITLES[path], _matrices(path, symbols[path], len(form.constraints)))
        for path, form in due.items()
    )
    rules = (
        say("forms.quiz-order"),
        say("forms.quiz-canonical", sense=due["canonical"].sense.value),
        say("forms.quiz-standard", sense=due["standard"].sense.value),
    )
    return Quiz(tuple(groups), solution(rewriting, style), listed_rules(rules))


def _matrices(path: str, symbols: list[str], rows: int, hint: Inline = "") -> tuple[Field, ...]:
    headings = [Math(symbol) for symbol in symbols]

    def slot(key: str, row: int, heading: Inline) -> Slot:
        return Slot(f"{path}.{key}", Entry.NUMBER, say("form.cell", row=row + 1, column=heading))

    body = (
        (
            *(slot(f"a.{i}.{j}", i, heading) for j, heading in enumerate(headings)),
            slot(f"b.{i}", i, Math("b")),
        )
        for i in range(rows)
    )
    system = Field(say("forms.system"), ((*headings, Math("b")), *body), hint, (1,), (len(headings),))
    costs = forms.vector(f"{path}.c", say("forms.costs"), headings)
    return (costs, system) if rows else (costs,)
