"""Marks a model by its meaning, requirement by requirement."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from exgen.document.work import Work
from exgen.grading.halfspaces import likeness
from exgen.grading.marker import Marker, Part
from exgen.grading.marks import Finding, Marks
from exgen.grading.rubric import Rubric
from exgen.kinds.modelling.check import LEAST_FOLLOWED
from exgen.kinds.modelling.constraints import HALF
from exgen.kinds.modelling.integer.attempt import Attempt, as_a_problem, is_a_domain, read
from exgen.kinds.modelling.integer.comparison import Comparison, ModelFault, Wrongly
from exgen.kinds.modelling.integer.faults import Audit, audited
from exgen.kinds.modelling.integer.matching import (
    in_story_terms,
    is_of_another_story,
    matched,
    meanings,
    undefined,
)
from exgen.kinds.modelling.integer.specification import Requirement, Specification, symbol
from exgen.kinds.modelling.integer.wording import FaultWording
from exgen.lp.numbers import ONE, ZERO
from exgen.syntax.linear import Linear
from exgen.syntax.numbers import shorten
from exgen.text import Inline, say, series

HABITS = ("big-m-too-small", "link-reversed", "constraint-direction", "constraint-relation")
"""Mistakes that are charged once, in however many rows they are made."""
SLIPS = ("big-m-too-small", "constraint-coefficient", "constraint-relation")
"""Those that cost half of a requirement."""


def check(spec: Specification, work: Work, rubric: Rubric) -> Marks:
    return ModelMarking(spec, work, Marker(rubric)).marks()


@dataclass
class ModelMarking:
    spec: Specification
    work: Work
    marker: Marker
    faults: list[ModelFault] = field(default_factory=list)
    """Those that `marks` has found."""

    def __post_init__(self) -> None:
        has_conditions = any(each.advice for each in self.spec.requirements)
        self._objective = self.marker.part(say("modelling.objective"), 20)
        self._limits = self.marker.part(say("modelling.constraints"), 25 if has_conditions else 70)
        self._conditions = (
            self.marker.part(say("integer-story.conditions"), 45) if has_conditions else self._limits
        )
        self._objective_spoilt = ONE
        self._domains = self.marker.part(say("integer-story.domains"), 10)

    def marks(self) -> Marks:
        attempt = read(self.spec, self.work, self.marker, self._objective, self._limits)
        if not attempt.names:
            self._limits.blanks += [] if attempt.unread else ["constraints"]
        elif len(pairs := matched(self.spec, attempt)) < len(self.spec.decisions):
            unknown = series(each.meaning for each in self.spec.decisions if each.name not in pairs)
            self._flag(say("integer-story.unmatched", decisions=unknown))
        elif is_of_another_story(self.spec, told := in_story_terms(self.spec, attempt, pairs)):
            return self.marker.disowned()
        else:
            self._mark(told, pairs)
            if self._limits.credit >= LEAST_FOLLOWED:
                self.marker.keep(problem=as_a_problem(self.spec, attempt))
        return self.marker.marks()

    def _flag(self, message: Inline) -> None:
        self.marker.flags.append(Finding.at("cannot-follow", message, self.work["constraints"]))

    def _mark(self, attempt: Attempt, pairs: Mapping[str, str]) -> None:
        spec, cost = self.spec, self._cost(attempt)
        guesses = meanings(spec, attempt, cost or Linear({}), pairs)
        comparison = Comparison(spec, attempt, guesses)
        audit = audited(comparison, cost)
        if not audit.is_decided:
            self._flag(say("integer-story.undecided"))
        if audit.faults and (unknown := undefined(attempt)):
            self._flag(say("integer-story.undefined", names=series(unknown)))
        if audit.faults and attempt.doubtful:
            self._flag(say("integer-story.doubtful", text=shorten(attempt.doubtful[0])))
        if audit.surplus:
            self._limits.remark("model-equivalent", say("integer-story.surplus"), self.work["constraints"])
        # A lecturer's own problem may have no constraint but such as `x1 >= 1`, which looks like a domain.
        has_rows = bool(attempt.sums) or all(is_a_domain(line.expression) for line in spec.lines)
        self._limits.blanks += [] if has_rows or attempt.unread else ["constraints"]
        self.faults = audit.faults
        symbols = {name: symbol(own) or spec.symbols[name] for name, own in pairs.items()}
        wording = FaultWording(spec, comparison, cost or Linear({}), spec.symbols | symbols)
        self._credit(audit, has_rows, cost is not None)
        self._charge([each for each in audit.faults if has_rows or not each.requirement], attempt, wording)

    def _cost(self, attempt: Attempt) -> Linear | None:
        """The objective in the story's unit, as one to minimise. Its sense is judged on the way."""
        spec, objective = self.spec, attempt.objective
        written = [objective.terms.get(each.name, ZERO) if objective else ZERO for each in spec.decisions]
        errors, scale, _ = likeness([each.cost for each in spec.decisions], written)
        self._objective_spoilt = ONE + (errors > 2)
        if attempt.sense is not None:
            is_right = attempt.sense is (spec.sense if scale > 0 else spec.sense.opposite)
            nodes = self.work["sense"], *[self.work["objective"]] * (scale < 0)
            self._objective.judge(is_right, "model-sense", say(f"modelling.sense-{spec.sense}"), *nodes)
        return objective and objective.times(spec.sense.sign / scale)

    def _part(self, requirement: Requirement) -> tuple[Part, Fraction]:
        """With its weight there. A limit on one quantity weighs half."""
        if requirement.advice:
            return self._conditions, ONE
        return self._limits, HALF if len(requirement.lines[0].expression.terms) == 1 else ONE

    def _credit(self, audit: Audit, has_rows: bool, has_cost: bool) -> None:
        """For all that is settled. The faults are then charged against it."""
        checks = [(*self._part(each), has_rows and each in audit.settled) for each in self.spec.requirements]
        checks.append((self._domains, 2 * ONE, audit.are_domains_settled))
        checks += [(self._objective, 2 * ONE, audit.is_cost_settled)] * has_cost
        for part, weight, is_settled in checks:
            (part.right if is_settled else part.forfeit)(weight)

    def _charge(self, faults: list[ModelFault], attempt: Attempt, wording: FaultWording) -> None:
        """What seems to be missing may be in a line that cannot be read: it is lost, but is no mistake."""
        excuses = [node.path.startswith("signs") for node in attempt.unread]
        may_have_links = False in excuses  # One line may hold them all.
        habits: set[str] = set()
        for fault in faults:
            part, spoilt, nodes = self._place(fault)
            is_domain = fault.code in ("nonnegativity", "integrality", "not-binary")
            is_link = bool(fault.switches) and not is_domain
            is_excused = may_have_links if is_link else is_domain in excuses
            if not fault.rows and fault.code != "model-objective" and is_excused:
                part.worth = max(ZERO, part.worth - spoilt)
                if not is_domain and not is_link:
                    excuses.remove(False)
            elif fault.code in habits:
                part.carried(shorten(nodes[0].text), nodes[0])
            else:
                self.marker.charge(part, Finding.at(fault.code, wording.message(fault), *nodes), spoilt)
                habits |= {fault.code} & set(HABITS)

    def _place(self, fault: ModelFault) -> tuple[Part, Fraction, list[Work]]:
        """The part that a fault is charged to, how much of it is spoilt, and the slots to blame."""
        work, code, share = self.work, fault.code, HALF if fault.code in SLIPS else ONE
        nodes = [each.node for each in fault.rows]
        if code == "model-objective":
            return self._objective, self._objective_spoilt, [work["objective"]]
        if code in ("nonnegativity", "integrality"):
            return self._domains, ONE, [work["signs"]]
        if code == "not-binary":
            return self._conditions, ONE, [work["signs"]]
        if fault.switches:
            return self._conditions, self._links_spoil(fault), nodes or [work["constraints"].first_gap()]
        if fault.requirement is None:
            has_switch = any(name not in self.spec.names for name in fault.rows[0].expression.terms)
            return self._conditions if has_switch else self._limits, share, nodes
        part, weight = self._part(fault.requirement)
        blamed = [*[work["objective"]] * (fault.wrongly is Wrongly.PRICED), work["constraints"].first_gap()]
        return part, weight * share, nodes or blamed

    def _links_spoil(self, fault: ModelFault) -> Fraction:
        """Never more than leaving out the conditions that need them."""
        served = sum(not each.names.isdisjoint(fault.switches) for each in self.spec.requirements)
        most = 1 if fault.code == "lower-link-missing" or served < 2 else 2
        return min(HALF * len(fault.switches), Fraction(most))
