"""The statement: the story, its table, its conditions and the meaning of the variables."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from exgen.document.blocks import Bullets, Document, Table, listing, paragraph
from exgen.kinds.modelling.model import Model, destination, source
from exgen.kinds.modelling.stories import GENERIC, StoryType
from exgen.text import Inline, Math, say, series


def story_of(model: Model) -> Document:
    story = model.story
    is_transport = story.family is StoryType.TRANSPORT
    conditions = tuple(each.sentence for each in model.requirements() if each.sentence)
    if is_transport:
        counts = {"sources": _spelled(model.table_rows), "destinations": _spelled(len(model.rest))}
        opening, table = story.says("opening", **counts), _routes(model)
    else:
        opening, table = (
            story.says("opening", items=series(map(story.item, range(model.size)))),
            _items(model),
        )
    document: Document = [paragraph(opening), table]
    if len(conditions) > 1:
        document += [paragraph(say("modelling.conditions")), Bullets(conditions)]
    closing = paragraph(*conditions[:1] * (len(conditions) == 1), story.says("goal"))
    return [*document, closing, *_variables(model)]


def question(model: Model) -> Document:
    task = say("modelling.task-solve" if model.is_solved else "modelling.task")
    if not model.is_part:
        return [paragraph(task)]
    # Later parts give and ask for values of the objective.
    return [
        paragraph(
            task, say("modelling.use-cents") if model.story.is_in_cents else "", say("parts.name-the-model")
        )
    ]


def _spelled(count: int) -> Inline:
    return say(f"modelling.count{count}")


def _variables(model: Model) -> Document:
    story = model.story
    if story.family is not StoryType.TRANSPORT:
        quantity = story.says("quantity", items=series(map(story.item, range(model.size))))
        return [
            paragraph(say("modelling.variables", symbols=series(map(Math, model.symbols)), quantity=quantity))
        ]
    header = ["", *(destination(story, j) for j in range(len(model.rest)))]
    rows = ([source(story, i), *routes] for i, routes in enumerate(model.routes()))
    return [paragraph(say("modelling.routes", quantity=story.says("quantity"))), ruled(header, rows)]


def _items(model: Model) -> Table:
    story = model.story
    items = map(story.item, range(model.size))
    prices: list[Inline] = [story.says("price"), *map(story.euros, model.problem.objective)]
    if story.family is StoryType.BLENDING:
        shares: list[list[Inline]] = [
            [(story.row(i), " (%)"), *model.contents(i)] for i in range(model.table_rows)
        ]
        return ruled(["", *items], [*shares, prices], totals=True)
    rows = ([_measured(model, i), *row.coefficients, row.rhs] for i, row in enumerate(model.table))
    limit = say("modelling.available" if story.family is StoryType.PRODUCTION else "modelling.needed")
    return ruled(["", *items, limit], [*rows, [*prices, ""]], totals=True, limits=True)


def _measured(model: Model, index: int) -> Inline:
    story = model.story
    return (
        story.row(index)
        if story is GENERIC
        else (story.row(index), " (", story.says(f"unit{index + 1}"), ")")
    )


def _routes(model: Model) -> Table:
    story, width, costs = model.story, len(model.rest), model.problem.objective
    unit = (" (", story.says("unit"), ")")
    header = ["", *(destination(story, j) for j in range(width)), (say("modelling.available"), unit)]
    rows = (
        [source(story, i), *costs[i * width : (i + 1) * width], row.rhs] for i, row in enumerate(model.table)
    )
    demands: list[Inline] = [(say("modelling.needed"), unit), *(row.rhs for row in model.rest), ""]
    return ruled(header, [*rows, demands], totals=True, limits=True)


def ruled(
    header: Sequence[Inline], rows: Iterable[Sequence[Inline]], totals: bool = False, limits: bool = False
) -> Table:
    """`totals` rules off the last row, and `limits` the last column."""
    table = listing(header, rows, "l")
    return replace(
        table,
        row_rules=(1, len(table.rows) - 1) if totals else (1,),
        column_rules=(1, len(header) - 1) if limits else (1,),
    )
