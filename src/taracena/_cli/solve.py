"""Plan the next lot of a sequence, optimally or by a 1983 method."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from taracena._formats.saving import check_writable, write_whole
from taracena._model.checks import InputError
from taracena._model.fields import FIELDS
from taracena._model.record import Record

from .drawing import plain_matplotlib
from .progress import progress
from .solve_options import EXAMPLE, PLOTS, configure
from .streams import note, read_input, warn

if TYPE_CHECKING:
    from taracena._planning.solution import Solution

__all__ = ["configure", "main"]
_FOR_RECORDS = (
    "since",
    "where",
    "inspected_column",
    "defectives_column",
    "date_column",
    "date_order",
)
_FOR_ONE_PROBLEM = ("policy", "plot", "records", "compare", "rates", "change_every")


def main(options: argparse.Namespace) -> int:
    from taracena._formats.field_values import field_values
    from taracena._formats.numbers import typed_number
    from taracena._model.lots import checked_sizes
    from taracena._optimal.solver import checked_tolerance
    from taracena._planning.brief import Brief, with_prior

    _check_combination(options)
    typed = {f.name: text for f in FIELDS if (text := getattr(options, f.name)) is not None}
    fields = with_prior(field_values(typed), options.prior)
    sizes = options.lot_sizes and checked_sizes(
        typed_number("a lot size", text, "count") for text in options.lot_sizes
    )
    tolerance = options.tolerance
    if tolerance is not None:
        tolerance = checked_tolerance(typed_number("the tolerance", tolerance, "share"))
    if options.prior is not None:
        note("the prior is r0 = {r0:.7g}, t0 = {t0:.7g}".format(**fields))
    if options.file is not None:
        from taracena._formats.problem_table import Defaults

        from .solve_sheet import solve_sheet

        return solve_sheet(
            options, Defaults(fields, sizes, options.method, options.history), tolerance
        )

    if not (fields or sizes or options.records):
        raise InputError(f"give a FILE or a problem; {EXAMPLE}")
    for kind, name in options.plot:
        _check_plot(kind, name, options.records)
    brief = Brief(
        fields=fields,
        lot_sizes=sizes,
        method=options.method,
        history=options.history,
        tolerance=tolerance,
        record=None if options.records is None else _record(options),
        since=options.since,
        compare=options.compare,
        rates=options.rates,
        change_every=options.change_every,
    )
    with progress() as show:
        solution = brief.solve(show)
    _print(solution, options)
    return 0


def _check_combination(options: argparse.Namespace) -> None:
    def first_given(names: tuple[str, ...]) -> str | None:
        given = (name for name in names if getattr(options, name) not in (None, False, []))
        return next((f"--{name.replace('_', '-')}" for name in given), None)

    if options.file is not None and (flag := first_given(_FOR_ONE_PROBLEM)):
        raise InputError(f"{flag} is for one problem: give it by options, not a FILE")
    if options.records is None and (flag := first_given(_FOR_RECORDS)):
        raise InputError(f"{flag} needs --records")


def _record(options: argparse.Namespace) -> Record:
    from taracena._formats.record_table import EXAMPLE_HEADINGS, Choices, read_record
    from taracena._formats.sheets.reading import read_table

    from .solve_sheet import tell

    if bad := [text for text in options.where or () if "=" not in text]:
        raise InputError(f"--where takes COLUMN=VALUE, not {bad[0]!r}")
    columns = options.inspected_column, options.defectives_column, options.date_column
    where = [text.partition("=")[::2] for text in options.where or ()]
    choices = Choices(*columns, options.date_order, where)
    table = read_table(
        read_input(options.records),
        choices.meaning,
        f"{EXAMPLE_HEADINGS}; or see --inspected-column and --defectives-column",
        encoding=options.encoding,
        worksheet=options.sheet,
    )
    record = read_record(table, choices)
    tell(table)
    return record


def _check_plot(kind: str, name: str, records: str | None) -> None:
    if kind not in PLOTS:
        raise InputError(f"--plot must name one of {', '.join(PLOTS)}, not {kind!r}")
    if not name.lower().endswith((".png", ".svg", ".pdf")):
        raise InputError(f"--plot writes .png, .svg or .pdf files, not {name!r}")
    if kind == "records" and records is None:
        raise InputError("--plot records needs --records")
    check_writable(name)


def _print(solution: Solution, options: argparse.Namespace) -> None:
    from . import answers

    for kind, name in options.plot:
        with plain_matplotlib():
            from taracena import plot
            from taracena.plot._common import image

            write_whole(
                name, image(getattr(plot, kind.replace("-", "_"))(solution), name[-3:].lower())
            )
    for warning in solution.warnings:
        warn(warning)
    (answers.print_policy if options.policy else answers.print_solution)(solution, options.format)
