"""Explains one iteration on a tableau: the two criteria, the ratios and the update."""

from collections.abc import Sequence

from exgen.document import maths
from exgen.document.blocks import Bullets, Document, Tone, paragraph
from exgen.document.style import Style
from exgen.document.tableaux import Margin, Notation
from exgen.simplex.rules import Rule, Ties, steepest_columns
from exgen.simplex.tableau import Move, Tableau
from exgen.simplex.trace import Action, Step
from exgen.text import Inline, Math, Phrase, joined, say, series
from exgen.topics.narration import update
from exgen.topics.programs.slacks import slack_name


def cost_words(notation: Notation, phase: int) -> dict[str, Inline]:
    """What the style calls the objective row, and the sign of an entry that improves."""
    terms = "differenze" if notation.style.row_holds == "z-c" else notation.style.terms
    sign = "negative" if notation.cost_sign(phase) > 0 else "positive"
    return {
        "cost": say(f"simplex.terms.{terms}.cost"),
        "costs": say(f"simplex.terms.{terms}.costs"),
        "improving": say(f"simplex.terms.{sign}.single"),
        "improving_many": say(f"simplex.terms.{sign}.many"),
        "steepest": say(f"simplex.terms.{sign}.steepest"),
        "optimal_many": say(f"simplex.terms.{sign}.optimal"),
    }


def slack_words(style: Style) -> dict[str, Inline]:
    """What the style calls the variables that turn inequalities into equations."""
    return {"slack": slack_name(style, 1), "slacks": slack_name(style, 2)}


def remark(text: Inline) -> Document:
    return [paragraph(text, tone=Tone.REMARK)] if text else []


class Narrator:
    """Tells the steps of the ordinary simplex; the other methods override what differs.

    It remembers which rules it has stated, so each solution needs one of its own.
    """

    def __init__(self, notation: Notation, *, is_brief: bool = False) -> None:
        self.notation, self.is_brief = notation, is_brief
        self._stated: set[str] = set()

    def once(self, rule: Phrase, later: Inline = "") -> Inline:
        """A sentence of the catalogue the first time that it applies, and `later` from then on."""
        is_stated = rule.key in self._stated
        self._stated.add(rule.key)
        return later if is_stated else rule

    def words(self, tableau: Tableau) -> dict[str, Inline]:
        return cost_words(self.notation, tableau.phase)

    # The tableau

    def tableau(self, tableau: Tableau, move: Move | None = None, beside: Sequence[Margin] = ()) -> Document:
        if move and move.row is not None and self._has_operations_beside:
            pivot = tableau.rows[move.row][move.enter]
            factors = self._factors(tableau, move)
            beside = [
                *beside,
                update.row_operations(
                    len(tableau.rows), move.row + 1, pivot, factors, self.notation.combination
                ),
            ]
        return [self.notation.table(tableau, move, beside)]

    @property
    def _has_operations_beside(self) -> bool:
        return self.is_brief or self.notation.style.update == "row-operations"

    def _factors(self, tableau: Tableau, move: Move) -> update.Factors:
        column = (self.notation.costs(tableau)[move.enter], *tableau.column(move.enter))
        return {i: factor for i, factor in enumerate(column) if factor and i - 1 != move.row}

    def _ratios_beside(self, tableau: Tableau, column: int) -> list[Margin]:
        ratios = {
            move.row: Math(rf"\Rightarrow {self.ratio(tableau, move)}") for move in tableau.ratios(column)
        }
        return [ratios] if self.notation.style.ratios_beside else []

    def basis(self, tableau: Tableau) -> Inline:
        return Math(maths.braces(map(self.notation.symbol, tableau.basis)))

    def preamble(self, tableau: Tableau) -> Inline:
        """What the reader must know before the first tableau of any run."""
        return ""

    def opening(self, tableau: Tableau, given: bool) -> Inline:
        if not tableau.basis:
            return say("simplex.no-rows")
        if self.is_brief:
            return say("brief.given-basis" if given else "brief.ready-basis", basis=self.basis(tableau))
        values = series(
            Math(f"{self.notation.symbol(j)} = {maths.number(b)}")
            for j, b in zip(tableau.basis, tableau.rhs, strict=True)
        )
        return say(
            "simplex.given-basis" if given else "simplex.ready-basis",
            basis=self.basis(tableau),
            values=values,
            count=len(tableau.basis),
        )

    def pricing(self, tableau: Tableau) -> Document:
        """From an objective row as it is stated to the canonical form."""
        notation = self.notation
        if notation.style.shows_costs:
            rule = say(f"simplex.pricing-{notation.style.row_holds}", **self.words(tableau))
            return [paragraph(self.once(rule, say("simplex.pricing-again")))]
        costs = notation.costs(tableau)
        basic = {i: costs[j] for i, j in enumerate(tableau.basis, 1) if costs[j]}
        variables = notation.variables([tableau.basis[i - 1] for i in basic])
        why = say("simplex.not-canonical", variables=variables, count=len(basic))
        if notation.style.update == "gauss":
            steps = Bullets(
                tuple(update.gauss_step(0, cost, i, write=notation.combination) for i, cost in basic.items())
            )
            return [*self.tableau(tableau), paragraph(why, say("simplex.clear-in-words")), steps]
        how = self.once(say("simplex.clear-beside"), say("simplex.clear-again"))
        beside = update.pricing_operations(len(tableau.rows), basic, notation.combination)
        return [*self.tableau(tableau, beside=[beside]), paragraph(why, how)]

    # The criteria

    def test_met(self, tableau: Tableau) -> Inline:
        return say("simplex.test-met", **self.words(tableau))

    def test_failed(self, tableau: Tableau) -> Inline:
        improving = tableau.improving_columns()
        named = self.words(tableau) | {"variables": self.notation.variables(improving)}
        return self.once(
            say("simplex.test-failed", count=len(improving), **named),
            say("simplex.still-improving", count=len(improving), **named),
        )

    def not_unbounded(self, tableau: Tableau) -> Inline:
        return self.once(say("simplex.not-unbounded", count=len(tableau.improving_columns())))

    def unbounded(self, tableau: Tableau, column: int) -> Inline:
        return say("simplex.unbounded-column", variable=self.notation.variable(column))

    def stop(self, step: Step) -> Inline:
        """Why the run ends at this tableau."""
        tableau = step.tableau
        if step.action is Action.UNBOUNDED:
            return joined(
                (self.test_failed(tableau), self.unbounded(tableau, tableau.unbounded_columns()[0]))
            )
        is_empty = step.action is Action.INFEASIBLE
        return joined(
            (self.test_met(tableau), say("simplex.phase-one-fails", value=tableau.value) if is_empty else "")
        )

    # An iteration in full

    def iteration(self, step: Step, move: Move) -> Document:
        tableau = step.tableau
        criteria = (self.test_failed(tableau), self.not_unbounded(tableau) if tableau.phase == 2 else "")
        return [
            *self.tableau(tableau, move, self._ratios_beside(tableau, move.enter)),
            paragraph(*criteria, self.entering(step, move), self.ratio_test(step, move)),
            *self.update(tableau, move),
            *self.degeneracy(tableau, move),
        ]

    def entering(self, step: Step, move: Move) -> Inline:
        tableau, variable = step.tableau, self.notation.variable(move.enter)
        improving, enters = tableau.improving_columns(), say("simplex.enters", variable=variable)
        if len(improving) == 1:
            return enters
        if step.rule is Rule.BLAND:
            case = "bland"
        else:
            case = "tied" if len(steepest_columns(tableau, improving)) > 1 else "steepest"
        return self.once(say(f"simplex.enters-{case}", variable=variable, **self.words(tableau)), enters)

    def quotient(self, tableau: Tableau, move: Move) -> str:
        assert move.row is not None
        return maths.quotient(tableau.rhs[move.row], tableau.rows[move.row][move.enter])

    def ratio(self, tableau: Tableau, move: Move) -> str:
        """One limit on the step, with its working unless there is none."""
        quotient, ratio = self.quotient(tableau, move), tableau.ratios(move.enter)[move]
        is_plain = quotient in (maths.number(ratio), maths.quotient(ratio, 1))
        return maths.number(ratio) if is_plain else f"{quotient} = {maths.number(ratio)}"

    def least_ratio(self, tableau: Tableau, move: Move) -> str:
        if len(ratios := tableau.ratios(move.enter)) == 1:
            return self.ratio(tableau, move)
        listed = r",\ ".join(self.quotient(tableau, other) for other in ratios)
        return rf"\min\left\{{{listed}\right\}} = {maths.number(ratios[move])}"

    def ratio_test(self, step: Step, move: Move) -> Inline:
        tableau = step.tableau
        assert move.row is not None
        ratios, count = Math(self.least_ratio(tableau, move)), len(tableau.ratios(move.enter))
        found: dict[str, Inline] = {"ratios": ratios, "count": count}
        leaving, pivot = self.notation.variable(tableau.leaving(move)), tableau.rows[move.row][move.enter]
        return joined(
            (
                self.once(say("simplex.ratio-test", **found), say("simplex.ratios", **found)),
                self.tie(step, move),
                say("simplex.leaves", variable=leaving, pivot=pivot),
            )
        )

    def tie(self, step: Step, move: Move) -> Inline:
        tied = [step.tableau.leaving(other) for other in step.tableau.blocking_moves(move.enter)]
        return self.tie_break(
            tied, Ties.LOWEST_INDEX if step.rule is Rule.BLAND else self.notation.style.ties
        )

    def tie_break(self, tied: Sequence[int], ties: Ties) -> Inline:
        if len(tied) == 1:
            return ""
        variables = self.notation.variables(tied)
        rule = say(f"simplex.tie-{ties}", variables=variables)
        return self.once(rule, say("simplex.tie", variables=variables))

    def degeneracy(self, tableau: Tableau, move: Move) -> Document:
        if not tableau.ratios(move.enter)[move]:
            return remark(self.once(say("simplex.zero-step")))
        tied = [tableau.leaving(other) for other in tableau.blocking_moves(move.enter) if other != move]
        return remark(self.stay_at_bound(tied) if tied else "")

    def stay_at_bound(self, variables: list[int]) -> Inline:
        return say("simplex.degenerate", variables=self.notation.variables(variables), count=len(variables))

    def update(self, tableau: Tableau, move: Move) -> Document:
        """The pivot, in the style's way."""
        assert move.row is not None
        row, pivot = move.row + 1, tableau.rows[move.row][move.enter]
        steps: Document = []
        match self.notation.style.update:
            case "row-operations":
                how = self.once(say("simplex.row-operations"))
            case "gauss":
                gauss = update.gauss_steps(
                    row, pivot, self._factors(tableau, move), self.notation.combination
                )
                how = self.once(say("simplex.gauss")) if gauss.items else say("simplex.gauss-nothing")
                steps = [gauss] if gauss.items else []
            case "rectangle":
                how = (
                    joined((self.once(say("simplex.rectangle")), self.rectangle_example(tableau, move))) or ""
                )
        told = joined((self.exception(tableau), how) if steps else (how, self.exception(tableau)))
        return [paragraph(told), *steps] if told else steps

    def exception(self, tableau: Tableau) -> Inline:
        """The cells that the operations on the rows do not give."""
        return "" if self._is_one_row(tableau) else self.once(say("simplex.opposite-corner"))

    def _is_one_row(self, tableau: Tableau) -> bool:
        """Whether the style signs the objective's value as the right-hand side of its row."""
        return self.notation.corner_sign(tableau.phase) == -self.notation.cost_sign(tableau.phase)

    def rectangle_example(self, tableau: Tableau, move: Move) -> Inline:
        assert move.row is not None
        notation = self.notation
        worked = update.rectangle(
            notation.corner(tableau),
            tableau.rhs[move.row],
            notation.costs(tableau)[move.enter],
            tableau.rows[move.row][move.enter],
        )
        return say("simplex.rectangle-example", computation=Math(worked)) if self._is_one_row(tableau) else ""

    # An iteration in a line

    def rule(self, step: Step) -> Inline:
        """How the pivots are chosen from this step on."""
        ties = Ties.LOWEST_INDEX if step.rule is Rule.BLAND else self.notation.style.ties
        key = "brief.bland" if step.rule is Rule.BLAND else "brief.dantzig"
        return self.once(say(key, ties=say(f"brief.ties-{ties}"), **self.words(step.tableau)))

    def summary(self, step: Step, move: Move) -> Inline:
        tableau, variable = step.tableau, self.notation.variable
        return say(
            "brief.pivot",
            enter=variable(move.enter),
            leave=variable(tableau.leaving(move)),
            ratios=Math(self.least_ratio(tableau, move)),
            count=len(tableau.ratios(move.enter)),
        )

    def resting(self, tableau: Tableau) -> Inline:
        """Where the nonbasic variables stand, if not simply at zero."""
        return ""
