"""Prints what solve found, as text, JSON or CSV."""

from dataclasses import asdict

from taracena._formats.sheet import as_text
from taracena._planning.batch import Answer
from taracena._planning.policy import Line, Policy
from taracena._planning.solution import FIGURE_COLUMNS, Solution
from taracena._planning.words import policy_lines

from .streams import print_csv, print_json, print_lines


def print_solution(solution: Solution, style: str) -> None:
    if style == "json":
        print_json(nested(solution))
    elif style == "csv":
        print_records([Answer(1, {}, solution).record()])
    else:
        print(solution)


def print_policy(policy: Policy, style: str) -> None:
    if style == "json":
        print_json([line._asdict() for line in policy._lines()])
    elif style == "csv":
        print_csv(Line._fields, policy._lines())
    else:
        print_lines(policy_lines(policy))


def print_records(records: list[dict[str, object]]) -> None:
    header = [str(as_text(name)) for name in records[0]]
    print_csv(header, (map(as_text, record.values()) for record in records))


def nested(solution: Solution) -> dict[str, object]:
    return {
        "problem": asdict(solution.problem),
        "method": solution.method,
        "lot": solution.lot,
        "plan": solution.plan._asdict(),
        **{name: getattr(solution, name) for name in FIGURE_COLUMNS},
        "outcomes": [
            outcome._asdict() | {"next_plan": outcome.next_plan and outcome.next_plan._asdict()}
            for outcome in solution.outcomes
        ],
        "warnings": solution.warnings,
    }
