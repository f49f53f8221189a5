"""A solution as a tree over the next three lots."""

from matplotlib.figure import Figure

from taracena._drawing.branches import LOTS_DRAWN, Node, edge_label
from taracena._drawing.tree import draw_nodes, draw_policy_tree
from taracena._formats.plan_words import plan_label
from taracena._model.numpy_errors import default_errors
from taracena._planner.scheme_policy import (
    SchemePolicy,
    branches_of_step,
    plan_of_step,
    supplier_of,
)
from taracena._planner.schemes.supplier import Supplier
from taracena._planner.solution_text import method_words
from taracena._programs.policy import lots_of, start_of

from ._subjects import Subject, solved


@default_errors()
def policy_tree(subject: Subject) -> Figure:
    """Draw the plans of the next three lots, for each outcome of their samples.

    This is the thesis's Figure 3, for any problem. Outcomes that lead to the same plan share a
    branch, and so do unlikely ones where there are many. If that gives a box of the second lot
    various plans, the tree says that it does not draw what follows.

    Parameters
    ----------
    subject : Problem or Solution
        A solution, or a problem whose optimal policy is drawn.

    Returns
    -------
    matplotlib.figure.Figure
        The tree.

    Raises
    ------
    InputError
        If the subject is neither, or is a problem that is too large to solve.

    Examples
    --------
    >>> from taracena import golden, plot
    >>> len(plot.policy_tree(golden.example(1)).axes)
    1
    """
    solution = solved(subject)
    policy, title = solution.policy, method_words(solution)
    if isinstance(policy, SchemePolicy):
        root = _step_node(policy, "", solution.lot, 0, supplier_of(policy))
        return draw_nodes(root, policy, title, boxes="step")
    return draw_policy_tree(policy, title)


def _step_node(policy: SchemePolicy, edge: str, lot: int, step: int, supplier: Supplier) -> Node:
    plan, size = plan_of_step(policy, step, lot), lots_of(policy).size(lot)
    last_drawn = min(lots_of(policy).count, start_of(policy).lot + LOTS_DRAWN - 1)
    children = []
    if lot < last_drawn:
        for outcome, following, belief in branches_of_step(policy, lot, step, supplier):
            label = edge_label([outcome], plan.n, size)
            children.append(_step_node(policy, label, lot + 1, following, belief))
    return Node(edge, f"step {step}\n{plan_label(plan, size)}", False, children)
