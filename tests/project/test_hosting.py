"""What can be checked here of the hosted workflows, the hooks, and the step that tags."""

import re
import shutil
import subprocess
import sys
import tomllib

import pytest


def run(*command, **options):
    return subprocess.run(list(map(str, command)), text=True, capture_output=True, **options)


@pytest.fixture(scope="module")
def actionlint(tmp_path_factory):
    """Returns a function that checks the workflows of a folder. It needs a git repository."""
    prefix = tmp_path_factory.mktemp("actionlint") / "tools"
    source = "--override-channels", "--channel=conda-forge", "actionlint"
    subprocess.run(["micromamba", "create", "-qy", "--prefix", prefix, *source], check=True)

    def check(folder):
        subprocess.run(["git", "init", "--quiet", folder], check=True)
        return run(prefix / "bin/actionlint", cwd=folder)

    return check


@pytest.mark.ci
def test_actionlint_passes_the_workflows_and_finds_a_planted_slip(actionlint, root, tmp_path):
    shutil.copytree(root / ".github", tmp_path / ".github")
    done = actionlint(tmp_path)
    assert done.returncode == 0, done.stdout + done.stderr
    tests = tmp_path / ".github/workflows/tests.yml"
    tests.write_text(tests.read_text().replace("matrix.os", "matrix.system"))
    assert '"system" is not defined' in actionlint(tmp_path).stdout


@pytest.mark.ci
def test_the_workflows_name_what_exists_and_need_no_secret(root):
    text = "".join(path.read_text() for path in root.glob(".github/**/*.yml"))
    assert not re.search("secrets|: write", text)
    targets = set(re.findall(r"run: make (\S+)", text))
    assert {"reproduce", "test", "docs"} <= targets
    assert targets <= set(re.findall(r"(?m)^([\w-]+):", (root / "Makefile").read_text()))
    assert [path for path in re.findall(r" (tests/\S+)", text) if not (root / path).exists()] == []


@pytest.mark.ci
@pytest.mark.parametrize(
    ("system", "wheel"),
    [("linux", "cp311-manylinux_"), ("macos", "cp311-macosx_"), ("windows", "cp311-win_")],
)
def test_cibuildwheel_takes_its_settings(root, system, wheel):
    command = "-m", "cibuildwheel", "--print-build-identifiers", "--platform", system
    done = run(sys.executable, *command, cwd=root)
    assert wheel in done.stdout, done.stderr
    assert not re.search(r"musl|cp310|\dt-|i686|win32", done.stdout)


@pytest.mark.ci
def test_hooks_and_workflows_take_the_versions_of_pyproject(root):
    project = tomllib.loads((root / "pyproject.toml").read_text())
    assert run("pre-commit", "validate-config", cwd=root).returncode == 0
    for file in (".pre-commit-config.yaml", ".github/workflows/wheels.yml"):
        (pinned,) = set(re.findall(r'"(\w+~=[\d.]+)"', (root / file).read_text()))
        assert pinned in project["project"]["optional-dependencies"]["dev"]


@pytest.mark.ci
def test_only_a_commit_that_is_ready_is_tagged(root, tmp_path):
    def commit(name, text=""):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
        for arguments in (["add", "."], ["commit", "--message", name]):
            run("git", *arguments, cwd=tmp_path, check=True)

    run("git", "init", tmp_path, check=True)
    for key, value in (("user.name", "test"), ("user.email", "test@example.invalid")):
        run("git", "config", key, value, cwd=tmp_path, check=True)
    tag = shutil.copytree(root / ".ci", tmp_path / ".ci") / "tag"
    commit("src/taracena/_model/VERSION", "9.8.7\n")
    assert "no pickles of 9.8.7" in run(tag).stderr
    (tmp_path / "stray").touch()
    assert "not committed" in run(tag).stderr
    commit("tests/releases/9.8.7.pickle.gz")
    assert run(tag).returncode == 0
    assert run("git", "describe", cwd=tmp_path).stdout == "v9.8.7\n"
    assert "v9.8.7 exists" in run(tag).stderr
