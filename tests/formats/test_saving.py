"""A file that the shell has opened for us is written to, and not replaced."""

import subprocess
import sys

import pytest


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "log.txt", "-"])
def test_a_log_is_appended_to(tmp_path, name):
    (log := tmp_path / "log.txt").write_text("before\n")
    script = (
        "from taracena._formats.saving import *; "
        f"check_writable({name!r}); write_whole({name!r}, b'page\\n'); print('after')"
    )
    with log.open("a") as stream:
        subprocess.run([sys.executable, "-c", script], stdout=stream, cwd=tmp_path, check=True)
    assert log.read_text() == "before\npage\nafter\n"
