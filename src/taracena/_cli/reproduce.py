"""Recompute the figures that the thesis prints, and give each a verdict."""

import argparse
from collections import Counter
from collections.abc import Sequence

from taracena._formats.saving import check_writable, write_whole
from taracena._programs.self_check import arithmetic_fault
from taracena._reproduction.reproduce import text
from taracena._reproduction.reproduce.cells import Cell, cells
from taracena._reproduction.reproduce.verdict import MISMATCH, RULES

from .arithmetic import add_arithmetic, print_csv_in
from .drawing import plain_matplotlib
from .progress import progress
from .streams import add_format, print_json, print_lines, warn


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "names",
        nargs="*",
        metavar="NAME",
        help="what to reproduce, in any letter case: 'Table 1' to 'Table 9', 'Examples 8 and 9', "
        "'Figure 2', 'Figure 3', or Text for the counts of states in the text; by default, all",
    )
    parser.add_argument(
        "--how",
        action="store_true",
        help="under each figure, show the command that prints it or its formula; "
        "JSON, CSV and the page always have these",
    )
    add_arithmetic(parser)
    add_format(parser)
    parser.add_argument(
        "--html",
        metavar="FILE",
        help="also write a web page with the tables, the thesis's figures, the faults of the "
        "1983 code and the audit",
    )


def main(options: argparse.Namespace) -> int:
    if options.html is not None:
        check_writable(options.html)
    arithmetic = options.arithmetic
    found = cells(arithmetic, _whole_names(options.names) or None)
    surprises = [] if options.html is None else _write_page(options.html, found, arithmetic)
    counts = Counter(cell.verdict for cell in found)
    caveat, fault = text.fortran_caveat(), arithmetic_fault(None, arithmetic)
    if options.format == "json":
        print_json(
            {
                "arithmetic": arithmetic,
                "fortran_checked": caveat is None,
                "build_fault": fault,
                "summary": {verdict: counts[verdict] for verdict in RULES},
                "cells": [cell._asdict() for cell in found],
            }
        )
    elif options.format == "csv":
        print_csv_in(arithmetic, Cell._fields, found, newer_columns=2)
    else:
        print_lines(text.lines(found, arithmetic, with_how=options.how))
    if options.format != "text":  # The text has both remarks in its summary.
        for remark in (caveat, fault):
            if remark is not None:
                warn(remark)
    if surprises:
        warn(f"the audit's verdict differs from the documented one for {', '.join(surprises)}")
    return 1 if counts[MISMATCH] or surprises or fault else 0


def _whole_names(words: Sequence[str]) -> list[str]:
    """Joins the words of a name that was typed without quotes, as in `reproduce Table 4`."""
    names: list[str] = []
    for word in words:
        continues_a_name = word[:1].isdigit() or word.lower() == "and"
        if names and continues_a_name:
            names[-1] += f" {word}"
        else:
            names.append(word)
    return names


def _write_page(name: str, found: Sequence[Cell], arithmetic: str) -> list[str]:
    """Returns the claims whose verdict is not the documented one."""
    from taracena._reproduction.audit.report import audit, surprises

    with progress() as show:
        entries = audit(show)
    with plain_matplotlib():
        from taracena._reproduction.page.render import page

        write_whole(name, page(found, entries, arithmetic).encode())
    return surprises(entries)
