"""Asks a port for many runs at one start, and traces a start that fails to its run.

Output is no proof of progress, since a port that is stuck may go on printing. So the first start
lasts one timeout at most. A later start may last longer only once the port has shown that it is
merely slow, and the check has judged its answers so far and asked for more.

A run is timed out only if it also times out alone. Tracing a hang takes 2 timeouts if the port
flushes each answer, and can take 14 if it does not.
"""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from taracena._crosscheck.answers.answer_lines import many_answers
from taracena._crosscheck.answers.port_answer import Answer, read_answer
from taracena._formats.terminal import counted
from taracena._model.call import Call
from taracena._model.checks import InputError
from taracena._model.problem import plain

from .outside import CRASHED, TIMED_OUT, UNREADABLE, Limit, NoAnswerError, PortStarter

_MOST_RUNS = 6_000  # One start gets no more. A default check of all seven units has fewer.
_TIME_GROWTH = 4  # A slow port's next start may last this many times as long as its last.
_SIZE_GROWTH = 8  # A batch is at most this many times as large as the one before.


def batch_line(call: Call) -> str:
    """Writes a call as the line that a batch port reads."""
    numbers = call.problem.lots, *call.problem.card, *call.sizes
    return " ".join([call.unit, *map(_without_exponent, numbers)])


def _without_exponent(number: float) -> str:
    return format(Decimal(plain(number)), "f")


def answer_or_error(call: Call, given: object) -> Answer | NoAnswerError:
    """Reads what a port gave for a call, or says why it cannot be read."""
    try:
        return read_answer(call.unit, given)
    except InputError as error:
        return NoAnswerError(UNREADABLE, str(error))


def batch_answers(starter: PortStarter, calls: Sequence[Call]) -> Iterator[object]:
    """Yields an answer or a NoAnswerError for each call. The port starts when one is wanted."""
    return _Batches(starter).answers(calls)


class _Reply(NamedTuple):
    """What a start gave. After an error, ``answers`` are those of the first runs only."""

    answers: list[object]
    error: NoAnswerError | None
    seconds: float
    limit: Limit | None = None

    @property
    def was_still_answering(self) -> bool:
        return self.limit is Limit.TIME and len(self.answers) > 0


class _Batches:
    """Divides calls into batches of a size and a duration that the port can manage."""

    def __init__(self, starter: PortStarter) -> None:
        self._starter = starter
        self._timeouts = 1  # A whole start may last this many times the timeout.

    def answers(self, calls: Sequence[Call]) -> Iterator[object]:
        done, size, last_failure = 0, _MOST_RUNS, 0
        while done < len(calls):
            asked = calls[done : done + size]
            reply = self._ask(asked)
            if reply.error is None:
                yield from reply.answers
                done += len(asked)
                size = max(size, self._fitting_size(len(asked), reply.seconds))
                continue

            settled, found_a_failure = 0, False
            for answer in self._traced(asked, reply):
                settled += 1
                found_a_failure = isinstance(answer, NoAnswerError)
                yield answer
            done += settled

            if found_a_failure:
                # Where failures are frequent or slow to trace, small batches waste less.
                since_last_failure = done - last_failure
                if reply.error.verdict != CRASHED or since_last_failure == 1:
                    size = since_last_failure
                last_failure = done
            elif reply.was_still_answering:
                self._timeouts *= _TIME_GROWTH
            else:  # The batch was only too large.
                size = max(min(settled, len(asked) // 2), 1)

    def _fitting_size(self, runs: int, seconds: float) -> int:
        """Gives the number of runs that would take half the timeout, at the pace of these."""
        growth = self._starter.timeout / 2 / max(seconds, 0.001)
        return min(int(runs * min(growth, _SIZE_GROWTH)), _MOST_RUNS)

    def _traced(self, calls: Sequence[Call], failed: _Reply) -> Iterator[object]:
        """Yields the answers of a batch that failed, up to the run at fault if there is one.

        A port may hold its output back, so the place where that ends proves nothing. The run
        there is tried alone, and then the suspects are halved until one fails alone.
        """
        if len(calls) == 1:
            yield failed.error
            return
        yield from failed.answers
        suspects = calls[len(failed.answers) :]
        failed_runs = len(calls)
        size = 1
        while True:
            reply = self._ask(suspects[:size])
            if reply.error is not None:
                if size == 1:
                    yield reply.error
                    return
                failed, failed_runs = reply, size
                suspects = suspects[len(reply.answers) : size]
            else:
                suspects = suspects[size:]
                if not suspects and failed.error is not None and failed.limit is None:
                    # Every suspect passes in a smaller batch, so the batch itself is to blame.
                    details = f"in a batch of {failed_runs:,}, {failed.error.details}"
                    yield NoAnswerError(failed.error.verdict, details)
                    return
            yield from reply.answers
            if reply.error is None and (not suspects or self._is_only_slow(failed, reply)):
                return
            size = max(len(suspects) // 2, 1)

    def _is_only_slow(self, failed: _Reply, passed: _Reply) -> bool:
        """Tells whether the port's pace explains a batch that ran out of time."""
        if failed.error is None or failed.error.verdict != TIMED_OUT:
            return False
        if failed.was_still_answering:
            return True
        return len(passed.answers) > 1 and passed.seconds > self._starter.timeout / 4

    def _ask(self, calls: Sequence[Call]) -> _Reply:
        """Asks for these runs, and keeps only the answers that are sure to be theirs."""
        reply = self._start(calls)
        if reply.limit is not None and reply.answers:
            # What a port printed before it was cut off may be a log, and not its answers.
            last = len(reply.answers) - 1
            if not self._gives_alone(calls[last], reply.answers[last]):
                return reply._replace(answers=[])
        return reply

    def _gives_alone(self, call: Call, given: object) -> bool:
        """Tells whether the port gives this answer when it is asked for nothing else."""
        in_batch = answer_or_error(call, given)
        if isinstance(in_batch, NoAnswerError):
            return False
        alone = self._start([call])
        return alone.error is None and answer_or_error(call, alone.answers[0]) == in_batch

    def _start(self, calls: Sequence[Call]) -> _Reply:
        runs = len(calls)
        lines = "\n".join(map(batch_line, calls))
        timeouts = min(self._timeouts, runs)
        text, error, seconds, limit = self._starter.start(calls[0].unit, lines, runs, timeouts)
        if error is not None:
            return _Reply(_answers_before_failure(text, runs), error, seconds, limit)
        if runs == 1:
            answer = answer_or_error(calls[0], text)
            if isinstance(answer, NoAnswerError):
                return _Reply([], answer, seconds)
            return _Reply([text], None, seconds)
        try:
            found = many_answers(text, runs)
        except InputError as too_long:
            return _Reply([], NoAnswerError(UNREADABLE, str(too_long)), seconds, Limit.OUTPUT)
        if found is not None and len(found) == runs:
            return _Reply(found, None, seconds)
        # Any of the lines may be the one that is missing, so none can be kept.
        printed = "answers of several forms" if found is None else counted(len(found), "answer")
        details = f"it printed {printed}, where each run needs one, on a line of its own"
        return _Reply([], NoAnswerError(UNREADABLE, details), seconds)


def _answers_before_failure(text: str, runs: int) -> list[object]:
    """Reads what a start answered before it failed. At least one run is left to take the blame."""
    if runs == 1:
        return []
    whole_lines = text.rpartition("\n")[0]
    answers = many_answers(whole_lines, runs)
    if answers is None or len(answers) > runs:
        return []
    return answers[: runs - 1]
