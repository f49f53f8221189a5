"""A choice that decides nothing is named, and does not hide one that decides something."""

import json
import sys
from dataclasses import replace

import pytest
from testbed import equations

from taracena import Problem, bridge, crosscheck, golden
from taracena._crosscheck.checks import Checker
from taracena._crosscheck.ports import as_port
from taracena._model.call import UNITS, Call
from taracena.golden._files import known_faults

BOTH = "rounding,repaired"
FULL = Problem(1, 0, 0.2, 1, 2, 1, 2, 2)  # at n = N, equation 3.20 gives c = 1
WHOLE = Problem(1, 0, 0.05, 1, 4, 1, 4, 4)  # the same, and n = N is best
SMALL = replace(golden.example(1), lot_size=8)
RANGES = Problem(2, 0, 0.5, 1, 4, 1, 4, 6)


def from_equations(unit, problem, sizes=()):
    sizes = [sizes] if unit == "func" else sizes
    return equations.answer(unit, [problem.lots, *problem.card, *sizes])


def judged(call, answer):
    finding = Checker(as_port({call.unit: lambda *_: answer}, 1))(call)
    return finding.verdict, *finding.diagnosis.causes


def changed(call, **cells):
    ours = getattr(bridge, call.unit)(*call.arguments)
    return judged(call, ({"value": ours.value} if "bayes" in call.unit else ours._asdict()) | cells)


FUNC, SEARCH, PROGRAM = Call("func", FULL, (2,)), Call("search", WHOLE), Call("bayes2", WHOLE)
SURE = Call("func", Problem(1, 0, 0.5, 1, 2, 1, 20, 5), (1,))  # 3.20 gives c = 9
HOPELESS = Call("func", Problem(1, 0, 0.5, 1, 2, 19, 20, 5), (1,))  # and here -8.5
FIBON = Call("fibon", SMALL, (2, 4, 6))
UNSAMPLED = Call("bayes5", Problem(2, 0, 3, 1, 4, 1, 3, 4))  # rejected; its best sample is (1, 0)


@pytest.mark.parametrize(
    ("call", "cells", "convention"),
    [
        *((FUNC, {"c": c}, "full-sample") for c in (1, 2)),
        *((SEARCH, {"c": c}, "full-sample") for c in (1, 4)),
        *((PROGRAM, {"n": 4, "c": c}, "full-sample") for c in (0, 1)),
        (FUNC, {"f": -1 / 6}, "full-sample"),
        (
            Call("fibon", Problem(3, 0, 2.63, 2.5, 6.64, 1, 1.76, 4), (4, 4, 4, 3, 4, 1)),
            {"c": 4},
            "full-sample",
        ),
        (SURE, {"c": 9}, "unbounded-c"),
        *((HOPELESS, {"c": c}, "unbounded-c") for c in (-9, -8)),
        (Call("search", Problem(1, 0, 1, 1, 4, 3, 11, 3)), {"c": 0}, "tied-c"),
        # SEARCH's closed formula gives c = -1 at n = N, where equation 3.20 gives exactly 0.
        (Call("search", Problem(1, 0, 0.02, 1, 11, 1, 7, 4)), {"c": 0}, "full-sample"),
        (FIBON, {"place": bridge.fibon(*FIBON.arguments).place - 1}, "place-from-0"),
        (UNSAMPLED, {"n": 1, "c": 0}, "no-sample"),
        (UNSAMPLED, {"plan": {"action": "reject", "n": 0, "c": 0}}, "no-sample"),
    ],
    ids=range(16),
)
def test_a_convention_is_named(call, cells, convention):
    assert changed(call, **cells) == ("repaired", convention)


@pytest.mark.parametrize(
    ("call", "cells"),
    [
        *((FUNC, cells) for cells in ({"c": -1}, {"c": 3}, {"f": -0.17}, {"c": 1, "cost": 0.71})),
        (Call("func", FULL, (1,)), {"c": 1}),
        (SEARCH, {"n": 1}),
        (SURE, {"c": 8}),
        (FIBON, {"place": 9}),
        (UNSAMPLED, {"n": 2}),
        (UNSAMPLED, {"action": "sample", "n": 1}),
        (UNSAMPLED, {"action": "accept"}),
        (UNSAMPLED, {"n": 0, "c": 7}),
        (Call("bayes2", Problem(1, 0, 3, 1, 2, 1, 9, 4)), {"n": 0, "c": -1}),  # it is accepted
        (Call("bayes3", golden.example(1)), {"n": 0, "c": 0}),
    ],
    ids=range(14),
)
def test_what_only_resembles_a_convention_is_wrong(call, cells):
    assert changed(call, **cells) == ("wrong",)


def test_a_convention_fails_unless_it_is_allowed(cli):
    arguments = "crosscheck", "--against", "echo cost 0.7 c 1", "--deck", "-", "--program", "func"
    deck = "1 0 0.2 1 2 1 2 2\n2"
    assert "because of full-sample: c and F at n = N" in cli(*arguments, stdin=deck).out
    status, out, _ = cli(*arguments, "--allow", BOTH, "--format", "json", stdin=deck)
    assert (status, json.loads(out)["conventions"]) == (0, {"full-sample": 1})


@pytest.mark.parametrize("unit", [pytest.param("bayes2", marks=pytest.mark.ci), "bayes5"])
def test_each_state_of_a_port_without_short_cuts_is_compared(unit):
    call, right = Call(unit, RANGES), from_equations(unit, RANGES)
    rows = right["rows"]
    ours = getattr(bridge, unit)(RANGES).rows
    assert {"pruned", "full", "reject_range"} <= {row.kind for row in ours}
    assert "every-state" in judged(call, right)
    reached = {row.t for row in ours if row.sampling}
    for i, row in enumerate(rows):
        if row["t"] in reached:
            spoiled = [*rows[:i], row | {"value": row["value"] + 1e-6}, *rows[i + 1 :]]
            assert judged(call, right | {"rows": spoiled}) == ("wrong",), row
    for spoiled in (rows[1:], [*rows, rows[-1]], [*rows, rows[-1] | {"stage": 3}]):
        assert judged(call, right | {"rows": spoiled}) == ("wrong",)


def test_a_pruned_state_of_the_last_lot_is_not_one_of_full_inspection():
    call = Call("bayes4", Problem(2, 0, 0.72, 0.5, 5.5, 3, 35, 1))
    rows = [row._asdict() for row in bridge.bayes4(call.problem).rows]
    (pruned,) = (row for row in rows if row["kind"] == "pruned")
    pruned |= {"kind": "searched", "sampling": 9.0, "n": 1, "c": 0}
    assert changed(call, rows=rows) == ("repaired", "every-state")
    pruned["kind"] = "full"
    assert changed(call, rows=rows) == ("wrong",)


def test_a_range_may_be_written_out():
    ours = bridge.bayes3(problem := golden.example(1))
    rows = [row._asdict() for row in ours.rows if row.r_to is None]
    (row,) = (row for row in ours.rows if row.kind == "reject_range" and row.stage == 2)
    rows += [
        {"stage": 2, "kind": "fixed", "r": r, "t": row.t, "value": 2 * problem.kr}
        for r in range(int(row.r), int(row.r_to) + 1)
    ]
    call = Call("bayes3", problem)
    assert judged(call, {"value": ours.value, "rows": rows}) == ("repaired", "every-state")
    rows[-1]["value"] = problem.kr
    assert judged(call, {"value": ours.value, "rows": rows}) == ("wrong",)


def test_a_row_may_leave_out_a_sample_that_is_not_taken():
    ours = bridge.bayes5(UNSAMPLED.problem)
    rows = [row._asdict() for row in ours.rows]
    rows[-1] |= {"n": 0, "c": -1}
    assert judged(UNSAMPLED, {"value": ours.value, "rows": rows}) == ("repaired", "no-sample")


def test_a_size_that_a_repair_explains_is_not_blamed():
    problem = known_faults()["stray-point"].problem
    answer = from_equations("search", problem)
    finding = Checker(as_port({"search": lambda _: answer | {"c": 5}}, 1))(Call("search", problem))
    assert answer["n"] != bridge.search(problem).n
    assert (finding.verdict, finding.diagnosis.difference.column) == ("wrong", "c")


@pytest.mark.parametrize(
    "options",
    [
        pytest.param({"seed": 2}, marks=pytest.mark.ci),
        {"problems": Problem(1, 0, 0.02, 1, 11, 1, 7, 4)},
    ],
)
def test_a_search_from_the_equations_is_not_wrong_where_two_conventions_meet(options):
    report = crosscheck(from_equations, programs="search", allow=BOTH, **options)
    assert report.passed, str(report)


def test_a_cost_for_the_whole_lot_is_told_so():
    report = crosscheck({"search": lambda p: bridge.search(p).cost * p.lot_size}, problems=SMALL)
    assert "N times ours" in report.first_wrong["difference"]


@pytest.mark.ci
def test_a_port_from_the_equations_alone_is_never_wrong(root):
    command = [sys.executable, str(root / "studies/equations.py")]
    report = crosscheck(command, batch=True, programs=UNITS, cases=20, allow=BOTH)
    assert report.passed, str(report)
    assert len(report.conventions) == 6
