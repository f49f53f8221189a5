"""crosscheck and assert_agrees speak Python: keywords, exceptions and NumPy's numbers."""

import pickle
import re
import traceback

import numpy as np
import pytest

from taracena import InputError, Problem, assert_agrees, bridge, crosscheck
from taracena._crosscheck import campaign

SMALL = Problem(1, 0, 0.6, 0.7, 14, 1, 21, 5)


def off_by(share):
    return {"search": lambda problem: bridge.search(problem).cost * (1 + share)}


@pytest.mark.parametrize(
    ("port", "options", "advice"),
    [
        (off_by(3e-16), {}, 'allow="rounding"'),
        (off_by(2e-7), {}, 'precision="single"'),
        (off_by(1), {}, "keep_going=True"),
        (off_by(1), {}, "problems=[taracena.Problem(1, 0, "),
        ("false", {}, 'programs="func"'),
        ("false", {}, "batch=True"),
        ("sleep 9", {"timeout": 0.05}, "(see timeout)"),
    ],
)
def test_the_advice_names_keywords_and_no_flag(port, options, advice):
    with pytest.raises(AssertionError, match=re.escape(advice)) as failure:
        assert_agrees(port, problems=[SMALL, SMALL], **options)
    assert "--" not in str(failure.value)


@pytest.mark.parametrize(
    "options",
    [{"cases": -1}, {"jobs": 2}, {"timeout": 0}, {"programs": "bayes6"}, {"seed": [1]}],
    ids=str,
)
def test_an_error_names_the_keyword(options):
    (keyword,) = options
    with pytest.raises(InputError, match=keyword) as error:
        assert_agrees(off_by(0), **options)
    assert "--" not in str(error.value)


def test_the_exception_of_a_port_is_kept_with_its_traceback():
    class OwnError(Exception):
        """Being local, this cannot be pickled."""

    def my_helper():
        raise OwnError("no table")

    port = {"search": lambda problem: my_helper()}
    with pytest.raises(AssertionError, match=r"no table \(in my_helper, line") as failure:
        assert_agrees(port, problems=SMALL)
    cause = failure.value.__cause__
    assert isinstance(cause, OwnError)
    assert traceback.extract_tb(cause.__traceback__)[-1].name == "my_helper"
    assert pickle.loads(pickle.dumps(crosscheck(port, problems=SMALL))).verdicts["crashed"] == 1


@pytest.mark.parametrize(
    ("port", "words"),
    [
        ({"func": print, "bayes_3": print}, "yours has 'bayes_3': did you mean 'bayes3'?"),
        ({"SEARCH": print}, "did you mean 'search'?"),
        ({"bayes6": print}, "yours has 'bayes6'"),
        ({"func": 0.5}, "your func is 0.5"),
    ],
)
def test_a_mistyped_unit_is_named(port, words):
    with pytest.raises(InputError, match=re.escape(words) + ("$" if "6" in words else "")):
        assert_agrees(port)


@pytest.mark.parametrize("kind", [np.int64, np.uint8, np.array, float, np.float32])
def test_any_kind_of_whole_number_gives_the_same_check(monkeypatch, kind):
    monkeypatch.setattr(campaign, "edge_cases", list)
    monkeypatch.setattr(campaign, "wide_calls", lambda units: [])
    plain = crosscheck(off_by(0), cases=3, seed=7)
    report = crosscheck(off_by(0), cases=kind(3), seed=kind(7), jobs=kind(1), timeout=kind(5))
    assert (report.passed, str(report)) == (True, str(plain))


def test_a_seed_that_is_text_still_works():
    assert "(seed monday)" in str(crosscheck(off_by(1), seed="monday"))
