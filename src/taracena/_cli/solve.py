"""Plan the next lot of a sequence, optimally or by a 1983 method."""

from __future__ import annotations

import argparse
import dataclasses
from typing import TYPE_CHECKING

from taracena._formats.saving import check_writable, write_whole
from taracena._model.checks import InputError
from taracena._model.fields import FIELDS

from .drawing import plain_matplotlib
from .progress import progress
from .solve_options import EXAMPLE, PLOTS, configure
from .streams import note, read_input, warn

if TYPE_CHECKING:
    from taracena._planner.request import Request
    from taracena._planner.solution import Solution

__all__ = ["configure", "main"]


def main(options: argparse.Namespace) -> int:
    from taracena._planner.priors import stated_prior
    from taracena._planner.request import ManyProblems

    from .solve_sheet import solve_sheet, tell

    request = _request(options)
    if options.file is not None and (options.policy or options.plot):
        flag = "--policy" if options.policy else "--plot"
        raise InputError(f"{flag} is for one problem, not a table of them")
    for kind, name in options.plot:
        _check_plot(kind, name, options.records)
    job = request.assemble()
    if options.prior is not None:
        note("the prior is r0 = {r0:.7g}, t0 = {t0:.7g}".format(**stated_prior(options.prior)))
    for warning in request.ignored(job, has_ul=options.ul is not None):
        warn(warning)
    if isinstance(job, ManyProblems):
        return solve_sheet(job, options.format)
    if not (job.task.fields or job.task.lot_sizes or job.task.record):
        raise InputError(f"give a FILE or a problem; {EXAMPLE}")
    if job.table:
        tell(job.table)
    with progress() as show:
        solution = job.task.solve(show)
    _print(solution, options)
    return 0


def _request(options: argparse.Namespace) -> Request:
    """Make each option the argument of its name, and read the numbers that were typed."""
    from taracena._formats.numbers import typed_number
    from taracena._planner.inputs.field_values import field_values
    from taracena._planner.request import Caller, Request

    names = {field.name for field in dataclasses.fields(Request)}
    given = {name: value for name, value in vars(options).items() if name in names}
    if options.lot_sizes:
        given["lot_sizes"] = [typed_number("a lot size", n, "count") for n in options.lot_sizes]
    if options.tolerance is not None:
        given["tolerance"] = typed_number("the tolerance", options.tolerance, "share")
    typed = {f.name: text for f in FIELDS if (text := getattr(options, f.name)) is not None}
    caller = Caller(lambda name: f"--{name.replace('_', '-')}", read_input)
    return Request(field_values(typed), options.file, caller=caller, **given)


def _check_plot(kind: str, name: str, records: str | None) -> None:
    if kind not in PLOTS:
        raise InputError(f"--plot must name one of {', '.join(PLOTS)}, not {kind!r}")
    if not name.lower().endswith((".png", ".svg", ".pdf")):
        raise InputError(f"--plot writes .png, .svg or .pdf files, not {name!r}")
    if kind == "records" and records is None:
        raise InputError("--plot records needs --records")
    check_writable(name)


def _print(solution: Solution, options: argparse.Namespace) -> None:
    from taracena._planner.solution import remarks_on
    from taracena._planner.words import for_a_reader

    from . import answers

    for kind, name in options.plot:
        with plain_matplotlib():
            from taracena import plot
            from taracena._drawing.paper import image

            draw = getattr(plot, kind.replace("-", "_"))
            file_type = name.rpartition(".")[2].lower()
            write_whole(name, image(draw(solution), file_type))
    for warning in for_a_reader(solution.warnings):
        warn(warning)
    other_start = remarks_on(solution).other_start
    if other_start and options.format != "text":  # The text has it beside the standard's cost.
        note(other_start)
    if options.policy:
        answers.print_policy(solution, options.format)
    else:
        answers.print_solution(solution, options.format)
