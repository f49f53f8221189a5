"""A record of past lots, as a control chart."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from taracena._drawing.paper import add_legend, new_axes, percent_axis
from taracena._model.checks import InputError
from taracena._model.numpy_errors import default_errors
from taracena._planner.evidence import samples_of
from taracena._planner.history_checks import HISTORY_LOT
from taracena._planner.logs.record import Record
from taracena._planner.patterns import SINGLE_LOTS, SPELLS, STEP, STEPS
from taracena._planner.records import all_sampled_lots, whole_record
from taracena._planner.schemes.fitting import fitted
from taracena._planner.schemes.rates import Reals
from taracena._planner.solution import Solution
from taracena._planner.steadiness import MOST_LOTS

_TAIL = 0.00135  # The chance beyond three standard deviations of a normal distribution.
_MANY_LOTS = 100  # From this many lots on, the dots are drawn small.
_LONGEST_LEVEL_TICK = 6  # Longer names of lots are turned on end, so that they cannot overlap.
_PLAIN_WORDS = {STEP: "one change", STEPS: "several changes"}  # A step is also a scheme's row.


@default_errors()
def records(subject: Solution) -> Figure:
    """Draw each past lot's defect rate, with the rate fitted over time and its limits.

    The lots of a history follow those of the record. Of more than 2,000 lots, the last 2,000 are
    drawn. The limits hold all but 0.135% in each tail of the binomial. Unless the record is steady,
    the fitted rate is each lot's expected rate under the schemes' model, given all the lots.

    Parameters
    ----------
    subject : Solution
        A solution that was solved with ``records``.

    Returns
    -------
    matplotlib.figure.Figure
        The control chart.

    Raises
    ------
    InputError
        If the subject is not a solution with a record.

    Examples
    --------
    >>> import pandas as pd
    >>> import taracena
    >>> log = pd.DataFrame({"inspected": 20, "defective": [1, 0, 2]})
    >>> solution = taracena.solve(records=log, lots=3, lot_size=30, kv=0.6, kr=0.7, ka=14)
    >>> taracena.plot.records(solution).axes[0].get_title()
    'The record: steady'
    """
    check = subject.records if isinstance(subject, Solution) else None
    if check is None:
        raise InputError("expected a Solution that was solved with records")
    every_lot, break_even = all_sampled_lots(check), subject.problem.kr / subject.problem.ka
    not_drawn = max(len(every_lot.rows) - MOST_LOTS, 0)
    record = every_lot.part(not_drawn)
    title = f"The last {MOST_LOTS:,} lots of the record" if not_drawn else "The record"
    if len(every_lot.rows) > len(whole_record(check).rows):
        title += " and the history"
    if record.chosen:
        title += f" for {_literal(record.chosen)}"
    finding = check.pattern or check.verdict
    figure, axes = new_axes(
        f"{title}: {_PLAIN_WORDS.get(finding, finding)}",
        f"{record.name(0).kind}, in time order",
        "defectives among those inspected",
    )

    rates = np.full(len(record.rows), every_lot.rate)
    if not check.steady:
        samples = samples_of(record)
        supplier = fitted(samples, break_even)
        rates = (supplier.hindsight(samples) * supplier.rates).sum(axis=1)
    _draw_fitted_rate(axes, record, rates)
    first_used = max(every_lot.rows.index(check.used_from) - not_drawn, 0)
    _draw_lots(axes, record, first_used, len(whole_record(check).rows) - not_drawn)
    if check.changed_at in record.rows and check.pattern not in (SINGLE_LOTS, SPELLS):
        place = record.rows.index(check.changed_at)
        label = f"change, at {_literal(str(record.name(place)))}"
        axes.axvline(place + 0.5, color="k", ls="--", label=label)
    axes.axhline(break_even, color="k", ls=":", label="break-even rate, kr/ka")
    _label_axes(axes, record)
    add_legend(figure, 2)
    return figure


def _draw_fitted_rate(axes: Axes, record: Record, rates: Reals) -> None:
    from scipy.stats import binom

    n = np.array(record.inspected)
    low, high = (np.maximum(binom.ppf(q, n, rates), 0) / n for q in (_TAIL, 1 - _TAIL))
    edges = np.arange(len(n) + 1) + 0.5
    axes.stairs(
        high, edges, baseline=low, fill=True, color="0.88", label="99.7% limits of a sample"
    )
    axes.plot(edges, [*rates, rates[-1]], "k-", lw=1, drawstyle="steps-post", label="fitted rate")


def _draw_lots(axes: Axes, record: Record, first_used: int, history: int) -> None:
    """``history`` is the place of the first lot that is not in the log."""
    found = np.divide(record.defectives, record.inspected)
    places = np.arange(1, len(found) + 1)
    size = 5 if len(found) < _MANY_LOTS else 2
    in_log, later = slice(first_used, history), slice(max(first_used, history), None)
    axes.plot(places[in_log], found[in_log], "ko", ms=size, label="lot used")
    if history < len(found):
        axes.plot(places[later], found[later], "k^", ms=size + 1, label="lot of the history")
    if first_used > 0:
        left_out = places[:first_used], found[:first_used]
        axes.plot(*left_out, "ko", ms=size, mfc="white", label="lot left out")


def _label_axes(axes: Axes, record: Record) -> None:
    count = len(record.rows)

    names = [record.name(place) for place in range(count)]
    ticks = [name.text if name.kind != HISTORY_LOT else "" for name in names]

    def name_at(place: float, _: object) -> str:
        return _literal(ticks[int(place) - 1]) if 1 <= place <= count else ""

    _, top = axes.get_ylim()
    axes.set(xlim=(0.5, count + 0.5), ylim=(-0.02 * top, 1.05 * top))
    axes.title.set_wrap(True)  # A supplier may have a long name.
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.xaxis.set_major_formatter(FuncFormatter(name_at))
    if max(map(len, ticks)) > _LONGEST_LEVEL_TICK:
        axes.tick_params(axis="x", labelrotation=90)
    percent_axis(axes.yaxis)


def _literal(text: str) -> str:
    """Matplotlib would take what lies between two dollar signs in a log for a formula."""
    return text.replace("$", r"\$")
