"""The next step in the student's own tree."""

from exgen.document import maths
from exgen.document.work import Work
from exgen.grading.marks import Hint
from exgen.grading.rubric import DEFAULT_RUBRIC
from exgen.integer.tree import Fate
from exgen.kinds.branch_and_bound.check import TreeMarking
from exgen.kinds.branch_and_bound.decisions import Decisions
from exgen.kinds.branch_and_bound.knapsack import is_knapsack
from exgen.kinds.branch_and_bound.names import FATES, branch_name, told
from exgen.kinds.branch_and_bound.reference import Reference
from exgen.kinds.branch_and_bound.relaxations import Solution, SolvedNode
from exgen.text import Inline, Math, series


def next_step(reference: Reference, work: Work) -> Hint | None:
    marking = TreeMarking.of(reference, work, DEFAULT_RUBRIC)
    root, decisions = reference.root, marking.decisions
    if decisions is None and work["answer"].is_blank:
        if not reference.nodes:
            return Hint(told("idea"), told("hint.conclude"), reference.answer.sentence())
        solution = Solution(root.x, root.objective) if root.x and root.objective is not None else None
        return _to_solve(reference, told("hint.root"), solution)
    if decisions is not None:
        for node in marking.nodes:
            if node.fate is not Fate.INFEASIBLE and (not node.has_point or node.written.row["z"].is_blank):
                return _to_solve(reference, told("hint.solve-node", node=node.written.name), node.right)
        if decisions.missing:
            return _to_branch(decisions)
        if undecided := [node for node in marking.nodes if node.fate is None and not node.written.children]:
            return _to_decide(decisions, undecided[0])
    if work["answer"].is_blank:
        return Hint(told("hint.best"), told("hint.conclude"), reference.answer.sentence())
    return None


def _to_solve(reference: Reference, place: Inline, solution: Solution | None) -> Hint:
    idea = told("hint.fill" if is_knapsack(reference.problem) else "hint.solve")
    if solution is None:
        return Hint(idea, place, told("check.is-empty"))
    return Hint(
        idea, place, told("check.optimum-is", point=Math(maths.point(solution.x)), value=solution.value)
    )


def _to_branch(decisions: Decisions) -> Hint:
    """The node that the order takes next."""
    rules, sign = decisions.reference.rules, decisions.problem.sense.sign

    node = min(
        (each for each, _ in decisions.missing),
        key=lambda each: rules.order.rank(each.written.depth, sign * each.views[0].value),
    )
    absent = [branch for each, branch in decisions.missing if each is node]
    branches = series(
        branch_name(decisions.problem, each) for each in (absent[::-1] if rules.is_up_first else absent)
    )
    place = told("hint.branch-node", node=node.written.name)
    return Hint(told("hint.branch"), place, told("hint.branches", branches=branches, count=len(absent)))


def _to_decide(decisions: Decisions, node: SolvedNode) -> Hint:
    fate = Fate.INFEASIBLE
    if node.right:
        is_open = Fate.DOMINATED if decisions.is_closed(node) else Fate.BRANCHED
        fate = is_open if decisions.problem.fractional(node.right.x) else Fate.INTEGER
    place = told("hint.decide-node", node=node.written.name)
    return Hint(told("hint.decide"), place, told("hint.fate", fate=FATES[fate]))
