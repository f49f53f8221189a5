"""Goes through the calls of a cross-check, and decides when to stop."""

from collections.abc import Generator, Iterable, Sequence
from contextlib import closing
from itertools import groupby
from typing import NamedTuple

from taracena._model.call import Call, Output
from taracena._model.progress import Progress

from .checks import NO_ANSWER, Checker, Finding
from .commands import Command
from .diagnose import WRONG
from .outside import TIMED_OUT

# The wide cases take a port several times as long as any other, and a slow port is not wrong.
_TIMEOUTS_FOR_A_WIDE_CASE = 10


class Task(NamedTuple):
    """One call to check. Without a ``recorded`` answer, the standard is our engine's."""

    checker: Checker
    call: Call
    recorded: Output | None = None
    is_wide: bool = False


def findings_of(
    tasks: Sequence[Task], command: Command | None, progress: Progress, *, keep_going: bool
) -> list[Finding]:
    """Makes the checks, up to the first failure unless all are wanted."""
    findings: list[Finding] = []
    advice = None
    progress.step("checking", 0)
    with closing(_checked_with_patience(tasks, command, progress)) as checked:
        for finding in checked:
            findings.append(finding)
            if finding.verdict in (WRONG, *NO_ANSWER) and not keep_going:
                break
            if command and advice is None:
                advice = command.advice(len(tasks))
                if advice:
                    progress.note(advice)
            progress.step("checking", len(findings) / len(tasks))

    for place, (finding, task) in enumerate(zip(findings, tasks, strict=False)):
        findings[place] = task.checker.revised(finding, task.recorded)
        if findings[place].verdict in (WRONG, *NO_ANSWER) and not keep_going:
            del findings[place + 1 :]
            break
    return [finding._replace(short_answer=None) for finding in findings]


def _checked_with_patience(
    tasks: Sequence[Task], command: Command | None, progress: Progress
) -> Generator[Finding, None, None]:
    """Checks the tasks. If a wide case times out, it starts there again with a longer timeout."""
    with closing(_checked(tasks)) as checked:
        for done, finding in enumerate(checked):
            if command and finding.verdict == TIMED_OUT and tasks[done].is_wide:
                break
            yield finding
        else:
            return
    command.starter.timeout *= _TIMEOUTS_FOR_A_WIDE_CASE
    progress.note(
        f"your port is slow on the wide cases, so each gets {command.starter.timeout:g} s"
    )
    yield from _checked(tasks[done:])


def _checked(tasks: Iterable[Task]) -> Generator[Finding, None, None]:
    """Gives each checker all its adjacent calls at once, so that it can make a batch of them."""
    for checker, group in groupby(tasks, lambda task: task.checker):
        its_tasks = list(group)
        calls = [task.call for task in its_tasks]
        yield from checker.each(calls, [task.recorded for task in its_tasks])
