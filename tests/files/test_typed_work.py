import re

import pytest

from exgen.document.style import STYLES
from exgen.errors import InputError
from exgen.kinds import kind_named
from exgen.render.blanks import blank_text
from tests.files.handing_in import EXERCISE, answers, filled_rows, report, score, submissions
from tests.samples import explained, generated

TABLEAUX = [
    {"r0": "0 -3 -2 0 0", "x3": "4 2 1 1 0", "x4": "6 1 3 0 1"},
    {"r0": "6 0 -1/2 3/2 0", "x1": "2 1 1/2 1/2 0", "x4": "4 0 5/2 -1/2 1"},
    {"r0": "34/5 0 0 7/5 1/5", "x1": "6/5 1 0 3/5 -1/5", "x2": "8/5 0 1 -1/5 2/5"},
]
END = "Ottimo: z* = 34/5, x* = (6/5, 8/5)"


def typed(head="b x1 x2 x3 x4\n", top="r0 {}", row="{name} {}", between="\n", end=END, space=" "):
    def line(name, cells):
        return (top if name == "r0" else row).format(cells.replace(" ", space), name=name) + "\n"

    return between.join(head + "".join(map(line, t, t.values())) for t in TABLEAUX) + end


@pytest.mark.parametrize(
    "layout",
    [
        {},
        {"head": "", "top": "{}", "row": "{}"},
        {"head": "", "top": "{}", "row": "{}", "between": ""},
        {"top": "-z = {}", "row": "{name} = {}"},
        {"top": "riga 0: {}", "row": "{name}: {}"},
        {"top": "costi ridotti {}"},
        {"top": "[{}]", "row": "[ {} ]"},
        {"row": "{name} {}  4/2=2"},
        {"row": "{name} {} | 2"},
        {"row": "{name} {} | 2", "head": "b x1 x2 x3 x4 rapporto\n"},
        {"row": "{name} {}  (r1 = r1/2)"},
        {"row": "{name} {}  R2-R1"},
        {"row": "{name} {} <-- esce"},
        {"head": "b A1 A2 A3 A4\n", "row": "A{name[1]} {}"},
        {"head": "|b|x1|x2|x3|x4|\n|:-:|---|\n", "space": " | "},
        {"row": "{name} & {} \\\\ \\hline", "space": " & "},
        {"space": ","},
        {"space": ";"},
        {"between": "\nIl tableau non è ottimo, e il problema non è illimitato.\nrapporti: 4/2 6/1\n"},
        {"between": "\nmin{4/2, 6/1} = 2\nr1' = 1/2 r1\nx4 = 6 - 1 - 1\nSBA: x = (0, 0, 4, 6), z = 0\n"},
        {"between": "\n12 06 2026\n"},
    ],
    ids=str,
)
def test_right_tableaux_earn_full_marks_in_any_layout(layout):
    assert score(typed(**layout)) == 1


@pytest.mark.parametrize("half", ["½", "0,5", "1 / 2", "\\frac{1}{2}", "01/02/2026", "01-feb"])
def test_a_half_is_a_half_however_it_is_typed(half):
    assert score(typed().replace(" 1/2", f" {half}").replace(" -3", " − 3")) == 1


@pytest.mark.parametrize(
    "end",
    [
        "Tutti i costi ridotti sono non negativi, quindi la soluzione è ottima.\nx1=6/5 x2=8/5\nz=34/5",
        "ottimo\n(x1, x2) = (6/5, 8/5)\nz max = 34/5",
        "OTTIMO\nx* = (1,2; 1,6)\nz* = 6,8",
        "ottimo\nx1=1,2, x2=1,6, x3=x4=0\nz=34/5=6,8",
        "x=(6/5,8/5)\nz' = -34/5 quindi z = 3*6/5 + 2*8/5 = 34/5",
        "Il punto di ottimo è (6/5, 8/5) e il valore ottimo è 6 4/5",
        "The optimal solution is x = [6/5 8/5 0 0] and f(x*) = 34/5",
        "Esito:\nottimo\nx=(6/5,8/5)\nvalore ottimo:\n34/5",
        f"{END}\nIl problema non è illimitato, e l'insieme N+ è vuoto.",
        f"{END}\nÈ un vertice della regione, che è illimitata.",
        f"{END}\nLa regione è illimitata. Soluzione duale: y = (7/5, 1/5)",
    ],
)
def test_a_right_conclusion_is_understood_in_a_students_own_words(end):
    assert score(typed(between="x = (0, 0, 4, 6), z = 0\n", end=end)) == 1


@pytest.mark.parametrize(
    ("end", "status"),
    [
        ("ILLIMITATO", "unbounded"),
        ("La colonna non ha elementi positivi, quindi il problema è illimitato", "unbounded"),
        ("Il problema non ammette ottimo finito", "unbounded"),
        ("vuoto", "infeasible"),
        ("Il tableau è ottimo ma w > 0: non esistono soluzioni ammissibili", "infeasible"),
        ("La base non è ottima", ""),
        ("Esito: boh", "boh"),
    ],
)
def test_the_outcome_is_the_one_that_is_claimed(end, status):
    assert submissions(typed(end=end))[0].read(EXERCISE)["answer.status"].text == status


def test_a_slip_is_still_found_at_its_cell():
    [finding] = report(typed().replace("7/5", "9/5")).to_json("en")["findings"]
    assert (finding["tableau"], finding["cells"]) == (3, [{"row": "costs", "column": "x3"}])


def test_a_wrong_value_is_not_excused():
    assert score(typed(end=END.replace("34/5", "7"))) < 1


@pytest.mark.parametrize("note", ["entra x1, esce x3", "entra x1 esce x3", "x1 entra x3 esce"])
def test_a_note_on_the_pivot_belongs_to_the_tableau_above_it(note):
    work = submissions(typed(head="").replace("\n\n", f"\n{note}\n", 1))[0].read(EXERCISE)
    assert [(t["enter"].text, t["leave"].text) for t in work["tableaux"].items()][:2] == [
        ("x1", "x3"),
        ("", ""),
    ]


CASES = [
    ("simplex", ()),
    ("simplex", ("phase-one",)),
    ("simplex", ("unbounded",)),
    ("simplex", ("infeasible",)),
    ("bounded", ()),
    ("bounded", ("phase-one",)),
]


@pytest.mark.parametrize("style", STYLES.values(), ids=STYLES)
@pytest.mark.parametrize(("kind", "properties"), CASES)
def test_a_worked_solution_pasted_from_the_terminal_earns_full_marks(kind, properties, style):
    [exercise] = generated(kind, *properties, style=style)
    assert score(explained(exercise), exercise=exercise) == 1


@pytest.mark.parametrize("style", STYLES.values(), ids=STYLES)
@pytest.mark.parametrize(("kind", "properties"), CASES)
def test_the_text_form_filled_in_earns_full_marks(kind, properties, style):
    [exercise] = generated(kind, *properties, style=style)
    solution = kind_named(kind).solution(exercise)
    grids = [row[0] for row in filled_rows(exercise) if re.search(r"\.(rows|costs)\.", row[0])]
    cells = iter(
        answers(key, exercise, solution).get(j, "_")
        for key in grids
        for j, path in enumerate(key.removeprefix("exgen:").split(), 1)
        if path != "_"
    )
    uppers = iter(", ".join(t["upper"].members()) for t in solution["tableaux"].items())
    text = re.sub(r"(?<= )_", lambda _: next(cells), blank_text(exercise, "0012345", "it"))
    text = re.sub(r"N\+ = ", lambda found: found[0] + next(uppers, ""), text)
    answer = solution["answer"]
    text = text.replace("Esito: ", f"Esito: {answer['status'].text}").replace(
        "z* = ", f"z* = {answer['objective'].text}"
    )
    assert score(text.replace("( )", f"({', '.join(answer['x'].members())})"), exercise=exercise) == 1


def test_a_blank_text_form_is_refused():
    with pytest.raises(InputError, match="no tableau and no conclusion"):
        score(blank_text(EXERCISE, "0012345", "en"))


@pytest.mark.parametrize(
    "heading",
    [
        "Nome Cognome, matricola 0012345 - Esercizio 7K3M-Q9TD",
        "Studente: Nome Cognome\nMatricola: 0012345\nEsercizio 1 (7K3M-Q9TD)",
        "Esercizio svolto, A.A. 2025-2026\nMatr. n° 0012345 (corso B)\nexercise 7K3M–Q9TD",
        "RICE-OPER primo appello\nStudent number: 0012345\n7K3M-Q9TD",
    ],
)
def test_the_student_and_the_exercise_are_found_in_a_heading(heading):
    [submission] = submissions(f"{heading}\n{typed()}")
    assert (submission.student, submission.exercise) == ("0012345", "7K3M-Q9TD")
    assert score(f"{heading}\n{typed()}") == 1


@pytest.mark.parametrize(
    ("names", "ids"), [(("7K3M-Q9TD", "NWHM-ZVQE"), ["7K3M-Q9TD", "NWHM-ZVQE"]), ("12", [None, None])]
)
def test_several_exercises_in_one_text_stay_apart(names, ids):
    found = submissions("".join(f"Esercizio {name}\n{typed()}\n" for name in names))
    assert [each.exercise for each in found] == ids
    assert [len(each.read(EXERCISE)["tableaux"].items()) for each in found] == [3, 3]


def test_online_text_is_read_from_paragraphs_and_from_tables():
    text = typed().replace("x1", "x<sub>1</sub>")
    paragraphs = "".join(f"<p>{line.replace(' ', '&nbsp; ')}</p>\n" for line in text.split("\n"))
    rows = "".join(
        f"<tr>\n<td><p>{line.replace(' ', '</p></td><td><p>')}</p></td></tr>"
        for line in typed(end="").split("\n")
    )
    assert score(paragraphs, "onlinetext.html") == 1
    assert score(f"<table>{rows}</table><p>{END}</p>", "onlinetext.html") == 1


@pytest.mark.parametrize("mark", [",", ";", "\t"])
def test_tableaux_are_read_from_the_cells_of_a_csv_file(mark):
    text = typed(head=" b x1 x2 x3 x4\n", end="Esito ottimo\nz 6.8\nx 6/5 8/5")
    assert score(text.replace(" ", mark), "work.csv") == 1
