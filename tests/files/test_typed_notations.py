import random
import re
from contextlib import suppress

import pytest

from exgen.errors import InputError
from exgen.files.typed_problem import parse_problem
from tests.files.notations import Typist, random_problem

# None of these can be part of another right problem, as a digit, a sign, `<=` or a comment's mark can.
STRAYS = r"""
    foo kg euro q7 (ore) (1.3) (7) (b) [a] ed con s.t. max -> = ? ! € ^ _ ( ) [ ] { } , ; : . ... | & ~
    " @ ∞ ∀ ∈ ≠ /* */ \foo \sqrt{2} \quad $
""".split()  # noqa: SIM905


def typed(seed):
    rng = random.Random(seed)
    problem = random_problem(rng)
    return rng, problem, Typist(rng).text(problem)


@pytest.mark.parametrize("batch", range(4))
def test_a_problem_typed_in_any_notation_is_read_back(batch):
    for seed in range(100):
        _, problem, text = typed(f"{batch}-{seed}")
        assert parse_problem(text) == problem, text


def with_a_stray(rng, text, strays=STRAYS):
    at = rng.choice([found.start() for found in re.finditer(r"\s|$", text)])
    return f"{text[:at]} {rng.choice(strays)} {text[at:]}"


@pytest.mark.parametrize("batch", range(4))
def test_a_stray_token_never_makes_another_problem(batch):
    accepted = 0
    for seed in range(250):
        rng, problem, text = typed(f"stray-{batch}-{seed}")
        spoilt = with_a_stray(rng, text)
        with suppress(InputError):
            assert parse_problem(spoilt) == problem, spoilt
            accepted += 1
    assert 0 < accepted < 250


def test_a_stray_word_of_integrality_is_never_passed_over():
    accepted = 0
    for seed in range(250):
        rng, problem, text = typed(f"whole-{seed}")
        spoilt = with_a_stray(rng, re.sub("#.*", "", text), ["intere", "(intere)", "int", "integer"])
        with suppress(InputError):
            read = parse_problem(spoilt)
            assert read.integer and read.relaxation() == problem.relaxation(), spoilt
            accepted += 1
    assert 0 < accepted < 250
