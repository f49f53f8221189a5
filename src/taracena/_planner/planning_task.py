"""All that a user can say about one problem, and how it becomes a solution."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple

from taracena._model.checks import InputError, finite
from taracena._model.lots import Lots, lots_from
from taracena._model.progress import SILENT, Progress
from taracena._planner.inputs.field_values import cell_number
from taracena._planner.inputs.history import History
from taracena._planner.logs.record import Record
from taracena._programs.policy import lots_left, lots_of, stops_sampling

from .comparing import Practice, checked_rates, performance, plan_in_use, practice_named
from .default_prior import default_prior_warning
from .planner import method_name, results_of, solve_lots
from .practice_cost import steady_cost
from .priors import WEAK_PRIOR, stated_prior
from .records import Findings, examine, given_prior, learn, only_the_latest
from .solution import Solution

if TYPE_CHECKING:
    from .evidence import Evidence

_NEVER_SAMPLES = (
    "this plan never samples again, so it would not see a change in the defect rate; "
    "--change-every LOTS plans for one"
)


class _Solved(NamedTuple):
    """A solution, with any plan in use and what that costs under the same model."""

    solution: Solution
    practice: Practice | None
    practice_cost: float


@dataclass(frozen=True)
class PlanningTask:
    """``fields`` are those of a Problem. The rest are the arguments of taracena.solve."""

    fields: Mapping[str, Any]
    lot_sizes: tuple[int, ...] | None
    method: str
    history: History | None
    tolerance: float | None
    record: Record | None
    since: int | None
    compare: object
    rates: object
    change_every: object

    def solve(self, progress: Progress = SILENT) -> Solution:
        """Plans by a scheme if the rate can change, and otherwise by the thesis's model."""
        optimal = method_name(self.method) == "optimal"
        change_every = _lots_apart(self.change_every)
        if change_every and not optimal:
            raise InputError(
                "the 1983 methods need a steady rate: leave out --method or --change-every"
            )
        if self.since is not None and not self.record:
            raise InputError("since names a row of the records, but none are given")
        rates = () if self.rates is None else checked_rates(self.rates)

        findings = None
        needs_scheme = change_every is not None
        if self.record:
            findings = examine(self.record, self.since, after_last_change=not optimal)
            if optimal and self.since is None and not findings.check.steady:
                needs_scheme = True
            if needs_scheme:
                findings = only_the_latest(findings, progress)
        if needs_scheme:
            solution, practice, practice_cost = self._by_a_scheme(findings)
        else:
            solution, practice, practice_cost = self._by_the_thesis(findings, progress)

        lots = lots_of(solution.policy)
        left = lots_left(solution.policy)
        solution = replace(solution, rates=performance(solution.plan, left.size(1), rates))
        if practice:
            in_use = plan_in_use(practice, practice_cost, solution.total_cost or 0.0, left, rates)
            solution = replace(solution, compare=in_use)
        if findings is None and practice is None:
            return solution

        if findings and solution.records:
            findings = findings._replace(check=solution.records)

        from .claims import with_claims  # It imports SciPy, which is slow.

        return with_claims(solution, self._evidence(findings, lots), practice)

    def _by_the_thesis(self, findings: Findings | None, progress: Progress) -> _Solved:
        fields, check = dict(self.fields), None
        warnings: list[str] = []
        if findings:
            prior, check, warnings = learn(findings, fields, rows_chosen=self.since is not None)
            fields |= prior
        lots = lots_from(fields, self.lot_sizes)
        if check:
            lots = replace(lots, learning=check._learning)
        practice = self._practice(lots)
        solution = solve_lots(lots, self.method, self.history, self.tolerance, progress)
        warnings += solution.warnings
        if stops_sampling(solution.policy):
            warnings.append(_NEVER_SAMPLES)

        uses_default_prior = check is not None and lots.learning and "r0" not in self.fields
        if uses_default_prior and (warning := default_prior_warning(solution)):
            warnings.append(warning)
            solution = replace(solution, _prior_decides=True)
        cost = steady_cost(practice, lots_left(solution.policy)) if practice else 0.0
        return _Solved(replace(solution, warnings=tuple(warnings), records=check), practice, cost)

    def _by_a_scheme(self, findings: Findings | None) -> _Solved:
        from .switching import solve_switching  # It imports SciPy, which is slow.

        fields = dict(self.fields)
        if findings and given_prior(fields) is None:
            fields |= WEAK_PRIOR  # A Problem needs a prior, though the scheme will not use this.
        lots = lots_from(fields, self.lot_sizes)
        practice = self._practice(lots)
        solution, cost = solve_switching(lots, self._evidence(findings, lots), practice)
        if self.tolerance is not None:
            unused = "the tolerance is not used: a scheme is not proved to be near the optimum"
            solution = replace(solution, warnings=(*solution.warnings, unused))
        return _Solved(solution, practice, cost)

    def _practice(self, lots: Lots) -> Practice | None:
        return None if self.compare is None else practice_named(self.compare, lots)

    def _evidence(self, findings: Findings | None, lots: Lots) -> "Evidence":
        from .evidence import Evidence  # It imports SciPy, which is slow.

        prior = given_prior(self.fields)
        return Evidence(
            findings=findings,
            results=results_of(lots, self.history),
            prior=(prior["r0"], prior["t0"]) if prior else None,
            change_every=_lots_apart(self.change_every),
        )


def _lots_apart(given: object) -> float | None:
    if given is None:
        return None
    name = "the number of lots between changes"
    lots = finite(name, cell_number(name, given, "count"))
    if not 1 <= lots <= 1e6:
        raise InputError(f"{name} must be from 1 to 1,000,000, not {lots:g}")
    return lots


def with_prior(fields: Mapping[str, Any], prior: object) -> dict[str, Any]:
    """The fields, with r0 and t0 from a prior in words if there is one."""
    if prior is None:
        return dict(fields)
    if "r0" in fields or "t0" in fields:
        raise InputError("give the prior in words, or as r0 and t0, but not both")
    return {**fields, **stated_prior(prior)}
