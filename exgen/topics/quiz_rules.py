"""The rules that leave a quiz one right answer for each box."""

from collections.abc import Iterable

from exgen.document.blocks import Bullets, Document, paragraph
from exgen.text import Inline, say


def listed_rules(rules: Iterable[Inline]) -> Document:
    return [paragraph(say("quiz.rules")), Bullets(tuple(rules))]
