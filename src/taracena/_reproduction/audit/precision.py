"""Whether the printed figures depend on the arithmetic."""

from collections.abc import Iterator, Sequence

import numpy as np

from taracena._model.arithmetic import CYBER, CYBER_ROUNDED, IEEE
from taracena._model.problem import Problem
from taracena._programs.engines import Engine, engine_named
from taracena._programs.variants import port_copy
from taracena._reproduction.reproduce.compute import Key, compute
from taracena._reproduction.reproduce.verdict import digits

from .entry import HELD, PRECISION, REFUTED, Entry, Table
from .printed import printed_figures

# Each figure of the thesis, computed and then rounded to as many digits as the thesis prints.
Figures = dict[Key, str | None]

RESULTS, COUNTS = "Precision of results", "Precision of counts"
SINGLE = "IEEE single"
ARITHMETICS = (CYBER, CYBER_ROUNDED, SINGLE)


def single_precision() -> Engine:
    """Returns a copy of the Python port that computes in 32-bit reals."""

    def card_in(_: str, problem: Problem) -> tuple[np.float32, ...]:
        return tuple(map(np.float32, problem.card))

    return port_copy({}, names={"card_in": card_in, "trunc": int})


def figures_in(arithmetic: str) -> Figures:
    """Computes every printed figure in one arithmetic."""
    if arithmetic == SINGLE:
        computed = compute(single_precision())
    else:
        computed = compute(engine_named(None), arithmetic)
    return {key: digits(computed.values.get(key), text) for key, text in printed_figures().items()}


def precision_entries(found: Sequence[Figures]) -> Iterator[Entry]:
    """Yields the two verdicts, given the figures in each of the ARITHMETICS."""
    figures = dict(zip(ARITHMETICS, found, strict=True))
    figures[IEEE] = figures_in(IEEE)
    counts, results = [], []
    for key in printed_figures():
        _, row, _ = key
        if "searched" in row:
            counts.append(key)
        else:
            results.append(key)
    yield _entry(RESULTS, "No printed cost or plan depends on the arithmetic.", results, figures)
    yield _entry(COUNTS, "No printed search count depends on the arithmetic.", counts, figures)


def _entry(name: str, claim: str, keys: list[Key], figures: dict[str, Figures]) -> Entry:
    """Judges the claim that the figures with these keys are the same in every arithmetic."""

    def differing(one: str, other: str) -> list[Key]:
        return [key for key in keys if figures[one][key] != figures[other][key]]

    printed = printed_figures()
    rows: Table = []
    tallies = []
    for arithmetic in ARITHMETICS:
        moved = differing(arithmetic, IEEE)
        tallies.append(f"{arithmetic}, {_how_many(moved)}")
        for key in moved:
            rows.append((arithmetic, ", ".join(key), printed[key], str(figures[arithmetic][key])))

    evidence = (
        f"Of {len(keys)} figures, these move from IEEE doubles at the printed digits: "
        f"{'; '.join(tallies)}. The Cyber's two instruction sets differ on "
        f"{_how_many(differing(CYBER, CYBER_ROUNDED))}."
    )
    if not rows:
        return Entry(name, claim, HELD, HELD, evidence, part=PRECISION)
    table = [("arithmetic", "figure", "printed", "moves to"), *rows]
    return Entry(name, claim, HELD, REFUTED, evidence, (("Figures that move", table),), PRECISION)


def _how_many(keys: list[Key]) -> str:
    return str(len(keys)) if keys else "none"
