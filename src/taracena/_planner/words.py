"""Methods, policies and money in plain words."""

from collections.abc import Iterable, Iterator
from typing import Any

from taracena._formats.plan_words import instruction, span
from taracena._formats.terminal import columns, paragraph
from taracena._model.lots import Lots
from taracena._model.plan import Plan

METHOD_NAMES = {
    "optimal": "optimal plan",
    "scheme": "switching scheme",
    "exact": "1983 exact method",
    "1": "1983 Method 1",
    "2a": "1983 Method 2A",
    "2b": "1983 Method 2B",
}


_MORE_EXACTLY = "; more exactly, "


def more_exactly(released: str, exact: str) -> str:
    """A warning that starts as programs expect it to, and goes on in the terms of the log."""
    return released if exact == released else f"{released}{_MORE_EXACTLY}{exact}"


def for_a_reader(warnings: Iterable[str]) -> list[str]:
    """The warnings without the starts that are only there for programs, and without repeats."""
    return list(dict.fromkeys(warning.split(_MORE_EXACTLY, 1)[-1] for warning in warnings))


def policy_lines(lines: Iterable[tuple[Any, ...]], lots: Lots) -> Iterator[str]:
    """The table that an inspector follows."""
    yield paragraph(
        "Keep two running totals over all lots so far: items inspected, and defectives found. "
        "Before each lot, find the line with its number and those totals."
    )
    rows = [("lot", "inspected", "defectives", "do this")]
    for lot, inspected, first, last, *plan in lines:
        words = instruction(Plan._make(plan), lots.size(lot))
        rows.append((str(lot), str(inspected), span(first, last), words))
    yield from ("", *columns(rows, ">>><"))


def fate_of_lot(n: int, size: int, accepted: bool) -> str:
    """What becomes of a lot. One that was all inspected has nothing left to accept or reject."""
    if n == size:
        return "keep the good items"
    return "accept" if accepted else "reject"


def money(amount: float) -> str:
    """An amount to two decimals, or a small one to three digits."""
    if 0 < abs(amount) < 1:
        return f"{amount:.3g}"
    return f"{amount:,.2f}"
