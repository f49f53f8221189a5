"""The thesis's printed figures and examples, and recorded output of its listing.

README.md in this folder says where each file comes from.
"""

from __future__ import annotations

import csv
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from taracena._formats.deck import parse_deck, read_deck
from taracena._model.arithmetic import CYBER, CYBER_ROUNDED
from taracena._model.checks import InputError, whole
from taracena._model.frames import PANDAS
from taracena._model.limits import check_program_name
from taracena._model.problem import Problem
from taracena._model.result import Result
from taracena._model.rows import Row

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["example", "figures", "recorded", "report"]

_FOLDER = Path(__file__).parent
_FIGURE_3_DEFECTIVES = (1, 2)  # what section 5.1 supposes that lots 1 and 2 show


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


def recorded() -> list[Result]:
    """Runs of the listing at full precision, chosen to reach every branch of the engines."""
    rows: dict[str, list[Row]] = {}
    for run, stage, kind, *cells in _rows("recorded/rows"):
        numbers: dict[str, Any] = {
            name: (int if name in ("n", "c") else float)(cell)
            for name, cell in zip(Row._fields[2:], cells, strict=True)
            if cell
        }
        rows.setdefault(run, []).append(Row(int(stage), kind, **numbers))
    return [
        Result(program, parse_deck(card, deck_format="card")[0], float(value), tuple(rows[run]))
        for run, program, card, value in _rows("recorded/runs")
    ]


def _cyber_values(arithmetic: str) -> list[tuple[str, Problem, float]]:
    """Programs and problems, each with the V that an emulator's instructions gave."""
    return [
        (program, parse_deck(deck)[0], float(unrounded if arithmetic == CYBER else rounded))
        for program, deck, unrounded, rounded in _rows("recorded/cyber")
    ]


class _Fault(NamedTuple):
    program: str
    problem: Problem
    symptom: str
    cause: str
    on_cyber: dict[str, Problem | None]  # in each arithmetic, a problem that it strikes, if any


def _faults() -> dict[str, _Fault]:
    faults = {}
    for name, program, deck, symptom, cause, *others in _rows("faults"):
        (problem,) = parse_deck(deck)
        known = {"same": problem, "none": None}
        on_cyber = {
            arithmetic: known[text] if text in known else parse_deck(text)[0]
            for arithmetic, text in zip((CYBER, CYBER_ROUNDED), others, strict=True)
        }
        faults[name] = _Fault(program, problem, symptom, cause, on_cyber)
    return faults


def _deck(name: str) -> list[Problem]:
    return read_deck(_FOLDER / "decks" / f"{name}.deck")


def _rows(name: str) -> list[list[str]]:
    """A table without its heading. It needs no pandas, which is slow to load."""
    with (_FOLDER / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))[1:]


def _table(name: str) -> pd.DataFrame:
    with PANDAS:
        import pandas as pd

        return pd.read_csv(_FOLDER / f"{name}.csv", dtype=str, keep_default_na=False)
