"""Prints a problem in a random mixture of the ways to type one."""

from dataclasses import replace
from fractions import Fraction

from exgen.lp.problem import (
    BINARY,
    FREE,
    NONNEGATIVE,
    NONPOSITIVE,
    Bounds,
    Constraint,
    Problem,
    Relation,
    Sense,
)

NAMES = [
    None,
    ("x", "y", "w", "v"),
    ("tavoli", "sedie", "armadi", "letti"),
    ("x11", "x12", "x21", "x22"),
    ("y1", "y2", "y3", "y4"),
    ("xA", "xB", "xC", "xD"),
]
RELATIONS = {Relation.LE: ["<=", "≤", "=<"], Relation.GE: [">=", "≥"], Relation.EQ: ["=", "=="]}
IN_LATEX = {
    Relation.LE: [r"\le ", r"&\leq "],
    Relation.GE: [r"\ge ", r"&\geqslant "],
    Relation.EQ: ["=", "&="],
}
OBJECTIVES = [
    "{m} {e}",
    "{M} z = {e}",
    "{m}: {e};",
    "z = {e} -> {m}",
    "f(x) = {e} → {m}",
    "{M} profit\nP = {e}",
    "{m} z\nz = {e}",
    "Funzione obiettivo: {m} {e}",
    "(P) {m} {e} (0)",
]
LABELS = [
    "{r}",
    "{r};",
    "({k}) {r}",
    "{r} ({k})",
    "{r} (1.{k})",
    "c{k}: {r}",
    "{k}) {r}",
    "{r} (kg)",
    "{r} # n. {k}",
]
LATEX_LABELS = [r"{r}", r"& {r} \label{{c{k}}}", r"\ \ {r} \quad \text{{(ore)}}", r"{r} \tag{{{k}}}"]


def random_problem(rng):
    def number(top=9):
        return Fraction(rng.choice([-1, 1, 1]) * rng.randint(1, top), rng.choice([1, 1, 1, 2, 3, 4]))

    size = rng.randint(2, 4)

    def vector(is_full):
        entries = [number() for _ in range(size)]
        return tuple(
            a if is_full or j < 2 or rng.random() < 0.7 else Fraction(0) for j, a in enumerate(entries)
        )

    rows = tuple(
        Constraint(vector(i == 0), rng.choice(list(Relation)), number(60)) for i in range(rng.randint(1, 4))
    )
    ranges = [NONNEGATIVE] * 4 + [FREE, NONPOSITIVE, Bounds(Fraction(1), Fraction(7))]
    bounds = tuple(rng.choice(ranges) for _ in range(size)) if rng.random() < 0.5 else (NONNEGATIVE,) * size
    names = (rng.choice(NAMES) or ())[:size]
    costs = tuple(number() for _ in range(size))
    problem = Problem(
        rng.choice(list(Sense)), costs, rows, bounds, rng.choice([Fraction(0), number()]), names
    )
    return with_integers(problem, rng) if rng.random() < 0.35 else problem


def with_integers(problem, rng):
    size = len(problem.objective)
    integer = sorted(rng.sample(range(size), rng.choice([size, rng.randint(1, size)])))
    bounds = (
        BINARY if j in integer and rng.random() < 0.3 else each for j, each in enumerate(problem.bounds)
    )
    return replace(problem, bounds=tuple(bounds), integer=tuple(integer))


class Typist:
    def __init__(self, rng):
        self.rng, self.is_latex = rng, rng.random() < 0.35
        self.times = rng.choice([" ", r" \cdot " if self.is_latex else "*", " "])
        self.index = rng.choice(["x_{{{}}}", "x_{}"] if self.is_latex else ["x{}", "x_{}", "X{}", "x[{}]"])
        self.point = rng.choice([None, ".", "{,}" if self.is_latex else ","])

    def number(self, a):
        if a.denominator == 1:
            return str(a)
        if self.point and a.denominator != 3:
            return str(float(a)).replace(".", self.point)
        return rf"{'-' * (a < 0)}\frac{{{abs(a.numerator)}}}{{{a.denominator}}}" if self.is_latex else str(a)

    def expression(self, coefficients, names, constant=0):
        terms = [
            (a < 0, name if abs(a) == 1 and name else f"{self.number(abs(a))}{self.times * bool(name)}{name}")
            for a, name in (*zip(coefficients, names, strict=True), (constant, ""))
            if a
        ]
        text = " ".join(f"{'-' if is_negative else '+'} {term}" for is_negative, term in terms)
        return text[2:] if text[0] == "+" else f"-{text[2:]}"

    def relation(self, relation):
        return self.rng.choice((IN_LATEX if self.is_latex else RELATIONS)[relation])

    def row(self, constraint, names):
        left = self.expression(constraint.coefficients, names)
        return f"{left} {self.relation(constraint.relation)} {self.number(constraint.rhs)}"

    def signs(self, problem, names):
        choose, at_least, at_most = self.rng.choice, self.relation(Relation.GE), self.relation(Relation.LE)
        if set(problem.bounds) == {NONNEGATIVE}:
            listed = ", ".join(names)
            signs = choose(
                ["", f"{listed} {at_least} 0", f"con {listed} {at_least} 0", f"{listed} non negative"]
            )
            if signs and len(problem.integer) == len(names):
                return signs + choose([" intere", " e intere", ", intere", " (intere)", "\nintere"])
            whole = ", ".join(names[j] for j in problem.integer)
            declared = choose(["{} intere", "int {}", "{} ∈ N", "{} integer"]).format(whole) if whole else ""
            return "\n".join(filter(None, (signs, declared)))
        forms = {
            NONNEGATIVE: [f"{{}} {at_least} 0"],
            NONPOSITIVE: [f"{{}} {at_most} 0", "{} non positiva"],
            FREE: ["{} libera", "{} free", "{} ∈ R"],
        }
        boxed = [f"1 {at_most} {{}} {at_most} 7", "{} ∈ [1, 7]"]
        sets = {
            BINARY: ["{} binaria", r"{} \in \{{0,1\}}" if self.is_latex else "{} in {{0, 1}}"],
            NONNEGATIVE: [r"{} \in \mathbb{{Z}}_+" if self.is_latex else "{} ∈ ℕ"],
            FREE: ["{} ∈ Z"],
        }

        def form(j, bounds):
            sign = choose(forms.get(bounds, boxed))
            if j not in problem.integer:
                return sign
            whole = [sign + choose([" intera", " e intera"])] * (bounds != BINARY)
            return choose(whole + sets.get(bounds, []))

        said = (form(j, each).format(names[j]) for j, each in enumerate(problem.bounds))
        return choose([", ", "; ", "\n", " e "]).join(said)

    def text(self, problem):
        choose = self.rng.choice
        names = problem.names or [self.index.format(j + 1) for j in range(len(problem.objective))]
        word = choose(
            {Sense.MAX: ["Maximize", "Massimizzare"], Sense.MIN: ["Minimise", "minimizza"]}[problem.sense]
        )
        costs = self.expression(problem.objective, names, problem.constant)
        sense = "\\" * self.is_latex + problem.sense
        label = choose(LATEX_LABELS if self.is_latex else LABELS)
        rows = [label.format(k=k, r=self.row(each, names)) for k, each in enumerate(problem.constraints, 1)]
        lines = [
            choose(OBJECTIVES).format(m=sense, M=word, e=costs),
            choose(["", "s.t.", "soggetto a", "Vincoli:"]),
        ]
        lines = [*filter(None, (*lines, *rows, self.signs(problem, names)))]
        if self.is_latex:
            return "\\begin{align}\n" + choose([" \\\\\n", " \\\\ "]).join(lines) + "\n\\end{align}"
        return "\n".join([choose(["", "Esercizio 2", "Problema di minimo costo"]), *lines])
