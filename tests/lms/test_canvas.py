"""QTI 1.2 within Canvas's limits, read back from the package as Canvas reads it."""

import io
import re
import zipfile
from fractions import Fraction
from html import unescape
from pathlib import Path
from xml.etree import ElementTree

import pytest

from exgen.document.blocks import Paragraph, Tone
from exgen.errors import RequestError
from exgen.files.banks import Bank, bank_text
from exgen.files.records import exercise_from
from exgen.kinds import kind_named, kind_names
from exgen.lms.pools import QuestionPool, Task
from exgen.lms.qti12 import qti12_package
from exgen.lms.questions import build_question
from exgen.render.lean_html import LeanHtml
from tests.samples import generated, samples

LARGEST = {
    "branch-and-bound": (3, 2),
    "graphical": (6, 2),
    "vertices": (6, 2),
    "modelling": (None, None),
    "dual-simplex": (8, 8),
}
LARGEST["row-basis"] = (8, 3)


def groups(*exercises, lang="it", points=Fraction(6)):
    package = qti12_package(
        "Prova", [QuestionPool("Esercizio 1", list(map(Task.of, exercises)), points)], lang
    )
    with zipfile.ZipFile(io.BytesIO(package)) as archive:
        return ElementTree.fromstring(archive.read("assessment.xml")).findall(".//{*}section/{*}section")


def items(*exercises, **options):
    return [item for group in groups(*exercises, **options) for item in group.findall("{*}item")]


def text(item):
    return item.findtext("{*}presentation/{*}material/{*}mattext")


def feedback(item):
    return item.findtext("{*}itemfeedback//{*}mattext")


def answers(item):
    """Canvas takes every answer that a blank lists as right."""
    return {
        blank.findtext("{*}material/{*}mattext"): [
            each.text for each in blank.findall("{*}render_choice//{*}mattext")
        ]
        for blank in item.findall(".//{*}response_lid")
    }


def gaps(exercise):
    return build_question(Task.of(exercise), "it", str, str).gaps


def assert_fits(item):
    assert len(text(item).replace("\u00a0", "&nbsp;")) <= 16_384
    assert 0 < len(feedback(item).replace("\u00a0", "&nbsp;")) <= 5_120
    assert re.findall(r"\[(g\d+)\]", text(item)) == list(answers(item))


def square(size):
    """A simplex exercise of any size: max of the sum, with each variable at most its index."""
    rows = [
        {"coefficients": [str(int(i == j)) for j in range(size)], "relation": "<=", "rhs": str(i + 1)}
        for i in range(size)
    ]
    return exercise_from({"problem": {"sense": "max", "objective": ["1"] * size, "constraints": rows}})


@pytest.mark.parametrize("lang", ["it", "en"])
@pytest.mark.parametrize("name", kind_names())
def test_every_kind_fits_one_question_in_every_style(name, lang):
    by_turns = samples(name)[["it", "en"].index(lang) :: 2]
    found = items(*by_turns, lang=lang)
    assert len(found) == len(by_turns)
    for item in found:
        assert_fits(item)


@pytest.mark.parametrize("name", kind_names())
def test_the_largest_generated_exercise_fits(name):
    rows, cols = LARGEST.get(name, (8, 10))
    [exercise] = generated(name, rows=rows, cols=cols, max_denominator=1000, is_strict=False)
    found = items(exercise)
    assert sum(len(answers(item)) for item in found) == len(gaps(exercise))
    for item in found:
        assert_fits(item)


def test_a_statement_of_eight_large_tableaux_fits_with_all_of_them():
    [item] = items(
        *generated("find-the-error", rows=8, cols=10, pivots=7, max_denominator=1000, is_strict=False)
    )
    assert_fits(item)
    assert len(re.findall(r"<u>[^<]*x17 +x18", text(item))) == 8


@pytest.mark.parametrize("points", [Fraction(6), Fraction(1), Fraction(15, 2)])
def test_a_long_exercise_is_cut_into_parts_that_stand_alone_and_share_its_points(points):
    exercise = square(12)
    found, key = groups(exercise, points=points), gaps(exercise)
    parts = [group.find("{*}item") for group in found]
    assert len(parts) > 1 and len({part.get("ident") for part in parts}) == len(parts)
    assert [blank for part in parts for blank in answers(part)] == [gap.name for gap in key]
    worth = [Fraction(group.findtext(".//{*}points_per_item")) for group in found]
    assert sum(worth) == points
    for part, share in zip(parts, worth, strict=True):
        assert_fits(part)
        assert "max z" in text(part) and "regola di Dantzig" in text(part) and "solo una parte" in text(part)
        assert abs(share - points * len(answers(part)) / len(key)) <= Fraction(1, 10_000)


def test_all_the_variants_of_a_place_are_cut_alike_so_that_any_draw_has_full_points():
    found = groups(square(2), square(12))
    assert len(found) > 1 and all(len(group.findall("{*}item")) == 2 for group in found)
    assert found[0].get("title") == f"Esercizio 1, parte 1 di {len(found)}"


def test_what_cannot_fit_is_refused_by_name_and_nothing_is_written(run):
    exercise = square(20)
    with pytest.raises(RequestError, match=f"exercise {exercise.id} is too long for Canvas"):
        groups(square(2), exercise)
    Path("bank.json").write_text(bank_text(Bank((exercise,))))
    told = run("export qti12 bank.json -o quiz.zip --lang it", status=1).stderr
    assert f"{exercise.id} è troppo lungo per Canvas" in told and not Path("quiz.zip").exists()


def test_the_lecturer_is_told_what_was_cut(run):
    Path("bank.json").write_text(bank_text(Bank((square(12), *generated("simplex", "phase-one", pivots=5)))))
    told = run("export qti12 bank.json -o quiz.zip").stderr
    assert "each variant is cut into" in told and "characters of feedback: 1." in told


def test_a_long_solution_keeps_its_first_steps_and_its_result_and_says_so():
    [short], [long] = (
        generated("simplex", rows=2, cols=2, pivots=1),
        generated("simplex", "phase-one", pivots=5),
    )
    for exercise, item in zip((short, long), items(short, long), strict=True):
        solution = kind_named("simplex").explain(exercise)
        [result] = (each for each in solution if isinstance(each, Paragraph) and each.tone is Tone.RESULT)
        assert "Iterazione 1" in feedback(item) and LeanHtml("it").blocks([result]) in feedback(item)
        assert ("sono omessi" in feedback(item)) == (exercise is long)


@pytest.mark.parametrize("name", kind_names())
def test_a_blank_takes_only_right_answers_and_the_text_says_how_to_type_a_choice(name):
    [item] = items(samples(name)[0])
    for gap, listed in zip(gaps(samples(name)[0]), answers(item).values(), strict=True):
        if not gap.choices:
            assert tuple(listed) == gap.accepted
            continue
        # The list that applies is the first one after the blank with the blank's own mark.
        mark, rest = re.search(rf"\[{gap.name}\](†*)(.*)", text(item), re.DOTALL).groups()
        legend = unescape(re.search(rf"<small>{mark}[ (](.*?)\)?</small>", rest)[1])
        letters = dict(re.findall(r"<strong>(\w+)</strong>: (.*?)(?=; <strong>|$)", legend))
        assert letters.get(listed[0], listed[0]) == gap.accepted[0]
        assert (
            tuple(letters.values() or legend.removeprefix("risposte possibili: ").split(", ")) == gap.choices
        )
        assert set(listed[1:]) <= {gap.accepted[0], gap.accepted[0].replace("sì", "si")}
