"""The end of a path: what its last page shows, and whether the conclusion follows from that."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from exgen.document.work import Work
from exgen.grading.conclusion import Conclusion, Outcome
from exgen.grading.marks import Finding, Verdict
from exgen.grading.path.follower import StudentPath
from exgen.grading.path.shares import share_out
from exgen.grading.path.standing import Standing
from exgen.grading.score import Stage
from exgen.lp.numbers import ZERO, Vector, difference, plus
from exgen.lp.problem import Status
from exgen.simplex.tableau import Tableau
from exgen.simplex.trace import Trace
from exgen.text import say


def conclude(path: StudentPath, answer: Work, truth: Trace) -> None:
    """Judge the answer to a whole run, and weigh the stages."""
    conclusion = Conclusion(path.sheet, answer, truth.problem, Outcome.of(truth))
    own = own_outcomes(path, truth)
    if not conclusion.is_right and any(outcome.status is Status.OPTIMAL for outcome in own):
        # To stop is right once the work is mended, and the student may read their own numbers.
        priced, written = _last_versions(path)[0], path.pages[-1].standing.own
        own[:0] = (
            _optimum(path, each, truth) for each in ([priced] if priced == written else [priced, written])
        )
    if _counts(path, conclusion):
        if has_worked(path) and (last := path.finished or path.standing):
            tableau = last.priced_out().own
            path.sheet.keep(tableau=tableau, point=path.judge.notation.form.original_point(tableau.point()))
        if conclusion.status and _is_backed(conclusion, own):
            _charge_for_not_pricing(path)
    mark_ending(path, conclusion, own, lambda claim, last: _objection(path, last, conclusion, claim, truth))


def mark_ending(
    path: StudentPath,
    conclusion: Conclusion,
    own: Sequence[Outcome],
    objection: Callable[[Status, Standing], Verdict],
    misread: Callable[[Vector], Verdict] | None = None,
) -> None:
    """Mark the conclusion by `own`, the outcomes of the last page, and weigh the stages.

    `objection` says why that page does not back a claim.
    """

    def unbacked(claim: Status) -> Verdict:
        if path.standing:
            return objection(claim, path.standing)
        if conclusion.is_right:
            return Verdict("missing-work", say("answer.bare"))
        return Verdict("wrong-answer", say("answer.bare-and-wrong"))

    stage, is_backed, declared = (
        Stage(say("steps.answer")),
        _is_backed(conclusion, own),
        declared_mistake(path),
    )
    if not _counts(path, conclusion):
        stage.worth = ZERO
    else:
        conclusion.mark(stage, own, unbacked, misread)
        if conclusion.is_right and not is_backed and conclusion.status:
            path.sheet.findings.append(Finding.at(*unbacked(conclusion.status), conclusion.node))
        if not conclusion.is_right and not has_worked(path):
            stage.worth = ZERO  # A wrong answer read from pages that earned nothing is a guess.
    share_out(path, stage, is_backed, declared)


def own_outcomes(path: StudentPath, truth: Trace) -> list[Outcome]:
    """What the last page gives, as written and with its slips mended."""
    return [outcome for version in _last_versions(path) for outcome in _outcomes(path, version, truth)]


def declared_mistake(path: StudentPath) -> Finding | None:
    """A pivot that is declared on the last page is judged although nothing follows it."""
    is_judged = path.pages and not path.is_other_problem and not path.is_over
    verdict = path.declared_verdict() if is_judged else None
    if is_judged and not verdict and (slip := path.misdeclared()):
        path.sheet.remarks.append(path.pages[-1].blamed_for_pivot(slip))
    return verdict and path.pages[-1].blamed_for_pivot(verdict)


def has_worked(path: StudentPath) -> bool:
    """Whether there is work for a conclusion to follow from."""
    if not path.pages or path.pages[-1].is_lost:
        return False
    stages = path.stages[1:] if path.reference.pivots else path.stages
    return any(stage.worth and not any(stage is idle for idle in path.idle) for stage in stages)


def _counts(path: StudentPath, conclusion: Conclusion) -> bool:
    """After a first page of another problem, a bare outcome is as likely that problem's."""
    if not path.is_other_problem:
        return True
    return conclusion.is_right and (conclusion.status is Status.OPTIMAL or has_worked(path))


def _is_backed(conclusion: Conclusion, own: Sequence[Outcome]) -> bool:
    return any(conclusion.status in (None, outcome.status) for outcome in own)


def _last_versions(path: StudentPath) -> list[Tableau]:
    return [
        version for each in (path.standing, path.finished) if each for version in each.priced_out().versions
    ]


def _outcomes(path: StudentPath, tableau: Tableau, truth: Trace) -> list[Outcome]:
    statuses = path.judge.method.outcomes(tableau)
    return [_optimum(path, tableau, truth) if each is Status.OPTIMAL else Outcome(each) for each in statuses]


def _optimum(path: StudentPath, tableau: Tableau, truth: Trace) -> Outcome:
    """The point is also read as wrong row labels give it, and the corner may leave out the constant."""
    form, labels = path.judge.notation.form, path.pages[-1].labels
    named = {j: k for j, k in labels.items() if 0 <= k < len(tableau.names)}
    relabelled = [replace(tableau, basis=tuple(named.get(j, j) for j in tableau.basis))] if named else []
    first_slack = sum(column.row is None for column in form.columns)
    columns = [each.point() for each in (tableau, *relabelled)]
    points = tuple((*form.original_point(point), *point[first_slack:]) for point in columns)
    value = form.original_value(difference(plus(tableau.value, truth.form.constant), form.constant))
    return Outcome(Status.OPTIMAL, points, value, columns=columns[0][: tableau.width])


def _charge_for_not_pricing(path: StudentPath) -> None:
    """The conclusion holds, but no tableau in canonical form shows it."""
    if path.pages[-1].standing.is_raw and not path.finished and (verdict := path.not_priced_out()):
        path.sheet.charge(path.stages[-1], path.pages[-1].blamed(verdict))


def _objection(
    path: StudentPath, standing: Standing, conclusion: Conclusion, claim: Status, truth: Trace
) -> Verdict:
    last, is_right = standing.priced_out().own, conclusion.is_right
    if (
        not is_right
        and standing.is_raw
        and path.judge.method.shows(standing.own, claim)
        and (raw := path.not_priced_out())
    ):
        return raw
    point = path.judge.notation.form.original_point(last.point())
    if is_right and not (claim is Status.OPTIMAL and conclusion.gives(Outcome(claim, (point,)))):
        return Verdict("missing-work", say("answer.unbacked"))
    return path.judge.objection(last, claim, truth.status)
