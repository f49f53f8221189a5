"""A forked child does not hang on a lock that a thread of its parent held."""

import multiprocessing
import threading

import pytest

import taracena
from taracena._model.frames import PANDAS


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="no fork")
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_child_makes_a_frame_while_its_parent_is_making_one():
    result = taracena.run("bayes3", taracena.golden.example(1))
    result.to_frame()
    inside, may_leave = threading.Event(), threading.Event()

    def hold():
        with PANDAS:
            inside.set()
            may_leave.wait()

    threading.Thread(target=hold).start()
    inside.wait()
    child = multiprocessing.get_context("fork").Process(target=result.to_frame)
    try:
        child.start()
        child.join(60)
        assert child.exitcode == 0
    finally:
        may_leave.set()
        child.kill()
