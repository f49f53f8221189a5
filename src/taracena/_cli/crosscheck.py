"""Compare the two engines to the bit, or hold an outside program to the 1983 behaviour."""

import argparse
from collections.abc import Iterator
from functools import partial
from itertools import chain

from taracena._formats.deck import parse_deck, write_card
from taracena._formats.terminal import counted
from taracena._model.checks import InputError, finite, whole
from taracena._model.limits import check_program
from taracena._model.problem import Problem
from taracena._model.result import PROGRAMS
from taracena._programs.engines import engine_name
from taracena._verify.cases import edge_cases, random_problems
from taracena._verify.crosscheck import checks
from taracena._verify.crosscheck.outside import Outside
from taracena._verify.crosscheck.tally import Tally

from .progress import progress
from .streams import add_deck_format, print_lines, read_input


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--cases", type=int, default=300, metavar="N", help="random problems (default 300)")
    add("--seed", type=int, default=1983, metavar="S", help="their seed (default 1983)")
    add(
        "--against",
        metavar="'COMMAND {program}'",
        help="a program that reads a card and prints the report; it runs without a shell",
    )
    add(
        "--program",
        action="append",
        type=str.lower,
        choices=PROGRAMS,
        help="check only this program; may be repeated",
    )
    add("--deck", help="check only the problems in this file, or - for standard input")
    add_deck_format(parser)
    add("--timeout", type=float, default=20, metavar="SECONDS", help="for each run (default 20)")
    add("--keep-going", action="store_true", help="count all failures; do not stop at the first")


def main(options: argparse.Namespace) -> int:
    count = whole("--cases", options.cases, 0)
    check, sides = _check(options)
    programs = list(dict.fromkeys(options.program or PROGRAMS))
    units = [] if options.against or options.program else [checks.UNITS]
    decks, edges = _own_decks(options, programs), edge_cases()
    total = len(decks) or len(edges) + count
    tally = Tally()
    with progress() as show:

        def findings() -> Iterator[checks.Finding]:
            problems = decks or chain(edges, random_problems(count, options.seed))
            for done, problem in enumerate(problems):
                show(f"checked {done:,} of {total:,} problems")
                wanted = programs if decks else checks.quick_programs(problem, programs)
                yield from (check(unit, problem) for unit in wanted + units)
            if not (decks or options.against):
                yield from checks.check_recorded(programs)

        for finding in findings():
            tally.add(finding)
            if finding.failed and not options.keep_going:
                break
        if tally.first_failure:
            show("found a failure; looking for a smaller deck")
            tally.first_failure = checks.shrink(tally.first_failure, check)

    seeded = f"{len(edges)} edge cases and {counted(count, 'random problem')} (seed {options.seed})"
    print_lines([sides, counted(total, "deck") if decks else seeded, "", *tally.lines()])
    return 0 if tally.passed else 1


def _check(options: argparse.Namespace) -> tuple[checks.Check, str]:
    """The check to run, and what it compares."""
    if finite("--timeout", options.timeout) <= 0:
        raise InputError(f"--timeout must be above 0, not {options.timeout:g}")
    if options.against is None:
        engine_name("fortran")
        return checks.check_engines, "Fortran against Python, to the bit"
    check = partial(checks.check_outside, Outside(options.against, options.timeout))
    return check, f"taracena against {options.against}, to the digits it prints"


def _own_decks(options: argparse.Namespace, programs: list[str]) -> list[Problem]:
    if options.deck is None:
        return []
    problems = parse_deck(read_input(options.deck), deck_format=options.deck_format)
    for problem in problems:
        for program in programs:
            check_program(program, problem, engine_name(None) if options.against else "python")
        if options.against:
            write_card(problem)
    return problems
