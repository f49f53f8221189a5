"""What was found in past lots, and what the log calls each of them."""

import re
from collections.abc import Iterable
from typing import NamedTuple


class LotName(NamedTuple):
    """What a user calls a lot. ``print`` gives "lot A17", "the lot of 3 Jan" or "line 12"."""

    kind: str  # "lot", "date", "line", or any other noun that makes its plural with an s
    text: str  # as the log writes it
    line: int | None = None  # in the file; given only if another lot has the same text

    def __str__(self) -> str:
        noun = "the lot of" if self.kind == "date" else self.kind
        return f"{noun} {self.exact_text}"

    @property
    def exact_text(self) -> str:
        return self.text if self.line is None else f"{self.text} (line {self.line})"

    def through(self, last: "LotName") -> str:
        """Name the lots from this one to a later one, as in "lots A17 to A20".

        No range runs backwards, even if the newest lot is first or the lots' numbers fall.
        """
        if self == last:
            return str(self)
        if self.kind != last.kind:
            return f"{self} to {last}"
        if self.kind == "date":
            return f"the lots of {self.exact_text} to {last.exact_text}"
        if _numbers_in(self.text) <= _numbers_in(last.text):
            return f"{self.kind}s {self.exact_text} to {last.exact_text}"
        if self.kind in ("line", "row"):
            return f"{self.kind}s {last.exact_text} to {self.exact_text}"
        return f"{self} and the later lots up to {last.exact_text}"


def _numbers_in(text: str) -> list[int]:
    return [int(digits) for digits in re.findall(r"[0-9]{1,18}", text)]


class Record(NamedTuple):
    """One entry for each sampled lot, in time order.

    ``names`` is empty in a record that was not read from a log, or that an early release stored.
    """

    rows: tuple[int, ...]  # as --since counts them: the data rows of the table, from 1
    inspected: tuple[int, ...]
    defectives: tuple[int, ...]
    names: tuple[LotName, ...] = ()
    chosen: str = ""  # what --where chose, as in "Supplier Acme"

    def part(self, first: int, end: int | None = None) -> "Record":
        return self.only(range(len(self.rows))[first:end])

    def only(self, places: Iterable[int]) -> "Record":
        """Return the lots at these places, counted from 0."""
        places = list(places)
        return self._replace(
            rows=tuple(self.rows[place] for place in places),
            inspected=tuple(self.inspected[place] for place in places),
            defectives=tuple(self.defectives[place] for place in places),
            names=tuple(self.names[place] for place in places) if self.names else (),
        )

    def name(self, place: int) -> LotName:
        """Return the name of the lot at a place, counted from 0, or from the end if negative."""
        return self.names[place] if self.names else LotName("row", str(self.rows[place]))

    def span(self) -> str:
        """Name all the lots, as in "lots A17 to A20"."""
        return self.name(0).through(self.name(-1))

    @property
    def rate(self) -> float:
        return sum(self.defectives) / sum(self.inspected)
