"""All that is known of a supplier."""

from collections.abc import Sequence
from typing import NamedTuple

from taracena._planner.logs.record import Record

from .records import Findings
from .steadiness import STEADY


class Evidence(NamedTuple):
    """``results`` are those of the history, and ``prior`` is the user's r0 and t0, if any."""

    findings: Findings | None
    results: Sequence[tuple[int, int]]
    prior: tuple[float, float] | None
    change_every: float | None

    @property
    def shows_changes(self) -> bool:
        """Whether the rate changes or wanders within the lots that are used."""
        return self.findings is not None and self.findings.within.verdict != STEADY

    @property
    def on_record(self) -> list[tuple[int, int]]:
        """The samples of the lots that are used."""
        return samples_of(self.findings.used) if self.findings else []

    @property
    def must_sample_first(self) -> bool:
        """Whether a scheme that samples at all must do so in step 0.

        A record does not say how many lots have passed unseen since its last sample, and a history
        does. But a history that shows a new change gets the scheme that the same record would.
        """
        if not self.results:
            return True
        last_sample_size, _ = self.results[-1]
        return bool(self.findings and self.findings.history_broke_it and last_sample_size > 0)


def samples_of(record: Record) -> list[tuple[int, int]]:
    """The items inspected and the defectives found in each lot."""
    return list(zip(record.inspected, record.defectives, strict=True))
