"""Plan the next lot of a sequence, optimally or by a 1983 method."""

from __future__ import annotations

import argparse
import dataclasses
import sys
from collections.abc import Sequence
from functools import cache
from typing import TYPE_CHECKING

from taracena._formats.saving import check_writable, write_whole
from taracena._model.checks import InputError, errors_labelled
from taracena._model.fields import FIELDS

from .drawing import plain_matplotlib
from .progress import progress
from .solve_options import EXAMPLE, PLOTS, configure
from .streams import note, read_input, warn

if TYPE_CHECKING:
    from taracena._model.problem import Problem
    from taracena._planner.request import Request
    from taracena._planner.solution import Solution

__all__ = ["configure", "main"]


def main(options: argparse.Namespace) -> int:
    from taracena._planner.priors import stated_prior

    problems = _problems(options)
    if (options.file is not None or len(problems) > 1) and (options.policy or options.plot):
        flag = "--policy" if options.policy else "--plot"
        several = "several" if options.file is None else "a table of them"
        raise InputError(f"{flag} is for one problem, not {several}")
    for kind, name in options.plot:
        _check_plot(kind, name, options.records)
    status = _answer(problems, options)
    if options.prior is not None:
        sys.stdout.flush()  # The note belongs below the advice.
        note("the prior is r0 = {r0:.7g}, t0 = {t0:.7g}".format(**stated_prior(options.prior)))
    return status


def _problems(options: argparse.Namespace) -> Sequence[Problem | str | None]:
    """What to solve: problems, a file of them, or None for the one that the options make up."""
    sources = [options.file, options.example, options.problem]
    if sum(source is not None for source in sources) > 1:
        raise InputError("give only one of FILE, --example K and --problem LINE")
    if options.example is not None:
        from taracena import golden

        return [golden.example(options.example)]
    if options.problem is not None:
        from taracena._formats.deck import parse_deck

        with errors_labelled("--problem: "):
            return [problem for line in options.problem for problem in parse_deck(line)]
    typed = [getattr(options, field.name) for field in FIELDS]
    if all(x is None for x in (options.file, options.lot_sizes, options.records, *typed)):
        raise InputError(f"give a FILE or a problem; {EXAMPLE}")
    return [options.file]


def _answer(problems: Sequence[Problem | str | None], options: argparse.Namespace) -> int:
    from taracena._planner.request import ManyProblems

    from . import answers
    from .solve_sheet import solve_sheet, tell

    request, solutions = _request(options), []
    for number, problem in enumerate(problems, 1):
        request = dataclasses.replace(request, problem=problem)
        job = request.assemble()
        if number == 1:
            for warning in request.ignored(job):
                warn(warning)
        if isinstance(job, ManyProblems):
            return solve_sheet(job, options.format)
        if number == 1 and job.table:
            tell(job.table)
        with progress() as show:
            solutions.append(job.task.solve(show))
        _draw(solutions[-1], options.plot)
        _warn(solutions[-1], options.format, f"problem {number}: " if len(problems) > 1 else "")
    if options.policy:
        answers.print_policy(solutions[0], options.format)
    else:
        answers.print_solutions(solutions, options.format)
    return 0


def _request(options: argparse.Namespace) -> Request:
    """Make each option the argument of its name, and read the numbers that were typed."""
    from taracena._formats.numbers import typed_number
    from taracena._planner.inputs.field_values import field_values
    from taracena._planner.request import Caller, Request

    names = {field.name for field in dataclasses.fields(Request)} - {"problem"}
    given = {name: value for name, value in vars(options).items() if name in names}
    if options.lot_sizes:
        given["lot_sizes"] = [typed_number("a lot size", n, "count") for n in options.lot_sizes]
    if options.tolerance is not None:
        given["tolerance"] = typed_number("the tolerance", options.tolerance, "share")
    typed = {f.name: text for f in FIELDS if (text := getattr(options, f.name)) is not None}
    # Standard input can be read only once, though its log may serve several problems.
    caller = Caller(lambda name: f"--{name.replace('_', '-')}", cache(read_input))
    return Request(None, field_values(typed), caller=caller, **given)


def _check_plot(kind: str, name: str, records: str | None) -> None:
    if kind not in PLOTS:
        raise InputError(f"--plot must name one of {', '.join(PLOTS)}, not {kind!r}")
    if not name.lower().endswith((".png", ".svg", ".pdf")):
        raise InputError(f"--plot writes .png, .svg or .pdf files, not {name!r}")
    if kind == "records" and records is None:
        raise InputError("--plot records needs --records")
    check_writable(name)


def _draw(solution: Solution, plots: Sequence[tuple[str, str]]) -> None:
    for kind, name in plots:
        with plain_matplotlib():
            from taracena import plot
            from taracena._drawing.paper import image

            draw = getattr(plot, kind.replace("-", "_"))
            file_type = name.rpartition(".")[2].lower()
            write_whole(name, image(draw(solution), file_type))


def _warn(solution: Solution, style: str, prefix: str) -> None:
    from taracena._planner.solution import remarks_on
    from taracena._planner.words import for_a_reader

    for warning in for_a_reader(solution.warnings):
        warn(prefix + warning)
    other_start = remarks_on(solution).other_start
    if other_start and style != "text":  # The text has it below the saving.
        note(prefix + other_start)
