"""What a student may have meant by their next tableau, and which of those it resembles most."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from itertools import chain, combinations, islice

from exgen.document.tableaux import Notation
from exgen.grading.tableaux.fitting import Fit, Target, best_fit, on_paper
from exgen.grading.tableaux.misconceptions import replays
from exgen.grading.tableaux.written import Written
from exgen.lp.linalg import subtract
from exgen.simplex.start import phase_two
from exgen.simplex.tableau import Move, Tableau

SEARCH_CELLS = 20_000
MAX_UPPER_SETS = 64


class Intent(Enum):
    OPEN = auto()
    PRICE = auto()
    MOVE = auto()
    START_PHASE_TWO = auto()
    REPEAT = auto()
    JUMP = auto()


@dataclass(frozen=True, slots=True)
class Line:
    """Where a student stands: their own tableau first, then the same with earlier slips mended."""

    versions: tuple[Tableau, ...]
    is_exact: bool = True
    """Whether the last version is free of every slip. It is not once a pivot was truly zero."""
    is_raw: bool = False
    """Whether the objective row is still to be priced out."""

    @property
    def own(self) -> Tableau:
        return self.versions[0]

    @property
    def truth(self) -> Tableau | None:
        return self.versions[-1] if self.is_exact else None

    def priced_out(self) -> "Line":
        return (
            Line(tuple(version.priced_out() for version in self.versions), self.is_exact)
            if self.is_raw
            else self
        )

    def after(self, move: Move) -> "Line | None":
        able = [v for v in self.versions if move.row is None or v.rows[move.row][move.enter]]
        return (
            Line(tuple([v.apply(move) for v in able]), self.is_exact and able[-1] is self.versions[-1])
            if able
            else None
        )


@dataclass(slots=True)
class Hypothesis:
    intent: Intent
    line: Line
    """The tableaux that it expects."""
    before: Line | None = None
    """The tableaux that those are computed from."""
    move: Move | None = None
    doubt: float = 0.0
    """How much less likely it is than a plain legal step, in wrong cells."""
    skips_pricing: bool = False
    fit: Fit = field(init=False)

    def fitted(self, written: Written, notation: Notation) -> "Hypothesis":
        target = Target(self.line.own, [on_paper(version, notation) for version in self.line.versions])
        self.fit = best_fit(written, target, notation)
        if self.fit.wrong and self.move and self.before:
            target.replays = replays(self.before.versions, self.move, notation)
            self.fit = best_fit(written, target, notation)
        self.doubt += 0.25 * (written.phase not in (None, self.line.own.phase))
        self.doubt += 0.5 * (written.upper not in (None, self.line.own.at_upper))
        self.doubt += 0.06 * (written.shunned in self.line.own.basis)
        return self

    @property
    def distance(self) -> float:
        return self.fit.distance + self.doubt


def closest(
    hypotheses: Iterable[Hypothesis], written: Written, notation: Notation, best: Hypothesis | None = None
) -> Hypothesis | None:
    for hypothesis in hypotheses:
        if best is not None and best.distance <= hypothesis.doubt:
            continue
        if hypothesis.fitted(written, notation).distance < (best.distance if best else float("inf")):
            best = hypothesis
        if best and not best.distance:
            break
    return best


def follow(
    line: Line, previous: Written, written: Written, notation: Notation, anchor: Tableau, patient: bool
) -> Hypothesis:
    """The likeliest reading of `written`. Every pivot is tried only if the hinted ones fail, and if `patient`."""
    hinted = _hinted_moves(line.own, previous, written)
    moves, others = _moves(line, hinted, previous), _without_a_move(line, notation)
    best = closest(
        chain(moves, others) if hinted and not line.is_raw else chain(others, moves), written, notation
    )
    assert best is not None
    is_plain_slip = (
        best.move is not None and best.distance <= 2 and all(upper is None for _, upper in line.own.bounds)
    )
    if best.distance > 1 and patient and not is_plain_slip:
        own = line.own
        columns = (
            sorted(range(len(own.names)), key=lambda j: -line.priced_out().own.gain(j))
            if len(own.names) < 30
            else own.improving_columns()
        )
        rest = (move for j in columns for move in _moves_in_column(own, j) if move not in hinted)
        budget = SEARCH_CELLS // ((len(own.rows) + 1) ** 2 * len(own.names)) + 3
        best = closest(
            chain(jumps(anchor, written, notation), _moves(line, islice(rest, budget), previous)),
            written,
            notation,
            best,
        )
    assert best is not None
    return best


def _moves_in_column(tableau: Tableau, column: int) -> Iterator[Move]:
    """Every move of this variable, legal or not. A basic one moves only if a slip has spoilt its column."""
    if (
        column in tableau.basis
        and not tableau.costs[column]
        and tableau.column(column)[tableau.basis.index(column)] == 1
        and sum(map(bool, tableau.column(column))) == 1
    ):
        return
    for i, variable in enumerate(tableau.basis):
        yield Move(column, i)
        if tableau.bounds[variable].upper is not None:
            yield Move(column, i, to_upper=True)
    if tableau.bounds[column].upper is not None and column not in tableau.basis:
        yield Move(column, None, to_upper=column not in tableau.at_upper)


def _hinted_moves(own: Tableau, previous: Written, written: Written) -> list[Move]:
    """The moves that the row labels, the unit columns or the student's own note point to."""
    labelled = {label for label in written.labels if label is not None}
    basic = labelled if labelled and labelled != set(own.basis) else set(written.unit_columns())
    entering = dict.fromkeys(
        j
        for j in (*sorted(basic - set(own.basis)), previous.enter)
        if j is not None and 0 <= j < len(own.names)
    )
    gone = (set(own.basis) - basic) | {previous.leave}
    pivots = [
        move
        for j in list(entering)[:3]
        for move in _moves_in_column(own, j)
        if move.row is not None and own.leaving(move) in gone
    ]
    crossing = [j for j in own.nonbasic if own.bounds[j].upper is not None] if basic >= set(own.basis) else []
    return [*pivots[:6], *(Move(j, None, j not in own.at_upper) for j in crossing[:12])]


def _moves(line: Line, moves: Iterable[Move], previous: Written) -> Iterator[Hypothesis]:
    priced = line.priced_out()
    for move in moves:
        if (after := priced.after(move)) is None:
            continue
        is_legal = any(
            v.gain(move.enter) > 0 and move in v.blocking_moves(move.enter) for v in priced.versions
        )
        doubt = 0.45 * (not is_legal) + 0.1 * (previous.enter not in (None, move.enter))
        yield Hypothesis(Intent.MOVE, after, priced, move, doubt)
        if line.is_raw and (unpriced := line.after(move)):
            both = Line((*unpriced.versions[:1], *after.versions), after.is_exact)
            yield Hypothesis(Intent.MOVE, both, Line(line.versions[:1]), move, 0.5, skips_pricing=True)


def _without_a_move(line: Line, notation: Notation) -> Iterator[Hypothesis]:
    if line.is_raw:
        yield from (
            Hypothesis(Intent.PRICE, stage, line, doubt=doubt) for stage, doubt in pricing_stages(line)
        )
        return
    if line.own.phase == 1:
        raw = Line(tuple(phase_two(version, notation.form) for version in line.versions), line.is_exact, True)
        early = 0.3 * all(version.value for version in line.versions)
        yield from (
            Hypothesis(Intent.START_PHASE_TWO, stage, raw, doubt=doubt + early)
            for stage, doubt in pricing_stages(raw)
        )
    mended = () if line.own.is_priced_out() else (line.own.priced_out(),)
    yield Hypothesis(
        Intent.REPEAT,
        replace(line, versions=(line.own, *mended, *line.versions[1:]) if mended else line.versions),
        line,
        doubt=0.4,
    )


def pricing_stages(raw: Line) -> Iterator[tuple[Line, float]]:
    """An objective row may be shown priced out, as stated, or with some basic costs cleared."""
    yield raw.priced_out(), 0.0
    unpriced = [i for i, variable in enumerate(raw.own.basis) if raw.own.costs[variable]]
    if unpriced:
        yield raw, 0.0
    for rows in islice(
        chain.from_iterable(combinations(unpriced, size) for size in range(1, len(unpriced))), 8
    ):
        yield replace(raw, versions=tuple(_partly_priced(version, rows) for version in raw.versions)), 0.3


def _partly_priced(tableau: Tableau, rows: Sequence[int]) -> Tableau:
    costs, value = tableau.costs, tableau.value
    for i in rows:
        factor = tableau.costs[tableau.basis[i]]
        costs, value = subtract(costs, factor, tableau.rows[i]), value + factor * tableau.rhs[i]
    return replace(tableau, costs=costs, value=value)


def jumps(anchor: Tableau, written: Written, notation: Notation) -> Iterator[Hypothesis]:
    """The right tableau for the basis that `written` shows, however far that is from `anchor`."""
    units = {
        row: variable
        for variable, row in written.unit_columns().items()
        if not written.cells[-1][written.likely_columns().index(variable)]
    }
    for shown in dict.fromkeys((tuple(written.labels), tuple(units.get(i) for i in range(written.height)))):
        basis = [j for j in shown if j is not None and 0 <= j < len(anchor.names)]
        # Rows that the student has dropped as redundant keep their artificial.
        spare = [j for j in range(anchor.width, len(anchor.names)) if j not in basis]
        fillings = (
            combinations(spare, max(0, len(anchor.rows) - len(basis))) if len(basis) == written.height else ()
        )
        reached = next(
            filter(None, (anchor.priced_out().in_basis([*basis, *rest]) for rest in islice(fillings, 6))),
            None,
        )
        if reached is None:
            continue
        for tableau in _with_any_upper_set(reached, written):
            yield Hypothesis(Intent.JUMP, Line((tableau,)), doubt=0.9)
            if tableau.phase == 1:
                raw = Line((phase_two(tableau, notation.form),), is_raw=True)
                yield from (
                    Hypothesis(Intent.JUMP, stage, doubt=0.9) for stage, _ in islice(pricing_stages(raw), 2)
                )


def _with_any_upper_set(tableau: Tableau, written: Written) -> Iterator[Tableau]:
    boxed = [j for j in tableau.nonbasic if tableau.bounds[j].upper is not None]
    sets = chain.from_iterable(combinations(boxed, size) for size in range(len(boxed) + 1))
    for upper in (
        islice(sets, MAX_UPPER_SETS if len(tableau.names) < 30 else 1)
        if written.upper is None
        else [tuple(written.upper)]
    ):
        moved = tableau
        for j in boxed:
            if (j in upper) != (j in tableau.at_upper):
                moved = moved.apply(Move(j, None, j in upper))
        yield moved
