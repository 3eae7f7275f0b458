"""No file crashes a reader, and each stated limit holds."""

import contextlib
import io
import json
import re
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exgen.api import reference_submission
from exgen.course.marking import mark_submission
from exgen.errors import InputError
from exgen.files.archives import zipped
from exgen.files.banks import read_bank
from exgen.files.plans import read_plan
from exgen.files.problems import read_problem
from exgen.files.rosters import read_roster
from exgen.files.rubrics import read_rubric
from exgen.files.styles import read_style
from exgen.files.submissions import parse_submissions
from exgen.files.uploads import uploads_in
from exgen.grading.rubric import DEFAULT_RUBRIC
from exgen.lms.worksheet import read_worksheet
from tests.files.handing_in import EXERCISE, V1, as_csv, filled_rows, written
from tests.files.test_documented import EXAMPLES
from tests.files.test_problems import MPS

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=40)


def mark(path):
    for upload in uploads_in([path]):
        for submission in parse_submissions(upload.read(), upload.name):
            assert (
                0 <= mark_submission(EXERCISE, submission, DEFAULT_RUBRIC, None).to_json("it")["score"] <= 1
            )


READERS = {
    "problem": read_problem,
    "bank": read_bank,
    "submission": mark,
    "roster": read_roster,
    "plan": read_plan,
    "style": read_style,
    "rubric": read_rubric,
    "parts": read_plan,
    "worksheet": read_worksheet,
}
SAMPLES = EXAMPLES | {"problem.mps": MPS, "submission.csv": as_csv(filled_rows()[:40])}
PIECES = [
    *"\n\n\t ,;:=-+/*()[]{}\"'\\#._0½²≤é\x00",
    *("", "", "x1", "x99", "xa1", "r0", "max", "<=", ">= 0", "inf", "1/0", "1e999", "...", "libera", "null"),
    *("true", "[]", "{}", '""', "-1", "\\ud800", "<p>", "<![", "Fase I", "N+ = ", "2026-13-45", "9" * 30),
]
EDITS = st.lists(
    st.tuples(st.integers(0, 9999), st.integers(0, 3), st.sampled_from(PIECES)), min_size=1, max_size=4
)
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers(-2, 3) | st.sampled_from(PIECES),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["x", "rhs", "0"]), inner),
    max_leaves=4,
)


def survives(folder, name, content):
    try:
        READERS[name.split(".")[0]](written(folder, name, content))
    except InputError as error:
        assert "\n" not in str(error)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return written(tmp_path_factory.mktemp("bad"), "problem.txt", EXAMPLES["problem.txt"]).parent


@pytest.mark.parametrize("name", SAMPLES)
@seeded
@given(edits=EDITS)
def test_no_mistyped_file_crashes_its_reader(folder, name, edits):
    words = re.findall(r"\w+|\W", SAMPLES[name])
    for at, length, piece in edits:
        words[at % len(words) : at % len(words) + length] = [piece]
    survives(folder, name.replace(".", ".edited."), "".join(words))


@pytest.mark.parametrize("name", ["problem.json", "bank.json", "submission.json"])
@seeded
@given(steps=st.lists(st.integers(0, 99), min_size=1, max_size=6), value=VALUES)
def test_no_value_in_json_crashes_its_reader(folder, name, steps, value):
    def replaced(node, steps):
        if not (steps and node and isinstance(node, dict | list)):
            return value
        key = list(node if isinstance(node, dict) else range(len(node)))[steps[0] % len(node)]
        node[key] = replaced(node[key], steps[1:])
        return node

    survives(folder, name, json.dumps(replaced(json.loads(SAMPLES[name]), steps)))


@seeded
@given(start=st.sampled_from([b"", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\xff\xfe", b"{"]), rest=st.binary())
def test_no_bytes_crash_any_reader(folder, start, rest):
    for name in READERS:
        survives(folder, name, start + rest)


@pytest.mark.parametrize("name", ["form.xlsx", "form.ods"])
@settings(seeded, max_examples=15)
@given(at=st.integers(1, 1500), byte=st.integers(0, 255))
def test_no_damaged_workbook_crashes_the_reader(name, at, byte):
    content = bytearray((V1 / name).read_bytes())
    content[-at] = byte
    with contextlib.suppress(InputError):
        parse_submissions(bytes(content))


def many_tableaux():
    tree = reference_submission(EXERCISE, by_id=True)
    return json.dumps(tree | {"tableaux": tree["tableaux"] * 67})


def expanding():
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/workbook.xml", bytes(51 << 20))
    return buffer.getvalue()


def repeated_rows():
    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table")
    )
    cell = '<table:table-cell office:value="1" table:number-columns-repeated="999999999"/>'
    row = f'<table:table-row table:number-rows-repeated="999999999">{cell}</table:table-row>'
    sheet = f"<office:spreadsheet><table:table>{row}</table:table></office:spreadsheet>"
    return zipped({"content.xml": f"<a {spaces}>{sheet}</a>"})


@pytest.mark.parametrize(
    ("name", "make", "limit"),
    [
        ("problem.txt", lambda: " " * (5 << 20) + "x", "5 MB"),
        ("problem.txt", lambda: "max x1\n" + "x1 + x2 <= 1\n" * 61, "60 constraints"),
        ("problem.txt", lambda: "max " + " + ".join(f"x{j}" for j in range(1, 62)), "60 variables"),
        ("problem.txt", lambda: "max x1\n" + "x1, " * 2000, "5000 characters"),
        ("problem.txt", lambda: "max x1" + "\n+ x1" * 2001, "2000 lines"),
        ("problem.json", lambda: "[" * 100_000, "20 levels"),
        ("plan.toml", lambda: "a = " + "[" * 22 + "]" * 22, "20 levels"),
        ("plan.toml", lambda: "[[exercise]]\n" * 101, "1 and 100"),
        ("submission.json", many_tableaux, "200"),
        ("submission.json", lambda: json.dumps([{}] * 101), "100 exercises"),
        ("submission.txt", lambda: "1 2 3\n" * 5001, "5000 lines"),
        ("submission.txt", lambda: "a\n" + "1 " * 2600, "line 2: .*5000 characters"),
        ("submission.html", lambda: "<a " * 400_000, "characters"),
        ("submission.csv", lambda: "exgen:" + " ".join(f"a{k}.999.999" for k in range(600)), "1000000 cells"),
        ("submission.xlsx", expanding, "50 MB"),
        ("submission.ods", repeated_rows, "1000000 cells"),
        ("submission.zip", lambda: zipped({"a.txt": bytes(6 << 20)}), "5 MB"),
        ("roster.csv", lambda: "Matricola\n" + "1\n" * 20_005, "20000 rows"),
    ],
)
def test_a_file_beyond_a_limit_is_refused_with_that_limit(tmp_path, name, make, limit):
    with pytest.raises(InputError, match=limit):
        READERS[name.split(".")[0]](written(tmp_path, name, make()))


@pytest.mark.parametrize("name", READERS)
@pytest.mark.parametrize(("content", "cause"), [(b" \n", "is empty"), (b"%PDF-1.5", "is a PDF")])
def test_a_file_of_the_wrong_sort_is_called_what_it_is(tmp_path, name, content, cause):
    with pytest.raises(InputError, match=cause):
        READERS[name](written(tmp_path, name, content))
