"""Run a 1983 program or subroutine on a deck, and print its report."""

import argparse
import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from typing import BinaryIO

from taracena import golden
from taracena._formats.deck import parse_deck, parse_sized_deck
from taracena._formats.output import call_record, cell_text, output_lines, output_record
from taracena._formats.saving import check_writable, whole_file
from taracena._model.arithmetic import IEEE, IN_WORDS
from taracena._model.call import SIZED, UNITS, Call, Output
from taracena._model.checks import InputError
from taracena._model.limits import check_call
from taracena._model.result import PROGRAMS, Choice, Cost, Result
from taracena._model.rows import Row
from taracena._programs.engines import ENGINES, call_on
from taracena._programs.repairs import repair_names
from taracena._programs.running import choose
from taracena._programs.self_check import arithmetic_fault
from taracena._programs.trace import Event, traced

from .arithmetic import add_arithmetic, print_csv_in, stamp
from .streams import (
    add_deck_format,
    add_format,
    note,
    print_json,
    print_lines,
    read_input,
    warn,
)


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "program",
        type=str.lower,
        choices=UNITS,
        help="a subroutine, the exact method (bayes2), Method 1, Method 2A or Method 2B",
    )
    # With nargs="?", argparse before Python 3.12 would miss a deck that follows an option.
    add(
        "deck",
        metavar="[DECK]",
        help="a file with 'l kI kV kr ka r0 t0 N [UL]' on each line, or - for standard input",
    ).required = False
    add("--example", type=int, metavar="K", help="in place of DECK: the thesis's Example 1 to 9")
    add(
        "--sizes",
        type=int,
        nargs="+",
        metavar="N",
        help="one sample size for func, several for fibon; by default, the line after each problem",
    )
    add(
        "--repair",
        action="append",
        metavar="all|FAULT",
        help="run the port without this fault; may be repeated (see taracena repairs)",
    )
    add("--trace", metavar="FILE", help="write each call of FUNC, SEARCH and FIBON as JSON Lines")
    add("--engine", choices=ENGINES, help="default: fortran, if it is installed")
    add_arithmetic(parser)
    add_format(parser)
    add_deck_format(parser)


def main(options: argparse.Namespace) -> int:
    from taracena._programs.faults import warnings_for

    repairs = repair_names(options.repair)
    name, engine = choose(options.engine, repairs)
    if options.trace is not None:
        check_writable(options.trace, options.deck)
    calls = [call._replace(arithmetic=options.arithmetic) for call in _calls(options)]
    labels = [f"deck {i}: " if len(calls) > 1 else "" for i in range(1, len(calls) + 1)]
    for label, call in zip(labels, calls, strict=True):
        with _about(label):
            check_call(call, name)

    if fault := arithmetic_fault(name, options.arithmetic):
        warn(fault)

    def outputs(trace: BinaryIO | None) -> Iterator[Output]:
        for deck, (label, call) in enumerate(zip(labels, calls, strict=True), 1):

            def write(event: Event, deck: int = deck) -> None:
                if trace:
                    line = {"deck": deck, **event} | stamp(options.arithmetic)
                    trace.write(json.dumps(line).encode() + b"\n")

            with _about(label):
                output = traced(call, name, repairs, write) if trace else call_on(engine, call)
            for warning in warnings_for(output) if isinstance(output, Result) and not fault else ():
                warn(label + warning)
            yield output

    with nullcontext() if options.trace is None else whole_file(options.trace) as trace:
        # A trace is finished before any output, which may go to a pipe that closes.
        found = list(outputs(trace)) if trace else outputs(None)
    about = {"engine": name} | ({"repairs": repairs} if repairs else {})
    _print(calls, found, options.format, about)
    if options.arithmetic != IEEE and options.format == "text":
        note(f"computed in {IN_WORDS[options.arithmetic]}")
    return 1 if fault else 0


@contextmanager
def _about(label: str) -> Iterator[None]:
    """Puts the deck's label in front of an error."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{label}{error}") from None


def _calls(options: argparse.Namespace) -> list[Call]:
    unit, sizes = options.program, tuple(options.sizes or ())
    if (options.deck is None) == (options.example is None):
        raise InputError("give either a DECK or --example K (see taracena run --help)")
    if options.example is not None:
        if unit in SIZED and not sizes:
            raise InputError(f"{unit} needs --sizes")
        return [Call(unit, golden.example(options.example), sizes)]
    text = read_input(options.deck)
    if unit in SIZED and not sizes:
        return parse_sized_deck(unit, text, options.deck_format)
    return [
        Call(unit, p, sizes)
        for p in parse_deck(text, deck_format=options.deck_format, program=unit)
    ]


def _print(calls: list[Call], outputs: Iterable[Output], style: str, about: Event) -> None:
    unit = calls[0].unit
    if style == "json":
        records = [
            {"program": unit} | about | call_record(call) | output_record(output)
            for call, output in zip(calls, outputs, strict=True)
        ]
        print_json(records if len(records) > 1 else records[0])
    elif style == "csv":
        kind = Row if unit in PROGRAMS else Cost if unit == "func" else Choice
        rows = ((i, *row) for i, output in enumerate(outputs, 1) for row in _csv_rows(output))
        print_csv_in(calls[0].arithmetic, ("deck", *kind._fields), rows)
    else:
        for deck, output in enumerate(outputs):
            print_lines([""] * (deck > 0 and unit not in PROGRAMS))
            print_lines(output_lines(output))


def _csv_rows(output: Output) -> Iterable[Iterable[object]]:
    if isinstance(output, Result):
        return output.rows
    return [[None if cell is None else cell_text(cell) for cell in output]]
