"""Curves for a single lot: Figures 1 and 2, and a plan's operating characteristic."""

import numpy as np
from matplotlib.figure import Figure

from taracena._drawing.paper import add_legend, new_axes, percent_axis
from taracena._drawing.single_lot import draw_alternatives, draw_cost_curve
from taracena._formats.plan_words import plan_label
from taracena._model.checks import whole
from taracena._model.numpy_errors import default_errors
from taracena._model.plan import Plan
from taracena._optimal.solver import MAX_LOT_SIZE
from taracena._planner.comparing import (
    PlanInUse,
    chance_of_accepting,
    plans_of,
    standard_of,
    standard_plans,
)

from ._subjects import Subject, remaining, solved

# Our plan is drawn solid, and up to three plans in use with dashes of their own.
_LINE_STYLES = "-", "--", "-.", (0, (8, 3))


@default_errors()
def alternatives(subject: Subject) -> Figure:
    """Draw one lot's cheapest sample against accepting and rejecting, as r0 varies.

    This is the thesis's Figure 1, for any problem.

    Parameters
    ----------
    subject : Problem or Solution
        The next lot of this problem or solution is drawn.

    Returns
    -------
    matplotlib.figure.Figure
        The three costs per item.

    Raises
    ------
    InputError
        If the subject is neither, or its lots are too large to draw.

    Examples
    --------
    >>> from taracena import golden, plot
    >>> len(plot.alternatives(golden.example(1)).axes)
    1
    """
    return draw_alternatives([remaining(subject).alone(1)])


@default_errors()
def cost_curve(subject: Subject) -> Figure:
    """Draw one lot's cost for each sample size, with the switchover points and each local minimum.

    This is the thesis's Figure 2, for any problem.

    Parameters
    ----------
    subject : Problem or Solution
        The next lot of this problem or solution is drawn.

    Returns
    -------
    matplotlib.figure.Figure
        The curve of K(n).

    Raises
    ------
    InputError
        If the subject is neither, or its lots are too large to draw.

    Examples
    --------
    >>> from taracena import golden, plot
    >>> len(plot.cost_curve(golden.example(1)).axes)
    1
    """
    return draw_cost_curve(remaining(subject).alone(1))


@default_errors()
def oc_curve(subject: Plan | Subject) -> Figure:
    """Draw the operating characteristic: the chance of accepting a lot at each defect rate.

    Parameters
    ----------
    subject : Plan, Problem or Solution
        A plan, or a problem or solution whose next plan is drawn. A solution with ``compare``
        also shows the plan in use, or the plans of MIL-STD-105E.

    Returns
    -------
    matplotlib.figure.Figure
        A curve for each plan.

    Raises
    ------
    InputError
        If the subject is none of those, or the plan is not a possible one.

    Examples
    --------
    >>> from taracena import Plan, plot
    >>> plot.oc_curve(Plan("sample", 125, 3)).axes[0].get_title()
    'Operating characteristic: n = 125, c = 3'
    """
    if isinstance(subject, Plan):
        plan, in_use, size, break_even = subject, None, 0, None
    else:
        lot, solution = remaining(subject).alone(1), solved(subject)
        plan, in_use = solution.plan, solution.compare
        size, break_even = lot.lot_size, lot.kr / lot.ka
    n = whole("the plan's n", plan.n, 0, MAX_LOT_SIZE)
    plan = plan._replace(n=n, c=whole("the plan's c", plan.c, -1, n))

    if in_use:
        standard = standard_of(in_use)
        title = "Operating characteristics"
        if standard:
            title = f"Our plan, and code letter {standard.letter(size)} of\n{standard}"
        curves = {f"ours: {plan_label(plan, size)}": plan} | _curves_in_use(in_use, size)
    else:
        title = f"Operating characteristic: {plan_label(plan, size)}"
        curves = {"chance of at most c defectives in n": plan}

    figure, axes = new_axes(title, "defect rate of the process, p", "chance of accepting the lot")
    top = _highest_rate(list(curves.values()), break_even)
    rates = np.linspace(0, top, 301)
    for (label, each), style in zip(curves.items(), _LINE_STYLES, strict=False):
        chances = chance_of_accepting(each.n, each.c, rates)
        axes.plot(rates, chances, color="k", ls=style, label=label)
    if break_even is not None:
        axes.axvline(break_even, color="k", ls=":", label="break-even rate, kr/ka")
    axes.set(xlim=(0, top), ylim=(-0.02, 1.02))
    percent_axis(axes.xaxis)
    percent_axis(axes.yaxis)
    add_legend(figure, 2)
    return figure


def _curves_in_use(in_use: PlanInUse, size: int) -> dict[str, Plan]:
    """Each plan under its label. A reduced plan has two numbers, and its curve is the higher's."""
    printed, curves = standard_plans(in_use), {}
    for name, plan in plans_of(in_use).items():
        label = f"{name}: {plan_label(plan, size)}"
        if name in printed and printed[name].accept < plan.c and plan.n < size:
            n, accept, reject = printed[name]
            label = (
                f"{name}: n = {n}, accept at {accept}, reject at {reject}\n"
                f"(a lot with up to {plan.c} is still accepted)"
            )
        curves[label] = plan
    return curves


def _highest_rate(plans: list[Plan], break_even: float | None) -> float:
    """The axis runs until every curve is near 0, and a little past the break-even rate."""
    # At these rates, the mean count is over four standard deviations above the acceptance number.
    ends = [(c + 4 + 4 * (c + 1) ** 0.5) / n for _, n, c in plans if 0 <= c < n]
    if not ends:
        return 1.0
    if break_even is not None:
        ends.append(1.2 * break_even)
    return float(min(max(ends), 1))
