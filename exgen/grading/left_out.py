"""Flags for what was handed in, but is in none of the slots that a kind marks."""

import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

from exgen.document.forms import Form, Repeat
from exgen.document.work import Work
from exgen.grading.layouts.tableau.written import MARGINS
from exgen.grading.marks import Finding, Marks
from exgen.syntax.numbers import quoted, shorten
from exgen.text import say, series

MAX_LINES_FLAGGED = 5
MAX_KEYS_FLAGGED = 5

NOT_READ = ("pictures", "comments", "formulas", "numbers-in-outcome")
"""Keys under which a file's reader notes what it saw, but could not read."""

DESCRIPTIVE = (
    r"name|nome|label|etichetta|title|titolo|descri.*|statement|enunciato|comment.*|not[ae]s?|remarks?"
    r"|sources?|font[ei]|url|author.*|autor.*|licen.*|tags?|keywords?|topics?|argoment.*"
    r"|years?|ann[oi]|date|pag.*|chapters?|capitol.|sections?|difficu?o?lt.*|units?|unit[aà]"
    r"|meta.*|info|version.*|_.*"
)
"""Keys that only describe, in any file."""

_NO_WORK = re.compile(
    rf"{DESCRIPTIVE}|\$schema|id|kind|style|rule|properties|lang|(?:first|last|sur)_?name|cognome|e?-?mail"
    r"|course|corso|group|gruppo|time.*|submitted.*|ratios?|rapporti|pivot"
)
_COUNTER = re.compile(r"step|passo|iteration|iterazione|index|number|numero|n|k")
_NUMBERS = ("rows", "rhs", "costs", "corner", "scale", "second", *MARGINS)
_TABLEAUX = {"tableaux": dict.fromkeys((*_NUMBERS, "basis", "columns", "phase", "enter", "leave", "upper"))}
_USUAL = _TABLEAUX | {"answer": dict.fromkeys(("status", "objective", "x"))}


def left_out(work: Work, marks: Marks, form: Callable[[], Form]) -> Iterator[Finding]:
    """Numbers that nothing explains are always flagged; the rest, where it may have cost marks."""
    for item in work["unexplained"].items()[:MAX_LINES_FLAGGED]:
        yield line_flag(item, "unexplained", "unexplained")
    if marks.score == 1 or not isinstance(work.value, dict):
        return
    told = [say(f"report.{key}") for key in NOT_READ if work.value.get(key) == "yes"]
    if keys := _unread_keys(work.value, marks, form):
        told.append(say("report.unread-keys", count=len(keys), keys=series(map(quoted, keys))))
    yield from (Finding("doubtful-reading", each, ("answer",)) for each in told)


def line_flag(item: Work, key: str, code: str) -> Finding:
    """It is on the tableau that follows the line, or else on the conclusion."""
    told = say(f"steps.{key}", line=shorten(item["line"].text), text=shorten(item["text"].text, 60))
    if (before := item["before"].text[:4]).isdecimal():
        return Finding(code, told, (item.path,), int(before))
    return Finding(code, told, ("answer",))


def _unread_keys(tree: dict[str, Any], marks: Marks, form: Callable[[], Form]) -> list[str]:
    """Typed work has none: its reader wrote the keys. Most work on tableaux needs no look at the form."""
    if "unread" in tree:
        return []
    given = {key: value for key, value in tree.items() if key not in (*NOT_READ, "unexplained", "further")}
    paths = (path for each in marks.findings for path in each.fields)
    is_on_tableaux = marks.draw or any(path.startswith("tableaux.") for path in paths)
    if is_on_tableaux and not any(_outside(given, _USUAL)):
        return []
    return list(dict.fromkeys(islice(_outside(given, _keys_of(form())), MAX_KEYS_FLAGGED)))


def _keys_of(form: Form) -> dict[str, Any]:
    """As a tree, without the places in lists. Tableaux may say more than their form asks."""
    keys: dict[str, Any] = {}
    groups = tuple(part.copy(0) if isinstance(part, Repeat) else part for part in form.parts)
    for slot in Form(groups).slots():
        node = keys
        for key in slot.path.split("."):
            node = node if key.isdecimal() else node.setdefault(key, {})
    return _with_tableaux(keys)


def _with_tableaux(keys: dict[str, Any]) -> dict[str, Any]:
    inner = {key: _with_tableaux(below) for key, below in keys.items()}
    return inner | _TABLEAUX if keys.keys() & {"tableaux", "dictionaries"} else inner


def _outside(node: Any, known: dict[str, Any], path: str = "") -> Iterator[str]:
    """The filled keys that are not `known`. A slot's own keys, as in a point given by name, are its text."""
    for table in node if isinstance(node, list) else [node]:
        for key, value in table.items() if isinstance(table, dict) else ():
            if key not in known:
                if not (Work(value).is_blank or _NO_WORK.fullmatch(key[:100]) or _is_counter(key, value)):
                    yield path + key
            elif known[key]:
                yield from _outside(value, known[key], f"{path}{key}.")


def _is_counter(key: str, value: Any) -> bool:
    return isinstance(value, str) and bool(_COUNTER.fullmatch(key))
