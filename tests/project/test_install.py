"""Installing as users do, outside the checkout."""

import json
import os
import shutil
import subprocess
import sys
import zipfile

import pytest

BOTH = "Reproduced on both engines"


def call(*command, **options):
    done = subprocess.run(list(map(str, command)), text=True, capture_output=True, **options)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


@pytest.fixture(scope="module")
def clone(root, tmp_path_factory):
    """The working tree as a repository of its own, since an sdist is made from a commit."""
    folder = tmp_path_factory.mktemp("clone") / "taracena"
    shutil.copytree(root, folder, ignore=shutil.ignore_patterns(".*", "build", "dist", "__py*__"))
    git = "git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"
    for arguments in (["init"], ["add", "."], ["commit", "--message", "Copy"]):
        call(*git, *arguments, cwd=folder)
    return folder


@pytest.fixture(scope="module")
def dist(clone):
    call("make", "wheel", f"VENV={sys.prefix}", cwd=clone)
    return clone / "dist"


@pytest.fixture(scope="module")
def install(tmp_path_factory):
    """Installs into one new venv, in place of the copy before, and returns its command."""
    venv = tmp_path_factory.mktemp("venv")
    call(sys.executable, "-m", "venv", venv)

    def install(source, **environment):
        call(venv / "bin/pip", "uninstall", "--yes", "taracena")
        options = {"cwd": venv, "env": os.environ | environment}
        call(venv / "bin/pip", "install", "--no-cache-dir", "--no-compile", source, **options)
        return venv / "bin/taracena"

    return install


@pytest.mark.ci
def test_from_an_sdist(install, dist, tmp_path):
    (sdist,) = dist.glob("*.tar.gz")
    assert BOTH in call(install(sdist), "reproduce", cwd=tmp_path)


@pytest.mark.ci
def test_from_a_wheel_that_carries_its_runtime(install, dist, tmp_path):
    (wheel,) = dist.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert any("libgfortran" in name for name in archive.namelist())
    command = install(wheel)
    assert BOTH in call(command, "reproduce", cwd=tmp_path)
    standalone = f"{command}-{{program}}"
    assert "No difference" in call(command, "crosscheck", "--cases=0", "--against", standalone)


@pytest.mark.ci
def test_from_a_git_url(install, clone, tmp_path):
    assert BOTH in call(install(f"git+{clone.as_uri()}"), "reproduce", cwd=tmp_path)


@pytest.mark.ci
def test_without_a_fortran_compiler(install, clone, tmp_path):
    command = install(clone, FC="no-such-compiler")
    out = call(command, "reproduce", cwd=tmp_path)
    assert "The Fortran was not checked" in out
    assert "Reproduced on the Python port alone" in out
    options = "--lots=3 --lot-size=30 --kv=.6 --kr=.7 --ka=14 --r0=1 --t0=21 --format=json"
    assert json.loads(call(command, "solve", *options.split()))["plan"]["n"] == 20
    for arguments in (["run", "bayes2", "-", "--engine=fortran"], ["crosscheck"]):
        done = subprocess.run([command, *arguments], input="", text=True, capture_output=True)
        assert (done.returncode, done.stderr.count("\n")) == (2, 1)
        assert "gfortran" in done.stderr


@pytest.mark.parametrize("has_apt", [True, False])
def test_bootstrap_says_what_it_installs_or_what_to_run(root, tmp_path, has_apt):
    """PATH holds stand-ins only, so nothing is installed."""
    tools = {"id": "echo 0", "cc": ":", "env": 'shift; "$@"'}
    for name, body in (tools | {"apt-get": 'echo "ran $*"'} if has_apt else tools).items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{body}\n")
        (tmp_path / name).chmod(0o755)
    command = ["/bin/sh", root / "bootstrap.sh", sys.executable]
    done = subprocess.run(command, env={"PATH": str(tmp_path)}, text=True, capture_output=True)
    assert done.stderr.startswith("Missing: gfortran")
    assert done.returncode == (not has_apt)
    expected = ["ran install -y -qq gfortran"] if has_apt else ["apt", "dnf", "brew", "conda"]
    assert all(words in done.stderr for words in expected)
