"""Models written for a solver, each format read by its own rules."""

import re
from collections.abc import Callable

from exgen.files.limits import Limits
from exgen.files.solver_formats import cplex, lindo, lingo, lp_solve, mathprog, mps
from exgen.files.solver_formats.claims import Claim, Source
from exgen.files.solver_formats.ties import settled
from exgen.lp.problem import Problem

# The first to claim a text has it, so the formats that are hardest to mistake come first.
FORMATS = (mps.FORMAT, mathprog.FORMAT, lingo.FORMAT, lp_solve.FORMAT, lindo.FORMAT, cplex.FORMAT)


def read_model(text: str, suffix: str, as_typed: Callable[[], Problem], *, limits: Limits) -> Problem:
    """`as_typed` reads the same text as freely typed, for when it is no solver's or could be either."""
    source = Source.of(re.sub(r"\r\n?", "\n", text), suffix.lower())
    for solver in FORMATS:
        if (claim := solver.claim(source)) is Claim.CERTAIN:
            return solver.problem(source, limits)
        if claim is not Claim.NONE:
            return settled(solver, claim, source, as_typed, limits)
    return as_typed()
