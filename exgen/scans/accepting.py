"""Which cells of one exercise are accepted. The grader alone says what is sound."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from exgen.document.forms import Entry
from exgen.document.work import Work
from exgen.exercise import Exercise
from exgen.files.slot_text import as_meant
from exgen.grading.mistakes import OMISSIONS
from exgen.grading.rubric import Rubric
from exgen.kinds import kind_of
from exgen.report import Report, mark_work
from exgen.scans.blame import FEW, Blame, faults, field_of
from exgen.scans.cells import Cell, Reason
from exgen.scans.grids import Grid, spot_of
from exgen.scans.handwriting.reading import TICKED
from exgen.scans.layout import BoxKind
from exgen.scans.written_work import WrittenWork, voided_steps, written_work

LEAST_ALTERNATIVE = 0.02
"""A reading that is less likely is not tried."""
LIKELY_ALTERNATIVE = 0.1
TRIALS = 24
"""Other readings tried on an exercise, divided by its faults, each of which makes the grader slower."""


@dataclass(frozen=True, slots=True)
class Trial:
    """One reading of all the cells, marked."""

    texts: Mapping[str, str]
    written: WrittenWork
    report: Report
    blamed: Mapping[str, Reason]
    """By printed slot."""


class Accepting:
    def __init__(
        self, exercise: Exercise, cells: Sequence[Cell], rubric: Rubric, earlier: Sequence[Report]
    ) -> None:
        self.exercise, self.rubric, self.earlier = exercise, rubric, earlier
        self.cells = {cell.slot: cell for cell in cells}
        self.solution = kind_of(exercise).solution(exercise)
        self.unsure = {cell.slot for cell in cells if not cell.is_sure}

    def settle(self, *, is_whole: bool) -> tuple[list[Cell], Trial]:
        """The cells with their texts and reasons. With a page missing, only plain slips are asked about."""
        best = self._marked({slot: cell.text for slot, cell in self.cells.items()} | self._untyped())
        reasons = {}
        if is_whole:
            best, suspects = self._with_alternatives(best)
            reasons = dict.fromkeys(
                (*suspects, *self._misread_alike(best), *self._beside_the_work(best)), Reason.GROUNDS
            )
        for slot, reason in best.blamed.items():
            if is_whole or (reason is Reason.BLAMED and self.cells[slot].has_ink):
                reasons[slot] = reason
        voided = self._surely_voided(best, reasons)
        return [self._settled(cell, best, reasons, voided) for cell in self.cells.values()], best

    def _with_alternatives(self, best: Trial) -> tuple[Trial, list[str]]:
        """The reading that leaves least to review, and the cells whose other reading would clear another."""
        suspects = []
        for slot, text in self._alternatives(best)[: TRIALS // max(2, len(faults(best.report.marks)))]:
            others = best.blamed.keys() - self.unsure - {slot}
            # A confirmed cell keeps its place in the list, so that confirming brings in no new suspect.
            if others and not self.cells[slot].is_confirmed:
                trial = self._marked({**best.texts, slot: text})
                if others - trial.blamed.keys() and len(trial.blamed) <= len(best.blamed):
                    suspects.append(slot)
                    if len({slot, *trial.blamed, *self.unsure}) < len({*best.blamed, *self.unsure}):
                        best = trial
        return best, suspects

    def _misread_alike(self, best: Trial) -> Iterator[str]:
        """A writer's 1 may look like −1 twice, and the second then seems to follow from the first."""
        seconds = {
            slot: text
            for slot in best.blamed.keys() & self.unsure
            for text, probability in self.cells[slot].guesses[1:2]
            if probability >= LIKELY_ALTERNATIVE and not self.cells[slot].is_confirmed
        }
        if seconds and best.report.marks.consequences:
            blamed = self._marked({**best.texts, **seconds}).blamed
            new = [
                slot
                for slot in blamed.keys() - best.blamed.keys() - self.unsure
                if blamed[slot] is Reason.BLAMED
            ]
            yield from new if len(new) <= len(seconds) else ()

    def _settled(self, cell: Cell, best: Trial, reasons: Mapping[str, Reason], voided: set[str]) -> Cell:
        if cell.box.step in voided and cell.box.kind is not BoxKind.VOID:
            return replace(cell, reason=None)
        if cell.reason is not Reason.PICTURE:
            text = best.texts[cell.slot]
            if cell.slot in reasons:
                text = best.written.declared.get(cell.slot, text)
            cell = cell if text == cell.text else replace(cell, text=text)
        return cell.asked(reasons[cell.slot]) if cell.slot in reasons else cell

    def _surely_voided(self, best: Trial, reasons: Mapping[str, Reason]) -> set[str]:
        sure = [
            cell
            for cell in self.cells.values()
            if cell.is_confirmed or not (cell.reason or cell.slot in reasons)
        ]
        return voided_steps(sure, best.texts)

    def _untyped(self) -> dict[str, str]:
        """Until a text is typed in, the solution's stands in for it, so that the rest can be judged."""
        slots = [
            slot for slot, cell in self.cells.items() if cell.reason is Reason.PICTURE and cell.box.entry
        ]
        return {slot: self.solution[slot].text for slot in slots}

    def _marked(self, texts: Mapping[str, str]) -> Trial:
        written = written_work(list(self.cells.values()), texts)
        cells = {path: self.cells[slot] for path, slot in written.slots.items()}
        work = as_meant(written.work, self.exercise)
        # The sheet says that a blank in a tableau is 0. So a wrong one is a slip, to be carried forward.
        grids = dict.fromkeys(found[0] for path in cells if (found := spot_of(path)))
        zeros = [path for grid in grids for path in Grid(work, grid).zeros()]
        report = self._with_zeros(self._report(work.with_slots(dict.fromkeys(zeros, "0"))), cells)
        inked = report.work.with_slots(dict.fromkeys(zeros, ""))
        blamed = Blame(inked, cells, self.solution).of(report.marks)
        return Trial(texts, written, report, {written.slots[path]: why for path, why in blamed.items()})

    def _report(self, work: Work) -> Report:
        return mark_work(self.exercise, work, self.rubric, earlier=self.earlier)

    def _with_zeros(self, report: Report, cells: Mapping[str, Cell]) -> Report:
        """Outside tableaux the grader takes a blank for no answer. Beside other numbers, it is a zero."""
        blanks = [
            path
            for path in _fields(report)
            if path in cells and cells[path].box.entry is Entry.NUMBER and _is_a_gap(report.work, path)
        ]
        if not blanks:
            return report
        filled = self._report(report.work.with_slots(dict.fromkeys(blanks, "0")))
        still_blamed = _fields(filled)
        right = [path for path in blanks if path not in still_blamed]
        if right and right != blanks:
            filled = self._report(report.work.with_slots(dict.fromkeys(right, "0")))
        return filled if right and filled.score >= report.score else report

    def _alternatives(self, trial: Trial) -> list[tuple[str, str]]:
        """Of the cells that may be why another is blamed. Those that are blamed themselves come first."""
        inked = [cell for cell in self.cells.values() if cell.has_ink]
        following = dict(pairwise([*dict.fromkeys(cell.box.step for cell in inked if cell.box.step), ""]))
        blamed = [self.cells[slot] for slot in trial.blamed.keys() - self.unsure]

        def may_explain(cell: Cell, other: Cell) -> bool:
            if other is cell or (
                cell.box.step and other.box.step not in (cell.box.step, following[cell.box.step])
            ):
                return cell.box.kind is BoxKind.VOID
            here, there = spot_of(cell.slot), spot_of(other.slot)
            return not (here and there) or here[1][0] == there[1][0] or here[1][1] == there[1][1]

        found = [
            (probability + (cell.slot in trial.blamed), cell.slot, text)
            for cell in inked
            for text, probability in _other_readings(cell, is_blamed=cell.slot in trial.blamed)
            if any(may_explain(cell, other) for other in blamed)
        ]
        return [(slot, text) for _, slot, text in sorted(found, key=lambda each: -each[0])]

    def _beside_the_work(self, best: Trial) -> Iterator[str]:
        """Work that seems left out may be among the notes, and a step struck out may be meant as void."""
        is_short = any(each.code in (*OMISSIONS, "skipped-step") for each in best.report.findings)
        struck = Counter(cell.box.step for cell in self.cells.values() if cell.reason is Reason.CORRECTED)
        for cell in self.cells.values():
            is_void = cell.box.kind is BoxKind.VOID
            if cell.has_ink and is_short and (is_void or cell.box.kind is BoxKind.NOTES):
                yield cell.slot
            if is_void and not cell.has_ink and struck[cell.box.step] > FEW:
                yield cell.slot


def _other_readings(cell: Cell, *, is_blamed: bool) -> list[tuple[str, float]]:
    if cell.box.kind is BoxKind.VOID:
        return [("" if cell.text else TICKED, 1)]
    speck = [("", LEAST_ALTERNATIVE)] if is_blamed and not cell.is_sure else []
    return [(text, p) for text, p in (*cell.guesses, *speck) if text != cell.text and p >= LEAST_ALTERNATIVE]


def _fields(report: Report) -> dict[str, None]:
    return dict.fromkeys(path for finding in faults(report.marks) for path in finding.fields)


def _is_a_gap(work: Work, path: str) -> bool:
    """Whether it is a blank in a vector or a matrix that was begun."""
    return not spot_of(path) and work[path].is_blank and not work[field_of(path)].is_blank
