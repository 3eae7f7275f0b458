"""Follows a student's own path, judging each step from the page before it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from exgen.grading.hints import at
from exgen.grading.marks import Finding, Hint, Verdict
from exgen.grading.mistakes import MISDECLARED
from exgen.grading.path import hints
from exgen.grading.path.judge import MethodJudge
from exgen.grading.path.page import Intent, Page
from exgen.grading.path.primal import explores_optimum, leaving_phase_one
from exgen.grading.path.standing import Standing, without_rows
from exgen.grading.score import Scoresheet, Stage
from exgen.lp.numbers import ZERO
from exgen.simplex.rules import Rule
from exgen.simplex.tableau import Move, Tableau
from exgen.simplex.trace import Trace
from exgen.text import Inline, say

_PAST_THE_END = ("went-past-optimum", "missed-unbounded", "dual-missed-infeasible", "row-missed-infeasible")


@dataclass
class StudentPath:
    """A layout reads each page in the light of `standing`, and hands it to `take`."""

    sheet: Scoresheet
    judge: MethodJudge
    reference: Trace
    """The model solution by the same method."""
    rule: Rule

    pages: list[Page] = field(default_factory=list)
    stages: list[Stage] = field(default_factory=list)
    """The opening, and one for each step."""
    idle: list[Stage] = field(default_factory=list)
    """Those of the stages that reach no new basis, or come after the end. They can only cost."""
    visited: set[object] = field(default_factory=set)
    finished: Standing | None = None
    """Where the student stood when they could first have stopped, if they went on."""
    left_the_method: bool = False
    """Whether some step was not a legal move, so that the path may be shorter than any right one."""
    is_other_problem: bool = False
    is_over: bool = False
    """Whether the task has ended. Mistakes in the later pages are only remarks."""

    @property
    def standing(self) -> Standing | None:
        return self.pages[-1].standing if self.pages else None

    @property
    def anchor(self) -> Tableau:
        """The latest tableau known to be right."""
        truths = (page.standing.truth for page in reversed(self.pages) if not page.standing.pending)
        return next(filter(None, truths), self.reference.steps[0].tableau)

    def follow(self, pages: Iterable[Page]) -> None:
        for page in pages:
            self.take(page)

    def take(self, page: Page) -> None:
        if self.is_over:
            self.sheet.remarks += page.mistakes
            self.pages.append(page)
            return
        if self.is_other_problem and (page.is_untrue or page.is_lost or not page.worth):
            findings, worth = [], ZERO  # Work on another problem earns nothing, so its slips cost nothing.
        elif page.is_lost:
            findings, worth = [self._lose_track(page)], ZERO
        else:
            findings, worth = [*self._choice(page), *page.mistakes], page.worth
        stage = self._stage_of(page, worth, bool(findings))
        for finding in findings:
            self.sheet.charge(stage, finding)
        self.pages.append(page)
        if worth and self.judge.ends_the_task(page.standing):
            self.is_over, self.finished = True, page.standing

    def hint(self) -> Hint:
        """What to do next, going on from the half of a pivot that may be declared."""
        if self.standing is None or self.is_other_problem:
            return self.judge.first_hint(self.reference.steps[0].tableau)
        page, own = self.pages[-1], self.standing.own
        if self.standing.is_raw:
            return hints.pricing(own, self.judge.notation)
        hint = self.judge.second_hint(own, page.enter, page.leave, self.rule) or self.judge.hint(
            own, self.rule
        )
        slots = [page.node["enter"], page.node["leave"]]
        return at(hint, *([slot for slot in slots if slot.is_blank] or slots))

    # Judging

    def _lose_track(self, page: Page) -> Finding:
        self.left_the_method = True
        self.is_other_problem |= not self.pages
        message = say("steps.cannot-follow" if self.pages else "marking.other-problem")
        self.sheet.flags.append(page.flagged(Verdict("cannot-follow", message)))
        if self.pages and (declared := self.declared_verdict()):
            return page.blamed(declared)
        finding = page.blamed(Verdict("cannot-follow" if self.pages else "setup", message))
        return replace(page.lost_cells or finding, code=finding.code, message=finding.message)

    def _choice(self, page: Page) -> list[Finding]:
        if (verdict := self._verdict(page)) is None:
            if page.move and (
                declared := self.declared_verdict(other_than=page.move) or self.misdeclared(page.move)
            ):
                self.sheet.remarks.append(self.pages[-1].blamed_for_pivot(declared))
            return []
        self.left_the_method |= verdict.code != "rule-not-followed"
        if verdict.code in _PAST_THE_END:
            self.finished = self.finished or self.standing
        return [page.blamed(verdict)]

    def _verdict(self, page: Page) -> Verdict | None:
        standing, move, own = self.standing, page.move, page.standing.own
        if page.intent is Intent.JUMP:
            if own.position in self.visited:
                return None
            reached = page.standing.versions[-1].priced_out()
            if standing is None:
                return self.judge.other_start(reached, self.reference.steps[0].tableau)
            if not self.judge.method.passes_through(reached):
                return self.judge.stray_basis()
            return Verdict("skipped-step", say("steps.skipped"))
        if standing is None:
            is_misset = any(each.cells for each in page.mistakes)  # Then the cells say what is wrong.
            return _unless_any_is_right(
                map(self.judge.start, page.standing.versions[0 if is_misset else -1 :])
            )
        if page.skips_pricing:
            return self.not_priced_out()
        if page.intent is Intent.START_PHASE_TWO:
            return self._on_every_version(leaving_phase_one)
        if page.intent is not Intent.MOVE or move is None:
            return None
        return self.verdict_on(move)

    def verdict_on(self, move: Move) -> Verdict | None:
        """What is wrong with this move from the last page."""
        verdict = self._on_every_version(lambda version: self.judge.move(version, move, self.rule))
        if (
            verdict
            and verdict.code == "rule-not-followed"
            and self._rule_would_cycle(self.pages[-1].standing.priced_out().own)
        ):
            self.rule = Rule.ANY
            return None
        return verdict

    def declared_verdict(self, other_than: Move | None = None) -> Verdict | None:
        """What is wrong with the pivot that the last page declares."""
        page = self.pages[-1]
        own, enter, leave = page.standing.own, page.enter, page.leave
        enter = enter if enter is not None and 0 <= enter < len(own.names) else None
        if page.standing.pending or (enter is None and leave is None):
            return None
        if other_than and enter in (None, other_than.enter) and leave in (None, own.leaving(other_than)):
            return None
        if enter is None or not (moves := _moves_between(own, enter, leave)):
            return self._on_every_version(lambda each: self.judge.half_move(each, enter, leave, self.rule))
        return self._on_moves(moves)

    def misdeclared(self, made: Move | None = None) -> Verdict | None:
        """Whether the pivot that the last page names is no exchange, or is not the one `made`."""
        page, name = self.pages[-1], self.judge.notation.variable
        own = page.standing.own
        enter, leave = [
            j if j is not None and 0 <= j < len(own.names) else None for j in (page.enter, page.leave)
        ]
        tells_its_origin = page.move and enter in (None, page.move.enter) and leave not in own.basis
        if page.standing.pending or tells_its_origin:
            return None
        if made is None:
            told = self._why_no_exchange(own, enter, leave)
        elif enter not in (None, made.enter) or leave not in (None, own.leaving(made)):
            told = say("steps.other-pivot", enter=name(made.enter), leave=name(own.leaving(made)))
        else:
            told = ""
        return Verdict(MISDECLARED, told) if told else None

    def _why_no_exchange(self, own: Tableau, enter: int | None, leave: int | None) -> Inline:
        name = self.judge.notation.variable
        if enter is not None and enter in own.basis:
            return say("pivoting.already-basic", variable=name(enter))
        if leave is not None and leave not in own.basis and enter not in (None, leave):
            return say("steps.not-basic", variable=name(leave))
        if (named := leave if enter is None else enter) is None or self.judge.method.outcomes(own):
            return ""
        moves = [
            move
            for j in (own.nonbasic if enter is None else [enter])
            for k in ((*own.basis, j) if leave is None else [leave])
            for move in _moves_between(own, j, k)
        ]
        return say("steps.no-such-pivot", variable=name(named)) if not moves or self._on_moves(moves) else ""

    def _on_moves(self, moves: Sequence[Move]) -> Verdict | None:
        """None if any of them is right."""
        return self._on_every_version(
            lambda version: _unless_any_is_right(self.judge.move(version, move, self.rule) for move in moves)
        )

    def not_priced_out(self) -> Verdict | None:
        raw = self.pages[-1].standing.own
        basic = self.judge.notation.variables([j for j in raw.basis if raw.costs[j]])
        return (
            Verdict("not-priced-out", say("steps.not-priced-out", variables=basic)) if basic.items else None
        )

    def _on_every_version(self, judge: Callable[[Tableau], Verdict | None]) -> Verdict | None:
        """A choice is right if it is right on the student's own numbers, or with their slips mended."""
        last = self.pages[-1]
        versions = last.standing.priced_out().versions
        if last.missing_rows:
            versions += (without_rows(versions[0], last.missing_rows),)
        return _unless_any_is_right(map(judge, versions))

    def _rule_would_cycle(self, tableau: Tableau) -> bool:
        """Someone who sees the next pivot lead back need not write it down."""
        moves = self.judge.method.legal_moves(tableau) if self.rule is Rule.DANTZIG else ()
        allowed = (move for move in moves if not self.judge.move(tableau, move, self.rule))
        return any(tableau.apply(move).position in self.visited for move in allowed)

    # Book-keeping

    def _stage_of(self, page: Page, worth: Fraction, has_mistakes: bool) -> Stage:
        """Only a step to a new basis earns marks; a mistake in any other page goes to the stage before."""
        standing, move, position = self.standing, page.move, page.standing.position
        is_new = position not in self.visited
        self.visited.add(position)
        if page.intent is Intent.MOVE and not is_new and self.rule is Rule.DANTZIG:
            self.rule = Rule.ANY  # The rule has cycled, so the student has to leave it.
        if standing is None:
            return self.add_stage(Stage(page.opening_title, worth=worth))
        is_step = page.intent is Intent.MOVE and move is not None
        explores = (
            is_step and move and standing.own.phase == 2 and explores_optimum(standing.priced_out().own, move)
        )
        earns = is_new and self.finished is None
        if (earns and not explores) or (has_mistakes and (is_step or not worth)):
            return self.add_stage(Stage(page.title, worth=worth), is_idle=not earns)
        if page.intent in (Intent.PRICE, Intent.GO_ON) or any(
            f.tableau == page.number for f in self.sheet.flags
        ):
            self.stages[-1].worth = min(self.stages[-1].worth, worth)
        return self.stages[-1]

    def add_stage(self, stage: Stage, *, is_idle: bool = False) -> Stage:
        self.stages.append(stage)
        if is_idle:
            self.idle.append(stage)
        return stage


def _moves_between(tableau: Tableau, enter: int, leave: int | None) -> list[Move]:
    """The moves that two declared variables may mean: a bounded variable can leave to either side."""
    if leave == enter and tableau.bounds[enter].upper is not None:
        return [Move(enter, None, enter not in tableau.at_upper)]
    if leave is None or leave not in tableau.basis:
        return []
    sides = (False,) if tableau.bounds[leave].upper is None else (False, True)
    return [Move(enter, tableau.basis.index(leave), side) for side in sides]


def _unless_any_is_right(verdicts: Iterable[Verdict | None]) -> Verdict | None:
    first = None
    for verdict in verdicts:
        if verdict is None:
            return None
        first = first or verdict
    return first
