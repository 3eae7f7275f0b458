"""A style's letter for the dual variables."""

from fractions import Fraction

import pytest

from exgen.document.maths import division
from exgen.errors import InputError
from exgen.exercise import Exercise
from exgen.files.records import exercise_from, exercise_tree
from exgen.files.styles import find_style

PROBLEM = {
    "sense": "max",
    "objective": [3, 2],
    "constraints": [
        {"coefficients": [2, 1], "relation": "<=", "rhs": 4},
        {"coefficients": [1, 3], "relation": "<=", "rhs": 6},
    ],
}


def styled(folder, text):
    (folder / "course.toml").write_text(text)
    return Exercise(exercise_from(PROBLEM).problem, style=find_style("course.toml", folder))


@pytest.mark.parametrize(("name", "letter"), [("row-zero", "y"), ("milano", "y"), ("padova", "u")])
def test_the_duals_are_y_unless_the_artificials_are(name, letter):
    assert find_style(name).dual_letter == letter


@pytest.mark.parametrize(("name", "known"), [("padova", "F8N5-88RH"), ("milano", "SR72-ZC52")])
def test_a_style_with_no_letter_keeps_its_ids(name, known):
    assert Exercise(exercise_from(PROBLEM).problem, style=find_style(name)).id == known


def test_the_usual_letter_is_not_stored_even_if_given(tmp_path):
    assert exercise_tree(styled(tmp_path, 'dual = "y"')) == exercise_tree(styled(tmp_path, "format = 1"))


def test_another_letter_is_stored(tmp_path):
    assert exercise_from(exercise_tree(styled(tmp_path, 'dual = "v"'))).style.dual_letter == "v"


@pytest.mark.parametrize("text", ['dual = "x"', 'dual = "u"\nartificial = "u"'])
def test_a_letter_with_another_meaning_is_refused(tmp_path, text):
    with pytest.raises(InputError, match="already has a meaning"):
        styled(tmp_path, text)


def test_a_quotient_in_its_lowest_terms_is_not_repeated():
    assert division(Fraction(-2), Fraction(3)) == r"-\frac{2}{3}"
    assert division(Fraction(-2), Fraction(-3)) == r"\frac{-2}{-3} = \frac{2}{3}"
