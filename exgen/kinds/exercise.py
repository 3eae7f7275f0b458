"""An exercise: all that is needed to state it, solve it and mark it."""

import hashlib
import json
from dataclasses import dataclass, field, replace
from functools import cached_property

import msgspec

from exgen.document.style import ROW_ZERO, STYLES, Style
from exgen.document.work import Work
from exgen.lp.problem import Problem
from exgen.simplex.rules import Rule

# Crockford's base 32: no I, L, O or U, so an id survives being copied by hand.
ID_ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_CONFUSED = str.maketrans("OIL", "011", " -_–—−\u00a0")


@dataclass(frozen=True)
class Exercise:
    problem: Problem
    kind: str = "simplex"
    properties: tuple[str, ...] = ()
    style: Style = ROW_ZERO
    rule: Rule = Rule.ANY
    start_basis: tuple[str, ...] | None = None
    data: Work = field(default_factory=Work)
    """Whatever else the kind's statement gives, such as a point to test."""
    stored_id: str | None = field(default=None, compare=False)
    """The id under which a bank holds it, which wins over the computed one."""

    @cached_property
    def id(self) -> str:
        """Comes from the content, so the same exercise has the same id everywhere."""
        if self.stored_id:
            return self.stored_id
        problem = self.problem
        rows = [(row.coefficients, row.relation, row.rhs) for row in problem.constraints]
        style = (
            self.style.name if self.style == STYLES.get(self.style.name) else msgspec.to_builtins(self.style)
        )
        stated = [problem.sense, problem.objective, problem.constant, rows, problem.bounds, problem.names]
        content = [self.kind, stated, style, self.rule, self.start_basis, self.data.value]
        digest = hashlib.sha256(json.dumps(content, default=str, sort_keys=True).encode()).digest()
        letters = "".join(ID_ALPHABET[byte % 32] for byte in digest[:8])
        return f"{letters[:4]}-{letters[4:]}"

    def with_data(self, **data: object) -> "Exercise":
        """Numbers and tuples are stored as JSON text and lists; read them back through `data`."""
        return replace(self, data=self.data.with_slots(data), stored_id=None)


def id_key(typed: str) -> str:
    """What two spellings of one id have in common: case, dashes and O for 0 do not matter."""
    return typed.upper().translate(_CONFUSED)
