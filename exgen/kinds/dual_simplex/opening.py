"""The student's first tableau: the drafts that may come before it, and its usual mistakes."""

from collections.abc import Iterator

from exgen.document.tableaux import Notation
from exgen.document.text import Math, joined, say
from exgen.grading.marks import Finding
from exgen.grading.tableaux.diagnosis import Diagnosis
from exgen.grading.tableaux.fitting import Target, best_fit, on_paper
from exgen.grading.tableaux.opening import setup_cause
from exgen.grading.tableaux.written import Written
from exgen.kinds.dual_simplex.narrator import row_equation
from exgen.kinds.dual_simplex.start import Start

MAX_DRAFTS = 4


def without_drafts(tableaux: list[Written], start: Start, notation: Notation) -> list[Written]:
    """Work may open with the given tableau, or with rows not yet negated or cleared. Those carry no marks."""
    first = start.tableau
    leading: list[int] = []
    for index, written in enumerate(tableaux[: MAX_DRAFTS + 1]):
        if start.before and written.height < len(first.rows) and written.width < first.width:
            continue
        units = written.unit_columns()
        if set(units) >= set(first.basis):
            return tableaux[index:]
        leading.append(index)
        if len(set(units.values())) == written.height:
            break
    target = Target(first, [on_paper(first, notation)])
    nearest = min(
        reversed(leading), key=lambda k: best_fit(tableaux[k], target, notation).distance, default=0
    )
    return tableaux[nearest:]


def retold(findings: list[Finding], diagnosis: Diagnosis, start: Start) -> list[Finding]:
    """A row with the wrong sign, or a wrong added row, is one mistake however many cells it spoils."""
    own = list(_row_mistakes(diagnosis, start))
    covered = {cell for finding in own for cell in finding.cells}
    return [*(f for f in findings if f.code != "setup" or not f.cells or set(f.cells) - covered), *own]


def _row_mistakes(diagnosis: Diagnosis, start: Start) -> Iterator[Finding]:
    fit, notation, first = diagnosis.fit, diagnosis.notation, start.tableau
    causes: dict[str, list[int]] = {}
    for row, wrong in fit.wrong.items():
        is_added = start.before is not None and row == len(first.rows) - 1
        if is_added and any(j in first.basis[:-1] for j in wrong) and len(wrong) > 1:
            causes["not-cleared"] = [row]
        elif (
            row >= 0 and len(wrong) > 1 and setup_cause(fit, row, notation) and (is_added or not start.before)
        ):
            causes.setdefault("row-sign", []).append(row)
        elif is_added:
            causes["new-row"] = [row]
    for cause, rows in causes.items():
        dues = (
            say("dual-simplex.row-due", row=diagnosis.row_name(i), equation=Math(row_equation(first, i)))
            for i in rows
        )
        cells = [(i, j) for i in rows for j in fit.wrong[i]]
        yield diagnosis.finding("setup", joined((say(f"dual-simplex.setup-{cause}"), *dues)), cells)
