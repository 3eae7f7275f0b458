"""The bank of a class, for `exgen sheet`: dealt from a plan, or carried on for students who came late."""

from dataclasses import replace
from pathlib import Path

from exgen.cli.options import Select, progress, tell
from exgen.course.exam import deal
from exgen.errors import RequestError
from exgen.files.banks import Bank, read_bank
from exgen.files.plans import Plan
from exgen.files.rosters import Student
from exgen.text import say

SAFE_SEED_LENGTH = 12


def plan_from(select: Select, count: int) -> Plan:
    selections = select.selections(mix_by_default=True)
    return Plan(tuple(selections[k % len(selections)] for k in range(count)))


def dealt(plan: Plan, select: Select, students: list[Student], variants: int, bank_file: Path | None) -> Bank:
    """A bank that was dealt from the same plan is carried on, so that nobody's paper changes."""
    earlier = read_bank(bank_file) if bank_file and bank_file.is_file() and bank_file.stat().st_size else None
    seed = select.seed or plan.seed
    slots = Plan.of(earlier).slots if earlier else ()
    if earlier and (
        slots not in (plan.slots, plan.as_format_1().slots)
        or seed not in (None, earlier.seed)
        or len(earlier.variants) != variants
    ):
        earlier = None
    plan = replace(plan, slots=slots) if earlier else plan
    seed = seed or (earlier and earlier.seed) or select.chosen_seed()
    if len(seed) < SAFE_SEED_LENGTH and (students or variants):
        tell(say("commands.warning", cause=say("papers.short-seed")))
    return deal(plan, seed, students, variants, earlier if students else None, progress)


def with_late_students(bank: Bank, students: list[Student], source: Path) -> Bank:
    known = {assignment.student for assignment in bank.assignments}
    if not (late := [student for student in students if student.id not in known]):
        return bank
    if (bank.exercises and not bank.recipes) or bank.seed is None or not bank.is_class:
        raise RequestError(say("papers.not-a-class", path=str(source), student=late[0].id))
    return deal(Plan.of(bank), bank.seed, late, len(bank.variants), bank, progress)
