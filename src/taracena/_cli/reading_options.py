"""The options of taracena solve that say how to read a file."""

import argparse


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("reading the records").add_argument
    add(
        "--where",
        action="append",
        metavar="COLUMN=VALUE",
        help="use only these rows, as for one part or supplier; may be repeated",
    )
    add("--inspected-column", metavar="NAME", help="the heading over the items inspected")
    add("--defectives-column", metavar="NAME", help="the heading over the defectives; A+B adds two")
    add(
        "--date-column", metavar="NAME", help="the heading over the dates; '' keeps the rows' order"
    )
    add(
        "--lot-column",
        metavar="NAME",
        help="the heading over the lots' numbers; '' keeps the rows of one lot apart",
    )
    add("--date-order", choices=("dmy", "mdy", "ymd"), help="how to read a date such as 03/04/25")

    add = parser.add_argument_group("reading FILE or the records").add_argument
    add("--sheet", metavar="NAME", help="the worksheet; by default, the best visible one")
    add("--encoding", metavar="NAME", help="the encoding, if neither Unicode nor Windows-1252")
