"""The next step, from the student's own row and cut."""

from dataclasses import replace

from exgen.document.work import Work
from exgen.grading.hints import taught
from exgen.grading.layouts.tableau.marking import MarkedTableaux
from exgen.grading.marks import Hint
from exgen.kinds.gomory.check import CutMarking
from exgen.kinds.gomory.explain import derivation, substitution, verdict_on
from exgen.text import say
from exgen.topics.tableau_hints import TableauGuide


def next_step(marking: CutMarking) -> Hint | None:
    setting, notation, work = marking.setting, marking.notation, marking.work
    path = marking.mark_all().path
    if not marking.own or work["cut"].is_blank:
        if setting.named_row is None and marking.chosen in setting.sources:
            setting = replace(setting, named_row=marking.chosen)
        key = "gomory.row" if work["row"].is_blank and setting.named_row is None else "gomory.cut"
        variable = notation.variable(setting.source)
        return taught(key, work["cut"], how=derivation(setting, notation), variable=variable)
    if work["original"].is_blank:
        return taught("gomory.original", work["original"], how=substitution(marking.own[0], notation))

    def mark(changed: Work) -> MarkedTableaux:
        return CutMarking(setting, marking.style, changed, marking.rubric).mark_all()

    opening = path.reference.steps[0].tableau
    if (
        hint := TableauGuide(mark, opening, "after_cut", len(opening.rows) - 1).next_step(work)
    ) and hint.fields == ("tableaux.0",):
        return replace(hint, idea=say("hints.gomory.new-row"), place=say("hints.gomory.new-row-place"))
    point = path.sheet.results.point if path.reference.x is not None else None
    if hint or point is None or not work["after_cut.integer"].is_blank:
        return hint
    return taught("gomory.verdict", work["after_cut.integer"], how=verdict_on(point))
