"""The option that chooses the arithmetic of the 1983 code, and its mark on tables."""

import argparse
from collections.abc import Iterable, Sequence

from taracena._model.arithmetic import ARITHMETICS, IEEE

from .streams import print_csv


def add_arithmetic(parser: argparse.ArgumentParser, default: str | None = IEEE) -> None:
    parser.add_argument(
        "--arithmetic",
        type=str.lower,
        choices=ARITHMETICS,
        default=default,
        help="IEEE doubles (the default), or the unrounded or rounded instructions of the "
        "CDC Cyber 170 that the thesis was computed on",
    )


def stamp(arithmetic: str) -> dict[str, str]:
    """What each line of a table or a trace gains. A line without it is IEEE."""
    return {} if arithmetic == IEEE else {"arithmetic": arithmetic}


def print_csv_in(arithmetic: str, header: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    more = stamp(arithmetic)
    print_csv((*header, *more), ((*row, *more.values()) for row in rows))
