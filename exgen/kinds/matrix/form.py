"""The fields of one iteration in matrix form, and a step written into them."""

from exgen.document import forms
from exgen.document.forms import Entry, Field, Slot
from exgen.grading.layouts.bases.matrix import GAMMA, VALUES, columns_label, nonbasic_label
from exgen.lp.linalg import take_columns
from exgen.simplex.trace import Step
from exgen.text import Inline, Math, joined, say
from exgen.topics.bases.form import Room, criterion, number_slot


def fields(room: Room, path: str) -> list[Field]:
    return [
        _grid(room, path),
        criterion(path, "optimal"),
        criterion(path, "unbounded"),
        room.choice(path, "enter", say("matrix.enter-hint")),
        forms.number(f"{path}.step", say("matrix.step")),
        room.choice(path, "leave", say("matrix.leave-hint")),
        forms.vector(
            f"{path}.point",
            say("matrix.point"),
            list(room.variables.values()),
            joined((say("matrix.point-hint"), room.hint)),
        ),
    ]


def _grid(room: Room, path: str) -> Field:
    """One grid, so that each row stands beside its index of I_B and each column under its index of I_N."""
    notation, options = room.notation, forms.options(room.variables)
    columns = range(room.width - room.rows)
    header: list[Slot | Inline] = [
        Math("I_B"),
        VALUES,
        nonbasic_label(notation),
        *(
            Slot(f"{path}.nonbasic.{j}", Entry.VARIABLE, say("matrix.nonbasic", column=j + 1), options)
            for j in columns
        ),
    ]
    body = [
        (
            room.basic(path, i),
            number_slot(f"{path}.values.{i}", i + 1, VALUES),
            "" if i else columns_label(notation),
            *(number_slot(f"{path}.columns.{i}.{j}", i + 1, j + 1) for j in columns),
        )
        for i in range(room.rows)
    ]
    footer: tuple[Slot | Inline, ...] = (
        "",
        "",
        GAMMA,
        *(number_slot(f"{path}.gamma.{j}", GAMMA, j + 1) for j in columns),
    )
    return Field(say("matrix.grid"), (tuple(header), *body, footer), room.hint, (1, room.rows + 1), (2,))


def written(step: Step) -> dict[str, object]:
    tableau, move = step.tableau, step.move
    names, nonbasic, is_optimal = tableau.names, tableau.nonbasic, tableau.is_dual_feasible()
    page: dict[str, object] = {
        "basis": [names[j] for j in tableau.basis],
        "nonbasic": [names[j] for j in nonbasic],
        "values": tableau.rhs,
        "columns": take_columns(tableau.rows, nonbasic),
        "gamma": [tableau.costs[j] for j in nonbasic],
        "optimal": "yes" if is_optimal else "no",
    }
    if not is_optimal:
        page["unbounded"] = "yes" if tableau.unbounded_columns() else "no"
    if move is not None:
        point = tableau.apply(move).point()
        page |= {
            "enter": names[move.enter],
            "step": point[move.enter],
            "leave": names[tableau.leaving(move)],
            "point": point,
        }
    return page
