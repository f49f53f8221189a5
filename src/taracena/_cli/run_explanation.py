"""`taracena run --explain`: one state's rule, costs and equations, as data and in words."""

from collections.abc import Iterator
from typing import Any

from taracena._formats.plan_words import instruction
from taracena._formats.terminal import columns, counted, paragraph
from taracena._model.plan import Plan
from taracena._model.problem import describe
from taracena._model.result import Result
from taracena._programs import rules
from taracena._programs.explanation import Explanation

from .run_summary import RULE_TITLES

EXPLANATION_COLUMNS = (
    *("stage", "r", "t", "rule", "fixed_size", "reject", "accept", "sampling", "value"),
    *("lbs", "later", *Plan._fields, "equations", "reason"),
)
_FIXED_TITLE = "searched, at the fixed size only"


def explanation_record(state: Explanation, result: Result) -> dict[str, Any]:
    return {
        "stage": state.place.stage,
        "r": state.r,
        "t": state.t,
        "rule": rules.SEARCHED if state.rule == rules.FIXED else state.rule,
        "fixed_size": state.row.n if state.row and state.rule == rules.FIXED else None,
        "reject": state.reject,
        "accept": state.accept,
        "sampling": state.row.sampling if state.row else None,
        "value": state.value,
        "lbs": state.lbs,
        "later": state.later,
        "plan": state.plan._asdict() if state.plan else None,
        "equations": _equations(state, result),
        "reason": _reason(state, result),
    }


def explanation_row(state: Explanation, result: Result) -> list[object]:
    cells = explanation_record(state, result)
    cells |= cells["plan"] or dict.fromkeys(Plan._fields)
    cells["equations"] = " ".join(cells["equations"])
    return [cells[name] for name in EXPLANATION_COLUMNS]


def explanation_lines(state: Explanation, result: Result) -> Iterator[str]:
    problem, (stage, inspected, found) = result.problem, state.place
    seen = f"{counted(found, 'defective')} in {counted(inspected, 'inspected item')}"
    after = f"after {seen}" if inspected else "before any inspection"
    facts = [
        ("program", result.program.upper()),
        ("problem", describe(problem)),
        ("state", f"lot {stage} at (r, t) = ({state.r:.12g}, {state.t:.12g}), {after}"),
        ("rule", _FIXED_TITLE if state.rule == rules.FIXED else RULE_TITLES[state.rule]),
        ("equations", ", ".join(_equations(state, result))),
    ]
    if state.plan:
        facts.append(("plan", instruction(state.plan, problem.lot_size)))
    yield from columns(facts, "<<", indent="")
    yield from ("", paragraph(_reason(state, result)), "")
    if stage == problem.lots:
        yield f"Costs per item of lot {stage}:"
    else:
        yield f"Costs per item, summed over lots {stage} to {problem.lots}:"
    costs = [(name, f"{cost:.7g}", meaning) for name, cost, meaning in _costs(state, result)]
    yield from columns(costs, "<<<")
    yield ""
    yield "Our scan of equation 3.45 has a misprint; docs/thesis/errata.md has the correction."


def _equations(state: Explanation, result: Result) -> list[str]:
    """Lists the equations of the thesis that the program used in this state."""
    if state.rule == rules.UNREACHABLE:
        return ["3.45", "3.46" if result.program == "bayes2" else "4.1"]
    is_last_lot = state.place.stage == result.problem.lots
    used = ["3.45"]
    if state.lbs is not None and state.lbs_theorem in (None, rules.FULL):
        used.append("3.34")
    if state.lbs is not None and not is_last_lot:
        used.append("3.44")
    if state.rule == rules.SEARCHED and is_last_lot:
        used.append("3.39")
    if state.rule == rules.REJECTED and not is_last_lot:
        used.append("4.2")
    return sorted(used)


def _costs(state: Explanation, result: Result) -> Iterator[tuple[str, float, str]]:
    """Yields the name, the size and the meaning of each cost."""
    is_last_lot = state.place.stage == result.problem.lots
    yield "reject", state.reject, "rejecting unseen: line R of equation 3.45"
    yield "accept", state.accept, "accepting unseen: line A"
    if state.lbs is not None and state.later is not None:
        yield "lbs", state.lbs, _meaning_of_lbs(state)
        if not is_last_lot:
            yield "later", state.later, "the later lots, if all of this one is inspected"
            yield "lbs + later", state.lbs + state.later, "the bound on line S: equation 3.44"
    row = state.row
    if row and row.sampling is not None and state.rule != rules.BOUND:
        sample = "100% inspection" if row.n is None else f"the sample n = {row.n}, c = {row.c}"
        yield "sampling", row.sampling, f"{sample}: line S"
    if state.value is not None:
        yield "value", state.value, "V, the cost of the plan"


def _meaning_of_lbs(state: Explanation) -> str:
    if state.lbs_theorem is None:
        return "a lower bound on sampling this lot: equation 3.34"
    sample = {
        rules.FULL: "100% inspection",
        rules.REJECTED: "n = 1, c = -1",
        rules.ACCEPTED: "n = 1, c = 1",
    }[state.lbs_theorem]
    return f"this lot's own best sample, by {RULE_TITLES[state.lbs_theorem]}: {sample}"


def _reason(state: Explanation, result: Result) -> str:
    """Says what the program tested, and what it did as a result."""
    is_last_lot = state.place.stage == result.problem.lots
    if state.rule == rules.UNREACHABLE:
        return _why_unreachable(state, result)
    if state.rule == rules.FIXED:
        return (
            "The method fixed this lot's sample size beforehand, so the program costed only that "
            "size, and compared it with rejecting and accepting unseen."
        )
    if state.rule == rules.FULL:
        return (
            f"F({state.bound_size}) = {state.tested:.7g} is at least kV - kr (1 - r/t) = "
            f"{state.limit:.7g}. By Theorem 3.5, 100% inspection is then the best sample, so the "
            "program compared only that with rejecting and accepting unseen."
        )
    if state.rule == rules.ACCEPTED:
        return (
            f"The expected defect rate r/t = {state.tested:.7g} does not exceed the limit of "
            f"Theorem 3.8, min(pc (1 + N/t) - N/t, kV/(ka - kr)) = {state.limit:.7g}, where "
            "pc = kr/ka. So the program accepted the lot without costing any sample."
        )
    if state.rule == rules.REJECTED and is_last_lot:
        return (
            f"The expected defect rate r/t = {state.tested:.7g} is above the limit of Theorem "
            f"3.7, max(pc (1 + N/t), 1 - kV/kr) = {state.limit:.7g}, where pc = kr/ka. "
            "So the program rejected the lot without costing any sample."
        )
    if state.rule == rules.REJECTED:
        return _why_an_earlier_lot_is_rejected(state)
    return _what_the_bound_showed(state, result)


def _why_an_earlier_lot_is_rejected(state: Explanation) -> str:
    if state.misapplied:
        return (
            "The program rejects every earlier lot from the r at which Theorem 3.7 rejects the "
            "last lot (equation 4.2). But that theorem rejects the last lot in no state here, and "
            f"the program wrongly took r = {state.limit:.12g}, where the last lot's last row "
            'starts. This is the fault "rejects-all" in docs/thesis/faults.md.'
        )
    return (
        f"Theorem 3.7 rejects the last lot from r = {state.limit:.12g} on (equation 4.2). With "
        "fixed sample sizes, every earlier lot is then rejected from that r on too, so the "
        "program costed no sample."
    )


def _what_the_bound_showed(state: Explanation, result: Result) -> str:
    problem, stage = result.problem, state.place.stage
    unseen = "rejecting" if state.reject < state.accept else "accepting"
    if state.rule == rules.BOUND:
        words = (
            f"The lower bound on the cost of sampling is no less than the cost of {unseen} "
            "unseen, so the program tried no sample size."
        )
    else:
        words = f"The lower bound on the cost of sampling did not show that {unseen} unseen is best"
        if stage == problem.lots:
            words += ", so SEARCH looked for the best sample size within equation 3.39."
        elif stage == 1:
            words += (
                f", so the program costed every sample size from {state.n_star} to "
                f"{problem.lot_size}. It starts at n*, the best size for this lot alone "
                "(section 3.4.3)."
            )
        else:
            words += f", so the program costed every sample size from 1 to {problem.lot_size}."
    if state.bound_size != problem.lot_size - 1:
        words += (
            f" BAYES4 takes that bound from F({state.bound_size}) and not from F(N - 1), which is "
            'the fault "wide-bound" in docs/thesis/faults.md.'
        )
    return words


def _why_unreachable(state: Explanation, result: Result) -> str:
    stage = state.place.stage
    if result.program == "bayes2":
        words = (
            f"The program takes the first sample to be at least n* = {state.n_star}, the best "
            "size for one lot alone (section 3.4.3). It also stops at any lot that is not "
            "sampled, since the same action then holds for the rest (Corollary 3.2). So it "
            f"solves lot {stage} only if the inspected items number at least "
            f"{state.n_star + stage - 2}."
        )
    else:
        words = (
            "The method fixed the sample size of each earlier lot. It stops at any lot that is "
            "not sampled, and assumes that the same action holds for the rest (Corollary 3.2), "
            "although that can fail with fixed sizes. So it "
            f"solves lot {stage} only if the inspected items number exactly "
            f"{sum(rules.fixed_sizes(result)[: stage - 1])} (equation 4.1)."
        )
    return f"{words} It found no V in this state, and sampling may well be best here."
