from fractions import Fraction

import exgen
from exgen.render.feedback import assessment
from exgen.render.terminal import terminal


def test_a_question_takes_no_colon_before_its_answer():
    [exercise] = exgen.generate(1, kind="sensitivity", seed=1)
    report = exgen.grade(exgen.reference_submission(exercise))
    text = terminal(assessment(report, "it", Fraction(30)), "it", 100)
    assert "resta ottima?" in text and "?:" not in text and "Prezzi ombra:" in text


def test_a_long_text_in_a_slot_is_shortened():
    [exercise] = exgen.generate(1, seed=1)
    work = exgen.reference_submission(exercise)
    work["answer"]["objective"] = "abc" * 100
    assert "abc" * 21 not in terminal(assessment(exgen.grade(work), "it", Fraction(30)), "it", 1000)
