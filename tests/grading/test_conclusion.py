"""The point with which the work ends."""

from dataclasses import replace

from exgen.document.work import Work
from exgen.grading.conclusion import point_entries
from tests.grading.scripts import PLAIN, PLAIN_PATH, worked
from tests.samples import marked, messages


def ending_with(x):
    return worked(PLAIN, *PLAIN_PATH, answer={"status": "optimal", "objective": "34/5", "x": x})


def test_a_misread_coordinate_is_counted_from_one():
    [told] = messages(marked(PLAIN, ending_with(["6/5", "9/5"])).findings, "en")
    assert told.startswith("Entry 2 ")


def test_where_the_variables_are_x0_and_x1_the_second_is_not_taken_for_the_first():
    named = replace(PLAIN, problem=replace(PLAIN.problem, names=("x0", "x1")))
    entries = point_entries(Work({"x1": "8/5"}), named.problem)
    assert [entry.text for entry in entries] == ["", "8/5"]
