"""The next step, from the student's own row and cut."""

from dataclasses import replace

from exgen.grading.marks import Hint
from exgen.grading.mistakes import idea
from exgen.kinds.gomory.check import CutMarking
from exgen.kinds.gomory.explain import derivation, substitution, verdict_on
from exgen.text import say


def next_step(marking: CutMarking) -> Hint | None:
    setting, notation, work = marking.setting, marking.notation, marking.work
    path = marking.mark_all().path
    if not marking.own:
        if setting.named_row is None and marking.chosen in setting.sources:
            setting = replace(setting, named_row=marking.chosen)
        place = say("hints.row", variable=notation.variable(setting.source))
        return Hint(say("gomory.idea"), place, derivation(setting, notation))
    if work["original"].is_blank:
        how = substitution(marking.own[0], notation)
        return Hint(idea("cut-substitution"), say("gomory.hint-slacks"), how)
    if work["after_cut.x"].is_blank or (point := path.sheet.results.point) is None:
        hint = path.hint()
        return hint if path.pages else replace(hint, idea=say("gomory.hint-new-row"))
    if work["after_cut.integer"].is_blank:
        return Hint(idea("integrality-misjudged"), say("gomory.hint-point"), verdict_on(point))
    return None
