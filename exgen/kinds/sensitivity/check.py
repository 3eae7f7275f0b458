"""Marks the five questions, following the student's own B⁻¹ and prices."""

from fractions import Fraction
from typing import TypeVar

from exgen.document.forms import YES_OR_NO
from exgen.document.tableaux import Notation
from exgen.document.work import Work
from exgen.grading.marker import Marker, Part
from exgen.grading.marks import Finding, Marks
from exgen.grading.rubric import Rubric
from exgen.kinds.sensitivity import explain
from exgen.kinds.sensitivity.form import entry_label
from exgen.kinds.sensitivity.model import Basis, Study
from exgen.kinds.sensitivity.ranges import OTHER, ROW_FOR_COLUMN, RangeMarker
from exgen.kinds.sensitivity.statement import WEIGHTS, label
from exgen.lp.linalg import identity, rank, take_columns, times_vector, transpose
from exgen.lp.linalg import inverse as inverted
from exgen.lp.numbers import ZERO, Matrix, Vector, minus, negated, product
from exgen.lp.vectors import is_integer
from exgen.text import joined, say
from exgen.topics.narration.iteration import cost_words
from exgen.topics.regions.points import is_like

T = TypeVar("T")

LATER_NUMBERS = {"prices", "cost_range", "rhs_range", "reduced_cost"}
UNNAMED_SLIPS = ("arithmetic", OTHER)


def check(
    notation: Notation, study: Study, work: Work, rubric: Rubric, earlier: Study | None = None
) -> Marks:
    """`earlier` is the same study on the student's own tableau, which has the same basis."""
    earlier = earlier or study
    if study.found_in:
        order = _row_order(earlier.basis, work["inverse"])
        study, earlier = study.with_rows(order), earlier.with_rows(order)
    marker, basis = Marker(rubric), study.basis
    parts = {question: marker.part(label(study, question), weight) for question, weight in WEIGHTS.items()}
    written = _inverse(parts["inverse"], work["inverse"], notation, basis, earlier.basis)
    is_followed = _comes_from(basis, written) or _comes_from(earlier.basis, written)
    inverse = written if is_followed else basis.inverse
    prices = _prices(parts["prices"], work["prices"], notation, basis, inverse, earlier.basis.prices)
    ranges, cost, rhs = RangeMarker(), study.cost_range, study.rhs_range
    own = _other(cost, earlier.cost_range)
    ranges.mark(parts["cost_range"], work["cost_range"], cost, own, {}, notation.cost_sign())
    own = [
        each.with_slopes(row[study.row] for row in inverse) for each in (rhs, *_other(rhs, earlier.rhs_range))
    ]
    mistakes = {ROW_FOR_COLUMN: rhs.with_slopes(inverse[study.row])}
    ranges.mark(
        parts["rhs_range"], work["rhs_range"], rhs, [*own, *_other(rhs, earlier.rhs_range)], mistakes, 1
    )
    _new_variable(parts["new"], work, notation, study, prices)
    if parts["inverse"].credit == 1:
        return marker.marks()
    explained = _explained(marker, work, basis.prices_from(written))
    if explained - {"reduced_cost"}:
        return marker.marks()
    blanks = sum(work[key].is_blank for key in LATER_NUMBERS)
    if not (is_followed or explained) and blanks <= 1 and _inverts_other_data(written):
        return marker.disowned()
    # Zeros and ones in B⁻¹, or 0 as one end of a range, are right by chance in many problems.
    guessable = [parts["cost_range"], parts["rhs_range"], *[parts["inverse"]] * (not is_followed)]
    marker.discount(Finding("missing-work", say("sensitivity.unbacked")), guessable)
    return marker.marks()


def _row_order(basis: Basis, node: Work) -> list[int]:
    """Where no tableau is printed, the basic variables stand in the order that the written B⁻¹ shows."""
    size, rows = len(basis.inverse), dict(zip(basis.tableau.basis, basis.inverse, strict=True))
    misses = {
        (i, variable): sum(node[i][j].peek() != row[j] for j in range(size))
        for i in range(size)
        for variable, row in rows.items()
    }
    order: dict[int, int] = {}
    for i, variable in sorted(misses, key=misses.__getitem__):
        if i not in order and variable not in order.values():
            order[i] = variable
    return [order[i] for i in range(size)]


def _other(right: T, own: T) -> list[T]:
    return [] if own is right or own == right else [own]


def _inverse(part: Part, node: Work, notation: Notation, basis: Basis, earlier: Basis) -> Matrix:
    """Returns the matrix as written."""
    right, cells = basis.inverse, range(len(basis.inverse))
    rows = tuple(tuple(node[i][j].peek() for j in cells) for i in cells)
    if rows != right and set(rows) == set(right):
        part.right()
        part.remark("inverse-row-order", say("sensitivity.row-order"), node)
        return right
    return part.expect(
        node,
        part.label,
        right,
        own=_other(right, earlier.inverse),
        mistakes={} if rows == right else _mistaken_inverses(basis),
        why=lambda: explain.where_the_inverse_is(notation, basis),
    )


def _mistaken_inverses(basis: Basis) -> dict[str, Matrix]:
    return {
        "inverse-not-inverted": basis.matrix,
        "inverse-transposed": transpose(basis.inverse),
        "inverse-surplus-sign": take_columns(basis.tableau.rows, basis.slacks.values()),
    }


def _comes_from(basis: Basis, written: Matrix) -> bool:
    """Whether a matrix is this B⁻¹ with slips, or other columns of this tableau, and not made up."""
    size = len(written)
    if written == basis.inverse or written in _mistaken_inverses(basis).values():
        return True
    if set(written) <= {*identity(size), (ZERO,) * size}:
        return False
    columns = transpose(basis.tableau.rows)
    if rank(written) == size and all(a in columns or negated(a) in columns for a in transpose(written)):
        return True
    return _is_near(*(sum(matrix, ()) for matrix in (written, basis.inverse, identity(size))))


def _inverts_other_data(written: Matrix) -> bool:
    """Slips seldom leave a matrix the inverse of one in whole numbers, as an exercise's data are."""
    matrix = inverted(written)
    return matrix is not None and all(map(is_integer, matrix))


def _is_near(written: Vector, right: Vector, guess: Vector) -> bool:
    """One entry is wrong, or no more than are right where a blind guess is not."""
    entries = list(zip(written, right, guess, strict=True))
    wrong, found = sum(a != b for a, b, _ in entries), sum(a == b != c for a, b, c in entries)
    return written != guess and wrong <= max(1, found)


def _prices(
    part: Part, node: Work, notation: Notation, basis: Basis, inverse: Matrix, read: Vector
) -> Vector | None:
    """Returns the prices as written, unless they are missing or made up. `read` are those in the tableau."""
    own = basis.prices_from(inverse)
    note = "" if own == basis.prices else say("sensitivity.own-inverse")
    written = part.expect(
        node,
        part.label,
        basis.prices,
        own=[own, read],
        mistakes={"price-sign": negated(read)},
        why=lambda: joined((note, explain.price_products(notation, basis, inverse))),
    )
    # The objective row gives the prices too, with other signs, and so does B⁻¹ taken by rows.
    likely = (own, read, basis.prices, times_vector(inverse, basis.basic_costs))
    is_followed = any(is_like(written, due) or _is_near(written, due, (ZERO,) * len(due)) for due in likely)
    return written if is_followed and not node.is_blank else None


def _new_variable(part: Part, work: Work, notation: Notation, study: Study, given: Vector | None) -> None:
    sign, node, prices = notation.cost_sign(), work["reduced_cost"], given or study.basis.prices
    right, own = product(sign, study.reduced_cost()), product(sign, study.reduced_cost(prices))
    note = "" if prices == study.basis.prices else say("sensitivity.own-prices")
    written = part.expect(
        node,
        entry_label(study),
        right,
        own=[own],
        mistakes={"new-variable-sign": minus(own)},
        why=lambda: joined((note, explain.pricing(notation, study, prices))),
        weight=2,
    )
    # A number with no prices behind it may have been chosen to suit the verdict.
    followed = written if not node.is_blank and (given or written == minus(own)) else right
    part.expect_choice(
        work["answer.status"],
        say("sensitivity.verdict"),
        YES_OR_NO,
        _verdict(product(sign, right)),
        own=[_verdict(product(sign, followed))],
        code="new-variable-verdict",
        why=say("sensitivity.verdict-rule", sign=cost_words(notation, 2)["improving"]),
    )


def _explained(marker: Marker, work: Work, own_prices: Vector) -> set[str]:
    """The later answers that this problem accounts for: as right, as carried, or by a known mistake."""
    notes = (*(each for each in marker.findings if each.code in UNNAMED_SLIPS), *marker.flags)
    unexplained = {path.split(".")[0] for note in notes for path in note.fields}
    if tuple(work["prices"][i].peek() for i in range(len(own_prices))) == own_prices:
        unexplained.discard("prices")
    return {key for key in LATER_NUMBERS - unexplained if not work[key].is_blank}


def _verdict(reduced_cost: Fraction) -> str:
    return "yes" if reduced_cost.numerator >= 0 else "no"
