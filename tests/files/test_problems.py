import json
from fractions import Fraction

import pytest

from exgen.errors import InputError
from exgen.files.limits import Limits
from exgen.files.problems import read_problem
from exgen.files.records import exercise_from
from exgen.files.typed_problem import parse_problem
from exgen.lp.problem import Problem
from tests.files.handing_in import EXERCISE, written

START = "max 3x1 + 2x2\n2x1 + x2 <= 4\n"
JSON = {
    "sense": "max",
    "objective": [3, 2],
    "constraints": [{"coefficients": [2, 1], "relation": "<=", "rhs": 4}],
}
MPS = """NAME t
ROWS
 N obj
 L c1
COLUMNS
 x obj -1 c1 0.1
 y obj -2 c1 1
RHS
 r c1 4
BOUNDS
 UP b x 3
ENDATA"""


@pytest.mark.parametrize(
    "typed",
    [
        "Esercizio 1\nMassimizzare z = 3x1 + 2x2\nsoggetto a\n2x1 + x2 ≤ 4\nx1 + 3x2 ≤ 6\nx1, x2 ≥ 0",
        "Massimo profitto\nFunzione obiettivo: max 3x₁+2x₂\nVincoli:\n2x₁+x₂<=4\nx₁+3x₂<=6",
        "(P) max 3x1+2x2 s.t. 2x1+x2<=4, x1+3x2<=6, x>=0",
        "/* model */ max: 3x1 + 2x2;\nore intere: 2x1 + x2 <= 4;\nc2: 6 >= x1 + 3x2;",
        "max 3x1\n + 2x2\n2x1\n + x2 <= 4\nx1 +\n 3x2 <=\n 6",
        "max 3x1+2x2\n2x1+x2 <= 4 (ore macchina)\nx1+3x2 <= 6 (2)\nx1>=0 x2>=0",
        "max 3x1+2x2\n1. 2x1+x2 <= 4\nb) x1+3x2 <= 6\nx_i >= 0, i = 1,2",
        "max 3x 1 + 2x 2\n⎧ 2x 1 + x 2 ≤ 4\n⎨ x 1 + 3x 2 ≤ 6\n⎩ x1 e x2 non negative",
        "\\max \\quad 3x_1 + 2x_2 \\\\\n\\frac{4}{2}x_1 + x_2 &\\leq 4 \\\\\nx_1 + 3x_{2} \\le 6",
    ],
)
def test_a_problem_is_read_however_it_is_typed(typed):
    assert parse_problem(typed) == EXERCISE.problem


@pytest.mark.parametrize(
    ("typed", "bounds", "rows"),
    [
        ("x1 >= 0; x2 libera", [(0, None), (None, None)], 1),
        ("x1 <= 0, x2 ∈ ℝ", [(None, 0), (None, None)], 1),
        ("x >= 0\nx2 free", [(0, None), (None, None)], 1),
        ("x1 <= 3", [(0, None), (0, None)], 2),
        ("0 <= x1 <= 3\nx2 ∈ [-1, 2]", [(0, 3), (-1, 2)], 1),
        ("x1 >= -2", [(-2, None), (0, None)], 1),
        ("x1 >= -2\nx >= 0", [(0, None), (0, None)], 2),
        ("x1 >= 2\nx2 >= 0", [(0, None), (0, None)], 2),
        ("-inf <= x1 <= 3", [(None, 3), (0, None)], 1),
    ],
)
def test_signs_and_bounds_are_told_from_constraints(typed, bounds, rows):
    problem = parse_problem(START + typed)
    assert (list(problem.bounds), len(problem.constraints)) == (bounds, rows)


def test_a_bounded_exercise_takes_a_simple_constraint_as_a_bound():
    assert parse_problem(START + "x1 <= 3", limits=Limits.BOUNDS).bounds[0] == (0, 3)


def test_named_variables_keep_their_spelling_and_order():
    problem = parse_problem("min 2,5 Tavoli + e + st\ntavoli + e - st >= 1\ntavoli, e, st >= 0")
    assert (problem.names, problem.objective) == (("Tavoli", "e", "st"), (Fraction(5, 2), 1, 1))


def test_a_first_constraint_with_a_minus_is_not_joined_to_the_objective():
    assert parse_problem("max x1\n- x1 + x2 <= 4") == Problem.of("max", [1, 0], [([-1, 1], "<=", 4)])


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("x1 + x2 <= 1.500", "write 1500 or 1.5"),
        ("x1 + x2 <= 40 ore", "'ore' is not a variable"),
        ("xl + x2 <= 4", "'xl' is not a variable"),
        ("x1 + x2 <= 4,3x1 + x2 <= 5", "runs constraints together"),
        ("\\sqrt{2} x1 <= 4", "is not known"),
        ("x1 >= 0", "sign of x2 is not stated"),
        ("x >= 0, x1 >= 0, x1 libera", "x1 is free, but >= 0"),
        ("x1 >= inf", "no number is"),
        ("x1 < 3", "strict"),
        ("x1 <= 1/0", "divides by zero"),
        ("x1 <= 1e999999", "beyond the limit"),
        ("x1 + x2", "expected <="),
    ],
)
def test_a_doubtful_line_is_refused_by_file_and_number(tmp_path, line, cause):
    with pytest.raises(InputError, match=rf"p\.txt: line 3: .*{cause}"):
        read_problem(written(tmp_path, "p.txt", START + line))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"bound": [[0, 1], [0, 1]]}, "unknown key 'bound': is it 'bounds'"),
        ({"integer": ["x3"]}, "integer.*x3"),
        ({"objective": [3, "1/0"]}, "objective 2: '1/0' divides by zero"),
        ({"objective": [3, 2, 1]}, "constraint 1: 2 entries"),
        ({"sense": "up"}, "sense: expected min or max"),
        ({"constraints": [{"coefficients": [2, 1], "rhs": 4}]}, "constraint 1: missing key 'relation'"),
    ],
)
def test_a_fault_in_json_is_named(tmp_path, change, cause):
    with pytest.raises(InputError, match=cause):
        read_problem(written(tmp_path, "p.json", json.dumps(JSON | change)))


def test_a_json_decimal_is_exact_and_a_title_is_harmless(tmp_path):
    path = written(tmp_path, "p.json", json.dumps(JSON | {"objective": [0.1, 2], "title": "Prova"}))
    assert read_problem(path).problem.objective == (Fraction(1, 10), 2)


@pytest.mark.parametrize("row", ["0.1 x + 0.1 y", "0,1 x + 0,1 y", "0.1 (x + y)", "0.1*x\n + 1/10 y"])
@pytest.mark.parametrize("end", ["End", ""])
def test_an_lp_file_is_read_exactly_with_or_without_liberties(tmp_path, row, end):
    text = (
        f"\\ note\nMaximize\n obj: 3 x + 2 y\nSubject To\n c1: {row} <= 4\nBounds\n x <= 1.5\n y free\n{end}"
    )
    problem = read_problem(written(tmp_path, "p.lp", text)).problem
    assert problem.matrix == ((Fraction(1, 10),) * 2,)
    assert (problem.names, problem.bounds) == (("x", "y"), ((0, Fraction(3, 2)), (None, None)))


def test_indexed_names_in_an_lp_file_stay_whole(tmp_path):
    text = "Minimize\n obj: x(1,1) + x(1,2)\nSubject To\n c(1): x(1,1) + x(1,2) >= 4\nEnd"
    assert read_problem(written(tmp_path, "p.lp", text)).problem.names == ("x(1,1)", "x(1,2)")


@pytest.mark.parametrize(
    ("head", "sense"),
    [("", "min"), ("OBJSENSE\n MAX\n", "max"), ("OBJSENSE MAXIMIZE\n", "max"), ("*SENSE:Maximize\n", "max")],
)
def test_an_mps_file_keeps_its_sense_and_decimals(tmp_path, head, sense):
    problem = read_problem(written(tmp_path, "p.mps", MPS.replace("ROWS", head + "ROWS"))).problem
    assert (problem.sense, problem.matrix, problem.bounds[0]) == (sense, ((Fraction(1, 10), 1),), (0, 3))


@pytest.mark.parametrize(
    ("old", "new", "line"), [(" 0.1", "", 6), ("0.1", "0,1", 6), ("r c1", "r c9", 9), ("b x", "b q", 11)]
)
def test_a_fault_in_an_mps_file_names_its_line(tmp_path, old, new, line):
    with pytest.raises(InputError, match=rf"p\.mps: line {line}: "):
        read_problem(written(tmp_path, "p.mps", MPS.replace(old, new)))


def test_what_the_statement_gives_may_stand_beside_a_bare_problem():
    rows = [{"coefficients": [1, 1], "relation": "<=", "rhs": 4}]
    tree = {"sense": "max", "objective": [1, 2], "constraints": rows, "kind": "vertices", "points": [[4, 0]]}
    assert exercise_from(tree).data.value == {"points": [[4, 0]]}
