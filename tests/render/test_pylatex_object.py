"""Exercises in a lecturer's own PyLaTeX document."""

import subprocess
import sys

import pylatex
import pytest
from pylatex import NoEscape

import exgen
from exgen.render.pdf import compile_pdf
from tests.pdfs import text_of
from tests.samples import samples

OWN_PREAMBLE = r"""\usepackage[dvipsnames]{xcolor}\definecolor{accent}{gray}{0}
\newcommand{\step}{mio passo}\newcommand{\tableau}{mio tableau}\newcommand{\points}{}\newcommand{\fit}{}"""


def filled(container, *kinds):
    for kind in kinds:
        container.append(exgen.pylatex_statement(samples(kind)[0]))
        container.append(exgen.pylatex_solution(samples(kind)[0], lang="en"))
    container.append(NoEscape(r"\step, \tableau"))


def test_an_article_keeps_its_own_macros_and_gets_exgens_once(monkeypatch):
    monkeypatch.setenv("EXGEN_TEX", "embedded")
    document = pylatex.Document()
    document.preamble.append(NoEscape(OWN_PREAMBLE))
    with document.create(pylatex.Section("Esercizi")) as section:
        filled(section, "simplex", "graphical")
    text = text_of(compile_pdf(source := document.dumps()))
    assert source.count(r"\newcommand{\exgentableau}") == 1
    assert text.count("Si consideri") == 2 and "Optimal solution" in text and "mio passo, mio tableau" in text


def test_slides_take_an_exercise():
    document = pylatex.Document(documentclass="beamer", page_numbers=False)
    document.preamble.append(NoEscape(OWN_PREAMBLE.partition("\n")[2]))
    document.append(NoEscape(r"\begin{frame}[allowframebreaks]"))
    filled(document, "simplex")
    document.append(NoEscape(r"\end{frame}"))
    assert "Optimal solution" in text_of(compile_pdf(document.dumps()))


def test_an_unknown_language_is_refused():
    with pytest.raises(exgen.InputError, match="lang: "):
        exgen.pylatex_statement(samples("simplex")[0], lang="fr")


def test_importing_exgen_loads_no_library_for_printing():
    loaded = "import sys, exgen; print(*{'pylatex', 'PIL', 'fontTools', 'pypdfium2'} & sys.modules.keys())"
    assert subprocess.check_output([sys.executable, "-c", loaded], text=True).strip() == ""
