"""The package, cross-compiled with MinGW by our own meson.build, in a Windows Python under Wine."""

import shutil
import subprocess

import pytest

import taracena

pytestmark = pytest.mark.ci

WINDOWS_PYTHON = "--platform=win-64", "--override-channels", "--channel=conda-forge", "python=3.13"
# Wine 8 lacks functions that these call: _wmi, CopyFile2, and NumPy from 2.2 on.
NUMPY = "numpy<2.2"
AROUND_WINE = "import sys, _winapi; sys.modules['_wmi'] = None; del _winapi.CopyFile2\n"

# Python takes Wine's pipes as its streams, but not its files. Meson needs this system's paths.
LAUNCHER = r"""#!/bin/bash
set -o pipefail
: | wine "$(dirname "$0")/python.exe" "$@" 2>&1 |
  sed -E 's/\r//; s/Z://g; s#\\+#/#g; s#/Include#/include#g'
"""
CROSS_FILE = """
[binaries]
c = 'x86_64-w64-mingw32-gcc'
fortran = 'x86_64-w64-mingw32-gfortran'
ar = 'x86_64-w64-mingw32-ar'
python = '{home}/python'
[host_machine]
system = 'windows'
cpu_family = 'x86_64'
cpu = 'x86_64'
endian = 'little'
[built-in options]
c_link_args = ['-L{home}/libs']
fortran_link_args = ['-L{home}/libs']
"""


def call(*command, **options):
    subprocess.run(command, check=True, text=True, timeout=900, **options)


@pytest.fixture(scope="module")
def wine(tmp_path_factory):
    """A Windows 10 of our own. Its services outlive each program, so they get no pipe of ours."""
    prefix = tmp_path_factory.mktemp("wine")
    quiet = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("WINEPREFIX", str(prefix))
        patch.setenv("WINEDEBUG", "-all,err+virtual")  # why a program could not be loaded
        patch.setenv("WINEDLLOVERRIDES", "mscoree,mshtml,winemenubuilder.exe,winedbg.exe=")
        patch.setenv("LC_ALL", "C.UTF-8")  # for file names; the code page stays 1252
        call("wineserver", "--persistent", **quiet)
        try:
            call("wine", "winecfg", "-v", "win10", **quiet)
            yield
        finally:
            call("wineserver", "--kill")
            shutil.rmtree(prefix, ignore_errors=True)


@pytest.fixture(scope="module")
def home(wine, root, tmp_path_factory):
    """The folder of a Windows Python that has taracena installed."""
    home, build = tmp_path_factory.mktemp("windows") / "python", tmp_path_factory.mktemp("build")
    call("micromamba", "create", "--quiet", "--yes", "--prefix", home, *WINDOWS_PYTHON)
    packages = home / "Lib/site-packages"
    for_windows = "--python-platform=windows", "--python-version=3.13", "--only-binary=:all:"
    needs = "-r", root / "pyproject.toml", "--extra=test", NUMPY, "ninja"
    call("uv", "pip", "install", "--target", packages, *for_windows, *needs)
    (packages / "sitecustomize.py").write_text(AROUND_WINE)
    (home / "libs/libpython3.13.a").symlink_to("python313.lib")  # the name that meson looks for
    (home / "python").write_text(LAUNCHER)
    (home / "python").chmod(0o755)

    cross_file = home / "cross.ini"
    cross_file.write_text(CROSS_FILE.format(home=home))
    places = f"--prefix={home}", "--bindir=Scripts", "-Dpython.bytecompile=-1"
    call("meson", "setup", build, root, f"--cross-file={cross_file}", *places)
    call("meson", "install", "-C", build)
    return home


def test_wine_starts_wherever_linux_puts_the_heap(wine, monkeypatch):
    """Without its preloader, Wine dies if the heap covers 0x7ffe0000, which Windows keeps.

    That is one start in many thousands, and looks like a crash of ours. A heap of 64 MB makes it
    one in 20.
    """
    monkeypatch.setenv("MALLOC_TOP_PAD_", str(64 * 2**20))
    for _ in range(200):
        ended = subprocess.run(["wine", "hostname"], capture_output=True, text=True, timeout=120)
        assert ended.returncode == 0, f"is wine64-preloader installed? {ended.stderr}"


def test_the_programs_agree_to_the_bit(home):
    command = ["wine", home / "Scripts/taracena-{program}.exe", "--digits"]
    report = taracena.crosscheck(command, cases=100, timeout=120)
    assert report.passed, str(report)
    assert report.verdicts["identical"] == sum(report.verdicts.values()) > 500


def test_the_kernel_finds_the_known_optima(home, assert_full_solver):
    assert_full_solver(lambda script: subprocess.check_output([home / "python", "-c", script]))


def test_the_package_works_in_a_windows_python(home, root):
    """The hosted workflow runs these same tests on Windows."""
    tests = "tests/golden", "tests/project/on_windows.py"
    call(home / "python", "-m", "pytest", "-pno:cacheprovider", *tests, cwd=root)


def test_pip_installs_it_where_there_is_no_compiler(home, root, tmp_path, monkeypatch):
    """Wine cannot start the meson.exe that pip would make, so meson is run as a script."""
    meson = tmp_path / "run.py"
    meson.write_text("from mesonbuild.mesonmain import main\nraise SystemExit(main())")
    monkeypatch.setenv("MESON", f"Z:{meson}")
    monkeypatch.setenv("WINEPATH", f"Z:{home}/Lib/site-packages/bin")  # for ninja.exe
    options = "--no-index", "--no-build-isolation", "--no-deps", "--no-compile"
    places = f"--target=Z:{tmp_path}/installed", f"-Cbuild-dir=Z:{tmp_path}/build"
    call(home / "python", "-m", "pip", "install", *options, *places, ".", cwd=root)
    reproduce = home / "python", "-m", "taracena", "reproduce"
    out = subprocess.check_output(reproduce, cwd=tmp_path / "installed", text=True)
    assert "Reproduced on the Python port alone" in out
