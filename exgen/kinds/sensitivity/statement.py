"""What the student is given and asked."""

from fractions import Fraction

from msgspec.structs import replace

from exgen.document import maths
from exgen.document.blocks import Document, Subquestion, paragraph, subquestion_labels
from exgen.document.programs import posed
from exgen.document.tableaux import Notation
from exgen.kinds.sensitivity.model import Basis, Study
from exgen.text import Inline, Math, say, series
from exgen.topics.narration.iteration import cost_words
from exgen.topics.programs.slacks import slack_name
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
        "new": Math("n" if study.basis.form.problem.names else maths.variable(study.new_name)),
        "new_cost": study.new_cost,
        "new_column": Math(maths.point(study.new_column)),
    }


def label(study: Study, question: str) -> Inline:
    return (f"{letters(study)[question]} ", say(f"sensitivity.label.{question}", **symbols(study)))


def statement(notation: Notation, study: Study) -> Document:
    return [
        *posed(study.basis.problem),
        *_optimum(notation, study),
        *(
            Subquestion(
                letter, _question(notation, study, key), Fraction(WEIGHTS[key], sum(WEIGHTS.values()))
            )
            for key, letter in letters(study).items()
        ),
    ]


def _optimum(notation: Notation, study: Study) -> Document:
    """The tableau, unless the student has found it. Whether it is a maximum is part of a model."""
    task = say("sensitivity.task", problem=say(f"sensitivity.about-{_subject(study)}"))
    if study.found_in:
        return [paragraph(say("parts.own-optimum", letter=study.found_in), task)]
    return [*optimal_tableau(notation, study.basis, study.is_modelled, False), paragraph(task)]


def _subject(study: Study) -> str:
    return "model" if study.is_modelled else study.basis.problem.sense


def optimal_tableau(notation: Notation, basis: Basis, is_modelled: bool, is_found: bool) -> Document:
    """Earlier parts may have had the student write the model, or find the optimum."""
    slacks = basis.slacks
    added = say(
        "sensitivity.added",
        variables=notation.variables(list(slacks.values())),
        rows=series(i + 1 for i in slacks),
        slacks=slack_name(notation.style, len(slacks)),
        count=len(slacks),
    )
    # Costs above the columns would give a model away, or be opposite to those that the questions call c.
    shows_costs = notation.style.shows_costs and not (notation.is_converted or is_modelled)
    shown = Notation(replace(notation.style, shows_costs=shows_costs), notation.form)
    return [
        paragraph(added if slacks else "", *_what_it_holds(notation, is_modelled and not is_found)),
        shown.table(basis.tableau),
    ]


def _what_it_holds(notation: Notation, hides_sense: bool) -> tuple[Inline, Inline]:
    if hides_sense and not notation.style.keeps_max:
        return say("sensitivity.tableau-of-model"), say(
            "tableau.row-holds-converted", **cost_words(notation, 2)
        )
    told = say("sensitivity.tableau-converted" if notation.is_converted else "sensitivity.tableau")
    return told, objective_row_holds(notation)


def _question(notation: Notation, study: Study, key: str) -> Inline:
    own = "-earlier" if key == "inverse" and study.found_in else ""
    return say(f"sensitivity.question.{key}{own}", y=Math(notation.style.dual_letter), **symbols(study))
