"""The lines around typed tableaux: headings, notes on the pivot, and the conclusion."""

import re
from typing import Any

from exgen.grading.reading import folded, read_status
from exgen.lp.numbers import plain

_NAME = r"[a-z]{1,2}[_ ]?\d+['+-]?"
_NUMBER = r"[-+]? ?\d+(?:[.,]\d+)?(?: ?/ ?-?\d+)?(?![\w/])"
_IS = r" ?[=:;, ] ?"

_PHASE = re.compile(r"\b(?:(?:fase|phase)[ :;,]*(ii|i|1|2)\b|(ii|i|1|2|prima|seconda)[°ao]? fase\b)")
_HEADING = re.compile(r"\W*(?:tableau|tabella|iterazione|iteration|passo|step)\b")
_ENTERS = re.compile(
    rf"(?:entra(?:nte)?(?: in base)?|enters?|entering){_IS}({_NAME})|({_NAME}) (?:entra|enters)"
)
_LEAVES = re.compile(
    rf"(?:esce(?: dalla base)?|uscente|leaves?|leaving){_IS}({_NAME})|({_NAME}) (?:esce|leaves)"
)
_UPPER = re.compile(r"(?:\b[nf] ?\^?\+|upper|limite superiore) ?[=:;,] ?(\{[^}]*\}|[\w ,;∅-]*)")
_VALUE = re.compile(
    rf"(?:(?<![\w-])[zf] ?\^?\*?|valore(?: ottimo| minimo| massimo)?|(?:optimal )?value|objective|obiettivo){_IS}(?:-z' = )?({_NUMBER})(?! ?[-+*] ?[\w(]| ?[xt]\d?\b)"
)
_POINT = re.compile(
    r"(?:\bx ?\^?\*?|soluzione(?: ottima)?|(?:optimal )?solution|punto(?: di ottimo)?) ?(?:[=:;] ?)?[(\[]([^()\[\]]*)[)\]]|^(?:x\*?|soluzione(?: ottima)?|(?:optimal )?solution) ?[=:;,] ?([-+\d][-+\d/.,; ]*)$"
)
_COORDINATE = re.compile(rf"(?<![\w'])x[_ ]?(\d{{1,2}}) ?\*? ?= ?({_NUMBER})(?! ?[-+*] ?[\w(]| ?x)")
_LEAD_IN = re.compile(
    r"\W*(?:esito|conclusione|risposta|risultato|status|outcome|answer|result|conclusion|(?:il |the )?problem[a ]|soluzione ottima|optimal solution)"
)
_STATUS_KEY = re.compile(r"\W*(?:esito|status|outcome)\b[ :;,=]*(.*)")


def read_notes(line: str, answer: dict[str, Any]) -> dict[str, Any]:
    """What a line says about the tableau near it. What it says about the conclusion goes into `answer`."""
    text = folded(plain(line.replace("⁺", "+"))[:2000]).replace('"', "")
    notes: dict[str, Any] = {}
    is_short = len(text.split()) <= 7
    if is_short and (phase := _PHASE.search(text)):
        notes["phase"] = 2 if (phase[1] or phase[2]) in ("ii", "2", "seconda") else 1
    if _HEADING.match(text):
        notes["heading"] = True
    for key, pattern in (("enter", _ENTERS), ("leave", _LEAVES), ("upper", _UPPER)):
        if found := pattern.search(text):
            notes[key] = next(filter(None, found.groups()), "")
    if not notes or read_status(text):
        _read_conclusion(text, answer, is_short)
    return notes


def _read_conclusion(text: str, answer: dict[str, Any], is_short: bool) -> None:
    value, point = _VALUE.search(text), _POINT.search(text)
    coordinates = [] if re.search(r"[-+] ?\d* ?x_?\d+ ?=|\dx", text) else _COORDINATE.findall(text)
    speaks_of_result = is_short or _LEAD_IN.match(text) or value or point
    # "Valore ottimo" alone is a label on a form, and "criterio di ottimalità" a remark on the way.
    claim = re.sub(
        r"criterio di \w+|\w+ criterion|(?:valore|soluzione) ottim[oa][ :;,]*$|optimal (?:value|solution)[ :;,]*$",
        "",
        text,
    )
    if (
        speaks_of_result
        and (status := read_status(claim))
        and not (
            "?" in text
            or (status == "optimal" and text.startswith(("valore", "optimal value")) and "status" in answer)
        )
    ):
        answer["status"] = status
    elif (found := _STATUS_KEY.match(text)) and found[1]:
        answer["status"] = found[1]
    if value:
        answer["objective"] = value[1]
    if point:
        answer["x"] = point[1] or point[2]
    elif coordinates and not isinstance(answer.get("x"), str):
        answer["x"] = answer.get("x", {}) | {f"x{index}": number for index, number in coordinates}
