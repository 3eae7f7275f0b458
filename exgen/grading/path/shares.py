"""Shares out the mark over the work that the exercise really needs."""

from collections.abc import Iterable
from dataclasses import replace

from exgen.errors import RequestError
from exgen.grading.marks import Finding
from exgen.grading.path.follower import StudentPath
from exgen.grading.score import Stage
from exgen.lp.numbers import ONE, ZERO, product, ratio, total
from exgen.simplex.primal import driving_out, has_positive_artificial
from exgen.simplex.solver import run
from exgen.simplex.trace import Step
from exgen.text import say


def share_out(path: StudentPath, answer: Stage, is_at_an_end: bool, declared: Finding | None) -> None:
    """Put the stages on the scoresheet. `declared` is a wrong pivot with no page after it."""
    sheet, rubric = path.sheet, path.sheet.rubric
    missing = _missing(path, is_at_an_end)
    undone = Stage(say("steps.undone", count=missing), worth=ZERO)
    if declared:
        # It spoils a step that earns nothing anyway, unless no step is missing.
        sheet.charge(
            undone if missing else path.add_stage(Stage(say("steps.declared")), is_idle=True), declared
        )
        sheet.findings.sort(key=lambda finding: finding.tableau is None)  # The conclusion comes last.
    opening, *steps = path.stages or [Stage(say("steps.first-basis"), worth=ZERO)]
    for stage in path.idle:
        stage.weight, stage.worth = 1 - replace(stage, worth=ONE).share_earned(rubric), ZERO
    undone.weight = product(undone.weight, missing)
    steps += [undone] * bool(missing)
    whole = total([stage.weight for stage in steps])
    for stage in steps if whole else ():
        stage.weight = product(stage.weight, ratio(rubric.iterations, whole))
    opening.weight, answer.weight = rubric.setup if whole else rubric.setup + rubric.iterations, rubric.answer
    sheet.stages += [opening, *steps, answer]


def _length(steps: Iterable[Step]) -> int:
    """Iterations and the start of phase II, with a cycle counted once."""
    return len({step.tableau.position for step in steps}) - 1


def _missing(path: StudentPath, is_at_an_end: bool) -> int:
    """How many steps are missing from the student's own path."""
    needed = _length(path.reference.steps)
    if not path.pages:
        return max(needed, 1)
    short = max(0, needed - len(path.stages) + 1)
    if is_at_an_end or path.finished:
        # A slip may lead to another end; only what that saves is missing.
        remaining = _remaining(path) if short and not path.left_the_method else None
        return short if remaining is None else min(remaining, short)
    if (remaining := _remaining(path)) is None:
        return max(short, 1)
    return max(remaining, short if path.left_the_method else 0)


def _remaining(path: StudentPath) -> int | None:
    """The steps from the student's last basis to the end; None if the method does not truly pass there."""
    standing, method = path.finished or path.standing, path.judge.method
    truth = standing.priced_out().truth if standing else None
    if truth is None or not method.passes_through(truth):
        return None
    if truth.phase == 2 and truth.artificials and not path.judge.notation.big_m:
        if has_positive_artificial(truth):
            return None
        while not method.outcomes(truth) and (move := next(driving_out(truth), None)):
            truth = truth.apply(move)
        truth = truth.with_rows(
            [i for i, j in enumerate(truth.basis) if j < truth.width]
        ).without_artificials()
    try:
        return (
            0
            if method.outcomes(truth)
            else _length(run(truth, path.reference.form, path.rule, method=method))
        )
    except RequestError:
        return None
