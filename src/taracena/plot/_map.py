"""The optimal action over the states of one lot."""

from matplotlib.figure import Figure

from taracena._drawing.action_map import draw_action_map
from taracena._model.checks import whole
from taracena._model.lots import State
from taracena._model.numpy_errors import default_errors
from taracena._planner.solution import Solution
from taracena._programs.policy import source_of, start_of

from ._scheme import scheme
from ._subjects import Subject, remaining


@default_errors()
def action_map(subject: Subject, lot: int | None = None) -> Figure:
    """Draw the optimal action for a lot, by the items inspected and defectives found before it.

    With one lot left, the map shows that lot after up to N more items had been seen. A switching
    scheme goes by steps and not by totals, so it is drawn as ``scheme`` draws it.

    Parameters
    ----------
    subject : Problem or Solution
        The problem or solution whose lots are drawn. The actions are the optimal ones, whatever
        the solution's method.
    lot : int, optional
        The number of the lot. By default it is the lot after the next.

    Returns
    -------
    matplotlib.figure.Figure
        The map.

    Raises
    ------
    InputError
        If the subject is neither, its lots are too large to draw, or that lot is not still to come.

    Examples
    --------
    >>> from taracena import golden, plot
    >>> len(plot.action_map(golden.example(1), lot=3).axes)
    1
    """
    left = remaining(subject)
    start = start_of(subject.policy) if isinstance(subject, Solution) else State()
    last = start.lot + left.count - 1
    if lot is None:
        lot = min(start.lot + 1, last)
    lot = whole("lot", lot, start.lot, last)
    if isinstance(subject, Solution) and subject.scheme:
        return scheme(subject)
    source = source_of(subject.policy) if isinstance(subject, Solution) else None
    return draw_action_map(left, start, lot, source)
