"""Compares a model with its story: the plans that each allows, and what each says that they cost.

A fault is mended as soon as it is found, so that it is not found again through another requirement.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from fractions import Fraction
from functools import cached_property, partial

from exgen.document.work import Work
from exgen.kinds.modelling.integer.attempt import Attempt, TypedInequality, is_a_domain
from exgen.kinds.modelling.integer.conditions import VEHICLES
from exgen.kinds.modelling.integer.matching import is_auxiliary, linked_activity
from exgen.kinds.modelling.integer.search import Inequality, Point, Search, UndecidedError
from exgen.kinds.modelling.integer.specification import Requirement, Specification, domain_rows, number, total
from exgen.lp.numbers import ONE, ZERO
from exgen.lp.vectors import is_integer
from exgen.syntax.linear import Linear

MAX_DEPTH = 60
"""Of the cases into which the plans are split, where the auxiliaries do not mean what they seem to."""


_FLOOR = "floor "
"""The whole part of a decision. The space keeps the name apart from any student's."""


class Wrongly(Enum):
    ALLOWED = auto()
    FORBIDDEN = auto()
    PRICED = auto()


@dataclass(frozen=True, slots=True)
class ModelFault:
    code: str
    wrongly: Wrongly
    plan: Point
    requirement: Requirement | None = None
    rows: tuple[TypedInequality, ...] = ()
    """The student's rows that are to blame."""
    switches: tuple[str, ...] = ()
    """Those of the activities whose links are wrong."""


@dataclass(frozen=True, slots=True)
class _Model:
    rows: tuple[TypedInequality, ...]
    integer: frozenset[str]

    @property
    def system(self) -> list[Inequality]:
        return [each.row for each in self.rows]


@dataclass(frozen=True, slots=True)
class _Repair:
    """What would make an auxiliary mean what it seems to."""

    code: str
    name: str
    switch: str
    rows: Sequence[Inequality]


_Probe = Callable[[_Model], Point | None]
"""Looks for a plan on which a model and the story differ."""


class Comparison:
    """Its questions are asked in the order in which they stand here. Any may raise UndecidedError."""

    def __init__(self, spec: Specification, attempt: Attempt, meanings: Mapping[str, Linear]) -> None:
        self.spec, self.meanings, self._search = spec, meanings, Search()
        self.written = _Model(attempt.rows, attempt.integer)
        self._model = _Model(attempt.rows, spec.integer | set(filter(is_auxiliary, attempt.integer)))
        self._suspects: list[TypedInequality] = []
        """The rows that some allowed plan breaks, if the auxiliaries mean what they seem to."""
        self._doubted: tuple[TypedInequality, ...] = ()
        """Those, and the ones among them that have since left the model."""

    def _point(self, model: _Model, *rows: Inequality, fixed: Point | None = None) -> Point | None:
        return self._search.point([*rows, *model.system], model.integer, fixed)

    def _in_story(self, *rows: Inequality) -> Point | None:
        return self._search.point([*rows, *self.spec.allowed], self.spec.integer)

    def _plan(self, point: Point) -> Point:
        return {each.name: point.get(each.name, ZERO) for each in self.spec.decisions}

    # Plans that it forbids

    def strays(self) -> Iterator[ModelFault]:
        """The rows that forbid an allowed plan. They leave the model; a wrong link is replaced."""
        self._suspects = [
            each for each in self._model.rows if self._in_story(each.row.substituted(self.meanings).negated())
        ]
        self._doubted = tuple(self._suspects)
        while plan := self._uncovered(self._model, [each.row for each in self._suspects]):
            broken = [e for e in self._suspects if not e.row.substituted(self.meanings).holds_at(plan)]
            enough = (e for e in broken if self._point(_without(self._model, [e]), fixed=plan) is not None)
            stray = next(enough, broken[0])
            self._suspects.remove(stray)
            self._model = _without(self._model, [stray])
            yield self._explained(ModelFault("extra-constraint", Wrongly.FORBIDDEN, plan, rows=(stray,)))

    def _uncovered(
        self,
        model: _Model,
        doubtful: Sequence[Inequality],
        region: Sequence[Inequality] = (),
        meanings: Mapping[str, Linear] | None = None,
    ) -> Point | None:
        """An allowed plan for which no values of the auxiliaries satisfy the model.

        Where their meanings break a row but other values do not, those values are tried on that region.
        """
        meanings = self.meanings if meanings is None else meanings
        if len(region) > MAX_DEPTH:
            raise UndecidedError
        for row in doubtful:
            told = row.substituted(meanings)
            if (plan := self._in_story(told.negated(), *region)) is None:
                continue
            if (own := self._point(model, fixed=plan)) is None:
                return plan
            values = {name: own.get(name, ZERO) for name in meanings}
            better = {n: m if m.at(plan) == values[n] else number(values[n]) for n, m in meanings.items()}
            if found := self._uncovered(model, model.system, [told.negated(), *region], better):
                return found
            region = [*region, told]
        return None

    def _explained(self, fault: ModelFault) -> ModelFault:
        row = fault.rows[0].expression
        if is_a_domain(row) and all(map(is_auxiliary, row.terms)) and row.constant < 0:
            return replace(fault, code="not-binary")
        name, switch = linked_activity(self.spec, row) or ("", "")
        upper = next((each for each in self._links if (each.name, each.switch) == (name, switch)), None)
        amount = {name, *self.spec.activities[switch].amount.terms} if switch else set()
        sound = (each.expression for each in self.written.rows if each not in self._doubted)
        if upper is None or any(each.terms.keys() == amount and _caps(each) for each in sound):
            return fault  # If the link is there, this row is meant for something else.
        if not _caps(row):
            code = "link-reversed"
        elif row.substituted(self.meanings).constant == 0:
            code = "big-m-too-small"
        else:
            return fault
        self._model = self._repaired(self._model, [upper], drops_suspects=False)
        return replace(fault, code=code, switches=(switch,))

    # Domains

    def wrong_signs(self) -> ModelFault | None:
        """A decision may be negative, or a choice more than 1."""
        rows = self.spec.decision_domains
        # Nothing else is wrong with the plan, if that can be.
        found = (
            plan
            for others in (rows, [])
            for row in rows
            if (
                plan := self._point(self._model, row.negated(), *(each for each in others if each is not row))
            )
        )
        plan = next(found, None)
        return ModelFault("nonnegativity", Wrongly.ALLOWED, plan) if plan else None

    def wrong_integrality(self) -> ModelFault | None:
        """A whole quantity may be fractional, or one that need not be whole must be."""
        written, spec = self.written, self.spec
        for each in spec.decisions:
            if each.is_integer == (each.name in written.integer):
                continue
            fractional = total([each.name]).plus(total([_FLOOR]), -ONE)
            rows, integer = (
                ([*spec.decision_domains, *self._model.system], written.integer)
                if each.is_integer
                else (spec.allowed, spec.integer)
            )
            half = fractional.plus(number(Fraction(-1, 2)))
            # A plan with a half is the easiest to read, so it is sought first.
            for between in (
                (Inequality(half), Inequality(half.times(-ONE))),
                (Inequality(fractional).negated(), Inequality(fractional.plus(number(-1)), is_strict=True)),
            ):
                if plan := self._search.point([*between, *rows], {*integer, _FLOOR}):
                    return ModelFault(
                        "integrality", Wrongly.ALLOWED if each.is_integer else Wrongly.FORBIDDEN, plan
                    )
        return None

    # Plans that it allows

    def breach(self, requirement: Requirement, rows: Sequence[Inequality]) -> ModelFault | None:
        """Of some rows of a requirement, by a plan that meets the earlier requirements."""
        earlier = self.spec.requirements[: self.spec.requirements.index(requirement)]
        probe = partial(self._breaking, rows, earlier)
        if not probe(self._model):
            return None
        others = [each for each in self.spec.requirements if each is not requirement]
        as_written = replace(self._model, rows=self.written.rows)
        plan = self._breaking(rows, others, as_written) or self._breaking(rows, others, self._model)
        code = "condition-not-enforced" if requirement.advice else "missing-constraint"
        return self._diagnosed(
            ModelFault(code, Wrongly.ALLOWED, plan or probe(self._model) or {}, requirement), probe
        )

    def _breaking(
        self, rows: Sequence[Inequality], met: Sequence[Requirement], model: _Model
    ) -> Point | None:
        given = [*self.spec.frame, *(row for each in met for row in each.rows)]
        return next(filter(None, (self._point(model, row.negated(), *given) for row in rows)), None)

    def can_break(self, row: Inequality) -> bool:
        return self._breaking([row], [], self._model) is not None

    def allows(self, plan: Point) -> bool:
        """Whether the model allows it just as it is written."""
        is_whole = is_integer(a for n, a in self._plan(plan).items() if n in self.written.integer)
        return is_whole and self._point(self.written, fixed=self._plan(plan)) is not None

    # Prices

    def mispricings(self, cost: Linear) -> Iterator[ModelFault]:
        """`cost` is the student's objective, as one to minimise. They may have dropped a constant."""
        gap = cost.plus(self.spec.objective, Fraction(-self.spec.sense.sign))
        gaps = [gap] if cost.constant else [self._levelled(gap), gap]
        plans = []
        for each in gaps[: 1 + (gaps[0].constant != gap.constant)]:
            plans.append(self._mispriced(each, self._model))
            if plans[-1] is None:
                return
        is_explained = False
        for requirement, terms in self._by_condition(gap).items():
            probe = partial(self._mispriced, self._levelled(Linear(terms)))
            if plan := probe(self._model):
                is_explained = True
                fault = ModelFault("condition-mispriced", Wrongly.PRICED, plan, requirement)
                yield self._diagnosed(fault, probe) if requirement else replace(fault, code="model-objective")
        if not is_explained and (plan := self._mispriced(gaps[0], self._model)):
            yield ModelFault("model-objective", Wrongly.PRICED, plan)

    def _by_condition(self, gap: Linear) -> dict[Requirement | None, dict[str, Fraction]]:
        """The terms of a gap. A cost that has no variable may be on its quantity: `500 x` for `500 y`."""
        priced = {each.priced: each for each in self.spec.requirements if each.priced}
        parts: dict[Requirement | None, dict[str, Fraction]] = {}
        for name, a in gap.terms.items():
            meaning = next(iter(self.meanings.get(name, total([name])).terms), "")
            parts.setdefault(priced.get(meaning), {})[name] = a
        for requirement in priced.values():
            if list(parts.get(requirement, ())) == [requirement.priced]:
                activity = self.spec.activities.get(requirement.priced)
                amount = activity.amount.terms if activity else requirement.names
                rest = parts.get(None, {})
                parts[requirement] |= {name: rest.pop(name) for name in list(rest) if name in amount}
        return parts

    def _levelled(self, gap: Linear) -> Linear:
        """Without the constant that it has, if the auxiliaries mean what they seem to."""
        return gap.plus(number(gap.substituted(self.meanings).constant), -ONE)

    def _mispriced(self, gap: Linear, model: _Model) -> Point | None:
        """An allowed plan at which the least value of the gap is not zero."""
        dearer = TypedInequality(Work(), Inequality(gap))
        suspects = [each.row for each in self._suspects if each in model.rows]
        if plan := self._uncovered(replace(model, rows=(dearer, *model.rows)), [dearer.row, *suspects]):
            return plan
        # No term of the gap can be negative: that is far quicker to prove than the same of their sum.
        own = {name: a for name, a in gap.terms.items() if is_auxiliary(name)}
        terms = [total([name]).plus(self.meanings[name], -ONE).times(a) for name, a in own.items()]
        allowed = self.spec.allowed
        for term in (gap.substituted(self.meanings), *terms):
            if plan := self._point(model, Inequality(term, is_strict=True), *allowed):
                return (
                    plan
                    if gap.at(plan) < 0
                    else self._point(model, Inequality(gap, is_strict=True), *allowed)
                )
        return None

    def price(self, cost: Linear, plan: Point) -> Fraction | None:
        """The least that the model as it is written makes of a plan; None if it forbids the plan."""
        return self._search.least(cost, self.written.system, self.written.integer, self._plan(plan))

    # Causes

    def _diagnosed(self, fault: ModelFault, probe: _Probe) -> ModelFault:
        """If sound domains and links are all that it takes, they are the fault, and the model gets them."""
        needed: list[_Repair] = []
        # A link would also put a limit on its quantity, and so hide that the model lacks one.
        links = self._links if fault.requirement and fault.requirement.advice else []
        while point := probe(self._repaired(self._model, needed)):
            unused = [each for each in (*self._domains, *links) if each not in needed]
            broken = [each for each in unused if _is_broken(each, point)]
            if not broken:
                return self._without_its_tries(fault)
            needed += [each for each in broken if each.code == broken[0].code]
        for repair in needed[::-1] if len(needed) > 1 else ():
            fewer = [each for each in needed if each is not repair]
            needed = needed if probe(self._repaired(self._model, fewer)) else fewer
        mended = self._repaired(self._model, needed)
        dropped = tuple(each for each in self._model.rows if each not in mended.rows)
        code = "link-reversed" if dropped and needed[0].code == "link-missing" else needed[0].code
        # Whoever leaves one variable without its domain does the same with the others.
        self._model = self._repaired(mended, self._domains) if code == "not-binary" else mended
        switches = tuple(each.switch for each in needed if each.code == needed[0].code)
        return replace(fault, code=code, rows=dropped, switches=switches)

    def _without_its_tries(self, fault: ModelFault) -> ModelFault:
        """A suspect row in a requirement's own variables is a try at it, and could spoil a price too."""
        due = fault.requirement.names if fault.requirement and fault.requirement.lines else set()
        suspects = (each for each in self._suspects if each in self._model.rows)
        tries = tuple(
            each for each in suspects if each.expression.substituted(self.meanings).terms.keys() == due
        )
        self._model = _without(self._model, tries)
        return replace(fault, rows=tries)

    def _repaired(self, model: _Model, repairs: Sequence[_Repair], drops_suspects: bool = True) -> _Model:
        """A suspect link could leave no plan beside a sound one, so it goes."""
        linked = {each.name for each in repairs if each.code != "not-binary" and drops_suspects}
        links = (each for each in self._suspects if linked_activity(self.spec, each.expression))
        kept = _without(model, [each for each in links if linked & each.expression.terms.keys()])
        added = (TypedInequality(Work(), row) for each in repairs for row in each.rows)
        whole = {each.name for each in repairs if each.code == "not-binary"}
        return _Model((*kept.rows, *added), model.integer | whole)

    @cached_property
    def _domains(self) -> list[_Repair]:
        return [
            _Repair("not-binary", name, "", domain_rows(name, VEHICLES not in meaning.terms))
            for name, meaning in self.meanings.items()
            if meaning.terms
        ]

    @cached_property
    def _links(self) -> list[_Repair]:
        """The upper ones first."""
        upper, lower = [], []
        for name, meaning in self.meanings.items():
            for switch in meaning.terms.keys() & self.spec.activities.keys():
                # The meaning is the switch or its complement, and so is its own inverse.
                own, activity = meaning.substituted({switch: total([name])}), self.spec.activities[switch]
                upper.append(_Repair("link-missing", name, switch, activity.upper_link(own).rows))
                lower.append(_Repair("lower-link-missing", name, switch, activity.lower_link(own).rows))
        return [*upper, *lower]


def _without(model: _Model, rows: Sequence[TypedInequality]) -> _Model:
    return replace(model, rows=tuple(each for each in model.rows if each not in rows))


def _caps(link: Linear) -> bool:
    return all(a > 0 for name, a in link.terms.items() if not is_auxiliary(name))


def _is_broken(repair: _Repair, point: Point) -> bool:
    is_fractional = repair.code == "not-binary" and point.get(repair.name, ZERO).denominator > 1
    return is_fractional or not all(row.holds_at(point) for row in repair.rows)
