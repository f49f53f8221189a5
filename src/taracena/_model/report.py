"""Lays out the 1983 report, as legacy_fortran/standalone/report.f does."""

from collections.abc import Iterable, Iterator

from .problem import Problem
from .rows import Row

_FIELDS = ("KI", "KV", "KR", "KA", "RO", "TO", "N", "UL")
_HEADS = " " * 27 + "      RI      TI  REJECT  ACCEPT SAMCO/LB SAMSIZ  ACCNUM    V( )"
_LABELS = {"searched": "OPTIMAL SAMPLE CALCULATED", "full": "100% SAMPLING"}


def fixed(number: float | None, width: int = 8, decimals: int = 3) -> str:
    """Fortran's F format: asterisks for a number that does not fit, blanks for none."""
    if number is None:
        return " " * width
    text = f"{number:{width}.{decimals}f}"
    return text if len(text) == width else "*" * width


def report_lines(program: str, problem: Problem, rows: Iterable[Row]) -> Iterator[str]:
    exact, lots = program == "bayes2", problem.lots
    count = 7 if exact else 8
    yield from ("", "", "    L" + "".join(f"{name:>7}" for name in _FIELDS[:count]))
    yield f"{lots:5}" + "".join(fixed(x, 7, 2) for x in problem.card[:count])
    yield from ("", "")
    stage = 0
    for row in rows:
        if exact and lots == 1:
            yield _HEADS
        elif row.stage != stage:
            stage = row.stage
            yield from ("", "", f"  STAGE NUMBER:{stage:4}", "", "", _HEADS, "", "")
        yield _row_line(row)


def _row_line(row: Row) -> str:
    if row.r_to is not None:
        action = row.kind.removesuffix("_range").upper()
        return (
            f"  {action} WITHOUT SAMPLING IS OPTIMAL FROM RI={fixed(row.r)}"
            f" TO RI={fixed(row.r_to)} FOR TI={fixed(row.t)}"
        )
    cells = row.r, row.t, row.reject, row.accept, row.sampling, row.n, row.c, row.value
    return f"  {_LABELS.get(row.kind, ''):25}" + "".join(map(fixed, cells))
