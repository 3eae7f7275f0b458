"""The statement, and the worked solution from the first tableau to the outcome."""

from exgen.document import maths
from exgen.document.blocks import Document, Heading, Tone, paragraph
from exgen.document.plane import region_figure
from exgen.document.programs import posed, written_out
from exgen.document.tableaux import Notation
from exgen.exercise import Exercise
from exgen.lp.numbers import dot
from exgen.lp.problem import Relation, Status
from exgen.simplex.start import bare_tableau
from exgen.simplex.tableau import Tableau
from exgen.simplex.trace import Trace
from exgen.text import Math, say, series
from exgen.topics.dual_simplex.given import optimal_tableau, stated_rule
from exgen.topics.dual_simplex.start import Start, stated_form
from exgen.topics.narration.brief import steps_in_brief
from exgen.topics.narration.figure import visited
from exgen.topics.narration.iteration import Narrator, cost_words, slack_words
from exgen.topics.narration.outcome import explain_duals, explain_outcome
from exgen.topics.narration.run import explain_steps, is_showable
from exgen.topics.narration.standard import conversion, explain_standard_form


def statement(exercise: Exercise, start: Start) -> Document:
    problem, rule = exercise.problem, stated_rule(exercise)
    if start.before is None:
        basis = Math(maths.braces(map(maths.variable, exercise.start_basis or ())))
        given = say("simplex.start-from", basis=basis) if exercise.start_basis else ""
        return [*posed(problem), paragraph(say("dual-simplex.task"), given, rule)]
    earlier = Notation(exercise.style, start.earlier_form)
    task = say(
        "dual-simplex.task-added",
        constraint=written_out(start.form.problem.constraints[-1]),
        variable=Math(maths.variable(start.form.names[-1])),
        **slack_words(exercise.style),
    )
    if letter := exercise.builds_on.optimum:
        return [*posed(problem), paragraph(say("parts.own-tableau", letter=letter), task, rule)]
    return [*posed(earlier.form.problem), *optimal_tableau(earlier, start.before), paragraph(task, rule)]


def explain(narrator: Narrator, start: Start, trace: Trace, given_basis: bool) -> Document:
    notation = narrator.notation
    if not is_showable(trace):
        size = {"rows": len(start.form.rows), "columns": len(start.form.columns), "count": trace.pivots}
        return [
            paragraph(say("simplex.too-large", **size), tone=Tone.REMARK),
            *explain_outcome(notation, trace),
        ]
    document = _adding(notation, start, start.before) if start.before else _standard(narrator, given_basis)
    opening = say(
        "dual-simplex.dual-feasible", basis=narrator.basis(start.tableau), **cost_words(notation, 2)
    )
    if narrator.is_brief:
        untitled = (block for block in document if not isinstance(block, Heading))
        return [*untitled, *steps_in_brief(narrator, trace, opening)]
    return [
        *document,
        Heading(say("dual-simplex.method")),
        *explain_steps(narrator, trace, opening),
        *explain_outcome(notation, trace),
        *_path(trace),
        *(explain_duals(notation, trace) if trace.status is Status.OPTIMAL else []),
    ]


def _standard(narrator: Narrator, given_basis: bool) -> Document:
    form, style = narrator.notation.form, narrator.notation.style
    stated = Notation(style, stated_form(form.problem))
    if given_basis:
        return [*explain_standard_form(stated), paragraph(say("dual-simplex.given-basis"))]
    rows = [i + 1 for i, sign in enumerate(form.row_signs) if sign < 0]
    negated = say("dual-simplex.negated", rows=series(rows), count=len(rows)) if rows else ""
    if narrator.is_brief:
        return [paragraph(conversion(stated), negated)]
    return [*explain_standard_form(stated), *([paragraph(negated)] if negated else [])]


def _adding(notation: Notation, start: Start, before: Tableau) -> Document:
    form, last = start.form, len(before.rows)
    added, point = form.problem.constraints[-1], start.earlier_form.original_point(before.point())
    sign = ">" if added.relation is Relation.LE else "<"
    violated = say(
        "dual-simplex.violated",
        point=Math(maths.point(point)),
        comparison=Math(f"{maths.number(dot(added.coefficients, point))} {sign} {maths.number(added.rhs)}"),
    )
    key = "dual-simplex.new-slack" if added.relation is Relation.LE else "dual-simplex.new-surplus"
    row = say(
        key, variable=notation.variable(before.width), equation=notation.equation(bare_tableau(form), last)
    )
    basic = sorted(j for j in before.basis if form.rows[last][j])
    factors = [form.rows[last][j] for j in basic]
    clearing = say(
        "dual-simplex.clearing" if set(factors) != {1} else "dual-simplex.clearing-plain",
        variables=notation.variables(basic),
        factors=series(factors),
        equation=notation.equation(start.tableau, last),
        count=len(basic),
    )
    return [Heading(say("dual-simplex.new-row")), paragraph(violated, row, clearing if basic else "")]


def _path(trace: Trace) -> Document:
    """With two variables, the points that approach the region from outside."""
    if len(trace.problem.objective) != 2 or trace.x is None:
        return []
    path = visited(trace)
    told = say("dual-simplex.path", last=Math(f"P_{{{len(path) - 1}}}"))
    figure = region_figure(trace.problem, objective=True, optimum=trace.x, path=path)
    return [paragraph(told, say("plane.key")), figure]
