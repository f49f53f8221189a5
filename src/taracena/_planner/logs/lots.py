"""Gathers the rows that describe one sample, and keeps apart those that describe two.

Rows for types of defect start a new sample when the day, the stage, the sample size or the
inspector changes, or when a type comes again. If nothing tells two samples of a lot apart, the user
is warned.
"""

import shlex
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence
from itertools import groupby

from taracena._formats.terminal import printable
from taracena._model.checks import InputError
from taracena._planner.sheets.grid import text_of
from taracena._planner.sheets.table import line_list, listed

from .columns import Columns
from .counts import Layout
from .dates import day_of
from .roles import PERIODS
from .rows import LogRow, values_in

Key = Callable[[LogRow], tuple[str, ...]]
_DAYS = ("date", "when", *PERIODS)


def gathered(rows: list[LogRow], columns: Columns, layout: Layout) -> list[LogRow]:
    """Return one row for each sample: its first, with the counts of all."""
    items: list[int] = []
    samples = rows
    may_merge = columns.named("lot") != []
    if layout.items or (columns.of("lot") and all(row.inspected == 1 for row in rows)):
        items = _item_numbers(rows, columns)
        samples = _from_items(rows, columns, layout, items)
    elif may_merge and (types := columns.types):
        samples = _from_types(rows, columns, layout, types)
    groups = [i for i in columns.of("group") if i not in items]
    _tell_of_mixing(samples, columns, groups)
    _tell_of_second_samples(samples, columns, groups)
    return samples


def _key(columns: Columns, places: Sequence[int]) -> Key:
    """Make a key of a row's cells in these columns, ignoring letter case and the time of day."""
    read = {i: day_of if columns.role(i) in _DAYS else text_of for i in places}
    return lambda row: tuple(text(row.cells[i]).casefold() for i, text in read.items())


def _grouped(rows: Sequence[LogRow], key: Callable[[LogRow], Hashable]) -> list[list[LogRow]]:
    groups = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return list(groups.values())


def _item_numbers(rows: list[LogRow], columns: Columns) -> list[int]:
    """Find the columns, under "Serial", "Part" or "Sample" say, that seldom repeat within a lot."""
    within = [*(columns.of("lot") or columns.of(*_DAYS)), *columns.types]

    def kinds(*places: int) -> int:
        return len(set(map(_key(columns, [*within, *places]), rows)))

    least = max(len(rows) / 3, kinds())
    return [i for i in columns.of("serial", "group", "sample") if kinds(i) > least]


def _from_items(
    rows: list[LogRow], columns: Columns, layout: Layout, items: list[int]
) -> list[LogRow]:
    """Gather the items of each lot, or else of each day, into a sample."""
    table, lots, tests = columns.table, columns.of("lot"), columns.types
    if not (lots or columns.of(*_DAYS)):
        if columns.named("lot") == [] or columns.choices.sample_size:
            return rows
        if set(tests) - set(columns.of("test")) and not _may_name_lots(rows, columns, layout):
            table.warnings.append(
                "nothing says of which lot each item is, so each is taken as a sample of one; if "
                "a column names the lots, give it with --lot-column"
            )
            return rows
        raise InputError(
            "each row seems to be one item, but nothing says of which lot: name the lots among "
            f"{columns.all_names()} with --lot-column, or give --lot-column '' if there are none. "
            "If each row counts the defectives of a sample, give --sample-size"
        )
    key = _key(columns, [i for i in columns.of("lot", *_DAYS, "group", "sample") if i not in items])
    groups = _grouped(rows, key)
    if layout.items and columns.choices.sample_size != 1:
        _check_items(groups, columns, layout, items)
    elif len(groups) == len(rows):
        return rows
    by = columns.names(lots or columns.of(*_DAYS), " and ")
    table.notes.append(
        f"gathered {len(rows):,} rows of one item into {len(groups):,} samples by {by}"
    )
    _tell_of_gaps(groups, columns)
    item_of, test_of = _key(columns, items), _key(columns, tests)
    samples, twice = [], []
    for group in groups:
        seen: Counter[Hashable] = Counter()
        failed: dict[Hashable, int] = defaultdict(int)  # an item fails if any of its tests does
        for row in group:
            name, test = item_of(row), test_of(row)
            item = name if any(name) else row.line
            seen[item, test] += 1
            failed[item, seen[item, test]] |= row.defectives
            if seen[item, test] > 1:
                twice.append(row.line)
        samples.append(group[0]._replace(inspected=len(failed), defectives=sum(failed.values())))
    if twice:
        table.warnings.append(
            f"an item of a lot stands a second time in {line_list(twice)}, and counts again; if "
            "the lot was sampled twice, number its samples in a column headed Stage"
        )
    return samples


def _may_name_lots(rows: list[LogRow], columns: Columns, layout: Layout) -> bool:
    """Tell whether some column has values that stand together in runs, as the names of lots do."""
    for i in range(len(columns.table.numbers)):
        runs = [text for text, _ in groupby(text_of(row.cells[i]) for row in rows)]
        if i not in layout.found and 1 < len(runs) == len(set(runs)) < len(rows):
            return True
    return False


def _check_items(
    groups: list[list[LogRow]], columns: Columns, layout: Layout, items: list[int]
) -> None:
    """Refuse results that are those of lots, or of tests."""
    names, rows = columns.names(layout.found, " and "), [row for group in groups for row in group]
    verdicts = [{row.defectives for row in group} for group in groups]
    fewest = 2 if columns.of("lot") or items else 5  # several lots may come in on one day
    if len(rows) < fewest * len(groups) or ({0, 1} not in verdicts and {1} in verdicts):
        raise InputError(
            f"{names} seems to hold what became of each lot, not of each item: name each lot's "
            "counts with --inspected-column and --defectives-column, or give --sample-size, which "
            "is 1 if each row is indeed one item"
        )
    tests = [i for i in columns.of("test") if i not in layout.found and len(values_in(rows, i)) > 1]
    if tests and not items:
        raise InputError(
            f"each row is the result of one test under {columns.names(tests[:1])}, and nothing "
            "says of which item: number the items in a column headed Serial, pick one test with "
            "--where, or give --sample-size 1 if each row is another item"
        )


def _from_types(
    rows: list[LogRow], columns: Columns, layout: Layout, types: list[int]
) -> list[LogRow]:
    """Gather the types of defect of each sample. Without lots, the cells to their left name it."""
    lots = columns.of("lot")
    labels = lots or [i for i in range(types[0]) if i not in (*layout.size, *layout.found)]
    label, kind = _key(columns, lots or labels + columns.of(*_DAYS)), _key(columns, types)
    occasions = columns.of(*_DAYS, "group", "sample", "occasion", "person")
    key = _key(columns, labels + layout.size + occasions)
    groups: list[list[LogRow]] = []
    latest: dict[Hashable, tuple[list[LogRow], set[Hashable]]] = {}
    for row in rows:
        # A type that comes again, or a row that names none, starts another sample.
        known = any(label(row)) and any(kind(row))
        group, kinds = latest.get(key(row), ([], set())) if known else ([], set())
        if not group or kind(row) in kinds:
            group, kinds = [], set()
            groups.append(group)
        group.append(row)
        kinds.add(kind(row))
        if known:
            latest[key(row)] = group, kinds
    if len(groups) == len(rows):
        return rows
    _tell_of_gaps(groups, columns)
    # Beside a quantity for each type, one figure for the lot may stand on all of its rows.
    repeated = set(columns.quantities) - set(layout.found) and all(
        row.defectives == group[0].defectives for group in groups for row in group
    )
    merged = line_list(row.line for group in groups if len(group) > 1 for row in group)
    if repeated:
        how = "and its defectives"
    else:
        how = "and added its defects, though two may be on one item"
    told = columns.table.notes if lots else columns.table.warnings
    told.append(
        f"{merged} give a row for each {columns.names(types, ' and ')}: took each lot's sample "
        f"once, {how}; if each row is a sample of its own, give --lot-column ''"
    )
    return [_one_sample(group[:1] if repeated else group) for group in groups]


def _one_sample(group: list[LogRow]) -> LogRow:
    found = sum(row.defectives for row in group)
    if found > group[0].inspected:
        raise InputError(
            f"{line_list(row.line for row in group)} have {found} defects in a sample of "
            f"{group[0].inspected}: give the number of defective items, or --lot-column '' if each "
            "row is a sample of its own"
        )
    return group[0]._replace(defectives=found)


def _tell_of_gaps(groups: list[list[LogRow]], columns: Columns) -> None:
    in_file = sorted((row.line, k) for k, group in enumerate(groups) for row in group)
    starts = [next(run) for _, run in groupby(in_file, lambda pair: pair[1])]
    if later := [line for line, k in starts if line != groups[k][0].line]:
        columns.table.warnings.append(
            f"a lot comes again after others in {line_list(later)}, and is taken as one sample; if "
            "it was sampled twice, give the dates, or number its samples in a column headed Stage"
        )


def _tell_of_mixing(samples: list[LogRow], columns: Columns, groups: list[int]) -> None:
    for i in groups:
        if len(kinds := [value for value in values_in(samples, i) if value]) > 1:
            heading = columns.table.header[i]
            condition = shlex.quote(printable(f"{heading}={kinds[0]}"))
            columns.table.warnings.append(
                f"the rows mix {listed(kinds)} under {heading!r}, and are taken as one process; "
                f"pick one with --where {condition}"
            )


def _tell_of_second_samples(samples: list[LogRow], columns: Columns, groups: list[int]) -> None:
    """Tell of lots with several samples. It is a warning if nothing shows that they differ."""
    if not (lots := columns.of("lot")):
        return
    if len({str(row.cells[lots[0]]).strip().casefold() for row in samples}) == len(samples):
        return  # Each name stands once, as in most logs.
    lot, occasion = _key(columns, lots + groups), _key(columns, columns.of(*_DAYS, "sample"))
    named = [row for row in samples if any(row.cells[i] is not None for i in lots)]
    again = [group for group in _grouped(named, lot) if len(group) > 1]
    unexplained = [group for group in again if len(set(map(occasion, group))) < len(group)]
    if shown := unexplained or again:
        names = listed([text_of(group[0].cells[lots[0]]) for group in shown])
        said = (
            f"more than one sample is taken from {names} under {columns.names(lots[:1])}, in "
            f"{line_list(row.line for group in shown for row in group)}; each counts as a lot"
        )
        if unexplained:
            advice = "If the rows are types of defect in one sample, name them under 'Defect type'"
            columns.table.warnings.append(f"{said}. {advice}")
        else:
            columns.table.notes.append(said)
