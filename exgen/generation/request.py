"""What to generate."""

from dataclasses import dataclass, replace
from enum import StrEnum

from exgen.errors import RequestError
from exgen.lp.problem import Problem
from exgen.simplex.rules import Rule, Ties
from exgen.text import Inline, joined, say

MAX_ROWS = 8
MAX_COLS = 10
MAX_PIVOTS = 16
MAX_DENOMINATOR = 1000


class Property(StrEnum):
    """The properties of a run of the simplex. A kind may know others of its own."""

    DEGENERATE = "degenerate"
    UNBOUNDED = "unbounded"
    INFEASIBLE = "infeasible"
    PHASE_ONE = "phase-one"
    BOUNDED_VARIABLES = "bounded-variables"
    MULTIPLE_OPTIMA = "multiple-optima"
    REDUNDANT_ROW = "redundant-row"
    FREE_VARIABLE = "free-variable"
    INTEGER_OPTIMUM = "integer-optimum"
    CYCLING = "cycling"
    NONPOSITIVE_VARIABLE = "nonpositive-variable"


@dataclass(frozen=True, slots=True)
class Request:
    """A size left as None is the generator's to choose."""

    properties: frozenset[str] = frozenset()
    rows: int | None = None
    cols: int | None = None
    pivots: int | None = None
    max_denominator: int = 6
    rule: Rule = Rule.ANY
    ties: Ties = Ties.LOWEST_INDEX
    is_strict: bool = True
    """False for a plan or bank of format 1: its papers were dealt with fewer checks, and must not change."""
    like: Problem | None = None
    """The problem that variants are measured against. A generator may spare the draws that are unlike it."""

    def __post_init__(self) -> None:
        for option, value, least, most in (
            ("--rows", self.rows, 1, MAX_ROWS),
            ("--cols", self.cols, 1, MAX_COLS),
            ("--pivots", self.pivots, 0, MAX_PIVOTS),
            ("--max-denominator", self.max_denominator, 1, MAX_DENOMINATOR),
        ):
            if value is not None and not least <= value <= most:
                raise RequestError(
                    say("requests.out-of-range", option=option, least=least, most=most, value=value)
                )

    def wants(self, name: str) -> bool:
        return name in self.properties

    def adding(self, *names: str) -> "Request":
        return replace(self, properties=self.properties | set(names))

    def refuse_together(self, *names: str) -> None:
        """Refuse the request if it has two of these mutually exclusive properties."""
        if len(asked := [name for name in names if self.wants(name)]) > 1:
            raise RequestError(say("requests.not-both", first=asked[0], second=asked[1]))

    def too_rare(self, hint: Inline = "") -> RequestError:
        """The error for a search that gave up, with the options that narrow it."""
        given = {"--pivots": self.pivots, "--rows": self.rows, "--cols": self.cols}
        options = [
            say("requests.change-option", option=option, value=value)
            for option, value in given.items()
            if value is not None
        ]
        if self.max_denominator < 60:
            options.append(say("requests.raise-denominator", value=self.max_denominator))
        options += [say("requests.drop-property", name=name) for name in sorted(self.properties)]
        advice = hint or joined(options, (", ", say("requests.or"), " ")) or say("requests.lower-n")
        return RequestError(say("requests.too-rare", advice=advice))
