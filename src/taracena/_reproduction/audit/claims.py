"""The list of the claims of chapters 3 and 4 that are tested in rational arithmetic."""

from collections.abc import Callable
from typing import NamedTuple

from taracena._model.problem import Problem
from taracena._optimal.rational import Rational

from . import bayes, one_lot, sequence, shape
from .entry import HELD, REFUTED, Cases

Test = Callable[[Rational], Cases]

_FIGURE_2 = Problem(1, 0, 0.9, 1, 11, 2, 22, 50)


class Claim(NamedTuple):
    """A statement of the thesis, and how to test it on one problem."""

    name: str
    words: str
    test: Test
    on_sequences: bool = False  # Otherwise it is tried on single lots.
    documented: str = HELD  # The verdict that docs/thesis/audit.md gives.
    suspects: tuple[Problem, ...] = ()  # These are tried before the seeded problems.
    # A claim that something can happen has the test of its opposite, and holds if that fails.
    by_example: bool = False
    # Where the scan seems damaged, this is the test of the statement as it was scanned.
    as_scanned: Test | None = None


CLAIMS = (
    Claim(
        "Theorem 3.1",
        "The posterior is beta, and g(x) mixed binomial.",
        bayes.posterior_is_beta,
        on_sequences=True,
    ),
    Claim(
        "Theorem 3.2",
        "The rest of a sampled lot is beta-binomial.",
        bayes.rest_is_beta_binomial,
        on_sequences=True,
    ),
    Claim(
        "Theorem 3.3",
        "The rest has the mean rate r/t, which rises with x and falls with n.",
        bayes.rest_has_the_mean_rate,
        on_sequences=True,
    ),
    Claim("Theorem 3.4", "F(n) never rises with n.", shape.f_falls),
    Claim(
        "Theorem 3.5",
        "F(N-1) decides whether 100% is the cheapest sample.",
        one_lot.full_inspection,
    ),
    Claim("Theorem 3.6", "With c = n or c = -1, the best n is 1 or N.", one_lot.foregone_plans),
    Claim(
        "Theorem 3.7", "Above its limit on E(p), rejecting unseen is optimal.", one_lot.rejecting
    ),
    Claim(
        "Theorem 3.8", "Below its limit on E(p), accepting unseen is optimal.", one_lot.accepting
    ),
    Claim(
        "Theorem 3.9",
        "One more lot adds at most the cost of deciding it unseen.",
        sequence.one_more_lot,
        on_sequences=True,
    ),
    Claim(
        "Theorem 3.10",
        "A state that samples would sample one lot earlier too.",
        sequence.sampling_one_lot_earlier,
        on_sequences=True,
    ),
    Claim(
        "Theorem 3.11",
        "Once the rate is as good as known, its rule picks accepting, 100% or rejecting.",
        one_lot.known_rate,
    ),
    Claim(
        "Corollary 3.1",
        "A state that samples would sample at every earlier lot.",
        sequence.sampling_at_all_earlier_lots,
        on_sequences=True,
    ),
    Claim(
        "Corollary 3.2",
        "Once sampling stops, the action stays.",
        sequence.stopping_for_good,
        on_sequences=True,
    ),
    Claim(
        "Equation 3.33",
        "Its four cases give F(n+1) - F(n), if c with subscript n+1 is read as c(n) + 1.",
        shape.first_difference,
        as_scanned=shape.case_c_as_scanned,
    ),
    Claim(
        "Second difference",
        "The formula after 3.33 gives F's second difference while c stays the same.",
        shape.second_difference,
    ),
    Claim(
        "Condition for convexity",
        "F(n) is convex exactly where the inequality after 3.33 is true.",
        shape.condition_for_convexity,
        documented=REFUTED,
        suspects=(_FIGURE_2,),
    ),
    Claim(
        "Convexity",
        "F(n) need not be convex while c stays the same.",
        shape.f_is_convex,
        by_example=True,
    ),
    Claim("Bound 3.34", "LBS is at most K(n*).", one_lot.lower_bound),
    Claim("Bound 3.39", "Where sampling pays, n* <= (EVPI - kI)/kV.", one_lot.first_size_bound),
    Claim("Bound 3.40", "n* <= n + (EVPI - EVSI(n))/kV for every n.", one_lot.second_size_bound),
    Claim(
        "Bound 3.44",
        "LBS bounds the cost of sampling in a sequence.",
        sequence.lower_bound,
        on_sequences=True,
    ),
    Claim(
        "n+ >= n*",
        "A lot in a sequence samples no less than alone.",
        sequence.larger_samples,
        on_sequences=True,
    ),
    Claim("EVSI", "The value of a sample never falls with n.", one_lot.evsi_rises),
    Claim(
        "Continuation",
        "The later lots' cost never rises with n.",
        sequence.later_cost_falls,
        on_sequences=True,
    ),
    Claim(
        "Ditonic at switchovers",
        "Over the switchover points, K(n) falls and then rises.",
        shape.ditonic_at_switchovers,
        documented=REFUTED,
        suspects=(Problem(1, 0, 0.5, 1, 9, 3, 49, 100),),
    ),
    Claim(
        "Ditonic for constant c",
        "While c stays the same, K(n) falls and then rises.",
        shape.ditonic_between_switchovers,
        documented=REFUTED,
        suspects=(Problem(1, 0, 0.7, 1, 10, 2, 30, 50),),
    ),
)
