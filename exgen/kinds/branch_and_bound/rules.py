"""The rules that a statement may fix. They are asked for as properties, and kept in `data`."""

from collections.abc import Collection
from typing import Literal

from msgspec import Struct, structs

from exgen.integer.tree import Branching, Order, Rules
from exgen.text import Inline, say

UP_FIRST = "up-first"
RULE_PROPERTIES = (*map(str, Branching), *map(str, Order), UP_FIRST)


class StatedRules(Struct, frozen=True):
    """What is None is left to the student."""

    branching: Branching | None = None
    order: Order | None = None
    first: Literal["down", "up"] | None = None

    def completed(self, properties: Collection[str]) -> "StatedRules":
        return StatedRules(
            self.branching or next((each for each in Branching if each in properties), None),
            self.order or next((each for each in Order if each in properties), None),
            self.first or ("up" if UP_FIRST in properties else None),
        )

    def data(self) -> dict[str, str]:
        return {key: value for key, value in structs.asdict(self).items() if value}

    def sentences(self) -> list[Inline]:
        return [say(f"branch-and-bound.rule.{value}") for value in self.data().values()]

    def for_reference(self, order: Order = Order.DEPTH_FIRST) -> Rules:
        return Rules(self.branching or Branching.LOWEST_INDEX, self.order or order, self.first == "up")
