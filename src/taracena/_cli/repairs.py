"""Print the repair of each 1983 fault, as a diff of the Python port."""

import argparse

from taracena._formats.terminal import paragraph
from taracena._model.checks import chosen
from taracena._programs.repairs import REPAIRS, diff_lines
from taracena.golden._files import known_faults

from .streams import print_lines


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "faults",
        nargs="*",
        metavar="FAULT",
        help=f"one of {', '.join(known_faults())}; by default, all of them",
    )


def main(options: argparse.Namespace) -> int:
    faults = known_faults()
    names = chosen("repairs", options.faults, ("all", *faults))
    for name in faults if "all" in names or not names else names:
        print(paragraph(f"{name}: {faults[name].symptom} {faults[name].cause}", "# "))
        if name in REPAIRS:
            print_lines(diff_lines(name))
        else:
            print(f'# Both engines already depart from it: look for "{name}" in pyport/.')
        print()
    return 0
