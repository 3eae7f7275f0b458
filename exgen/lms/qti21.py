"""QTI 2.1: an item for each variant, and a test that draws one for each place on the paper."""

from collections.abc import Sequence
from fractions import Fraction
from xml.etree.ElementTree import Element, fromstring, tostring

from exgen.document.blocks import Mark
from exgen.lms.packages import package, resource
from exgen.lms.pools import QuestionPool
from exgen.lms.questions import BOX_WIDTH, Gap, QuizQuestion, build_question, identifier, shares
from exgen.lms.xml_files import element, xml_text

_QTI = "http://www.imsglobal.org/xsd/imsqti_v2p1"
_NAMESPACES = {
    "xmlns": _QTI,
    "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
    "xsi:schemaLocation": f"{_QTI} http://www.imsglobal.org/xsd/qti/qtiv2p1/imsqti_v2p1.xsd",
}
_MATHML = "http://www.w3.org/1998/Math/MathML"
# OpenOlat shows the feedback of this outcome with the results. Nothing sets it: feedback that is set
# appears as soon as an answer is saved, while the test is still open.
_SOLUTION = "SOLUTIONMODAL"
# QTI 2.1 allows no style, and OpenOlat pads and rules only the tables that have classes of its own.
_CLASSES = {
    "overflow-x:auto": "b_scrollblock",
    "border-collapse:collapse": "b_gray b_no_stripes b_middle",
    "text-align:center": "b_align_center",
    "text-align:right": "b_align_inverse",
}
_Answering = tuple[list[Element], list[Element], list[Element]]
"""An item's declared responses, the interactions that follow its text, and its scoring."""


def qti21_package(title: str, pools: Sequence[QuestionPool], lang: str) -> bytes:
    files: dict[str, str | bytes] = {}
    resources, sections = {}, []
    for number, pool in enumerate(pools, 1):
        references = []
        for task in pool.tasks:
            question, ident = (
                build_question(task, lang, _interaction, str),
                f"{identifier(task)}-{number}",
            )
            files[f"{ident}.xml"] = xml_text(_item(question, ident, pool.points))
            files |= question.pictures
            resources[ident] = resource(ident, "imsqti_item_xmlv2p1", [f"{ident}.xml", *question.pictures])
            references.append(element("assessmentItemRef", identifier=ident, href=f"{ident}.xml"))
        attributes = {"identifier": f"place-{number}", "title": pool.name, "visible": "true"}
        sections.append(
            element("assessmentSection", element("selection", select="1"), *references, **attributes)
        )
    files["test.xml"] = xml_text(_test(title, sections, sum(float(pool.points) for pool in pools)))
    return package(
        files,
        [resource("exgen-test", "imsqti_test_xmlv2p1", ["test.xml"], resources), *resources.values()],
        element("metadata", element("schema", "QTIv2.1 Package"), element("schemaversion", "1.0.0")),
    )


def _test(title: str, sections: Sequence[Element], points: float) -> Element:
    # By default the first save would close a question. What is shown afterwards is the lecturer's to set.
    control = element("itemSessionControl", maxAttempts="0", showFeedback="true", showSolution="false")
    return element(
        "assessmentTest",
        _outcome("SCORE", 0),
        _outcome("MAXSCORE", points),
        element(
            "testPart",
            control,
            *sections,
            identifier="paper",
            navigationMode="nonlinear",
            submissionMode="individual",
        ),
        element("outcomeProcessing", _score(element("testVariables", variableIdentifier="SCORE"))),
        **_NAMESPACES,
        identifier="exgen-test",
        title=title,
    )


def _item(question: QuizQuestion, ident: str, points: Fraction) -> Element:
    responses, interactions, processing = _gaps(question.gaps, points) if question.gaps else _essay()
    solution = _xhtml(question.html.blocks(question.solution))
    shown = {"outcomeIdentifier": _SOLUTION, "identifier": "solution", "showHide": "show"}
    return element(
        "assessmentItem",
        *responses,
        _outcome("SCORE", 0),
        _outcome("MAXSCORE", float(points)),
        element("outcomeDeclaration", identifier=_SOLUTION, cardinality="single", baseType="identifier"),
        element("itemBody", _xhtml(question.text), *interactions),
        *processing,
        *([element("modalFeedback", solution, **shown)] if question.solution else []),
        **_NAMESPACES,
        identifier=ident,
        title=question.title,
        adaptive="false",
        timeDependent="false",
    )


def _gaps(gaps: Sequence[Gap], points: Fraction) -> _Answering:
    responses = map(_response, gaps, shares(Fraction(float(points)), [gap.weight for gap in gaps]))
    score = _score(*(element("mapResponse", identifier=gap.name) for gap in gaps))
    return list(responses), [], [element("responseProcessing", score)]


def _essay() -> _Answering:
    """Nothing sets its score: a person does."""
    response = element("responseDeclaration", identifier="RESPONSE", cardinality="single", baseType="string")
    return (
        [response],
        [element("extendedTextInteraction", responseIdentifier="RESPONSE", expectedLines="15")],
        [],
    )


def _interaction(gap: Gap) -> str:
    choices = (
        element("inlineChoice", text, identifier=f"{gap.name}-{k}") for k, text in enumerate(gap.choices)
    )
    return tostring(
        element("inlineChoiceInteraction", *choices, responseIdentifier=gap.name, shuffle="false")
        if gap.choices
        else element("textEntryInteraction", responseIdentifier=gap.name, expectedLength=str(BOX_WIDTH)),
        "unicode",
    )


def _outcome(name: str, default: float) -> Element:
    value = element("defaultValue", element("value", repr(default)))
    return element("outcomeDeclaration", value, identifier=name, cardinality="single", baseType="float")


def _score(*terms: Element) -> Element:
    return element("setOutcomeValue", element("sum", *terms), identifier="SCORE")


def _response(gap: Gap, share: float) -> Element:
    keys = [f"{gap.name}-{gap.choices.index(gap.accepted[0])}"] if gap.choices else gap.accepted
    # Only a string may be compared without case, and a number has none.
    entries = (element("mapEntry", mapKey=key, mappedValue=repr(share), caseSensitive="true") for key in keys)
    return element(
        "responseDeclaration",
        element("correctResponse", element("value", keys[0])),
        element("mapping", *entries, defaultValue="0"),
        identifier=gap.name,
        cardinality="single",
        baseType="identifier" if gap.choices else "string",
    )


def _xhtml(html: str) -> Element:
    """The HTML in what QTI 2.1 allows of it."""
    root = fromstring(f"<div>{html}</div>")
    for node in list(root.iter()):
        if node.tag.startswith("{"):
            node.tag = node.tag.partition("}")[2]
            node.attrib |= {"xmlns": _MATHML} if node.tag == "math" else {}
        else:
            _restyle(node)
    return root


def _restyle(node: Element) -> None:
    node[:] = [child for child in node if child.get("class") != "spoken"]
    role, style = node.get("class"), node.get("style", "")
    for name in ("class", "style", "tabindex", "role", "title", "aria-hidden"):
        node.attrib.pop(name, None)
    if classes := " ".join(names for rule, names in _CLASSES.items() if rule in style):
        node.set("class", classes)
    if role in list(Mark):
        node.tag = "strong"
        _surround(node, "[", "]")
    elif node.tag == "span" and "margin" in style:
        _surround(node, "\u2003", "\u2003")
    elif node.tag in ("td", "th") and node.find("*[@responseIdentifier]") is None and any(node.itertext()):
        _surround(node, "\u00a0", "\u00a0")  # Numbers stay apart in a player that knows none of the classes.
    elif node.find("table[@role]") is not None:
        for note in node.findall("div"):
            note.attrib.clear()  # A system cannot be centred here, so neither is what goes under it.
    elif node.tag == "table":
        node[:] = [element("tbody", *node)]


def _surround(node: Element, before: str, after: str) -> None:
    node.text = before + (node.text or "")
    if len(node):
        node[-1].tail = (node[-1].tail or "") + after
    else:
        node.text += after
