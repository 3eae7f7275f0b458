"""The variable that a student means by a name."""

import re

from exgen.document.tableaux import Notation

NOTHING = ("", "-", "–", "—", "/")
NO_SUCH_VARIABLE = -1

_NUMBERED = re.compile(r"(xa|x|s)([0-9]{1,9})")


def variable_named(typed: str, notation: Notation) -> int | None:
    """Its column. None for a text that is no variable's name, such as `r1`: that says nothing wrong."""
    form, names = notation.form, notation.form.names
    if typed.strip() in NOTHING:
        return None
    name = notation.style.read_name(typed.strip()[:40], names)
    if name in names:
        return names.index(name)
    if not (found := _NUMBERED.fullmatch(name)):
        return None
    letter, number = found[1], int(found[2])
    if letter == "s":
        slacks = [j for j, column in enumerate(form.columns) if column.row is not None]
        return slacks[number - 1] if 0 < number <= len(slacks) else None
    if letter == "xa":
        return len(names) + number - 1 if 0 < number <= len(form.rows) else NO_SUCH_VARIABLE
    # The bare name of a split variable may stand for either part.
    return None if f"{name}+" in names else NO_SUCH_VARIABLE
