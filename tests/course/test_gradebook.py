"""What is known of each place on a student's paper."""

from exgen.course.gradebook import GradebookEntry, add_up, items_of
from exgen.course.identity import Person
from exgen.course.papers import Papers
from exgen.course.result import Result
from exgen.files.banks import Assignment, Bank, Variant
from exgen.files.library import Library
from exgen.grading.rubric import DEFAULT_RUBRIC
from exgen.report import mark_work
from tests.samples import generated, solution_with

A, B, C = generated(n=3)


def test_an_exercise_is_known_only_if_every_possible_paper_has_it():
    versions = (Variant("A", (A.id, B.id)), Variant("B", (A.id, B.id)), Variant("C", (A.id, C.id)))
    bank = Bank((A, B, C), variants=versions)
    entry = GradebookEntry(Person("01"), papers=[bank.whole_paper(each) for each in versions])
    assert [each.is_known for each in items_of(entry)] == [True, False]


def test_work_that_could_not_be_read_puts_only_its_own_exercise_in_doubt():
    given, person = Assignment("01", (A.id, B.id, C.id)), Person("01")
    bank = Bank((A, B, C), (given,))
    right = Result("a.json", person, given, mark_work(A, solution_with(A), DEFAULT_RUBRIC))
    unread = Result("b.txt", person, given, error="too long", item=bank.whole_paper(given).items[1])
    entry = GradebookEntry(person, [right, unread], papers=[bank.whole_paper(given)])
    add_up([entry], Papers(Library(bank)), is_on_paper=False)
    assert [bool(each.doubts) for each in entry.items] == [False, True, False]
