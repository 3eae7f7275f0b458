"""Whose the files of an LMS's download are, and which marks go back."""

import csv
import io
import json
import zipfile
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

import exgen
from exgen.course.gradebook import GradebookEntry
from exgen.course.identity import Participant, Person
from exgen.files.archives import zipped
from exgen.files.banks import Assignment, Bank
from exgen.lms.mark_files import MoodleGradebook
from exgen.render.spreadsheet import form_csv
from tests.files.handing_in import EXERCISE, as_csv, as_xlsx, filled_rows
from tests.files.test_as_meant import TYPED
from tests.pdfs import text_of

OTHER = replace(exgen.generate(seed=1)[0], stored_id="8K3M-Q9TD")
NAMES = {"01": "Anna Uno", "02": "Niccolò D'Due", "03": "Carla De Tre"}
HANDED_IN, DRAFT, NOTHING = "Consegnato per la valutazione", "Bozza (non consegnato)", "Nessuna consegna"


def save_bank(papers=None, names=NAMES):
    papers = dict.fromkeys(names, (EXERCISE,)) | (papers or {})
    roster = (Assignment(key, tuple(each.id for each in papers[key]), name) for key, name in names.items())
    exgen.save_bank(Path("bank.json"), Bank((EXERCISE, OTHER), tuple(roster)))


def work(student=None, exercise=EXERCISE):
    return json.dumps(exgen.reference_submission(exercise, by_id=True) | {"student": student})


def save_worksheet(anonymous=False, **columns):
    """Participants 7, 8 and 9 are the students 01, 02 and 03."""
    people = {} if anonymous else {"Nome": NAMES.values(), "Codice identificativo": NAMES}
    cells = {
        "Identificativo": [f"Partecipante{k}" for k in (7, 8, 9)],
        **people,
        "Stato": [HANDED_IN] * 3,
        "Valutazione": [""] * 3,
        "Commenti": [""] * 3,
    } | columns
    Path("ws.csv").write_text(as_csv([cells, *zip(*cells.values(), strict=True)]), encoding="utf-8")


def column(name, heading):
    text = Path("out", name).read_text(encoding="utf-8-sig")
    return [row[heading] for row in csv.DictReader(io.StringIO(text))]


def feedback_folders():
    with zipfile.ZipFile("out/feedback.zip") as archive:
        return [name.split("/")[0] for name in archive.namelist()]


def folder(name):
    return f"{name}_assignsubmission_file/es.json"


def bzipped():
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr("a.json", work())
    return buffer.getvalue()


@pytest.fixture
def grade(run, tex_later):
    """Gives the student and the flags, or the error, of each JSON line."""

    def graded(files, options="", status=0):
        if not Path("bank.json").exists():
            save_bank()
        Path("all.zip").write_bytes(zipped(files))
        worksheet = "--worksheet ws.csv" if Path("ws.csv").exists() else ""
        result = run(f"grade all.zip --bank bank.json --json {worksheet} {options}", status=status)
        graded.stderr = result.stderr
        return [
            line.get("error") or (line["student"], *(flag["code"] for flag in line["flags"]))
            for line in map(json.loads, result.stdout.splitlines())
        ]

    return graded


def test_the_worksheets_dates_go_back_as_moodle_can_read_them(grade):
    submitted, graded = "Ultima modifica (consegna)", "Ultima modifica (valutazione)"
    dates = ["sabato, 5 dicembre 2026, 09:30", "lunedì, 2 febbraio 2026, 23:05", "-"]
    save_worksheet(**{submitted: dates, graded: ["martedì, 15 dicembre 2026, 10:30", "-", "-"]})
    grade({folder("Anna Uno_7"): work()})
    assert column("worksheet.csv", graded) == ["2026-12-15 10:30", "2026-02-02 23:05", "-"]
    assert column("worksheet.csv", submitted) == dates
    assert "dates" not in grade.stderr and "matched to no file: Niccolò D'Due and Carla" in grade.stderr


def test_a_row_that_keeps_its_comment_keeps_its_date(grade):
    graded, date = "Ultima modifica (valutazione)", "martedì, 15 dicembre 2026, 10:30"
    save_worksheet(Commenti=["a mano"] * 3, **{graded: [date] * 3})
    grade({folder("Anna Uno_7"): work()})
    assert column("worksheet.csv", graded) == ["2026-12-15 10:30", date, date]


def test_a_date_or_a_status_in_another_language_is_told(grade):
    dates = ["Dienstag, 15. Dezember 2026, 10:30", "-", "-"]
    save_worksheet(**{"Last modified (grade)": dates, "Stato": ["Entwurf"] * 3})
    grade({folder("Anna Uno_7"): work()})
    assert "may not read the worksheet's dates" in grade.stderr and "“Entwurf”" in grade.stderr


@pytest.mark.parametrize(("listed", "zipped_as"), [("Gruppo A", "Gruppo A"), ("R&S_1/2", "Ramp;S 12")])
def test_a_groups_mark_goes_to_its_members_not_to_the_participant_with_its_number(
    grade, tex_later, listed, zipped_as
):
    tex_later.undo()
    save_bank({"03": (OTHER,)})
    save_worksheet(Gruppo=["Gruppo B", listed, listed], Stato=[NOTHING, HANDED_IN, HANDED_IN])
    assert grade({folder(f"{zipped_as}_7"): work("03", OTHER)}) == [("02",), ("03",)]
    assert column("worksheet.csv", "Valutazione") == ["", "30", "30"]
    assert column("gradebook-moodle.csv", "ID number") == ["02", "03"]
    [name] = feedback_folders()
    assert name.endswith("_7_assignsubmission_file_")
    with zipfile.ZipFile("out/feedback.zip") as archive:
        assert "Carla" not in text_of(archive.extract(f"{name}/feedback.pdf"))


def test_an_anonymous_groups_members_do_not_all_take_the_number_in_its_file(grade):
    save_worksheet(anonymous=True, Gruppo=["B", "A", "A"])
    assert grade({folder("A_7"): work("02")}) == [("A (8)",), ("A (9)",)]
    assert column("worksheet.csv", "Valutazione") == ["", "30", "30"]


@pytest.mark.parametrize(
    ("groups", "name"),
    [
        (["Gruppo di default"] * 3, "Gruppo di default"),
        (["A", "B", "B"], "C_7"),
        (["1/2", "12", "12"], "12_7"),
        (None, "Gruppo A_7"),
        (None, "Carla De Tre_7"),
    ],
)
def test_a_folder_that_the_worksheet_does_not_explain_gives_nobody_a_mark(grade, groups, name):
    save_worksheet(**({"Gruppo": groups} if groups else {}))
    [(_, flag)] = grade({folder(name): work("01")})
    assert flag == "unconfirmed-student" and "Students marked: 0" in grade.stderr
    assert column("worksheet.csv", "Valutazione") == ["", "", ""]
    assert column("gradebook-moodle.csv", "ID number") == []


def test_a_groups_unreadable_file_is_told_once(grade):
    save_worksheet(Gruppo=["A"] * 3)
    assert grade({folder("A_1"): "%PDF"}, status=1) == ["the file is a PDF, not plain text"]
    assert "needing a look: 3" in grade.stderr


def test_anonymous_work_is_known_by_its_number_and_marked_without_one(grade):
    save_bank({"03": (OTHER, EXERCISE)})
    save_worksheet(anonymous=True)
    files = {folder("Partecipante_7"): work("2"), folder("Partecipante_9"): work(None, OTHER)}
    assert grade(files) == [("02",), ("Partecipante 9", "unknown-student")]
    assert column("worksheet.csv", "Valutazione") == ["30", "", "15"]
    assert "as the students wrote them" in grade.stderr


def test_two_anonymous_senders_with_one_number_both_wait(grade):
    save_worksheet(anonymous=True)
    files = {folder(f"Participant_{k}"): work(written) for k, written in ((7, "01"), (8, "01"), (9, "03"))}
    assert grade(files) == [("01", "unconfirmed-student"), ("01", "unconfirmed-student"), ("03",)]
    assert column("worksheet.csv", "Valutazione") == ["", "", "30"]


def test_an_anonymous_sender_with_two_numbers_waits(grade):
    save_worksheet(anonymous=True)
    grade({f"Partecipante_7_assignsubmission_file/{each}.json": work(each) for each in ("01", "02")})
    assert column("worksheet.csv", "Valutazione") == ["", "", ""]


def test_namesakes_are_told_apart_by_the_number_that_they_write(grade):
    save_bank(names=NAMES | {"02": "Uno Anna"})
    written = {7: "02", 8: "01", 9: None}
    *told, refused = grade({folder(f"Anna Uno_{k}"): work(each) for k, each in written.items()}, status=1)
    assert told == [("02",), ("01",)] and "several of the bank's students are called 'Anna Uno'" in refused


def test_two_senders_with_the_name_of_one_student_both_wait(grade):
    assert grade({folder(f"Anna Uno_{k}"): work() for k in (7, 8)}) == [("01", "unconfirmed-student")] * 2


def test_a_number_written_in_a_loose_file_yields_to_the_sender(grade):
    files = {folder("Anna Uno_7"): work(), "a.json": work("01")}
    assert grade(files) == [("01",), ("01", "unconfirmed-student")]


def test_moodles_folders_win_over_file_names_in_the_manner_of_canvas(grade):
    names = ("Anna Uno_7_assignsubmission_file/a_1_101_es", "Carla De Tre_9_assignsubmission_file/b_2_102_es")
    assert grade(dict.fromkeys(names, work())) == [("01",), ("03",)]


def test_a_name_that_the_roster_lacks_takes_a_number_only_if_the_names_agree(grade):
    files = {folder("Anna Maria Uno_7"): work("01"), folder("Zeno Quattro_8"): work("02")}
    assert grade(files) == [("01",), ("Zeno Quattro", "unconfirmed-student")]


@pytest.mark.parametrize("status", [DRAFT, "Draft (not submitted) - Graded", "Riaperto", NOTHING])
def test_what_was_not_handed_in_is_marked_for_the_lecturer_alone(grade, status):
    save_worksheet(Stato=[status, f"{HANDED_IN} - 2 ore in ritardo", NOTHING])
    files = {folder("Anna Uno_7"): work(), folder("Niccolò DDue_8"): work()}
    assert grade(files) == [("01", "not-handed-in"), ("02",)]
    assert column("worksheet.csv", "Valutazione") == ["", "30", ""]
    assert feedback_folders() == ["Niccolo Ddue_8_assignsubmission_file_"]
    assert "varrebbe 30 su 30" in Path("out/class-report.html").read_text(encoding="utf-8")
    assert ("--drafts" in grade.stderr) == (status != NOTHING)


def test_drafts_count_on_request(grade):
    save_worksheet(Stato=[DRAFT, NOTHING, NOTHING])
    grade({folder("Anna Uno_7"): work(), folder("Niccolò DDue_8"): work()}, "--drafts")
    assert column("worksheet.csv", "Valutazione") == ["30", "", ""]


def test_a_locked_grade_is_listed_and_left_out_of_every_file_for_moodle(grade):
    locked = {
        "La valutazione può essere cambiata": ["No", "Sì", "Sì"],
        "Stato": [HANDED_IN, NOTHING, HANDED_IN],
    }
    save_worksheet(Valutazione=["20,00", "", ""], Commenti=["a mano", "", ""], **locked)
    grade({folder("Anna Uno_7"): work(), folder("Carla De Tre_9"): work()})
    assert "needing a look: 1" in grade.stderr and column("gradebook.csv", "Voto")[0] == "30"
    assert column("worksheet.csv", "Valutazione") == ["20.00", "", "30"]
    assert column("worksheet.csv", "Commenti")[0] == "a mano"
    assert column("gradebook-moodle.csv", "ID number") == ["03"] and len(feedback_folders()) == 1


def test_moodles_gradebook_has_only_students_that_moodle_will_find(grade):
    exgen.save_bank(Path("bank.json"), Bank((EXERCISE,)))
    save_worksheet(**{"Codice identificativo": ["01", "", "03"]})
    grade({"a.json": work("1"), "b.json": work("99"), folder("Niccolò DDue_8"): work()})
    assert column("gradebook-moodle.csv", "ID number") == ["01"]
    assert "is locked: Niccolò D'Due and 99." in grade.stderr


def test_moodles_gradebook_goes_by_email_where_a_student_has_no_number(grade):
    emails = [f"{each}@example.edu" for each in "abc"]
    save_worksheet(**{"Codice identificativo": ["01", "", "03"], "Indirizzo email": emails})
    grade({folder("Anna Uno_7"): work(), folder("Niccolò DDue_8"): work()})
    assert column("gradebook-moodle.csv", "Email address") == emails[:2] and "by email" in grade.stderr


def test_canvas_names_the_sender(grade):
    files = {
        "dduenicolo_42_9003_es.json": work("01"),
        "detrecarla_LATE_43_9002_es_1_2.json": work("02"),
        "unoanna_41_text.html": f"<p>{work()}</p>",
    }
    assert grade(files, "--out out") == [
        ("dduenicolo", "unconfirmed-student"),
        ("03", "other-student"),
        ("01",),
    ]
    assert column("gradebook-canvas.csv", "ID") == ["", "43", "41"]
    assert grade({"ddueniccolò_42_9003_es.json": work()}) == [("02",)]


def test_anonymous_work_from_canvas_is_known_by_its_number(grade):
    files = {"LATE_anon_aB3x9_901_a.json": work("01"), "anon_c4Dd1_902_a.json": work("01")}
    assert grade(files) == [("01", "unconfirmed-student")] * 2


@pytest.mark.parametrize("name", ["esame_12_2026_{}.json", "esame_2026_100{}_a.json", "n{0}_{0}_2026_a.json"])
def test_a_students_own_file_name_names_no_sender(grade, name):
    assert grade({name.format(k): work(f"0{k}") for k in (1, 2)}) == [("01",), ("02",)]


def test_a_students_zip_is_opened_and_stays_theirs(grade):
    own = zipped({folder("Carla De Tre_9"): work(), "__MACOSX/._es.json": "x"})
    assert grade({"Anna Uno_7_assignsubmission_file/mio.ZIP": own}) == [("01",)]
    assert grade({"unoanna_41_901_mio.zip": own}) == [("01",)]
    assert grade({"Anna Uno_7_assignsubmission_file/detrecarla_43_902_a.json": work()}) == [("01",)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (zipped({".DS_Store": "x"}), "holds no file"),
        (b"PK", "damaged"),
        (zipped({f"{k}.txt": "" for k in range(201)}), "200 files"),
        (zipped({"again.zip": zipped({"a.txt": "x"})}), "archive"),
        (bzipped(), "an ordinary zip"),
    ],
    ids=range(5),
)
def test_a_students_zip_that_cannot_be_opened_is_refused_alone(grade, content, cause):
    files = {"Anna Uno_7_assignsubmission_file/mio.zip": content, folder("Carla De Tre_9"): work()}
    refused, marked = grade(files, status=1)
    assert cause in refused and marked == ("03",)


def test_the_zips_in_a_zip_share_its_limits(grade, monkeypatch):
    monkeypatch.setattr("exgen.files.uploads.MAX_ENTRIES", 3)
    marked, refused = grade({f"{k}.zip": zipped({"a.json": work(k)}) for k in ("01", "02")}, status=1)
    assert marked == ("01",) and "beyond the limit" in refused


@pytest.mark.parametrize(("paper", "looks"), [((EXERCISE, OTHER), 1), ((EXERCISE,), 0)])
def test_a_form_saved_as_csv_is_listed_if_an_exercise_is_missing(grade, paper, looks):
    save_bank({"0012345": paper}, {"0012345": "Anna Uno"})
    grade({"form.csv": as_csv(filled_rows())}, "--out out")
    assert f"provisional marks: {looks}; needing a look: {looks}" in grade.stderr
    assert ("svolgimento di 8K3M-Q9TD" in column("gradebook.csv", "Da controllare")[0]) == bool(looks)


def test_an_error_is_told_in_the_language_of_errors_and_reported_in_that_of_the_report(grade):
    assert grade({"a.json": work()}, "--out out", status=1) == ["the file does not say whose it is"]
    assert "il file non dice di chi è" in column("gradebook.csv", "Da controllare")[0]
    assert grade({"a.json": work()}, "--lang it", status=1) == ["il file non dice di chi è"]
    assert "Errore: a.json: il file non dice di chi è" in grade.stderr


def typed(head):
    return f"{head}\n" + TYPED.split("\n", 1)[1]


def test_each_member_s_copy_from_an_older_moodle_gets_its_mark(grade):
    save_bank({"02": (OTHER,)})
    save_worksheet(Gruppo=["Gruppo A", "Gruppo A", "Gruppo B"])
    folders = ("Gruppo A-Anna Uno_7", "Gruppo A-Niccolò DDue_8")
    assert grade({folder(name): work("01") for name in folders}) == [("01",), ("02",)]
    assert column("worksheet.csv", "Valutazione") == ["30", "30", ""]
    assert [name.split("_")[1] for name in feedback_folders()] == ["7", "8"]


def test_a_german_anonymous_folder_is_anonymous(grade):
    assert grade({folder("Teilnehmer_in_7"): work("02")}) == [("02",)]


def test_with_no_roster_and_no_worksheet_the_written_number_is_kept(grade):
    save_bank(names={})
    assert grade({folder("Anna Uno_7"): work("0012345")}) == [("0012345",)]


def test_a_student_who_handed_in_but_has_no_file_needs_a_look(grade):
    save_worksheet(Stato=[HANDED_IN, HANDED_IN, NOTHING])
    grade({folder("Anna Uno_7"): work()})
    assert "needing a look: 1" in grade.stderr
    assert ["risulta una consegna" in note for note in column("gradebook.csv", "Da controllare")] == [
        False,
        True,
        False,
    ]


def test_a_file_with_two_numbers_or_with_another_s_name_is_flagged(grade):
    save_bank(names={"0012345": "Anna Uno", "N86001234": "Bruno Due"})
    heads = (
        "Matricola: 0012345\nMatricola: N86001234",
        "Nome: Uno Anna\nMatricola: N86 001234",
        "Anna Uno 0012345",
    )
    assert grade({f"{k}.txt": typed(head) for k, head in enumerate(heads)}) == [
        ("0012345", "other-student"),
        ("N86001234", "unconfirmed-student"),
        ("0012345",),
    ]


def test_an_exercise_with_no_id_is_found_by_its_place_on_the_paper(grade):
    save_bank({"01": (OTHER, EXERCISE)})
    tableaux = TYPED.split("\n", 2)[2]
    text = f"Esercizio 1\n{tableaux}\nEsercizio 2\n{tableaux}"
    first, second = grade({"Anna Uno_7_assignsubmission_file/a.txt": text})
    assert "other-exercise" in first
    assert second == ("01",)


def test_an_added_sheet_may_hold_the_missing_exercise(grade):
    save_bank({"01": (EXERCISE, OTHER)})
    book = as_xlsx(filled_rows(), [[1, 2, 3], [4, 5, 6]])
    grade({"Anna Uno_7_assignsubmission_file/a.xlsx": book}, "--out out")
    assert "foglio aggiunto" in column("gradebook.csv", "Da controllare")[0]


def test_a_blank_form_gives_way_to_work(grade):
    save_worksheet()
    blank = form_csv(EXERCISE, "01", "it")
    grade({folder("Anna Uno_7"): work(), "Anna Uno_7_assignsubmission_file/a.csv": blank})
    assert column("worksheet.csv", "Valutazione") == ["30", "", ""]


@pytest.mark.parametrize(("name", "heading"), [("canvas", "Student"), ("moodle", "Full name")])
def test_a_gradebook_has_rounded_marks_and_no_formula(grade, name, heading):
    save_bank(names={"01": "=1+1"})
    slip = json.loads(work("01"))
    slip["tableaux"][2]["costs"][3] = "41"
    Path("rubric.toml").write_text("step = 1")
    grade({"a.json": json.dumps(slip)}, "--out out --rubric rubric.toml")
    assert column(f"gradebook-{name}.csv", heading)[-1] == "'=1+1"
    assert column(f"gradebook-{name}.csv", "exgen")[-1] == "27"


def test_an_address_finds_its_row_in_the_worksheet_whatever_its_case():
    entry = GradebookEntry(Person("01", email="anna@example.edu"), score=Fraction(1))
    listed = {"7": Participant("7", email="Anna@Example.edu")}
    assert [row.email for row in MoodleGradebook.of([entry], listed).rows] == ["Anna@Example.edu"]
