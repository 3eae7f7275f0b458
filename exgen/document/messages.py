"""Turns phrases into the words of one language.

The catalogue has a folder per language and a file per topic, named after the first part of its keys.
A large topic is a folder of files.
In a sentence, `$...$` is TeX, `**...**` is strong and `<name>` is a placeholder, inside TeX too.
"""

import re
import tomllib
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cache
from itertools import chain, product
from pathlib import Path
from typing import Any

from exgen.document import maths
from exgen.document.renaming import renamed
from exgen.text import Inline, Math, Phrase, Series, Strong

LANGUAGES = ("it", "en")
CATALOGUE = Path(__file__).with_name("catalogue")

PLACEHOLDER = re.compile(r"<([a-z_]+)>")
_MARKUP = re.compile(r"(\*\*.+?\*\*|\$[^$]+\$|<[a-z_]+>)")
_registered: dict[str, dict[str, str]] = {lang: {} for lang in LANGUAGES}


def words(text: Inline, lang: str) -> Iterator[str | Math | Strong]:
    """The text as the three things that an output has to know."""
    match text:
        case str() | Math() | Strong():
            yield text
        case tuple():
            for part in text:
                yield from words(part, lang)
        case Phrase(key, values, symbols):
            if values.get("count") == 1 and lookup(f"{key}.one", lang) is not None:
                key += ".one"
            for piece in _pieces(key, lang):
                filled = _filled(piece, values, lang) if piece[0] in "*$<" else (piece,)
                yield from (renamed(word, symbols) for word in filled) if symbols else filled
        case Series(items):
            for index, item in enumerate(items):
                told = list(words(item, lang))
                if index:
                    yield f" {_and_before(told, lang)} " if index == len(items) - 1 else ", "
                yield from told
        case int():
            yield str(text)
        case Fraction():
            yield Math(maths.number(text))


def _and_before(told: list[str | Math | Strong], lang: str) -> str:
    """Italian has «D ed E»."""
    first = next(filter(None, told), "")
    text = first.tex if isinstance(first, Math) else first
    is_before_e = isinstance(text, str) and text.lower().startswith(("e", "è"))
    return sentence("common.and-before-e" if is_before_e else "common.and", lang)


def _filled(piece: str, values: Mapping[str, Inline], lang: str) -> Iterator[str | Math | Strong]:
    if piece.startswith("**"):
        yield Strong(
            tuple(part for inner in _MARKUP.split(piece[2:-2]) for part in _filled(inner, values, lang))
        )
    elif piece.startswith("$"):
        yield Math(PLACEHOLDER.sub(lambda found: _as_tex(values[found[1]]), piece[1:-1]))
    elif found := PLACEHOLDER.fullmatch(piece):
        yield from words(values[found[1]], lang)
    else:
        yield piece


def _as_tex(value: Inline) -> str:
    if isinstance(value, Math):
        return value.tex
    if isinstance(value, int | Fraction):
        return maths.number(value)
    raise TypeError(f"only a number or Math may go inside $...$, not {value!r}")


@cache
def _pieces(key: str, lang: str) -> tuple[str, ...]:
    return tuple(filter(None, _MARKUP.split(sentence(key, lang))))


def sentence(key: str, lang: str) -> str:
    found = lookup(key, lang, f"{key}.other")
    if found is None:
        raise KeyError(f"the {lang} catalogue has no sentence {key!r}")
    return found


@cache
def lookup(key: str, lang: str, alternative: str = "") -> str | None:
    """Looks in the key's own file, or in all for what any kind's file may add; then among the plug-ins'."""
    own = key.partition(".")[0]
    is_anywhere = own in ("codes", "properties") or own not in topics(lang)
    searched = sorted(topics(lang), key=lambda name: name != own) if is_anywhere else [own]
    for found in chain((entries(topic, lang) for topic in searched), [_registered[lang]]):
        if key in found or alternative in found:
            return found.get(key, found.get(alternative))
    return None


@cache
def topics(lang: str) -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in (CATALOGUE / lang).glob("[a-z]*")))


@cache
def entries(topic: str, lang: str) -> Mapping[str, str]:
    folder = CATALOGUE / lang / topic
    paths = sorted(folder.glob("*.toml")) or [folder.with_suffix(".toml")]
    return dict(each for path in paths for each in _sentences_in(path))


def _sentences_in(path: Path) -> Iterator[tuple[str, str]]:
    def flattened(table: dict[str, Any], prefix: str) -> Iterator[tuple[str, str]]:
        for name, value in table.items():
            if isinstance(value, dict):
                yield from flattened(value, f"{prefix}{name}.")
            elif isinstance(value, str):
                yield prefix + name, value
            else:
                raise ValueError(f"{path}: {prefix}{name} is not text")

    try:
        return flattened(tomllib.loads(path.read_text(encoding="utf-8")), "")
    except tomllib.TOMLDecodeError as error:
        raise ValueError(f"{path}: {error}") from error


def register_catalogue(folder: Path) -> None:
    """Add the sentences of `folder/<language>/*.toml`. A kind from another package calls it on import."""
    added = {
        lang: dict(each for path in sorted((folder / lang).glob("*.toml")) for each in _sentences_in(path))
        for lang in LANGUAGES
    }
    keys = sorted({key for sentences in added.values() for key in sentences})
    if not keys:
        raise ValueError(f"{folder} has no sentences: they go in {LANGUAGES[0]}/*.toml and its like")
    for key, lang in product(keys, LANGUAGES):
        if key not in added[lang]:
            raise ValueError(f"{folder / lang} lacks the sentence {key!r}")
        if lookup(key, lang) not in (None, added[lang][key]):
            raise ValueError(f"the sentence {key!r} is already in the catalogue")
    for lang in LANGUAGES:
        _registered[lang] |= added[lang]
    lookup.cache_clear()
