"""Cells as students fill them, struck-out text, and work outside a form's cells."""

import io
import json
from fractions import Fraction

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from exgen.api import reference_submission
from exgen.errors import InputError
from exgen.exercise import Exercise
from exgen.files.archives import zipped
from exgen.files.filled_form import outside_slots
from exgen.files.markup import without_markup
from exgen.files.online_text import online_text
from exgen.files.struck import unstruck
from exgen.files.tables import read_sheets, read_workbook
from exgen.files.typed_problem import parse_problem
from exgen.kinds import kind_names
from exgen.render.spreadsheet import form_workbook
from exgen.syntax.numbers import parse_number
from tests.files.handing_in import EXERCISE, as_csv, as_xlsx, filled_rows, report, saved, score, submissions
from tests.files.test_documented import EXAMPLES
from tests.samples import AnyVariant, generated, messages

TYPED = EXAMPLES["submission.txt"]
TABLEAUX = [line.replace("|", " ").split() for line in TYPED.split("\n")[3:-2]]
ROW = "x1  |  2 |  1   1/2  1/2   0"


def form(exercise=EXERCISE, **slots):
    """The right work, but for these slots, whose paths have `_` for a dot."""
    rows = filled_rows(exercise)
    for row in rows:
        for j, path in enumerate(row[0].removeprefix("exgen:").split(), 1):
            if (name := path.lstrip("*").replace(".", "_")) in slots:
                row[j] = slots[name]
    return rows


def without_tableaux():
    return [row[:1] if "*tableaux" in row[0] else row for row in filled_rows()]


def flags(content, name="f.csv"):
    return [flag["message"] for flag in report(content, name).to_json("en")["flags"]]


VALUES = (
    *(
        "z = 34/5",
        "z*=34/5",
        "34/5 = 6,8",
        "6.8 = 34/5",
        "34/5 ≈ 6,8",
        r"\frac{34}{5}",
        r"$z^* = \dfrac{34}{5}$",
    ),
    *(
        "max z = 34/5",
        "-z = -34/5",
        "z = 3·6/5 + 2·8/5 = 34/5",
        "6⅘",
        "**34/5**",
        "6,8 €",
        "~~7~~ 34/5",
        "= 34/5",
    ),
    *("f(6/5, 8/5) = 34/5", "34/5 (ottimo)", "6{,}8", r"\boxed{34/5}", r"\textcolor{red}{6.8}"),
)


@pytest.mark.parametrize(
    "slots",
    [
        *({"answer_objective": text} for text in VALUES),
        *({"tableaux_0_rows_0_0": text} for text in ("(2)", "[2]", "2*", "②", r"\boxed{2}", "2 (pivot)")),
        {"tableaux_1_rows_1_1": "3 - 1/2 = 5/2", "tableaux_1_corner": "-z = 6", "tableaux_1_rhs_0": "x1 = 2"},
        {"tableaux_0_enter": "entra x1", "tableaux_0_leave": "$x_{3}$"},
        {"answer_x_0": "x1 = 6/5", "answer_x_1": "x2* = 8/5 = 1,6"},
        {"answer_x_0": "x* = (6/5, 8/5)", "answer_x_1": ""},
        {"tableaux_1_rows_0_1": "46054"},
        {"tableaux_1_rows_1_1": "46058"},
    ],
    ids=str,
)
def test_a_cell_takes_what_typed_work_takes(slots):
    marked = report(as_csv(form(**slots)), "f.csv")
    assert (marked.score, marked.marks.flags) == (1, ())


@pytest.mark.parametrize(
    "slots",
    [
        *({"answer_objective": text} for text in ("34/5 = 7", "z <= 34/5", "z = 7 o z = 34/5", "34/5 ore?")),
        {"answer_x_0": "x2 = 8/5"},
    ],
    ids=str,
)
def test_a_cell_that_says_two_things_is_flagged_as_typed(slots):
    [flag] = flags(as_csv(form(**slots)))
    assert next(iter(slots.values())) in flag


def test_a_wrong_value_stays_wrong_under_its_name():
    assert (
        score(as_csv(form(answer_objective="z = 7")), "f.csv")
        == score(as_csv(form(answer_objective="7")), "f.csv")
        < 1
    )


def test_json_takes_the_same_cells():
    tree = reference_submission(EXERCISE, by_id=True)
    tree["answer"] |= {"objective": "z = 34/5", "x": r"(\frac{6}{5}, \frac{8}{5})"}
    assert score(json.dumps(tree)) == 1


def test_a_large_number_that_the_problem_has_is_no_date_and_may_part_its_thousands():
    exercise = Exercise(parse_problem("max x1\nx1 <= 46054"))
    assert score(as_csv(form(exercise)), "f.csv", exercise) == 1
    assert score(as_csv(form(exercise, answer_objective="46.054")), "f.csv", exercise) == 1


def test_a_serial_number_is_recovered_among_typed_cells_too():
    rows = [["46054" if cell == "1/2" else cell for cell in row] for row in TABLEAUX]
    assert score(as_xlsx([*rows, [TYPED.split("\n")[-2]]])) == 1


STRIKES = (
    "~~{}~~",
    r"\sout{{{}}}",
    r"\cancel{{{}}}",
    "<del>{}</del>",
    '<span style="text-decoration: line-through">{}</span>',
)


@pytest.mark.parametrize("strike", STRIKES)
@pytest.mark.parametrize("is_online", [False, True])
def test_struck_text_is_withdrawn(strike, is_online):
    wrong_row, wrong_cell = strike.format("x1 | 9 | 1 7 7 0"), strike.format("9")
    text = TYPED.replace(ROW, f"{wrong_row}\n{ROW}").replace("5/2", f"{wrong_cell} 5/2")
    text += strike.format("Esito: illimitato\nz* = 3")
    marked = report("<p>" + text.replace("\n", "<br>") + "</p>" if is_online else text)
    assert (marked.score, marked.marks.flags) == (1, ())


@pytest.mark.parametrize(
    "text", [r"x_1 = 2,~~x_2 = 3,~~z = 5", "a ~~ b ~~ c", r"1 &~~2 &~~3 \\", "~~~\n1 2\n~~~", r"\star{x}"]
)
def test_tildes_that_only_space_strike_nothing(text):
    assert unstruck(text) == text


def test_a_cell_or_a_run_struck_out_in_a_spreadsheet_is_withdrawn():
    book = openpyxl.load_workbook(io.BytesIO(as_xlsx(form(tableaux_3_corner="99"))))
    for cell in (cell for row in book.worksheets[1].iter_rows() for cell in row):
        if cell.value == "99":
            cell.font = Font(strike=True)
        if cell.value == "5/2":
            cell.value = CellRichText(TextBlock(InlineFont(strike=True), "7"), "5/2")
    marked = report(saved(book))
    assert (marked.score, marked.marks.flags) == (1, ())


def test_an_ods_file_strikes_by_cell_by_column_and_by_span():
    spaces = " ".join(
        f'xmlns:{n[:2]}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"'
        for n in ("office", "table", "text", "style")
    )
    style = '<st:style st:name="s"><st:text-properties st:text-line-through-style="solid"/></st:style>'
    cells = (
        "<ta:table-cell><te:p>1</te:p></ta:table-cell>"
        '<ta:table-cell ta:style-name="s" of:value="2"><te:p>2</te:p></ta:table-cell>'
        '<ta:table-cell><te:p><te:span te:style-name="s">3</te:span>4</te:p></ta:table-cell>'
    )
    column = '<ta:table-column ta:default-cell-style-name="s"/>'
    table = f"<ta:table>{column}<ta:table-row>{cells}</ta:table-row></ta:table>"
    content = zipped({"content.xml": f"<a {spaces}>{style}<of:spreadsheet>{table}</of:spreadsheet></a>"})
    assert list(map(unstruck, read_workbook(content)[0].rows[0])) == ["", "", "4"]
    assert read_sheets(content) == [[["1", "2", "34"]]]


def test_merged_cells_keep_the_columns_in_line():
    page = (
        "<table><tr><td rowspan=2>a<td colspan=2>b<td rowspan=2>c"
        "<tr><td>d<td>e<tr><td>f<td>g<td>h<td>i</table>"
    )
    rows = [
        [cell.strip() for cell in line.split("|")[1:5]] for line in online_text(page).strip("\n").split("\n")
    ]
    assert rows == [["a", "b", "", "c"], ["", "d", "e", ""], ["f", "g", "h", "i"]]


@pytest.mark.parametrize("name", kind_names())
def test_nothing_that_a_form_prints_is_taken_for_work_outside_it(name):
    [exercise] = generated(name)
    [rows] = read_sheets(form_workbook([exercise], "0012345", "it"))
    assert not any(map(any, outside_slots(rows, AnyVariant(name).form(exercise))))


@pytest.mark.parametrize(
    "sheets",
    [
        lambda: [without_tableaux(), TABLEAUX],
        lambda: [[["Esercizio: 7K3M-Q9TD"], *TABLEAUX], without_tableaux()],
        lambda: [[*without_tableaux(), [], *(["", *row] for row in TABLEAUX)]],
        lambda: [
            [["Matricola: 0012345"], ["Esercizio: 7K3M-Q9TD"]],
            [[line] for line in TYPED.split("\n")[3:]],
        ],
    ],
    ids=["added-sheet", "named-sheet", "below-the-form", "cover-sheet"],
)
def test_tableaux_typed_elsewhere_in_the_file_are_marked(sheets):
    marked = report(as_xlsx(*sheets()))
    assert (marked.score, marked.marks.flags) == (1, ())


def test_further_work_is_flagged_only_beside_a_mark_that_it_might_change():
    scratch = [["brutta copia"], ["z = 34/5"]]
    assert flags(as_xlsx(form(), scratch)) == []
    [flag] = flags(as_xlsx(form(answer_objective=""), scratch))
    assert "Line 2 (Sheet2)" in flag
    assert "z = 34/5" in flag


def test_a_note_beside_a_cell_is_flagged_and_a_ratio_is_not():
    def beside(path, text):
        rows = form(answer_objective="7")
        return as_csv([[*row, text] if path in row[0] else row for row in rows])

    assert flags(beside("tableaux.0.rhs.0", "4/2 = 2")) == []
    [flag] = flags(beside("answer.objective", "volevo dire 34/5"))
    assert "volevo dire 34/5" in flag


def test_a_table_under_merged_headings_earns_full_marks():
    head = "<tr><th rowspan=2>base</th><th rowspan=2>b</th><th colspan=4>variabili</th></tr><tr>"
    head += "".join(f"<th>x{j}</th>" for j in range(1, 5)) + "</tr>"
    rows = [f"<tr><td>{'</td><td>'.join(row[:6])}</td></tr>" for row in TABLEAUX if len(row) > 5]
    tables = "".join(f"<table>{head}{''.join(rows[k : k + 3])}</table>" for k in (0, 3, 6))
    marked = report(f"{tables}<p>{TYPED.splitlines()[-1]}</p>")
    assert (marked.score, marked.marks.flags) == (1, ())


def test_a_form_in_the_problem_s_own_names_is_read_by_them():
    exercise = Exercise(parse_problem("max 3a + 2y2\n2a + y2 <= 4\na + 3y2 <= 6"))

    def codes(**slots):
        return [flag.code for flag in report(as_csv(form(exercise, **slots)), "f.csv", exercise).marks.flags]

    assert codes(answer_objective="7", answer_x_0="a = 6/5") == []
    assert codes(answer_x_1="a = 6/5") == ["unreadable"]


def test_further_work_is_flagged_for_a_kind_that_cannot_be_typed():
    [exercise] = generated("dual")
    content = as_xlsx(form(exercise, dual_objective=""), [["min 3y1 + 2y2"]])
    assert [flag.code for flag in report(content, exercise=exercise).marks.flags] == ["unexplained"]


@pytest.mark.parametrize("picture", ['<p><img src="foto.jpg"></p>', "![](foto.jpg)"])
def test_a_picture_is_flagged_where_marks_were_lost(picture):
    answer = f"{picture}\nOttimo: x = (6/5, 8/5), z = 34/5"
    assert "picture" in " ".join(messages(report(answer).marks.flags, "en"))


def test_a_whole_point_may_be_typed_in_its_first_cell():
    assert score(as_csv(form(answer_x_0="(6/5, 8/5)", answer_x_1="")), "f.csv") == 1
    work = reference_submission(EXERCISE)
    work["tableaux"][0]["rhs"] = ["(4, 6)", ""]
    assert score(json.dumps(work)) == 1


def test_typed_work_of_too_many_characters_is_refused_however_few_its_lines():
    with pytest.raises(InputError, match=r"500,?000"):
        submissions(TYPED + ("e quindi " * 1000 + "\n") * 60, "work.txt")


def test_a_space_before_a_forms_key_is_no_part_of_it():
    spaced = [[f" {row[0]}", *row[1:]] for row in filled_rows()]
    assert len(submissions(as_csv(spaced * 2), "f.csv")) == 2


@pytest.mark.parametrize(
    "typed", [r"0{,}\overline{3}", r"0{.}\bar 3", r"0,\overline{3}", r"\pivot{0{,}\overline{3}}"]
)
def test_a_period_in_latex_survives_its_markup(typed):
    assert parse_number(without_markup(f"${typed}$").strip()) == Fraction(1, 3)
