"""Gathers what the page shows, and fills in page.html."""

import base64
import platform
from collections import Counter
from collections.abc import Iterator, Sequence
from importlib.metadata import version
from itertools import groupby
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from matplotlib.figure import Figure

from taracena import golden
from taracena._drawing.action_map import draw_action_map
from taracena._drawing.paper import image
from taracena._drawing.thesis import thesis_figure
from taracena._formats.plan_words import plan_label
from taracena._model.arithmetic import IEEE, IN_WORDS
from taracena._model.lots import Lots, State
from taracena._model.problem import Problem, describe
from taracena._model.version import VERSION
from taracena._optimal.solver import optimum
from taracena._programs.policy import policy_of
from taracena._programs.running import run
from taracena._programs.self_check import arithmetic_fault
from taracena._reproduction.audit import report
from taracena._reproduction.audit.entry import CORRECTED, REFUTED, Entry
from taracena._reproduction.reproduce import text
from taracena._reproduction.reproduce.cells import Cell
from taracena._reproduction.reproduce.compute import SOURCES
from taracena._reproduction.reproduce.verdict import (
    ERRATUM,
    FROM_ROUNDED,
    MISMATCH,
    RULES,
    TRUNCATED,
)
from taracena.bridge._calls import build
from taracena.golden._files import known_faults

from .tables import grids
from .vouching import mutants_by_routine, repairs_by_unit

_FOLDER = Path(__file__).parent
_MARKS = {TRUNCATED: "T", FROM_ROUNDED: "R", ERRATUM: "E", MISMATCH: "X"}


def page(cells: Sequence[Cell], audit: Sequence[Entry], arithmetic: str) -> str:
    """Returns the HTML of the page, which needs no other file."""
    errata = [cell for cell in cells if cell.verdict == ERRATUM]
    environment = Environment(
        loader=FileSystemLoader(_FOLDER),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template("page.html").render(
        conclusion=text.conclusion(cells, arithmetic),
        failed=_has_failed(cells, audit, arithmetic),
        arithmetic=arithmetic,
        in_words=IN_WORDS,
        caveat=text.fortran_caveat(),
        counts=Counter(cell.verdict for cell in cells),
        rules=RULES,
        marks=_MARKS,
        sources=SOURCES,
        source_counts=Counter(cell.source for cell in cells),
        remarks=text.with_remarks(cells),
        grids=grids(cells),
        errata=[(cell, text.shown(cell.python, cell.printed)) for cell in errata],
        figures=[(name, caption, _data_uri(figure)) for name, caption, figure in _figures()],
        faults=list(_faults()),
        repairs=repairs_by_unit(),
        mutants=mutants_by_routine(),
        audit=audit,
        parts=_parts(audit),
        flawed=[entry for entry in audit if _is_flawed(entry)],
        audit_conclusion=report.conclusion(audit),
        versions=_versions(),
    )


def _has_failed(cells: Sequence[Cell], audit: Sequence[Entry], arithmetic: str) -> bool:
    if any(cell.verdict == MISMATCH for cell in cells):
        return True
    return len(report.surprises(audit)) > 0 or arithmetic_fault(None, arithmetic) is not None


def _is_flawed(entry: Entry) -> bool:
    """Whether the thesis's claim is false or misprinted."""
    return entry.verdict in (CORRECTED, REFUTED)


def _parts(audit: Sequence[Entry]) -> Iterator[tuple[str, list[Entry], list[Entry]]]:
    """Each part of the audit, with the entries that need attention and then the others."""
    for part, entries in groupby(audit, lambda entry: entry.part):
        notable, plain = [], []
        for entry in entries:
            if _is_flawed(entry) or entry.verdict != entry.documented:
                notable.append(entry)
            else:
                plain.append(entry)
        yield part, notable, plain


def _figures() -> Iterator[tuple[str, str, Figure]]:
    captions = (
        "The cost of the best sample against its two alternatives, for Table 1.",
        "K(n) for the first lot of Example 4, with its switchover points and both minima.",
        "The policy for Example 1. The path that the thesis follows is bold.",
    )
    for number, caption in enumerate(captions, 1):
        yield f"Figure {number}", caption, thesis_figure(number)
    caption = "The optimal action for the last lot of Example 1. The thesis has no such figure."
    yield "Action map", caption, draw_action_map(Lots(golden.example(1)), State(), lot=3)


def _data_uri(figure: Figure) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(image(figure, "svg")).decode()


def _faults() -> Iterator[dict[str, object]]:
    """Runs each fault's deck in IEEE doubles, and in each of the Cyber's arithmetics."""
    for name, fault in known_faults().items():
        on_cyber = {
            arithmetic: None if problem is None else _case(fault.program, problem, arithmetic)
            for arithmetic, problem in fault.on_cyber.items()
        }
        in_ieee = _case(fault.program, fault.problem, IEEE)
        yield {**fault._asdict(), **in_ieee, "name": name, "on_cyber": on_cyber}


def _case(program: str, problem: Problem, arithmetic: str) -> dict[str, str]:
    """Describes a deck, the answer that it had "then" (in 1983), and the best answer."""
    result, best = run(program, problem, arithmetic=arithmetic), optimum(Lots(problem))
    best_plan = policy_of(problem, best).plan(1)
    then = f"{plan_label(result.plan, problem.lot_size)}; V = {result.value:.6f}"
    return {
        "deck": describe(problem),
        "then": "no answer" if result.departures else then,
        "best": f"{plan_label(best_plan, problem.lot_size)}; V = {best.value:.6f}",
    }


def _versions() -> dict[str, str]:
    found = {
        "taracena": VERSION,
        "Python": platform.python_version(),
        **{name: version(name) for name in ("numpy", "pandas", "matplotlib")},
        "System": f"{platform.system()} {platform.machine()}",
    }
    if text.fortran_caveat():
        return found | {"Fortran compiler": "none"}
    return found | {"Fortran compiler": build()["compiler"], "Fortran flags": build()["flags"]}
