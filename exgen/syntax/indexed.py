"""Statements about a family of variables, such as `sum_j x_ij <= M y_i ∀i`, written out one by one."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product

from exgen.errors import InputError
from exgen.syntax.numbers import quoted
from exgen.text import say

MAX_STATEMENTS = 60

Values = Mapping[str, Sequence[str]]
"""Those that each index takes."""

_INDICES = r"(?:[ijk][ijk\dA-Z]?|[\dA-Z][ijk])"
GENERIC = re.compile(rf"(?<![^\W\d])([^\W\d_]+(?=_)|[^\W\d_])_?({_INDICES})(?!\w)")
"""A stem and its indices, one of which may be fixed: `xi`, `x_ij`, `x_Aj`, `aperto_i`."""

_VALUE = r"(?:\d{1,2}|[A-Za-hn])(?!\w)"
_LIST = rf"{_VALUE}(?:(?: ?, ?|[ ,]*\.\.+[ ,]*){_VALUE})*"
_AMONG = rf" ?(?:=|∈|in\b) ?(?:\{{ ?{_LIST} ?\}}|(?:(?<![∈n] )(?<![∈n])|(?=\d)){_LIST}|[A-Z]\b)"
"""What follows an index: its values, or the name of a set."""
_FOR_ALL = r"(?:∀|\b(?:per ogni|for all|for every|for each|per|for|con)\b) ?"
_QUANTIFIER = re.compile(
    rf"(?:{_FOR_ALL})?(?<!\w)([ijk])({_AMONG})|{_FOR_ALL}([ijk](?: ?, ?[ijk])?)(?!\w| ?[=∈]| in\b)"
)
_SUM = re.compile(
    r"(?:[Σ∑]|\b(?:sum|somma)(?![a-z]))"
    rf"(?:_?[{{(]? ?(?P<over>[ijk](?:,?[ijk])?)(?![a-z_])(?P<among>{_AMONG}| ?= ?\d)? ?[}})]?"
    r"(?:\^\{?(?P<last>[\dA-Hn])\}?)?)?"
    rf" ?(?P<open>\()?(?P<term>(?:\d+ ?\*? ?)?[^\W\d_]+_?{_INDICES})(?!\w)(?(open)\))"
)


def name_key(name: str) -> str:
    """The one spelling of `x_A`, `xA` and `XA`."""
    return name.replace("_", "").casefold()


def without_quantifiers(statement: str) -> tuple[str, Values]:
    """Also the indices that they name, each with its values if these are listed."""
    sums = [found.span() for found in _SUM.finditer(statement)]
    values: dict[str, Sequence[str]] = {}

    def noted(found: re.Match[str]) -> str:
        if any(start <= found.start() < end for start, end in sums):
            return found[0]
        for index in re.findall("[ijk]", found[1] or found[3]):
            values[index] = _listed(found[2] or "")
        return ""

    has_family = GENERIC.search(statement) or re.search(_FOR_ALL, statement)
    return re.sub(r"\([ ,]*\)", "", _QUANTIFIER.sub(noted, statement)) if has_family else statement, values


def _listed(among: str) -> list[str]:
    """Nothing for a set's name, or a list with an open end, as in `1, ..., n`."""
    items = re.findall(r"\w+|\.\.+", re.sub(r"^ ?(?:∈|in) ?(?:[A-Z]$)?", "", among))
    if "n" in items:
        return []
    return [
        value
        for k, item in enumerate(items)
        for value in (between(items[k - 1], items[k + 1])[1:-1] if item[0] == "." else [item])
    ]


def between(first: str, last: str) -> list[str]:
    """From one index to another, both included: numbers or letters."""
    if first.isdecimal() and last.isdecimal():
        return [str(k) for k in range(int(first), int(last) + 1)]
    return [chr(k) for k in range(ord(first[0]), ord(last[0]) + 1)]


def members(stem: str, names: Iterable[str]) -> list[str]:
    """The indices of the names that have this stem."""
    start = name_key(stem)
    found = (name.replace("_", "")[len(start) :] for name in names if name_key(name).startswith(start))
    return [index for index in found if index]


def written_out(statement: str, listed: Values, names: Sequence[str]) -> Iterator[str]:
    """One statement for each value of the free indices. Values that are not listed are those of `names`."""
    values = _values(statement, names) | {index: each for index, each in listed.items() if each}
    outside = set(_indices(_SUM.sub("", statement), names))

    def added(found: re.Match[str]) -> str:
        free = [index for index in _indices(found["term"], names) if index not in outside]
        over = re.findall("[ijk]", found["over"] or "") or [i for i in free if i not in listed] or free
        last = found["last"] or "n" * bool(re.fullmatch(" ?= ?.", found["among"] or ""))
        among = _listed(found["among"] + f"..{last}" * bool(last)) if found["among"] else []
        if not over or (last == "n" and not re.search("[1A]$", found["among"] or "1")):
            raise InputError(say("syntax.cannot-read", text=quoted(found[0])))
        ranged = {over[0]: among} if among else {}
        return f"({' + '.join(_instances(found['term'], over, {**values, **ranged}))})"

    summed = _SUM.sub(added, statement)
    return _instances(summed, _indices(summed, names), values)


def _indices(text: str, names: Sequence[str]) -> list[str]:
    used = "".join(found[2] for found in GENERIC.finditer(text) if found[0] not in names)
    return [index for index in "ijk" if index in used]


def _values(statement: str, names: Sequence[str]) -> dict[str, Sequence[str]]:
    values: dict[str, dict[str, str]] = {}
    for stem, indices in GENERIC.findall(statement):
        for member in members(stem, names):
            parts = [member] if len(indices) == 1 else list(member)
            for index, part in zip(indices, parts, strict=False) if len(parts) == len(indices) else ():
                values.setdefault(index, {}).setdefault(part.casefold(), part)
    return {index: list(found.values()) for index, found in values.items()}


def _instances(text: str, indices: Sequence[str], values: Values) -> Iterator[str]:
    if not all(map(values.get, indices)):
        raise InputError(say("syntax.cannot-read", text=quoted(text)))
    for count, chosen in enumerate(product(*(values[index] for index in indices))):
        if count == MAX_STATEMENTS:
            raise InputError(say("syntax.too-many-terms", limit=MAX_STATEMENTS))
        yield _instance(text, dict(zip(indices, chosen, strict=True)))


def _instance(text: str, chosen: Mapping[str, str]) -> str:
    def fixed(found: re.Match[str]) -> str:
        indices = "".join(chosen.get(index, index) for index in found[2])
        return f"{found[1]}_{indices}"

    return GENERIC.sub(fixed, text)
