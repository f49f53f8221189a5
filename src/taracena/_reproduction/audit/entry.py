"""What the audit says of one claim."""

from typing import NamedTuple

HELD, CORRECTED, REFUTED = "held", "corrected", "refuted"
DEFINITION, UNTESTED = "definition", "untested"

# The audit reports its claims in these parts, in this order.
THEOREMS = "Theorems and corollaries"
EQUATIONS = "Numbered equations"
CHAPTER_3 = "Other statements of chapter 3"
CHAPTER_4 = "Algorithms and statements of chapter 4"
CHAPTER_5 = "Statements of chapter 5"
SYMBOLS = "Symbols of the appendix"
PRECISION = "Precision of the printed figures"
PARTS = (THEOREMS, EQUATIONS, CHAPTER_3, CHAPTER_4, CHAPTER_5, SYMBOLS, PRECISION)

# The first row of a table is its heading.
Table = list[tuple[str, ...]]


class Entry(NamedTuple):
    """One claim, with its verdict and the evidence for that verdict."""

    name: str
    claim: str
    documented: str  # The verdict that docs/thesis/audit.md and errata.md give.
    verdict: str
    evidence: str
    tables: tuple[tuple[str, Table], ...] = ()  # Each table comes after its caption.
    part: str = ""
    # This names the misprint, or the condition under which a refuted claim holds.
    correction: str = ""
