"""Walks through a student's tableaux, judging each from the one before it."""

from dataclasses import dataclass, field
from fractions import Fraction

from exgen.document.blocks import Mark
from exgen.document.tableaux import Notation
from exgen.document.text import Inline, say
from exgen.grading.marks import Finding
from exgen.grading.tableaux.choices import Verdict, explores_optimum, judge_leaving_phase_one, judge_move
from exgen.grading.tableaux.diagnosis import Diagnosis, allow_for_own_rows
from exgen.grading.tableaux.fitting import from_paper
from exgen.grading.tableaux.hypotheses import Hypothesis, Intent, Line, follow
from exgen.grading.tableaux.opening import is_groundwork, open_with
from exgen.grading.tableaux.written import Spot, Written
from exgen.lp.numbers import ONE, ZERO
from exgen.simplex.rules import Rule
from exgen.simplex.tableau import Tableau
from exgen.simplex.trace import Trace

MAX_VERSIONS = 4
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
    own: Tableau
    marks: dict[Spot, Mark]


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
    vain_searches: int = 0
    aliases: dict[int, int | None] = field(default_factory=dict)
    """The wrong label last given to each basic variable."""
    visited: set[object] = field(default_factory=set)
    anchor: Tableau | None = None
    """The latest tableau known to be right."""

    def through(self, tableaux: list[Written]) -> None:
        start = self.reference.steps[0].tableau
        while len(tableaux) > 1 and is_groundwork(
            tableaux[0], tableaux[1], start, self.given_basis, self.notation
        ):
            tableaux = tableaux[1:]
        for index, written in enumerate(tableaux):
            if self.line is None:
                hypothesis = open_with(written, start, self.given_basis, self.notation)
            else:
                patient = self.vain_searches < MAX_LOST_STEPS
                hypothesis = follow(
                    self.line, tableaux[index - 1], written, self.notation, self.anchor or start, patient
                )
                self.vain_searches += hypothesis.distance > 3
            self._take(hypothesis)

    def _take(self, hypothesis: Hypothesis) -> None:
        allow_for_own_rows(hypothesis, self.notation)
        diagnosis = Diagnosis(hypothesis, self.notation)
        if self._is_lost(diagnosis):
            findings, worth = [self._lose_track(diagnosis)], ZERO
        else:
            findings = [*self._choice(diagnosis), *self._labels(diagnosis), *diagnosis.cell_mistakes()]
            worth = self._completeness(diagnosis, findings)
        carried = self._carried(diagnosis)
        self._book(hypothesis, findings, ZERO if self.is_other_problem and carried else worth)
        self._note(diagnosis)
        self._advance(hypothesis, carried)

    # Judging

    def _is_lost(self, diagnosis: Diagnosis) -> bool:
        fit, problem = diagnosis.fit, self.reference.problem
        if self.line is None:
            data = (len(problem.constraints) + 1) * (len(problem.objective) + 1)
            # A priced-out objective row is computed, so it says little about which problem was copied.
            copied = [
                row for row, _ in diagnosis.unexplained() if row >= 0 or not self.reference.has_phase_one
            ]
            return len(set(copied)) > 1 and len(copied) > max(3, data // 3)
        changing = len(fit.rows) * max(1, len(fit.columns) - len(fit.rows) + 1)
        return len({row for row, _ in diagnosis.unexplained()}) > 1 and len(diagnosis.unexplained()) > max(
            4, changing // 2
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
        if verdicts[0][0] in ("went-past-optimum", "missed-unbounded"):
            self.finished = self.finished or line
        return verdicts[0]

    def _labels(self, diagnosis: Diagnosis) -> list[Finding]:
        fit, basis = diagnosis.fit, diagnosis.fit.target.shape.basis
        aliases = {basis[i]: fit.written.labels[fit.rows[i]] for i in fit.mislabelled}
        fresh = [i for i in fit.mislabelled if self.aliases.get(basis[i]) != aliases[basis[i]]]
        self.aliases = aliases
        return [diagnosis.wrong_labels(fresh)] if fresh else []

    def _completeness(self, diagnosis: Diagnosis, findings: list[Finding]) -> Fraction:
        """Adds the finding for a wrong shape, unless it was the same before; returns the share that can be marked."""
        fit, gaps = diagnosis.fit, diagnosis.gaps()
        before = self.seen[-1].hypothesis.fit if self.seen else None
        if (fault := diagnosis.shape_fault()) and (
            gaps or before is None or fit.shape_faults != before.shape_faults
        ):
            findings.append(
                diagnosis.finding(
                    "incomplete-tableau" if self.line else "setup",
                    fault,
                    gaps,
                    [] if gaps else [fit.written.node.path],
                )
            )
        if not (fault or fit.written.unreadable):
            return ONE
        self.flags += diagnosis.unreadable_cells()
        cells = (len(fit.rows) + len(fit.missing_rows)) * (len(fit.columns) + len(fit.missing_columns))
        present = sum(fit.value(i, j) is not None for i in fit.rows for j in fit.columns)
        # An omission is charged by its finding; only a tableau that is mostly absent loses more.
        return Fraction(present, cells) if fit.written.unreadable or 3 * present < 2 * cells else ONE

    def _carried(self, diagnosis: Diagnosis) -> list[Spot]:
        fit, line = diagnosis.fit, diagnosis.hypothesis.line
        if len(fit.target.papers) == 1 or line.truth is None:
            return [] if line.truth else [(-1, -1)] * self.is_other_problem
        truth = fit.target.papers[len(line.versions) - 1]
        cells = [
            (i, j)
            for i, k in fit.rows.items()
            for j in fit.differences(i, k, [truth[i]])
            if j not in fit.wrong.get(i, ())
        ]
        if cells:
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
        elif (is_new and not explores) or (findings and (move or not worth)):
            key = "phase-two" if hypothesis.intent is Intent.START_PHASE_TWO else "iteration"
            self.stages.append(Stage(say(f"steps.{key}", number=number), findings, worth if is_new else ZERO))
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
        if written.places and fit.as_meant() != fit.as_meant(literally=True):
            self.remarks.append(diagnosis.finding("rounded-decimal", say("steps.rounded")))

    def _advance(self, hypothesis: Hypothesis, carried: list[Spot]) -> None:
        fit, line = hypothesis.fit, hypothesis.line
        versions = list(line.versions)
        if fit.wrong or len(fit.target.papers) > 1 or fit.written.places:
            readings = (False, True) if fit.written.places else (False,)
            own = [
                from_paper(fit.as_meant(literally=literally), line.own, self.notation)
                for literally in readings
            ]
            *earlier, exact = (*own, *versions)
            # The student's own and the exact one always stay; of those between, the most recent.
            kept = [v for k, v in enumerate(earlier) if v not in earlier[:k] and v != exact]
            versions = (
                [exact]
                if own[0] == exact and len(own) == 1
                else [own[0], *[v for v in kept if v is not own[0]][: MAX_VERSIONS - 2], exact]
            )
        self.line = Line(tuple(versions), line.is_exact, line.is_raw)
        self.anchor = self.line.truth or self.anchor
        marks = dict.fromkeys(carried, Mark.CARRIED) | {
            (i, j): Mark.WRONG for i, wrong in fit.wrong.items() for j in wrong
        }
        self.seen.append(Seen(hypothesis, self.line.own, marks))
