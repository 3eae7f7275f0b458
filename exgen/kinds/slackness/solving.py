"""Explains how the system is solved, and whether a solution of it is dual feasible."""

from dataclasses import replace

from exgen.document import blocks, maths
from exgen.document.blocks import Document, Heading, formula, listing, paragraph
from exgen.document.programs import aligned_terms, bounds_note, written_out
from exgen.kinds.slackness.system import (
    SlacknessSystem,
    SolutionSet,
    parameter_range,
    solutions_of,
    solved_for_parameter,
)
from exgen.lp.numbers import ZERO, dot
from exgen.lp.problem import FREE, Problem
from exgen.text import Inline, Math, joined, say, series
from exgen.topics.duals.emptiness import explain_emptiness
from exgen.topics.duals.pair import Side
from exgen.topics.duals.points import named, substitution, violation


def explain_system(dual: Side, system: SlacknessSystem, *, brief: bool) -> Document:
    document: Document = [Heading(say("slackness.system"))]
    if system.equations:
        rows = tuple(
            (*aligned_terms(row.coefficients, dual.symbols), "=", maths.number(row.rhs))
            for row in system.equations
        )
        opening = say("slackness.remains" if system.zero else "slackness.to-solve", count=len(rows))
        document += [paragraph(opening), blocks.System(rows)]
    if (family := system.solutions) is None:
        return [*document, paragraph(why_no_solution(dual, system))]
    if family.free:
        return [*document, *_many(dual, system, family)]
    found = say("slackness.one-solution", point=named(dual, family.origin))
    opening = say("slackness.substitute-dual", y=dual.vector)
    closing = violation(dual, family.origin) or say("slackness.dual-is-feasible", y=dual.vector)
    if brief:
        return [*document, *substitution(dual, family.origin, joined((found, opening)), closing, brief=True)]
    checked = substitution(dual, family.origin, opening, closing, brief=False)
    return [*document, paragraph(found), Heading(say("slackness.dual-feasibility")), *checked]


def why_no_solution(dual: Side, system: SlacknessSystem) -> Inline:
    """The first equation that contradicts those before it, which fix the value of its left side."""
    equations, unknowns = system.equations, system.unknowns
    families = (solutions_of(equations[:count], unknowns, dual.size) for count in range(len(equations)))
    count, family = [(k, each) for k, each in enumerate(families) if each][-1]
    clash = equations[count]
    equation = written_out(clash, dual.symbols)
    if not any(clash.coefficients):
        return say("slackness.absurd", equation=equation)
    values: dict[str, Inline] = {
        "count": count,
        "equation": equation,
        "left": dot(clash.coefficients, family.origin),
    }
    if family.free:
        return say("slackness.clash-implied", **values)
    found = series(Math(f"{dual.symbols[i]} = {maths.number(family.origin[i])}") for i in unknowns)
    return say("slackness.clash", found=found, **values)


def _many(dual: Side, system: SlacknessSystem, family: SolutionSet) -> Document:
    problem = system.in_parameters(family)
    in_parameters = replace(dual, problem=problem, letter="t")
    names = ["t"] if len(family.free) == 1 else in_parameters.symbols
    chosen = series(Math(f"{dual.symbols[i]} = {t}") for i, t in zip(family.free, names, strict=True))
    general = (
        f"{symbol} = "
        + maths.combination([(family.origin[i], ""), *zip(family.rates(i), names, strict=True)])
        for i, symbol in enumerate(dual.symbols)
    )
    document: Document = [
        paragraph(say("slackness.many-solutions", chosen=chosen)),
        formula(*general),
        Heading(say("slackness.dual-feasibility")),
    ]
    if problem.constraints:
        document += [paragraph(say("slackness.impose")), _conditions(dual, system, problem, names)]
    if (y := system.feasible_solution) is None:
        return [*document, *(_no_parameter(problem) if len(names) == 1 else _no_parameters(in_parameters))]
    values = series(Math(f"{t} = {maths.number(y[i])}") for i, t in zip(family.free, names, strict=True))
    return [*document, paragraph(*_choice(problem, values, named(dual, y)))]


def _conditions(dual: Side, system: SlacknessSystem, problem: Problem, names: list[str]) -> blocks.Table:
    rows = []
    for number, (condition, row) in enumerate(
        zip(system.other_conditions, problem.constraints, strict=True), 1
    ):
        if any(row.coefficients):
            becomes: Inline = written_out(solved_for_parameter(row) if len(names) == 1 else row, names)
        else:
            becomes = say("slackness.always" if row.relation.holds(ZERO, row.rhs) else "slackness.never")
        rows.append((f"({number})" if len(names) > 1 else "", written_out(condition, dual.symbols), becomes))
    return listing(("", say("slackness.condition"), say("slackness.becomes")), rows, "rrl")


def _choice(problem: Problem, values: Inline, point: Inline) -> list[Inline]:
    if len(problem.objective) > 1:
        return [say("slackness.some-values", values=values, point=point)]
    allowed = parameter_range(problem)
    if allowed.lower is not None and allowed.lower == allowed.upper:
        return [say("slackness.only-value", values=values, point=point)]
    interval = bounds_note([allowed], ["t"])
    return [
        say("slackness.any-t") if allowed == FREE else say("slackness.interval", interval=interval),
        say("slackness.for-example", values=values, point=point),
    ]


def _no_parameter(problem: Problem) -> Document:
    allowed = parameter_range(problem)
    if allowed.is_empty:
        return [paragraph(say("slackness.no-t", lower=allowed.lower or 0, upper=allowed.upper or 0))]
    return [paragraph(say("slackness.never-met"))]


def _no_parameters(side: Side) -> Document:
    rows = side.problem.constraints
    if any(not any(row.coefficients) and not row.relation.holds(ZERO, row.rhs) for row in rows):
        return [paragraph(say("slackness.never-met"))]
    return explain_emptiness(side, say("slackness.none-feasible"))
