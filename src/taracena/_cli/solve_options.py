"""The options of taracena solve."""

import argparse

from taracena._model.fields import FIELDS
from taracena._programs.engines import METHODS

from .reading_options import add_reading_options
from .streams import add_format

PLOTS = ("alternatives", "cost-curve", "policy-tree", "action-map", "oc-curve", "records", "scheme")
EXAMPLE = "example: taracena solve --lots 5 --lot-size 100 --kv 1.1 --kr 1 --ka 20 --r0 1 --t0 15"
_PROBLEM = (
    "Give the number and size of the lots, and the costs in any one currency. Then say what you "
    "know of the defect rate, with --records, with --prior, or with --r0 and --t0: --r0 2 --t0 50 "
    "is a belief as firm as having seen 2 defectives in 50 items."
)


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the options, in groups."""
    parser.usage = "%(prog)s [FILE] [options]"
    parser.epilog = EXAMPLE
    parser.add_argument(
        "file",
        nargs="?",
        metavar="FILE",
        help="a CSV file or workbook with a problem in each row, or - for standard input; the "
        "options fill in what it leaves out. For a log of past lots, use --records",
    )
    _add_problem(parser)
    _add_past_lots(parser)
    _add_answer(parser)
    add_reading_options(parser)


def _add_problem(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the problem", _PROBLEM).add_argument
    add(
        "--example",
        type=int,
        metavar="K",
        help="the thesis's Example 1 to 9; the options below replace its numbers",
    )
    add(
        "--problem",
        action="append",
        metavar="LINE",
        help="one line of a deck, such as 3,0,0.6,0.7,14,1,21,30; may be repeated; the options "
        "below replace its numbers",
    )
    for field in FIELDS:
        names = field.readable.replace("_", "-"), field.symbol.lower(), field.symbol
        flags = (f"--{name}" for name in dict.fromkeys(names) if name != "n")
        add(*flags, dest=field.name, metavar="X", help=field.meaning)
    add(
        "--lot-sizes",
        nargs="+",
        metavar="N",
        help="the size of each lot, in place of --lots and --lot-size",
    )
    add(
        "--prior",
        metavar="TEXT",
        help="your belief about the defect rate, in place of --r0 and --t0: 'about 4%%, and 95%% "
        "sure that it is under 9%%', or 'beta(2, 48)'",
    )
    add(
        "--history",
        metavar="n:x,n:x",
        help="the lots of this sequence so far; with 20:1,23:0, the first had 1 defective in 20 "
        "items, the second none in 23, and the plan is for the third",
    )


def _add_past_lots(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("learning from past lots").add_argument
    add(
        "--records",
        metavar="FILE",
        help="an inspection log: a CSV file or workbook with a row for each past lot or item",
    )
    add(
        "--since",
        type=int,
        metavar="ROW",
        help="use the log from this data row on, and assume that the defect rate stays as it is",
    )
    add(
        "--change-every",
        metavar="LOTS",
        help="also plan for changes of the defect rate that the log does not show, "
        "about once in this many lots",
    )


def _add_answer(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the answer").add_argument
    add(
        "--method",
        type=str.lower,
        choices=("optimal", *METHODS.values(), *METHODS),
        default="optimal",
        metavar="NAME",
        help="optimal (the default) finds the best plan. bayes2, bayes3, bayes4 and bayes5 run "
        "the 1983 programs with their faults; the thesis calls them exact, 1, 2a and 2b, and "
        "those names work too. So exact is the faulty BAYES2, and can miss the best plan",
    )
    add(
        "--tolerance",
        metavar="X",
        help="the share of the least expected cost by which the plan may miss it; the default is "
        "0, or 0.0005 for a problem too large to solve exactly",
    )
    add(
        "--compare",
        metavar="PLAN",
        help="the plan that you use today, to see what it costs and what ours saves: 125:3 "
        "(inspect 125 items, accept with at most 3 defectives), or an acceptable quality level "
        "of MIL-STD-105E (ANSI Z1.4), as in 'AQL 1.0' or 'AQL 1.0 level II'. Add 'from reduced' "
        "or 'from tightened' if the next lot is not on normal inspection, and 'without reduced' "
        "if you never reduce",
    )
    add(
        "--rates",
        nargs="+",
        metavar="P",
        help="show how the plans perform at these defect rates, as in --rates 1%% 4%%",
    )
    add(
        "--policy",
        action="store_true",
        help="print the plan for every later lot and every result, as a table for an inspector",
    )
    add(
        "--plot",
        nargs=2,
        action="append",
        default=[],
        metavar=("KIND", "IMAGE"),
        help=f"draw a picture into a .png, .svg or .pdf file; KIND is one of {', '.join(PLOTS)}; "
        "may be repeated",
    )
    add_format(parser)
