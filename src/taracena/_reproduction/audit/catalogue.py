"""All the claims that are checked in exact fractions, in the order in which they are reported."""

import re

from . import (
    approximations,
    bayes,
    costs,
    differences,
    distributions,
    exact_method,
    one_lot,
    recursions,
    results,
    search,
    sequence,
    shape,
    symbols,
)
from .claims import Claim
from .entry import EQUATIONS, PARTS, THEOREMS

_MODULES = (
    bayes,
    costs,
    distributions,
    shape,
    one_lot,
    differences,
    recursions,
    sequence,
    search,
    exact_method,
    approximations,
    results,
    symbols,
)


def _place(claim: Claim) -> tuple[object, ...]:
    """Orders the claims by their part, and then by the thesis's number if they have one."""
    part = PARTS.index(claim.part)
    if claim.part not in (THEOREMS, EQUATIONS):
        return (part,)
    chapter, number = map(int, re.findall(r"\d+", claim.name))
    return part, claim.name.startswith("Corollary"), chapter, number, claim.name


CLAIMS = tuple(sorted((claim for module in _MODULES for claim in module.claims), key=_place))
