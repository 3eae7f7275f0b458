"""The answers, which have the same boxes whatever the tableau shows."""

from itertools import combinations

from exgen.document import forms
from exgen.document.forms import NOT_APPLICABLE, Form, Group, Quiz
from exgen.document.work import Work
from exgen.kinds.read_tableau.explain import pair
from exgen.kinds.read_tableau.facts import Given, PivotFault, ProposedPivot, candidates, faults, named
from exgen.text import Inline, Math, joined, say
from exgen.topics.quiz_rules import listed_rules

FAULTS: dict[str, Inline] = {fault.value: say(f"read-tableau.fault-{fault}") for fault in PivotFault}


def label(key: str) -> Inline:
    return say(f"read-tableau.label-{key}")


def yes_or_no(holds: object) -> str:
    return "yes" if holds else "no"


def groups(given: Given) -> tuple[Group, ...]:
    tableau, notation = given.tableau, given.notation
    variables = [notation.variable(j) for j in range(len(tableau.names))]
    every = range(len(tableau.names))
    pivots: dict[str, Inline] = {_spelled(given, pivot): pair(given, pivot) for pivot in candidates(tableau)}
    entering, leaving = (
        {tableau.names[j]: variables[j] for j in (every if given.hides_basis else sorted(columns))}
        for columns in (tableau.nonbasic, tableau.basis)
    )
    listed = forms.index_set("pivots", label("pivots"), pivots, say("read-tableau.pivots-hint"))
    if given.hides_basis:
        # To offer only the exchanges would tell the basis.
        pivots = {
            f"{tableau.names[i]}/{tableau.names[j]}": Math(f"{notation.symbol(i)}/{notation.symbol(j)}")
            for i, j in combinations(every, 2)
        }
        listed = forms.index_set("pivots", label("exchanges"), pivots, say("read-tableau.pivots-hint"))
    return (
        Group(
            say("read-tableau.solution"),
            (
                *([forms.index_set("basis", label("basis"), leaving)] if given.hides_basis else []),
                forms.vector("x", label("x"), variables),
                forms.number("value", label("value")),
                *(forms.yes_or_no(verdict, label(verdict)) for verdict in given.verdicts),
            ),
        ),
        Group(
            say("read-tableau.pivot-group"),
            (
                forms.choice("marked", label("marked"), FAULTS),
                listed,
            ),
        ),
        Group(
            say("read-tableau.bland-title"),
            (
                forms.variable("bland.enter", say("form.enter"), entering, say("read-tableau.bland-hint")),
                forms.variable("bland.leave", say("form.leave"), leaving),
                forms.number("bland.value", label("next-value")),
                forms.yes_or_no("bland.degenerate", label("next-degenerate")),
            ),
        ),
    )


def answer_form(given: Given) -> Form:
    return Form(groups(given))


def solution(given: Given) -> Work:
    tableau = given.tableau
    answers: dict[str, object] = {
        **({"basis": [tableau.names[j] for j in sorted(tableau.basis)]} if given.hides_basis else {}),
        "x": tableau.point(),
        "value": given.value(tableau),
        **{verdict: yes_or_no(holds) for verdict, holds in given.verdicts.items()},
        "marked": faults(tableau, given.marked)[0],
        "pivots": [_spelled(given, pivot) for pivot in given.pivots] or NOT_APPLICABLE,
    }
    if given.bland is not None:
        after, (enter, leave) = tableau.apply(given.bland.move), named(tableau, given.bland)
        degenerate = yes_or_no(after.degenerate_variables())
        answers["bland"] = {
            "enter": enter,
            "leave": leave,
            "value": given.value(after),
            "degenerate": degenerate,
        }
    return Work.of(answers)


def quiz(given: Given) -> Quiz:
    rule = say("read-tableau.quiz-fault", faults=joined(FAULTS.values(), "; "))
    return Quiz(groups(given), solution(given), listed_rules([rule]))


def _spelled(given: Given, pivot: ProposedPivot) -> str:
    names = named(given.tableau, pivot)
    return "/".join(sorted(names, key=given.tableau.names.index) if given.hides_basis else names)
