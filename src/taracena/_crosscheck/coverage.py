"""How much a cross-check compared: which keys, how often, and over what range of problems."""

from collections import Counter
from typing import NamedTuple

from taracena._model.call import UNITS, Call
from taracena._model.plan import Plan
from taracena._model.result import PROGRAMS
from taracena._model.rows import Row

from .answers.port_answer import keys_of
from .outcome import AGREEING, Outcome

_INNER_KEYS = {"plan": Plan._fields, "rows": Row._fields}
COSTS_AND_PRIOR = ("ki", "kv", "kr", "ka", "r0", "t0")
BEFORE_LAST_LOT = "items_before_last_lot"

Span = tuple[float, float]  # the least and the greatest value


class KeyCoverage(NamedTuple):
    """How often each key of one unit was compared."""

    unit: str
    runs: int
    comparisons: dict[str, int]  # the runs in which a key was compared, for each that ever was

    @property
    def compared(self) -> list[str]:
        return [key for key in keys_of(self.unit) if key in self.comparisons]

    @property
    def not_compared(self) -> list[str]:
        """The other keys, with those that a plan or the rows lack if they were compared."""
        possible = list(keys_of(self.unit))
        for key, inner_keys in _INNER_KEYS.items():
            if key in self.comparisons:
                possible += [f"{key}.{inner}" for inner in inner_keys]
        return [key for key in possible if key not in self.comparisons]


def key_coverage(outcome: Outcome) -> list[KeyCoverage]:
    """Counts the comparisons of each unit that had any."""
    coverage = []
    for unit in UNITS:
        of_each_run = [f.compared for f in outcome.findings if f.call.unit == unit and f.compared]
        counts = Counter(key for keys in of_each_run for key in keys)
        if counts:
            coverage.append(KeyCoverage(unit, len(of_each_run), dict(sorted(counts.items()))))
    return coverage


def range_covered(outcome: Outcome) -> dict[str, dict[str, Span]]:
    """Returns the span of each field of the problems, over the runs of each unit that agreed."""
    covered = {}
    for unit in UNITS:
        calls = [f.call for f in outcome.findings if f.call.unit == unit and f.verdict in AGREEING]
        values: dict[str, set[float]] = {}
        for call in calls:
            for name, value in _measures(call).items():
                values.setdefault(name, set()).add(value)
        if values:
            covered[unit] = {name: (min(seen), max(seen)) for name, seen in values.items()}
    return covered


def _measures(call: Call) -> dict[str, float]:
    """Returns the fields that bear on a call. Only the programs know of more than one lot."""
    problem = call.problem
    measures = {name: getattr(problem, name) for name in (*COSTS_AND_PRIOR, "lot_size")}
    if call.unit in PROGRAMS:
        measures["lots"] = problem.lots
        measures[BEFORE_LAST_LOT] = (problem.lots - 1) * problem.lot_size
    return measures
