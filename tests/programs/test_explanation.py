"""An explanation gives what the twins themselves held in that state, to the last bit."""

import sys
from collections import Counter
from random import Random

import pytest

import taracena
from taracena import Problem, golden
from taracena._model.cyber import CyberStop
from taracena._model.result import PROGRAMS
from taracena._programs.engines import run_on
from taracena._programs.explanation import Explainer, Place, place_of
from taracena._programs.intended import intended_value
from taracena._programs.random_problems import random_problem
from taracena._programs.repairs import REPAIRS, repaired_sources
from taracena._programs.rules import fixed_sizes, states_by_rule
from taracena._programs.variants import port_copy
from taracena.golden._files import known_faults
from taracena.pyport.blocks import BFULL

RULE_OF_KIND = {
    "searched": "searched",
    "fixed": "fixed",
    "full": "theorem_3_5",
    "pruned": "bound",
    "reject_range": "theorem_3_7",
    "accept_range": "theorem_3_8",
}
# Between them, these reach every rule, and every source of the first term of equation 3.44.
CHOSEN = [
    Problem(3, 0.2, 0.9, 1, 3, 4.1, 17.3, 5),
    Problem(3, 0, 0.3, 1, 4, 0.1, 2.6, 4, 2),
    Problem(3, 0, 3, 1, 3, 1, 8, 2),
    Problem(3, 0, 1.1, 1, 15, 1, 12, 3),
    Problem(1, 0, 0.01, 1, 3, 1, 3, 5),
    Problem(1, 0, 3, 1, 3, 1, 8, 1),
]


def watched_run(program, problem, arithmetic, repairs):
    """Runs the port, and notes its own variables in each state, by (stage, inspected, found)."""
    seen = {}

    def variables(stage, r, t):
        return seen.setdefault((stage, round(t - problem.t0), round(r - problem.r0)), {})

    def watch_addrow(addrow):
        def wrapper(com, nk, *arguments):
            caller = sys._getframe(1)
            local, here = caller.f_locals, variables(nk, com.ri, com.ti)
            if caller.f_code.co_name == "DECIDE":
                here.update(lbs=local["bs"], later=0, full=local["full"])
            elif caller.f_code.co_name == "STATE":
                lbs = local["bs"][local["i"]][local["j"]]
                here.update(full=lbs == BFULL, n_star=local["sstar1"])
                if "kss" not in local:  # A search overwrites the sum.
                    here.update(later=local["sum_"])
                if lbs != BFULL:
                    here.update(lbs=lbs, bound=local["bss"])
            addrow(com, nk, *arguments)

        return wrapper

    def watch_lastlt(lastlt):
        def wrapper(com, nk, r, *arguments):
            values, bounds = lastlt(com, nk, r, *arguments)
            for found, value in enumerate(values[1:]):
                variables(nk, r + found, com.ti).update(value=value)
            return values, bounds

        return wrapper

    port = port_copy(repaired_sources(repairs), {"ADDROW": watch_addrow, "LASTLT": watch_lastlt})
    return run_on(port, program, problem, arithmetic), seen


def all_places(problem):
    for stage in range(1, problem.lots + 1):
        for inspected in range((stage - 1) * problem.lot_size + 1):
            yield from (Place(stage, inspected, found) for found in range(inspected + 1))


def rows_by_place(result):
    rows, problem = {}, result.problem
    for row in result.rows:
        first, last = (round(r - problem.r0) for r in (row.r, row.r_to or row.r))
        for found in range(first, last + 1):
            rows[row.stage, round(row.t - problem.t0), found] = row
    return rows


def check_every_state(program, problem, arithmetic="ieee", repairs=()):
    """Returns the explanations. Without repairs, they are of the Fortran's result."""
    from_port, seen = watched_run(program, problem, arithmetic, repairs)
    result = taracena.run(program, problem, arithmetic=arithmetic, repair=repairs)
    assert result == from_port
    rows, explainer = rows_by_place(result), Explainer(result, repairs)
    states = [explainer.explain(place) for place in all_places(problem)]
    for state in states:
        assert place_of(problem, state.place.stage, round(state.r, 3), state.t) == state.place
        if state.place in rows:
            check_state(state, rows[state.place], seen.get(state.place, {}))
        else:
            assert (state.rule, state.value, state.plan) == ("unreachable", None, None)
            if program == "bayes2":
                assert state.place.inspected < state.n_star + state.place.stage - 2
            else:
                assert state.place.inspected != sum(fixed_sizes(result)[: state.place.stage - 1])
    assert (states[0].value, states[0].plan) == (result.value, result.plan)
    for stage, counts in enumerate(states_by_rule(result, repairs), 1):
        assert Counter(state.rule for state in states if state.place.stage == stage) == +Counter(
            counts
        )
    return states


def check_state(state, row, twin):
    assert state.rule == ("theorem_3_5" if twin.get("full") else RULE_OF_KIND[row.kind])
    if row.r_to is None:
        assert (state.reject, state.accept, state.value) == (row.reject, row.accept, row.value)
    else:
        assert state.value == (state.accept if row.kind == "accept_range" else state.reject)
    for name in ("value", "lbs", "later", "n_star"):
        if name in twin:
            assert getattr(state, name) == twin[name], name
    assert (state.lbs is None) == (row.kind in ("fixed", "accept_range", "reject_range"))
    if "bound" in twin:
        assert state.lbs + state.later == pytest.approx(twin["bound"], rel=1e-13)
    if state.rule in ("bound", "theorem_3_5"):
        assert state.lbs + state.later == pytest.approx(row.sampling, rel=1e-13)
    if state.rule in ("theorem_3_5", "theorem_3_7"):
        assert state.tested >= state.limit
    if state.rule == "theorem_3_8":
        assert state.tested <= state.limit * (1 + 1e-13)


@pytest.mark.parametrize("arithmetic", ["ieee", "cyber", "cyber-rounded"])
def test_every_rule_in_every_arithmetic(arithmetic):
    states = [
        state
        for problem in CHOSEN
        for program in PROGRAMS
        for state in check_every_state(program, problem, arithmetic)
    ]
    assert {state.rule for state in states} == {*RULE_OF_KIND.values(), "unreachable"}
    theorems = {None, "theorem_3_5", "theorem_3_7", "theorem_3_8"}
    assert {state.lbs_theorem for state in states if state.later} == theorems


@pytest.mark.parametrize("name", ["rejects-all", "wide-bound", "endless-loop", "unset-costs"])
def test_with_a_fault_and_with_its_repair(name):
    program, problem = known_faults()[name][:2]
    kept, cured = (check_every_state(program, problem, "ieee", fix) for fix in ((), (*REPAIRS,)))
    assert any(state.misapplied for state in kept) == (name == "rejects-all")
    assert not any(state.misapplied for state in cured)


def check_random_problems(seed, count):
    rng, states = Random(seed), 0
    for _ in range(count):
        problem = random_problem(rng, rng.randint(1, 4), rng.randint(1, 7))
        arithmetic = rng.choice(["ieee", "ieee", "cyber", "cyber-rounded"])
        repairs = rng.choice([(), (), tuple(REPAIRS), (rng.choice(list(REPAIRS)),)])
        for program in PROGRAMS:
            try:
                states += len(check_every_state(program, problem, arithmetic, repairs))
            except CyberStop:
                continue
    return states


@pytest.mark.ci
def test_random_problems_and_the_examples():
    assert check_random_problems(seed=1, count=100) > 20_000
    for program in PROGRAMS:
        check_every_state(program, golden.example(2))


def test_the_states_that_section_5_1_calls_pruned():
    last_lot = states_by_rule(taracena.run("bayes2", golden.example(2)))[-1]
    expected = {"searched": 144, "theorem_3_7": 1628, "bound": 96, "unreachable": 23}
    assert +Counter(last_lot) == expected


def test_an_unknown_program_has_no_intended_value():
    result = taracena.run("bayes5", golden.example(1))
    with pytest.raises(ValueError, match="not 'bayes6'"):
        intended_value(taracena.Result("bayes6", result.problem, result.value, result.rows))
