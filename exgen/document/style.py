"""A course's notation, as data. The simplex knows nothing of it: it is applied at the edge."""

import re
from collections.abc import Sequence
from typing import Annotated, Literal

from msgspec import UNSET, Meta, Struct, UnsetType
from msgspec.structs import force_setattr

from exgen.document import maths
from exgen.errors import InputError
from exgen.lp.problem import Sense
from exgen.simplex.rules import Ties
from exgen.syntax.names import variable_name
from exgen.text import say

Letter = Annotated[str, Meta(pattern=r"^[A-Za-z]\Z")]
_TAKEN_LETTERS = "bcntwxz"
"""The right-hand sides, the costs, a new variable, a parameter, the variables and the two objectives."""


class Style(Struct, frozen=True, forbid_unknown_fields=True):
    name: Annotated[str, Meta(max_length=80)] = "custom"
    objective_row: Literal["top", "bottom"] = "top"
    rhs: Literal["left", "right"] = "left"
    row_holds: Literal["c-z", "z-c"] = "c-z"
    corner: Literal["-z", "z"] = "-z"
    keeps_max: bool = False
    """Whether a maximum stays one, instead of becoming the minimum of the opposite."""
    objective_label: Annotated[str, Meta(pattern=r"^(-?[A-Za-z][0-9]?)?\Z")] = "r0"
    shows_costs: bool = False
    """Whether c_j stands above the columns and c_B beside the rows."""
    ratios_beside: bool = False
    update: Literal["row-operations", "gauss", "rectangle"] = "row-operations"
    terms: Literal["scarto", "ombra"] = "scarto"
    """`ombra` says "variabili ombra" and "coefficienti di simplesso"."""
    artificial: Annotated[str, Meta(pattern=r"^(xa|[a-z])\Z")] = "xa"
    artificial_numbering: Literal["from-one", "after-slacks"] = "from-one"
    nonbasic: Letter = "N"
    ties: Ties = Ties.LOWEST_INDEX
    dual: Annotated[str, Meta(pattern=r"^[a-z]\Z")] | UnsetType = UNSET
    """The letter of the dual variables: y unless given, or u where the artificial variables are y."""

    def __post_init__(self) -> None:
        if self.artificial == "x" and self.artificial_numbering == "from-one":
            raise InputError(say("given.artificial-letter"))
        if self.dual == self._usual_dual:
            force_setattr(self, "dual", UNSET)  # Ids and banks hold every key that is set.
        if self.dual_letter in (*_TAKEN_LETTERS, self.artificial):
            raise InputError(say("style.dual-letter", letter=self.dual_letter))

    @property
    def _usual_dual(self) -> str:
        return "u" if self.artificial == "y" else "y"

    @property
    def dual_letter(self) -> str:
        return self._usual_dual if self.dual is UNSET else self.dual

    def sense_shown(self, sense: Sense, phase: int) -> Sense:
        """Phase I always minimises."""
        return sense if self.keeps_max and phase == 2 else Sense.MIN

    def cost_sign(self, sense: Sense, phase: int) -> int:
        """The objective row on paper is this times the reduced costs of the minimisation."""
        return self.sense_shown(sense, phase).sign * (1 if self.row_holds == "c-z" else -1)

    def corner_sign(self, sense: Sense, phase: int) -> int:
        """The corner on paper is this times the value of the minimisation."""
        return self.sense_shown(sense, phase).sign * (1 if self.corner == "z" else -1)

    def written_name(self, name: str, columns: Sequence[str]) -> str:
        """What the course calls a variable, among these columns of the standard form."""
        if not name.startswith("xa"):
            return name
        offset = _last_index(columns) if self.artificial_numbering == "after-slacks" else 0
        return f"{self.artificial}{int(name[2:]) + offset}"

    def symbol(self, name: str, columns: Sequence[str]) -> str:
        return maths.variable(self.written_name(name, columns))

    def read_name(self, typed: str, columns: Sequence[str]) -> str:
        """The variable that a student means. Any usual name for an artificial is understood."""
        name = variable_name(typed)
        if name in columns:
            return name
        if f"{name}'" in columns:
            return f"{name}'"
        found = re.fullmatch(rf"(xa|xd|[xayuwt]|{self.artificial})(\d{{0,9}})", name)
        if not found:
            return name
        index, last = int(found[2] or 1), _last_index(columns)
        after_slacks = found[1] == "x" or (
            found[1] == self.artificial and self.artificial_numbering == "after-slacks"
        )
        if after_slacks and index > last:
            return f"xa{index - last}"
        return name if found[1] == "x" else f"xa{index}"


def _last_index(columns: Sequence[str]) -> int:
    return max(int(name[1:].rstrip("'+-")) for name in columns if not name.startswith("xa"))


ROW_ZERO = Style("row-zero")
F_ROW = Style(
    "f-row",
    "bottom",
    "right",
    keeps_max=True,
    objective_label="F",
    ratios_beside=True,
    update="gauss",
    terms="ombra",
)
ZJ_CJ = Style("zj-cj", "bottom", "left", "z-c", "z", objective_label="", shows_costs=True, update="rectangle")
STYLES = {style.name: style for style in (ROW_ZERO, F_ROW, ZJ_CJ)}
