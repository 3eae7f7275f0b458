"""The fewest legal pivots, by a simplex and a breadth-first search that share nothing with exgen's."""

from collections import namedtuple
from fractions import Fraction

Table = namedtuple("Table", "rows basis flipped")
"""The rows are the constraints, the costs, and those of phase I; each ends with its right-hand side."""


def pivot(table, i, j):
    unit = [a / table.rows[i][j] for a in table.rows[i]]
    rows = [
        unit if k == i else [a - row[j] * b for a, b in zip(row, unit, strict=True)] if row[j] else row
        for k, row in enumerate(table.rows)
    ]
    return Table(rows, [j if k == i else old for k, old in enumerate(table.basis)], table.flipped)


def flip(table, j, cap):
    """A nonbasic variable is replaced by its distance from its other bound."""
    rows = [[*row[:j], -row[j], *row[j + 1 : -1], row[-1] - cap * row[j]] for row in table.rows]
    return Table(rows, table.basis, table.flipped ^ {j})


class Simplex:
    def __init__(self, problem, rule, start=None, is_dual=False):
        self.rule, self.is_dual = rule, is_dual
        own = []
        for j, (lower, upper) in enumerate(problem.bounds):
            parts = [("", 1)] if lower == 0 else [("'", -1)] if upper == 0 else [("+", 1), ("-", -1)]
            own += [(f"x{j + 1}{mark}", j, sign, upper if lower == 0 else None) for mark, sign in parts]
        slacked = [i for i, row in enumerate(problem.constraints) if row.relation != "="]
        names = [name for name, *_ in own] + [f"x{len(problem.bounds) + k + 1}" for k in range(len(slacked))]
        self.width, self.height = len(names), len(problem.constraints)
        self.caps = {k: cap for k, (*_, cap) in enumerate(own) if cap is not None}
        rows, basis = [], []
        for i, row in enumerate(problem.constraints):
            side = {"<=": 1, "=": 0, ">=": -1}[row.relation]
            turn = side if is_dual else -1 if (row.rhs, side) < (0, 0) else 1
            entries = [sign * row.coefficients[j] for _, j, sign, _ in own] + [
                side * (k == i) for k in slacked
            ]
            rows.append([Fraction(turn * a) for a in (*entries, row.rhs)])
            basis.append(len(own) + slacked.index(i) if turn * side > 0 else self.width + i)
        sense = 1 if problem.sense == "min" else -1
        costs = [sense * sign * problem.objective[j] for _, j, sign, _ in own] + [0] * (len(slacked) + 1)
        hard = [row for row, j in zip(rows, basis, strict=True) if j >= self.width]
        table = Table([*rows, costs, [-sum(row[j] for row in hard) for j in range(len(costs))]], basis, set())
        wanted = [names.index(name) for name in start or ()]
        for j in (j for j in wanted if j not in table.basis):
            i = next(i for i, old in enumerate(table.basis) if old not in wanted and table.rows[i][j])
            table = pivot(table, i, j)
        self.first = table

    def fewest_pivots(self, most):
        level, seen = [self.first], set()
        for count in range(most):
            following = [(self._dual_steps if self.is_dual else self._primal_steps)(each) for each in level]
            if None in following:
                return count
            new = {
                (frozenset(t.basis), frozenset(t.flipped - set(t.basis))): t for ts in following for t in ts
            }
            level = [table for key, table in new.items() if key not in seen]
            seen |= set(new)
        return most

    def _allowed(self, values):
        """The indices of the negative values that the rule lets one take."""
        negative = sorted(index for index, value in values.items() if value < 0)
        if self.rule == "dantzig":
            return [index for index in negative if values[index] == min(values.values())]
        return negative[:1] if self.rule == "bland" else negative

    def _limits(self, table, j, is_feasible):
        """Each is a step, the variable that leaves, its row, and whether it rises to its cap."""
        limits = [(self.caps[j], j, None, True)] if j in self.caps else []
        for i, basic in enumerate(table.basis):
            a, b = table.rows[i][j], table.rows[i][-1]
            if a > 0 or (a and is_feasible and basic >= self.width):
                limits.append((b / a, basic, i, False))
            elif a and basic in self.caps:
                limits.append(((b - self.caps[basic]) / a, basic, i, True))
        return limits

    def _primal_steps(self, table):
        """None if one may stop here."""
        is_feasible = not table.rows[-1][-1]
        costs = dict(enumerate(table.rows[-2 if is_feasible else -1][:-1]))
        limits = {j: self._limits(table, j, is_feasible) for j, cost in costs.items() if cost < 0}
        if not limits or not all(limits.values()):
            return None
        steps = []
        for j in self._allowed(costs):
            least, lowest, *_ = min(limits[j])
            for step, leaving, i, rises in limits[j]:
                if step == least and (self.rule != "bland" or leaving == lowest or leaving >= self.width):
                    after = table if i is None else pivot(table, i, j)
                    steps.append(flip(after, leaving, self.caps[leaving]) if rises else after)
        return steps

    def _dual_steps(self, table):
        values = {j: row[-1] for j, row in zip(table.basis, table.rows, strict=False)}
        ratios = {
            basic: {j: table.rows[-2][j] / -a for j, a in enumerate(row[:-1]) if a < 0}
            for basic, row in zip(table.basis, table.rows, strict=False)
            if row[-1] < 0
        }
        if not ratios or not all(ratios.values()):
            return None
        steps = []
        for basic in self._allowed(values):
            tied = [j for j, ratio in ratios[basic].items() if ratio == min(ratios[basic].values())]
            steps += [
                pivot(table, table.basis.index(basic), j) for j in tied[: 1 if self.rule == "bland" else None]
            ]
        return steps
