"""Marks the correction, and tells whether it was worked out on this problem."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction

from exgen.document.tableaux import Notation
from exgen.document.work import Work
from exgen.grading.conclusion import Conclusion, Outcome
from exgen.grading.layouts.tableau.fitting import on_paper
from exgen.grading.marker import Part
from exgen.grading.path.primal import PrimalJudge
from exgen.grading.reading import read_choice
from exgen.kinds.find_the_error import form
from exgen.kinds.find_the_error.explain import right_result
from exgen.kinds.find_the_error.flawed import Flawed
from exgen.kinds.find_the_error.plant import (
    OBJECTIVE_ROW,
    RHS_COLUMN,
    Mistake,
    column_index,
    likely_slips,
    row_index,
)
from exgen.kinds.find_the_error.reasons import cell_told, right_pivot, why_wrong
from exgen.lp.problem import Status
from exgen.simplex.rules import Rule
from exgen.simplex.tableau import Move, Tableau
from exgen.syntax.words import folded
from exgen.text import Inline, joined, say
from exgen.topics.shown_tableau import column_named

_NICKNAMES = {
    **dict.fromkeys(("r0", "f", "z", "-z", "costi"), OBJECTIVE_ROW),
    **dict.fromkeys(("b", "termine noto"), RHS_COLUMN),
}


class Origin(Enum):
    THIS_PROBLEM = auto()
    """It is right, or one slip from it; or it is unreadable, and left to the teacher."""
    UNKNOWN = auto()
    ANOTHER_PROBLEM = auto()


@dataclass(frozen=True, slots=True)
class Correction:
    part: Part
    flawed: Flawed
    notation: Notation
    rule: Rule
    step: int
    """The one that the student names."""

    def mark(self, work: Work) -> Origin:
        """The sort of correction that the mistake calls for is read, or else the right result."""
        flawed, flags = self.flawed, len(self.part.marker.flags)
        sort = "cell" if flawed.wrong_cells else "pivot" if flawed.before[1] else "result"
        marks = {"pivot": self._pivot, "cell": self._cell, "result": self._result}
        given = [key for key in marks if not work[key].is_unused]
        if sort not in given and "result" in given and not flawed.ends_at_the_optimum:
            sort = "result"
        if given and sort not in given:
            return self._other_sort(sort, *(work[key] for key in given))
        origin = marks[sort](work[sort].without_dashes())
        return Origin.THIS_PROBLEM if len(self.part.marker.flags) > flags else origin

    def _other_sort(self, due: str, *nodes: Work) -> Origin:
        if self.part.marker.findings:
            self.part.forfeit()  # It corrects the mistake that the student believed in.
        else:
            self._wrong(say("find-the-error.other-correction", due=form.label(due)), *nodes)
        return Origin.UNKNOWN

    def _wrong(self, message: Inline, *nodes: Work) -> None:
        self.part.wrong("correction-wrong", message, *nodes)

    def _name(self, node: Work, label: Inline, choices: Mapping[str, Inline]) -> str | None:
        def parse(typed: str) -> str | None:
            column = column_named(typed, self.notation)
            name = _NICKNAMES.get(folded(typed)) if column is None else self.flawed.form.names[column]
            return name if name in choices else read_choice(typed, choices)

        return self.part.read(node, label, parse, "not-a-choice")

    def _nearby(self) -> list[Tableau]:
        """The tableaux that the student may be looking at: those on both sides of either step."""
        steps = {k - back for k in (self.step, self.flawed.plant.step) for back in (0, 1)}
        return [tableau for k, (tableau, _) in enumerate(self.flawed.shown, 1) if k in steps]

    def _pivot(self, node: Work) -> Origin:
        """Any legal pivot is right, unless the statement names a rule."""
        before, choices = self.flawed.before[0], form.variables(self.notation)
        enter, leave = (self._name(node[key], say(f"form.{key}"), choices) for key in ("enter", "leave"))
        if enter is None or leave is None:
            return Origin.UNKNOWN
        column, row = before.names.index(enter), row_index(before, leave)
        if row is None or column in before.basis:
            fault: Inline = say("find-the-error.no-exchange", number=self.flawed.plant.step - 1)
        elif judged := PrimalJudge(self.notation).move(before, Move(column, row), self.rule):
            fault = judged[1]
        else:
            self.part.right()
            return Origin.THIS_PROBLEM
        self._wrong(joined((fault, right_pivot(self.flawed, self.notation))), node["enter"], node["leave"])
        other = before.names.index(leave)
        if (other, column) in ((move.enter, before.leaving(move)) for move in before.legal_moves()):
            return Origin.THIS_PROBLEM  # The two boxes are swapped.
        # With the right column, the leaving variable may be a row's number taken for its name.
        is_possible = column in before.improving_columns() or any(
            column not in each.basis and other in each.basis for each in self._nearby()
        )
        return Origin.UNKNOWN if is_possible else Origin.ANOTHER_PROBLEM

    def _cell(self, node: Work) -> Origin:
        """Any of the wrong cells will do. Finding it earns half, and its right value the rest."""
        flawed, notation, due = self.flawed, self.notation, self.flawed.due_tableau
        row = self._name(node["row"], form.label("row"), form.rows(notation))
        column = self._name(node["column"], form.label("column"), form.columns(notation))
        if row is None or column is None:
            return Origin.UNKNOWN
        place, wrong = (row_index(due, row), column_index(due, column)), flawed.wrong_cells
        if place[0] is None and flawed.plant.step > 1:
            place = row_index(flawed.before[0], row), place[1]  # The pivot row, by its old label.
        cell = next((cell for cell in wrong if cell == place), None)
        paper = on_paper(due, notation)
        if cell is None:
            told: Inline = say("find-the-error.sound-cell", number=flawed.plant.step)
            self._wrong(joined((told, cell_told(flawed, notation, wrong[0]))), node["row"], node["column"])
            has_row = any(row_index(each, row) is not None for each in self._nearby())
            has_value = node["value"].peek() in [paper[i][j] for i, j in wrong]
            return Origin.UNKNOWN if has_row or has_value else Origin.ANOTHER_PROBLEM
        self.part.right()
        typed, value = node["value"], paper[cell[0]][cell[1]]
        given = self.part.read_number(typed, form.label("value"))
        if given is not None:
            given = self.part.marker.meant(typed, given, [value])
            told = joined(
                (say("find-the-error.wrong-value", written=given), cell_told(flawed, notation, cell))
            )
            self.part.judge(given == value, "correction-wrong", told, node["row"], node["column"], typed)
        return Origin.THIS_PROBLEM if self._shows_work(cell, value, given) else Origin.UNKNOWN

    def _shows_work(self, cell: tuple[int, int], value: Fraction, given: Fraction | None) -> bool:
        """To find a slip in the arithmetic is work; other mistakes give their cells away by their names."""
        plant, (_, move) = self.flawed.plant, self.flawed.before
        if plant.mistake is Mistake.ARITHMETIC:
            return True
        if move and cell[1] == move.enter:  # The pivot's column holds 0 and 1 in any problem.
            return given == value and self.step == plant.step
        return given in (value, *likely_slips(value))

    def _result(self, node: Work) -> Origin:
        """What the statement has wrong is enough, the value or the whole point, if nothing else is wrong."""
        flawed, part = self.flawed, self.part
        (x, value), (claimed_x, claimed_value) = flawed.optimum, flawed.claim
        written = self._conclusion(node)
        has_value = not written.value.is_blank
        if not (has_value and value != claimed_value) and not (written.has_point and x != claimed_x):
            part.blanks.append(node["objective" if value != claimed_value else "x"].path)
            part.forfeit()
            return Origin.UNKNOWN
        cells = [cell for cell in (written.value, *written.entries) if not cell.is_blank]
        if None in [part.read_number(cell, part.label, 0) for cell in cells]:
            part.forfeit()
            return Origin.UNKNOWN
        whole = self._conclusion(
            node.with_slots(
                {**({} if has_value else {"objective": value}), **({} if written.has_point else {"x": x})}
            )
        )
        if whole.is_right:
            part.right()
            whole.mark(part, [])
            return Origin.THIS_PROBLEM
        self._wrong(joined((why_wrong(flawed, self.notation), right_result(flawed))), *cells)
        return self._origin_of_result([cell.number() for cell in cells], whole)

    def _origin_of_result(self, numbers: list[Fraction], whole: Conclusion) -> Origin:
        flawed = self.flawed
        (x, value), last = flawed.optimum, flawed.shown[-1][0]
        pairs = zip((whole.value.peek(), *(whole.point or ())), (value, *x), strict=False)
        wrong = [(given, due) for given, due in pairs if given != due]
        if len(wrong) == 1 and wrong[0][0] in likely_slips(wrong[0][1]) - {flawed.claim[1]}:
            return Origin.THIS_PROBLEM
        # If the tableaux are right the result is only to be read, so some of its numbers are in the last one.
        shown = set(map(abs, (*x, value, *last.rhs, last.value))) - {0}
        is_nearly_right = len(wrong) == 1 and len(numbers) > 1
        is_possible = flawed.shown != flawed.right or is_nearly_right or shown & set(map(abs, numbers))
        return Origin.UNKNOWN if is_possible else Origin.ANOTHER_PROBLEM

    def _conclusion(self, node: Work) -> Conclusion:
        (x, value), shown = self.flawed.optimum, self.flawed.form
        truth = Outcome(Status.OPTIMAL, ((*x, *shown.slacks_at(x)),), value, shown.problem)
        return Conclusion(self.part.marker, node, shown.problem, truth)
