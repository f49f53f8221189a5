"""Compare the two engines to the bit, or hold an outside program to the 1983 behaviour."""

from __future__ import annotations

import argparse
from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING

from .._cases import edge_cases, random_problems
from .._deck import parse_deck, write_card
from .._engines import engine_name
from .._layout import columns, counted
from .._limits import check_program
from .._problem import InputError, Problem, finite, plain, whole
from .._result import PROGRAMS
from .streams import add_deck_format, print_lines, progress, read_input

if TYPE_CHECKING:
    from .._crosscheck.checks import Finding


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
    from .._crosscheck import checks
    from .._crosscheck.outside import Outside

    count = whole("--cases", options.cases, 0)
    if finite("--timeout", options.timeout) <= 0:
        raise InputError(f"--timeout must be above 0, not {options.timeout:g}")
    programs = list(dict.fromkeys(options.program or PROGRAMS))
    outside = None if options.against is None else Outside(options.against, options.timeout)
    check: checks.Check = checks.check_engines
    if outside:
        check = partial(checks.check_outside, outside)
    else:
        engine_name("fortran")
    decks = _own_decks(options, programs)
    edges = edge_cases()
    total = len(decks) or len(edges) + count
    units = [] if outside or options.program else [checks.UNITS]

    tally: Counter[tuple[str, str, bool]] = Counter()
    first = None
    with progress() as show:

        def findings() -> Iterator[Finding]:
            problems = decks or chain(edges, random_problems(count, options.seed))
            for done, problem in enumerate(problems):
                show(f"checked {done:,} of {total:,} problems")
                for program in programs if decks else checks.quick_programs(problem, programs):
                    yield check(program, problem)
                yield from (check(unit, problem) for unit in units)
            if not (decks or outside):
                for finding in checks.check_recorded(programs):
                    yield finding._replace(program=f"recorded {finding.program}")

        for finding in findings():
            excused = finding.excused and finding.outcome != checks.AGREED
            tally[finding.program, finding.outcome, excused] += 1
            first = first or (finding if finding.failed else None)
            if first and not options.keep_going:
                break
        if first and not first.program.startswith("recorded"):
            first = checks.shrink(first, check)

    source = f"{counted(len(edges), 'edge case')} and {counted(count, 'random problem')}"
    source = counted(total, "deck") if decks else f"{source} (seed {options.seed})"
    sides = f"{options.against}, to the digits it prints" if outside else "Python, to the bit"
    print(f"{'taracena' if outside else 'Fortran'} against {sides}\n{source}\n")
    print_lines(_tally_lines(tally))
    agreed = sum(runs for (_, outcome, _), runs in tally.items() if outcome == checks.AGREED)
    if first:
        print_lines(_failure_lines(first))
    elif not agreed:
        print("\nFAILED: nothing could be compared.")
    else:
        left_out = tally.total() - agreed
        rest = f"; {left_out:,} more had no 1983 answer to compare" if left_out else ""
        print(f"\nNo difference in {counted(agreed, 'run')}{rest}.")
    return 1 if first or not agreed else 0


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


def _tally_lines(tally: Counter[tuple[str, str, bool]]) -> list[str]:
    note = ", where the 1983 code fails too (docs/faults.md)"
    rows = [
        (program, f"{runs:,}", outcome + note * excused)
        for (program, outcome, excused), runs in sorted(tally.items())
    ]
    return columns(rows, "<><") if rows else []


def _failure_lines(finding: Finding) -> Iterator[str]:
    problem = finding.problem
    try:
        deck = write_card(problem)
    except InputError:
        deck = " ".join(map(plain, (problem.lots, *problem.card)))
    what = "First difference" if finding.outcome == "differed" else f"The program {finding.outcome}"
    yield from ("", f"FAILED. {what}:", f"  {finding.detail}")
    yield from ("This deck repeats it (give it to --deck, or to taracena run):", deck)
