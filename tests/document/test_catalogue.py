"""The catalogue is whole in both languages, and each sort of text keeps its voice."""

import ast
import re
from collections import Counter
from pathlib import Path

import pytest

import exgen
from exgen.document.messages import LANGUAGES, entries, lookup, topics
from exgen.kinds import kind_named, kind_names
from exgen.render.terminal import terminal
from tests.samples import generated

IMPERATIVE = re.compile(
    r"(?<!si )\b(scrivi|risolvi|trova|indica|stabilisci|calcola|disegna|chiama|applica|deduci|concludi)\b"
)


def sentences(lang):
    return {key: text for topic in topics(lang) for key, text in entries(topic, lang).items()}


def placeholders(lang):
    """By sentence. A singular may leave out what its plural says, as in "one step" and "<count> steps"."""
    found = {}
    for key, text in sentences(lang).items():
        found.setdefault(re.sub(r"\.(one|other)$", "", key), set()).update(re.findall(r"<([a-z_]+)>", text))
    return found


def literal_keys(node):
    if isinstance(node, ast.IfExp):
        return [*literal_keys(node.body), *literal_keys(node.orelse)]
    return [node.value] if isinstance(node, ast.Constant) else []


def calls_of_say():
    for path in Path(exgen.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "say":
                for key in literal_keys(node.args[0]):
                    yield key, {keyword.arg for keyword in node.keywords}


def test_both_languages_have_the_same_keys():
    assert topics("it") == topics("en")
    for topic in topics("it"):
        assert entries(topic, "it").keys() == entries(topic, "en").keys(), topic


def test_both_languages_have_the_same_placeholders():
    assert placeholders("it") == placeholders("en")


@pytest.mark.parametrize("lang", LANGUAGES)
def test_no_key_is_defined_twice(lang):
    counts = Counter(key for topic in topics(lang) for key in entries(topic, lang))
    assert [key for key, count in counts.items() if count > 1] == []


@pytest.mark.parametrize("lang", LANGUAGES)
def test_every_sentence_can_be_looked_up_and_closes_its_markup(lang):
    known = sentences(lang)
    for key, text in known.items():
        assert lookup(key, lang) == text
        assert text.count("$") % 2 == text.count("**") % 2 == 0, key
        assert not re.search(r"[\a\b\t\f\r]", text), f"{key}: a TeX command was read as an escape"
        assert not key.endswith(".one") or key.removesuffix("one") + "other" in known


def test_every_literal_key_in_the_source_exists_and_is_given_its_values():
    needed, calls = placeholders("it"), list(calls_of_say())
    assert len(calls) > 500
    assert [key for key, _ in calls if key not in needed] == []
    # None stands for `**values`, which cannot be read from the source.
    assert [key for key, given in calls if None not in given and not needed[key] <= given] == []


def test_italian_has_its_accents():
    misspelt = re.compile(r"\b(perch[eè]|poich[eè]|finch[eè]|nè|puo|piu|gia|cioe|ottimalita|e'|qual'è)(?!\w)")
    assert [key for key, text in sentences("it").items() if misspelt.search(text.lower())] == []


def test_one_thing_has_one_name():
    others = re.compile(r"regione di ammissibilità|funzionale di costo|A_j")
    assert [key for key, text in sentences("it").items() if others.search(text)] == []


@pytest.mark.parametrize("name", kind_names())
def test_a_statement_asks_in_the_infinitive(name):
    kind = kind_named(name)
    tasks = [text for key, text in entries(name, "it").items() if key.startswith(f"{name}.task")]
    statement = terminal(kind.statement(generated(name)[0]), "it", width=10_000)
    assert tasks
    assert not IMPERATIVE.search(" ".join(tasks).lower())
    assert not re.search(r"\b(Scrivi|Risolvi|Trova|Indica|Chiama|Stabilisci)\b", statement)
