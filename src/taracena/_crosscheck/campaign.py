"""A whole cross-check: which calls to make, and of whom."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from typing import Any

from taracena import golden
from taracena._formats.deck import write_call
from taracena._formats.terminal import counted
from taracena._model.arithmetic import IEEE, IN_WORDS, check_arithmetic
from taracena._model.call import UNITS, Call
from taracena._model.checks import InputError, chosen, finite, unwrapped, whole
from taracena._model.limits import check_call
from taracena._model.problem import Problem
from taracena._model.progress import SILENT, Progress
from taracena._programs.engines import engine_name, installed, run_on
from taracena._programs.self_check import arithmetic_fault, engine_fault, first_miss, process_fault

from .baseline import Recorded
from .cases import edge_cases, random_problems
from .checks import NO_ANSWER, YOUR_PORT, Checker, EngineChecker, Finding, calls_for, quick_programs
from .diagnose import WRONG
from .margins import PRECISIONS
from .narrow import narrow
from .outcome import EXPLAINED, Outcome, fails
from .outside import leaving_no_port_behind
from .ports import COMMANDS, as_port
from .spelling import Spelling
from .tasks import Task, findings_of
from .wide_cases import wide_calls

MOST_CASES = 100_000  # they make over a million runs, whose findings are all kept in memory
_MOST_JOBS = 256
_LARGEST_SEED = 10**300


@dataclass
class Campaign:
    """The options of a cross-check, and the way to run it.

    Without a ``port``, it checks our own engines. ``decks`` or a ``baseline`` replace the edge
    cases, the random problems and the wide cases.
    """

    port: object
    units: tuple[str, ...]
    cases: int
    seed: int
    allow: tuple[str, ...]
    precision: str
    timeout: float
    keep_going: bool
    decks: Sequence[Problem | Call] | None = None
    baseline: Sequence[Recorded] | None = None
    batch: bool = False
    jobs: int = 1
    arithmetic: str | None = None  # by default that of the baseline, or else IEEE
    spelling: Spelling = Spelling.FLAGS

    def __post_init__(self) -> None:
        option = self.spelling.option
        self.cases = whole(option("cases"), self.cases, 0)
        self.jobs = whole(option("jobs"), self.jobs, 1, _MOST_JOBS)
        self.timeout = finite(option("timeout"), self.timeout)
        self.seed = _usable_seed(self.seed)
        if self.cases > MOST_CASES:
            raise InputError(
                f"{option('cases')} must be at most {MOST_CASES:,}, which already makes over a "
                f"million runs; for more problems, check again with another {option('seed')}"
            )
        if (self.jobs > 1 or self.batch) and not isinstance(self.port, COMMANDS):
            raise InputError(
                f"{option('batch')} and {option('jobs')} are for a port that is a command: "
                f"see {option('against')}"
            )
        if self.timeout <= 0:
            raise InputError(f"{option('timeout')} must be above 0, not {self.timeout:g}")
        if self.precision not in PRECISIONS:
            raise InputError(f"precision must be single or double, not {self.precision!r}")
        if self.decks is not None and self.baseline is not None:
            raise InputError("a baseline has its own problems, so it takes no deck")
        if self.arithmetic is not None:
            check_arithmetic(self.arithmetic)
            if self.arithmetic != self._arithmetic:
                raise InputError(
                    f"the baseline's arithmetic is {self._arithmetic}, not {self.arithmetic}: "
                    f"leave out {option('arithmetic')}, or record another"
                )

    @property
    def _arithmetic(self) -> str:
        if self.baseline:
            first_call, _ = self.baseline[0]
            return first_call.arithmetic
        return self.arithmetic or IEEE

    def run(self, progress: Progress = SILENT) -> Outcome:
        """Makes the checks, and narrows the worst failure down."""
        if self.port is None:
            return self._check_engines(progress)
        return self._check_port(progress)

    def _check_port(self, progress: Progress) -> Outcome:
        port = as_port(
            self.port,
            self.timeout,
            self.units,
            batch=self.batch,
            jobs=self.jobs,
            spelling=self.spelling,
        )
        standard = "taracena" if self.baseline is None else "the baseline"
        checker = Checker(port, precision=self.precision, spelling=self.spelling)
        units = self.units or port.units
        tasks, subject = self._tasks(checker, units)
        sides = f"{standard} against {port.name}"
        if port.command:
            sides += ", to the digits it prints"
        outcome = self._outcome_under(sides, subject)

        # One engine is the standard and the other makes the replays, so both must be sound.
        for engine in installed():
            if fault := arithmetic_fault(engine, self._arithmetic):
                return outcome(build_fault=fault)

        with leaving_no_port_behind() if port.command else nullcontext():
            findings = findings_of(tasks, port.command, progress, keep_going=self.keep_going)
            shortened = {key for finding in findings for key in finding.diagnosis.shortened}
            digits = {key: checker.digits.of(key) for key in sorted(shortened)}
            worst = _worst_failure(findings, self.allow)
            # A stored answer can be narrowed down only where ours fails the port too.
            if worst and (not worst.recorded or checker(worst.call).verdict == worst.verdict):
                worst = narrow(worst, checker, units)._replace(short_answer=None)
        return outcome(
            findings=findings,
            failure=worst,
            stopped=len(findings) < len(tasks),
            batch=self.batch if port.command else None,
            digits=digits,
        )

    def _check_engines(self, progress: Progress) -> Outcome:
        if self.baseline is None:
            engine_name("fortran")  # raises an error that says how to get it
            sides = "Fortran against Python, to the bit"
        else:
            sides = "Our engines against the baseline, to the bit"
        twins = self._engine_checker("python", "Fortran")
        tasks, subject = self._tasks(twins, self.units or UNITS)
        outcome = self._outcome_under(sides, subject)
        if fault := process_fault():
            return outcome(build_fault=fault)

        findings = findings_of(tasks, None, progress, keep_going=self.keep_going)
        worst = _worst_failure(findings, self.allow)
        if worst and "fortran" in installed() and _can_run(worst.call, "python"):
            between_twins = twins(worst.call)
            if between_twins.verdict == WRONG:
                worst = narrow(between_twins, twins, UNITS)

        faults = []
        left_record = {}
        for name, engine in installed().items():
            miss = first_miss(name, partial(run_on, engine), self._arithmetic)
            left_record[name] = miss is not None
            if miss is not None:
                faults.append(engine_fault(name, miss))
        return outcome(
            build_fault=". Also, ".join(dict.fromkeys(faults)) or None,
            findings=findings,
            failure=worst,
            stopped=len(findings) < len(tasks),
            left_record=left_record,
        )

    def _outcome_under(self, sides: str, subject: str) -> partial[Outcome]:
        """Returns what makes an Outcome with this heading, once its findings are known."""
        if self._arithmetic != IEEE:
            subject += f", in {IN_WORDS[self._arithmetic]}"
        return partial(Outcome, [sides, subject], self.allow, arithmetic=self._arithmetic)

    def _engine_checker(self, engine: str, standard: str) -> Checker:
        port = as_port(installed()[engine], self.timeout)
        return EngineChecker(port, (standard, engine.capitalize()))

    def _tasks(self, checker: Checker, units: Sequence[str]) -> tuple[list[Task], str]:
        """Returns what to check, and the words for that in the report's heading."""
        if self.baseline is not None:
            return self._baseline_tasks(self.baseline, checker, units)
        if self.decks is not None:
            calls = deck_calls(self.decks, units)
            self._admit(calls, checker)
            return self._tasks_of(calls, checker), counted(len(self.decks), "deck")

        edges = edge_cases()
        calls = []
        for problem in chain(edges, random_problems(self.cases, self.seed)):
            calls += calls_for(problem, quick_programs(problem, units))
        tasks = self._tasks_of(calls, checker)
        wide = wide_calls(units)
        tasks += [task._replace(is_wide=True) for task in self._tasks_of(wide, checker)]
        if self.port is None and self._arithmetic == IEEE:
            runs = [(Call(run.program, run.problem), run) for run in golden.recorded()]
            wanted = [(call, run) for call, run in runs if call.unit in units]
            tasks += self._tasks_for_engines(wanted, "recorded")
        seeded = f"{counted(self.cases, 'random problem')} (seed {self.seed})"
        wide_cases = counted(len({call.problem for call in wide}), "wide case")
        return tasks, f"{len(edges)} edge cases, {seeded} and {wide_cases}"

    def _tasks_of(self, calls: Iterable[Call], checker: Checker) -> list[Task]:
        return [Task(checker, call._replace(arithmetic=self._arithmetic)) for call in calls]

    def _baseline_tasks(
        self, baseline: Sequence[Recorded], checker: Checker, units: Sequence[str]
    ) -> tuple[list[Task], str]:
        if checker.port.command and not self.units:
            units = UNITS  # a command is asked for whatever the file holds
        runs = [(call, output) for call, output in baseline if call.unit in units]
        self._admit([call for call, _ in runs], checker)
        if self.port is None:
            tasks = list(self._tasks_for_engines(runs, "the baseline"))
        else:
            by_baseline = replace(checker, sides=("the baseline", YOUR_PORT))
            tasks = [Task(by_baseline, call, output) for call, output in runs]
        subject = f"{len(runs):,} of its {counted(len(baseline), 'run')}"
        if not runs:
            subject += f"; to store runs of {units[0]}, give taracena record --program {units[0]}"
        return tasks, subject

    def _tasks_for_engines(self, runs: Iterable[Recorded], standard: str) -> Iterator[Task]:
        """Gives each stored run to each engine that takes a problem of its size."""
        checkers = {engine: self._engine_checker(engine, standard) for engine in installed()}
        for call, output in runs:
            for engine, checker in checkers.items():
                if _can_run(call, engine):
                    yield Task(checker, call, output)

    def _admit(self, calls: Iterable[Call], checker: Checker) -> None:
        """Refuses a call that cannot be made, before any call is."""
        needs_both_engines = self.port is None and self.baseline is None
        engine = "python" if needs_both_engines else engine_name(None)
        for call in calls:
            check_call(call, engine)
            if checker.port.command and not self.batch:
                write_call(call)  # raises an error if the problem fits no card


def _usable_seed(seed: Any) -> Any:
    """Returns any kind of whole number as an int, and any other seed that Random takes as it is."""
    with suppress(InputError):
        return whole("seed", seed, -_LARGEST_SEED)
    seed = unwrapped(seed)
    if not isinstance(seed, int | float | str | bytes | None):
        raise InputError(f"seed must be a whole number, not {seed!r:.60}")
    return seed


def _can_run(call: Call, engine: str) -> bool:
    try:
        check_call(call, engine)
    except InputError:
        return False
    return True


def _worst_failure(findings: Iterable[Finding], allowed: Sequence[str]) -> Finding | None:
    """Returns the first run that is wrong, or else has no answer, or else is not allowed."""
    failures = [finding for finding in findings if fails(finding, allowed)]
    for verdicts in ((WRONG,), NO_ANSWER, EXPLAINED):
        for finding in failures:
            if finding.verdict in verdicts:
                return finding
    return None


def deck_calls(decks: Iterable[Problem | Call], units: Sequence[str]) -> list[Call]:
    """Returns the calls for the user's decks. A deck with its own sizes is a call already."""
    calls: list[Call] = []
    for deck in decks:
        if isinstance(deck, Call):
            calls.append(deck)
        else:
            calls += calls_for(deck, units, thorough=True)
    return calls


def unit_names(
    given: str | Iterable[str] | None, spelling: Spelling = Spelling.FLAGS
) -> tuple[str, ...]:
    """Checks the units that the user has named, and spells out "all"."""
    names = chosen(spelling.option("program"), given, (*UNITS, "all"))
    return UNITS if "all" in names else names
