"""`taracena run --summary`: V, the plan, and how many states each rule settled."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import Any

from taracena._formats.plan_words import instruction
from taracena._formats.summary import plan_pair, stage_counts
from taracena._formats.terminal import columns
from taracena._model.problem import describe
from taracena._model.result import Result
from taracena._programs import rules

RULE_TITLES = {
    rules.SEARCHED: "searched",
    rules.FIXED: "fixed size",
    rules.FULL: "Theorem 3.5",
    rules.REJECTED: "Theorem 3.7",
    rules.ACCEPTED: "Theorem 3.8",
    rules.BOUND: "bound",
    rules.UNREACHABLE: "unreachable",
}
_SETTLED = (rules.FULL, rules.REJECTED, rules.ACCEPTED, rules.BOUND, rules.UNREACHABLE)


def summary_record(result: Result, repairs: tuple[str, ...]) -> dict[str, Any]:
    """Returns the keys that the summary adds to the JSON of a program."""
    stages: list[dict[str, Any]] = [counts._asdict() for counts in stage_counts(result)]
    for stage, by_rule in zip(stages, rules.states_by_rule(result, repairs), strict=True):
        stage["settled"] = {rule: n for rule, n in by_rule.items() if rule != rules.SEARCHED}
    if result.program == "bayes2":
        return {"stages": stages}
    sizes = rules.fixed_sizes(result)
    for stage, states in zip(stages, accumulate(sizes, initial=1), strict=True):
        stage["with_fixed_sizes"] = states  # equation 4.1
    return {"sample_sizes": sizes, "stages": stages}


def summary_header(program: str) -> tuple[list[str], list[str]]:
    """Returns the CSV's columns that stand before the arithmetic's, and those after it."""
    first = ["value", "action", "n", "c", "stage", "possible", "searched"]
    if program == "bayes2":
        return first, [*_SETTLED]
    return first, [*_SETTLED, rules.FIXED, "sample_size", "with_fixed_sizes"]


def summary_rows(result: Result, repairs: tuple[str, ...]) -> Iterator[list[object]]:
    """Yields a row of the CSV for each stage."""
    record = summary_record(result, repairs)
    size_at = dict(enumerate(record.get("sample_sizes", ()), 1))
    first, later = summary_header(result.program)
    for stage in record["stages"]:
        cells = {"value": result.value, **result.plan._asdict(), **stage, **stage["settled"]}
        cells["sample_size"] = size_at.get(stage["stage"])
        yield [cells[name] for name in first + later]


def summary_lines(result: Result, repairs: tuple[str, ...]) -> Iterator[str]:
    problem, plan = result.problem, result.plan
    facts = [
        ("program", result.program.upper()),
        ("problem", describe(problem)),
        ("V", repr(result.value)),
        ("plan", f"{plan_pair(plan)} for lot 1: {instruction(plan, problem.lot_size)}"),
    ]
    yield from columns(facts, "<<", indent="")
    yield ""
    if result.program == "bayes2":
        yield from _table_3(result)
        yield from ("", "The states that were not searched, by the rule that settled them:")
        shown: Sequence[str] = _SETTLED
    else:
        yield from _fixed_sizes_table(result, repairs)
        yield from ("", "The states with those sizes, by the rule that settled them:")
        shown = [rule for rule in RULE_TITLES if rule != rules.UNREACHABLE]
    stages = enumerate(rules.states_by_rule(result, repairs), 1)
    yield from _table(
        ["stage", *(RULE_TITLES[rule] for rule in shown)],
        ([stage, *(counts[rule] for rule in shown)] for stage, counts in stages),
    )


def _table_3(result: Result) -> list[str]:
    """Lays out the counts that the thesis gives in its Table 3."""
    rows = []
    for counts in stage_counts(result):
        percent = f"{counts.searched_percent:.1f}"
        rows.append([counts.stage, counts.possible, counts.searched, percent, counts.not_searched])
    return _table(["stage", "possible states", "searched", "searched %", "not searched"], rows)


def _fixed_sizes_table(result: Result, repairs: tuple[str, ...]) -> list[str]:
    record = summary_record(result, repairs)
    sizes = [*record["sample_sizes"], "any"]  # The last lot's size is not fixed.
    rows = [
        [stage["stage"], size, stage["with_fixed_sizes"]]
        for stage, size in zip(record["stages"], sizes, strict=True)
    ]
    heading = ["stage", "sample size", "states with those sizes (equation 4.1)"]
    return _table(heading, rows)


def _table(heading: Sequence[str], rows: Iterable[Sequence[object]]) -> list[str]:
    cells = [[str(cell) for cell in row] for row in rows]
    return columns([heading, *cells], ">" * len(heading), indent="")
