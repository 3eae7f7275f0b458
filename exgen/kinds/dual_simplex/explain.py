"""The statement, and the worked solution from the first tableau to the outcome."""

from exgen.document import maths
from exgen.document.blocks import Document, Heading, Tone, formula, paragraph
from exgen.document.plane import region_figure
from exgen.document.programs import posed, written_out
from exgen.document.tableaux import Notation
from exgen.exercise import Exercise
from exgen.kinds.dual_simplex.narrator import DualNarrator
from exgen.kinds.dual_simplex.start import Start, stated_form
from exgen.lp.numbers import ONE, dot
from exgen.lp.problem import Relation, Status
from exgen.simplex.dual import impossible_rows
from exgen.simplex.rules import Rule
from exgen.simplex.start import bare_tableau
from exgen.simplex.tableau import Tableau
from exgen.simplex.trace import Action, Trace
from exgen.text import Inline, Math, say, series
from exgen.topics.narration.figure import visited
from exgen.topics.narration.iteration import cost_words
from exgen.topics.narration.outcome import explain_duals, explain_outcome, result
from exgen.topics.narration.run import is_showable
from exgen.topics.narration.standard import explain_standard_form, substitution
from exgen.topics.shown_tableau import objective_row_holds


def statement(exercise: Exercise, start: Start) -> Document:
    problem = exercise.problem
    rule = "" if exercise.rule is Rule.ANY else say(f"dual-simplex.rule-{exercise.rule}")
    if start.before is None:
        basis = Math(maths.braces(map(maths.variable, exercise.start_basis or ())))
        given = say("simplex.start-from", basis=basis) if exercise.start_basis else ""
        return [*posed(problem), paragraph(say("dual-simplex.task"), given, rule)]
    earlier = Notation(exercise.style, start.earlier_form)
    task = say(
        "dual-simplex.task-added",
        constraint=written_out(start.form.problem.constraints[-1]),
        slack=Math(maths.variable(start.form.names[-1])),
    )
    if letter := exercise.builds_on.optimum:
        return [*posed(problem), paragraph(say("parts.own-tableau", letter=letter), task, rule)]
    return [*posed(earlier.form.problem), *optimal_tableau(earlier, start.before), paragraph(task, rule)]


def optimal_tableau(earlier: Notation, before: Tableau) -> Document:
    return [paragraph(*_conventions(earlier), objective_row_holds(earlier)), earlier.table(before)]


def _conventions(earlier: Notation) -> list[Inline]:
    """What the columns of the given tableau stand for."""
    form = earlier.form
    equations = [Math(tex) for j in range(len(form.offsets)) if (tex := substitution(earlier, j))]
    slacks = {j: column.row + 1 for j, column in enumerate(form.columns) if column.row is not None}
    variables, rows = earlier.variables(list(slacks)), series(slacks.values())
    return [
        say("bases.substitute", equations=series(equations)) if equations else "",
        say("bases.bound-rows") if form.bound_rows else "",
        say("sensitivity.added", variables=variables, rows=rows, count=len(slacks)) if slacks else "",
        say(
            "sensitivity.tableau"
            if earlier.sense() is form.problem.sense
            else "sensitivity.tableau-converted"
        ),
    ]


def explain(notation: Notation, start: Start, trace: Trace, given_basis: bool) -> Document:
    if not is_showable(trace):
        size = {"rows": len(start.form.rows), "columns": len(start.form.columns), "count": trace.pivots}
        return [paragraph(say("simplex.too-large", **size), tone=Tone.REMARK), *_outcome(notation, trace)]
    narrator = DualNarrator(notation)
    document = _adding(notation, start, start.before) if start.before else _standard(notation, given_basis)
    first = start.tableau
    opening = say("dual-simplex.dual-feasible", basis=narrator.basis(first), **cost_words(notation, 2))
    numbers: dict[int, int] = {}
    document.append(Heading(say("dual-simplex.method")))
    for index, step in enumerate(trace.steps):
        if step.action is Action.PRICE_OUT:
            document += narrator.pricing(step.tableau)
            continue
        if not numbers:
            document.append(paragraph(opening))
        if step.move is not None:
            numbers[index] = len(numbers) + 1
        key = "simplex.iteration" if step.move else "simplex.last-of-phase-2"
        document.append(Heading(say(key, number=len(numbers)), 3))
        if step.repeats is not None:
            cycle = say("simplex.cycle", basis=narrator.basis(step.tableau), number=numbers[step.repeats])
            document.append(paragraph(cycle, tone=Tone.WARNING))
        document += narrator.iteration(step, step.move) if step.move else _ending(narrator, step.tableau)
    return [*document, *_outcome(notation, trace), *_path(trace), *_duals(notation, trace)]


def _standard(notation: Notation, given_basis: bool) -> Document:
    form = notation.form
    document = explain_standard_form(Notation(notation.style, stated_form(form.problem)))
    if given_basis:
        return [*document, paragraph(say("dual-simplex.given-basis"))]
    if rows := [i + 1 for i, sign in enumerate(form.row_signs) if sign < 0]:
        document.append(paragraph(say("dual-simplex.negated", rows=series(rows), count=len(rows))))
    return document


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
    document: Document = [
        Heading(say("dual-simplex.new-row")),
        paragraph(violated, say(key, variable=notation.variable(before.width))),
        formula(notation.equation(bare_tableau(form), last).tex),
    ]
    if basic := [(i, j) for i, j in enumerate(before.basis, 1) if form.rows[last][j]]:
        new = f"r_{{{last + 1}}}"
        operation = maths.combination([(ONE, new), *((-form.rows[last][j], f"r_{{{i}}}") for i, j in basic)])
        clearing = say(
            "dual-simplex.clearing",
            variables=notation.variables(sorted(j for _, j in basic)),
            count=len(basic),
        )
        document += [
            paragraph(clearing),
            formula(f"{new}' = {operation}", notation.equation(start.tableau, last).tex),
        ]
    return document


def _ending(narrator: DualNarrator, final: Tableau) -> Document:
    return [*narrator.tableau(final), paragraph(_why_it_ends(narrator, final))]


def _why_it_ends(narrator: DualNarrator, final: Tableau) -> Inline:
    if final.is_feasible():
        return narrator.test_met(final)
    row = impossible_rows(final)[0]
    variable = narrator.notation.variable(final.basis[row])
    return say(
        "dual-simplex.impossible-row", variable=variable, equation=narrator.notation.equation(final, row)
    )


def _outcome(notation: Notation, trace: Trace) -> Document:
    if trace.status is Status.OPTIMAL:
        return explain_outcome(notation, trace)
    return [paragraph(result(trace), tone=Tone.RESULT)]


def _duals(notation: Notation, trace: Trace) -> Document:
    return explain_duals(notation, trace) if trace.status is Status.OPTIMAL else []


def _path(trace: Trace) -> Document:
    """With two variables, the points that approach the region from outside."""
    if len(trace.problem.objective) != 2 or trace.x is None:
        return []
    path = visited(trace)
    told = say("dual-simplex.path", last=Math(f"P_{{{len(path) - 1}}}"))
    figure = region_figure(trace.problem, objective=True, optimum=trace.x, path=path)
    return [paragraph(told, say("plane.key")), figure]
