"""Which of the student's variables are the story's decisions, and what the others most likely mean."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import chain

from exgen.document.messages import LANGUAGES
from exgen.document.plain import plain_text
from exgen.kinds.modelling.integer.attempt import Attempt
from exgen.kinds.modelling.integer.conditions import EXTRA, VEHICLES
from exgen.kinds.modelling.integer.specification import Specification, Variable, number, total
from exgen.lp.numbers import ONE, ZERO, Vector
from exgen.lp.vectors import is_integer
from exgen.syntax.indexed import name_key
from exgen.syntax.linear import Linear
from exgen.topics.programs.copying import is_another_problem

AUXILIARY = "~"
"""It starts the name of a variable of the student's that is not a decision, so that none can clash."""

# What speaks for a variable being a decision.
SAME_COST = 6
SAME_SHARE = 4
"""In a row, its coefficient is the same share of the limit."""
SAME_DEFINITION = 5
SAME_NAME = 1
"""It only breaks a tie, unless the statement names the variables."""


def matched(spec: Specification, attempt: Attempt) -> dict[str, str]:
    """The student's name for each decision that is known beyond doubt, the best supported first."""
    if not spec.activities and (given := _by_name(spec, attempt)):
        return given
    due, written = _shares([line.expression for line in spec.lines]), _shares(attempt.sums)
    scores = {
        (decision.name, name): SAME_SHARE * len(due.get(decision.name, set()) & written.get(name, set()))
        + _other_evidence(decision, name, attempt)
        for decision in spec.decisions
        for name in attempt.names
    }
    pairs: dict[str, str] = {}
    while sure := next(_unrivalled(scores), None) or next(_by_rows(spec, attempt, pairs, scores), None):
        pairs[sure[0]] = sure[1]
        scores = {pair: score for pair, score in scores.items() if pair[0] != sure[0] and pair[1] != sure[1]}
    return pairs


def _by_rows(
    spec: Specification, attempt: Attempt, pairs: Mapping[str, str], scores: Mapping[tuple[str, str], int]
) -> Iterator[tuple[str, str]]:
    """A variable with no number of its own is known by a row whose other variables are known."""
    written = [set(row.terms) for row in attempt.sums]
    votes: Counter[tuple[str, str]] = Counter()
    for row in (line.expression for line in spec.lines):
        known = {pairs[name] for name in row.terms if name in pairs}
        if known and len(unknown := row.terms.keys() - pairs.keys()) == 1:
            rests = (names - known for names in written if known < names and len(names - known) == 1)
            votes.update((min(unknown), name) for (name,) in rests)
    return _unrivalled({pair: scores[pair] + SAME_SHARE * n for pair, n in votes.items() if pair in scores})


def _by_name(spec: Specification, attempt: Attempt) -> dict[str, str] | None:
    """For a statement that names the variables. One that the student never mentions is theirs too."""
    names = {name_key(name): name for name in attempt.every_name}
    known = {name: names.get(name_key(name), name) for name in spec.names}
    has_all = names.keys() >= set(map(name_key, spec.names))
    return known if has_all or names.keys() <= set(map(name_key, spec.names)) else None


def _shares(rows: list[Linear]) -> dict[str, set[tuple[Fraction, bool]]]:
    """For each variable, its coefficients as shares of the limits, and whether it is alone in that row."""
    shares: dict[str, set[tuple[Fraction, bool]]] = {}
    for row in (each for each in rows if each.constant):
        for name, a in row.terms.items():
            shares.setdefault(name, set()).add((a / row.constant, len(row.terms) == 1))
    return shares


def _other_evidence(decision: Variable, name: str, attempt: Attempt) -> int:
    cost = attempt.objective.terms.get(name) if attempt.objective else None
    said = f"{name} {attempt.definitions.get(name, '')}".replace("_", " ")
    is_defined = (
        bool(decision.about)
        and not re.search(r"\b1 (?:se|if)\b|(?i:binar)", said)
        and any(
            all(
                re.search(rf"(?i)\b{re.escape(plain_text(each, lang).replace(chr(160), ' '))}\b", said)
                for each in decision.about
            )
            for lang in LANGUAGES
        )
    )
    return (
        SAME_COST * (cost is not None and abs(cost) == abs(decision.cost))
        + SAME_DEFINITION * is_defined
        + (SAME_NAME if decision.about else SAME_DEFINITION) * (name_key(name) == name_key(decision.name))
    )


def _unrivalled(scores: Mapping[tuple[str, str], int]) -> Iterator[tuple[str, str]]:
    """The pairs that beat every other with the same decision or the same name."""
    ranked = sorted((pair for pair in scores if scores[pair] > SAME_NAME), key=lambda pair: -scores[pair])
    for pair in ranked:
        rivals = (other for other in ranked if (other[0] == pair[0]) != (other[1] == pair[1]))
        if all(scores[other] < scores[pair] for other in rivals):
            yield pair


def is_of_another_story(spec: Specification, attempt: Attempt) -> bool:
    """By its unit costs and its limits, in the story's terms. Any story may have its conditions."""

    def numbers(objective: Linear | None, rows: Iterable[Linear]) -> list[Vector]:
        names = [each.name for each in spec.decisions]
        limits = [row for row in rows if row.terms.keys() <= set(names)]
        lines = [*([Linear(objective.terms)] if objective else []), *limits]
        return [(*(row.terms.get(name, ZERO) for name in names), row.constant) for row in lines]

    data = numbers(spec.objective, (line.expression for line in spec.lines))
    return is_another_problem(numbers(attempt.objective, attempt.sums), data, chain(*data), usual=(0, 1))


def in_story_terms(spec: Specification, attempt: Attempt, pairs: Mapping[str, str]) -> Attempt:
    """With the decisions under the story's names, and without the variables that only name a sum."""
    names = {name: AUXILIARY + name for name in attempt.every_name}
    attempt = attempt.renamed(names | {own: name for name, own in pairs.items()})
    while definition := next(_definitions(attempt, spec), None):
        attempt = attempt.substituted(definition)
    return attempt


def _definitions(attempt: Attempt, spec: Specification) -> Iterator[dict[str, Linear]]:
    """Equations such as `t = x1 + x2` that can be solved for an auxiliary with no loss of integrality."""
    whole = attempt.integer | spec.integer
    for row in (each.expression for each in attempt.rows if each.is_equation):
        if all(map(is_auxiliary, row.terms)):
            continue
        for name in (each for each in row.terms if is_auxiliary(each) and not _is_at_most_one(attempt, each)):
            value = total([name]).plus(row, -1 / row.terms[name]).substituted({})
            is_whole = is_integer((*value.terms.values(), value.constant))
            if is_whole and (name not in whole or whole >= value.terms.keys()):
                yield {name: value}


def _is_at_most_one(attempt: Attempt, name: str) -> bool:
    return any(each.expression == Linear({name: ONE}, -ONE) for each in attempt.rows)


def is_auxiliary(name: str) -> bool:
    return name.startswith(AUXILIARY)


def undefined(attempt: Attempt) -> list[str]:
    """Auxiliaries that occur in just one row, with no domain: each may be a typing error, or a datum."""
    rows = Counter(
        name for node, name in {(e.node.path, n) for e in attempt.rows for n in e.expression.terms}
    )
    known = {*attempt.integer, *(attempt.objective.terms if attempt.objective else ())}
    once = (name for name in attempt.names if rows[name] == 1 and name not in known)
    return [name.removeprefix(AUXILIARY) for name in once if is_auxiliary(name)]


def meanings(
    spec: Specification, attempt: Attempt, cost: Linear, pairs: Mapping[str, str]
) -> dict[str, Linear]:
    """Each auxiliary in terms of the story's own. These guesses guide a proof, and never replace it."""
    names = dict.fromkeys(n for each in (cost, *(r.expression for r in attempt.rows)) for n in each.terms)
    found: dict[str, Linear] = {}
    for name in filter(is_auxiliary, names):
        price = cost.terms.get(name, ZERO)
        priced = [each.name for each in spec.auxiliaries if each.cost and abs(each.cost) == abs(price)]
        links = sorted(
            _links(spec, attempt, name, price), key=lambda each: each.terms.keys().isdisjoint(priced)
        )
        if links:
            found[name] = links[0]
        elif priced:
            found[name] = _switch(priced[0], price > 0 or _rises(attempt, name, priced[0]))
        elif namesake := _namesake(spec, name, pairs):
            found[name] = total([namesake])
    taken = {name for each in found.values() for name in each.terms}
    in_order = dict.fromkeys((EXTRA, *(each.name for each in spec.auxiliaries)))
    spare = [name for name in in_order if name in spec.names and name not in taken]
    in_use = {*attempt.names}
    for name in (each for each in filter(is_auxiliary, names) if each not in found):
        found[name] = total([spare.pop(0)]) if spare and name in in_use else number(0)
    return found


def _switch(name: str, is_direct: bool) -> Linear:
    return total([name]) if is_direct else Linear({name: -ONE}, ONE)


def _rises(attempt: Attempt, name: str, meaning: str) -> bool:
    """For a variable whose price is a gain: whether it is that by mistake, and is no complement."""
    rows = [each for each in attempt.sums if name in each.terms]
    return meaning != EXTRA or all(row.terms[name] < 0 for row in rows)


def linked_activity(spec: Specification, row: Linear) -> tuple[str, str] | None:
    """If a row ties one auxiliary to the amount of one activity: the auxiliary, and that one's switch."""
    own = list(filter(is_auxiliary, row.terms))
    decisions = row.terms.keys() - own
    switches = [name for name, each in spec.activities.items() if decisions <= each.amount.terms.keys()]
    return (own[0], switches[0]) if len(own) == 1 and decisions and switches else None


def _links(spec: Specification, attempt: Attempt, name: str, price: Fraction) -> Iterator[Linear]:
    """Those that the rows which tie it to an amount suggest."""
    fleet = next((each.lines[0] for each in spec.requirements if each.priced == VEHICLES), None)
    for row in attempt.sums:
        if (link := linked_activity(spec, row)) and link[0] == name:
            decision = next(each for each in row.terms if each != name)
            load = -row.terms[name] / row.terms[decision]
            if (
                fleet
                and decision in fleet.left.terms
                and _counts_vehicles(spec, attempt, name, abs(load), price)
            ):
                yield total([VEHICLES])
            else:
                yield _switch(link[1], load > 0)


def _counts_vehicles(
    spec: Specification, attempt: Attempt, name: str, load: Fraction, price: Fraction
) -> bool:
    (fleet,) = (each.lines[0] for each in spec.requirements if each.priced == VEHICLES)
    has_the_fare = abs(price) == abs(spec.objective.terms[VEHICLES])
    return has_the_fare or (load == fleet.right.terms[VEHICLES] and not _is_at_most_one(attempt, name))


def _namesake(spec: Specification, name: str, pairs: Mapping[str, str]) -> str | None:
    """The switch of the one activity whose decisions have its index, as `xA1` and `xA2` have that of `yA`."""
    index = name_key(name)[len(AUXILIARY) + 1 :]
    found = [
        switch
        for switch, each in spec.activities.items()
        if all(
            key == index or key[1:].startswith(index)
            for n in each.amount.terms
            for key in [name_key(pairs[n])]
        )
    ]
    return found[0] if index and len(found) == 1 else None
