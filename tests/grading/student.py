"""A simulated student, with a simplex of its own that shares no code with the product.

Its problems have nonnegative variables, some perhaps with an upper bound.
"""

import copy
from dataclasses import dataclass, field
from fractions import Fraction


@dataclass
class Table:
    """Rows end with the right-hand side. The last row holds c − z and −z, for a minimum."""

    names: list
    basis: list
    grid: list
    phase: int
    caps: dict
    upper: set = field(default_factory=set)

    def improving(self):
        signs = [-1 if j in self.upper else 1 for j in range(len(self.names))]
        usable = (j for j, name in enumerate(self.names) if j not in self.basis and not name.startswith("xa"))
        return [j for j in usable if signs[j] * self.grid[-1][j] < 0]

    def limits(self, column):
        """(step, row, leaves to its upper bound); row None is the variable's own other bound."""
        found = [(self.caps[column], None, column not in self.upper)] if column in self.caps else []
        for i, variable in enumerate(self.basis):
            rate = self.grid[i][column] * (-1 if column in self.upper else 1)
            if rate > 0:
                found.append((self.grid[i][-1] / rate, i, False))
            elif rate < 0 and variable in self.caps:
                found.append(((self.caps[variable] - self.grid[i][-1]) / -rate, i, True))
        return found

    def moves(self, column):
        limits = self.limits(column)
        return [(column, row, up) for step, row, up in limits if step == min(limit[0] for limit in limits)]

    def shift(self, column, amount):
        for row in self.grid:
            row[-1] -= row[column] * amount

    def after(self, column, row, to_upper, bug=None):
        new = copy.deepcopy(self)
        if column in new.upper:
            new.shift(column, -new.caps[column])
            new.upper.remove(column)
        leaving = column if row is None else new.basis[row]
        if row is not None:
            scaled = [a / new.grid[row][column] for a in new.grid[row]]
            sign = 1 if bug == "elimination-sign" else -1
            new.grid = [
                [a + sign * old[column] * b for a, b in zip(old, scaled, strict=True)] for old in new.grid
            ]
            new.grid[row], new.basis[row] = scaled, column
        if to_upper:
            new.shift(leaving, new.caps[leaving])
            new.upper.add(leaving)
        if bug == "pivot-row-not-scaled" and row is not None:
            new.grid[row] = list(self.grid[row])
        if bug == "costs-not-updated":
            new.grid[-1] = list(self.grid[-1])
        if bug == "rhs-not-updated":
            for old, line in zip(self.grid, new.grid, strict=True):
                line[-1] = old[-1]
        return new

    def priced(self):
        new = copy.deepcopy(self)
        for row, variable in zip(self.grid, self.basis, strict=False):
            new.grid[-1] = [a - self.grid[-1][variable] * b for a, b in zip(new.grid[-1], row, strict=True)]
        return new

    def point(self):
        values = [self.caps[j] if j in self.upper else Fraction(0) for j in range(len(self.names))]
        for row, variable in zip(self.grid, self.basis, strict=False):
            values[variable] = row[-1]
        return values


class Student:
    """Solves on a random legal path, in a random layout. Override `show` and `step` to go wrong."""

    def __init__(self, exercise, rng, style=None):
        self.problem, self.rng, self.style = exercise.problem, rng, style or exercise.style.name
        self.shown = []
        self.habits = {
            habit
            for habit in ("all", "raw", "shuffle", "unlabelled", "drop", "unreduced", "eager", "columns")
            if rng.random() < 0.4
        }
        self.sign = 1 if self.problem.sense == "min" else -1

    def opening(self):
        rows = self.problem.constraints
        slacked = [i for i, row in enumerate(rows) if row.relation != "="]
        grid, basis = [], []
        for i, row in enumerate(rows):
            slack = Fraction(1 if row.relation == "<=" else -1)
            line = [*row.coefficients, *(slack * (i == k) for k in slacked), row.rhs]
            grid.append(
                [-a for a in line] if row.rhs < 0 or (row.rhs == 0 and self.rng.random() < 0.5) else line
            )
            column = len(row.coefficients) + slacked.index(i) if i in slacked else None
            basis.append(column if column is not None and grid[-1][column] == 1 else None)
        names = [f"x{j + 1}" for j in range(len(self.problem.objective) + len(slacked))]
        caps = {j: upper for j, (_, upper) in enumerate(self.problem.bounds) if upper is not None}
        needy = [i for i, j in enumerate(basis) if j is None or ("all" in self.habits and None in basis)]
        for i, line in enumerate(grid):
            line[-1:-1] = [Fraction(i == k) for k in needy]
            basis[i] = len(names) + needy.index(i) if i in needy else basis[i]
        costs = [Fraction(0)] * len(names) + [Fraction(1)] * len(needy) + [Fraction(0)]
        table = Table(names + [f"xa{k + 1}" for k in range(len(needy))], basis, [*grid, costs], 1, caps)
        return table if needy else self.phase_two(table)

    def phase_two(self, table):
        width = sum(not name.startswith("xa") for name in table.names)
        kept = [i for i, j in enumerate(table.basis) if j < width]
        costs = [self.sign * c for c in self.problem.objective]
        costs += [Fraction(0)] * (width - len(costs)) + [
            -sum((costs[j] * table.caps[j] for j in table.upper), Fraction(0))
        ]
        grid = [table.grid[i][:width] + table.grid[i][-1:] for i in kept]
        return Table(
            table.names[:width],
            [table.basis[i] for i in kept],
            [*grid, costs],
            2,
            table.caps,
            set(table.upper),
        )

    def begin(self, raw):
        if "raw" in self.habits and raw.priced() != raw:
            raw = self.show(raw)
        return self.show(raw.priced())

    def show(self, table):
        """Write a tableau down; returns the one to go on from."""
        self.shown.append(table)
        return table

    def step(self, table):
        column = self.rng.choice(table.improving())
        moves = table.moves(column)
        return table.after(*self.rng.choice(moves)) if moves else None

    def run(self, table):
        while len(self.shown) < 40 and table.improving():
            if "eager" in self.habits and (
                (table.phase == 1 and not table.grid[-1][-1])
                or (table.phase == 2 and not all(map(table.moves, table.improving())))
            ):
                return table, table.phase == 2
            if (after := self.step(table)) is None:
                return table, True
            table = self.show(after)
        return table, False

    def solve(self):
        table, unbounded = self.run(self.begin(self.opening()))
        if table.phase == 1 and not unbounded:
            if table.grid[-1][-1]:
                return self.submission({"status": "infeasible"})
            for i in range(len(table.basis)):
                columns = [
                    j for j, name in enumerate(table.names) if table.grid[i][j] and not name.startswith("xa")
                ]
                if table.names[table.basis[i]].startswith("xa") and columns:
                    table = self.show(table.after(self.rng.choice(columns), i, False))
            table, unbounded = self.run(self.begin(self.phase_two(table)))
        if unbounded:
            return self.submission({"status": "unbounded"})
        x = table.point()[: None if self.rng.random() < 0.3 else len(self.problem.objective)]
        return self.submission({"status": "optimal", "objective": -self.sign * table.grid[-1][-1], "x": x})

    def submission(self, answer):
        return {"tableaux": [self.written(table) for table in self.shown], "answer": answer}

    def written(self, table):
        turned = self.style == "zj-cj" or (self.style == "f-row" and table.phase == 2 and self.sign < 0)
        objective = [-a if turned else a for a in table.grid[-1]]
        order = list(range(len(table.basis)))
        if "shuffle" in self.habits:
            self.rng.shuffle(order)
        kept = [
            j
            for j, name in enumerate(table.names)
            if "drop" not in self.habits or j in table.basis or not name.startswith("xa")
        ]

        def text(a):
            return f"{2 * a.numerator}/{2 * a.denominator}" if "unreduced" in self.habits else str(a)

        notes = {"phase": table.phase, "basis": [table.names[table.basis[i]] for i in order]}
        return {
            **({} if "unlabelled" in self.habits else notes),
            **({"columns": [table.names[j] for j in kept]} if "columns" in self.habits else {}),
            "rows": [[text(table.grid[i][j]) for j in kept] for i in order],
            "rhs": [text(table.grid[i][-1]) for i in order],
            "costs": [text(objective[j]) for j in kept],
            "corner": text(objective[-1]),
        }


class Slipping(Student):
    """Gets one cell wrong in each of the tableaux `at`, and goes on from it or from the right value."""

    def __init__(self, exercise, rng, at):
        super().__init__(exercise, rng)
        self.at, self.slips = at, []

    def show(self, table):
        if len(self.shown) not in self.at:
            return super().show(table)
        slipped = copy.deepcopy(table)
        columns = [j for j, name in enumerate(table.names) if not name.startswith("xa")]
        i, j = self.rng.randrange(len(table.grid)), self.rng.choice([*columns, -1])
        value = table.grid[i][j]
        slipped.grid[i][j] = self.rng.choice(
            [v for v in (value + 1, value - 1, -value, 2 * value, value + Fraction(1, 2)) if v != value]
        )
        row = table.names[table.basis[i]] if i < len(table.basis) else "costs"
        self.slips.append((len(self.shown) + 1, row, "rhs" if j == -1 else table.names[j]))
        super().show(slipped)
        return slipped if self.rng.random() < 0.6 else table


class Misconceived(Student):
    """Commits one misconception, the first time that it would show."""

    def __init__(self, exercise, rng, code):
        super().__init__(exercise, rng)
        self.code, self.erred_at = code, None

    def step(self, table):
        if self.erred_at is None and (wrong := self.wrong_step(table)):
            self.erred_at = len(self.shown) + 1
            return wrong
        return super().step(table)

    def wrong_step(self, table):
        column = self.rng.choice(table.improving())
        legal, limits = table.moves(column), [(column, row, up) for _, row, up in table.limits(column)]
        if not legal:
            return None
        kinds = {(row is None, up) for _, row, up in legal}
        usable = [
            j for j, name in enumerate(table.names) if j not in table.basis and not name.startswith("xa")
        ]
        choices = {
            "wrong-entering": [
                move
                for j in usable
                if j not in table.upper and table.grid[-1][j] > 0
                for move in table.moves(j)
            ],
            "ratio-not-minimum": [
                move for move in limits if move not in legal and (move[1] is None, move[2]) in kinds
            ],
            "missed-bound": [move for move in limits if (move[1] is None, move[2]) not in kinds],
            "nonpositive-pivot": [
                (column, i, False)
                for i in range(len(table.basis))
                if table.grid[i][column] < 0 and not table.caps
            ],
            "wrong-bound-side": [
                (j, i, not up) for j, i, up in legal if i is not None and table.basis[i] in table.caps
            ],
        }
        if table.phase == 1 and not table.grid[-1][-1]:
            return None
        if self.code in choices:
            return table.after(*self.rng.choice(choices[self.code])) if choices[self.code] else None
        move = self.rng.choice(legal)
        wrong = table.after(*move, bug=self.code)
        return wrong if move[1] is not None and wrong != table.after(*move) else None
