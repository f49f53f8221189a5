"""Plan the next lot of a sequence, optimally or by a 1983 method."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from taracena._formats.numbers import option_number
from taracena._formats.saving import check_writable, write_whole
from taracena._model.checks import InputError
from taracena._model.fields import FIELDS, label
from taracena._model.problem import from_names
from taracena._programs.engines import METHODS

from .progress import progress
from .streams import add_format, warn

if TYPE_CHECKING:
    from collections.abc import Mapping

    from taracena._planning.solution import Solution

_PLOTS = ("alternatives", "cost-curve", "policy-tree", "action-map", "oc-curve")
_EXAMPLE = "example: taracena solve --lots 5 --lot-size 100 --kv 1.1 --kr 1 --ka 20 --r0 1 --t0 15"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EXAMPLE
    parser.add_argument(
        "file",
        nargs="?",
        metavar="FILE",
        help="CSV, TSV or xlsx with a problem in each row, or - for standard input; "
        "options fill what it leaves out",
    )
    fields = parser.add_argument_group("the problem")
    for field in FIELDS:
        names = field.readable.replace("_", "-"), field.symbol.lower(), field.symbol
        fields.add_argument(
            *(f"--{name}" for name in dict.fromkeys(names) if name != "n"),
            dest=field.name,
            metavar="X",
            help=field.meaning,
        )
    parser.add_argument(
        "--method",
        type=str.lower,
        choices=("optimal", *METHODS),
        default="optimal",
        help="default: optimal; the others are the 1983 programs",
    )
    parser.add_argument(
        "--history", metavar="n:x,n:x", help="each lot so far: items inspected, defectives found"
    )
    add_format(parser)
    parser.add_argument(
        "--policy", action="store_true", help="print the whole policy, as a table for an inspector"
    )
    parser.add_argument(
        "--plot",
        nargs=2,
        action="append",
        default=[],
        metavar=("KIND", "IMAGE"),
        help=f"draw {', '.join(_PLOTS)} into a .png, .svg or .pdf file; may be repeated",
    )
    parser.add_argument(
        "--encoding", metavar="NAME", help="FILE's encoding, if neither Unicode nor Windows-1252"
    )


def main(options: argparse.Namespace) -> int:
    given = {
        field.name: option_number(label(field.name), text)
        for field in FIELDS
        if (text := getattr(options, field.name)) is not None
    }
    if options.file is None:
        return _one(options, given)
    from .solve_sheet import solve_sheet

    return solve_sheet(options, given)


def _one(options: argparse.Namespace, given: Mapping[str, float]) -> int:
    from taracena._planning.planner import solve_problem

    from . import answers

    if not given:
        raise InputError(f"give a FILE or a problem; {_EXAMPLE}")
    for kind, name in options.plot:
        _check_plot(kind, name)
    with progress() as show:
        solution = solve_problem(from_names(given), options.method, options.history, show)
    for kind, name in options.plot:
        _save_plot(solution, kind, name)
    for warning in solution.warnings:
        warn(warning)
    if options.policy:
        answers.print_policy(solution.policy, options.format)
    else:
        answers.print_solution(solution, options.format)
    return 0


def _check_plot(kind: str, name: str) -> None:
    if kind not in _PLOTS:
        raise InputError(f"--plot must name one of {', '.join(_PLOTS)}, not {kind!r}")
    if not name.lower().endswith((".png", ".svg", ".pdf")):
        raise InputError(f"--plot writes .png, .svg or .pdf files, not {name!r}")
    check_writable(name)


def _save_plot(solution: Solution, kind: str, name: str) -> None:
    from taracena import plot
    from taracena.plot._common import image

    figure = getattr(plot, kind.replace("-", "_"))(solution)
    write_whole(name, image(figure, name[-3:].lower()))
