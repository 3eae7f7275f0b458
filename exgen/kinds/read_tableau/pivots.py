"""Marks the list of legal pivots, Bland's choice among them, and what that choice leads to."""

import re
from dataclasses import dataclass
from fractions import Fraction

from exgen.document.forms import NOT_APPLICABLE, YES_OR_NO
from exgen.document.work import Work
from exgen.grading.marker import Marker, Part
from exgen.kinds.read_tableau import explain
from exgen.kinds.read_tableau.facts import Given, NextStep, PivotFault, ProposedPivot, candidates, faults
from exgen.kinds.read_tableau.form import label, yes_or_no
from exgen.kinds.read_tableau.statement import weights
from exgen.syntax.numbers import plain
from exgen.syntax.words import folded
from exgen.text import Inline, joined, say, series
from exgen.topics.shown_tableau import column_named

_NAME = re.compile(r"[^\W\d_]+'?(?: ?_?\{?\d{1,9}\}?(?:'|\^?\{?[+-]\}?(?![ >]*[^\W\d]))?)?")
_NONE = ("", NOT_APPLICABLE, "∅", "{}", "nessuno", "nessuna", "none")
_CODES = {
    PivotFault.COLUMN: "wrong-entering",
    PivotFault.SIGN: "nonpositive-pivot",
    PivotFault.RATIO: "ratio-not-minimum",
}


@dataclass(frozen=True, slots=True)
class PivotCheck:
    marker: Marker
    given: Given
    work: Work
    said: dict[str, bool]
    """The student's own verdicts on the tableau."""
    value: Fraction
    """The student's own reading of the objective."""
    basis: tuple[int, ...]
    """What the student takes for the variable of each row, which differs only if the basis is hidden."""

    def mark(self) -> bool:
        """Returns whether there are pivots to find, and they are all found."""
        worth = weights(self.given)
        of_bland = worth["bland"] + worth["next-value"] + worth["next-degenerate"]
        if self.given.bland is None:
            self._mark_stop(self.marker.part(say("read-tableau.pivots"), worth["pivots"] + of_bland))
            return False
        listing = self.marker.part(say("read-tableau.pivots"), worth["pivots"])
        bland = self.marker.part(say("read-tableau.bland-title"), of_bland)
        # After a false stop, which is already charged, the work that was skipped earns nothing.
        if self._says_stop() and _is_empty(self.work["pivots"]) and not self._bland_slots():
            return False
        listed = self._mark_list(listing)
        if not self._bland_slots():
            bland.blanks.append("bland")
        else:
            self._mark_outcome(bland, self._mark_choice(bland, self.given.bland, listed))
        return listed == self.given.pivots

    def _says_stop(self) -> bool:
        return any(
            self.said.get(key) is stop
            for key, stop in (("feasible", False), ("optimal", True), ("unbounded", True))
        )

    def _bland_slots(self) -> list[Work]:
        slots = (self.work["bland"][key] for key in ("enter", "leave", "value", "degenerate"))
        return [slot for slot in slots if not _is_empty(slot)]

    def _mark_stop(self, part: Part) -> None:
        node = self.work["pivots"]
        filled = [*[node] * (not _is_empty(node)), *self._bland_slots()]
        if not filled and node.is_blank and not self._says_stop():
            part.blanks.append(node.path)
        elif not filled:
            part.right()
        elif len(self.said) == len(self.given.verdicts) and not self._says_stop():
            # The stop was missed, which is already charged: only pivots that follow from that are sound.
            if self._are_passable(self._read_list(node)):
                part.right()
                part.carried(part.label, *filled)
        elif self.given.case is NextStep.UNBOUNDED and self._are_passable(self._read_list(node)):
            part.right()  # Unboundedness may wait until its own column is chosen.
        else:
            message = joined((say("read-tableau.no-pivot-due"), explain.why_no_pivot(self.given)))
            part.wrong("pivot-after-stop", message, *filled)

    def _are_passable(self, pivots: list[ProposedPivot] | None) -> bool:
        """Whether these would be legal pivots, had the method not stopped."""
        return bool(pivots) and all(
            set(faults(self.given.tableau, p)) <= {PivotFault.BASIS} for p in pivots or ()
        )

    def _column(self, typed: str) -> int | None:
        return column_named(typed, self.given.notation)

    def _exchanges(self) -> dict[tuple[int, int], ProposedPivot]:
        """Each pivot by its entering and leaving variable. A row may go by the student's name for it."""
        tableau = self.given.tableau
        return {
            (pivot.column, basis[pivot.row]): pivot
            for basis in (tableau.basis, self.basis)
            for pivot in candidates(tableau)
        }

    def _read_pairs(self, node: Work) -> set[frozenset[int | None]]:
        text = " ; ".join(node.members()) if isinstance(node.value, list) else node.text
        named = ((word, self._column(word)) for word in _NAME.findall(plain(text).lower()) if word != "e")
        columns = [column for word, column in named if column is not None or not word.isalpha()]
        return {frozenset(columns[k : k + 2]) for k in range(0, len(columns), 2)}

    def _strays(self, node: Work) -> int:
        """Pairs that are no exchange. Only where the basis is hidden are they a mistake, not a mistyping."""
        pairs = self._read_pairs(node) - set(map(frozenset, self._exchanges()))
        return sum(len(pair) == 2 and None not in pair for pair in pairs) if self.given.hides_basis else 0

    def _read_list(self, node: Work) -> list[ProposedPivot] | None:
        """`x1/x4`, `(x1, x4)` or `x4-x1`: which of two variables is basic tells their roles."""
        if _is_empty(node):
            return []
        known = {frozenset(pair): pivot for pair, pivot in self._exchanges().items()}
        pairs = self._read_pairs(node)
        found = [pivot for pair, pivot in known.items() if pair in pairs]
        if not pairs or len(found) + self._strays(node) != len(pairs):
            return None
        return [pivot for pivot in candidates(self.given.tableau) if pivot in found]

    def _mark_list(self, part: Part) -> list[ProposedPivot]:
        given, node = self.given, self.work["pivots"]
        listed = part.read(node, part.label, lambda _: self._read_list(node), "not-a-set")
        if listed is None:
            return []
        if strays := self._strays(node):
            message = joined((say("read-tableau.no-exchange"), explain.why_basis(given)))
            part.wrong("basic-solution-misread", message, node, weight=strays)
        missed = [pivot for pivot in given.pivots if pivot not in listed]
        part.right(len(given.pivots) - len(missed))
        by_fault: dict[PivotFault, list[ProposedPivot]] = {}
        for pivot in listed:
            if found := faults(given.tableau, pivot):
                by_fault.setdefault(found[0], []).append(pivot)
        for fault, pivots in by_fault.items():
            told = say("read-tableau.listed-illegal", pivots=self._pairs(pivots), count=len(pivots))
            why = explain.why_illegal(given, pivots[0], fault)
            part.wrong(_CODES[fault], joined((told, why)), node, weight=len(pivots))
        # The wrong row of a right column takes the place of the right row: that is one mistake.
        tried = {pivot.column for pivots in by_fault.values() for pivot in pivots}
        if missed := [pivot for pivot in missed if pivot.column not in tried]:
            told = say("read-tableau.listed-missing", pivots=self._pairs(missed), count=len(missed))
            whys = (explain.why_column(given, j) for j in sorted({pivot.column for pivot in missed}))
            part.wrong("pivot-overlooked", joined((told, *whys)), node, weight=len(missed))
        return listed

    def _pairs(self, pivots: list[ProposedPivot]) -> Inline:
        return series(explain.pair(self.given, pivot) for pivot in pivots)

    def _mark_choice(self, part: Part, true: ProposedPivot, listed: list[ProposedPivot]) -> ProposedPivot:
        """Returns the pivot to go on from: the student's own, if it is one."""
        given, node = self.given, self.work["bland"]
        enter, leave = (
            part.read(node[key], say(f"form.{key}"), self._column, "not-a-variable")
            for key in ("enter", "leave")
        )
        due = {"enter": true.column, "leave": given.tableau.basis[true.row]}
        read = {key: j for key, j in (("enter", enter), ("leave", leave)) if j is not None}
        if enter is None or leave is None:
            for key, j in read.items():
                part.judge(j == due[key], "not-blands-choice", explain.why_bland(given, true), node[key])
            return true
        chosen = self._exchanges().get((enter, leave))
        if chosen == true or (listed and chosen == listed[0]):
            part.right(2)
            if chosen != true:
                part.carried(part.label, node["enter"], node["leave"])
        else:
            slots = [node[key] for key, j in read.items() if j != due[key]]
            written = {key: given.notation.variable(j) for key, j in read.items()}
            message = joined((say("read-tableau.chosen", **written), explain.why_bland(given, true)))
            is_half_right = enter == true.column or chosen in given.pivots
            part.wrong("not-blands-choice", message, *slots, weight=2, share=Fraction(1, 1 + is_half_right))
        return chosen if chosen and given.entry(chosen) else true

    def _mark_outcome(self, part: Part, chosen: ProposedPivot) -> None:
        given, node = self.given, self.work["bland"]
        true, own = (given.tableau.apply(pivot.move) for pivot in (given.bland or chosen, chosen))
        now = given.value(given.tableau)
        change = given.value(own) - now
        # Whoever reads the corner with the wrong sign reads the next corner that way too.
        followed = [self.value + change, now + change, *[-now - change] * (self.value == -now != now)]
        part.expect(
            node["value"],
            label("next-value"),
            given.value(true),
            own=followed,
            mistakes={"corner-sign": -now - change, "step-sign": now - change},
            why=explain.why_next_value(given, chosen, self.value),
            code="next-value",
        )
        part.expect_choice(
            node["degenerate"],
            label("next-degenerate"),
            YES_OR_NO,
            yes_or_no(true.degenerate_variables()),
            own=[yes_or_no(own.degenerate_variables())],
            code="degeneracy-misread",
            why=explain.why_next_degenerate(given, chosen),
        )


def _is_empty(node: Work) -> bool:
    return folded(node.text) in _NONE or node.value == [NOT_APPLICABLE]
