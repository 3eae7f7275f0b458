"""Reads each written tableau as a step from the one before, and checks its cells."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from exgen.document.tableaux import Notation
from exgen.grading.layouts.tableau.diagnosis import Diagnosis
from exgen.grading.layouts.tableau.doubts import may_be_misread
from exgen.grading.layouts.tableau.fitting import Fit, from_paper
from exgen.grading.layouts.tableau.groundwork import groundwork
from exgen.grading.layouts.tableau.half_steps import half_step, rest_of_the_pivot
from exgen.grading.layouts.tableau.hypotheses import Hypothesis, likeliest_step
from exgen.grading.layouts.tableau.lost import is_another_problem, is_no_pivot
from exgen.grading.layouts.tableau.margins import Costs, SecondObjective
from exgen.grading.layouts.tableau.opening import open_with
from exgen.grading.layouts.tableau.written import Spot, WrittenTableau
from exgen.grading.marks import Finding
from exgen.grading.path.follower import StudentPath
from exgen.grading.path.page import Intent, Page
from exgen.grading.path.standing import Standing
from exgen.lp.numbers import ONE
from exgen.simplex.primal import has_reached_zero
from exgen.simplex.tableau import Tableau
from exgen.text import say

MAX_LOST_STEPS = 3
"""After this many tableaux far from any pivot, the search for a meaning is cut short."""


@dataclass(frozen=True)
class Opening:
    """How the work may begin."""

    tableaux: Sequence[Tableau]
    """Right first tableaux, that of the reference solution first."""
    is_given: bool = False
    """Whether the statement fixes the basis, which then takes computing."""

    def drafts(self, tableaux: Sequence[WrittenTableau], notation: Notation) -> int:
        """How many tables only lead up to the first tableau. They carry no marks."""
        return groundwork(tableaux, self.tableaux[0], self.is_given, notation)

    @property
    def added_row(self) -> int | None:
        """The one row that is new, if the statement gives the rest of the first tableau."""
        return None

    def fixes_signs(self, first: WrittenTableau, notation: Notation) -> bool:
        """Whether the first objective row is known to have the course's signs, whatever else is wrong."""
        return False

    def retold(self, findings: list[Finding], diagnosis: Diagnosis) -> list[Finding]:
        """The mistakes of the first tableau, as this method explains them."""
        return findings


@dataclass(frozen=True, slots=True)
class JudgedTableau:
    hypothesis: Hypothesis
    standing: Standing


@dataclass
class TableauPages:
    path: StudentPath
    opening: Opening
    judged: list[JudgedTableau] = field(default_factory=list)
    has_drafts: bool = False

    def __post_init__(self) -> None:
        self.sheet, self.notation = self.path.sheet, self.path.judge.notation
        self.costs, self.second = Costs(self.notation), SecondObjective(self.notation)

    def pages(self, tableaux: list[WrittenTableau]) -> Iterator[Page]:
        """Each is read only once the path has taken the one before."""
        drafts = self.opening.drafts(tableaux, self.notation)
        while 0 < drafts < len(tableaux) and tableaux[drafts - 1].ratios == tableaux[drafts].ratios:
            drafts -= 1
        self.has_drafts, marked = bool(drafts), tableaux[drafts:]
        if not marked:
            return
        first = replace(marked[0], drift=1 + 2 * drafts) if drafts and self.opening.is_given else marked[0]
        yield self._page(open_with(first, self.opening.tableaux, self.opening.is_given, self.notation))
        vain = 0
        for index, written in enumerate(marked[1:], 1):
            if written.budget.is_overdrawn:
                self.sheet.flags.append(
                    Finding("cannot-follow", say("steps.given-up"), tableau=written.number)
                )
                return
            neighbours = marked[index - 1], written, marked[index + 1] if index + 1 < len(marked) else None
            hypothesis = self._step(*neighbours, patient=vain < MAX_LOST_STEPS)
            if (
                self._may_be_in_phase_two
                and (hypothesis.fit.distance or hypothesis.intent is Intent.JUMP)
                and not written.second
            ):
                yield self._unwritten_start()
                hypothesis = self._step(*neighbours, patient=vain < MAX_LOST_STEPS)
            vain += hypothesis.distance > 3
            yield self._page(hypothesis)
        if self._may_be_in_phase_two:
            yield self._unwritten_start()

    def _step(
        self,
        previous: WrittenTableau,
        written: WrittenTableau,
        following: WrittenTableau | None,
        patient: bool,
    ) -> Hypothesis:
        standing = self.path.pages[-1].standing
        if standing.pending:
            whole = rest_of_the_pivot(standing, written, self.notation)
        else:
            whole = likeliest_step(self.path, previous, written, patient)
        if not whole.fit.distance and whole.intent is not Intent.JUMP:
            return whole
        half = following and half_step(self.path, whole, previous, following)
        return half or (whole.fit.distance and not standing.pending and self._going_back(written)) or whole

    def _going_back(self, written: WrittenTableau) -> Hypothesis | None:
        """An earlier tableau written out again, to start afresh from there."""
        for judged in reversed(self.judged):
            if judged.hypothesis.fit.written.ratios == written.ratios and not judged.standing.pending:
                return Hypothesis(Intent.REPEAT, judged.standing, judged.standing).fitted(
                    written, self.notation
                )
        return None

    @property
    def _may_be_in_phase_two(self) -> bool:
        """With both objective rows, the last tableau of phase I is the first of phase II as well."""
        standing = self.path.pages[-1].standing
        if not self.second.versions or standing.own.phase != 1 or standing.pending or standing.is_raw:
            return False
        return any(map(has_reached_zero, standing.versions))

    def _unwritten_start(self) -> Page:
        last = self.path.pages[-1]
        standing = self.second.phase_two(last.standing)
        return replace(
            last,
            intent=Intent.START_PHASE_TWO,
            standing=standing,
            move=None,
            mistakes=[],
            skips_pricing=False,
        )

    # One tableau

    def _page(self, hypothesis: Hypothesis) -> Page:
        fit, written, is_first = hypothesis.fit, hypothesis.fit.written, not self.judged
        if not written.places:  # Rounded work had this allowance when it was fitted.
            hypothesis.allow_for_own_rows(self.notation)
        diagnosis = Diagnosis(hypothesis, self.notation, self.opening.is_given and is_first)
        page = Page(
            written.number, written.node, hypothesis.intent, self._as_written(hypothesis), hypothesis.move
        )
        page.skips_pricing, page.missing_rows = hypothesis.skips_pricing, fit.missing_rows
        page.enter, page.leave = _circled(fit) or (written.enter, written.leave)
        page.is_lost = bool(fit.distance) and self._is_lost(diagnosis)
        if page.is_lost:
            page.lost_cells = diagnosis.finding("", "", diagnosis.unexplained())
        else:
            page.mistakes = [
                *self._upper_set(diagnosis),
                *self._labels(diagnosis, page),
                *diagnosis.cell_mistakes(),
            ]
            page.mistakes += self.costs.mistakes(diagnosis) if written.margins else ()
            page.mistakes += self.second.mistakes(hypothesis, page.standing)
            page.worth = self._completeness(diagnosis, page.mistakes)
            page.mistakes = self.opening.retold(page.mistakes, diagnosis) if is_first else page.mistakes
            self._note(diagnosis, page)
        page.is_untrue = bool(self._carried(diagnosis)) or page.standing.truth is None
        self.judged.append(JudgedTableau(hypothesis, page.standing))
        return page

    def _as_written(self, hypothesis: Hypothesis) -> Standing:
        fit, expected = hypothesis.fit, hypothesis.standing
        if not (fit.wrong or len(fit.target.papers) > 1 or fit.written.places):
            return expected
        papers = [fit.as_meant(), *([fit.as_meant(literally=True)] if fit.written.places else [])]
        return expected.as_written([from_paper(paper, expected.own, self.notation) for paper in papers])

    def _is_lost(self, diagnosis: Diagnosis) -> bool:
        if self.judged:
            return is_no_pivot(diagnosis)
        return not (self.opening.is_given and self.has_drafts) and is_another_problem(
            diagnosis, self.path.reference
        )

    def _upper_set(self, diagnosis: Diagnosis) -> list[Finding]:
        written, own = diagnosis.fit.written, diagnosis.hypothesis.standing.own
        if written.upper in (None, own.at_upper) or diagnosis.fit.wrong:
            return []
        told = say(
            "steps.wrong-upper", due=self.notation.variables(sorted(own.at_upper)) if own.at_upper else "∅"
        )
        return [diagnosis.finding("wrong-bound-side", told, fields=[written.node["upper"].path])]

    def _labels(self, diagnosis: Diagnosis, page: Page) -> list[Finding]:
        """A wrong label that is only copied on is not charged again."""
        fit, basis = diagnosis.fit, diagnosis.fit.target.shape.basis
        if not fit.mislabelled:
            return []
        page.labels = {basis[i]: fit.written.labels[fit.rows[i]] or 0 for i in fit.mislabelled}
        earlier = self.path.pages[-1].labels if self.path.pages else {}
        fresh = [i for i in fit.mislabelled if earlier.get(basis[i]) != page.labels[basis[i]]]
        return [diagnosis.wrong_labels(fresh)] if fresh else []

    def _completeness(self, diagnosis: Diagnosis, findings: list[Finding]) -> Fraction:
        """Adds the finding for a wrong shape, unless it is a habit; returns the share that can be marked."""
        fit, gaps = diagnosis.fit, diagnosis.gaps()
        if not (gaps or any(fit.shape_faults) or fit.written.unreadable):
            return ONE
        is_same_shape = bool(self.judged) and fit.shape_faults == self.judged[-1].hypothesis.fit.shape_faults
        if (fault := diagnosis.shape_fault(gaps)) and (gaps or not is_same_shape):
            code = "incomplete-tableau" if self.judged else "setup"
            findings.append(diagnosis.finding(code, fault, gaps, [] if gaps else [fit.written.node.path]))
        self.sheet.flags += diagnosis.unreadable_cells()
        return diagnosis.markable_share(gaps, is_habit=is_same_shape)

    def _carried(self, diagnosis: Diagnosis) -> list[Spot]:
        fit = diagnosis.fit
        if len(fit.target.papers) == 1 or diagnosis.hypothesis.standing.truth is None:
            return []
        truth = fit.target.exact
        cells = [
            (i, j)
            for i, k in fit.rows.items()
            for j in fit.differences(i, k, [truth[i]])
            if j not in fit.wrong.get(i, ())
        ]
        # Without a mistake, values can only have drifted by rounding.
        if cells and self.sheet.findings and not self.path.is_other_problem:
            self.sheet.consequences.append(diagnosis.consequence(cells))
        return cells

    def _note(self, diagnosis: Diagnosis, page: Page) -> None:
        hypothesis, fit, written, sheet = (
            diagnosis.hypothesis,
            diagnosis.fit,
            diagnosis.fit.written,
            self.sheet,
        )
        phase = hypothesis.standing.own.phase
        if written.phase not in (None, phase) and not self.notation.big_m:
            sheet.remarks.append(diagnosis.finding("phase-number", say(f"steps.is-phase-{phase}")))
        follows_its_own_start = (
            self.path.pages and self.path.pages[-1].standing is not self.judged[-1].standing
        )
        if hypothesis.intent is Intent.REPEAT and not fit.wrong and not follows_its_own_start:
            sheet.remarks.append(diagnosis.finding("repeated-step", say("steps.repeated")))
        is_untold = written.places and all(remark.code != "rounded-decimal" for remark in sheet.remarks)
        if is_untold and fit.as_meant() != fit.as_meant(literally=True):
            sheet.remarks.append(diagnosis.finding("rounded-decimal", say("steps.rounded")))
        if (
            written.is_typed
            and page.mistakes
            and may_be_misread(diagnosis, page, [each.hypothesis.fit for each in self.judged])
        ):
            sheet.flags.append(diagnosis.finding("doubtful-reading", say("steps.doubtful")))


def _circled(fit: Fit) -> tuple[int, int] | None:
    """The variables that enter and leave on the cell that is circled."""
    written = fit.written
    if written.is_typed and (slot := written.node["circled"].text):
        for i, j in ((i, j) for i in fit.rows for j in fit.columns if min(i, j) >= 0):
            if written.slot((fit.rows[i], fit.columns[j])).path == f"{written.node.path}.{slot}":
                return j, fit.target.shape.basis[i]
    return None
