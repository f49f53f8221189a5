"""Checks of what chapter 5 says about its tables, and of what it concludes.

A statement about a table is checked against the printed figures, taken as exact decimals.
`taracena reproduce` checks those figures themselves.
"""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import permutations

from taracena import golden
from taracena._model.problem import derived
from taracena._optimal.rational import Rational
from taracena.theory import _equations

from .claims import Cases, Claims, equal
from .entry import CHAPTER_5, REFUTED
from .grounds import SEQUENCES, THESIS
from .one_lot import best_sizes, costs
from .printed import printed_figures, printed_times

claims = Claims(CHAPTER_5, THESIS)

_SOLVED_EXACTLY, _SOLVED_ROUGHLY = (1, 2, 3), (4, 5, 6, 7)
_SEQUENCES = (*_SOLVED_EXACTLY, *_SOLVED_ROUGHLY)
_METHODS = ("Method 1", "Method 2A", "Method 2B")
_CLOSE = Fraction(1, 10)  # E(p) is taken as close to pc if it is within this share of it.
_DRASTIC = 10  # A time is taken as drastically reduced if it is this many times shorter.


def _table_of(example: int) -> str:
    return "Table 4" if example in _SOLVED_EXACTLY else "Table 7"


def _value(example: int, method: str) -> Fraction:
    return Fraction(printed_figures()[_table_of(example), f"V, Example {example}", method])


def _pair(text: str) -> tuple[int, int]:
    """Reads a printed plan or state, such as (20,1)."""
    first, second = text.strip("()").split(",")
    return int(first), int(second)


def _first_sample(example: int, method: str) -> int:
    return _pair(printed_figures()[_table_of(example), f"plan, Example {example}", method])[0]


def _time(example: int, method: str) -> Fraction:
    return Fraction(printed_times()[_table_of(example), f"Example {example}", method])


def _in_table_9(example: int, column: str) -> str:
    return printed_figures()["Table 9", f"Example {example}", column]


def _side_of_pc(example: int) -> str:
    model = Rational(golden.example(example))
    if abs(model.p() - model.pc) < _CLOSE * model.pc:
        return "close"
    return "above" if model.p() > model.pc else "below"


@claims.check(
    "Choice of examples",
    "The examples have E(p) above, below and within 10% of pc, and kV on both sides of kr.",
)
def choice_of_examples(_: None) -> Cases:
    yield [_side_of_pc(example) for example in _SOLVED_EXACTLY] == ["close", "above", "below"]
    yield set(map(_side_of_pc, _SOLVED_ROUGHLY)) == {"close", "above", "below"}
    for example in _SOLVED_ROUGHLY:
        problem = golden.example(example)
        yield problem.kv < problem.kr if example == 4 else problem.kv > problem.kr


def _rule_of_the_last_lot(model: Rational, s: int, x: int) -> str:
    """Names what settles a state in step 2 of section 4.2."""
    if model.p(s, x) < _equations.accept_below(model, s):
        return "Theorem 3.8"
    if model.p(s, x) > _equations.reject_above(model, s):
        return "Theorem 3.7"
    if s < best_sizes(costs(model))[0] + model.lots - 2:  # Lot 1 samples n* or more, the others 1.
        return "unreachable"
    last_f = model.f(model.size - 1, s, x)
    if _equations.full_inspection_margin(model, last_f, s, x) >= 0:
        return "Theorem 3.5"
    return "the bound" if model.blind(s, x) < _equations.lbs(model, last_f, s, x) else "searched"


@claims.check(
    "Pruned states",
    "In Example 2, the bound or a theorem prunes 1,747 states of the last lot (section 5.1).",
    documented=REFUTED,
    condition="It holds if the unreachable states, which are skipped, are counted too.",
)
def pruned_states(_: None, conditional: bool = False) -> Cases:
    model = _example_2()
    most_items = (model.lots - 1) * model.size
    states = [(s, x) for s in range(most_items + 1) for x in range(s + 1)]
    rules = {state: _rule_of_the_last_lot(model, *state) for state in states}
    counts = Counter(rules.values())
    del counts["searched"]
    unreachable = counts.pop("unreachable", 0)
    worth_sampling = sum(
        min(costs(model, *state)) < model.blind(*state)
        for state in states
        if rules[state] == "unreachable"
    )
    settled = " and ".join(f"{rule} settles {count:,}" for rule, count in counts.most_common())
    yield counts.total() + (unreachable if conditional else 0) == 1747 or (
        f"{settled}. The other {unreachable} are unreachable, and in {worth_sampling} of them "
        "sampling is best"
    )


@cache
def _example_2() -> Rational:
    return Rational(golden.example(2))


def _path_of_figure_3() -> Iterator[tuple[tuple[int, int], str, int | None]]:
    """Yields each lot's printed state and plan, and the defectives that section 5.1 supposes."""
    for lot, found in enumerate((1, 2, None), 1):
        state, plan = (
            printed_figures()["Figure 3", f"lot {lot}", key] for key in ("state", "plan")
        )
        yield _pair(state), plan, found


@claims.check(
    "Note to Figure 3",
    "The numbers in parentheses are the states to which the samples of section 5.1 lead.",
    misprints={"as_printed": "It calls a state (n, t), and should call it (r, t)."},
)
def states_of_figure_3(_: None, as_printed: bool = False) -> Cases:
    problem = golden.example(1)
    r, t, n = round(problem.r0), round(problem.t0), 0
    for lot, (state, plan, found) in enumerate(_path_of_figure_3(), 1):
        if lot > 1:
            yield equal(n if as_printed else r, state[0], lot=lot)
        yield equal(t, state[1], lot=lot)
        if found is not None:
            n = _pair(plan)[0]
            r, t = r + found, t + n


def _is_in(table: str, word: str) -> bool | str:
    """Tells whether a table has a row whose name starts with this word."""
    rows = [row for name, row, _ in printed_figures() if name == table]
    return any(row.startswith(word) for row in rows) or f"{table} has no such figures"


@claims.check(
    "Table of efficiencies",
    "Section 5.1 names the table that has the efficiencies.",
    misprints={"as_printed": "It names Table 1, and should name Table 4."},
)
def table_of_efficiencies(_: None, as_printed: bool = False) -> Cases:
    yield _is_in("Table 1" if as_printed else "Table 4", "efficiency")


@claims.check(
    "Table of states",
    "Section 5.1 names the table that counts the states of Examples 4 to 7.",
    misprints={"as_printed": "It first names Table 5, and should name Table 6."},
)
def table_of_states(_: None, as_printed: bool = False) -> Cases:
    yield _is_in("Table 5" if as_printed else "Table 6", "stage")


@claims.check("Method 2B is worst", "Method 2B has the largest V in all seven examples.")
def method_2b_is_worst(_: None) -> Cases:
    for example in _SEQUENCES:
        yield _value(example, "Method 2B") > max(_value(example, m) for m in _METHODS[:2])


@claims.check(
    "Method 2A is best", "Methods 1 and 2A are within 1% in V, and 2A is more often the cheaper."
)
def method_2a_is_best(_: None) -> Cases:
    ratios = [_value(example, "Method 2A") / _value(example, "Method 1") for example in _SEQUENCES]
    yield all(abs(ratio - 1) < Fraction(1, 100) for ratio in ratios)
    yield sum(ratio < 1 for ratio in ratios) > sum(ratio > 1 for ratio in ratios)


@claims.check(
    "First samples",
    "Method 2B takes the smallest first sample, and the other two are nearer to the best one.",
)
def first_samples(_: None) -> Cases:
    for example in _SOLVED_EXACTLY:
        best = _first_sample(example, "Exact")
        *others, smallest = (_first_sample(example, method) for method in _METHODS)
        yield smallest < min(best, *others)
        yield all(abs(n - best) < best - smallest for n in others)


@claims.check(
    "Execution times",
    "In the printed times the methods are ten times faster than the exact one, 2B is the "
    "fastest, and 2A is the slowest in three of Examples 4 to 7.",
)
def execution_times(_: None) -> Cases:
    slowest = []
    for example in _SEQUENCES:
        times = {method: _time(example, method) for method in _METHODS}
        yield min(times, key=times.__getitem__) == "Method 2B"
        if example in _SOLVED_EXACTLY:
            yield _DRASTIC * max(times.values()) < _time(example, "Exact")
        else:
            slowest.append(max(times, key=times.__getitem__))
    yield slowest.count("Method 2A") == 3


@claims.check(
    "Shift in quality",
    "The estimate E(p) follows a shift in the defect rate, sooner or later (section 5.2).",
    ground=SEQUENCES,
    documented=REFUTED,
)
def shift_in_quality(model: Rational) -> Cases:
    """Looks for a first sample after which the best policy never samples again."""
    options = model.options(1, 0, 0)
    n = options.index(min(options))
    if n == 0 or model.lots < 3:
        return
    for x in range(n + 1):
        sampling = [min(model.options(lot, n, x)[1:]) for lot in range(2, model.lots + 1)]
        unseen = [model.options(lot, n, x)[0] for lot in range(2, model.lots + 1)]
        yield any(cost <= other for cost, other in zip(sampling, unseen, strict=True)) or (
            f"if the first sample has x = {x} of n = {n}, no later lot is sampled, and E(p) "
            f"stays at {float(model.p(n, x)):.4f} whatever the rate becomes"
        )


@claims.check(
    "A sequence saves",
    "A sequence costs no more per item than one lot alone (section 5.2).",
    ground=SEQUENCES,
)
def sequence_saves(model: Rational) -> Cases:
    yield model.value(1, 0, 0) / model.lots <= model.value(model.lots, 0, 0)


@claims.check(
    "Heading of Table 9",
    "The third column of Table 9 gives the cost of a single lot.",
    misprints={"as_printed": "It is headed K(n*), but gives the single lot's V, a cost per item."},
)
def single_lots_of_table_9(_: None, as_printed: bool = False) -> Cases:
    for example in _SEQUENCES:
        model = _alone(example)
        cost = model.size * min(costs(model)) if as_printed else model.value()
        printed = _in_table_9(example, "single-lot cost")
        yield round(1000 * cost) == 1000 * Fraction(printed) or (
            f"Example {example} has {printed} for {float(cost):.3f}"
        )


@cache
def _alone(example: int) -> Rational:
    return Rational(derived(golden.example(example), lots=1))


@claims.check(
    "More sampling saves more",
    "In Table 9, the more a sequence samples, the more it saves (section 5.2).",
    documented=REFUTED,
)
def more_sampling_saves_more(_: None) -> Cases:
    """It compares the only amount of sampling that the table gives: the first lot's."""
    sizes = {example: _pair(_in_table_9(example, "plan in sequence"))[0] for example in _SEQUENCES}
    savings = {example: _in_table_9(example, "savings") for example in _SEQUENCES}
    for less, more in permutations(_SEQUENCES, 2):
        if sizes[less] < sizes[more]:
            yield Fraction(savings[less]) <= Fraction(savings[more]) or (
                f"Example {less} first samples {sizes[less]} items and saves {savings[less]}, but "
                f"Example {more} samples {sizes[more]} and saves only {savings[more]}"
            )
