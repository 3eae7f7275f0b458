"""The form, the reference solution written into it, and the question with one key."""

from dataclasses import replace

from exgen.document import forms, maths
from exgen.document.forms import Form, Group, Quiz
from exgen.document.style import Style
from exgen.document.tableaux import Notation
from exgen.document.work import Work
from exgen.integer.cuts import in_lowest_terms, in_variables
from exgen.kinds.gomory.setting import Setting
from exgen.lp.problem import Constraint, Problem
from exgen.lp.vectors import is_integer
from exgen.simplex.rules import Rule
from exgen.simplex.trace import Trace
from exgen.text import Math, say
from exgen.topics.narration.iteration import slack_words
from exgen.topics.quiz_rules import listed_rules
from exgen.topics.tableau_form import answer_group, answer_of, tableaux_repeat, variable_choices, written

GRIDS = 6
"""A printed form has a multiple of this, so that it does not tell the number of pivots."""


def form_of(setting: Setting, style: Style) -> Form:
    trace, choices = setting.trace, variable_choices(Notation(style, setting.form), setting.tableau.width)
    cut = (
        forms.variable("row", say("gomory.row"), choices, say("gomory.row-hint"), optional=True),
        forms.expression("cut", say("gomory.cut"), say("gomory.cut-hint")),
        forms.expression("original", say("gomory.original"), say("gomory.original-hint")),
    )
    tableaux = tableaux_repeat(Notation(style, trace.form), trace)
    copies = GRIDS * (1 + len(trace.steps) // GRIDS)
    return Form(
        (
            Group(say("gomory.title"), cut),
            replace(tableaux, copies=copies, on_paper=4),
            _after_cut(trace.problem),
        )
    )


def _after_cut(problem: Problem) -> Group:
    """It is not called `answer`: that would be taken for the integer problem's."""
    fields = (replace(field, hint="") for field in answer_group(problem, "after_cut").fields)
    verdict = forms.yes_or_no("after_cut.integer", say("gomory.is-it-the-optimum"))
    return Group(say("gomory.after-cut"), (*fields, verdict))


def _ending(trace: Trace) -> dict[str, object]:
    return answer_of(trace) | ({"integer": "yes" if is_integer(trace.x) else "no"} if trace.x else {})


def _typed(row: Constraint, names: tuple[str, ...]) -> str:
    terms = " ".join(
        f"{'-' if a < 0 else '+'} {f'{abs(a)} ' * (abs(a) != 1)}{name}"
        for a, name in zip(row.coefficients, names, strict=True)
        if a
    )
    return f"{terms.removeprefix('+ ') or f'0 {names[0]}'} {row.relation} {row.rhs}"


def solution_of(setting: Setting, style: Style) -> Work:
    form, trace = setting.form, setting.trace
    tableaux = (written(Notation(style, trace.form), step.tableau, step.move) for step in trace.steps)
    return Work.of(
        {
            "row": form.names[setting.source],
            "cut": _typed(setting.cut, form.names),
            "original": _typed(in_lowest_terms(in_variables(form, setting.cut)), form.problem.variables),
            "tableaux": [{key: value for key, value in each.items() if key != "phase"} for each in tableaux],
            "after_cut": _ending(trace),
        }
    )


def quiz_of(setting: Setting, style: Style) -> Quiz:
    notation, problem, cut = Notation(style, setting.form), setting.form.problem, setting.cut
    columns, rhs = list(variable_choices(notation, setting.tableau.width).values()), say("gomory.quiz.rhs")
    fields = (
        forms.vector("cut", say("gomory.cut"), [*columns, rhs]),
        forms.vector(
            "original", say("gomory.original"), [*(Math(maths.variable(x)) for x in problem.variables), rhs]
        ),
    )
    row = in_lowest_terms(in_variables(setting.form, cut))
    key = {"cut": (*cut.coefficients, cut.rhs), "original": (*row.coefficients, row.rhs)}
    rules = (
        *([say("gomory.quiz.row")] if setting.named_row is None else []),
        say("gomory.quiz.cut"),
        say("gomory.quiz.original", **slack_words(style)),
        say("dual-simplex.quiz.bland" if setting.rule is Rule.BLAND else "dual-simplex.quiz.dantzig"),
        say("dual-simplex.quiz.ties"),
    )
    return Quiz(
        (Group(say("gomory.title"), fields), _after_cut(problem)),
        Work.of(key | {"after_cut": _ending(setting.trace)}),
        listed_rules(rules),
    )
