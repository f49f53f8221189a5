"""The statements of docs/thesis/proofs.md, in exact fractions, on problems with many ties."""

from itertools import pairwise, product

import pytest

from taracena import Problem
from taracena._model.problem import derived
from taracena._optimal.rational import Rational
from taracena._reproduction.audit.one_lot import best_sizes, costs


@pytest.fixture(scope="module")
def models():
    """With kV = kr(1 - r/t) or ka = 2 kr, many sizes and many decisions cost exactly the same."""
    grid = product((2, 3), (0, 1), (0.125, 0.5, 0.75), (2, 4), ((1, 2), (1, 4), (3, 4)), (2, 4))
    return [
        Rational(Problem(lots, ki, kv, 1, ka, r0, t0, size))
        for lots, ki, kv, ka, (r0, t0), size in grid
    ]


def evsi(model):
    free = [model.k(n) - (model.ki + model.kv * n) / model.size for n in range(1, model.size + 1)]
    return [model.size * (model.blind() - cost) for cost in free]


def states(model):
    for lot in range(1, model.lots):
        for s in range((lot - 1) * model.size + 1):
            yield from ((lot, s, x) for x in range(s + 1))


def test_evsi_rises_strictly_and_f_stays_above_its_floor(models):
    for model in models:
        assert all(model.f(n) > -model.kr * (1 - model.p()) for n in range(1, model.size))
        assert all(before < after for before, after in pairwise(evsi(model)))


def test_evsi_can_fall_if_rejecting_costs_more_than_a_defect():
    first, second = evsi(Rational(derived(Problem(1, 0, 1, 1, 2, 1, 2, 2), ka=0.5)))
    assert second < first


def test_the_later_cost_never_rises_and_is_sometimes_level(models):
    steps = {
        (after > before) - (after < before)
        for model in models
        for lot, s, x in states(model)
        for before, after in pairwise(model.later(lot, n, s, x) for n in range(model.size + 1))
    }
    assert steps == {-1, 0}


def test_a_sequence_samples_no_less_unless_ties_are_broken_in_opposite_ways(models):
    opposite_rules_fail = False
    for model in models:
        for lot, s, x in states(model):
            in_sequence = best_sizes(model.options(lot, s, x)[1:])
            alone = best_sizes(costs(model, s, x))
            assert in_sequence[0] >= alone[0]
            assert in_sequence[-1] >= alone[-1]
            opposite_rules_fail |= in_sequence[0] < alone[-1]
    assert opposite_rules_fail


def test_the_tie_that_the_page_shows():
    model = Rational(Problem(2, 0, 0.5, 1, 4, 1, 2, 2))
    assert best_sizes(costs(model)) == best_sizes(model.options(1)[1:]) == [1, 2]


def test_a_sequence_is_one_large_lot_exactly_if_the_best_sample_fits_in_a_lot(models):
    seen = set()
    for model in models:
        large = Rational(derived(model.problem, lots=1, lot_size=model.lots * model.size))
        stopping = [model.lots * model.blind()]
        for n in range(1, model.size + 1):
            later = sum(g * model.blind(n, x) for x, g in enumerate(model.g(n)))
            stopping.append(model.k(n) + (model.lots - 1) * later)
        if min(stopping) == model.value():
            fits = large.options(1).index(large.value()) <= model.size
            assert (model.value() == model.lots * large.value()) == fits
            seen.add((model.ki > 0, fits))
    assert seen == {(False, True), (True, True), (True, False)}
