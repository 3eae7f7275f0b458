"""What a variant of the simplex tells the one loop that runs it, and the grader that follows it."""

from abc import ABC, abstractmethod

from exgen.lp.problem import Status
from exgen.simplex.rules import Rule, Ties
from exgen.simplex.tableau import Move, Tableau
from exgen.simplex.trace import Action

_STATUSES = tuple(Status)


class Method(ABC):
    """Every question is about one tableau in canonical form."""

    @abstractmethod
    def passes_through(self, tableau: Tableau) -> bool:
        """Whether this is a basis of the sort that the method keeps to."""

    @abstractmethod
    def legal_moves(self, tableau: Tableau) -> list[Move]:
        """Every move that is right when no rule is stated."""

    def allows(self, tableau: Tableau, move: Move) -> bool:
        return move in self.legal_moves(tableau)

    @abstractmethod
    def decide(self, tableau: Tableau, rule: Rule, ties: Ties) -> tuple[Action, Move | None]:
        """What the reference solution does."""

    @abstractmethod
    def shows(self, tableau: Tableau, status: Status) -> bool:
        """Whether one may stop here with this outcome. The tableau may be a student's, slips and all."""

    def outcomes(self, tableau: Tableau) -> list[Status]:
        return [status for status in _STATUSES if self.shows(tableau, status)]
