"""Lays out the 1983 report, as legacy_fortran/standalone/report.f does."""

from collections.abc import Iterable, Iterator
from math import isfinite

from .problem import Problem
from .rows import Row

_CARD_NAMES = ("KI", "KV", "KR", "KA", "RO", "TO", "N", "UL")
_LABEL_WIDTH = 25
_LABELS = {"searched": "OPTIMAL SAMPLE CALCULATED", "full": "100% SAMPLING"}
_NOT_FINITE = {"nan": "NaN", "inf": "Infinity", "-inf": "-Inf"}  # as gfortran writes them in F8.3
_COLUMN_NAMES = "      RI      TI  REJECT  ACCEPT SAMCO/LB SAMSIZ  ACCNUM    V( )"
_HEADING = f"  {'':{_LABEL_WIDTH}}{_COLUMN_NAMES}"


def fixed(number: float | None, width: int = 8, decimals: int = 3) -> str:
    """Writes a number in Fortran's F format: asterisks if it does not fit, and blanks for None."""
    if number is None:
        return " " * width
    if not isfinite(number):
        return _NOT_FINITE[str(number)].rjust(width)
    text = f"{number:{width}.{decimals}f}"
    return text if len(text) == width else "*" * width


def report_lines(program: str, problem: Problem, rows: Iterable[Row]) -> Iterator[str]:
    """Yields the card, and then the rows under a heading for each stage."""
    yield from _card_lines(program, problem)
    names_stages = program != "bayes2" or problem.lots > 1
    stage = 0
    for row in rows:
        if not names_stages:
            yield _HEADING
        elif row.stage != stage:
            stage = row.stage
            yield from ("", "", f"  STAGE NUMBER:{stage:4}", "", "", _HEADING, "", "")
        yield _row_line(row)


def _card_lines(program: str, problem: Problem) -> list[str]:
    """The report starts by repeating its card, in the format I5,8F7.2."""
    fields = dict(zip(_CARD_NAMES, problem.card, strict=True))
    if program == "bayes2":
        del fields["UL"]
    names = "    L" + "".join(f"{name:>7}" for name in fields)
    numbers = f"{problem.lots:5}" + "".join(fixed(number, 7, 2) for number in fields.values())
    return ["", "", names, numbers, "", ""]


def _row_line(row: Row) -> str:
    if row.r_to is not None:
        action = row.kind.removesuffix("_range").upper()
        return (
            f"  {action} WITHOUT SAMPLING IS OPTIMAL FROM RI={fixed(row.r)}"
            f" TO RI={fixed(row.r_to)} FOR TI={fixed(row.t)}"
        )
    cells = row.r, row.t, row.reject, row.accept, row.sampling, row.n, row.c, row.value
    return f"  {_LABELS.get(row.kind, ''):{_LABEL_WIDTH}}" + "".join(map(fixed, cells))
