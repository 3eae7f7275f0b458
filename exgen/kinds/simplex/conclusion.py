"""Explains how a run ends, in the problem's own variables."""

from exgen.document import maths
from exgen.document.blocks import Document, Tone, formula, paragraph
from exgen.document.tableaux import Notation
from exgen.document.text import Inline, Math, joined, say, series
from exgen.kinds.simplex.standard import objective_symbol, substitution
from exgen.lp.certificate import Optimum, Ray
from exgen.lp.numbers import Vector, dot
from exgen.lp.problem import Bounds, Status
from exgen.simplex.proof import certificate, other_optimum
from exgen.simplex.trace import Trace

MAX_LISTED = 8


def explain_outcome(notation: Notation, trace: Trace) -> Document:
    """The result and what goes with it: other optima, or the ray."""
    match certificate(trace):
        case Optimum(point):
            return [
                *_reading(notation, trace),
                paragraph(result(trace), tone=Tone.RESULT),
                *_other_optima(notation, trace, point),
            ]
        case Ray(point, direction):
            rate = dot(trace.problem.objective, direction)
            value = maths.combination([(trace.problem.value_at(point), ""), (rate, "t")])
            ray = say(
                "outcome.ray",
                point=Math(maths.point(point)),
                direction=Math(maths.point(direction)),
                value=Math(value),
            )
            return [paragraph(ray), paragraph(result(trace), tone=Tone.RESULT)]
        case _:
            return [paragraph(result(trace), tone=Tone.RESULT)]


def result(trace: Trace) -> Inline:
    if trace.x is None or trace.objective is None:
        return say(
            f"outcome.unbounded-{trace.problem.sense}"
            if trace.status is Status.UNBOUNDED
            else "outcome.infeasible"
        )
    return say(f"outcome.optimal-{trace.problem.sense}", point=named_point(trace.x), value=trace.objective)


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
    back = [
        Math(f"{equation} = {maths.number(x)}")
        for j, x in enumerate(trace.x or ())
        if (equation := substitution(notation, j))
    ]
    if notation.sense() is not trace.problem.sense:
        back.append(Math(f"z = -z' = {maths.number(-final.value)}"))
    read = say("outcome.reading", names=names, values=everything, value=value)
    return (
        [paragraph(read, say("outcome.back", equations=series(back)) if back else "")]
        if len(final.names) <= 2 * MAX_LISTED
        else []
    )


def _other_optima(notation: Notation, trace: Trace, point: Vector) -> Document:
    final = trace.final
    idle = [j for j in final.nonbasic if not final.costs[j] and not final.is_fixed(j)]
    remarks: list[Inline] = []
    if (other := other_optimum(trace)) is not None:
        remarks.append(
            say(
                "outcome.other-optima",
                variables=notation.variables(idle),
                count=len(idle),
                point=Math(maths.point(other)),
            )
        )
    else:
        remarks.append(
            say("outcome.unique-despite", variables=notation.variables(idle), count=len(idle))
            if idle
            else say("outcome.unique")
        )
    if at_bound := final.degenerate_variables():
        key = (
            "outcome.degenerate"
            if all(bounds == Bounds() for bounds in final.bounds)
            else "outcome.degenerate-bounded"
        )
        remarks.append(say(key, variables=notation.variables(at_bound), count=len(at_bound)))
    return [paragraph(*remarks, tone=Tone.REMARK)] if len(point) <= MAX_LISTED else []


def explain_duals(notation: Notation, trace: Trace) -> Document:
    """The dual solution, one multiplier per constraint as stated, read from the last tableau."""
    proof, form, final = certificate(trace), trace.form, trace.final
    if not isinstance(proof, Optimum) or not proof.duals:
        return []
    slack_of = {column.row: j for j, column in enumerate(form.columns) if column.row is not None}
    written, read = notation.costs(final), []
    symbol = r"(z_{{{0}}} - c_{{{0}}})" if notation.style.row_holds == "z-c" else r"\bar{{c}}_{{{0}}}"
    for i, dual in enumerate(proof.duals):
        source = ""
        if (j := slack_of.get(i)) is not None:
            # A slack's reduced cost is −y times its coefficient in the row as stated, in the sense of a minimum.
            sign = (
                -form.problem.constraints[i].relation.slack_sign
                * form.problem.sense.sign
                * notation.cost_sign()
            )
            assert sign * written[j] == dual
            cost = symbol.format(form.names[j][1:])
            source = ("-" + cost if sign < 0 else cost.strip("()")) + " = "
        read.append(f"y_{{{i + 1}}} = {source}{maths.number(dual)}")
    from_slacks = sum(i in slack_of for i in range(len(read)))
    how = "read" if from_slacks == len(read) else "solved" if not from_slacks else "mixed"
    has_only_signs = all(not end for bounds in form.problem.bounds for end in bounds)
    check = maths.products(form.problem.rhs, proof.duals)
    if form.problem.constant:
        check += f" + {maths.factor(form.problem.constant)}"
    closing = say("outcome.strong-duality", computation=Math(check), value=trace.objective or 0)
    return [
        paragraph(joined((say("outcome.duals"), say(f"outcome.duals-{how}")))),
        formula(*read),
        paragraph(closing if has_only_signs else say("outcome.duals-with-bounds")),
    ]
