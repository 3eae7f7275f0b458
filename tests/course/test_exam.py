import errno
from pathlib import Path

import pytest

from exgen import read_bank
from exgen.course.exam import deal, variant_name
from exgen.dealing.selection import Selection
from exgen.errors import RequestError
from exgen.files.plans import Plan
from exgen.files.rosters import Student
from exgen.generation.request import Request
from tests.pdfs import pages_of, text_of

PLAN = """
title = "Appello"
[[exercise]]
with = ["phase-one"]
points = 20
[[exercise]]
file = "fixed.txt"
kind = "dual"
points = 10
"""
STUDENTS = [Student(f"{number:05}") for number in range(8)]


def write_class(*numbers):
    Path("plan.toml").write_text(PLAN)
    Path("fixed.txt").write_text("max 3x1 + 2x2\n2x1 + x2 <= 4\nx1 + 3x2 <= 6\n")
    Path("roster.csv").write_text(
        "Matricola;Cognome;Nome\n" + "".join(f"00{n};Prova{n};A&B\n" for n in numbers)
    )


def papers(bank):
    return {assignment.student: assignment.exercises for assignment in bank.assignments}


@pytest.mark.parametrize("variants", [0, 3])
def test_a_late_student_changes_nobody_elses_paper(variants):
    plan = Plan((Selection(), Selection("dual")))
    before = papers(deal(plan, "seed", STUDENTS[1:], variants))
    assert before.items() < papers(deal(plan, "seed", STUDENTS, variants)).items()
    assert before != papers(deal(plan, "another seed", STUDENTS[1:], variants))


def test_a_class_dealt_on_several_cores_gets_the_same_papers(monkeypatch):
    monkeypatch.setattr("exgen.course.exam.PARALLEL_FROM", 1)
    plan = Plan((Selection(),))
    assert deal(plan, "seed", STUDENTS, workers=2) == deal(plan, "seed", STUDENTS, workers=1)


def test_a_refusal_on_another_core_keeps_its_words(monkeypatch):
    monkeypatch.setattr("exgen.course.exam.PARALLEL_FROM", 1)
    with pytest.raises(RequestError, match="--pivots"):
        deal(Plan((Selection("graphical", Request(pivots=2)),)), "seed", STUDENTS, workers=2)


def test_versions_are_named_like_spreadsheet_columns():
    assert [variant_name(index) for index in (0, 25, 26, 701, 702)] == ["A", "Z", "AA", "ZZ", "AAA"]


def test_each_paper_starts_on_a_fresh_sheet_and_is_printed_alone_too(run, monkeypatch):
    monkeypatch.setattr("exgen.course.printing.PAPERS_PER_RUN", 1)
    monkeypatch.setattr("exgen.course.volumes.PAPERS_PER_RUN", 1)
    write_class(1, 2, 3, 4, 5)
    result = run("sheet --plan plan.toml --roster roster.csv --bank exam.json --grids 1")
    bank, pages = read_bank(Path("exam.json")), pages_of("out/sheet.pdf")
    assert [index for index, page in enumerate(pages) if "Appello" in page] == [0, 2, 4, 6, 8]
    assert [len(slot) for slot in bank.slots()] == [5, 1]
    for number, assignment in enumerate(bank.assignments, 1):
        [alone] = pages_of(f"out/papers/00{number}-Prova{number}-A-B.pdf")
        assert f"Prova{number} A&B" in alone and assignment.exercises[0] in alone and "(20 punti)" in alone
        assert assignment.exercises[0] in text_of("out/key.pdf") and assignment.exercises[0] in text_of(
            "out/solutions.pdf"
        )
    assert "Equità" in result.stdout and bank.seed not in " ".join(pages)


def test_a_bank_reprints_the_same_papers_and_takes_in_late_students(run, tex_later):
    write_class(2, 3)
    run("sheet --plan plan.toml --roster roster.csv --bank exam.json")
    run("sheet --from exam.json --out again")
    assert all(
        Path("again", name).read_bytes() == Path("out", name).read_bytes()
        for name in ("sheet.tex", "solutions.tex")
    )
    first = papers(read_bank(Path("exam.json")))
    write_class(1, 2, 3)
    run("sheet --plan plan.toml --roster roster.csv --bank exam.json")
    write_class(4)
    run("sheet --from exam.json --roster roster.csv --out late")
    last = papers(read_bank(Path("exam.json")))
    assert first.items() < last.items() and sorted(last) == ["001", "002", "003", "004"]
    assert [path.name for path in Path("late/papers").iterdir()] == ["004-Prova4-A-B.pdf"]


def test_what_init_writes_prints_an_exam(run):
    run("init")
    run("sheet --plan exam.toml --variants 2")
    assert "Versione B" in text_of("out/papers/B.pdf")
    assert "exists" in run("init", status=1).stderr


@pytest.mark.parametrize("failure", [OSError(errno.ENOSPC, "No space left on device"), KeyboardInterrupt()])
def test_a_full_disk_or_ctrl_c_leaves_earlier_files_whole(run, tex_later, monkeypatch, failure):
    def snapshot():
        return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}

    run("sheet --n 1 --seed 1 --bank b.json")
    before, write = snapshot(), Path.write_bytes

    def failing(path, data):
        if path.name.startswith(".solutions.pdf"):
            write(path, data[:10])
            raise failure
        return write(path, data)

    monkeypatch.setattr(Path, "write_bytes", failing)
    run("sheet --n 1 --seed 2 --bank b.json --force", status=1)
    assert snapshot() == before
