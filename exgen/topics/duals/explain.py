"""The dual, built line by line from the primal-dual table."""

from exgen.document import maths
from exgen.document.blocks import Array, Document, Heading, Tone, column, formula, listing, paragraph
from exgen.text import Inline, Math, say
from exgen.topics.duals.pair import Pair


def explain_dual(pair: Pair) -> Document:
    if not pair.is_showable:
        return explain_dual_briefly(pair)
    primal, dual = pair.primal, pair.dual
    sense, costs = primal.problem.sense, dual.problem.rhs
    return [
        Heading(say("dual.step-objective")),
        paragraph(say(f"dual.sense-{sense}"), say("dual.roles")),
        formula(
            ("b =", column(dual.problem.objective)),
            ("A^T =", Array(dual.problem.matrix)),
            ("c =", column(costs)),
        ),
        Heading(say("dual.step-signs")),
        paragraph(say(f"dual.sign-rule-{sense}")),
        listing(
            (say("dual.primal-row"), say("dual.dual-variable")),
            ((primal.constraint(i), dual.sign(i)) for i in range(dual.size)),
            "rl",
        ),
        Heading(say("dual.step-constraints")),
        paragraph(say("dual.columns", y=dual.vector), say(f"dual.relation-rule-{sense}")),
        listing(
            (say("dual.primal-variable"), say("dual.dual-row")),
            ((primal.sign(j), dual.constraint(j)) for j in range(primal.size)),
            "lr",
        ),
        paragraph(say("dual.result"), tone=Tone.RESULT),
        dual.program(),
    ]


def explain_dual_briefly(pair: Pair) -> Document:
    sense = pair.primal.problem.sense
    rules = (say(f"dual.{key}-{sense}") for key in ("sense", "sign-rule", "relation-rule"))
    return [paragraph(*rules, say("dual.result")), pair.dual.program()]


def dual_key(pair: Pair) -> Inline:
    return (pair.dual.in_one_line(), ".") if pair.is_showable else say("dual.too-large")


def why_relation(pair: Pair, variable: int) -> Inline:
    """The line of the table that gives a dual constraint its relation."""
    relation = maths.RELATIONS[pair.dual.problem.constraints[variable].relation]
    return say(
        "dual.why-relation",
        sense=say(f"dual.{pair.primal.problem.sense}"),
        sign=pair.primal.sign(variable),
        relation=Math(relation),
    )


def why_sign(pair: Pair, row: int, number: int) -> Inline:
    """The line of the table that gives a dual variable its sign. The statement calls the row `number`."""
    primal = pair.primal.problem
    relation = maths.RELATIONS[primal.constraints[row].relation]
    return say("dual.why-sign", sense=say(f"dual.{primal.sense}"), row=number, relation=Math(relation))
