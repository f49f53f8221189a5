"""Tries each claim on the subjects of its ground, and words the evidence."""

from collections.abc import Collection, Sequence
from functools import partial
from typing import Any, NamedTuple

from taracena._optimal.rational import Rational

from . import catalogue
from .claims import Check, Claim, Ground
from .entry import CORRECTED, DEFINITION, HELD, REFUTED, UNTESTED, Entry

_ORDINALS = ("first", "second")


class _Trial(NamedTuple):
    """What a check found on some subjects."""

    failures: list[str]  # one for each subject that failed, in words
    tried: int  # the subjects that met the claim's premise
    cases: int
    failed_cases: int


def theory_entries(names: Collection[str] | None = None) -> list[Entry]:
    """Returns the verdict on each of these claims, or on all of them."""
    # The claims of a ground share its subjects, which remember what they have computed.
    subjects: dict[Ground, Sequence[Any]] = {}
    entries = []
    for claim in catalogue.CLAIMS:
        if names is not None and claim.name not in names:
            continue
        if claim.check is None or claim.ground is None:
            verdict, evidence = DEFINITION, "It asserts nothing, so there is nothing to check."
        else:
            if claim.ground not in subjects:
                subjects[claim.ground] = claim.ground.subjects()
            verdict, evidence = _judge(claim, claim.check, claim.ground, subjects[claim.ground])
        entries.append(
            Entry(
                claim.name,
                claim.words,
                claim.documented,
                verdict,
                f"{evidence} {claim.reading}".strip(),
                part=claim.part,
                correction=" ".join(claim.misprints.values()) or claim.condition,
            )
        )
    return entries


def _judge(claim: Claim, check: Check, ground: Ground, subjects: Sequence[Any]) -> tuple[str, str]:
    """Returns the verdict, and the evidence in words."""
    among_suspects = _try(check, ground, [Rational(problem) for problem in claim.suspects])
    trial = _try(check, ground, subjects)
    counterexamples = among_suspects.failures + trial.failures
    if claim.by_example:
        if not counterexamples:
            return UNTESTED, f"None of {trial.tried:,} {ground.noun} is an example."
        return HELD, (
            f"Shown by {counterexamples[0]}, in rational arithmetic. "
            f"It happens in {len(trial.failures)} of {trial.tried:,} {ground.noun}."
        )
    if counterexamples:
        return _refutation(claim, check, ground, subjects, counterexamples[0], trial)
    if trial.tried == 0:
        return UNTESTED, "Nothing that was tried meets its premise."
    if not claim.misprints:
        return HELD, f"Held {_where(ground, trial)}."

    evidence = f"Once corrected, it held {_where(ground, trial)}."
    for number, misprint in enumerate(claim.misprints):
        printed = _try(partial(check, **{misprint: True}), ground, subjects)
        if not printed.failures:
            return UNTESTED, f"{evidence} But the form in the scan was not seen to fail."
        opening = (
            "As scanned" if len(claim.misprints) == 1 else f"With only the {_ORDINALS[number]} slip"
        )
        if ground.noun:
            how_often = f"{printed.failed_cases:,} of the {printed.cases:,} cases tried"
            evidence += f" {opening}, it fails in {how_often}. For example, {printed.failures[0]}."
        else:
            evidence += f" {opening}, it fails: {printed.failures[0]}."
    return CORRECTED, evidence


def _refutation(
    claim: Claim, check: Check, ground: Ground, subjects: Sequence[Any], example: str, trial: _Trial
) -> tuple[str, str]:
    """Words a refutation. If the claim is said to hold under a condition, that is tried too."""
    evidence = f"Refuted by the thesis's own figures: {example}."
    if ground.noun:
        evidence = (
            f"Refuted by {example}, in rational arithmetic. "
            f"Of {trial.tried:,} {ground.noun}, {len(trial.failures) or 'none'} refuted it."
        )
    if not claim.condition:
        return REFUTED, evidence
    conditional = _try(partial(check, conditional=True), ground, subjects)
    if conditional.failures or conditional.tried == 0:
        return UNTESTED, f"{evidence} It was not seen to hold under its condition either."
    return REFUTED, f"{evidence} Under its condition, it held {_where(ground, conditional)}."


def _where(ground: Ground, trial: _Trial) -> str:
    if not ground.noun:
        return "on the thesis's own figures"
    return f"on {trial.tried:,} {ground.noun} that meet its premise"


def _try(check: Check, ground: Ground, subjects: Sequence[Any]) -> _Trial:
    failures, tried, cases, failed_cases = [], 0, 0, 0
    for subject in subjects:
        results = list(check(subject))
        failed = [result for result in results if result is not True]
        tried += len(results) > 0
        cases += len(results)
        failed_cases += len(failed)
        if failed:
            words = [ground.describe(subject), failed[0]]
            failures.append(": ".join(word for word in words if word and isinstance(word, str)))
    return _Trial(failures, tried, cases, failed_cases)
