"""Marks the five answers as sets, each in the light of the student's earlier ones."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import chain

from exgen.document import maths
from exgen.document.tableaux import Notation
from exgen.document.work import Work
from exgen.grading.marker import Marker
from exgen.grading.marks import Marks
from exgen.grading.mistakes import idea
from exgen.grading.rubric import Rubric
from exgen.kinds.parametric.compare import disagreement, same_set
from exgen.kinds.parametric.explain import label, reasoning
from exgen.kinds.parametric.mistakes import BOUNDARY, FEASIBILITY, OTHER, View, likely_ends
from exgen.kinds.parametric.model import ParametricTableau, Question
from exgen.lp.numbers import ONE, ZERO
from exgen.syntax.ranges import UNNAMED
from exgen.text import Inline, Math, joined, say, series
from exgen.topics.ranging.reading import PARAMETERS, Meaning, read_ranges
from exgen.topics.ranging.regions import AXES, EVERYWHERE, NOWHERE, Affine, ValueSet
from exgen.topics.ranging.writing import SYMBOLS, region_text

# These leave the heart of the answer standing. Any other mistake costs the whole question.
SHARES = {BOUNDARY: Fraction(1, 2), FEASIBILITY: Fraction(1, 2)}
FOREIGN_ANSWERS, FOREIGN_ENDS = 4, 2
"""With fewer answers, or fewer unexplained ends, work cannot be told from a weak attempt."""


def check(notation: Notation, family: ParametricTableau, work: Work, rubric: Rubric) -> Marks:
    marker = Marker(rubric)
    questions = _QuestionMarker(notation, family, marker, View(family))
    for question in Question:
        questions.mark(question, work[f"answer.{question}"])
    return marker.disowned() if _is_foreign(family, questions.earlier) else marker.marks()


@dataclass
class _QuestionMarker:
    notation: Notation
    family: ParametricTableau
    marker: Marker
    view: View
    earlier: dict[Question, ValueSet] = field(default_factory=dict)

    def mark(self, question: Question, node: Work) -> None:
        name, right = label(self.family, question), self.family.answer(question)
        part = self.marker.part(name)
        roots = {cell.root for cell in self.family.cells.values()}
        found = read_ranges(part, node, [_meaning(self.family)], roots, say("parametric.format"))
        readings = [statements[-1] for statements in found]
        if not readings:
            return
        if any(same_set(reading, right) for reading in readings):
            part.right()
            self.earlier[question] = right
            return
        own = [region for region in self.following(question) if _says_something(region)]
        written = next((r for r in readings if any(same_set(r, region) for region in own)), None)
        if written is not None:
            part.right()
            part.carried(name, node)
        else:
            written = readings[0]
            code = self.diagnose(question, written, [right, *own])
            part.wrong(code, self.message(question, code, written), node, share=SHARES.get(code, ONE))
        self.earlier[question] = written

    def following(self, question: Question) -> Iterator[ValueSet]:
        """The answers that follow from the student's own."""
        family = self.view.family
        yield self.view.answer(question)
        strictly = family.rhs_all(">") if question is Question.OTHER_OPTIMA else EVERYWHERE
        if (feasible := self.earlier.get(Question.FEASIBLE)) is not None:
            yield feasible & strictly & self.view.criterion(question)
        if question is Question.OTHER_OPTIMA and (optimal := self.earlier.get(Question.OPTIMAL)) is not None:
            yield optimal & strictly & family.some_cost("=")

    def diagnose(self, question: Question, written: ValueSet, sound: list[ValueSet]) -> str:
        if not _says_something(written):
            return OTHER
        if any(same_set(written.closure(), region.closure()) for region in sound):
            return BOUNDARY
        for code, view in chain(self.view.misconceptions(), self.view.slips(written)):
            if same_set(written, view.answer(question)):
                self.view = view
                return code
        return OTHER

    def message(self, question: Question, code: str, written: ValueSet) -> Inline:
        right = self.family.answer(question)
        point = disagreement(written, right)
        assert point is not None, "only a wrong answer gets a message"
        axes = (k for k in AXES if written.ends(k) or k in self.family.axes)
        values = series(Math(f"{SYMBOLS[k]} = {maths.number(point[k])}") for k in axes)
        return joined(
            (
                say(
                    "parametric.wrong",
                    name=label(self.family, question),
                    written=region_text(written),
                    due=region_text(right),
                ),
                say("parametric.too-many" if point in written else "parametric.too-few", values=values),
                "" if code == OTHER else idea(code),
                reasoning(self.notation, self.family, question),
            )
        )


def _says_something(region: ValueSet) -> bool:
    """Never and always take no work, so they earn marks only when they are right."""
    return region not in (NOWHERE, EVERYWHERE)


def _is_foreign(family: ParametricTableau, answers: Mapping[Question, ValueSet]) -> bool:
    """Answers that agree with each other as right ones do, but with ends that no cell accounts for."""
    feasible = answers.get(Question.FEASIBLE, NOWHERE)
    if sum(map(_says_something, answers.values())) < FOREIGN_ANSWERS or any(
        not same_set(each & feasible, each) or same_set(each.closure(), family.answer(question).closure())
        for question, each in answers.items()
    ):
        return False
    ends = {(k, end) for each in answers.values() for k in AXES for end in each.ends(k)}
    right = ends & {(cell.axis, cell.root) for cell in family.cells.values()}
    strange = ends - {(cell.axis, end) for cell in family.cells.values() for end in likely_ends(cell)}
    return len(strange) >= FOREIGN_ENDS and 2 * len(right) < len(ends)


def _meaning(family: ParametricTableau) -> Meaning:
    """With one parameter, an interval needs no name."""
    axis, *others = family.axes
    return (PARAMETERS if others else PARAMETERS | {UNNAMED: Affine(ZERO, ONE, axis)}).get
