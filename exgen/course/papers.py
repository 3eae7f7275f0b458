"""Which paper a student had, and which of its items a number or an id names."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from exgen.errors import InputError
from exgen.exercise import Exercise, id_key, id_of
from exgen.files.banks import Assignment, Bank
from exgen.files.library import Library
from exgen.files.typed_places import Outline, read_number
from exgen.paper import Item, Paper
from exgen.syntax.numbers import quoted, shorten
from exgen.text import say


@dataclass(frozen=True)
class Papers:
    library: Library
    problem: Exercise | None = None
    """The one exercise that every file answers, in place of the library."""
    _dealt: dict[Assignment, Paper] = field(default_factory=dict)

    @property
    def bank(self) -> Bank | None:
        return self.library.bank

    @property
    def is_exam(self) -> bool:
        """Whether the bank says what each student had to do."""
        return bool(self.bank and self.bank.is_exam)

    @cached_property
    def outline(self) -> Outline:
        return Outline.of(self.bank)

    @cached_property
    def exam(self) -> str:
        """Tells one exam from another, and is the same after a late student is added."""
        exercises = self.bank.exercises if self.bank else (self.problem,) if self.problem else ()
        drawn = (self.bank and self.bank.seed) or [each.id for each in exercises[:1]]
        return id_of([drawn, sorted({each.kind for each in exercises}), sorted(self.outline.own)])

    @cached_property
    def _all(self) -> list[Paper]:
        return self.bank.whole_papers() if self.bank else []

    def possible(self, assignments: Iterable[Assignment | None]) -> list[Paper]:
        """Those of these students; if none is known, all."""
        known = list(dict.fromkeys(filter(None, assignments)))
        for each in known:
            if self.bank and each not in self._dealt:
                self._dealt[each] = self.bank.whole_paper(each)
        return [self._dealt[each] for each in known] or self._all

    def likeliest(
        self, assignments: Iterable[Assignment | None], answered: Sequence[Exercise], labels: Sequence[str]
    ) -> list[Paper]:
        """The papers that best fit the work, and the ids among the `labels` of the marks by hand.

        Where the bank does not say what the student had to do, their paper is what they did.
        """
        if not self.is_exam:
            done = {each.id: each for each in (*answered, *map(self._exercise, labels))}
            exercises = list(done.values()) or self._only()
            return [Paper.of([Item(str(k), each) for k, each in enumerate(exercises, 1)])]
        ids, papers = (
            {*map(id_key, labels), *(id_key(each.id) for each in answered)},
            self.possible(assignments),
        )
        fits = [sum(id_key(item.id) in ids for item in paper.items) for paper in papers]
        best = max(fits)
        return [paper for paper, fit in zip(papers, fits, strict=True) if fit == best]

    def item(self, paper: Paper, label: str) -> Item:
        """By its number or its id. A paper of one item needs neither."""
        if not self.is_exam:
            return next(item for item in paper.items if item.id == self._exercise(label).id)
        number, items = read_number(label), paper.items
        found = [item for item in items if item.number == number] or [
            item for item in items if id_key(item.id) == id_key(label) or (not label and len(items) == 1)
        ]
        if len(found) == 1:
            return found[0]
        numbers = shorten(", ".join(item.number for item in items), 100)
        raise InputError(say("marks.no-such-item", label=quoted(label), numbers=numbers))

    def label(self, item: Item) -> str:
        """What names it for good: with no exam, numbers shift as more work comes in."""
        return item.number if self.is_exam else item.id

    def check_label(self, label: str) -> None:
        if not self.is_exam:
            self._exercise(label)

    def _only(self) -> list[Exercise]:
        exercises = [self.problem] if self.problem else self.bank.exercises if self.bank else []
        return list(exercises) if len(exercises) == 1 else []

    def _exercise(self, label: str) -> Exercise:
        """With no exam, a number is the one on the sheet that the bank prints."""
        printed = [self.problem] if self.problem else self.bank.exercises if self.bank else []
        by_label = {str(k): each for k, each in enumerate(printed, 1)} | dict.fromkeys([""], *self._only())
        by_id = (each for each in printed if id_key(each.id) == id_key(label))
        if found := next(by_id, None) or by_label.get(read_number(label) or label):
            return found
        if self.problem or not label or read_number(label):
            raise InputError(say("marks.needs-id", label=quoted(label)))
        return self.library.find(label)


def weights(paper: Paper) -> list[Fraction] | None:
    """The points of each item, if the paper has points."""
    points = [item.points for item in paper.items if item.points]
    return points if len(points) == len(paper.items) else None
