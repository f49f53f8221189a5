"""taracena solve FILE: answers each problem of a sheet."""

import sys
from collections.abc import Iterable, Sequence

from taracena._formats.plan_words import instruction
from taracena._formats.terminal import columns, printable
from taracena._model.checks import InputError
from taracena._planner.batch import ANSWER_COLUMNS, Answer, answers, distinct
from taracena._planner.request import ManyProblems
from taracena._planner.sheets.reading import GUESSED
from taracena._planner.sheets.table import Table
from taracena._planner.words import money
from taracena._programs.policy import lots_of

from .answers import SOLUTION_KEYS, nested, print_records
from .progress import progress
from .streams import complain, note, print_json, print_lines, warn

_HEADINGS = (
    "cost per item",
    "total cost",
    "saving over not sampling",
    "over each lot alone",
    "next lot",
)


def solve_sheet(job: ManyProblems, style: str) -> int:
    """Print the answers, and return the exit status: 2 if any row was bad."""
    if all(row.task is None for row in job.problems.rows):
        raise InputError("the file has totals, but no problems; see --keep-lines")
    tell(job.table)
    with progress() as show:
        found = answers(job.problems, job.tolerance, show)
        return _print(found, list(job.problems.carried.values()), style)


def tell(table: Table) -> None:
    """Say what was read."""
    for text in table.notes:
        note(printable(text))
    for text in table.warnings:
        warn(printable(text))
    if table.guessed_encoding:
        warn(GUESSED + "name its encoding with --encoding")


def _print(found: Iterable[Answer], headings: Sequence[str], style: str) -> int:
    ours, as_row = {
        "json": (("line", "error", *SOLUTION_KEYS, *ANSWER_COLUMNS), _json_row),
        "csv": (ANSWER_COLUMNS, _csv_row),
        "text": (("line", *_HEADINGS), _text_row),
    }[style]
    if style != "json":  # JSON has its own way to spell control characters.
        headings = [printable(heading) for heading in headings]
    names = distinct(headings, {*ours, *ANSWER_COLUMNS})
    rows, status = [], 0
    for answer in found:  # each is boiled down at once, since a policy can be large
        for warning in answer.solution.warnings if answer.solution else ():
            warn(f"line {answer.line}: {warning}")
        if answer.error:
            complain(f"line {answer.line}: {answer.error}")
            status = 2
        if answer.error or answer.solution:
            rows.append(as_row(dict(zip(names, answer.carried, strict=True)), answer))
    if style == "json":
        print_json(rows)
    elif style == "csv":
        print_records(rows)
    else:
        table = [list(rows[0]), *([str(cell) for cell in row.values()] for row in rows)]
        print_lines(columns(table, ">" + "<" * (len(rows[0]) - 1), indent=""))
    return status


def _csv_row(carried: dict[str, object], answer: Answer) -> dict[str, object]:
    if sys.stdout.isatty():  # A file gets the labels unchanged.
        carried = {k: printable(c) if isinstance(c, str) else c for k, c in carried.items()}
    return carried | answer.record()


def _json_row(carried: dict[str, object], answer: Answer) -> dict[str, object]:
    labels = {name: None if cell is None else str(cell) for name, cell in carried.items()}
    found = nested(answer.solution) if answer.solution else {"value": None, "plan": None}
    return {**labels, "line": answer.line, **found, "error": answer.error}


def _text_row(carried: dict[str, object], answer: Answer) -> dict[str, object]:
    row: dict[str, object] = {"line": answer.line}
    for name, cell in carried.items():
        text = "" if cell is None else str(cell)
        row[name] = "".join(sign if sign.isprintable() else " " for sign in text)
    cells = "", "", "", "", f"error: {answer.error}"
    if found := answer.solution:
        words = instruction(found.plan, lots_of(found.policy).size(found.lot))
        cells = (
            f"{found.cost_per_item:.6g}",
            money(found.total_cost or 0.0),
            f"{found.saving_over_no_sampling:.4g}",
            f"{found.saving_over_single_lots:.4g}",
            words if found.efficiency is None else f"{words} ({found.efficiency:.1f}% efficient)",
        )
    return row | dict(zip(_HEADINGS, cells, strict=True))
