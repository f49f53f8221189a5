"""The command line: finds the command, runs it, and turns any failure into an exit status."""

import argparse
import sys
from collections.abc import Sequence
from types import ModuleType
from typing import NoReturn

from taracena._formats.saving import is_closed_pipe
from taracena._formats.terminal import paragraph
from taracena._model.checks import InputError
from taracena._model.version import VERSION

from . import audit, crosscheck, record, repairs, reproduce, run, solve, theory
from .deck_warnings import deck_warnings_shown
from .streams import abandon, complain, prepare_output, say

# Each command is a module with configure(parser) and main(options). The first paragraph of its
# docstring is its line in `taracena --help`.
_GROUPS: dict[str, dict[str, ModuleType]] = {
    "Reproduce the thesis": {"reproduce": reproduce, "audit": audit, "run": run, "theory": theory},
    "Check your own version of the 1983 programs": {
        "crosscheck": crosscheck,
        "record": record,
        "repairs": repairs,
    },
    "Plan the inspection of real lots": {"solve": solve},
}
COMMANDS = {name: module for group in _GROUPS.values() for name, module in group.items()}

_INTRODUCTION = """\
This package reproduces F. L. Taracena's 1983 thesis on acceptance sampling. The thesis
decides, for each lot of items in a sequence, whether to accept it, reject it, or first
inspect a sample. Its Fortran programs are rebuilt here, and ported to Python."""

_ENDING = """\
To start:
  taracena reproduce                check every figure that the thesis prints
  taracena run bayes3 --example 1   run one of its programs on its first example
  taracena COMMAND --help           see the options of a command

A deck is a text file with one problem on each line. The two engines are the Fortran and
its Python port. The exit status is 0 if all is well, 1 if a check failed, and 2 for bad
input."""

BAD_INPUT = 2
INTERRUPTED, CLOSED_PIPE = 130, 141  # A shell reports these for SIGINT and SIGPIPE.


class _Parser(argparse.ArgumentParser):
    """A parser whose complaints are reported like any other bad input."""

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def _overview() -> str:
    """Lists the commands under headings, which argparse cannot do."""
    width = max(map(len, COMMANDS))
    lines = [_INTRODUCTION]
    for heading, group in _GROUPS.items():
        lines += ["", f"{heading}:"]
        for name, module in group.items():
            summary, _, _ = (module.__doc__ or "").partition("\n\n")
            label = f"  {name:{width}}  "
            lines.append(paragraph(summary, indent=label, hanging=" " * len(label)))
    return "\n".join(lines)


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="taracena",
        usage="taracena COMMAND [options]",
        description=_overview(),
        epilog=_ENDING,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"taracena {VERSION}")
    commands = parser.add_subparsers(
        prog="taracena", dest="command", required=True, metavar="COMMAND", help=argparse.SUPPRESS
    )
    for name, module in COMMANDS.items():
        module.configure(commands.add_parser(name, description=module.__doc__, allow_abbrev=False))
    return parser


def _options(argv: Sequence[str] | None) -> argparse.Namespace:
    options, left_over = _parser().parse_known_args(argv)
    if not left_over:
        return options
    message = f"unrecognized arguments: {' '.join(left_over)}"
    if not left_over[0].startswith("-"):
        message += "; put a value in quotes if it has spaces"
    raise InputError(f"{message} (see taracena {options.command} --help)")


def main(argv: Sequence[str] | None = None) -> int:
    """Runs the command that the arguments name, and returns its exit status."""
    prepare_output()
    try:
        options = _options(argv)
        with deck_warnings_shown():
            status: int = COMMANDS[options.command].main(options)
        sys.stdout.flush()
    except InputError as error:
        return _fail(str(error))
    except MemoryError:
        return _fail("not enough memory for a problem of this size")
    except KeyboardInterrupt:
        say("interrupted")
        return INTERRUPTED
    except OSError as error:
        abandon(sys.stdout)
        if is_closed_pipe(error):
            return CLOSED_PIPE
        return _fail(str(error))
    return status


def _fail(message: str) -> int:
    complain(message)
    return BAD_INPUT
