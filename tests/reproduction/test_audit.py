"""The audit gives the documented verdicts, under the released names."""

import csv
import json
import math
import re
from itertools import islice

import pytest

from taracena import bridge, golden, pyport
from taracena._model.progress import SILENT
from taracena._optimal.rational import Rational
from taracena._programs.rules import states_by_rule
from taracena._reproduction.audit import grounds, precision, report, selection, shape, trials
from taracena._reproduction.audit.entry import PARTS

EQUATIONS = [
    *(f"2.{i}" for i in range(1, 16)),
    *(f"3.{i}" for i in range(1, 49)),
    *("3.10a", "3.20a", "4.1", "4.2", "5.1"),
]
SYMBOLS = "CI CV CR CA RI TI EP TL SS SSTAR F C CSTAR TC DKN G0 TES NL OHI AWI BS BSS"
RELEASED = {
    "held": [
        *(f"Theorem 3.{i}" for i in range(1, 12)),
        *("Corollary 3.1", "Corollary 3.2", "Convexity"),
        *("Bound 3.34", "Bound 3.39", "Bound 3.40", "Bound 3.44", "n+ >= n*", "EVSI"),
        *("Continuation", "Precision of results", "Precision of counts"),
    ],
    # Releases that had no such verdict called these two held, though they fail as scanned.
    "corrected": ["Equation 3.33", "Second difference"],
    "refuted": [
        "Condition for convexity",
        "Ditonic at switchovers",
        "Ditonic for constant c",
        "Efficiency",
    ],
}


@pytest.fixture
def entries(audit):
    return {entry.name: entry for entry in audit}


def test_the_released_claims_keep_their_names_and_verdicts(cli, audit):
    status, out, _ = cli("audit", "--format", "json")
    verdicts = {claim["name"]: claim["verdict"] for claim in json.loads(out)["claims"]}
    assert status == 0
    for verdict, names in RELEASED.items():
        assert {verdicts[name] for name in names} == {verdict}


def test_each_of_the_68_equations_and_22_symbols_is_one_claim(audit):
    for part, word, labels in (
        ("Numbered equations", "Equation", EQUATIONS),
        ("Symbols of the appendix", "Symbol", SYMBOLS.split()),
    ):
        named = selection.claims_named(f"{word} {label}" for label in labels)
        assert named == [entry.name for entry in audit if entry.part == part]
        assert len(named) == len(labels)
    assert len(EQUATIONS) == 68
    assert len(set(selection.NAMES)) == len(selection.NAMES)


def test_the_errata_name_exactly_the_claims_that_are_misprinted_or_false(audit, root):
    rows = re.findall(r"(?m)^\|.*\|([^|]*)\|$", (root / "docs/thesis/errata.md").read_text())
    listed = set(re.findall(r"`([^`]+)`", " ".join(rows)))
    assert listed == {e.name for e in audit if e.verdict in ("corrected", "refuted")}


def test_every_misprint_is_shown_to_fail(audit):
    corrected = [entry for entry in audit if entry.verdict == "corrected"]
    assert corrected
    assert [e.name for e in corrected if not (e.correction and "it fails" in e.evidence)] == []


def test_the_default_text_names_every_claim_and_is_short(cli, audit):
    out = cli("audit").out
    words = " ".join(out.split())
    for entry in audit:
        kind, _, label = entry.name.partition(" ")
        in_a_list = kind in ("Theorem", "Corollary", "Equation", "Bound", "Symbol")
        assert re.search(rf" {re.escape(label if in_a_list else entry.name)}[ ,;:]", words), entry
        assert entry.correction in words
    assert len(out.splitlines()) < 160


def test_the_evidence_is_printed_on_request(cli, audit):
    words = " ".join(cli("audit", "--evidence").out.split())
    assert [entry.name for entry in audit if entry.evidence not in words] == []


def test_the_pruned_states_are_those_that_bayes2_reports(entries):
    *_, last = states_by_rule(bridge.bayes2(golden.example(2)))
    assert (
        f"Theorem 3.7 settles {last['theorem_3_7']:,} and the bound settles {last['bound']}. "
        f"The other {last['unreachable']} are unreachable"
    ) in entries["Pruned states"].evidence


def test_claims_can_be_named_in_any_case_and_spacing(cli, audit):
    names = ["equation 3.34", " THEOREM  3.5", "theorem3.5", "efficiency"]
    status, out, _ = cli("audit", "theorem 3.8", "THEOREM 3.7", "--format", "csv")
    rows = list(csv.reader(out.splitlines()[1:]))
    assert status == 0
    assert rows == [[*e[:5], e.part, ""] for e in audit if e.name in ("Theorem 3.7", "Theorem 3.8")]
    assert selection.claims_named(names) == ["Theorem 3.5", "Bound 3.34", "Efficiency"]
    assert selection.claims_named(["Theorem", "3.8", "EVSI"]) == ["Theorem 3.8", "EVSI"]
    assert tuple(entry.name for entry in audit) == selection.NAMES


@pytest.mark.ci
@pytest.mark.parametrize("name", ["Efficiency", "Precision of counts", "Convexity"])
def test_a_claim_alone_gets_the_entry_that_it_has_in_the_whole_audit(audit, name):
    entries = report.audit_of([name], SILENT)
    assert entries == [entry for entry in audit if entry.name == name]
    assert report.conclusion(entries).startswith(("1 claim held", "0 claims held and 1 was"))


def test_an_unknown_claim_is_refused_with_the_names_that_are_like_it(cli):
    cli("audit", "Theorem 3.12").refused("'Theorem 3.12'", "'Theorem 3.11'", "lists them all")
    cli("audit", "3.5").refused("'Theorem 3.5' or 'Equation 3.5'?")
    cli("audit", "tes").refused("mean 'Symbol TES'?")
    cli("audit", "Second", "difference").refused("in quotes")


def test_equation_3_33_fails_in_every_case_c_as_scanned(audit):
    (evidence,) = (entry.evidence for entry in audit if entry.name == "Equation 3.33")
    failed, tried = re.search(r"fails in (\S+) of the (\S+) cases", evidence).groups()
    assert failed == tried != "0"


def test_equation_3_33_is_tried_in_each_of_its_four_cases():
    seen = set()
    for model in map(Rational, islice(grounds.single_lot_problems(), 20)):
        seen |= {(model.c(n) >= 0, model.c(n + 1) - model.c(n)) for n in range(1, model.size)}
    assert seen == {(False, 0), (False, 1), (True, 0), (True, 1)}


def test_the_condition_for_convexity_is_reversed_where_its_denominator_is_negative():
    signs = set()
    for model in map(Rational, islice(grounds.single_lot_problems(), 30)):
        sizes = [n for n in range(1, model.size - 1) if 0 <= model.c(n) == model.c(n + 2)]
        denominators = [model.t0 * model.c(n) - (n + 1) * (model.r0 + 1) for n in sizes]
        positive = [denominator > 0 for denominator in denominators if denominator != 0]
        assert [case is True for case in shape.condition_for_convexity(model)] == positive
        signs.update(positive)
    assert signs == {True, False}


def test_without_an_example_the_remark_on_convexity_does_not_hold(monkeypatch):
    monkeypatch.setattr(Rational, "_f", lambda model, n, *state: model.zero + n * n)
    monkeypatch.setattr(grounds, "SINGLE_LOT_COUNT", 20)
    assert [entry.verdict for entry in trials.theory_entries(["Convexity"])] == ["untested"]


def test_a_verdict_that_is_not_the_documented_one_gives_status_1(cli, audit):
    audit[0] = audit[0]._replace(verdict="refuted")
    status, out, _ = cli("audit")
    assert status == 1
    assert "REFUTED    Theorem 3.1: The posterior" in out
    assert out.endswith("differs from the documented one for Theorem 3.1.\n")


@pytest.mark.parametrize("number", range(4, 8))
def test_bayes2_confirms_the_exact_column_of_table_7(audit, number):
    table = next(entry for entry in audit if entry.name == "Efficiency").tables[0][1]
    result = bridge.bayes2(golden.example(number))
    assert table[number - 3][1] == f"{result.value:.4f} ({result.plan.n},{result.plan.c})"


def test_single_precision_has_24_bits():
    value = precision.single_precision().bayes3(golden.example(1)).value
    assert (math.frexp(value)[0] * 2**24).is_integer()
    assert value == pytest.approx(pyport.bayes3(golden.example(1)).value, 1e-5)


def test_counts_would_move_on_a_cyber_that_chopped_the_card(monkeypatch):
    def chopped(number):
        fraction, power = math.frexp(number)
        return math.ldexp(math.trunc(fraction * 2**48), power - 48)

    with monkeypatch.context() as patch:
        patch.setattr(bridge, "card_in", lambda _, problem: tuple(map(chopped, problem.card)))
        patch.setattr("taracena.bridge._programs.card_in", bridge.card_in)
        found = [precision.figures_in(model) for model in precision.ARITHMETICS[:2]]
        run = bridge.bayes2(golden.example(1), arithmetic="cyber")
    results, counts = precision.precision_entries([*found, precision.figures_in("ieee")])
    assert (results.verdict, counts.verdict) == ("held", "refuted")
    assert "cyber, 4; cyber-rounded, 2;" in counts.evidence
    # E(p) = 1 - kV/kr = 1/7 exactly in the states that differ, so the last bit decides.
    runs = run, bridge.bayes2(golden.example(1))
    a, b = ({(r.stage, r.r, r.t) for r in run.rows if r.kind == "searched"} for run in runs)
    assert {t / r for _, r, t in a ^ b} == {7}


def test_the_page_counts_the_verdicts_of_each_part(audit, root):
    page = (root / "docs/thesis/audit.md").read_text()
    for part in PARTS:
        verdicts = [entry.verdict for entry in audit if entry.part == part]
        counts = [verdicts.count(v) for v in ("held", "corrected", "refuted", "definition")]
        assert f"| {part} | {' | '.join(map(str, counts))} |" in page


def test_the_model_of_the_theorems_agrees_with_the_one_from_first_principles():
    for lot in grounds.SMALL_LOTS.subjects():
        model, state = Rational(lot.problem), (lot.seen, lot.bad)
        assert [lot.least_cost(n) for n in lot.sizes] == [
            lot.size * model.k(n, *state) for n in lot.sizes
        ]
        assert lot.value(model.lots) == lot.size * model.value(1, *state)
