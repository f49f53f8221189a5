"""Each kind of number that NumPy and pandas hand over is taken, and is converted."""

import io
from dataclasses import astuple
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import taracena
from taracena import InputError, Problem
from taracena._model.checks import finite, whole
from taracena._model.problem import from_names

KINDS = [np.array, np.float32, np.float64, np.longdouble, float, Decimal, Fraction]
NUMBERS = (3, 0, 0.5, 0.75, 14, 1, 21, 30, 20)  # Each is exact in every kind.


@pytest.mark.parametrize("kind", KINDS)
def test_a_problem_holds_plain_numbers(kind):
    fields = astuple(Problem(*map(kind, NUMBERS)))
    assert fields == NUMBERS
    assert list(map(type, fields)) == [int, *[float] * 6, int, int]


@pytest.mark.parametrize("empty", [np.nan, np.float32("nan"), np.array(np.nan), pd.NA, None])
def test_an_empty_ul_is_the_lot_size(empty):
    assert Problem(*NUMBERS[:-1], empty) == Problem(*NUMBERS[:-1])


def test_a_row_of_a_frame_is_a_problem():
    frame = pd.read_csv(io.StringIO("lots,ki,kv,kr,ka,r0,t0,lot_size,ul\n3,0,.6,.7,14,1,21,30,"))
    row = frame.iloc[0]
    assert Problem(**row) == from_names(row.to_dict()) == taracena.golden.example(1)


def test_only_ul_may_be_empty():
    with pytest.raises(InputError, match="kI must be a finite number"):
        from_names(dict(lots=3, ki=np.nan, kv=0.6, kr=0.7, ka=14, r0=1, t0=21, lot_size=30))


@pytest.mark.parametrize("value", [np.array([1.0]), np.array("1"), np.array(True), np.True_, pd.NA])
def test_what_is_not_one_number_is_refused(value):
    with pytest.raises(InputError, match="x must be a number"):
        finite("x", value)


def test_a_long_whole_number_keeps_its_digits():
    assert whole("the seed", np.uint64(2**63 + 1), 0) == 2**63 + 1


@pytest.mark.parametrize("kind", KINDS)
def test_a_sample_size_of_any_kind(kind, engine):
    problem = taracena.golden.example(kind(8))
    assert engine.func(problem, kind(56)) == engine.func(problem, 56)
