"""Marks the two forms by what they say of the variables. A mistake made in both is charged in the first."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import chain

from exgen.document import maths
from exgen.document.style import ROW_ZERO
from exgen.document.work import Work
from exgen.grading.halfspaces import distance, likeness, nearest_pairs, numbers_of
from exgen.grading.marker import Marker, Part
from exgen.grading.marks import Marks
from exgen.grading.mistakes import idea
from exgen.grading.rubric import Rubric
from exgen.kinds.forms.explain import substitution
from exgen.kinds.forms.form import TITLES
from exgen.kinds.forms.reading import TypedForm, read_form
from exgen.kinds.forms.rewrite import Rewriting, in_sense
from exgen.kinds.forms.rows import HALF, RowCheck
from exgen.lp.numbers import ONE, ZERO, Vector, negated
from exgen.lp.problem import FREE, NONNEGATIVE, Constraint, Problem, Sense
from exgen.syntax.constraints import Numbering
from exgen.text import Math, joined, say
from exgen.topics.programs.copying import is_another_problem
from exgen.topics.programs.reader import ProgramReader


def check(rewriting: Rewriting, work: Work, rubric: Rubric) -> Marks:
    marker = Marker(rubric)
    rows = (*rewriting.rows, *rewriting.standard(ROW_ZERO).constraints)
    data = [rewriting.objective, *map(numbers_of, rows)]
    forms = _FormCheck(rewriting, ProgramReader(marker, Numbering(len(rewriting.columns)), data))
    written = [forms.mark(work[path], is_standard=path == "standard") for path in TITLES]
    marker.keep(problem=_own_problem(rewriting.signed, written[-1]))
    # Equations that are rightly combined have none of the problem's numbers.
    is_poor = all(part.credit < 1 for part in forms.systems)
    return marker.disowned() if is_poor and _is_of_another_problem(rewriting, written) else marker.marks()


def _own_problem(problem: Problem, standard: TypedForm) -> Problem | None:
    """What the standard form says, where no variable had to be substituted."""
    is_plain = set(problem.bounds) == {NONNEGATIVE} and len(standard.lines) == len(problem.constraints)
    if not is_plain or standard.sense is None or standard.costs is None:
        return None
    costs = in_sense(standard.costs[: len(problem.objective)], standard.sense, problem.sense)
    rows = tuple(line.meaning(sum(line.slacks, ZERO)) for line in standard.lines)
    return replace(problem, objective=costs, constraints=rows)


def _is_of_another_problem(rewriting: Rewriting, written: list[TypedForm]) -> bool:
    """A misplaced or forgotten negative part shifts the columns, so numbers are compared in order."""

    def in_order(entries: Vector, rhs: Fraction = ZERO) -> Vector:
        distinct = [a for j, a in enumerate(entries) if not (j and a and a == -entries[j - 1])]
        return (*distinct, *[ZERO] * (len(rewriting.columns) - len(distinct)), rhs)

    size, signed = len(rewriting.columns), rewriting.signed
    lines = [in_order(form.costs[:size]) for form in written if form.costs]
    lines += [in_order(line.entries, line.rhs) for form in written for line in form.lines]
    data = [in_order(rewriting.objective), *(in_order(row.coefficients, row.rhs) for row in rewriting.rows)]
    return is_another_problem(lines, data, chain(signed.objective, signed.rhs, *signed.matrix))


@dataclass
class _FormCheck:
    rewriting: Rewriting
    reader: ProgramReader
    systems: list[Part] = field(default_factory=list)
    charged_columns: set[tuple[int, int]] = field(default_factory=set)
    charged_objective: Vector | None = None
    charged_rows: dict[int, Constraint | None] = field(default_factory=dict)

    def mark(self, node: Work, is_standard: bool) -> TypedForm:
        marker, title, most = self.reader.marker, TITLES[node.path], self.rewriting.most_slacks
        objective = marker.part(say("forms.objective-of", form=title), 1)
        system = marker.part(say("forms.system-of", form=title), 3 * bool(most))
        self.systems.append(system)
        written = read_form(self.reader, objective, system, node, most * is_standard, most)
        own = self._substitutions(system, written)
        self._objective(objective, written, own)
        RowCheck(system, written, own, self.rewriting, is_standard, self.charged_rows).mark()
        return written

    def _substitutions(self, part: Part, written: TypedForm) -> Rewriting:
        """The substitutions that the student has used throughout: a minus may be lost, or a column."""
        own = self.rewriting
        for j, column in enumerate(own.columns):
            if column.variable is None or column.sign > 0:
                continue
            is_free = own.signed.bounds[column.variable] == FREE
            guesses = [_with_sign(own, j, sign) for sign in ((-1, 1, 0) if is_free else (-1, 1))]
            misfits = [_disagreement(guess, written) for guess in guesses]
            if min(misfits) > misfits[0] - 2:  # One entry alone is a slip, not a habit.
                continue
            own = guesses[misfits.index(min(misfits))]
            sign = own.columns[j].sign
            cells = [written.node["c"][j], *(line.nodes[0][j] for line in written.lines)]
            symbol = Math(own.symbols()[j])
            if (j, sign) in self.charged_columns:
                part.carried(say("forms.column", variable=symbol), *cells)
            else:
                self.charged_columns.add((j, sign))
                case = "free" if is_free else "nonpositive"
                equation = substitution(self.rewriting, column.variable)
                message = say(f"forms.substitute-{case}", variable=symbol, equation=equation)
                part.wrong(f"{case}-substitution", message, *cells, weight=Fraction(3, 2))
        return own

    def _objective(self, part: Part, written: TypedForm, own: Rewriting) -> None:
        if written.sense is None or written.costs is None:
            part.forfeit()
            return
        size, nodes = len(own.columns), (written.node["sense"], written.node["c"])
        costs, added = written.costs[:size], written.costs[size:]
        due, true = (in_sense(r.objective, r.signed.sense, written.sense) for r in (own, self.rewriting))
        meaning = in_sense(costs, written.sense, Sense.MIN)
        if costs in (due, true):
            part.right()
        elif meaning == self.charged_objective:
            part.right()
            part.carried(part.label, *nodes)
        else:
            shown = [_objective_shown(written.sense, each, own) for each in (costs, true)]
            told = say("forms.objective-differs", part=part.label, written=shown[0], due=shown[1])
            slips = own.slips(due, costs) if any(costs) else len(costs) + 1
            self.charged_objective = meaning if slips <= 1 else None
            if costs == negated(due):
                part.wrong("sense-not-converted", joined((told, idea("sense-not-converted"))), *nodes)
            else:
                message = joined((told, "" if slips else say("forms.objective-scaled")))
                part.wrong("form-coefficient", message, nodes[1], share=HALF if slips <= 1 else ONE)
        if any(added):
            part.wrong("slack-cost", idea("slack-cost"), nodes[1])


def _objective_shown(sense: Sense, costs: Vector, rewriting: Rewriting) -> Math:
    return Math(rf"\{sense}\ {maths.linear(costs, rewriting.symbols())}")


def _with_sign(rewriting: Rewriting, column: int, sign: int) -> Rewriting:
    columns = (replace(each, sign=sign) if j == column else each for j, each in enumerate(rewriting.columns))
    return replace(rewriting, columns=tuple(columns))


def _disagreement(guess: Rewriting, written: TypedForm) -> int:
    """How many written numbers differ from those that these substitutions give."""
    rows, lines = guess.rows, [line.meaning(ZERO) for line in written.lines]
    in_rows = sum(distance(rows[i], lines[k]) for i, k in nearest_pairs(rows, lines).items())
    costs = written.costs
    return in_rows + (likeness(guess.objective, costs[: len(guess.columns)]).errors if costs else 0)
