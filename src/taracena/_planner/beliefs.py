"""The beliefs about a supplier's defect rate that follow from the evidence."""

from taracena._planner.schemes.fitting import Unseen, assumed, fitted, wide_beta
from taracena._planner.schemes.futures import possible_suppliers
from taracena._planner.schemes.supplier import Supplier

from .evidence import Evidence, samples_of
from .priors import WEAK_PRIOR
from .records import whole_record

_MOST_LOTS_IN_ORDER = 1_000  # A range looks at no more of the latest lots than this, one by one.


def supplier_to_plan_for(evidence: Evidence, break_even: float) -> Supplier:
    """The cautious belief from which a scheme is designed."""
    samples, unseen = [*evidence.on_record, *evidence.results], _unseen(evidence, break_even)
    if unseen and not evidence.shows_changes:
        return assumed(samples, break_even, unseen)
    return fitted(samples, break_even, unseen)


def supplier_to_judge_by(evidence: Evidence, break_even: float, contradicted: bool) -> Supplier:
    """The belief from which a range of savings is drawn.

    The lots that the plan leaves out count only if they show changes that it does not allow for.
    """
    on_record, one_rate = evidence.on_record, not evidence.shows_changes
    if evidence.findings and contradicted:
        on_record, one_rate = samples_of(whole_record(evidence.findings.check)), False
    samples = [*on_record, *evidence.results]
    latest, older = samples[-_MOST_LOTS_IN_ORDER:], samples[:-_MOST_LOTS_IN_ORDER]
    r0, t0 = WEAK_PRIOR["r0"], WEAK_PRIOR["t0"]
    if one_rate:  # The user's prior and the older lots then bear on today's rate.
        r0, t0 = evidence.prior or (r0, t0)
        r0 += sum(x for _, x in older)
        t0 += sum(n for n, _ in older)
    return possible_suppliers(latest, (r0, t0), break_even, _unseen(evidence, break_even))


def _unseen(evidence: Evidence, break_even: float) -> Unseen | None:
    if evidence.change_every is None:
        return None
    return Unseen(1 / evidence.change_every, evidence.prior or wide_beta(break_even))
