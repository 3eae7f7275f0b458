"""The answer form, its reference solution and the quiz."""

from collections.abc import Callable, Sequence

from exgen.document import forms
from exgen.document.blocks import paragraph
from exgen.document.forms import Field, Form, Group, Quiz
from exgen.document.tableaux import Notation
from exgen.document.work import Work
from exgen.kinds.sensitivity.explain import price_symbols
from exgen.kinds.sensitivity.model import Range, Study
from exgen.kinds.sensitivity.statement import label, symbols
from exgen.text import Inline, say
from exgen.topics.ranging.writing import region_typed


def ranges(study: Study) -> dict[str, Range]:
    return {"cost_range": study.cost_range, "rhs_range": study.rhs_range}


def entry_label(study: Study) -> Inline:
    return say("sensitivity.entry", new=symbols(study)["new"])


def form(notation: Notation, study: Study) -> Form:
    """A range is typed as text, since a number slot cannot hold an infinite end."""

    def typed_range(path: str, found: Range) -> Field:
        return forms.expression(path, label(study, path), say("sensitivity.format", name=found.name))

    return Form(_groups(notation, study, typed_range))


def solution(notation: Notation, study: Study) -> Work:
    typed = {path: region_typed(found.region, [found.name]) for path, found in ranges(study).items()}
    return Work.of(_answers(notation, study) | typed)


def quiz(notation: Notation, study: Study) -> Quiz:
    """A range is two numbers, and the key leaves an infinite end blank."""

    def two_ends(path: str, _: Range) -> Field:
        return forms.vector(path, label(study, path), [say("sensitivity.low"), say("sensitivity.high")])

    if study.found_in:
        study = study.with_rows(sorted(study.basis.tableau.basis))
    rule = say("sensitivity.quiz-rule", blank=forms.NOT_APPLICABLE)
    ends = {path: (found.interval.low, found.interval.high) for path, found in ranges(study).items()}
    return Quiz(
        _groups(notation, study, two_ends),
        Work.of(_answers(notation, study) | ends),
        [paragraph(say("sensitivity.quiz-order") if study.found_in else "", rule)],
    )


def _groups(
    notation: Notation, study: Study, range_field: Callable[[str, Range], Field]
) -> tuple[Group, ...]:
    basic = [notation.variable(j) for j in study.basis.tableau.basis]
    numbers = range(1, len(basic) + 1)
    rows: Sequence[Inline] = [str(i) for i in numbers] if study.found_in else basic
    reading = (
        forms.matrix("inverse", label(study, "inverse"), rows, [str(i) for i in numbers]),
        forms.vector("prices", label(study, "prices"), price_symbols(notation, len(basic))),
    )
    new = (
        forms.number("reduced_cost", entry_label(study)),
        forms.yes_or_no("answer.status", say("sensitivity.still-optimal")),
    )
    return (
        Group(say("sensitivity.group.reading"), reading),
        Group(say("sensitivity.group.ranges"), tuple(range_field(*item) for item in ranges(study).items())),
        Group(label(study, "new"), new),
    )


def _answers(notation: Notation, study: Study) -> dict[str, object]:
    return {
        "inverse": study.basis.inverse,
        "prices": study.basis.prices,
        "reduced_cost": notation.cost_sign() * study.reduced_cost(),
        "answer": {"status": "yes" if study.stays_optimal else "no"},
    }
