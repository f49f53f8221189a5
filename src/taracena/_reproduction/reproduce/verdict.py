"""Gives each printed figure one verdict, by the rules in RULES.

A figure has to round to its printed digits unless golden/exceptions.csv names another
rule for it, and then that rule has to hold. So no figure can pass by luck under a rule
that was meant for another.
"""

import math
from decimal import ROUND_DOWN, ROUND_HALF_UP, Context, Decimal
from typing import NamedTuple

from taracena import golden
from taracena.golden._files import table_rows

from .compute import Computed, Formula, Key, Value

ROUNDS, TRUNCATED, FROM_ROUNDED = "rounds", "truncated", "from rounded"
ERRATUM, MISMATCH = "erratum", "mismatch"
RULES = {
    ROUNDS: "the computed value rounds to the printed digits",
    TRUNCATED: "the printed digits are the computed value cut short",
    FROM_ROUNDED: "follows from the thesis's own rounded figures, which hold",
    ERRATUM: "a known difference; the computed value gives the correction",
    MISMATCH: "none of these",
}
_ROOM_FOR_ANY_DOUBLE = Context(prec=400)  # A double has at most 309 digits before its point.


class Verdict(NamedTuple):
    verdict: str
    note: str = ""


class ListedException(NamedTuple):
    """A line of golden/exceptions.csv: the rule for a figure that is not a plain rounding."""

    verdict: str
    printed: str
    correct: str
    evidence: str


def printed_figures() -> dict[Key, str]:
    """Returns the digits of each figure, as the thesis prints them."""
    figures = golden.figures().itertuples(index=False)
    return {(table, row, column): text for table, row, column, text in figures}


def digits(value: Value | None, like: str, rounding: str = ROUND_HALF_UP) -> str | None:
    """Writes the value with as many decimals as ``like`` has. Counts stay as they are."""
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, int):
        return f"{value:,}" if "," in like else str(value)
    if not math.isfinite(value):
        return None
    _, _, decimals = like.partition(".")
    last_place = Decimal(1).scaleb(-len(decimals))
    return f"{Decimal(repr(value)).quantize(last_place, rounding, _ROOM_FOR_ANY_DOUBLE):f}"


def judge(computed: Computed, printed: dict[Key, str]) -> dict[Key, Verdict]:
    """Returns the verdict on each printed figure."""
    exceptions = {
        (table, row, column): ListedException(*rest)
        for table, row, column, *rest in table_rows("exceptions")
    }

    def verdict(key: Key) -> Verdict:
        value, text, listed = computed.values.get(key), printed[key], exceptions.get(key)
        if digits(value, text) == text:
            return Verdict(ROUNDS)
        if listed is None or listed.printed != text:
            return Verdict(MISMATCH)
        if listed.verdict == TRUNCATED and digits(value, text, ROUND_DOWN) == text:
            return Verdict(TRUNCATED)
        if listed.verdict == ERRATUM and digits(value, listed.correct) == listed.correct:
            return Verdict(ERRATUM, listed.evidence)
        if listed.verdict == FROM_ROUNDED and key in computed.figures:
            formula = computed.figures[key].value
            if isinstance(formula, Formula):
                return verdict_from_inputs(formula, text)
        return Verdict(MISMATCH)

    def verdict_from_inputs(formula: Formula, text: str) -> Verdict:
        """Works the formula out on printed figures, each of which must itself hold."""
        for key in formula.inputs:
            if key not in printed or verdict(key).verdict == MISMATCH:
                return Verdict(MISMATCH)
        inputs = [printed[key] for key in formula.inputs]
        if digits(formula.work(*map(float, inputs)), text) != text:
            return Verdict(MISMATCH)
        return Verdict(FROM_ROUNDED, "from " + " and ".join(inputs))

    return {key: verdict(key) for key in printed}
