"""What the student is asked."""

from exgen.document import maths
from exgen.document.blocks import Document, paragraph
from exgen.document.programs import posed, written_out
from exgen.exercise import Exercise
from exgen.kinds.row_basis import symbols
from exgen.kinds.row_basis.rows import in_rows
from exgen.kinds.row_basis.start import RowBasisData, run_of
from exgen.lp.problem import Relation, Sense
from exgen.simplex.rules import Rule
from exgen.text import Inline, Math, joined, say, series
from exgen.topics.quiz_rules import listed_rules


def statement(exercise: Exercise) -> Document:
    run, style, given = run_of(exercise), exercise.style, exercise.data_as(RowBasisData)
    if given.start_rows:
        start = say("row-basis.from-rows", basis=symbols.index_set(run.starts[0].columns))
    else:
        start = say("row-basis.from-point", point=Math(maths.point(given.start_point)))
    rule = "" if exercise.rule is Rule.ANY else symbols.told(run.method, style, f"rule-{exercise.rule}")
    method, steps = (symbols.told(run.method, style, key) for key in ("adjective", "asked"))
    task = say("row-basis.task", method=method, start=start, y=Math(style.dual_letter), steps=steps)
    return [
        *posed(exercise.problem),
        paragraph(task, rule, say("row-basis.conclude")),
        paragraph(_numbering(exercise), symbols.told(run.method, style, "symbols")),
    ]


def _numbering(exercise: Exercise) -> Inline:
    """A model that the student has to write is not given away."""
    if exercise.builds_on.model:
        return say("row-basis.own-numbering")
    problem = exercise.problem
    further = list(enumerate(in_rows(problem).constraints, 1))[len(problem.constraints) :]
    rows = series((f"({i}) ", written_out(row)) for i, row in further)
    is_turned = any(row.relation is Relation.GE for row in problem.constraints)
    has_equation = any(row.relation is Relation.EQ for row in problem.constraints)
    return joined(
        (
            say("row-basis.numbering"),
            say("row-basis.minimum") if problem.sense is Sense.MIN else "",
            say("row-basis.turned") if is_turned else "",
            say("row-basis.equations") if has_equation else "",
            say("row-basis.further-rows", rows=rows, count=len(further)) if further else "",
        )
    )


def quiz_rules(exercise: Exercise) -> Document:
    """They leave one right answer for each box."""
    run, style = run_of(exercise), exercise.style
    rule = Rule.DANTZIG if exercise.rule is Rule.DANTZIG else Rule.BLAND
    start = say("row-basis.quiz-start", basis=symbols.index_set(run.starts[0].columns))
    rules = (
        symbols.told(run.method, style, f"rule-{rule}"),
        say("row-basis.quiz-order"),
        say("row-basis.quiz-stop"),
    )
    return listed_rules((start, *rules) if len(run.starts) > 1 else rules)
