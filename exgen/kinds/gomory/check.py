"""Marks the cut and its substitution by their meaning, and hands the tableaux to the follower."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial

from exgen.document.forms import YES_OR_NO
from exgen.document.style import Style
from exgen.document.tableaux import Notation
from exgen.document.work import Work
from exgen.errors import RequestError
from exgen.grading.conclusion import Conclusion, Outcome
from exgen.grading.halfspaces import distance
from exgen.grading.layouts.tableau.marking import MarkedTableaux
from exgen.grading.marker import Marker, Part
from exgen.grading.marks import Finding, Marks, Verdict
from exgen.grading.mistakes import idea
from exgen.grading.path.ending import has_worked, own_outcomes
from exgen.grading.rubric import Rubric
from exgen.integer.cuts import (
    gomory_cut,
)
from exgen.integer.optimum import integer_optimum
from exgen.kinds.gomory.explain import substitution, verdict_on
from exgen.kinds.gomory.faults import harm, misconception, one_slip_from, what_it_gives
from exgen.kinds.gomory.reading import TypedCut, read_cut
from exgen.kinds.gomory.setting import Setting
from exgen.kinds.gomory.tableaux import marked_after, second_cut
from exgen.lp.numbers import ONE
from exgen.lp.problem import Constraint, Status
from exgen.lp.vectors import is_integer
from exgen.text import joined, say
from exgen.topics.shown_tableau import column_named

CUT, SUBSTITUTION, DUAL_SIMPLEX, VERDICT = 25, 15, 55, 5
LONE_SLIP = Fraction(1, 2)
"""The share of a cut that one wrong number spoils."""


@dataclass
class CutMarking:
    setting: Setting
    style: Style
    work: Work
    rubric: Rubric
    own: list[Constraint] = field(default_factory=list)
    """The student's cut on the nonbasic variables, as each of their two answers gives it."""
    is_right: bool = False

    def __post_init__(self) -> None:
        self.marker, self.notation = Marker(self.rubric), Notation(self.style, self.setting.form)
        self.chosen = column_named(self.work["row"].text, self.notation)
        likeliest = self.chosen if self.chosen in self.setting.sources else self.setting.source
        self.sources = sorted(self.setting.every_source, key=lambda each: each.variable != likeliest)
        self.right = [gomory_cut(each.row) for each in self.sources]

    def marks(self) -> Marks:
        marked = self.mark_all()
        if marked.path.is_other_problem and not self.is_right:
            return self.marker.disowned()
        return self.marker.marks(marked.marks.draw)

    def mark_all(self) -> MarkedTableaux:
        marker = self.marker
        part = marker.part(say("gomory.cut"), CUT)
        if cut := self._read(part, "cut"):
            self._mark_cut(part, cut)
        part = marker.part(say("gomory.original"), SUBSTITUTION)
        if original := self._read(part, "original"):
            self._mark_substitution(part, original, cut)
        goes_on = self._set_further_cuts_aside()
        is_concluded = goes_on and self._gives_integer_optimum()
        cuts = [*self.own, *self.right]
        marked = marked_after(cuts, self.setting, self.style, self.work, self.rubric, is_concluded)
        marker.include(marked.path.sheet, weight=Fraction(DUAL_SIMPLEX))
        if (
            goes_on
            and not is_concluded
            and marked.marks.shares[-1].earned < marked.marks.shares[-1].available
        ):
            doubt = Finding.at("doubtful-reading", say("gomory.later-conclusion"), self.work["after_cut"])
            marker.flags.append(doubt)
        if marked.path.reference.x is not None:
            self._mark_verdict(marker.part(say("gomory.verdict"), VERDICT), marked, is_concluded)
        return marked

    def _set_further_cuts_aside(self) -> bool:
        """Whether there are any: books go on to the integer optimum."""
        if (place := second_cut(self.setting, self.style, self.work, self.rubric)) is None:
            return False
        tableaux = self.work["tableaux"].items()
        self.marker.remarks.append(Finding.at("further-cuts", say("gomory.further-cuts"), tableaux[place]))
        self.work = self.work.with_slots({"tableaux": [each.value for each in tableaux[:place]]})
        return True

    def _gives_integer_optimum(self) -> bool:
        relaxation = self.setting.form.problem
        problem = replace(relaxation, integer=tuple(range(len(relaxation.objective))))
        with suppress(RequestError):
            if (best := integer_optimum(problem)).x:
                truth = Outcome(Status.OPTIMAL, (best.x,), problem.value_at(best.x), problem)
                return Conclusion(Marker(self.rubric), self.work["after_cut"], problem, truth).is_right
        return False

    def _read(self, part: Part, key: str) -> TypedCut | None:
        read = partial(read_cut, setting=self.setting, style=self.style, rubric=self.rubric)
        return part.read(self.work[key], part.label, read, "not-a-constraint")

    # The cut

    def _mark_cut(self, part: Part, typed: TypedCut) -> None:
        node, setting, written = self.work["cut"], self.setting, typed.on_nonbasic
        found = [each for each in self.sources if typed.means(gomory_cut(each.row))]
        self.is_right = bool(found)
        self.own += [*(gomory_cut(each.row) for each in found[:1]), written]
        if not found:
            verdict, share = self._fault(typed)
            part.wrong(
                verdict.code, joined((verdict.message, harm(written, setting.form))), node, share=share
            )
        elif setting.named_row in (None, *(each.variable for each in found)):
            part.right()
        else:
            told = say("gomory.other-row", variable=self.notation.variable(setting.source))
            part.wrong("rule-not-followed", told, node, share=LONE_SLIP)

    def _fault(self, typed: TypedCut) -> tuple[Verdict, Fraction]:
        """What is wrong, and the share of the cut that it spoils."""
        if verdict := misconception(typed.is_written_as, self.sources, self.notation):
            return verdict, ONE
        is_whole = self.chosen in self.setting.tableau.basis and self.chosen not in self.setting.sources
        near = None if is_whole else one_slip_from(typed.on_nonbasic, self.sources)
        code = "integer-source-row" if is_whole else "wrong-cut"
        told = joined((idea(code), what_it_gives(near or self.sources[0], self.notation)))
        return Verdict(code, told), LONE_SLIP if near else ONE

    # In the original variables

    def _mark_substitution(self, part: Part, typed: TypedCut, cut: TypedCut | None) -> None:
        """A wrong cut follows through only if it left something to substitute."""
        node, written = self.work["original"], typed.on_nonbasic
        dues = self.own[:1] if self.is_right else [*(self.own if cut and cut.has_slacks else ()), *self.right]
        self.own.append(written)
        if not typed.has_slacks and any(map(typed.means, dues)):
            part.right()
            if not any(map(typed.means, self.right)):
                part.carried(part.label, node)
            return
        due = min(dues, key=lambda each: distance(each, written))
        code = "cut-reversed" if typed.turned().means(due) and not typed.has_slacks else "cut-substitution"
        shown = harm(written, self.setting.form) if self.is_right else ""
        part.wrong(code, joined((idea(code), substitution(due, self.notation), shown)), node)

    # The end

    def _mark_verdict(self, part: Part, marked: MarkedTableaux, is_concluded: bool) -> None:
        """It is about the student's own point, and is worth nothing without one."""
        path, node = marked.path, self.work["after_cut.integer"]
        truth, size = path.reference, len(self.setting.form.offsets)
        points = [point[:size] for each in own_outcomes(path, truth) for point in each.points]
        if not has_worked(path) or not points:
            part.forfeit()
            return
        if is_concluded:
            part.expect_choice(node, part.label, YES_OR_NO, "yes", code="integrality-misjudged")
            return
        stated = path.sheet.results.point or points[0]
        verdicts = ["yes" if is_integer(point) else "no" for point in (stated, *points)]
        why = verdict_on(stated)
        part.expect_choice(
            node, part.label, YES_OR_NO, verdicts[-1], own=verdicts, code="integrality-misjudged", why=why
        )
