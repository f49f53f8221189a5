"""Check the theorems, equations and other claims of the thesis, and give each a verdict."""

import argparse

from .progress import progress
from .streams import add_format, print_csv, print_json, print_lines

CSV_COLUMNS = ("name", "claim", "documented", "verdict", "evidence", "part", "correction")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "claims",
        nargs="*",
        metavar="CLAIM",
        help="test only this claim, such as 'Theorem 3.5', 'Equation 3.17' or 'One large lot', "
        "in any letter case (default: all of them)",
    )
    parser.add_argument(
        "--evidence",
        action="store_true",
        help="print the wording and the evidence of every claim, as when claims are named",
    )
    add_format(parser)


def main(options: argparse.Namespace) -> int:
    from taracena._reproduction.audit import report, text
    from taracena._reproduction.audit.selection import claims_named

    with progress() as show:
        if options.claims:
            entries = report.audit_of(claims_named(options.claims), show)
        else:
            entries = report.audit(show)

    records = [entry._asdict() for entry in entries]
    if options.format == "json":
        print_json({"claims": records})
    elif options.format == "csv":
        print_csv(CSV_COLUMNS, ([record[name] for name in CSV_COLUMNS] for record in records))
    elif options.claims or options.evidence:
        print_lines(text.full_lines(entries))
    else:
        print_lines(text.brief_lines(entries))
    return 1 if report.surprises(entries) else 0
