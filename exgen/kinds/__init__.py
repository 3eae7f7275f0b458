"""The exercise kinds, one package each. A kind is imported when it is first used.

Plug-ins are looked for only when the built-in kinds will not do, since the search slows the start.
"""

from collections.abc import Iterator
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from exgen.errors import InputError
from exgen.exercise import Exercise
from exgen.kind import Kind
from exgen.syntax.numbers import shorten
from exgen.text import say

if TYPE_CHECKING:
    from exgen.plugin_loader import Plugins

_COURSE_ORDER = (
    *("simplex", "bounded", "matrix", "revised", "forms", "dictionary", "graphical", "vertices", "modelling"),
    *(
        "dual",
        "weak-duality",
        "slackness",
        "read-tableau",
        "dual-simplex",
        "sensitivity",
        "parametric",
        "find-the-error",
    ),
    *("row-basis", "branch-and-bound", "gomory"),
)


@cache
def built_in_names() -> tuple[str, ...]:
    """Every package here that has a `kind.py`; `weak_duality` is the kind `weak-duality`."""
    found = {path.parent.name.replace("_", "-") for path in Path(__file__).parent.glob("*/kind.py")}
    return (*(name for name in _COURSE_ORDER if name in found), *sorted(found - set(_COURSE_ORDER)))


@cache
def installed_plugins() -> "Plugins":
    """The first call imports them, which registers their sentences and mistakes."""
    from exgen.plugin_loader import load_plugins

    return load_plugins(built_in_names())


def kind_names() -> tuple[str, ...]:
    return (*built_in_names(), *installed_plugins().kinds)


def every_kind() -> Iterator[Kind]:
    yield from map(kind_named, built_in_names())
    yield from installed_plugins().kinds.values()


def is_kind(name: str) -> bool:
    """InputError if it is the name of a plug-in that cannot be used."""
    if name in built_in_names():
        return True
    if fault := installed_plugins().faults.get(name):
        raise InputError(fault)
    return name in installed_plugins().kinds


@cache
def kind_named(name: str) -> Kind:
    if not is_kind(name):
        raise InputError(
            say("requests.unknown-kind", name=repr(shorten(name)), kinds=", ".join(kind_names()))
        )
    if name not in built_in_names():
        return installed_plugins().kinds[name]
    kind: Kind = import_module(f"{__name__}.{name.replace('-', '_')}.kind").KIND
    return kind


def kind_of(exercise: Exercise) -> Kind:
    """Its kind, or the variant of it that its properties or its content call for."""
    kind = kind_named(exercise.kind)
    for name, variant in kind.variants.items():
        if name in exercise.properties or variant.is_variant_for(exercise):
            return variant
    return kind
