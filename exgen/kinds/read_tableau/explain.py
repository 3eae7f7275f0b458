"""The reason for each answer. The marking gives the same reasons."""

from fractions import Fraction

from exgen.document import maths
from exgen.document.blocks import Document, Subquestion
from exgen.kinds.read_tableau.facts import Given, NextStep, PivotFault, ProposedPivot, faults
from exgen.kinds.read_tableau.statement import labels
from exgen.simplex.tableau import Tableau
from exgen.text import Inline, Math, joined, say, series
from exgen.topics.narration.iteration import Narrator, cost_words

_WITH_A_RULE = ("x", "marked", "pivots")


def explain(given: Given, *, is_brief: bool = False) -> Document:
    """An answer under each question's label. The full one states the rule that it applies."""
    answers, document = _answers(given), Document()
    for question, label in labels(given).items():
        has_rule = not is_brief and question in _WITH_A_RULE and (given.bland or question != "pivots")
        rule = say(f"read-tableau.rule-{question}", **cost_words(given.notation, 2)) if has_rule else ""
        if question in answers:
            document.append(Subquestion(label, joined((rule, answers[question]))))
    return document


def _answers(given: Given) -> dict[str, Inline]:
    reasons = (why_illegal(given, given.marked, fault) for fault in faults(given.tableau, given.marked))
    answers = {
        "basis": why_basis(given),
        "x": why_point(given),
        "value": why_value(given),
        **{verdict: why(given, verdict) for verdict in given.verdicts},
        "marked": joined(reasons),
    }
    if (bland := given.bland) is None:
        return answers | {"pivots": joined((why_no_pivot(given), say("read-tableau.rest-is-void")))}
    columns = (why_column(given, j) for j in given.tableau.improving_columns())
    listed = series(pair(given, pivot) for pivot in given.pivots)
    return answers | {
        "pivots": joined((*columns, say("read-tableau.all-pivots", pivots=listed, count=len(given.pivots)))),
        "bland": why_bland(given, bland),
        "next-value": why_next_value(given, bland, given.value(given.tableau)),
        "next-degenerate": why_next_degenerate(given, bland),
    }


def answer_key(given: Given) -> Inline:
    tableau = given.tableau
    point = Math(rf"x = {maths.point(tableau.point())},\ z = {maths.number(given.value(tableau))}")
    fault = say(f"read-tableau.fault-{faults(tableau, given.marked)[0]}")
    key = say(
        "read-tableau.key",
        point=point,
        degeneracy=_degeneracy(tableau),
        case=say(f"read-tableau.key-{given.case}"),
        fault=fault,
    )
    basis = say("read-tableau.key-basis", basis=Narrator(given.notation).basis(tableau))
    if given.bland is None:
        return joined((basis if given.hides_basis else "", key))
    after = tableau.apply(given.bland.move)
    moves = say(
        "read-tableau.key-pivots",
        pivots=series(pair(given, pivot) for pivot in given.pivots),
        bland=pair(given, given.bland),
        value=given.value(after),
        degeneracy=_degeneracy(after),
    )
    return joined((basis if given.hides_basis else "", key, moves))


def _degeneracy(tableau: Tableau) -> Inline:
    is_degenerate = tableau.degenerate_variables()
    return say("read-tableau.key-degenerate" if is_degenerate else "read-tableau.key-nondegenerate")


def place(given: Given, pivot: ProposedPivot) -> dict[str, Inline]:
    variable = given.notation.variable
    return {"enter": variable(pivot.column), "leave": variable(given.tableau.basis[pivot.row])}


def pair(given: Given, pivot: ProposedPivot) -> Math:
    symbol = given.notation.symbol
    return Math(f"{symbol(pivot.column)}/{symbol(given.tableau.basis[pivot.row])}")


def why_basis(given: Given) -> Inline:
    basis, words = given.tableau.basis, cost_words(given.notation, 2)
    return say("read-tableau.basis-is", variables=given.notation.variables(basis), count=len(basis), **words)


def why_point(given: Given) -> Inline:
    tableau, notation = given.tableau, given.notation
    values = series(
        Math(f"{notation.symbol(j)} = {maths.number(b)}")
        for j, b in zip(tableau.basis, tableau.rhs, strict=True)
    )
    return say("read-tableau.point", values=values, point=Math(maths.point(tableau.point())))


def why_value(given: Given) -> Inline:
    notation = given.notation
    return say(
        f"read-tableau.corner-{'same' if notation.style.corner == 'z' else 'opposite'}",
        corner=notation.corner(given.tableau),
        value=given.value(given.tableau),
    )


def why(given: Given, verdict: str) -> Inline:
    """The reason for one of `Given.verdicts`."""
    tableau, notation = given.tableau, given.notation
    if verdict in ("feasible", "degenerate"):
        values = zip(tableau.basis, tableau.rhs, strict=True)
        culprits = [j for j, b in values if (b < 0 if verdict == "feasible" else not b)]
        key = f"read-tableau.{verdict}-{'yes' if given.verdicts[verdict] else 'no'}"
        return say(key, variables=notation.variables(culprits), count=len(culprits))
    if given.case is NextStep.INFEASIBLE:
        is_tempting = verdict == "optimal" and tableau.is_dual_feasible()
        tempting = say("read-tableau.dual-feasible", **cost_words(notation, 2)) if is_tempting else ""
        return joined((say(f"read-tableau.infeasible-{verdict}"), tempting))
    return _optimality(given) if verdict == "optimal" else _unboundedness(given)


def _optimality(given: Given) -> Inline:
    tableau, narrator = given.tableau, Narrator(given.notation)
    if given.case is NextStep.OPTIMAL:
        return joined((narrator.test_met(tableau), say("read-tableau.is-optimal")))
    if given.case is NextStep.UNBOUNDED:
        return joined((narrator.test_failed(tableau), say("read-tableau.no-optimum")))
    moves = any(tableau.rhs[pivot.row] for pivot in given.pivots)
    verdict = say("read-tableau.not-optimal" if moves else "read-tableau.maybe-optimal")
    return joined((narrator.test_failed(tableau), verdict))


def _unboundedness(given: Given) -> Inline:
    tableau, notation = given.tableau, given.notation
    if given.case is NextStep.OPTIMAL:
        return say("read-tableau.has-optimum")
    if given.case is NextStep.UNBOUNDED:
        column = Narrator(notation).unbounded(tableau, tableau.unbounded_columns()[0])
        return joined((column, say("read-tableau.is-unbounded")))
    improving = tableau.improving_columns()
    return say("read-tableau.all-blocked", variables=notation.variables(improving), count=len(improving))


def why_illegal(given: Given, pivot: ProposedPivot, fault: PivotFault) -> Inline:
    tableau, notation, entry = given.tableau, given.notation, given.entry(pivot)
    names = place(given, pivot)
    match fault:
        case PivotFault.BASIS:
            return say("read-tableau.illegal-basis")
        case PivotFault.COLUMN:
            cost = notation.costs(tableau)[pivot.column]
            return say("read-tableau.illegal-column", value=cost, **cost_words(notation, 2), **names)
        case PivotFault.SIGN:
            return say(
                "read-tableau.illegal-negative" if entry else "read-tableau.illegal-zero",
                entry=entry,
                **names,
            )
        case PivotFault.RATIO:
            least = tableau.blocking_moves(pivot.column)[0]
            loser = tableau.leaving(least)
            return say(
                "read-tableau.illegal-ratio",
                ratio=tableau.ratios(pivot.column)[pivot.move],
                least=tableau.ratios(pivot.column)[least],
                variable=notation.variable(loser),
                value=tableau.apply(pivot.move).point()[loser],
                **names,
            )


def why_no_pivot(given: Given) -> Inline:
    return say(f"read-tableau.stop-{given.case}")


def why_column(given: Given, column: int) -> Inline:
    """The ratio test of an improving column, and the pivots that it allows."""
    tableau, notation = given.tableau, given.notation
    moves = tableau.blocking_moves(column)
    return say(
        "read-tableau.column",
        variable=notation.variable(column),
        ratios=Math(Narrator(notation).least_ratio(tableau, moves[0])),
        rows=notation.variables([tableau.leaving(move) for move in moves]),
        count=len(moves),
    )


def why_bland(given: Given, pivot: ProposedPivot) -> Inline:
    is_tied = len(given.tableau.blocking_moves(pivot.column)) > 1
    return say("read-tableau.bland-tied" if is_tied else "read-tableau.bland", **place(given, pivot))


def why_next_value(given: Given, pivot: ProposedPivot, now: Fraction) -> Inline:
    step = given.tableau.rhs[pivot.row] / given.entry(pivot)
    rate = given.notation.sense().sign * given.tableau.costs[pivot.column]
    computation = (
        f"z = {maths.number(now)} + {maths.products([rate], [step])} = {maths.number(now + rate * step)}"
    )
    return say(
        "read-tableau.next-value", step=step, rate=rate, computation=Math(computation), **place(given, pivot)
    )


def why_next_degenerate(given: Given, pivot: ProposedPivot) -> Inline:
    at_zero = given.tableau.apply(pivot.move).degenerate_variables()
    key = "read-tableau.next-degenerate" if at_zero else "read-tableau.next-nondegenerate"
    return say(key, variables=given.notation.variables(at_zero), count=len(at_zero))
