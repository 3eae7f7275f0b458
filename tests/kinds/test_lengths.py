"""The two lengths of a worked solution, for the kinds that run the simplex."""

import re
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import pytest
from msgspec import structs

from exgen.document.blocks import Figure, Paragraph, Table
from exgen.document.plain import plain_text
from exgen.document.style import F_ROW, ROW_ZERO, STYLES
from exgen.exercise import Exercise
from exgen.files.records import ready
from exgen.files.styles import find_style
from exgen.lp.problem import FREE, NONNEGATIVE, Problem
from exgen.own_names import Shown
from exgen.render.terminal import terminal
from exgen.simplex.rules import Rule
from tests.kinds.test_simplex import ONE_PHASE, PRODUCTION, TWO_PHASES
from tests.samples import explained, known_problem, samples

RUNS = ("simplex", "bounded", "matrix", "revised", "dictionary", "dual-simplex")
KINDS = (*RUNS, "read-tableau", "find-the-error")
PADDING = re.compile(r"min\{[^,}]*\}|r(\d)' = r\1(?![ '\d]*[+-]|\d)|\bangolo|variabile aggiunta")
PADOVA = find_style("padova")


def text_of(exercise, *, brief, lang="it"):
    return terminal(Shown(exercise).solution(brief=brief), lang, width=10_000)


def grids(document):
    return [
        [[plain_text(c.content, "it") for c in row] for row in t.rows] for t in document if type(t) is Table
    ]


@pytest.mark.parametrize("name", KINDS)
def test_both_lengths_are_free_of_padding_and_the_brief_one_is_shorter(name):
    lengths = []
    for exercise in samples(name):
        brief, full = (text_of(exercise, brief=is_brief) for is_brief in (True, False))
        assert not PADDING.search(brief + full)
        lengths.append(len(brief.split()) / len(full.split()))
        assert not any(isinstance(block, Figure) for block in Shown(exercise).solution(brief=True))
        assert not re.search(r"[\\$<]\w", text_of(exercise, brief=True, lang="en"))
    assert max(lengths) <= 1 and sum(lengths) / len(lengths) < 0.85


@pytest.mark.parametrize("name", RUNS[:4])
@pytest.mark.parametrize("brief", [True, False])
def test_a_rule_is_stated_once_however_long_the_run(name, brief):
    """What is said of one iteration names its variables or its numbers."""
    for style in STYLES.values():
        solution = Shown(Exercise(known_problem("beale"), name, style=style)).solution(brief=brief)
        told = " ".join(plain_text(block.text, "it") for block in solution if isinstance(block, Paragraph))
        general = [each for each in re.split(r"(?<=[.:]) ", told) if not re.search(r"\d", each)]
        assert len(general) == len(set(general)) > 0


@pytest.mark.parametrize("problem", [ONE_PHASE, PRODUCTION])
@pytest.mark.parametrize("style", [ROW_ZERO, F_ROW, PADOVA], ids=lambda style: style.name)
def test_the_operations_beside_a_tableau_give_the_next_one(problem, style):
    tables = grids(Shown(Exercise(problem, style=style)).solution(brief=True))
    width = len(tables[-1][0])
    assert len(tables) == 3
    for before, after in pairwise(tables):
        names = [row[-1][:2] for row in before[1:]]
        rows = {
            name + prime: [Fraction(cell) for cell in row[1:width]]
            for table, prime in ((before, ""), (after, "'"))
            for name, row in zip(names, table[1:], strict=True)
        }
        for name, row in zip(names, before[1:], strict=True):
            terms = re.findall(r"(-?)([\d/]*)(r\d'?)", row[-1].split("=")[-1].replace(" ", ""))
            scaled = ([Fraction(sign + (size or "1")) * a for a in rows[each]] for sign, size, each in terms)
            assert list(map(sum, zip(*scaled, strict=True))) == rows[name + "'"]


def test_the_brief_solution_gives_each_objective_in_the_nonbasic_variables():
    text = text_of(Exercise(TWO_PHASES), brief=True)
    assert "si ha w = 3 - 2x2 + x3 + x4" in text
    assert "si ha z = -5/2 - 1/2 x3 - 3/2 x4" in text
    assert "Iterazione 1. Entra x2; min{2/1, 1/1, 3/1} = 1, quindi esce xa2." in text
    assert "x* = (0, 3), con valore minimo z* = -6" in text


def test_a_value_signed_against_its_row_is_named_as_an_exception():
    odd = Exercise(ONE_PHASE, style=structs.replace(ROW_ZERO, corner="z"))
    for brief in (True, False):
        assert "fa eccezione" in text_of(odd, brief=brief)
        assert "fa eccezione" not in text_of(Exercise(ONE_PHASE), brief=brief)


@pytest.mark.parametrize("name", KINDS)
def test_the_words_are_the_styles_and_reasons_are_asked_for(name):
    plain, shadowy = (explained(replace(samples(name)[0], style=style)) for style in (ROW_ZERO, F_ROW))
    assert "motivando" in plain
    assert not re.search(r"ombra|di simplesso", plain) and not re.search(r"scarto|ridott", shadowy)
    assert ("z_j" in plain) == (name == "revised")
    assert name != "revised" or "z_j - c_j che servono, cioè i costi ridotti cambiati di segno" in plain


def test_the_duals_have_the_styles_letter_and_their_sign_rule():
    text = explained(Exercise(TWO_PHASES, style=PADOVA))
    assert "u_i = -c̄_j per un vincolo ≤ e u_i = c̄_j per un vincolo ≥" in text
    assert "u3 = -c̄5 = -2" in text


def test_a_maximum_turned_into_a_minimum_is_labelled_and_named_as_such():
    text = explained(ready(Exercise(PRODUCTION, "find-the-error", style=PADOVA)))
    assert "contiene i costi ridotti del problema di minimo" in text
    assert re.search(r"^ +-z' +│", text, re.MULTILINE)


def test_blands_rule_is_named_with_the_order_of_a_free_variables_halves():
    problem = replace(Problem.of("max", [1, -1], [([1, 1], "<=", 4)]), bounds=(FREE, NONNEGATIVE))
    text = terminal(Shown(Exercise(problem, rule=Rule.BLAND)).statement(), "it", width=10_000)
    assert (
        "Applicare la regola di Bland. Posto x1 = x1⁺ - x1⁻, l'ordine delle variabili è x1⁺, x1⁻, x2;" in text
    )
    assert "indice minimo" not in text


def test_solve_gives_either_length(run):
    Path("p.txt").write_text("max 3x1 + 2x2\n2x1 + x2 <= 4\nx1 + 3x2 <= 6\n")
    brief, full = run("solve p.txt --solutions brief").stdout, run("solve p.txt").stdout
    assert "z* = 34/5" in brief and "Soluzione duale" not in brief and "Soluzione duale" in full
