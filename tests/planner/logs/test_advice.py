"""Whichever advice of a refusal a user follows, the counts that come of it are right.

The user here knows the true value of a few options, gives any of them that a refusal names, and
pastes any --skip-lines that it offers without a thought.
"""

import random
import re
import shlex

import pytest

from taracena import InputError
from taracena._cli import _parser
from taracena._cli.solve import _request

COSTS = ["--lots=1", "--lot-size=100", "--kv=1.5", "--kr=1.2", "--ka=30"]
PARSER = _parser()


def outcomes(path, given, known):
    """Returns the counts at the end of every chain of advice, and all that the refusals said."""
    counts, said, tried, waiting = set(), [], set(), [frozenset(given)]
    while waiting:
        if (options := waiting.pop()) in tried:
            continue
        tried.add(options)
        words = [word for option in sorted(options) for word in shlex.split(option)]
        try:
            job = _request(PARSER.parse_args(["solve", *COSTS, "--records", str(path), *words]))
            record = job.assemble().task.record
            counts.add((len(record.rows), sum(record.inspected), sum(record.defectives)))
        except InputError as refusal:
            said.append(str(refusal))
            offered = re.findall(r"--skip-lines [-,\d]*\d", said[-1])
            offered += [option for option in known if re.split("[ =]", option)[0] in said[-1]]
            waiting += [options | {option} for option in offered]
    return counts, "\n".join(said)


@pytest.mark.parametrize(
    ("name", "given", "known", "counts", "words"),
    [
        ("defects-exceed-units.csv", [], [], None, "count defects, and not defective items"),
        (
            "signed-labels.csv",
            ["--defectives-column 1"],
            ["--pass-value=-1", "--sample-size 1"],
            (2, 6, 1),
            "holds '-1', '1'.*--pass-value",
        ),
        (
            "signed-labels.csv",
            ["--defectives-column 1", "--sample-size 1"],
            ["--pass-value=-1"],
            (2, 6, 1),
            "holds '-1', '1'.*--pass-value",
        ),
        ("template-tail.csv", [], ["--sample-size 100"], (3, 300, 17), "--sample-size"),
        (
            "error-hides-sheet.xlsx",
            [],
            ["--sheet lots", "--inspected-column Pulled", "--defectives-column Leakers"],
            (3, 410, 14),
            "worksheet read was 'per unit'; --sheet names another, of 'lots'",
        ),
        ("error-hides-sheet.xlsx", ["--sheet lots"], [], None, "'Run', 'Pulled', 'Leakers'"),
        ("own-results.csv", [], ["--pass-value sound"], (2, 8, 1), "'sound', 'cracked'"),
        (
            "own-results.csv",
            ["--passed-column Result", "--pass-value snd"],
            ["--sample-size 1"],
            None,
            "no row has the --pass-value 'snd' under 'Result'; it has 'sound', 'cracked'",
        ),
        ("false-header-flag.csv", [], [], (6, 6, 2), ""),
        (
            "los-is-not-a-lot.csv",
            [],
            ["--defectives-column broken", "--sample-size 1"],
            (3, 9, 2),
            "",
        ),
    ],
)
def test_a_case(cases, name, given, known, counts, words):
    found, said = outcomes(cases / name, given, known)
    assert found == ({counts} if counts else set())
    assert re.search(words, said)


def lots_of(chance, size, rate):
    count = chance.choice([4, 8, 30])
    return [sum(chance.random() < rate for _ in range(size)) for _ in range(count)]


def counted(found, size):
    return len(found), size * len(found), sum(found)


def defects_per_unit(chance):
    found = [*lots_of(chance, 20, 0.3), 11]
    return ["Units checked,Defects", *(f"8,{x}" for x in found)], [], None


def good_items_of_the_lot(chance):
    found = lots_of(chance, 50, 0.04)
    rows = [f"50,{50 - x}" for x in found] + ["50,997", "50,998"]
    return ["Inspected,Passed", *rows], [], None


def own_results(chance):
    good, bad = chance.choice([("-1", "1"), ("1", "-1"), ("OK", "cracked"), ("sound", "NG")])
    found = [1, 1, *lots_of(chance, 6, 0.05)]
    rows = [f"L{k},{bad if item < x else good}" for k, x in enumerate(found) for item in range(6)]
    return ["Lot,Result", *rows], [f"--pass-value={good}"], counted(found, 6)


def blank_for_none(chance):
    found = [0, 0, *lots_of(chance, 50, chance.choice([0.02, 0.2])), 2]
    return ["Lot,n,Defective", *(f"L{k},50,{x or ''}" for k, x in enumerate(found))], [], None


def form_with_unused_rows(chance):
    found, name = lots_of(chance, 50, 0.04), chance.choice(["", "L9{}"])
    rows = [f"L{k},{x},13.2" for k, x in enumerate(found)]
    rows += [f"{name.format(k)},,13.2" for k in range(chance.choice([1, 2, 40]))]
    return ["Lot,Defective,UCL", *rows], ["--sample-size 50"], counted(found, 50)


def a_stray_row(chance):
    found = lots_of(chance, 50, 0.04)
    rows = [f"L{k},50,{x}" for k, x in enumerate(found)]
    rows.insert(2, chance.choice(["moved,bay 2,?", "L77,50,see NCR", "L77,5,50", "L7,50,1,1"]))
    return ["Lot,n,Defective", *rows], [], counted(found, 50)


def verdicts_beside_samples(chance):
    rows = [f"L{k},50,{'?' if x else 'fine'}" for k, x in enumerate(lots_of(chance, 50, 0.02))]
    return ["Lot,n,Defective", *rows], ["--pass-value fine", "--sample-size 1"], None


def dates_in_two_styles(chance):
    found = lots_of(chance, 50, 0.04)
    rows = [f"{'same day' if k % 2 else f'2025-03-{k + 1:02}'},50,{x}" for k, x in enumerate(found)]
    return ["Date,n,Defective", *rows], ["--date-column ''"], counted(found, 50)


def rounded_rates(chance):
    found = [1, 2, 1, 2, *lots_of(chance, 300, 0.01)]
    return ["n,Defect rate", *(f"300,{x / 3:.0f}.1%" for x in found)], [], None


@pytest.mark.parametrize(
    "kind",
    [
        defects_per_unit,
        good_items_of_the_lot,
        own_results,
        blank_for_none,
        form_with_unused_rows,
        a_stray_row,
        verdicts_beside_samples,
        dates_in_two_styles,
        rounded_rates,
    ],
)
@pytest.mark.parametrize("count", [2, pytest.param(30, marks=pytest.mark.ci)])
def test_a_kind_of_log(tmp_path, kind, count):
    """A kind gives the lines, the options that the user knows, and the counts if there are any."""
    chance, path = random.Random(34), tmp_path / "log.csv"
    for _ in range(count):
        lines, known, counts = kind(chance)
        path.write_text("\n".join(lines))
        found, said = outcomes(path, [], known)
        assert found == ({counts} if counts else set()), (lines, said)
