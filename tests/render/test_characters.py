"""Names in any alphabet that can be printed, and a warning for the rest."""

from contextlib import closing
from pathlib import Path

import pypdfium2

from exgen.course.unprintable import name_warnings
from exgen.document.blocks import Heading, Paragraph
from exgen.document.plain import plain_text
from exgen.files.banks import Front
from exgen.render.characters import declarations, unprintable
from exgen.render.pdf import compile_pdf
from exgen.render.templates import PrintedPaper, Templates
from tests.pdfs import text_of

NAMES = [
    "Γιώργος Παπαδόπουλος",
    "Наталья Щербакова",
    "Їжакевич Ђорђе Әлиев",
    "Nguyễn Thị Đặng Phượng Ỷ",
    "Şükrü İnceoğlu Işık",
    "Łucja Żółć Wąsik",
    "Ștefan Țiriac Brâncuși Ţuţu",
    "Ëngjëll Çela",
    "Ģirts Ķēniņš Ļūdmila Ėglė Įšų Āō ŖŗŅĪ",
    "Əliyev Ħili Ṣọlá",
]


def test_names_print_and_can_be_searched_in_regular_and_bold(each_engine):
    body = [block(name) for name in NAMES for block in (Paragraph, Heading)]
    text = text_of(compile_pdf(Templates().source("sheet", Front(), [PrintedPaper(body)])))
    assert [name for name in NAMES if text.count(name) != 2] == []
    assert not unprintable("".join(NAMES))


def test_a_drawn_letter_leaves_its_shape_on_the_page():
    """The Cyrillic and the Latin H look alike."""
    papers = [PrintedPaper([Paragraph(letter * 30)]) for letter in ("H", "Н", "\u00a0")]
    with closing(pypdfium2.PdfDocument(compile_pdf(Templates().source("sheet", Front(), papers)))) as pdf:
        latin, cyrillic, blank = (int((255 - page.render(grayscale=True).to_numpy()).sum()) for page in pdf)
    assert 0.6 < (cyrillic - blank) / (latin - blank) < 1.4


def test_italian_needs_no_declarations():
    assert declarations("Perché è «così» – 5 €") == ""


def test_a_warning_names_the_student_and_the_characters():
    warnings = name_warnings(["001 Иван", "002 Li 王", "003 علي 🙂"])
    assert [plain_text(each, "en") for each in warnings] == [
        "Warning: student 002 Li 王: in a PDF, these characters print as a box: 王",
        "Warning: student 003 علي 🙂: in a PDF, these characters print as a box: ع ل ي 🙂",
    ]


def test_sheet_warns_of_students_titles_and_own_questions(run):
    Path("plan.toml").write_text('title = "Esame 试"\n[[exercise]]\ntext = "Bene 🙂"', encoding="utf-8")
    Path("class.csv").write_text("Matricola;Cognome\n001;王\n002;Иванов\n", encoding="utf-8")
    said = run("sheet --plan plan.toml --roster class.csv").stderr
    places = [line.split(": ")[1] for line in said.splitlines() if "as a box" in line]
    assert places == ["title", "exercise 1", "student 001 王"]
    assert all("Иванов" in text_of(f"out/{name}.pdf") for name in ("sheet", "solutions", "key"))
