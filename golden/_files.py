"""Reads the files of this folder, for the rest of the package."""

from __future__ import annotations

import csv
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from taracena._formats.deck import parse_deck, read_deck
from taracena._model.arithmetic import CYBER, CYBER_ROUNDED
from taracena._model.frames import PANDAS
from taracena._model.problem import Problem

if TYPE_CHECKING:
    import pandas as pd

FOLDER = Path(__file__).parent
FIGURE_3_DEFECTIVES = (1, 2)  # what section 5.1 supposes that lots 1 and 2 show


def cyber_values(arithmetic: str) -> list[tuple[str, Problem, float]]:
    """Programs and problems, each with the V that an emulator's instructions gave."""
    runs = []
    for program, deck, unrounded, rounded in table_rows("recorded/cyber"):
        (problem,) = parse_deck(deck)
        value = unrounded if arithmetic == CYBER else rounded
        runs.append((program, problem, float(value)))
    return runs


class Fault(NamedTuple):
    """A fault of the 1983 code, with a program and a problem that show it in IEEE doubles."""

    program: str
    problem: Problem
    symptom: str
    cause: str
    on_cyber: dict[str, Problem | None]  # in each arithmetic, a problem that it strikes, if any


def known_faults() -> dict[str, Fault]:
    faults = {}
    for name, program, deck, symptom, cause, unrounded, rounded in table_rows("faults"):
        (problem,) = parse_deck(deck)
        on_cyber = {
            CYBER: _problem_on_cyber(unrounded, problem),
            CYBER_ROUNDED: _problem_on_cyber(rounded, problem),
        }
        faults[name] = Fault(program, problem, symptom, cause, on_cyber)
    return faults


def _problem_on_cyber(cell: str, in_ieee: Problem) -> Problem | None:
    """Reads one of the last two columns of faults.csv."""
    if cell == "none":
        return None
    if cell == "same":
        return in_ieee
    return parse_deck(cell)[0]


def stored_deck(name: str) -> list[Problem]:
    return read_deck(FOLDER / "decks" / f"{name}.deck")


def table_rows(name: str) -> list[list[str]]:
    """A table without its heading. It needs no pandas, which is slow to load."""
    with (FOLDER / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))[1:]


def table_records(name: str) -> list[dict[str, str]]:
    """The rows of a table, each with its cells by their headings."""
    with (FOLDER / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def table_frame(name: str) -> pd.DataFrame:
    with PANDAS:
        import pandas as pd

        return pd.read_csv(FOLDER / f"{name}.csv", dtype=str, keep_default_na=False)
