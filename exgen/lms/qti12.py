"""QTI 1.2 in Canvas's dialect: questions of several blanks and essays, in question groups."""

import hashlib
from collections.abc import Callable, Sequence
from fractions import Fraction
from xml.etree.ElementTree import Element, tostring

from exgen.lms.canvas import CanvasQuestion, QuestionGroup, question_groups
from exgen.lms.packages import package, resource
from exgen.lms.pools import QuestionPool
from exgen.lms.questions import Gap, identifier, shares
from exgen.lms.xml_files import element, xml_text
from exgen.text import Inline


def qti12_package(
    title: str, pools: Sequence[QuestionPool], lang: str, notify: Callable[[Inline], None] = lambda _: None
) -> bytes:
    """`notify` is told what had to give way to Canvas's limits."""
    groups = question_groups(pools, lang, notify)
    sections = element(
        "section", *(_section(k, group) for k, group in enumerate(groups, 1)), ident="root_section"
    )
    assessment = element("assessment", sections, title=title)
    # Canvas replaces an earlier import that has the same identifier.
    ident = "exgen-" + hashlib.sha256(tostring(assessment)).hexdigest()[:16]
    assessment.set("ident", ident)
    root = element("questestinterop", assessment, xmlns="http://www.imsglobal.org/xsd/ims_qtiasiv1p2")
    pictures = {
        name: picture
        for group in groups
        for each in group.questions
        for name, picture in each.question.pictures_in(each.question.text + each.feedback).items()
    }
    resources = [resource(ident, "imsqti_xmlv1p2", ["assessment.xml"])]
    resources += [resource(name.rpartition(".")[0], "webcontent", [name]) for name in pictures]
    return package({"assessment.xml": xml_text(root), **pictures}, resources)


def _section(number: int, group: QuestionGroup) -> Element:
    points = f"{group.points:.10g}"
    selection = element(
        "selection",
        element("selection_number", "1"),
        element("selection_extension", element("points_per_item", points)),
    )
    items = (_item(each, points, number) for each in group.questions)
    return element(
        "section", element("selection_ordering", selection), *items, ident=f"group-{number}", title=group.name
    )


def _item(each: CanvasQuestion, points: str, place: int) -> Element:
    question, (number, total) = each.question, each.part
    kind = "fill_in_multiple_blanks_question" if question.gaps else "essay_question"
    entries = {"question_type": kind, "points_possible": points}
    metadata = (
        element("qtimetadatafield", element("fieldlabel", label), element("fieldentry", entry))
        for label, entry in entries.items()
    )
    # One own question may stand in several places.
    suffix = f"-{number}-of-{total}" if question.gaps else f"-{place}"
    responses = list(map(_response, question.gaps)) or [_written_response()]
    return element(
        "item",
        element("itemmetadata", element("qtimetadata", *metadata)),
        element("presentation", _material(question.text, "html"), *responses),
        _processing(question.gaps),
        element("itemfeedback", element("flow_mat", _material(each.feedback, "html")), ident="general_fb"),
        ident=identifier(question.task) + (suffix if total > 1 or not question.gaps else ""),
        title=question.title,
    )


def _material(text: str, kind: str = "plain") -> Element:
    return element("material", element("mattext", text, texttype=f"text/{kind}"))


def _answers(gap: Gap) -> dict[str, str]:
    return {f"{gap.name}-{k}": text for k, text in enumerate(gap.accepted)}


def _response(gap: Gap) -> Element:
    labels = (
        element("response_label", _material(text), ident=ident) for ident, text in _answers(gap).items()
    )
    return element(
        "response_lid",
        _material(gap.name),
        element("render_choice", *labels),
        ident=f"response_{gap.name}",
        rcardinality="Single",
    )


def _written_response() -> Element:
    box = element("render_fib", element("response_label", ident="answer1", rshuffle="No"))
    return element("response_str", box, ident="response1", rcardinality="Single")


def _processing(gaps: Sequence[Gap]) -> Element:
    """Canvas counts all blanks alike, whatever the file says, so the file says the same."""

    def condition(test: Element, action: Element) -> Element:
        return element("respcondition", element("conditionvar", test), action, **{"continue": "Yes"})

    def is_right(gap: Gap) -> Element:
        tests = [element("varequal", ident, respident=f"response_{gap.name}") for ident in _answers(gap)]
        return element("or", *tests) if len(tests) > 1 else tests[0]

    score = element(
        "decvar", varname="SCORE", vartype="Decimal", defaultval="0", minvalue="0", maxvalue="100"
    )
    return element(
        "resprocessing",
        element("outcomes", score),
        condition(
            element("other"), element("displayfeedback", feedbacktype="Response", linkrefid="general_fb")
        ),
        *(
            condition(is_right(gap), element("setvar", repr(share), varname="SCORE", action="Add"))
            for gap, share in zip(gaps, shares(Fraction(100), [1] * len(gaps)) if gaps else (), strict=True)
        ),
    )
