"""What the student is given and asked."""

from fractions import Fraction

from exgen.document import maths
from exgen.document.blocks import Document, Subquestion, paragraph, subquestion_labels
from exgen.document.programs import posed
from exgen.document.tableaux import Notation
from exgen.kinds.sensitivity.model import Study
from exgen.text import Inline, Math, say, series
from exgen.topics.shown_tableau import objective_row_holds

WEIGHTS = {"inverse": 15, "prices": 15, "cost_range": 25, "rhs_range": 25, "new": 20}


def letters(study: Study) -> dict[str, str]:
    return dict(zip(WEIGHTS, subquestion_labels(study.is_part), strict=False))


def symbols(study: Study) -> dict[str, Inline]:
    """The placeholders that the questions and their labels share."""
    return {
        "cost": Math(f"c_{{{study.variable + 1}}}"),
        "variable": Math(f"x_{{{study.variable + 1}}}"),
        "rhs": Math(f"b_{{{study.row + 1}}}"),
        "row": study.row + 1,
        "new": Math("v" if study.basis.form.problem.names else maths.variable(study.new_name)),
        "new_cost": study.new_cost,
        "new_column": Math(maths.point(study.new_column)),
    }


def label(study: Study, question: str) -> Inline:
    return (f"{letters(study)[question]} ", say(f"sensitivity.label.{question}", **symbols(study)))


def statement(notation: Notation, study: Study) -> Document:
    problem, slacks = study.basis.problem, study.basis.slacks
    added = say(
        "sensitivity.added",
        variables=notation.variables(list(slacks.values())),
        rows=series(i + 1 for i in slacks),
        count=len(slacks),
    )
    return [
        *posed(problem),
        *_optimum(notation, study, added if slacks else ""),
        *(
            Subquestion(letter, _question(study, key), Fraction(WEIGHTS[key], sum(WEIGHTS.values())))
            for key, letter in letters(study).items()
        ),
    ]


def _optimum(notation: Notation, study: Study, added: Inline) -> Document:
    """The tableau, unless the student has found it."""
    task = say("sensitivity.task")
    if study.found_in:
        return [paragraph(say("parts.own-optimum", letter=study.found_in), task)]
    return [*optimal_tableau(notation, study, added), paragraph(task)]


def optimal_tableau(notation: Notation, study: Study, added: Inline = "") -> Document:
    is_converted = notation.sense() is not study.basis.problem.sense
    told = say("sensitivity.tableau-converted" if is_converted else "sensitivity.tableau")
    return [paragraph(added, told, objective_row_holds(notation)), notation.table(study.basis.tableau)]


def _question(study: Study, key: str) -> Inline:
    own = "-earlier" if key == "inverse" and study.found_in else ""
    return say(f"sensitivity.question.{key}{own}", **symbols(study))
