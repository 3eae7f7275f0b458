"""A problem as people type it: `max 3x1 + 2x2`, then one constraint a line."""

import re
from dataclasses import dataclass, field, replace

from exgen.errors import InputError, LineError
from exgen.files.decoding import at_line
from exgen.files.limits import Limits
from exgen.files.problem_integers import Said
from exgen.files.problem_lines import problem_lines
from exgen.files.problem_variables import Model, as_problem
from exgen.lp.numbers import ONE
from exgen.lp.problem import MAX_ROWS, MAX_VARIABLES, Problem, Relation, Sense
from exgen.syntax.linear import Linear
from exgen.syntax.names import OBJECTIVE_NAME, variable_name
from exgen.syntax.numbers import quoted
from exgen.syntax.problems.clauses import statements_in
from exgen.syntax.problems.integrality import Integers
from exgen.syntax.problems.labels import Labels
from exgen.syntax.problems.lines import Line, logical_lines
from exgen.syntax.problems.prose import expects_integers, is_legend, is_task, is_title
from exgen.syntax.problems.statements import (
    Free,
    Objective,
    Row,
    parse_expression,
    parse_statement,
    subject_of,
)
from exgen.syntax.problems.tokens import Is, Tokens, begins, ends
from exgen.syntax.words import read_sense
from exgen.text import say

_INDEXED = re.compile(r"\D+[1-9]\d*")
"""A variable's name. An objective may be called x0."""


def parse_problem(text: str, *, limits: Limits = Limits.AS_WRITTEN) -> Problem:
    lines = logical_lines(problem_lines(text))
    reading = _Reading(Labels.of([line.tokens for line in lines]))
    for line in lines:
        with at_line(line.number):
            reading.read(line)
    sense, objective = reading.objective(lines[0].number if lines else 1)
    model = Model(sense, objective, reading.line, reading.rows, reading.free, reading.typed, reading.said)
    problem = as_problem(model, limits)
    if reading.integer_title and not problem.integer:
        title = reading.integer_title
        raise LineError(title.number, say("typed-problem.no-integers", text=quoted(title.text)))
    return problem


@dataclass
class _Reading:
    labels: Labels
    rows: list[tuple[int, Row]] = field(default_factory=list)
    free: list[tuple[int, Free]] = field(default_factory=list)
    """Each with its line."""
    typed: list[Tokens] = field(default_factory=list)
    """The statements, for the spelling of their names."""
    said: list[Said] = field(default_factory=list)
    integer_title: Line | None = None
    """The first line that speaks of an integer problem without saying which variables are."""
    sense: Sense | None = None
    expression: Linear | None = None
    name: str = ""
    """What the objective is called."""
    line: int = 0
    """The objective's."""
    in_bounds: bool = False

    def read(self, line: Line) -> None:
        is_prose = self._read_as_prose(line)
        if not self.integer_title and expects_integers(line.tokens, self.labels, is_prose=is_prose):
            self.integer_title = line
        for statement in () if is_prose else statements_in(line.tokens, self.labels):
            self._statement(statement, line.number)

    def _read_as_prose(self, line: Line) -> bool:
        """Whether it is a heading, a legend, a title or a task."""
        tokens = self.labels.after_label(line.tokens)
        if (heading := line.text.lower().rstrip(":")) in ("bounds", "end"):
            self.in_bounds |= heading == "bounds"
            return True
        if is_legend(line.tokens, self.labels) or is_legend(tokens, self.labels):
            return True
        if not self.typed and is_title(line.tokens, self.labels):
            if begins(tokens, Is.SENSE):
                self._announce(read_sense(tokens[0].text), tokens[1:], line.number)
            return True
        return is_task(line.tokens, self.labels)

    def _announce(self, sense: Sense, words: Tokens, line: int) -> None:
        """As in `Maximize profit`, which may as well be a title."""
        names = [token.text for token in words if token.kind is Is.NAME]
        self.sense, self.name, self.line = sense, variable_name(names[-1]) if names else "", line

    def _statement(self, tokens: Tokens, line: int) -> None:
        is_announced = self.sense and self.expression is None and self.name not in self.labels.variables
        is_awaited = is_announced and not self.rows
        if is_awaited and all(token.kind in (Is.NAME, Is.NUMBER, Is.SIGN, Is.MARK) for token in tokens):
            self.expression, self.line = parse_expression(tokens), line
            self.typed.append(tokens)
            return
        statements = parse_statement(tokens)
        words = tuple(statement for statement in statements if isinstance(statement, Integers))
        self.said.append(Said(line, subject_of(statements), words))
        for statement in statements:
            if isinstance(statement, Objective):
                self._objective(statement, line)
            elif isinstance(statement, Free):
                self.free.append((line, statement))
            elif isinstance(statement, Row):
                self.rows.append((line, replace(statement, is_bound=True) if self.in_bounds else statement))
        self.typed.append(tokens)
        if len(self.rows) > MAX_ROWS + 2 * MAX_VARIABLES:
            raise InputError(say("typed-problem.too-many-rows", limit=MAX_ROWS))

    def _objective(self, objective: Objective, line: int) -> None:
        if self.expression is not None or self.sense not in (None, objective.sense):
            raise InputError(say("typed-problem.second-objective", line=self.line))
        if all(token.is_word for token in objective.words):
            self._announce(objective.sense, objective.words, line)
            if len(objective.words) > 1 and self.labels.has_variable(objective.words):
                parse_expression(objective.words)  # A sign is missing.
        else:
            self.sense, self.expression, self.line = objective.sense, parse_expression(objective.words), line
            self.name = variable_name(objective.name[-1].text) if ends(objective.name, Is.NAME) else ""

    def objective(self, first_line: int) -> tuple[Sense, Linear]:
        """One that is only named takes its definition out of the rows."""
        if self.sense is not None and self.expression is None:
            is_variable = _INDEXED.fullmatch(self.name) or self._rows_with(self.name)
            self.expression = self._definition() or (Linear({self.name: ONE}) if is_variable else None)
        if self.sense is None or self.expression is None:
            with at_line(self.line or first_line):
                raise InputError(say("typed-problem.no-objective"))
        if self.name not in self.expression.terms and self._rows_with(self.name):
            with at_line(self.line):
                raise InputError(say("typed-problem.name-taken", name=quoted(self.name)))
        return self.sense, self.expression

    def _rows_with(self, name: str) -> list[tuple[int, Row]]:
        return [each for each in self.rows if name in each[1].expression.terms]

    def _definition(self) -> Linear | None:
        is_used = bool(self._rows_with(self.name))
        name = self.name if is_used or not self.rows else self.rows[0][1].defines
        rows = self._rows_with(name)
        if len(rows) != 1 or _INDEXED.fullmatch(name):
            return None
        [(line, row)] = rows
        terms = row.expression.terms
        is_moved_left = re.fullmatch(OBJECTIVE_NAME, name) and next(iter(terms)) == name and not row.end
        if row.relation is not Relation.EQ or not terms[name] or not (row.defines == name or is_moved_left):
            return None
        self.rows.remove(rows[0])
        self.free, self.line = [each for each in self.free if each[1].variable != name], line
        solved = row.expression.times(-1 / terms[name])
        return Linear({each: a for each, a in solved.terms.items() if each != name}, solved.constant)
