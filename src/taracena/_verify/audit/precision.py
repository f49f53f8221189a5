"""Whether the printed figures depend on the arithmetic."""

from collections.abc import Iterator, Sequence

from taracena import golden, pyport
from taracena._programs.engines import Engine, engine_named
from taracena._verify.reproduce.compute import Key, compute
from taracena._verify.reproduce.verdict import digits

from .arithmetic import Precision
from .entry import HELD, REFUTED, Entry, Table

Figures = dict[Key, str | None]
MODELS: dict[str, Engine] = {
    "24-bit": Precision(24),
    "48-bit chopped": Precision(48, chopped=True),
    "48-bit rounded": Precision(48),
    "53-bit": pyport,
}


def _printed() -> dict[Key, str]:
    return {(table, row, column): text for table, row, column, text in golden._rows("figures")}


def figures_in(model: str) -> Figures:
    return _figures(MODELS[model])


def _figures(engine: Engine) -> Figures:
    values = compute(engine).values
    return {key: digits(values.get(key), text) for key, text in _printed().items()}


def precision_entries(found: Sequence[Figures]) -> Iterator[Entry]:
    """``found`` has figures_in each of the MODELS."""
    printed, usual = _printed(), _figures(engine_named(None))
    moved = [
        (name, key, text)
        for name, figures in zip(MODELS, found, strict=True)
        for key, text in figures.items()
        if text != usual[key]
    ]

    def entry(name: str, claim: str, documented: str, keys: list[Key]) -> Entry:
        table: Table = [("arithmetic", "figure", "printed", "moves to")]
        table += [(m, ", ".join(k), printed[k], str(text)) for m, k, text in moved if k in keys]
        counts = (f"{m}, {sum(row[0] == m for row in table) or 'none'}" for m in MODELS)
        evidence = (
            f"Of {len(keys)} figures, these move at the printed digits: {'; '.join(counts)}. "
            "This is a model of the Cyber 170's 48-bit precision, not an emulation of the machine."
        )
        tables = (("Figures that move", table),) if table[1:] else ()
        return Entry(name, claim, documented, REFUTED if tables else HELD, evidence, tables)

    searches = [key for key in printed if "searched" in key[1]]
    results = [key for key in printed if key not in searches]
    yield entry("Precision of results", "No cost or plan depends on the arithmetic.", HELD, results)
    yield entry("Precision of counts", "No search count depends on it.", REFUTED, searches)
