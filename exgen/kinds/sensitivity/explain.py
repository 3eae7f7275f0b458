"""The worked solution. A report repeats its computations beside a mistake."""

from exgen.document import maths
from exgen.document.blocks import Array, Document, Heading, Tone, formula, listing, paragraph
from exgen.document.tableaux import Notation
from exgen.kinds.sensitivity.model import Basis, Range, Study
from exgen.kinds.sensitivity.statement import label, letters, optimal_tableau, symbols
from exgen.lp.linalg import transpose
from exgen.lp.numbers import ONE, Matrix, Vector, dot
from exgen.lp.problem import Relation
from exgen.text import Inline, Math, joined, say, series
from exgen.topics.narration.iteration import cost_words
from exgen.topics.ranging.regions import Affine, Interval, ValueSet
from exgen.topics.ranging.writing import region_text

DELTA = r"\Delta"


def explain(notation: Notation, study: Study) -> Document:
    basis = study.basis
    return [
        *(optimal_tableau(notation, study) if study.found_in else []),
        Heading(label(study, "inverse")),
        paragraph(where_the_inverse_is(notation, basis)),
        formula(("B =", Array(basis.matrix)), ("B^{-1} =", Array(basis.inverse))),
        Heading(label(study, "prices")),
        *_prices(notation, basis),
        Heading(label(study, "cost_range")),
        *_cost_range(notation, study),
        Heading(label(study, "rhs_range")),
        *_rhs_range(notation, study),
        Heading(label(study, "new")),
        paragraph(pricing(notation, study, basis.prices)),
        paragraph(verdict(notation, study), tone=Tone.RESULT),
        *_if_degenerate(basis),
    ]


def where_the_inverse_is(notation: Notation, basis: Basis) -> Inline:
    slacks, constraints = basis.slacks, basis.problem.constraints
    made_of = say(
        "sensitivity.basis", variables=notation.variables(basis.tableau.basis), count=len(constraints)
    )
    if len(slacks) < len(constraints):
        return joined((made_of, say("sensitivity.inverted")))
    surplus = [j for i, j in slacks.items() if constraints[i].relation is Relation.GE]
    return joined(
        (
            made_of,
            say(
                "sensitivity.read-inverse",
                variables=notation.variables([*slacks.values()]),
                count=len(slacks),
            ),
            say("sensitivity.surplus", variables=notation.variables(surplus), count=len(surplus))
            if surplus
            else "",
        )
    )


def _prices(notation: Notation, basis: Basis) -> Document:
    product = (
        "y^T = c_B^T B^{-1} =",
        Array((basis.basic_costs,)),
        Array(basis.inverse),
        "=",
        Array((basis.prices,)),
    )
    row = next((i for i, price in enumerate(basis.prices) if price), None)
    readable = len(basis.slacks) == len(basis.prices)
    notes = [say("sensitivity.prices-in-row")] if readable else []
    if row is not None:
        price = basis.prices[row]
        key = "sensitivity.price-raises" if price > 0 else "sensitivity.price-lowers"
        notes.append(say(key, rhs=Math(f"b_{{{row + 1}}}"), amount=abs(price)))
    return [paragraph(say("sensitivity.prices")), formula(product), *([paragraph(*notes)] if notes else [])]


def price_products(basis: Basis, inverse: Matrix) -> Inline:
    """Each price from this B⁻¹, which may be a student's."""
    columns = zip(transpose(inverse), basis.prices_from(inverse), strict=True)
    products = (
        Math(f"y_{{{i}}} = {maths.products(basis.basic_costs, column)} = {maths.number(price)}")
        for i, (column, price) in enumerate(columns, 1)
    )
    return say("sensitivity.price-products", products=series(products))


def _cost_range(notation: Notation, study: Study) -> Document:
    found, sign = study.cost_range, notation.cost_sign()
    if study.variable not in study.basis.tableau.basis:
        key = "nonbasic"
    else:
        key = "basic-subtract" if sign == study.basis.problem.sense.sign else "basic-add"
    words = cost_words(notation, 2)
    how = say(
        f"sensitivity.{key}",
        variable=notation.variable(study.variable),
        name=words["cost"],
        names=words["costs"],
        due=words["optimal_many"],
    )
    return [paragraph(_moving(found), how), *_solving(notation, found, sign)]


def _rhs_range(notation: Notation, study: Study) -> Document:
    basis, found = study.basis, study.rhs_range
    value = basis.form.original_value(basis.tableau.value)
    objective = Math(_in_delta(Affine(value, basis.prices[study.row])))
    return [
        paragraph(_moving(found), say("sensitivity.rhs-moves", row=study.row + 1, count=len(found.margins))),
        *_solving(notation, found, 1),
        paragraph(say("sensitivity.value-in-range", objective=objective)),
    ]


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


def _solving(notation: Notation, found: Range, sign: int) -> Document:
    header = [say(f"sensitivity.heading.{key}") for key in ("variable", "condition", "holds")]
    rows = (
        (notation.variable(j), _condition(margin, sign), region_text(margin.where(">="), [DELTA]))
        for j, margin in found.margins.items()
    )
    result = say(
        "sensitivity.range" if found.interval.ends else "sensitivity.whole-line",
        variation=region_text(ValueSet.along(0, found.variation), [DELTA]),
        interval=interval_text(found.name, found.interval),
        name=Math(maths.variable(found.name)),
    )
    return [listing(header, rows), paragraph(result, tone=Tone.RESULT)]


def pricing(notation: Notation, study: Study, prices: Vector) -> Inline:
    """The new variable's entry in the objective row, from these prices."""
    index, worth = study.new_name[1:], dot(prices, study.new_column)
    cost, used = f"c_{{{index}}}", f"y^T A^{{{index}}}"
    terms = [(cost, study.new_cost), (used, worth)]
    if notation.cost_sign() != study.basis.problem.sense.sign:
        terms.reverse()
    (first, a), (second, b) = terms
    return say(
        "sensitivity.pricing",
        worth=Math(f"{used} = {maths.products(prices, study.new_column)} = {maths.number(worth)}"),
        entry=Math(f"{first} - {second} = {maths.number(a)} - {maths.factor(b)} = {maths.number(a - b)}"),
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
        prices=Math(maths.point(study.basis.prices)),
        cost=interval_text(study.cost_range.name, study.cost_range.interval),
        rhs=interval_text(study.rhs_range.name, study.rhs_range.interval),
        entry=notation.cost_sign() * study.reduced_cost(),
        stays=say("common.yes" if study.stays_optimal else "common.no"),
    )
