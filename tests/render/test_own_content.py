"""A lecturer's own LaTeX, pictures and formulas, from the plan to the page."""

import base64
import io
import re
import shutil
from contextlib import closing
from pathlib import Path

import pypdfium2
import pytest
from PIL import Image

import exgen
from exgen.course.exam import deal
from exgen.document.blocks import OwnLatex, Picture
from exgen.document.own_maths import FUNCTIONS
from exgen.document.own_text import own_text
from exgen.document.symbols import SIGNS, SYMBOLS
from exgen.files.banks import Front
from exgen.files.plans import read_plan
from exgen.render.html import Html
from exgen.render.pdf import compile_pdf
from exgen.render.pictures import artworks
from exgen.render.templates import PrintedPaper, Templates
from exgen.render.terminal import terminal
from tests.pdfs import pages_of, text_of

FRAGMENT = r"""\usepackage{url}\DeclareMathOperator{\rank}{rank}
\newcommand{\who}{primo}\renewcommand{\le}{MAI}
Il \who{} vincolo è il \eqref{v}: \begin{equation}\label{v} x \in \mathbb{R} \end{equation} \input{parts/more}
% \input{unused} e la risposta è 42
"""
WHOLE = r"""\documentclass[12pt]{article}[10pt]
\usepackage[latin1]{inputenc}\usepackage[italian]{babel}\usepackage{amssymb,graphicx}
\graphicspath{{parts/}}\newcommand{\who}{secondo}
\begin{document} Perché il \who? \includegraphics[width=1cm]{red} \end{document}
"""


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def image(size=(240, 120), format="PNG", mode="RGB", colour="red", **options):
    buffer = io.BytesIO()
    Image.new(mode, size, colour).save(buffer, format, **options)
    return buffer.getvalue()


def write(files):
    for name, content in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(content.encode() if isinstance(content, str) else content)


def test_own_files_print_for_a_class_and_the_bank_and_the_source_need_them_no_more(run, monkeypatch):
    monkeypatch.setenv("EXGEN_TEX", "embedded")
    plan = """[[exercise]]\ntex = "a.tex"\n[[exercise]]\ntex = "b.tex"
    [[exercise]]\ntext = 'Vale $x \\le 3$?'\npicture = "parts/red.png"\n"""
    files = {
        "a.tex": FRAGMENT,
        "b.tex": WHOLE.encode("latin-1"),
        "parts/more.tex": "Altro.",
        "unused.tex": "?",
    }
    write(
        {f"in/{name}": each for name, each in {**files, "parts/red.png": image(), "plan.toml": plan}.items()}
    )
    bank = deal(read_plan("in/plan.toml"), "seed", variants=3)
    exgen.save_bank("bank.json", bank)
    shutil.rmtree("in")
    run("sheet --from bank.json")
    source = Path("out/sheet.tex").read_text(encoding="utf-8")
    text = text_of(compile_pdf(source))
    for due in ("Il primo vincolo è il (1)", "Altro.", "Perché il secondo?", "Vale x ≤ 3?"):
        assert text.count(due) == 3
    assert source.count(r"\exgendefinepicture{") == 3
    assert Path("out/sheet.pdf").read_bytes().count(b"/Width 240/") == 1
    [question] = bank.questions[0].pool
    assert [each.name for each in question.attachments] == ["parts/more.tex"]
    for shown in (Html("it").blocks(question.statement()), terminal(question.statement(), "it")):
        assert "Il primo vincolo" in shown and "42 " not in shown


def test_a_tex_error_names_the_exercise_the_file_and_the_line(run):
    write(
        {
            "q.tex": "Uno\n\ndue \\nonsense tre\n",
            "plan.toml": '[[exercise]]\ntext = "Uno"\n[[exercise]]\ntex = "q.tex"',
        }
    )
    said = run("sheet --plan plan.toml", status=1).stderr
    assert "exercise 2: q.tex: line 3: LaTeX does not know the command \\nonsense" in said
    assert not Path("out").exists() and not Path("banks").exists()


@pytest.mark.parametrize(
    ("source", "files", "cause"),
    [
        (r"\input{b}", (("b.tex", b"\n$x^1^2$"),), "b.tex: line 2: .*Double superscript"),
        (r"\includegraphics{gone}", (), "line 1: gone is neither beside the question"),
        ("a\n\\textbf{b\n\nc", (), "line 2: a { is never closed"),
        ("% only a comment", (), "it prints nothing"),
        ("x", (("../b.tex", b"x"),), "outside the question's folder"),
    ],
)
def test_latex_that_cannot_be_typeset_is_refused_with_its_cause(source, files, cause, monkeypatch):
    monkeypatch.setenv("EXGEN_TEX", "embedded")
    with pytest.raises(exgen.InputError, match=cause):
        artworks(OwnLatex("q.tex", source, files), "it")


@pytest.mark.parametrize(
    ("entry", "content", "cause"),
    [
        ('picture = "f"', b"GIF89a", "f: not a PNG, JPEG or PDF"),
        ('picture = "f"', image()[:100], "damaged or cut short"),
        ('picture = "f"', b"%PDF-1.4 no more", "the PDF is damaged"),
        ('picture = "f"', image((8000, 8000), mode="1"), "more than 50 million pixels"),
        (
            'picture = "f"',
            image(format="PDF", save_all=True, append_images=[Image.new("L", (9, 9))]),
            "2 pages",
        ),
        ('picture = "gone.png"', b"", "gone.png: "),
        (r'picture = "a\figura.png"', b"", "write the path with /"),
        ('tex = "Sia $x$"', b"", "tex is the name of a LaTeX file"),
        ('tex = "in/q.tex"', b"", r"\.\./f: this file is hidden or outside"),
        ("text = ['Uno', '$x']", b"", "entry 2 of the pool: text: a \\$ has no partner"),
        ("text = 'Uno'\nsolution = \"$\\beta$\"", b"", r"solution: \\beta has lost its backslash"),
    ],
    ids=range(11),
)
def test_a_plan_refuses_what_it_could_not_print(entry, content, cause):
    write({"f": content, "in/q.tex": r"\input{../f}", "plan.toml": f"[[exercise]]\n{entry}"})
    with pytest.raises(exgen.InputError, match=f"exercise 1: .*{cause}"):
        read_plan("plan.toml")


def turned():
    exif = Image.Exif()
    exif[0x0112] = 6
    return image(format="JPEG", exif=exif)


@pytest.mark.parametrize(
    ("content", "millimetres"),
    [
        (image(), (51, 25)),
        (image((1200, 600), dpi=(600, 600)), (51, 25)),
        (image((3000, 600)), (159, 32)),
        (image((600, 1200)), (55, 110)),
        (turned(), (25, 51)),
        (image(format="PDF"), (85, 42)),
    ],
    ids=range(6),
)
def test_a_picture_has_a_sensible_size(content, millimetres):
    [artwork] = artworks(Picture(content), "it")
    assert (round(artwork.width * 25.4 / 72), round(artwork.height * 25.4 / 72)) == millimetres


@pytest.mark.parametrize(
    ("mode", "colour", "due"), [("RGBA", (0, 0, 0, 0), 255), ("I;16", 257 * 100, 100), ("LA", (7, 255), 7)]
)
def test_a_picture_keeps_its_shades_in_html(mode, colour, due):
    html = Html("it").blocks([Picture(image(mode=mode, colour=colour))])
    shown = Image.open(io.BytesIO(base64.b64decode(re.search('base64,(.*?)"', html)[1])))
    assert shown.convert("RGB").getpixel((0, 0)) == (due, due, due)


def test_every_known_sign_and_each_sort_of_picture_prints_on_the_poorer_engine(monkeypatch):
    monkeypatch.setenv("EXGEN_TEX", "embedded")
    commands = (*(f"\\{name}" for name in SYMBOLS), *sorted(FUNCTIONS), *SIGNS)
    formulas = r"""$\left\{\begin{array}{r|l} [a] & ℝ \\ \hline * & \text{è 5%} \end{array}\right.$
    \begin{align*} a &= \sqrt[3]{b} \\ c &\subsetneq \sum\limits_{\substack{i\\j}} x'^2 \end{align*}"""
    body = [*own_text(" ".join(f"$a {each} b$" for each in commands) + " ".join(SIGNS) + formulas)]
    colours = {"PNG": (255, 0, 0), "JPEG": (0, 0, 254), "PDF": (0, 255, 1)}
    pictures = [Picture(image(format=format, colour=colour)) for format, colour in colours.items()]
    pdf = compile_pdf(Templates().source("sheet", Front(), [PrintedPaper(body), PrintedPaper(pictures)]))
    assert "?" not in pages_of(pdf)[0]
    with closing(pypdfium2.PdfDocument(pdf)) as document:
        printed = document[len(document) - 1].render(0.3).to_pil().convert("RGB").getcolors(10**6)
    assert set(colours.values()) <= {colour for count, colour in printed if count > 100}


def test_a_pdf_is_cropped_to_its_ink():
    page = Image.new("RGB", (400, 300), "white")
    page.paste("black", (100, 50, 220, 130))
    page.save(buffer := io.BytesIO(), "PDF", resolution=72)
    [artwork] = artworks(Picture(buffer.getvalue()), "it")
    assert (artwork.width, artwork.height) == pytest.approx((120, 80), abs=12)
