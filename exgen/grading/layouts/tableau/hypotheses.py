"""What a student may have meant by their next tableau, and which of those it resembles most."""

from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import chain, combinations, islice
from math import inf

from exgen.document.tableaux import Notation
from exgen.grading.layouts.tableau.budget import PIVOTING
from exgen.grading.layouts.tableau.fitting import Fit, Replays, best_fit, target_of
from exgen.grading.layouts.tableau.misconceptions import PivotReplays
from exgen.grading.layouts.tableau.own_rows import allow_for_own_rows
from exgen.grading.layouts.tableau.written import WrittenTableau
from exgen.grading.path.follower import StudentPath
from exgen.grading.path.page import Intent
from exgen.grading.path.standing import Standing, pricing_stages
from exgen.simplex.method import Method
from exgen.simplex.primal import has_reached_zero
from exgen.simplex.start import phase_two
from exgen.simplex.tableau import Move, Tableau

SEARCH_CELLS = 20_000
MAX_UPPER_SETS = 64


@dataclass(slots=True)
class Hypothesis:
    intent: Intent
    standing: Standing
    """The tableaux that it expects."""
    before: Standing | None = None
    """The tableaux that those are computed from."""
    move: Move | None = None
    doubt: float = 0.0
    """How much less likely it is than a plain legal step, in wrong cells."""
    skips_pricing: bool = False
    shape: Tableau | None = None
    """The tableau that names its rows, if that is not the one expected."""
    misconceptions: Replays = field(default_factory=Replays)
    """What each row would be under one that needs no pivot."""
    fit: Fit = field(init=False)

    def fitted(self, written: WrittenTableau, notation: Notation, to_beat: float = inf) -> "Hypothesis":
        """One that cannot come nearer than `to_beat` may be left with an infinite distance."""
        own, budget = self.standing.own, written.budget
        target = target_of(self.shape or own, self.standing.versions, notation)
        spent, target.replays = budget.spent, self.misconceptions
        if written.places:
            # What rounding explains is no misconception.
            self.fit = best_fit(written, target, notation)
            self.allow_for_own_rows(notation)
        if self.move and self.before and not self.standing.pending and not budget.is_exhausted:
            target.replays = PivotReplays(self.before.versions, self.move, notation)
        is_pivot = isinstance(target.replays, PivotReplays)
        if not written.places or (is_pivot and self.fit.wrong):
            self.fit = best_fit(written, target, notation, to_beat - self.doubt)
        computing = PIVOTING * len(target.papers) * (len(own.rows) + 1) * (len(own.names) + 1)
        budget.spent = budget.spent + (3 if is_pivot else 2) * computing if self.fit.distance else spent
        self.doubt += 0.25 * (written.phase not in (None, own.phase))
        self.doubt += 0.5 * (written.upper not in (None, own.at_upper))
        self.doubt += 0.06 * (written.shunned in own.basis)
        return self

    def allow_for_own_rows(self, notation: Notation) -> None:
        allow_for_own_rows(self.fit, self.before, self.move, self.standing, notation)

    @property
    def distance(self) -> float:
        return self.fit.distance + self.doubt

    @property
    def is_beyond_rivals(self) -> bool:
        """It fits, or is a plain step with one wrong entry. Any other step changes more of the body."""
        fit = self.fit
        if self.doubt or fit.distance != 1:
            return not self.distance
        return len(fit.rows) > 2 and any(i >= 0 and j >= 0 for i in fit.wrong for j in fit.wrong[i])


def closest(
    hypotheses: Iterable[Hypothesis],
    written: WrittenTableau,
    notation: Notation,
    best: Hypothesis | None = None,
) -> Hypothesis | None:
    """Once the budget is exhausted, only the first hypothesis gets a hearing."""
    if best is not None and (written.budget.is_exhausted or best.is_beyond_rivals):
        return best
    for hypothesis in hypotheses:
        to_beat = best.distance if best else inf
        if hypothesis.doubt < to_beat and hypothesis.fitted(written, notation, to_beat).distance < to_beat:
            best = hypothesis
        if best and (written.budget.is_exhausted or best.is_beyond_rivals):
            break
    return best


def likeliest_step(
    path: StudentPath, previous: WrittenTableau, written: WrittenTableau, patient: bool
) -> Hypothesis:
    """The likeliest reading of `written`: a hinted step, else a legal one, else, if `patient`, any at all."""
    standing, notation, method = path.pages[-1].standing, path.judge.notation, path.judge.method
    if (written.ratios, written.labels, written.upper) == (previous.ratios, previous.labels, previous.upper):
        copied = closest(_without_a_move(standing, notation), written, notation)
        if copied and not copied.fit.wrong:
            return copied
    hinted = hinted_moves(standing.own, previous, written)
    moves, others = _moves(standing, hinted, previous, method), _without_a_move(standing, notation)
    first = chain(moves, others) if hinted and not standing.is_raw else chain(others, moves)
    best = closest(first, written, notation)
    assert best is not None
    if best.is_beyond_rivals or written.budget.is_exhausted:
        return best
    legal = [
        move for move in _right_moves(standing, method, written, best.distance > 2) if move not in hinted
    ]
    best = closest(_moves(standing, legal, previous, method), written, notation, best) or best
    if standing.own.phase == 1 and None in previous.labels:
        twins = (h for other in standing.with_twins_swapped() for h in _starts_of_phase_two(other, notation))
        best = closest(twins, written, notation, best) or best
    if standing.own.phase == 1 and has_reached_zero(standing.own):
        # The pivot that drives out an artificial at zero changes no value, and is often not written out.
        driven = (standing.after(move) for move in hinted if standing.own.leaving(move) >= standing.own.width)
        starts = (h for other in filter(None, driven) for h in _starts_of_phase_two(other, notation))
        best = closest(starts, written, notation, best) or best
    is_boxed = any(upper is not None for _, upper in standing.own.bounds)
    is_plain_slip = best.move is not None and best.distance <= 2 and not is_boxed
    if best.distance <= 1 or is_plain_slip or not patient:
        return best
    rest = _moves(standing, _other_moves(standing, {*hinted, *legal}), previous, method)
    return closest(chain(jumps(path.anchor, written, notation), rest), written, notation, best) or best


def _right_moves(
    standing: Standing, method: Method, written: WrittenTableau, in_any_column: bool
) -> list[Move]:
    """The legal moves that make a unit column where `written` has one: equal columns give no hint."""
    units, versions = written.unit_columns(), standing.priced_out().versions
    moves = (move for v in (versions[0], versions[-1]) for move in method.legal_moves(v))
    fitting = (move for move in moves if in_any_column or move.row is None or move.enter in units)
    return sorted(dict.fromkeys(fitting), key=lambda move: move.enter not in units)


def _other_moves(standing: Standing, tried: set[Move]) -> Iterator[Move]:
    """The moves of the most attractive columns first; in a large tableau, only a few."""
    own = standing.priced_out().own
    columns = sorted(range(len(own.names)), key=lambda j: -own.gain(j))
    moves = (move for j in columns for move in _moves_in_column(own, j, own.basis) if move not in tried)
    return islice(moves, SEARCH_CELLS // ((len(own.rows) + 1) ** 2 * len(own.names)) + 3)


def _moves_in_column(tableau: Tableau, column: int, leaving: Container[int | None]) -> Iterator[Move]:
    """Every move of this variable, legal or not, that takes one of `leaving` or none out of the basis.

    A basic one moves only if a slip has spoilt its column.
    """
    if (
        column in tableau.basis
        and not tableau.costs[column]
        and tableau.column(column)[tableau.basis.index(column)] == 1
        and sum(map(bool, tableau.column(column))) == 1
    ):
        return
    for i, variable in enumerate(tableau.basis):
        if variable in leaving:
            yield Move(column, i)
            if tableau.bounds[variable].upper is not None:
                yield Move(column, i, to_upper=True)
    if tableau.bounds[column].upper is not None and column not in tableau.basis:
        yield Move(column, None, to_upper=column not in tableau.at_upper)


def hinted_moves(own: Tableau, previous: WrittenTableau, written: WrittenTableau) -> list[Move]:
    """The moves that the row labels, the unit columns or the student's own note point to."""
    labelled, old = {label for label in written.labels if label is not None}, set(own.basis)
    is_stale = labelled == old or written.labels == previous.labels
    basic = labelled if labelled and not is_stale else set(written.unit_columns())
    entering = dict.fromkeys(
        [j for j in (*sorted(basic - old), previous.enter) if j is not None and 0 <= j < len(own.names)]
    )
    gone = (old - basic) | {previous.leave}
    pivots = [
        move for j in list(entering)[:3] for move in _moves_in_column(own, j, gone) if move.row is not None
    ]
    crossing = [j for j in own.nonbasic if own.bounds[j].upper is not None] if basic >= old else []
    return [*pivots[:6], *(Move(j, None, j not in own.at_upper) for j in crossing[:12])]


def _moves(
    standing: Standing, moves: Iterable[Move], previous: WrittenTableau, method: Method
) -> Iterator[Hypothesis]:
    priced = standing.priced_out()
    for move in moves:
        if (after := priced.after(move)) is None:
            continue
        is_legal = any(method.allows(version, move) for version in priced.versions)
        doubt = 0.45 * (not is_legal) + 0.1 * (previous.enter not in (None, move.enter))
        yield Hypothesis(Intent.MOVE, after, priced, move, doubt)
        if standing.is_raw and (unpriced := standing.after(move)):
            both = Standing((*unpriced.versions[:1], *after.versions), after.is_exact)
            yield Hypothesis(
                Intent.MOVE, both, Standing(standing.versions[:1]), move, 0.5, skips_pricing=True
            )


def _without_a_move(standing: Standing, notation: Notation) -> Iterator[Hypothesis]:
    if standing.is_raw:
        yield from (
            Hypothesis(Intent.PRICE, stage, standing, doubt=doubt)
            for stage, doubt in pricing_stages(standing)
        )
        return
    if standing.own.phase == 1:
        yield from _starts_of_phase_two(standing, notation)
    mended = () if standing.own.is_priced_out() else (standing.own.priced_out(),)
    again = (
        replace(standing, versions=(standing.own, *mended, *standing.versions[1:])) if mended else standing
    )
    yield Hypothesis(Intent.REPEAT, again, standing, doubt=0.4)


def _starts_of_phase_two(standing: Standing, notation: Notation) -> Iterator[Hypothesis]:
    raw = Standing(
        tuple(phase_two(version, notation.form) for version in standing.versions), standing.is_exact, True
    )
    early = 0.3 * all(version.value for version in standing.versions)
    for stage, doubt in pricing_stages(raw):
        yield Hypothesis(Intent.START_PHASE_TWO, stage, raw, doubt=doubt + early)


def jumps(anchor: Tableau, written: WrittenTableau, notation: Notation) -> Iterator[Hypothesis]:
    """The right tableau for the basis that `written` shows, however far that is from `anchor`."""
    units = {
        row: variable
        for variable, row in written.unit_columns().items()
        if not written.cells[-1][written.order.index(variable)]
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
            yield Hypothesis(Intent.JUMP, Standing((tableau,)), doubt=0.9)
            if tableau.phase == 1:
                raw = Standing((phase_two(tableau, notation.form),), is_raw=True)
                yield from (
                    Hypothesis(Intent.JUMP, stage, doubt=0.9) for stage, _ in islice(pricing_stages(raw), 2)
                )


def _with_any_upper_set(tableau: Tableau, written: WrittenTableau) -> Iterator[Tableau]:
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
