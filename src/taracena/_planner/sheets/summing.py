"""Finds the totals that only their sums prove, by the rule that totals.py states."""

from functools import cache

from .labels import Label
from .sums import (
    Block,
    Rows,
    add_up_alike,
    adds_up_in_part,
    chain_to,
    is_sum,
    linked,
    plus,
    rows_added,
    running_sums,
)

_ROWS_NEEDED = {Label.DATED: 2, Label.OTHER: 3, Label.PLAIN: 3, Label.LIKE: 4, Label.SERIES: 6}
_ROWS_BEYOND_DOUBT = 6  # Totals that add up so many need not go on to the end of the table.
_MANY_COLUMNS = 6  # A sum that holds in so many columns is as telling as two more rows.
_LEVELS = 4  # of totals within totals


def summing_lines(rows: Rows) -> set[int]:
    """Find the totals that only their sums prove."""
    found = _level_by_level(rows)
    # Beside subtotals, a grand total is half of all else. It is set aside so that they show.
    for way in (rows, rows.upside_down) if len(rows.rest) > 3 else ():
        *others, last = way.rest
        if last.label != Label.KEPT and add_up_alike([last, last], others):
            inner = _level_by_level(rows.dropping(last))
            if inner and add_up_alike([last], [e for e in others if e.line not in inner]):
                found = max(found, inner | {last.line}, key=len)
    rest = rows.without(found).rest
    ends_with_hint = len(rest) > 2 and rest[-1].label in (Label.HINT, Label.WORD)
    if ends_with_hint and adds_up_in_part(rest[-1], running_sums(rest)[-2]):
        found.add(rest[-1].line)
    return found


def _level_by_level(rows: Rows) -> set[int]:
    """Find the plainest totals first, and then any that show once those are out of the way."""
    found: set[int] = set()
    for _ in range(_LEVELS):
        below = rows.without(found)
        above = below.upside_down
        more = (
            max(_summary(below), _among_lots(below), _among_lots(above), key=len)
            or max(_running_totals(below), _in_chain(below), _in_chain(above), key=len)
            or _further(below)
        )
        if not more:
            break
        found |= more
    return found


def _odd_places(rows: Rows) -> set[int]:
    places = (place for place, entry in enumerate(rows.rest) if entry.label <= Label.ODD)
    return {place for place in places if rows.label(place) <= Label.ODD}


def _among_lots(rows: Rows) -> set[int]:
    """Find the rows that are plainly unlike lots and add up those just above, as half must."""
    entries = rows.rest
    odd = _odd_places(rows)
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


def _further(rows: Rows) -> set[int]:
    """Find the rows unlike lots that go on from a total that is known, however few they add up."""
    if len(rows.starts - {0, len(rows.rest)}) == 0:
        return set()
    blocks = []
    for block in rows.blocks:
        entry = rows.rest[block.place]
        is_telling = entry.count_nonzero() > 1 or block.place == len(rows.rest) - 1
        if entry.label <= Label.ODD or (entry.label < Label.OTHER and is_telling):
            blocks.append(block)
    found = {rows.rest[place].line for place in linked(blocks, rows.starts)}
    # Where there are subtotals, a grand total is to be expected.
    for way in (rows, rows.upside_down) if len(rows.rest) > 2 else ():
        *others, last = way.rest
        if add_up_alike([last], others) and way.label(len(others)) < Label.SERIES:
            found.add(last.line)
    return found


def _running_totals(rows: Rows) -> set[int]:
    """Find two or more rows that each add up all the lots from the top, as a year to date does."""
    totals, lots, after_lot = [], 0, False
    sums = rows.running[0]
    for place, entry in enumerate(rows.rest):
        is_total = lots > 1 and after_lot and is_sum(entry, sums)
        if is_total and rows.label(place) < Label.SERIES and entry.count_known() > 1:
            totals.append(entry)
        else:
            sums, lots = plus(sums, entry), lots + 1
        after_lot = not totals or totals[-1] is not entry
    if len(totals) < 2 or totals[-1] is not rows.rest[-1]:
        return set()
    if lots < _ROWS_BEYOND_DOUBT and all(entry.label == Label.LIKE for entry in totals):
        return set()
    return {entry.line for entry in totals}


def _summary(rows: Rows) -> set[int]:
    """Find rows unlike lots, one for each supplier say, that together add up all the lots."""
    odd = _odd_places(rows)
    summary = [entry for place, entry in enumerate(rows.rest) if place in odd]
    lots = [entry for place, entry in enumerate(rows.rest) if place not in odd]
    if len(lots) > len(summary) > 1 and add_up_alike(lots, summary):
        return {entry.line for entry in summary}
    return set()


def _in_chain(rows: Rows) -> set[int]:
    """Find rows that look more like lots, but each add up all since the last such row."""
    entries = rows.rest
    # Equal rows are common, and a single count that is equal says nothing.
    blocks = [b for b in rows.blocks if b.length > 1 or entries[b.place].count_known() > 1]
    if all(block.length == 1 for block in blocks):
        return set()
    starts, end = rows.starts, len(entries) - 1
    label_of = cache(rows.label)
    blocks = list(linked(blocks, starts).values())
    for label, needed in _ROWS_NEEDED.items():
        usable = [block for block in blocks if label_of(block.place) <= label]
        usable = [b for b in usable if b.length > 1 or label_of(b.place) < Label.SERIES]
        chains = linked(usable, starts)
        chain = list(chain_to(end, chains))
        if _rows_proved(chain, label, rows, blocks) >= needed:
            return {entries[block.place].line for block in chain}
        if label <= Label.OTHER and (found := _open_chain(chains, label, needed, rows)):
            return found
    chains = linked([block for block in blocks if label_of(block.place) <= Label.LIKE], starts)
    return _open_chain(chains, Label.LIKE, _ROWS_BEYOND_DOUBT, rows)


def _open_chain(chains: dict[int, Block], label: Label, needed: int, rows: Rows) -> set[int]:
    """Find totals that stop short of the table's end, as when a month is still open."""
    entries = rows.rest
    ends = [place for place, block in chains.items() if block.length > 1]
    if not ends or entries[ends[-1]].count_known() < 2:
        return set()
    chain = list(chain_to(ends[-1], chains))
    if _rows_proved(chain, label, rows, []) < needed:
        return set()
    return {entries[block.place].line for block in chain}


def _rows_proved(chain: list[Block], label: Label, rows: Rows, blocks: list[Block]) -> int:
    """Weigh a chain of totals by the rows that they add up. ``blocks`` are all that add up."""
    lengths = [block.length for block in chain if block.length > 1]
    if not lengths:
        return 0
    nonzero = {block: rows.rest[block.place].count_nonzero() for block in chain}
    proved = sum(lengths)
    if max(nonzero.values()) < 2:  # Among lots without defectives, a sum holds in one count only.
        needed = _ROWS_BEYOND_DOUBT if rows.is_numbered(chain[0].place) else _ROWS_NEEDED[label]
        if label == Label.SERIES or (label == Label.LIKE and max(lengths) < needed):
            return 0
        if label == Label.DATED:
            return proved - 1
    if max(nonzero.values()) >= _MANY_COLUMNS:
        proved += 2
    # A total of one lot shows little, and nothing if it looks like a lot without defectives.
    singles = [block for block in chain if block.length == 1]
    is_unlike = label <= Label.OTHER and max(nonzero.values()) > 1
    proved += sum(nonzero[block] > 1 or is_unlike for block in singles)
    # In 50, 50, 100, 200 the third row shows that these lots add up by their nature.
    if len(chain) == 1 and any(b.length > 1 and b.place == chain[0].place - 1 for b in blocks):
        proved -= 1
    return proved
