"""Finds the rows of totals in a log or a sheet of problems, by one rule.

A row whose name says that it is a total is one. Any other row is a total if it adds up the rows
beside it in every count, unless that may be chance. Lots do add up by chance, so the more a row
looks like a lot, the more rows it must add up, alone or together with other such totals:

====================================================  ====================================
the row                                               must add up
====================================================  ====================================
has no name among named rows, or one such as "March"  two rows
has a code of another form, or lacks a usual mark     three, back to the top or to a total
is in a table without names                           three, and so on to the table's end
has a name or a date like the others                  four, likewise, with some defectives
continues their series, as A5 does after A3 and A4    six, likewise
====================================================  ====================================

Totals may as well stand above their rows. Wherever the label and the sums disagree, the user is
warned, and is given the option that reverses the choice.
"""

from collections.abc import Sequence, Set
from functools import cache
from statistics import median
from typing import NamedTuple

from .labels import Label
from .series import Numbering, is_in_series
from .sums import (
    Block,
    Entry,
    add_up_alike,
    adds_up_in_part,
    blocks_in,
    chain_to,
    linked,
    plus,
    rows_added,
    running_sums,
)
from .table import Table, line_list, line_option

_ROWS_NEEDED = {Label.DATED: 2, Label.OTHER: 3, Label.PLAIN: 3, Label.LIKE: 4, Label.SERIES: 6}
_ROWS_BEYOND_DOUBT = 6  # Totals that add up so many need not go on to the end of the table.
_MANY_COLUMNS = 6  # A sum that holds in so many columns is as telling as two more rows.
_LEVELS = 4  # of totals within totals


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
    rows = _Rows([entry for entry in entries if any(entry.numbers)], labelled, numbering)
    rows = _without_empty_signs(rows)
    summing = _summing_lines(rows)
    rows = rows.without(summing)
    by_label = _not_borne_out(rows)
    hinted = {entry.line for entry in entries if _hints_clearly(entry)} & summing
    unread = [e for e in entries if e.line not in labelled and None in e.numbers]
    doubtful = _doubtful_lines(rows, [entry for entry in unread if not any(entry.numbers)])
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


class _Rows:
    """The rows with numbers, from the top or from the bottom, and the totals known among them."""

    def __init__(self, entries: list[Entry], totals: Set[int], numbering: Numbering) -> None:
        self.entries, self.totals, self.numbering = entries, totals, numbering
        self.rest: list[Entry] = []  # those that are not known to be totals
        self.starts = {0}  # the places in ``rest`` that follow the top or a total
        for entry in entries:
            if entry.line in totals:
                self.starts.add(len(self.rest))
            else:
                self.rest.append(entry)

    def without(self, lines: Set[int]) -> "_Rows":
        return _Rows(self.entries, self.totals | lines, self.numbering) if lines else self

    def upside_down(self) -> "_Rows":
        return _Rows(self.entries[::-1], self.totals, self.numbering)

    def label(self, place: int) -> Label:
        """Return the label of a row of ``rest``, now that its neighbours are known."""
        label = self.rest[place].label
        if not Label.ODD <= label <= Label.LIKE:
            return label
        near = [entry.names for entry in self.rest[max(place - 2, 0) : place + 3]]
        if not is_in_series(near, min(place, 2), self.numbering):
            return label
        return Label.OTHER if label < Label.OTHER else Label.SERIES


def _hints_clearly(entry: Entry) -> bool:
    """Tell whether a row's words leave no doubt, if it adds up."""
    return entry.label == Label.HINT or (entry.label == Label.WORD and entry.count_nonzero() > 1)


def _without_empty_signs(rows: _Rows) -> _Rows:
    """Disregard a cell that says "Total", or a missing name, if most such rows add up nothing."""
    entries = rows.entries
    for label in (Label.WORD, Label.DATED):
        if len(lines := {entry.line for entry in entries if entry.label == label}) < 2:
            continue
        adding = max(
            sum(way[block.place].line in lines for block in blocks_in(way))
            for way in (rows.rest, rows.rest[::-1])
        )
        if 2 * adding <= len(lines):
            entries = [e._replace(label=Label.OTHER) if e.line in lines else e for e in entries]
    return _Rows(entries, rows.totals, rows.numbering)


def _summing_lines(rows: _Rows) -> set[int]:
    """Find the totals that only their sums prove: first the plainest, and then any of those."""
    found: set[int] = set()
    for _ in range(_LEVELS):
        below = rows.without(found)
        above = below.upside_down()
        more = (
            max(_summary(below.rest), _among_lots(below), _among_lots(above), key=len)
            or max(_running_totals(below), _in_chain(below), _in_chain(above), key=len)
            or _further(below)
        )
        if not more:
            break
        found |= more
    rest = rows.without(found).rest
    ends_with_hint = len(rest) > 2 and rest[-1].label in (Label.HINT, Label.WORD)
    if ends_with_hint and adds_up_in_part(rest[-1], running_sums(rest)[-2]):
        found.add(rest[-1].line)
    return found


def _among_lots(rows: _Rows) -> set[int]:
    """Find the rows that are plainly unlike lots and add up those just above, as half must."""
    entries = rows.rest
    odd = {k for k, e in enumerate(entries) if e.label <= Label.ODD and rows.label(k) <= Label.ODD}
    if not odd or len(odd) == len(entries):
        return set()
    lengths: dict[int, int] = {}  # the place of each total, with the number of rows in its sum
    reaching_back = set()  # the places of those that reach back to the top or to a total
    running, starts, after_lot = running_sums(entries[:1])[:1], {0}, False
    for place, entry in enumerate(entries):
        end = len(running) - 1
        if place in rows.starts:
            starts.add(end)
        length = rows_added(entry, running, end) if place in odd else 0
        if (length and after_lot) or (length > 1 and end - length in starts):
            lengths[place] = length
            if end - length in starts:
                reaching_back.add(place)
            starts.add(end)
        else:
            running.append(plus(running[end], entry))
            after_lot = place not in odd
    # Totals of one lot each must follow every lot.
    is_telling = max(lengths.values(), default=0) > 1 or 2 * len(lengths) == len(entries) > 4
    if is_telling and 2 * len(lengths) >= len(odd):
        return {entries[place].line for place in lengths}
    # A label such as "March" needs no others like it. But two equal rows are often chance.
    hinted = [place for place in lengths if entries[place].label == Label.HINT]
    hinted = [place for place in hinted if lengths[place] > 1 or place in reaching_back]
    if sum(lengths[place] for place in hinted) < 2:
        return set()
    return {entries[place].line for place in hinted}


def _further(rows: _Rows) -> set[int]:
    """Find the rows unlike lots that go on from a total that is known, however few they add up."""
    if len(rows.starts - {0, len(rows.rest)}) == 0:
        return set()
    blocks = []
    for block in blocks_in(rows.rest):
        entry = rows.rest[block.place]
        is_telling = entry.count_nonzero() > 1 or block.place == len(rows.rest) - 1
        if entry.label <= Label.ODD or (entry.label < Label.OTHER and is_telling):
            blocks.append(block)
    found = {rows.rest[place].line for place in linked(blocks, rows.starts)}
    # Where there are subtotals, a grand total is to be expected.
    for way in (rows, rows.upside_down()) if len(rows.rest) > 2 else ():
        *others, last = way.rest
        if add_up_alike([last], others) and way.label(len(others)) < Label.SERIES:
            found.add(last.line)
    return found


def _running_totals(rows: _Rows) -> set[int]:
    """Find two or more rows that each add up all the lots from the top, as a year to date does."""
    totals, lots, after_lot = [], 0, False
    sums = running_sums(rows.rest[:1])[0]
    for place, entry in enumerate(rows.rest):
        is_total = lots > 1 and after_lot and rows_added(entry, [[0.0] * len(sums), sums], 1)
        if is_total and rows.label(place) < Label.SERIES and entry.count_known() > 1:
            totals.append(entry)
        else:
            sums, lots = plus(sums, entry), lots + 1
        after_lot = not totals or totals[-1] is not entry
    if len(totals) < 2 or totals[-1] is not rows.rest[-1]:
        return set()
    return {entry.line for entry in totals}


def _summary(entries: list[Entry]) -> set[int]:
    """Find rows unlike lots, one for each supplier say, that together add up all the lots."""
    summary = [entry for entry in entries if entry.label <= Label.ODD]
    lots = [entry for entry in entries if entry.label > Label.ODD]
    if len(lots) > len(summary) > 1 and add_up_alike(lots, summary):
        return {entry.line for entry in summary}
    return set()


def _in_chain(rows: _Rows) -> set[int]:
    """Find rows that look more like lots, but each add up all since the last such row."""
    entries = rows.rest
    blocks = blocks_in(entries)
    # Equal rows are common, and a single count that is equal says nothing.
    blocks = [b for b in blocks if b.length > 1 or entries[b.place].count_known() > 1]
    if all(block.length == 1 for block in blocks):
        return set()
    # A grand total is half of all else, since the subtotals count every lot again.
    first, last = (
        {end.line} if add_up_alike([end, end], others) else set()
        for end, others in ((entries[0], entries[1:]), (entries[-1], entries[:-1]))
    )
    starts = rows.starts | ({1} if first else set())
    ends = {len(entries) - 1} | ({len(entries) - 2} if last else set())
    label_of = cache(rows.label)
    blocks = list(linked(blocks, starts).values())
    for label, needed in _ROWS_NEEDED.items():
        usable = [block for block in blocks if label_of(block.place) <= label]
        usable = [b for b in usable if b.length > 1 or label_of(b.place) < Label.SERIES]
        chains = linked(usable, starts)
        for end in sorted(ends & chains.keys()):
            chain = list(chain_to(end, chains))
            if _rows_proved(chain, label, entries, blocks) >= needed:
                return {entries[block.place].line for block in chain}
        if label <= Label.OTHER and (found := _open_chain(chains, label, needed, entries)):
            return found
    chains = linked([block for block in blocks if label_of(block.place) <= Label.LIKE], starts)
    return _open_chain(chains, Label.LIKE, _ROWS_BEYOND_DOUBT, entries)


def _open_chain(
    chains: dict[int, Block], label: Label, needed: int, entries: list[Entry]
) -> set[int]:
    """Find totals that stop short of the table's end, as when a month is still open."""
    ends = [place for place, block in chains.items() if block.length > 1]
    if not ends or entries[ends[-1]].count_known() < 2:
        return set()
    chain = list(chain_to(ends[-1], chains))
    if _rows_proved(chain, label, entries, []) < needed:
        return set()
    return {entries[block.place].line for block in chain}


def _rows_proved(
    chain: list[Block], label: Label, entries: list[Entry], blocks: list[Block]
) -> int:
    """Weigh a chain of totals by the rows that they add up. ``blocks`` are all that add up."""
    longer = [block for block in chain if block.length > 1]
    nonzero = [entries[block.place].count_nonzero() for block in chain]
    rows = sum(block.length for block in longer)
    if not longer:
        return 0
    # Among lots without defectives, a sum holds in one count only.
    if max(nonzero) < 2 and label == Label.DATED:
        return rows - 1
    if max(nonzero) < 2 and label >= Label.LIKE:
        return rows if label == Label.LIKE and longer[0].length >= _ROWS_BEYOND_DOUBT else 0
    if max(nonzero) >= _MANY_COLUMNS:
        rows += 2
    # A total of one lot shows little, and only if that lot has defectives.
    rows += sum(b.length == 1 and entries[b.place].count_nonzero() > 1 for b in chain)
    # In 50, 50, 100, 200 the third row shows that these lots add up by their nature.
    if len(chain) == 1 and any(b.length > 1 and b.place == chain[0].place - 1 for b in blocks):
        rows -= 1
    return rows


def _not_borne_out(rows: _Rows) -> set[int]:
    """Find the rows that say they are totals, but add up neither their neighbours nor all rows."""
    said = [entry for entry in rows.entries if entry.label == Label.TOTAL]
    if not rows.rest:
        return set()
    adding = set()
    for way in (rows, rows.upside_down()) if said else ():
        running, end = running_sums(way.rest), 0
        for entry in way.entries:
            if entry.line not in way.totals:
                end += 1
            elif (
                rows_added(entry, running, end)
                or rows_added(entry, running, len(way.rest))
                or adds_up_in_part(entry, running[-1])
            ):
                adding.add(entry.line)
    others = [entry for entry in said if entry.line not in adding]
    if add_up_alike(others, rows.rest):
        return set()
    return {entry.line for entry in others}


def _doubtful_lines(rows: _Rows, unread: list[Entry]) -> set[int]:
    """Find the rows that hint at a total, are unlike lots and may be large, or add up."""
    kept = rows.rest + unread
    doubtful = {entry.line for entry in kept if entry.label == Label.HINT}
    sizes = [entry.numbers[0] or 0 for entry in kept if entry.label > Label.WORD]
    if 2 * len(sizes) > len(kept):
        usual = median(sizes)
        for line, label, (size, *_), _ in kept:
            if label <= Label.WORD and (size is None or size > usual):
                doubtful.add(line)
    for way in (rows, rows.upside_down()):
        doubtful |= _adding_up(way)
    return doubtful


def _adding_up(rows: _Rows) -> set[int]:
    """Find the rows that add up several others more tellingly than most chance does."""
    entries, found = rows.rest, set()
    blocks = blocks_in(entries)
    chains = linked(blocks, rows.starts)
    for block in blocks:
        entry = entries[block.place]
        if entry.label == Label.KEPT or entry.count_known() < 2:
            continue
        has_defectives = entry.count_nonzero() > 1
        if block.length == 1:
            is_odd = rows.label(block.place) == Label.ODD
            is_repeated = entry.label < Label.OTHER and block.start - 1 in chains
            is_telling = block.place in chains and (is_odd or is_repeated)
        elif block.place not in chains:
            is_numbered = entry.label == Label.LIKE and any(map(rows.numbering, entry.names))
            is_last = block.place == len(entries) - 1 and rows.label(block.place) < Label.SERIES
            is_unusual = rows.label(block.place) < Label.SERIES and not is_numbered
            is_telling = has_defectives and (is_unusual or is_last)
        elif block.length > 2 or _follows_longer(block, chains):
            is_telling = True
        else:
            is_telling = has_defectives and rows.label(block.place) < Label.SERIES
        if is_telling:
            found.add(entry.line)
    return found


def _follows_longer(block: Block, chains: dict[int, Block]) -> bool:
    above = chains.get(block.start - 1)
    return above is not None and above.length > 1
