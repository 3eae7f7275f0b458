"""Generated exercises, audited by a check that shares no code with the generator's."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import report
from exgen.kinds import built_in_names, kind_named
from exgen.simplex.rules import Rule
from tests.generation.audit import PIVOTED, tally

PLAIN = 1000
EACH_PROPERTY = 25
EACH_RULE = 100
UNCHECKED = 200
ALWAYS_CHECKED = ("branch-and-bound", "gomory")
"""A format 1 plan gives no weak exercise of these either."""
NOT_AUDITED = ("integer",)
"""A story's capacity is often implied by the row that links it to a binary variable."""


def _listed(faults: Counter[str]) -> str:
    return ", ".join(f"{name} {count}" for name, count in faults.most_common() if name != "weak")


def weak_exercises(_: Path) -> Iterator[bool]:
    """The exercises of a format 1 plan are audited too, to show that the audit can fail."""
    for kind in built_in_names():
        names = [name for name in kind_named(kind).properties if name not in NOT_AUDITED]
        tallies = [tally(kind, PLAIN), *(tally(kind, EACH_PROPERTY, [name]) for name in names)]
        rules = [Rule.DANTZIG, Rule.BLAND] if kind in PIVOTED else []
        faults = sum((*tallies, *(tally(kind, EACH_RULE, rule=rule) for rule in rules)), Counter[str]())
        others = EACH_PROPERTY * len(names) + EACH_RULE * len(rules)
        yield report(
            f"weak {kind} exercises", faults["weak"], "<=", 0, f"of {PLAIN} + {others} {_listed(faults)}"
        )
        if kind not in ALWAYS_CHECKED:
            faults = tally(kind, UNCHECKED, is_strict=False)
            detail = f"of {UNCHECKED}: {_listed(faults)}"
            yield report("  the same without the checks", faults["weak"], ">=", 1, detail)
