"""Recomputes each printed figure of the thesis on one engine, and notes how it is made."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from operator import sub
from typing import NamedTuple

from taracena import golden
from taracena._formats.summary import plan_pair, stage_counts
from taracena._model.arithmetic import IEEE
from taracena._model.limits import states_at
from taracena._model.problem import Problem, plain
from taracena._model.result import Result
from taracena._model.rows import row_plan
from taracena._programs.engines import Engine, run_on
from taracena.golden._files import FIGURE_3_DEFECTIVES, stored_deck

from .names import TITLES

Key = tuple[str, str, str]  # table, row, column
Value = float | str
COLUMNS = {"Exact": "bayes2", "Method 1": "bayes3", "Method 2A": "bayes4", "Method 2B": "bayes5"}

_SOLVED_EXACTLY = (1, 2, 3)  # The thesis could afford the exact method for these examples only.
_SOLVED_APPROXIMATELY = (4, 5, 6, 7)
_SINGLE_LOTS = (8, 9)

# The source of a figure says how much of the 1983 code it puts to the test.
ENGINE, DERIVED, FORMULA = "engine", "derived", "formula"
SOURCES = {
    ENGINE: "our reconstruction of the 1983 code computes it",
    DERIVED: "it is worked out from what that code computes",
    FORMULA: "a formula gives it, and no engine takes part",
}


class Formula(NamedTuple):
    """How to work a figure out from other printed figures."""

    work: Callable[..., float]
    inputs: tuple[Key, ...]


class Figure(NamedTuple):
    """A figure of the thesis. ``how`` is the command that prints it, or its formula in words."""

    key: Key
    value: Value | Formula
    how: str
    source: str
    note: str = ""


@dataclass
class Computed:
    """Every figure, by its key. ``values`` has each formula worked out."""

    figures: dict[Key, Figure] = field(default_factory=dict)
    values: dict[Key, Value] = field(default_factory=dict)

    def add(self, figure: Figure) -> None:
        value = figure.value
        if isinstance(value, Formula):
            value = value.work(*(self.values[key] for key in value.inputs))
        self.figures[figure.key] = figure
        self.values[figure.key] = value


class _Runs:
    """The runs that the thesis made of its sequences of lots, and commands that repeat any run."""

    def __init__(self, engine: Engine, arithmetic: str) -> None:
        self.engine, self.arithmetic = engine, arithmetic
        self._results: dict[tuple[int, str], Result] = {}

    def result(self, number: int, column: str) -> Result:
        """Runs the method of this column on an example, unless that has been done."""
        if (number, column) not in self._results:
            result = run_on(self.engine, COLUMNS[column], golden.example(number), self.arithmetic)
            self._results[number, column] = result
        return self._results[number, column]

    def results(self, number: int) -> dict[str, Result]:
        """The result of each method that the thesis ran on an example, by its column."""
        return {
            column: self.result(number, column)
            for column in COLUMNS
            if column != "Exact" or number in _SOLVED_EXACTLY
        }

    def command(self, unit: str, subject: int | Problem, *options: str) -> str:
        """The command that runs a unit on an example or a problem. No shell needs it quoted."""
        if isinstance(subject, Problem):
            numbers = subject.lots, *subject.card[:-1]  # The thesis never sets UL.
            source = "--problem " + ",".join(map(plain, numbers))
        else:
            source = f"--example {subject}"
        words = ["taracena run", unit, source, *options]
        if self.arithmetic != IEEE:
            words.append(f"--arithmetic {self.arithmetic}")
        return " ".join(words)


def compute(engine: Engine, arithmetic: str = IEEE, tables: Iterable[str] = TITLES) -> Computed:
    """Recomputes the figures of these tables, and of any table that they are worked out from."""
    runs = _Runs(engine, arithmetic)
    # Nothing runs until its figures are asked for. A formula's inputs come before it.
    figures_of = {
        "Table 1": _table_1(runs),
        "Table 2": _rates_of_examples("Table 2", _SOLVED_EXACTLY),
        "Table 3": _table_3(runs),
        "Table 4": _results_of_examples(runs, _SOLVED_EXACTLY),
        "Table 5": _rates_of_examples("Table 5", _SOLVED_APPROXIMATELY),
        "Table 6": _table_6(),
        "Table 7": _results_of_examples(runs, _SOLVED_APPROXIMATELY),
        "Table 8": _rates_of_examples("Table 8", _SINGLE_LOTS),
        "Table 9": _table_9(runs),
        "Examples 8 and 9": _examples_8_and_9(runs),
        "Figure 2": _figure_2(runs),
        "Figure 3": _figure_3(runs),
        "Text": _counts_in_the_text(runs),
    }
    needed = set(tables)
    if "Table 9" in needed:
        needed |= {"Table 4", "Table 7"}
    computed = Computed()
    for table, figures in figures_of.items():
        if table in needed:
            for figure in figures:
                computed.add(figure)
    return computed


def _mean_rate(key: Key, problem: Problem) -> Figure:
    how = f"r0 / t0 = {plain(problem.r0)} / {plain(problem.t0)}"
    return Figure(key, problem.r0 / problem.t0, how, FORMULA)


def _table_1(runs: _Runs) -> Iterator[Figure]:
    for problem in stored_deck("figure1"):
        best = runs.engine.search(problem, arithmetic=runs.arithmetic)
        row, command = f"r = {problem.r0:.1f}", runs.command("search", problem)
        yield _mean_rate(("Table 1", row, "E(p)"), problem)
        yield Figure(("Table 1", row, "n*"), best.n, command, ENGINE)
        yield Figure(("Table 1", row, "c"), best.c, command, ENGINE)
        yield Figure(("Table 1", row, "K'(n*)"), best.cost, command, ENGINE)


def _examples_8_and_9(runs: _Runs) -> Iterator[Figure]:
    for number in _SINGLE_LOTS:
        result = runs.engine.bayes2(golden.example(number), arithmetic=runs.arithmetic)
        table, row = "Examples 8 and 9", f"Example {number}"
        summary = runs.command("bayes2", number, "--summary")
        yield Figure((table, row, "plan"), plan_pair(result.plan), summary, ENGINE)
        yield Figure((table, row, "K'(n*)"), result.value, runs.command("bayes2", number), ENGINE)


def _figure_2(runs: _Runs) -> Iterator[Figure]:
    (problem,) = stored_deck("figure2")
    sizes = range(1, problem.lot_size + 1)
    cost = {n: runs.engine.func(problem, n, arithmetic=runs.arithmetic).cost for n in sizes}
    minima = [n for n in sizes[1:-1] if cost[n] < min(cost[n - 1], cost[n + 1])]
    curve = runs.command("func", problem, f"--sizes 1-{problem.lot_size}")
    how = f"the number of n that cost less than both n - 1 and n + 1, in the table of: {curve}"
    yield Figure(("Figure 2", "local minima", "value"), len(minima), how, DERIVED)

    best = runs.engine.search(problem, arithmetic=runs.arithmetic)
    yield Figure(("Figure 2", "n*", "value"), best.n, runs.command("search", problem), ENGINE)
    yield Figure(("Figure 2", "c", "value"), best.c, runs.command("search", problem), ENGINE)


def _rates_of_examples(table: str, numbers: Iterable[int]) -> Iterator[Figure]:
    for number in numbers:
        problem, row = golden.example(number), f"Example {number}"
        yield _mean_rate((table, row, "E(p)"), problem)
        how = f"kr / ka = {plain(problem.kr)} / {plain(problem.ka)}"
        yield Figure((table, row, "pc"), problem.kr / problem.ka, how, FORMULA)


def _table_3(runs: _Runs) -> Iterator[Figure]:
    # All three examples have the same l and N, and so the same possible states.
    for stage, count, how in _possible_states_by_stage(golden.example(1)):
        yield Figure(("Table 3", "possible states", f"stage {stage}"), count, how, FORMULA)
    for number in _SOLVED_EXACTLY:
        command = runs.command("bayes2", number, "--summary")
        for counts in stage_counts(runs.result(number, "Exact")):
            column = f"stage {counts.stage}"
            count_key = "Table 3", f"searched, Example {number}", column
            yield Figure(count_key, counts.searched, command, ENGINE)
            percent_key = "Table 3", f"searched %, Example {number}", column
            yield Figure(percent_key, counts.searched_percent, command, DERIVED)


def _result_key(quantity: str, number: int, column: str) -> Key:
    table = "Table 4" if number in _SOLVED_EXACTLY else "Table 7"
    return table, f"{quantity}, Example {number}", column


def _results_of_examples(runs: _Runs, numbers: Iterable[int]) -> Iterator[Figure]:
    for number in numbers:
        for column, result in runs.results(number).items():
            problem, program = result.problem, result.program
            value_key = _result_key("V", number, column)
            yield Figure(value_key, result.value, runs.command(program, number), ENGINE)
            yield Figure(
                _result_key("cost per unit", number, column),
                Formula(partial(_per_unit, problem), (value_key,)),
                f"V / l, with l = {problem.lots}",
                DERIVED,
            )
            yield Figure(
                _result_key("plan", number, column),
                plan_pair(result.plan),
                runs.command(program, number, "--summary"),
                ENGINE,
            )
            if number in _SOLVED_EXACTLY and column != "Exact":
                yield _efficiency(number, column, problem)


def _per_unit(problem: Problem, value: float) -> float:
    return value / problem.lots


def _efficiency(number: int, column: str, problem: Problem) -> Figure:
    """Equation 5.1: the share of the exact method's saving that a method gets."""
    without_sampling = min(problem.kr, problem.ka * problem.r0 / problem.t0)

    def percent(cost: float, exact_cost: float) -> float:
        if exact_cost == without_sampling:
            return float("nan")
        return 100 * (without_sampling - cost) / (without_sampling - exact_cost)

    costs = tuple(_result_key("cost per unit", number, method) for method in (column, "Exact"))
    how = (
        f"100 (B - cost per unit of {column}) / (B - cost per unit of Exact), "
        f"with B = min(kr, ka r0 / t0) = {without_sampling:.6g} (equation 5.1)"
    )
    return Figure(
        _result_key("efficiency %", number, column), Formula(percent, costs), how, DERIVED
    )


def _table_6() -> Iterator[Figure]:
    # Examples 5 to 7 have the same l and N, so the thesis gives them one column.
    for column, number in (("Example 4", 4), ("Examples 5-7", 5)):
        for stage, count, how in _possible_states_by_stage(golden.example(number)):
            yield Figure(("Table 6", f"stage {stage}", column), count, how, FORMULA)


def _table_9(runs: _Runs) -> Iterator[Figure]:
    for number in (*_SOLVED_EXACTLY, *_SOLVED_APPROXIMATELY):
        results = runs.results(number)
        table, row = "Table 9", f"Example {number}"
        _, best_column = min((result.value, column) for column, result in results.items())
        best = results[best_column]
        best_cost = _result_key("cost per unit", number, best_column)
        cost_table = best_cost[0]
        single_lot = replace(golden.example(number), lots=1)
        alone = runs.engine.bayes2(single_lot, arithmetic=runs.arithmetic)
        in_sequence_key = table, row, "best cost per unit"
        alone_key = table, row, "single-lot cost"

        yield Figure(
            in_sequence_key,
            Formula(float, (best_cost,)),
            f"the least cost per unit of {row} in {cost_table}",
            DERIVED,
        )
        yield Figure(
            (table, row, "best method"),
            "E" if best_column == "Exact" else best_column.removeprefix("Method "),
            f"the method with the least V for {row} in {cost_table}; E is the exact method",
            DERIVED,
        )
        yield Figure(alone_key, alone.value, runs.command("bayes2", single_lot), ENGINE)
        yield Figure(
            (table, row, "plan in sequence"),
            plan_pair(best.plan),
            runs.command(best.program, number, "--summary"),
            ENGINE,
        )
        yield Figure(
            (table, row, "single-lot plan"),
            plan_pair(alone.plan),
            runs.command("bayes2", single_lot, "--summary"),
            ENGINE,
        )
        yield Figure(
            (table, row, "savings"),
            Formula(sub, (alone_key, in_sequence_key)),
            "single-lot cost - best cost per unit",
            DERIVED,
        )


def _figure_3(runs: _Runs) -> Iterator[Figure]:
    """Follows Example 1's policy through the samples that the thesis supposes."""
    result = runs.result(1, "Exact")
    problem = result.problem
    row_of_state = {(row.stage, row.r, row.t): row for row in result.rows}
    r, t = problem.r0, problem.t0
    state_how = "(r0, t0) of Example 1"
    for lot, defectives in enumerate((*FIGURE_3_DEFECTIVES, None), 1):
        name = f"lot {lot}"
        state_source = FORMULA if lot == 1 else DERIVED
        yield Figure(("Figure 3", name, "state"), f"({r:g},{t:g})", state_how, state_source)
        if (lot, r, t) not in row_of_state:
            return  # A faulty engine has left the path, and the figures that remain will fail.
        plan = row_plan(row_of_state[lot, r, t], problem.lot_size)
        # The plan in a state is the first plan for the lots that remain, with that prior.
        remaining = replace(problem, lots=problem.lots - lot + 1, r0=r, t0=t)
        yield Figure(
            ("Figure 3", name, "plan"),
            "100%" if plan.n == problem.lot_size else plan_pair(plan),
            runs.command("bayes2", remaining, "--summary"),
            ENGINE,
        )
        if defectives is None:
            return
        yield Figure(
            ("Figure 3", name, "outcome"),
            "accept" if defectives <= plan.c else "reject",
            f"accept if x <= c, with c = {plan.c} and the x = {defectives} of section 5.1",
            DERIVED,
        )
        state_how = f"(r + x, t + n) = ({r:g} + {defectives}, {t:g} + {plan.n})"
        r, t = r + defectives, t + plan.n


def _counts_in_the_text(runs: _Runs) -> Iterator[Figure]:
    yield _states_not_searched(runs)
    # The others follow from equations 3.41, 3.46 and 4.1 alone.
    for row, (count, how) in {
        "3.4.1: l = 3, N = 2, NS(2)": _possible_states(stage=2, lot_size=2),
        "3.4.1: l = 3, N = 2, NS(3)": _possible_states(stage=3, lot_size=2),
        "3.4.1: l = 5, N = 1000, L(5)": ((5 - 1) * 1000, "L = (i - 1) N = (5 - 1) * 1000"),
        "3.4.1: l = 5, N = 1000, NS(5)": _possible_states(stage=5, lot_size=1000),
        "3.4.4: l = 3, N = 2, NS'(2)": _states_to_consider(stage=2, lot_size=2),
        "3.4.4: l = 3, N = 2, NS'(3)": _states_to_consider(stage=3, lot_size=2),
        "3.4.4: l = 5, N = 1000, NS'(5)": _states_to_consider(stage=5, lot_size=1000),
        "4.2: l = 2, N = 5, NS'(2)": _states_to_consider(stage=2, lot_size=5),
        "4.2: the same with n* = 3": _states_after_samples(smallest=3, largest=5),
        "4.3: l = 5, n = 50, NSA(5)": (
            (5 - 1) * 50 + 1,
            "equation 4.1: (i - 1) n + 1 = (5 - 1) * 50 + 1",
        ),
        "5.1: Examples 5-7, NS(5)": _possible_states(stage=5, lot_size=golden.example(5).lot_size),
    }.items():
        yield Figure(("Text", row, "value"), count, how, FORMULA)


def _states_not_searched(runs: _Runs) -> Figure:
    last_stage = stage_counts(runs.result(2, "Exact"))[-1]
    key = "Text", "5.1: Example 2, not searched at stage 3", "value"
    note = (
        "The count holds, but its sentence does not. The thesis says that the lower bound or a "
        "theorem pruned all these states. In IEEE doubles, Theorem 3.7 settles 1,628 and the bound "
        "96. The other 23 are skipped because no plan that is tried leads to them, and sampling is "
        "best in some of them."
    )
    command = runs.command("bayes2", 2, "--summary")
    return Figure(key, last_stage.not_searched, command, DERIVED, note)


def _possible_states_by_stage(problem: Problem) -> Iterator[tuple[int, int, str]]:
    for stage in range(1, problem.lots + 1):
        yield stage, *_possible_states(stage, problem.lot_size)


def _possible_states(stage: int, lot_size: int) -> tuple[int, str]:
    items = (stage - 1) * lot_size
    how = f"equation 3.41: (L + 1)(L + 2) / 2 = ({items} + 1) * ({items} + 2) / 2"
    return states_at(stage, lot_size), how


def _states_to_consider(stage: int, lot_size: int) -> tuple[int, str]:
    possible = states_at(stage, lot_size)
    how = f"equation 3.46: NS - i (i - 1) / 2 = {possible} - {stage} * ({stage} - 1) / 2"
    return possible - stage * (stage - 1) // 2, how


def _states_after_samples(smallest: int, largest: int) -> tuple[int, str]:
    """Counts the states of lot 2. A sample of n from lot 1 has n + 1 outcomes."""
    outcomes = [n + 1 for n in range(smallest, largest + 1)]
    terms = " + ".join(map(str, outcomes))
    return sum(outcomes), f"the sum of n + 1 for n from {smallest} to {largest} = {terms}"
