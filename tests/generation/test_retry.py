import pytest

from exgen.errors import RequestError
from exgen.generation.request import Request
from exgen.generation.retry import keep_trying


def test_patience_starts_afresh_after_each_success():
    attempts = iter([None, None, 0, None, None, 1, None, None, None, 2])
    found = keep_trying(Request(rows=2), lambda: attempts, 3)
    assert [next(found), next(found)] == [0, 1]
    with pytest.raises(RequestError, match="too rare to find: change or drop --rows 2"):
        next(found)


def test_an_inner_search_that_gives_up_is_reported_with_the_options_given():
    with pytest.raises(RequestError, match="--rows 2") as refusal:
        next(keep_trying(Request(rows=2), lambda: keep_trying(Request(cols=7), list)))
    assert "--cols" not in str(refusal.value)
