"""Runs the audit, and sums up its verdicts."""

import gc
import multiprocessing
import signal
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from operator import call
from typing import Any

from taracena._formats.terminal import counted
from taracena._model.progress import Progress
from taracena._optimal.compiled import cores

from .catalogue import CLAIMS
from .claims import Ground
from .efficiency import EFFICIENCY, efficiency_entry
from .entry import CORRECTED, DEFINITION, HELD, REFUTED, Entry
from .precision import ARITHMETICS, COUNTS, RESULTS, figures_in, precision_entries
from .selection import NAMES
from .trials import theory_entries

_WAKE_SECONDS = 0.1


def audit(progress: Progress) -> list[Entry]:
    """Returns the verdict on every claim."""
    return audit_of(NAMES, progress)


def audit_of(names: Collection[str], progress: Progress) -> list[Entry]:
    """Returns the verdicts on these claims. The parts that they need run side by side."""
    names_by_ground: dict[Ground | None, list[str]] = {}
    for claim in CLAIMS:
        if claim.name in names:
            names_by_ground.setdefault(claim.ground, []).append(claim.name)
    jobs: dict[Ground | str | None, Callable[[], Any]] = {
        ground: partial(theory_entries, its_names) for ground, its_names in names_by_ground.items()
    }
    if EFFICIENCY in names:
        jobs["efficiency"] = efficiency_entry
    needs_precision = RESULTS in names or COUNTS in names
    if needs_precision:
        for arithmetic in ARITHMETICS:
            jobs[arithmetic] = partial(figures_in, arithmetic)

    results: dict[Ground | str | None, Any] = {}
    with _workers(len(jobs)) as run_all:
        for job, result in zip(jobs, run_all(call, jobs.values()), strict=True):
            results[job] = result
            progress.step("auditing", len(results) / len(jobs))

    entries: list[Entry] = [entry for ground in names_by_ground for entry in results[ground]]
    if EFFICIENCY in names:
        entries.append(results["efficiency"])
    if needs_precision:
        entries.extend(precision_entries([results[arithmetic] for arithmetic in ARITHMETICS]))
    by_name = {entry.name: entry for entry in entries}
    return [by_name[name] for name in NAMES if name in names]


def _prepare_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.disable()  # It would spend its time searching caches that last as long as the worker.


@contextmanager
def _workers(most: int) -> Iterator[Callable[..., Iterator[Any]]]:
    """Gives a function like map that works in other processes. Ctrl-C here ends them."""
    try:
        pool = multiprocessing.Pool(min(cores(), most), _prepare_worker)
    except (OSError, ImportError, AssertionError):  # Some places allow no child processes.
        yield map
    else:
        with pool:
            yield lambda job, parts: _wakeful(pool.imap(job, parts))


def _wakeful(results: Any) -> Iterator[Any]:
    """Waits for each result in short spells, since Windows sees no Ctrl-C during a long wait."""
    while True:
        try:
            yield results.next(_WAKE_SECONDS)
        except multiprocessing.TimeoutError:
            continue
        except StopIteration:
            return


def surprises(entries: Sequence[Entry]) -> list[str]:
    """Returns the names of the claims whose verdict is not the documented one."""
    return [entry.name for entry in entries if entry.verdict != entry.documented]


def conclusion(entries: Sequence[Entry]) -> str:
    """Sums up the verdicts in one sentence."""
    if names := surprises(entries):
        return f"FAILED: the verdict differs from the documented one for {', '.join(names)}."
    count = Counter(entry.verdict for entry in entries)
    tallies = [f"{counted(count[HELD], 'claim')} held"]
    if count[CORRECTED]:
        tallies.append(f"{count[CORRECTED]} held once corrected")
    if count[DEFINITION]:
        tallies.append(f"{count[DEFINITION]} asserted nothing")
    verb = "was" if count[REFUTED] == 1 else "were"
    return f"{', '.join(tallies)} and {count[REFUTED]} {verb} refuted, all as documented."
