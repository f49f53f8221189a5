"""The pictures show the computed values, for any problem, with no text overlapping."""

import math
import os
import shlex
import subprocess
from itertools import combinations

import numpy as np
import pytest
from matplotlib import rcParams, style
from matplotlib.backends.backend_agg import FigureCanvasAgg

import taracena
from taracena import InputError, Plan, Problem, golden, plot
from taracena._cli.solve_options import PLOTS
from taracena._model.problem import describe
from taracena.golden._files import stored_deck

_PLOTS = [kind for kind in PLOTS if kind not in ("records", "scheme")]  # those need a record
EXAMPLE = golden.example(1)
OPTIONS = shlex.split("--lots 3 --lot-size 30 --kv 0.6 --kr 0.7 --ka 14 --r0 1 --t0 21")


def line(figure, label):
    (found,) = (x for x in figure.axes[0].lines if x.get_label().startswith(label))
    return found.get_xydata()


def test_figure_1_marks_the_costs_of_table_1():
    printed = golden.figures().query("table == 'Table 1' and column == \"K'(n*)\"").printed
    assert [f"{y:.4f}" for y in line(plot.thesis_figure(1), "Table 1")[:, 1]] == list(printed)


def test_figure_2_has_the_switchover_points_and_both_minima():
    figure, (problem,) = plot.thesis_figure(2), stored_deck("figure2")
    costs = [50 * taracena.bridge.func(problem, n).cost for n in range(1, 51)]
    assert line(figure, "K(n)")[:, 1] == pytest.approx(costs)
    assert line(figure, "switchover")[:, 0].tolist() == [11, 22, 33, 44]
    assert (line(figure, "local")[0, 0], line(figure, "global")[0, 0]) == (8, 15)


def test_figure_3_has_the_path_of_the_thesis_in_bold():
    boxes = [text for text in plot.thesis_figure(3).axes[0].texts if text.get_bbox_patch()]
    assert {box.get_text() for box in boxes if box.get_bbox_patch().get_linewidth() > 2} == {
        "(1, 21)\nn = 20, c = 1",
        "(2, 41)\nn = 23, c = 1",
        "(4 to 9, 64)\n100% inspection",
    }


def test_the_map_shows_the_policy():
    grid = plot.action_map(EXAMPLE, 3).axes[0].collections[0].get_array()
    policy = taracena.solve(EXAMPLE).policy
    for (x, s), shade in np.ma.ndenumerate(grid):
        action, n, _ = policy.plan(3, s, x)
        assert shade == (2 if n == 30 else {"accept": 0, "sample": 1, "reject": 3}[action])
    assert set(grid.compressed()) == {0, 1, 2, 3}


def test_the_map_of_a_solution_is_that_of_the_lots_left():
    resumed = plot.action_map(taracena.solve(EXAMPLE, history="20:1"))
    fresh = plot.action_map(Problem(2, 0, 0.6, 0.7, 14, 2, 41, 30))
    a, b = (figure.axes[0].collections[0].get_array().tolist() for figure in (resumed, fresh))
    assert a == b


@pytest.mark.parametrize(("n", "c"), [(20, 1), (5, -1), (7, 7), (0, 0), (300, 40)])
def test_the_oc_curve_is_binomial(n, c):
    for p, chance in line(plot.oc_curve(Plan("sample", n, c)), "chance"):
        terms = (math.comb(n, x) * p**x * (1 - p) ** (n - x) for x in range(c + 1))
        assert chance == pytest.approx(sum(terms), abs=1e-12)


@pytest.mark.ci
@pytest.mark.parametrize(
    "problem",
    [
        Problem(1, 0, 0.5, 1, 4, 1, 4, 1),
        Problem(2, 99, 5, 1, 1.01, 19.99, 20, 6),
        Problem(3, 0, 0, 1, 9, 0.01, 0.03, 9),
        Problem(4, 20, 1.1, 1, 20, 1.5, 22.5, 400),
        Problem(9, 40, 1.5, 1.2, 30, 2, 50, 20_000),
    ],
    ids=describe,
)
@pytest.mark.parametrize("kind", _PLOTS)
def test_any_problem_is_drawn_with_labels_that_do_not_overlap(problem, kind):
    figure = getattr(plot, kind.replace("-", "_"))(problem)
    FigureCanvasAgg(figure).draw()
    (axes,) = figure.axes
    labels = [axes.title, axes.xaxis.label, axes.yaxis.label] if axes.axison else []
    assert all(label.get_text() for label in labels)
    boxes = [item.get_window_extent() for item in (*labels, *axes.texts, *figure.legends)]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    assert all(figure.bbox.contains(*corner) for box in boxes for corner in box.corners())


def test_solve_writes_each_format(cli, tmp_path):
    starts = {"png": b"\x89PNG", "svg": b"<?xml", "pdf": b"%PDF"}
    files = [tmp_path / f"{kind}.{end}" for kind, end in zip(_PLOTS, [*starts] * 2, strict=False)]
    plots = [word for file in files for word in ("--plot", file.stem, file)]
    status, out, _ = cli("solve", *OPTIONS, "--history", "20:1", *plots)
    assert (status, out[:10]) == (0, "Lot 2 of 3")
    assert all(file.read_bytes().startswith(starts[file.suffix[1:]]) for file in files)


def test_a_failed_write_keeps_the_old_file(cli, tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    path = tmp_path / "oc.png"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    cli("solve", *OPTIONS, "--plot", "oc-curve", path).refused("No space")
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


def test_bad_requests(cli, tmp_path):
    cli("solve", *OPTIONS, "--plot", "pie", "x.png").refused("oc-curve")
    cli("solve", *OPTIONS, "--plot", "oc-curve", "x.doc").refused(".svg")
    cli("solve", *OPTIONS, "--plot", "oc-curve", tmp_path / "no/x.png").refused("folder")
    with pytest.raises(InputError, match="lot must be from 1 to 3"):
        plot.action_map(EXAMPLE, 4)
    with pytest.raises(InputError, match="expected a Problem"):
        plot.oc_curve((20, 1))


def pixels(figure):
    FigureCanvasAgg(figure).draw()
    return np.asarray(figure.canvas.buffer_rgba())


@pytest.mark.parametrize("kind", ["oc_curve", "policy_tree"])
def test_a_dark_style_and_latex_change_no_pixel(kind):
    plain = pixels(getattr(plot, kind)(EXAMPLE))
    with style.context(["dark_background", {"text.usetex": True}]):
        assert np.array_equal(pixels(getattr(plot, kind)(EXAMPLE)), plain)
        assert rcParams["text.usetex"]


@pytest.mark.ci
def test_the_command_draws_alike_under_any_settings(cli, tmp_path):
    (tmp_path / "matplotlibrc").write_text("text.usetex: True\nsavefig.facecolor: k\nfont.size: 30")
    cli("solve", *OPTIONS, "--plot", "oc-curve", tmp_path / "plain.png")
    for backend in ("module://matplotlib_inline.backend_inline", "inline"):
        command = ["taracena", "solve", *OPTIONS, "--plot", "oc-curve", "theirs.png"]
        subprocess.run(command, cwd=tmp_path, env=os.environ | {"MPLBACKEND": backend}, check=True)
        assert (tmp_path / "theirs.png").read_bytes() == (tmp_path / "plain.png").read_bytes()
