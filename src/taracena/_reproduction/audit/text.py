"""The audit as text: in full, or in brief with only what needs a reader's attention."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from taracena._formats.terminal import columns, paragraph

from .entry import CORRECTED, DEFINITION, HELD, REFUTED, UNTESTED, Entry
from .report import conclusion

_NOTATION = "A problem is written (l, kI, kV, kr, ka, r0, t0, N)."
_WHERE_TO_LOOK = (
    "For a claim's wording and evidence, name it, as in: taracena audit 'Equation 3.17'. "
    "The option --evidence gives them all, and docs/thesis/errata.md lists the corrections."
)
# In a list of names, these words are written only once.
_FIRST_WORDS = ("Theorem", "Corollary", "Equation", "Symbol")


def full_lines(entries: Sequence[Entry]) -> Iterator[str]:
    """Yields each claim with its evidence."""
    yield _NOTATION
    yield ""
    indent = _indent(entries)
    for entry in entries:
        yield from _in_full(entry, indent)
        yield ""
    yield paragraph(conclusion(entries))


def brief_lines(entries: Sequence[Entry]) -> Iterator[str]:
    """Yields, part by part, the names of what held, each misprint, and each refutation."""
    yield _NOTATION
    indent = _indent(entries)
    for part, in_part in groupby(entries, key=lambda entry: entry.part):
        yield ""
        yield part
        yield "-" * len(part)
        yield from _part_in_brief(list(in_part), indent)
    yield ""
    yield paragraph(_WHERE_TO_LOOK)
    yield ""
    yield paragraph(conclusion(entries))


def _part_in_brief(entries: list[Entry], indent: str) -> Iterator[str]:
    as_documented = [entry for entry in entries if entry.verdict == entry.documented]
    for verdict in (HELD, DEFINITION):
        if names := [entry.name for entry in as_documented if entry.verdict == verdict]:
            yield _after_verdict(verdict, _listed(names), indent)
    for entry in as_documented:
        if entry.verdict == CORRECTED:
            yield _after_verdict(CORRECTED, f"{entry.name}: {entry.correction}", indent)
    for entry in entries:
        if entry.tables or entry.verdict != entry.documented:
            yield from _in_full(entry, indent)
        elif entry.verdict == REFUTED:
            words = f"{entry.name}: {entry.claim} {entry.correction}".strip()
            yield _after_verdict(REFUTED, words, indent)


def _listed(names: Sequence[str]) -> str:
    """Lists names as in "Theorem 3.1, 3.2; Corollary 3.1". A bound is called an equation."""
    groups = []
    same_kind = [name.replace("Bound ", "Equation ") for name in names]
    for word, group in groupby(same_kind, key=lambda name: name.split()[0]):
        if word in _FIRST_WORDS:
            groups.append(f"{word} {', '.join(name.split()[1] for name in group)}")
        else:
            groups.extend(group)
    return "; ".join(groups)


def _in_full(entry: Entry, indent: str) -> Iterator[str]:
    yield _after_verdict(entry.verdict, f"{entry.name}: {entry.claim}", indent)
    if entry.correction:
        yield paragraph(entry.correction, indent)
    yield paragraph(entry.evidence, indent)
    for caption, table in entry.tables:
        yield ""
        yield paragraph(f"{caption}:", indent)
        yield from columns(table, "<" * len(table[0]), indent)


def _indent(entries: Sequence[Entry]) -> str:
    return " " * (1 + max(map(len, [UNTESTED, *(entry.verdict for entry in entries)])))


def _after_verdict(verdict: str, text: str, indent: str) -> str:
    return paragraph(verdict.upper().ljust(len(indent)) + text, hanging=indent)
