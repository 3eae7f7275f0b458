"""The worked solution of either task."""

from exgen.document import maths
from exgen.document.blocks import Document, Heading, Tone, formula, paragraph
from exgen.kinds.weak_duality.facts import PairFacts, Task, proof_for
from exgen.kinds.weak_duality.form import outcome_label, point_label
from exgen.lp.certificate import Optimum, Ray
from exgen.lp.numbers import Vector, dot, vector
from exgen.lp.problem import Status
from exgen.lp.vectors import primitive
from exgen.text import Inline, Math, joined, say
from exgen.topics.duals.emptiness import explain_emptiness
from exgen.topics.duals.pair import Side
from exgen.topics.duals.points import named, substitution, value_of


def explain(facts: PairFacts, *, brief: bool) -> Document:
    """What follows the dual."""
    conclusion = paragraph(result(facts), tone=Tone.RESULT)
    if not facts.pair.is_showable:
        return [paragraph(say("dual.too-large"), tone=Tone.REMARK), conclusion]
    if facts.task is Task.OUTCOMES:
        return [*_outcomes(facts, brief), conclusion]
    return [*_bracket(facts, brief), conclusion, paragraph(_gap(facts), tone=Tone.REMARK)]


def result(facts: PairFacts) -> Inline:
    if facts.task is Task.BRACKET:
        lower, upper = facts.bracket()
        return say("weak-duality.bracket", lower=lower, upper=upper)
    if isinstance(facts.proof, Optimum):
        return say("weak-duality.both-optimal", value=facts.bracket()[0])
    return say(f"weak-duality.{facts.primal_status}-{facts.dual_status}")


def answer_key(facts: PairFacts) -> Inline:
    if not facts.pair.is_showable or not facts.points:
        return result(facts)
    points = joined((named(side, point) for side, point in facts.points), ", ")
    example = say("weak-duality.key-points", points=points)
    return joined((result(facts), example, _optimum(facts) if facts.task is Task.BRACKET else ""))


def _feasible(side: Side, point: Vector, found: str, brief: bool) -> Document:
    opening = say(f"weak-duality.{found}", point=named(side, point), problem=Math(side.name))
    closing = say("weak-duality.value", value=value_of(side, point))
    return substitution(side, point, opening, closing, brief=brief)


def _bracket(facts: PairFacts, brief: bool) -> Document:
    document: Document = []
    for side, point in facts.points:
        document.append(Heading(point_label(side)))
        document += _feasible(side, point, "feasible", brief)
    return [*document, Heading(say("weak-duality.bounds")), paragraph(theorem(facts))]


def theorem(facts: PairFacts) -> Inline:
    return say(f"weak-duality.theorem-{facts.pair.primal.problem.sense}", y=facts.pair.dual.vector)


def _gap(facts: PairFacts) -> Inline:
    lower, upper = facts.bracket()
    if lower == upper:
        return say("weak-duality.no-gap", y=facts.pair.dual.vector)
    return joined((say("weak-duality.any-pair"), _optimum(facts)))


def _optimum(facts: PairFacts) -> Inline:
    assert isinstance(facts.proof, Optimum)
    return say("weak-duality.optimum", value=facts.pair.primal.problem.value_at(facts.proof.point))


def _outcomes(facts: PairFacts, brief: bool) -> Document:
    primal, dual, x, y = facts.pair.primal, facts.pair.dual, facts.x, facts.y
    first, second = (Heading(outcome_label(side)) for side in (primal, dual))
    check = say("weak-duality.confirm") if facts.primal_status is Status.UNBOUNDED else ""
    implied = paragraph(say(f"weak-duality.if-{facts.primal_status}"), check)
    if x is not None and y is not None:
        equal = paragraph(say("weak-duality.equal-values"))
        of_primal, of_dual = _feasible(primal, x, "best", brief), _feasible(dual, y, "best", brief)
        return [first, *of_primal, second, implied, *of_dual, equal]
    of_primal = _empty(primal) if x is None else _unbounded(primal, x, brief)
    of_dual = _empty(dual) if y is None else _unbounded(dual, y, brief)
    return [first, *of_primal, second, implied, *of_dual]


def _empty(side: Side) -> Document:
    return explain_emptiness(side, say("weak-duality.so-empty", problem=Math(side.name)))


def _unbounded(side: Side, point: Vector, brief: bool) -> Document:
    proof, problem = proof_for(side.problem), side.problem
    assert isinstance(proof, Ray)
    direction = vector(primitive(proof.direction))
    value = maths.combination([(problem.value_at(point), ""), (dot(problem.objective, direction), "t")])
    return [
        *_feasible(side, point, "feasible", brief),
        paragraph(say("weak-duality.ray")),
        formula(
            rf"{side.letter}(t) = {maths.point(point)} + t\,{maths.point(direction)}",
            f"{side.objective}({side.letter}(t)) = {value}",
        ),
        paragraph(say(f"weak-duality.so-unbounded-{problem.sense}", problem=Math(side.name))),
    ]
