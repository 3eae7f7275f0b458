import random
import re
from contextlib import suppress
from fractions import Fraction

import highspy
import pytest

from exgen.errors import InputError
from exgen.files.limits import Limits
from exgen.files.problems import problem_from_text, read_problem
from tests.files import solver_texts
from tests.files.handing_in import EXERCISE, written
from tests.files.solver_texts import WRITERS, random_problem

# None is a term, a sign, a relation or a comment in any format, wherever it is put.
STRAYS = ("?", "§", "€", "@", ")", "]", "{", "^", "/*", "7 7", "foo bar", "<= <=", ": :", "* *", '"')
CPLEX = "Maximize\n obj: 3 x + 2 y\nSubject To\n c1: x + y <= 4\n{}\nEnd"
LP_SOLVE = "max: 3x + 2y;\nc1: x + y <= 4;\n{}"
LINDO = "MAX 3 x + 2 y\nST\nORE) x + y < 4\n{}"
LINGO = "MAX = 3*x + 2*y;\n[ORE] x + y <= 4;\n{}"
MATHPROG = "var x >= 0; var y >= 0;\nmaximize z: 3*x + 2*y;\ns.t. c1: x + y <= 4;\n{}"
MPS = "NAME\nOBJSENSE MAX\nROWS\n N z\n L c1\nCOLUMNS\n x z 3 c1 1\n y z 2 c1 1\nRHS\n b c1 4\n{}\nENDATA"
PLUS, FREE = (0, None), (None, None)


def as_floats(problem):
    """HiGHS writes 3.4 as 3.3999999999999999."""
    rows = [problem.objective, *problem.matrix, problem.rhs, *problem.bounds, [problem.constant]]
    relations = [row.relation for row in problem.constraints]
    return (
        problem.sense,
        problem.names,
        problem.integer,
        relations,
        [[a and float(a) for a in row] for row in rows],
    )


def rows_of(problem):
    return [(*row.coefficients, row.relation, row.rhs) for row in problem.constraints]


@pytest.mark.parametrize("write", WRITERS)
def test_a_random_problem_is_read_back_whatever_the_file_is_called(write):
    for seed in range(40):
        problem = random_problem(seed)
        for suffix in (WRITERS[write], ".txt", ".lp"):
            assert problem_from_text("\n".join(write(problem)), suffix=suffix) == problem, (seed, suffix)


@pytest.mark.parametrize("write", WRITERS)
def test_a_stray_token_never_gives_another_problem(write):
    draw = random.Random(1)
    for seed in range(300):
        problem = random_problem(seed % 30)
        text = "\n".join(write(problem))
        at = draw.choice([0, *(word.end() for word in re.finditer(r"\S+", text))])
        changed = text[:at] + draw.choice((" {} ", "\n{}\n")).format(draw.choice(STRAYS)) + text[at:]
        with suppress(InputError):
            assert problem_from_text(changed, suffix=draw.choice((WRITERS[write], ""))) == problem, changed


@pytest.mark.parametrize(("write", "suffix"), [(solver_texts.cplex, ".lp"), (solver_texts.mps, ".mps")])
def test_what_highs_reads_and_writes_again_is_the_same_problem(tmp_path, write, suffix):
    for seed in range(15):
        problem, highs = random_problem(seed), highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.readModel(str(written(tmp_path, f"in{suffix}", "\n".join(write(problem)) + "\n")))
        for name in ("out.lp", "out.mps"):
            highs.writeModel(str(tmp_path / name))
            assert as_floats(read_problem(str(tmp_path / name)).problem) == as_floats(problem)


@pytest.mark.parametrize(
    "text",
    [
        "max\nobj:\n+3 x1\n+2 x2\n\ns.t.\n\nc_u_a_:\n+2 x1\n+1 x2\n<= 4\n\nb: x1 + 3 x2 =< 6\nbounds\nend",
        "MAXIMIZE\n 2 x2 + 3 x1\nst\n 2 x1 + x2 + 1 < 5 /* hours */\n x1 + 3 x2 < 6\nbin\ngen\nsemi\nend",
        "// mix\nMAX: +3 x1 +2 x2;\n2 x1 < 4 - x2; 6 > x1 - -3 x2; x1 >= 0;",
        "TITLE Mix\nMAX 3x1 + 2x2 ST 2X1 + X2 < 4\nX1\n+ 3 X2 < 6 END",
        "max 3x1 + 2x2 ! gain: euro\nsubject to\n 2) 2x1 + x2 <= 4\nlegno+ ) x1 + 3x2 <= 6\nend\nleave",
        "max 3x1 + 2x2 st 2x1 + x2 < 4 x1 + 3x2 < 6 end",
        "[GAIN] MAX = 3*x1 + 2*x2; ! a note\non two lines;\n2*(x1 + x2/2) < 4; X1 + 3*X2 <= 6; x1 >= 0;",
        "reset;\nvar x1 'tables' >= 0 := 1;\nvar x2;\nmaximize z: 3*x1 + x2*2;\n"
        "subject to\n a: 2*x1 + x2 <= 4;\n b: x1 + 3*x2, <= 6; sign: x2 >= 0;\n"
        "option solver highs;\nsolve;\nprintf 'a;b';\ndata;\nend;",
    ],
)
def test_each_format_is_read_as_its_users_write_it(tmp_path, text):
    assert read_problem(written(tmp_path, "p.txt", text)).problem == EXERCISE.problem


@pytest.mark.parametrize(
    ("model", "added", "rows", "bounds"),
    [
        (CPLEX, "Bounds\n y <= 0", [], [PLUS, (0, 0)]),
        (CPLEX, "c2: y >= -2", [(0, 1, ">=", -2)], [PLUS, PLUS]),
        (CPLEX, "c2: -1 <= x\n - y <= 2", [(1, -1, ">=", -1), (1, -1, "<=", 2)], [PLUS, PLUS]),
        (CPLEX, "c2: x <= 2 y\nc3: >= -1", [(1, -2, "<=", 0), (0, 0, ">=", -1)], [PLUS, PLUS]),
        (CPLEX, "x <= 2\n- x + y <= 1", [(1, 0, "<=", 2), (-1, 1, "<=", 1)], [PLUS, PLUS]),
        (CPLEX, "Bounds\n x <= 1\n x <= 2\n y >= -1e20", [], [(0, 2), FREE]),
        (CPLEX, "Bounds\n x = -1\n -Infinity <= y <= -2", [], [(-1, -1), (None, -2)]),
        (LP_SOLVE, "c2: y >= -2;", [(0, 1, ">=", -2)], [PLUS, PLUS]),
        (LP_SOLVE, "-2y < 4; x < 3; x < 5;", [], [(0, 3), (-2, None)]),
        (LP_SOLVE, "c1: >= 1; x = 2; free y;", [(1, 1, ">=", 1), (1, 0, "=", 2)], [PLUS, FREE]),
        (LP_SOLVE, "x >= 0;", [], [PLUS, PLUS]),
        (LP_SOLVE, "y + y > -2;", [(0, 2, ">=", -2)], [PLUS, PLUS]),
        (LINDO, "Y > -2\nEND", [(0, 1, ">=", -2)], [PLUS, PLUS]),
        (LINDO, "END\nFREE Y\nSLB X 1\nSUB X 2", [], [(1, 2), FREE]),
        (LINGO, "Y >= -2;", [(0, 1, ">=", -2)], [PLUS, PLUS]),
        (LINGO, "@free(Y); @BND(-1, x, 1/2);", [], [(-1, Fraction(1, 2)), FREE]),
        (MATHPROG.replace("y >= 0", "y"), "", [], [PLUS, FREE]),
        (MATHPROG.replace("y >= 0", "y <= -1"), "", [], [PLUS, (None, -1)]),
        (MATHPROG, "c2: 3 >= x - y >= 1;", [(1, -1, "<=", 3), (1, -1, ">=", 1)], [PLUS, PLUS]),
        (MPS, "BOUNDS\n UP x 1D1 $ a note\n FR B y 0", [], [(0, 10), FREE]),
        (MPS, "BOUNDS\n MI B x\n UP B x -1\n UP B y 0", [], [(None, -1), (0, 0)]),
    ],
)
@pytest.mark.parametrize("suffix", ["", ".lp"])
def test_each_format_has_its_own_rules_for_rows_and_bounds(model, added, rows, bounds, suffix):
    problem = problem_from_text(model.format(added), suffix=suffix)
    assert (rows_of(problem), list(problem.bounds)) == ([(1, 1, "<=", 4), *rows], bounds)


@pytest.mark.parametrize(
    ("kind", "width", "ends"), [("L", -3, (1, 4)), ("G", -3, (4, 7)), ("E", 3, (4, 7)), ("E", -3, (1, 4))]
)
def test_a_range_in_mps_lies_on_the_side_that_its_row_gives(kind, width, ends):
    problem = problem_from_text(MPS.replace(" L ", f" {kind} ").format(f"RANGES\n r c1 {width}"))
    assert rows_of(problem) == [(1, 1, ">=", ends[0]), (1, 1, "<=", ends[1])]


@pytest.mark.parametrize(("head", "constant"), [("", -5), ("* Problem: t\n* Class: LP\n", 5)])
def test_the_constant_of_an_mps_objective_has_the_sign_that_its_writer_meant(head, constant):
    assert problem_from_text(head + MPS.format(" b z 5")).constant == constant


def test_names_in_fixed_columns_may_hold_spaces():
    problem = random_problem(3)
    text = "\n".join(solver_texts.fixed_mps(problem)).replace("obj", "o j").replace("BND", "B D")
    assert problem_from_text(text) == problem


def test_names_stay_as_written_and_differ_by_case_where_the_format_says_so():
    assert problem_from_text(CPLEX.format("c[2]: X + w[0,1] + w(a) <= 1")).names == (
        "x",
        "y",
        "X",
        "w[0,1]",
        "w(a)",
    )
    assert problem_from_text(LINDO.format("X + Olio < 1")).names == ("x", "y", "Olio")


def test_a_bounded_exercise_takes_a_simple_row_as_a_bound():
    problem = problem_from_text(LINGO.format("x <= 3;"), limits=Limits.BOUNDS)
    assert (len(problem.constraints), problem.bounds[0]) == (1, (0, 3))


@pytest.mark.parametrize(
    ("model", "added", "line", "cause"),
    [
        (CPLEX, "SOS\n s1: S1:: x:1 y:2", 5, "special ordered sets"),
        (CPLEX, "Semi-Continuous\n x", 5, "semi-continuous"),
        (CPLEX, "Lazy Constraints\n x <= 1", 5, "Lazy Constraints"),
        (CPLEX, "q: x + [ y ^ 2 ] <= 1", 5, "quadratic"),
        (CPLEX, "i: x = 1 -> y <= 1", 5, "indicator"),
        (CPLEX, "Limits\n -1 <= x", 5, "'Limits' is not a section"),
        (CPLEX, "Bounds\n x <= -1", 6, "state its lower bound"),
        (CPLEX, "Bounds\n x + y <= 1", 6, "a bound is on one variable"),
        (CPLEX, "-1 <= x <= 2", 5, "move it under 'Bounds'"),
        (CPLEX, "c2: x <= 4 (2)", 5, "a label or a factor"),
        (CPLEX, "(2) - x <= 4", 5, "a label or a factor"),
        (CPLEX, "c2: 1e25 x <= 1", 5, "'1e25' counts as infinite"),
        (CPLEX, "c2: x >= 1e30", 5, "no number is"),
        (CPLEX, "c2: x <= 40 ore", 5, "'ore' looks like a unit"),
        (CPLEX, "c2: x <= 2 y\n + x <= 1", 6, "may continue"),
        (CPLEX, "End\nc2: x <= 1", 6, "after the end"),
        (LP_SOLVE, "sec x;", 3, "semi-continuous"),
        (LP_SOLVE, "sos2\ns: x:1, y:2;", 3, "special ordered sets"),
        (LP_SOLVE, "/* hours\nx <= 1;", 3, "not closed"),
        (LP_SOLVE, "x * y <= 1;", 3, "nonlinear"),
        (LP_SOLVE, "x y < 1;", 3, "after 'x', found 'y'"),
        (LP_SOLVE, "x < 1\n- y < 1;", 4, "run together"),
        (LP_SOLVE, "c9: >= 1;", 3, "no earlier inequality"),
        (LP_SOLVE, "X < 1;", 3, "'X' is in no constraint"),
        (LINDO, "END\nFREE W", 5, "'W' is in no constraint"),
        (LINDO, "FREE X\nEND", 4, "goes after END"),
        (LINDO, "X < 2 Y\n- X < 1\nEND", 4, "end of the line"),
        (LINGO, "SETS: P /1..2/: w; ENDSETS", 3, "sets are not"),
        (LINGO, "DATA: b = 4; ENDDATA", 3, "data sections"),
        (LINGO, "@FOR(P: w < 1);", 3, "loops"),
        (LINGO, "@ABS(x) < 1;", 3, "functions"),
        (LINGO, "! wood\nx + 3*y <= 6;", 3, "not closed"),
        (LINGO, "MIN = x;", 3, "second objective"),
        (MATHPROG, "param b := 4;", 4, "parameters"),
        (MATHPROG, "set P;", 4, "sets are not"),
        (MATHPROG, "var w {1..2};", 4, "indexed"),
        (MATHPROG, "c2: sum {i in 1..2} x <= 1;", 4, "loops"),
        (MATHPROG, "fix x := 1;", 4, "'fix'"),
        (MATHPROG, "c2: x <= b;", 4, "'b' has not been declared"),
        (MATHPROG, "c2: x < 1;", 4, "strict"),
        (MATHPROG, "display x\nc2: x <= 1;", 4, "expected ';'"),
        (MATHPROG, "solve;\nc2: x <= 1;", 5, "changes after 'solve'"),
        (MPS, "BOUNDS\n SC B x 1", 12, "semi-continuous"),
        (MPS, "BOUNDS\n UP B x -1", 12, "state its lower bound"),
        (MPS, "BOUNDS\n UP B x 1\n UP B x 2", 13, "different bound"),
        (MPS, "QUADOBJ\n x x 1", 11, "quadratic"),
        (MPS, " other c1 5", 11, "second vector"),
        (MPS, " b c1 5", 11, "'c1' is given twice"),
        (MPS.replace("OBJSENSE", "OBJ_SENSE"), "", 2, "not a section"),
        (MPS.replace("ROWS", "OBJNAME w\nROWS"), "", 3, "OBJNAME"),
        (MPS.replace("ENDATA", ""), "", 10, "expected 'ENDATA'"),
    ],
)
def test_what_cannot_be_applied_is_refused_by_name_and_line(model, added, line, cause):
    with pytest.raises(InputError, match=rf"^line {line}: .*{cause}") as refusal:
        problem_from_text(model.format(added), suffix=".txt")
    assert refusal.value.told("it").startswith(f"riga {line}: ")


@pytest.mark.parametrize(
    ("added", "cause"),
    [
        ("+".join(f"w{j}" for j in range(999)) + " < 1;", "60 variables"),
        ("x + y < 1;" * 999, "60 constraints"),
        ("x" + " + 1" * 30_000 + " < 1;", "50000 items"),
        ("(" * 999 + "x < 1;", "20 levels"),
        ("9e29 * " * 999 + "x < 1;", "too large"),
    ],
    ids=lambda value: value[:12],
)
def test_a_model_beyond_a_limit_is_refused(added, cause):
    with pytest.raises(InputError, match=cause):
        problem_from_text(LP_SOLVE.format(added))


@pytest.mark.parametrize(
    ("text", "bounds"),
    [
        ("max 3x + 2y\ns.t.\nx + y <= 4\nx <= 3\nend", [PLUS, PLUS]),
        ("max 3x + 2y\ns.t.\nx + y <= 4\nx <= 3\nx >= 0\ny <= 0\nend", [PLUS, (None, 0)]),
        ("max 3x + 2y\ns.t.\nx + y ≤ 4\nx ≤ 3\ny ≥ -2\nend", [PLUS, (-2, None)]),
        ("max: 3x + 2y; x + y <= 4; x <= 3;", [PLUS, PLUS]),
        ("max: 3x + 2y;\nx + y <= 4 (ore);\n(2) x <= 3;", [PLUS, PLUS]),
        ("max 3x + 2y\ns.t.\n1. x + y <= 4\n2. x <= 3\nend", [PLUS, PLUS]),
        ("max: 3x + 2y; x + y <= 4; x <= 3; x >= 0; y libera;", [PLUS, FREE]),
        ("max: 3x + 2y; x + y <= 4; x <= 3; x, y >= 0;", [PLUS, PLUS]),
    ],
)
def test_typed_text_in_a_solvers_shape_keeps_its_meaning(text, bounds):
    problem = problem_from_text(text)
    assert (rows_of(problem), list(problem.bounds)) == ([(1, 1, "<=", 4), (1, 0, "<=", 3)], bounds)


@pytest.mark.parametrize(
    ("text", "suffix"),
    [
        ("max x - y\nst\nx + y <= 4\ny <= 0\n{}\nend", ".ltx"),
        ("max: x - y;\n\nx + y <= 4;\ny <= 0;\n{}", ".lp"),
    ],
)
def test_a_sign_with_two_readings_is_refused_until_something_settles_it(text, suffix):
    with pytest.raises(InputError, match=r"line 4: .*add 'y >= 0' for the first reading, or 'y libera'"):
        problem_from_text(text.format(""))
    end = ";" * (";" in text)
    assert not problem_from_text(text.format(""), suffix=suffix).is_feasible([0, -1])
    assert not problem_from_text(text.format(f"y >= 0{end}")).is_feasible([0, -1])
    assert problem_from_text(text.format(f"y libera{end}")).is_feasible([0, -1])


@pytest.mark.parametrize(
    "text",
    [
        "max z = x - y\ns.t.\nx + y <= 4\nx >= 0\ny <= 0\nend",
        "max x - y\ns.t.\nx + y <= 4\nx >= 0\ny <= 0",
        "max: x - y;\ns.t.\nx + y <= 4;\nx >= 0;\ny <= 0;",
    ],
)
def test_a_suffix_does_not_make_typed_text_a_solvers(text):
    assert problem_from_text(text, suffix=".lp").bounds == (PLUS, (None, 0))


def test_a_slip_of_the_finger_is_not_excused_by_a_solvers_shape():
    with pytest.raises(InputError, match="'xl'"):
        problem_from_text("max: 3x1 + 2x2;\nxl + x2 <= 4;")


def test_a_doubtful_number_needs_a_solvers_file_to_be_a_decimal():
    text = "max: x; c1: 2x <= 1.500;"
    with pytest.raises(InputError, match="1500"):
        problem_from_text(text)
    assert problem_from_text(text, suffix=".lp").rhs == (Fraction(3, 2),)


def test_a_binary_lingo_file_is_refused_with_the_remedy(tmp_path):
    with pytest.raises(InputError, match=r"save the model as text \(\.lng\)"):
        read_problem(written(tmp_path, "p.lg4", b"\xd0\xcf\x11\xe0" + bytes(20)))
