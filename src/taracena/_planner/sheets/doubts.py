"""Finds the rows whose label and sums disagree, of which the user is to be warned."""

from statistics import median

from .labels import Label
from .sums import (
    Block,
    Entry,
    Rows,
    add_up_alike,
    adds_up_in_part,
    linked,
    rows_added,
)

_NEARLY = 0.75
_SUMMARY_ROWS = 8  # at most, with one for each supplier say


def not_borne_out(rows: Rows) -> set[int]:
    """Find the rows that say they are totals, but add up neither their neighbours nor all rows."""
    said = [entry for entry in rows.entries if entry.label == Label.TOTAL]
    if not rows.rest:
        return set()
    adding = set()
    for way in (rows, rows.upside_down) if said else ():
        running, end = way.running, 0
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


def doubtful_lines(rows: Rows, unread: list[Entry]) -> set[int]:
    """Find the rows that hint at a total, are unlike lots and may be large, or add up."""
    kept = rows.rest + unread
    doubtful = {entry.line for entry in kept if entry.label == Label.HINT}
    sizes = [entry.numbers[0] or 0 for entry in kept if entry.label > Label.WORD]
    if 2 * len(sizes) > len(kept):
        usual = median(sizes)
        for line, label, (size, *_), _ in kept:
            if label <= Label.WORD and (size is None or size > usual):
                doubtful.add(line)
    for way in (rows, rows.upside_down):
        doubtful |= _adding_up(way) | _as_large_as_the_rest(way)
    return doubtful


def _as_large_as_the_rest(rows: Rows) -> set[int]:
    """Find a last row that nearly adds up all others, or a few last rows that exactly do."""
    entries = rows.rest
    if len(entries) < 4 or entries[-1].count_known() < 2:
        return set()
    running = rows.running
    for start in range(len(entries) - 1, max(len(entries) // 2, len(entries) - _SUMMARY_ROWS), -1):
        if rows.label(start) >= Label.SERIES:
            break
        sums = zip(running[start], running[-1], strict=True)
        pairs = [(whole - others, others) for others, whole in sums]
        if start == len(entries) - 1:  # It may be a total that was not brought up to date.
            is_large = pairs[0][0] > 2 * max(entry.numbers[0] or 0 for entry in entries[:-1])
            is_telling = is_large and all(own >= _NEARLY * others for own, others in pairs)
            # In a sheet of problems, it may add up some columns and average the rest.
            is_telling |= len(pairs) > 2 and adds_up_in_part(entries[-1], running[start])
        else:
            is_telling = all(own == others > 0 for own, others in pairs)
        if is_telling:
            return {entry.line for entry in entries[start:]}
    return set()


def _adding_up(rows: Rows) -> set[int]:
    """Find the rows that add up several others more tellingly than most chance does."""
    entries, found = rows.rest, set()
    blocks = rows.blocks
    chains = linked(blocks, rows.starts)
    for block in blocks:
        entry = entries[block.place]
        if entry.label == Label.KEPT or entry.count_known() < 2:
            continue
        has_defectives = entry.count_nonzero() > 1
        if block.length == 1:
            is_odd = entry.label == Label.ODD == rows.label(block.place)
            is_repeated = entry.label < Label.OTHER and block.start - 1 in chains
            is_telling = block.place in chains and (is_odd or is_repeated)
        elif block.place not in chains:
            # In the midst of a long log, lots with numbers or dates add up too often to be told of.
            is_numbered = entry.label == Label.LIKE and rows.is_numbered(block.place)
            stands_out = block.place == len(entries) - 1 or not is_numbered
            is_telling = has_defectives and stands_out and rows.label(block.place) < Label.SERIES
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
