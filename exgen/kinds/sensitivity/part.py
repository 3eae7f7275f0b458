"""Sensitivity as a part: on the problem of the others, and from the student's own final tableau."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from exgen.document.work import Work
from exgen.errors import InputError
from exgen.exercise import Exercise
from exgen.generation.request import Request
from exgen.grading.marks import Marks, Results
from exgen.grading.rubric import Rubric
from exgen.kinds.sensitivity.check import check
from exgen.kinds.sensitivity.data import adopted, data_of, study_of
from exgen.kinds.sensitivity.generate import ENTERS, NONBASIC_COST, STAYS_OUT, chosen_study
from exgen.kinds.sensitivity.model import Basis, WrittenBasis
from exgen.lp.linalg import inverse
from exgen.text import say
from exgen.topics.roles import OptimumRole, own_final_tableau
from exgen.topics.shown_tableau import notation_of

if TYPE_CHECKING:
    from exgen.generation.stream import Stream


def own_basis(own: Results, right: Basis) -> Basis | None:
    """That of the student's final tableau, if one can go on from it."""
    if (tableau := own_final_tableau(own, right.problem)) is None:
        return None
    if len(right.slacks) == len(tableau.basis):
        return WrittenBasis(right.form, tableau)
    basis = Basis(right.form, tableau)  # An equation has no column under which to read B⁻¹.
    return basis if inverse(basis.matrix) is not None else None


class SensitivityRole(OptimumRole):
    choices = (NONBASIC_COST, ENTERS, STAYS_OUT)
    derived_keys = ("basis",)

    def on_problem(self, exercise: Exercise, request: Request, stream: "Stream") -> Exercise:
        """A lecturer's own problem may allow no neat question, and then gets the plain one."""
        plain = adopted(exercise)
        study = chosen_study(study_of(plain).basis, request, stream) if exercise.data.is_blank else None
        if not study and (name := min(request.properties & set(self.choices), default=None)):
            raise InputError(say("parts.no-such-question", name=name))
        return exercise.with_data(**data_of(study)) if study else plain

    def is_worth_asking(self, exercise: Exercise, request: Request) -> bool:
        is_clear = study_of(exercise).basis.is_only_optimum
        return is_clear and exercise != adopted(replace(exercise, data=Work()))

    def from_own_optimum(
        self, exercise: Exercise, own: Results, work: Work, rubric: Rubric
    ) -> Iterator[tuple[Exercise, Marks]]:
        study = study_of(exercise)
        if basis := own_basis(own, study.basis):
            written = replace(study, basis=basis)
            right = study if set(basis.tableau.basis) == set(study.basis.tableau.basis) else written
            yield exercise, check(notation_of(exercise), right, work, rubric, written)
