"""The worked solution. A report repeats its computations beside a mistake."""

from exgen.document import maths
from exgen.document.blocks import (
    Array,
    Document,
    Formula,
    Heading,
    Subquestion,
    Table,
    Tone,
    formula,
    listing,
    paragraph,
)
from exgen.document.tableaux import Notation
from exgen.kinds.sensitivity.model import Basis, Range, Study
from exgen.kinds.sensitivity.statement import label, letters, optimal_tableau, symbols
from exgen.lp.linalg import transpose
from exgen.lp.numbers import ONE, Matrix, Vector, dot
from exgen.lp.problem import Relation
from exgen.text import Inline, Math, joined, say, series
from exgen.topics.narration.iteration import cost_words
from exgen.topics.programs.slacks import slack_name
from exgen.topics.ranging.regions import Affine, Interval, ValueSet
from exgen.topics.ranging.writing import region_text
from exgen.topics.roles import PlaneRole

DELTA = r"\Delta"


def explain(notation: Notation, study: Study) -> Document:
    basis, cost, rhs = study.basis, study.cost_range, study.rhs_range
    return [
        *_tableau_not_yet_shown(notation, study),
        Heading(label(study, "inverse")),
        paragraph(where_the_inverse_is(notation, basis)),
        _inverse(basis),
        Heading(label(study, "prices")),
        *_prices(notation, basis),
        Heading(label(study, "cost_range")),
        paragraph(_moving(cost), _how_costs_move(notation, study)),
        _solving(notation, cost, notation.cost_sign()),
        paragraph(_range(cost), tone=Tone.RESULT),
        Heading(label(study, "rhs_range")),
        paragraph(_moving(rhs), _how_values_move(study)),
        _solving(notation, rhs, 1),
        paragraph(_range(rhs), _value_in_range(study), tone=Tone.RESULT),
        Heading(label(study, "new")),
        paragraph(pricing(notation, study, basis.prices)),
        paragraph(verdict(notation, study), tone=Tone.RESULT),
        *_if_degenerate(basis),
    ]


def explain_briefly(notation: Notation, study: Study) -> Document:
    basis, cost, rhs = study.basis, study.cost_range, study.rhs_range
    costs, prices = (Math(maths.point(each)) for each in (basis.basic_costs, basis.prices))
    said: dict[str, list[Inline]] = {
        "inverse": [where_the_inverse_is(notation, basis)],
        "prices": [say("sensitivity.prices-in-brief", y=_letter(notation), costs=costs, prices=prices)],
        "cost_range": [
            _moving(cost),
            _how_costs_move(notation, study),
            _limits(notation, cost, notation.cost_sign()),
            _range(cost),
        ],
        "rhs_range": [_moving(rhs), _how_values_move(study), _limits(notation, rhs, 1), _range(rhs)],
        "new": [pricing(notation, study, basis.prices), verdict(notation, study)],
    }
    first, *rest = (Subquestion(letter, joined(said[key])) for key, letter in letters(study).items())
    return [*_tableau_not_yet_shown(notation, study), first, _inverse(basis), *rest, *_if_degenerate(basis)]


def _tableau_not_yet_shown(notation: Notation, study: Study) -> Document:
    """An earlier part has ended on this basis, unless it may have found the optimum in the plane."""
    is_plane = len(study.basis.problem.objective) == PlaneRole.variables
    return (
        optimal_tableau(notation, study.basis, study.is_modelled, True) if study.found_in and is_plane else []
    )


def _inverse(basis: Basis) -> Formula:
    return formula(("B =", Array(basis.matrix)), ("B^{-1} =", Array(basis.inverse)))


def _letter(notation: Notation) -> Math:
    return Math(notation.style.dual_letter)


def price_symbols(notation: Notation, count: int) -> list[Math]:
    return [Math(maths.variable(f"{notation.style.dual_letter}{i}")) for i in range(1, count + 1)]


def where_the_inverse_is(notation: Notation, basis: Basis) -> Inline:
    slacks, constraints = basis.slacks, basis.problem.constraints
    made_of = say(
        "sensitivity.basis", variables=notation.variables(basis.tableau.basis), count=len(constraints)
    )
    if len(slacks) < len(constraints):
        return joined((made_of, say("sensitivity.inverted", slack=slack_name(notation.style, 1))))
    surplus = [j for i, j in slacks.items() if constraints[i].relation is Relation.GE]
    return joined(
        (
            made_of,
            say(
                "sensitivity.read-inverse",
                variables=notation.variables([*slacks.values()]),
                slacks=slack_name(notation.style, len(slacks)),
                count=len(slacks),
            ),
            say("sensitivity.surplus", variables=notation.variables(surplus), count=len(surplus))
            if surplus
            else "",
        )
    )


def _prices(notation: Notation, basis: Basis) -> Document:
    product = (
        f"{notation.style.dual_letter}^T = c_B^T B^{{-1}} =",
        Array((basis.basic_costs,)),
        Array(basis.inverse),
        "=",
        Array((basis.prices,)),
    )
    notes = joined((_prices_in_row(notation, basis), _one_more_unit(basis)))
    return [paragraph(say("sensitivity.prices")), formula(product), *([paragraph(notes)] if notes else [])]


def _prices_in_row(notation: Notation, basis: Basis) -> Inline:
    """Under each slack stands its constraint's price, or the opposite of it."""
    problem, prices = basis.problem, price_symbols(notation, len(basis.prices))
    sign = -notation.cost_sign() * problem.sense.sign
    entries = series(
        say(
            "sensitivity.under",
            price=Math(
                maths.combination([(ONE * sign * problem.constraints[i].relation.slack_sign, prices[i].tex)])
            ),
            variable=notation.variable(j),
        )
        for i, j in basis.slacks.items()
    )
    return say("sensitivity.prices-in-row", entries=entries) if basis.slacks else ""


def _one_more_unit(basis: Basis) -> Inline:
    """A price tells what a unit is worth only if the basis survives it."""
    for row, price in enumerate(basis.prices):
        if price and ((most := basis.rhs_range(row).variation.high) is None or most >= 1):
            key = "sensitivity.price-raises" if price > 0 else "sensitivity.price-lowers"
            return say(key, rhs=Math(f"b_{{{row + 1}}}"), amount=abs(price))
    return ""


def price_products(notation: Notation, basis: Basis, inverse: Matrix) -> Inline:
    """Each price from this B⁻¹, which may be a student's."""
    names = price_symbols(notation, len(inverse))
    products = (
        Math(f"{name.tex} = {maths.products(basis.basic_costs, column)} = {maths.number(price)}")
        for name, column, price in zip(names, transpose(inverse), basis.prices_from(inverse), strict=True)
    )
    return say("sensitivity.price-products", y=_letter(notation), products=series(products))


def _how_costs_move(notation: Notation, study: Study) -> Inline:
    if study.variable not in study.basis.tableau.basis:
        key = "nonbasic"
    else:
        key = "basic-subtract" if notation.cost_sign() == study.basis.problem.sense.sign else "basic-add"
    words = cost_words(notation, 2)
    if notation.style.row_holds == "z-c" and notation.is_converted:
        # To call them z_j − c_j would give c_j the sign that it has in the minimum.
        words |= {"cost": say("sensitivity.row-entry"), "costs": say("sensitivity.row-entries")}
    return say(
        f"sensitivity.{key}",
        variable=notation.variable(study.variable),
        name=words["cost"],
        names=words["costs"],
        due=words["optimal_many"],
    )


def _how_values_move(study: Study) -> Inline:
    return say("sensitivity.rhs-moves", row=study.row + 1, count=len(study.basis.inverse))


def _value_in_range(study: Study) -> Inline:
    basis = study.basis
    value = Affine(basis.form.original_value(basis.tableau.value), basis.prices[study.row])
    return say("sensitivity.value-in-range", objective=Math(_in_delta(value)))


def _moving(found: Range) -> Inline:
    equation = f"{maths.variable(found.name)} = {_in_delta(Affine(found.value, ONE))}"
    return say("sensitivity.moving", equation=Math(equation))


def _in_delta(value: Affine) -> str:
    return maths.combination([(value.constant, ""), (value.slope, DELTA)])


def _condition(margin: Affine, sign: int) -> Math:
    return Math(_in_delta(margin.times(sign)) + (r" \ge 0" if sign > 0 else r" \le 0"))


def conditions(found: Range, sign: int) -> Inline:
    """The inequalities on Δ in one sentence; `sign` is that of the row as the tableau writes it."""
    limits = series(_condition(margin, sign) for margin in found.margins.values() if margin.slope)
    needs = (
        say("sensitivity.conditions", conditions=limits) if limits.items else say("sensitivity.no-condition")
    )
    return joined((_moving(found), needs))


def interval_text(name: str, interval: Interval) -> Inline:
    return region_text(ValueSet.along(0, interval), [maths.variable(name)])


def _solving(notation: Notation, found: Range, sign: int) -> Table:
    header = [say(f"sensitivity.heading.{key}") for key in ("variable", "condition", "holds")]
    rows = (
        (notation.variable(j), _condition(margin, sign), region_text(margin.where(">="), [DELTA]))
        for j, margin in found.margins.items()
    )
    return listing(header, rows)


def _limits(notation: Notation, found: Range, sign: int) -> Inline:
    """The same conditions, in a line."""
    listed = (
        say("sensitivity.condition-of", condition=_condition(margin, sign), variable=notation.variable(j))
        for j, margin in found.margins.items()
    )
    return series(listed), "."


def _range(found: Range) -> Inline:
    return say(
        "sensitivity.range" if found.interval.ends else "sensitivity.whole-line",
        variation=region_text(ValueSet.along(0, found.variation), [DELTA]),
        interval=interval_text(found.name, found.interval),
        name=Math(maths.variable(found.name)),
    )


def pricing(notation: Notation, study: Study, prices: Vector) -> Inline:
    """The new variable's entry in the objective row, from these prices."""
    worth, is_cost_first = (
        dot(prices, study.new_column),
        notation.cost_sign() == study.basis.problem.sense.sign,
    )
    a, b = (study.new_cost, worth) if is_cost_first else (worth, study.new_cost)
    return say(
        "sensitivity.pricing",
        worth=Math(f"{maths.products(prices, study.new_column)} = {maths.number(worth)}"),
        cost=study.new_cost,
        entry=Math(f"{maths.number(a)} - {maths.factor(b)} = {maths.number(a - b)}"),
        new=symbols(study)["new"],
    )


def verdict(notation: Notation, study: Study) -> Inline:
    key = "tie" if not study.reduced_cost() else "stays" if study.stays_optimal else "enters"
    return say(f"sensitivity.{key}", new=symbols(study)["new"], sign=cost_words(notation, 2)["improving"])


def _if_degenerate(basis: Basis) -> Document:
    is_degenerate = basis.tableau.degenerate_variables()
    return [paragraph(say("sensitivity.degenerate"), tone=Tone.REMARK)] if is_degenerate else []


def answer_key(notation: Notation, study: Study) -> Inline:
    rows = ",\\allowbreak ".join(map(maths.point, study.basis.inverse))
    return say(
        "sensitivity.key",
        **dict(zip("abcde", letters(study).values(), strict=True)),
        inverse=Math(rows),
        y=_letter(notation),
        prices=Math(maths.point(study.basis.prices)),
        cost=interval_text(study.cost_range.name, study.cost_range.interval),
        rhs=interval_text(study.rhs_range.name, study.rhs_range.interval),
        entry=notation.cost_sign() * study.reduced_cost(),
        stays=say("sensitivity.key-stays" if study.stays_optimal else "sensitivity.key-changes"),
    )
