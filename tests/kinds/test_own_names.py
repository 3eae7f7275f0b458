"""Whatever is shown keeps the author's names for the variables, and whatever is shown can be typed back."""

import json
import re
from dataclasses import replace

import pytest

from exgen.document.forms import Entry
from exgen.document.plain import plain_text
from exgen.exercise import Exercise
from exgen.files.typed_problem import parse_problem
from exgen.files.typed_work import read_typed
from exgen.kinds import kind_named, kind_names, kind_of
from exgen.own_names import Shown
from exgen.render.html import Html
from tests.samples import AnyVariant, explained, marked, messages, samples

WORDS = ("tavoli", "sedie", "ore_uomo", "caffè", "armadi", "letti", "sofa", "panche")
INDEXED = ("x11", "x12", "x13", "x21", "x22", "x23", "x31", "x32")
CLASHING = ("x0", "x3", "x4", "x5", "x6", "x7", "x8", "x9")
LETTERS = tuple("xyzwkmnj")
# A story names its own variables.
KINDS = [name for name in kind_names() if name != "modelling"]
STANDARD = re.compile(r"\bx\u0304?'?\d\b")


def named(kind, names):
    for each in samples(kind)[::2]:
        yield replace(each, problem=replace(each.problem, names=names[: len(each.problem.objective)]))


def as_shown(exercise):
    """The reference solution, as a student would copy it from the labels of the form."""
    solution, names = kind_of(exercise).solution(exercise), exercise.problem.names
    own = {f"x{j}": name for j, name in enumerate((*names, *(f"s{k}" for k in range(1, 10))), 1)}

    def typed(slot):
        labels = {each.value: plain_text(each.label, "en") for each in slot.options}
        if slot.entry is Entry.TEXT:
            return re.sub(r"x\d+", lambda found: own.get(found[0], found[0]), solution[slot.path].text)
        return (
            ", ".join(
                labels[value] if re.match(r"[xy]\d", value) else value
                for value in solution[slot.path].members()
            )
            or solution[slot.path].text
        )

    slots = Shown(exercise).form().slots(solution)
    written = {slot.path: solution[slot.path].value for slot in slots}
    names_in = (slot for slot in slots if slot.entry in (Entry.VARIABLE, Entry.SET, Entry.TEXT))
    return type(solution).from_slots(written | {slot.path: typed(slot) for slot in names_in})


@pytest.mark.parametrize("kind", KINDS)
def test_nothing_that_is_shown_speaks_of_x1(kind):
    for exercise in named(kind, WORDS):
        shown, solution = Shown(exercise), as_shown(exercise)
        slots = shown.form().slots(solution)
        spoilt = solution.with_slots(
            {s.path: "77" for s in slots[5:20:7] + slots[-2:] if s.entry is Entry.NUMBER}
        )
        said = [shown.answer_key(), *(slot.label for slot in slots)]
        texts = [
            explained(exercise),
            *(plain_text(each, "it") for each in said),
            *messages(marked(exercise, spoilt).findings),
        ]
        assert [text for text in texts if STANDARD.search(text) or "\\" in text] == []


@pytest.mark.parametrize("names", [WORDS, INDEXED, CLASHING, LETTERS], ids=lambda names: names[0])
@pytest.mark.parametrize("kind", KINDS)
def test_right_work_is_right_in_the_names_shown_and_in_the_standard_ones(kind, names):
    for exercise in named(kind, names):
        for work in (as_shown(exercise), AnyVariant(kind).solution(exercise)):
            marks = marked(exercise, work)
            assert (marks.score, messages(marks.findings + marks.flags)) == (1, []), work.value


def test_slacks_and_the_objective_give_way_to_the_authors_letters():
    exercise = Exercise(parse_problem("max 3z + 2s\n2z + s <= 4\nz + 3s <= 6"))
    text = re.sub(" +", " ", explained(exercise))
    assert "max f = 3z + 2s" in text and "2z + s + e1 = 4" in text


def test_the_statement_and_the_result_are_in_words():
    exercise = Exercise(parse_problem("max 30 tavoli + 20 sedie\ntavoli + sedie <= 4"))
    assert "30 tavoli + 20 sedie" in explained(exercise)
    assert "Soluzione ottima: (tavoli, sedie) = (4, 0)" in explained(exercise)
    assert "tavoli" in Html("it").blocks(Shown(exercise).statement())


@pytest.mark.parametrize(
    ("kind", "names"), [("simplex", ("tavoli <b>", r"\input{x}")), ("matrix", ("A", "B"))], ids=str
)
def test_names_that_are_no_symbols_or_are_taken_get_a_legend(kind, names):
    problem = replace(parse_problem("max 3x1 + 2x2\n2x1 + x2 <= 4"), names=names)
    assert f"x1 = {names[0]} e x2 = {names[1]}" in explained(Exercise(problem, kind))


def test_a_student_is_told_of_a_slip_in_their_own_names_not_in_the_authors():
    exercise = Exercise(parse_problem("max 3a + 2b\n2a + b <= 4\na + 3b <= 6"))
    rows = ["a b x3 x4 rhs", "z -3 -2 0 0 0", "x3 2 1 1 0 4", "x4 1 7 0 1 6"]
    [finding, *_] = marked(exercise, read_typed([[row] for row in rows], exercise)).findings
    assert re.search(r"riga di x4, colonna di b\b", plain_text(finding.message, "it"))


@pytest.mark.parametrize("letter", "uy")
def test_the_dual_of_a_problem_in_y_is_asked_in_u_and_taken_in_either(letter):
    exercise = Exercise(parse_problem("max 3y1 + 2y2\n2y1 + y2 <= 4\ny1 + 3y2 <= 6"), "dual")
    assert "4u1 + 6u2" in re.sub(" +", " ", explained(exercise))
    work = json.dumps(kind_named("dual").solution(exercise).value)
    assert marked(exercise, json.loads(re.sub(r"y(?=\d)", letter, work))).score == 1


@pytest.mark.parametrize(("a", "b"), [("C", "M"), ("M", "N"), ("caffè", "latte")])
def test_typed_work_may_use_any_of_the_authors_names(a, b):
    exercise = Exercise(parse_problem(f"max 3 {a} + 2 {b}\n2 {a} + {b} <= 4\n{a} + 3 {b} <= 6"))
    text = f"""
         | rhs | {a} {b} s1 s2
       z | 0 | -3 -2 0 0
      s1 | 4 | 2 1 1 0
      s2 | 6 | 1 3 0 1

       z | 6 | 0 -1/2 3/2 0
     {a} | 2 | 1 1/2 1/2 0
      s2 | 4 | 0 5/2 -1/2 1

       z | 34/5 | 0 0 7/5 1/5
     {a} | 6/5 | 1 0 3/5 -1/5
     {b} | 8/5 | 0 1 -1/5 2/5
     Ottimo: {b} = 8/5, {a} = 6/5, il massimo è 34/5"""
    marks = marked(exercise, read_typed([[line] for line in text.split("\n")], exercise))
    assert (marks.score, marks.flags) == (1, ())
