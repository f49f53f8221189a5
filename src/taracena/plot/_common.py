"""What the pictures share."""

import io
from collections.abc import Sequence

from matplotlib import rc_context
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from taracena._model.checks import InputError
from taracena._model.plan import Plan
from taracena._model.problem import Problem
from taracena._optimal.model import after
from taracena._optimal.solver import MAX_ITEMS
from taracena._planning.solution import Solution

Subject = Problem | Solution


def remaining(subject: Subject) -> Problem:
    """The lots still to come, with the prior that the history has led to."""
    if isinstance(subject, Solution):
        lot, s, x = subject.policy._start
        subject = after(subject.problem, lot - 1, s, x)
    if not isinstance(subject, Problem):
        raise InputError(f"expected a Problem or a Solution, not {type(subject).__name__}")
    if subject.lot_size > 2 * MAX_ITEMS:
        raise InputError(f"too large to draw: the limit on N (lot size) is {2 * MAX_ITEMS:,}")
    return subject


def new_axes(title: str, x_label: str, y_label: str) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(7, 4.6), layout="constrained")
    axes = figure.subplots()
    axes.set(title=title, xlabel=x_label, ylabel=y_label)
    axes.spines[["top", "right"]].set_visible(False)
    return figure, axes


def add_legend(figure: Figure, columns: int = 2, handles: Sequence[Artist] | None = None) -> None:
    """Below the axes, where it can cover nothing."""
    figure.legend(handles=handles, loc="outside lower center", ncols=columns, frameon=False)


def short(plan: Plan, lot_size: int) -> str:
    if plan.n == 0:
        return f"{plan.action} unseen"
    return "100% inspection" if plan.n == lot_size else f"n = {plan.n}, c = {plan.c}"


def image(figure: Figure, kind: str) -> bytes:
    """The same bytes for the same figure: no date and no random names."""
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(kind)
    data = io.BytesIO()
    with rc_context({"svg.hashsalt": "taracena"}):
        figure.savefig(data, format=kind, dpi=130, metadata=undated)
    return data.getvalue()
