"""The Fortran gives the same bits under other compilers, flags and processors."""

import pytest
from faithful_build import drop_unfaithful_flags
from testbed.builds import build

import taracena

FAITHFUL = "-fno-fast-math", "-ffp-contract=off"


@pytest.mark.ci
@pytest.mark.parametrize(
    ("compiler", "flags", "runner"),
    [
        ("aarch64-linux-gnu-gfortran", ["-O3", "-static"], "qemu-aarch64 "),
        ("gfortran", ["-O0", "-fcheck=all,no-array-temps", "-finit-real=snan", "-ftrapv"], ""),
    ],
    ids=["arm64", "all run-time checks"],
)
def test_the_programs_agree_to_the_bit(tmp_path, compiler, flags, runner):
    command = build(tmp_path, [*flags, *FAITHFUL], compiler)
    report = taracena.crosscheck(f"{runner}{command} --digits", cases=100)
    assert report.passed, str(report)
    assert report.verdicts["identical"] == sum(report.verdicts.values()) > 500


@pytest.mark.parametrize(
    "flag",
    [
        *("-Ofast", "--optimize=fast", "-ffast-math", "--fast-math", "-funsafe-math-optimizations"),
        *(
            "-ffp-contract=fast",
            "-fno-protect-parens",
            "-mfpmath=387",
            "-mfpmath=sse,387",
            "-mpc64",
        ),
        *("-fdefault-real-8", "-fdefault-integer-8", "-freal-8-real-4", "-finteger-4-integer-8"),
        "-ffpe-trap=zero",
    ],
)
def test_only_flags_that_change_the_arithmetic_are_dropped(flag):
    kept = "-O2 -march=native '-I/my headers' -Wl,-z,now -fno-fast-math -ffp-contract=off"
    environment = {"FFLAGS": f"{flag} {kept}", "LDFLAGS": flag, "FC": f"gfortran {flag}"}
    drop_unfaithful_flags(environment)
    assert environment == {"FFLAGS": kept, "LDFLAGS": "", "FC": "gfortran"}
