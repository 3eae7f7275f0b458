"""The objective, then the first requirement that is not yet met, the links, and the domains."""

from collections.abc import Iterator
from functools import partial

from exgen.document import maths
from exgen.document.work import Work
from exgen.grading.hints import at, first_open, taught
from exgen.grading.marker import Marker
from exgen.grading.marks import Hint
from exgen.grading.mistakes import idea
from exgen.grading.rubric import DEFAULT_RUBRIC
from exgen.kinds.modelling.dashes import as_meant
from exgen.kinds.modelling.hints import sense_hint
from exgen.kinds.modelling.integer import check, explain
from exgen.kinds.modelling.integer.attempt import read
from exgen.kinds.modelling.integer.comparison import ModelFault
from exgen.kinds.modelling.integer.matching import in_story_terms, matched, undefined
from exgen.kinds.modelling.integer.specification import Specification
from exgen.text import Math, say


def so_far(spec: Specification, work: Work) -> Work:
    """Until the domains are written, a name that has none is no sign of a typing slip."""
    if not work["signs"].is_blank:
        return work
    marker = Marker(DEFAULT_RUBRIC)
    attempt = read(spec, work, marker, marker.part(""), marker.part(""))
    pairs = matched(spec, attempt) if attempt.names else {}
    names = undefined(in_story_terms(spec, attempt, pairs)) if len(pairs) == len(spec.decisions) else []
    return work.with_slots({"signs": f"{', '.join(names)} >= 0"}) if names else work


def next_step(spec: Specification, work: Work) -> Hint | None:
    work = as_meant(work, partial(check.check, spec, rubric=DEFAULT_RUBRIC))
    marking = check.ModelMarking(spec, work, Marker(DEFAULT_RUBRIC))
    if marking.marks().score == 1:
        return None
    return first_open(_hints(spec, work, marking.faults), work) or _domains(spec, work["signs"])


def _hints(spec: Specification, work: Work, faults: list[ModelFault]) -> Iterator[Hint]:
    first = next((each for each in spec.decisions if each.cost), spec.decisions[0])
    symbol = spec.symbols[first.name]
    if all(work[key].is_blank for key in ("sense", "objective", "constraints")) and spec.auxiliaries:
        yield taught("model.variables", work["variables.0"], variable=Math(symbol), meaning=first.meaning)
    yield from sense_hint(spec.sense, work)
    term = Math(maths.combination([(first.cost, symbol)]))
    yield taught(
        "model.fixed-costs", work["objective"], variable=Math(symbol), meaning=first.meaning, term=term
    )
    line, unmet = work["constraints"].first_gap(), [fault.requirement for fault in faults]
    for each in spec.requirements:
        if each in unmet or (work["constraints"].is_blank and each.lines):
            place = say("hints.model.next", label=each.label)
            yield at(Hint(each.advice or say("hints.model.limit"), place, explain.here(spec, each)), line)
    for fault in (each for each in faults if each.switches and each.code != "not-binary"):
        activity = spec.activities[switch := fault.switches[0]]
        links = spec.lower_links if fault.code == "lower-link-missing" else spec.upper_links
        own = [link for link in links if switch in link.expression.terms] or links
        how = say("integer-story.here", rows=explain.listed(spec, own[:1]))
        yield at(Hint(idea(fault.code), say("hints.model.link", label=activity.label), how), line)


def _domains(spec: Specification, slot: Work) -> Hint:
    first = (*spec.auxiliaries, *spec.decisions)[0]
    domain = say(f"integer-story.domain.{first.domain}", names=Math(spec.symbols[first.name]), count=1)
    return taught("model.domains", slot, meaning=first.meaning, domain=domain)
