"""The answer sheets of a bank, and the page that a code names. They follow from the bank alone."""

import re
from collections.abc import Sequence
from functools import cached_property
from math import ceil

from exgen.errors import InputError
from exgen.exercise import Exercise, id_key, id_of
from exgen.files.banks import Assignment, Bank, Holder, Variant
from exgen.files.decoding import located
from exgen.paper import Item
from exgen.scans.layout import LAYOUT, UPRIGHT, BoxKind, Page, Panel, Size
from exgen.scans.layout_pages import Needs, design_of, form_pages, ruled_page, spare_page
from exgen.syntax.numbers import quoted
from exgen.text import say

KEY_LENGTH = 6
STUDENTS_PER_SPARE_LEAF = 10
MOST_SPARE_LEAVES = 50

# The layout, the exam and the exercise, whose paper it is, the item, the page, and a checksum of its boxes.
_CODE = re.compile(r"EX(\d{1,4})\.(\w{3})(\w{3})\.(\w{6})\.\w+\.(\d{1,5})\.\w{4}", re.ASCII)
_ANY_LAYOUT = re.compile(r"EX(\d{1,4})\.", re.ASCII)
_SHORT_CODE = re.compile(r"(\w{6})(\d{1,5})", re.ASCII)


def is_page_code(text: str) -> bool:
    """Of any exam."""
    return bool(_ANY_LAYOUT.match(text))


class ForeignPageError(InputError):
    """A code names no page of this bank."""


class Sheets:
    """Pages are laid out when first asked for, and those of one design share it."""

    def __init__(self, bank: Bank) -> None:
        self.bank = bank
        # Neither a late student nor a new title changes this.
        self._exam = bank.seed or [item.id for item in bank.whole_papers()[0].items[:1]]
        self._papers: dict[Holder | None, tuple[Page, ...]] = {}
        self._bodies: dict[str, tuple[Size, list[Panel]]] = {}
        self._designs: dict[tuple[Panel, bool], Panel] = {}

    @property
    def holders(self) -> Sequence[Holder | None]:
        """Those who get a copy: the students, else the versions, else anybody."""
        return self.bank.assignments or self.bank.variants or (None,)

    def pages(self, holders: Sequence[Holder | None] | None = None) -> list[Page]:
        """As they are printed: each holder's, and with the whole pile some spare ones."""
        spares = self.spares() if holders is None else []
        return [*(page for each in holders or self.holders for page in self.pages_of(each)), *spares]

    def pages_of(self, holder: Holder | None) -> tuple[Page, ...]:
        """An even number, so that no leaf is shared."""
        if holder not in self._papers:
            self._papers[holder] = self._laid_out(holder)
        return self._papers[holder]

    def spares(self) -> list[Page]:
        leaves = min(MOST_SPARE_LEAVES, ceil(len(self.bank.assignments) / STUDENTS_PER_SPARE_LEAF))
        return list(self._spares[: 2 * max(1, leaves)])

    def find(self, code: str) -> Page:
        """By a QR code's text or by a short code as typed. ForeignPageError says why there is none."""
        if layout := _ANY_LAYOUT.match(code):
            if int(layout[1]) != LAYOUT:
                raise ForeignPageError(say("answer-sheets.errors.other-layout"))
            if found := _CODE.fullmatch(code):
                return self._scanned(found)
        typed = _SHORT_CODE.fullmatch(id_key(code.strip()))
        if typed and (page := self._page_at(typed[1], int(typed[2]))):
            return page
        raise ForeignPageError(say("answer-sheets.errors.no-such-code", code=quoted(code)))

    def get(self, code: str) -> Page | None:
        try:
            return self.find(code)
        except InputError:
            return None

    def _scanned(self, code: re.Match[str]) -> Page:
        _, exam, exercise, key, number = code.groups()
        if exam != _digest(self._exam, 3):
            raise ForeignPageError(say("answer-sheets.errors.other-exam"))
        if key not in self._holders and key != self._spare_key:
            raise ForeignPageError(say("answer-sheets.errors.other-student"))
        page = self._page_at(key, int(number))
        if page and page.code == code[0]:
            return page
        ids = (
            [item.id for item in self.bank.whole_paper(self._holders[key]).items]
            if key in self._holders
            else [""]
        )
        is_asked = exercise in (_digest(each, 3) for each in ids)
        raise ForeignPageError(say(f"answer-sheets.errors.other-{'layout' if is_asked else 'exam'}"))

    def _page_at(self, key: str, number: int) -> Page | None:
        if key in self._holders:
            pages = self.pages_of(self._holders[key])
        else:
            pages = self._spares if key == self._spare_key else ()
        return pages[number - 1] if 1 <= number <= len(pages) else None

    @cached_property
    def _spare_key(self) -> str:
        return _digest([self._exam, "spare"], KEY_LENGTH)

    @cached_property
    def _holders(self) -> dict[str, Holder | None]:
        """By the key in their codes. Should two draw the same, the later in the bank draws again."""
        holders: dict[str, Holder | None] = {}
        for holder in self.bank.holders or (None,):
            name = holder.name if isinstance(holder, Variant) else holder and holder.student
            key = _digest([self._exam, isinstance(holder, Variant), name], KEY_LENGTH)
            while key in holders or key == self._spare_key:
                key = _digest([key, name], KEY_LENGTH)
            holders[key] = holder
        return holders

    @cached_property
    def _keys(self) -> dict[Holder | None, str]:
        return {holder: key for key, holder in self._holders.items()}

    @cached_property
    def _spares(self) -> tuple[Page, ...]:
        design = design_of(spare_page(), UPRIGHT, asks_name=True)
        return tuple(
            Page(
                *self._codes(self._spare_key, "", "0", number, design), "", "", design, number=number, count=0
            )
            for number in range(1, 2 * MOST_SPARE_LEAVES + 1)
        )

    def _laid_out(self, holder: Holder | None) -> tuple[Page, ...]:
        student, name, variant = "", "", holder.name if holder else ""
        if isinstance(holder, Assignment):
            student, name, variant = holder.student, holder.name, holder.variant
        items = self.bank.whole_paper(holder).items
        sides = [(item, size, body) for item in items for size, bodies in [self._of(item)] for body in bodies]
        if len(sides) % 2:
            # The back of the last leaf is of most use to an own question.
            own = [k for k, (item, *_) in enumerate(sides) if not isinstance(item.content, Exercise)]
            k, kind = (own[-1], BoxKind.ANSWER) if own else (len(sides) - 1, BoxKind.NOTES)
            sides.insert(k + 1, (sides[k][0], UPRIGHT, ruled_page(kind, is_added=True)))
        pages = []
        for number, (item, size, body) in enumerate(sides, 1):
            if (body, bool(student)) not in self._designs:
                self._designs[body, bool(student)] = design_of(body, size, asks_name=not student)
            design = self._designs[body, bool(student)]
            codes = self._codes(self._keys[holder], item.id, item.number, number, design)
            pages.append(
                Page(*codes, student, item.id, design, item.number, number, len(sides), name, variant)
            )
        return tuple(pages)

    def _codes(self, key: str, exercise: str, item: str, number: int, design: Panel) -> tuple[str, str]:
        """Capitals, digits and dots, which a QR code holds best."""
        exam = _digest(self._exam, 3) + _digest(exercise, 3)
        code = f"EX{LAYOUT}.{exam}.{key}.{item.upper()}.{number}.{design.checksum}"
        return code, f"{key[:3]}-{key[3:]}-{number}"

    def _of(self, item: Item) -> tuple[Size, list[Panel]]:
        if not isinstance(item.content, Exercise):
            return UPRIGHT, [ruled_page(BoxKind.ANSWER)]
        needs = Needs.of(item.content)
        if needs.key not in self._bodies:
            with located(say("answer-sheets.errors.exercise", number=item.number, id=item.id)):
                self._bodies[needs.key] = form_pages(needs)
        return self._bodies[needs.key]


def _digest(content: object, length: int) -> str:
    return id_key(id_of(content))[:length]
