import re
from pathlib import Path

import pytest

from exgen.document.blocks import Paragraph
from exgen.errors import InputError, OutputError
from exgen.files.banks import Bank, Front
from exgen.kinds import kind_names
from exgen.render import engine
from exgen.render.pdf import Typesetter, compile_pdf
from exgen.render.sheets import solutions
from exgen.render.splitting import join_pdfs, papers_of
from exgen.render.templates import PrintedPaper, Templates
from tests.pdfs import blank_pdf, pages_of, text_of
from tests.samples import samples

RELEASE_1 = Path(__file__).parents[1] / "data/templates/v1"
TITLE = r"A & 5% x_1 $ # \input{x} ~ ^ <b> -- Niccolò"


def source(templates=None, text="testo", **front):
    return Templates(templates).source("sheet", Front(**front), [PrintedPaper([Paragraph(text)])])


def test_a_title_prints_as_typed(each_engine):
    printed = text_of(compile_pdf(source(title=TITLE, course="Ștefan 你好 🙂", text="α ≤ 3\x00")))
    assert TITLE.replace(" ", "").removesuffix("ò") in printed.replace(" ", "")
    assert "tefan" in printed.replace(" ", "").lower()


def test_every_kind_prints_on_each_engine(each_engine):
    exercises = [samples(name)[0] for name in kind_names()]
    with Typesetter() as typesetter:
        pdf = typesetter.submit(
            "all",
            Templates().source(
                "solutions", Front(), [PrintedPaper(solutions(Bank(tuple(exercises)).whole_paper()))]
            ),
        ).result()
        assert not re.findall(r"Overfull.*|Missing character.*", pdf.log)
        printed = text_of(pdf.path)
        assert all(exercise.id in printed for exercise in exercises)


def test_a_teacher_can_replace_one_template(tmp_path):
    (tmp_path / "header.tex.j2").write_text(r"\beginpaper{} Politecnico, << title >>\par", encoding="utf-16")
    assert text_of(compile_pdf(source(tmp_path, title="50%"))).startswith("Politecnico, 50% testo")


def test_a_broken_template_is_named(tmp_path):
    (tmp_path / "header.tex.j2").write_text("<< nonsense >>")
    with pytest.raises(InputError, match="'nonsense' is undefined"):
        source(tmp_path)


def test_a_tex_failure_is_short_and_keeps_the_log(tmp_path):
    with pytest.raises(
        OutputError, match=r"sheet.pdf: pdflatex failed: Undefined control sequence.*sheet.log"
    ):
        compile_pdf(source().replace("testo", r"\nonsense"), "sheet", tmp_path)
    assert r"\nonsense" in (tmp_path / "sheet.log").read_text()
    assert not list(tmp_path.glob("*.pdf"))


def test_there_is_no_shell_escape(each_engine, tmp_path):
    compile_pdf(source().replace("testo", rf"\immediate\write18{{touch {tmp_path}/escaped}}"))
    assert not (tmp_path / "escaped").exists()


def test_an_engine_that_lacks_a_package_gives_way_to_the_next(tmp_path, monkeypatch):
    working, poor = engine.engines()[0], tmp_path / "pdflatex"
    poor.write_text('#!/bin/sh\necho "! LaTeX Error: File \\`tikz.sty\' not found." > document.log\nexit 1\n')
    poor.chmod(0o755)
    monkeypatch.setattr(engine, "system_engine", lambda: poor)
    monkeypatch.setattr(engine, "embedded_engine", lambda: working)
    assert "testo" in text_of(compile_pdf(source()))


def test_with_no_engine_the_error_says_what_to_install(monkeypatch):
    monkeypatch.setattr(engine, "system_engine", lambda: None)
    monkeypatch.setattr(engine, "embedded_engine", lambda: None)
    with pytest.raises(OutputError, match="apt-get install texlive-latex-recommended"):
        Typesetter()


def test_a_run_that_never_ends_is_stopped():
    with Typesetter(timeout=1) as typesetter, pytest.raises(OutputError, match="1 s"):
        typesetter.submit("endless", source().replace("testo", r"\def\again{\again}\again")).result()


@pytest.mark.parametrize("templates", [None, RELEASE_1])
def test_a_paper_alone_has_no_padding_and_a_head_start_changes_nothing(templates, each_engine):
    papers = [PrintedPaper([Paragraph(f"riga {k}") for k in range(lines)]) for lines in (1, 60, 100, 1)]
    designs = Templates(templates)
    text = designs.source("sheet", Front(), papers, two_sided=True)
    with Typesetter() as typesetter:
        typesetter.preload(text.partition(r"\begin{document}")[0], runs=2)
        runs = [typesetter.submit("sheet", text) for _ in range(3)]
        first, *others = ([pages_of(paper) for paper in papers_of(run.result())] for run in runs)
    assert [len(pages) for pages in first] == [1, 2, 3, 1]
    assert others == [first, first]


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="no device that is always full")
def test_a_full_disk_is_told_once_when_pdfs_are_joined(tmp_path, capfd):
    part = blank_pdf(r"\begin{document}" + r"\beginpaper{}" * 200, tmp_path).result()
    with pytest.raises(OutputError, match="space"):
        join_pdfs([part], Path("/dev/full"))
    assert not capfd.readouterr().err
