"""Check your port against the 1983 code, or our two engines against each other.

A port is your own version of a 1983 program or subroutine, in any language. With --against, each
of its answers gets a verdict: identical, rounding, repaired or wrong. Without --against, our
Fortran and our Python port must agree to the last bit, and give the recorded 1983 answers.
"""

import argparse

from taracena._formats.deck import READ_UL, parse_deck, parse_sized_deck
from taracena._model.call import UNITS, Call
from taracena._model.checks import InputError, chosen
from taracena._model.problem import Problem

from .arithmetic import add_arithmetic
from .progress import progress
from .streams import add_deck_format, add_format, print_json, read_input


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "For example: taracena crosscheck --against 'python my_func.py' --batch --program func "
        "--allow rounding,repaired. The page docs/ports/README.md walks through a check."
    )
    _add_problem_options(parser)
    _add_report_options(parser)
    _add_port_options(parser)


def _add_port_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("checking your own port")
    group.add_argument(
        "--against",
        metavar="'COMMAND {program}'",
        help="the command that runs your port: it reads a problem as a 1983 card from standard "
        "input, and prints its answer; {program} stands for the unit's name, and no shell is used",
    )
    group.add_argument(
        "--batch",
        action="store_true",
        help="your port reads one run from each line (the unit's name, l kI kV kr ka r0 t0 N UL, "
        "and any sample sizes) and prints one answer a line, so it is started only a few times",
    )
    group.add_argument(
        "--jobs",
        type=int,
        default=1,
        metavar="N",
        help="how many copies of your port may run at once (default: 1)",
    )
    group.add_argument(
        "--timeout",
        type=float,
        default=20,
        metavar="SECONDS",
        help="how long your port may take for one run (default: 20)",
    )
    group.add_argument(
        "--precision",
        choices=("single", "double"),
        default="double",
        help="whether your port computes in 32-bit or 64-bit reals (default: double)",
    )
    group.add_argument(
        "--allow",
        action="append",
        metavar="rounding,repaired",
        help="let your port pass if it differs only by rounding, or only by lacking a fault or a "
        "convention of the 1983 code; by default every difference fails",
    )


def _add_problem_options(parser: argparse.ArgumentParser) -> None:
    add_units(parser, "check only this unit", "bayes2 to bayes5 of a port, and all of our engines")
    parser.add_argument(
        "--cases",
        type=int,
        default=300,
        metavar="N",
        help="how many random problems are checked beside the fixed ones (default: 300)",
    )
    parser.add_argument(
        "--seed",
        type=int,
        default=1983,
        metavar="S",
        help="the seed of the random problems (default: 1983)",
    )
    parser.add_argument(
        "--deck",
        metavar="FILE",
        help="check only the problems in this file, one on each line; - reads standard input",
    )
    add_deck_format(parser)
    parser.add_argument(
        "--baseline",
        metavar="FILE",
        help="compare with the answers that taracena record stored in this file",
    )


def _add_report_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--keep-going",
        action="store_true",
        help="go on after a run that is wrong or has no answer, and count all such runs",
    )
    add_arithmetic(parser, default=None)
    add_format(parser, "junit")


def add_units(parser: argparse.ArgumentParser, purpose: str, default: str) -> None:
    """Adds --program, which `taracena record` has too."""
    parser.add_argument(
        "--program",
        action="append",
        metavar="UNIT",
        help=f"{purpose}: {', '.join(UNITS)} or all; may be repeated (default: {default})",
    )


def main(options: argparse.Namespace) -> int:
    from taracena._crosscheck.baseline import MAX_BYTES, parse_baseline
    from taracena._crosscheck.campaign import Campaign, unit_names
    from taracena._crosscheck.junit import junit
    from taracena._crosscheck.outcome import EXPLAINED
    from taracena._crosscheck.report_data import report_record
    from taracena._crosscheck.report_text import report_text
    from taracena._crosscheck.spelling import Spelling

    units, stored = unit_names(options.program), options.baseline
    campaign = Campaign(
        port=options.against,
        units=units,
        cases=options.cases,
        seed=options.seed,
        allow=chosen("--allow", options.allow, EXPLAINED),
        precision=options.precision,
        timeout=options.timeout,
        keep_going=options.keep_going,
        batch=options.batch,
        jobs=options.jobs,
        arithmetic=options.arithmetic,
        decks=own_decks(options, units),
        baseline=None if stored is None else parse_baseline(read_input(stored, MAX_BYTES)),
    )
    with progress() as show:
        outcome = campaign.run(show)
    if options.format == "json":
        print_json(report_record(outcome))
    elif options.format == "junit":
        print(junit(outcome))
    else:
        print(report_text(outcome, Spelling.FLAGS))
    return 0 if outcome.passed else 1


def own_decks(
    options: argparse.Namespace, units: tuple[str, ...]
) -> list[Problem] | list[Call] | None:
    """Reads the problems of --deck. For FUNC or FIBON, each may have its line of sizes."""
    if options.deck is None:
        return None
    text = read_input(options.deck)
    # The reader is told of the unit only where none of those asked for reads UL.
    program = units[0] if units and set(units).isdisjoint(READ_UL) else None
    try:
        return parse_deck(text, deck_format=options.deck_format, program=program)
    except InputError:
        calls = _sized_calls(text, options.deck_format)
        if calls is None or (units and any(call.unit not in units for call in calls)):
            raise
        return calls


def _sized_calls(text: bytes, deck_format: str) -> list[Call] | None:
    """Reads a deck with lines of sizes, if it is one. One size is FUNC's, and more are FIBON's."""
    try:
        calls = parse_sized_deck("fibon", text, deck_format)
    except InputError:
        return None
    return [call._replace(unit="func") if len(call.sizes) == 1 else call for call in calls]
