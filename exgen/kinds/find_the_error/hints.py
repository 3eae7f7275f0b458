"""From the place of the mistake to its name, and then to its correction."""

from collections.abc import Iterator

from exgen.document.tableaux import Notation
from exgen.document.work import Work
from exgen.grading.hints import LATER, agrees, at, first_open, taught
from exgen.grading.marks import Hint
from exgen.grading.path import hints
from exgen.kinds.find_the_error.flawed import Flawed
from exgen.kinds.find_the_error.plant import IN_THE_CHOICE, IN_THE_CONCLUSION, Mistake, column_name, row_name
from exgen.kinds.find_the_error.reasons import cell_told, why_wrong
from exgen.simplex.rules import Rule
from exgen.text import say
from exgen.topics.run_hints import coordinate
from exgen.topics.shown_tableau import column_named


def so_far(flawed: Flawed, work: Work) -> Work:
    """A blank coordinate is a zero, but not in a point that is right as far as it goes."""
    slots, (x, _) = work["result.x"], flawed.optimum
    is_begun = slots.filled() and agrees(slots.items(), x)
    return work.with_slots(
        {slots[j].path: LATER for j, a in enumerate(x) if a and slots[j].is_blank and is_begun}
    )


def next_step(flawed: Flawed, notation: Notation, rule: Rule, work: Work) -> Hint | None:
    work = work.without_dashes()
    return first_open(_hints(flawed, notation, rule, work), work)


def _hints(flawed: Flawed, notation: Notation, rule: Rule, work: Work) -> Iterator[Hint]:
    mistake, step, why = flawed.plant.mistake, flawed.plant.step, why_wrong(flawed, notation)
    sort = (
        "conclusion" if mistake in IN_THE_CONCLUSION else "choice" if mistake in IN_THE_CHOICE else "numbers"
    )
    place = say(f"find-the-error.hint-{'conclusion' if sort == 'conclusion' else 'step'}", number=step)
    yield at(Hint(say("find-the-error.idea"), place, why), work["step"])
    yield taught(
        f"error.{'setup' if mistake is Mistake.SETUP else sort}", work["mistake"], how=why, number=step
    )
    before, move = flawed.before
    if flawed.wrong_cells:
        yield from _cell(flawed, notation, work["cell"])
    elif move:
        enter = column_named(work["pivot.enter"].text, notation)
        yield at(hints.entering(before, rule, notation), work["pivot.enter"])
        own = enter if enter is not None and enter in before.improving_columns() else move.enter
        yield at(hints.leaving(before, own, rule, notation), work["pivot.leave"])
    elif mistake is Mistake.OBJECTIVE_SIGN:
        yield taught("corner", work["result.objective"], how=why)
    else:
        yield from (
            coordinate(before, j, notation, work["result.x"][j]) for j in range(len(notation.form.offsets))
        )


def _cell(flawed: Flawed, notation: Notation, slots: Work) -> Iterator[Hint]:
    """Any wrong cell will do: the first that agrees with what is chosen."""
    due = flawed.due_tableau

    def is_chosen(i: int, j: int) -> bool:
        row, column = slots["row"].text, slots["column"].text
        return row in ("", row_name(due, i)) and column in ("", column_name(due, j))

    told = cell_told(flawed, notation, min(flawed.wrong_cells, key=lambda cell: not is_chosen(*cell)))
    for key in ("row", "column", "value"):
        yield taught(f"error.{key}", slots[key], how=told, number=flawed.plant.step)
