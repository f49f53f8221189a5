"""Compiles the appendix's listing with our Cyber words, and holds the Fortran engine to it.

Two orders of operations can give the same IEEE bits and different ones on the Cyber, so
agreement in IEEE does not settle this.   usage: python studies/cyber_listing.py LISTING [PROBLEMS]
"""

import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from testbed.builds import FORTRAN

from taracena import Problem, bridge, first_difference
from taracena._crosscheck.cases import edge_cases, random_problems
from taracena._crosscheck.checks import quick_programs
from taracena._model.arithmetic import CYBER_ROUNDED, WORDS, card_in
from taracena._model.cyber import CyberStop
from taracena._model.problem import describe
from taracena._model.result import PROGRAMS

STOPPED = 3  # the exit status of a run that the Cyber would have stopped
# Each pattern in the listing, and what replaces it.
EDITS = {
    # Reals become words, which have generic intrinsics and few sums with integers.
    r"(?m)^ +(PROGRAM|SUBROUTINE) .*": r"\g<0>\n      USE REALS\n      IMPLICIT TYPE(DP) (A-H,O-Z)",
    r"AMAX1\(0\.0": "MAX(ZERO",
    r"A(MIN|MAX)1": r"\1",
    "FLOAT": "DBLE",
    "IFIX": "INT",
    r"([=(])1([-+])|(?<=CRA)(-)1": r"\1\g<3>1.0\2",
    # Larger arrays, and every digit in and out.
    "101": "501",
    r"\((50|100)\)": "(10000)",
    r"READ \(5,1\)": "READ (5,*)",
    r"F8\.3": "ES25.16E3",
    # The exit status tells of a stop.
    r"(?m)^ +STOP$": "      CALL FINISH",
}
MACHINE = """
      BLOCK DATA
      COMMON /CYBER/ IROUND, ISTOP
      DATA IROUND, ISTOP /{round}, 0/
      END
      SUBROUTINE FINISH
      COMMON /CYBER/ IROUND, ISTOP
      IF (ISTOP /= 0) STOP {stopped}
      END
"""
FLAGS = "-std=legacy -w -O1 -fcheck=bounds -ffixed-line-length-none -fno-automatic"
DOUBLES = "-fdefault-real-8 -fdefault-double-8"


def build(folder: Path, listing: Path, program: str, arithmetic: str) -> Path:
    """Compiles one program of the listing in this arithmetic, and returns its path."""
    units = program, "func", "search", "fibon"
    text = "".join((listing / f"{unit}.f").read_text() for unit in units)
    for pattern, replacement in EDITS.items():
        text = re.sub(pattern, replacement, text)
    text += MACHINE.format(round=int(arithmetic == CYBER_ROUNDED), stopped=STOPPED)
    (folder / "listing.f").write_text(text)
    words = FORTRAN / "cyber/instructions.f", FORTRAN / "cyber/reals.f"
    command = ["gfortran", *FLAGS.split(), *DOUBLES.split(), *words, "listing.f", "-o", program]
    subprocess.run(command, cwd=folder, check=True)
    return folder / program


def verdict(binary: Path, problem: Problem, arithmetic: str) -> str:
    """Runs the listing's program and ours on one problem, and says how they compare."""
    try:
        ours = getattr(bridge, binary.name)(problem, arithmetic=arithmetic)
    except CyberStop:
        ours = None
    if ours is not None and ours.departures:
        return "no 1983 answer"
    card = " ".join(map(repr, (problem.lots, *card_in(arithmetic, problem))))
    theirs = subprocess.run(binary, input=card, text=True, capture_output=True, timeout=60)
    if ours is None and theirs.returncode == STOPPED:
        return "both stop"
    both_answered = ours is not None and theirs.returncode == 0
    if both_answered and first_difference(ours, theirs.stdout) is None:
        return "identical"
    print("different:", binary.name, describe(problem))
    return "different"


def main(script: Path, count: int) -> int:
    problems = [*edge_cases(), *random_problems(count, 1983)]
    status = 0
    for arithmetic in WORDS:
        with tempfile.TemporaryDirectory() as folder:
            built = {p: build(Path(folder), script.parent, p, arithmetic) for p in PROGRAMS}
            tally = Counter(
                verdict(built[program], problem, arithmetic)
                for problem in problems
                for program in quick_programs(problem, PROGRAMS)
            )
        print(arithmetic, dict(tally))
        if "different" in tally:
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), int(sys.argv[2]) if len(sys.argv) > 2 else 2000))
