"""Sets each printed figure beside what the Fortran and the Python port compute."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

from taracena._model.arithmetic import IEEE
from taracena._model.frames import PANDAS
from taracena._programs import engines
from taracena._programs.self_check import warn_of_arithmetic

from .compute import ENGINE, Figure, Value, compute
from .names import chosen_tables
from .verdict import MISMATCH, Verdict, judge, printed_figures

if TYPE_CHECKING:
    import pandas as pd


class Cell(NamedTuple):
    """A printed figure with its verdict. The docstring of reproduce explains the fields."""

    table: str
    row: str
    column: str
    printed: str
    fortran: Value | None
    python: Value | None
    verdict: str
    note: str
    how: str
    source: str


def cells(arithmetic: str = IEEE, names: str | Iterable[str] | None = None) -> list[Cell]:
    """Judges the figures of the named tables, or of all."""
    tables = chosen_tables(names)
    printed = printed_figures()
    computed = {
        name: compute(engine, arithmetic, tables) for name, engine in engines.installed().items()
    }
    verdicts = judge(computed["python"], printed)
    found = []
    for key, text in printed.items():
        table, _, _ = key
        if names is not None and table not in tables:
            continue
        values = {name: figures.values.get(key) for name, figures in computed.items()}
        # The port's verdict holds for the Fortran only if the two are the same number.
        agree = len(set(values.values())) == 1
        verdict = verdicts[key] if agree else Verdict(MISMATCH, "the engines differ")
        # A faulty engine can leave the path through Figure 3, and then compute no figure.
        figure = computed["python"].figures.get(key, Figure(key, "", "", ENGINE))
        found.append(
            Cell(
                *key,
                printed=text,
                fortran=values.get("fortran"),
                python=values["python"],
                verdict=verdict.verdict,
                note=verdict.note or figure.note,
                how=figure.how,
                source=figure.source,
            )
        )
    return found


def reproduce(names: str | Iterable[str] | None = None, *, arithmetic: str = IEEE) -> pd.DataFrame:
    """Recompute the figures that the thesis prints, and give each a verdict.

    Parameters
    ----------
    names : str or iterable of str, optional
        The parts of the thesis to report on, in any letter case: "Table 1" to "Table 9",
        "Examples 8 and 9", "Figure 2", "Figure 3", or "Text" for the counts of states in the
        text. The default is all of them.
    arithmetic : {"ieee", "cyber", "cyber-rounded"}, default "ieee"
        IEEE doubles, or the unrounded or rounded instructions of the thesis's CDC Cyber.

    Returns
    -------
    pandas.DataFrame
        A row for each figure, with these columns.

        - ``table``, ``row`` and ``column`` say where the thesis prints it.
        - ``printed`` has its digits, as text.
        - ``fortran`` and ``python`` are what each engine computed. Where no engine takes part,
          both hold the value of the formula.
        - ``verdict`` is "rounds", "truncated", "from rounded", "erratum" or "mismatch", and
          ``note`` may explain it, or correct the words around the figure.
          docs/thesis/replication.md defines the verdicts.
        - ``how`` is the command that prints the figure, or its formula.
        - ``source`` is "engine" if our two engines compute the figure, "derived" if it
          is worked out from such results, and "formula" if no engine takes part.

        ``attrs["arithmetic"]`` names the arithmetic. If the Fortran is not installed, its
        column is empty and ``attrs["fortran_checked"]`` is False.

    Raises
    ------
    InputError
        If a name or the arithmetic is unknown. The message lists the choices.

    Warns
    -----
    RuntimeWarning
        If this build or this process cannot give the 1983 bits.

    Examples
    --------
    >>> import taracena
    >>> first = taracena.reproduce("Table 4").iloc[0]
    >>> first["row"], first["printed"], first["verdict"]
    ('V, Example 1', '1.561', 'rounds')
    >>> first["how"]
    'taracena run bayes2 --example 1'
    """
    found = cells(arithmetic, names)
    warn_of_arithmetic(None, arithmetic)
    with PANDAS:
        import pandas as pd

        frame = pd.DataFrame(found, columns=Cell._fields)
    frame.attrs["fortran_checked"] = engines.why_no_fortran() is None
    frame.attrs["arithmetic"] = arithmetic
    return frame
