"""The Python port of the 1983 code in exact fractions, with the variables of its routines shown."""

import ast
from collections.abc import Callable, Mapping
from copy import copy
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from taracena._optimal.rational import exactly
from taracena._programs.engines import Engine
from taracena._programs.repairs import REPAIRS, repaired_sources
from taracena._programs.variants import port_copy, source

_UNITS = ("func", "fibon", "search", "lowbnd", "nstar", "decide", "lastlt", "expect", "bayes2")
_WATCHED = ("FUNC", "SEARCH", "LOWBND", "DECIDE", "STATE")

_exact_constant = cache(exactly)


class Visit(NamedTuple):
    """What a routine held when it returned."""

    routine: str
    variables: Mapping[str, Any]
    com: Any  # a copy of the COMMON blocks


class _ExactAndWatched(ast.NodeTransformer):
    """Makes each real constant exact, and has the watched routines report as they return."""

    def visit_Constant(self, node: ast.Constant) -> ast.expr:
        if isinstance(node.value, float):
            return ast.Call(ast.Name("float"), [node], [])
        return node

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.FunctionDef:
        self.generic_visit(node)
        if node.name in _WATCHED:
            report = ast.parse(f"report({node.name!r}, locals())").body
            node.body = [ast.Try(node.body, [], [], report)]
        return node


@cache
def exact_port(repaired: bool) -> Engine:
    """Returns a copy of the port that computes in fractions, with or without the 1983 faults."""
    return _port(repaired, lambda routine, variables: None)


def watched_port(hear: Callable[[Visit], None]) -> Engine:
    """Returns such a copy without the faults, which calls ``hear`` as each routine returns."""

    def report(routine: str, variables: Mapping[str, Any]) -> None:
        hear(Visit(routine, dict(variables), copy(variables["com"])))

    return _port(True, report)


def _port(repaired: bool, report: Callable[[str, Mapping[str, Any]], None]) -> Engine:
    # Fractions cannot underflow, and the repair of that fault needs floats.
    faults = [fault for fault in REPAIRS if fault != "underflow"] if repaired else []
    changed = repaired_sources(faults)
    sources = {unit: _exact_source(changed.get(unit) or source(unit)) for unit in _UNITS}
    names = {
        "float": _exact,
        "trunc": int,
        "card_in": lambda arithmetic, problem: tuple(map(exactly, problem.card)),
        "check_sizes": lambda problem, sizes, at_least: list(map(exactly, sizes)),
        "report": report,
    }
    return port_copy(sources, names=names)


@cache
def _exact_source(text: str) -> str:
    return ast.unparse(ast.fix_missing_locations(_ExactAndWatched().visit(ast.parse(text))))


def _exact(number: float | Fraction) -> Fraction:
    """Stands in for ``float`` in the copy."""
    return _exact_constant(number) if isinstance(number, int | float) else number
