"""CDC's compiler could round each operator separately, and no printed figure tells the choice.

The engines offer only "none rounded" and "all rounded". Here the port's BAYES2 runs in numbers
that round any set of the four operators. The sets that treat + and - alike are the eight
combinations of sums, products and quotients.

The compiler's option was ROUND. For example, the job NOS2.8.7/opt/spss.job in DtCyber's repository
asks for ROUND=+-*, which leaves division unrounded.
"""

from functools import cache
from itertools import combinations

import pytest

from taracena import bridge, golden
from taracena._model import cyber
from taracena._model.result import make_result
from taracena._reproduction.reproduce.verdict import printed_figures
from taracena.pyport.bayes2 import BAYES2

pytestmark = pytest.mark.ci

CHOICES = ["".join(chosen) for count in range(5) for chosen in combinations("+-*/", count)]


@cache
def operate(operator, a, b, rounded):
    if operator == "-":
        return cyber.add(a, -b, rounded)
    instruction = {"+": cyber.add, "*": cyber.multiply, "/": cyber.divide}[operator]
    return instruction(a, b, rounded)


def word_type(rounded_operators):
    def as_word(number):
        return float(number) if isinstance(number, Word) else cyber.nearest(number)

    def both_ways(operator):
        rounded = operator in rounded_operators

        def word_first(word, other):
            return Word(operate(operator, float(word), as_word(other), rounded))

        def word_second(word, other):
            return Word(operate(operator, as_word(other), float(word), rounded))

        return word_first, word_second

    class Word(float):
        __add__, __radd__ = both_ways("+")
        __sub__, __rsub__ = both_ways("-")
        __mul__, __rmul__ = both_ways("*")
        __truediv__, __rtruediv__ = both_ways("/")

        def __neg__(self):
            return Word(0.0 - float(self))

    return Word


@cache
def bayes2(example, rounded_operators):
    problem, word, rows = golden.example(example), word_type(rounded_operators), []
    card = tuple(word(cyber.nearest(number)) for number in problem.card)
    value, common = BAYES2(problem.lots, card, rows)
    operate.cache_clear()
    table = [[float(cell) for cell in row] for row in rows]
    return make_result("bayes2", problem, value, table, common.depart, "cyber")


@pytest.mark.parametrize("example", [1, 2, 3])
@pytest.mark.parametrize("choice", CHOICES, ids="ROUND={}".format)
def test_every_choice_gives_the_printed_counts_value_and_plan(example, choice):
    printed, result = printed_figures(), bayes2(example, choice)
    for stage in (1, 2, 3):
        searched = [row for row in result.rows if (row.stage, row.kind) == (stage, "searched")]
        count = printed["Table 3", f"searched, Example {example}", f"stage {stage}"]
        assert str(len(searched)) == count
    assert f"{result.value:.3f}" == printed["Table 4", f"V, Example {example}", "Exact"]
    plan = f"({result.plan.n},{result.plan.c})"
    assert plan == printed["Table 4", f"plan, Example {example}", "Exact"]


@pytest.mark.parametrize(("choice", "arithmetic"), [("", "cyber"), ("+-*/", "cyber-rounded")])
def test_the_two_ends_are_the_arithmetics_of_the_engines(choice, arithmetic):
    assert bayes2(1, choice).rows == bridge.bayes2(golden.example(1), arithmetic=arithmetic).rows


def test_each_choice_gives_other_last_bits():
    assert len({tuple(bayes2(1, choice).rows) for choice in CHOICES}) == len(CHOICES) == 16
