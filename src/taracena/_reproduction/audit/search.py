"""Checks of section 4.1, which searches for the best sample size of a single lot.

The search is written here from the text's steps, and not from the 1983 code.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import groupby, pairwise, product

from taracena._model.problem import Problem
from taracena._optimal.rational import Rational

from .claims import Cases, Claims, Ground
from .entry import CHAPTER_4, REFUTED
from .grounds import SINGLE_LOTS
from .one_lot import best_sizes, costs

claims = Claims(CHAPTER_4, SINGLE_LOTS)

claims.definition("Ditonic", "Section 4.1 calls a function ditonic if it falls and then rises.")

_EVERY_ORDER_UP_TO, _LONGEST_LIST = 9, 35
# If ka/kr is not whole, the switchover points are unevenly spaced, and their costs can zigzag.
_ZIGZAG = Problem(1, 0, 0.3, 1, 1.5, 8, 12, 13)
_IF_DITONIC = "It holds if those costs fall and then rise, and step b has < in place of <=."


def _ditonic_lists() -> list[list[int]]:
    """Returns short ditonic lists in every order, and longer ones with their least anywhere."""
    lists = []
    for length in range(2, _EVERY_ORDER_UP_TO + 1):
        for sides in product((True, False), repeat=length - 1):
            left = [value for value, is_left in enumerate(sides, 1) if is_left]
            right = [value for value, is_left in enumerate(sides, 1) if not is_left]
            lists.append([*reversed(left), 0, *right])
    for length in range(_EVERY_ORDER_UP_TO + 1, _LONGEST_LIST + 1):
        lists += [[abs(place - least) for place in range(length)] for least in range(length)]
    return lists


DITONIC_LISTS = Ground("ditonic lists", _ditonic_lists, lambda values: f"the list {values}")


def _fibonacci_numbers(count: int) -> list[int]:
    """Step a: returns F(0) to F(i), of which only the last is above the count."""
    numbers = [1, 1]
    while numbers[-1] <= count:
        numbers.append(numbers[-1] + numbers[-2])
    return numbers


def _fibonacci_search(values: Sequence[Fraction | int], strict: bool) -> int:
    """Steps a and b: returns the place, from 1, of the least value among those that they try."""
    tried = {}

    def g(place: int) -> Fraction | int:
        tried[place] = values[place - 1]
        return tried[place]

    count = len(values)
    f = _fibonacci_numbers(count)
    i = len(f) - 1
    if i <= 3:
        return min(range(1, count + 1), key=g)
    while g(f[i - 1]) > g(f[i - 2]):
        i -= 1
        if i == 2:
            return 1
    kp = min(2 * f[i - 2], count)
    goes_right = g(kp) < g(f[i - 1]) if strict else g(kp) <= g(f[i - 1])
    if goes_right:
        stretch = range(f[i - 1] + 1, min(f[i], count) + 1)
    else:
        stretch = range(f[i - 2] + 1, kp + 1)
    return min([*tried, *stretch], key=g)


def switchovers(model: Rational) -> list[int]:
    return [n for n in range(2, model.size + 1) if model.c(n) != model.c(n - 1)]


def humps(cost: Callable[[int], Fraction], sizes: Sequence[int]) -> Iterator[str]:
    """Yields each place where the cost falls after it has risen."""
    start_of_rise = None
    for n, next_n in pairwise(sizes):
        if cost(n) < cost(next_n):
            start_of_rise = n
        elif start_of_rise is not None and cost(n) > cost(next_n):
            yield f"K({start_of_rise}) < K({n}) > K({next_n})"


def _ditonic(model: Rational, sizes: Sequence[int]) -> Cases:
    """Fails if K rises over these sizes and later falls, which takes at least three sizes."""
    if len(sizes) >= 3:
        yield next(humps(model.k, sizes), True)


@claims.check(
    "Three switchovers",
    "The acceptance numbers of three neighbouring switchover points differ by 1 (section 4.1).",
    misprints={"as_printed": "It has their acceptance numbers fall by 1, and they rise by 1."},
)
def neighbouring_switchovers(model: Rational, as_printed: bool = False) -> Cases:
    for n, next_n in pairwise(switchovers(model)):
        c, next_c = model.c(n), model.c(next_n)
        is_met = c == next_c + 1 if as_printed else next_c == c + 1
        yield is_met or f"c is {c} at n = {n} and {next_c} at n = {next_n}"


@claims.check(
    "One dip",
    "Only one switchover point is cheaper than both its neighbours, and n* lies between those.",
    documented=REFUTED,
    suspects=(_ZIGZAG,),
)
def one_dip(model: Rational) -> Cases:
    points = switchovers(model)
    dips = [
        (before, after)
        for before, point, after in zip(points, points[1:], points[2:], strict=False)
        if model.k(before) > model.k(point) < model.k(after)
    ]
    best = best_sizes(costs(model))
    for before, after in dips:
        is_between = any(before <= n <= after for n in best)
        yield is_between or f"there is a dip between n = {before} and {after}, but n* = {best[0]}"
        yield len(dips) == 1 or f"there are {len(dips)} dips"


@claims.check(
    "Ditonic at switchovers",
    "Over the switchover points, K(n) falls and then rises.",
    documented=REFUTED,
    suspects=(Problem(1, 0, 0.5, 1, 9, 3, 49, 100),),
)
def ditonic_at_switchovers(model: Rational) -> Cases:
    yield from _ditonic(model, switchovers(model))


@claims.check(
    "Ditonic for constant c",
    "While c stays the same, K(n) falls and then rises.",
    documented=REFUTED,
    suspects=(Problem(1, 0, 0.7, 1, 10, 2, 30, 50),),
)
def ditonic_between_switchovers(model: Rational) -> Cases:
    for _, sizes_with_one_c in groupby(range(1, model.size + 1), model.c):
        yield from _ditonic(model, list(sizes_with_one_c))


@claims.check(
    "Fibonacci step a",
    "It settles a list of two, and otherwise picks two probes within the list (section 4.1).",
    ground=DITONIC_LISTS,
)
def first_probes(values: list[int]) -> Cases:
    f = _fibonacci_numbers(len(values))
    i = len(f) - 1
    if i == 3:
        yield min(values[:2]) == min(values)
    else:
        yield 1 <= f[i - 2] < f[i - 1] <= len(values)


@claims.check(
    "Fibonacci step b",
    "It finds the least value of a list that falls and then rises (section 4.1).",
    ground=DITONIC_LISTS,
    documented=REFUTED,
    condition="It holds if its test of g(KP) has < in place of <=.",
)
def fibonacci_search(values: list[int], conditional: bool = False) -> Cases:
    found = values[_fibonacci_search(values, strict=conditional) - 1]
    yield found == min(values) or f"it ends at the value {found}"


def _search_among(model: Rational, sizes: Sequence[int], conditional: bool) -> Cases:
    """Tests that the Fibonacci search finds the cheapest of these sizes."""
    values = [model.k(n) for n in sizes]
    if len(sizes) < 2:
        return
    if conditional and (any(humps(model.k, sizes)) or any(a == b for a, b in pairwise(values))):
        return
    found, best = sizes[_fibonacci_search(values, strict=conditional) - 1], min(sizes, key=model.k)
    yield model.k(found) == model.k(best) or f"it finds n = {found}, but n = {best} is cheaper"


def _around_the_best_switchover(model: Rational) -> Iterator[tuple[range, int, range]]:
    """Yields L, n(s) and U. Where n(s) has no neighbour, the stretch runs to n = 1 or N."""
    points = switchovers(model)
    if points:
        best = min(points, key=model.k)
        before = max((n for n in points if n < best), default=0)
        after = min((n for n in points if n > best), default=model.size + 1)
        yield range(before + 1, best), best, range(best + 1, after)


@claims.check(
    "Search step 1",
    "The Fibonacci search finds the cheapest switchover point (section 4.1).",
    documented=REFUTED,
    condition=_IF_DITONIC,
    suspects=(Problem(1, 0, 0.6, 1, 9, 4, 54, 48),),
)
def best_switchover(model: Rational, conditional: bool = False) -> Cases:
    yield from _search_among(model, switchovers(model), conditional)


@claims.check(
    "Search step 2",
    "The search finds the cheapest size on each side of the best switchover point (section 4.1).",
    documented=REFUTED,
    condition=_IF_DITONIC,
    suspects=(Problem(1, 0, 0.5, 1, 6, 1, 9, 11),),
)
def best_on_each_side(model: Rational, conditional: bool = False) -> Cases:
    for lower, _, upper in _around_the_best_switchover(model):
        yield from _search_among(model, lower, conditional)
        yield from _search_among(model, upper, conditional)


@claims.check(
    "Search step 3",
    "The cheapest size on either side of the cheapest switchover point is n* (section 4.1).",
    documented=REFUTED,
    suspects=(_ZIGZAG,),
)
def best_of_three(model: Rational) -> Cases:
    """It is tried only where the programs would need it: sampling pays, and 100% is not best."""
    best = best_sizes(costs(model))
    if model.k(best[0]) < model.blind() and model.size not in best:
        for lower, point, upper in _around_the_best_switchover(model):
            found = min([*lower, point, *upper], key=model.k)
            yield found in best or f"it gives n = {found}, but n* = {best[0]}"
