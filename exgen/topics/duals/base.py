"""What the kinds that start by writing the dual have in common."""

from typing import ClassVar

from exgen.document.work import Work
from exgen.exercise import Exercise
from exgen.generation.request import Request
from exgen.grading.marks import Hint
from exgen.grading.rubric import DEFAULT_RUBRIC
from exgen.kind import Kind
from exgen.topics.duals.check import PERCENTS
from exgen.topics.duals.form import written_dual
from exgen.topics.duals.generate import SENSE_PROPERTIES
from exgen.topics.duals.pair import pair_of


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
        if not exercise.builds_on.dual and all(
            each.earned == each.available for each in shares[: len(PERCENTS)]
        ):
            work = work.with_slots({"dual": written_dual(pair_of(exercise.problem).dual)})
        return super().hint(exercise, work)
