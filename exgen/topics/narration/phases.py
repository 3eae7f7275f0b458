"""What both lengths of a solution say of a step's place in its run."""

from exgen.simplex.tableau import Tableau
from exgen.simplex.trace import Trace
from exgen.text import Inline, joined, say, series
from exgen.topics.narration.iteration import Narrator


def _number(trace: Trace, index: int) -> int:
    return sum(step.move is not None for step in trace.steps[: index + 1])


def title_of(trace: Trace, index: int) -> Inline:
    step = trace.steps[index]
    if step.move is None:
        return say(f"simplex.last-of-phase-{step.tableau.phase}")
    return say("simplex.iteration", number=_number(trace, index))


def cycle_at(narrator: Narrator, trace: Trace, index: int) -> Inline:
    """Nothing, unless the step's basis has been met before."""
    step = trace.steps[index]
    if step.repeats is None:
        return ""
    return say("simplex.cycle", basis=narrator.basis(step.tableau), number=_number(trace, step.repeats))


def end_of_phase_one(narrator: Narrator, tableau: Tableau) -> Inline:
    idle = [variable for variable in tableau.basis if variable >= tableau.width]
    rows = series(tableau.basis.index(variable) + 1 for variable in idle)
    redundant = say(
        "simplex.redundant", variables=narrator.notation.variables(idle), rows=rows, count=len(idle)
    )
    return joined((say("simplex.phase-one-ends", count=tableau.artificials), redundant if idle else ""))
