"""Prints what solve found, as text, JSON or CSV."""

import json
import re
from collections.abc import Sequence
from dataclasses import asdict, fields
from typing import Any

from taracena._planner.batch import Answer
from taracena._planner.comparing import PlanInUse
from taracena._planner.scheme_words import scheme_lines
from taracena._planner.solution import FIGURE_COLUMNS, LATER_COLUMNS, Solution, remarks_on
from taracena._planner.solution_text import policy_page
from taracena._planner.words import policy_lines
from taracena._programs.policy import lots_left, lots_of, table_lines

from .streams import print_csv, print_json, print_lines, warn

SOLUTION_KEYS = tuple(
    f.name for f in fields(Solution) if f.name != "policy" and not f.name.startswith("_")
)


def print_solutions(solutions: Sequence[Solution], style: str) -> None:
    """In JSON, one solution is an object, and several are a list."""
    if style == "json":
        print_json(nested(solutions[0]) if len(solutions) == 1 else list(map(nested, solutions)))
    elif style == "csv":
        print_records([row for solution in solutions for row in _csv_rows(solution)])
    elif len(solutions) == 1:
        print(solutions[0])
    else:
        print("\n\n".join(f"Problem {i}\n\n{each}" for i, each in enumerate(solutions, 1)))


def _csv_rows(solution: Solution) -> list[dict[str, object]]:
    record = Answer(1, [], solution).record() | _extras(solution)
    later = _later_extras(solution)
    return [record | rates | later for rates in _rate_rows(solution) or [{}]]


def print_policy(solution: Solution, style: str) -> None:
    lines, shortfall = table_lines(solution.policy)
    if shortfall:
        warn(shortfall)
    if style == "json":
        print_json([line._asdict() for line in lines])
    elif style == "csv":
        print_csv(lines[0]._fields, lines)
    else:
        lots, scheme = lots_of(solution.policy), solution.scheme
        left = lots_left(solution.policy)
        table = scheme_lines(scheme, left) if scheme else policy_lines(lines, lots)
        print_lines(policy_page(solution, remarks_on(solution), table))


def print_records(records: list[dict[str, object]]) -> None:
    names = list(dict.fromkeys(name for record in records for name in record))
    rows = ([_as_text(record.get(name)) for name in names] for record in records)
    print_csv([str(_as_text(name)) for name in names], rows)


def nested(solution: Solution) -> dict[str, object]:
    first = "method", "lot", "plan", *FIGURE_COLUMNS, "outcomes", "warnings", *LATER_COLUMNS
    return {
        "problem": asdict(solution.problem),
        **{name: _data(getattr(solution, name)) for name in first},
        "lot_sizes": solution.lot_sizes,
        "records": _public(solution.records),
        "compare": _plan_in_use(solution.compare),
        "rates": _data(solution.rates),
        "scheme": _data(solution.scheme),
        "replay": _data(solution.replay),
        "saving_range": solution.saving_range,
    }


def _plan_in_use(in_use: PlanInUse | None) -> dict[str, object] | None:
    if in_use is None:
        return None
    return {
        **_data(in_use),
        "saving_range": in_use.saving_range,
        "standard": _data(in_use.standard),
    }


def _data(value: Any) -> Any:
    """Named tuples as objects."""
    if hasattr(value, "_asdict"):
        return {name: _data(part) for name, part in value._asdict().items()}
    return list(map(_data, value)) if isinstance(value, tuple) else value


def _public(value: object) -> dict[str, object] | None:
    return None if value is None else {k: x for k, x in vars(value).items() if k[0] != "_"}


def _extras(solution: Solution) -> dict[str, object]:
    """The columns that --records and --compare add to a CSV."""
    cells = {f"records_{name}": x for name, x in (_public(solution.records) or {}).items()}
    cells.pop("records_pattern", None)
    if old := solution.compare:
        found = old.plan.n, old.plan.c, old.value, old.total_cost, old.saving
        names = "n", "c", "value", "total_cost", "saving"
        cells |= {f"compare_{name}": x for name, x in zip(names, found, strict=True)}
    return cells


def _later_extras(solution: Solution) -> dict[str, object]:
    """These come last, so that released columns keep their places."""
    cells: dict[str, object] = {}
    if solution.records:
        cells["records_pattern"] = solution.records.pattern
    if solution.scheme:
        cells["scheme"] = json.dumps(_data(solution.scheme))
    for replay in solution.replay:
        prefix = f"replay_{replay.name.replace(' ', '_')}"
        cells |= {f"{prefix}_{name}": x for name, x in replay._asdict().items() if name != "name"}
    if solution.saving_range:
        cells["saving_range_low"], cells["saving_range_high"] = solution.saving_range
    in_use = solution.compare
    if in_use and in_use.saving_range:
        cells["compare_saving_range_low"], cells["compare_saving_range_high"] = in_use.saving_range
    if in_use and in_use.standard:
        for kind, plan in in_use.standard._asdict().items():
            cells |= {f"compare_standard_{kind}_{name}": x for name, x in plan._asdict().items()}
    return cells


def _rate_rows(solution: Solution) -> list[dict[str, object]]:
    rows = [dict(rates._asdict()) for rates in solution.rates]
    for row, rates in zip(rows, solution.compare.rates if solution.compare else (), strict=False):
        row |= {f"compare_{name}": x for name, x in rates._asdict().items() if name != "rate"}
    return rows


def _as_text(cell: object) -> object:
    """Keeps a spreadsheet from running a label as a formula."""
    risky = isinstance(cell, str) and re.match(r"[\t\r\n]|\s*[=+\-@\uff1d\uff0b\uff0d\uff20]", cell)
    return f"'{cell}" if risky else cell
