"""The reproduce command, and proof that its checks bite."""

import io
import json
from dataclasses import replace
from decimal import Decimal
from functools import cache
from types import SimpleNamespace

import pandas as pd
import pytest

import taracena
from taracena import bridge, golden, pyport
from taracena._programs.rules import states_by_rule
from taracena._reproduction.reproduce.compute import compute
from taracena._reproduction.reproduce.names import TITLES
from taracena._reproduction.reproduce.verdict import judge, printed_figures
from taracena.bridge import _calls
from taracena.golden._files import table_frame


@cache
def everything():
    return compute(bridge)


def test_text_ends_on_a_summary_that_fits_a_screen(cli):
    status, out, err = cli("reproduce")
    summary = out[out.index("Summary") :].splitlines()
    assert (status, err) == (0, "")
    assert len(summary) <= 24
    assert summary[-1] == (
        "Reproduced on both engines (180) or by formula alone (51): 231 figures, "
        "2 errata, no mismatch."
    )


def test_json_csv_and_dataframe_hold_the_same_cells(cli):
    frame = taracena.reproduce()
    cells = json.loads(cli("reproduce", "--format", "json").out)["cells"]
    table = pd.read_csv(io.StringIO(cli("reproduce", "--format", "csv").out), dtype=str)
    assert frame.to_dict("records") == cells
    assert (
        table[["printed", "verdict"]].values.tolist()
        == frame[["printed", "verdict"]].values.tolist()
    )
    assert frame.fortran.tolist() == frame.python.tolist()


def test_a_figure_by_formula_does_not_depend_on_the_engine():
    def on_other_costs(unit):
        return lambda problem, *sizes, **_: unit(replace(problem, kv=problem.kv / 2), *sizes)

    units = ("func", "search", "bayes2", "bayes3", "bayes4", "bayes5")
    other = SimpleNamespace(**{unit: on_other_costs(getattr(bridge, unit)) for unit in units})
    true, found = everything(), compute(other).values
    moved = [key for key, value in true.values.items() if found.get(key) != value]
    assert {true.figures[key].source for key in moved} == {"engine", "derived"}


@pytest.mark.parametrize(
    ("key", "source"),
    [
        (("Table 1", "r = 0.5", "E(p)"), "formula"),
        (("Table 1", "r = 0.5", "n*"), "engine"),
        (("Table 3", "possible states", "stage 2"), "formula"),
        (("Table 3", "searched, Example 1", "stage 2"), "engine"),
        (("Table 3", "searched %, Example 1", "stage 2"), "derived"),
        (("Table 4", "V, Example 1", "Exact"), "engine"),
        (("Table 4", "cost per unit, Example 1", "Exact"), "derived"),
        (("Figure 3", "lot 1", "state"), "formula"),
        (("Figure 3", "lot 2", "state"), "derived"),
    ],
)
def test_source(key, source):
    assert everything().figures[key].source == source


@pytest.mark.parametrize("table", ["Table 2", "Table 5", "Table 6", "Table 8"])
def test_no_engine_gets_credit_for_a_table_of_formulas(cli, table):
    assert {figure.source for figure in compute(None, tables=[table]).figures.values()} == {
        "formula"
    }
    out = cli("reproduce", table, "--arithmetic", "cyber").out
    assert out.splitlines()[-1].startswith("Reproduced by formula alone, with no engine: ")
    assert [word for word in ("Fortran", "Python", "Cyber") if word in out] == []


def test_the_note_on_section_5_1_has_the_counts_of_the_run():
    counts = states_by_rule(bridge.bayes2(golden.example(2)))[-1]
    (note,) = [figure.note for figure in everything().figures.values() if figure.note]
    assert f"Theorem 3.7 settles {counts['theorem_3_7']:,} and the bound {counts['bound']}." in note
    assert f"The other {counts['unreachable']} " in note
    assert counts["theorem_3_7"] + counts["bound"] + counts["unreachable"] == 1747


def test_the_text_says_what_the_sentence_of_section_5_1_gets_wrong(cli):
    assert (
        "Note on 1747: The count holds, but its sentence does not" in cli("reproduce", "Text").out
    )
    # Lot 1 takes at least 8 items, so lot 3 is never in the state after one item, which was good.
    last_lot = replace(golden.example(2), lots=1, t0=13)
    assert taracena.solve(last_lot).plan.action == "sample"


def test_a_table_runs_only_what_it_needs():
    only_search = SimpleNamespace(search=bridge.search)
    assert len(compute(only_search, "cyber", ["Table 1"]).values) == 32


@pytest.mark.parametrize("table", TITLES)
def test_a_table_alone_has_the_figures_that_it_has_among_all(table):
    alone, among_all = compute(bridge, tables=[table]).values, everything().values
    assert {key for key in among_all if key[0] == table} <= set(alone)
    assert alone.items() <= among_all.items()


def test_any_figure_changed_in_its_last_digit_is_a_mismatch():
    computed, printed = compute(bridge), printed_figures()
    numbers = {key: text for key, text in printed.items() if text.replace(".", "").isdigit()}
    passed = []
    for key, text in numbers.items():
        for step in (-1, 1):
            unit = Decimal(step).scaleb(Decimal(text).as_tuple().exponent)
            changed = str(Decimal(text) + unit)
            verdict = judge(computed, printed | {key: changed})[key].verdict
            if verdict != "mismatch":
                passed.append((key, verdict))
    # A figure that was not a plain rounding may be changed into one, and only into that.
    exceptions = {tuple(row[:3]) for row in table_frame("exceptions").values}
    assert len(numbers) > 150
    assert [(k, v) for k, v in passed if k not in exceptions or v != "rounds"] == []


def test_a_changed_figure_gives_status_1(cli, monkeypatch):
    changed = golden.figures().replace({"printed": {"(23,1)": "(24,1)"}})
    monkeypatch.setattr(golden, "figures", lambda: changed)
    status, out, _ = cli("reproduce")
    assert status == 1
    assert "Mismatch: Figure 3, lot 2, plan: printed (24,1), computed (23,1)" in out
    assert "NOT REPRODUCED: 1 of 231" in out


@pytest.mark.parametrize(
    ("broken", "factor"),
    [([bridge], 1 + 1e-15), ([pyport], 1 + 1e-15), ([bridge, pyport], 1.001)],
    ids=["fortran", "python", "both alike"],
)
def test_a_broken_engine_gives_status_1(cli, monkeypatch, broken, factor):
    def spoil(bayes4):
        return lambda problem, **_: replace(bayes4(problem), value=bayes4(problem).value * factor)

    for engine in broken:
        monkeypatch.setattr(engine, "bayes4", spoil(engine.bayes4))
    status, out, _ = cli("reproduce", "--format", "json")
    verdicts = {(c["row"], c["column"]): c["verdict"] for c in json.loads(out)["cells"]}
    assert status == 1
    assert verdicts["V, Example 1", "Method 2A"] == "mismatch"
    assert verdicts["cost per unit, Example 1", "Method 2A"] == "mismatch"
    assert verdicts["V, Example 1", "Method 1"] == "rounds"


def test_without_the_fortran(cli, monkeypatch):
    def absent(name):
        raise ModuleNotFoundError(name)

    monkeypatch.setattr(_calls, "import_module", absent)
    _calls.compiled.cache_clear()
    status, out, _ = cli("reproduce")
    assert status == 0
    assert "The Fortran was not checked" in out
    assert "gfortran" in out
    deck = "3 0 .6 .7 14 1 21 30"
    cli("run", "bayes3", "-", "--engine", "fortran", stdin=deck).refused("gfortran")
    assert "1.573" in cli("run", "bayes3", "-", stdin=deck).out
