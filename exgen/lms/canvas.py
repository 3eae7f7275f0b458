"""Questions as Canvas can hold them: typed blanks only, and text and feedback of limited length."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from itertools import pairwise, takewhile

from exgen.document.blocks import Document, Heading, Paragraph, Tone, paragraph
from exgen.document.plain import plain_text
from exgen.errors import RequestError
from exgen.lms.pools import QuestionPool, Task
from exgen.lms.questions import AnswerField, Gap, QuizQuestion, build_question, shares
from exgen.render.html import Html
from exgen.render.lean_html import LeanHtml, TypedHtml
from exgen.text import Inline, Strong, joined, say

TEXT_LIMIT = 16_384
"""On import, a longer text is replaced by a notice, blanks and all."""
FEEDBACK_LIMIT = 5_120
"""A question with longer feedback cannot be saved once it is edited."""

_TYPABLE = re.compile(r"[A-Za-z0-9ì+=-]{1,8}")
_POINTS_STEP = Fraction(1, 10_000)


@dataclass(frozen=True, slots=True)
class CanvasQuestion:
    """A whole exercise or one part of it, which repeats the statement. `part` is as in 2 of 3."""

    question: QuizQuestion
    part: tuple[int, int]
    feedback: str
    has_whole_solution: bool


@dataclass(frozen=True, slots=True)
class QuestionGroup:
    """Canvas draws one question from each group, and all of a group are worth the same."""

    name: str
    questions: list[CanvasQuestion]
    points: float


def question_groups(
    pools: Sequence[QuestionPool], lang: str, notify: Callable[[Inline], None]
) -> list[QuestionGroup]:
    places = [_groups(pool, lang) for pool in pools]
    for pool, groups in zip(pools, places, strict=True):
        if len(groups) > 1:
            notify(say("export.cut", name=pool.name, total=len(groups)))
        if len(pool.tasks[0].exercises) > 1:
            notify(say("export.unweighted", name=pool.name))
    if shortened := sum(not each.has_whole_solution for groups in places for each in groups[0].questions):
        notify(say("export.shortened", limit=FEEDBACK_LIMIT, number=shortened))
    return [group for groups in places for group in groups]


def _groups(pool: QuestionPool, lang: str) -> list[QuestionGroup]:
    """One group; or, if a variant is too long, one for each of the parts that all are then cut into."""
    variants = [_Variant(task, lang) for task in pool.tasks]
    total = max(variant.fewest_parts() for variant in variants)
    if total > 1 and len(pool.tasks) > 1 and len(pool.tasks[0].exercises) > 1:
        raise RequestError(say("export.parts-too-long", name=pool.name, limit=TEXT_LIMIT))
    parts = list(zip(*(variant.questions(total) for variant in variants), strict=True))
    blanks = [sum(len(each.question.gaps) for each in questions) or 1 for questions in parts]
    points = shares(pool.points, blanks, _POINTS_STEP)
    return [
        QuestionGroup(_part_name(pool.name, (k + 1, total), lang), list(parts[k]), points[k])
        for k in range(total)
    ]


def stored_length(html: str) -> int:
    """At least what Canvas counts. It writes the HTML anew: entities, spaces in styles, long links."""
    styles = "".join(re.findall(r'style="[^"]*"', html))
    return len(html) + 5 * html.count("\u00a0") + 3 * styles.count(":") + 200 * html.count("<img")


def _part_name(name: str, part: tuple[int, int], lang: str) -> str:
    number, total = part
    return plain_text(say("quiz.part", name=name, number=number, total=total), lang) if total > 1 else name


class _Variant:
    def __init__(self, task: Task, lang: str) -> None:
        self.task, self.lang = task, lang
        self._written = cache(self._write)

    def fewest_parts(self) -> int:
        for total in range(1, max(1, len(self._written(LeanHtml).fields)) + 1):
            if self._parts(total):
                return total
        raise RequestError(say("export.too-long", id=self.task.id, limit=TEXT_LIMIT))

    def questions(self, total: int) -> list[CanvasQuestion]:
        if not (parts := self._parts(total)):
            raise RequestError(say("export.too-few-fields", id=self.task.id, total=total))
        feedback = _feedback(parts[0])
        return [
            CanvasQuestion(
                replace(part, title=_part_name(part.title, (k, total), self.lang)), (k, total), *feedback
            )
            for k, part in enumerate(parts, 1)
        ]

    def _parts(self, total: int) -> list[QuizQuestion]:
        """In the best markup in which they all fit; none if there is no such."""
        for question in map(self._written, (LeanHtml, TypedHtml)):
            parts = _cut(question, total) if question.fields else [question]
            is_answerable = total == 1 or all(part.gaps for part in parts)
            if is_answerable and all(stored_length(part.text) <= TEXT_LIMIT for part in parts):
                return parts
        return []

    def _write(self, markup: type[Html]) -> QuizQuestion:
        question = build_question(
            self.task, self.lang, _blank, "$IMS-CC-FILEBASE$/{}".format, markup, weighs_parts=False
        )
        return replace(
            question, fields=tuple(_typed_field(field, question.html) for field in question.fields)
        )


def _cut(question: QuizQuestion, total: int) -> list[QuizQuestion]:
    """Parts of whole fields, the longest as short as can be."""
    fields = question.fields
    lengths = [stored_length(field.heading + field.html) for field in fields]

    @cache
    def best(start: int, parts: int) -> tuple[int, tuple[int, ...]]:
        if parts == 1:
            return sum(lengths[start:]), (len(fields),)
        rests = ((end, best(end, parts - 1)) for end in range(start + 1, len(fields) - parts + 2))
        return min((max(sum(lengths[start:end]), longest), (end, *ends)) for end, (longest, ends) in rests)

    if total > len(fields):
        return []
    note = question.html.blocks([paragraph(say("quiz.only-a-part"))] if total > 1 else [])
    return [
        replace(question, statement=question.statement + note, fields=fields[start:end])
        for start, end in pairwise((0, *best(0, total)[1]))
    ]


def _blank(gap: Gap) -> str:
    return f"[{gap.name}]"


def _typed_field(field: AnswerField, html: Html) -> AnswerField:
    """Canvas cannot mix lists with typed blanks, so a choice is typed, from a list under the field."""
    lists = list(dict.fromkeys(gap.choices for gap in field.gaps if gap.choices))
    written = field.html
    if len(field.gaps) == len(lists) == 1:
        blank = _blank(field.gaps[0])
        written = written.replace(blank, f"{blank} <small>({html.inline(_listed(lists[0]))})</small>")
    else:
        for number, choices in enumerate(lists, 1):
            mark = "†" * number
            for blank in (_blank(gap) for gap in field.gaps if gap.choices == choices):
                written = written.replace(blank, blank + mark)
            written += f"<p><small>{mark} {html.inline(_listed(choices))}</small></p>"
    return replace(field, html=written, gaps=tuple(map(_typed_gap, field.gaps)))


def _is_typable(choices: Sequence[str]) -> bool:
    """Short and plain, and unlike one another even to Canvas, which ignores case."""
    return all(map(_TYPABLE.fullmatch, choices)) and len(set(map(str.lower, choices))) == len(choices)


def _listed(choices: Sequence[str]) -> Inline:
    if _is_typable(choices):
        return say("quiz.type-one", choices=", ".join(choices))
    lettered = ((Strong(_letter(k)), ": ", choice) for k, choice in enumerate(choices))
    return say("quiz.type-letter", choices=joined(lettered, "; "))


def _letter(index: int) -> str:
    return chr(ord("A") + index) if index < 26 else str(index)


def _typed_gap(gap: Gap) -> Gap:
    if not gap.choices:
        return gap
    right = gap.accepted[0]
    if _is_typable(gap.choices):  # Not every keyboard has the accent of "sì".
        return replace(gap, accepted=tuple(dict.fromkeys((right, right.replace("ì", "i")))))
    others = {*map(_letter, range(len(gap.choices))), *(c.upper() for c in gap.choices if c != right)}
    return replace(
        gap, accepted=(_letter(gap.choices.index(right)), *(() if right.upper() in others else (right,)))
    )


def _feedback(question: QuizQuestion) -> tuple[str, bool]:
    """The worked solution, or as much of it as fits; and whether it is whole."""
    lean, typed = (markup(question.html.lang, 3, question.html.figure) for markup in (LeanHtml, TypedHtml))
    for html in (lean, typed):
        if stored_length(whole := html.blocks(question.solution)) <= FEEDBACK_LIMIT:
            return whole, True
    shorter = map(typed.blocks, _abridged(question.solution))
    return max(takewhile(lambda text: stored_length(text) <= FEEDBACK_LIMIT, shorter), key=len), False


def _abridged(solution: Document) -> Iterator[Document]:
    """More and more of the first steps, then a note that the others are left out, then their results."""
    note = paragraph(say("quiz.left-out"), tone=Tone.REMARK)
    yield [note]
    for end in (k for k, block in enumerate(solution) if not k or isinstance(block, Heading)):
        results = (
            each for each in solution[end:] if isinstance(each, Paragraph) and each.tone is Tone.RESULT
        )
        yield [*solution[:end], note, *results]
