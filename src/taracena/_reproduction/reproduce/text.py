"""The reproduction as text: table by table, then a summary."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

from taracena._formats.terminal import columns, paragraph
from taracena._model.arithmetic import IEEE, IN_WORDS
from taracena._programs import engines
from taracena._programs.self_check import arithmetic_fault

from .cells import Cell
from .compute import FORMULA, SOURCES, Value
from .names import TITLES
from .verdict import ERRATUM, MISMATCH, ROUNDS, RULES, digits

_MOST_EXPLAINED = 4  # With this many errata and mismatches, the summary still fits a screen.
_COMPUTERS = ("Fortran", "Python", "formula")


def shown(value: Value | None, printed: str) -> str:
    """Writes a computed value with two more decimals than the thesis printed."""
    finer = printed + ("00" if "." in printed else ".00")
    return digits(value, finer) or "-"


def conclusion(cells: Sequence[Cell], arithmetic: str) -> str:
    """The verdict in one sentence. If the cells are not of the whole thesis, it says so."""
    if fault := arithmetic_fault(None, arithmetic):
        return f"NO VERDICT on the thesis, because {fault}."
    tables = list(dict.fromkeys(cell.table for cell in cells))
    of_tables = "" if set(TITLES) <= set(tables) else f" of {' and '.join(tables)}"
    counts = Counter(cell.verdict for cell in cells)
    if counts[MISMATCH]:
        return (
            f"NOT REPRODUCED{_in_arithmetic(arithmetic)}: {counts[MISMATCH]} of {len(cells)} "
            f"printed figures{of_tables} do not match."
        )
    errata = "1 erratum" if counts[ERRATUM] == 1 else f"{counts[ERRATUM]} errata"
    return (
        f"Reproduced {_by_what_means(cells, arithmetic)}: {len(cells)} figures{of_tables}, "
        f"{errata}, no mismatch."
    )


def _by_what_means(cells: Sequence[Cell], arithmetic: str) -> str:
    """Credits the engines and their arithmetic with only the figures that they had a part in."""
    by_formula = sum(cell.source == FORMULA for cell in cells)
    if by_formula == len(cells):
        return "by formula alone, with no engine"
    where = "the Python port alone" if engines.why_no_fortran() else "both engines"
    on_engines = f"on {where}{_in_arithmetic(arithmetic)}"
    if by_formula == 0:
        return on_engines
    return f"{on_engines} ({len(cells) - by_formula}) or by formula alone ({by_formula})"


def _in_arithmetic(arithmetic: str) -> str:
    return "" if arithmetic == IEEE else f" in {IN_WORDS[arithmetic]}"


def fortran_caveat() -> str | None:
    why = engines.why_no_fortran()
    return None if why is None else f"The Fortran was not checked: {why}"


def lines(cells: Sequence[Cell], arithmetic: str, *, with_how: bool = False) -> Iterator[str]:
    """Yields each table and then the summary. ``with_how`` adds a line under each figure."""
    for table, group in groupby(cells, lambda cell: cell.table):
        yield f"{table}: {TITLES.get(table, '')}"
        yield from _table_lines(list(group), with_how)
        yield ""
    yield from _summary_lines(cells, arithmetic)


def _table_lines(cells: Sequence[Cell], with_how: bool) -> Iterator[str]:
    values = [_computed_values(cell) for cell in cells]
    computers = [name for name in _COMPUTERS if any(name in found for found in values)]
    rows = [("", "", "printed", *computers, "source", "verdict")]
    for cell, found in zip(cells, values, strict=True):
        column = "" if cell.column == "value" else cell.column
        computed = (found.get(name, "") for name in computers)
        verdict = cell.verdict.upper() if cell.verdict == MISMATCH else cell.verdict
        rows.append((cell.row, column, cell.printed, *computed, cell.source, verdict))
    heading, *body = columns(rows, "<<>" + ">" * len(computers) + "<<")
    yield heading
    for cell, line in zip(cells, body, strict=True):
        yield line
        if with_how:
            yield f"      {cell.how}"
    for cell in with_remarks(cells):
        yield paragraph(f"Note on {cell.printed}: {cell.note}", hanging="  ")


def with_remarks(cells: Sequence[Cell]) -> list[Cell]:
    """The figures that are right, but stand in a sentence of the thesis that is not."""
    return [cell for cell in cells if cell.verdict == ROUNDS and cell.note]


def _computed_values(cell: Cell) -> dict[str, str]:
    """A figure's values by the heading of their column. That of a formula is under no engine."""
    python = shown(cell.python, cell.printed)
    if cell.source == FORMULA:
        return {"formula": python}
    return {"Fortran": shown(cell.fortran, cell.printed), "Python": python}


def _summary_lines(cells: Sequence[Cell], arithmetic: str) -> Iterator[str]:
    yield "Summary"
    verdicts = Counter(cell.verdict for cell in cells)
    sources = Counter(cell.source for cell in cells)
    yield from columns([(str(verdicts[name]), name, rule) for name, rule in RULES.items()], "><<")
    yield "The source of each figure"
    yield from columns([(str(sources[name]), name, how) for name, how in SOURCES.items()], "><<")
    flagged = [cell for cell in cells if cell.verdict == MISMATCH]
    flagged += [cell for cell in cells if cell.verdict == ERRATUM]
    for cell in flagged[:_MOST_EXPLAINED]:
        yield paragraph(
            f"{cell.verdict.capitalize()}: {cell.table}, {cell.row}, {cell.column}: printed "
            f"{cell.printed}, computed {shown(cell.python, cell.printed)}. {cell.note}",
            hanging="  ",
        )
    if len(flagged) > _MOST_EXPLAINED:
        yield f"The tables above mark {len(flagged) - _MOST_EXPLAINED} more."
    yield "The 1983 execution times are history, and are not checked."
    if caveat := fortran_caveat():
        yield paragraph(caveat)
    yield conclusion(cells, arithmetic)
