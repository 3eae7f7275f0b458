"""The conclusion of typed work: its outcome, its value and its point, in the student's own words."""

import re
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from exgen.grading.layouts.names import Naming
from exgen.grading.layouts.typed.cells import TypedLine, as_float, is_number, opposite
from exgen.grading.layouts.typed.notes import MAX_SENTENCE
from exgen.grading.layouts.typed.outcome import claimed_outcome
from exgen.lp.problem import Status
from exgen.lp.standard import StandardForm
from exgen.syntax.names import name_as_typed, variable_name
from exgen.syntax.numbers import NumberError, parse_number
from exgen.syntax.tuples import number_tuple
from exgen.syntax.words import denies_optimality, folded, unaccented

_DECIMAL = r"(?:\d+(?:[.,]\d*\(\d+\)|[.,][\d\u0305]+(?:\.\.\.)?)?|(?<![\w.])\.\d+)"
_NUMBER = rf"(?:\d{{4}}-\d\d-\d\d|[-+]? ?(?:\d+ (?=\d+/))?{_DECIMAL}(?: ?/ ?-?\d+)?)"
# The number is the whole of its side: no operator follows, and no variable unless it is given a value.
_WHOLE = r"(?![\w(]|[.,]\d| ?[-+*·/] ?(?![a-z]{3})[\w(]| [xt]_?\d*\b(?! ?\^?\*? ?$))"
_VALUE = re.compile(rf" ?(?:[€$£]|R|EUR|USD|Rs\.?)? ?({_NUMBER}){_WHOLE}")
_TUPLE = r"[(\[{] ?[-+\d][-+\d/.,;() \u0305]*[)\]}](?:\^? ?T\b)?"
_NAME = r"[^\W\d_](?:\w|_\w|\^?['+-](?=[ *^]*$)){0,30}(?: ?_?(?i:max|min|ott|opt)\b)?"
_SUBJECT = re.compile(
    r"(?:(?P<names>[(\[][\w'*^+, ;-]{3,200}[)\]])(?:\^? ?T)?(?<!\w\([xX]\))"
    rf"|(?P<sign>(?<![\w)] )(?<![\w)])- ?)?(?<![\w/])(?P<name>{_NAME})(?: ?\^?\*)?"
    r"(?P<at>\([^()]{1,200}\))?)(?: ?\^?\*)? ?$"
)
"""What stands before an equals sign: `(x1, x2)`, `-z*` or `f(2, 0)`."""
_WORDS_FOR_VALUE = (
    "valore|value|massimo|minimo|maximum|minimum|max|min|obiettivo|objective|ottimo|optimum"
    "|profitt?o?|costo?|ricavo|guadagno|revenue|utile|risultato|result"
)
_SAID = re.compile(
    rf"(?i)\b(?:{_WORDS_FOR_VALUE}|f\.o\.?|[zf]\^?\*?)(?![\w^])"
    r"(?: [^\W\d][\w'*^]*| \([^\d()]{1,60}\)){0,8}?"
    rf"(?: ?:| e| is| vale| di| of| a| to| equals| was| are)? [€$£]? ?({_NUMBER}){_WHOLE}"
)
"""As in `il massimo della funzione è 6`."""
_SAID_AFTER = re.compile(
    rf"(?i)(?<![\w.,/])({_NUMBER}) (?:is the|e il|e l') ?(?:optimal )?(?:{_WORDS_FOR_VALUE})\b"
)
_LAST_EQUATION = re.compile(rf"\b[zZ]\*? ?= ?({_NUMBER})(?: ?[-+] ?(?:{_NUMBER})? ?[a-y]_?\d)+(?! ?[-+=\w])")
"""The objective in terms of the nonbasic variables, whose constant is its value."""
_BARE_POINT = re.compile(
    rf"(?i)(solution|soluzione(?: ottima)?|\bx\*?) ?[:=] ?({_NUMBER}(?: ?[,;] {_NUMBER})+){_WHOLE}"
)
_WORKED_OUT = re.compile(
    rf"(?i)(?:\b(?:{_WORDS_FOR_VALUE}):? [-+*·×/()\d., ]{{3,80}}= ?|\be vale )({_NUMBER}){_WHOLE}"
)
_CHECK = re.compile(r"(?i)\W*(?:controll|verific|riprova|check|infatti|indeed)")
"""What follows the answer to confirm it, as by trying other vertices, is not the answer."""
_NOT_THE_PRIMAL = re.compile(r"(?i)dual|ombra|shadow|ridott|reduced|direzion|direction|moltiplic|multiplier")
COUNTED = r"tableau|tabella|iterazion\w*|iteration|step|passo|riga|row|colonna|column|fase|phase"
"""After these words, a number only says which one."""
_NOT_A_VALUE = re.compile(rf"(?i){COUNTED}|rapporto|ratio")


@dataclass
class _Claims:
    """What is said of the optimum. Of two claims, the surer counts, and then the later."""

    naming: Naming
    values: list[tuple[int, str]] = field(default_factory=list)
    points: list[tuple[int, list[str]]] = field(default_factory=list)
    coordinates: dict[int, str] = field(default_factory=dict)

    def read(self, text: str) -> None:
        if _CHECK.match(text) and self.values:
            return

        def is_primal(found: re.Match[str]) -> bool:
            clause = re.split(r"[.;] ", text[max(0, found.start() - 40) : found.end()])[-1]
            return not _NOT_THE_PRIMAL.search(clause)

        for subjects, value in _chains(text):
            if value[0] in "([{":
                self._tuple(subjects, value)
            else:
                self._number(subjects, value)
        for found in filter(is_primal, _SAID.finditer(text)):
            words = found[0][: found.start(1) - found.start()]
            is_counted = not _NOT_A_VALUE.search(words) and not any(
                self._column(word) is not None for word in words.split()[1:] if len(word) > 1
            )
            self.values += [(self._sureness("z", words) - 1, found[1])] * is_counted
        self.values += [
            (1, found[1]) for each in (_LAST_EQUATION, _WORKED_OUT) for found in each.finditer(text)
        ]
        self.values += [(2, found[1]) for found in filter(is_primal, _SAID_AFTER.finditer(text))]
        for found in filter(is_primal, re.finditer(_TUPLE, text)):
            is_named = re.search(r"(?:[=∈]|min|max) ?$", text[: found.start()]) or found[0][0] == "{"
            self._point(0 if is_named else 1, found[0])
        for name in (unaccented(name) for name in self.naming.form.problem.names if len(name) > 2):
            for found in re.finditer(
                rf"(?i)(?<![\w=] )?({_NUMBER}) (?:(?:unita|units?) (?:di|of) )?{re.escape(name)}\b(?! ?=)",
                text,
            ):
                self.coordinates.setdefault(self._column(name) or 0, found[1])

    def _column(self, name: str) -> int | None:
        """Only names that the work has used: y1 may as well be a dual variable.

        A variable that the standard form shifts or splits has no column: the k-th is −k.
        """
        naming = self.naming
        if name == "Z" and name not in naming.learnt and name not in naming.form.problem.names:
            return None
        whole, form = naming.variable(name), naming.form
        if whole is not None and f"x{whole + 1}" not in form.names:
            return -1 - whole
        is_met = {name_as_typed(name), variable_name(name)} & {*naming.learnt, *form.names} or re.fullmatch(
            r"s_?\d", name
        )
        return naming.column(name) if is_met or naming.own(name) is not None else None

    def _number(self, subjects: Sequence[re.Match[str]], value: str) -> None:
        others = []
        for subject in subjects:
            name, before = subject["name"] or "", subject.string[: subject.start()]
            signed = (
                opposite(value.replace(" ", "", value.startswith(("- ", "+ ")))) if subject["sign"] else value
            )
            if re.search(r"[\w)] ?[-+*/] ?$|\d$", before) or (name in ("min", "max") and subject["at"]):
                continue  # The end of an expression, as in x1 + x2 = 4, or the least of some ratios.
            if name and not subject["at"] and (column := self._column(name)) is not None:
                self.coordinates[column] = signed
            elif name and (sureness := self._sureness(name, " ".join(before.split()[-2:]))):
                others.append((sureness, signed))
                self._point(2, subject["at"] or "")
        self.values += [max(reversed(others), key=lambda claim: claim[0])] if others else []

    def _sureness(self, name: str, before: str) -> int:
        """How surely a name is that of the problem's objective. A maximum may be told as a minimum too."""
        words = folded(f"{before} {name}")
        senses = re.findall(r"max|massim|min(?!or)", words)
        if re.search(r"[1-9]", name) or _NOT_A_VALUE.fullmatch(name) or name in ("M", "θ", "t", "λ"):
            return 0
        if senses:
            return 6 if (senses[-1] == "min") == (self.naming.form.problem.sense == "min") else 2
        if re.fullmatch(rf"[zfp](?:_?(?:0|ott|opt)|_[a-z]+)?|{_WORDS_FOR_VALUE}", folded(name)):
            return 4 if name.endswith("'") else 5
        return 3 if re.fullmatch(r".'*|[zZ][a-z]{1,4}", name) or re.search(_WORDS_FOR_VALUE, words) else 0

    def _tuple(self, subjects: Sequence[re.Match[str]], value: str) -> None:
        entries = number_tuple(value) or []
        for subject in subjects:
            names = [name.strip("*^") for name in re.split(r"[ ,;]+", (subject["names"] or "")[1:-1].strip())]
            columns = [self._column(name) for name in names]
            if len(columns) == len(entries) and any(column is not None for column in columns):
                self.coordinates |= {
                    j: entry for j, entry in zip(columns, entries, strict=True) if j is not None
                }
                self.values += [
                    (5, entry)
                    for name, j, entry in zip(names, columns, entries, strict=True)
                    if j is None and name.lower() == "z"
                ]
                return
        names = [folded(subject["name"] or "") for subject in subjects]
        if all(subject["names"] for subject in subjects) and subjects:
            return  # It lists something else, such as two reduced costs.
        if any(
            re.fullmatch(
                r"x_?(?:ott|opt|max|min)?|soluzione|solution|ottim[ao]|punto|vertice|point|sba|bfs", name
            )
            for name in names
        ):
            self._point(3, value)
        elif not any(re.fullmatch(r"[yuwbcndπλ]\w?|x_?[bn]", name) for name in names) and value[0] != "{":
            self._point(1, value)

    def _point(self, sureness: int, text: str) -> None:
        entries = number_tuple(text) if text else None
        if (
            sureness
            and entries
            and None not in map(as_float, entries)
            and len(entries) >= len(self.naming.form.problem.objective)
        ):
            self.points.append((sureness, entries))

    def answer(self) -> dict[str, Any]:
        answer: dict[str, Any] = {}
        if self.values:
            answer["objective"] = max(reversed(self.values), key=lambda claim: claim[0])[1]
        sureness, point = max(reversed(self.points), key=lambda claim: claim[0], default=(0, []))
        by_name = self._by_name()
        if by_name and (sureness < 3 or not point):
            answer["x"] = by_name
        elif point:
            answer["x"] = self._in_order(point)
        return answer

    def _by_name(self) -> dict[str, str]:
        """The problem's own variables. One that the standard form changes may be given by its parts."""
        form = self.naming.form
        if not any(
            j < 0 or (j < len(form.columns) and form.columns[j].row is None) for j in self.coordinates
        ):
            return {}
        given = {f"x{-j}": text for j, text in self.coordinates.items() if j < 0}
        for variable, name in enumerate(form.problem.variables):
            own = [j for j, column in enumerate(form.columns) if column.variable == variable]
            if name not in given and any(j in self.coordinates for j in own):
                texts = [self.coordinates.get(j, "0") for j in own]
                given[name] = texts[0] if form.names[own[0]] == name else _whole(form, variable, own, texts)
        own_names = form.added_names | dict(zip(form.problem.variables, form.problem.names, strict=False))
        return {own_names.get(name, name): text for name, text in given.items()} | {
            form.names[j]: text for j, text in self.coordinates.items() if j in self.naming.slacks
        }

    def _in_order(self, point: list[str]) -> list[str]:
        """A point with its slacks lists them as the student's columns go."""
        order = self.naming.order
        is_plain = len(self.naming.form.offsets) + len(self.naming.slacks) == len(self.naming.form.columns)
        if not is_plain or len(point) != len(order) or None in order:
            return point
        size = len(self.naming.form.offsets)
        return (
            point
            if order[:size] != list(range(size))
            else [text for _, text in sorted(zip(order, point, strict=True), key=lambda pair: pair[0] or 0)]
        )


def _whole(form: StandardForm, variable: int, columns: Sequence[int], texts: Sequence[str]) -> str:
    try:
        return str(
            form.offsets[variable]
            + sum(form.columns[j].sign * parse_number(text) for j, text in zip(columns, texts, strict=True))
        )
    except NumberError:
        return texts[0]


def _chains(text: str) -> Iterator[tuple[list[re.Match[str]], str]]:
    """The names in each run of equals signs, with its first number or tuple: `z = -w = 3*2 = 6`."""
    first, *sides = re.split(r"(?<![<>=])(?:=|≈|:=)(?![=>])", text)
    subjects, value = _subject(first), ""
    for side in sides:
        found = re.match(rf" ?({_TUPLE})(?! ?[*·/])", side)
        found = found if found and len(number_tuple(found[1]) or ()) > 1 else _VALUE.match(side)
        rest = side[found.end() :] if found else side
        value = value or (found[1].strip() if found else "")
        is_link = (
            not rest.strip()
            if found
            else not re.search(r"[^\W\d]{4}|[,;] [^()]*$| (?:e|and|con|at|in|so|→) ", side)
        )
        if not is_link and not _SUBJECT.fullmatch(re.sub(r"(?i)^ ?(- ?)?(?:max|min) ", r"\1", side).strip()):
            yield from [(subjects, value)] * bool(value)
            subjects, value = [], ""
        subjects = subjects + _subject(rest)
    yield from [(subjects, value)] * bool(value)


def _subject(text: str) -> list[re.Match[str]]:
    return list(filter(None, [_SUBJECT.search(text[-240:].replace("]", ")").replace("[", "("))]))


def _sentences(passage: Sequence[TypedLine]) -> Iterator[str]:
    """A value on the line below its label joins it, and one in the cell beside it is as good as after `=`."""
    before = ""
    for line in passage:
        text, cells = (
            unaccented(line.text[:MAX_SENTENCE]).replace('"', ""),
            [cell for cell in line.cells if cell],
        )
        text = re.sub(r"(?<=\d) [·•] (?=[^\W\d]\w{0,3}\*? ?=)", "; ", text)
        text = _BARE_POINT.sub(r"\1 = (\2)", text)
        label = [cell for cell in cells if not is_number(cell)]
        is_pair = len(label) == 1 and cells[0] == label[0] and len(cells) > 1 and "=" not in text
        if is_pair and (
            line.is_walled
            or (len(cells) == 2 and len(label[0]) < 12 and not _NOT_A_VALUE.match(text))
            or re.search("[;|:]", text)
            or re.fullmatch(r"[xzf]\^?\*?", label[0])
        ):
            listed = cells[1] if len(cells) == 2 else f"({'; '.join(cells[1:])})"
            text = f"{unaccented(label[0]).rstrip(':')} = {listed}"
        if text:
            is_continued = (
                before.endswith((":", "=", "(", "[")) and re.match(r"[-(\[\d]", text)
            ) or text.startswith("=")
            before = f"{before} {text}" if is_continued else text
            yield before


def read_answer(
    passages: Sequence[Sequence[TypedLine]],
    remarks: Sequence[TypedLine],
    naming: Naming,
    values: Container[float | None],
) -> dict[str, Any]:
    """The conclusion after the last tableau. An earlier one completes it, as for a second optimum.

    So do the `remarks` beside that tableau, and a point just over it that is made of its `values`.
    """
    last = _conclusion(passages[-1], naming)
    earlier = (_conclusion(passage, naming) for passage in reversed(passages[1:-1] or passages[:-1]))
    is_whole = "status" in last and (last["status"] != Status.OPTIMAL or {"x", "objective"} <= last.keys())
    stated = {} if is_whole else next((each for each in earlier if "status" in each), {})
    answer = stated | last if not last or stated.get("status") == Status.OPTIMAL else last
    beside = _conclusion(remarks, naming) if remarks and not is_whole else {}
    if "status" in beside or answer.get("status") == Status.OPTIMAL or "objective" in answer:
        answer = beside | answer
    if answer.get("status") == Status.OPTIMAL and "x" not in answer and len(passages) > 1:
        above = _conclusion(passages[-2], naming)
        if above.get("x") and all(as_float(text) in values for text in _coordinates_in(above)):
            answer["x"] = above["x"]
    return answer


def _coordinates_in(answer: dict[str, Any]) -> list[str]:
    """Of its point, whether that is listed or given by name."""
    point = answer.get("x", [])
    return list(point.values() if isinstance(point, dict) else point)


def _conclusion(passage: Sequence[TypedLine], naming: Naming) -> dict[str, Any]:
    claims, texts = _Claims(naming), [folded(line.text[:MAX_SENTENCE]).replace('"', "") for line in passage]
    status = claimed_outcome(texts)
    if status in (Status.UNBOUNDED, Status.INFEASIBLE):
        # A whole optimum, given afterwards, takes the claim back.
        last = max(
            (k for k, text in enumerate(texts) if claimed_outcome([text]) not in (None, Status.OPTIMAL)),
            default=len(texts),
        )
        later = _conclusion(passage[last + 1 :], naming)
        return later if later.keys() == {"status", "x", "objective"} else {"status": status}
    if status is None and any(map(denies_optimality, texts)):
        return {}
    for text in _sentences(passage):
        claims.read(text)
    return claims.answer() | ({"status": status} if status else {})
