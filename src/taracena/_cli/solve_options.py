"""The options of taracena solve."""

import argparse

from taracena._model.fields import FIELDS
from taracena._programs.engines import METHODS

from .reading_options import add_reading_options
from .streams import add_format

PLOTS = ("alternatives", "cost-curve", "policy-tree", "action-map", "oc-curve", "records", "scheme")
EXAMPLE = "example: taracena solve --lots 5 --lot-size 100 --kv 1.1 --kr 1 --ka 20 --r0 1 --t0 15"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = EXAMPLE
    parser.add_argument(
        "file",
        nargs="?",
        metavar="FILE",
        help="a CSV file or workbook with a problem in each row, or - for standard input; "
        "options fill what it leaves out",
    )
    add = parser.add_argument_group("the problem").add_argument
    for field in FIELDS:
        names = field.readable.replace("_", "-"), field.symbol.lower(), field.symbol
        flags = (f"--{name}" for name in dict.fromkeys(names) if name != "n")
        add(*flags, dest=field.name, metavar="X", help=field.meaning)
    add("--lot-sizes", nargs="+", metavar="N", help="each lot's size, for --lots and --lot-size")
    add(
        "--prior",
        metavar="TEXT",
        help="for r0 and t0: 'about 4%%, and 95%% sure that it is under 9%%', or 'beta(2, 48)'",
    )
    add("--history", metavar="n:x,n:x", help="each lot so far: items inspected, defectives found")

    add = parser.add_argument_group("past lots").add_argument
    add("--records", metavar="FILE", help="a CSV file or workbook with a past lot in each row")
    add(
        "--since",
        type=int,
        metavar="ROW",
        help="use the lots from this data row on, and assume no further change",
    )
    add(
        "--change-every",
        metavar="LOTS",
        help="also plan for changes of the defect rate that the record does not show, "
        "about once in this many lots",
    )
    add_reading_options(parser)

    add = parser.add_argument
    add(
        "--method",
        type=str.lower,
        choices=("optimal", *METHODS),
        default="optimal",
        help="default: optimal; the others are the 1983 programs",
    )
    add(
        "--tolerance",
        metavar="X",
        help="the share of V by which the plan may miss the optimum; by default 0, or 0.0005 "
        "for a large problem",
    )
    add(
        "--compare", metavar="n:c", help="the plan in use today: what it costs, and what ours saves"
    )
    add("--rates", nargs="+", metavar="P", help="describe the plans at these defect rates: 1%% 4%%")
    add("--policy", action="store_true", help="print the whole policy, as a table for an inspector")
    add(
        "--plot",
        nargs=2,
        action="append",
        default=[],
        metavar=("KIND", "IMAGE"),
        help=f"draw {', '.join(PLOTS)} into a .png, .svg or .pdf file; may be repeated",
    )
    add_format(parser)
