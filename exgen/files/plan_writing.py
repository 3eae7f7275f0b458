"""A plan's tree as it moves between a composer and a folder, with the files that it names."""

import copy
import posixpath
from collections.abc import Iterator
from contextlib import suppress
from pathlib import PureWindowsPath
from typing import Any

import msgspec

from exgen.errors import InputError
from exgen.files.attachments import MAX_ATTACHMENT_BYTES, attachments
from exgen.files.banks import MAX_BANK_BYTES
from exgen.files.decoding import decode, located
from exgen.files.folders import Folder
from exgen.files.mismatches import as_decimal
from exgen.files.own_questions import QuestionRecord
from exgen.files.plan_entries import EntryRecord, PartRecord
from exgen.files.plans import PlanRecord, plan_record

Tree = dict[str, Any]

_FILE_KEYS = ("style", "file", "bank", "tex", "picture")


def pinned(tree: Tree) -> Tree:
    """In one spelling, with its format and each exercise's lots stated, so that it can be rearranged."""
    record = plan_record(tree)
    for entry, draw, pick in _usual_lots(record):
        entry.draw = draw if entry.draw is None else entry.draw
        entry.pick = pick if entry.pick is None else entry.pick
    return _as_tree(record)


def plan_text(tree: Tree, comment: str = "") -> str:
    """As TOML, without the lots that go without saying."""
    import tomlkit  # Only the server writes plans, and it comes with the server.

    def written(node: Any) -> Any:
        if isinstance(node, dict):
            return {"with" if key == "properties" else key: written(value) for key, value in node.items()}
        if isinstance(node, str) and ("\\" in node or "\n" in node):
            with suppress(ValueError):
                return tomlkit.string(node, literal=True, multiline="\n" in node or "'" in node)
        return [written(each) for each in node] if isinstance(node, list) else node

    record = plan_record(tree)
    for entry, draw, pick in _usual_lots(record):
        if entry.draw == draw or entry.is_fixed or not _set_by_exgen(entry):
            entry.draw = None
        if entry.pick == pick or not any(each.is_question for each in (entry, *(entry.parts or ()))):
            entry.pick = None
    remark = "".join(f"# {line}\n" for line in comment.splitlines())
    return remark + tomlkit.dumps(written(_as_tree(record)))


def _usual_lots(record: PlanRecord) -> Iterator[tuple[EntryRecord, int, int]]:
    """Each entry, with the `draw` and the `pick` that its place gives it."""
    slots = 0
    for number, entry in enumerate(record.exercise, 1):
        yield entry, slots, number
        slots += len(_set_by_exgen(entry)[: None if entry.is_fixed else 1])


def _set_by_exgen(entry: EntryRecord) -> list[PartRecord]:
    return [each for each in entry.parts or [entry] if not each.is_question]


def _as_tree(record: PlanRecord) -> Tree:
    for entry in record.exercise:
        for each in (entry, *(entry.parts or ())):
            each.properties = each.names or ""
    tree: Tree = msgspec.to_builtins(
        record, enc_hook=lambda points: int(points) if points.denominator == 1 else as_decimal(points)
    )
    return tree


def portable(tree: Tree, folder: Folder) -> tuple[Tree, dict[str, bytes]]:
    """The tree with paths that stay in its folder, and those of its files that are there, by these paths."""
    moved, files = copy.deepcopy(tree), dict[str, bytes]()

    def taken(key: str, name: str) -> str:
        name = name.replace("\\", "/")
        path = _inside(name)
        if not (path and folder.has(name)):
            return path
        with located(name):
            content = folder.read(name, MAX_BANK_BYTES if key == "bank" else MAX_ATTACHMENT_BYTES)
        place, last = posixpath.split(path)
        together = {last: content} | (_read_by_latex(content, folder, name) if key == "tex" else {})
        # `../a.png` and `a.png` may be two files.
        while any(files.get(posixpath.join(place, each), its) != its for each, its in together.items()):
            place = posixpath.join("other", place)
        files.update({posixpath.join(place, each): its for each, its in together.items()})
        return posixpath.join(place, last)

    entries = moved.get("exercise", [])
    for table in (moved, *entries, *(part for entry in entries for part in entry.get("parts", ()))):
        for key in table.keys() & _FILE_KEYS:
            names = table[key]
            is_pool = key in QuestionRecord.__struct_fields__ and isinstance(names, list)
            table[key] = [taken(key, name) for name in names] if is_pool else taken(key, names)
    return moved, files


def _inside(name: str) -> str:
    """Without its drive or root, and without the dots that would lead out of a folder."""
    path = PureWindowsPath(name)
    steps = path.parts[1:] if path.anchor else path.parts
    return "/".join(filter(None, (step.lstrip(".") for step in steps)))


def _read_by_latex(source: bytes, folder: Folder, name: str) -> dict[str, bytes]:
    """They go beside it, where they are sought first. A fault in it is for the plan's reader to report."""
    try:
        found = attachments(decode(source), folder, posixpath.dirname(name))
    except InputError:
        return {}
    return {each.name: each.content for each in found}
