"""What a cross-check found, and the counts that follow from it."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from taracena._model.arithmetic import IEEE

from .checks import EXCUSED, NO_ANSWER, Finding
from .conventions import CONVENTIONS
from .diagnose import IDENTICAL, REPAIRED, ROUNDING, WRONG

EXPLAINED = (ROUNDING, REPAIRED)
AGREEING = (IDENTICAL, *EXPLAINED)
VERDICTS = (*AGREEING, WRONG, *NO_ANSWER, EXCUSED)


def fails(finding: Finding, allowed: Collection[str]) -> bool:
    return finding.verdict not in (IDENTICAL, EXCUSED, *allowed)


class Outcome(NamedTuple):
    """A whole cross-check. A CrosscheckReport stores these fields, in this order."""

    heading: Sequence[str]
    allowed: tuple[str, ...]
    build_fault: str | None = None  # what is wrong with our own side
    findings: Sequence[Finding] = ()
    failure: Finding | None = None  # the worst kind, narrowed down
    stopped: bool = False  # whether checks were left after a failure
    batch: bool | None = None  # None unless the port is a command
    # The digits that the port prints, for each key that agrees only that far.
    digits: dict[str, dict[str, int]] | None = None
    arithmetic: str = IEEE
    # Whether each engine has left the recorded runs; None unless our own engines were checked.
    left_record: dict[str, bool] | None = None

    def without_exception(self) -> "Outcome":
        """Drops what a Python port raised, which holds its frames and may not pickle."""
        findings = [finding._replace(error=None) for finding in self.findings]
        failure = self.failure._replace(error=None) if self.failure else None
        return self._replace(findings=findings, failure=failure)

    @property
    def passed(self) -> bool:
        return self.agreeing_runs > 0 and self.failure is None and self.build_fault is None

    @property
    def agreeing_runs(self) -> int:
        """The number of runs in which an answer was compared, and was not wrong."""
        return sum(finding.verdict in AGREEING for finding in self.findings)

    @property
    def verdicts(self) -> dict[str, int]:
        counts = Counter(finding.verdict for finding in self.findings)
        return {verdict: counts[verdict] for verdict in VERDICTS}

    @property
    def repaired(self) -> dict[str, int]:
        return _runs_with(finding.diagnosis.causes for finding in self.findings)

    @property
    def conventions(self) -> dict[str, int]:
        return {name: runs for name, runs in self.repaired.items() if name in CONVENTIONS}

    @property
    def ties(self) -> dict[str, int]:
        return _runs_with(finding.diagnosis.ties for finding in self.findings)


def _runs_with(names_of_each_run: Iterable[Iterable[str]]) -> dict[str, int]:
    """Counts the runs that have each name, the most frequent first."""
    counts: Counter[str] = Counter()
    for names in names_of_each_run:
        counts.update(names)
    return dict(counts.most_common())
