"""Checks the numbers of a step, each from the student's own earlier ones."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from exgen.document import maths
from exgen.document.tableaux import Notation
from exgen.document.work import Work
from exgen.grading.layouts.bases.basis import MatrixBasis
from exgen.grading.layouts.bases.checker import PageChecker, Quantity, agreement, is_near, slots
from exgen.grading.layouts.bases.locating import WrittenBasis
from exgen.grading.layouts.names import Naming
from exgen.grading.marker import Marker, Part
from exgen.kinds.row_basis import places, symbols
from exgen.kinds.row_basis.method import RowMethod, levels, with_levels
from exgen.kinds.row_basis.rows import direction_of, inverse_of
from exgen.lp.linalg import subtract, times_vector, transpose
from exgen.lp.numbers import ZERO, Matrix, Vector, dot, negated
from exgen.simplex.rules import Rule
from exgen.simplex.tableau import Move, Tableau
from exgen.text import Inline, Math, say

ByRow = Mapping[int, Fraction]


@dataclass(frozen=True, slots=True)
class OwnNumbers:
    """What the student has in a basis, before they choose an index."""

    columns: Matrix
    """Those of A_B⁻¹."""
    x: Vector
    tableau: Tableau


class RowChecker(PageChecker):
    title, words, not_a_label = "row-basis.step", "row-basis", say("row-basis.not-an-index")
    goes_by_index = True

    def __init__(self, notation: Notation, method: RowMethod, rule: Rule) -> None:
        self.count = len(notation.form.columns)
        super().__init__(notation, places.RowLabels(Naming(notation.style, notation.form), self.count), rule)
        self.method, self.leaves_first = method, method.is_primal
        self.own: dict[frozenset[int], OwnNumbers] = {}
        self.announced: list[Vector] = []
        """The next x, if it is reached along the direction."""

    # What a page is about

    def fit(self, node: Work, basis: MatrixBasis) -> int:
        y = places.of_the_basis(node["y"], basis.columns, self.count)
        due = dict(zip(basis.columns, basis.tableau.rhs, strict=True))
        inverse = sum(agreement(node["inverse"][r], row) for r, row in enumerate(inverse_of(basis)))
        return 2 * (agreement(node["x"], basis.multipliers) + places.fitting(y, due)) + inverse

    def is_far(self, is_first: bool) -> bool:
        """More than half of x and y."""
        return self.misfit.unexplained.total() > len(self.notation.form.rows)

    def has_several_causes(self, height: int, is_copied: bool) -> bool:
        return len(self.misfit.unexplained) > 1

    def declared(self, page: WrittenBasis) -> WrittenBasis:
        """The first index is the one that the numbers after it belong to."""
        rows = {key: self.labels.column(page.node[key].text) for key in self.method.keys}
        key, tableau = self.method.keys[0], page.basis.tableau

        def likelihood(i: int) -> int:
            direction = direction_of(page.basis, i) if self.leaves_first else ()
            numbers = (
                ("products", self.method.products(tableau, i)),
                ("ratios", self.method.ratios(tableau, i)),
            )
            fits = (places.fitting(self._second_slots(page, name, due), due) for name, due in numbers)
            return agreement(page.node["direction"], direction) + sum(fits) + 2 * (i == rows[key])

        first = max(self.method.sides(tableau)[0], key=likelihood, default=None)
        rows[key] = first if first is not None and likelihood(first) else None
        return replace(page.declaring(rows["enter"], rows["leave"]), leave=rows["leave"])

    def _second_slots(self, page: WrittenBasis, key: str, due: ByRow) -> dict[int, Work]:
        if self.leaves_first:
            return places.of_the_others(page.node[key], due, self.count)
        return places.of_the_basis(page.node[key], page.basis.columns, self.count)

    # The basis

    def check_page(self, part: Part, page: WrittenBasis, carried: Tableau | None) -> Tableau:
        basis, true = page.basis, page.basis.tableau
        columns = self._inverse(part, page)
        x, y = self._x(part, page, columns), self._y(part, page, columns, carried)
        rows = tuple(
            tuple(a if i in true.basis else dot(basis.a(i), column) for i, a in enumerate(row))
            for row, column in zip(true.rows, columns, strict=True)
        )
        own = with_levels(replace(true, rows=rows), {**y, **self._slacks(part, page, x)})
        self.own[frozenset(basis.columns)], self.announced = OwnNumbers(columns, x, own), []
        if page.move:
            # These numbers decide the pivot, and are charged with it once the next basis is known.
            known, first = set(self.misconceptions), self.method.chosen(true, page.move)[0]
            own, _ = self._step(Marker(part.marker.rubric).part(""), page, first)
            self.misconceptions = known
        elif (last := self._last_choice(page, own)) is not None:
            self.expect_declared(part, page, self.method.keys[0], last, "row-basis.other-index")
            own, _ = self._step(part, page, last)
        return own

    def _last_choice(self, page: WrittenBasis, own: Tableau) -> int | None:
        """A dead end has to be shown."""
        first, _ = self.method.ordered(page.leave, page.enter)
        if first is None and page.claim is self.method.other_outcome:
            return next(iter(self.method.dead_ends(own)), None)
        return first

    def _inverse(self, part: Part, page: WrittenBasis) -> Matrix:
        """It may be left out, or be written as W."""
        node, right = page.node["inverse"], page.basis.inverse
        if node.is_blank:
            return right
        size = len(right)
        nodes = [node[r][p] for p in range(size) for r in range(size)]
        due = tuple(a for column in right for a in column)
        sign = 1 if self._is_used_as_inverse(page) else _likelier_sign(nodes, due)
        due = tuple(sign * a for a in due)

        def working(cell: int) -> str:
            return f"({symbols.INVERSE if sign > 0 else 'W'})_{{{cell % size + 1},{cell // size + 1}}}"

        mistakes = {"row-inverse-transposed": tuple(sign * a for row in transpose(right) for a in row)}
        read = self.expect(part, page, Quantity(Math(symbols.INVERSE), nodes, due, working, (), mistakes, 2))
        return tuple(tuple(sign * a for a in read[p * size : (p + 1) * size]) for p in range(size))

    def _is_used_as_inverse(self, page: WrittenBasis) -> bool:
        """A wrong inverse may look like W, but x and y show what the student took it for."""
        basis, size = page.basis, len(page.basis.columns)
        rows = [
            tuple(node.peek() or ZERO for node in slots(row, size))
            for row in slots(page.node["inverse"], size)
        ]
        y = places.of_the_basis(page.node["y"], basis.columns, self.count)
        nodes = [*slots(page.node["x"], size), *(y[i] for i in basis.columns)]
        due = (*times_vector(rows, basis.basic_costs), *times_vector(transpose(rows), basis.b))
        return _likelier_sign(nodes, negated(due)) < 0

    def _x(self, part: Part, page: WrittenBasis, columns: Matrix) -> Vector:
        basis, inverse = page.basis, transpose(columns)
        quantity = Quantity(
            Math("x"),
            slots(page.node["x"], len(columns)),
            basis.multipliers,
            lambda j: f"x_{{{j + 1}}} = {maths.products(inverse[j], basis.basic_costs)}",
            [times_vector(inverse, basis.basic_costs), *self.announced],
            {"row-inverse-transposed": times_vector(columns, basis.basic_costs)},
            weight=3,
        )
        return self.expect(part, page, quantity, "x")

    def _y(self, part: Part, page: WrittenBasis, columns: Matrix, carried: Tableau | None) -> ByRow:
        basis, style = page.basis, self.notation.style
        found = places.of_the_basis(page.node["y"], basis.columns, self.count)
        nodes = {i: node for i, node in found.items() if i in basis.columns or not node.is_blank}

        def spread(values: Vector) -> Vector:
            return tuple(dict(zip(basis.columns, values, strict=True)).get(i, ZERO) for i in nodes)

        def working(place: int) -> str:
            symbol = symbols.level(style, i := list(nodes)[place], is_basic=True)
            if i not in basis.columns:
                return symbol
            return f"{symbol} = {maths.products(basis.b, columns[basis.columns.index(i)])}"

        own = [spread(times_vector(columns, basis.b)), *([spread(carried.rhs)] if carried else [])]
        mistakes = {
            "opposite-signs": negated(own[0]),
            "row-inverse-transposed": spread(times_vector(transpose(columns), basis.b)),
        }
        name, right = Math(style.dual_letter), spread(basis.tableau.rhs)
        read = self.expect(
            part, page, Quantity(name, [*nodes.values()], right, working, own, mistakes, 3), "y"
        )
        return {i: value for i, value in zip(nodes, read, strict=True) if i in basis.columns}

    def _slacks(self, part: Part, page: WrittenBasis, x: Vector) -> ByRow:
        basis, true = page.basis, page.basis.tableau
        right = {i: true.costs[i] for i in true.nonbasic}
        own = {i: basis.costs[i] - dot(basis.a(i), x) for i in right}

        def working(i: int) -> str:
            left = symbols.level(self.notation.style, i, is_basic=False)
            return rf"{left} = {maths.number(basis.costs[i])} - \left({maths.products(basis.a(i), x)}\right)"

        nodes = _written(places.of_the_others(page.node["slacks"], right, self.count), right)
        return self._expect_rows(part, page, Math("b - Ax"), nodes, right, own, working)

    def _expect_rows(
        self,
        part: Part,
        page: WrittenBasis,
        name: Inline,
        nodes: Mapping[int, Work],
        right: ByRow,
        own: ByRow,
        working: Callable[[int], str],
    ) -> dict[int, Fraction]:
        """Checks the rows in `nodes`, and returns `own` with what is written there."""
        rows = list(nodes)
        due, sound = (tuple(each[i] for i in rows) for each in ({**own, **right}, {**right, **own}))
        quantity = Quantity(name, [*nodes.values()], due, lambda k: working(rows[k]), [sound], weight=2)
        return {**own, **dict(zip(rows, self.expect(part, page, quantity), strict=True))}

    # The step

    def check_update(self, part: Part, page: WrittenBasis, own: Tableau, move: Move) -> None:
        first, second = self.method.chosen(own, move)
        own, direction = self._step(part, page, first)
        if direction and (length := self.method.ratios(own, first).get(second)) is not None:
            self.announced = [subtract(self.own[frozenset(own.basis)].x, -length, direction)]

    def _step(self, part: Part, page: WrittenBasis, first: int) -> tuple[Tableau, Vector]:
        """The student's tableau with their products and ratios in it, and their direction."""
        basis, numbers = page.basis, self.own[frozenset(page.basis.columns)]
        direction = self._direction(part, page, numbers, first) if self.leaves_first else ()
        seconds = self.method.sides(basis.tableau)[1]
        factors = {
            i: (basis.a(i), direction) if direction else (basis.a(first), negated(numbers.columns[place]))
            for place, i in enumerate(seconds)
        }
        own = self.method.with_products(numbers.tableau, first, self._products(part, page, first, factors))
        if all(page.node[key].is_blank for key in ("direction", "products", "ratios")):
            self._without_working(part, page)
        return self._ratios(part, page, own, first), direction

    def _without_working(self, part: Part, page: WrittenBasis) -> None:
        """The next basis shows that a choice was right. A dead end has only its index to show for it."""
        index = page.node[self.method.keys[0]]
        if page.move is None and index.is_blank:
            part.blanks.append(index.path)
            part.forfeit(3)
        else:
            part.remark("no-working", say("row-basis.no-working", page=page.label))

    def _direction(self, part: Part, page: WrittenBasis, numbers: OwnNumbers, first: int) -> Vector:
        node, place = page.node["direction"], page.basis.columns.index(first)
        own, name = negated(numbers.columns[place]), f"W^{{{first + 1}}}"
        if node.is_blank:
            return own
        mistakes = {
            "row-direction-sign": negated(own),
            "row-inverse-transposed": negated(transpose(numbers.columns)[place]),
        }
        nodes, right = slots(node, len(own)), direction_of(page.basis, first)
        quantity = Quantity(Math(name), nodes, right, lambda j: f"({name})_{{{j + 1}}}", [own], mistakes, 2)
        return self.expect(part, page, quantity)

    def _products(
        self, part: Part, page: WrittenBasis, first: int, factors: Mapping[int, tuple[Vector, Vector]]
    ) -> ByRow:
        """In the dual method some courses write A_k A_B⁻¹, which has the opposite signs."""
        right = self.method.products(page.basis.tableau, first)
        nodes = _written(self._second_slots(page, "products", right), right)
        sign = 1 if self.leaves_first else _likelier_sign([*nodes.values()], [right[i] for i in nodes])

        def working(i: int) -> str:
            row, column = factors[i]
            sums = maths.products(row, [sign * a for a in column])
            return f"{'-' * (sign < 0)}{symbols.product(self.method, first, i)} = {sums}"

        due, own = {i: sign * a for i, a in right.items()}, {i: sign * dot(*factors[i]) for i in right}
        read = self._expect_rows(part, page, say("row-basis.name-products"), nodes, due, own, working)
        return {i: sign * a for i, a in read.items()}

    def _ratios(self, part: Part, page: WrittenBasis, own: Tableau, first: int) -> Tableau:
        """With the products any may be left out. One of the wrong sign does no harm unless it is chosen."""
        method, true, name = self.method, page.basis.tableau, say("row-basis.name-ratios")
        right, due = method.ratios(true, first), method.ratios(own, first)
        products, room = method.products(own, first), levels(own)
        nodes = _written(self._second_slots(page, "ratios", right), products)
        needless = {i: room[i] / (method.sign * a) for i, a in products.items() if a and i not in due}
        for i in [i for i in nodes if i not in right and i in needless and is_near(nodes[i], needless[i])]:
            del nodes[i]
        strays = {i: nodes.pop(i) for i in [*nodes] if i not in right and i not in due}

        def working(i: int) -> str:
            return f"r_{{{i + 1}}}" + (f" = {maths.quotient(room[i], abs(products[i]))}" if i in due else "")

        read = self._expect_rows(part, page, name, nodes, right, due, working)
        stray = {
            i: r for i, node in strays.items() if (r := part.read_number(node, page.place(name))) is not None
        }
        is_listed = (nodes or strays) and page.node["products"].is_blank
        left_out = [i for i in right if i in due and i not in nodes] if is_listed else []
        if stray or left_out:
            rows = symbols.index_set(due)
            told = symbols.told(method, self.notation.style, "ratio-rows", name=page.place(name), rows=rows)
            part.wrong("row-ratio-rows", told, page.node["ratios"], weight=2)
        changed = {i: r for i, r in (read | stray).items() if r != due.get(i)}
        unit = dict.fromkeys(changed, Fraction(method.sign)) | dict.fromkeys(left_out, ZERO)
        return with_levels(method.with_products(own, first, unit), changed)


def _written(nodes: Mapping[int, Work], due: ByRow) -> dict[int, Work]:
    return {i: node for i, node in nodes.items() if i in due and places.is_written(node)}


def _likelier_sign(nodes: Sequence[Work], due: Sequence[Fraction]) -> int:
    return max((1, -1), key=lambda sign: sum(map(is_near, nodes, (sign * a for a in due))))
