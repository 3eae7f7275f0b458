"""Work typed in the ways that students' notes and lecturers' slides show."""

from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import click
import pytest

from exgen.document.style import F_ROW, ROW_ZERO, STYLES
from exgen.document.work import Work
from exgen.exercise import Exercise
from exgen.files.typed_problem import parse_problem
from exgen.grading.layouts.typed.layout import _side_merit
from exgen.own_names import Shown
from exgen.render.terminal import terminal
from tests.files.handing_in import EXERCISE, report, score, submissions
from tests.samples import messages

# The solution of EXERCISE: each row's name, entries and right-hand side.
TABLES = [
    [("x3", "2 1 1 0", "4"), ("x4", "1 3 0 1", "6"), ("z", "-3 -2 0 0", "0")],
    [("x1", "1 1/2 1/2 0", "2"), ("x4", "0 5/2 -1/2 1", "4"), ("z", "0 -1/2 3/2 0", "6")],
    [("x1", "1 0 3/5 -1/5", "6/5"), ("x2", "0 1 -1/5 2/5", "8/5"), ("z", "0 0 7/5 1/5", "34/5")],
]
END = "Ottimo: x = (6/5, 8/5), z = 34/5"
TWO_PHASE = Exercise(parse_problem("min 2x1 + x2\nx1 + x2 >= 3\nx1 <= 2"))


def typed(
    row="{name} {a} {b}", last=None, head="x1 x2 x3 x4 b", wall=" ", between="", end=END, tables=TABLES
):
    def line(k, name, entries, rhs):
        form = last if last and name == "z" else row
        return form.format(k=k, name=name, a=wall.join(entries.split()), b=rhs)

    blocks = ("\n".join([head, *(line(k, *each) for k, each in enumerate(t, 1))]) for t in tables)
    return f"\n{between}\n".join(blocks) + f"\n\n{end}"


def told(text, exercise=EXERCISE):
    """The score, each finding's tableau and code, and the flags."""
    marks = report(text, exercise=exercise).marks
    return marks.score, [(f.tableau, f.code) for f in marks.findings], {flag.code for flag in marks.flags}


RIGHT = (1, [], set())
LAYOUTS = {
    "numbered and named rows": {"row": "(L{k})  {name}  {a}  {b}"},
    "the value in the label": {
        "row": r"${name} = {b}$ & {a} \\",
        "last": r"$z_j - c_j$ & {a} \\",
        "head": r" & x1 & x2 & x3 & x4 \\",
        "wall": " & ",
    },
    "tabs that only indent": {"row": "\t  {name} & {a} & {b}", "last": "\t\tz & {a} & {b}", "wall": " & "},
    "a z column filled in the z row alone": {
        "row": "{a} {b}",
        "last": "1 {a} {b}",
        "head": "z x1 x2 x3 x4 b",
    },
    "a corner with the objective's name": {"last": "{a}  Q' - {b}"},
    "a cost in the label's cell": {
        "row": "{name} 0 & {a} & {b}",
        "last": "z_j - c_j & {a} & {b}",
        "wall": " & ",
    },
    "row operations as labels": {"row": "| R{k}'=R{k}-R1 | {a} | {b} |", "wall": " | "},
    "notes in the cells": {"row": "| {name} (base) | {a} | {b} (valore) |", "wall": " (bene) | "},
    "HTML": {
        "row": "<tr><th><i>{name}</i></th><td>{a}</td><td>{b}</td></tr>",
        "wall": "</td><td>",
        "head": "",
    },
    "a writer's own command": {"row": r"{name} & {a} & \valore{{{b}}} \\", "wall": " & "},
    "rows worked out between the tables": {"between": "R1/2 → (1, 1/2, 1/2, 0 | 2)\n[0, 5/2, -1/2, 1 | 4]"},
    "quoted cells, as in Typst": {"row": '(${name}$, "{a}", "{b}"),', "wall": '", "', "head": ""},
    "italics and highlights": {"row": "| *{name}* | {a} | =={b}== |", "wall": " | "},
    "each row read out beside it": {"row": "| {a} | {b} | {name} = {b} |", "wall": " | "},
    "right-hand sides worked out": {"row": "| {name} | {a} | 0 + {b} = {b} |", "wall": " | "},
    "a corner with a Greek letter": {"row": "{a} & {b}", "last": r"{a} & \gamma + {b}", "wall": " & "},
    "the value before the objective row": {"row": "{name}  {b}  {a}", "last": "P(x) = {b}  {a}", "head": ""},
    "operations on a lettered row": {"row": "{name} {a} {b}  R_z +2R1"},
    "the vertex noted beside the rows": {
        "row": "{name}=  {a}  {b}   x=(0,0,4,6)",
        "last": "z  {a}  {b}   B={{A3,A4}}",
    },
    "a pivot told in words": {"between": "x1 replaces x3 in the basis"},
    "a list of indices in a sentence": {
        "between": "Ora si passa dalla vecchia base a quella nuova (1, 4, 7)."
    },
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_right_work_earns_full_marks(name):
    assert told(typed(**LAYOUTS[name])) == RIGHT


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_slip_is_one_finding_at_its_cell(name):
    text = typed(**LAYOUTS[name], tables=[*TABLES[:2], [("x1", "1 0 4/5 -1/5", "6/5"), *TABLES[2][1:]]])
    [finding] = report(text).to_json("en")["findings"]
    assert (finding["tableau"], finding["cells"]) == (3, [{"row": "x1", "column": "x3"}])


def test_a_table_may_stand_on_one_line_as_in_a_program():
    lists = (str([[*entries.split(), rhs] for _, entries, rhs in table]) for table in TABLES)
    assert told("\n".join([*lists, END])) == RIGHT


def test_a_mixed_number_is_one_cell_where_the_others_are_farther_apart():
    text = typed(row="{name}   {a}   {b}", wall="   ", end="x1 = 1 1/5, x2 = 1 3/5, z = 6 4/5")
    assert told(text.replace("5/2", "2 1/2").replace("6/5", "1 1/5")) == RIGHT


@pytest.mark.parametrize(
    "end",
    [
        "I costi ridotti (7/5, 1/5) sono positivi: l'ottimo è in x* = (6/5, 8/5), con valore 34/5.",
        "x1 = 6/5 · x2 = 8/5 · Z = 34/5",
        r"$x = \begin{pmatrix} 6/5 \\ 8/5 \end{pmatrix}$, $z_P^* = 3 \cdot 6/5 + 2 \cdot 8/5 = 34/5$",
        "Optimal solution: 6/5, 8/5\n3(6/5) + 2(8/5) = 34/5 is the maximum value.",
        "z = 34/5 - 7/5 x3 - 1/5 x4, quindi x1 = 6/5, x2 = 8/5 è ottima",
        "The optimal value is 34/5 at (6/5, 8/5). For -z, the minimum value is -34/5.",
        "x = (6/5, 8/5), z = -z' = 34/5",
        "Ottimo: x1 = 6/5, x2 = 8/5, la f.o. vale 34/5",
        "Il massimo si ha nel vertice C(1,2; 1,6) e vale 6,8",
        "(x1, x2) = (6/5, 8/5), valore 3*6/5 + 2*8/5 = 34/5",
        "x1\t6/5\nx2\t8/5\nZ\t34/5",
        f"{END}\nControllo: in (2, 0) z = 6, in (0, 2) z = 4",
        "Ottimo: 6/5 del primo e 8/5 del secondo, e si guadagnano 34/5 di euro",
        "Il ricavo massimo con un budget di 4000 è z = 34/5, per x1 = 6/5 e x2 = 8/5",
        "Ottimo. P = 3x1 + 2x2 = 3(6/5) + 2(8/5) = 34/5",
        "x = (6/5, 8/5), profitto = 34/5 · 100 = 680 €",
        "Optimal: $x _ { 1 } = 6/5 , x _ { 2 } = 8/5 , z = 34/5$",
        "Esito: ottimo, non illimitato\nx = (6/5, 8/5), z = 34/5",
        "Sembrava illimitato.\nInvece la soluzione ottima è x = (6/5, 8/5), z = 34/5",
    ],
)
def test_a_conclusion_is_read_from_a_sentence(end):
    assert told(typed(end=end)) == RIGHT


def test_dictionaries_with_an_unnamed_objective():
    text = """max 3x1 + 2x2
        subject to
        x3 = 4 - 2x1 - x2
        x4 = 6 - x1 - 3x2

        max 6 + 0,5 x2 - 1,5 x3
        x1 = 2 - 0,5 x2 - 0,5 x3
        x4 = 4 - 2,5 x2 + 0,5 x3

        max 6,8 - 1,4 x3 - 0,2 x4
        x1 = 1,2 - 0,6 x3 + 0,2 x4
        x2 = 1,6 + 0,2 x3 - 0,4 x4
        """
    assert told(text + END) == RIGHT


BIG_M = r"""
      x1    x2   e1  s2  \alpha_1  b
\alpha_1  1     1    -1  0   1   3
s2    1     0     0  1   0   2
z     2     1     0  0   0   0

      x1    x2   e1  s2  \alpha_1  b
\alpha_1  1     1    -1  0   1   3
s2    1     0     0  1   0   2
z     2-M   1-M   M  0   0   -3M

      x1    x2   e1  s2  \alpha_1  b
x2    1     1    -1  0   1   3
s2    1     0     0  1   0   2
z     1     0     1  0   M-1 -3

x = (0, 3), z = 3
"""


def test_big_m_after_a_table_that_has_no_penalty_yet():
    assert told(BIG_M, TWO_PHASE) == RIGHT


def test_a_slip_with_m_is_told_with_m():
    marks = report(BIG_M.replace("M-1 -3", "M+1 -3"), exercise=TWO_PHASE).marks
    [message] = messages(marks.findings, "en")
    assert "You wrote M + 1" in message and message.endswith("M - 1.")


def test_a_wrong_decimal_is_quoted_as_a_decimal():
    [message] = messages(report(typed().replace("7/5", "1,32")).marks.findings, "en")
    assert "You wrote 1.32," in message


def test_a_declared_pivot_is_judged_although_no_tableau_follows():
    wrong, right = (told(typed(tables=TABLES[:1], end=f"entra x1, esce {name}"))[1] for name in ("x4", "x3"))
    assert (1, "ratio-not-minimum") in wrong and (1, "ratio-not-minimum") not in right


def test_numbers_that_nothing_explains_are_flagged_and_make_the_mark_provisional():
    marked = report(typed(between="\nprova\n17 23 -41 8 99\n\nallora"))
    assert {flag.code for flag in marked.marks.flags} == {"unexplained"}
    assert marked.to_json("en")["provisional"]


def test_a_conclusion_that_cannot_be_read_is_flagged_and_one_that_is_absent_is_not():
    unread = told(typed(end="Ottimo: 8/5 del secondo e 6/5 del primo, z = 34/5"))
    absent = told(typed(end="Ottimo: z = 34/5"))
    assert unread == (Fraction("0.92"), [(None, "incomplete-answer")], {"doubtful-reading"})
    assert absent == (*unread[:2], set())


def test_another_problems_tableaux_earn_nothing_and_are_flagged():
    other = Exercise(parse_problem("max 5x1 + 7x2\n3x1 + 4x2 <= 11\n5x1 + 2x2 <= 9"))
    score, _, flags = told(typed(), other)
    assert (score, flags) == (0, {"cannot-follow"})


@pytest.mark.parametrize(("verdict", "is_right"), [("non è ottimo", True), ("è ottimo", False)])
def test_a_typed_verdict_on_a_vertex(verdict, is_right):
    exercise = Exercise(EXERCISE.problem, kind="dictionary", data=Work.of({"vertex": ["0", "0"]}))
    first = "x3 = 4 - 2x1 - x2\nx4 = 6 - x1 - 3x2\nz = 3x1 + 2x2\n"
    second = "\nx1 = 2 - x2/2 - x3/2\nx4 = 4 - 5/2 x2 + 1/2 x3\nz = 6 + 1/2 x2 - 3/2 x3\n"
    assert (told(f"{first}{second}Il vertice {verdict}", exercise) == RIGHT) == is_right


SLIPPED = [TABLES[0], [("x1", "1 1/2 3/2 0", "2"), *TABLES[1][1:]]]


def test_a_student_who_is_stuck_is_told_their_slip_with_no_flag():
    _, findings, flags = told(typed(tables=SLIPPED, end="entra x2, esce x4, ma poi non so come continuare"))
    assert (findings, flags) == ([(2, "arithmetic"), (None, "no-conclusion")], set())


def test_a_doubt_about_the_conclusion_does_not_hide_the_slips_before_it():
    marked = report(typed(tables=[*SLIPPED, TABLES[2]], end="Ottimo: 8/5 del secondo e 6/5 del primo"))
    assert marked.is_provisional and [f.code for f in marked.for_student().findings] == ["arithmetic"]


UNBOUNDED = Exercise(parse_problem("max x1 + x2\nx1 - x2 <= 1")), "x3 1 -1 1 1\nz -1 -1 0 0\n"
EMPTY = Exercise(parse_problem("max x1 + x2\nx1 + x2 <= -2")), "a1 -1 -1 -1 1 2\nw 1 1 1 0 -2\n"


@pytest.mark.parametrize(
    ("case", "end"),
    [
        (UNBOUNDED, "Il problema è illimitato, quindi non ha soluzione"),
        (UNBOUNDED, "È illimitato. Il duale è quindi inammissibile."),
        (UNBOUNDED, "Non ammette soluzione perché z cresce indefinitamente"),
        (EMPTY, "w* = 2 > 0 quindi P = ∅"),
        (EMPTY, "Ottimo della fase 1, ma il sistema non è risolubile"),
    ],
)
def test_an_outcome_is_read_from_the_whole_sentence(case, end):
    assert told(case[1] + end, case[0]) == RIGHT


@pytest.mark.parametrize(
    ("end", "code"),
    [
        ("x = (6/5, 8/5), z = -z' = -34/5", "objective-sign"),
        ("x = (6/5, 8/5), z = 34/5 non è ottima", "no-conclusion"),
        ("x2 = 6/5, x1 = 8/5, z = 34/5", "misread-solution"),
        ("x = (6/5, 8/5), z = 7", "misread-solution"),
        ("Il tableau 3 è ottimo, x = (6/5, 8/5)", "incomplete-answer"),
        ("Non ci sono più costi negativi, ci fermiamo.", "incomplete-answer"),
        ("x1 = 6/5, x2 = 8/5, s1 = 7/5, z = 34/5", "misread-solution"),
    ],
)
def test_a_wrong_conclusion_does_not_pass_for_a_right_one(end, code):
    assert told(typed(end=end))[1] == [(None, code)]


def test_a_slack_added_to_every_row_is_one_mistake_of_the_set_up():
    text = "x1 x2 x3 x4 b\nx3 1 1 1 0 3\nx4 1 2 0 1 4\nz 2 1 0 0 0\nGià ottimo: x = (0, 0), z = 0"
    score, findings, flags = told(text, Exercise(parse_problem("min 2x1 + x2\nx1 + x2 >= 3\nx1 + 2x2 >= 4")))
    assert (findings, flags) == ([(1, "setup")], set()) and score < Fraction(1, 10)


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("letter", "suy")
def test_slacks_may_have_the_letter_that_the_course_gives_to_artificials(style, letter):
    text = typed().replace("x3", f"{letter}1").replace("x4", f"{letter}2")
    assert told(text, replace(EXERCISE, style=STYLES[style])) == RIGHT


def test_a_row_that_is_right_but_for_a_shift_is_in_doubt():
    assert told(typed().replace("z -3 -2 0 0 0", "z 0 -3 -2 0 0"))[2] == {"doubtful-reading"}


def test_a_corner_with_the_other_sign_is_right_in_work_of_one_pivot_with_a_table_repeated():
    first, second = "x1 x2 b\nx2 1 1 4\nz -1 0 0\n", "x1 x2 b\nx1 1 1 4\nz 0 1 -4\n"
    exercise = Exercise(parse_problem("max x1\nx1 <= 4"))
    assert told(f"{first}{first}{second}x1 = 4, z = 4", exercise) == RIGHT


def test_a_value_found_among_words_is_said_to_be_read_so():
    marks = report(typed(end="x = (6/5, 8/5): si guadagnano ben 34/5 di euro")).marks
    assert messages(marks.remarks, "en")[-1] == "The optimal value was read from your sentences as 34/5."


def test_thousands_may_be_parted_in_the_conclusion_alone():
    text = "x1 x2 b\nx2 4 1 60\nz -8000 0 0\n\nx1 x2 b\nx1 1 0.25 15\nz 0 2000 120000\nz = 120.000, x1 = 15"
    assert told(text, Exercise(parse_problem("max 8000x1\n4x1 <= 60"))) == RIGHT


def test_variables_numbered_from_zero_keep_their_values():
    exercise = Exercise(replace(EXERCISE.problem, names=("x0", "x1")))
    bare = {"row": "{a} {b}", "head": ""}
    assert told(typed(**bare, end="x0 = 6/5, x1 = 8/5, z = 34/5"), exercise) == RIGHT
    assert told(typed(**bare, end="x1 = 6/5, x0 = 8/5, z = 34/5"), exercise) != RIGHT


def test_zeros_may_be_left_blank_in_plain_columns():
    text = """
        x1    x2    x3    x4    x5     b
        -1    -2     0     0     0     0
         1           1                 4
               1           1           3
         1     1                 1     9

         0    -2     1     0     0     4
         1           1                 4
               1           1           3
               1    -1           1     5

         0     0     1     2     0    10
         1           1                 4
               1           1           3
                    -1    -1     1     2
        x = (4, 3), z = 10"""
    assert told(text, Exercise(parse_problem("max x1 + 2x2\nx1 <= 4\nx2 <= 3\nx1 + x2 <= 9"))) == RIGHT


def test_three_tables_abreast_under_one_line_of_headers():
    rows = [" --> ".join(f"{a} {b}" for _, a, b in parts) for parts in zip(*TABLES, strict=True)]
    assert told("\n".join([" --> ".join(["x1 x2 x3 x4 b"] * 3), *rows, END])) == RIGHT


def test_a_slip_in_costs_of_the_other_sign_is_not_blamed_on_the_signs():
    turned = [[*table[:2], ("z", *last)] for table, last in zip(TABLES, TURNED, strict=True)]
    assert told(typed(tables=turned, end=""))[1] == [(3, "arithmetic"), (None, "no-conclusion")]


TURNED = [("3 2 0 0", "0"), ("0 1/2 -3/2 0", "-6"), ("0 0 -7/5 1/5", "-34/5")]


def test_a_wrong_label_on_a_repeated_table_is_no_pivot_back():
    stale = [("x3", *TABLES[1][0][1:]), *TABLES[1][1:]]
    assert told(typed(tables=[TABLES[0], stale, stale, TABLES[2]]))[1] == [(2, "basis-label")]


def test_a_half_step_whose_pivot_is_miswritten_as_zero_is_one_slip():
    first, second, third = TABLES
    halves = [[("x1", "0 1/2 1/2 0", "2"), *first[1:]], [*second[:2], first[2]]]
    assert told(typed(tables=[first, *halves, second, third]))[1] == [(2, "arithmetic")]


def test_a_slip_in_a_slack_column_does_not_make_it_an_artificial():
    text = typed().replace("x3", "y1").replace("x4", "y2").replace("1 3 0 1 6", "1 3 1 1 6")
    [finding] = report(text).to_json("en")["findings"]
    assert (finding["tableau"], finding["cells"]) == (1, [{"row": "x4", "column": "x3"}])


def test_many_mistakes_that_still_end_well_are_in_doubt():
    slipped = [[("x3", f"2 {k} 1 0", "4"), *TABLES[0][1:]] for k in range(5, 9)]
    assert told(typed(tables=[*slipped, *TABLES]))[2] == {"doubtful-reading"}


def test_rows_may_be_named_after_their_constraints():
    tables = [
        [(name, *row[1:]) for name, row in zip(("Legno", "Ferro", "z"), t, strict=True)] for t in TABLES
    ]
    assert told(typed(tables=tables, head="x1 x2 Slack1 Slack2 b")) == RIGHT


def test_a_slip_in_a_repeated_table_is_charged_once_however_often_it_is_copied():
    exercise = Exercise(parse_problem("max x1 + x2\nx1 + 2x2 <= 4\nx1 + x2 <= 6"))
    first = [("x3", "1 2 1 0", "4"), ("x4", "1 1 0 1", "6"), ("z", "-1 -1 0 0", "0")]
    copy = [first[0], ("x4", "1 1 0 1", "7"), first[2]]
    last = [("x1", "1 2 1 0", "4"), ("x4", "0 -1 -1 1", "3"), ("z", "0 1 1 0", "4")]
    text = typed(tables=[first, copy, copy, last], end="x = (4, 0), z = 4")
    assert told(text, exercise)[1:] == ([(2, "arithmetic")], set())


def test_the_printed_solution_is_right_work_though_its_last_sentences_are_full_of_numbers():
    shown = Shown(EXERCISE)
    marked = report(click.unstyle(terminal([*shown.statement(), *shown.solution()], "it", width=100)))
    assert (marked.score, marked.marks.flags) == (1, ())


@pytest.mark.parametrize(("style", "costs"), [(ROW_ZERO, ["8", "9"]), (F_ROW, ["4", "5"])])
def test_where_nothing_tells_the_layout_it_is_the_courses(style, costs):
    exercise = Exercise(parse_problem("max x1\n2x1 <= 3"), style=style)
    [submission] = submissions("7 8 9\n4 5 6")
    assert submission.read(exercise)["tableaux.0.costs"].value == costs


def test_a_last_variable_called_b_is_not_the_right_hand_side():
    table = SimpleNamespace(layout=SimpleNamespace(rhs_first=True))
    assert _side_merit(["rhs", "a", "b"], 1, 2, table) > 0


def test_a_pivot_done_a_row_at_a_time_may_begin_with_the_second_objective():
    exercise = Exercise(parse_problem("min x1 + 3x2\nx1 + x2 <= 6\nx1 + 2x2 >= 4"))
    tables = (
        ("x3 1 1 1 0 0 6", "xa1 1 2 0 -1 1 4", "z 1 3 0 0 0 0", "w -1 -2 0 1 0 -4"),
        ("x3 1 1 1 0 0 6", "xa1 1 2 0 -1 1 4", "z 0 1 0 1 -1 -4", "w -1 -2 0 1 0 -4"),
        ("x3 0 -1 1 1 -1 2", "x1 1 2 0 -1 1 4", "z 0 1 0 1 -1 -4", "w 0 0 0 0 1 0"),
    )
    text = "".join("\n".join(("x1 x2 x3 x4 xa1 b", *rows, "\n")) for rows in tables)
    assert score(text + "Ottimo: x = (4, 0), z = 4", exercise=exercise) == 1
