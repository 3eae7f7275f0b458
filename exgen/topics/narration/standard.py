"""Explains the way from a problem to its standard form, and to the problem of phase I."""

from dataclasses import replace

from exgen.document import maths
from exgen.document.blocks import Document, Heading, System, paragraph
from exgen.document.programs import aligned_terms, program
from exgen.document.tableaux import Notation
from exgen.lp.numbers import ONE, ZERO
from exgen.lp.problem import Constraint, Problem, Relation, Sense
from exgen.simplex.big_m import M
from exgen.simplex.tableau import Tableau
from exgen.text import Inline, Math, joined, say, series


def _changes(notation: Notation) -> Inline:
    converted = say("standard.max-to-min") if notation.is_converted else ""
    return joined((converted, *_substitutions(notation), *_new_rows(notation)))


def conversion(notation: Notation) -> Inline:
    """What is done to the problem to bring it to standard form."""
    return _changes(notation) or say("standard.already")


def explain_standard_form(notation: Notation, *, titled: bool = True) -> Document:
    form, sense = notation.form, notation.sense()
    if not (changes := _changes(notation)):
        return [paragraph(say("standard.already"))]
    standard = Problem(
        sense,
        tuple(sense.sign * cost for cost in form.costs),
        tuple(Constraint(row, Relation.EQ, b) for row, b in zip(form.rows, form.rhs, strict=True)),
        form.bounds,
        sense.sign * form.constant,
    )
    symbols = [notation.symbol(j) for j in range(len(form.columns))]
    return [
        *([Heading(say("standard.title"))] if titled else []),
        paragraph(changes),
        program(standard, symbols, objective_symbol(notation)),
    ]


def objective_symbol(notation: Notation, phase: int = 2) -> str:
    """w in phase I; z' for the opposite of an objective that was to be maximised."""
    return "w" if phase == 1 else "z'" if notation.is_converted else "z"


def substitution(notation: Notation, variable: int) -> str | None:
    """A variable of the problem in terms of the standard form's, unless it is one of them."""
    form = notation.form
    columns = [j for j, column in enumerate(form.columns) if column.variable == variable]
    if [form.columns[j].sign for j in columns] == [1] and not form.offsets[variable]:
        return None
    terms = [
        (form.offsets[variable], ""),
        *((ZERO + form.columns[j].sign, notation.symbol(j)) for j in columns),
    ]
    return f"x_{{{variable + 1}}} = {maths.combination(terms)}"


def _substitutions(notation: Notation) -> list[Inline]:
    sentences: list[Inline] = []
    for j, (lower, upper) in enumerate(notation.form.problem.bounds):
        if equation := substitution(notation, j):
            case = (
                "shifted"
                if lower is not None
                else "free"
                if upper is None
                else "capped"
                if upper
                else "nonpositive"
            )
            sentences.append(
                say(f"standard.{case}", variable=Math(f"x_{{{j + 1}}}"), equation=Math(equation))
            )
    return sentences


def _new_rows(notation: Notation) -> list[Inline]:
    form, terms = notation.form, notation.style.terms
    sentences: list[Inline] = []
    if form.bound_rows:
        capped = series(Math(f"x_{{{j + 1}}}") for j in form.bound_rows)
        sentences.append(say("standard.bound-rows", variables=capped, count=len(form.bound_rows)))
    slacks = [(j, column.row) for j, column in enumerate(form.columns) if column.row is not None]
    for key, sign in (("slack", 1), ("surplus", -1)):
        if added := [(j, i) for j, i in slacks if form.rows[i][j] * form.row_signs[i] == sign]:
            variables, rows = notation.variables([j for j, _ in added]), series(i + 1 for _, i in added)
            sentences.append(say(f"standard.{key}-{terms}", variables=variables, rows=rows, count=len(added)))
    shifted = any(lower for lower, _ in form.bounds)
    for key, is_zero in (("negated-shifted" if shifted else "negated", False), ("negated-zero", True)):
        flipped = [
            i + 1
            for i, sign in enumerate(form.row_signs)
            if sign < 0 and (not shifted and not form.rhs[i]) == is_zero
        ]
        if flipped:
            sentences.append(say(f"standard.{key}", rows=series(flipped), count=len(flipped)))
    return sentences


def artificial_rows(notation: Notation, opening: Tableau) -> dict[str, Inline]:
    rows = [i + 1 for i, variable in enumerate(opening.basis) if variable >= opening.width]
    variables = notation.variables(range(opening.width, len(opening.names)))
    return {"rows": series(rows), "variables": variables, "count": len(rows)}


def artificial_problem(notation: Notation, opening: Tableau) -> Inline:
    """In one sentence."""
    total = " + ".join(map(notation.symbol, range(opening.width, len(opening.names))))
    return say("brief.artificials", total=Math(f"w = {total}"), **artificial_rows(notation, opening))


def explain_phase_one(notation: Notation, opening: Tableau, preamble: Inline = "") -> Document:
    """Why no basis is at hand, and the artificial problem."""
    auxiliary = Problem(Sense.MIN, opening.costs, _equations(notation, opening), opening.bounds)
    return [
        Heading(say("standard.phase-one")),
        paragraph(preamble, say("standard.why-phase-one", **artificial_rows(notation, opening))),
        program(auxiliary, [notation.symbol(j) for j in range(len(opening.names))], "w"),
    ]


def explain_penalties(notation: Notation, opening: Tableau) -> Document:
    """Why no basis is at hand, and the problem in which the artificials cost M."""
    sense, form = notation.sense(), notation.form
    costs = tuple(sense.sign * cost for cost in (*form.costs, *[ONE] * opening.artificials))
    symbols = [notation.symbol(j) for j in range(len(opening.names))]
    problem = Problem(sense, costs, _equations(notation, opening), opening.bounds, sense.sign * form.constant)
    block = program(problem, symbols, objective_symbol(notation))
    if isinstance(block, System):
        (head, *_, sign, constant), *rows = block.rows
        penalised = [f"M {symbol}" if j >= opening.width else symbol for j, symbol in enumerate(symbols)]
        block = replace(block, rows=((head, *aligned_terms(costs, penalised), sign, constant), *rows))
    why = say("big-m.why", cost=notation.number(sense.sign * M), **artificial_rows(notation, opening))
    return [Heading(say("big-m.title")), paragraph(why), block]


def _equations(notation: Notation, opening: Tableau) -> tuple[Constraint, ...]:
    return tuple(
        Constraint(row, Relation.EQ, b) for row, b in zip(opening.rows, notation.form.rhs, strict=True)
    )
