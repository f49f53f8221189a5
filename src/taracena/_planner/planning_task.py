"""All that a user can say about one problem, and how it becomes a solution."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from taracena._model.checks import InputError, finite
from taracena._model.lots import Lots, lots_from
from taracena._model.progress import SILENT, Progress
from taracena._planner.inputs.field_values import cell_number
from taracena._planner.inputs.history import History
from taracena._planner.logs.record import Record
from taracena._programs.policy import lots_left, stops_sampling

from .comparing import Practice, checked_rates, performance, plan_in_use, practice_named
from .default_prior import default_prior_warning
from .evidence import Evidence
from .history_checks import unlikely_history_warnings
from .planner import method_name, results_of, solve_after, solve_lots
from .practice_cost import steady_cost
from .priors import WEAK_PRIOR, stated_prior
from .records import examine, given_prior, history_to_use, learn, only_the_latest
from .solution import Solution, with_remarks

_NEVER_SAMPLES = (
    "this plan never samples again, so it would not see a change in the defect rate; "
    "--change-every LOTS plans for one"
)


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

        fields = dict(self.fields)
        if self.record and given_prior(fields) is None:
            fields |= WEAK_PRIOR
        lots = lots_from(fields, self.lot_sizes)
        evidence = Evidence(
            findings=None,
            results=results_of(lots, self.history),
            prior=(lots.problem.r0, lots.problem.t0) if "r0" in self.fields else None,
            change_every=change_every,
        )
        practice = None if self.compare is None else practice_named(self.compare, lots)

        needs_scheme = change_every is not None
        if self.record:
            break_even = lots.problem.kr / lots.problem.ka
            findings = examine(
                self.record, evidence.results, self.since, break_even, after_last_change=not optimal
            )
            if optimal and self.since is None and not findings.check.steady:
                needs_scheme = True
            if needs_scheme:
                findings = only_the_latest(findings, progress)
            evidence = evidence._replace(findings=findings)
        if needs_scheme:
            solution, practice_cost = self._by_a_scheme(lots, evidence, practice)
        else:
            solution = self._by_the_thesis(lots, evidence, progress)
            practice_cost = steady_cost(practice, lots_left(solution.policy)) if practice else 0.0

        left = lots_left(solution.policy)
        solution = replace(solution, rates=performance(solution.plan, left.size(1), rates))
        if practice:
            in_use = plan_in_use(practice, practice_cost, solution.total_cost or 0.0, left, rates)
            solution = replace(solution, compare=in_use)
        if self.record is None and practice is None:
            return solution

        from .claims import with_claims  # It imports SciPy, which is slow.

        return with_claims(solution, evidence, practice)

    def _by_the_thesis(self, lots: Lots, evidence: Evidence, progress: Progress) -> Solution:
        findings = evidence.findings
        if findings is None:
            solution = solve_lots(lots, self.method, evidence.results, self.tolerance, progress)
            return _warning_if_blind(solution)

        lesson = learn(findings, self.fields, rows_chosen=self.since is not None)
        lots = lots_from({**self.fields, **lesson.prior}, self.lot_sizes)
        lots = replace(lots, learning=lesson.carries_over)
        results = history_to_use(findings, evidence.results)
        solution = solve_after(lots, self.method, results, self.tolerance, progress)
        warnings = *lesson.warnings, *solution.warnings
        solution = _warning_if_blind(replace(solution, warnings=warnings, records=lesson.check))
        solution = with_remarks(solution, prior=lesson.words)

        uses_default_prior = lots.learning and evidence.prior is None
        if uses_default_prior and (warning := default_prior_warning(solution)):
            solution = with_remarks(_warning(solution, warning), prior_decides=True)
        return solution

    def _by_a_scheme(
        self, lots: Lots, evidence: Evidence, practice: Practice | None
    ) -> tuple[Solution, float]:
        from .switching import solve_switching  # It imports SciPy, which is slow.

        solution, practice_cost = solve_switching(lots, evidence, practice)
        if self.tolerance is not None:
            unused = "the tolerance is not used: a scheme is not proved to be near the optimum"
            solution = _warning(solution, unused)
        if self.record is None:
            solution = _warning(
                solution, *unlikely_history_warnings(evidence.results, lots.problem)
            )
        return solution, practice_cost


def _warning(solution: Solution, *warnings: str) -> Solution:
    return replace(solution, warnings=(*solution.warnings, *warnings))


def _warning_if_blind(solution: Solution) -> Solution:
    return _warning(solution, _NEVER_SAMPLES) if stops_sampling(solution.policy) else solution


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
