"""The brief solutions of the kinds that follow no path of bases."""

import re

import pytest

from exgen.document.blocks import Figure, Heading
from exgen.document.forms import Entry
from exgen.render.terminal import terminal
from tests.samples import AnyVariant, samples

KINDS = "graphical vertices modelling forms dual weak-duality slackness sensitivity parametric"


@pytest.mark.parametrize("name", KINDS.split())
def test_a_brief_solution_is_shorter_and_still_has_every_number_of_the_answer(name):
    kind = AnyVariant(name)
    for exercise in samples(name):
        brief, solution = kind.explain_briefly(exercise), kind.solution(exercise)
        text, full = (terminal(each, "en", width=10_000) for each in (brief, kind.explain(exercise)))
        slots = (slot for slot in kind.form(exercise).slots(solution) if slot.entry is Entry.NUMBER)
        due = {solution[slot.path].text.lstrip("-") for slot in slots} - {""}
        assert due <= set(re.findall(r"(?<![\w/])\d+(?:/\d+)?", text))
        assert text.count("\n") < full.count("\n") and not re.search(r"\\|\$|<[a-z]+>|\*\*", text)
        assert not any(isinstance(block, Heading) for block in brief)
        assert sum(isinstance(block, Figure) for block in brief) == (name == "graphical")
