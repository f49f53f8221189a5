"""Prints what solve found, as text, JSON or CSV."""

from collections.abc import Iterable
from dataclasses import asdict

from .._layout import columns
from .._solve.batch import FIGURE_COLUMNS, Answer
from .._solve.policy import Line, Policy
from .._solve.sheet import as_text
from .._solve.solution import Solution
from .._solve.words import instruction, policy_lines
from .streams import complain, print_csv, print_json, print_lines, warn


def print_solution(solution: Solution, style: str) -> None:
    if style == "json":
        print_json(_nested(solution))
    elif style == "csv":
        _print_records([Answer(1, {}, solution).record()])
    else:
        print(solution)


def print_policy(policy: Policy, style: str) -> None:
    if style == "json":
        print_json([line._asdict() for line in policy._lines()])
    elif style == "csv":
        print_csv(Line._fields, policy._lines())
    else:
        print_lines(policy_lines(policy))


def print_answers(answers: Iterable[Answer], style: str) -> int:
    """Returns the exit status: 2 if any row was bad."""
    rows = []
    status = 0
    for answer in answers:  # each is boiled down at once, since a policy can be large
        for warning in answer.solution.warnings if answer.solution else ():
            warn(f"line {answer.line}: {warning}")
        if answer.error:
            complain(f"line {answer.line}: {answer.error}")
            status = 2
        rows.append({"json": _json_row, "csv": Answer.record, "text": _text_row}[style](answer))
    if style == "json":
        print_json(rows)
    elif style == "csv":
        _print_records(rows)
    else:
        table = [list(rows[0]), *([str(cell) for cell in row.values()] for row in rows)]
        print_lines(columns(table, ">" + "<" * (len(rows[0]) - 1), indent=""))
    return status


def _print_records(records: list[dict[str, object]]) -> None:
    header = [str(as_text(name)) for name in records[0]]
    print_csv(header, (map(as_text, record.values()) for record in records))


def _nested(solution: Solution) -> dict[str, object]:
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


def _json_row(answer: Answer) -> dict[str, object]:
    found = _nested(answer.solution) if answer.solution else {"value": None, "plan": None}
    ours = {"line": answer.line, **found, "error": answer.error}
    carried = {
        f"input_{name}" if name in ours else name: None if cell is None else str(cell)
        for name, cell in answer.carried.items()
    }
    return carried | ours


def _text_row(answer: Answer) -> dict[str, object]:
    row: dict[str, object] = {"line": answer.line}
    for name, cell in answer.carried.items():
        text = "" if cell is None else str(cell)
        row.setdefault(name, "".join(c if c.isprintable() else " " for c in text))
    headings = "cost per item", "saving over not sampling", "over each lot alone", "next lot"
    cells = "", "", "", f"error: {answer.error}"
    if found := answer.solution:
        words = instruction(found.plan, found.problem.lot_size)
        cells = (
            f"{found.cost_per_item:.6g}",
            f"{found.saving_over_no_sampling:.4g}",
            f"{found.saving_over_single_lots:.4g}",
            words if found.efficiency is None else f"{words} ({found.efficiency:.1f}% efficient)",
        )
    return row | dict(zip(headings, cells, strict=True))
