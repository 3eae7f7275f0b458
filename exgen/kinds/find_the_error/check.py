"""Marks the place, the name and the correction. Having missed the mistake is reported once."""

from exgen.document.tableaux import Notation
from exgen.document.work import Work
from exgen.grading.marker import Marker
from exgen.grading.marks import Finding, Marks
from exgen.grading.reading import read_choice
from exgen.grading.rubric import Rubric
from exgen.kinds.find_the_error import form
from exgen.kinds.find_the_error.correction import Correction, Origin
from exgen.kinds.find_the_error.explain import verdict
from exgen.kinds.find_the_error.flawed import Flawed
from exgen.kinds.find_the_error.plant import (
    Mistake,
)
from exgen.kinds.find_the_error.reasons import why_wrong
from exgen.simplex.rules import Rule
from exgen.text import joined, say


def check(flawed: Flawed, notation: Notation, rule: Rule, work: Work, rubric: Rubric) -> Marks:
    marker, plant = Marker(rubric), flawed.plant
    place, name = marker.part(form.label("step"), 30), marker.part(form.label("name"), 25)
    correction = marker.part(form.label("correction"), 45)
    step = place.read_choice(work["step"].without_dashes(), place.label, form.steps(flawed))
    named = name.read(work["mistake"].without_dashes(), name.label, _read_mistake, "not-a-choice")
    is_named, why = named == plant.mistake, why_wrong(flawed, notation)
    is_placed = step is not None and flawed.is_placed_at(int(step))
    is_misplaced = step is not None and not is_placed
    if step is not None:
        told = say(
            f"find-the-error.{'too-early' if int(step) < plant.step else 'too-late'}", number=int(step)
        )
        nodes = [work["step"], *([work["mistake"]] if named and not is_named else [])]
        place.judge(is_placed, "mistake-misplaced", joined((told, verdict(flawed), why)), *nodes)
    if named is not None and is_misplaced and not is_named:
        name.forfeit()
    elif named is not None:
        told = say("find-the-error.misnamed", written=form.MISTAKES[named], due=form.MISTAKES[plant.mistake])
        name.judge(is_named, "mistake-misnamed", joined((told, why)), work["mistake"])
    if not (is_placed or is_named):
        # Solving the problem afresh gives a right pivot, cell and result without finding anything.
        correction.forfeit()
        return marker.marks()
    meant = int(step) if step and is_misplaced else plant.step
    origin = Correction(correction, flawed, notation, rule, meant).mark(work)
    if origin is Origin.ANOTHER_PROBLEM and is_named:
        paths = tuple(path for finding in marker.findings for path in finding.fields)
        return marker.disowned(
            Finding("other-problem", joined((say("find-the-error.foreign"), verdict(flawed), why)), paths)
        )
    if origin is not Origin.THIS_PROBLEM:
        # Many in a class have the same mistake, so its step and its name can be copied.
        unbacked = Finding("missing-work", say("find-the-error.unbacked"))
        marker.remarks += [unbacked] if marker.findings else []
        marker.discount(marker.findings[-1] if marker.findings else unbacked, marker.stages)
    return marker.marks()


def _read_mistake(typed: str) -> str | None:
    """By the form's label, or by the name that a report gives it."""
    names = {mistake.value: say(f"codes.{mistake}.name") for mistake in Mistake}
    return read_choice(typed, form.MISTAKES) or read_choice(typed, names)
