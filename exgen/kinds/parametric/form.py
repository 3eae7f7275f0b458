"""The answer form, and the multiple-choice version for a quiz."""

from hashlib import sha256
from itertools import chain, product

from exgen.document import forms
from exgen.document.blocks import paragraph
from exgen.document.forms import Form, Group, Quiz
from exgen.document.work import Work
from exgen.kinds.parametric.explain import label
from exgen.kinds.parametric.mistakes import View
from exgen.kinds.parametric.model import ParametricTableau, Question
from exgen.text import say
from exgen.topics.ranging.regions import AXES, EVERYWHERE, NOWHERE, Interval, ValueSet, landmarks
from exgen.topics.ranging.writing import region_text, region_typed

OPTIONS = "ABCDEF"


def form(family: ParametricTableau) -> Form:
    fields = (
        forms.expression(
            f"answer.{q}", label(family, q), say("parametric.format") if q is Question.FEASIBLE else ""
        )
        for q in Question
    )
    return Form((Group(say("parametric.answers"), tuple(fields)),))


def solution(family: ParametricTableau) -> Work:
    return Work.of({"answer": {q: region_typed(family.answer(q)) for q in Question}})


def quiz(family: ParametricTableau) -> Quiz:
    fields, key = [], {}
    for question in Question:
        offered = dict(zip(OPTIONS, quiz_options(family, question), strict=False))
        labels = {letter: region_text(region) for letter, region in offered.items()}
        fields.append(forms.choice(f"answer.{question}", label(family, question), labels))
        key[question] = next(k for k, region in offered.items() if region == family.answer(question))
    group = Group(say("parametric.answers"), tuple(fields))
    return Quiz((group,), Work.of({"answer": key}), [paragraph(say("parametric.quiz-rule"))])


def quiz_options(family: ParametricTableau, question: Question) -> list[ValueSet]:
    """The answer among likely wrong ones, all different as sets, in an order that tells nothing."""
    view = View(family)
    mistaken = (other.answer(question) for _, other in (*view.misconceptions(), *view.slips(NOWHERE)))
    # Each comes with its ends in and out, or the answer would be the only one with a twin.
    twins = (twin for r in (family.answer(question), *mistaken) for twin in (r, _other_ends(r)))
    roots = ([cell.root for cell in family.cells.values() if cell.axis == k] for k in AXES)
    probes = list(product(*map(landmarks, roots)))
    distinct: dict[tuple[bool, ...], ValueSet] = {}
    zeros = [cell.where("=") for cell in family.cells.values()]
    spare = (*zeros, *family.answers()) if question is Question.DEGENERATE else (*family.answers(), *zeros)
    for region in dict.fromkeys(chain(twins, spare, (NOWHERE, EVERYWHERE))):
        distinct.setdefault(tuple(point in region for point in probes), region)
        if len(distinct) == len(OPTIONS):
            break
    # The order of a quiz's options is fixed by this very text.
    lots = {each: f"Region(boxes={each.boxes}){family.tableau.rows}" for each in distinct.values()}
    return sorted(lots, key=lambda each: sha256(lots[each].encode()).digest())


def _other_ends(region: ValueSet) -> ValueSet:
    """With its ends included, or else excluded; a single value stays."""
    if (closure := region.closure()) != region:
        return closure
    return ValueSet.of(
        tuple(side if side.is_point else Interval(side.low, side.high) for side in box)
        for box in region.boxes
    )
