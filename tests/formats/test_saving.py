"""Writing a user's file. tests/project/on_windows.py has the cases that need Windows."""

import os
import subprocess
import sys

import pytest

from taracena import InputError
from taracena._formats.saving import check_writable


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


def test_the_check_leaves_the_folder_as_it_was(tmp_path):
    (old := tmp_path / "old").write_text("kept")
    for name in (old, tmp_path / "new", os.devnull):
        check_writable(str(name))
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("old", "kept")]


@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_the_input_is_known_under_another_name(tmp_path, link):
    (given := tmp_path / "input").touch()
    link(given, tmp_path / "output")
    with pytest.raises(InputError, match="it is the input"):
        check_writable(str(tmp_path / "output"), None, str(given))
