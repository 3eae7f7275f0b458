"""What a lecturer sets for an activity or a sheet, and what follows from it."""

import datetime
import time
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Annotated, Any, Literal

from msgspec import Meta, Struct
from starlette.datastructures import ImmutableMultiDict

from exgen.dealing.selection import Selection
from exgen.errors import InputError
from exgen.files.banks import Recipe
from exgen.files.json_toml import convert
from exgen.files.rubrics import parse_rubric
from exgen.files.styles import find_style, style_names
from exgen.files.versions import check_format
from exgen.grading.rubric import DEFAULT_RUBRIC, Rubric
from exgen.lp.numbers import ZERO
from exgen.simplex.rules import Rule
from exgen.text import say

FORMAT = 2
MAX_PLACES = 20

Fields = ImmutableMultiDict[str, Any]


class Place(Struct, frozen=True):
    recipe: Recipe
    points: Annotated[int, Meta(ge=1, le=1000)] = 10


class ActivitySettings(Struct, frozen=True, kw_only=True):
    format: int = FORMAT
    title: Annotated[str, Meta(max_length=200)] = ""
    places: Annotated[tuple[Place, ...], Meta(min_length=1, max_length=MAX_PLACES)]
    style: str = "row-zero"
    rule: Rule = Rule.ANY
    mode: Literal["practice", "graded"] = "practice"
    attempts: Annotated[int, Meta(ge=1, le=100)] = 1
    deadline: float | None = None
    solutions: Literal["never", "after-deadline", "after-attempts", "now"] = "never"
    rubric: Annotated[str, Meta(max_length=20_000)] = ""

    @property
    def is_graded(self) -> bool:
        return self.mode == "graded"

    @property
    def total(self) -> int:
        return sum(place.points for place in self.places)

    def is_past_deadline(self, now: float | None = None) -> bool:
        return self.is_graded and self.deadline is not None and (now or time.time()) > self.deadline

    def attempts_left(self, used: int) -> int | None:
        return max(0, self.attempts - used) if self.is_graded else None

    def shows_solutions(self, used: int = 0) -> bool:
        """To a student who has used this many attempts. Step checks and detailed feedback go with them."""
        if not self.is_graded or self.solutions == "now":
            return True
        is_done = self.solutions == "after-attempts" and used >= self.attempts
        return is_done or (self.solutions != "never" and self.is_past_deadline())

    def score(self, best: Mapping[int, Fraction]) -> Fraction:
        """From the best attempt at each place."""
        return (
            sum((place.points * best.get(k, ZERO) for k, place in enumerate(self.places)), ZERO) / self.total
        )

    def marking(self) -> Rubric:
        return parse_rubric(self.rubric) if self.rubric.strip() else DEFAULT_RUBRIC

    def selections(self) -> list[Selection]:
        """Raises an ExgenError that names what cannot be met."""
        # Only by name: a path would let a visitor read the server's files.
        if self.style not in style_names():
            raise InputError(say("given.one-of", key="style", choices=", ".join(style_names())))
        chosen = [place.recipe.selection(self.rule, find_style(self.style)) for place in self.places]
        for selection in chosen:
            selection.resolved()
        return chosen


def stored_settings(tree: dict[str, Any]) -> ActivitySettings:
    check_format(tree.get("format", FORMAT), FORMAT)
    return convert(tree, ActivitySettings)


def settings_from(fields: Fields, earlier: Mapping[str, Any] | None = None) -> ActivitySettings:
    """From a submitted form. With `earlier` settings the exercises stay, since papers were dealt."""
    editable = (
        ("title", "attempts", "solutions", "rubric")
        if earlier
        else ("title", "style", "rule", "mode", "attempts", "solutions")
    )
    tree = dict(earlier or {"places": _places(fields)}) | {
        key: fields[key] for key in editable if key in fields
    }
    settings = convert(tree | {"deadline": _deadline(fields)}, ActivitySettings)
    if settings.is_graded and settings.solutions == "after-deadline" and settings.deadline is None:
        raise InputError(say("server.no-deadline"))
    settings.selections()
    settings.marking()
    return settings


def _places(fields: Fields) -> Sequence[dict[str, Any]]:
    def recipe(k: int) -> dict[str, Any]:
        sizes = {
            name: fields[f"{name}{k}"] for name in ("rows", "cols", "pivots") if fields.get(f"{name}{k}")
        }
        return {"kind": fields[f"kind{k}"], "properties": fields.getlist(f"with{k}"), "strict": True, **sizes}

    return [
        {"recipe": recipe(k), "points": fields.get(f"points{k}") or 10}
        for k in range(MAX_PLACES)
        if fields.get(f"kind{k}")
    ]


def _deadline(fields: Fields) -> float | None:
    """The page gives the lecturer's local time, and how many minutes that is behind UTC on that day."""
    if not fields.get("deadline"):
        return None
    try:
        local = datetime.datetime.fromisoformat(fields["deadline"]).replace(tzinfo=datetime.UTC)
        return (local + datetime.timedelta(minutes=int(fields.get("offset") or 0))).timestamp()
    except (ValueError, TypeError, OverflowError) as error:
        raise InputError(say("server.bad-deadline")) from error
