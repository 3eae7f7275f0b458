"""The vertices of a plane region: the lines through each, its coordinates and its value."""

from collections.abc import Mapping
from dataclasses import replace

from exgen.document import maths
from exgen.document.blocks import Table, listing
from exgen.lp.numbers import Vector
from exgen.lp.problem import Problem
from exgen.text import Inline, Math, joined, say
from exgen.topics.regions.names import constraint_name, tight_at

MOST_ABREAST = 6


def vertex_table(problem: Problem, names: Mapping[Vector, str]) -> Table:
    """A column for each vertex, or a row if they are many."""
    header: list[Inline] = [
        *(say(f"graphical.column.{name}") for name in ("vertex", "lines")),
        Math("(x_1, x_2)"),
        Math("z"),
    ]
    rows: list[tuple[Inline, ...]] = [
        (
            Math(name),
            joined((constraint_name(problem, i, tight=True) for i in tight_at(problem, vertex)), ", "),
            Math(maths.point(vertex)),
            problem.value_at(vertex),
        )
        for vertex, name in names.items()
    ]
    if len(rows) > MOST_ABREAST:
        return listing(header, rows, "clcr")
    first, *others = zip(header, *rows, strict=True)
    return replace(listing(first, others, "l"), column_rules=(1,))
