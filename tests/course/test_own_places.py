"""The lecturer's own questions on a paper: their numbers, points and pools."""

import json
from collections import Counter
from pathlib import Path

import pytest

import exgen
from exgen.course.exam import deal
from exgen.files.banks import bank_text
from exgen.files.plans import Plan, read_plan
from exgen.files.rosters import Student
from exgen.own_question import OwnQuestion
from exgen.render.sheets import stated
from exgen.render.terminal import terminal
from tests.pdfs import text_of
from tests.samples import DATA

V2 = DATA / "formats" / "v2"
PLAN = """
format = 2
seed = "a-long-enough-seed"
[[exercise]]
text = "Enunciare il teorema della dualità forte."
solution = "I due ottimi coincidono."
points = 6
[[exercise]]
kind = "dual"
points = 4.5
[[exercise]]
text = ["Grafo uno.", "Grafo due.", "Grafo tre."]
points = 9
parts = [{text = ["Cammino uno.", "Cammino due.", "Cammino tre."], points = 5}, {text = "Albero."}]
"""


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def plan(text=PLAN):
    Path("plan.toml").write_text(text, encoding="utf-8")
    return read_plan("plan.toml")


def texts(paper):
    last = paper.numbered[-1]
    return last.introduction.text, last.items[0].content.text


def test_own_questions_are_numbered_printed_and_counted_and_their_solutions_stay_off_the_sheet(run):
    plan()
    run("sheet --plan plan.toml --bank bank.json")
    paper = exgen.read_bank("bank.json").whole_paper()
    assert [(item.number, item.points) for item in paper.items] == [
        ("1", 6),
        ("2", 4.5),
        ("3a", 5),
        ("3b", 4),
    ]
    sheet, key = text_of("out/sheet.pdf"), text_of("out/key.pdf")
    assert "Esercizio 1 (6 punti) Enunciare" in sheet and "Esercizio 2 (4,5 punti)" in sheet
    assert "Esercizio 3 (9 punti)" in sheet and texts(paper)[1] in sheet
    assert "coincidono" not in sheet and "coincidono" in key and "coincidono" in text_of("out/solutions.pdf")


@pytest.mark.parametrize(("points", "shown"), [(5, "(0,75 punti)"), (3.5, "(15%)")])
def test_a_subquestion_shows_its_points_if_they_are_round(points, shown):
    bank = deal(plan(f'[[exercise]]\nkind = "sensitivity"\npoints = {points}'), "seed")
    assert terminal(stated(bank.whole_paper().numbered[0]), "it", width=1000).count(shown) == 2


def test_versions_take_turns_in_a_pool_and_a_text_keeps_its_own_questions():
    papers = deal(plan(), "seed", variants=3).whole_papers()
    assert sorted(map(texts, papers)) == [(f"Grafo {n}.", f"Cammino {n}.") for n in ("due", "tre", "uno")]


def test_one_question_under_several_texts_has_the_solution_for_each():
    shared = PLAN.replace(
        '["Cammino uno.", "Cammino due.", "Cammino tre."]', '"Quale?", solution = ["uno", "due", "tre"]'
    )
    for paper in deal(plan(shared), "seed", variants=3).whole_papers():
        last = paper.numbered[-1]
        assert last.introduction.text == f"Grafo {last.items[0].content.solution}."


def test_students_draw_from_a_pool_by_lot_and_a_late_one_changes_nobody_elses_question():
    only_own = plan(PLAN.replace('kind = "dual"', 'text = "Duale."'))
    students = [Student(str(k)) for k in range(90)]
    bank = deal(only_own, "seed", students)
    counts = Counter(texts(bank.whole_paper(each)) for each in bank.assignments)
    assert len(counts) == 3 and min(counts.values()) > 15
    assert deal(only_own, "seed", students[-1:], earlier=deal(only_own, "seed", students[:-1])) == bank


def test_an_own_question_changes_no_other_exercise():
    without = plan('format = 2\n[[exercise]]\nkind = "dual"')
    assert deal(without, "seed").exercises == deal(plan(), "seed").exercises


def test_a_solution_can_be_mended_in_a_saved_bank_but_a_question_cannot():
    exgen.save_bank("bank.json", deal(plan(), "seed", variants=2))
    exgen.save_bank("bank.json", deal(plan(PLAN.replace("coincidono", "sono uguali")), "seed", variants=2))
    assert "sono uguali" in exgen.read_bank("bank.json").questions[0].pool[0].solution
    with pytest.raises(exgen.OutputError):
        exgen.save_bank("bank.json", deal(plan(PLAN.replace("forte", "debole")), "seed", variants=2))


@pytest.mark.parametrize(("line", "version"), [("format = 1", 1), ("", 1), ("format = 2", 2)])
def test_a_bank_has_the_oldest_format_that_holds_it(line, version):
    exgen.save_bank("bank.json", deal(plan(f'{line}\n[[exercise]]\nkind = "dual"'), "seed"))
    assert json.loads(Path("bank.json").read_text())["format"] == version


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('format = 1\n[[exercise]]\ntext = "Uno."', "'text' needs format = 2"),
        ('[[exercise]]\ntext = "Uno."\nkind = "dual"', "cannot have 'kind'"),
        ('[[exercise]]\ntext = "Uno."\nfile = "p.txt"', "cannot have 'file'"),
        ('[[exercise]]\nsolution = "Uno."', "needs text, tex or picture"),
        ('[[exercise]]\ntext = ""', "needs text, tex or picture"),
        ('[[exercise]]\ntext = ["Uno.", " "]', "needs text, tex or picture"),
        ("[[exercise]]\ntext = []", "equally long and not empty"),
        ('[[exercise]]\ntext = ["A", "B"]\nsolution = ["a"]', "text 2, solution 1"),
        ('[[exercise]]\nparts = [{text = ["A", "B"]}, {text = ["C", "D", "E"]}]', "lengths are 2, 3"),
        ('[[exercise]]\ntext = "Uno."\npoints = 0', "must be positive"),
    ],
)
def test_a_faulty_own_question_is_refused_with_its_cause(text, cause):
    with pytest.raises(exgen.InputError, match=cause):
        plan(text)


@pytest.mark.parametrize(
    ("key", "value", "cause"),
    [("numbers", ["1"], "a number of its own"), ("questions", [], "list 0 of them")],
)
def test_a_bank_whose_places_do_not_fit_is_refused(key, value, cause):
    exgen.save_bank("bank.json", deal(plan(), "seed", variants=1))
    Path("bank.json").write_text(json.dumps(json.loads(Path("bank.json").read_text()) | {key: value}))
    with pytest.raises(exgen.InputError, match=cause):
        exgen.read_bank("bank.json")


def test_a_plan_and_a_bank_of_format_2_open_whole():
    bank, stored = exgen.read_bank(V2 / "bank.json"), read_plan(V2 / "plan.toml")
    assert bank_text(bank) == (V2 / "bank.json").read_text(encoding="utf-8")
    assert Plan.of(bank) == stored
    for paper in bank.whole_papers():
        assert [(item.number, item.points) for item in paper.items] == [
            ("1a", 12),
            ("1b", 4),
            ("1c", 8),
            ("2", 6),
        ]
        assert paper.exercises[2].builds_on.optimum == "a"


def test_a_line_of_a_list_stays_in_it_though_it_looks_like_a_negative_term():
    [bullets] = OwnQuestion("- var x;\n- s.t. c: x <= 1;").statement()
    assert len(bullets.items) == 2
