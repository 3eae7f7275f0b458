"""Problems as lecturers type them, and as they come out of LaTeX sources and PDFs."""

from dataclasses import replace
from fractions import Fraction

import pytest

from exgen.errors import InputError
from exgen.files.typed_problem import parse_problem
from tests.files.handing_in import EXERCISE

OBJECTIVE, FIRST, SECOND = "max 3x1 + 2x2", "2x1 + x2 <= 4", "x1 + 3x2 <= 6"


def typed(objective=OBJECTIVE, first=FIRST, second=SECOND, signs="", above=""):
    return "\n".join(filter(None, (above, objective, first, second, signs)))


def refusal(text):
    with pytest.raises(InputError) as caught:
        parse_problem(text)
    assert caught.value.told("it") != str(caught.value)
    return str(caught.value)


@pytest.mark.parametrize(
    "objective",
    [
        "z = 3x1 + 2x2 -> max",
        "F(x) = 3*x1 + 2*x2 → max",
        "3x1 + 2x2 = max!",
        "3x1 + 2x2 (max)",
        "z (max) = 3x1 + 2x2",
        "z = 3x1 + 2x2\n→ max",
        "z* = max 3x1 + 2x2",
        "Maximize profit\nP = 3x1 + 2x2",
        "Maximize\n obj: 3x1 + 2x2",
        "max z\nz = 3x1 + 2x2",
        "max z\ns.t. z - 3x1 - 2x2 = 0",
        "z = 3x1 + 2x2\nmax z",
        "max z, dove z = 3x1 + 2x2",
        "Massimizzare il profitto totale z = 3x1 + 2x2",
        "Massimizzare la funzione obiettivo: 3x1 + 2x2",
        "Funzione obiettivo (max): 3x1 + 2x2",
        "f.o. max f(x1, x2) = 3x1 + 2x2",
        "(P) max 3x1 + 2x2 (1)",
        "(1.1) max 3x1 + 2x2",
        "max 3x1 + 2x2 (profitto) [euro]",
        "max (3x1 + 2x2)",
        "max3x1+2x2",
        "maxz = 3x1 + 2x2",
        "**max** 3x1 + 2x2",
        r"\max_{x_1, x_2} \; 3x_1 + 2x_2 \tag{P}",
        r"\underset{x \ge 0}{\text{maximize}} \quad 3x_1 + 2x_2",
    ],
)
def test_an_objective_is_read_however_it_is_written(objective):
    assert parse_problem(typed(objective)) == EXERCISE.problem


@pytest.mark.parametrize(
    "first",
    [
        *(
            f"{FIRST} {label}"
            for label in ("(1)", "(1.1)", "(2a)", "(a)", "(kg)", "(h)", "(y1)", "(II)", "[c1]")
        ),
        *(
            f"{FIRST} {label}"
            for label in ("(ore/giorno)", "(vincolo su x1)", "(1) (ore)", "(*)", "(ore),", "(A.2).")
        ),
        *(
            f"{label} {FIRST}"
            for label in ("(1)", "(1.1)", "(a)", "(ore macchina)", "[c1]", "1.", "ii)", "•", "*")
        ),
        *(
            f"{label} {FIRST}"
            for label in ("c1:", "Vincolo 1:", "ore max:", "Legno (kg):", "ore intere:", "{", "con")
        ),
        *(
            f"{lead}\n{FIRST}"
            for lead in ("Vincoli", "soggetto ai vincoli:", "Vincoli di capacità:", "sub", "-----")
        ),
        "2(x1 + x2/2) <= 4",
        "(2)x1 + x2 <= 2 * (2)",
        "(4/2) x1 + x2 <= 4",
        "4 >= 2x1 + x2",
        "2x(1) + x[2] <= 4",
        f"{FIRST} % legno".replace("4 %", "4; %"),
        f"{FIRST} \\ legno",
        f"{FIRST} /* legno\n e ferro */",
        f"{FIRST} # /* legno",
    ],
)
def test_labels_and_comments_are_dropped_and_nothing_else(first):
    assert parse_problem(typed(first=first)) == EXERCISE.problem


@pytest.mark.parametrize(
    "signs",
    [
        *(f"{word} x1, x2 >= 0" for word in ("con", "dove", "where", "and", "e", "with", "Non negatività:")),
        "x1 >= 0 e x2 >= 0",
        "x1 >= 0; x2 >= 0.",
        "(x1, x2) >= 0",
        "0 <= x1, x2",
        "x1, ..., xn >= 0",
        "x_j >= 0, j = 1, ..., 2",
        "x_j >= 0 (j = 1, 2)",
        "xi >= 0 ∀ i ∈ {1, 2}",
        "x >= 0 per ogni j",
        "x ∈ R^2_+",
        "x_{1,2} >= 0",
        "x1, x2, >= 0",
        "∀ x_i >= 0",
        "x_i >= 0\n∀ i ∈ {1, 2}",
        r"\st \vec x \ge \mathbf{0}",
        "x1, x2 ∈ ℝ⁺",
        "x ∈ R^2, x >= 0",
        "tutte le variabili sono non negative",
        "all variables >= 0",
        "x1, x2 >= 0 (non negatività)",
        "x1, x2 >= 0\ndove x1 = numero di tavoli",
    ],
)
def test_the_signs_are_read_however_they_are_written(signs):
    assert parse_problem(typed(signs=signs)) == EXERCISE.problem


@pytest.mark.parametrize(
    "above",
    [
        "Esercizio 1 (punti = 10) - A.A. 2025/26",
        "Massimo profitto",
        "Esercizio 1: x1 e x2",
        "Problema di minimo costo 2",
        "Programmazione lineare intera: il rilassamento",
        "Siano x1 e x2 le quantità da produrre.",
        "x1 = numero di tavoli\nx2: sedie",
        "Let x1 be the number of tables\nx2 -> n. di sedie",
        "Variabili:\n- x1 = tavoli (unità)",
        "x1, x2 >= 0",
    ],
)
def test_words_above_the_objective_are_a_title(above):
    assert parse_problem(typed(above=above)) == EXERCISE.problem


@pytest.mark.parametrize(
    "text",
    [
        "max {3x1 + 2x2 : 2x1 + x2 <= 4, x1 + 3x2 <= 6, x >= 0}",
        "- max 3x1 + 2x2\n- 2x1 + x2 <= 4\n- x1 + 3x2 <= 6\n- x1, x2 >= 0",
        "max 3x1 + 2x2\n2x1 + x2 <= ~~5~~ 4\n~~x1 <= 1~~\nx1 + 3x2 <= 6",
        "\\max 3x_1 + 2x_2 \\\\ \\st{} 2x_1 + x_2 \\le\\\u00a04 \\\\ x_1 + 3x_2 \\le\\mathbf 6",
        "Maximize $z = 3x_1 + 2x_2$\n- $2x_1 + x_2 \\le 4$\n- $x_1 + 3x_2 \\le 6 \\quad \\text{ore}$",
        "Zmax = 3x1 + 2x2\ncon i seguenti vincoli:\na. 2x1 + x2 <= 4 ----(1)\nb. x1 + 3x2 <= 6 (ore libere)",
        "max 3x1 + 2x2 = z\v2x<sub>1</sub> + x2 &lt;= 4\n② x1 + 3x2 \uf0a3 6\nRisolvere a mano.",
        "max 3x1 + 2x2 con 2x1 + x2 <= 4 e x1 + 3x2 <= 6",
        r"""\begin{alignat*}{3} \max\ & 3x_{1} &&+ 2x_{2} \label{eq:p1} \\[2pt] % il profitto
        \text{s.t.}\ \ & 2x_1 &&+ \phantom{3}x_2 &&\leq 4 & \quad \text{(legno)} \notag \\
        & x_1 &&+ \tfrac62 \, x_2 &&\leqslant 6, \\ & x_1,\: x_2 \in \mathbb{R}_{\geq 0}. \end{alignat*}""",
        r"""$$\left\{\begin{array}{r@{\,}cl} \max & z = 3 \cdot x_1 + \frac{4 x_{2}}{2} \\
        & 2{x}_1 + x_2 \le 4{,}0 \\ & \frac{2x_1 + 6x_2}{2} \le 6 \end{array}\right.$$""",
    ],
)
def test_a_whole_problem_is_read_in_another_notation(text):
    assert parse_problem(text) == EXERCISE.problem


@pytest.mark.parametrize(
    ("number", "value"),
    [
        (r"4\frac{1}{2}", "9/2"),
        (r"2\frac{1.5}{3}", 1),
        (r"3/\frac{1}{2}", 6),
        (r"1\,200", 1200),
        (r"0.\bar{3}", "1/3"),
    ],
)
def test_a_number_in_latex_keeps_its_value(number, value):
    assert parse_problem(rf"\max x_1 \\ x_1 \le {number}").rhs == (Fraction(value),)


@pytest.mark.parametrize("spelling", ["x{}{}", "x_{}{}", "x_{{{},{}}}", "x[{},{}]"])
@pytest.mark.parametrize(
    "signs", ["", "x11, ..., x22 >= 0", "x_{ij} >= 0, i = 1, 2; j = 1, 2", "xij >= 0 ∀ i, j"]
)
def test_double_indices_name_only_the_variables_that_are_there(spelling, signs):
    a, b, c, d = (spelling.format(i, j) for i in (1, 2) for j in (1, 2))
    problem = parse_problem(f"min 4{a} + 6{b} + 5{c} + 3{d}\n{a} + {c} >= 8\n{b} + {d} >= 7\n{signs}")
    assert (problem.objective, [name.replace("_", "") for name in problem.names]) == (
        (4, 6, 5, 3),
        ["x11", "x12", "x21", "x22"],
    )


@pytest.mark.parametrize(
    ("parts", "bounds"),
    [
        ({"above": "x1 libera"}, [(None, None), (0, None)]),
        ({"signs": "x1 >= 0 (x2 libera)"}, [(0, None), (None, None)]),
        ({"signs": "libere: x1, x2"}, [(None, None), (None, None)]),
        ({"signs": "x_j >= 0, j = 1\nx2 non positiva"}, [(0, None), (None, 0)]),
        ({"signs": "0 <= x1, x2 <= 4"}, [(0, 4), (0, 4)]),
        ({"signs": "x1 ∈ [0,5; 2], x2 in [1, +inf)"}, [(Fraction(1, 2), 2), (1, None)]),
        ({"objective": r"\max_{x \in \mathbb{R}^2} 3x_1 + 2x_2"}, [(None, None), (None, None)]),
    ],
)
def test_a_sign_counts_wherever_it_stands(parts, bounds):
    assert parse_problem(typed(**parts)) == replace(EXERCISE.problem, bounds=tuple(bounds))


def test_a_letter_speaks_of_its_own_variables_only():
    problem = parse_problem("min x1 + x2 + y1 + y2\nx1 + x2 + y1 + y2 >= 1\nx >= 0\ny <= 0")
    assert problem.bounds == ((0, None), (0, None), (None, 0), (None, 0))


def test_a_latex_space_parts_thousands_even_in_plain_text():
    assert parse_problem(typed(first=r"x1 <= 12\,500")).rhs[0] == 12500


def test_added_variables_need_no_sign():
    assert parse_problem("max t\nt <= 3y1 + y2\nt <= 4 - y1").names == ("t", "y1", "y2")
    assert parse_problem("max 3x + 2y\n2x + y + u = 4\nx + 3y - v = 6").names == ("x", "y", "u", "v")


def test_a_variable_may_be_called_as_a_keyword_is():
    assert parse_problem("max 3 base + 2 sub\n2 base + sub <= 4").objective == (3, 2)
    problem = parse_problem("max 3 intero + 2 scremato\nintero + scremato <= 4\nintero, scremato >= 0")
    assert problem.names == ("intero", "scremato")


def test_a_bracket_after_a_number_is_a_factor_if_it_holds_a_sum():
    assert parse_problem(typed(first="x1 <= 0.5 (x1 + x2)")).matrix[0] == (Fraction(1, 2), Fraction(-1, 2))


@pytest.mark.parametrize(
    ("parts", "line", "cause"),
    [
        *(({"first": f"2x1 + x2 <= 40{unit}"}, 2, "is not a variable") for unit in ("h", "kg", " m2", " t")),
        ({"first": "2x1 + x2 <= 40 min"}, 2, "'min' is out of place"),
        ({"objective": "min: max 3x1 + 2x2"}, 1, "'max' is out of place"),
        ({"objective": "max z\nz = min 3x1 + 2x2"}, 2, "objective already"),
        ({"objective": "max P = 3x1 + 2x2", "first": "P - x1 <= 4"}, 1, "objective's name"),
        ({"objective": "max z = (7) x1 + 2x2"}, 1, "label or a factor"),
        ({"first": "2 : x1 + x2 <= 4"}, 2, "cannot read"),
        ({"first": "2x1 + 1 = x2 = 4"}, 2, "runs constraints together"),
        ({"objective": f"{OBJECTIVE} + 100 euro"}, 1, "'euro' is not a variable"),
        ({"objective": "max 3a + 2A"}, 1, "differ only in case"),
        ({"first": "2x1 + x2 <= 4 (1/2)"}, 2, "label or a factor"),
        ({"first": "2x1 + x2 <= 4(1)"}, 2, "label or a factor"),
        ({"first": "x1 <= 4 (x2)"}, 2, "label or a factor"),
        ({"first": "(1.5) x1 + x2 <= 4"}, 2, "label or a factor"),
        ({"first": "2 (1.1) x1 + x2 <= 4"}, 2, "label or a factor"),
        ({"first": r"\st{x_1 \le 4}"}, 2, "strike text out"),
        ({"first": "x1 + x2 <= 40%"}, 2, "cannot read"),
        ({"first": f"{FIRST}; /* ore"}, 2, "never closed"),
        ({"first": f"\\ {FIRST}"}, 2, "comment or a constraint"),
        ({"first": r"\bar{x}_1 + x_2 \le 4"}, 2, r"command '\\bar' is not known"),
        ({"first": r"\frac{1}{2x_1} \le 4"}, 2, "not linear"),
        ({"first": "x_i + x2 <= 4 ∀ i"}, 2, "not spelled out"),
        ({"first": "x1 <= 4 >= x2"}, 2, "runs constraints together"),
        ({"first": "min x1"}, 2, "objective already, in line 1"),
        ({"signs": "Risolvere con x1 al massimo 3"}, 4, "expected <="),
        ({"signs": "x1 = doppio di x2"}, 4, "not linear"),
        ({"signs": "x1 = zero"}, 4, "'zero' is not a variable"),
        ({"signs": "x1, x2 >= O"}, 4, "'O' is not a variable"),
        ({"signs": "Punto iniziale: x1 = 0, x2 = 0"}, 4, "no part of the problem"),
        ({"above": "x2 può essere negativa"}, 1, "expected <="),
        ({"above": "x1 = numero di tavoli (al massimo 1)"}, 1, "not linear"),
        ({"first": f"{FIRST} m2", "second": f"{SECOND} m3"}, 2, "'m2' is not a variable"),
        ({"first": "2x1 + x2 <= b", "second": "2b >= x1 + 3x2"}, 2, "'b' is not a variable"),
        ({"first": "a11x1 + a12x2 <= 4"}, 2, "not linear"),
        ({"first": "2×1 + x2 <= 4"}, 2, "product or a variable"),
        ({"first": "x1^2 <= 4"}, 2, "is a power"),
        ({"first": "(2) x1 + x2 <= 4"}, 2, "label or a factor"),
        ({"first": f"{FIRST} - (1)"}, 2, "label or a factor"),
        ({"first": r"x1 <= 1\ 000"}, 2, "unexpected"),
        ({"objective": "max 3x + 2y"}, 1, "'x' is not a variable"),
        ({"above": "Si noti che x1 può essere libera in segno"}, 1, "expected <="),
        ({"above": "var x2;"}, 1, "declaration with 'var'"),
        ({"objective": "max -\nvedi sotto\n3x1 + 2x2"}, 1, "not linear"),
        ({"above": "x1 + x2"}, 1, "expected <="),
        ({"objective": "Massimizzare il profitto"}, 1, "expected the objective"),
    ],
    ids=str,
)
def test_what_is_not_understood_is_refused_with_its_line(parts, line, cause):
    message = refusal(typed(**parts))
    assert message.startswith(f"line {line}: ") and cause in message


def test_a_misspelt_name_is_no_new_variable():
    assert "'tavolo' is not a variable" in refusal("max 3 tavoli + 2 sedie\ntavoli <= 9\ntavolo + sedie <= 4")


def test_numbers_with_wide_gaps_are_labels():
    assert parse_problem("max x1 + x20\nx1 + x20 <= 4").names == ("x1", "x20")


def test_a_word_for_the_objective_may_be_of_several_words_but_hides_no_variable():
    assert parse_problem(typed("max profitto totale\nz = 3x1 + 2x2")) == EXERCISE.problem
    assert parse_problem(typed("max daily bakery margin\n3x1 + 2x2")) == EXERCISE.problem
    assert "line 1" in refusal(typed("max x1 x2"))


def test_a_short_name_may_be_explained_in_one_word():
    text = "xa = tavoli\nxb = sedie\nmax 3xa + 2xb\n2xa + xb <= 4"
    assert parse_problem(text).names == ("xa", "xb")
