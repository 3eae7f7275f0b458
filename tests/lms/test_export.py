"""The exported questions. The cloze rules here are the ones seen on Moodle 4.5; pyslet scores the QTI."""

import html
import io
import re
import zipfile
from fractions import Fraction
from functools import cache
from pathlib import Path
from xml.etree import ElementTree

import pytest
from pyslet.qtiv1.xml import QTIDocument as Version1
from pyslet.qtiv2.variables import ItemSessionState
from pyslet.qtiv2.xml import QTIDocument as Version2

from exgen.kinds import kind_named, kind_names
from exgen.lms.moodle import moodle_xml
from exgen.lms.pools import QuestionPool, Task
from exgen.lms.qti12 import qti12_package
from exgen.lms.qti21 import qti21_package
from exgen.lms.questions import build_question, shares, spellings
from exgen.syntax.numbers import parse_number
from tests.samples import generated, samples

GAP = re.compile(r"\{(\d+):(SA|MC):(.*?)(?<!\\)\}")


def pool(*exercises):
    return [QuestionPool("Esercizio 1/2", list(map(Task.of, exercises)), Fraction(6))]


def cloze(exercise):
    [category, question] = ElementTree.fromstring(moodle_xml("A & B", pool(exercise), "it"))
    assert category.findtext("category/text") == "$course$/top/A & B/Esercizio 1//2"
    return question, GAP.findall(question.findtext("questiontext/text"))


@cache
def gaps_of(exercise_kind):
    return build_question(Task.of(samples(exercise_kind)[0]), "it", str, str).gaps


def item_files(package):
    with zipfile.ZipFile(io.BytesIO(package)) as archive:
        manifest = ElementTree.fromstring(archive.read("imsmanifest.xml"))
        listed = {file.get("href") for file in manifest.iter("{http://www.imsglobal.org/xsd/imscp_v1p1}file")}
        assert listed == set(archive.namelist()) - {"imsmanifest.xml"}
        return {name: archive.read(name) for name in listed}


def scored(item, responses):
    state = ItemSessionState(item)
    for outcome in item.OutcomeDeclaration:
        if outcome.identifier == "SCORE":
            state["SCORE"].set_value(0.0)
    assert set(responses) == {declaration.identifier for declaration in item.ResponseDeclaration}
    for name, response in responses.items():
        state[name].set_value(response)
    item.ResponseProcessing.run(state)
    return state["SCORE"].value


@pytest.mark.parametrize("name", kind_names())
def test_every_kind_becomes_a_cloze_question_that_moodle_reads_rightly(name):
    for exercise in samples(name)[:4]:
        question, gaps = cloze(exercise)
        assert gaps and "{" not in GAP.sub("", question.findtext("questiontext/text"))
        for weight, kind, alternatives in gaps:
            right = [each for each in alternatives.split("~") if each.startswith("=")]
            assert int(weight) > 0 and (
                len(right) == 1 if kind == "MC" else right and "*" not in alternatives
            )
        widths = {
            max(len(each.lstrip("=")) for each in alternatives.split("~"))
            for _, kind, alternatives in gaps
            if kind == "SA"
        }
        assert len(widths) <= 1
        for part in ("questiontext", "generalfeedback"):
            linked = set(re.findall(r'@@PLUGINFILE@@/([^"]+)', question.findtext(f"{part}/text")))
            assert linked == {file.get("name") for file in question.findall(f"{part}/file")}


def worth(alternative):
    """Moodle's percentage for an alternative of a gap, and its text."""
    found = re.fullmatch(r"(=|%(-?[\d.]+)%)?(.*)", alternative, re.DOTALL)
    return 100 if found[1] == "=" else float(found[2] or 0), html.unescape(re.sub(r"\\(.)", r"\1", found[3]))


@pytest.mark.parametrize("name", kind_names())
def test_in_moodle_only_the_right_answers_earn_anything(name):
    for gap, (_, _, alternatives) in zip(gaps_of(name), cloze(samples(name)[0])[1], strict=True):
        earning = [each for each in map(worth, alternatives.split("~")) if each[0]]
        assert earning == [(100, text) for text in gap.accepted]


def test_a_list_has_the_reference_solutions_choice_as_its_only_key():
    [exercise] = generated("simplex", "unbounded")
    [gap] = (
        gap for gap in build_question(Task.of(exercise), "en", str, str).gaps if "optimal" in gap.choices
    )
    assert gap.accepted == ("unbounded",)


def test_the_cloze_key_is_the_reference_solution():
    [exercise] = generated("simplex", "phase-one")
    answer = kind_named("simplex").solution(exercise)["answer"]
    keys = [
        alternatives.split("~")[0].lstrip("=") for _, kind, alternatives in cloze(exercise)[1] if kind == "SA"
    ]
    assert keys[-1 - len(answer["x"].items()) :] == [answer["objective"].text, *answer["x"].value]
    assert "regola di Dantzig" in cloze(exercise)[0].findtext("questiontext/text")


def test_the_shape_of_a_question_does_not_give_the_outcome_away():
    def shape(*names):
        alike = (
            e
            for e in generated("simplex", "phase-one", *names, n=8, rows=3, cols=3)
            if all(row.relation != "=" for row in e.problem.constraints)
        )
        return [(weight, kind) for weight, kind, _ in cloze(next(alike))[1]]

    assert shape() == shape("infeasible") == shape("unbounded")


def test_a_number_may_be_typed_in_the_usual_ways_and_no_other_is_accepted():
    assert {"3/2", "1,5", "1.5", "+3/2", "3 / 2", "6/4"} <= set(spellings(Fraction(3, 2)))
    assert {"-3/2", "−3/2", "−1,5", "3/-2"} <= set(spellings(Fraction(-3, 2)))
    assert {"0,67", "0.66", "0.667"} <= set(spellings(Fraction(2, 3))) and "0.7" not in spellings(
        Fraction(2, 3)
    )
    for value in (Fraction(top, bottom) for top in range(-30, 31) for bottom in range(1, 8)):
        assert all(abs(parse_number(text) - value) < Fraction(1, 100) for text in spellings(value))


@pytest.mark.parametrize("name", kind_names())
def test_an_independent_engine_scores_the_qti21_item(name):
    files, gaps = item_files(qti21_package("Prova", pool(samples(name)[0]), "it")), gaps_of(name)
    [content] = [
        content for file, content in files.items() if file.startswith("exgen-") and file.endswith(".xml")
    ]
    assert b" style=" not in content
    document = Version2()
    document.read(src=io.BytesIO(content))
    right = {
        gap.name: f"{gap.name}-{gap.choices.index(gap.accepted[0])}" if gap.choices else gap.accepted[-1]
        for gap in gaps
    }
    assert scored(document.root, right) == 6
    assert scored(document.root, right | {"g1": "wrong"}) == pytest.approx(
        6 - 6 * gaps[0].weight / sum(gap.weight for gap in gaps)
    )
    for k in range(max(len(gap.choices) for gap in gaps)):
        picked = {gap.name: f"{gap.name}-{k}" if gap.choices else "987" for gap in gaps}
        earned = sum(gap.weight for gap in gaps if picked[gap.name] == right[gap.name])
        assert scored(document.root, picked) == pytest.approx(6 * earned / sum(gap.weight for gap in gaps))


@pytest.mark.parametrize("name", ["simplex", "graphical", "parametric"])
def test_an_independent_engine_scores_the_qti12_item(name, monkeypatch):
    def first_child(element, kind):
        return next(element.find_children_depth_first(kind, max_depth=1), None) or element.add_child(kind)

    monkeypatch.setattr("pyslet.xml.structures.Element.get_or_add_child", first_child)  # Its own is Python 2.
    content, gaps = (
        item_files(qti12_package("Prova", pool(samples(name)[0]), "it"))["assessment.xml"],
        gaps_of(name),
    )
    assert all(f"[{gap.name}]".encode() in content for gap in gaps)
    # pyslet scores version 1 by converting it to version 2, which takes single items with plain text.
    item = re.search(rb"<item .*</item>", content, re.DOTALL)[0]
    item = re.sub(
        rb'<mattext texttype="text/html">.*?</mattext>', b"<mattext>text</mattext>", item, flags=re.DOTALL
    )
    document = Version1()
    document.read(src=io.BytesIO(b"<questestinterop>" + item + b"</questestinterop>"))
    [(converted, *_)] = document.root.migrate_to_v2()
    right = {f"response_{gap.name}": f"{gap.name}-0" for gap in gaps}
    assert scored(converted.root, right) == 100
    assert scored(converted.root, right | {"response_g1": "wrong"}) == pytest.approx(100 - 100 / len(gaps))


@pytest.mark.parametrize("total", [1, 6, 0.1, 7.5, 10 / 3, 100])
def test_shares_add_up_to_exactly_full_marks_in_any_order(total):
    for size in range(1, 120, 7):
        weights = [1] * size + [3] * 5
        parts = shares(Fraction(total), weights)
        assert sum(parts) == sum(reversed(parts)) == total
        assert parts == pytest.approx([total * weight / sum(weights) for weight in weights], abs=1e-8)


def qti21_trees(exercise, title="Prova"):
    files = item_files(qti21_package(title, pool(exercise), "it"))
    test = ElementTree.fromstring(files["test.xml"])
    return test, ElementTree.fromstring(files[test.find(".//{*}assessmentItemRef").get("href")])


def test_in_qti21_an_answer_can_be_changed_and_saving_it_does_not_show_the_solution():
    test, item = qti21_trees(samples("simplex")[0])
    assert test.find("{*}testPart/{*}itemSessionControl").get("maxAttempts") == "0"
    assert item.find("{*}modalFeedback").get("outcomeIdentifier") == "SOLUTIONMODAL"
    assert [rule.get("identifier") for rule in item.findall(".//{*}setOutcomeValue")] == ["SCORE"]


def test_in_qti21_a_tableau_has_openolats_classes_and_its_pivot_in_brackets():
    [exercise] = generated("simplex", pivots=2)
    solution = qti21_trees(exercise)[1].find("{*}modalFeedback")
    tableaux = [table for table in solution.findall(".//{*}table") if table.find(".//{*}th") is not None]
    assert len(tableaux) == 3 and all("b_gray" in table.get("class") for table in tableaux)
    pivots = ["".join(each.itertext()) for each in solution.findall(".//{*}td/{*}strong")]
    assert len(pivots) == 2 and all(re.fullmatch(r"\[\d+\]", pivot) for pivot in pivots)
    assert solution.find(".//{http://www.w3.org/1998/Math/MathML}msub") is not None


def test_in_qti21_no_identifier_is_compared_without_case():
    entries = qti21_trees(samples("simplex")[0])[1].findall("*[@baseType='identifier']//{*}mapEntry")
    assert {entry.get("caseSensitive") for entry in entries} == {"true"}


def test_a_title_stays_text_in_every_format():
    title, exercise = 'A <b> & "c" ]]> \x0b è', samples("dual")[0]
    read = title.replace("\x0b", " ")
    assert read in ElementTree.fromstring(moodle_xml(title, pool(exercise), "it")).findtext("*/category/text")
    assert qti21_trees(exercise, title)[0].get("title") == read
    content = item_files(qti12_package(title, pool(exercise), "it"))["assessment.xml"]
    assert ElementTree.fromstring(content).find("{*}assessment").get("title") == read


def test_moodle_gets_its_html_as_cdata():
    """Its parser would drop the space in an escaped `</strong> <math>`."""
    written = moodle_xml("Prova", pool(samples("simplex")[0]), "it")
    assert written.count('format="html"><text><![CDATA[<') == 2


def test_export_makes_a_category_for_each_place_and_a_form_for_each_student(run, tex_later):
    Path("roster.csv").write_text("Matricola,Cognome,Nome\n01,Uno,A\n02,Due,B\n03,Tre,C\n")
    run("sheet --n 2 --kind simplex dual --roster roster.csv --bank exam.json")
    run("export moodle exam.json -o quiz.xml")
    assert [question.get("type") for question in ElementTree.parse("quiz.xml").getroot()] == [
        "category",
        *["cloze"] * 3,
    ] * 2
    run("export xlsx exam.json -o forms")
    assert sorted(path.name for path in Path("forms").iterdir()) == [
        "01-Uno-A.xlsx",
        "02-Due-B.xlsx",
        "03-Tre-C.xlsx",
    ]
    assert "the bank itself" in run("export qti21 exam.json -o exam.json", status=1).stderr


def test_a_whole_number_is_listed_in_few_ways():
    assert spellings(Fraction(3)) == ("3", "3.0", "3,0", "+3")
