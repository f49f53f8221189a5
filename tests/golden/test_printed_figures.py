"""Each figure that the thesis prints, on each engine."""

import re

import pytest

from taracena import golden
from taracena._reproduction.reproduce.compute import compute
from taracena._reproduction.reproduce.verdict import judge, printed_figures
from taracena.golden._files import table_rows

PRINTED = printed_figures()
EXCEPTIONS = {tuple(row[:3]): row[3] for row in table_rows("exceptions")}


@pytest.fixture(scope="module")
def computed(engine):
    return compute(engine)


@pytest.fixture(scope="module")
def verdicts(computed):
    return judge(computed, PRINTED)


@pytest.mark.parametrize("key", PRINTED, ids=" | ".join)
def test_figure(engine, computed, verdicts, key):
    verdict, expected = verdicts[key].verdict, EXCEPTIONS.get(key, "rounds")
    if verdict != expected:
        figure = computed.figures.get(key)
        pytest.fail(
            f"{', '.join(key)}: golden/figures.csv has {PRINTED[key]}, and {engine.__name__} gives "
            f"{computed.values.get(key)}. The verdict is '{verdict}', and should be '{expected}'."
            + (f"\nIt is computed by: {figure.how}" if figure else ""),
            pytrace=False,
        )


def test_every_computed_figure_is_printed_once(computed):
    assert set(computed.values) == set(PRINTED)
    assert len(PRINTED) == len(golden.figures())


def test_only_derived_columns_have_exceptions():
    derived = re.compile(r"E\(p\)|pc|%|cost per unit|savings")
    assert [key for key in EXCEPTIONS if not derived.search(" ".join(key))] == []
