"""How much a cross-check compared."""

from typing import NamedTuple

from taracena._model.call import UNITS
from taracena._model.plan import Plan
from taracena._model.rows import Row

from .answers.port_answer import keys_of
from .outcome import Outcome

_INNER_KEYS = {"plan": Plan._fields, "rows": Row._fields}


class KeyCoverage(NamedTuple):
    """The keys of a unit that the port gave in some run, and those that it never gave."""

    compared: list[str]
    not_compared: list[str]


def key_coverage(outcome: Outcome) -> dict[str, KeyCoverage]:
    given: dict[str, set[str]] = {unit: set() for unit in UNITS}
    for finding in outcome.findings:
        given[finding.call.unit].update(finding.compared)
    return {unit: _unit_coverage(unit, keys) for unit, keys in given.items() if keys}


def _unit_coverage(unit: str, given: set[str]) -> KeyCoverage:
    possible = list(keys_of(unit))
    compared = [key for key in possible if key in given]
    for key, inner_keys in _INNER_KEYS.items():
        if key in given:
            possible += [f"{key}.{inner}" for inner in inner_keys]
    return KeyCoverage(compared, [key for key in possible if key not in given])
