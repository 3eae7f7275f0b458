"""The worked solution with its one mistake, and all that follows from it."""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from exgen.document.style import ROW_ZERO, STYLES
from exgen.document.tableaux import Notation
from exgen.document.work import Work
from exgen.errors import InputError
from exgen.exercise import Exercise
from exgen.grading.layouts.tableau.fitting import from_paper
from exgen.grading.layouts.tableau.written import Spot
from exgen.grading.rubric import DEFAULT_RUBRIC
from exgen.kinds import kind_named
from exgen.kinds.find_the_error.plant import (
    IN_THE_CHOICE,
    IN_THE_CONCLUSION,
    Mistake,
    Plant,
    column_index,
    row_index,
)
from exgen.lp.numbers import Vector
from exgen.lp.problem import Problem, Status
from exgen.lp.standard import StandardForm, standard_form
from exgen.simplex.rules import Rule, entering_under, leaving_under
from exgen.simplex.start import opening_tableau
from exgen.simplex.tableau import Move, Tableau
from exgen.text import say
from exgen.topics.shown_tableau import grid
from exgen.topics.tableau_form import written

MAX_PIVOTS = 8

Run = tuple[tuple[Tableau, Move | None], ...]
"""Each tableau with the pivot made on it."""


@dataclass(frozen=True, slots=True)
class Flawed:
    form: StandardForm
    plant: Plant
    shown: Run
    right: Run

    @property
    def conclusion_step(self) -> int:
        return len(self.shown) + 1

    @property
    def before(self) -> tuple[Tableau, Move | None]:
        """The tableau before the mistake, and the right pivot on it; for step 1, the first and no pivot."""
        return self.right[self.plant.step - 2] if self.plant.step > 1 else (self.right[0][0], None)

    @property
    def written_tableau(self) -> Tableau:
        return self.shown[self.plant.step - 1][0]

    @property
    def due_tableau(self) -> Tableau:
        return self.right[self.plant.step - 1][0]

    @property
    def wrong_cells(self) -> list[Spot]:
        """Row by row, the objective and the right-hand side last; none if the numbers are not at fault."""
        if self.plant.mistake in (*IN_THE_CHOICE, *IN_THE_CONCLUSION):
            return []
        due = self.due_tableau
        ours, theirs = grid(due), grid(self.written_tableau)
        rows, columns = (*range(len(due.rows)), -1), (*range(due.width), -1)
        return [(i, j) for i in rows for j in columns if ours[i][j] != theirs[i][j]]

    @property
    def optimum(self) -> tuple[Vector, Fraction]:
        return self._read(self.right[-1][0])

    @property
    def claim(self) -> tuple[Vector, Fraction]:
        """The point and the value that the conclusion gives."""
        x, value = self._read(self.shown[-1][0])
        return (
            self.plant.values if self.plant.mistake is Mistake.MISREAD_SOLUTION else x,
            -value if self.plant.mistake is Mistake.OBJECTIVE_SIGN else value,
        )

    @property
    def ends_at_the_optimum(self) -> bool:
        """Whether the conclusion is right in spite of the mistake."""
        return self.claim == self.optimum

    def is_placed_at(self, step: int) -> bool:
        """A wrong pivot is chosen in one step, but is an entry of the tableau that the step before wrote."""
        return step == self.plant.step or (
            self.plant.mistake in IN_THE_CHOICE and step == self.plant.step - 1
        )

    def _read(self, tableau: Tableau) -> tuple[Vector, Fraction]:
        return self.form.original_point(tableau.point()), self.form.original_value(tableau.value)

    def as_submission(self, notation: Notation) -> Work:
        x, value = self.claim
        tableaux = [written(notation, tableau, move) for tableau, move in self.shown]
        return Work.of(
            {"tableaux": tableaux, "answer": {"status": Status.OPTIMAL, "objective": value, "x": x}}
        )


def right_run(exercise: Exercise) -> tuple[StandardForm, Run]:
    """InputError unless a short run from a ready basis reaches an optimum."""
    return _right_run(exercise.problem, exercise.start_basis, exercise.rule)


@lru_cache(maxsize=32)
def _right_run(problem: Problem, basis: tuple[str, ...] | None, rule: Rule) -> tuple[StandardForm, Run]:
    form = standard_form(problem)
    first = opening_tableau(form, basis).priced_out()
    if first.phase == 1:
        raise InputError(say("find-the-error.errors.phase-one"))
    run = carried_on(first, rule)
    if run is None or len(run) == 1:
        raise InputError(say("find-the-error.errors.run-length", most=MAX_PIVOTS))
    return form, run


def carried_on(tableau: Tableau, rule: Rule) -> Run | None:
    """The simplex on whatever numbers the tableau holds; None if it does not soon reach an optimum."""
    run: list[tuple[Tableau, Move | None]] = []
    while improving := tableau.improving_columns():
        enter = max(entering_under(rule, tableau, improving), key=tableau.gain)
        # A row that the mistake has made negative is passed over.
        rows = [i for i, b in enumerate(tableau.rhs) if b >= 0]
        moves = leaving_under(Rule.BLAND, tableau.with_rows(rows), enter)
        if not moves or tableau.unbounded_columns() or len(run) == MAX_PIVOTS:
            return None
        move = Move(enter, rows[moves[0].row or 0])
        run.append((tableau, move))
        tableau = tableau.apply(move)
    return (*run, (tableau, None))


def planted(exercise: Exercise, plant: Plant) -> Flawed | None:
    """None if the mistake does not show as itself, or the work after it comes to no plausible end."""
    form, right = right_run(exercise)
    sound, (before, move) = right[: max(0, plant.step - 2)], right[plant.step - 2]
    if plant.mistake in IN_THE_CONCLUSION:
        return Flawed(form, plant, (*sound, (before, None)), right)
    if plant.mistake is Mistake.SETUP:
        spoilt = _spoilt(form, plant, right[0][0], right[0][0], None)
    else:
        if plant.mistake in IN_THE_CHOICE:
            move = Move(form.names.index(plant.column or ""), row_index(before, plant.row))
        assert move is not None
        sound, spoilt = (*sound, (before, move)), _spoilt(form, plant, before, before.apply(move), move)
    rest = carried_on(spoilt, exercise.rule)
    if rest is None:
        return None
    flawed = Flawed(form, plant, (*sound, *rest), right)
    return flawed if _has_one_reading(flawed) else None


def _has_one_reading(flawed: Flawed) -> bool:
    """No basis comes twice, the last costs look optimal, and no misconception passes for one slip."""
    tableaux, mistake = [tableau for tableau, _ in flawed.shown], flawed.plant.mistake
    is_plain = mistake in (*IN_THE_CHOICE, Mistake.SETUP, Mistake.ARITHMETIC)
    return (
        len({tableau.position for tableau in tableaux}) == len(tableaux) > 1
        and min(tableaux[-1].costs) >= 0
        and (is_plain or len(flawed.wrong_cells) > 1)
    )


def _spoilt(form: StandardForm, plant: Plant, before: Tableau, after: Tableau, move: Move | None) -> Tableau:
    old, new, row = grid(before), grid(after), row_index(after, plant.row)
    match plant.mistake, move, row, column_index(after, plant.column):
        case Mistake.SETUP | Mistake.ARITHMETIC, _, int(i), int(j):
            new[i][j] = plant.values[0]
        case Mistake.PIVOT_ROW_NOT_SCALED, Move(row=int(i)), _, _:
            new[i] = old[i]
        case Mistake.COSTS_NOT_UPDATED, _, _, _:
            new[-1] = old[-1]
        case Mistake.RHS_NOT_UPDATED, _, _, _:
            new = [[*line[:-1], stale[-1]] for line, stale in zip(new, old, strict=True)]
        case Mistake.ELIMINATION_SIGN, Move(enter=enter), int(i), _:
            # Students know that the pivot column must end as a unit vector, and write its zero anyway.
            new[i] = [
                b if j == enter else 2 * a - b for j, (a, b) in enumerate(zip(old[i], new[i], strict=True))
            ]
    return from_paper(new, after, Notation(ROW_ZERO, form))


def grader_agrees(exercise: Exercise, flawed: Flawed) -> bool:
    """Whether the simplex grader finds this mistake, there, and nothing else, in every built-in style."""
    plant = flawed.plant
    expected = [(plant.mistake.value, None if plant.mistake in IN_THE_CONCLUSION else plant.step)]
    for style in STYLES.values():
        plain = Exercise(exercise.problem, style=style, rule=exercise.rule, start_basis=exercise.start_basis)
        marks = kind_named("simplex").check(
            plain, flawed.as_submission(Notation(style, flawed.form)), DEFAULT_RUBRIC
        )
        if [(f.code, f.tableau) for f in marks.findings] != expected or marks.flags or marks.remarks:
            return False
    return True
