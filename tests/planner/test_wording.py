"""The answer names lots as the log does, states one saving, and agrees with its warnings."""

import re

import pandas as pd
import pytest

import taracena

COSTS = dict(lots=2, lot_size=2000, ki=40, kv=1.5, kr=1.2, ka=30)
OPTIONS = [f"--{name.replace('_', '-')}={value}" for name, value in COSTS.items()]


@pytest.fixture
def answer(cli):
    """For a log with the newest lot first, in which another supplier's lots come between."""

    def run(found, *options, n=100):
        lines = ["Date,Lot,Supplier,Inspected,Defective"]
        for i, x in reversed(list(enumerate(found, 1))):
            day = pd.Timestamp("2026-01-01") + pd.Timedelta(days=i)
            lines += [f"{day:%Y-%m-%d},A{i},Acme,{n},{x}", f"{day:%Y-%m-%d},B{i},Bolt,50,9"]
        arguments = "--records", "-", "--where", "supplier=acme", *options
        status, out, err = cli("solve", *OPTIONS, *arguments, stdin="\n".join(lines))
        assert status == 0, err
        return " ".join(out.split()), " ".join(re.findall("warning: .*", err))

    return run


def test_a_spell_is_named_by_its_lots_and_is_a_spell_in_the_warning_too(answer):
    out, warnings = answer([1] * 8 + [14] * 4 + [1] * 8, "--compare", "50:1")
    assert "The record for Supplier Acme has 20 lots" in out
    assert "1 bad spell: lots A9 to A12 (14%)" in out
    assert "the lots show 1 bad spell" in warnings
    assert not re.search(r"\brows? \d|changed at|wanders", out + warnings)
    assert out.count("Saving over") == 1
    assert out.index("Saving over the plan in use: about") < out.index("go by the saving above")
    assert "The luck of the samples comes on top" in out


def test_a_spell_below_the_break_even_rate_is_not_called_bad(answer):
    out, warnings = answer([2] * 8 + [30] * 4 + [2] * 8, "--since", 2, n=1000)
    assert "1 worse spell: lots A9 to A12 (3%)" in out
    assert "bad" not in out + warnings


@pytest.mark.parametrize("options", [[], ["--policy"]])
def test_the_models_own_numbers_come_below_the_advice(answer, options):
    out, _ = answer([1, 0, 2], *options)
    assert re.search(r"\b(V|r0|t0)\b", out).start() > out.index("accept without inspection")


@pytest.mark.parametrize(
    ("found", "way", "suggested"),
    [
        ([0] * 12, "", "reduced"),
        ([0] * 12, "from reduced", None),
        ([0] * 12, "without reduced", None),
        ([0] * 9, "", None),
        ([0] * 3, "from reduced", None),
        ([3, 4, 2, 5], "", "tightened"),
        ([1] * 10 + [4], "from reduced", "normal"),
    ],
)
def test_a_note_where_the_record_suggests_another_start(found, way, suggested):
    log = pd.DataFrame({"inspected": 125, "defective": found})
    solution = taracena.solve(**COSTS | {"lots": 1}, records=log, compare=f"AQL 1.0 {way}")
    advised = re.findall(
        r"--compare 'AQL 1.0 level II from (\w+)'", " ".join(str(solution).split())
    )
    assert advised == ([suggested] if suggested else [])
