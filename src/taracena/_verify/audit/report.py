"""The whole audit, and its text."""

from collections.abc import Callable, Iterator, Sequence

from taracena._formats.terminal import columns, paragraph

from .efficiency import efficiency_entry
from .entry import HELD, REFUTED, Entry
from .precision import precision_entries
from .theory import theory_entries


def audit(progress: Callable[[str], None]) -> list[Entry]:
    entries = []
    for entry in theory_entries():
        entries.append(entry)
        progress(f"checked {entry.name}")
    progress("measuring the efficiency of the approximate methods")
    return [*entries, efficiency_entry(), *precision_entries(progress)]


def surprises(entries: Sequence[Entry]) -> list[str]:
    return [entry.name for entry in entries if entry.verdict != entry.documented]


def conclusion(entries: Sequence[Entry]) -> str:
    if names := surprises(entries):
        return f"FAILED: the verdict differs from the documented one for {', '.join(names)}."
    held, refuted = (sum(entry.verdict == v for entry in entries) for v in (HELD, REFUTED))
    return f"{held} claims held and {refuted} were refuted, all as documented."


def lines(entries: Sequence[Entry]) -> Iterator[str]:
    yield from ("A problem is written (l, kI, kV, kr, ka, r0, t0, N).", "")
    indent = " " * 9
    for entry in entries:
        yield paragraph(f"{entry.verdict.upper():9}{entry.name}: {entry.claim}", hanging=indent)
        yield paragraph(entry.evidence, indent)
        for caption, table in entry.tables:
            yield from ("", paragraph(f"{caption}:", indent))
            yield from columns(table, "<" * len(table[0]), indent)
        yield ""
    yield conclusion(entries)
