"""Looks up the plans of MIL-STD-105E, and reads how a plant runs it.

letters.csv has the code letter for each lot size and inspection level. A row holds from its size
up to the next row's. plans.csv has the plan for each kind of inspection, code letter and AQL.

We did not see the printed tables. The plans were generated from the tables' diagonal pattern, and
then compared with two R packages. AQLSchemes has the same plan in 767 of 768 cells, and we took
the other cell from it (tightened, letter A, AQL 10). Planesmuestra has the same acceptance
numbers, except in 13 tightened plans on one diagonal. Both have the same code letters.
"""

import csv
import re
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from taracena._model.checks import InputError

DEFAULT_LEVEL = "II"
_TITLE = "MIL-STD-105E"
_HIGHEST_AQL = 10
_ROMAN = {"1": "I", "2": "II", "3": "III"}
_NAME = re.compile(
    rf"(?: {_TITLE} [\s,;]* )? AQL [\s=:]* (?P<aql> [0-9]* [.,]? [0-9]+ ) \s* %? [\s,;]*"
    r"(?: (?:level)? [\s=:]* (?P<level> [a-z]\S* | (?<=[\sl]) \S+ ) )?",
    re.IGNORECASE | re.VERBOSE,
)
_START = re.compile(r"[\s,;]+(?:and\s+)?from\s+(normal|tightened|reduced)\b", re.IGNORECASE)
_NEVER_REDUCES = re.compile(r"[\s,;]+(?:and\s+)?without\s+reduced\b", re.IGNORECASE)


class StandardPlan(NamedTuple):
    """Inspect ``n`` items. Accept with at most ``accept`` defectives; reject from ``reject`` on."""

    n: int
    accept: int
    reject: int


class StandardPlans(NamedTuple):
    """The standard's plans for one lot, under each kind of inspection."""

    normal: StandardPlan
    tightened: StandardPlan
    reduced: StandardPlan


class Standard(NamedTuple):
    """The standard as one plant runs it.

    The acceptable quality level (AQL) and the inspection level are spelt as the tables spell them.
    ``start`` is the kind of inspection that the next lot gets. Unless it ``reduces``, the plant
    never goes on to reduced inspection.
    """

    aql: str
    level: str
    start: str = "normal"
    reduces: bool = True

    def __str__(self) -> str:
        """The name, which ``standard_named`` reads back."""
        name = f"{_TITLE}, AQL {self.aql}, level {self.level}"
        if self.start != "normal":
            name += f", from {self.start}"
        return name if self.reduces else f"{name}, without reduced"

    def plans(self, size: int) -> StandardPlans:
        """The plans for a lot of this size. A lot no larger than the sample is all inspected."""
        letter = self.letter(size)
        plans = [_plans()[kind, letter, self.aql] for kind in StandardPlans._fields]
        return StandardPlans(*(plan._replace(n=min(plan.n, size)) for plan in plans))

    def letter(self, size: int) -> str:
        """The code letter. The table starts with lots of 2, and that row serves for 1 too."""
        letters = _rows("letters.csv")
        reached = [row for row in letters if int(row["lot_size_from"]) <= size]
        row = reached[-1] if reached else letters[0]
        return row[self.level]


def standard_named(text: str) -> Standard:
    """Reads text such as "AQL 1.0", or "AQL 0.65 level S-3 from tightened without reduced"."""
    starts = {start.lower() for start in _START.findall(text)}
    reduces = not _NEVER_REDUCES.search(text)
    match = _NAME.fullmatch(_NEVER_REDUCES.sub("", _START.sub("", text)).strip())
    if not match or len(starts) > 1 or (match["level"] or "").lower() in StandardPlans._fields:
        raise InputError(
            "name the standard as in 'AQL 1.0' or 'AQL 1.0 level II', which may be followed by "
            f"'from reduced', 'from tightened' or 'without reduced', not {text!r}; {_aqls_known()}"
        )
    start = starts.pop() if starts else "normal"
    if start == "reduced" and not reduces:
        raise InputError("the standard cannot be both 'from reduced' and 'without reduced'")
    level = _level_named(match["level"] or DEFAULT_LEVEL)
    return Standard(_aql_named(match["aql"]), level, start, reduces)


def aqls() -> list[str]:
    """The AQLs of the tables, in percent, from the smallest up."""
    return list(dict.fromkeys(row["aql"] for row in _rows("plans.csv")))


def levels() -> list[str]:
    """The inspection levels, from the one with the smallest samples up."""
    return [heading for heading in _rows("letters.csv")[0] if heading != "lot_size_from"]


def _aql_named(number: str) -> str:
    percent = float(number.replace(",", "."))
    for aql in aqls():
        if float(aql) == percent:
            return aql
    if percent > _HIGHEST_AQL:
        raise InputError(
            f"AQLs above {_HIGHEST_AQL} are not supported: {_TITLE} has them only for defects per "
            f"hundred units, and the planner counts defective items; {_aqls_known()}"
        )
    raise InputError(f"AQL {number} is not in the tables of {_TITLE}; {_aqls_known()}")


def _aqls_known() -> str:
    return f"the AQLs, in percent, are {', '.join(aqls())}"


def _level_named(name: str) -> str:
    """The general levels may also be written as 2, GII or G-2."""
    spelt = re.sub(r"^G-?(?=[I123])", "", name.upper())
    for level in levels():
        if _ROMAN.get(spelt, spelt) in (level, level.replace("-", "")):
            return level
    raise InputError(f"the inspection level must be one of {', '.join(levels())}, not {name!r}")


@cache
def _plans() -> dict[tuple[str, str, str], StandardPlan]:
    plans = {}
    for row in _rows("plans.csv"):
        plan = StandardPlan(int(row["n"]), int(row["accept"]), int(row["reject"]))
        plans[row["inspection"], row["letter"], row["aql"]] = plan
    return plans


@cache
def _rows(name: str) -> list[dict[str, str]]:
    text = files(__package__).joinpath(name).read_text(encoding="ascii")
    return list(csv.DictReader(text.splitlines()))
