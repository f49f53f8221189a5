"""The thesis's printed figures and examples, and recorded output of its listing.

README.md in this folder says where each file comes from.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from taracena._formats.deck import parse_deck
from taracena._model.call import unit_name
from taracena._model.checks import InputError, whole
from taracena._model.problem import Problem
from taracena._model.result import PROGRAMS, Result
from taracena._model.rows import Row

from ._files import FOLDER, stored_deck, table_frame, table_rows

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["example", "figures", "recorded", "report"]


def __dir__() -> list[str]:
    """Keeps imported helpers out of dir() and tab completion."""
    return list(__all__)


def example(number: int) -> Problem:
    """Return one of the nine examples of the thesis.

    Parameters
    ----------
    number : int
        The number of the example, from 1 to 9. Tables 2, 5 and 8 of the thesis have their data.

    Returns
    -------
    Problem
        The example, with UL = N.

    Raises
    ------
    InputError
        If the thesis has no such example.

    Examples
    --------
    >>> from taracena import golden
    >>> golden.example(1)
    Problem(lots=3, ki=0.0, kv=0.6, kr=0.7, ka=14.0, r0=1.0, t0=21.0, lot_size=30, ul=None)
    """
    (problem,) = stored_deck(f"example{_example_number(number)}")
    return problem


def figures() -> pd.DataFrame:
    """Return the results that the thesis prints, without computing anything.

    A language model copied them from the OCR text of a scan. ``taracena.reproduce`` recomputes
    them.

    Returns
    -------
    pandas.DataFrame
        A row for each figure, with the columns ``table``, ``row``, ``column`` and ``printed``.
        All four hold text, so that trailing zeros are kept.

    Examples
    --------
    >>> from taracena import golden
    >>> figures = golden.figures().set_index(["table", "row", "column"])
    >>> figures["printed"]["Table 4", "V, Example 1", "Exact"]
    '1.561'
    """
    return table_frame("figures")


def report(number: int, program: str) -> str:
    """Return the report that the thesis's program listing prints for an example.

    The reports were recorded from that listing, compiled with 64-bit reals. Neither of this
    package's engines had a part in them.

    Parameters
    ----------
    number : int
        The number of the example, from 1 to 9.
    program : {"bayes2", "bayes3", "bayes4", "bayes5"}
        The program, in any letter case. The thesis ran all four on Examples 1 to 3, all but
        BAYES2 on Examples 4 to 7, and only BAYES2 on Examples 8 and 9.

    Returns
    -------
    str
        The text of the report.

    Raises
    ------
    InputError
        If the thesis did not run this program on this example.

    Examples
    --------
    The report ends with the first lot's n, c and V.

    >>> from taracena import golden
    >>> golden.report(1, "bayes2").split()[-3:]
    ['20.000', '1.000', '1.561']
    """
    program = unit_name(program, PROGRAMS)
    number = _example_number(number)
    path = FOLDER / "reports" / f"example{number}-{program}.txt"
    if not path.exists():
        raise InputError(f"the thesis did not run {program} on Example {number}")
    return path.read_text(encoding="ascii")


def recorded() -> list[Result]:
    """Return small runs of the thesis's program listing, recorded at full precision.

    The runs were chosen to reach every branch of the engines. They hold the 1983 answers in
    IEEE doubles, including the wrong ones.

    Returns
    -------
    list of Result
        Each run, with its program, its problem, V and every row of its report.

    Examples
    --------
    >>> import taracena
    >>> run = taracena.golden.recorded()[0]
    >>> taracena.run(run.program, run.problem) == run
    True
    """
    rows_of_run: dict[str, list[Row]] = {}
    for run, *cells in table_rows("recorded/rows"):
        rows_of_run.setdefault(run, []).append(_recorded_row(cells))
    results = []
    for run, program, card, value in table_rows("recorded/runs"):
        (problem,) = parse_deck(card, deck_format="card")
        results.append(Result(program, problem, float(value), tuple(rows_of_run[run])))
    return results


def _recorded_row(cells: list[str]) -> Row:
    fields: dict[str, Any] = {}
    for name, cell in zip(Row._fields, cells, strict=True):
        if name == "kind":
            fields[name] = cell
        elif cell == "":
            fields[name] = None
        elif name in ("stage", "n", "c"):
            fields[name] = int(cell)
        else:
            fields[name] = float(cell)
    return Row(**fields)


def _example_number(number: int) -> int:
    return whole("the example number", number, 1, 9)
