"""Progress shows on a terminal alone, with the time left."""

import sys
import time

import pytest

from taracena._cli.progress import progress


@pytest.mark.parametrize("terminal", [True, False])
def test_progress(capsys, monkeypatch, terminal):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    with progress() as show:
        show.step("solving", 0.0)
        time.sleep(0.6 * terminal)
        show.step("solving", 0.5)
    err = capsys.readouterr().err
    assert ("solving:  50%" in err and " left" in err) if terminal else err == ""
