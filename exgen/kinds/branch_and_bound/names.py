"""How sentences and figures refer to nodes, branches and fates."""

from collections.abc import Iterable, Mapping

from exgen.document import maths
from exgen.document.programs import written_out
from exgen.integer.relaxation import Branch
from exgen.integer.tree import Fate, Node
from exgen.lp.problem import Constraint, Problem, Relation
from exgen.text import Inline, Math, Phrase, joined, say

FATES: Mapping[str, Inline] = {fate.value: say(f"branch-and-bound.fate.{fate}") for fate in Fate}


def told(key: str, /, **values: Inline) -> Phrase:
    return say(f"branch-and-bound.{key}", **values)


def node_name(node: Node) -> Math:
    return Math(f"P_{{{node.number}}}")


def symbol(variable: int) -> Math:
    return Math(maths.variable(f"x{variable + 1}"))


def relation_shown(problem: Problem, branch: Branch) -> Relation:
    """A branch fixes a binary variable."""
    return Relation.EQ if problem.is_binary(branch.variable) else branch.relation


def branch_name(problem: Problem, branch: Branch) -> Math:
    row = branch.constraint(len(problem.objective))
    return written_out(Constraint(row.coefficients, relation_shown(problem, branch), row.rhs))


def path_name(problem: Problem, branches: Iterable[Branch]) -> Inline:
    return joined((branch_name(problem, branch) for branch in branches), ", ")
