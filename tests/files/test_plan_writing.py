"""A plan keeps its draws when it is rearranged, and comes out the same from memory and from TOML."""

import tomllib
from pathlib import Path

import pytest

from exgen.course.carrying_on import carried_on, keeps_papers, with_late_students
from exgen.course.exam import deal
from exgen.course.progress import silently
from exgen.errors import InputError
from exgen.files import shipped
from exgen.files.banks import bank_in, bank_text
from exgen.files.folders import DiskFolder, HeldFolder
from exgen.files.json_toml import parse_toml
from exgen.files.plan_writing import pinned, plan_text, portable
from exgen.files.plans import Plan, plan_from, read_plan
from exgen.files.rosters import Student

FORMATS = Path(__file__).parents[1] / "data" / "formats"
PROBLEM = "max 3x1 + 2x2\n2x1 + x2 <= 4\nx1 + 3x2 <= 6"
PLAN = {
    "exercise": [
        {"text": list("abcdefg")},
        {"typed": PROBLEM, "parts": ["simplex", "dual"]},
        {"kind": "dual"},
        {"kind": "forms"},
    ]
}
STUDENTS = [Student("001"), Student("002")]


def dealt(tree, students=STUDENTS):
    return deal(plan_from(tree, HeldFolder({})), "seed", students, workers=1)


def ids(bank, student=0):
    paper = bank.whole_paper(bank.assignments[student])
    return [[item.id for item in each.items] for each in paper.numbered]


def rearranged():
    tree = pinned(PLAN)
    tree["exercise"].reverse()
    return tree


def test_pinning_changes_nothing():
    assert bank_text(dealt(pinned(PLAN))) == bank_text(dealt(PLAN))
    assert "draw" not in plan_text(pinned(PLAN)) and "pick" not in plan_text(pinned(PLAN))


def test_exercises_and_pools_keep_their_draw_when_they_are_moved():
    before, after = dealt(PLAN), dealt(tomllib.loads(plan_text(rearranged())))
    assert [ids(after, k) for k in (0, 1)] == [ids(before, k)[::-1] for k in (0, 1)]


def test_another_draw_changes_only_its_exercise():
    tree = pinned(PLAN)
    tree["exercise"][2]["draw"] = 9
    before, after = dealt(PLAN), dealt(tree)
    assert [old == new for old, new in zip(ids(before), ids(after), strict=True)] == [True, True, False, True]
    assert not keeps_papers(before, after)
    assert carried_on(plan_from(tree, HeldFolder({})), "seed", 0, before) is None


def test_a_late_student_gets_the_same_draws_from_the_bank_alone():
    first = bank_in(bank_text(dealt(rearranged(), STUDENTS[:1])).encode())
    later = with_late_students(first, STUDENTS, "bank", silently, workers=1)
    assert bank_text(later) == bank_text(dealt(rearranged()))
    assert keeps_papers(first, later) and not keeps_papers(later, first)


def test_a_draw_keeps_a_plan_in_format_1_but_not_its_bank():
    plan = plan_from({"exercise": [{"kind": "dual", "draw": 4}]}, HeldFolder({}))
    bank = deal(plan, "seed", workers=1)
    assert not plan.slots[0].request.is_strict
    assert (bank.format, Plan.of(bank).draws) == (2, {0: 4})


def test_a_paper_may_have_one_problem_twice():
    bank = dealt({"exercise": [{"typed": PROBLEM, "points": 1}, {"typed": PROBLEM, "points": 2}]}, ())
    assert [item.points for item in bank_in(bank_text(bank).encode()).whole_paper().items] == [1, 2]


@pytest.mark.parametrize(
    "path", [*sorted(shipped.BANKS.glob("*.toml")), *sorted(FORMATS.glob("v*/*plan.toml"))], ids=str
)
def test_a_plan_is_the_same_in_memory_and_written_again(path):
    tree, files = portable(pinned(parse_toml(path.read_text(encoding="utf-8"))), DiskFolder(path.parent))
    assert plan_from(parse_toml(plan_text(tree, "a\nb")), HeldFolder(files)) == read_plan(path)


@pytest.mark.parametrize("text", ["a \\le b", "two\nlines\\", "'''\\", "it's \"so\"\n'", "\\\tè\n\n"])
def test_text_survives_being_written(text):
    assert tomllib.loads(plan_text({"exercise": [{"text": text}]}))["exercise"][0]["text"] == text


def test_files_come_with_paths_that_stay_in_the_folder():
    held = {"common/q.tex": b"\\input{fig/a}", "common/fig/a.tex": b"A", "GRAFO.png": b"G", "other.png": b""}
    tree = {"exercise": [{"tex": "../common/q.tex", "picture": ["C:\\Users\\me\\grafo.png"]}]}
    moved, files = portable(tree, HeldFolder(held, "exam"))
    assert moved == {"exercise": [{"tex": "common/q.tex", "picture": ["Users/me/grafo.png"]}]}
    assert files.keys() == {"common/q.tex", "common/fig/a.tex", "Users/me/grafo.png"}


def test_two_files_that_would_get_one_path_are_both_kept():
    held = {"grafo.png": b"last year's", "exam/grafo.png": b"this year's"}
    tree = {"exercise": [{"picture": ["../grafo.png", "grafo.png", "../grafo.png"]}]}
    moved, files = portable(tree, HeldFolder(held, "exam"))
    pictures = [files[path] for path in moved["exercise"][0]["picture"]]
    assert pictures == [b"last year's", b"this year's", b"last year's"]


def test_each_latex_file_keeps_its_own_figure_of_a_shared_name():
    held = {"a.tex": b"\\input{fig}", "fig.tex": b"A", "exam/b.tex": b"\\input{fig}", "exam/fig.tex": b"B"}
    moved, files = portable({"exercise": [{"tex": ["../a.tex", "b.tex"]}]}, HeldFolder(held, "exam"))
    [place] = plan_from(moved, HeldFolder(files)).questions
    assert [each.attachments[0].content for each in place.pool] == [b"A", b"B"]


@pytest.mark.parametrize("key", ["file", "tex", "picture", "style", "bank", "id"])
def test_a_plan_in_memory_cannot_name_a_file_on_disk(key, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    bank = dealt({"exercise": [{"typed": PROBLEM}]}, ())
    contents = {"file": PROBLEM, "tex": "Testo", "style": "rhs = 'right'", "bank": bank_text(bank)}
    Path("banks").mkdir()
    (path := tmp_path / "banks" / f"a.{'json' if key in ('bank', 'id') else 'txt'}").write_text(
        contents.get(key, bank_text(bank))
    )
    entry = {key: str(path)} | ({"id": bank.exercises[0].id} if key in ("bank", "id") else {})
    if key != "picture":
        assert plan_from({"exercise": [entry]}, DiskFolder())
    with pytest.raises(InputError, match=r"not among those uploaded|no such style|no exercise"):
        plan_from({"exercise": [entry]}, HeldFolder({}))


def test_latex_in_memory_takes_no_file_from_disk(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("near.tex").write_text("Vicino")
    plan = plan_from({"exercise": [{"tex": "q.tex"}]}, HeldFolder({"q.tex": b"\\input{near}"}))
    assert plan.questions[0].pool[0].attachments == ()
