from exgen.grading.halfspaces import nearest_pairs
from exgen.lp.problem import Problem


def constraints(*rows):
    return Problem.of("max", [1, 1], [(row[:2], "<=", row[2]) for row in rows]).constraints


def test_lines_that_are_equally_far_off_are_paired_in_their_order():
    due, written = constraints((1, 2, 5), (1, 2, 6)), constraints((1, 2, 7), (1, 2, 8))
    assert nearest_pairs(due, written) == {0: 0, 1: 1}
