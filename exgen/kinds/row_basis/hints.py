"""The next step on bases of rows."""

from collections.abc import Iterator
from functools import partial

from exgen.document import maths
from exgen.document.work import Work
from exgen.exercise import Exercise
from exgen.grading.hints import LATER, at, taught
from exgen.grading.layouts.bases.pages import BasisPages
from exgen.grading.marks import Hint
from exgen.grading.rubric import DEFAULT_RUBRIC
from exgen.kinds.row_basis.check import FollowedSteps
from exgen.kinds.row_basis.rows import RowRun
from exgen.kinds.row_basis.start import run_of
from exgen.text import Math, series
from exgen.topics.bases.hints import BasisGuide, Iteration
from exgen.topics.regions.names import substituted


def next_step(exercise: Exercise, work: Work) -> Hint | None:
    run = run_of(exercise)

    def follow(written: Work) -> BasisPages:
        return FollowedSteps(exercise, _with_all_working(written, run), DEFAULT_RUBRIC).pages

    conclude = partial(_conclusion, run, work["answer"])
    return BasisGuide("iterations", follow, partial(_on_a_page, run), conclude).next_step(
        work.without_dashes()
    )


def _with_all_working(work: Work, run: RowRun) -> Work:
    """The checker computes an optional number only if something stands in its slot."""
    if not (pages := work["iterations"].filled()):
        return work
    size, count = len(run.problem.objective), len(run.trace.form.columns)
    seconds = count if run.method.is_primal else size
    lengths = {f"inverse.{r}": size for r in range(size)} | {"slacks": count}
    if not pages[-1][run.method.keys[0]].is_blank:
        lengths |= {"direction": size, "products": seconds, "ratios": seconds}
    slots = (pages[-1][key][j] for key, length in lengths.items() for j in range(length))
    return work.with_slots({slot.path: LATER for slot in slots if slot.is_blank})


def _on_a_page(run: RowRun, page: Iteration) -> Iterator[Hint]:
    method, basis, node, judge = run.method, page.written.basis, page.node, page.path.judge
    y, (first, second) = Math(page.notation.style.dual_letter), (node[key] for key in method.keys)

    def is_untouched(*keys: str) -> bool:
        """Optional working is taught only until the student has gone past it."""
        return all(slot.text in ("", LATER) for key in keys for slot in node[key].items() or [node[key]])

    for slot, row in page.unlisted("basis", list(basis.columns)):
        if before := page.before:
            [leave], [enter] = set(before.basis) - set(basis.columns), set(basis.columns) - set(before.basis)
            yield taught("rows.next-basis", slot, leave=leave + 1, enter=enter + 1, row=row + 1)
        else:
            yield taught("rows.first-basis", slot, row=row + 1)
    if is_untouched("x") and (is_untouched("y") or not is_untouched("inverse.0")):
        yield from page.numbers(
            "inverse", "rows.inverse", rows=series(Math(maths.point(basis.a(i))) for i in basis.columns)
        )
    yield from page.numbers("y", "rows.y", y=y, costs=Math(maths.point(basis.b)))
    yield from page.numbers("x", "rows.x", b=Math(maths.point(basis.basic_costs)))
    if first.is_blank and not method.is_primal:
        yield from page.numbers("slacks", "rows.slacks")
    if not method.allowed(page.tableau, page.path.rule):
        return
    yield at(judge.hint(page.tableau, page.path.rule), first)
    for key, later in (("direction", ("products", "ratios")), ("products", ("ratios",)), ("ratios", ())):
        if is_untouched(*later) and second.is_blank:
            yield from page.numbers(key, f"rows.{method.name}.{key}", y=y)
    hint = judge.second_hint(page.tableau, page.written.enter, page.written.leave, page.path.rule)
    if hint and not _is_at_a_dead_end(run, page):
        yield at(hint, second)


def _is_at_a_dead_end(run: RowRun, page: Iteration) -> bool:
    first, _ = run.method.ordered(page.written.leave, page.written.enter)
    return first in run.method.dead_ends(page.tableau)


def _conclusion(run: RowRun, answer: Work, page: Iteration) -> Iterator[Hint]:
    judge, rule, x = page.path.judge, page.path.rule, page.written.basis.multipliers
    if not run.method.allowed(page.tableau, rule):
        yield at(judge.hint(page.tableau, rule), answer["status"])
        yield taught("value", answer["objective"], computation=substituted(run.problem, x))
        for j, value in enumerate(x):
            yield taught("rows.optimum", answer["x"][j], variable=Math(f"x_{{{j + 1}}}"), value=value)
    elif _is_at_a_dead_end(run, page) and (
        hint := judge.second_hint(page.tableau, page.written.enter, page.written.leave, rule)
    ):
        yield at(hint, answer["status"])
