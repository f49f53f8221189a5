"""Slips are planted in copies of each engine, and the pairing and `make check` must name them."""

import shutil
import subprocess
import sys
import sysconfig

import pytest
from fparser.two.utils import FortranSyntaxError
from pairing.compare import differences, signatures_of, twins_in
from pairing.from_fortran import HOUSEKEEPING
from pairing.slips import slips_in_fortran, slips_in_python

pytestmark = pytest.mark.ci

# The test plants every fifth slip. All of them take a few minutes.
STRIDE = 5
# These edits only swap two outputs that nothing reads, so they are no slips.
HARMLESS = {
    "CALL FUNC(SS, FF, TC, C)",
    "CALL FUNC(PP(KP), C3, F, TC3)",
    "_c3, _, tc3 = FUNC(com, pp[kp])",
}
# START returns the COMMON block only in Python, so that line has no partner.
UNPAIRED = {*HOUSEKEEPING, "return com"}


@pytest.mark.parametrize(
    ("side", "slips_in"), [("fortran", slips_in_fortran), ("python", slips_in_python)]
)
def test_the_pairing_catches_planted_slips(root, side, slips_in):
    """It skips the housekeeping, and does not see where a statement without a partner stands."""
    all_twins = twins_in(root)
    known = signatures_of(all_twins)
    caught, missed = 0, []
    for twins in all_twins:
        assert differences(twins, known) == []
        for slip in list(slips_in(getattr(twins, side)))[::STRIDE]:
            try:
                found = differences(twins._replace(**{side: slip.source}), known)
            except (SyntaxError, FortranSyntaxError):
                continue  # It would not compile.
            if found:
                caught += 1
            elif slip.changed in HARMLESS or slip.line in UNPAIRED:
                continue
            elif not slip.changed.startswith("swapped"):
                missed.append((twins.unit, slip.line, slip.changed))
    assert caught > 300
    assert missed == []


@pytest.fixture(scope="module")
def copy(root, tmp_path_factory):
    """A copy of the checkout, with a .venv of its own that borrows this one's libraries."""
    folder = tmp_path_factory.mktemp("check") / "taracena"
    shutil.copytree(root, folder, ignore=shutil.ignore_patterns(".*", "build", "dist", "__py*__"))
    venv = folder / ".venv"
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", venv], check=True)
    (packages,) = venv.glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    for stamp in (".base", ".test"):
        (venv / stamp).touch()
    return folder


def make_check(folder):
    return subprocess.run(["make", "check"], cwd=folder, text=True, capture_output=True)


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("pyport/func.py", "tc = (ci + ss", "tc = (2 * ci + ss"),
        ("legacy_fortran/func.f", "TC = (CI + SS", "TC = (2*CI + SS"),
        ("legacy_fortran/lastlt.f", "DO KL = J, NI", "DO KL = J + 1, NI"),
    ],
)
def test_make_check_names_the_file_with_the_slip(copy, file, old, new):
    sound = (copy / file).read_text()
    line = sound[: sound.index(old)].count("\n") + 1
    (copy / file).write_text(sound.replace(old, new))
    done = make_check(copy)
    (copy / file).write_text(sound)
    assert done.returncode != 0
    assert f"{file}:{line} " in done.stdout, done.stdout + done.stderr
    assert f"Look in {file}." in done.stdout


@pytest.mark.parametrize(
    ("file", "old", "new", "named"),
    [
        ("bridge/_calls.py", "arithmetic == CYBER_ROUNDED", "arithmetic != CYBER_ROUNDED", "ROUND"),
        ("golden/figures.csv", ",1.561", ",1.571", "has 1.571, and taracena.bridge gives 1.5605"),
    ],
)
def test_make_check_names_a_slip_outside_the_twins(copy, file, old, new, named):
    sound = (copy / file).read_text()
    (copy / file).write_text(sound.replace(old, new, 1))
    done = make_check(copy)
    (copy / file).write_text(sound)
    assert done.returncode != 0
    assert named in done.stdout, done.stdout + done.stderr


def test_make_check_passes_without_a_slip(copy):
    done = make_check(copy)
    assert done.returncode == 0, done.stdout + done.stderr
