"""The dual simplex is followed from whichever cut the student has put in their tableau, on its scale."""

from collections.abc import Sequence
from itertools import pairwise

from exgen.document.style import Style
from exgen.document.tableaux import Notation
from exgen.document.work import Work
from exgen.grading.layouts.tableau.fitting import best_fit, target_of
from exgen.grading.layouts.tableau.marking import MarkedTableaux, TableauTask, mark_tableaux
from exgen.grading.layouts.tableau.sequence import read_tableaux
from exgen.grading.path.dual import DualJudge
from exgen.grading.path.ending import conclude
from exgen.grading.path.follower import StudentPath
from exgen.grading.rubric import Rubric
from exgen.grading.score import Stage
from exgen.integer.cuts import times
from exgen.kinds.gomory.setting import Setting
from exgen.lp.numbers import ZERO
from exgen.lp.problem import Constraint
from exgen.simplex.trace import Trace
from exgen.text import say
from exgen.topics.dual_simplex.opening import DualOpening
from exgen.topics.tableau_form import answer_of

FIRST_TABLEAUX = 3
"""The one with the new row may come after the given one, and after a draft."""


def second_cut(setting: Setting, style: Style, work: Work, rubric: Rubric) -> int | None:
    """The place of the tableau that adds another row and column, once the dual simplex has ended."""
    written = read_tableaux(work["tableaux"], Notation(style, setting.trace.form), rubric).written
    for before, after in pairwise(written):
        rows = before.cells[:-1]
        has_ended = len(rows) > len(setting.form.rows) and all((row[-1] or 0) >= 0 for row in rows)
        if has_ended and len(after.cells) > len(before.cells) and after.width > before.width:
            return after.number - 1
    return None


def marked_after(
    cuts: Sequence[Constraint], setting: Setting, style: Style, work: Work, rubric: Rubric, is_concluded: bool
) -> MarkedTableaux:
    """By the first of `cuts`, unless the tableaux are nearer to a multiple of it or of another.

    `is_concluded` if further cuts have led to the integer optimum, which then stands for this run's.
    """
    marked = _marked(cuts[0], setting, style, work, rubric, is_concluded)
    if marked.marks.score == 1 or work["tableaux"].is_blank:
        return marked
    if (nearest := _nearest(cuts, setting, style, work, rubric)) == cuts[0]:
        return marked
    other = _marked(nearest, setting, style, work, rubric, is_concluded)
    return max(marked, other, key=lambda each: each.marks.score)


def _nearest(
    cuts: Sequence[Constraint], setting: Setting, style: Style, work: Work, rubric: Rubric
) -> Constraint:
    notation = Notation(style, setting.trace.form)
    tableaux = read_tableaux(work["tableaux"], notation, rubric).written[:FIRST_TABLEAUX]
    height = len(setting.form.rows) + 1
    negative = [b for each in tableaux for row in each.cells[:-1][:height] if (b := row[-1]) and b < 0]
    multiples = (times(cut, -b / cut.rhs) for cut in cuts for b in negative[:FIRST_TABLEAUX] if cut.rhs > 0)

    def remoteness(cut: Constraint) -> float:
        first = setting.start(cut).tableau
        target = target_of(first, [first], notation)
        return min((best_fit(each, target, notation).distance for each in tableaux), default=0)

    return min(dict.fromkeys((*cuts, *multiples)), key=remoteness)


def _marked(
    cut: Constraint, setting: Setting, style: Style, work: Work, rubric: Rubric, is_concluded: bool
) -> MarkedTableaux:
    def ending(path: StudentPath, _: Work, truth: Trace) -> None:
        conclude(path, Work.of(answer_of(truth)) if is_concluded else work["after_cut"], truth)
        is_saved = not truth.pivots and (cut.rhs <= 0 or setting.trace.status is not truth.status)
        if is_saved and (opening := path.sheet.stages[0]).weight > rubric.setup:
            # A wrong cut that leaves no pivot to make must not earn the pivots' marks.
            opening.weight = rubric.setup
            path.sheet.stages.insert(1, Stage(say("steps.undone", count=1), rubric.iterations, ZERO))

    start = setting.start(cut)
    opening = DualOpening([start.tableau], is_given=True, start=start)
    task = TableauTask(
        setting.run(cut), DualJudge(Notation(style, start.form)), opening, setting.rule, ending
    )
    return mark_tableaux(task, work, rubric)
