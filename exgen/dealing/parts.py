"""Several questions on one problem. One part draws it, and it is kept if it suits all the others."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice

from exgen.dealing.selection import Draft, Selection
from exgen.document.work import Work
from exgen.errors import InputError, RequestError
from exgen.exercise import BuildsOn, Exercise
from exgen.generation.properties import properties_of
from exgen.generation.request import Property, Request
from exgen.lp.problem import Sense
from exgen.role import Result, Role
from exgen.text import Inline, say
from exgen.topics.tableau_kind import reference

MAX_MISSES = 600
REDRAWS = 2

_TRAITS = frozenset((*map(str, Property), *map(str, Sense)))
"""The properties that can be checked on any problem."""


@dataclass(frozen=True, slots=True)
class Part:
    letter: str
    asked: Selection
    builds_on: BuildsOn

    @property
    def role(self) -> Role:
        kind, _ = self.asked.resolved()
        return kind.role(kind)

    def placed(self, exercise: Exercise) -> Exercise:
        return replace(exercise, part=self.letter, builds_on=self.builds_on, stored_id=None)

    def cases(self) -> list["Part"]:
        """Those that it can choose among on a problem that is given."""
        allowed, cases = {*self.asked.resolved()[1].properties, *self.role.choices}, self.asked.cases()
        is_free = all(case.request.properties <= allowed for case in cases)
        return [replace(self, asked=case) for case in cases] if is_free else [self]

    def on_problem(self, given: Exercise, request: Request, data: Work | None = None) -> Iterator[Exercise]:
        """Its questions about the problem of another exercise. They depend on nothing else."""
        from exgen.generation.stream import Stream

        role, asked = self.role, self.asked
        properties = tuple(sorted(map(str, asked.request.properties)))
        exercise = Exercise(given.stated_problem, role.kind.name, properties, asked.style, asked.request.rule)
        exercise = exercise if role.kind.takes_integers else exercise.on_the_relaxation()
        if given.kind == exercise.kind and not given.part:
            exercise = replace(exercise, start_basis=given.start_basis, data=given.data)
        if data and not data.is_blank:
            exercise = replace(exercise, data=data)
        stream = Stream(given.content_id, self.letter)
        try:
            yield role.on_problem(self.placed(exercise), request, stream)
            while stream.effort:  # A role that draws nothing has one question.
                yield role.on_problem(self.placed(exercise), request, stream)
        except InputError as error:
            raise InputError(say("parts.in-part", letter=self.letter, cause=error.message)) from error


def lettered(selections: Mapping[str, Selection]) -> tuple[Part, ...]:
    """Each builds on the earlier ones where it can. RequestError if one would give another's answer away."""
    parts: list[Part] = []
    finders: dict[Result, str] = {}
    for letter, selection in selections.items():
        part = Part(letter, selection, BuildsOn())
        role = part.role
        found = role.found(selection.request, frozenset(finders))
        for result in (each for each in role.prints if each in finders and each not in role.takes):
            raise RequestError(_gives_away(part, result, finders[result]))
        for result in (each for each in found if each not in finders):
            for other in (each for each in parts if result in each.role.prints):
                raise RequestError(_gives_away(other, result, letter))
        if repeated := [
            each for each in found if each in finders and each not in (*role.takes, Result.OPTIMUM)
        ]:
            result = repeated[0]
            raise RequestError(
                say("parts.again", letter=letter, other=finders[result], result=_named(result))
            )
        taken = {result.value: finders[result] for result in role.takes if result in finders}
        parts.append(replace(part, builds_on=BuildsOn(**taken)))
        # A tableau holds the optimal point too, so the part that has one is the better source.
        is_fuller = Result.STANDARD_FORM in role.takes
        finders |= {result: letter for result in found if result not in finders or is_fuller}
    return tuple(parts)


def _gives_away(part: Part, result: Result, finder: str) -> Inline:
    key = "parts.put-first" if result in part.role.takes else "parts.gives-away"
    return say(key, letter=part.letter, kind=part.asked.kind, result=_named(result), other=finder)


def _named(result: Result) -> Inline:
    return say(f"parts.result.{result}")


def on_own_problem(
    parts: tuple[Part, ...], given: Exercise, data: Mapping[str, Work]
) -> tuple[Exercise, ...]:
    """The parts of a lecturer's own problem, with what each asks if `data` has its letter.

    A story may put the constraints in another order.
    """
    exercises: list[Exercise] = []
    for part in parts:
        if name := min(part.asked.request.properties - set(part.role.choices), default=None):
            raise InputError(say("parts.problem-is-given", letter=part.letter, name=name))
        exercises.append(next(part.on_problem(given, part.asked.resolved()[1], data.get(part.letter))))
        given = replace(given, problem=exercises[0].stated_problem)
    return tuple(exercises)


@dataclass(frozen=True, slots=True)
class Parts(Selection):
    """Its kind, request and style are those of the leading part, whose exercises are its candidates."""

    parts: tuple[Part, ...] = ()

    @classmethod
    def of(cls, parts: tuple[Part, ...]) -> "Parts":
        """RequestError if the parts ask for what no one problem can give."""
        lead = _lead(parts)
        kind, request = lead.role.kind, lead.asked.request
        for part in (each for each in parts if each is not lead):
            of_the_problem = part.asked.request.properties - set(part.role.choices)
            if name := min(of_the_problem - request.properties - _TRAITS, default=None):
                raise RequestError(
                    say("parts.not-its-choice", letter=part.letter, name=name, lead=lead.letter)
                )
            request = request.adding(*(of_the_problem & set(kind.properties) - set(lead.role.choices)))
        for option in ("rows", "cols"):
            wanted = {getattr(part.asked.request, option) for part in parts}
            wanted |= {part.role.variables for part in parts if option == "cols" and part is not lead}
            if len(sizes := sorted(wanted - {None})) > 1:
                raise RequestError(say("parts.two-sizes", option=option, first=sizes[0], second=sizes[1]))
            request = replace(request, **dict.fromkeys([option] * len(sizes), *sizes))
        chosen = cls(lead.asked.kind, request, lead.asked.style, parts)
        chosen.resolved()
        return chosen

    def drafts(self, fits: Callable[[Draft], bool], *key: object) -> Iterator[Draft | None]:
        """The parts are built one by one, the hardest to please first, for as long as they fit."""
        lead, misses = _lead(self.parts), 0
        later = sorted((part for part in self.parts if part is not lead), key=lambda p: -p.role.precedence)
        for drawn in self.candidates(*key):
            try:
                draft = _completed((lead.placed(lead.role.leading(drawn)),), later, fits)
            except InputError as error:
                draft = None
                if (misses := misses + 1) >= MAX_MISSES:
                    raise RequestError(say("parts.too-rare", cause=error.message)) from error
            else:
                misses = 0
            yield draft

    def depends_on_the_sense(self) -> bool:
        """The table of the dual is read backwards for a maximum."""
        return any(Result.DUAL in part.role.finds for part in self.parts)

    def cases(self) -> list[Selection]:
        """The parts that leave a verdict open go through their cases side by side."""
        lead = _lead(self.parts)
        leads = [Parts(self.kind, each.request, self.style, self.parts) for each in Selection.cases(self)]
        others = [[part] if part is lead else part.cases() for part in self.parts]
        return [
            replace(leads[k % len(leads)], parts=tuple(each[k % len(each)] for each in others))
            for k in range(max(len(leads), *map(len, others)))
        ]


def _lead(parts: tuple[Part, ...]) -> Part:
    return max(parts, key=_precedence)


def _precedence(part: Part) -> tuple[bool, bool, int]:
    """A part in integers draws the problem, and the continuous ones get its relaxation."""
    role = part.role
    is_integer = role.kind.takes_integers or Result.MODEL in role.finds
    return is_integer, not part.builds_on.optimum or is_integer, role.precedence


def _completed(draft: Draft, later: Sequence[Part], fits: Callable[[Draft], bool]) -> Draft | None:
    """A question that does not fit is drawn again: that is cheaper than another problem."""
    if not fits(draft):
        return None
    for part in later:
        longer = ((*draft, each) for each in _suited(part, draft[0]))
        if not (draft := next(filter(fits, longer), ())):
            return None
    return draft


def _suited(part: Part, lead: Exercise) -> Iterator[Exercise]:
    """A few of its questions on the problem. InputError if the first is not worth asking."""
    role, (_, request) = part.role, part.asked.resolved()
    traits = part.asked.request.properties & _TRAITS - set(role.choices) - set(lead.properties)
    if traits:
        held = {
            *properties_of(reference(Exercise(lead.problem.relaxation()), role.kind.keeps_bounds)),
            lead.problem.sense,
        }
        if name := min(traits - held, default=None):
            raise InputError(say("parts.lacks", letter=part.letter, name=name))
    request = request.adding(*(set(lead.properties) & set(role.kind.properties) - set(role.choices)))
    questions = part.on_problem(lead, request)
    if not role.is_worth_asking(first := next(questions), request):
        raise InputError(say("parts.poor", letter=part.letter))
    yield first
    with suppress(InputError):
        yield from (each for each in islice(questions, REDRAWS) if role.is_worth_asking(each, request))
