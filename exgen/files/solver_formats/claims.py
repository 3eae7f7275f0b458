"""What each format offers: how surely a text is its own, and a reader."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

from exgen.errors import LineError
from exgen.files.limits import Limits
from exgen.files.solver_formats.model import Model
from exgen.lp.problem import Problem
from exgen.syntax.numbers import plain
from exgen.text import say

SENSE = r"(?:max|min)(?:imi[sz]e|imum)?"
SUBJECT_TO = r"(?:subject\sto|such\sthat|s\.t\.?|st\.?)(?![\w.])"
LATEX_COMMAND = r"\\(?:[lg]eq?(?:slant)?|cdot|times|[dt]?frac)(?![a-zA-Z])"
STRICT_RELATION = re.compile(r"(?<![=-])[<>](?! ?=)")
TEXTBOOK_SIGN = re.compile(r"(?m)^[^\W\d]\w* ?>= ?0$")
"""No solver needs `x >= 0` among the constraints, so whoever writes it states signs as a textbook does."""

_FREELY_TYPED = re.compile(
    rf"[≤≥⩽⩾≦≧∈]|{LATEX_COMMAND}|(?i:\w (?:liber[aeoi]|urs|unrestricted|qualsiasi|non[- ]?negativ[aeoi])\b)"
    r"|(?i:\w,? (?:inter[aeoi]|binari[aeo]|integers?|binary)\b| in ?\{)"
    r"|[^\W\d_]\w{0,9} ?, ?[^\W\d_]\w{0,20} ?[<>]|(?m:^[12]\. .*\n[23]\. )"
)


class Claim(Enum):
    NONE = auto()
    POSSIBLE = auto()
    """The text has the format's shape, but people also type that shape with no solver in mind."""
    LIKELY = auto()
    """The file's suffix, or a habit of the solver's users, breaks the tie."""
    CERTAIN = auto()


@dataclass(frozen=True, slots=True)
class Source:
    raw: str
    text: str
    """The same lines, each trimmed, with single spaces and keyboard signs."""
    suffix: str

    @classmethod
    def of(cls, raw: str, suffix: str) -> "Source":
        return cls(raw, "\n".join(line and plain(line) for line in raw.split("\n")), suffix)


@dataclass(frozen=True, slots=True)
class SolverFormat:
    name: str
    claim: Callable[[Source], Claim]
    read: Callable[[Source], Model]

    def problem(self, source: Source, limits: Limits) -> Problem:
        try:
            return self.read(source).problem(limits)
        except LineError as error:
            cause = say("solvers.read-as", cause=error.cause, format=self.name)
            raise type(error)(error.line, cause) from error


def is_freely_typed(code: str) -> bool:
    """Whether the code has what no solver takes: `≤`, `x libera`, `x1, x2 >= 0`, a numbered list."""
    return bool(_FREELY_TYPED.search(code))
