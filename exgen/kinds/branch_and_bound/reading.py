"""A student's nodes, put together as a tree. A node is known by the bounds that its branches leave."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from exgen.document.work import Work
from exgen.errors import InputError
from exgen.grading.marker import Marker
from exgen.grading.marks import Finding
from exgen.grading.reading import read_choice, unreadable
from exgen.integer.relaxation import Branch
from exgen.integer.tree import Fate, subproblem
from exgen.kinds.branch_and_bound.names import FATES, told
from exgen.lp.problem import Bounds, Problem, Relation, Sense, Status
from exgen.syntax.constraints import Numbering, parse_constraints
from exgen.syntax.names import in_standard_names, name_as_typed, variable_name
from exgen.syntax.numbers import shorten
from exgen.syntax.words import NOTHING, folded, read_status
from exgen.text import Inline

MAX_WRITTEN = 100
_NO_BRANCH = (*NOTHING, "∅", "nessuno", "nessun vincolo", "none", "radice", "root")
_UNDENIED = r"(?<!non )(?<!not )\b"
_FATE_WORDS = {
    Fate.INTEGER: rf"{_UNDENIED}(?:inter[aeo]|integer|integr|ottimalita|optimality|candidat)"
    r"|\bper ammissibilita|^s\W*a\W*$",
    Fate.DOMINATED: rf"{_UNDENIED}(?:domina|bound\b)|\bnon migliora|^n\W*m\W*$",
    Fate.BRANCHED: rf"{_UNDENIED}(?:ramific|branch|apert|open\b)"
    r"|^(?:non inter[ao]|frazionari[ao]|fractional)$",
    Fate.INFEASIBLE: r"^(?:∅|n\W*a\W*|nessuna soluzione|no solution)$",
}


@dataclass(eq=False)
class WrittenNode:
    row: Work
    position: int
    typed: tuple[Branch, ...] | None
    """None if its branches cannot be read."""
    bounds: tuple[Bounds, ...] = ()
    """Empty until it has a place in the tree."""
    parent: "WrittenNode | None" = None
    children: list["WrittenNode"] = field(default_factory=list)

    @property
    def name(self) -> Inline:
        return shorten(self.row["node"].text, 12) or told("check.numbered", number=self.position + 1)

    @property
    def depth(self) -> int:
        return self.parent.depth + 1 if self.parent else 0

    @property
    def has_no_solution(self) -> bool:
        """Whether neither a point nor a value is written."""
        return all(self.row[key].is_blank or _says_empty(self.row[key]) for key in ("x", "z"))

    def bound(self, problem: Problem) -> Work:
        """A label such as `[34; 41]` gives the incumbent's value beside it."""
        cell = self.row["z"]
        ends = re.fullmatch(r"\[([^;]+);([^;]+)\]|\[([^,]+), ([^,]+)\]", cell.text)
        if not ends:
            return cell
        lower, upper = filter(None, ends.groups())
        return Work(upper if problem.sense is Sense.MAX else lower, cell.path)

    def problem(self, whole: Problem) -> Problem:
        """Its relaxation."""
        return replace(whole, bounds=self.bounds, integer=())


def read_fate(row: Work) -> Fate | None:
    """An infeasible node may say so in place of its point."""
    if row["fate"].is_blank and any(_says_empty(row[key]) for key in ("x", "z")):
        return Fate.INFEASIBLE
    if chosen := read_choice(row["fate"].text, FATES):
        return Fate(chosen)
    named = [fate for fate, words in _FATE_WORDS.items() if re.search(words, folded(row["fate"].text))]
    return named[0] if len(named) == 1 else None


def _says_empty(node: Work) -> bool:
    texts = [each.text for each in node.filled() or [node]]
    return all(text == "∅" or read_status(text) is Status.INFEASIBLE for text in texts)


def narrowing(outer: Sequence[Bounds], inner: Sequence[Bounds]) -> list[Branch]:
    """The branches that lead from the one to the other."""
    return [
        Branch(j, relation, new)
        for j, ranges in enumerate(zip(outer, inner, strict=True))
        for relation, old, new in zip((Relation.GE, Relation.LE), *ranges, strict=True)
        if new is not None and new != old
    ]


def read_tree(marker: Marker, problem: Problem, listed: Work) -> list[WrittenNode]:
    """The nodes that hang from the root, each after its parent. The others are flagged, but for repeats.

    A root that is not written is supplied, blank.
    """
    rows = [(k, row) for k, row in enumerate(listed.items()) if not row.is_blank]
    if not listed.is_blank and (not rows or len(rows) > MAX_WRITTEN):
        marker.flags.append(Finding.at("cannot-follow", told("check.no-list", limit=MAX_WRITTEN), listed))
    loose = [WrittenNode(row, k, _branches(problem, row["branches"])) for k, row in rows[:MAX_WRITTEN]]
    roots = (node for node in loose if _is_root(problem, node))
    root = next(roots, WrittenNode(Work(None, listed[len(listed.items())].path), -1, ()))
    root.bounds, placed = problem.bounds, [root]
    loose = [node for node in loose if node is not root]
    while found := next(_places(problem, placed, loose), None):
        node, parent, bounds = found
        loose.remove(node)
        twin = next((each for each in placed if each.bounds == bounds and each.parent is parent), None)
        if twin is None:
            node.parent, node.bounds = parent, bounds
            parent.children.append(node)
            placed.append(node)
        elif twin.row["x"].value != node.row["x"].value:
            marker.flags.append(Finding.at("cannot-follow", told("check.twice", node=node.name), node.row))
    repeats = [
        node for node in loose if _is_root(problem, node) and node.row["x"].value == root.row["x"].value
    ]
    marker.flags += (_not_placed(node) for node in loose if node not in repeats)
    return placed


def _is_root(problem: Problem, node: WrittenNode) -> bool:
    adds_nothing = node.typed is not None and subproblem(problem, node.typed).bounds == problem.bounds
    return adds_nothing and folded(node.row["parent"].text) in _NO_BRANCH


def _not_placed(node: WrittenNode) -> Finding:
    if node.typed is None:
        return unreadable(node.row["branches"], node.name, "not-a-branch")
    return Finding.at("cannot-follow", told("check.no-place", node=node.name), node.row["branches"])


def _places(
    problem: Problem, placed: Sequence[WrittenNode], loose: Sequence[WrittenNode]
) -> Iterator[tuple[WrittenNode, WrittenNode, tuple[Bounds, ...]]]:
    """A node hangs from the parent that it names, or else from one that is a single branch wider."""
    names = {_key(each.row["node"]) for each in (*placed, *loose)} - {""}
    by_name = {_key(each.row["node"]): each for each in placed}
    unnamed = []
    for node in (each for each in loose if each.typed):
        if (wanted := _key(node.row["parent"])) not in names:
            unnamed.append((node, subproblem(problem, node.typed or ()).bounds))
        elif parent := by_name.get(wanted):
            inherited = narrowing(problem.bounds, parent.bounds)
            yield node, parent, subproblem(problem, [*inherited, *(node.typed or ())]).bounds
    # Several ancestors may be one branch wider, since x1 <= 2 replaces x1 <= 3. The deepest is the parent.
    for node, bounds in unnamed:
        wider = [each for each in placed if _is_one_branch_wider(each.bounds, bounds)]
        if wider and not any(_is_one_branch_wider(other, bounds) for _, other in unnamed):
            yield node, max(wider, key=lambda each: each.depth), bounds


def _key(name: Work) -> str:
    """The same for `P_{2,1}`, `P2,1` and `P21`."""
    return re.sub(r"[\s_{},]", "", name_as_typed(name.text)).casefold()


def _is_one_branch_wider(outer: Sequence[Bounds], inner: Sequence[Bounds]) -> bool:
    changed = [(old, new) for old, new in zip(outer, inner, strict=True) if old != new]
    if len(changed) != 1:
        return False
    [(old, new)] = changed
    moved = [end for was, end in zip(old, new, strict=True) if end != was]
    if len(moved) > 1 or moved[0] is None:
        return False
    side = Bounds(old.lower, None) if new.upper == old.upper else Bounds(None, old.upper)
    return side.contains(moved[0])


def _branches(problem: Problem, node: Work) -> tuple[Branch, ...] | None:
    text = "; ".join(node.members()) if isinstance(node.value, list) else node.text
    if folded(text) in _NO_BRANCH:
        return ()
    text = re.sub(r"^\{(.*)\}$", r"\1", text).replace("∧", ";")
    standard = {
        variable_name(own): usual for own, usual in zip(problem.names, problem.variables, strict=False)
    }
    try:
        said = parse_constraints(in_standard_names(text, standard), Numbering(len(problem.objective)))
    except InputError:
        return None
    branches = []
    for row in said.rows:
        if len(terms := [(j, a) for j, a in enumerate(row.coefficients) if a]) != 1:
            return None
        [(j, a)] = terms
        relation = row.relation if a > 0 else row.relation.flipped
        sides = (Relation.GE, Relation.LE) if relation is Relation.EQ else (relation,)
        branches += [Branch(j, side, row.rhs / a) for side in sides]
    return None if said.is_strict else tuple(branches)
