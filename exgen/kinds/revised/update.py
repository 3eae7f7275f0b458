"""The elementary matrix E_r(η), which takes one inverse to the next."""

from exgen.lp.linalg import identity
from exgen.lp.numbers import ONE, Matrix, Vector
from exgen.simplex.trace import Action, Step


def eta(column: Vector, row: int) -> Vector:
    """η for a pivot on this entry of Yᵏ."""
    return tuple((ONE if i == row else -y) / column[row] for i, y in enumerate(column))


def elementary(vector: Vector, row: int) -> Matrix:
    """The identity with `vector` in place of column `row`."""
    return tuple(
        (*unit[:row], entry, *unit[row + 1 :])
        for unit, entry in zip(identity(len(vector)), vector, strict=True)
    )


def examined(step: Step) -> int | None:
    """The variable whose column Yᵏ the reference solution computes."""
    if step.action is Action.UNBOUNDED:
        return step.tableau.unbounded_columns()[0]
    return step.move.enter if step.move else None
