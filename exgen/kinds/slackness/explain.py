"""The worked solution: feasibility, the conditions, their system, and dual feasibility."""

from collections.abc import Iterator

from exgen.document import maths
from exgen.document.blocks import Bullets, Document, Heading, Tone, paragraph
from exgen.kinds.slackness.facts import Facts
from exgen.kinds.slackness.solving import explain_system
from exgen.lp.problem import FREE
from exgen.simplex.solver import solve
from exgen.text import Inline, Math, joined, say, series
from exgen.topics.duals.points import named, substitution, value_of, violation


def explain(facts: Facts, *, brief: bool) -> Document:
    """What follows the dual."""
    conclusion = paragraph(result(facts), tone=Tone.RESULT)
    if not facts.pair.is_showable:
        return [paragraph(say("dual.too-large"), tone=Tone.REMARK), conclusion]
    if not facts.is_feasible:
        return [*_feasibility(facts, brief), conclusion]
    theorem = say("slackness.theorem", y=facts.pair.dual.vector)
    conditions = (
        [paragraph(*_conditions_in_brief(facts))] if brief else [paragraph(theorem), _conditions(facts)]
    )
    return [
        *_feasibility(facts, brief),
        Heading(say("slackness.conditions")),
        *conditions,
        *explain_system(facts.pair.dual, facts.system, brief=brief),
        conclusion,
        *([] if brief else [paragraph(_cross_check(facts), tone=Tone.REMARK)]),
    ]


def _feasibility(facts: Facts, brief: bool) -> Document:
    primal = facts.pair.primal
    broken = violation(primal, facts.x)
    closing = joined((broken, say("slackness.stop"))) if broken else say("slackness.is-feasible")
    opening = say("slackness.substitute", point=named(primal, facts.x))
    return [
        Heading(say("slackness.feasibility")),
        *substitution(primal, facts.x, opening, closing, brief=brief),
    ]


def result(facts: Facts) -> Inline:
    return say(f"slackness.result-{facts.case}", value=facts.pair.primal.problem.value_at(facts.x))


def answer_key(facts: Facts) -> Inline:
    y = facts.system.best_solution
    if y is None or not facts.is_feasible or not facts.pair.is_showable:
        return result(facts)
    return joined(
        (result(facts), say(f"slackness.key-{facts.system.count}", point=named(facts.pair.dual, y)))
    )


def why_zero(facts: Facts, row: int) -> Inline:
    """What the state of a primal constraint says of its dual variable."""
    key = "slackness.row-slack" if row in facts.system.zero else "slackness.row-tight"
    left, rhs = facts.left_sides[row], facts.pair.primal.problem.rhs[row]
    return say(key, row=row + 1, left=left, rhs=rhs, variable=facts.pair.dual.variables[row])


def why_tight(facts: Facts, variable: int) -> Inline:
    """What a primal variable says of its dual constraint."""
    is_free = facts.pair.primal.problem.bounds[variable] == FREE
    key = "free" if is_free else "nonzero" if facts.x[variable] else "null"
    return say(f"slackness.variable-{key}", index=variable + 1, value=facts.x[variable])


def _conditions_in_brief(facts: Facts) -> Iterator[Inline]:
    system, bounds = facts.system, facts.pair.primal.problem.bounds
    if zero := sorted(system.zero):
        null = Math(" = ".join([*(facts.pair.dual.symbols[i] for i in zero), "0"]))
        yield say("slackness.slack-rows", rows=series(i + 1 for i in zero), null=null, count=len(zero))
    else:
        yield say("slackness.no-slack-row")
    for key, is_free in (("slackness.nonzero-variables", False), ("slackness.free-variables", True)):
        if chosen := [Math(f"x_{{{j + 1}}}") for j in sorted(system.tight) if (bounds[j] == FREE) == is_free]:
            yield say(key, variables=series(chosen), count=len(chosen))
    if not system.tight:
        yield say("slackness.no-equation")


def _conditions(facts: Facts) -> Bullets:
    system, dual = facts.system, facts.pair.dual
    told = [why_zero(facts, i) for i in sorted(system.zero)]
    for j in sorted(system.tight):
        row = dual.problem.constraints[j]
        left = maths.linear(row.coefficients, dual.symbols)
        equation = Math(f"{left} = {maths.number(row.rhs)}")
        told.append(say("slackness.that-is", reason=why_tight(facts, j), equation=equation))
    sentences: list[Inline] = [(sentence, ".") for sentence in told]
    if tight := [i + 1 for i in system.unknowns]:
        sentences.append(say("slackness.idle-rows", rows=series(tight), count=len(tight)))
    if null := [Math(rf"\bar{{x}}_{{{j + 1}}}") for j in range(len(facts.x)) if j not in system.tight]:
        sentences.append(say("slackness.idle-variables", variables=series(null), count=len(null)))
    return Bullets(tuple(sentences))


def _cross_check(facts: Facts) -> Inline:
    primal, y = facts.pair.primal, facts.system.feasible_solution
    value = value_of(primal, facts.x)
    if y is not None:
        return say("slackness.same-value", primal=value, dual=value_of(facts.pair.dual, y))
    if (optimum := solve(primal.problem).objective) is None:
        return say("slackness.compare-unbounded")
    return say("slackness.compare", value=value, optimum=optimum)
