"""Moodle XML: a category for each place on the paper, and a cloze question or an essay for each variant."""

import base64
import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from xml.etree.ElementTree import Element

from exgen.lms.pools import QuestionPool, Task
from exgen.lms.questions import BOX_WIDTH, Gap, QuizQuestion, build_question
from exgen.lms.xml_files import element, xml_text

_PLACEHOLDER = "\ue000{}\ue001"


def moodle_xml(title: str, pools: Sequence[QuestionPool], lang: str) -> str:
    # Outside CDATA, Moodle's parser drops a space that stands alone between two escaped characters.
    return xml_text(element("quiz", *_questions(title, pools, lang)), cdata="text")


def _questions(title: str, pools: Sequence[QuestionPool], lang: str) -> Iterator[Element]:
    for pool in pools:
        path = "/".join(name[:200].strip("/ ").replace("/", "//") for name in (title, pool.name))
        yield element("question", _text("category", f"$course$/top/{path}"), type="category")
        yield from (_question(task, pool.points, lang) for task in pool.tasks)


def _question(task: Task, points: Fraction, lang: str) -> Element:
    question = build_question(
        task, lang, lambda gap: _PLACEHOLDER.format(gap.name), "@@PLUGINFILE@@/{}".format
    )
    tags = dict.fromkeys(("exgen", *(exercise.kind for exercise in task.exercises)))
    return element(
        "question",
        _text("name", question.title),
        *(_cloze(question) if task.exercises else _essay(question, points)),
        element("hidden", "0"),
        element("idnumber", task.id),
        element("tags", *(_text("tag", tag) for tag in tags)),
        type="cloze" if task.exercises else "essay",
    )


def _cloze(question: QuizQuestion) -> Iterator[Element]:
    width = max(
        BOX_WIDTH, *(len(text) for gap in question.gaps if not gap.choices for text in gap.accepted), 0
    )
    gaps = {gap.name: gap for gap in question.gaps}
    # A brace outside a gap could be taken for one, or for Moodle's own placeholder.
    text = re.sub(
        _PLACEHOLDER.format(r"(g\d+)"),
        lambda found: _gap(gaps[found[1]], width),
        question.text.replace("{", "&#123;"),
    )
    yield _html("questiontext", text, question)
    yield _html("generalfeedback", question.html.blocks(question.solution), question)
    yield element("penalty", "0.3333333")


def _essay(question: QuizQuestion, points: Fraction) -> Iterator[Element]:
    """Only the grader is shown the solution."""
    yield _html("questiontext", question.text, question)
    yield element("defaultgrade", f"{float(points):.7g}")
    yield element("responseformat", "editor")
    yield _html("graderinfo", question.html.blocks(question.solution), question)


def _text(tag: str, text: str) -> Element:
    return element(tag, element("text", text))


def _html(tag: str, html: str, question: QuizQuestion) -> Element:
    files = (
        element("file", base64.b64encode(picture).decode(), name=name, path="/", encoding="base64")
        for name, picture in question.pictures_in(html).items()
    )
    return element(tag, element("text", html), *files, format="html")


def _gap(gap: Gap, width: int) -> str:
    """Numbers are short answers: a numerical gap would read 3/2 as 3."""
    if gap.choices:
        alternatives = [
            f"{'=' if choice in gap.accepted else '%0%'}{_literal(choice)}" for choice in gap.choices
        ]
        return f"{{{gap.weight}:MC:{'~'.join(alternatives)}}}"
    # The box is as wide as the longest alternative, so a wrong one makes them all alike.
    return f"{{{gap.weight}:SA:{'~'.join(f'={text}' for text in gap.accepted)}~{'_' * width}}}"


def _literal(text: str) -> str:
    """A tilde cannot be escaped in every Moodle, so it is replaced."""
    return re.sub(
        r"[}#]",
        r"\\\g<0>",
        text.replace("\\", "∖").replace("~", "∼").replace("&", "&amp;").replace("<", "&lt;"),
    )
