"""taracena solve FILE: answers each problem of a sheet."""

import argparse
from collections.abc import Iterable, Mapping

from taracena._formats.problem_table import read_table
from taracena._formats.sheet import GUESSED, read_sheet
from taracena._formats.terminal import columns
from taracena._model.checks import InputError
from taracena._planning.batch import Answer, answers
from taracena._planning.words import instruction

from .answers import nested, print_records
from .progress import progress
from .streams import complain, print_json, print_lines, read_input, warn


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
        print_records(rows)
    else:
        table = [list(rows[0]), *([str(cell) for cell in row.values()] for row in rows)]
        print_lines(columns(table, ">" + "<" * (len(rows[0]) - 1), indent=""))
    return status


def _json_row(answer: Answer) -> dict[str, object]:
    found = nested(answer.solution) if answer.solution else {"value": None, "plan": None}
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


def solve_sheet(options: argparse.Namespace, given: Mapping[str, float]) -> int:
    if options.policy or options.plot:
        raise InputError("--policy and --plot are for one problem: give it by options, not a FILE")
    sheet = read_sheet(read_input(options.file), options.encoding)
    if sheet.guessed_encoding:
        warn(GUESSED + "name its encoding with --encoding")
    defaults = {**given, "method": options.method, "history": options.history}
    with progress() as show:
        return print_answers(answers(read_table(sheet, defaults), show), options.format)
