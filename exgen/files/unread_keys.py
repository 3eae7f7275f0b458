"""A key that nothing reads is welcome, such as `title`, unless it may be meant to change the problem."""

import re
from collections.abc import Collection, Iterator, Mapping
from difflib import get_close_matches
from itertools import islice, product
from typing import Any

from exgen.errors import InputError
from exgen.files.json_toml import keyword
from exgen.grading.left_out import DESCRIPTIVE
from exgen.syntax.numbers import quoted, shorten
from exgen.text import say

MAX_KEYS = 100

_DESCRIPTIVE = re.compile(
    rf"{DESCRIPTIVE}|te[xs]to?|ref.*|rif.*|points|punt.*"
    r"|.*(?:solution|soluzion|answer|rispost|expected|optim|ottim|result|risultat).*"
)
_OTHER_NAMES = {
    "kind": re.compile(r"method|metodo|algorithm|algoritmo"),
    "rule": re.compile(r"(?:pivot(?:ing)?[ _-]?)rule|pivoting|regola.*"),
    "start_basis": re.compile(
        r"(?:(?:initial|starting)[ _-]?)?basis|base(?:[ _-]?(?:iniziale|di.partenza))?"
    ),
    "style": re.compile(r"notation|notazione|layout"),
}
_DEFAULTS = ("simplex", "simplesso", "any", "row-zero")
_ON = re.compile(r"(?:is_?)?(?:active|enabled?|included?|used?)|attiv[oa]|abilitat[oa]")
_OFF = re.compile(
    r"(?:is_?)?(?:inactive|disabled?|excluded?|ignored?|skip(?:ped)?)|disattivat[oa]|esclus[oa]"
)
_INTEGER = re.compile(r"integ|inter[aeio]\b|interezza|binar|\b(?:int|bin|generals?|mip|milp|ilp|pli)\b")
_OF_THE_MODEL = re.compile(
    r"bound|limit|constraint|vincol|equalit|equation|uguaglianz|objective|obiettiv|coefficient|constant|costant"
    r"|\b(?:free|liber[aeio]|unrestricted|urs|non ?pos\w*|negativ\w*|upper|lower|[lu]b|[lr]hs\d*|ranges?"
    r"|signs?|segn[io]|domains?|domini\w*|offset|noto|c0|z0|sense|senso|verso|direction|m(?:ax|in)(?:imi\w+)?"
    r"|subject|st|eq)\b"
)
_NONNEGATIVE = re.compile(r"non ?neg|positiv")
_DATUM = re.compile(r"[-+]?(?:[\d.,/]+|inf)|[a-z]_?\d*|true|false")
_RELATION = re.compile(r"[\w ]{1,40}(?:[-+*/.,\w ]{0,80})(?:[<>]=?|[≤≥]) ?[-+]?[\d.,/]+")


def refuse_unread_keys(table: Mapping[str, Any], known: Collection[str], *, is_model: bool = True) -> None:
    """In a problem or a constraint, `is_model`, any list of numbers or variables may be meant for it."""
    if len(table) > MAX_KEYS:
        raise InputError(say("stored.too-many-keys", limit=MAX_KEYS))
    for key, value in table.items():
        if key in known or _DESCRIPTIVE.fullmatch(key) or (_INTEGER.match(key) and not _is_set(value)):
            continue
        if meant := get_close_matches(shorten(key), [name for name in known if name not in table], 1, 0.8):
            raise InputError(say("stored.misspelt-key", key=quoted(key), meant=quoted(meant[0])))
        words = re.sub(r"[\W_]+", " ", key[:100])
        short = [keyword(leaf) for leaf in _leaves(value) if len(leaf) < 20]
        if (_INTEGER.search(words) and _is_set(value)) or (is_model and any(map(_INTEGER.match, short))):
            raise InputError((shorten(key), ": ", say("stored.integer-key")))
        if _changes_the_problem(words, value) or (is_model and _holds_data(words, value)):
            raise InputError(say("stored.unread-key", key=quoted(key), known=", ".join(known)))


def refuse_other_names(exercise: Mapping[str, Any]) -> None:
    """`method` in place of `kind`, and the like. Beside the right key, such a one only describes."""
    for (key, value), (meant, names) in product(exercise.items(), _OTHER_NAMES.items()):
        is_needless = meant in exercise or not _is_set(value) or keyword(str(value)[:50]) in _DEFAULTS
        if names.fullmatch(key) and not is_needless:
            raise InputError(say("stored.misspelt-key", key=quoted(key), meant=quoted(meant)))


def refuse_switched_off(constraint: Mapping[str, Any]) -> None:
    for key, value in constraint.items():
        is_true = _is_set(value) and keyword(str(value)[:50]) not in ("0", "no", "false")
        if (_OFF if is_true else _ON).fullmatch(key):
            raise InputError(say("stored.switched-off", key=quoted(key)))


def _is_set(value: Any) -> bool:
    return any(leaf not in ("", "False") for leaf in _leaves(value))


def _changes_the_problem(words: str, value: Any) -> bool:
    if _NONNEGATIVE.search(words) and "non pos" not in words and "nonpos" not in words:
        return value is not True
    return bool(_OF_THE_MODEL.search(words)) and (_is_set(value) or (value is False and "max" in words))


def _holds_data(words: str, value: Any) -> bool:
    leaves = [keyword(leaf[:200]) for leaf in _leaves(value)]
    if words.startswith("var") and isinstance(value, list) and all(isinstance(item, str) for item in value):
        return not all(leaf.isidentifier() for leaf in leaves)  # Mere names change nothing.
    is_listed = isinstance(value, list | dict)
    is_about_one = bool(re.fullmatch(r"[a-z] ?\d+", words))
    return any(
        ((is_listed or is_about_one) and _DATUM.fullmatch(leaf))
        or _RELATION.fullmatch(leaf)
        or re.fullmatch(r"(?:\w{1,4},? )*(?:free|liber[ae]|unrestricted|urs)", leaf)
        for leaf in leaves
    )


def _leaves(value: Any) -> list[str]:
    """The first values in it, which show what it is."""

    def walk(node: Any) -> Iterator[str]:
        if isinstance(node, list | dict):
            for item in node.values() if isinstance(node, dict) else node:
                yield from walk(item)
        elif node is not None:
            yield str(node)

    return list(islice(walk(value), MAX_KEYS))
