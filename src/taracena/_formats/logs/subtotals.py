"""Finds the rows that sum up others, under any label and above or below them.

Lots can add up by chance, so a row must also look unlike a lot, or be part of a pattern.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from taracena._formats.sheets.grid import text_of
from taracena._formats.sheets.table import line_list
from taracena._formats.sheets.totals import label_of, plainly_totals
from taracena._model.checks import InputError

from .cells import CountReader
from .columns import Columns
from .layout import Layout
from .looks import Look, Oddities, oddities
from .rows import Row

_LEVELS = 6  # of totals within totals


class _Entry(NamedTuple):
    line: int
    inspected: int
    defectives: int | None  # None if they cannot be read, as from an average of rates
    looks: tuple[Look, ...]  # in which it is unlike most rows
    hints: set[str | None]  # the kinds of total that words in its cells suggest


def without_totals(rows: list[Row], columns: Columns, layout: Layout) -> list[Row]:
    odd, numbered = oddities(rows, columns, layout)
    totals, doubts = set(_labelled(rows, odd, columns, numbered)), set[int]()
    if not layout.items:
        # A total over rows for each type of defect may count a lot's sample once, or each time.
        ways = (True, False) if columns.types else (False,)
        tries = (
            [
                entry
                for entry in _entries(rows, odd, columns, layout, once)
                if entry.line not in totals
            ]
            for once in ways
        )
        found, doubts = max(
            (_unlabelled(e, numbered) for e in tries), key=lambda pair: len(pair[0])
        )
        totals |= found
    if totals:
        columns.table.notes.append(f"skipped the totals in {line_list(totals)}")
    if doubts:
        columns.table.warnings.append(
            f"what may be a total of other rows is read as a lot in {line_list(doubts)}; if it is "
            "one, label it Total"
        )
    return [row for row in rows if row.line not in totals]


def _labelled(
    rows: list[Row], odd: list[Oddities], columns: Columns, numbered: bool
) -> Iterator[int]:
    """The lines that say that they are totals, whether they add up or not."""
    for row, looks, plain in zip(rows, odd, plainly_totals([r.cells for r in rows]), strict=True):
        a_rating = plain == "average" and numbered and not looks
        for_a_number = numbered and any(label_of(row.cells[i]) for i in looks)
        for_a_type = any(label_of(row.cells[i]) in ("total", "subtotal") for i in columns.types)
        if (plain and not a_rating) or for_a_number or for_a_type:
            yield row.line


def _entries(
    rows: list[Row], odd: list[Oddities], columns: Columns, layout: Layout, once: bool
) -> list[_Entry]:
    """If ``once``, the rows of one lot make one entry."""
    reader, entries = CountReader(columns.table.header, layout.size), list[_Entry]()
    label, last = (columns.of("lot") or [0])[0], None
    for row, looks in zip(rows, odd, strict=True):
        size, lot = row.inspected, (text_of(row.cells[label]), row.inspected)
        if row.fault:
            with suppress(InputError):
                size = reader.total(row.cells, layout.size) or 0
        typed = any(row.cells[i] is not None for i in columns.types)
        if once and typed and size and not row.fault and lot == last:
            entries[-1] = entries[-1]._replace(defectives=_sums(entries[-1:])[1] + row.defectives)
        elif size:
            found = None if row.fault else row.defectives
            hints = set(map(label_of, row.cells))
            entries.append(_Entry(row.line, size, found, tuple(looks.values()), hints))
        last = lot if typed else None
    return entries


def _unlabelled(entries: list[_Entry], numbered: bool) -> tuple[set[int], set[int]]:
    """The lines that are totals, and those that may be."""
    totals = _unlike_lots(entries)
    known = {entry.looks for entry in entries if entry.line in totals and _is_wordy(entry.looks)}
    rest = [entry for entry in entries if entry.line not in totals]
    below, doubts = _like_lots(rest, numbered)
    totals |= below or (set() if numbered else _like_lots(rest[::-1], numbered)[0])
    doubts += [entry.line for entry in rest if entry.looks in known or _is_span(entry.looks)]
    return totals, set(doubts) - totals


def _unlike_lots(entries: list[_Entry]) -> set[int]:
    """The lines that sum up the rows next to them, as most rows of their odd look do."""
    found, summed = set[int](), set[int]()
    for _ in range(_LEVELS):
        groups = defaultdict(list)
        for place, entry in enumerate(entries):
            groups[entry.looks].append(place)
        groups.pop((), None)
        totals: set[int] = set()
        sides = _runs(entries, 1), _runs(entries, -1)
        for places in groups.values():
            above, below = ({i: side[i] for i in places if i in side} for side in sides)
            runs = max(above, below, key=lambda side: (len(side), sum(map(len, side.values()))))
            sizes = [len(runs.get(place, ())) for place in places]
            # A row that some total has summed up needs more than that to be one itself.
            likely = bool(found) and entries[places[0]].line not in summed
            if _are_totals([entries[i] for i in places], sizes, likely):
                totals.update(runs)
                summed.update(entries[k].line for run in runs.values() for k in run)
        if not (totals := totals or _summary(entries)) or len(totals) == len(entries):
            break
        found |= {entries[place].line for place in totals}
        entries = [entry for entry in entries if entry.line not in found]
    return found


def _are_totals(alike: list[_Entry], runs: list[int], likely: bool) -> bool:
    """``runs`` has how many rows each sums up, or 0. Codes need more proof than words."""
    looks = alike[0].looks
    if _is_wordy(looks):
        return 2 * sum(map(bool, runs)) > len(runs) and (max(runs) > 1 or likely or _is_span(looks))
    telling = any(run > 1 and entry.defectives for run, entry in zip(runs, alike, strict=True))
    return telling and all(runs) and (len(runs) > 1 or likely)


def _runs(entries: Sequence[_Entry], step: int) -> dict[int, range]:
    """For each place that sums up rows just above it (or below, for step -1), their places.

    None of them may have its look.
    """
    places = range(len(entries))[::step]
    runs, inspected, defectives = {}, 0, 0
    starts = {0: (0, 0)}  # for the items inspected up to a turn: that turn, and the defectives
    after: dict[tuple[Look, ...], int] = {}
    for turn, place in enumerate(places):
        entry = entries[place]
        start, before = starts.get(inspected - entry.inspected, (-1, 0))
        adds_up = entry.defectives in (None, defectives - before)
        if adds_up and start >= after.get(entry.looks, 0):
            runs[place] = places[start:turn]
        inspected, defectives = inspected + entry.inspected, defectives + (entry.defectives or 0)
        starts[inspected], after[entry.looks] = (turn + 1, defectives), turn + 1
    return runs


def _summary(entries: list[_Entry]) -> set[int]:
    """The places of rows unlike lots, by supplier say, that together sum up all the lots."""
    odd = {place: entry for place, entry in enumerate(entries) if _is_wordy(entry.looks)}
    lots = [entry for place, entry in enumerate(entries) if place not in odd]
    sums = _sums(lots)
    return set(odd) if lots[1:] and sums[1] and sums == _sums(list(odd.values())) else set()


def _like_lots(entries: list[_Entry], numbered: bool) -> tuple[set[int], list[int]]:
    """Whatever their looks, the lines that are totals, and those that may be.

    They are totals if they divide up the whole log, or if the last row sums up more than three.
    One with a hint need only sum up the rows since the last.
    """
    found, hinted, telling = set[int](), set[int](), list[int]()
    since = before = 0, 0  # the sums of the lots since the last row that added up, and of all
    lots = 0
    for entry in entries:
        enough = lots > 1 or (found and not (numbered and lots))
        if enough and (entry.inspected, entry.defectives) in (since, before):
            found.add(entry.line)
            if lots != 1 and entry.hints - {None, "all" if numbered else None}:
                hinted.add(entry.line)
            telling += [entry.line] if lots and entry.defectives else []
            lots, since = 0, (0, 0)
        else:
            lots += 1
            since, before = _sums([entry], since), _sums([entry], before)
    if telling[1:] and not lots:
        return found, []
    last = entries[-1:]
    if entries[4:] and _sums(entries[:-1]) == _sums(last) and (last[0].defectives or not numbered):
        return {last[0].line}, []
    return hinted, telling


def _sums(entries: Sequence[_Entry], start: tuple[int, int] = (0, 0)) -> tuple[int, int]:
    inspected = start[0] + sum(entry.inspected for entry in entries)
    return inspected, start[1] + sum(entry.defectives or 0 for entry in entries)


def _is_wordy(looks: tuple[Look, ...]) -> bool:
    return any(look.is_wordy() for look in looks)


def _is_span(looks: tuple[Look, ...]) -> bool:
    return any(look.kind == "span" for look in looks)
