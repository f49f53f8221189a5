"""The three figures of the thesis."""

from matplotlib.figure import Figure

from taracena import golden
from taracena._model.checks import whole
from taracena._programs.policy import policy_of
from taracena._programs.reported import Reported
from taracena._programs.running import run
from taracena.golden._files import FIGURE_3_DEFECTIVES, stored_deck

from .single_lot import draw_alternatives, draw_cost_curve
from .tree import draw_policy_tree


def thesis_figure(number: int) -> Figure:
    """Draw Figure 1, 2 or 3 of the thesis from computed values.

    Figure 1 sets the cheapest sample of a single lot against accepting and rejecting unseen.
    Figure 2 shows the cost of each sample size. Figure 3 is the policy of Example 1, as a tree.

    Parameters
    ----------
    number : int
        The number of the figure: 1, 2 or 3.

    Returns
    -------
    matplotlib.figure.Figure
        The picture. No window opens; use its ``savefig`` method to write a file.

    Raises
    ------
    InputError
        If the number is not 1, 2 or 3.

    Examples
    --------
    >>> from taracena import plot
    >>> plot.thesis_figure(2).axes[0].get_title()
    'One lot of 50: the cost of each sample size'
    """
    number = whole("the figure number", number, 1, 3)
    if number == 1:
        return draw_alternatives(stored_deck("figure1"))
    if number == 2:
        return draw_cost_curve(stored_deck("figure2")[0])
    problem = golden.example(1)
    policy = policy_of(problem, Reported(run("bayes2", problem)))
    return draw_policy_tree(policy, "1983 exact method", FIGURE_3_DEFECTIVES)
