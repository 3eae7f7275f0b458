"""Integer and binary variables, in every reader."""

import pytest

from exgen.errors import InputError
from exgen.files.problems import problem_from_text
from exgen.files.records import exercise_from
from exgen.files.typed_problem import parse_problem
from tests.files.test_solver_formats import CPLEX, LINDO, LINGO, LP_SOLVE, MATHPROG, MPS

TYPED = "max 3x1 + 2x2 + x3\n2x1 + 2x2 + x3 <= 5\n"
MARKED = MPS.replace(" y z", " M 'MARKER' 'INTORG'\n y z")
JSON = {"sense": "max", "objective": ["3", "2"], "constraints": []}
DOMAINS = {(False, 0, None): "+", (False, None, None): "R", (True, 0, None): "N", (True, None, None): "Z"}


def domains(problem):
    """+ is nonnegative and R free; an integer is in N, in Z or in a range."""
    ranges = ((j in problem.integer, *bounds) for j, bounds in enumerate(problem.bounds))
    return " ".join(DOMAINS.get(each) or f"{'real ' * (not each[0])}{each[1]}..{each[2]}" for each in ranges)


@pytest.mark.parametrize(
    ("expected", "texts"),
    {
        "N N N": [
            *("x >= 0 e intere", "x1, x2, x3 >= 0 (intere)", "x1 >= 0, x2 >= 0, x3 >= 0 intere", "x ∈ N"),
            *(r"x \in \mathbb{Z}_+^3", r"x \in \mathbb{Z}^{n}_{\ge 0}", "x ∈ ℤ³₊", "x >= 0, x ∈ Z^3"),
            *("x_j >= 0, intere, j = 1, 2, 3", "x1, ..., x3 intere e >= 0", "x1 >= 0\nx2, x3 >= 0\nintere"),
            *("Le variabili devono essere intere", "variabili intere e non negative", "x >= 0 (ℤ)"),
            *("x1 >= 0, x2, x3 >= 0, tutte intere", r"x_1, x_2, x_3 \ge 0 \tag{intere}"),
            "x intere\nRisolvere il problema di programmazione lineare intera",
        ],
        "N N +": [
            *("x1, x2 intere", "int x1, x2", "int x1 x2", "Variabili intere: x1, x2", "x >= 0, x1, x2 ∈ Z"),
            *("x3 >= 0, x1, x2 >= 0 intere", "x_j intera per j = 1, 2", "Vincoli di interezza:\nx1, x2 ∈ N"),
            *(r"x_1, x_2, x_3 \ge 0 \quad x_1, x_2 \in \mathbb{Z}", "x3 >= 0\nx1 >= 0, x2 >= 0 e intere"),
            "int x1, x2\n-x1 + x2 <= 3",
        ],
        "+ + N": ["x1 >= 0, x2 >= 0, x3 >= 0, intera", "x1 >= 0\nx2 >= 0\nx3 >= 0 integer"],
        "0..1 0..1 0..1": [
            *("x_j in {0,1}", r"x \in \left\{0,1\right\}^3", "x binarie", "0 <= x <= 1 intere"),
            *("x_j = 0 o 1", "x >= 0, x ∈ B^3", "x1, x2, x3 = {0,1}"),
        ],
        "N 0..1 +": [
            *("x1 intera e x2 binaria", "int x1; bin x2", "x1, x3 >= 0, x2 ∈ {0; 1}, x1 int"),
            r"x_1 \in \mathbb{N} \quad x_2 \in \{0,1\} \quad x_3 \ge 0",
        ],
        "Z + +": ["x1 ∈ Z", "x1 libera e intera"],
        "1..4 + +": ["x1 ∈ {1, ..., 4}", "x1 ∈ {1,2,3,4}", "1 <= x1 <= 4, intera", "x1 intera in [1, 4]"],
        "N N R": ["x intere, x3 reale"],
    }.items(),
)
def test_typed_declarations_mean_what_they_say(expected, texts):
    assert {text: domains(problem_from_text(TYPED + text)) for text in texts} == dict.fromkeys(
        texts, expected
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("max 3 tavoli + 2 sedie\ntavoli + sedie <= 4\nsedie intere", "+ N"),
        ("max 3d + 2e\nd + e <= 4\nd, e intere", "N N"),
        ("max x1 + x2 - y1 - y2\nx1 + x2 <= 4y1 + y2\nx >= 0, y ∈ {0,1}^2", "+ + 0..1 0..1"),
        (r"\max\{3x_1 + 2x_2 : 2x_1 + x_2 \le 4,\ x \in \mathbb{Z}^2_+\}", "N N"),
        ("max: 3x + 2y; x + y <= 4; x >= 0 intera; y >= 0;", "N +"),
        ("Rilassamento del problema di PLI\nmax 3x + 2y\nx + y <= 4", "+ +"),
        (CPLEX.format("Generals\n x"), "N +"),
        (CPLEX.format("Binary y"), "+ 0..1"),
        (CPLEX.format("Bounds\n x = 1\nBinaries\n x y"), "1..1 0..1"),
        (LP_SOLVE.format("x <= 3;\nint x;\nbin y;"), "0..3 0..1"),
        (LINDO.format("END\nGIN 2"), "N N"),
        (LINDO.format("END\nINT 1"), "0..1 +"),
        (LINDO.format("END\nINT X\nGIN Y"), "0..1 N"),
        (LINGO.format("@GIN(x); @FREE(x); @BIN(y);"), "Z 0..1"),
        (MATHPROG.format("var u integer; var v binary, <= 5; var w >= 1, binary;"), "+ + Z 0..1 1..1"),
        (MPS.format("BOUNDS\n BV B x\n UI B y 4"), "0..1 0..4"),
        (MPS.format("BOUNDS\n LI B x 2"), "2..None +"),
        (MARKED.format("BOUNDS\n LO B y 0"), "+ N"),
        ("*<meta creator='lp_solve v5.5'>\n" + MARKED.format(""), "+ N"),
    ],
)
def test_each_language_keeps_its_own_rules(text, expected):
    assert domains(problem_from_text(text)) == expected


@pytest.mark.parametrize(
    "title",
    [
        "PLI\n",
        "Esercizio 2 - PLI\n",
        "Problema a variabili intere\n",
        "(PLI) ",
        "Problema intero: ",
        "MILP: ",
    ],
)
def test_a_title_does_not_declare_integers_but_needs_some(title):
    with pytest.raises(InputError, match=r"^line 1: .*no variable is declared integer"):
        problem_from_text(title + TYPED)
    assert problem_from_text(f"{title}{TYPED}x2 intera").integer == (1,)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (TYPED + "x1 >= 0, x2 >= 0, x3 >= 0 integer", 3, "not clear which variables"),
        (TYPED + "x1 + x2 <= 3 intere", 3, "not clear which variables"),
        (TYPED + "int x1 >= 0, x2 >= 0, x3 >= 0", 3, "not clear which variables"),
        (TYPED + "Variabili intere:\nx1, x2 >= 0\nVariabili continue:\nx3 >= 0", 3, "not clear which"),
        (TYPED + "x1, x2 >= 0\nintere\nx3 binaria", 4, "not clear which variables"),
        (TYPED + "x ∈ Z^2 × R", 3, "not clear which variables"),
        (TYPED + "x ∈ Z^2", 3, "exponent"),
        (TYPED + "x1 ∈ {0, 2}", 3, "is not understood"),
        (TYPED + "x ∈ N^+", 3, "is not understood"),
        (TYPED + "x1, x2 = 0,1", 3, "one value or two"),
        (TYPED + "x4 intera", 3, "'x4' is in no constraint"),
        (TYPED + "x1 non intera", 3, "'non' is in no constraint"),
        (TYPED + "x1, x2 >= 0, x3 intera", 3, "sign of x3 is not stated"),
        (TYPED + "Risolvere con il branch and bound", 3, "no variable is declared integer"),
        (CPLEX.format("General\n X"), 6, "'X' is in no constraint"),
        (CPLEX.format("Bounds\n x <= 5\nBinary\n x"), 6, "solvers disagree"),
        (LP_SOLVE.format("x >= 1;\nbin x;"), 3, "solvers disagree"),
        (LINDO.format("END\nGIN 3"), 5, "from 1 to 2"),
        ("MAX 3 x + 2 y\nST\nORE) x + y <= 4\nINT x\nEND", 4, "goes after END"),
        (LINGO.format("@GIN(w);"), 3, "'w' is in no constraint"),
        (MARKED.format(""), 9, "some solvers take it as binary"),
    ],
)
def test_a_doubtful_declaration_is_refused_with_its_line(text, line, cause):
    with pytest.raises(InputError, match=rf"^line {line}: .*{cause}"):
        problem_from_text(text)


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"integer": ["x1"], "binary": ["x2"]}, "N 0..1"),
        ({"binary": True, "bounds": [[None, None], ["1", "5"]]}, "0..1 1..1"),
        ({"names": ["a", "b"], "binary": ["b"]}, "+ 0..1"),
        ({"integer": "", "binary": {}, "integers": [], "binaries": False}, "+ +"),
    ],
)
def test_json_lists_its_integer_and_binary_variables(keys, expected):
    for tree in (JSON | keys, {"problem": JSON | keys}):
        assert domains(exercise_from(tree).problem) == expected


@pytest.mark.parametrize("key", ["integers", "intere", "binarie", "int", "generals"])
def test_a_near_key_is_refused_by_name(key):
    with pytest.raises(InputError, match=rf"{key}\b.*(integer|binary)"):
        exercise_from(JSON | {key: ["x1"]})


def test_an_integer_list_beside_the_problem_is_not_ignored():
    with pytest.raises(InputError, match="integer: list such variables in the problem itself"):
        exercise_from({"problem": JSON, "integer": ["x1"]})


def test_a_range_of_double_indices_skips_those_that_do_not_exist():
    typed = "max x11 + x12 + x21 + x22\nx11 + x12 + x21 + x22 <= 5\n"
    assert domains(parse_problem(typed + "x11, ..., x22 intere")) == "N N N N"
    with pytest.raises(InputError, match="x23"):
        parse_problem(typed + "x11, ..., x23 intere")
