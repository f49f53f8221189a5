"""The optimal action over the states of one lot."""

import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from taracena._model.checks import whole
from taracena._model.problem import derived
from taracena._optimal.costing import Source, State
from taracena._optimal.solver import optimum
from taracena._planning.solution import Solution

from ._common import Subject, add_legend, new_axes, remaining

_SHADES = {
    "accept unseen": "0.88",
    "sample": "0.62",
    "inspect 100%": "0.38",
    "reject unseen": "0.1",
}
_MOST_COLUMNS = 500


def action_map(subject: Subject, lot: int | None = None) -> Figure:
    """The optimal action for a lot, by the totals before it; by default, the lot after next.

    With one lot left, the map shows that lot after up to N more items had been seen.
    """
    left = remaining(subject)
    start = subject.policy._start if isinstance(subject, Solution) else State()
    last = start.lot + left.lots - 1
    lot = whole("lot", min(start.lot + 1, last) if lot is None else lot, start.lot, last)
    ahead = lot - start.lot
    solved: Source
    if not ahead:  # it has one state only, so imagine a lot before it
        solved, ahead = optimum(derived(left, lots=left.lots + 1)), 1
    elif isinstance(subject, Solution) and subject.method == "optimal":
        solved = subject.policy._source
    else:
        solved = optimum(left)
    most = ahead * left.lot_size
    totals = np.arange(0, most + 1, -(-(most + 1) // _MOST_COLUMNS))
    columns = []
    for s in totals:
        n, c = solved.plans(ahead + 1, int(s))
        columns.append(np.select([n == left.lot_size, n > 0, c < 0], [2, 1, 3], 0))
    # Above the highest change of action there is nothing more to see.
    changes = [np.flatnonzero(np.diff(column)).max(initial=0) for column in columns]
    height = min(int(1.2 * max(changes)) + 4, most + 1)
    grid = np.full((height, len(totals)), np.nan)
    for i, column in enumerate(columns):
        grid[: len(column), i] = column[:height]

    figure, axes = new_axes(
        f"Optimal action for lot {lot} of {last}",
        "items inspected before this lot",
        "defectives found among them",
    )
    axes.pcolormesh(
        *(start.inspected + totals, start.defectives + np.arange(height), grid),
        cmap=ListedColormap(list(_SHADES.values())),
        vmin=-0.5,
        vmax=3.5,
        rasterized=True,
    )
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    shades = _SHADES | {"impossible": "white"}
    keys = [Patch(facecolor=shade, edgecolor="k", label=name) for name, shade in shades.items()]
    add_legend(figure, 3, keys)
    return figure
