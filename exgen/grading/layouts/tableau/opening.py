"""The first tableau: every right way to set it up, and the usual wrong ones."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain

from exgen.document.tableaux import Notation
from exgen.grading.layouts.tableau.fitting import Fit, Replays, column_maps
from exgen.grading.layouts.tableau.hypotheses import Hypothesis, closest, jumps
from exgen.grading.layouts.tableau.written import WrittenTableau
from exgen.grading.path.page import Intent
from exgen.grading.path.standing import Standing, pricing_stages
from exgen.lp.linalg import rank
from exgen.lp.numbers import ONE, minus, negated, product, ratio
from exgen.simplex.big_m import penalised
from exgen.simplex.one_artificial import special_pivots, with_one_artificial
from exgen.simplex.start import bare_tableau, ready_variable, with_basis
from exgen.simplex.tableau import Tableau


def open_with(
    written: WrittenTableau, given: Sequence[Tableau], is_fixed: bool, notation: Notation
) -> Hypothesis:
    """The likeliest reading of a first tableau. Unless `is_fixed`, it may be set up unlike `given`."""
    reference = given[0]
    others = (
        penalised(start, notation.form, notation.big_m) if notation.big_m else start
        for start in (() if is_fixed else _other_starts(written, reference, notation))
    )
    best = closest(_openings(chain(given, others), reference, is_fixed), written, notation)
    assert best is not None
    if best.distance > 1 and not is_fixed:
        best = closest(_with_every_slack_added(written, notation), written, notation, best) or best
    if best.distance > 1:
        best = closest(jumps(reference, written, notation), written, notation, best) or best
    return best


def _openings(starts: Iterable[Tableau], reference: Tableau, is_fixed: bool) -> Iterator[Hypothesis]:
    """A start that is met again cannot do better than it did."""
    met: list[Tableau] = []
    for start in (start for start in starts if start not in met):
        met.append(start)
        raw, is_infeasible = (
            Standing((start,), is_raw=True),
            not (is_fixed or start.is_feasible() or special_pivots(start)),
        )
        for stage, doubt in pricing_stages(raw):
            yield Hypothesis(
                Intent.OPEN, stage, raw, doubt=doubt + 0.05 * (start is not reference) + 0.8 * is_infeasible
            )


def _with_every_slack_added(written: WrittenTableau, notation: Notation) -> Iterator[Hypothesis]:
    """Whoever adds a slack to a ≥ row, too, sees a feasible basis and writes no artificials."""
    bare = bare_tableau(notation.form)
    turned = [i for i, b in enumerate(_slack_rhs(bare, notation)) if b < 0]
    if turned and written.width == bare.width:
        start = _as_stated(bare, notation)
        rows = {
            i: [
                (
                    "slack",
                    tuple(
                        a if j == start.basis[i] else -a for j, a in enumerate((*start.rows[i], start.rhs[i]))
                    ),
                )
            ]
            for i in turned
        }
        standing = Standing((start,))
        yield Hypothesis(Intent.OPEN, standing, standing, doubt=0.8, misconceptions=Replays(rows))


def _other_starts(written: WrittenTableau, reference: Tableau, notation: Notation) -> Iterator[Tableau]:
    """The rows as the student ordered and scaled them, with artificials where they put them."""
    form, bare = notation.form, bare_tableau(notation.form)
    if written.width == bare.width and any(b.numerator < 0 for b in _slack_rhs(bare, notation)):
        yield _as_stated(bare, notation)
    if written.width == bare.width + 1 and not notation.big_m:
        yield from _with_one_artificial(bare, notation)
    maps = list(column_maps(written, reference, notation))[
        : 3 if any(name.endswith("-") for name in form.names) else 1
    ]
    for columns in maps:
        placed = _arranged(bare, written, columns, notation)
        count, height = written.width - bare.width, len(placed.rows)
        slacks_first = range(bare.width - 1, -1, -1)
        units = {j: i for j, i in written.unit_columns().items() if i < height}
        labelled = [
            [j] if j is not None and 0 <= j < bare.width else [] for j in (*written.labels, *[None] * height)
        ]
        ready = [ready_variable(placed, i, [*labelled[i], *slacks_first]) for i in range(height)]
        needed = [i for i in range(height) if ready[i] is None]
        as_written = [units[j] for j in sorted(units) if j >= bare.width]
        uncovered_by_slack = [i for i, j in enumerate(ready) if j is None or form.columns[j].row is None]
        for rows in dict.fromkeys(map(tuple, (as_written, needed, uncovered_by_slack, range(height)))):
            if (
                set(rows) >= set(needed)
                and len(set(rows)) == len(rows)
                and (len(rows) == count or rows == tuple(needed))
            ):
                yield _with_artificials(placed, ready, rows, notation)
        if count <= 0:
            # Each of the problem's own unit columns may start in the basis instead of a slack.
            own_first = [ready_variable(placed, i, [*labelled[i], *range(bare.width)]) for i in range(height)]
            if None not in own_first and own_first != ready:
                yield with_basis(placed, own_first, form)


def _with_one_artificial(bare: Tableau, notation: Notation) -> Iterator[Tableau]:
    """x0 stands in every row or only in those that need it, before or after its first pivot."""
    negative = [i for i, b in enumerate(_slack_rhs(bare, notation)) if b < 0]
    for rows in (range(len(bare.rows)), negative) if negative else ():
        start = with_one_artificial(_as_stated(bare, notation), rows)
        yield from (start, *map(start.apply, special_pivots(start)))


def _with_artificials(
    bare: Tableau, ready: Sequence[int | None], rows: Sequence[int], notation: Notation
) -> Tableau:
    """The artificials are numbered in the order of `rows`."""
    order = [*rows, *(i for i in range(len(ready)) if i not in rows)]
    seated = with_basis(
        bare.with_rows(order), [None if i in rows else ready[i] for i in order], notation.form
    )
    return seated.with_rows([order.index(i) for i in range(len(order))])


def _arranged(bare: Tableau, written: WrittenTableau, columns: dict[int, int], notation: Notation) -> Tableau:
    """The standard form's rows in the student's order, each scaled as they scaled it."""
    shared = [j for j in (*range(bare.width), -1) if j in columns]
    pairs: list[tuple[int, int, int, int, tuple[Fraction, ...]]] = []
    for i in range(len(bare.rows)):
        for variant in _scalings(bare, i, written, columns, notation):
            dues = [(columns[j], variant[j].as_integer_ratio()) for j in shared]
            for k, cells in enumerate(written.ratios[:-1][: 2 * len(bare.rows) + 2]):
                wrong = len([place for place, due in dues if cells[place] not in (None, due)])
                pairs.append((wrong, len(pairs), i, k, variant))
    chosen: dict[int, tuple[int, tuple[Fraction, ...]]] = {}
    for _, _, i, k, variant in sorted(pairs):
        if k not in chosen and all(i != taken for taken, _ in chosen.values()):
            chosen[k] = i, variant
    rows = [chosen[k][1] for k in sorted(chosen)]
    for i in sorted(set(range(len(bare.rows))) - {i for i, _ in chosen.values()}):
        # A row that was left out is missed only if it says something new.
        if rank([*rows, row := (*bare.rows[i], bare.rhs[i])]) > rank(rows):
            rows.append(row)
    body, rhs = tuple([row[:-1] for row in rows]), tuple([row[-1] for row in rows])
    return bare.with_rows(range(len(rows))).with_numbers(body, rhs, bare.costs, bare.value)


def _scalings(
    bare: Tableau, i: int, written: WrittenTableau, columns: dict[int, int], notation: Notation
) -> list[tuple[Fraction, ...]]:
    """A row as it stands; negated, if its right-hand side is zero; and multiplied to clear fractions."""
    row = (*bare.rows[i], bare.rhs[i])
    variants = [row] if row[-1] else [row, negated(row)]
    is_slack = [column.row is not None for column in notation.form.columns] + [False]
    data = [j for j, a in enumerate(row) if a and not is_slack[j]]
    for cells in written.cells[:-1][:12] if len(data) > 1 and len(bare.rows) < 12 else ():
        factor, *others = [
            ratio(cells[columns.get(j if j < bare.width else -1, -1)] or 0, row[j]) for j in data
        ]
        if others == [factor] * len(others) and factor != 1 and factor > 0:
            variants.append(tuple(a if is_slack[j] else a * factor for j, a in enumerate(row)))
    return variants


def _slack_signs(bare: Tableau, notation: Notation) -> list[Fraction]:
    signs = {
        column.row: bare.rows[column.row][j]
        for j, column in enumerate(notation.form.columns)
        if column.row is not None
    }
    return [signs[i] for i in range(len(bare.rows))] if len(signs) == len(bare.rows) else []


def _slack_rhs(bare: Tableau, notation: Notation) -> list[Fraction]:
    return [product(sign, b) for sign, b in zip(_slack_signs(bare, notation), bare.rhs, strict=False)]


def _as_stated(bare: Tableau, notation: Notation) -> Tableau:
    """The slack basis although it is not feasible: the start of someone who overlooks phase I."""
    signs = _slack_signs(bare, notation)
    rows = tuple(row if sign == ONE else negated(row) for row, sign in zip(bare.rows, signs, strict=True))
    slacks = range(bare.width - len(rows), bare.width)
    return with_basis(replace(bare, rows=rows, rhs=tuple(_slack_rhs(bare, notation))), slacks, notation.form)


def setup_cause(fit: Fit, row: int, notation: Notation) -> str | None:
    """The misconception that accounts for all the wrong cells of a row of the first tableau."""
    due, wrong, columns = fit.target.papers[0][row], fit.wrong[row], notation.form.columns
    if row in fit.misconceived:
        return fit.misconceived[row]
    if any(fit.value(row, j) != product(minus(due[j]), fit.scale(row)) for j in wrong):
        return None
    slacks = [j for j in wrong if 0 <= j < len(columns) and columns[j].row is not None]
    if row == -1:
        is_whole = len(wrong) >= sum(map(bool, due[:-1]))
        return "objective" if is_whole and (len(wrong) > 1 or notation.form.problem.sense == "max") else None
    return "slack" if slacks == wrong else "row-sign" if len(wrong) > 1 or wrong == [-1] else None
