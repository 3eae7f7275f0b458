"""What the kinds that start by writing the dual have in common."""

from dataclasses import replace
from typing import ClassVar

from exgen.document.work import Work
from exgen.exercise import Exercise
from exgen.generation.request import Request
from exgen.grading.marks import Hint
from exgen.grading.rubric import DEFAULT_RUBRIC
from exgen.kind import Kind
from exgen.text import Inline, Phrase, Series, series
from exgen.topics.duals.check import PERCENTS
from exgen.topics.duals.form import typed_lines, written_dual
from exgen.topics.duals.generate import SENSE_PROPERTIES
from exgen.topics.duals.pair import Side, pair_in


class DualityKind(Kind):
    options: ClassVar[tuple[str, ...]] = ("rows", "cols")

    def complete(self, request: Request) -> Request:
        request.refuse_together(*SENSE_PROPERTIES)
        return request

    def hint(self, exercise: Exercise, work: Work) -> Hint | None:
        """A right dual may leave blank some slots that the reference fills, as when signs are constraints."""
        shares = self.check(exercise, work, DEFAULT_RUBRIC).shares
        if all(share.earned == share.available for share in shares):
            return None
        dual = pair_in(exercise).dual
        if not exercise.builds_on.dual and all(
            each.earned == each.available for each in shares[: len(PERCENTS)]
        ):
            work = work.with_slots({"dual": written_dual(dual)})
        hint = super().hint(exercise, work)
        return hint and replace(hint, computation=_as_maths(hint.computation, dual))


def _as_maths(text: Inline, dual: Side) -> Inline:
    """The dual's lines as formulas in place of typed text, since only formulas take an author's names."""
    match text:
        case Phrase(values={"values": Series(items)}):
            lines = (dual.objective_function(), *map(dual.constraint, range(len(dual.problem.constraints))))
            typed = dict[Inline, Inline](zip(typed_lines(dual), lines, strict=True))
            values = series(typed.get(item, item) if isinstance(item, str) else item for item in items)
            return replace(text, values={**text.values, "values": values})
    return text
