"""The boxes and branches of a policy's tree."""

import re
from collections import Counter
from fractions import Fraction
from math import comb, prod

import pytest

import taracena
from taracena import Problem, golden, plot
from taracena._drawing import branches
from taracena._drawing.branches import policy_nodes

LARGE = Problem(4, 0, 0.6, 0.7, 14, 1, 21, 600)


def tree_of(problem, **options):
    return policy_nodes(taracena.solve(problem, **options).policy)


def chance(r, t, n, x):
    """Equation 3.14, in fractions."""
    rising = prod(range(r, r + x)) * prod(range(t - r, t - r + n - x))
    return Fraction(comb(n, x) * rising, prod(range(t, t + n)))


def test_the_merged_branch_of_figure_3_has_its_third_lot():
    policy = taracena.solve(golden.example(1), method="exact").policy
    (box,) = [node for node in policy_nodes(policy).children if "(22.0%)" in node.edge]
    of_plan = Counter()
    for first in (2, 3, 4):
        for second in range(31):
            both = chance(1, 21, 20, first) * chance(1 + first, 41, 30, second)
            of_plan[policy.plan(3, 50, first + second)] += both
    shares = [f"{float(share / of_plan.total()):.1%}" for share in of_plan.values()]
    assert [(node.edge, node.text) for node in box.children] == [
        (f"total 2 ({shares[0]})", "(3, 71)\nn = 3, c = 0"),
        (f"total 3-9 ({shares[1]})", "(4 to 10, 71)\n100% inspection"),
        (f"total 10-34 ({shares[2]})", "(11 to 35, 71)\nreject unseen"),
    ]


@pytest.mark.parametrize("method", ["optimal", "1", "2b"])
@pytest.mark.parametrize("number", range(1, 8))
def test_every_branch_reaches_the_third_lot_with_all_its_chance(number, method):
    for box in tree_of(golden.example(number), method=method).children:
        edges = [node.edge for node in box.children]
        if "various plans" in box.text:
            assert [node.is_remark for node in box.children] == [True]
        elif edges != ["no sample"]:
            percents = [float(re.search(r"([\d.]+)%", edge)[1]) for edge in edges]
            assert sum(percents) == pytest.approx(100, abs=0.1 * len(edges))


def test_a_large_tree_keeps_its_likeliest_branches_and_says_what_it_leaves_out():
    boxes = tree_of(LARGE).children
    likeliest = max(taracena.solve(LARGE).outcomes, key=lambda outcome: outcome.chance)
    assert len(boxes) == 6
    assert f"({likeliest.chance:.1%})" in boxes[0].edge
    assert "accept unseen" in boxes[0].text
    words = "\n".join(text.get_text() for text in plot.policy_tree(LARGE).axes[0].texts)
    assert "not drawn: it depends\non the plan of lot 2" in words
    assert "goes on to lot 4, but is drawn only to lot 3" in words


def test_a_chance_that_takes_too_long_is_left_out(monkeypatch):
    monkeypatch.setattr(branches, "_MOST_TERMS", 10)
    edges = [node.edge for node in tree_of(golden.example(1)).children[2].children]
    assert edges == ["total 2", "total 3-9", "total 10-34"]
