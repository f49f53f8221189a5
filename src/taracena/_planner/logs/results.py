"""Finds and reads the results in a log that has a row for each item."""

import re
from collections import Counter

from taracena._model.checks import InputError
from taracena._planner.sheets.grid import same_value, text_of, without_decimal_zeros
from taracena._planner.sheets.table import listed

from .cells import Cells, holds_words, word_in
from .columns import Columns
from .counts import CountReader, Counts, Layout
from .roles import FOUND, usual_role

_MOST_RESULTS = 12  # A column with more different words holds names or remarks.
_NAME_PASSES = "name each result that is a pass with --pass-value, so that all others are failures"


def from_results(columns: Columns, size: list[int]) -> Layout | None:
    """Make the layout of a log of items, if this is one. ``size`` is any column of sample sizes."""
    if not (found := _result_columns(columns, size)):
        return None
    verdicts = {i: _verdicts(columns, i) for i in found}
    _check_pass_values(columns, verdicts)
    reader = CountReader(columns, found)

    def counts(cells: Cells) -> Counts:
        tested = [i for i in found if word_in(cells[i]) != "absent"]
        for i in tested:
            if text_of(cells[i]) not in verdicts[i]:
                raise reader.lacking(cells, i, _NAME_PASSES, "result")
        return (1, int(any(verdicts[i][text_of(cells[i])] for i in tested))) if tested else (0, 0)

    taken = []
    for i in found:
        failures = [text for text, failed in verdicts[i].items() if failed]
        taken.append(f"{listed(failures) or 'nothing'} under {columns.names([i])}")
    note = f"counted each row as one item, and took {' and '.join(taken)} for a failure"
    return Layout(size, found, counts, note, items=True)


def holds_own_results(columns: Columns, i: int) -> bool:
    """Tell whether a column has a few words, or signed labels such as -1 and 1, and no counts."""
    values = _values(columns, i)
    is_signed = any(re.fullmatch(r"-[1-9]([.,]0+)?", value) for value in values)
    is_worded = holds_words(columns.table.column(i), 0)
    return (is_signed and len(values) <= 3) or (is_worded and len(values) <= _MOST_RESULTS)


def ask_for_passes(columns: Columns, i: int) -> str:
    """List the results in a column, and ask which of them pass an item."""
    is_found = columns.role(i) in ("result", "passed", *FOUND)
    naming = "" if is_found else "name it with --passed-column, and "
    values = listed(_values(columns, i))
    if len(columns.table.column(i)) < len(columns.table.lines):
        values += " and empty cells, whose value is ''"
    return f"{columns.names([i])} holds {values}; if each row is one item, {naming}{_NAME_PASSES}"


def _values(columns: Columns, i: int) -> list[str]:
    """Return each text of a column once, whatever its letter case."""
    values: dict[str, str] = {}
    for text in map(text_of, columns.table.column(i)):
        values.setdefault(text.casefold(), text)
    return list(values.values())


def _check_pass_values(columns: Columns, verdicts: dict[int, dict[str, bool]]) -> None:
    """Refuse a --pass-value that no row has, or warn of it if other rows pass."""
    texts = [text for found in verdicts.values() for text in found]
    passes = columns.choices.pass_values
    if absent := [value for value in passes if not any(same_value(value, t) for t in texts)]:
        values = list(dict.fromkeys(value for i in verdicts for value in _values(columns, i)))
        message = (
            f"no row has the --pass-value {listed(absent)} under {columns.names(list(verdicts))}; "
            f"it has {listed(values)}"
        )
        if all(failed for found in verdicts.values() for failed in found.values()):
            raise InputError(message)
        columns.table.warnings.append(message)


def _result_columns(columns: Columns, size: list[int]) -> list[int]:
    """Find the columns of results. There are none unless each row is an item."""
    named = columns.named("defectives") or columns.named("passed")
    if columns.choices.pass_values:
        found = named or columns.only(
            "passed", columns.of("result") or columns.of("passed", *FOUND)
        )
        if not found:
            raise InputError("--pass-value needs the column of results: give --passed-column")
        return found
    if size and columns.choices.sample_size != 1 and not _a_row_for_each_item(columns, size[0]):
        return []
    if not size and columns.numeric("passed") and columns.numeric(*FOUND):
        return []
    if named:
        return named if all(_holds_results(columns, i) for i in named) else []
    for roles in (["result"], FOUND, ["passed"], [None, "test"]):
        # 0 and 1 tell less than words do, so they need lots or dates beside them.
        untold = [] if columns.of("lot", "date") else columns.numeric(*roles)
        found = [i for i in columns.of(*roles) if i not in untold and _holds_results(columns, i)]
        if found:
            return columns.only("defectives", found)
    return []


def _verdicts(columns: Columns, i: int) -> dict[str, bool]:
    """Say for each text in a column that is a result whether it is a failure.

    Yes, no, 1 and 0 answer the question that the heading or the user asks, if there is one.
    """
    meanings, passes = {"pass": False, "fail": True}, columns.choices.pass_values
    if "passed" in (columns.role(i), usual_role(columns.table.header[i])):
        meanings |= {"yes": False, "no": True}  # Under "OK", a yes is never a failure.
    elif columns.role(i) in FOUND:
        meanings |= {"yes": True, "no": False, "zero": False}
    verdicts = {}
    for cell in {repr(cells[i]): cells[i] for _, cells in columns.table.lines}.values():
        text = text_of(cell)
        word = word_in(cell) or {"1": "yes", "0": "no"}.get(without_decimal_zeros(text))
        if any(same_value(value, text) for value in passes):
            verdicts[text] = False
        elif passes and text and word not in ("absent", "pending"):
            verdicts[text] = word != "pass"
        elif word in meanings:
            verdicts[text] = meanings[word]
    return verdicts


def _a_row_for_each_item(columns: Columns, size: int) -> bool:
    """Tell whether most lots have as many rows as their sample size says, and more than two."""
    lines = columns.table.lines
    rows = Counter((str(c[i]), text_of(c[size])) for i in columns.of("lot") for _, c in lines)
    fitting = sum(str(count) == given and count > 2 for (_, given), count in rows.items())
    return 2 * fitting > len(rows)


def _holds_results(columns: Columns, i: int) -> bool:
    """Tell whether most words in a column are results, or 99% of its numbers are 0 and 1."""
    verdicts = _verdicts(columns, i)
    cells = [c for c in columns.table.column(i) if word_in(c) not in ("absent", "pending")]
    strays = sum(text_of(cell) not in verdicts for cell in cells)
    if not columns.table.is_numeric(i):
        return 2 * strays < len(cells)
    counts_by_type = columns.types and not columns.of("serial")
    return 100 * strays <= len(cells) and not counts_by_type
