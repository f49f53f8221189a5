"""Repairs and ties survive a harmless edit of the port, and any other fails with the cure."""

import ast
from pathlib import Path

import pytest

from taracena import pyport
from taracena._crosscheck.ties import SITES
from taracena._crosscheck.watching import watched
from taracena._programs import repairs
from taracena._programs.marks import StaleMarkError, marks
from taracena._programs.repairs import REPAIRS, repaired, repaired_sources
from taracena._programs.variants import port_copy, source
from taracena.golden._files import known_faults

UNITS = [path.stem for path in Path(pyport.__file__).parent.glob("[!_]*.py")]


def marked(kind, sources):
    return {(m.name, unit) for unit, t in sources.items() for m in marks(kind, t, ast.parse(t))}


def test_every_mark_has_its_entry_and_every_entry_its_mark():
    port = {unit: source(unit) for unit in UNITS}
    edited = {(fault, edit.unit) for fault, edits in REPAIRS.items() for edit in edits}
    assert marked("Repair", port) == edited, "compare pyport/ with REPAIRS in _programs/repairs.py"
    ties = {name for name, _ in marked("Tie", port | repaired_sources(REPAIRS))}
    assert ties == {site.mark for site in SITES}, "compare pyport/ with SITES in crosscheck/ties.py"


def edit(monkeypatch, unit, old, new):
    assert old in source(unit)
    text = source(unit).replace(old, new)
    monkeypatch.setattr(repairs, "source", lambda name: text if name == unit else source(name))
    return text


@pytest.mark.parametrize(
    ("unit", "old", "new"),
    [
        ("search", "# Steps 2 and 3:", "# Then"),
        ("search", "p[nso] = uu", "p[-1] = uu"),
        ("search", "b1 + (k - 1)", "(\n            b1\n            + (k-1)\n        )"),
        ("fibon", "    kf = com.kf\n", "    kf = com.kf  # as in lim - 1, kp)\n"),
        ("fibon", "if tc2 <= tc1:", "if tc1 >= tc2:"),
        ("search", "evpi", "worth"),
    ],
)
def test_a_harmless_edit_breaks_nothing(monkeypatch, unit, old, new):
    faults = known_faults().values()
    expected = [getattr(repaired(*REPAIRS), f.program)(f.problem) for f in faults]
    asked = watched(source(unit)).count("watcher.")
    assert watched(edit(monkeypatch, unit, old, new)).count("watcher.") == asked
    port = port_copy(repaired_sources(REPAIRS))
    assert [getattr(port, f.program)(f.problem) for f in faults] == expected


@pytest.mark.parametrize(
    ("unit", "old", "new", "words"),
    [
        ("fibon", "lim - 1", "-1 + lim", "short-scan` in pyport/fibon.py should stand `lim - 1`"),
        ("fibon", "# Repair: stale-c", "", "0 marks `# Repair: stale-c` in pyport/fibon.py"),
        ("fibon", "_c3", "_", "stale-c` in pyport/fibon.py uses _c3"),
        ("search", "uu", "top", "stray-point` in pyport/search.py uses uu"),
    ],
)
def test_a_stale_repair_says_what_to_change(monkeypatch, unit, old, new, words):
    edit(monkeypatch, unit, old, new)
    with pytest.raises(StaleMarkError, match=r"REPAIRS in _programs/repairs\.py") as error:
        repaired_sources(REPAIRS)
    assert words in str(error.value)


@pytest.mark.parametrize(
    ("unit", "old", "new", "words"),
    [
        ("search", "pk", "point", "no pk at `# Tie: point` or `# Tie: point-before`"),
        ("lowbnd", "full-sample", "full", "`# Tie: full`, which is no site"),
        ("lowbnd", "    full = ff", "    pass\n    full = ff", "no comparison or truncation"),
        ("lowbnd", "bs, full\n", "bs, full\n    # Tie: ub\n", "no statement follows"),
    ],
)
def test_a_stale_tie_says_what_to_change(unit, old, new, words):
    with pytest.raises(StaleMarkError, match=r"SITES in _crosscheck/ties\.py") as error:
        watched(source(unit).replace(old, new))
    assert words in str(error.value)
