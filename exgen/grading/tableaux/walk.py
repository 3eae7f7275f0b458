"""Walks through a student's tableaux, judging each from the one before it."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import pairwise

from exgen.document.blocks import Mark
from exgen.document.tableaux import Notation
from exgen.document.text import Inline, say
from exgen.grading.marks import Finding
from exgen.grading.tableaux.choices import Verdict, explores_optimum, judge_leaving_phase_one, judge_move
from exgen.grading.tableaux.diagnosis import Diagnosis
from exgen.grading.tableaux.fitting import from_paper
from exgen.grading.tableaux.groundwork import groundwork
from exgen.grading.tableaux.hypotheses import Hypothesis, Intent, follow
from exgen.grading.tableaux.line import Line, without_rows
from exgen.grading.tableaux.lost import is_another_problem, is_no_pivot
from exgen.grading.tableaux.opening import open_with
from exgen.grading.tableaux.written import Spot, Written
from exgen.lp.numbers import ONE, ZERO
from exgen.simplex.rules import Rule, steepest_columns
from exgen.simplex.tableau import Tableau
from exgen.simplex.trace import Trace

CORNER = (-1, -1)
MAX_LOST_STEPS = 3
"""After this many tableaux far from any pivot, the search for a meaning is cut short."""


@dataclass(slots=True)
class Stage:
    """A piece of the work that carries marks: the set-up, an iteration, or the start of phase II."""

    label: Inline
    findings: list[Finding] = field(default_factory=list)
    worth: Fraction = ONE
    """The share that can be earned at all: less where cells are missing, none for going round in circles."""


@dataclass(frozen=True, slots=True)
class Seen:
    """A tableau as it was understood, for showing it back."""

    hypothesis: Hypothesis
    line: Line
    marks: dict[Spot, Mark]

    @property
    def own(self) -> Tableau:
        return self.line.own


@dataclass
class Walk:
    reference: Trace
    notation: Notation
    rule: Rule
    given_basis: bool

    stages: list[Stage] = field(default_factory=list)
    consequences: list[Finding] = field(default_factory=list)
    remarks: list[Finding] = field(default_factory=list)
    flags: list[Finding] = field(default_factory=list)
    seen: list[Seen] = field(default_factory=list)

    line: Line | None = None
    finished: Line | None = None
    """Where the student stood when they could first have stopped, if they went on."""
    left_the_method: bool = False
    """Whether some step was not a legal move, so that the path may be shorter than any right one."""
    is_other_problem: bool = False
    has_groundwork: bool = False
    omits_corner: bool = False
    aliases: dict[int, int | None] = field(default_factory=dict)
    """The wrong label last given to each basic variable."""
    visited: set[object] = field(default_factory=set)
    anchor: Tableau | None = None
    """The latest tableau known to be right."""

    @property
    def has_erred(self) -> bool:
        """Without a mistake, values can only have drifted by rounding."""
        return any(stage.findings for stage in self.stages)

    def through(self, tableaux: list[Written]) -> None:
        start = self.reference.steps[0].tableau
        skipped = groundwork(tableaux, start, self.given_basis, self.notation)
        self.has_groundwork, marked = bool(skipped), tableaux[skipped:]
        if marked:
            opening = replace(marked[0], drift=1 + 2 * skipped * self.given_basis)
            self._take(open_with(opening, start, self.given_basis, self.notation))
        vain = 0
        for previous, written in pairwise(marked):
            assert self.line is not None
            if written.effort.is_overdrawn:
                self.flags.append(Finding("cannot-follow", say("steps.given-up"), tableau=written.number))
                return
            anchor, patient = self.anchor or start, vain < MAX_LOST_STEPS
            hypothesis = follow(self.line, previous, written, self.notation, anchor, patient)
            if hypothesis.fit.distance:
                hypothesis = self._going_back(written) or hypothesis
            vain += hypothesis.distance > 3
            self._take(hypothesis)

    def _going_back(self, written: Written) -> Hypothesis | None:
        """An earlier tableau written out again, to start afresh from there."""
        for seen in reversed(self.seen):
            if seen.hypothesis.fit.written.ratios == written.ratios:
                return Hypothesis(Intent.REPEAT, seen.line, seen.line).fitted(written, self.notation)
        return None

    def _take(self, hypothesis: Hypothesis) -> None:
        if not hypothesis.fit.written.places:  # Rounded work had this allowance when it was fitted.
            hypothesis.allow_for_own_rows(self.notation)
        diagnosis = Diagnosis(hypothesis, self.notation, self.given_basis and self.line is None)
        if hypothesis.fit.distance and self._is_lost(diagnosis):
            findings, worth = [self._lose_track(diagnosis)], ZERO
        else:
            findings = [*self._choice(diagnosis), *self._labels(diagnosis), *diagnosis.cell_mistakes()]
            worth = self._completeness(diagnosis, findings)
        carried = self._carried(diagnosis)
        if self.is_other_problem and self.line and (carried or not worth):
            findings, worth = [], ZERO  # Work on another problem earns nothing, so its slips cost nothing.
        self._book(hypothesis, findings, worth)
        self._note(diagnosis)
        self._advance(hypothesis, carried)

    # Judging

    def _is_lost(self, diagnosis: Diagnosis) -> bool:
        if self.line is not None:
            return is_no_pivot(diagnosis)
        return not (self.given_basis and self.has_groundwork) and is_another_problem(
            diagnosis, self.reference
        )

    def _lose_track(self, diagnosis: Diagnosis) -> Finding:
        self.left_the_method = True
        self.is_other_problem |= self.line is None
        message = say("steps.other-problem" if self.line is None else "steps.cannot-follow")
        finding = diagnosis.finding(
            "setup" if self.line is None else "cannot-follow", message, diagnosis.unexplained()
        )
        self.flags.append(diagnosis.finding("cannot-follow", message))
        return finding

    def _choice(self, diagnosis: Diagnosis) -> list[Finding]:
        hypothesis, written = diagnosis.hypothesis, diagnosis.fit.written
        verdict = self._verdict(hypothesis)
        own = hypothesis.line.own
        if verdict is None and written.upper not in (None, own.at_upper) and not diagnosis.fit.wrong:
            due = self.notation.variables(sorted(own.at_upper)) if own.at_upper else "∅"
            return [
                diagnosis.finding(
                    "wrong-bound-side", say("steps.wrong-upper", due=due), fields=[written.node["upper"].path]
                )
            ]
        if verdict is None:
            return []
        self.left_the_method |= verdict[0] != "rule-not-followed"
        return [diagnosis.finding(*verdict, fields=[written.node.path])]

    def _verdict(self, hypothesis: Hypothesis) -> Verdict | None:
        """What is wrong with the kind of step taken. It is right if it is right on any version."""
        line, move, own = self.line, hypothesis.move, hypothesis.line.own
        if hypothesis.intent is Intent.JUMP:
            if own.position in self.visited:
                return None
            return (
                ("skipped-step", say("steps.skipped" if line else "steps.skipped-opening"))
                if own.is_feasible()
                else ("cannot-follow", say("steps.infeasible-jump"))
            )
        if line is None:
            return None if own.is_feasible() else ("setup", say("steps.infeasible-start"))
        if hypothesis.skips_pricing:
            basic = [j for j in line.own.basis if line.own.costs[j]]
            return "not-priced-out", say("steps.not-priced-out", variables=self.notation.variables(basic))
        versions = line.priced_out().versions
        if missing := self.seen[-1].hypothesis.fit.missing_rows:
            versions += (without_rows(versions[0], missing),)
        if move is not None:
            verdicts = [
                judge_move(v, move, self.rule, self.notation)
                for v in versions
                if move.row is None or v.rows[move.row][move.enter]
            ]
        elif hypothesis.intent is Intent.START_PHASE_TWO:
            verdicts = [judge_leaving_phase_one(version) for version in versions]
        else:
            return None
        if None in verdicts or verdicts[0] is None:
            return None
        if verdicts[0][0] == "rule-not-followed" and self._rule_would_cycle(versions[0]):
            self.rule = Rule.ANY
            return None
        if verdicts[0][0] in ("went-past-optimum", "missed-unbounded"):
            self.finished = self.finished or line
        return verdicts[0]

    def _rule_would_cycle(self, tableau: Tableau) -> bool:
        """Someone who sees the next pivot lead back need not write it down."""
        return self.rule is Rule.DANTZIG and any(
            tableau.apply(move).position in self.visited
            for column in steepest_columns(tableau, tableau.improving_columns())
            for move in tableau.blocking_moves(column)
        )

    def _labels(self, diagnosis: Diagnosis) -> list[Finding]:
        fit, basis = diagnosis.fit, diagnosis.fit.target.shape.basis
        aliases = {basis[i]: fit.written.labels[fit.rows[i]] for i in fit.mislabelled}
        fresh = [i for i in fit.mislabelled if self.aliases.get(basis[i]) != aliases[basis[i]]]
        self.aliases = aliases
        return [diagnosis.wrong_labels(fresh)] if fresh else []

    def _completeness(self, diagnosis: Diagnosis, findings: list[Finding]) -> Fraction:
        """Adds the finding for a wrong shape, unless it is a habit; returns the share that can be marked."""
        fit, gaps = diagnosis.fit, diagnosis.gaps()
        if not (gaps or any(fit.shape_faults) or fit.written.unreadable):
            return ONE
        is_same_shape = bool(self.seen) and fit.shape_faults == self.seen[-1].hypothesis.fit.shape_faults
        if gaps == [CORNER] and self.omits_corner:
            gaps = []
        self.omits_corner |= CORNER in gaps
        if (fault := diagnosis.shape_fault(gaps)) and (gaps or not is_same_shape):
            code = "incomplete-tableau" if self.line else "setup"
            findings.append(diagnosis.finding(code, fault, gaps, [] if gaps else [fit.written.node.path]))
        self.flags += diagnosis.unreadable_cells()
        return diagnosis.markable_share(gaps, is_habit=is_same_shape)

    def _carried(self, diagnosis: Diagnosis) -> list[Spot]:
        fit, line = diagnosis.fit, diagnosis.hypothesis.line
        if len(fit.target.papers) == 1 or line.truth is None:
            return [] if line.truth else [CORNER] * self.is_other_problem
        truth = fit.target.exact
        cells = [
            (i, j)
            for i, k in fit.rows.items()
            for j in fit.differences(i, k, [truth[i]])
            if j not in fit.wrong.get(i, ())
        ]
        if cells and self.has_erred:
            self.consequences.append(diagnosis.consequence(cells))
        return cells

    # Book-keeping

    def _book(self, hypothesis: Hypothesis, findings: list[Finding], worth: Fraction) -> None:
        """Only a step to a new basis earns marks; a mistake in any other is charged to the last that did."""
        own, move, number = hypothesis.line.own, hypothesis.move, hypothesis.fit.written.number
        is_new = own.position not in self.visited
        explores = (
            move is not None
            and self.line is not None
            and own.phase == 2
            and explores_optimum(self.line.priced_out().own, move)
        )
        if self.line is None:
            self.stages.append(Stage(say("steps.setup"), findings, worth))
        elif (is_new and not explores and self.finished is None) or (findings and (move or not worth)):
            earns = is_new and self.finished is None
            key = "phase-two" if hypothesis.intent is Intent.START_PHASE_TWO else "iteration"
            self.stages.append(Stage(say(f"steps.{key}", number=number), findings, worth if earns else ZERO))
        else:
            self.stages[-1].findings += findings
            if hypothesis.intent is Intent.PRICE or hypothesis.fit.written.unreadable:
                self.stages[-1].worth = min(self.stages[-1].worth, worth)
        if move is not None and not is_new and self.rule is Rule.DANTZIG:
            self.rule = Rule.ANY  # The rule has cycled, so the student has to leave it.
        self.visited.add(own.position)

    def _note(self, diagnosis: Diagnosis) -> None:
        hypothesis, fit, written = diagnosis.hypothesis, diagnosis.fit, diagnosis.fit.written
        if written.phase not in (None, hypothesis.line.own.phase):
            self.remarks.append(
                diagnosis.finding("phase-number", say(f"steps.is-phase-{hypothesis.line.own.phase}"))
            )
        if hypothesis.intent is Intent.REPEAT and not fit.wrong:
            self.remarks.append(diagnosis.finding("repeated-step", say("steps.repeated")))
        is_told = any(remark.code == "rounded-decimal" for remark in self.remarks)
        if written.places and not is_told and fit.as_meant() != fit.as_meant(literally=True):
            self.remarks.append(diagnosis.finding("rounded-decimal", say("steps.rounded")))

    def _advance(self, hypothesis: Hypothesis, carried: list[Spot]) -> None:
        fit, line = hypothesis.fit, hypothesis.line
        self.line = line
        if fit.wrong or len(fit.target.papers) > 1 or fit.written.places:
            papers = [fit.as_meant(), *([fit.as_meant(literally=True)] if fit.written.places else [])]
            self.line = line.as_written([from_paper(paper, line.own, self.notation) for paper in papers])
        self.anchor = self.line.truth or self.anchor
        marks = dict.fromkeys(carried, Mark.CARRIED) | {
            (i, j): Mark.WRONG for i, wrong in fit.wrong.items() for j in wrong
        }
        self.seen.append(Seen(hypothesis, self.line, marks))
