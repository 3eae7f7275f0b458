"""Simulated students: one who is right in any layout, one who slips, and one with a misconception."""

from fractions import Fraction

from tests.grading.table import Table

HABITS = {
    "all": "puts an artificial in every row",
    "raw": "shows the objective row before pricing it out",
    "shuffle": "writes the rows in any order",
    "unlabelled": "gives neither phase nor basis",
    "drop": "drops an artificial's column once it has left the basis",
    "keep": "keeps the artificials, and redundant rows, in phase II",
    "unreduced": "does not reduce fractions",
    "eager": "ends a phase as soon as its outcome shows",
    "columns": "names the columns",
    "preliminary": "shows the tables that lead to a given basis",
}


def substitutions(problem, keeps_bounds):
    """Each column as (name, variable, sign), and what is left of each variable when its columns are zero."""
    columns, offsets = [], []
    for j, (lower, upper) in enumerate(problem.bounds):
        name = f"x{j + 1}"
        if lower is None and upper is None:
            columns += [(name + "+", j, 1), (name + "-", j, -1)]
        elif lower is None:
            columns.append((name + "'", j, -1))
        else:
            columns.append((name + "'" * bool(lower and not keeps_bounds), j, 1))
        offsets.append((upper if lower is None else lower) or Fraction(0))
    return columns, offsets


class Student:
    """Solves on a random legal path, in a random layout. Override `show` and `step` to go wrong.

    A bounded exercise must have lower bounds of zero.
    """

    most_tables = 40

    def __init__(self, exercise, rng, style=None, habits=None):
        self.exercise, self.problem, self.rng = exercise, exercise.problem, rng
        self.style, self.rule = style or exercise.style, exercise.rule
        self.shown, self.met = [], []
        self.habits = {habit for habit in HABITS if rng.random() < 0.4} if habits is None else set(habits)
        self.sign = 1 if self.problem.sense == "min" else -1
        self.columns, self.offsets = substitutions(self.problem, exercise.kind == "bounded")

    # Setting up

    def constraints(self):
        """(coefficients, relation, right-hand side) over the columns, with the bounds that become rows."""
        rows = [(row.coefficients, row.relation, row.rhs) for row in self.problem.constraints]
        for j, (lower, upper) in enumerate(self.problem.bounds):
            if None not in (lower, upper) and self.exercise.kind != "bounded":
                rows.append(([Fraction(k == j) for k in range(len(self.offsets))], "<=", upper))
        return [(self.spread(row), relation, b - self.at_offsets(row)) for row, relation, b in rows]

    def spread(self, coefficients):
        return [sign * coefficients[j] for _, j, sign in self.columns]

    def at_offsets(self, coefficients):
        return sum(a * offset for a, offset in zip(coefficients, self.offsets, strict=True))

    def system(self):
        """The standard form, with each row's slack basic if it can be, else None."""
        rows = self.constraints()
        slacked = [i for i, (_, relation, _) in enumerate(rows) if relation != "="]
        grid, basis = [], []
        for i, (coefficients, relation, b) in enumerate(rows):
            slack = Fraction(1 if relation == "<=" else -1)
            line = [*coefficients, *(slack * (i == k) for k in slacked), b]
            grid.append([-a for a in line] if b < 0 or (b == 0 and self.rng.random() < 0.5) else line)
            column = len(coefficients) + slacked.index(i) if i in slacked else None
            basis.append(column if column is not None and grid[-1][column] == 1 else None)
        names = [name for name, _, _ in self.columns]
        names += [f"x{len(self.offsets) + k + 1}" for k in range(len(slacked))]
        caps = {
            k: self.problem.bounds[j][1]
            for k, (_, j, _) in enumerate(self.columns)
            if self.exercise.kind == "bounded" and None not in self.problem.bounds[j]
        }
        return Table(names, basis, [*grid, []], 2, caps)

    def opening(self):
        table = self.system()
        if self.exercise.start_basis:
            return self.in_given_basis(table)
        basis, width = table.basis, len(table.names)
        needy = [i for i, j in enumerate(basis) if j is None or ("all" in self.habits and None in basis)]
        if not needy:
            return self.with_objective(table)
        for i, line in enumerate(table.grid[:-1]):
            line[-1:-1] = [Fraction(i == k) for k in needy]
            basis[i] = width + needy.index(i) if i in needy else basis[i]
        table.grid[-1] = [Fraction(0)] * width + [Fraction(1)] * len(needy) + [Fraction(0)]
        table.names, table.phase = table.names + [f"xa{k + 1}" for k in range(len(needy))], 1
        return table

    def in_given_basis(self, table):
        given = [table.names.index(name) for name in self.exercise.start_basis]
        return self.with_objective(self.pivoted_to(self.with_objective(table), given))

    def pivoted_to(self, table, given):
        for column in (j for j in given if j not in table.basis):
            is_unit = [line[column] for line in table.grid[:-1] if line[column]] == [1]
            if "preliminary" in self.habits and not is_unit:
                self.shown.append(table)
            row = next(i for i, j in enumerate(table.basis) if j not in given and table.grid[i][column])
            table = table.after(column, row, False)
        return table

    def with_objective(self, table):
        costs = [self.sign * c for c in self.spread(self.problem.objective)]
        costs += [Fraction(0)] * (len(table.names) - len(costs))
        value = self.sign * (self.problem.constant + self.at_offsets(self.problem.objective))
        value += sum(costs[j] * table.caps[j] for j in table.upper)
        new = table.copy()
        new.grid[-1], new.phase = [*costs, -value], 2
        return new

    def phase_two(self, table):
        if "keep" not in self.habits:
            width = sum(not name.startswith("xa") for name in table.names)
            kept = [i for i, j in enumerate(table.basis) if j < width]
            grid = [table.grid[i][:width] + table.grid[i][-1:] for i in kept]
            basis = [table.basis[i] for i in kept]
            table = Table(table.names[:width], basis, [*grid, []], 2, table.caps, table.upper)
        return self.with_objective(table)

    # Solving

    def begin(self, raw):
        if "raw" in self.habits and raw.priced() != raw:
            raw = self.show(raw)
        return self.show(raw.priced())

    def show(self, table):
        """Write a tableau down; returns the one to go on from."""
        self.shown.append(table)
        return table

    def step(self, table):
        position = table.phase, set(table.basis), table.upper
        if position in self.met and self.rule == "dantzig":
            self.rule = "bland"
        self.met.append(position)
        columns = table.improving()
        if self.rule == "dantzig":
            steepest = max(abs(table.grid[-1][j]) for j in columns)
            columns = [j for j in columns if abs(table.grid[-1][j]) == steepest]
        moves = table.moves(columns[0] if self.rule == "bland" else self.rng.choice(columns))
        if self.rule == "bland":
            moves = sorted(moves, key=lambda move: move[0] if move[1] is None else table.basis[move[1]])[:1]
        return self.pivot(table, *self.rng.choice(moves)) if moves else None

    def pivot(self, table, column, row, to_upper=False):
        return table.after(column, row, to_upper)

    def run(self, table):
        """The last table of a phase, and whether it shows unboundedness."""
        while len(self.shown) < self.most_tables and table.improving():
            if "eager" in self.habits and (
                (table.phase == 1 and not table.grid[-1][-1])
                or (table.phase == 2 and not all(map(table.moves, table.improving())))
            ):
                return table, table.phase == 2
            if (after := self.step(table)) is None:
                return table, True
            table = self.show(after)
        return table, False

    def drive_out(self, table):
        for i in range(len(table.basis)):
            columns = [j for j, a in enumerate(table.grid[i][:-1]) if a and not table.is_artificial(j)]
            if table.is_artificial(table.basis[i]) and columns:
                table = self.show(self.pivot(table, self.rng.choice(columns), i))
        return table

    def solve(self):
        table, unbounded = self.run(self.begin(self.opening()))
        if table.phase == 1 and not unbounded:
            if table.grid[-1][-1]:
                return self.submission({"status": "infeasible"})
            table, unbounded = self.run(self.begin(self.phase_two(self.drive_out(table))))
        return self.submission({"status": "unbounded"} if unbounded else self.optimum(table))

    def optimum(self, table):
        x, point = list(self.offsets), table.point()
        for (_, j, sign), value in zip(self.columns, point, strict=False):
            x[j] += sign * value
        slacks = [a for j, a in enumerate(point) if j >= len(self.columns) and not table.is_artificial(j)]
        x += slacks if self.rng.random() < 0.3 else []
        objective = -self.sign * table.grid[-1][-1]
        return {"status": "optimal", "objective": self.text(objective), "x": [self.text(a) for a in x]}

    # Writing

    def submission(self, answer):
        return {"tableaux": [self.written(table) for table in self.shown], "answer": answer}

    def text(self, a):
        return f"{2 * a.numerator}/{2 * a.denominator}" if "unreduced" in self.habits else str(a)

    def written(self, table):
        sense = self.sign if self.style.keeps_max and table.phase == 2 else 1
        cost_sign = sense if self.style.row_holds == "c-z" else -sense
        corner_sign = sense if self.style.corner == "-z" else -sense
        order = list(range(len(table.basis)))
        if "shuffle" in self.habits:
            self.rng.shuffle(order)
        kept = [
            j
            for j in range(len(table.names))
            if "drop" not in self.habits or j in table.basis or not table.is_artificial(j)
        ]
        names = [self.style.written_name(name, table.names) for name in table.names]
        basis = ["" if table.basis[i] is None else names[table.basis[i]] for i in order]
        return {
            **({} if "unlabelled" in self.habits else {"phase": table.phase, "basis": basis}),
            **({"columns": [names[j] for j in kept]} if "columns" in self.habits else {}),
            "rows": [[self.text(table.grid[i][j]) for j in kept] for i in order],
            "rhs": [self.text(table.grid[i][-1]) for i in order],
            "costs": [self.text(cost_sign * table.grid[-1][j]) for j in kept],
            "corner": self.text(corner_sign * table.grid[-1][-1]),
        }


class Slipping(Student):
    """Gets one cell wrong in each of the tableaux `at`, and goes on from it or from the right value."""

    def __init__(self, exercise, rng, at, habits=None):
        super().__init__(exercise, rng, habits=habits)
        self.at, self.slips = at, []

    def wrong_values(self, value):
        return [v for v in (value + 1, value - 1, -value, 2 * value, value + Fraction(1, 2)) if v != value]

    def carries_slip(self):
        return self.rng.random() < 0.6

    def show(self, table):
        if len(self.shown) not in self.at:
            return super().show(table)
        slipped = table.copy()
        columns = [j for j, name in enumerate(table.names) if not name.startswith("xa")]
        i, j = self.rng.randrange(len(table.grid)), self.rng.choice([*columns, -1])
        slipped.grid[i][j] = self.rng.choice(self.wrong_values(table.grid[i][j]))
        row = table.names[table.basis[i]] if i < len(table.basis) else "costs"
        self.slips.append((len(self.shown) + 1, row, "rhs" if j == -1 else table.names[j]))
        super().show(slipped)
        return slipped if self.carries_slip() else table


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
