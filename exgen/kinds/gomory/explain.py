"""The statement, and the worked solution: the cut, the dual simplex, and what is left to do."""

from dataclasses import replace
from itertools import islice, takewhile

from exgen.document import maths
from exgen.document.blocks import Bullets, Document, Heading, Paragraph, Tone, paragraph
from exgen.document.plane import region_figure
from exgen.document.programs import fits_a_page, posed, program, written_out
from exgen.document.tableaux import Notation
from exgen.errors import RequestError
from exgen.exercise import Exercise
from exgen.integer.cuts import (
    Round,
    column_in_variables,
    cutting_planes,
    gomory_cut,
    in_lowest_terms,
    in_variables,
)
from exgen.integer.optimum import integer_optimum
from exgen.kinds.gomory.setting import Setting
from exgen.lp.numbers import Vector
from exgen.lp.problem import Constraint, Problem
from exgen.lp.standard import StandardForm
from exgen.lp.vectors import is_integer
from exgen.simplex.trace import Trace
from exgen.text import Inline, Math, joined, say, series
from exgen.topics.dual_simplex.given import column_meanings, optimal_tableau, stated_rule
from exgen.topics.dual_simplex.narrator import DualNarrator
from exgen.topics.narration.brief import steps_in_brief
from exgen.topics.narration.iteration import slack_words
from exgen.topics.narration.outcome import result
from exgen.topics.narration.run import explain_steps, is_showable

MAX_CUTS = 10
"""The worked solution follows this many further cuts."""


def statement(exercise: Exercise, setting: Setting) -> Document:
    problem, notation = exercise.problem, Notation(exercise.style, setting.form)
    row = say("gomory.any-row")
    if setting.named_row is not None:
        row = say("gomory.this-row", variable=notation.variable(setting.named_row))
    slack = Math(maths.variable(setting.trace.form.names[-1]))
    task = joined(
        (say("gomory.task", row=row, variable=slack, **slack_words(exercise.style)), stated_rule(exercise))
    )
    if letter := exercise.builds_on.optimum:
        columns = column_meanings(notation)
        return [*posed(problem), paragraph(say("parts.own-tableau", letter=letter), *columns, task)]
    if (relaxation := setting.form.problem) == problem.relaxation():
        given = optimal_tableau(notation, setting.tableau, say("gomory.relaxation"))
    else:
        rewritten = paragraph(say("gomory.rewritten", **slack_words(exercise.style)))
        given = [rewritten, program(relaxation), *optimal_tableau(notation, setting.tableau)]
    return [*posed(problem), *given, paragraph(task)]


def cut_written(cut: Constraint, notation: Notation) -> Math:
    return written_out(cut, [notation.symbol(j) for j in range(len(cut.coefficients))])


def substituted(cut: Constraint, form: StandardForm) -> Math:
    return _simplified(in_variables(form, cut))


def _simplified(cut: Constraint) -> Math:
    row = in_lowest_terms(cut)
    return written_out(row.negated() if max(row.coefficients) <= 0 > row.rhs else row)


def slack_equations(cut: Constraint, notation: Notation) -> Inline:
    """The cut's columns in the problem's own variables."""
    form, symbols = notation.form, list(map(maths.variable, notation.form.problem.variables))
    equations = []
    for j, a in enumerate(cut.coefficients):
        if a and form.names[j] not in form.problem.variables:
            coefficients, constant = column_in_variables(form, j)
            terms = [*zip(coefficients, symbols, strict=True)]
            terms = [(constant, ""), *terms] if constant > 0 else [*terms, (constant, "")]
            equations.append(Math(f"{notation.symbol(j)} = {maths.combination(terms)}"))
    return series(equations) if equations else ""


def substitution(cut: Constraint, notation: Notation) -> Inline:
    row, equations = substituted(cut, notation.form), slack_equations(cut, notation)
    return (
        say("gomory.substituting", equations=equations, row=row)
        if equations
        else say("gomory.no-slack", row=row)
    )


def fractional_parts(source: Constraint) -> Inline:
    numbers = dict.fromkeys(a for a in (*source.coefficients, source.rhs) if a.denominator > 1)
    steps = {a: rf" = {maths.number(a)} + {-(a // 1)}" * (a < 0) for a in numbers}
    return series(
        Math(rf"\left\{{{maths.number(a)}\right\}}{steps[a]} = {maths.number(a % 1)}") for a in numbers
    )


def derivation(setting: Setting, notation: Notation) -> Inline:
    row = setting.tableau.basis.index(setting.source)
    return say(
        "gomory.derivation",
        variable=notation.variable(setting.source),
        equation=notation.equation(setting.tableau, row),
        parts=fractional_parts(setting.sources[setting.source]),
        cut=cut_written(setting.cut, notation),
    )


def verdict_on(point: Vector) -> Inline:
    return say(
        "gomory.verdict-yes" if is_integer(point) else "gomory.verdict-no", point=Math(maths.point(point))
    )


def cuts_by_row(setting: Setting, notation: Notation) -> list[Inline]:
    """The reference solution's first. Where the statement names the row, that one alone."""
    rows = [j for j in setting.sources if setting.named_row in (None, j)]
    return [
        say(
            "gomory.by-row",
            variable=notation.variable(j),
            cut=cut_written(cut, notation),
            row=substituted(cut, setting.form),
            outcome=_reached(setting.run(cut)),
        )
        for j in rows
        for cut in [gomory_cut(setting.sources[j])]
    ]


def _reached(trace: Trace) -> Inline:
    if trace.x is None or trace.objective is None:
        return say("gomory.reaches-nothing")
    key = "gomory.reaches-integer" if is_integer(trace.x) else "gomory.reaches-fractional"
    return say(key, point=Math(maths.point(trace.x)), value=trace.objective)


def explain(exercise: Exercise, setting: Setting, *, is_brief: bool) -> Document:
    notation, trace = Notation(exercise.style, setting.form), setting.trace
    narrator = DualNarrator(Notation(exercise.style, trace.form), is_brief=is_brief)
    tableau, first = setting.tableau, trace.steps[0].tableau
    given = optimal_tableau(notation, tableau, say("gomory.relaxation")) if exercise.builds_on.optimum else []
    vertex = Math(maths.point(setting.form.original_point(tableau.point())))
    opening = say("gomory.not-integer", point=vertex, value=setting.form.original_value(tableau.value))
    new_row = say(
        "gomory.new-row",
        variable=narrator.notation.variable(tableau.width),
        equation=narrator.notation.equation(first, len(tableau.rows)),
    )
    others = cuts_by_row(setting, notation)[1:]
    other_rows: Document = [paragraph(say("gomory.other-rows", count=len(others))), Bullets(tuple(others))]
    if not is_showable(trace):
        note = say("simplex.too-large", rows=len(first.rows), columns=first.width, count=trace.pivots)
        steps: Document = [paragraph(new_row), paragraph(note, tone=Tone.REMARK)]
    elif is_brief:
        told = steps_in_brief(narrator, trace, new_row)
        steps = [block for block in told if not isinstance(block, Paragraph) or block.tone is not Tone.RESULT]
    else:
        steps = [Heading(say("dual-simplex.method")), *explain_steps(narrator, trace, new_row)]
    if is_brief:
        cut = paragraph(opening, derivation(setting, notation), substitution(setting.cut, notation))
        return [
            *given,
            cut,
            *steps,
            _conclusion(trace),
            *other_rows * bool(others),
            *_beyond(exercise, trace, 0),
        ]
    return [
        *given,
        Heading(say("gomory.cut")),
        paragraph(opening, say("gomory.rule", **slack_words(exercise.style))),
        paragraph(derivation(setting, notation)),
        paragraph(substitution(setting.cut, notation)),
        *steps,
        _conclusion(trace),
        *_figure(setting),
        *other_rows * bool(others),
        *_beyond(exercise, trace, MAX_CUTS),
    ]


def _conclusion(trace: Trace) -> Paragraph:
    if trace.x is None or trace.objective is None:
        return paragraph(say("gomory.no-integer-point"), tone=Tone.RESULT)
    if is_integer(trace.x):
        return paragraph(say("gomory.is-integer"), result(trace), tone=Tone.RESULT)
    point = Math(maths.point(trace.x))
    told = say(f"gomory.still-fractional-{trace.problem.sense}", point=point, value=trace.objective)
    return paragraph(told, tone=Tone.RESULT)


def _figure(setting: Setting) -> Document:
    trace = setting.trace
    if len(trace.problem.objective) != 2 or trace.x is None:
        return []
    path = [setting.form.original_point(setting.tableau.point()), trace.x]
    figure = region_figure(
        trace.problem,
        objective=False,
        optimum=trace.x,
        path=path,
        integer_points=True,
        stressed=trace.problem.constraints[-1],
    )
    return [paragraph(say("gomory.figure", number=len(trace.problem.constraints)), say("plane.key")), figure]


def _beyond(exercise: Exercise, trace: Trace, most: int) -> Document:
    """What the exercise does not ask: up to `most` further cuts, and the integer optimum."""
    if trace.x is None or is_integer(trace.x):
        return []
    rounds = list(takewhile(_is_legible, islice(cutting_planes(trace.form, trace.final), most)))
    last = rounds[-1].trace if rounds else trace
    document: Document = []
    if rounds:
        listed = (
            say("gomory.round", row=_simplified(each.row), outcome=_reached(each.trace)) for each in rounds
        )
        document = [paragraph(say("gomory.going-on")), Bullets(tuple(listed))]
    if last.x is None or is_integer(last.x):
        return [*document, replace(_conclusion(last), tone=Tone.REMARK)]
    stop = say("gomory.stopped", count=len(rounds) + 1) if most else ""
    return [*document, paragraph(stop, _by_branching(exercise.problem), tone=Tone.REMARK)]


def _is_legible(each: Round) -> bool:
    return fits_a_page([(*each.row.coefficients, each.row.rhs), each.trace.x or ()])


def _by_branching(problem: Problem) -> Inline:
    try:
        return joined((say("gomory.by-branching"), result(integer_optimum(problem))))
    except RequestError:
        return say("gomory.optimum-unknown")
