"""Compute the quantities of the thesis's chapter 3: costs, values of information and bounds."""

import argparse

from taracena import golden
from taracena._formats.deck import parse_deck
from taracena._model.checks import InputError, errors_labelled
from taracena._model.problem import Problem

from .streams import add_deck_format, add_format, print_lines, read_input


def configure(parser: argparse.ArgumentParser) -> None:
    # With nargs="?", argparse before Python 3.12 would miss a deck that follows an option.
    deck = parser.add_argument(
        "deck",
        metavar="[DECK]",
        help="a file with one problem on each line, as the numbers 'l kI kV kr ka r0 t0 N [UL]'; "
        "or - for standard input",
    )
    deck.required = False
    parser.add_argument(
        "--example",
        action="append",
        type=int,
        metavar="N",
        help="in place of DECK: the thesis's Example 1 to 9; may be repeated",
    )
    parser.add_argument(
        "--problem",
        action="append",
        metavar="LINE",
        help="in place of DECK: one line of a deck, such as 3,0,0.6,0.7,14,1,21,30; "
        "may be repeated",
    )
    parser.add_argument(
        "--sizes",
        type=int,
        nargs="+",
        metavar="SIZE",
        help="the fixed sample sizes for which equation 4.1 counts the states: one for all lots, "
        "or one for each lot but the last (default: UL, or else the lot size); "
        "a DECK goes before this option",
    )
    add_format(parser)
    add_deck_format(parser)


def main(options: argparse.Namespace) -> int:
    from taracena.theory import _report

    problems = _problems(options)
    # Every problem is checked first, so that a bad one does not leave the output half written.
    for number, problem in enumerate(problems, 1):
        try:
            _report.check(problem, options.sizes)
        except InputError as error:
            if len(problems) > 1:
                raise InputError(f"deck {number}: {error}") from None
            raise

    if options.format == "json":
        print_lines(_report.json_lines(problems, options.sizes))
    elif options.format == "csv":
        print_lines(_report.csv_lines(problems))
    else:
        print_lines(_report.text_lines(problems, options.sizes))
    return 0


def _problems(options: argparse.Namespace) -> list[Problem]:
    sources = [options.deck, options.example, options.problem]
    if sum(source is not None for source in sources) != 1:
        raise InputError(
            "give either a DECK, or --example N, or --problem LINE (see taracena theory --help)"
        )
    if options.example is not None:
        return [golden.example(number) for number in options.example]
    if options.deck is not None:
        return parse_deck(read_input(options.deck), deck_format=options.deck_format)
    problems = []
    for line in options.problem:
        with errors_labelled(f"--problem {line!r}: "):
            problems += parse_deck(line, deck_format=options.deck_format)
    return problems
