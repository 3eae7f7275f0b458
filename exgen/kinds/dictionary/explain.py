"""The worked solution: the vertex's basis, its dictionary, the test, and the iterations by substitution."""

from collections.abc import Mapping
from itertools import pairwise

from exgen.document import maths
from exgen.document.blocks import Bullets, Document, Heading, System, Tone, formula, paragraph
from exgen.document.tableaux import Notation
from exgen.grading.layouts.bases.expressions import Expression, objective_expression, row_expression, spelled
from exgen.kinds.dictionary.vertex import VertexStudy
from exgen.simplex.tableau import Move, Tableau
from exgen.simplex.trace import Step, Trace
from exgen.text import Inline, Math, joined, say, series
from exgen.topics.narration.brief import lead
from exgen.topics.narration.iteration import Narrator
from exgen.topics.narration.outcome import MAX_LISTED
from exgen.topics.narration.run import is_showable
from exgen.topics.narration.standard import conversion, explain_standard_form


def explain(study: VertexStudy, *, is_brief: bool = False) -> Document:
    notation = study.notation
    narrator, conclusion = Narrator(notation, is_brief=is_brief), paragraph(result(study), tone=Tone.RESULT)
    if not is_showable(Trace(notation.form, study.steps)):
        return [paragraph(say("dictionary.too-large"), tone=Tone.REMARK), conclusion]
    document = (_in_brief if is_brief else _in_full)(narrator, study)
    last = study.steps[-1].tableau
    if not study.is_optimal and study.method.is_at_vertex(last):
        variable = notation.variable(last.unbounded_columns()[0])
        document.append(paragraph(say("dictionary.unbounded", variable=variable)))
    return [*document, conclusion]


def _in_full(narrator: Narrator, study: VertexStudy) -> Document:
    notation, first = study.notation, study.steps[0].tableau
    stated = (*notation.objective_costs(first), notation.form.problem.constant)
    rows = {j: row_expression(first, i) for i, j in enumerate(first.basis)}
    document = [
        *explain_standard_form(notation),
        Heading(say("dictionary.to-basis")),
        paragraph(_basis(narrator, first)),
        paragraph(say("dictionary.solve-for-basic", count=len(first.basis))),
        _dictionary(narrator, first),
        Heading(say("dictionary.test")),
        *_objective(narrator, stated, rows, first),
        paragraph(_test(narrator, first), _meaning(study)),
    ]
    for number, (step, after) in enumerate(pairwise(study.steps), 1):
        document += [
            Heading(say("simplex.iteration", number=number)),
            *_cycle(step),
            *_iteration(narrator, step, after.tableau),
        ]
    return document


def _in_brief(narrator: Narrator, study: VertexStudy) -> Document:
    first = study.steps[0].tableau
    rule = narrator.rule(study.steps[0]) if study.steps[0].move else ""
    document: Document = [
        paragraph(conversion(study.notation), _basis(narrator, first), say("dictionary.its-dictionary")),
        _dictionary(narrator, first),
        paragraph(_test(narrator, first), _meaning(study), rule),
    ]
    for number, (step, after) in enumerate(pairwise(study.steps), 1):
        assert step.move is not None
        title = lead(say("simplex.iteration", number=number))
        document += [
            *_cycle(step),
            paragraph(title, narrator.summary(step, step.move)),
            _dictionary(narrator, after.tableau),
            paragraph(_reached(narrator, step.tableau, after.tableau)),
        ]
    return document


def _cycle(step: Step) -> Document:
    return [paragraph(say("dictionary.cycle"), tone=Tone.WARNING)] if step.repeats is not None else []


def result(study: VertexStudy) -> Inline:
    form, last = study.notation.form, study.steps[-1].tableau
    value = form.problem.value_at(study.vertex)
    if study.is_optimal:
        return say(f"dictionary.is-optimal-{form.problem.sense}", value=value)
    if study.method.is_at_vertex(last):
        return say("dictionary.is-unbounded")
    better = form.original_point(last.point())
    values = {"value": value, "better": form.original_value(last.value)}
    if len(better) > MAX_LISTED:
        return say("dictionary.is-beaten", **values)
    return say("dictionary.is-beaten-by", point=Math(maths.point(better)), **values)


def _basis(narrator: Narrator, first: Tableau) -> Inline:
    notation, point = narrator.notation, first.point()
    slacks = [j for j, column in enumerate(notation.form.columns) if column.row is not None]
    values = series(Math(f"{notation.symbol(j)} = {maths.number(point[j])}") for j in slacks)
    named = {"point": Math(maths.point(point)), "basis": narrator.basis(first)}
    if zeros := first.degenerate_variables():
        choice = say("dictionary.degenerate", variables=notation.variables(zeros), count=len(zeros), **named)
    else:
        choice = say("dictionary.basis", count=len(first.basis), **named)
    key = "dictionary.slacks" if slacks else "dictionary.no-slacks"
    return joined((say(key, values=values, **named), choice))


def _dictionary(narrator: Narrator, tableau: Tableau) -> System:
    """In brief it has the objective too, which is otherwise worked out after it."""
    notation = narrator.notation

    def cells(line: Expression) -> list[str]:
        terms = (
            ("-" if line[j] < 0 else "+", maths.term(line[j], notation.symbol(j))) if line[j] else ("", "")
            for j in tableau.nonbasic
        )
        return [maths.number(line[-1]), *(cell for term in terms for cell in term)]

    lines = [(notation.symbol(j), row_expression(tableau, i)) for i, j in enumerate(tableau.basis)]
    lines += [("z", objective_expression(notation, tableau))] if narrator.is_brief else []
    return System(tuple((name, "=", *cells(line)) for name, line in lines))


def substitution(notation: Notation, line: Expression, replaced: Mapping[int, Expression]) -> str:
    """A line with some of its variables replaced, before the brackets are multiplied out."""
    terms = (
        (a, f"({spelled(notation, replaced[j])})" if j in replaced else notation.symbol(j))
        for j, a in enumerate(line[:-1])
    )
    return maths.combination([(line[-1], ""), *terms])


def _objective(
    narrator: Narrator, old: Expression, replaced: Mapping[int, Expression], tableau: Tableau
) -> Document:
    notation = narrator.notation
    new = spelled(notation, objective_expression(notation, tableau))
    if not any(old[j] for j in replaced):
        return [paragraph(say("dictionary.objective-ready", equation=Math(f"z = {new}")))]
    worked = Math(f"z = {substitution(notation, old, replaced)}")
    return [paragraph(say("dictionary.objective", working=worked)), formula(f"z = {new}")]


def _test(narrator: Narrator, tableau: Tableau) -> Inline:
    return narrator.test_met(tableau) if tableau.is_dual_feasible() else narrator.test_failed(tableau)


def _meaning(study: VertexStudy) -> Inline:
    """What a failed test proves about the vertex."""
    first = study.steps[0].tableau
    if first.is_dual_feasible():
        return ""
    return say("dictionary.undecided" if first.degenerate_variables() else "dictionary.decided")


def _reached(narrator: Narrator, before: Tableau, after: Tableau) -> Inline:
    form = narrator.notation.form
    reached = say(
        "dictionary.stays" if after.point() == before.point() else "dictionary.moves",
        point=Math(maths.point(after.point())),
        vertex=Math(maths.point(form.original_point(after.point()))),
        value=form.original_value(after.value),
    )
    return joined((reached, _test(narrator, after)))


def _iteration(narrator: Narrator, step: Step, after: Tableau) -> Document:
    notation, tableau, move = narrator.notation, step.tableau, step.move
    assert move is not None and move.row is not None
    entering, leaving = notation.variable(move.enter), notation.variable(tableau.leaving(move))
    limits = narrator.once(say("dictionary.limits", variable=entering))
    exchange = say("dictionary.leaves", leaving=leaving, entering=entering, count=len(tableau.rows))
    solved = {move.enter: row_expression(after, move.row)}
    return [
        paragraph(narrator.entering(step, move), limits),
        Bullets(tuple(_limit(notation, tableau, Move(move.enter, i)) for i in range(len(tableau.rows)))),
        paragraph(
            narrator.tie(step, move) or narrator.once(say("dictionary.tightest", variable=leaving)),
            narrator.once(exchange, say("dictionary.leaves-again", leaving=leaving)),
        ),
        _dictionary(narrator, after),
        *_objective(narrator, objective_expression(notation, tableau), solved, after),
        paragraph(_reached(narrator, tableau, after)),
    ]


def _limit(notation: Notation, tableau: Tableau, move: Move) -> Inline:
    assert move.row is not None
    entering, line = notation.symbol(move.enter), row_expression(tableau, move.row)
    along = maths.combination([(line[-1], ""), (line[move.enter], entering)])
    equation = f"{notation.symbol(tableau.leaving(move))} = {along}"
    if (ratio := tableau.ratios(move.enter).get(move)) is None:
        return joined((Math(equation), say("dictionary.no-limit")))
    return Math(rf"{equation} \ge 0 \Rightarrow {entering} \le {maths.number(ratio)}")
