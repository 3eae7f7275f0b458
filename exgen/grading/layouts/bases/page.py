"""A page of bases, which places the follower's findings in its own fields."""

from collections.abc import Callable
from dataclasses import dataclass

from exgen.grading.marks import Finding, Verdict
from exgen.grading.path.page import Intent, Page
from exgen.text import Inline, joined, say


@dataclass(kw_only=True)
class BasisPage(Page):
    """Its findings name no tableau: their sentence begins with the page, and their fields tell the rest."""

    label: Inline
    previous: "BasisPage | None"
    """The page on which the pivot that leads here was chosen."""
    enters_wrongly: Callable[[], bool]
    """Whether the fault of the pivot chosen on this page lies in its entering variable."""
    name: Callable[[str], Inline]
    """What the method calls a field."""

    @property
    def title(self) -> Inline:
        key = "phase-two" if self.intent is Intent.START_PHASE_TWO else "change"
        return say(f"bases.{key}", page=self.label)

    @property
    def opening_title(self) -> Inline:
        return say("steps.first-basis")

    def flagged(self, verdict: Verdict) -> Finding:
        return Finding.at(verdict.code, joined((self.label, verdict.message), ". "), self.node["basis"])

    def blamed(self, verdict: Verdict) -> Finding:
        if self.previous and (self.move or (self.is_lost and verdict.code != "cannot-follow")):
            return self.previous.blamed_for_pivot(verdict)
        if self.is_lost and not self.previous:
            verdict = verdict._replace(code="other-problem")
        if self.intent is Intent.START_PHASE_TWO and verdict.code == "stopped-early":
            verdict = verdict._replace(code="artificial-in-phase-two")
        return self.flagged(verdict)

    def blamed_for_pivot(self, verdict: Verdict) -> Finding:
        own, key = self.standing.own, "enter" if self.enters_wrongly() else "leave"
        if verdict.code == "went-past-optimum" and own.phase == 1 and own.value:
            verdict = Verdict("missed-infeasible", say("choice.missed-infeasible", value=own.value))
        place = self.label, ", ", self.name(key)
        return Finding.at(verdict.code, joined((place, verdict.message), ". "), self.node[key])
