"""Chooses the columns that give a log's counts: those named by the user, or else the likeliest."""

import re

from taracena._model.checks import InputError
from taracena._planner.sheets.grid import text_of
from taracena._planner.sheets.labels import says_total

from .cells import holds_words
from .columns import Columns
from .counts import Layout, from_defectives, from_passed, from_passed_and_failed
from .rates import from_rates, holds_percentages
from .results import ask_for_passes, from_results, holds_own_results
from .roles import CLASSES, FOUND, scale_of
from .whole_lots import Doubt, doubt_of, tell_of_doubt

# The sample sizes of the standard tables, and round numbers.
_USUAL_SIZE = re.compile(r"5|8|13|25|32|75|125|315|1250|[1-9]\d?0|[12]000")


def layout_of(columns: Columns) -> Layout:
    """Return the first layout that fits the columns."""
    size = _size(columns)
    for rule in (from_results, _named, _defectives, _classes, _quantity, _passed, _rate, _scrap):
        if layout := rule(columns, size):
            return layout
    if size and (unread := columns.only("defectives", columns.of(*FOUND))):
        return from_defectives(columns, size, unread)  # It will say what is wrong with the cells.
    if size:
        raise columns.ask("defectives")
    raise _ask_for_size(columns, columns.of("result") or columns.of("passed", *FOUND))


def _ask_for_size(columns: Columns, results: list[int]) -> InputError:
    """Ask for the items inspected, unless a column seems to hold the results of single items."""
    if results and holds_own_results(columns, results[0]):
        return InputError(
            f"no column for the items inspected among {columns.all_names()}. "
            f"{ask_for_passes(columns, results[0])}. If each row is a lot, name its counts with "
            "--inspected-column and --defectives-column"
        )
    return columns.ask("inspected")


def _size(columns: Columns) -> list[int]:
    """Find the columns of the items inspected, if there are any."""
    if named := columns.named("inspected"):
        return named
    if columns.named("passed") and columns.named("defectives"):
        return []
    if found := columns.numeric("inspected") or columns.of("inspected"):
        return columns.only("inspected", found)
    if columns.types or (columns.counting("passed") and columns.counting(*FOUND)):
        return []
    return columns.only(
        "inspected", [i for i in columns.numeric("sample") if holds_sizes(columns, i)]
    )


def holds_sizes(columns: Columns, i: int) -> bool:
    """Tell whether a column headed "Sample" holds sizes: a third come again, or all are usual."""
    texts = [text_of(cell) for cell in columns.table.column(i)]
    repeat = "1" not in texts and 3 * len(set(texts)) <= 2 * len(texts)
    return repeat or all(_USUAL_SIZE.fullmatch(text) for text in texts)


def _named(columns: Columns, size: list[int]) -> Layout | None:
    """The user has named the defectives, the items that passed, or both."""
    failed, passed = columns.named("defectives"), columns.named("passed")
    if not (named := failed or passed):
        return None
    if not size:
        failed = failed or columns.only("defectives", columns.counting(*FOUND))
        if layout := _with_failed(columns, size, failed):
            return layout
        raise _ask_for_size(columns, named)
    has_scale = scale_of(columns.choices.named["defectives" if failed else "passed"])
    if len(named) == 1 and (has_scale or holds_percentages(columns, named[0])):
        return from_rates(columns, size, named[0])
    return from_defectives(columns, size, failed) if failed else from_passed(columns, size, named)


def _with_failed(columns: Columns, size: list[int], failed: list[int]) -> Layout | None:
    """Read the defectives beside the items inspected, or else beside those that passed."""
    if size:
        return from_defectives(columns, size, failed)
    passed = columns.named("passed") or columns.only("passed", columns.numeric("passed"))
    if not (passed and failed):
        return None
    _tell_of_uncounted(columns, passed + failed, "inspected", min(passed + failed))
    return from_passed_and_failed(columns, passed, failed)


def _defectives(columns: Columns, size: list[int]) -> Layout | None:
    """A column is headed "Defective" or "Rejected"."""
    return _one_of(columns, size, columns.counting("defectives", "rejected"))


def _scrap(columns: Columns, size: list[int]) -> Layout | None:
    """A column is headed "Scrap" or the like."""
    return _one_of(columns, size, columns.counting("scrap"))


def _one_of(columns: Columns, size: list[int], rivals: list[int]) -> Layout | None:
    """Take the one rival that does not describe whole lots, or else any count of defects."""
    if not rivals or not (size or columns.numeric("passed")):
        return None
    doubts = {i: doubt_of(columns, size, [i]) for i in rivals}
    likely = [i for i in rivals if doubts[i] != Doubt.STRONG]
    if not likely and (layout := _classes(columns, size) or _quantity(columns, size)):
        return layout
    found = columns.only("defectives", likely or rivals[:1])
    tell_of_doubt(doubts[found[0]], columns, found)
    return _with_failed(columns, size, found)


def _classes(columns: Columns, size: list[int]) -> Layout | None:
    """The columns are for critical, major and minor defects."""
    table = columns.table
    found = [i for i in columns.of(*CLASSES) if not holds_words(table.column(i))]
    if not size or not any(map(table.column, found)):
        return None
    if len({columns.role(i) for i in found}) < len(found):
        raise columns.ask("defectives", found)
    if len(found) > 1:
        table.notes.append(
            "the classes are added, though two defects may be on one item; to take one alone, "
            "name it with --defectives-column"
        )
    _tell_of_uncounted(columns, found, "defectives", size[0])
    return from_defectives(columns, size, found)


def _tell_of_uncounted(columns: Columns, added: list[int], role: str, after: int) -> None:
    """Warn of numbers under unknown headings, among or next to the columns that are added."""
    near = range(max(after + 1, min(added) - 1), max(added) + 2)
    header = columns.table.header
    if unknown := [i for i in columns.numeric(None) if i in near and not says_total(header[i])]:
        columns.table.warnings.append(
            f"the numbers under {columns.names(unknown, ' and ')} are not counted; if they belong "
            f"with {columns.names(added)}, name them all, as in --{role}-column 'A+B+C'"
        )


def _quantity(columns: Columns, size: list[int]) -> Layout | None:
    """A bare "Qty" follows the type of defect."""
    if not (size and columns.quantities):
        return None
    return from_defectives(columns, size, columns.only("defectives", columns.quantities))


def _passed(columns: Columns, size: list[int]) -> Layout | None:
    """The columns are for the items inspected and those that passed."""
    passed = columns.numeric("passed")
    if not size or len(passed) != 1 or columns.may_be_verdicts(passed[0], size[0]):
        return None
    tell_of_doubt(doubt_of(columns, size, []), columns, [])
    return from_passed(columns, size, passed)


def _rate(columns: Columns, size: list[int]) -> Layout | None:
    """The columns are for the items inspected, and a defect rate or a yield."""
    found = columns.numeric("rate") or columns.numeric("yield")
    if not (size and found):
        return None
    return from_rates(columns, size, columns.only("defectives", found)[0])
