"""The answer form, the reference solution written into it, and the quiz."""

from dataclasses import replace

from exgen.document import forms
from exgen.document.forms import Entry, Field, Form, Group, Quiz, Repeat, Slot
from exgen.document.work import Work
from exgen.errors import RequestError
from exgen.integer.optimum import integer_optimum
from exgen.integer.relaxation import children
from exgen.integer.tree import Node, subproblem
from exgen.kinds.branch_and_bound.names import FATES, relation_shown, symbol, told
from exgen.kinds.branch_and_bound.reference import Reference
from exgen.lp.linalg import unit
from exgen.lp.numbers import ZERO, Vector
from exgen.lp.problem import Constraint, Problem, Relation, Sense
from exgen.simplex.solver import solve
from exgen.text import Inline, Math
from exgen.topics.quiz_rules import listed_rules
from exgen.topics.tableau_form import answer_group

USUAL_COPIES = 20
"""Room for a tree that is larger than the reference's, as one with other choices may be."""


def tree_form(reference: Reference) -> Form:
    problem = reference.problem
    if reference.is_too_large:
        return Form((answer_group(problem),))
    variables = _variables(problem)

    def fields(path: str) -> list[Field]:
        names = [Slot(f"{path}.{key}", Entry.TEXT, told(f"form.{key}")) for key in ("node", "parent")]
        row = (
            Slot(f"{path}.branches", Entry.TEXT, told("form.branches")),
            *(Slot(f"{path}.x.{j}", Entry.NUMBER, each) for j, each in enumerate(variables)),
            Slot(f"{path}.z", Entry.NUMBER, Math("z")),
            Slot(f"{path}.fate", Entry.CHOICE, told("form.fate"), forms.options(FATES)),
        )
        # A web page makes all its nodes from one pattern, whose path ends in no number.
        hint = "" if path.removeprefix("nodes.").lstrip("0").isdecimal() else told("form.hint")
        return [
            Field(told("form.place"), (tuple(slot.label for slot in names), tuple(names)), optional=True),
            Field(told("form.relaxation"), (tuple(slot.label for slot in row), row), hint),
        ]

    start = forms.vector("incumbent", told("form.incumbent"), variables, told("form.if-any"), optional=True)
    copies = USUAL_COPIES * (1 if len(reference.nodes) < USUAL_COPIES else 2)
    nodes = Repeat("nodes", "branch-and-bound.form.node-number", fields, copies, on_paper=10)
    return Form((Group(told("form.start"), (start,)), nodes, answer_group(problem)))


def filled_in(reference: Reference) -> Work:
    def row(node: Node) -> dict[str, object]:
        written: dict[str, object] = {"node": f"P{node.number}"}
        if node.branches:
            last = node.branches[-1]
            typed = f"x{last.variable + 1} {relation_shown(reference.problem, last)} {last.bound}"
            written |= {"parent": f"P{node.parent}", "branches": typed}
        return written | ({"x": node.x, "z": node.value} if node.x else {}) | {"fate": node.fate}

    start = {"incumbent": reference.start} if reference.start and reference.nodes else {}
    tree = {"nodes": [row(node) for node in reference.nodes]} if reference.nodes else {}
    return Work.of(start | tree | {"answer": reference.answer.written()})


def tree_quiz(reference: Reference) -> Quiz:
    """The first branching and the conclusion, since the rest of a tree has no fixed shape."""
    problem, answer = reference.problem, reference.answer.written()
    conclusion = answer_group(problem)
    if reference.answer.points:
        answer["x"] = None if reference.is_too_large else _first_optimum(problem)
        conclusion = conclusion if answer["x"] else replace(conclusion, fields=conclusion.fields[:-1])
    key = Work.of({"answer": answer, "root": {"z": reference.root.objective}})
    root = [forms.number("root.z", told("quiz.root-value"))]
    rules: list[Inline] = [told("quiz.first-optimum"), told("quiz.exact")]
    if not reference.is_too_large and ((x := _first_optimum(problem.relaxation())) or not reference.root.x):
        variables = x and reference.rules.branching.candidates(problem, x)
        pair = children(variables[0], x[variables[0]]) if x and variables else ()
        values = [solve(subproblem(problem, [branch])).objective for branch in pair]
        key = key.with_slots({"root.x": x, "root.children": values or None})
        root.append(forms.vector("root.x", told("quiz.root-point"), _variables(problem)))
        root.append(
            forms.vector("root.children", told("quiz.children"), [told("quiz.down"), told("quiz.up")])
        )
        rules += [told(f"rule.{reference.rules.branching}"), told("quiz.ties")]
    groups = Group(told("quiz.root"), tuple(root)), conclusion
    return Quiz(groups, key, listed_rules(rules))


def _variables(problem: Problem) -> list[Math]:
    return [symbol(j) for j in range(len(problem.objective))]


def _first_optimum(problem: Problem) -> Vector | None:
    """The optimal point with the least x1, then the least x2, and so on; None if there is none such."""
    size = len(problem.objective)
    try:
        best = integer_optimum(problem)
        for j in range(size):
            if best.x is None:
                return None
            level = Constraint(problem.objective, Relation.EQ, problem.value_at(best.x) - problem.constant)
            rows = (*problem.constraints, level)
            problem = replace(
                problem, sense=Sense.MIN, objective=unit(size, j), constant=ZERO, constraints=rows
            )
            best = integer_optimum(problem)
    except RequestError:
        return None
    return best.x
