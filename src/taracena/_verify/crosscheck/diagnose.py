"""Gives a port's answer its verdict, by looking for a replay that gives the same answer."""

import math
from collections.abc import Iterator, Mapping
from functools import partial
from heapq import heappop, heappush
from itertools import combinations, count, islice
from typing import NamedTuple

from taracena._formats.port_answer import Answer
from taracena._formats.printed_values import Printed, as_number
from taracena._model.call import Call, Output
from taracena._model.checks import InputError
from taracena._model.limits import check_call, state_count
from taracena._model.result import PROGRAMS, Result
from taracena._programs.repairs import REPAIRS

from .compare import C_TIE, Comparison, Difference
from .conventions import SIZE_BOUND, RowsByState
from .digits import length
from .margins import Margins, short
from .replay import PLAIN_SCAN, Guess, Replay, Replayer
from .ties import LOOP_END, REJECT_LIMIT, SCAN, Tie

IDENTICAL, ROUNDING, REPAIRED, WRONG = "identical", "rounding", "repaired", "wrong"
_MINUTE = 4e9  # states, times sample sizes, times the items of each
_PATIENCE = 60  # replays that get no further into the answer before a search gives up


class Diagnosis(NamedTuple):
    verdict: str
    difference: Difference | None = None
    causes: tuple[str, ...] = ()  # the faults that it repairs, and its own conventions
    ties: tuple[str, ...] = ()
    share_used: float = 0.0
    remark: str = ""
    shortened: frozenset[str] = frozenset()  # columns that agree only to the digits printed


def diagnose(call: Call, ours: Output, answer: Answer, precision: str, replay: bool) -> Diagnosis:
    """``replay`` is whether ``ours`` is what our port gives, so that replays speak for it."""
    judge = partial(_diagnose, call, ours, Margins(call, precision), replay)
    # Rows with kinds are held to our layout first, since a tie or a repair can change it too.
    strict = judge(answer) if not answer.rows or "kind" in answer.rows[0] else None
    if strict and (strict.verdict != WRONG or _has_our_layout(answer, ours)):
        return strict
    try:
        rows = RowsByState(answer.rows or (), call)
    except LookupError:
        return strict or judge(answer)
    by_state = judge(answer._replace(rows=rows))
    return strict if strict and by_state.verdict == WRONG and rows.has_short_cuts else by_state


def _has_our_layout(answer: Answer, ours: Output) -> bool:
    if not answer.rows or not isinstance(ours, Result):
        return True
    theirs = [(cells.get("stage"), cells.get("kind")) for cells in answer.rows]
    return theirs == [row[:2] for row in ours.rows]


def _diagnose(
    call: Call, ours: Output, margins: Margins, replay: bool, answer: Answer
) -> Diagnosis:
    direct = Comparison(call, answer, margins).of(ours)
    if not direct.first:
        return Diagnosis(IDENTICAL)
    if not direct.off:
        return _explained(next(iter(direct.conventions.values()), direct.first), direct, [], set())
    allowance = _allowance(call) if replay else 0
    inquiry = _Inquiry(call, answer, margins)
    nearest = None
    for tried in islice(inquiry.replays(), allowance):
        if tried.fits:
            return _replayed(call, direct.off, inquiry.least(tried))
        if tried.comparison.cells_done > (nearest.comparison if nearest else direct).cells_done:
            nearest = tried
    if replay and inquiry.count >= allowance:
        return Diagnosis(
            WRONG, direct.off, remark="too large to replay in full; try a smaller deck"
        )
    # Blame no difference that a repair explains, where another follows it that none does.
    if nearest and nearest.guess.repairs and (off := nearest.comparison.off):
        remark = f"with the 1983 faults repaired, which explains its {direct.off.column}"
        if off.place != direct.off.place and not nearest.guess.forced:
            return Diagnosis(WRONG, off, remark=remark)
    return Diagnosis(WRONG, direct.off, remark=_hint(call, direct.off))


def _replayed(call: Call, difference: Difference, found: Replay) -> Diagnosis:
    causes = [name for name in found.guess.repairs if name != PLAIN_SCAN]
    ties = {tie.site.name for tie in found.guess.forced}
    if found.gained:
        causes.append("two-dips" if call.unit == "fibon" else SIZE_BOUND)
    elif PLAIN_SCAN in found.guess.repairs:
        ties.add(SCAN)
    if not (causes or ties or found.comparison.ties) and found.guess.single:
        ties.add("the port, replayed in 32-bit reals, goes the same way")
    return _explained(difference, found.comparison, causes, ties)


def _explained(
    difference: Difference, fit: Comparison, causes: list[str], ties: set[str]
) -> Diagnosis:
    evidence = (*causes, *fit.conventions), tuple(sorted(ties | fit.ties)), fit.share_used
    verdict = REPAIRED if evidence[0] else ROUNDING
    return Diagnosis(verdict, difference, *evidence, shortened=frozenset(fit.shortened))


def _allowance(call: Call) -> int:
    """How many replays of this call take about a minute."""
    try:
        check_call(call, "python")
    except InputError:
        return 0
    size = call.problem.lot_size
    states = state_count(call.unit, call.problem) if call.unit in PROGRAMS else 1
    sizes_tried = size if call.unit == "bayes2" and states > 1 else min(size, 100)
    return int(_MINUTE / (states * size * sizes_tried))


def _hint(call: Call, difference: Difference) -> str:
    ours, theirs = difference.expected, as_number(str(difference.found))
    if isinstance(ours, float) and isinstance(theirs, Printed):
        own = length(theirs.text)
        if own.significant and abs(theirs - ours) <= 0.5 * 10.0**-own.decimals:
            return "its digits are right, but fewer than it prints elsewhere, or too few to judge"
        size = call.problem.lot_size
        if size > 1 and ours and math.isclose(theirs, ours * size, rel_tol=1e-4):
            return "that is N times ours: costs are for one item"
    if call.sizes == (call.problem.lot_size,) and difference.column in ("f", "c"):
        return "at n = N, give 0 as the 1983 FUNC does, or what the equations give"
    return ""


class _Inquiry:
    def __init__(self, call: Call, answer: Answer, margins: Margins) -> None:
        self._replayer, self.count = Replayer(call, answer, margins), 0
        self._has_rows = answer.rows is not None
        self._arithmetics = (True, False) if margins.precision == "single" else (False,)
        self._faults = _possible_faults(call, margins)

    def _replay(self, guess: Guess) -> Replay:
        self.count += 1
        return self._replayer(guess)

    def replays(self) -> Iterator[Replay]:
        """The simplest accounts first: ties, then repairs, then both."""
        starts = []
        for single in self._arithmetics:
            starts.append(self._replay(Guess(single, (), {})))
            yield starts[-1]
        # Two ties can pass for the repairs of extra-factor and rejects-all, so those wait.
        yield from self._with_ties(starts, every_tie=False)
        for start in list(starts):
            for replay in self._with_repairs(start):
                starts.append(replay)
                yield replay
        distinct = {(*_outcome(s), len(s.ties), s.guess.single): s for s in reversed(starts)}
        for start in sorted(reversed(distinct.values()), key=lambda s: -s.comparison.cells_done):
            yield from self._with_ties([start], every_tie=True)

    def _with_repairs(self, start: Replay) -> Iterator[Replay]:
        def having(*faults: str) -> Replay:
            return self._replay(start.guess._replace(repairs=faults))

        touching = []
        for fault in self._faults:
            yield (alone := having(fault))
            if _outcome(alone) != _outcome(start):
                touching.append(fault)
        yield (cured := having(*self._faults))
        yield having(*self._faults, PLAIN_SCAN)
        if touching or _outcome(cured) != _outcome(start):
            # The port may have some repairs and lack others.
            for fault in self._faults:
                yield (lacking := having(*(name for name in self._faults if name != fault)))
                if _outcome(lacking) != _outcome(cured):
                    touching.append(fault)
            touching = [name for name in self._faults if name in touching]
            for size in range(2, len(touching) + 1):
                yield from (having(*some) for some in combinations(touching, size))

    def _with_ties(self, starts: list[Replay], *, every_tie: bool) -> Iterator[Replay]:
        """Best first: the replay that got furthest has its ties flipped, the latest first."""
        queue: list[tuple[tuple[float, ...], int, Replay, Iterator[Mapping[Tie, bool]]]] = []
        order, seen = count(), set()

        def enter(replay: Replay) -> None:
            done = replay.comparison
            rank = -done.cells_done, _distance(done), len(replay.guess.forced)
            heappush(queue, (rank, next(order), replay, self._flips(replay, every_tie)))

        for start in starts:
            enter(start)
        furthest, patience = max(s.comparison.cells_done for s in starts), _PATIENCE
        while queue and patience:
            _, _, parent, flips = queue[0]
            if (flip := next(flips, None)) is None:
                heappop(queue)
                continue
            guess = parent.guess._replace(forced={**parent.guess.forced, **flip})
            if (key := (guess.single, frozenset(guess.forced.items()))) not in seen:
                seen.add(key)
                yield (replay := self._replay(guess))
                enter(replay)
                patience -= 1
                if replay.comparison.cells_done > furthest:
                    furthest, patience = replay.comparison.cells_done, _PATIENCE

    def _flips(self, replay: Replay, every_tie: bool) -> Iterator[Mapping[Tie, bool]]:
        column = replay.comparison.off.column if replay.comparison.off else ""
        visible = self._has_rows or column.startswith("plan")

        def matters(tie: Tie) -> bool:
            if tie.site.name == C_TIE:
                return column.split()[-1:] == ["c"]
            if tie.site.name in (LOOP_END, REJECT_LIMIT):
                return every_tie
            return visible or not tie.site.only_prints

        def nearness(tie: Tie) -> tuple[bool, bool, int]:
            row = replay.ties[tie][1]  # those of this row, then those before the first
            return row != replay.comparison.rows_done, row != 0, -row

        ties = sorted(filter(matters, replay.ties), key=nearness)
        groups: dict[object, list[Tie]] = {}
        for tie in ties:
            groups.setdefault(_group(tie), []).append(tie)
        for members in groups.values():
            flipped = [{tie: not replay.ties[tie][0]} for tie in members]
            if len(members) == 1:
                yield from flipped
            elif members[0].site.name == LOOP_END:
                yield from (dict.fromkeys(members, outcome) for outcome in (False, True))
                yield from flipped[:1] + flipped[-1:]
            else:  # any one of several equal sizes can win
                yield dict.fromkeys(members, False)
                yield from ({tie: tie == winner for tie in members} for winner in members)

    def least(self, found: Replay) -> Replay:
        """Takes out each repair that the account does not need, the bluntest first."""
        for fault in reversed(found.guess.repairs):
            fewer = tuple(name for name in found.guess.repairs if name != fault)
            replay = self._replay(found.guess._replace(repairs=fewer))
            if replay.fits and replay.gained <= found.gained:
                found = replay
        return found


def _possible_faults(call: Call, margins: Margins) -> tuple[str, ...]:
    problem, unit = call.problem, call.unit
    in_func = {"extra-factor", "underflow"}
    possible = {"func": in_func, "fibon": in_func | {"stale-c", "short-scan", "same-probe"}}.get(
        unit, set(REPAIRS)
    )
    # No factor of g(0) is below this.
    factor = (problem.t0 - problem.r0) / (problem.t0 + 2 * margins.items)
    ruled_out = {
        "extra-factor": short(problem.t0),
        "underflow": -margins.items * math.log2(factor) < 120,
        "rejects-all": unit == "bayes2" or margins.lots == 1,
        "wide-bound": unit != "bayes4",
    }
    return tuple(name for name in REPAIRS if name in possible and not ruled_out.get(name))


def _group(tie: Tie) -> object:
    """Ties that are decided together."""
    if tie.site.name == LOOP_END:  # t + n is rounded alike up to the next power of 2
        return tie.state, math.frexp(tie.state[0] + float(tie.which))[1]  # type: ignore[arg-type]
    if tie.site.scanning and isinstance(tie.which, tuple):
        return tie.site, tie.state, tie.which[1] if tie.site.only_prints else None
    return tie


def _outcome(replay: Replay) -> tuple[object, ...]:
    return replay.comparison.cells_done, replay.comparison.off


def _distance(comparison: Comparison) -> float:
    """How far the cell that is off is from ours, if it is a cost."""
    off = comparison.off
    if off and isinstance(off.expected, float):
        try:
            gap = abs(off.expected - float(str(off.found).replace("D", "E")))
        except ValueError:
            return math.inf
        return float(f"{gap:.3e}") if math.isfinite(gap) else math.inf
    return math.inf
