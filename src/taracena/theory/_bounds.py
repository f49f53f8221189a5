"""What can be said of a single lot without comparing its sample sizes."""

from fractions import Fraction
from typing import NamedTuple

from taracena._model.checks import whole
from taracena._model.plan import Plan
from taracena._model.problem import Problem, check_problem
from taracena._optimal.model import saving_on_the_rest
from taracena._optimal.rational import Rational, exactly

from . import _equations
from ._sample_sizes import check_lot_size

_ERROR_OF_A_SAVING = 1e-12  # as a share of it, in a lot small enough for an exact tie to occur


class Bounds(NamedTuple):
    """The bounds of section 3.3 for a single lot, as :func:`bounds` returns them.

    Attributes
    ----------
    evpi : float
        The expected value of perfect information, per lot (equation 3.37). No sample can save
        more than this.
    lbs : float
        A lower bound on the cost per item of every sampling plan (equation 3.34 divided by N).
    largest_n : int
        The largest sample that can pay for itself (equation 3.39). It is the whole part of
        (EVPI - kI)/kV, kept between 0 and N, and so has a value even if kV is 0. It bounds n* only
        if sampling pays. Otherwise it can be 0, although n* is at least 1.
    accept_below : float
        If E(p) = r0/t0 is below this, accepting without a sample is optimal (Theorem 3.8).
        A limit of 0 or less means that the theorem never applies with this t0.
    reject_above : float
        If E(p) is above this, rejecting without a sample is optimal (Theorem 3.7).
        A limit of 1 or more means that the theorem never applies with this t0.
        Between the two limits it may still be best not to sample.

    Examples
    --------
    >>> from taracena import golden, theory
    >>> theory.bounds(golden.example(7)).largest_n
    30
    """

    evpi: float
    lbs: float
    largest_n: int
    accept_below: float
    reject_above: float


def bounds(problem: Problem) -> Bounds:
    """Give the thesis's bounds on the value, the cost and the size of a single lot's sample.

    Parameters
    ----------
    problem : Problem
        The costs, the prior and the lot size N. The number of lots and UL are not used.

    Returns
    -------
    Bounds
        ``evpi``, ``lbs``, ``largest_n``, ``accept_below`` and ``reject_above``.

    Raises
    ------
    InputError
        If ``problem`` is not a Problem, or N is above 1,000,000.

    Examples
    --------
    >>> from taracena import golden, theory
    >>> found = theory.bounds(golden.example(7))
    >>> found.evpi, round(found.lbs, 4)
    (45.0, 0.4612)
    """
    check_lot_size(problem)
    model = Rational(problem)
    last_f = model.blind() - _saving_on_an_item(problem, problem.lot_size - 1) - model.kr
    return Bounds(
        evpi=float(_equations.evpi(model)),
        lbs=float(_equations.lbs(model, last_f)),
        largest_n=_equations.largest_n(model),
        accept_below=float(_equations.accept_below(model)),
        reject_above=float(_equations.reject_above(model)),
    )


def largest_n_after(problem: Problem, n: int) -> int:
    """Give the largest sample size that can be as cheap as the size n (equation 3.40).

    A search that has costed n need not look beyond this size. The cheaper n is, the tighter
    the bound is.

    Parameters
    ----------
    problem : Problem
        The costs, the prior and the lot size N. The number of lots and UL are not used.
    n : int
        A sample size from 1 to N.

    Returns
    -------
    int
        The whole part of n + (EVPI - EVSI(n))/kV, or N if that is smaller.

    Raises
    ------
    InputError
        If ``problem`` is not a Problem, N is above 1,000,000, or n is not from 1 to N.

    Examples
    --------
    >>> from taracena import golden, theory
    >>> theory.largest_n_after(golden.example(4), 15)
    43
    """
    check_lot_size(problem)
    n = whole("the sample size n", n, 1, problem.lot_size)
    model = Rational(problem)
    saving = _saving_on_an_item(problem, n)
    evsi = _equations.evpi(model) * n / model.size + (model.size - n) * saving
    # If the bound is a whole number, rounding in the saving must not take one from it.
    evsi -= (model.size - n) * saving * exactly(_ERROR_OF_A_SAVING)
    return max(n, _equations.largest_n(model, evsi - model.ki - model.kv * n))


def known_rate_plan(problem: Problem) -> Plan:
    """Give the best plan for a lot whose defect rate is known to be r0/t0 (Theorem 3.11).

    A sample then teaches nothing. So the plan accepts the lot unseen, rejects it unseen, or
    inspects all of it.

    Parameters
    ----------
    problem : Problem
        The costs, the rate r0/t0 and the lot size N. The number of lots and UL are not used.

    Returns
    -------
    Plan
        The plan. 100% inspection is ``Plan("sample", N, N)``.

    Raises
    ------
    InputError
        If ``problem`` is not a Problem.

    Examples
    --------
    >>> from taracena import golden, theory
    >>> theory.known_rate_plan(golden.example(7))
    Plan(action='accept', n=0, c=0)
    """
    check_problem(problem)
    return _equations.known_rate_plan(Rational(problem))


def _saving_on_an_item(problem: Problem, n: int) -> Fraction:
    """Returns what a sample of n saves on an item outside it. Only this number is inexact."""
    if n == 0:
        return exactly(0)
    return exactly(saving_on_the_rest(problem)[n - 1])
