"""Sensitivity as a part: on the problem of the others, and from the student's own final tableau."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from exgen.document.work import Work
from exgen.errors import InputError
from exgen.exercise import Exercise
from exgen.generation.properties import is_degenerate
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
        tableau = study_of(exercise).basis.tableau
        is_clear = not is_degenerate(tableau) and all(tableau.costs[j] for j in tableau.nonbasic)
        return is_clear and exercise != adopted(replace(exercise, data=Work()))

    def from_own_optimum(
        self, exercise: Exercise, own: Results, work: Work, rubric: Rubric
    ) -> Iterator[tuple[Exercise, Marks]]:
        study, tableau = study_of(exercise), own_final_tableau(own, exercise.problem)
        if tableau is None:
            return
        # An equation has no column under which to read B⁻¹.
        has_equation = len(study.basis.slacks) < len(tableau.basis)
        written = replace(study, basis=(Basis if has_equation else WrittenBasis)(study.basis.form, tableau))
        if inverse(written.basis.matrix) is not None:
            right = study if set(tableau.basis) == set(study.basis.tableau.basis) else written
            yield exercise, check(notation_of(exercise), right, work, rubric, written)
