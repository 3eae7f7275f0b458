"""The lecturer's own questions in a plan, with the files that they name."""

from pathlib import Path

from msgspec import Struct

from exgen.errors import InputError
from exgen.files.decoding import located, read_text
from exgen.own_question import OwnQuestion
from exgen.text import say


class QuestionRecord(Struct, kw_only=True):
    """Lists make a pool, entry by entry. A single value serves the whole pool."""

    text: list[str] | str | None = None
    tex: list[str] | str | None = None
    picture: list[str] | str | None = None
    solution: list[str] | str | None = None


def question_pool(record: QuestionRecord, folder: Path) -> tuple[OwnQuestion, ...]:
    """Empty if the record has no question."""
    given = {key: getattr(record, key) for key in QuestionRecord.__struct_fields__}
    if all(value is None for value in given.values()):
        return ()
    lengths = {key: len(value) for key, value in given.items() if isinstance(value, list)}
    if len(set(lengths.values())) > 1 or 0 in lengths.values():
        raise InputError(say("plan.pool-lengths", lengths=", ".join(f"{k} {n}" for k, n in lengths.items())))
    size = max(lengths.values(), default=1)
    columns = (value if isinstance(value, list) else [value or ""] * size for value in given.values())
    pool = tuple(_question(folder, *entry) for entry in zip(*columns, strict=True))
    if len({question.id for question in pool}) < len(set(pool)):
        raise InputError(say("plan.pool-repeats"))
    return pool


def _question(folder: Path, text: str, tex: str, picture: str, solution: str) -> OwnQuestion:
    if not (text.strip() or tex or picture):
        raise InputError(say("plan.empty-question"))
    with located(tex):
        source = read_text(folder / tex) if tex else ""
    return OwnQuestion(
        text.strip(), source, (folder / picture).read_bytes() if picture else b"", solution.strip()
    )
