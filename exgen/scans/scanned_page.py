"""What is kept of a scanned page, and what a person has decided about it. Both are plain data."""

from collections.abc import Iterable, Mapping
from enum import StrEnum
from hashlib import sha256
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from exgen.scans.layout import Rect
from exgen.text import Inline, say

FORMAT = 1


class Fault(StrEnum):
    BLANK = "blank"
    """Nothing is on it, as on the back of a leaf."""
    FOREIGN = "foreign"
    UNREADABLE = "unreadable"


class Ink(Struct, frozen=True, omit_defaults=True, gc=False):
    """What the reader made of a box that is not blank."""

    slot: str
    guesses: tuple[tuple[str, float], ...] = ()
    """Texts with their probabilities, the likeliest first. What is only for a person to read has none."""
    is_sure: bool = False
    option: str = ""
    """Which of the slot's ticks it is."""
    is_circled: bool = False
    doubt: str = ""
    centre: tuple[float, float] = (0, 0)
    """Where the ink lies in its box, in millimetres. No two sheets agree on this."""

    @property
    def text(self) -> str:
        return self.guesses[0][0] if self.guesses else ""


class ScannedPage(Struct, frozen=True, omit_defaults=True):
    format: int
    id: str
    """A digest of the picture. It names the page's image, and the decisions about it."""
    file: str
    number: int
    """Its place in the file, from 1; 0 stands for a whole file that cannot be opened."""
    code: str = ""
    """Of the printed page, if that is known."""
    fault: Fault | None = None
    cause: Mapping[str, str] = {}
    """Of the fault, by language."""
    boxes: tuple[Ink, ...] = ()
    stray: tuple[Rect, ...] = ()
    """Ink outside every box."""
    has_image: bool = True

    @property
    def place(self) -> Inline:
        return say("scan.place", file=self.file, number=self.number) if self.number else self.file

    @property
    def has_ink(self) -> bool:
        return bool(self.boxes or self.stray)

    @property
    def may_hold_work(self) -> bool:
        """It has ink, or has not been read."""
        return self.has_ink or bool(self.fault)


def page_id(content: bytes) -> str:
    return sha256(content).hexdigest()[:16]


class Placement(Struct, frozen=True, omit_defaults=True):
    """A person's word on a page. What is left empty is taken from the page itself."""

    student: str = ""
    code: str = ""
    """Of the printed page, where that could not be read."""
    item: str = ""
    """For a spare page, the number of what it answers."""
    is_set_aside: bool = False


class CellDecision(NamedTuple):
    page: str
    slot: str
    text: str
    is_confirmed: bool = True


class Decisions(Struct, frozen=True, omit_defaults=True):
    pages: Mapping[str, Placement] = {}
    """By the page's id."""
    confirmed: Mapping[str, Mapping[str, str]] = {}
    """By the page's id and the slot, the text that a person has read there. It is empty for a blank."""
    doubted: Mapping[str, Mapping[str, str]] = {}
    """The same, for what they have left to be looked at again."""
    not_handed_in: Mapping[str, tuple[int, ...]] = {}
    """By student, the numbers of the printed pages that count as blank."""

    def about(self, page: str) -> list[CellDecision]:
        return [
            CellDecision(page, slot, text, is_confirmed)
            for is_confirmed, texts in ((False, self.doubted), (True, self.confirmed))
            for slot, text in texts.get(page, {}).items()
        ]


def with_cells(decisions: Decisions, cells: Iterable[CellDecision]) -> Decisions:
    confirmed, doubted = _copied(decisions.confirmed), _copied(decisions.doubted)
    for page, slot, text, is_confirmed in cells:
        chosen, other = (confirmed, doubted) if is_confirmed else (doubted, confirmed)
        chosen.setdefault(page, {})[slot] = text
        other.get(page, {}).pop(slot, None)
    return replace(decisions, confirmed=confirmed, doubted=doubted)


def _copied(texts: Mapping[str, Mapping[str, str]]) -> dict[str, dict[str, str]]:
    return {page: dict(slots) for page, slots in texts.items()}
