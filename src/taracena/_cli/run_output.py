"""What `taracena run` prints, as text, JSON or CSV."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from taracena._formats.output import call_record, cell_text, output_lines, output_record
from taracena._formats.terminal import columns
from taracena._model.call import Call, Output
from taracena._model.result import PROGRAMS, Choice, Cost, Result
from taracena._model.rows import Row
from taracena._programs.explanation import Explanation

from .arithmetic import print_csv_in
from .run_explanation import (
    EXPLANATION_COLUMNS,
    explanation_lines,
    explanation_record,
    explanation_row,
)
from .run_summary import summary_header, summary_lines, summary_record, summary_rows
from .streams import print_json, print_lines


class Answer(NamedTuple):
    """What a unit gave for one problem. FUNC has an output for each size, and the rest have one."""

    call: Call
    outputs: Sequence[Output]
    explanation: Explanation | None = None  # of the state that --explain names


class Layout(NamedTuple):
    """How all the answers of one command are printed."""

    unit: str
    arithmetic: str
    repairs: tuple[str, ...]
    summary: bool  # A program's summary takes the place of its report.
    explain: bool  # The explanation of one state takes the place of the report.
    cost_table: bool  # FUNC has several sizes for some problem.


def print_as_text(answers: Iterable[Answer], layout: Layout) -> None:
    starts_with_blank_lines = layout.unit in PROGRAMS and not (layout.summary or layout.explain)
    for index, answer in enumerate(answers):
        if index > 0 and not starts_with_blank_lines:
            print()
        print_lines(_text_lines(answer, layout))


def _text_lines(answer: Answer, layout: Layout) -> Iterable[str]:
    if layout.cost_table:
        table = [["n", *Cost._fields]]
        for n, cost in _costs(answer):
            table.append([str(cell) for cell in (n, *cost)])
        return columns(table, "><><<", indent="")
    (output,) = answer.outputs
    if answer.explanation and isinstance(output, Result):
        return explanation_lines(answer.explanation, output)
    if layout.summary and isinstance(output, Result):
        return summary_lines(output, layout.repairs)
    return output_lines(output)


def print_as_json(answers: Iterable[Answer], layout: Layout, engine: Mapping[str, object]) -> None:
    """Prints an object for one problem, and a list for several. ``engine`` says what ran."""
    records = [
        {"program": layout.unit, **engine, **call_record(answer.call), **_record(answer, layout)}
        for answer in answers
    ]
    print_json(records if len(records) > 1 else records[0])


def _record(answer: Answer, layout: Layout) -> dict[str, object]:
    if layout.cost_table:
        return {"rows": [{"n": n, **cost._asdict()} for n, cost in _costs(answer)]}
    (output,) = answer.outputs
    if answer.explanation and isinstance(output, Result):
        return explanation_record(answer.explanation, output) | {"departures": output.departures}
    record = output_record(output)
    if isinstance(output, Result):
        record |= summary_record(output, layout.repairs)
        if layout.summary:
            del record["rows"]
    return record


def print_as_csv(answers: Iterable[Answer], layout: Layout) -> None:
    rows = (
        (deck, *row) for deck, answer in enumerate(answers, 1) for row in _csv_rows(answer, layout)
    )
    first, later = _csv_header(layout)
    print_csv_in(layout.arithmetic, ("deck", *first, *later), rows, newer_columns=len(later))


def _csv_header(layout: Layout) -> tuple[Sequence[str], Sequence[str]]:
    """Returns the columns that stand before the arithmetic's, and the newer ones after it."""
    if layout.cost_table:
        return Cost._fields, ["n"]  # The others keep the places that they have for one size.
    if layout.explain:
        return EXPLANATION_COLUMNS, []
    if layout.summary:
        return summary_header(layout.unit)
    if layout.unit in PROGRAMS:
        return Row._fields, []
    return (Cost._fields if layout.unit == "func" else Choice._fields), []


def _csv_rows(answer: Answer, layout: Layout) -> Iterable[Iterable[object]]:
    if layout.cost_table:
        return [(*cost, n) for n, cost in _costs(answer)]
    (output,) = answer.outputs
    if not isinstance(output, Result):
        return [[None if cell is None else cell_text(cell) for cell in output]]
    if answer.explanation:
        return [explanation_row(answer.explanation, output)]
    if layout.summary:
        return summary_rows(output, layout.repairs)
    return output.rows


def _costs(answer: Answer) -> Iterator[tuple[int, Cost]]:
    for n, cost in zip(answer.call.sizes, answer.outputs, strict=True):
        assert isinstance(cost, Cost)
        yield n, cost
