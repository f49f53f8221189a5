"""Compiles a text of the appendix's listing, and runs it as an engine."""

import re
import subprocess
from collections.abc import Mapping
from pathlib import Path

from taracena import Choice, Cost, Problem, Result, Row
from taracena._crosscheck.answers.printed_report import read_report
from taracena._formats.card import write_card
from taracena._model.arithmetic import IEEE
from taracena._programs.reported import Reported

# Each pattern in the listing, and what replaces it: larger work arrays, and every digit.
EDITS = {r"\((50|100)\)": "(10000)", r"F[89]\.3": "ES25.16E3"}
FLAGS = (
    "-std=legacy -w -fcheck=bounds -ffixed-line-length-none -fno-automatic -fdefault-real-8 "
    "-ffp-contract=off -ffpe-summary=none"
)
# The thesis prints results of FUNC and SEARCH alone, but lists no program that calls them so.
# This one runs FUNC if it is given a sample size, and SEARCH if it is given 0.
CALLER = """
      COMMON /DATA1/ COSTS(4), R, T, RATE, SIZE, G0
      COMMON /DATA4/ BEST(3)
      READ (*,*) SAMPLE, COSTS, R, T, SIZE
      RATE = R/T
      IF (SAMPLE > 0) THEN
        CALL FUNC(SAMPLE, F, C, COST)
        PRINT *, F, C, COST, G0
      ELSE
        CALL SEARCH
        PRINT *, BEST
      END IF
      END
"""
SECONDS = 2  # of processor time. A run of the unchanged listing takes less than a tenth of this.


class Listing:
    """Has the units that the thesis prints results of. Each program is compiled on first use.

    ``texts`` has the source of each unit. ``unset`` is "zero" or "nan": what a real holds before
    it is set. An unset integer is zero.
    """

    def __init__(self, texts: Mapping[str, str], unset: str, folder: Path) -> None:
        self.texts, self.unset, self.folder = texts, unset, folder

    def binary(self, program: str) -> Path:
        """Raises CalledProcessError if the text does not compile, or does not link."""
        main = self.texts.get(program, CALLER)
        text = main + "".join(self.texts[unit] for unit in ("func", "search", "fibon"))
        for pattern, replacement in EDITS.items():
            text = re.sub(pattern, replacement, text)
        # Texts that differ in one program share the binaries of the others.
        path = self.folder / f"{program}-{self.unset}-{abs(hash(text))}"
        if not path.exists():
            source = path.with_suffix(".f")
            source.write_text(text)
            command = ["gfortran", *FLAGS.split(), f"-finit-real={self.unset}", source, "-o", path]
            subprocess.run(command, check=True, capture_output=True)
        return path

    def output(self, program: str, line: str) -> str:
        # A run that prints for ever is cut off by the limit on the size of a file.
        report = self.folder / "report"
        limited = f'ulimit -t {SECONDS}; ulimit -f 50000; exec "$0" > "$1"'
        command = ["sh", "-c", limited, self.binary(program), report]
        subprocess.run(command, input=f"{line}\n", text=True, check=True, capture_output=True)
        return report.read_text(errors="replace")

    def subroutine(self, problem: Problem, n: int) -> list[float]:
        line = " ".join(map(repr, (n, *problem.card[:-1])))
        return [float(word) for word in self.output("caller", line).split()]

    def func(self, problem: Problem, n: int, *, arithmetic: str = IEEE) -> Cost:
        f, c, cost, g0 = self.subroutine(problem, n)
        return Cost(f, int(c), cost, g0)

    def search(self, problem: Problem, *, arithmetic: str = IEEE) -> Choice:
        cost, c, n = self.subroutine(problem, 0)
        return Choice(int(n), int(c), cost, probes=())

    def program(self, name: str, problem: Problem) -> Result:
        rows = []
        for stage, kind, cells in read_report(self.output(name, write_card(problem))):
            numbers = {column: float(cell) for column, cell in cells.items()}
            counts = {column: int(numbers[column]) for column in ("n", "c") if column in numbers}
            rows.append(Row(stage, kind, **(numbers | counts)))
        without_value = Result(name, problem, float("nan"), tuple(rows))
        return Result(name, problem, Reported(without_value).value(1, 0, 0), tuple(rows))

    def bayes2(self, problem: Problem, *, arithmetic: str = IEEE) -> Result:
        return self.program("bayes2", problem)

    def bayes3(self, problem: Problem, *, arithmetic: str = IEEE) -> Result:
        return self.program("bayes3", problem)

    def bayes4(self, problem: Problem, *, arithmetic: str = IEEE) -> Result:
        return self.program("bayes4", problem)

    def bayes5(self, problem: Problem, *, arithmetic: str = IEEE) -> Result:
        return self.program("bayes5", problem)
