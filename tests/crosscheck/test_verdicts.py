"""Each run of a port gets the right verdict, with its cause."""

import json
import math
import sys
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from testbed.builds import FUSED, build, build_example

import taracena
from taracena import InputError, Problem, bridge, crosscheck, golden, parse_deck, pyport
from taracena._crosscheck.checks import Checker
from taracena._crosscheck.ports import as_port
from taracena._crosscheck.replay import _WATCHED
from taracena._crosscheck.ties import SITES
from taracena._crosscheck.watching import watched
from taracena._model.call import SUBROUTINES, Call
from taracena._programs.repairs import REPAIRS, repaired, repaired_sources
from taracena._programs.variants import port_copy, source
from taracena.golden._files import known_faults

EXAMPLE, FAULTS = golden.example(1), known_faults()
SMALL = replace(EXAMPLE, lot_size=12)
BOTH = "rounding,repaired"


def edited(unit, old, new, *faults):
    sources = repaired_sources(faults)
    text = sources.get(unit) or source(unit)
    assert old in text
    return port_copy(sources | {unit: text.replace(old, new)})


def verdict(answer, problem=EXAMPLE, precision="double"):
    checker = Checker(as_port({"bayes3": lambda _: answer}, 1), precision=precision)
    return checker(Call("bayes3", problem)).verdict


@pytest.mark.parametrize(
    "answer",
    [
        *("", "{}", "[]", '{"value": NaN}', '{"value": 1e999}'),
        *(
            '{"value": null}',
            '{"value": true}',
            '{"value": [1, 2]}',
            '{"price": 1.5}',
            '{"value": 1',
        ),
        *('{"value": 9, "value": 1}', '{"value": 1} {"value": 1}', '{"value": 1, "plan": {}}'),
        *('{"value": 1, "rows": [{}]}', '{"value": 1, "plan": {"n": "many"}}', "[" * 9999 + "{"),
        *(
            None,
            math.nan,
            math.inf,
            True,
            {},
            [1.5, 26],
            10**400,
            replace(bridge.bayes3(EXAMPLE), value=math.nan),
        ),
    ],
    ids=lambda answer: repr(answer)[:30],
)
@pytest.mark.parametrize("unit", ["bayes3", "func"])
def test_what_is_no_answer_never_passes(answer, unit):
    report = crosscheck({unit: lambda *_: answer}, problems=EXAMPLE, allow=BOTH)
    assert not report.passed
    has_a_cost = unit == "func" and '"value": 1, "' in repr(answer)
    assert report.verdicts["wrong" if has_a_cost else "unreadable"] == 1


V = bridge.bayes3(EXAMPLE).value


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        (V, "identical"),
        (f'reading the card\n{{"value": {V!r}}}', "identical"),
        ({"value": V, "plan": {"n": 26.0}}, "identical"),
        (math.nextafter(V, 9), "rounding"),
        (f'{{"value": {math.nextafter(V, 9)!r}}}', "rounding"),
        (f'{{"value": {V:.8f}}}', "rounding"),
        ('{"value": 1.573}', "rounding"),
        ('{"value": 1.574}', "wrong"),
        ('{"value": 1.6}', "wrong"),
        ('{"value": 2}', "wrong"),
        (V + 1e-11, "wrong"),
        ({"value": V, "plan": {"n": 25}}, "wrong"),
        ({"value": V, "plan": {"c": 2}}, "wrong"),
        ({"value": V, "plan": {"action": "accept"}}, "wrong"),
        ({"value": V, "rows": []}, "wrong"),
        (bridge.bayes3(EXAMPLE).report().replace("1.573", "1E999"), "wrong"),
    ],
    ids=range(16),
)
def test_what_a_port_gives_is_compared(answer, expected):
    assert verdict(answer) == expected


def test_single_precision_allows_its_own_rounding_and_no_more():
    v = bridge.bayes3(SMALL).value
    assert verdict(v * (1 + 2e-7), SMALL) == "wrong"
    assert verdict(v * (1 + 2e-7), SMALL, precision="single") == "rounding"
    assert verdict(v + 1e-4, SMALL, precision="single") == "wrong"


def test_the_summary_says_what_was_not_compared():
    def port(program, problem):
        result = taracena.run(program, problem)
        return {"value": result.value, "plan": {"n": result.plan.n}, "lines": []}

    text = " ".join(str(crosscheck(port, problems=SMALL)).split())
    assert "value, plan; not compared: rows, departures, plan.action, plan.c." in text
    assert "Unknown keys, not compared: lines." in text


@pytest.mark.ci
@pytest.mark.parametrize("style", ["json", "text"])
def test_our_own_command_is_a_port_of_all_seven_units(style):
    command = [sys.executable, "-m", "taracena", "run", "{program}", "-", "--format", style]
    tiny = Problem(2, 0, 0.5, 1, 4, 1, 4, 1)
    report = crosscheck(command, problems=tiny, programs=[*SUBROUTINES, "bayes3"])
    assert (report.passed, report.verdicts["identical"]) == (True, 4)


@pytest.mark.parametrize("fault", REPAIRS)
def test_a_repaired_fault_is_named(fault):
    program, problem = FAULTS[fault][:2]
    if fault == "two-dips":  # on its own deck, the repair of stray-point finds the same size
        problem = Problem(1, 0, 0.16, 0.3, 0.92, 1, 2.96, 27)
    report = crosscheck(repaired(fault), programs=program, problems=problem)
    assert (report.passed, report.repaired) == (False, {fault: 1})
    assert crosscheck(repaired(fault), programs=program, problems=problem, allow="repaired").passed
    assert not crosscheck(repaired(fault), programs=program, problems=problem, allow="rounding")


@pytest.mark.parametrize("faults", [REPAIRS, ["extra-factor", "stale-c", "wide-bound"]], ids=len)
def test_any_set_of_repairs_is_explained(faults):
    programs, decks = ["search", "bayes2", "bayes4"], [f.problem for f in FAULTS.values()]
    report = crosscheck(repaired(*faults), programs=programs, problems=decks, allow="repaired")
    assert report.passed, str(report)
    assert {"extra-factor", "stale-c", "wide-bound"} <= set(report.repaired) <= set(faults)


def test_a_tie_that_went_the_other_way_is_named():
    """In Example 1, five states have E(p) = 1 - kV/kr."""
    port = edited("lastlt", "com.ep > amaxep", "com.ep > amaxep + 1e-16")
    report = crosscheck(port, programs="bayes2", problems=EXAMPLE, allow="rounding")
    assert (report.passed, report.verdicts["rounding"]) == (True, 1)
    assert "limit of Theorem 3.7" in str(report)


def test_a_tie_in_exact_numbers_is_not_rounding():
    """After one defective in one item, E(p) equals the limit of Theorem 3.7."""
    port = edited("lastlt", "com.ep > amaxep", "com.ep >= amaxep")
    exact, inexact = Problem(2, 0, 0.5, 1, 4, 1, 3, 1), Problem(2, 0, 0.5, 1, 5, 1, 3, 1)
    assert crosscheck(port, programs="bayes5", problems=exact).verdicts["wrong"] == 1
    assert crosscheck(port, programs="bayes5", problems=inexact).verdicts["rounding"] == 1


def test_either_acceptance_number_of_an_exact_tie_costs_the_same():
    port = edited("func", "cp < 0.0", "cp <= 0.0")
    report = crosscheck(port, programs="func", problems=Problem(1, 0, 1, 1, 4, 2, 7, 3))
    assert (report.verdicts["rounding"], report.verdicts["wrong"]) == (1, 0)
    assert "cost the same" in str(report)


def test_every_tie_site_is_still_in_the_port():
    sources = {unit: source(unit) for unit in _WATCHED} | repaired_sources(["two-dips"])
    text = "".join(map(watched, sources.values()))
    assert [site.mark for site in SITES if f"({site.mark!r}, com," not in text] == []


@pytest.mark.ci
@pytest.mark.parametrize(
    ("unit", "old", "new", "blamed"),
    [
        ("func", "(tl - ss) * f) / tl", "(tl - ss) * f) / tl + 1e-4", "func"),
        ("func", "x = 1.0", "x = 1.0 + (ti > 25)", "func"),  # only in states of later lots
        ("fibon", "if tc2 >= tc1:", "if tc2 <= tc1:", "fibon"),
        ("search", "p[is_] - 1.0)", "p[is_] - 4.0)", "search"),
        ("bkward", "tc + tail", "tc + tail + 1e-4", "bayes3"),
    ],
)
def test_the_lowest_wrong_unit_is_named_with_a_small_deck(unit, old, new, blamed):
    port = edited(unit, old, new)
    report = crosscheck(
        port, problems=[replace(EXAMPLE, lot_size=20), golden.example(2)], allow=BOTH
    )
    wrong = report.first_wrong
    assert wrong["unit"] == blamed
    (problem,) = parse_deck(wrong["deck"])
    assert problem.lots * problem.lot_size < 45
    assert crosscheck(port, problems=problem, programs=blamed, allow=BOTH).first_wrong


@pytest.mark.parametrize("precision", ["double", "single"])
def test_a_slip_is_not_hidden_by_repairs(precision):
    port = edited("decide", "awi = com.ca * com.ep", "awi = com.ca * com.ep + 1e-4", *REPAIRS)
    assert crosscheck(port, allow=BOTH, programs="bayes5", precision=precision).first_wrong


def test_a_deck_too_large_to_replay_says_so():
    checker = Checker(as_port({"bayes3": lambda _: 9.0}, 1))
    assert "too large to replay" in checker(Call("bayes3", replace(EXAMPLE, lot_size=9000))).detail
    assert "too large" not in checker(Call("bayes3", SMALL)).detail


def test_the_assertion_tells_the_diagnosis():
    taracena.assert_agrees(pyport, problems=SMALL)
    with pytest.raises(AssertionError, match=r"(?s)nothing explains, in FUNC.*This deck repeats"):
        taracena.assert_agrees({"func": lambda problem, n: 0.5})
    with pytest.raises(AssertionError, match=r"crashed:.*\n.*ZeroDivisionError"):
        taracena.assert_agrees(lambda program, problem: 1 / 0)


@pytest.mark.parametrize(
    ("port", "options", "words"),
    [
        (5, {}, "a port must be"),
        ({"bayes6": print}, {}, "a port must be"),
        ({"func": print}, {"programs": "search"}, "no search"),
        (pyport, {"allow": "wrong"}, "rounding, repaired"),
        (pyport, {"precision": "half"}, "single or double"),
        (pyport, {"problems": []}, "empty"),
        (pyport, {"problems": "3 0"}, "Problem"),
    ],
)
def test_bad_arguments(port, options, words):
    with pytest.raises(InputError, match=words):
        crosscheck(port, **options)


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    return build_example(tmp_path_factory.mktemp("example"))


@pytest.mark.ci
def test_the_foreign_port_is_never_wrong(cli, example):
    options = ["--program", "func", "--program", "bayes5", "--cases", "20", "--format", "json"]
    status, out, _ = cli("crosscheck", "--against", example, *options, "--allow", BOTH)
    found = json.loads(out)
    assert (status, found["first_wrong"]) == (0, None)
    assert min(found["verdicts"][v] for v in ("identical", "rounding", "repaired")) > 0
    assert {"extra-factor", "rejects-all", "underflow"} <= set(found["repaired"])


def test_a_port_that_scans_past_the_bound_of_search_is_right(example):
    problem = Problem(6, 3, 0.5, 1, 4, 1, 4, 8)
    report = crosscheck(example, programs="bayes5", problems=problem)
    assert report.repaired == report.conventions == {"size-bound": 1}
    assert "Conventions of its own" in str(report) and "a 1983 fault" not in str(report)


def test_junit(cli):
    deck = "3 0 0.6 0.7 14 1 21 30\n1 0 0.3 1 6 0.4 6 12"
    options = [
        "--deck",
        "-",
        "--program",
        "bayes4",
        "--program",
        "bayes5",
        "--keep-going",
        "--format",
        "junit",
    ]
    status, out, _ = cli("crosscheck", "--against", "taracena-bayes5", *options, stdin=deck)
    root = ElementTree.fromstring(out)
    assert (status, root.get("tests"), root.get("failures")) == (1, "4", "1")
    # The schema of Jenkins's xUnit plugin allows skipped only on a suite.
    assert ("skipped" in root.attrib, root[0].get("skipped")) == (False, "0")
    failure = root.find("testsuite[@name='bayes4']/testcase/failure")
    assert failure.get("type") == "wrong"
    reason, _, card = failure.text.splitlines()
    assert (reason, parse_deck(card)) == (failure.get("message"), [EXAMPLE])
    assert reason.startswith("wrong: bayes4, stage")


def test_the_deck_of_a_failure_in_func_repeats_it(cli):
    arguments = "crosscheck", "--against", """echo '{"cost": 9}'""", "--program", "func"
    deck = "\n".join(cli(*arguments).out.splitlines()[-2:])
    assert "in FUNC" in cli(*arguments, "--deck", "-", stdin=deck).out
    assert cli("run", "func", "-", stdin=deck).status == 0


@pytest.mark.ci
@pytest.mark.parametrize(
    ("flags", "precision"),
    [(FUSED, "double"), (["-Ofast"], "double"), (["-O2", "-freal-8-real-4"], "single")],
)
def test_our_fortran_in_other_arithmetic_is_never_wrong(tmp_path, flags, precision):
    command = build(tmp_path, flags) + " --digits"
    report = crosscheck(command, cases=60, allow=BOTH, precision=precision)
    assert report.passed, str(report)
    assert report.verdicts["rounding"] > 50
