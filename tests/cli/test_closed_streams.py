"""A command whose standard output or standard error is closed, or cannot be written."""

import os
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(os.name == "nt", reason="the streams are closed by a POSIX shell")

# The prior in words makes a note on standard error.
WITH_A_NOTE = (
    "solve --lots 2 --lot-size 9 --kv 1 --kr 1 --ka 9 --prior 'beta(1, 9)' --policy --format csv"
)


def shell(arguments):
    return subprocess.run(f"taracena {arguments}", shell=True, capture_output=True, text=True)


@pytest.fixture(scope="module")
def usual():
    done = shell(WITH_A_NOTE)
    assert "note" in done.stderr
    return done.stdout


@pytest.mark.parametrize("redirect", ["2>&-", "2</dev/null"])
def test_notes_that_nobody_can_read_leave_the_result_alone(usual, redirect):
    done = shell(f"{WITH_A_NOTE} {redirect}")
    assert (done.returncode, done.stdout) == (0, usual)


@pytest.mark.parametrize("form", ["text", "json", "csv"])
def test_a_closed_output_is_named(cli, monkeypatch, form):
    monkeypatch.setattr(sys, "stdout", None)
    cli("run", "bayes3", "--example", 1, "--format", form).refused("standard output is closed")


def test_with_both_closed_the_status_tells():
    assert shell("run bayes3 --example 1 >&- 2>&-").returncode == 2
