"""Random problems, and each as the solvers' formats spell it."""

import random
from decimal import Decimal
from fractions import Fraction

from exgen.lp.problem import Bounds, Constraint, Problem, Relation, Sense
from tests.files.notations import with_integers

NAMES = ("tavoli", "Sedie", "q_2", "b7", "olio")


def random_problem(seed):
    """Every row has two variables at least, so that no format takes it for a bound."""
    draw = random.Random(seed)
    size = draw.randint(2, 5)

    def number():
        return Fraction(draw.choice((-1, 1)) * draw.randint(1, 99), draw.choice((1, 1, 4, 10)))

    def row():
        kept = draw.sample(range(size), draw.randint(2, size))
        entries = tuple(number() if j in kept else Fraction(0) for j in range(size))
        return Constraint(entries, draw.choice(list(Relation)), number() * draw.randint(0, 2))

    def bounds():
        lower, upper = sorted((number(), number()))
        others = [(None, None), (lower, None), (None, upper), (lower, upper), (0, abs(upper)), (None, 0)]
        return Bounds(*draw.choice(others)) if draw.random() < 0.5 else Bounds()

    problem = Problem(
        draw.choice(list(Sense)),
        tuple(number() for _ in range(size)),
        tuple(row() for _ in range(draw.randint(1, 4))),
        tuple(bounds() for _ in range(size)),
        number() * draw.randint(0, 1),
        NAMES[:size] if draw.random() < 0.5 else (),
    )
    return with_integers(problem, draw) if seed % 3 == 2 else problem


def decimal(value, infinite=""):
    return infinite if value is None else str(Decimal(value.numerator) / value.denominator)


def names(problem):
    return problem.names or problem.variables


def terms(problem, coefficients, times=" ", constant=0):
    pairs = [(a, times + name) for a, name in zip(coefficients, names(problem), strict=True)]
    signed = [f"{'-' if a < 0 else '+'} {decimal(abs(a))}{name}" for a, name in [*pairs, (constant, "")] if a]
    return " ".join(signed).removeprefix("+ ")


def objective(problem, times=" "):
    return terms(problem, problem.objective, times, problem.constant)


def rows(problem, pattern, times=" "):
    return [
        pattern.format(i, f"{terms(problem, row.coefficients, times)} {row.relation} {decimal(row.rhs)}")
        for i, row in enumerate(problem.constraints, 1)
    ]


def declared(problem, general, binary):
    return [(binary if problem.is_binary(j) else general).format(names(problem)[j]) for j in problem.integer]


def bounded(problem):
    """A binary variable needs no bounds."""
    return [(names(problem)[j], each) for j, each in enumerate(problem.bounds) if not problem.is_binary(j)]


def limits(problem, pattern, infinite):
    return [
        pattern.format(decimal(lower, f"-{infinite}"), name, decimal(upper, infinite))
        for name, (lower, upper) in bounded(problem)
        if (lower, upper) != Bounds()
    ]


def cplex(problem):
    head = ["\\ a model", f"{problem.sense.title()}imize", f" obj: {objective(problem)}", "Subject To"]
    domains = [*limits(problem, " {} <= {} <= {}", "inf"), *declared(problem, "General\n {}", "Binary\n {}")]
    return [*head, *rows(problem, " c{}: {}"), "Bounds", *domains, "End"]


def lp_solve(problem):
    head = ["/* a model */", f"{problem.sense}: {objective(problem)};"]
    return [
        *head,
        *rows(problem, "c{}: {};"),
        *limits(problem, "{} <= {} <= {};", "1e30"),
        *declared(problem, "int {};", "bin {};"),
    ]


def lindo(problem):
    lines = [
        "! a model",
        f"{problem.sense.upper()} {objective(problem)}",
        "ST",
        *rows(problem, "R{}) {}"),
        "END",
    ]
    for name, (lower, upper) in bounded(problem):
        lines += [f"FREE {name}"] if lower is None else [f"SLB {name} {decimal(lower)}"] if lower else []
        lines += [] if upper is None else [f"SUB {name} {decimal(upper)}"]
    return [*lines, *declared(problem, "GIN {}", "INT {}")]


def lingo(problem):
    head = ["MODEL:", "! a model;", f"{problem.sense.upper()} = {objective(problem, ' * ')};"]
    return [
        *head,
        *rows(problem, "[R{}] {};", " * "),
        *limits(problem, "@BND({}, {}, {});", "1e30"),
        *declared(problem, "@GIN({});", "@BIN({});"),
        "END",
    ]


def mathprog(problem):
    lines = ["# a model"]
    for j, (name, bounds) in enumerate(zip(names(problem), problem.bounds, strict=True)):
        ends = [
            f" {sign} {decimal(end)}"
            for sign, end in zip((">=", "<="), bounds, strict=True)
            if end is not None
        ]
        ends = [" binary"] if problem.is_binary(j) else ends + [" integer"] * (j in problem.integer)
        lines.append(f"var {name}{','.join(ends)};")
    lines.append(f"{problem.sense}imize z: {objective(problem, ' * ')};")
    return [*lines, *rows(problem, "s.t. c{}: {};", " * "), "solve;", "display z;", "end;"]


def mps(problem, card=" {} {} {} {}", repeats_names=True):
    kinds = {Relation.LE: "L", Relation.GE: "G", Relation.EQ: "E"}
    labels = ["obj", *(f"c{i}" for i in range(len(problem.constraints)))]

    def entries(name, values):
        pairs = [(label, decimal(value)) for label, value in zip(labels, values, strict=True) if value]
        return [
            card.format("", name if repeats_names or not i else "", *pair) for i, pair in enumerate(pairs)
        ]

    lines = ["* a model", "NAME", "OBJSENSE", f"    {problem.sense.upper()}", "ROWS", " N  obj"]
    lines += [f" {kinds[row.relation]}  c{i}" for i, row in enumerate(problem.constraints)]
    lines.append("COLUMNS")
    for j, name in enumerate(names(problem)):
        column = entries(name, (problem.objective[j], *problem.column(j)))
        start, end = (f"    M         'MARKER'                 '{word}'" for word in ("INTORG", "INTEND"))
        lines += [start, *column, end] if j in problem.integer else column
    lines += ["RHS", *entries("B", (-problem.constant, *problem.rhs)), "BOUNDS"]
    for name, (lower, upper) in zip(names(problem), problem.bounds, strict=True):
        lines.append(card.format("MI" if lower is None else "LO", "BND", name, decimal(lower)))
        lines.append(card.format("PL" if upper is None else "UP", "BND", name, decimal(upper)))
    return [*lines, "ENDATA"]


def fixed_mps(problem):
    return mps(problem, " {:2} {:8}  {:8}  {:>12}", repeats_names=False)


WRITERS = {
    cplex: ".lp",
    lp_solve: ".lp",
    lindo: ".ltx",
    lingo: ".lng",
    mathprog: ".mod",
    mps: ".mps",
    fixed_mps: ".mps",
}
