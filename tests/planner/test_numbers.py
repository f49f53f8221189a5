"""solve and the plots take what NumPy and pandas hand over, whatever NumPy's error settings."""

import json
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

import taracena
from taracena import Plan, plot
from taracena._cli.answers import nested

LOG = pd.DataFrame({"found": [9, 1, 0, 2, 1]})
KINDS = [np.array, np.float32, np.float64, float, lambda x: Decimal(str(x))]
COSTS = dict(lots=6, lot_size=2000, ki=40, kv=1.5, kr=1.2, ka=30)


def arguments(kind):
    """Every number is exact as a float32."""
    fields = dict(lots=3, ki=1, kv=0.5, kr=0.75, ka=14, r0=1, t0=21, tolerance=0.125)
    common = {name: kind(value) for name, value in fields.items()}
    log = dict(records=LOG, defectives_column="found", sample_size=kind(20), since=kind(2))
    return [
        common | dict(lot_size=kind(30), history=[(kind(9), kind(1))], rates=kind(0.125), **log),
        common | dict(lot_sizes=[kind(9), kind(20), kind(9)], compare=(kind(9), kind(1))),
        common | dict(lot_size=kind(9), ul=kind(5), method="1", rates=[kind(0.25)]),
        common | dict(lots=kind(1), lot_size=kind(9), change_every=kind(2)),
    ]


@pytest.mark.parametrize("kind", KINDS, ids=["0-d", "float32", "float64", "float", "Decimal"])
def test_any_kind_of_number_gives_the_same_plain_answer(kind):
    for given, plain in zip(arguments(kind), arguments(lambda x: x), strict=True):
        found, expected = taracena.solve(**given), taracena.solve(**plain)
        assert (json.dumps(nested(found)), str(found)) == (
            json.dumps(nested(expected)),
            str(expected),
        )


def test_arrays_and_an_empty_ul():
    example = taracena.golden.example(1)
    found = taracena.solve(example, history=np.array([[9, 1]]), compare=np.array([9, 1]), ul=np.nan)
    assert found == taracena.solve(example, history="9:1", compare="9:1")
    title = plot.oc_curve(Plan("sample", Decimal(20), np.array(1.0))).axes[0].get_title()
    assert title.endswith("n = 20, c = 1")


@pytest.mark.parametrize(
    "given",
    [
        dict(r0=2, t0=50, tolerance=0.01),
        dict(records="record-steady.csv", lot_size=500),
        pytest.param(dict(records="rate-spells.csv"), marks=pytest.mark.ci),
    ],
    ids=str,
)
def test_solve_works_when_numpy_is_told_to_raise(given, cases, monkeypatch):
    monkeypatch.chdir(cases)
    with np.errstate(all="raise"):
        solution = taracena.solve(**COSTS | given, compare="AQL 1.0", rates=[1e-300, 0.9])
        assert str(solution)
        assert solution.policy.plan(2, 400, 399).action != "accept"
        assert np.geterr()["under"] == "raise"
