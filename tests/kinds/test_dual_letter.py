"""The dual variables go by the course's letter, which is u where the artificial variables are y."""

import json
import re
from dataclasses import replace

import pytest

from exgen.document.forms import Entry
from exgen.document.plain import plain_text
from exgen.document.style import Style
from exgen.document.work import Work
from exgen.files.submissions import parse_submissions
from exgen.kinds import kind_of
from exgen.own_names import Shown
from exgen.render.spreadsheet import form_csv
from exgen.render.terminal import terminal
from tests.samples import AnyVariant, explained, marked, messages, samples

PADOVA = Style(artificial="y")

pytestmark = pytest.mark.parametrize("kind", ["dual", "weak-duality", "slackness", "sensitivity"])


def everything_said(exercise, lang):
    """The statement, both solutions, the key, the form, the quiz, a hint and findings."""
    shown, solution = Shown(exercise), kind_of(exercise).solution(exercise)
    quiz, hint = shown.quiz(), shown.hint(Work.of({"dual": {"sense": solution["dual.sense"].text}}))
    fields = [field for group in (*shown.form().groups(solution), *quiz.groups) for field in group.fields]
    slots = [slot for field in fields for slot in field.slots]
    said = [shown.answer_key(), hint.computation, *(each for f in fields for each in (f.label, f.hint))]
    said += [each for slot in slots for each in (slot.label, *(option.label for option in slot.options))]
    numbers = {slot.path: "77" for slot in shown.form().slots() if slot.entry is Entry.NUMBER}
    lines = {"dual.objective": "77q1", "dual.constraints.0": None, "dual.signs.0": "<= 0", "zero": ["1"]}
    findings = (
        each for wrong in (numbers, lines) for each in marked(exercise, solution.with_slots(wrong)).findings
    )
    texts = [explained(exercise, lang), explained(exercise, lang, brief=True), terminal(quiz.rules, lang)]
    return "\n".join([*texts, *(plain_text(each, lang) for each in said), *messages(findings, lang)])


def has_letter(text, letter):
    return bool(re.search(rf"(?<![^\W\d]){letter}(?![a-zà-ù'])", text))


def test_nothing_speaks_of_y(kind):
    for k, exercise in enumerate(samples(kind)):
        text = everything_said(replace(exercise, style=PADOVA), ("it", "en")[k % 2])
        assert ("u1" in text or not exercise.data["changes"].is_blank) and not has_letter(text, "y")


def test_work_keeps_its_keys_and_may_be_in_either_letter(kind):
    for usual in samples(kind)[:3]:
        exercise = replace(usual, style=PADOVA)
        in_y = AnyVariant(kind).solution(replace(usual, style=Style())).value
        in_u = json.loads(re.sub(r"y(?=\d)", "u", json.dumps(in_y)))
        assert AnyVariant(kind).solution(exercise).value.keys() == in_y.keys()
        assert marked(exercise, in_y).score == marked(exercise, in_u).score == 1


def test_a_form_printed_with_y_has_no_stray_work_in_its_headings(kind):
    usual = replace(samples(kind)[0], style=Style())
    exercise = replace(usual, style=PADOVA)
    for printed in (usual, exercise):
        [submission] = parse_submissions(form_csv(printed, "1", "it").encode(), "form.csv")
        assert submission.read(exercise)["unexplained"].is_blank


def test_it_gives_way_to_an_author_who_has_taken_it(kind):
    usual = samples(kind)[0]
    names = ("u", "alfa", "beta", "gamma")[: len(usual.problem.objective)]
    exercise = replace(usual, style=PADOVA, problem=replace(usual.problem, names=names))
    text = everything_said(exercise, "it")
    assert "v1" in text and "u1" not in text and not has_letter(text, "y")
    in_u = json.dumps(AnyVariant(kind).solution(exercise).value)
    for letter in "vy":
        assert marked(exercise, json.loads(re.sub(r"[uy](?=\d)", letter, in_u))).score == 1
