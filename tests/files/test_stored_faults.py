"""JSON and TOML that would be misread are refused, in words that quote the value."""

import json
from fractions import Fraction

import pytest

import exgen
from exgen.errors import InputError
from exgen.files.banks import read_bank
from exgen.files.json_toml import parse_json, parse_toml
from exgen.files.records import exercise_from
from exgen.files.rubrics import parse_rubric
from tests.files.handing_in import V1

ROW = {"coefficients": [2, 1], "relation": "<=", "rhs": 4}
PROBLEM = {"sense": "max", "objective": [3, 2], "constraints": [ROW]}


def read(tree):
    return exercise_from(parse_json(json.dumps(tree))).problem


@pytest.mark.parametrize(
    "extra",
    [
        *(
            {"free": ["x2"]},
            {"upper": [1, 1]},
            {"ub": 3},
            {"libere": "x2"},
            {"nonnegative": False},
            {"offset": 5},
        ),
        *(
            {"u": [1, 1]},
            {"": [1, 1]},
            {"x2": "free"},
            {"extra": "x1 <= 3"},
            {"A_eq": [[1, 1]]},
            {"type": "integer"},
        ),
        *({"variables": [{"name": "x1", "max": 3}]}, {"lower_bounds": [None, 0]}, {"maximize": False}),
    ],
    ids=str,
)
def test_an_unknown_key_that_would_change_the_problem_is_refused(extra):
    for tree in (PROBLEM | extra, {"problem": PROBLEM | extra}, PROBLEM | {"constraints": [ROW | extra]}):
        with pytest.raises(InputError, match=f"'{next(iter(extra)).lower()}'|type: list such"):
            read(tree)


def test_bounds_beside_the_problem_are_not_ignored():
    with pytest.raises(InputError, match="unknown key 'bounds'"):
        read({"problem": PROBLEM, "bounds": [[0, 1], [0, 1]]})


@pytest.mark.parametrize(
    "extra",
    [
        *(
            {"title": "Vincoli x1 <= 3"},
            {"source": {"book": "Dispense", "page": 12}},
            {"tags": ["a", "2024"]},
        ),
        *({"year": 2024}, {"livello": 2}, {"solution": {"x": [0, 4]}}, {"free": []}, {"integer": False}),
        *(
            {"variables": ["x1", "x2"]},
            {"nonnegative": True},
            {"$schema": "problem.schema.json"},
            {"corso": "PL"},
        ),
    ],
    ids=str,
)
def test_a_harmless_key_is_welcome(extra):
    assert read(PROBLEM | extra) == read({"problem": PROBLEM | extra} | extra) == read(PROBLEM)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"bounds": [["", None], [0, None]]}, "a lower bound is blank"),
        ({"bounds": [["-", None], [0, None]]}, "a lower bound is blank"),
        ({"bounds": [[], [0, None]]}, "bounds 1: expected a list of 2, not a list of 0"),
        ({"objective": [3, None]}, "objective 2: expected a number, not null"),
        ({"objective": ["1.000", 2]}, "objective: '1.000' can be read in two ways"),
        ({"bounds": [[0, "2,500"], [0, None]]}, "write 2500 or 2.5"),
        ({"constraints": [ROW | {"rhs": "1.000"}]}, "constraint 1: '1.000'"),
    ],
)
def test_a_blank_or_ambiguous_number_is_refused(change, cause):
    with pytest.raises(InputError, match=cause):
        read(PROBLEM | change)


def test_a_json_number_has_no_thousands():
    text = (
        json.dumps(PROBLEM | {"bounds": [[0, 7], [0, None]], "title": "è"})
        .replace("4", "4.500")
        .replace("7", "7.500")
    )
    problem = exercise_from(parse_json(text)).problem
    assert (problem.constraints[0].rhs, problem.bounds[0].upper) == (Fraction(9, 2), Fraction(15, 2))


@pytest.mark.parametrize(
    ("text", "english", "italian"),
    [
        ("[decimals]\nplaces = 2.5", "expected a whole number, not '2.5'", "un numero intero, non '2.5'"),
        ("[decimals]\nplaces = 99", "between 1 and 20, not 99", "tra 1 e 20, non 99"),
        ("[decimals]\naccept_rounded = 'forse'", "true or false, not 'forse'", "true o false, non 'forse'"),
        (
            "[penalties]\narithmetic = 'poco'",
            "penalties.arithmetic: 'poco' is not a number",
            "'poco' non è un numero",
        ),
        ("scale = -0.5", "scale: must be positive, not -0.5", "positivo, non -0.5"),
        ("weights = 3", "weights: expected keys with values, not '3'", "chiavi e valori, non '3'"),
        ("scale = 7,5", "line 1, column 10: .*a decimal takes a point", "riga 1, colonna 10"),
    ],
)
def test_a_message_quotes_the_value_in_both_languages(text, english, italian):
    with pytest.raises(InputError, match=english) as raised:
        parse_rubric(text)
    assert italian in raised.value.told("it")


@pytest.mark.parametrize(
    "key",
    ["a." * 30 + "a = 1", '"a" . ' * 30 + "a = 1", "[" + "a." * 30 + "a]", "t = {" + "'a'." * 30 + "a = 1}"],
)
def test_a_deep_key_is_refused_before_the_parser_sees_a_later_fault(key):
    with pytest.raises(InputError, match="20 levels"):
        parse_toml(f"{key}\n= =")


def test_dots_in_texts_and_comments_are_no_keys():
    dots = "a." * 30
    assert parse_toml(f'# {dots}\na = "{dots}"\nb = """\n"{dots}"""') == {"a": dots, "b": f'"{dots}'}


def test_too_many_settings_are_refused_before_parsing():
    with pytest.raises(InputError, match="100000 characters"):
        parse_toml("a=1\n" * 30_000)


def test_the_library_takes_a_path_as_text(tmp_path):
    bank = exgen.read_bank(str(V1 / "bank.json"))
    exgen.save_bank(str(tmp_path / "b.json"), bank)
    assert exgen.read_bank(tmp_path / "b.json") == bank


def test_a_bank_keeps_the_reading_that_its_papers_were_printed_with(tmp_path):
    problem = {"sense": "min", "objective": ["1.500"], "constraints": [], "bounds": [["", "2"]]}
    (tmp_path / "bank.json").write_text(json.dumps({"format": 1, "exercises": [{"problem": problem}]}))
    [exercise] = read_bank(tmp_path / "bank.json").exercises
    assert (exercise.problem.objective, exercise.problem.bounds) == ((1.5,), ((None, 2),))
