"""Finds the rows of totals in a log or a sheet of problems, by one rule.

A row whose name says that it is a total is one. Any other row is a total if it adds up the rows
beside it in every count, unless that may be chance. Lots do add up by chance, so the more a row
looks like a lot, the more rows it must add up, alone or together with other such totals:

- A row that lacks a name among named rows, or has one such as "March", must add up two.
- So must a row with a cell that says "Total". Its sum, like all those below, must reach back to
  the top or to the last total.
- A row with a code of another form, or without a mark that the others have, must add up three.
- So must a row in a table without names. Such totals must go on to the end of the table, as must
  those below.
- A row with a name or a date like the others must add up four.
- One that continues their series, as A5 does after A3 and A4, must add up six.

Totals may as well stand above their rows, run on from the top, or sum up by supplier. A sum of
lots without defectives counts for less, and one that holds in many columns for more. Wherever the
label and the sums disagree, the user is warned, and is given the option that reverses the choice.
group_totals.py applies the rule again to the rows of each supplier or part in a log.
"""

from collections.abc import Sequence, Set
from typing import NamedTuple

from .doubts import doubtful_lines, not_borne_out
from .labels import Label
from .series import Numbering
from .summing import summing_lines
from .sums import (
    Entry,
    Rows,
)
from .table import Table, line_list, line_option


class Totals(NamedTuple):
    """The lines of a table, by what the rule makes of them."""

    agreed: set[int]  # totals by their label, which their sums bear out
    by_sum: set[int]  # totals by their sums alone
    by_label: set[int]  # totals by their label alone
    doubtful: set[int]  # kept, though they may be totals

    def lines(self) -> set[int]:
        return self.agreed | self.by_sum | self.by_label


def totals_in(entries: Sequence[Entry], kept_lines: Set[int], numbering: Numbering) -> Totals:
    """Apply the rule. The user has said that the ``kept_lines`` are no totals."""
    entries = [e._replace(label=Label.KEPT) if e.line in kept_lines else e for e in entries]
    labelled = {entry.line for entry in entries if entry.label <= Label.TOTAL}
    rows = Rows([entry for entry in entries if any(entry.numbers)], labelled, numbering)
    rows = _without_empty_signs(rows)
    summing = summing_lines(rows)
    rows = rows.without(summing)
    by_label = not_borne_out(rows)
    hinted = {entry.line for entry in entries if _hints_clearly(entry)} & summing
    unread = [e for e in entries if e.line not in labelled and None in e.numbers]
    doubtful = doubtful_lines(rows, [entry for entry in unread if not any(entry.numbers)])
    doubtful |= {e.line for e in entries if e.label == Label.HINT and not e.numbers}
    return Totals((labelled - by_label) | hinted, summing - hinted, by_label, doubtful)


def tell_of_totals(totals: Totals, table: Table, wanted: Set[int] | None = None) -> None:
    """Tell the user of the totals. Warn only of the lines that are ``wanted``, if some are not."""
    by_sum, by_label, doubtful = (
        lines if wanted is None else lines & wanted
        for lines in (totals.by_sum, totals.by_label, totals.doubtful)
    )
    if totals.agreed:
        table.notes.append(f"skipped the totals in {line_list(totals.agreed)}")
    if by_sum:
        table.warnings.append(
            f"skipped the totals in {line_list(by_sum)}, known only by adding up other rows; "
            f"if that is chance, give --keep-lines {line_option(by_sum)}"
        )
    if by_label:
        table.warnings.append(
            f"skipped the totals in {line_list(by_label)}, which do not add up the other rows; "
            f"keep any that is no total, as with --keep-lines {line_option(by_label)}"
        )
    if doubtful:
        table.warnings.append(
            f"what may be a total of other rows is kept in {line_list(doubtful)}; leave out any "
            f"that is one, as with --skip-lines {line_option(doubtful)}"
        )


def _hints_clearly(entry: Entry) -> bool:
    """Tell whether a row's words leave no doubt, if it adds up."""
    return entry.label == Label.HINT or (entry.label == Label.WORD and entry.count_nonzero() > 1)


def _without_empty_signs(rows: Rows) -> Rows:
    """Disregard a cell that says "Total", or a missing name, if most such rows add up nothing."""
    entries = rows.entries
    for label in (Label.WORD, Label.DATED):
        if len(lines := {entry.line for entry in entries if entry.label == label}) < 2:
            continue
        adding = max(
            sum(way.rest[block.place].line in lines for block in way.blocks)
            for way in (rows, rows.upside_down)
        )
        if 2 * adding <= len(lines):
            lines.discard(entries[-1].line)  # The last row is a total more often than any other.
            entries = [e._replace(label=Label.OTHER) if e.line in lines else e for e in entries]
    return Rows(entries, rows.totals, rows.numbering)
