"""Explains how a run ends, in the problem's own variables."""

from exgen.document import maths
from exgen.document.blocks import Document, Tone, formula, paragraph
from exgen.document.tableaux import Notation
from exgen.grading.layouts.bases.symbols import index
from exgen.lp.certificate import Optimum, Ray
from exgen.lp.numbers import Vector, dot
from exgen.lp.problem import Bounds, Relation, Status
from exgen.simplex.proof import certificate, other_optimum
from exgen.simplex.tableau import Tableau
from exgen.simplex.trace import Trace
from exgen.text import Inline, Math, joined, say, series
from exgen.topics.narration.iteration import cost_words
from exgen.topics.narration.standard import objective_symbol, substitution

MAX_LISTED = 8


def explain_outcome(notation: Notation, trace: Trace) -> Document:
    """The result and what goes with it: other optima, or the ray."""
    conclusion = paragraph(result(trace), tone=Tone.RESULT)
    if trace.status is Status.OPTIMAL:
        return [*_reading(notation, trace), conclusion, *_remarks(notation, trace)]
    return [paragraph(_ray(trace)), conclusion] if trace.status is Status.UNBOUNDED else [conclusion]


def outcome_in_brief(notation: Notation, trace: Trace, why: Inline = "") -> Document:
    """Why the run ends, the way back to the problem's own variables, the result and any other optimum."""
    other = other_optimum(trace)
    also = say("brief.other-optima", point=Math(maths.point(other))) if other is not None else ""
    back = _back(notation, trace) if trace.status is Status.OPTIMAL else ""
    told = joined((why, _ray(trace) if trace.status is Status.UNBOUNDED else back))
    return [*([paragraph(told)] if told else []), paragraph(result(trace), also, tone=Tone.RESULT)]


def _ray(trace: Trace) -> Inline:
    ray, problem = certificate(trace), trace.problem
    assert isinstance(ray, Ray)
    rate = dot(problem.objective, ray.direction)
    return say(
        "outcome.ray",
        point=Math(maths.point(ray.point)),
        direction=Math(maths.point(ray.direction)),
        value=Math(maths.combination([(problem.value_at(ray.point), ""), (rate, "t")])),
    )


def result(trace: Trace) -> Inline:
    if trace.x is None or trace.objective is None:
        return say(
            f"outcome.unbounded-{trace.problem.sense}"
            if trace.status is Status.UNBOUNDED
            else "outcome.infeasible"
        )
    return say(
        f"outcome.optimal-{trace.problem.sense}", point=_optimum(trace, trace.x), value=trace.objective
    )


def _optimum(trace: Trace, point: Vector) -> Inline:
    """By name if a variable was added to the problem, since its place is then not its number."""
    if not (added := trace.form.added_names):
        return named_point(point)
    names = (added.get(name, name) for name in trace.problem.variables)
    return series(
        Math(f"{maths.variable(name)} = {maths.number(a)}") for name, a in zip(names, point, strict=True)
    )


def named_point(point: Vector, letter: str = "x") -> Inline:
    """A short point as a tuple; a long one by its nonzero entries."""
    if len(point) <= MAX_LISTED or not any(point):
        return Math(f"{letter}^* = {maths.point(point)}")
    entries = series(
        Math(f"{letter}_{{{j}}} = {maths.number(value)}") for j, value in enumerate(point, 1) if value
    )
    return entries if all(point) else say("outcome.others-zero", entries=entries)


def _reading(notation: Notation, trace: Trace) -> Document:
    final = trace.final
    everything = Math(maths.point(final.point()))
    names = Math("(" + r",\allowbreak ".join(map(notation.symbol, range(len(final.names)))) + ")")
    value = Math(f"{objective_symbol(notation)} = {maths.number(notation.sense().sign * final.value)}")
    read = say("outcome.reading", names=names, values=everything, value=value)
    return [paragraph(read, _back(notation, trace))] if len(final.names) <= 2 * MAX_LISTED else []


def _back(notation: Notation, trace: Trace) -> Inline:
    back = [
        Math(f"{equation} = {maths.number(x)}")
        for j, x in enumerate(trace.x or ())
        if (equation := substitution(notation, j))
    ]
    if notation.is_converted:
        back.append(Math(f"z = -z' = {maths.number(-trace.final.value)}"))
    return say("outcome.back", equations=series(back)) if back else ""


def _remarks(notation: Notation, trace: Trace) -> Document:
    if len(trace.problem.objective) > MAX_LISTED:
        return []
    return [paragraph(_uniqueness(notation, trace), _degeneracy(notation, trace.final), tone=Tone.REMARK)]


def _uniqueness(notation: Notation, trace: Trace) -> Inline:
    final = trace.final
    movable = [j for j in final.nonbasic if not final.is_fixed(j)]
    if not (idle := [j for j in movable if not final.costs[j]]):
        return say("outcome.unique" if movable else "outcome.only-point")
    named = cost_words(notation, final.phase) | {"variables": notation.variables(idle), "count": len(idle)}
    if (other := other_optimum(trace)) is None:
        return say("outcome.unique-despite", **named)
    return say("outcome.other-optima", point=Math(maths.point(other)), **named)


def _degeneracy(notation: Notation, final: Tableau) -> Inline:
    if not (at_bound := final.degenerate_variables()):
        return ""
    has_only_signs = all(bounds == Bounds() for bounds in final.bounds)
    key = "outcome.degenerate" if has_only_signs else "outcome.degenerate-bounded"
    return say(key, variables=notation.variables(at_bound), count=len(at_bound))


def explain_duals(notation: Notation, trace: Trace) -> Document:
    """The dual solution, one multiplier per constraint as stated, read from the last tableau."""
    proof, form = certificate(trace), trace.form
    has_m = any(j >= trace.final.width for j in trace.final.basis)  # So have the multipliers.
    if not isinstance(proof, Optimum) or not proof.duals or has_m:
        return []
    slack_of = {column.row: j for j, column in enumerate(form.columns) if column.row is not None}
    sources = [_source(notation, i, slack_of[i]) if i in slack_of else "" for i in range(len(proof.duals))]
    letter = notation.style.dual_letter
    values = (
        f"{letter}_{{{i}}} = {source}{maths.number(dual)}"
        for i, (source, dual) in enumerate(zip(sources, proof.duals, strict=True), 1)
    )
    solved = say("outcome.duals-mixed" if any(sources) else "outcome.duals-solved", y=Math(letter))
    return [
        paragraph(
            say("outcome.duals", y=Math(letter)),
            _sign_rule(notation) if any(sources) else "",
            "" if all(sources) else solved,
        ),
        formula(*values),
        paragraph(
            say("outcome.duals-bound-rows") if form.bound_rows and not all(sources) else "",
            say("outcome.duals-redundant") if len(trace.final.rows) < len(form.rows) else "",
            _dual_value(trace, proof.duals, letter),
        ),
    ]


def _sign(notation: Notation, relation: Relation) -> int:
    """In a minimum, a slack's reduced cost is −y times its coefficient in the row as stated."""
    return -relation.slack_sign * notation.form.problem.sense.sign * notation.cost_sign()


def _entry(notation: Notation, subscript: str, sign: int = 1) -> str:
    """An entry of the objective row, or its opposite."""
    if notation.style.row_holds == "c-z":
        return rf"{'-' * (sign < 0)}\bar{{c}}_{{{subscript}}}"
    difference = f"z_{{{subscript}}} - c_{{{subscript}}}"
    return f"-({difference})" if sign < 0 else difference


def _sign_rule(notation: Notation) -> Inline:
    style = notation.style
    at_most, at_least = (
        Math(f"{style.dual_letter}_i = {_entry(notation, 'j', _sign(notation, relation))}")
        for relation in (Relation.LE, Relation.GE)
    )
    return say(
        "outcome.duals-read",
        entry=Math(_entry(notation, "j")),
        at_most=at_most,
        at_least=at_least,
        variable=say(f"simplex.terms.{style.terms}.either"),
    )


def _source(notation: Notation, row: int, slack: int) -> str:
    """The entry of the objective row that a multiplier equals, as TeX that ends in `=`."""
    sign = _sign(notation, notation.form.problem.constraints[row].relation)
    return f"{_entry(notation, index(notation, slack), sign)} = "


def _dual_value(trace: Trace, duals: Vector, letter: str) -> Inline:
    problem = trace.problem
    if any(end for bounds in problem.bounds for end in bounds):
        return say("outcome.duals-with-bounds", y=Math(letter))
    check = maths.products(problem.rhs, duals)
    if problem.constant:
        check += f" + {maths.factor(problem.constant)}"
    return say("outcome.strong-duality", computation=Math(check), value=trace.objective or 0)
