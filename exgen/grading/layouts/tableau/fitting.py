"""Lays a written tableau over an expected one, whatever the order of its rows and columns."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations, islice
from math import inf

from exgen.document.tableaux import Notation
from exgen.grading.layouts.tableau.budget import PIVOTING
from exgen.grading.layouts.tableau.written import Spot, WrittenTableau
from exgen.grading.score import SIMPLE_DENOMINATOR
from exgen.lp.numbers import ONE, Matrix, Vector, negated, product
from exgen.simplex.tableau import Tableau

Numbers = Matrix
"""A tableau with the student's signs: each row ends with its right-hand side, and the objective is last."""

MAX_COLUMN_MAPS = 30
# What each oddity adds to a fit's distance, where a wrong cell adds 1.
WRONG_LABEL = 0.6
MISCONCEPTION = 0.4
MISCONCEIVED_ROW = 0.04


def on_paper(tableau: Tableau, notation: Notation) -> Numbers:
    body = [(*row, rhs) for row, rhs in zip(tableau.rows, tableau.rhs, strict=True)]
    return (*body, (*notation.costs(tableau), notation.corner(tableau)))


def corner_turn(notation: Notation, phase: int) -> int:
    """1 where row operations carry the corner along with its row; −1 where it has the other sign."""
    return -notation.corner_sign(phase) * notation.cost_sign(phase)


def from_paper(paper: Sequence[Sequence[Fraction]], like: Tableau, notation: Notation) -> Tableau:
    *body, objective = paper
    sign = notation.cost_sign(like.phase)
    return like.with_numbers(
        tuple([tuple(row[:-1]) for row in body]),
        tuple([row[-1] for row in body]),
        tuple(objective[:-1]) if sign > 0 else negated(objective[:-1]),
        product(objective[-1], notation.corner_sign(like.phase)),
    )


class Replays(dict[int, list[tuple[str, Vector]]]):
    """For a row, what each misconception would make of it."""

    def __missing__(self, row: int) -> list[tuple[str, Vector]]:
        return []


@dataclass(slots=True)
class Target:
    """What a written tableau may be: any cell of any of `papers` is sound. The first is the student's."""

    shape: Tableau
    papers: list[Numbers]
    replays: Replays = field(default_factory=Replays)
    prices_artificials: bool = True
    """Phase II gives the artificials no cost, so there any is as good as another."""
    exact: Numbers = field(init=False)
    """The version with the fewest slips behind it. Papers added later derive from the student's own rows."""

    def __post_init__(self) -> None:
        self.exact = self.papers[-1]


@dataclass(slots=True)
class Fit:
    """`rows` and `columns` map the expected tableau's indices to the written one's."""

    written: WrittenTableau
    target: Target
    rows: dict[int, int]
    columns: dict[int, int]
    wrong: dict[int, list[int]] = field(default_factory=dict)
    """The unsound columns of each row that has any."""
    misconceived: dict[int, str] = field(default_factory=dict)
    mislabelled: list[int] = field(default_factory=list)
    missing_rows: list[int] = field(default_factory=list)
    missing_columns: list[int] = field(init=False)
    distance: float = inf
    """Infinite until the rows are paired."""

    def __post_init__(self) -> None:
        self.missing_columns = [j for j in range(self.target.shape.width) if j not in self.columns]

    def scale(self, row: int) -> Fraction:
        """The multiple of the canonical row that a written row is."""
        if not self.written.is_unscaled:
            return ONE
        dues = (paper[row] for paper in self.target.papers)
        nearest = min(dues, key=lambda due: len(self.differences(row, self.rows[row], [due])))
        return self._multiple(row, self.rows[row], nearest)

    def _multiple(self, row: int, written_row: int, due: Vector) -> Fraction:
        """That which most cells agree on; in a tie, that of the basic variable."""
        if row == -1 and self.written.scale:
            return self.written.scale
        cells = self.written.cells[written_row]
        quotients = {j: value / due[j] for j, k in self.columns.items() if (value := cells[k]) and due[j]}
        votes = Counter(each for each in quotients.values() if each > 0)
        likeliest = ONE if row == -1 else quotients.get(self.target.shape.basis[row], ONE)
        return max(votes, key=lambda each: (votes[each], each == likeliest, -each.denominator), default=ONE)

    def spot(self, row: int, column: int) -> Spot | None:
        return (self.rows[row], self.columns[column]) if row in self.rows and column in self.columns else None

    def value(self, row: int, column: int) -> Fraction | None:
        spot = self.spot(row, column)
        return self.written.cells[spot[0]][spot[1]] if spot else None

    def differences(self, row: int, written_row: int, dues: Sequence[Vector]) -> list[int]:
        """The columns in which a written row is none of `dues`."""
        written, columns = self.written, self.columns
        cells, ratios = written.cells[written_row], written.ratios[written_row]
        if written.is_unscaled:
            dues = [
                tuple(a * by for a in due) for due in dues for by in [self._multiple(row, written_row, due)]
            ]
            written.budget.spent += PIVOTING * len(columns) * len(dues)
        wrong = []
        for j, k in columns.items():
            for due in dues:
                if cells[k] is due[j] or not ratios[k] or ratios[k] == due[j].as_integer_ratio():
                    break
            else:
                wrong.append(j)
        written.budget.spent += (10 + len(columns) + (5 * len(wrong) if written.places else 0)) * len(dues)
        if wrong and written.places:
            wrong = [
                j
                for j in wrong
                if not any(written.is_rounding_of((written_row, self.columns[j]), due[j]) for due in dues)
            ]
        if row == -1 and wrong and not self.target.prices_artificials:
            wrong = [j for j in wrong if j < self.target.shape.width]
        return wrong

    def _is_literal(self, row: int) -> bool:
        """Whether each cell of the row has to be the very number that is due."""
        written = self.written
        return not (written.is_unscaled or written.places) and (row >= 0 or self.target.prices_artificials)

    def compare(self, row: int, written_row: int) -> tuple[list[int], str | None]:
        """A row's unsound columns, and the misconception that reproduces it, if one does."""
        if not (wrong := self.differences(row, written_row, [paper[row] for paper in self.target.papers])):
            return wrong, None
        for code, replay in self.target.replays[row]:
            # Most replays fail where the row is first wrong, and need no more comparing.
            cell = self.written.ratios[written_row][self.columns[wrong[0]]]
            if cell != replay[wrong[0]].as_integer_ratio() and self._is_literal(row):
                self.written.budget.spent += 10 + len(self.columns)
            elif not self.differences(row, written_row, [replay]):
                return wrong, code
        return wrong, None

    def settle(self) -> "Fit":
        """Compare the rows as they are paired, and measure the distance."""
        shape, labels = self.target.shape, self.written.labels
        self.wrong, self.misconceived, self.mislabelled = {}, {}, []
        cells: float = 0
        for row, written_row in self.rows.items():
            wrong, code = self.compare(row, written_row)
            if wrong:
                self.wrong[row] = wrong
                cells += MISCONCEIVED_ROW if code else len(wrong)
            if code:
                self.misconceived[row] = code
            if row >= 0 and labels[written_row] not in (None, shape.basis[row]):
                self.mislabelled.append(row)
        self.missing_rows = [
            i for i in range(len(shape.rows)) if i not in self.rows and not self._is_redundant(i)
        ]
        self.distance = (
            cells
            + MISCONCEPTION * bool(self.misconceived)
            + WRONG_LABEL * len(self.mislabelled)
            + len(self.missing_rows)
            + len(self.missing_columns)
            + self.extra_rows
            + self.extra_columns
        )
        return self

    def is_beyond(self, limit: float) -> bool:
        """Whether the columns and the objective row alone put it further off, however its rows are paired."""
        least = len(self.missing_columns) + self.extra_columns
        if least > limit or limit == inf:
            return least > limit
        wrong, code = self.compare(-1, -1)
        return least + (0 if code else len(wrong)) > limit

    @property
    def extra_rows(self) -> int:
        return self.written.height + 1 - len(self.rows)

    @property
    def extra_columns(self) -> int:
        return self.written.width + 1 - len(self.columns)

    @property
    def shape_faults(self) -> tuple[int, list[int], int, int]:
        return len(self.missing_rows), self.missing_columns, self.extra_rows, self.extra_columns

    def _is_redundant(self, row: int) -> bool:
        shape = self.target.shape
        return shape.basis[row] >= shape.width and any(
            not any(paper[row][: shape.width]) for paper in self.target.papers
        )

    def as_meant(self, *, literally: bool = False) -> list[list[Fraction]]:
        """The written numbers, with gaps filled in and, unless `literally`, rounded decimals made exact."""
        papers, written = self.target.papers, self.written
        meant = [list(row) for row in papers[0]]
        for i, row in self.rows.items():
            if i not in self.wrong and len(papers) == 1 and self._is_literal(i):
                continue
            scale = self.scale(i)
            for j, column in self.columns.items():
                if (value := written.cells[row][column]) is not None:
                    value = value / scale if written.is_unscaled else value
                    if written.places and not literally:
                        dues = [paper[i][j] for paper in (self.target.exact, *papers)]
                        dues.append(value.limit_denominator(SIMPLE_DENOMINATOR))  # A slip, rounded.
                        value = next((d for d in dues if written.is_rounding_of((row, column), d)), value)
                    meant[i][j] = value
        return meant


def target_of(shape: Tableau, versions: Iterable[Tableau], notation: Notation) -> Target:
    papers = [on_paper(version, notation) for version in versions]
    return Target(shape, papers, prices_artificials=shape.phase == 1 or bool(notation.big_m))


def best_fit(written: WrittenTableau, target: Target, notation: Notation, limit: float = inf) -> Fit:
    """If it is further off than `limit`, its distance may be left infinite."""
    best = None
    for columns in column_maps(written, target.shape, notation):
        fit = Fit(written, target, {}, columns)
        if best and len(fit.missing_columns) + fit.extra_columns >= best.distance:
            continue
        if not fit.is_beyond(min(limit, best.distance) if best else limit):
            _pair_rows(fit)
        if best is None or fit.distance < best.distance:
            best = fit
        if not best.distance or written.budget.is_exhausted:
            break
    assert best is not None
    return best


def _pair_rows(fit: Fit) -> None:
    written, basis = fit.written, fit.target.shape.basis
    if written.height == len(basis):
        by_label = set(basis).issubset(written.labels) and len(set(basis)) == len(basis)
        fit.rows = dict(enumerate(map(written.labels.index, basis) if by_label else range(len(basis))))
        fit.rows[-1] = -1
        fit.settle()
        wrong = [row for row in fit.wrong if row >= 0]
        # Rows in another order would be wrong at least in pairs.
        if len(wrong) < 2 or not any(len(fit.wrong[row]) > 1 for row in wrong if row not in fit.misconceived):
            return
    if written.budget.is_exhausted:
        fit.rows = {i: i for i in range(-1, min(len(basis), written.height))}
    else:
        fit.rows = _closest_rows(fit)
    fit.settle()


def _closest_rows(fit: Fit) -> dict[int, int]:
    """Pairs the most alike first. Rows far beyond the number expected are not looked at."""
    written, basis = fit.written, fit.target.shape.basis

    def distance(i: int, k: int) -> float:
        wrong, code = fit.compare(i, k)
        is_mislabelled = written.labels[k] not in (None, basis[i])
        return (MISCONCEIVED_ROW if code else len(wrong)) + WRONG_LABEL * is_mislabelled + 0.01 * (i != k)

    rows, candidates = {-1: -1}, range(min(written.height, 2 * len(basis) + 2))
    for _, i, k in sorted([(distance(i, k), i, k) for i in range(len(basis)) for k in candidates]):
        if i not in rows and k not in rows.values():
            rows[i] = k
    return rows


def column_maps(written: WrittenTableau, shape: Tableau, notation: Notation) -> Iterator[dict[int, int]]:
    """The ways in which the written columns may stand for the expected ones, likeliest first."""
    count = len(shape.names)
    for variables in islice(_column_orders(written, shape, notation), MAX_COLUMN_MAPS):
        columns = {j: k for k, j in enumerate(variables) if j is not None and j < count}
        columns[-1] = -1
        yield columns


def _column_orders(
    written: WrittenTableau, shape: Tableau, notation: Notation
) -> Iterator[Sequence[int | None]]:
    yield written.order
    if written.columns:
        return
    count, width, total = written.width, shape.width, len(shape.names)
    own = notation.form.columns
    if negative_parts := [j for j, column in enumerate(own) if column.name.endswith("-")]:
        # The negative part of a free variable may also come after the other variables, or after the slacks.
        rest = [j for j in range(width) if j not in negative_parts]
        for cut in (sum(own[j].row is None for j in rest), len(rest)):
            yield [*rest[:cut], *negative_parts, *rest[cut:], *range(width, total)][:count]
    if width < count < total:
        # Only an artificial that has left the basis can have been dropped.
        basic = [j for j in range(width, total) if j in shape.basis]
        spare = [j for j in range(width, total) if j not in basic]
        for kept in combinations(spare, count - width - len(basic)) if count - width >= len(basic) else ():
            order = written.full_order if len(written.full_order) == total else range(total)
            yield [j for j in order if j in (*range(width), *basic, *kept)]
    if (count == width and shape.phase == 2) or count == total == len(written.full_order) > width:
        return
    for full in dict.fromkeys((total, width)):
        if count == full - 1:
            yield from ([j for j in range(full) if j != lost] for lost in reversed(range(width)))
        elif count == full + 1:
            yield from ([*range(extra), None, *range(extra, full)] for extra in range(full))
