"""One check is one call: ask a port, and judge its answer."""

import math
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from itertools import repeat
from random import Random
from typing import NamedTuple

from taracena._model.call import Call, Output
from taracena._model.cyber import CyberStop
from taracena._model.limits import state_count
from taracena._model.problem import Problem
from taracena._model.result import Result
from taracena._programs.engines import call_on, engine_named

from .answers.port_answer import Answer
from .compare import Comparison, are_identical
from .diagnose import IDENTICAL, WRONG, Diagnosis, Effort, diagnose
from .digits import Digits
from .due_keys import GivenKeys
from .explain import notes_on, notes_on_bits
from .outside import CRASHED, TIMED_OUT, UNREADABLE, NoAnswerError
from .ports import Port
from .spelling import Spelling

NO_ANSWER = (CRASHED, TIMED_OUT, UNREADABLE)
EXCUSED = "no_1983_answer"
YOUR_PORT = "your port"
_SMALL_SIZES = 30  # a thorough check gives FUNC and FIBON every sample size up to this
_QUICK_STATES = 1_000  # a random case runs on BAYES2 only if it has at most this many states


class Finding(NamedTuple):
    """The outcome of one check."""

    call: Call
    diagnosis: Diagnosis
    sides: tuple[str, str]  # the names of the standard, and of what was held to it
    recorded: bool = False  # whether the standard was a stored run
    compared: frozenset[str] = frozenset()  # the keys whose values were compared
    ignored: tuple[str, ...] = ()  # its keys that mean nothing to us
    repeats: bool = True  # whether it fails again when it is asked outside its batch
    short_answer: Answer | None = None  # kept while its verdict may still change
    given_on: Call | None = None  # a run on which the port gave the key that it has left out here
    error: BaseException | None = None  # what a Python port raised; a report never keeps it

    @property
    def verdict(self) -> str:
        return self.diagnosis.verdict

    @property
    def headline(self) -> str:
        """The place of the difference and both values, or why there is no answer."""
        difference = self.diagnosis.difference
        if difference is None:
            return f"{self.call}: {self.diagnosis.remark}"
        standard, checked = self.sides
        return f"{difference.place}: {standard} {difference.expected}, {checked} {difference.found}"

    @property
    def notes(self) -> tuple[str, ...]:
        """The sentences that say more about the difference."""
        diagnosis = self.diagnosis
        if diagnosis.difference is not None and diagnosis.remark:
            return *diagnosis.notes, diagnosis.remark
        return diagnosis.notes

    @property
    def detail(self) -> str:
        """The headline and the notes, on one line."""
        if self.notes:
            return f"{self.headline}. {' '.join(self.notes)}"
        return self.headline


@dataclass(frozen=True, eq=False)
class Checker:
    """Judges someone else's port, whose differences may have an innocent cause."""

    port: Port
    sides: tuple[str, str] = ("taracena", YOUR_PORT)
    precision: str = "double"
    spelling: Spelling = Spelling.FLAGS
    effort: Effort = Effort.FULL
    digits: Digits = field(default_factory=Digits)
    keys: GivenKeys = field(default_factory=GivenKeys)

    def __call__(self, call: Call, recorded: Output | None = None) -> Finding:
        (finding,) = self.each([call], [recorded])
        return finding

    def each(
        self, calls: Sequence[Call], recorded: Iterable[Output | None] | None = None
    ) -> Generator[Finding, None, None]:
        """Judges each call in turn. Close the generator to end whatever the port still runs."""
        stored_runs = repeat(None) if recorded is None else recorded
        with closing(self.port.answers(calls)) as answers:
            for call, answer, stored in zip(calls, answers, stored_runs, strict=False):
                if isinstance(answer, Answer):
                    self.digits.learn(answer)
                    self.digits.hold(answer)
                    self.keys.learn(call, answer)
                yield self._finding(call, stored, answer)

    def revised(self, finding: Finding, recorded: Output | None) -> Finding:
        """Holds an early answer to all the digits and keys that the port has shown since."""
        if finding.short_answer and self.digits.hold(finding.short_answer):
            return self._finding(finding.call, recorded, finding.short_answer)
        if finding.verdict not in (WRONG, EXCUSED) and self._due_but_left_out(finding):
            return self(finding.call, recorded)  # Keeping every answer would take too much memory.
        return finding

    def confirmed(self, finding: Finding) -> Finding:
        """Judges in full an answer that was judged in haste, without asking the port again."""
        if finding.diagnosis.is_hasty and finding.short_answer:
            return self._finding(finding.call, None, finding.short_answer)
        return finding

    def _due_but_left_out(self, finding: Finding) -> frozenset[str]:
        return finding.diagnosis.left_out & self.keys.of(finding.call.unit)

    def _finding(
        self, call: Call, recorded: Output | None, answer: Answer | NoAnswerError
    ) -> Finding:
        if isinstance(answer, Answer):
            answer = answer._replace(due=self.keys.of(call.unit))
        diagnosis = self._diagnosis(call, recorded, answer)
        finding = Finding(call, diagnosis, self.sides, recorded is not None)
        if diagnosis.verdict == EXCUSED:
            return finding
        if isinstance(answer, NoAnswerError):
            return finding._replace(error=answer.__cause__)
        if lacking := self._due_but_left_out(finding):
            finding = finding._replace(given_on=self.keys.first_call(call.unit, min(lacking)))
        return finding._replace(
            compared=diagnosis.compared,
            ignored=answer.ignored,
            short_answer=answer if diagnosis.shortened or diagnosis.is_hasty else None,
        )

    def _diagnosis(
        self, call: Call, recorded: Output | None, answer: Answer | NoAnswerError
    ) -> Diagnosis:
        try:
            ours = call_on(engine_named(None), call)
        except CyberStop as stop:
            if recorded is None:
                return Diagnosis(EXCUSED, remark=str(stop))
            expected, may_replay = recorded, False
        else:
            expected = ours if recorded is None else recorded
            may_replay = recorded is None or are_identical(call, recorded, ours)

        is_finite = is_all_finite(expected)
        if isinstance(answer, NoAnswerError):
            verdict, details = answer.args
            diagnosis = Diagnosis(verdict, remark=details)
        elif answer.not_finite and is_finite:
            diagnosis = Diagnosis(UNREADABLE, remark=answer.not_finite)
        else:
            effort = self.effort if is_finite else Effort.HASTY
            diagnosis = diagnose(
                call, expected, answer, self.precision, effort if may_replay else Effort.NONE
            )
            notes = notes_on(call, expected, answer, diagnosis, self.precision, self.spelling)
            diagnosis = diagnosis._replace(notes=notes)
        # Once a cost is NaN, even two faithful translations of the listing can go different ways.
        has_departed = isinstance(expected, Result) and len(expected.departures) > 0
        if (has_departed or not is_finite) and diagnosis.verdict in (WRONG, *NO_ANSWER):
            return diagnosis._replace(verdict=EXCUSED)
        return diagnosis


class EngineChecker(Checker):
    """Judges one of our own engines, against a stored run or else against the Fortran.

    Any difference at all is wrong. There is no margin, and no replay: a replay runs the Python
    port, which would then vouch for itself.
    """

    def _diagnosis(
        self, call: Call, recorded: Output | None, answer: Answer | NoAnswerError
    ) -> Diagnosis:
        standard, checked = self.sides
        try:
            expected = call_on(engine_named("fortran"), call) if recorded is None else recorded
        except CyberStop as stop:
            if isinstance(answer, NoAnswerError) and str(stop) in answer.args[1]:
                return Diagnosis(EXCUSED, remark=str(stop))
            return Diagnosis(WRONG, remark=f"{standard} says what {checked} does not: {stop}")
        except Exception as error:  # a slip in the Fortran can give rows that cannot be read
            return Diagnosis(WRONG, remark=f"{standard} failed: {type(error).__name__}: {error}")
        if isinstance(answer, NoAnswerError):
            return Diagnosis(WRONG, remark=f"{checked} failed: {answer.args[1]}")
        comparison = Comparison(call, answer, None).of(expected)
        if comparison.first is None:
            return Diagnosis(IDENTICAL, compared=comparison.compared)
        notes = notes_on_bits(comparison.first)
        return Diagnosis(WRONG, comparison.first, notes=notes, compared=comparison.compared)


def is_all_finite(output: Output) -> bool:
    """Tells whether an output has no NaN or infinity, which the fault underflow can cause."""
    cells: Iterable[object]
    if isinstance(output, Result):
        cells = [output.value, *(cell for row in output.rows for cell in row)]
    else:
        cells = output
    return all(math.isfinite(cell) for cell in cells if isinstance(cell, float))


def quick_programs(problem: Problem, units: Iterable[str]) -> list[str]:
    """Returns the units, without BAYES2 if that would be slow on this problem."""
    if state_count("bayes2", problem) <= _QUICK_STATES:
        return list(units)
    return [unit for unit in units if unit != "bayes2"]


def calls_for(problem: Problem, units: Iterable[str], *, thorough: bool = False) -> Iterator[Call]:
    """Makes the calls of each unit on a problem.

    FUNC and FIBON get the sample sizes at the ends, and some random ones that the problem itself
    seeds. If ``thorough``, FUNC also gets each small n, and FIBON each list from 1 to such an n.
    """
    lot_size = problem.lot_size
    rng = Random(repr(problem))
    small = range(1, min(lot_size, _SMALL_SIZES) + 1) if thorough else ()

    ends = 1, max(lot_size - 1, 1), lot_size
    drawn = [rng.randint(1, lot_size) for _ in range(4)]
    func_sizes = sorted({*small, *ends, *drawn})

    fibon_lists = [tuple(range(1, n + 1)) for n in sorted({*small, lot_size}) if n > 1]
    drawn_length = rng.randint(2, 15)
    fibon_lists.append(tuple(rng.randint(1, lot_size) for _ in range(drawn_length)))

    for unit in units:
        if unit == "func":
            yield from (Call(unit, problem, (n,)) for n in func_sizes)
        elif unit == "fibon":
            yield from (Call(unit, problem, sizes) for sizes in fibon_lists)
        else:
            yield Call(unit, problem)
