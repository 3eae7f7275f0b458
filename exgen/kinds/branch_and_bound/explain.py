"""The statement, and the worked solution in full and in brief."""

from exgen.document import maths
from exgen.document.blocks import Document, Heading, Table, Tone, listing, paragraph
from exgen.integer.tree import Fate, Node, has_whole_values, rounded_bound, subproblem
from exgen.kinds.branch_and_bound.drawing import region_figures, tree_figure
from exgen.kinds.branch_and_bound.knapsack import is_knapsack, ratios
from exgen.kinds.branch_and_bound.names import FATES, branch_name, node_name, path_name, symbol, told
from exgen.kinds.branch_and_bound.reference import MAX_NODES, Reference
from exgen.lp.numbers import ZERO, Vector, dot
from exgen.lp.problem import Problem, Status
from exgen.lp.region import boundaries
from exgen.text import Inline, Math, Strong, joined, series
from exgen.topics.regions.names import equation, tight_at


def question(reference: Reference) -> Document:
    if reference.is_too_large:
        return [paragraph(told("task.result-only"))]
    rules = reference.stated.sentences() or [told("task.free")]
    return [paragraph(told(f"task.{_way(reference.problem)}"), told("task.tree"), *rules)]


def explain(reference: Reference) -> Document:
    if not reference.nodes:
        return _without_tree(reference)
    root, leaves = region_figures(reference)
    return [
        Heading(told("method")),
        *_method(reference),
        *root,
        Heading(told("nodes")),
        *(paragraph(*_node(reference, node)) for node in reference.nodes),
        Heading(told("tree")),
        tree_figure(reference),
        *leaves,
        paragraph(
            told("all-closed" if reference.answer.points else "none-found"),
            result(reference),
            tone=Tone.RESULT,
        ),
    ]


def explain_briefly(reference: Reference) -> Document:
    if not reference.nodes:
        return _without_tree(reference)
    problem = reference.problem
    order = series(symbol(j) for j in ratios(problem)) if reference.start else ""
    opening = (told("by-ratio", items=order), _greedy(reference)) if reference.start else ()
    return [
        paragraph(*opening, _rounding(problem), *_rules(reference)),
        tree_figure(reference),
        _table(reference),
        paragraph(result(reference), tone=Tone.RESULT),
    ]


def result(reference: Reference) -> Inline:
    has_no_point = reference.answer.status is Status.INFEASIBLE
    return told("no-integer-point") if has_no_point else reference.answer.sentence()


def _way(problem: Problem) -> str:
    return "knapsack" if is_knapsack(problem) else "plane" if len(problem.objective) == 2 else "any"


def _without_tree(reference: Reference) -> Document:
    root = reference.root
    if root.x is None or root.objective is None:
        told_why: Inline = told(f"unbounded-root.{reference.answer.status}")
    else:
        optimum = told("root-optimum", point=Math(maths.point(root.x)), value=root.objective)
        told_why = joined((optimum, told("too-large", limit=MAX_NODES)))
    return [paragraph(told_why), paragraph(result(reference), tone=Tone.RESULT)]


def _method(reference: Reference) -> Document:
    problem = reference.problem
    blocks: Document = [
        paragraph(told(f"bounding-{problem.sense}")),
        paragraph(_rounding(problem), *_rules(reference)),
    ]
    if reference.start:
        blocks += paragraph(told("filling")), _items(problem), paragraph(_greedy(reference))
    return blocks


def _rounding(problem: Problem) -> Inline:
    return told("rounding" if has_whole_values(problem) else "no-rounding")


def _rules(reference: Reference) -> list[Inline]:
    if not reference.branchings:
        return []
    rules = reference.rules
    keys = rules.branching, rules.order, "up" if rules.is_up_first else "down"
    # A knapsack's relaxation has one fractional item, so there is no variable to choose.
    return [told(f"used.{key}") for key in (keys[1:] if reference.start else keys)]


def _items(problem: Problem) -> Table:
    values, weights = problem.objective, problem.matrix[0]
    rows = ((symbol(j), values[j], weights[j], ratio) for j, ratio in ratios(problem).items())
    return listing([told(f"items.{key}") for key in ("item", "value", "weight", "ratio")], rows)


def _greedy(reference: Reference) -> Inline:
    problem, x = reference.problem, reference.start or ()
    weight = dot(problem.matrix[0], x)
    return told("greedy", point=Math(maths.point(x)), weight=weight, value=problem.value_at(x))


def _node(reference: Reference, node: Node) -> list[Inline]:
    problem = reference.problem
    place = path_name(problem, node.branches) if node.branches else told("root")
    title = Strong(node_name(node)), " (", place, ")."
    narrowed = subproblem(problem, node.branches)
    if node.x is None or node.value is None:
        return [title, why_empty(problem, narrowed), told("closed.infeasible")]
    optimum = told("optimum", point=Math(maths.point(node.x)), value=node.value)
    return [title, how_solved(problem, narrowed, node.x), optimum, _decision(reference, node)]


def how_solved(problem: Problem, narrowed: Problem, x: Vector) -> Inline:
    if is_knapsack(problem):
        if not (split := problem.fractional(x)):
            return told("fits-whole")
        weight = problem.matrix[0][split[0]]
        return told("fits-partly", item=symbol(split[0]), weight=weight, room=weight * x[split[0]])
    rows = boundaries(narrowed)
    lines = dict.fromkeys(equation(rows[i]) for i in tight_at(narrowed, x))
    return told("at-vertex", lines=series(lines)) if len(x) == 2 and len(lines) > 1 else ""


def why_empty(problem: Problem, narrowed: Problem) -> Inline:
    if not is_knapsack(problem):
        return told("empty")
    forced = [each.lower or ZERO for each in narrowed.bounds]
    return told("too-heavy", weight=dot(problem.matrix[0], forced), capacity=problem.rhs[0])


def _decision(reference: Reference, node: Node) -> Inline:
    problem = reference.problem
    assert node.x is not None and node.value is not None
    if node.fate is Fate.INTEGER:
        return told("closed.integer", value=node.value)
    if node.fate is Fate.BRANCHED:
        below = reference.children(node)
        j = below[0].branches[-1].variable
        pair = series((node_name(each), " (", branch_name(problem, each.branches[-1]), ")") for each in below)
        return told("branching", variable=symbol(j), value=node.x[j], children=pair)
    assert node.incumbent is not None
    later = (each for each in reference.nodes[node.number :] if each.fate is Fate.INTEGER)
    source = next((each for each in later if each.value == node.incumbent), None)
    rounded = rounded_bound(problem, node.value)
    return joined(
        (
            told("waits", node=node_name(source)) if source else "",
            told("rounds-to", value=rounded) if rounded != node.value else "",
            told("closed.dominated", value=node.incumbent),
        )
    )


def _table(reference: Reference) -> Table:
    problem = reference.problem

    def row(node: Node) -> list[Inline]:
        fate = FATES[node.fate]
        if node.fate is Fate.DOMINATED and node.incumbent is not None:
            fate = told("dominated-by", value=node.incumbent)
        edge = (
            [node_name(reference.nodes[node.parent]), branch_name(problem, node.branches[-1])]
            if node.parent is not None
            else ["", ""]
        )
        solution = [Math(maths.point(node.x)), node.value] if node.x and node.value is not None else ["", ""]
        return [node_name(node), *edge, *solution, fate]

    header: list[Inline] = [
        *(told(f"form.{key}") for key in ("node", "parent", "branches")),
        Math("x"),
        Math("z"),
        told("form.fate"),
    ]
    return listing(header, map(row, reference.nodes), "ccclcl" if len(problem.objective) <= 8 else "cccpcl")
