"""Which rule settled each state of a run, as the rows of its report show."""

from taracena._model.limits import states_at
from taracena._model.result import Result
from taracena._model.rows import Row

from .workings import Workings

SEARCHED = "searched"  # The program looked for the best sample size.
FIXED = "fixed"  # BAYES3, BAYES4 or BAYES5 costed the one size that it had fixed for this lot.
FULL = "theorem_3_5"  # 100% inspection is the best sample.
REJECTED = "theorem_3_7"
ACCEPTED = "theorem_3_8"
BOUND = "bound"  # The bound of equation 3.44 rules sampling out.
UNREACHABLE = "unreachable"  # The report has no row, since no plan that was tried leads there.

_RULE_OF_KIND = {
    "searched": SEARCHED,
    "fixed": FIXED,
    "full": FULL,
    "reject_range": REJECTED,
    "accept_range": ACCEPTED,
    "pruned": BOUND,
}


def rule_of(row: Row, result: Result, repairs: tuple[str, ...]) -> str:
    """Returns the rule behind a row of this result, which was computed with these repairs."""
    if row.kind == "pruned" and result.program == "bayes2" and result.problem.lots == 1:
        # A single lot's report has no label for 100% inspection.
        return FULL if Workings(result, repairs).lot_bound(row.r, row.t).full else BOUND
    return _RULE_OF_KIND[row.kind]


def states_by_rule(result: Result, repairs: tuple[str, ...] = ()) -> list[dict[str, int]]:
    """Counts the states of each lot by their rule. A lot's counts add up to equation 3.41.

    BAYES2 applies Theorems 3.7 and 3.8 to the last lot before it asks which states can be
    reached. A state in the range of either counts under that theorem, as the report prints it.
    """
    rules = [SEARCHED, FULL, REJECTED, ACCEPTED, BOUND, UNREACHABLE]
    if result.program != "bayes2":
        rules.append(FIXED)
    problem = result.problem
    stages = [dict.fromkeys(rules, 0) for _ in range(problem.lots)]
    for row in result.rows:
        states = 1 if row.r_to is None else round(row.r_to - row.r) + 1
        stages[row.stage - 1][rule_of(row, result, repairs)] += states
    for stage, counts in enumerate(stages, 1):
        counts[UNREACHABLE] = states_at(stage, problem.lot_size) - sum(counts.values())
    return stages


def fixed_sizes(result: Result) -> list[int]:
    """Returns the sample size that BAYES3, BAYES4 or BAYES5 fixed for every lot but the last."""
    t_at_stage = {row.stage: row.t for row in result.rows}
    stages = range(1, result.problem.lots)
    return [round(t_at_stage[stage + 1] - t_at_stage[stage]) for stage in stages]
