"""The lists that other programs export, and the one rule for a student's id."""

import io
import json
import zipfile

import openpyxl
import pytest
from openpyxl.styles import Font

from exgen.document.plain import plain_text
from exgen.errors import InputError
from exgen.files.rosters import Student, read_roster
from tests.files.handing_in import as_csv, as_xlsx, filled_rows, saved, submissions, written

BOTH = [("0012345", "Uno Anna"), ("0012346", "Due Bruno")]
CANVAS = f"""\
Student,ID,SIS User ID,SIS Login ID,Section,Quiz (1)
,,,,,Manual Posting
    Points Possible,,,,,30.00
Uno Anna,501,0012345,auno,A,
Due Bruno,502,0012346,bdue,A,
"Student, Test",9,,{"a1" * 20},A,"""
LISTS = {
    "moodle": "Nome,Cognome,Codice identificativo,Indirizzo email\n"
    "Anna,Uno,0012345,a@x.org\nBruno,Due,0012346,b@x.org",
    "canvas": CANVAS,
    "canvas-split": "LastName,FirstName,ID,SIS User ID,SIS Login ID\n Points Possible\n"
    "Uno,Anna,1,0012345,a\nDue,Bruno,2,0012346,b",
    "esse3": "Attività;;;Ricerca operativa\nTotale Studenti iscritti;;;2\n\nElenco Studenti Iscritti\n"
    "#;Matricola;Cognome;Nome;Anno Freq.;Nota per lo studente;Email\n"
    "1;0012345;Uno;Anna;2025/2026;;a@x.org\n2;0012346;Due;Bruno;2025/2026;;b@x.org",
    "r-exams": "registration;name;id\n0012345;Uno Anna;auno\n0012346;Due Bruno;bdue",
    "amc": "# Aula A, turno 1\nsurname:name:id\nUno:Anna:0012345\n# ritirati\nDue:Bruno:0012346",
    "amc-italian": "cognome:nome:matricola\nUno:Anna:0012345\nDue:Bruno:0012346",
    "microsoft-forms": "ID;Ora di inizio;Posta elettronica;Nome;Cognome;Nome2;Inserisci la tua matricola\n"
    "1;1/6/26;anonymous;;Uno;Anna;matr. 0012345\n2;1/6/26;anonymous;;Due;Bruno;0012346\n"
    "3;2/6/26;anonymous;;UNO;anna;0012345",
    "google-forms": "Informazioni cronologiche,Cognome e nome,Numero di matricola (7 cifre)\n"
    "1/6/26,Uno Anna,0012345\n1/6/26,Due Bruno,0012346",
    "title": "Elenco per matricola\nEmail;docente@x.org\n"
    "Matricola;Nominativo\n0012345;Uno Anna\n0012346;Due Bruno",
    "rooms": "Matricola;Cognome;Nome\n0012345;Uno;Anna\nAula 1204\nNOME;COGNOME;MATRICOLA\nBruno;Due;0012346",
    "counted": "#;Matricola;Nominativo\n#1;0012345;Uno Anna\n#2;0012346;Due Bruno\n;Totale;2",
    "amc-forename": "name:forename:id\nUno:Anna:0012345\n#Tre:Carla:0012347\nDue:Bruno:0012346",
    "canvas-report": "Student Name,Student ID,Student SIS ID\nUno Anna,501,0012345\nDue Bruno,502,0012346",
    "r-row-names": "registration;name;id\n1;0012345;Uno Anna;auno\n2;0012346;Due Bruno;bdue",
    "one-question": "Timestamp,Nome cognome e matricola\n"
    "1/6/26,Uno Anna matr. 0012345\n1/6/26,0012346 - Due Bruno\n2/6/26,Anna Uno 12345",
    "two-row-header": "Matricola;Studente;\n;Cognome;Nome\n0012345;Uno;Anna\n0012346;Due;Bruno",
    "no-header": "1;0012345;Uno;Anna;Fisica\n2;0012346;Due;Bruno;Fisica",
    "no-header-full-name": "Uno Anna;0012345;Fisica\nDue Bruno;0012346;Fisica",
    "no-header-spaces": "0012345 Uno Anna\n0012346 Due Bruno",
    "id-last": "Cognome;Nome;Matricola\nUno;Anna;0012345\nDue;Bruno;0012346\n"
    "Totale;;2\nStampato il;12/06/2026",
}
FOOTERS = (
    *(
        "Iscritti;2",
        "Stampato il;12/06/2026",
        "Docente;Prof. Tre",
        "Corso;Ricerca operativa",
        "2",
        "12/06/2026",
    ),
    *("Pagina 1 di 2", "A.A. 2025/2026", "Firma;______", "Totale studenti: 2", "Appello del;12 giugno 2026"),
    *("Codice corso 72345", "MATRICOLA;NOMINATIVO", "Aula B", ";Totale 2", "-----;-----"),
    *("12/06/2026;Prof. Tre", "14:30;Aula B", "12 giugno 2026;Aula Magna", "Il Presidente;Tre Carla"),
    *("*;studente con DSA", "Student ID;Full name", "N. matr.;Studente", ";Media generale", "# gruppo 2;14"),
    *("Laboratorio informatico 1204", ";Chi manca deve scrivere al docente"),
)


def read(folder, content, id_column=None):
    notes = []
    students = read_roster(written(folder, "r.csv", content), id_column, notes.append)
    return students, "\n".join(plain_text(note, "en") for note in notes)


@pytest.mark.parametrize("name", LISTS)
def test_each_program_s_list_gives_its_students(tmp_path, name):
    assert [(each.id, each.name) for each in read(tmp_path, LISTS[name])[0]] == BOTH


@pytest.mark.parametrize("footer", FOOTERS)
def test_a_footer_is_skipped_and_told(tmp_path, footer):
    students, notes = read(tmp_path, f"Matricola;Nominativo\n0012345;Uno Anna\n0012346;Due Bruno\n{footer}")
    assert [(each.id, each.name) for each in students] == BOTH
    assert "skipped row 4" in notes


@pytest.mark.parametrize(
    "row", ["Totale Anna;0012347", "#Tre;0012347", "Aula;0012347", "Tre Carla;ctre", ";0012347"]
)
def test_a_row_with_an_id_is_a_student_whatever_their_name(tmp_path, row):
    students, _ = read(tmp_path, f"Nominativo;Matricola\nUno Anna;0012345\n{row}")
    assert students[1] == Student(*row.split(";")[::-1])


@pytest.mark.parametrize(
    "ids", [["1", "2", "3"], ["auno", "b.due", "Tre"], ["student1", "student2"], ["A1", "B2"]]
)
def test_ids_need_not_be_long_numbers(tmp_path, ids):
    rows = "".join(f"{each};Nome {k}\n" for k, each in enumerate(ids))
    assert [each.id for each in read(tmp_path, f"ID;Nome\n{rows}Totale;3")[0]] == ids
    assert [each.id for each in read(tmp_path, "\n".join(["Username", *ids]))[0]] == ids


def test_the_column_taken_and_the_rows_skipped_are_told(tmp_path):
    first, *skipped = read(tmp_path, CANVAS)[1].split("\n")
    assert first.endswith("2 students, whose ids are from 'SIS User ID' (column 3)")
    assert [line.split(",")[0].strip() for line in skipped] == [f"skipped row {n}" for n in (2, 3, 6)]
    assert [each.id for each in read(tmp_path, CANVAS, "id")[0]] == ["501", "502"]


def test_a_form_s_row_counter_yields_to_the_address(tmp_path):
    students, _ = read(tmp_path, "ID,Start time,Email,Name\n1,1/6/26,a@x.org,Anna Uno")
    assert students == [Student("a@x.org", "Anna Uno", "a@x.org")]


def test_a_student_still_waiting_for_a_number_is_not_lost(tmp_path):
    with pytest.raises(InputError, match="row 3: 'Due Bruno' has no usable student id: 'in attesa'"):
        read(tmp_path, "Matricola;Cognome;Nome\n0012345;Uno;Anna\nin attesa;Due;Bruno")


@pytest.mark.parametrize("title", ["Codice studente", "Matricole", "NumeroMatricola", "SID", "Codice"])
@pytest.mark.parametrize("rival", ["ID;1;2", "Email;a@x.org;b@x.org", "Sei una matricola?;Sì;No"])
def test_student_numbers_beat_a_counter_an_address_and_a_mention(tmp_path, title, rival):
    rows = zip(
        rival.split(";"), (title, "0012345", "0012346"), ("Nome", "Uno Anna", "Due Bruno"), strict=True
    )
    assert [(each.id, each.name) for each in read(tmp_path, as_csv(rows))[0]] == BOTH


def test_other_numbers_beside_the_address_are_pointed_out(tmp_path):
    students, notes = read(tmp_path, "Email;Tessera;Codice\na@x.org;0012345;72345\nb@x.org;0012346;72345")
    assert [each.id for each in students] == ["a@x.org", "b@x.org"]
    assert "if 'Tessera' (column 2) holds the student ids" in notes


@pytest.mark.parametrize("identity", ["ERASMUS", "Ospite", "page", "prof.tre"])
def test_a_word_for_an_id_is_kept_and_told(tmp_path, identity):
    students, notes = read(tmp_path, f"Matricola;Nominativo\n0012345;Uno Anna\n{identity};Tre Carla")
    assert students[1] == Student(identity, "Tre Carla")
    assert "row 3 is kept" in notes


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("A;in attesa;Tre Carla", "'Tre Carla' has no usable student id"),
        ("A;senza matricola;Tre Carla", "'Tre Carla' has no usable student id"),
        ("A;12/06/2026;Tre Carla", "'Tre Carla' has no usable student id"),
        ("Aula A;;Tre Carla", "'Tre Carla' has no usable student id"),
        (";;De La Tre Maria Carla (2° anno)", "no usable student id"),
        ("0012347", "'0012347' has no usable student id"),
        ("A;812.345;Tre Carla", "thousands separator"),
        ("A;1,23457E+11;Tre Carla", "last digits are lost"),
        ("A;0012346, 0012347;Tre Carla", "more than one id"),
        ("A;0012346/0012347;Tre Carla", "more than one id"),
        ("A;12345;Uno Anna", "in both row 2 and row 3"),
    ],
)
def test_a_possible_student_without_one_sound_id_is_refused(tmp_path, row, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, f"Aula;Matricola;Nominativo\nA;0012345;Uno Anna\n{row}")


@pytest.mark.parametrize(
    ("content", "cause", "is_flag_advised"),
    [
        ("ID;Nome;Tessera\n1;Anna;0012345", "of 'ID' .* and 'Tessera'", True),
        ("ID;Start time;Email;Name\n1;1/6/26;anonymous;Anna", "no column is headed", True),
        ("Matricola;Nome;Matricola\n0012345;Anna;0012346", "rename or remove", False),
        ("Cognome;Nome\nUno;Anna", "in a column of their own", False),
        ("0012345, 0012346", "in a column of their own", False),
        ("Matricola;Nome", "no student is listed under 'Matricola'", False),
        ("0012345;Anna\nMatricola;Nome\n0012346;Bruno", "row 1 looks like a student", False),
        ("Timestamp;Nome e matricola\n1/6/26;Anna 0012345\n1/6/26;Bruno Due", "row 3: .*Bruno Due", False),
    ],
)
def test_a_doubtful_list_is_refused_with_advice_that_can_help(tmp_path, content, cause, is_flag_advised):
    with pytest.raises(InputError, match=cause) as refusal:
        read(tmp_path, content)
    assert ("--id-column" in str(refusal.value)) == is_flag_advised


def test_a_struck_name_beside_a_standing_id_is_refused(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Matricola", "Nome"], ["0012345", "Anna"]):
        book.active.append(row)
    book.active["B2"].font = Font(strike=True)
    with pytest.raises(InputError, match="row 2: the name is struck out"):
        read(tmp_path, saved(book))


def two_sheets_xlsx():
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, identity, state in (("Old", "0012344", "hidden"), ("New", "0012345", "visible")):
        sheet = book.create_sheet(name)
        sheet["A1"], sheet["A2"], sheet.sheet_state = "Matricola", identity, state
    book.active = 1
    return saved(book)


def two_sheets_ods():
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "style", "table", "text")
    )
    row = "<table:table-row><table:table-cell><text:p>{}</text:p></table:table-cell></table:table-row>"
    tables = "".join(
        f'<table:table table:name="{name}" table:style-name="{name}">{row.format(identity)}</table:table>'
        for name, identity in (("Old", "0012344"), ("New", "0012345"))
    )
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><style:style style:name="Old">'
            '<style:table-properties table:display="false"/></style:style>'
            f"<office:spreadsheet>{tables}</office:spreadsheet></office:document-content>",
        )
    return buffer.getvalue()


@pytest.mark.parametrize("workbook", [two_sheets_xlsx, two_sheets_ods])
def test_a_hidden_sheet_is_passed_over_and_told(tmp_path, workbook):
    students, notes = read(tmp_path, workbook())
    assert students == [Student("0012345")]
    assert "the sheet 'Old', which is hidden" in notes


@pytest.mark.parametrize(
    ("name", "encoding", "assumed"),
    [
        ("Niccolò", "cp1252", None),
        ("Çelik", "utf-8", None),
        ("Çelik", "cp1252", "Windows-1252"),
        ("Niccolò", "mac_roman", "Mac Roman"),
        ("Weiß", "cp850", "DOS 850"),
    ],
)
def test_an_encoding_that_was_only_assumed_is_told(tmp_path, name, encoding, assumed):
    notes = read(tmp_path, f"Matricola;Nome\n0012345;{name}".encode(encoding))[1]
    assert (f"{assumed} was assumed: check the accents, as in '{name}'" if assumed else "") in notes
    assert ("UTF-8" in notes) == bool(assumed)


def test_a_struck_row_and_a_second_sheet_are_told(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Matricola", "Nome"], ["0012345", "Anna"], ["0012346", "Bruno"]):
        book.active.append(row)
    book.active["A3"].font = Font(strike=True)
    book.create_sheet("Aula B").append(["0012347", "Carla"])
    students, notes = read(tmp_path, saved(book))
    assert students == [Student("0012345", "Anna")]
    assert "row 3, struck out" in notes
    assert "the sheet 'Aula B'" in notes


def test_a_filled_row_is_refused_however_far_down_and_an_empty_one_is_not(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["A2"] = "Matricola", "0012345"
    book.active["A900000"].font = Font(bold=True)
    assert read(tmp_path, saved(book))[0] == [Student("0012345")]
    book.active["A900000"] = "0012346"
    with pytest.raises(InputError, match="row 900000 is filled"):
        read(tmp_path, saved(book))


def test_a_far_column_is_read(tmp_path):
    assert read(tmp_path, as_xlsx([[*[""] * 300, "Matricola"], [*[""] * 300, 12345]]))[0] == [
        Student("12345")
    ]


WHOLE = (
    *("N86001234", "n86001234", "NO123456", "MAT12345", "s123456", "0124/002345", "2023-00123", "123456-A"),
    *(
        "SM3201234",
        "VR 123456",
        "IN05 00123",
        "123 456",
        "a.uno2@x.org",
        "anna.uno",
        "student7",
        "12",
    ),
)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        *((each, each) for each in WHOLE),
        *(
            (each, "0012345")
            for each in ("Matr. 0012345", "n. 0012345", "N° 0012345", "nº0012345", "0012345.")
        ),
        *(
            (each, "0012345")
            for each in ("0012345 Anna Uno", "Anna Uno (0012345)", "0012345 - Uno, 12/06/2026")
        ),
        ("0012345-Uno", "0012345"),
        ("n. N86001234", "N86001234"),
        ("~~0012344~~ 0012345", "0012345"),
    ],
)
def test_an_id_reads_the_same_wherever_it_is_written(tmp_path, typed, meant):
    form = [[typed if cell == "0012345" else cell for cell in row] for row in filled_rows()[:4]]
    found = [
        submissions(f"Matricola: {typed}\nEsercizio: 7K3M-Q9TD")[0].student,
        submissions(json.dumps({"student": typed}))[0].student,
        submissions(as_csv(form), "form.csv")[0].student,
        read(tmp_path, f"Matricola;Cognome;Nome\n{typed};Uno;Anna")[0][0].id,
    ]
    assert found == [meant] * 4


@pytest.mark.parametrize(
    "text",
    [
        "**Matricola:** N86001234",
        "| Matricola | N86001234 |",
        "Anna Uno, matr.N86001234, esercizio 7K3M-Q9TD",
        "Studente: Anna Uno (a.a. 2025/26)\nNumero di matricola N86001234",
        "La mia matricola è N86001234.",
        r"\textbf{Matricola}: N86001234\\",
        "Studente: Anna Uno N86001234",
        "Matricola N86001234 Esercizio 1234-Q9TD",
    ],
)
def test_typed_work_may_give_the_id_in_a_sentence(text):
    assert submissions(text)[0].student == "N86001234"


@pytest.mark.parametrize("text", ["Studente 1", "Anna Uno", "0012345 e 0012346", "Uno, Anna", "Corso 2026"])
def test_text_without_one_number_stays_whole(text):
    assert submissions(json.dumps({"student": text}))[0].student == text


def test_a_footer_in_small_letters_is_no_login(tmp_path):
    students, _ = read(tmp_path, "Matricola;Nominativo\nauno;Uno Anna\nbdue;Due Bruno\ntotale;2")
    assert [each.id for each in students] == ["auno", "bdue"]
