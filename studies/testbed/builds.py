"""Builds the four stand-alone programs with any compiler and flags."""

import os
import shlex
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

from taracena._model.result import PROGRAMS

FORTRAN = Path(__file__).parents[2] / "legacy_fortran"
FUSED = ("-O2", "-march=native", "-ffp-contract=fast")
REORDERED = ("-Ofast", "-march=native", "-fno-protect-parens")


def build(folder: Path, flags: Sequence[str], compiler: str = "gfortran") -> str:
    """Returns the command for --against."""
    folder.mkdir(parents=True, exist_ok=True)
    modules = [FORTRAN / "reals.f", FORTRAN / "blocks.f"]
    units = modules + sorted(set(FORTRAN.glob("*.f")) - set(modules))
    _run(folder, compiler, *flags, "-c", *units, *FORTRAN.glob("standalone/*.f"))
    objects = sorted(folder.glob("*.o"))
    for program in PROGRAMS:
        macros = f"-DMETHOD={program}", f"-DEXACT=.{program == 'bayes2'}."
        main = FORTRAN / "standalone/main.F"
        _run(folder, compiler, *flags, *macros, main, *objects, "-o", program)
    return f"{folder}/{{program}}"


def build_listing(folder: Path, script: Path, flags: Sequence[str]) -> str:
    """The listing's own script compiles it, so it is shown a gfortran that adds the flags."""
    folder.mkdir(parents=True)
    shim = folder / "gfortran"
    shim.write_text(f'#!/bin/sh\nexec {shutil.which("gfortran")} "$@" {" ".join(flags)}\n')
    shim.chmod(0o755)
    path = f"PATH={folder}{os.pathsep}{os.environ['PATH']}"
    return shlex.join(["env", path, f"TMPDIR={folder}", str(script)])


def build_example(folder: Path) -> str:
    source = FORTRAN.parent / "examples/method2b.c"
    _run(folder, "cc", "-O2", "-Wall", "-Werror", source, "-lm", "-o", "method2b")
    return f"{folder}/method2b {{program}}"


def _run(folder: Path, *command: object) -> None:
    subprocess.check_call([str(word) for word in command], cwd=folder)
