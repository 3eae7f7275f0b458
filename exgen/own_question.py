"""A question in the lecturer's own words. It is printed and counted, and a person marks it."""

import hashlib

from msgspec import Struct

from exgen.document.blocks import Document, OwnLatex, Picture
from exgen.exercise import id_of


class Attachment(Struct, frozen=True, forbid_unknown_fields=True):
    """A file that the lecturer's LaTeX reads, by the relative path that it uses."""

    name: str
    content: bytes


class OwnQuestion(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """It holds its files' contents, so that a bank prints again without them."""

    text: str = ""
    """Plain text, with maths between dollar signs."""
    tex: str = ""
    picture: bytes = b""
    solution: str = ""
    """Written as `text` is."""
    tex_name: str = ""
    """The file that `tex` came from, for errors to name."""
    attachments: tuple[Attachment, ...] = ()

    @property
    def id(self) -> str:
        """Comes from what the student sees, so that mending the solution does not change it."""
        contents = (self.picture, *(each.content for each in self.attachments))
        return id_of([self.text, self.tex, *(hashlib.sha256(content).hexdigest() for content in contents)])

    @property
    def files(self) -> tuple[tuple[str, bytes], ...]:
        return tuple((each.name, each.content) for each in self.attachments)

    def statement(self) -> Document:
        document = _read(self.text)
        if self.tex:
            document.append(OwnLatex(self.tex_name or "tex", self.tex, self.files))
        return [*document, Picture(self.picture)] if self.picture else document

    def worked_solution(self) -> Document:
        """Empty if the lecturer gave none."""
        return _read(self.solution)


def _read(text: str) -> Document:
    from exgen.document.own_text import own_text  # `import exgen` should not wait for its patterns.

    return list(own_text(text))
