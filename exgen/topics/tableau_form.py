"""The answer form for tableaux, and a trace written into it."""

from collections.abc import Sequence
from fractions import Fraction

from exgen.document import forms, maths
from exgen.document.forms import OUTCOMES, Entry, Field, Form, Group, Pivot, Quiz, Repeat, Slot
from exgen.document.tableaux import Grid, Notation, TableauLine, lay_out, objective_label, rhs_label
from exgen.document.work import Work
from exgen.lp.problem import Problem
from exgen.simplex.big_m import apart, parts
from exgen.simplex.rules import Rule, Ties
from exgen.simplex.start import opening_tableau
from exgen.simplex.tableau import Move, Tableau
from exgen.simplex.trace import Action, Trace
from exgen.text import Inline, Math, joined, say
from exgen.topics.narration.iteration import cost_words
from exgen.topics.quiz_rules import listed_rules


def variable_choices(notation: Notation, width: int) -> dict[str, Inline]:
    return {notation.name(j): notation.variable(j) for j in range(width)}


def tableau_field(
    notation: Notation, path: str, width: int, hint: Inline = "", shown: int | None = None
) -> Field:
    """A grid for a tableau of `width` columns, of which the first `shown` are asked for."""
    style, choices = notation.style, variable_choices(notation, width)
    columns, rhs = list(choices.items())[:shown], say("form.rhs")

    def slot(key: str, row: Inline, column: Inline, pivot: Pivot | None = None) -> Slot:
        return Slot(f"{path}.{key}", Entry.NUMBER, say("form.cell", row=row, column=column), pivot=pivot)

    def line(i: int) -> TableauLine[Slot | Inline]:
        label = Slot(
            f"{path}.basis.{i}", Entry.VARIABLE, say("form.basic", row=i + 1), forms.options(choices)
        )
        entries = [
            slot(f"rows.{i}.{j}", i + 1, name, Pivot(f"{path}.enter", name, f"{path}.leave", label.path))
            for j, (_, name) in enumerate(columns)
        ]
        return TableauLine(label, entries, slot(f"rhs.{i}", i + 1, rhs))

    objective = say("form.objective")
    costs = [slot(f"costs.{j}", objective, heading) for j, (_, heading) in enumerate(columns)]
    grid: Grid[Slot | Inline] = lay_out(
        style,
        TableauLine(say("form.basis"), [heading for _, heading in columns], rhs_label(style)),
        [line(i) for i in range(len(notation.form.rows))],
        TableauLine(
            objective_label(style) or Math("z_j - c_j" if style.row_holds == "z-c" else r"\bar{c}"),
            costs,
            slot("corner", objective, rhs),
        ),
    )
    return Field(say("form.tableau"), grid.cells, hint, grid.row_rules, grid.column_rules)


def answer_group(problem: Problem, path: str = "answer", variables: Sequence[Inline] = ()) -> Group:
    variables = variables or [Math(maths.variable(name)) for name in problem.variables]
    return Group(
        say("form.answer"),
        (
            forms.choice(f"{path}.status", say("form.status"), OUTCOMES),
            forms.number(f"{path}.objective", say("form.value"), say("form.if-optimal")),
            forms.vector(f"{path}.x", say("form.point"), variables),
        ),
    )


def answer_of(trace: Trace) -> dict[str, object]:
    found = {"objective": trace.objective, "x": trace.x} if trace.x is not None else {}
    return {"status": trace.status, **found}


def tableaux_form(notation: Notation, trace: Trace, with_bounds: bool) -> Form:
    return Form((tableaux_repeat(notation, trace, with_bounds), answer_group(trace.problem)))


def tableaux_repeat(notation: Notation, trace: Trace, with_bounds: bool = False) -> Repeat:
    """Where artificials are needed there is room for one in every row."""
    two_phases, has_spares = trace.has_phase_one, bool(trace.steps[0].tableau.artificials)
    width = len(notation.form.columns) + len(notation.form.rows) * has_spares
    choices = variable_choices(notation, width)

    hint = joined(
        (say("form.spare-columns") if has_spares else "", say("big-m.typing") if notation.big_m else "")
    )

    def fields(path: str) -> list[Field]:
        phase = forms.choice(f"{path}.phase", say("form.phase"), {"1": "I", "2": "II"}, optional=True)
        upper = forms.index_set(f"{path}.upper", say("form.upper"), choices, optional=True)
        return [
            *([phase] if two_phases else []),
            tableau_field(notation, path, width, hint or ""),
            *([upper] if with_bounds else []),
            forms.variable(f"{path}.enter", say("form.enter"), choices, optional=True),
            forms.variable(f"{path}.leave", say("form.leave"), choices, optional=True),
        ]

    # Whole dozens, so that even a long solution's length stays hidden.
    copies = 12 * (1 + (len(trace.steps) + 1) // 12)
    on_paper = len(notation.form.rows) + (6 if has_spares else 3)
    return Repeat("tableaux", "form.tableau-number", fields, copies, on_paper=on_paper)


def written(notation: Notation, tableau: Tableau, move: Move | None = None) -> dict[str, object]:
    """A tableau as a submission holds it."""
    names = tableau.names
    return {
        "phase": tableau.phase,
        "columns": names,
        "basis": [names[j] for j in tableau.basis],
        "rows": tableau.rows,
        "rhs": tableau.rhs,
        "costs": [_typed(notation, cost) for cost in notation.costs(tableau)],
        "corner": _typed(notation, notation.corner(tableau)),
        **({"upper": [names[j] for j in sorted(tableau.at_upper)]} if tableau.at_upper else {}),
        **({"enter": names[move.enter], "leave": names[tableau.leaving(move)]} if move else {}),
    }


def _typed(notation: Notation, value: Fraction) -> Fraction | str:
    """With M as in `-3M/2 + 1`."""
    if not notation.has_m(value):
        return value
    constant, multiple = parts(value)
    top, slash, bottom = str(abs(multiple)).partition("/")
    term = f"{'-' * (multiple < 0)}{top * (top != '1')}M{slash}{bottom}"
    return f"{term} {'-' if constant < 0 else '+'} {abs(constant)}" if constant else term


def pivot_rules(notation: Notation, rule: Rule) -> list[Inline]:
    """The sentences that leave a student exactly one path: the reference solution's."""
    ties = Ties.LOWEST_INDEX if rule is Rule.BLAND else notation.style.ties
    return [
        say("quiz.bland" if rule is Rule.BLAND else "quiz.dantzig"),
        say(f"quiz.ties-{ties}"),
        say("quiz.row-order"),
    ]


def sign_rule(notation: Notation) -> Inline:
    """The grader forgives another convention; a fixed key cannot."""
    style = notation.style
    key = "quiz.signs-kept" if style.keeps_max else "quiz.signs-min"
    return say(key, corner=Math(style.corner), **cost_words(notation, 2))


def _quiz_grid(
    notation: Notation, path: str, tableau: Tableau, width: int, shown: int
) -> tuple[tuple[Field, ...], dict[str, object]]:
    """Its fields and its key. A fixed key cannot read a + bM, so the b have a row of their own."""
    grid = tableau_field(notation, path, width, shown=shown)
    if not notation.big_m:
        return (grid,), written(notation, tableau)
    constants, multiples = apart(tableau)
    entries = [*map(notation.variable, range(shown)), rhs_label(notation.style)]
    row = [*notation.costs(multiples)[:shown], notation.corner(multiples)]
    return (grid, forms.vector(f"{path}.m", say("big-m.multiples"), entries)), written(
        notation, constants
    ) | {"m": row}


def tableaux_quiz(notation: Notation, trace: Trace, rule: Rule) -> Quiz:
    """Three grids, whatever the outcome: the first tableau, the second, and the last.

    Artificial columns are left out, since their presence in the last one would show infeasibility.
    """
    canonical = [step.tableau for step in trace.steps if step.action is not Action.PRICE_OUT]
    chosen = {"first": canonical[0], "second": canonical[min(1, len(canonical) - 1)], "last": canonical[-1]}
    width, shown = len(canonical[0].names), len(notation.form.columns)
    grids = {name: _quiz_grid(notation, name, tableau, width, shown) for name, tableau in chosen.items()}
    groups = [Group(say(f"quiz.{name}"), fields) for name, (fields, _) in grids.items()]
    rules = [sign_rule(notation), *pivot_rules(notation, rule), say("quiz.stop")]
    if trace.has_phase_one:
        rules += [say("quiz.artificials"), say("quiz.end-of-phase-one")]
    elif width > shown:
        rules += [say("quiz.artificials"), say("big-m.quiz-stop"), say("big-m.quiz-parts")]
    if opening_tableau(notation.form).basis != canonical[0].basis:
        rules.append(say("quiz.given-order"))
    key = {name: filled for name, (_, filled) in grids.items()} | {"answer": answer_of(trace)}
    return Quiz((*groups, answer_group(trace.problem)), Work.of(key), listed_rules(rules))
