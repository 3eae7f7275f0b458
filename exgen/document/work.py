"""What was written in a form: a tree of text, addressed by paths such as `answer.x.0`."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any

from exgen.errors import InputError
from exgen.syntax.numbers import NumberError, parse_number, plain
from exgen.syntax.tuples import name_list, number_tuple
from exgen.text import say

MAX_INDEX = 1000
MAX_PLACES = 1_000_000
DASH = "-"
"""Alone in a slot, it says that the slot does not apply."""


@dataclass(frozen=True, slots=True)
class Work:
    """One node of a submission. Reading never fails: what is not there is blank."""

    value: Any = None
    """JSON made of text, lists, objects with lower-case keys, and null."""
    path: str = ""

    @classmethod
    def of(cls, value: object) -> "Work":
        """Work from Python values: numbers become text, and tuples lists."""
        return cls(_as_json(value))

    @classmethod
    def from_slots(cls, slots: Mapping[str, object]) -> "Work":
        """Work from the text of a form's slots, by path."""
        if _entries_needed(slots) > MAX_PLACES:
            raise InputError(say("files.too-many-cells", limit=MAX_PLACES))
        return cls().with_slots(slots)

    def with_slots(self, slots: Mapping[str, object]) -> "Work":
        root = _as_json(self.value)
        for path, value in slots.items():
            root = _placed(root, _keys(path), _as_json(value))
        return Work(root, self.path)

    def __getitem__(self, path: str | int) -> "Work":
        value = self.value
        for key, index in _steps(path):
            if isinstance(value, dict):
                value = value.get(key)
            elif index is not None:
                entries = number_tuple(value) if isinstance(value, str) else value  # A vector in one piece.
                value = entries[index] if isinstance(entries, list) and index < len(entries) else None
            else:
                value = None
        return Work(value, f"{self.path}.{path}" if self.path else str(path))

    def items(self) -> list["Work"]:
        """The entries of a list, blank ones included."""
        values = self.value if isinstance(self.value, list) else ()
        return [Work(value, f"{self.path}.{index}") for index, value in enumerate(values)]

    def filled(self) -> list["Work"]:
        return [item for item in self.items() if not item.is_blank]

    def first_gap(self) -> "Work":
        """The entry of a list in which the next item would go."""
        return next((item for item in self.items() if item.is_blank), self[len(self.items())])

    @property
    def is_blank(self) -> bool:
        return _is_blank(self.value)

    @property
    def is_unused(self) -> bool:
        """Blank, or holding nothing but dashes."""
        return self.without_dashes().is_blank

    def without_dashes(self) -> "Work":
        """The same work with each lone dash made a blank."""
        return Work(_without_dashes(self.value), self.path)

    @property
    def text(self) -> str:
        return self.value.strip() if isinstance(self.value, str) else "" if self.is_blank else str(self.value)

    def number(self) -> Fraction:
        """Raises NumberError, also when blank."""
        if not isinstance(self.value, str):
            raise NumberError(self.text)
        return parse_number(self.value)

    def peek(self) -> Fraction | None:
        """The number written, if there is one: for looking at a slot without marking it."""
        try:
            return parse_number(self.value) if self.value and isinstance(self.value, str) else None
        except NumberError:
            return None

    def members(self) -> list[str]:
        """A set or sequence of names, given as a list or typed as `{x1, x2}`."""
        if isinstance(self.value, list):
            return [item.text for item in self.filled()]
        return [] if self.value is None else name_list(self.text)


def _entries_needed(paths: Iterable[str]) -> int:
    """A short path such as `a.999.999` asks for long lists."""
    lengths: dict[str, int] = {}
    for path in paths:
        for owner, length in _lists_along(path):
            if length > lengths.get(owner, 0):
                lengths[owner] = length
    return sum(lengths.values())


@lru_cache(maxsize=4096)
def _lists_along(path: str) -> tuple[tuple[str, int], ...]:
    indices = re.finditer(r"(?<![^.])\d{1,5}(?![^.])", path)
    return tuple((path[: found.start()], int(found[0]) + 1) for found in indices)


@lru_cache(maxsize=4096)
def _steps(path: str | int) -> tuple[tuple[str, int | None], ...]:
    """Each key, and the place in a list that it may stand for."""
    return tuple((key, int(key) if key.isdecimal() else None) for key in str(path).split("."))


@lru_cache(maxsize=4096)
def _keys(path: str) -> tuple[str | int, ...]:
    """A whole class writes in the same few slots."""
    return tuple(
        int(key) if key.isdecimal() and len(key) < 6 and int(key) <= MAX_INDEX else key
        for key in path.split(".")
    )


def _is_blank(value: object) -> bool:
    if isinstance(value, str):
        return not value.strip()
    if value is None:
        return True
    return isinstance(value, list | dict) and all(
        map(_is_blank, value.values() if isinstance(value, dict) else value)
    )


def _without_dashes(value: object) -> object:
    if isinstance(value, str):
        return None if (value.strip() if value.isascii() else plain(value)) == DASH else value
    if isinstance(value, dict):
        return {key: _without_dashes(item) for key, item in value.items()}
    return [_without_dashes(item) for item in value] if isinstance(value, list) else value


def _as_json(value: object) -> Any:
    if type(value) is str:
        return value
    if isinstance(value, list | tuple):
        return [item if type(item) is str else _as_json(item) for item in value]
    if isinstance(value, Mapping):
        return {str(key): _as_json(item) for key, item in value.items()}
    return None if value is None else str(value)


def _placed(node: Any, keys: tuple[str | int, ...], value: Any) -> Any:
    if not keys:
        return value
    if isinstance(key := keys[0], int):
        items = node if isinstance(node, list) else []
        if key >= len(items):
            items += [None] * (key + 1 - len(items))
        items[key] = _placed(items[key], keys[1:], value)
        return items
    table = node if isinstance(node, dict) else {}
    table[key] = _placed(table.get(key), keys[1:], value)
    return table
