"""Where things stand on the page."""

import shutil
from contextlib import closing
from fractions import Fraction
from pathlib import Path

import pypdfium2
import pytest

from exgen.document.blocks import Figure, Heading, Paragraph, PartHeading, Subquestion, formula
from exgen.document.drawing import Label
from exgen.document.own_text import own_text
from exgen.document.programs import program
from exgen.files.banks import Front
from exgen.lp.problem import Problem
from exgen.render.pdf import compile_pdf
from exgen.render.templates import PrintedPaper, Templates
from exgen.render.terminal import plain_lines
from tests.pdfs import pages_of, text_of

RELEASE_1 = Path(__file__).parents[1] / "data/templates/v1"
PHASE_ONE = program(Problem.of("min", [0, 0, 1], [([1, 2, 1], "=", 4)]), objective="w")
PARTS = [
    Heading("Titolo", 1),
    PartHeading("a)", "Primo " + "parola " * 20 + "Ultimo", "ID-A"),
    Subquestion("iii)", "Interno " + "parola " * 20 + "Seguito"),
    Heading("Soluzione"),
    PHASE_ONE,
    Heading("Altro", 1),
]


def exercise(name, lines):
    parts = [PartHeading("a)", "parte"), *[Paragraph("riga")] * lines, PartHeading("b)", f"fine {name}")]
    return [Heading(f"inizio {name}", 1), *parts]


def printed(design, papers, templates=None, **front):
    return compile_pdf(
        Templates(templates).source(design, Front(**front), papers, two_sided=design == "sheet")
    )


def box_of(word, page):
    """Its first letter's left, bottom, right and top, in millimetres."""
    text = page.get_textpage()
    return [side * 25.4 / 72 for side in text.get_charbox(text.search(word, True).get_next()[0])]


def test_an_exercise_stays_whole_and_each_paper_counts_its_own_pages():
    long = PrintedPaper([*exercise("A", 18), *exercise("B", 18), *exercise("C", 50)], points=Fraction(61, 2))
    pages = pages_of(printed("sheet", [long, PrintedPaper(exercise("D", 1))], university="Ateneo"))
    assert [[name for name in "ABCD" if f"inizio {name}" in page] for page in pages] == [
        *map(list, ["A", "B", "C", "", "D"])
    ]
    assert "fine A" in pages[0] and "fine B" in pages[1]
    assert pages[0].startswith("Ateneo") and "Totale: 30,5 punti" in pages[0] and "Totale" not in pages[4]
    ends = ["sul retro 1/4", "alla pagina seguente 2/4", "sul retro 3/4", "Operativa 4/4", "Operativa 1/1"]
    assert [page[-len(end) :] for page, end in zip(pages, ends, strict=True)] == ends


def test_parts_and_their_questions_hang_from_their_labels():
    with closing(pypdfium2.PdfDocument(printed("solutions", [PrintedPaper(PARTS)]))) as pdf:
        left = {
            word: round(box_of(word, pdf[0])[0])
            for word in ("Primo", "iii)", "Interno", "Soluzione", "Altro")
        }
        assert left == {"Primo": 29, "iii)": 29, "Interno": 36, "Soluzione": 29, "Altro": 22}
        assert box_of("ID-A", pdf[0])[0] > 175


def test_a_terminal_nests_them_too():
    lines = [line for line in plain_lines(PARTS, "it", 100) if line]
    assert [line[:11] for line in lines[2:7]] == [
        "a) Primo pa",
        "   parola p",
        "   iii) Int",
        "        par",
        "   Soluzion",
    ]


def test_an_objective_stands_beside_its_terms():
    assert plain_lines([PHASE_ONE], "it", 80)[0].strip() == "min w = x3"
    assert "min w = x3" in text_of(printed("document", [PrintedPaper([PHASE_ONE])]))


def test_a_page_of_solutions_is_filled():
    """Neither a heading, a run of formulas nor a figure that nearly fits ends a page early."""
    lines = [Paragraph("riga")] * 24
    figure = Figure(100, 90, (Label((50, 45), "figura"),), "")
    endings = (
        [Heading("Esercizio", 1), *lines],
        [formula("x = 1")] * 30,
        [Heading("Regione"), figure, *lines],
    )
    papers = [PrintedPaper([*lines, *ending]) for ending in endings]
    first, _, second, _, third, _ = pages_of(printed("solutions", papers))
    assert "Esercizio" in first and second.count("x = 1") > 8 and "figura" in third


@pytest.mark.parametrize("names", [["preamble"], ["header", "sheet"]])
def test_templates_of_release_1_print_all_that_came_later(names, tmp_path):
    for name in names:
        shutil.copy(RELEASE_1 / f"{name}.tex.j2", tmp_path)
    body = [*PARTS, *own_text(r"$\mathbb{R}$ e ancora")]
    text = text_of(printed("sheet", [PrintedPaper(body, "Иван", points=Fraction(30))], tmp_path))
    assert all(due in text for due in ("Иван", "a) Primo", "ID-A", "iii) Interno", "e ancora"))
