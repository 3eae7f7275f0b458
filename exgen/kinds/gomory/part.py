"""A cut as a part: after another method, it is taken from the student's own optimal tableau."""

from collections.abc import Iterator
from dataclasses import replace

from exgen.document.work import Work
from exgen.exercise import Exercise
from exgen.generation.request import Request
from exgen.grading.marks import Marks, Results
from exgen.grading.rubric import Rubric
from exgen.integer.cuts import source_rows
from exgen.kinds.gomory.check import CutMarking
from exgen.kinds.gomory.generate import is_worth_cutting
from exgen.kinds.gomory.setting import setting_of
from exgen.topics.roles import OptimumRole, PlaneRole, own_final_tableau


class GomoryRole(OptimumRole):
    precedence = PlaneRole.precedence + 1
    derived_keys = ("basis", "row")

    def is_worth_asking(self, exercise: Exercise, request: Request) -> bool:
        return is_worth_cutting(setting_of(exercise), request)

    def from_own_optimum(
        self, exercise: Exercise, own: Results, work: Work, rubric: Rubric
    ) -> Iterator[tuple[Exercise, Marks]]:
        setting = setting_of(exercise)
        if (tableau := own_final_tableau(own, setting.form.problem)) and (rows := source_rows(tableau)):
            named = setting.named_row if setting.named_row in rows else None
            theirs = replace(setting, tableau=tableau, named_row=named)
            yield exercise, CutMarking(theirs, exercise.style, work, rubric).marks()
