"""A simulated student who works in decimals."""

from tests.grading.student import Student


class Rounding(Student):
    """Writes two decimal places. With `carries`, and no bounds, computes from those too."""

    def __init__(self, exercise, rng, carries):
        super().__init__(exercise, rng)
        self.carries, self.computed = carries and exercise.kind == "simplex", []

    def text(self, a):
        return f"{float(a):.2f}".rstrip("0").rstrip(".")

    def written(self, table):
        index = next(k for k, shown in enumerate(self.shown) if shown is table)
        return super().written(self.as_computed()[index] if self.carries else table)

    def as_computed(self):
        """The same pivots, each made on the rounded table before it."""
        tables = self.computed
        for before, table in list(zip([None, *self.shown], self.shown, strict=False))[len(tables) :]:
            new = table.copy()
            if before and before.phase == table.phase and before.basis != table.basis:
                row = next(i for i, j in enumerate(table.basis) if j != before.basis[i])
                column, old = table.basis[row], tables[-1].grid
                scaled = [round(a / old[row][column], 2) for a in old[row]]
                new.grid = [[a - line[column] * b for a, b in zip(line, scaled, strict=True)] for line in old]
                new.grid[row] = scaled
            new.grid = [[round(a, 2) for a in line] for line in new.grid]
            tables.append(new)
        return tables
