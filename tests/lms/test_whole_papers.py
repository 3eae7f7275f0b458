"""Own questions and parts, as questions of a quiz and as answer forms."""

import base64
import io
import re
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest
from pyslet.qtiv2.xml import QTIDocument

import exgen
from exgen.document.plain import plain_text
from exgen.lms.moodle import moodle_xml
from exgen.lms.pools import QuestionPool, Task, pools
from exgen.lms.qti12 import qti12_package
from exgen.lms.qti21 import qti21_package
from exgen.lms.questions import _solution, build_question
from exgen.paper import Item
from tests.course.whole_papers import ONLY_OWN, dealt
from tests.files.handing_in import answers
from tests.lms.test_canvas import assert_fits, feedback, square, text
from tests.lms.test_export import GAP, item_files, scored
from tests.samples import unbroken

PLAN = """
format = 2
[[exercise]]
text = ["Grafo uno: $x_1 < 2$.", "Grafo due.", "Grafo tre."]
picture = "graph.png"
parts = [{text = "Cammino.", solution = "Vale 7.", points = 4}, {text = "Albero.", points = 2.5}]
[[exercise]]
text = "Un'azienda."
rows = 2
cols = 2
parts = [{kind = "simplex", points = 12}, {kind = "dual", points = 4.5}, {text = "Commentare.", points = 3}]
"""


def drawn(plan=PLAN, **options):
    return pools(dealt(plan, roster=False, variants=2), "it", **options)


def moodle(kind):
    return ElementTree.fromstring(moodle_xml("Prova", drawn(), "it")).findall(f"question[@type='{kind}']")


def test_what_belongs_together_is_one_question_and_a_pool_goes_out_whole():
    assert [(pool.name, len(pool.tasks), pool.points) for pool in drawn()] == [
        ("Esercizio 1a, 1b - Domanda aperta (6,5 punti)", 3, 6.5),
        ("Esercizio 2a, 2b - Metodo del simplesso, Problema duale (16,5 punti)", 2, 16.5),
        ("Esercizio 2c - Domanda aperta (3 punti)", 1, 3),
    ]


def test_in_moodle_an_essay_has_its_points_its_picture_and_a_solution_for_the_grader_alone():
    essay = moodle("essay")[0]
    asked = essay.findtext("questiontext/text")
    assert re.search(r"(?s)Grafo uno.*<math.*<img.*\(4 punti\) Cammino.*Albero", asked)
    assert essay.findtext("defaultgrade") == "6.5" and "Vale 7." in essay.findtext("graderinfo/text")
    assert ElementTree.tostring(essay).count(b"Vale 7.") == 1
    [file] = essay.findall("questiontext/file")
    assert f"@@PLUGINFILE@@/{file.get('name')}" in asked and base64.b64decode(file.text)[1:4] == b"PNG"


def test_in_moodle_the_problem_is_stated_once_and_the_gaps_weigh_as_their_parts():
    asked = moodle("cloze")[0].findtext("questiontext/text")
    assert asked.count("Si consideri") == asked.count("azienda") == asked.count("Scrivi i numeri") == 1
    first, second = (sum(int(gap[0]) for gap in GAP.findall(part)) for part in asked.split("<strong>b)"))
    assert Fraction(first, second) == Fraction(24, 9) and first + second < 100_000


def test_an_own_part_points_to_the_students_problem_and_states_it_only_if_all_have_the_same():
    beside = moodle("essay")[-1].findtext("questiontext/text")
    assert "2a e 2b" in beside and "azienda" in beside and "Si consideri" not in beside
    assert "Si consideri" in build_question(drawn(limit=1)[-1].tasks[0], "it", str, str).text


def test_the_lecturer_is_told_when_two_pools_of_one_exercise_are_drawn_apart():
    plan = PLAN.replace('"Un\'azienda."', '["Uno.", "Due."]').replace(
        '"Commentare."', '["Primo.", "Secondo."]'
    )
    told = []
    tasks = drawn(plan, notify=told.append)[-1].tasks
    assert [(task.introduction.text, task.items[0].content.text) for task in tasks] == [
        ("Uno.", "Primo."),
        ("Due.", "Secondo."),
    ]
    assert "drawn apart" in plain_text(told[0], "en")


def test_an_independent_engine_scores_each_part_by_its_points_and_reads_the_essay():
    files, items = item_files(qti21_package("Prova", drawn(limit=1), "it")), []
    test = ElementTree.fromstring(files["test.xml"])
    assert test.findtext("{*}outcomeDeclaration[@identifier='MAXSCORE']//{*}value") == "26.0"
    for section in test.findall(".//{*}assessmentSection"):
        document = QTIDocument()
        document.read(src=io.BytesIO(files[section.find("{*}assessmentItemRef").get("href")]))
        items.append(document.root)
    assert [type(each).__name__ for each in items[0].ItemBody.get_children()][-1] == "ExtendedTextInteraction"
    assert items[0].ResponseProcessing is None and any(name.endswith(".png") for name in files)
    fields = build_question(drawn(limit=1)[1].tasks[0], "it", str, str).fields
    only_the_dual = {
        gap.name: "wrong"
        if field.lead == fields[0].lead
        else (f"{gap.name}-{gap.choices.index(gap.accepted[0])}" if gap.choices else gap.accepted[0])
        for field in fields
        for gap in field.gaps
    }
    assert scored(items[1], only_the_dual) == pytest.approx(4.5)


def test_canvas_gets_essays_and_is_not_told_points_that_it_cannot_keep():
    told = []
    files = item_files(qti12_package("Prova", drawn(), "it", told.append))
    groups = ElementTree.fromstring(files["assessment.xml"]).findall(".//{*}section/{*}section")
    assert [group.findtext(".//{*}points_per_item") for group in groups] == ["6.5", "16.5", "3"]
    essay, gaps, _ = (group.find("{*}item") for group in groups)
    assert essay.findtext(".//{*}fieldentry") == "essay_question" and essay.find(".//{*}setvar") is None
    assert essay.find(".//{*}response_str/{*}render_fib") is not None and "Vale 7." in feedback(essay)
    assert re.search(r'FILEBASE\$/([^"]+)', text(essay))[1] in files
    assert_fits(gaps)
    assert "12 punti" not in text(gaps) and "same weight" in plain_text(told[0], "en")


def test_canvas_is_never_given_parts_that_could_come_from_different_problems():
    tasks = [Task((Item("1a", square(size)), Item("1b", square(2)))) for size in (12, 2)]
    with pytest.raises(exgen.RequestError, match="parts of different problems"):
        qti12_package("Prova", [QuestionPool("Esercizio 1", tasks, Fraction(6))], "it")


def test_a_paper_of_own_questions_is_a_quiz_but_has_no_form(run):
    exgen.save_bank("bank.json", dealt(ONLY_OWN))
    assert "3 questions, for 2 places" in run("export moodle bank.json -o quiz.xml").stderr
    assert "no form to fill in" in run("export xlsx bank.json -o forms", status=1).stderr


def test_a_form_labels_its_parts_hides_earlier_answers_and_reads_back(run):
    parts = '[{kind = "simplex"}, {text = "Commentare."}, {kind = "sensitivity"}, {kind = "dual-simplex"}]'
    bank = dealt(
        f'format = 2\n[[exercise]]\ntext = "Uno."\n[[exercise]]\nfile = "problem.txt"\nparts = {parts}'
    )
    exgen.save_bank("bank.json", bank)
    run("export xlsx bank.json -o forms")
    book = openpyxl.load_workbook(path := Path("forms/001-Anna-Uno.xlsx"))
    assert book.sheetnames == ["Esercizio 2a", "Esercizio 2c", "Esercizio 2d"]
    for sheet, exercise in zip(book, bank.paper(bank.assignments[0].exercises), strict=True):
        shown = " ".join(str(cell) for row in sheet.values for cell in row)
        assert "1 e 2b si svolgono su carta" in shown and sheet.title in shown and "/5" not in shown
        for row in sheet.iter_rows():
            for j, answer in answers(row[0].value or "", exercise).items():
                row[j].value = answer
    book.save(path)
    assert run(f"grade {path} --bank bank.json --json").stdout.count('"score": 1.0') == 3


def test_a_part_that_is_a_question_by_itself_has_no_heading_in_its_solution():
    plan = PLAN.replace('{kind = "dual", points = 4.5}, ', "")
    [task] = [pool.tasks[0] for pool in drawn(plan) if "simplesso" in pool.name]
    assert "Esercizio 2a" not in unbroken(_solution(task), "it")
    assert "Esercizio 2a" in unbroken(_solution(drawn()[1].tasks[0]), "it")
