"""Installing as users do, outside the checkout."""

import json
import os
import platform
import re
import shutil
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest

BOTH = "Reproduced on both engines"
FORTRANS = "fortran|flang|f77|f95"


def call(*command, **options):
    done = subprocess.run(list(map(str, command)), text=True, capture_output=True, **options)
    assert done.returncode == 0, done.stdout[-6000:] + done.stderr[-6000:]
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

    def install(*source, **environment):
        call(venv / "bin/pip", "uninstall", "--yes", "taracena")
        options = {"cwd": venv, "env": os.environ | environment}
        call(venv / "bin/pip", "install", "--no-cache-dir", "--no-compile", *source, **options)
        return venv / "bin/taracena"

    return install


@pytest.mark.ci
def test_from_an_sdist(install, dist, tmp_path):
    (sdist,) = dist.glob("*.tar.gz")
    assert BOTH in call(install(sdist), "reproduce", cwd=tmp_path)


@pytest.mark.ci
def test_from_a_wheel_that_carries_its_runtime(install, clone, dist, tmp_path):
    (wheel,) = dist.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert any("libgfortran" in name for name in archive.namelist())
    command = install(wheel)
    assert BOTH in call(command, "reproduce", cwd=tmp_path)
    hosted = tomllib.loads((clone / "pyproject.toml").read_text())["tool"]["cibuildwheel"]
    for line in hosted["test-command"]:
        program, *arguments = line.split()
        call(command.with_name(program), *arguments, cwd=tmp_path)
    standalone = f"{command}-{{program}}"
    assert "No difference" in call(command, "crosscheck", "--cases=0", "--against", standalone)


@pytest.mark.ci
def test_from_a_git_url(install, clone, tmp_path):
    assert BOTH in call(install(f"git+{clone.as_uri()}"), "reproduce", cwd=tmp_path)


def path_without(pattern, folder):
    """A PATH with the system's tools, but for those whose name has the pattern."""
    for tool in Path("/usr/bin").iterdir():
        if not re.search(pattern, tool.name):
            (folder / tool.name).symlink_to(tool)
    return str(folder)


def scripts_in(command):
    return lambda script: call(command.with_name("python"), "-c", script)


@pytest.mark.ci
def test_with_clang_and_no_fortran_compiler(install, clone, tmp_path, assert_full_solver):
    command = install(clone, PATH=path_without(f"{FORTRANS}|gcc|^cc$", tmp_path))
    (kernel,) = command.parents[1].glob("lib/*/site-packages/taracena/_optimal/_kernel*")
    assert b"clang version" in kernel.read_bytes()
    assert_full_solver(scripts_in(command))
    out = call(command, "reproduce", cwd=tmp_path)
    assert "The Fortran was not checked" in out
    assert "Reproduced on the Python port alone" in out
    for arguments in (["run", "bayes2", "-", "--engine=fortran"], ["crosscheck"]):
        done = subprocess.run([command, *arguments], input="", text=True, capture_output=True)
        assert (done.returncode, done.stderr.count("\n")) == (2, 1)
        assert "gfortran" in done.stderr


@pytest.mark.ci
@pytest.mark.parametrize(
    "cc",
    [None, "exit 1", 'case "$*" in *sweep.c*) exit 1;; esac; PATH=/usr/bin exec gcc "$@"'],
    ids=["none", "one that never works", "one that refuses the kernel"],
)
def test_without_a_c_compiler(install, clone, tmp_path, cc):
    path = path_without(f"{FORTRANS}|gcc|^cc$|clang", tmp_path)
    if cc:
        (tmp_path / "cc").write_text(f"#!/bin/sh\n{cc}\n")
        (tmp_path / "cc").chmod(0o755)
    solve = install(clone, PATH=path), "solve", "--format=json"
    options = "--lots=3", "--kv=.6", "--kr=.7", "--ka=14", "--r0=1", "--t0=21"
    assert json.loads(call(*solve, *options, "--lot-size=30"))["plan"]["n"] == 20
    with pytest.raises(AssertionError, match=r"without a (C )?compiler"):
        call(*solve, *options, "--lot-size=1000")


def assert_faithful(command):
    """To the bit, as a library and as programs, and leaving the process as it was."""
    script = "import taracena as t; p = t.golden.example(1); t.run('bayes2', p); t.solve(p); "
    python, programs = command.with_name("python"), f"{command}-{{program}} --digits"
    assert call(python, "-Werror", "-c", script + "x = 5e-324; print(x + x)") == "1e-323\n"
    assert "No difference" in call(command, "crosscheck", "--cases=100")
    assert "No difference" in call(command, "crosscheck", "--cases=100", "--against", programs)


@pytest.mark.ci
@pytest.mark.parametrize(
    "environment",
    [
        {"FFLAGS": "-Ofast -march=native -fdefault-real-8", "LDFLAGS": "-ffast-math"},
        {"FC": "gfortran --fast-math", "FFLAGS": "-fdefault-integer-8 -freal-8-real-4"},
        {"FC": "flang-new-19", "FFLAGS": "-march=native -ffast-math"},
    ],
    ids=["fast-math", "kinds", "flang"],
)
def test_the_install_is_faithful_whatever_the_environment(install, clone, environment):
    assert_faithful(install(clone, **environment))


@pytest.mark.ci
def test_flags_that_reach_meson_are_overridden(install, clone):
    flags = "-Ofast -march=native -ffp-contract=fast -fdefault-integer-8 -fdefault-real-8"
    if platform.machine() == "x86_64":
        flags += " -mfpmath=387"
    options = f"-Dfortran_args={flags}", "-Dfortran_link_args=-Ofast -ffast-math"
    assert_faithful(install(clone, *(f"--config-settings=setup-args={o}" for o in options)))


@pytest.mark.ci
def test_a_build_that_is_unfaithful_all_the_same_says_so(install, clone, tmp_path):
    wrapper = tmp_path / "eager-fortran"
    wrapper.write_text('#!/bin/sh\nexec gfortran "$@" -ffast-math\n')
    wrapper.chmod(0o755)
    command = install(clone, FC=str(wrapper))
    for arguments in (["reproduce"], ["run", "bayes3", "--example=1"], ["crosscheck"]):
        done = subprocess.run([command, *arguments], text=True, capture_output=True)
        assert done.returncode == 1
        assert re.search(
            "this build is at fault.*gfortran.*eager-fortran", done.stdout + done.stderr
        )


@pytest.mark.ci
@pytest.mark.parametrize(
    ("environment", "cause"),
    [({"FC": "no-such-compiler"}, "no-such-compiler"), ({"FFLAGS": "-fno-such"}, "-fno-such")],
)
def test_a_compiler_that_does_not_work_is_an_error(install, clone, environment, cause):
    with pytest.raises(AssertionError, match=cause):
        install(clone, **environment)


@pytest.mark.ci
def test_an_editable_install_follows_the_checkout(install, clone, tmp_path, assert_full_solver):
    checkout = shutil.copytree(clone, tmp_path / "my checkout")
    command = install("--editable", checkout)
    assert_full_solver(scripts_in(command))
    (checkout / "src/taracena/_model/version.py").write_text('VERSION = "edited"\n')
    assert call(command, "--version") == "taracena edited\n"
    assert BOTH in call(command, "reproduce", cwd=checkout)
    assert "No diff" in call(command, "crosscheck", "--cases=0", f"--against={command}-{{program}}")

    script = "import built_from as b; print(b.changed_sources(b.CHECKOUT))"
    ask_what_is_stale = command.with_name("python"), "-c", script
    assert call(*ask_what_is_stale, cwd=checkout / "backend") == "[]\n"
    (checkout / "legacy_fortran/func.f").write_text("")
    assert call(*ask_what_is_stale, cwd=checkout / "backend") == "['legacy_fortran/func.f']\n"


@pytest.mark.ci
def test_meson_pythons_own_editable_install_finds_the_kernel(
    install, clone, tmp_path, assert_full_solver, monkeypatch
):
    """A packager may put the stock backend in place of ours. Its packages have no real folder."""
    checkout = shutil.copytree(clone, tmp_path / "checkout")
    project = checkout / "pyproject.toml"
    ours = 'build-backend = "faithful_build"\nbackend-path = ["backend"]'
    assert ours in project.read_text()
    project.write_text(project.read_text().replace(ours, 'build-backend = "mesonpy"'))
    scripts = install("meson-python", "ninja", "numpy").parent
    monkeypatch.setenv("PATH", f"{scripts}{os.pathsep}{os.environ['PATH']}")
    command = install("--no-build-isolation", "--editable", checkout)
    assert_full_solver(scripts_in(command))


@pytest.mark.ci
@pytest.mark.parametrize("how", [["run"], ["tool", "run", "--from", "."]], ids=" ".join)
def test_with_uv(clone, tmp_path, how):
    checkout = shutil.copytree(clone, tmp_path / "checkout")
    assert BOTH in call("uv", *how, f"-p{sys.executable}", "taracena", "reproduce", cwd=checkout)


@pytest.mark.ci
def test_with_the_lowest_versions_that_we_allow(clone, tmp_path):
    """The build's requirements too. Without isolation, NumPy's oldest f2py wraps the Fortran."""
    project = tomllib.loads((clone / "pyproject.toml").read_text())
    needs = [*project["build-system"]["requires"], *project["project"]["dependencies"]]
    needs += project["project"]["optional-dependencies"]["test"]
    call("uv", "venv", f"-p{sys.executable}", tmp_path)
    pip = "uv", "pip", "install", f"-p{tmp_path}/bin/python"
    options = {"env": os.environ | {"PATH": f"{tmp_path}/bin:{os.environ['PATH']}"}, "cwd": clone}
    call(*pip, "ninja", *(need.replace(">=", "==") for need in needs))
    call(*pip, "--no-build-isolation", "--no-deps", "--no-cache", ".", **options)
    call(tmp_path / "bin/pytest", "-n2", "--dist=loadgroup", "-pno:cacheprovider", **options)


@pytest.mark.parametrize("has_apt", [True, False])
def test_bootstrap_says_what_it_installs_or_what_to_run(root, tmp_path, has_apt):
    """PATH holds stand-ins only, so nothing is installed."""
    tools = {"id": "echo 0", "cc": ":", "env": 'shift; "$@"'}
    if has_apt:
        tools["apt-get"] = 'echo "ran $*"'
    for name, body in tools.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{body}\n")
        (tmp_path / name).chmod(0o755)
    command = ["/bin/sh", root / "bootstrap.sh", sys.executable]
    done = subprocess.run(command, env={"PATH": str(tmp_path)}, text=True, capture_output=True)
    assert done.stderr.startswith("Missing: gfortran")
    assert done.returncode == (0 if has_apt else 1)
    expected = ["ran install -y -qq gfortran"] if has_apt else ["apt", "dnf", "brew", "conda"]
    assert all(words in done.stderr for words in expected)
