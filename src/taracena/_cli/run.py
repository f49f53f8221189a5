"""Run a 1983 program on a deck, and print its report."""

import argparse
from collections.abc import Iterator
from dataclasses import asdict

from taracena._formats.deck import parse_deck
from taracena._model.checks import InputError
from taracena._model.limits import check_program
from taracena._model.report import report_lines
from taracena._model.result import PROGRAMS, Result
from taracena._model.rows import Row
from taracena._programs.engines import ENGINES, engine_name, run

from .streams import (
    add_deck_format,
    add_format,
    print_csv,
    print_json,
    print_lines,
    read_input,
    warn,
)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "program",
        type=str.lower,
        choices=PROGRAMS,
        help="the exact method, Method 1, Method 2A or Method 2B",
    )
    parser.add_argument(
        "deck",
        metavar="DECK",
        help="a file with 'l kI kV kr ka r0 t0 N [UL]' on each line, or - for standard input",
    )
    parser.add_argument("--engine", choices=ENGINES, help="default: fortran, if it is installed")
    add_format(parser)
    add_deck_format(parser)


def main(options: argparse.Namespace) -> int:
    from taracena._programs.faults import warnings_for

    engine = engine_name(options.engine)
    problems = parse_deck(read_input(options.deck), deck_format=options.deck_format)
    names = [f"deck {i}: " if len(problems) > 1 else "" for i in range(1, len(problems) + 1)]
    for name, problem in zip(names, problems, strict=True):
        try:
            check_program(options.program, problem, engine)
        except InputError as error:
            raise InputError(f"{name}{error}") from None

    def results() -> Iterator[Result]:
        for name, problem in zip(names, problems, strict=True):
            result = run(options.program, problem, engine=engine)
            for warning in warnings_for(result):
                warn(name + warning)
            yield result

    if options.format == "json":
        records = [_record(result, engine) for result in results()]
        print_json(records if len(records) > 1 else records[0])
    elif options.format == "csv":
        rows = ((i, *row) for i, result in enumerate(results(), 1) for row in result.rows)
        print_csv(("deck", *Row._fields), rows)
    else:
        for result in results():
            print_lines(report_lines(result.program, result.problem, result.rows))
    return 0


def _record(result: Result, engine: str) -> dict[str, object]:
    return {
        "program": result.program,
        "engine": engine,
        "problem": asdict(result.problem),
        "value": result.value,
        "plan": result.plan._asdict(),
        "departures": result.departures,
        "rows": [row._asdict() for row in result.rows],
    }
