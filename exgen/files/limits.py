"""What becomes of a typed inequality on one variable: a bound, or a row."""

from enum import Enum, auto

from exgen.kind import Kind


class Limits(Enum):
    AS_WRITTEN = auto()
    """`x1 <= 4` is a row; a sign and `0 <= x1 <= 4` are bounds."""
    BOUNDS = auto()
    """All of them are bounds."""
    ROWS = auto()
    """All of them are rows, each in its place, and a variable has no sign but by a row."""

    @classmethod
    def of(cls, *kinds: Kind) -> "Limits":
        """For the kinds that share a problem."""
        if all(kind.keeps_rows for kind in kinds):
            return cls.ROWS
        return cls.BOUNDS if any(kind.keeps_bounds for kind in kinds) else cls.AS_WRITTEN
