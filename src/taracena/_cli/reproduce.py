"""Recompute every printed figure of the thesis, and give each a verdict."""

import argparse
from collections import Counter

from .streams import add_format, print_csv, print_json, print_lines, warn


def configure(parser: argparse.ArgumentParser) -> None:
    add_format(parser)


def main(options: argparse.Namespace) -> int:
    from .._reproduce import text
    from .._reproduce.cells import Cell, cells
    from .._reproduce.verdict import MISMATCH, RULES

    found = cells()
    counts = Counter(cell.verdict for cell in found)
    caveat = text.fortran_caveat()
    if options.format == "json":
        print_json(
            {
                "fortran_checked": caveat is None,
                "summary": {verdict: counts[verdict] for verdict in RULES},
                "cells": [cell._asdict() for cell in found],
            }
        )
    elif options.format == "csv":
        print_csv(Cell._fields, found)
    else:
        print_lines(text.lines(found))
    if caveat and options.format != "text":
        warn(caveat)
    return 1 if counts[MISMATCH] else 0
