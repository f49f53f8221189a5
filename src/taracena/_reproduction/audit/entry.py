"""What the audit says of one claim."""

from collections.abc import Iterator
from typing import NamedTuple

HELD, REFUTED, UNTESTED = "held", "refuted", "untested"

# The first row of a table is its heading.
Table = list[tuple[str, ...]]

# The test of a claim yields one result for each case that meets the claim's premise. The result
# is True if the claim holds there. Otherwise it is False, or words that show the failure.
Cases = Iterator[bool | str]


class Entry(NamedTuple):
    """One claim, with its verdict and the evidence for that verdict."""

    name: str
    claim: str
    documented: str  # The verdict that docs/thesis/audit.md gives.
    verdict: str
    evidence: str
    tables: tuple[tuple[str, Table], ...] = ()  # Each table comes after its caption.
