"""The thesis's printed figures and examples, and recorded output of its listing.

README.md in this folder says where each file comes from.
"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from taracena._deck import read_deck
from taracena._engines import check_program_name
from taracena._problem import InputError, Problem, whole

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["example", "figures", "report"]

_FOLDER = Path(__file__).parent


def example(number: int) -> Problem:
    """Example 1 to 9 of the thesis."""
    return _deck(f"example{whole('the example number', number, 1, 9)}")[0]


def figures() -> pd.DataFrame:
    """Each printed result: its table, row and column, and its digits as text."""
    return _table("figures")


def report(number: int, program: str) -> str:
    """The listing's report for an example and a program that the thesis ran on it."""
    check_program_name(program)
    number = whole("the example number", number, 1, 9)
    path = _FOLDER / "reports" / f"example{number}-{program}.txt"
    if not path.exists():
        raise InputError(f"the thesis did not run {program} on Example {number}")
    return path.read_text(encoding="ascii")


def _deck(name: str) -> list[Problem]:
    return read_deck(_FOLDER / "decks" / f"{name}.deck")


def _table(name: str) -> pd.DataFrame:
    import pandas as pd

    return pd.read_csv(_FOLDER / f"{name}.csv", dtype=str, keep_default_na=False)
