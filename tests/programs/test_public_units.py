"""taracena.run and the two engines, as a program that imports them sees them."""

import itertools
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import taracena
from taracena import InputError, bridge, golden

EXAMPLE = golden.example(1)


@pytest.mark.parametrize("arithmetic", ["ieee", "cyber"])
@pytest.mark.parametrize("kind", [list, tuple, iter, np.array, np.float32, pd.Series])
def test_func_of_an_array_is_func_of_each_size(engine, kind, arithmetic):
    sizes = [30, 1, 9, 9, 20]
    table = engine.func(EXAMPLE, kind(sizes), arithmetic=arithmetic)
    assert list(table) == ["n", "f", "c", "cost", "g0"]
    assert list(table.itertuples(index=False, name=None)) == [
        (n, *engine.func(EXAMPLE, n, arithmetic=arithmetic)) for n in sizes
    ]
    assert table.n.dtype.kind == table.c.dtype.kind == "i"


def test_func_of_a_number_is_a_cost_and_of_a_list_of_one_a_table(engine):
    for n in (9, 9.0, np.int32(9)):
        assert type(engine.func(EXAMPLE, n)) is taracena.Cost
    assert engine.func(EXAMPLE, [9]).shape == (1, 5)


@pytest.mark.parametrize(
    ("sizes", "words"),
    [
        ([], "1 to 100,000"),
        ([1, 31], "from 1 to 30, not 31"),
        ([1, 2.5], "whole"),
        ([True], "a number"),
        ("12", "a number, not '12'"),
        (b"\1\2", "a number"),
        (np.array(2.5), "whole"),
        (np.ones((2, 2)), "a number"),
        (itertools.repeat(1), "not more"),
    ],
)
def test_func_refuses_bad_sizes(engine, sizes, words):
    with pytest.raises(InputError, match=words):
        engine.func(EXAMPLE, sizes)


@pytest.mark.parametrize("options", [{}, {"engine": "Python"}, {"repair": "underflow"}])
def test_run_takes_every_unit_in_any_case(options):
    def run(name, **sizes):
        return taracena.run(name, EXAMPLE, **sizes, **options)

    assert run("BAYES3") == run("Bayes3") == bridge.bayes3(EXAMPLE)
    assert run("Search") == bridge.search(EXAMPLE)
    assert run("FIBON", sizes=range(1, 9)) == bridge.fibon(EXAMPLE, range(1, 9))
    assert run("FUNC", sizes=9) == bridge.func(EXAMPLE, 9)
    assert run("func", sizes=[3, 9]).equals(bridge.func(EXAMPLE, [3, 9]))


@pytest.mark.parametrize(
    ("name", "sizes", "words"),
    [
        ("func", None, "needs sample sizes"),
        ("fibon", 3, "sequence"),
        ("search", [1, 2], "takes no sample sizes"),
        ("bayes2", 0, "takes no sample sizes"),
        (2, None, "func, fibon, search, bayes2"),
    ],
)
def test_run_refuses(name, sizes, words):
    with pytest.raises(InputError, match=words):
        taracena.run(name, EXAMPLE, sizes=sizes)


def test_a_result_shows_its_plan():
    result = taracena.run("bayes2", EXAMPLE)
    assert "plan=Plan(action='sample', n=20, c=1)" in repr(result)
    assert len(repr(result)) < 300
    html = result._repr_html_()
    assert "n = 20, c = 1" in html
    assert f"last 10 of the report's {len(result.rows)} rows" in html
    assert "<td>20</td><td>1</td><td>1.56053</td></tr>\n</tbody>" in html


def test_a_result_that_a_port_built_without_rows_can_be_shown():
    result = replace(taracena.run("bayes5", EXAMPLE), rows=(), program="<b>")
    assert "plan=None" in repr(result)
    assert "&lt;B&gt;" in result._repr_html_()
