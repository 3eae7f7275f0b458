"""The figure of a problem with two variables."""

import random
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise
from math import dist
from xml.etree import ElementTree

import pytest

import exgen
from exgen.document.blocks import Figure
from exgen.document.drawing import Dot, Label, Line, Stroke
from exgen.document.plain import plain_text
from exgen.document.plane import region_figure
from exgen.document.plane.canvas import LABEL_HEIGHT, distance_to, text_width
from exgen.lp.problem import FREE, NONNEGATIVE, NONPOSITIVE, Bounds, Problem, Status
from exgen.lp.region import region_of
from exgen.own_names import Shown
from exgen.render.svg import svg
from exgen.simplex.solver import solve
from exgen.topics.narration.figure import explain_path, visited

FACTORY = Problem.of("max", [30, 50], [([3, 2], "<=", 18), ([1, 0], "<=", 4), ([0, 2], "<=", 12)])
BOX = Bounds(Fraction(-2), Fraction(5))
AWKWARD = [
    FACTORY,
    Problem.of("min", [1, 1], [], [FREE, FREE]),
    Problem.of("min", [0, 0]),
    Problem.of("min", [1, 1], [([0, 0], ">=", 1)]),
    Problem.of("min", [1, 1], [([1, 1], "<=", 0)]),
    Problem.of("max", [1, 2], [([1, 1], "=", 4), ([2, 2], "<=", 8)]),
    Problem.of("max", [1, 1], [([1, 1], "<=", 4), ([1, 1], ">=", 1)], [FREE, FREE]),
    Problem.of("max", [1, 2], [([1, 1], "<=", 4)], [FREE, FREE]),
    Problem.of("max", [1, 1], [], [Bounds(Fraction(3), Fraction(1)), BOX]),
    Problem.of("max", [3, 500], [([1, 400], "<=", 6000), ([2, 100], "<=", 5000)]),
    Problem.of("max", [1, 1], [([1, 1], "<=", 2003)], [Bounds(Fraction(1000), Fraction(1002))] * 2),
    Problem.of("max", [1, 1], [(["1e-100", "1e100"], "<=", 1), ([1, -1], ">=", "-1e-50")]),
    Problem.of("max", [1, 1], [([10**400, 3], "<=", 10**800 + 1), ([1, 7], "<=", 10**401)]),
    Problem.of("max", [1, 1], [([k, 21 - k], "<=", 200 + (k - 10) ** 2) for k in range(1, 21)]),
]


def random_problem(rng):
    across, up = rng.choice([(1, 1), (1, 1), (1, 1), (100, 100), (1, 300)])
    rows = [
        (
            [rng.randint(-3, 5) * up, rng.randint(-3, 5) * across],
            rng.choice(["<="] * 7 + [">="] * 3 + ["="]),
            rng.randint(-2, 15) * across * up,
        )
        for _ in range(rng.randint(1, 4))
    ]
    bounds = rng.choices([NONNEGATIVE, FREE, NONPOSITIVE, BOX], [9, 1, 1, 1], k=2)
    return Problem.of(rng.choice(["min", "max"]), [rng.randint(-4, 5), rng.randint(-4, 5)], rows, bounds)


@cache
def problems():
    rng = random.Random(1)
    return [*AWKWARD, *(random_problem(rng) for _ in range(45))]


@cache
def figures():
    traces = [solve(problem) for problem in problems()]
    plain = [region_figure(trace.problem, optimum=trace.x) for trace in traces]
    return [*plain, *(explain_path(trace)[1] for trace in traces[::2])]


def shapes(figure, sort):
    return [shape for shape in figure.shapes if isinstance(shape, sort)]


def texts(figure):
    return [plain_text(label.text, "it") for label in shapes(figure, Label)]


def box(label):
    (x, y), half = label.at, text_width(label.text) / 2
    return x - half, y - LABEL_HEIGHT / 2, x + half, y + LABEL_HEIGHT / 2


def enters(start, end, edges):
    """Whether a segment has a point inside a box, by clipping its parameter."""
    low, high = 0, 1
    for a, b, least, most in zip(start, end, edges[:2], edges[2:], strict=True):
        if a != b:
            first, last = sorted(((least - a) / (b - a), (most - a) / (b - a)))
            low, high = max(low, first), min(high, last)
        elif not least < a < most:
            return False
    return low < high


def assert_legible(figure):
    boxes = [box(label) for label in shapes(figure, Label)]
    dots = [
        (x - d.radius, y - d.radius, x + d.radius, y + d.radius)
        for d in shapes(figure, Dot)
        for x, y in [d.at]
    ]
    for a, b in (*combinations(boxes, 2), *((a, b) for a in boxes for b in dots)):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]
    for line in shapes(figure, Line):
        if line.stroke is not Stroke.NONE:
            assert not any(enters(*ends, each) for ends in pairwise(line.points) for each in boxes)
    corners = [corner for each in (*boxes, *dots) for corner in (each[:2], each[2:])]
    for x, y in (*corners, *(point for line in shapes(figure, Line) for point in line.points)):
        assert 0 <= x <= figure.width <= 165
        assert 0 <= y <= figure.height <= 115


def test_labels_touch_nothing_and_everything_is_inside_the_picture():
    for figure in figures():
        assert_legible(figure)


@pytest.mark.parametrize("kind", ["graphical", "vertices", "modelling", "simplex"])
def test_a_solutions_figure_is_roomy_and_gives_the_optimum_with_its_coordinates(kind):
    for exercise in exgen.generate(20, kind=kind, cols=2, seed=3):
        [figure] = (block for block in Shown(exercise).solution() if isinstance(block, Figure))
        assert_legible(figure)
        trace, written = solve(exercise.problem), texts(figure)
        assert any(text.endswith("({}, {})".format(*trace.x)) for text in written)
        assert kind == "vertices" or f"z = {trace.objective}" in written
        assert figure.width > 70 and figure.height > 50


def test_a_tall_region_is_not_drawn_as_a_strip():
    tall = Problem.of("min", [60, 20], [([4, 1], ">=", 20), ([1, 0], "<=", 7), ([-3, 1], "<=", 0)])
    [region] = (line for line in shapes(region_figure(tall), Line) if line.shade)
    across = [x for x, _ in region.points]
    assert max(across) - min(across) > 30


def test_the_optimal_level_line_runs_on_past_a_constraint_that_it_nearly_follows():
    near = Problem.of("max", [5, 8], [([2, 3], "<=", 20), ([0, 1], "<=", 5)])
    figure = region_figure(near, optimum=(Fraction(5, 2), 5))
    [label] = (each for each in shapes(figure, Label) if plain_text(each.text, "it") == "z = 105/2")

    def distance(stroke):
        lines = (line for line in shapes(figure, Line) if line.stroke is stroke and not line.arrow)
        return min(distance_to(line.points, label.at) for line in lines if dist(*line.points) > 2)

    assert distance(Stroke.DASHED) + 4 < distance(Stroke.THIN)


def test_the_geometry_agrees_with_the_simplex():
    for problem in problems():
        region, trace = region_of(problem), solve(problem)
        assert region.is_empty == (trace.status is Status.INFEASIBLE)
        assert (region.escape() is not None) == (trace.status is Status.UNBOUNDED)
        if trace.x and region.vertices:
            assert trace.objective in map(problem.value_at, region.vertices)


def test_lines_vertices_level_and_gradient_are_all_named():
    written = texts(region_figure(FACTORY, optimum=(2, 6)))
    assert {"(1)", "(2)", "(3)", "z = 360", "∇ z", "x1", "x2"} <= set(written)
    assert sorted(text[0] for text in written if text[0] in "ABCDE") == list("ABCDE")


def test_without_the_objective_nothing_gives_the_optimum_away():
    figure = region_figure(FACTORY, objective=False)
    assert not any("z" in text for text in texts(figure))
    assert not any(dot.hollow for dot in shapes(figure, Dot))


def test_an_optimal_edge_is_thickened_from_vertex_to_vertex():
    figure = region_figure(replace(FACTORY, objective=FACTORY.matrix[0]), optimum=(2, 6))
    (edge,) = (line for line in shapes(figure, Line) if line.stroke is Stroke.THICK)
    assert set(edge.points) <= {dot.at for dot in shapes(figure, Dot)}


def test_an_empty_region_is_not_shaded():
    figure = region_figure(Problem.of("min", [1, 1], [([1, 1], "<=", 4), ([2, 3], ">=", 18)]))
    assert not any(line.shade for line in shapes(figure, Line))
    assert {"(1)", "(2)"} <= set(texts(figure))


@pytest.mark.parametrize("problem", [FACTORY, AWKWARD[9]])
def test_the_arrow_is_perpendicular_to_the_level_lines_at_any_scales(problem):
    lines = {line.stroke: line.points for line in shapes(region_figure(problem), Line)}
    (a, b), (c, d) = lines[Stroke.MEDIUM], lines[Stroke.DASHED]
    product = (b[0] - a[0]) * (d[0] - c[0]) + (b[1] - a[1]) * (d[1] - c[1])
    assert abs(product) < 0.01 * dist(a, b) * dist(c, d)
    assert b[0] > a[0] and b[1] > a[1]


def test_a_run_is_drawn_from_its_first_point_outside_the_region():
    trace = solve(Problem.of("min", [1, -2], [([1, 1], ">=", 2), ([-1, 1], ">=", 1), ([0, 1], "<=", 3)]))
    sentence, figure = explain_path(trace)
    assert (visited(trace)[0], visited(trace)[-1]) == ((0, 0), (0, 3))
    assert "I primi 2 punti" in plain_text(sentence.text, "it")
    arrows = [line for line in shapes(figure, Line) if line.arrow and line.stroke is Stroke.THICK]
    assert len(arrows) == len(visited(trace)) - 1


def test_a_run_on_three_variables_has_no_figure():
    assert explain_path(solve(Problem.of("min", [1, 1, 1]))) == []


def test_a_figure_is_well_formed_svg_and_always_the_same():
    assert region_figure(FACTORY) == region_figure(FACTORY)
    for figure in figures()[: len(AWKWARD)]:
        assert ElementTree.fromstring(svg(figure, "en")).get("aria-label").startswith("Figure")
