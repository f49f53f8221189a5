"""Pickles one of everything that a user can store.

usage: python stored_objects.py FILE

Run it at each release. It uses public names alone. Beside each pickle it keeps the object's
facts, as plain data, and test_pickles.py holds every later release to them.
"""

import contextlib
import dataclasses
import gzip
import itertools
import pickle
import sys
import warnings
from pathlib import Path

import taracena
from taracena import golden, pyport, theory

CASES = Path(__file__).parents[1] / "cases"
COSTS = dict(lots=6, lot_size=2000, ki=40, kv=1.5, kr=1.2, ka=30)
SMALL = dict(lots=3, lot_size=60, ki=1, kv=1.5, kr=1.2, ka=30)


def solutions():
    example = golden.example(1)
    return {
        "exact": taracena.solve(example),
        "after a history": taracena.solve(example, history="20:1", compare="9:1", rates=[0.1]),
        "one lot": taracena.solve(golden.example(8)),
        "unequal lots": taracena.solve(lot_sizes=[9, 40, 20], kv=0.6, kr=0.7, ka=14, r0=1, t0=21),
        "within a tolerance": taracena.solve(**COSTS, r0=2, t0=50, tolerance=0.01),
        "method 1": taracena.solve(example, method="1"),
        "steady record": taracena.solve(**SMALL, records=CASES / "record-steady.csv"),
        "wandering record": taracena.solve(
            **SMALL, records=CASES / "record-wandering.csv", since=1
        ),
        "scheme": taracena.solve(**COSTS, records=CASES / "rate-spells.csv", compare="50:2"),
        "against the standard": taracena.solve(
            **SMALL, records=CASES / "record-steady.csv", compare="AQL 1.0"
        ),
        "a history that shows a change": taracena.solve(
            **COSTS,
            records=CASES / "record-steady.csv",
            history="125:40,125:45",
            compare="AQL 1.0 from reduced",
        ),
    }


def reports():
    def wrong(program, problem):
        return {"value": 1.0}

    def repaired(program, problem):
        return taracena.run(program, problem, repair="all")

    def rounded(program, problem):
        return {"value": taracena.run(program, problem).value * (1 + 1e-14)}

    def few_digits(program, problem):
        return f'{{"value": {taracena.run(program, problem).value:.3f}}}'

    def crashing(program, problem):
        raise ZeroDivisionError("division by zero")

    problems = [golden.example(1), taracena.Problem(2, 0, 3, 1, 3, 1, 8, 1)]
    return {
        f"report on {port.__name__ if port else 'our engines'}": taracena.crosscheck(
            port, programs=["bayes3"], problems=problems, keep_going=True
        )
        for port in (None, wrong, repaired, rounded, few_digits, crashing)
    }


def objects():
    example = golden.example(1)
    results = [taracena.run(program, example) for program in ("bayes3", "bayes4")]
    return {
        "problem": example,
        "result": results[0],
        "result on the Cyber": taracena.run("bayes5", example, arithmetic="cyber"),
        "cost": pyport.func(example, 3),
        "choice": pyport.search(example),
        "difference": taracena.first_difference(
            results[0], taracena.run("bayes3", golden.example(2))
        ),
        "error": taracena.InputError("a message"),
        "bounds": theory.bounds(example),
        "recorded run": golden.recorded()[0],
        **solutions(),
        **reports(),
    }


def stray_plans(policy):
    """Plans at totals that following the policy may never lead to, where it has one."""
    plans = {}
    for state in itertools.product((2, 3, 5), (7, 25, 55, 400, 1500), (0, 1, 3, 15, 20, 60)):
        with contextlib.suppress(taracena.InputError), warnings.catch_warnings(action="ignore"):
            plans[state] = list(policy.plan(*state))
    return plans


def facts(value):
    """What a program can read from an object through its public names, as plain data."""
    if isinstance(value, taracena.Policy):
        return {"table": value.table().head(300).to_numpy().tolist(), "plans": stray_plans(value)}
    if isinstance(value, taracena.CrosscheckReport):
        names = ["passed", "verdicts", "repaired", "conventions"]
        wrong = {key: x for key, x in (value.first_wrong or {}).items() if key != "difference"}
        return {name: getattr(value, name) for name in names} | {"first_wrong": facts(wrong)}
    if isinstance(value, Exception):
        return str(value)
    if isinstance(value, dict):
        return {key: facts(item) for key, item in value.items()}
    if dataclasses.is_dataclass(value):
        names = [field.name for field in dataclasses.fields(value) if field.name[0] != "_"]
        found = {name: facts(getattr(value, name)) for name in names}
        if in_use := getattr(value, "compare", None):  # These two are not fields of its tuple.
            found["compare has"] = facts([in_use.saving_range, in_use.standard])
        return found
    if isinstance(value, tuple | list):
        return [facts(item) for item in value]
    return value


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    stored = {name: (pickle.dumps(value), facts(value)) for name, value in objects().items()}
    Path(sys.argv[1]).write_bytes(gzip.compress(pickle.dumps(stored), mtime=0))
