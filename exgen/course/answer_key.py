"""The results of a paper in a few lines, for marking by hand."""

from exgen.document.blocks import Document, Heading, Paragraph
from exgen.exercise import Exercise
from exgen.own_names import Shown
from exgen.paper import Item, Paper
from exgen.render.sheets import worth
from exgen.text import Inline, Strong, joined, say


def answer_key(paper: Paper, holder: Inline) -> Document:
    document: Document = [Heading(holder, 2)] if holder else []
    for numbered in paper.numbered:
        document += [block for item in numbered.items for block in _key_of(item)]
        document += numbered.introduction.worked_solution() if numbered.introduction else []
    return document


def _key_of(item: Item) -> Document:
    label, content = joined((Strong(f"{item.number}."), worth(item.points))), item.content
    if isinstance(content, Exercise):
        return [Paragraph(joined((label, content.id, Shown(content).answer_key()), "\u2003"))]
    solution = content.worked_solution()
    return [Paragraph(joined((label, say("sheet.by-hand")), "\u2003")), *solution]
