"""A question in the lecturer's own words. It is printed and counted, and a person marks it."""

import hashlib

from msgspec import Struct

from exgen.document.blocks import Document, Paragraph
from exgen.exercise import id_of


class OwnQuestion(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """It holds its files' contents, so that a bank prints again without them."""

    text: str = ""
    """Plain text, with maths between dollar signs."""
    tex: str = ""
    picture: bytes = b""
    solution: str = ""
    """Written as `text` is."""

    @property
    def id(self) -> str:
        """Comes from what the student sees, so that mending the solution does not change it."""
        return id_of([self.text, self.tex, hashlib.sha256(self.picture).hexdigest()])

    def statement(self) -> Document:
        return [Paragraph(self.text)]

    def worked_solution(self) -> Document:
        """Empty if the lecturer gave none."""
        return [Paragraph(self.solution)] if self.solution else []
