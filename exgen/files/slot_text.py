"""A form's cell takes whatever typed work takes. What cannot be made out stays as it is, to be flagged."""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

from exgen.document.forms import Entry, Repeat
from exgen.document.work import Work
from exgen.exercise import Exercise
from exgen.files.conclusion_cells import with_stated_conclusion
from exgen.files.dates import SMALLEST_SERIAL, from_serial
from exgen.files.latex import MIXED
from exgen.files.markup import without_markup
from exgen.files.struck import unstruck
from exgen.grading.layouts.typed.cells import is_indexed, is_number, names_the_objective, opposite, uncircled
from exgen.kinds import kind_of
from exgen.report import check_size
from exgen.syntax.names import variable_name
from exgen.syntax.numbers import decimal_places, plain
from exgen.syntax.tuples import number_tuple

MAX_CELL = 1000

_PLAIN = re.compile(r"-?[0-9]{1,4}(?:/[0-9]+)?|[A-Za-z]*(?:-[a-z]+)*[0-9]{0,2}['+-]?")
"""Most cells need no closer look."""
_MARKUP = re.compile(r"[\\$`]|\*\*|\d\{[.,]\}")
_TUPLE = re.compile(r"[^(\[]*+[(\[][^,; ]*+[,; ].*[)\]]")
_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}(?:[.,' ]\d{3})+")
_ASIDE = re.compile(r"^(?:€|EUR) ?| ?(?:€|EUR|euro)$| ?\([^\W\d]{3}[^\d()]*\)$|[←↑→↓]|<-+|-+>")
_ANOTHER_CLAIM = re.compile(r"[;<>≤≥≠!]|, |\d +[^\W\d]")
_NOISE = re.compile(r"-?\d(?:[.,]\d+)?[eE]-1[2-9]")
"""What a formula leaves in place of zero."""
_RESTATED = re.compile(r"(?<=\d)(?: \( ?[=≈≃]?|\( ?[=≈≃]) ?([-\d.,/]+) ?\)$")
_MOVE = re.compile(r"(?i)\b(?:entra(?:nte)?|esce|uscente|enter(?:s|ing)?|leav(?:es|ing))\b:?|[←↑→↓]|<-+|-+>")


def as_meant(work: Work, exercise: Exercise, *, is_from_sheet: bool = False) -> Work:
    """Each slot without markup, a circle, a name before its value, or what is struck out."""
    check_size(work)
    return with_stated_conclusion(Work(_Slots(exercise, is_from_sheet).read(work.value, "")), exercise)


def without_serials(work: Work, exercise: Exercise) -> Work:
    """For work that the typed reader has read, from a spreadsheet."""
    return Work(_Slots(exercise, is_from_sheet=True, is_typed=True).read(work.value, ""))


@lru_cache(maxsize=4096)
def _is_plain(text: str) -> bool:
    return bool(_PLAIN.fullmatch(text))


def _is_all_plain(node: Any) -> bool:
    """Most work is, and then nothing in it needs a closer look."""
    for item in node.values() if isinstance(node, dict) else node if isinstance(node, list) else ():
        if not (_is_plain(item) if isinstance(item, str) else _is_all_plain(item)):
            return False
    return not isinstance(node, str) or _is_plain(node)


def _general(path: str) -> str:
    """`tableaux.2.rhs.0` as `tableaux.rhs`."""
    return re.sub(r"\.\d+", "", path).lstrip(".")


class _Slots:
    def __init__(self, exercise: Exercise, is_from_sheet: bool, is_typed: bool = False) -> None:
        self.exercise, self.is_from_sheet, self.is_typed = exercise, is_from_sheet, is_typed

    @cached_property
    def entries(self) -> Mapping[str, Entry]:
        parts = kind_of(self.exercise).form(self.exercise).parts
        groups = (part.copy(0) if isinstance(part, Repeat) else part for part in parts)
        return {
            _general(slot.path): slot.entry
            for group in groups
            for field in group.fields
            for slot in field.slots
        }

    @cached_property
    def sizes(self) -> Mapping[str, set[Fraction]]:
        """The sizes of the reference solution's numbers, in each sort of slot."""
        kind, found = kind_of(self.exercise), dict[str, set[Fraction]]()
        solution = kind.solution(self.exercise)
        for slot in kind.form(self.exercise).slots(solution):
            found.setdefault(_general(slot.path), set()).add(abs(solution[slot.path].peek() or Fraction()))
        return found

    def read(self, node: Any, path: str) -> Any:
        if _is_all_plain(node):
            return node
        if isinstance(node, dict):
            return {key: self.read(item, f"{path}.{key}") for key, item in node.items()}
        if isinstance(node, list):
            items = [self.read(item, f"{path}.{j}") for j, item in enumerate(node)]
            return items if self.is_typed else self._spread(items, path)
        if not isinstance(node, str) or len(node) > MAX_CELL:
            return node
        return self._undated(node if self.is_typed else self._cell(node, path), path)

    def _spread(self, items: list[Any], path: str) -> list[Any]:
        """A whole vector, typed in the first of its cells."""
        first = items[0] if len(items) > 1 and isinstance(items[0], str) and not any(items[1:]) else ""
        entries = number_tuple(first) if len(first) <= MAX_CELL and _TUPLE.match(first) else None
        return entries if entries and len(entries) >= len(items) and self._is(Entry.NUMBER, path) else items

    def _cell(self, typed: str, path: str) -> str:
        text = unstruck(typed).strip()
        if _MARKUP.search(text):
            text = without_markup(text).replace(f"{MIXED} ", " ").replace(MIXED, " ").strip()
        # The form is asked last, since it has to be built.
        if is_indexed(name := uncircled(_MOVE.sub("", plain(text)).strip())) and self._is(
            Entry.VARIABLE, path
        ):
            return name
        number = _number(text, path, self.exercise.problem.names)
        return self._whole(number, path) if number is not None and self._is(Entry.NUMBER, path) else text

    def _is(self, entry: Entry, path: str) -> bool:
        return self.entries.get(_general(path)) is entry

    def _whole(self, text: str, path: str) -> str:
        """`1.200` is 1200 where the solution has such a number, and none near 1.2."""
        if not _THOUSANDS.fullmatch(text):
            return text
        whole, sizes = re.sub(r"[^-\d]", "", text), self.sizes.get(_general(path), ())
        is_decimal = any(abs(abs(int(whole)) - 1000 * size) < 1 for size in sizes)
        return whole if Work(text).peek() is None or (abs(int(whole)) in sizes and not is_decimal) else text

    def _undated(self, text: str, path: str) -> str:
        """A date pasted as a value is its serial number, which is far too large for its slot."""
        if not self.is_from_sheet:
            return text
        if _NOISE.fullmatch(text):
            return "0"
        fraction = from_serial(text)
        sizes = self.sizes.get(_general(path)) if fraction else None
        if not fraction or not sizes or max(sizes) >= SMALLEST_SERIAL // 2:
            return text
        as_decimal = Work(text).peek() or 0  # 46.054 may be just that.
        return text if any(abs(size - as_decimal) < 1 for size in sizes) else fraction


def _number(text: str, path: str, names: Sequence[str]) -> str | None:
    """The number in `[2]`, `z = 34/5`, `5/2 - 1 = 3/2` or `34/5 (6,8)`; None if its sides disagree."""
    if Work(text).peek() is not None:
        return text
    typed = re.split("[=≈≃]", _RESTATED.sub(r"=\1", plain(text).strip("= ")))
    sides = [uncircled(_ASIDE.sub("", side.strip()).strip()) for side in typed]
    if (
        not is_number(sides[-1])
        or any(map(_ANOTHER_CLAIM.search, sides[1:-1]))
        or re.search("[<>!]", sides[0])
    ):
        return None
    values = [(side, value) for side in sides if (value := Work(side).peek()) is not None]
    exact = min(values, key=lambda pair: -decimal_places(pair[0]) or -MAX_CELL, default=None)
    if exact is None or values[-1][0] != sides[-1]:
        return sides[-1] if re.search("[A-Za-z]", sides[-1]) else None  # As 5M - 3.
    for side, value in values:
        if abs(value - exact[1]) >= Fraction(1, 10 ** (decimal_places(side) or MAX_CELL)):
            return None
    return _as_named(exact[0], sides[0].replace(" ", "").rstrip("^*"), path, names)


def _as_named(value: str, name: str, path: str, names: Sequence[str]) -> str | None:
    """`-z = 6` gives z, but in the corner, which holds either. `x2 = 3` does not answer for x1."""
    if re.search(r"-\(?[zwf]", name, re.IGNORECASE) and not path.endswith(".corner"):
        return opposite(value) if names_the_objective(name) else None
    place = re.search(r"\.(?:x|y|point)\.(\d+)$", path)
    if place and variable_name(name) in (own := list(map(variable_name, names))):
        return value if own.index(variable_name(name)) == int(place[1]) else None
    index = re.search(r"\d+", name) if is_indexed(name) else None
    return None if place and index and int(index[0]) != int(place[1]) + 1 else value
