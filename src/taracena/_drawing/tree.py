"""Figure 3: a policy as a tree over the next three lots."""

from collections.abc import Iterator, Sequence
from itertools import count

from matplotlib.figure import Figure

from taracena._programs.policy import Policy, lots_of, start_of

from .branches import LOTS_DRAWN, Node, policy_nodes
from .paper import Paper

_COLUMN, _BOX = 3.65, 1.6  # inches
_KEY_LINE = 0.38  # the height of a line of the key, in rows of boxes


def draw_policy_tree(policy: Policy, title: str, path: Sequence[int] = ()) -> Figure:
    """``path`` has the defectives of each lot along the branch to draw in bold."""
    return draw_nodes(policy_nodes(policy, path), policy, title, boxes="state (r, t)")


def draw_nodes(root: Node, policy: Policy, title: str, boxes: str) -> Figure:
    """``boxes`` says what a box holds beside its plan."""
    figure = Paper()
    axes = figure.add_axes((0, 0, 1, 1))
    rows, levels = count(), set()

    def place(node: Node, level: int) -> float:
        levels.add(level)
        left = level * _COLUMN
        heights = [place(child, level + 1) for child in node.children]
        y = (heights[0] + heights[-1]) / 2 if heights else next(rows)
        for child, to in zip(node.children, heights, strict=True):
            fork = left + _BOX + 0.15
            xs = left + _BOX / 2, fork, fork, left + _COLUMN + _BOX / 2
            style = "k:" if child.is_remark else "k-"
            axes.plot(xs, (y, y, to, to), style, lw=2.4 if child.bold else 0.7)
            axes.text(fork + 0.07, to - 0.08, child.edge, size=8.5, va="bottom")
        box = {"boxstyle": "round,pad=0.3", "fc": "white", "lw": 2.2 if node.bold else 0.7}
        if node.is_remark:
            box["lw"] = 0
        axes.text(left + _BOX / 2, y, node.text, size=9, ha="center", va="center", bbox=box)
        return y

    place(root, 0)
    for level in levels:
        heading = f"Lot {start_of(policy).lot + level}"
        axes.text(level * _COLUMN + _BOX / 2, -0.9, heading, ha="center", weight="bold")
    key = [f"{title[0].upper()}{title[1:]}", *_key(root, policy, boxes)]
    axes.text(0, -1.5, "\n".join(key), size=9, va="bottom")
    top, bottom = -1.8 - _KEY_LINE * len(key), next(rows)
    width = max(max(levels) * _COLUMN + _BOX + 0.5, 6.4)
    axes.set(xlim=(-0.15, width - 0.15), ylim=(bottom, top))
    axes.set_axis_off()
    figure.set_size_inches(width, 0.47 * (bottom - top))
    return figure


def _key(root: Node, policy: Policy, boxes: str) -> Iterator[str]:
    """Says how to read the tree, and which lots it leaves out."""
    yield f"Boxes: {boxes} and plan. Branches: defectives x, and their chance from that box."
    last_branches = (node for child in root.children for node in child.children)
    if any(node.edge.startswith("total") for node in last_branches):
        yield "After a box of several states, a branch gives the total defectives of both lots."
    last_drawn, last_lot = start_of(policy).lot + LOTS_DRAWN - 1, lots_of(policy).count
    if last_drawn < last_lot:
        yield f"The sequence goes on to lot {last_lot}, but is drawn only to lot {last_drawn}."
