"""The scoresheet: the only place where a penalty becomes a number."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction

from msgspec import structs

from exgen.document.blocks import Document, Mark
from exgen.document.work import Work
from exgen.grading.marks import Finding, Marks, Results, Share
from exgen.grading.mistakes import MISTAKES
from exgen.grading.rubric import DEFAULT_RUBRIC, Rubric
from exgen.lp.numbers import ONE, ZERO, minus, plus_product, product, ratio, total
from exgen.syntax.numbers import decimal_places
from exgen.text import Inline, joined, say

SIMPLE_DENOMINATOR = 12
"""A decimal that is judged by its meaning stands for a fraction with a denominator up to this."""
UNBACKED_SHARE = Fraction(4, 5)
"""What a right answer loses with no work behind it: it keeps a fifth, as a bare conclusion does."""


@dataclass
class Stage:
    """A piece of the work that is one line of the report. Weights are relative to the other stages'."""

    label: Inline
    weight: Fraction = ONE
    worth: Fraction = ONE
    """How much of `size` is there to be marked: less where work is missing or unreadable."""
    size: Fraction = ONE
    charges: list[tuple[Finding, Fraction | None]] = field(default_factory=list)
    """Each mistake, and how much of `size` it spoils if it spoils only some of the stage's checks."""

    def share_earned(self, rubric: Rubric) -> Fraction:
        """A mistake costs its penalty, or what it spoils, scaled as the rubric scales that penalty."""
        left = self.worth
        for finding, spoilt in self.charges:
            size = self.worth if spoilt is None else ratio(spoilt, MISTAKES[finding.code].penalty)
            left = plus_product(left, minus(size), rubric.penalty(finding.code))
        return ratio(left, self.size) if self.size and left.numerator > 0 else ZERO


@dataclass
class Scoresheet:
    """What is found in one submission. A finding that is not charged explains work that earns nothing."""

    rubric: Rubric
    stages: list[Stage] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    consequences: list[Finding] = field(default_factory=list)
    remarks: list[Finding] = field(default_factory=list)
    flags: list[Finding] = field(default_factory=list)
    results: Results = field(default_factory=Results)

    def keep(self, **results: object) -> None:
        """Note what the student has come to, for a later part."""
        self.results = structs.replace(self.results, **results)

    def stage(self, label: Inline, weight: Fraction = ONE, worth: Fraction = ONE) -> Stage:
        self.stages.append(Stage(label, weight, worth))
        return self.stages[-1]

    def charge(self, stage: Stage, finding: Finding, spoilt: Fraction | None = None) -> None:
        stage.charges.append((finding, spoilt))
        self.findings.append(finding)

    def discount(self, finding: Finding, stages: Iterable[Stage], share: Fraction = UNBACKED_SHARE) -> None:
        """For answers that have no work behind them: one finding spoils `share` of what they earned."""
        for stage in stages:
            if earned := stage.size * stage.share_earned(DEFAULT_RUBRIC):
                stage.charges.append((finding, earned * share))
                self.findings += [] if finding in self.findings else [finding]

    def include(self, other: "Scoresheet", label: str = "", weight: Fraction = ONE) -> None:
        """Add a question that was marked by itself. Its lines and its sentences begin with `label`."""

        def labelled(finding: Finding) -> Finding:
            return replace(finding, message=joined((label, finding.message)))

        whole = (total(stage.weight for stage in other.stages) or ONE) / weight
        for stage in other.stages:
            charges = [(labelled(finding), spoilt) for finding, spoilt in stage.charges]
            self.stages.append(
                replace(
                    stage, label=joined((label, stage.label)), weight=stage.weight / whole, charges=charges
                )
            )
        self.findings += map(labelled, other.findings)
        self.consequences += map(labelled, other.consequences)
        self.remarks += map(labelled, other.remarks)
        self.flags += map(labelled, other.flags)

    def meant(self, node: Work, written: Fraction, likely: Iterable[Fraction]) -> Fraction:
        """The first of `likely` that a rounded decimal stands for, with a remark; else what is written."""
        candidates = list(likely)
        if written in candidates or not (places := decimal_places(node.text)):
            return written
        if places == 3 and abs(written) >= 1 and 1000 * written in candidates:
            return 1000 * written  # The point or comma parts thousands, as in 1.500.
        for exact in candidates:
            if self.rubric.rounds_to(exact, written, places):
                told = say("marking.rounded", text=node.text, exact=exact)
                if (remark := Finding.at("rounded-decimal", told, node)) not in self.remarks:
                    self.remarks.append(remark)
                return exact
        return written

    def disowned(self, finding: Finding | None = None) -> Marks:
        """The marks of work on another problem: nothing, one finding, and a flag."""
        finding = finding or Finding("other-problem", say("marking.other-problem"))
        stages = [Stage(stage.label, stage.weight, ZERO) for stage in self.stages]
        flag = Finding("cannot-follow", finding.message, tableau=finding.tableau)
        return Scoresheet(self.rubric, stages, [finding], flags=[flag]).marks()

    def marks(self, draw: Callable[[Mapping[str, Mark]], Document] | None = None) -> Marks:
        whole, shares = total([stage.weight for stage in self.stages]) or ONE, []
        for stage in self.stages:
            available = ratio(stage.weight, whole)
            shares.append(Share(stage.label, available, product(available, stage.share_earned(self.rubric))))
        findings, waived = self._without_waived(shares)
        notes = tuple(self.consequences), (*self.remarks, *waived), tuple(self.flags)
        return Marks(tuple(shares), tuple(findings), *notes, draw, self.results)

    def _without_waived(self, shares: list[Share]) -> tuple[list[Finding], list[Finding]]:
        """A mistake with no penalty is a remark, unless nothing else explains the work that it cut short."""
        charged = [finding for stage in self.stages for finding, _ in stage.charges]
        waived = [each for each in self.findings if not self.rubric.penalty(each.code) and each in charged]
        costly = [finding for finding in self.findings if finding not in waived]
        is_explained = costly or all(share.earned == share.available for share in shares)
        return (costly, waived) if is_explained else (waived, [])
