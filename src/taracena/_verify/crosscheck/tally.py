"""Counts the findings of a cross-check, and puts them in words."""

from collections import Counter
from collections.abc import Iterator

from taracena._formats.deck import write_card
from taracena._formats.terminal import columns, counted
from taracena._model.checks import InputError
from taracena._model.problem import plain

from .checks import AGREED, DIFFERED, Finding

_EXCUSED = ", where the 1983 code fails too (docs/faults.md)"


class Tally:
    def __init__(self) -> None:
        self.counts: Counter[tuple[str, str]] = Counter()
        self.agreed = 0
        self.first_failure: Finding | None = None

    def add(self, finding: Finding) -> None:
        agreed = finding.outcome == AGREED
        name = f"recorded {finding.program}" if finding.recorded else finding.program
        self.counts[name, finding.outcome + _EXCUSED * (finding.excused and not agreed)] += 1
        self.agreed += agreed
        if finding.failed and not self.first_failure:
            self.first_failure = finding

    @property
    def passed(self) -> bool:
        return self.agreed > 0 and not self.first_failure

    def lines(self) -> Iterator[str]:
        rows = [(name, f"{runs:,}", words) for (name, words), runs in sorted(self.counts.items())]
        yield from (*columns(rows, "<><"), "")
        if self.first_failure:
            yield from _failure_lines(self.first_failure)
        elif self.agreed:
            left_out = self.counts.total() - self.agreed
            rest = f"; {left_out:,} more had no 1983 answer to compare" if left_out else ""
            yield f"No difference in {counted(self.agreed, 'run')}{rest}."
        else:
            yield "FAILED: nothing could be compared."


def _failure_lines(finding: Finding) -> Iterator[str]:
    problem, outcome = finding.problem, finding.outcome
    try:
        deck = write_card(problem)
    except InputError:
        deck = " ".join(map(plain, (problem.lots, *problem.card)))
    yield f"FAILED. {'First difference' if outcome == DIFFERED else f'The program {outcome}'}:"
    yield f"  {finding.detail}"
    yield from ("This deck repeats it (give it to --deck, or to taracena run):", deck)
