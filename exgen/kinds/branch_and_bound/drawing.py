"""The tree as a figure, and for two variables the regions of its nodes."""

from collections.abc import Mapping

from exgen.document.blocks import Document, Figure, paragraph
from exgen.document.drawing import Anchor, Label, Line, Shape, Stroke
from exgen.document.plane import region_figure
from exgen.document.plane.canvas import text_width
from exgen.integer.tree import Fate, Node, subproblem
from exgen.kinds.branch_and_bound.knapsack import is_knapsack
from exgen.kinds.branch_and_bound.names import FATES, branch_name, node_name, told
from exgen.kinds.branch_and_bound.reference import Reference
from exgen.text import Inline, Math, joined, say

LINE, PADDING, GAP, EDGE = 3.8, 1.3, 3.0, 6.5
"""In millimetres: a line of text, the space around it in a box, between boxes, and between levels."""
MAX_WIDTH, MAX_HEIGHT = 165, 200
MAX_LABEL = 34


def tree_figure(reference: Reference) -> Figure:
    """The points are left out if they would make it too large."""
    figure = _tree(reference, with_points=True)
    return (
        figure
        if figure.width <= MAX_WIDTH and figure.height <= MAX_HEIGHT
        else _tree(reference, with_points=False)
    )


def _lines(node: Node, with_points: bool) -> list[Inline]:
    value = Math(f"z = {node.value}") if node.value is not None else ""
    point = Math(f"({', '.join(map(str, node.x))})") if node.x and with_points else ""
    heading = joined((node_name(node), value if text_width(value) <= MAX_LABEL else ""), ":  ")
    return [
        line for line in (heading, point, FATES[node.fate] if node.fate is not Fate.BRANCHED else "") if line
    ]


def _tree(reference: Reference, with_points: bool) -> Figure:
    nodes = reference.nodes
    lines = {node: _lines(node, with_points) for node in nodes}
    half = {node: max(map(text_width, lines[node])) / 2 + PADDING for node in nodes}
    across = _laid_out(reference, nodes[0], half)
    left = min(across[node] - half[node] for node in nodes) - GAP
    level = (2 + with_points) * LINE + PADDING + EDGE
    tops = {node: -len(node.branches) * level for node in nodes}
    bottoms = {node: tops[node] - len(lines[node]) * LINE - PADDING for node in nodes}
    low = min(bottoms.values()) - 1
    shapes: list[Shape] = []
    for node in nodes:
        x, top, bottom = across[node] - left, tops[node] - low, bottoms[node] - low
        is_best = node.fate is Fate.INTEGER and (node.x,) == reference.answer.points
        corners = [
            (x + side * half[node], y)
            for side, y in ((-1, top), (1, top), (1, bottom), (-1, bottom), (-1, top))
        ]
        shapes.append(Line(tuple(corners), Stroke.MEDIUM if is_best else Stroke.THIN, shade=13 * is_best))
        shapes += (
            Label((x, top - PADDING / 2 - (k + 0.5) * LINE), text) for k, text in enumerate(lines[node])
        )
        if node.parent is not None:
            parent = nodes[node.parent]
            start = across[parent] - left, bottoms[parent] - low
            side, anchor = (-1, Anchor.END) if x < start[0] else (1, Anchor.START)
            # Low on the edge, clear of the taller boxes beside the parent.
            middle = x + (start[0] - x) * 2 / (start[1] - top) + side * 1.5, top + 3
            shapes += (
                Line((start, (x, top))),
                Label(middle, branch_name(reference.problem, node.branches[-1]), anchor),
            )
    width = max(across[node] + half[node] for node in nodes) + GAP - left
    return Figure(width, 1 - low, tuple(shapes), _described(reference))


def _laid_out(reference: Reference, node: Node, half: Mapping[Node, float]) -> dict[Node, float]:
    """How far right of this node each one below it is. Two subtrees stand as close as their levels allow."""
    below = sorted(reference.children(node), key=lambda each: each.branches[-1].bound)
    if not below:
        return {node: 0}
    down, up = (_laid_out(reference, each, half) for each in below)
    apart = GAP + max(
        down[a] + half[a] + half[b] - up[b] for a in down for b in up if len(a.branches) == len(b.branches)
    )
    return {node: 0} | {a: x - apart / 2 for a, x in down.items()} | {b: x + apart / 2 for b, x in up.items()}


def _described(reference: Reference) -> Inline:
    splits = (
        told("figure.split", node=node_name(node), first=node_name(below[0]), second=node_name(below[1]))
        for node in reference.nodes
        if (below := reference.children(node))
    )
    return joined((told("figure.tree"), *splits))


def region_figures(reference: Reference) -> tuple[Document, Document]:
    """That of the root, and that of the leaves, each with its caption; none outside the plane."""
    problem, nodes = reference.problem, reference.nodes
    if len(problem.objective) != 2 or is_knapsack(problem):
        return [], []
    relaxed, root = problem.relaxation(), nodes[0].x
    first = region_figure(relaxed, optimum=root, names={root: node_name(nodes[0]).tex} if root else {})
    whole: Document = [paragraph(told("figure.root"), say("plane.key"), say("plane.levels")), first]
    if len(nodes) == 1:
        return whole, []
    names = {node.x: node_name(node).tex for node in nodes if node.x}
    pieces = [
        subproblem(problem, node.branches) for node in nodes if node.x and node.fate is not Fate.BRANCHED
    ]
    best = next(iter(reference.answer.points), None)
    is_pure = len(problem.integer) == 2
    last = region_figure(
        problem, objective=False, optimum=best, names=names, pieces=pieces, integer_points=is_pure
    )
    return whole, [paragraph(told("figure.leaves")), last]
