"""The order in which replays are tried, in search of one that gives a port's answer."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from heapq import heappop, heappush
from itertools import combinations, count, islice
from typing import NamedTuple, cast

from taracena._model.call import Call
from taracena._programs.repairs import REPAIRS

from .answers.port_answer import Answer
from .compare import C_TIE, Comparison
from .margins import Margins, are_brief_fractions
from .replay import PLAIN_SCAN, Guess, ReplayedRun, Replayer
from .ties import LOOP_END, REJECT_LIMIT
from .watching import Tie

_PATIENCE = 60  # how many replays may get no further into the answer before a search gives up
_PATIENCE_WHEN_BEHIND = 6  # the same, if other repairs got further without any flipped tie
_SAFE_EXPONENT = -120  # a g(0) above 2 to this power underflows in no arithmetic, not in 32 bits
_FAULTS_OF_FUNC = ("extra-factor", "underflow")
_FAULTS_OF_FIBON = (*_FAULTS_OF_FUNC, "stale-c", "short-scan", "same-probe")

Outcomes = Mapping[Tie, bool]


class _Lead(NamedTuple):
    """A replay whose ties are still to be flipped. The most promising lead sorts first."""

    minus_cells_done: int  # the number of cells that agree, negated so that the most sort first
    distance: float
    ties_forced: int
    arrival: int  # no two leads share it, so the fields below are never compared
    replay: ReplayedRun
    flips: Iterator[Outcomes]


class Inquiry:
    """A search for the replay that gives one answer. ``count`` is the number of replays made."""

    def __init__(self, call: Call, answer: Answer, margins: Margins) -> None:
        self.count = 0
        self._replayer = Replayer(call, answer, margins)
        self._idle_flips: set[object] = set()  # each with the ending that it did not change
        self._has_rows = answer.rows is not None
        self._faults = possible_faults(call, margins)
        self._first_guesses = [Guess(single=False, repairs=(), forced={})]
        if margins.precision == "single":
            self._first_guesses.insert(0, Guess(single=True, repairs=(), forced={}))

    def replays(self) -> Iterator[ReplayedRun]:
        """Tries the simplest accounts first: ties, then repairs, then both."""
        unrepaired = []
        for guess in self._first_guesses:
            unrepaired.append(self._replay(guess))
            yield unrepaired[-1]
        # Two ties can pass for the repairs of extra-factor and rejects-all, so those wait.
        yield from self._with_ties(unrepaired, _PATIENCE, every_tie=False)

        starts = list(unrepaired)
        for start in unrepaired:
            for replay in self._with_repairs(start):
                starts.append(replay)
                yield replay

        # Of the replays that ended alike, the first has the fewest repairs and stands for all.
        distinct: dict[object, ReplayedRun] = {}
        for start in starts:
            distinct.setdefault((_ending(start), len(start.ties), start.guess.single), start)
        furthest = max(start.comparison.cells_done for start in starts)
        for start in sorted(distinct.values(), key=lambda start: -start.comparison.cells_done):
            is_behind = start.guess.repairs and start.comparison.cells_done < furthest
            patience = _PATIENCE_WHEN_BEHIND if is_behind else _PATIENCE
            yield from self._with_ties([start], patience, every_tie=True)

    def likeliest(self) -> Iterator[ReplayedRun]:
        """Tries only the accounts of a port that has no 1983 fault at all."""
        for guess in self._first_guesses:
            yield self._replay(guess._replace(repairs=self._faults))
            yield self._replay(guess._replace(repairs=(*self._faults, PLAIN_SCAN)))

    def simplest(self, fitting: ReplayedRun) -> ReplayedRun:
        """Takes out each repair that the account does not need, the bluntest first."""
        for fault in reversed(fitting.guess.repairs):
            fewer = tuple(name for name in fitting.guess.repairs if name != fault)
            replay = self._replay(fitting.guess._replace(repairs=fewer))
            scan_takes_its_place = replay.scan_gained and not fitting.scan_gained
            if replay.fits and not scan_takes_its_place:
                fitting = replay
        return fitting

    def _replay(self, guess: Guess) -> ReplayedRun:
        self.count += 1
        return self._replayer(guess)

    def _with_repairs(self, start: ReplayedRun) -> Iterator[ReplayedRun]:
        """Tries each repair alone, then all of them, then each set of those that matter."""

        def having(*faults: str) -> ReplayedRun:
            return self._replay(start.guess._replace(repairs=faults))

        mattering = set()
        for fault in self._faults:
            alone = having(fault)
            yield alone
            if _ending(alone) != _ending(start):
                mattering.add(fault)
        cured = having(*self._faults)
        yield cured
        yield having(*self._faults, PLAIN_SCAN)
        if not mattering and _ending(cured) == _ending(start):
            return

        # The port may have some repairs and lack others.
        for fault in self._faults:
            lacking = having(*(name for name in self._faults if name != fault))
            yield lacking
            if _ending(lacking) != _ending(cured):
                mattering.add(fault)
        in_order = [name for name in self._faults if name in mattering]
        for size in range(2, len(in_order) + 1):
            for some in combinations(in_order, size):
                yield having(*some)

    def _with_ties(
        self, starts: list[ReplayedRun], patience: int, *, every_tie: bool
    ) -> Iterator[ReplayedRun]:
        """Flips the ties of whichever replay has got furthest into the answer."""
        leads: list[_Lead] = []
        arrivals = count()

        def add_lead(replay: ReplayedRun, cells_done: int) -> None:
            rank = -cells_done, _distance(replay.comparison), len(replay.guess.forced)
            heappush(leads, _Lead(*rank, next(arrivals), replay, self._flips(replay, every_tie)))

        for start in starts:
            if patience == _PATIENCE:
                yield from self._screened(start, every_tie)
            add_lead(start, start.comparison.cells_done)
        furthest = max(start.comparison.cells_done for start in starts)
        tried = set()
        while leads and patience > 0:
            lead = leads[0]
            flip = next(lead.flips, None)
            if flip is None:
                heappop(leads)
                continue
            guess = lead.replay.guess._replace(forced={**lead.replay.guess.forced, **flip})
            key = _key(guess)
            if key in tried:
                continue
            tried.add(key)
            patience -= 1
            # A flip that changed nothing is not tried again under repairs that change nothing.
            flip_and_ending = key, _ending(lead.replay)
            if flip_and_ending in self._idle_flips:
                continue
            replay = self._replay(guess)
            yield replay
            cells_done = replay.comparison.cells_done
            if _ending(replay) == _ending(lead.replay):
                self._idle_flips.add(flip_and_ending)
                cells_done = -lead.minus_cells_done  # It may have more cells, but is no further on.
            add_lead(replay, cells_done)
            if cells_done > furthest:
                furthest, patience = cells_done, _PATIENCE

    def _screened(self, start: ReplayedRun, every_tie: bool) -> Iterator[ReplayedRun]:
        """Finds many idle flips with one replay, where there are more flips than will be tried.

        Ties in different states are flipped together. If that changes nothing, none of them would.
        """
        flips = list(islice(self._flips(start, every_tie), _PATIENCE))
        if len(flips) < _PATIENCE:
            return
        ending = _ending(start)
        turns: Counter[object] = Counter()
        rounds: dict[object, dict[object, Outcomes]] = defaultdict(dict)
        for flip in flips:
            flip_and_ending = _key(start.guess._replace(forced=flip)), ending
            if flip_and_ending not in self._idle_flips:
                site, state, _ = next(iter(flip))
                turns[site, state] += 1
                rounds[site, turns[site, state]][flip_and_ending] = flip
        for together in rounds.values():
            if len(together) > 2:
                forced = {tie: way for flip in together.values() for tie, way in flip.items()}
                replay = self._replay(start.guess._replace(forced=forced))
                yield replay
                if _ending(replay) == ending:
                    self._idle_flips.update(together)

    def _flips(self, replay: ReplayedRun, every_tie: bool) -> Iterator[Outcomes]:
        """Lists other ways to decide a replay's ties, those nearest to its difference first."""
        off = replay.comparison.off
        column = "" if off is None else off.column
        shows_rows = self._has_rows or column.startswith("plan")

        def matters(tie: Tie) -> bool:
            if tie.site.name == C_TIE:
                return column in ("c", "plan c")
            if tie.site.name in (LOOP_END, REJECT_LIMIT):
                return every_tie
            return shows_rows or not tie.site.only_prints

        def turn(tie: Tie) -> float:
            """The ties of the row that differs come first, then those before any row."""
            row = replay.ties[tie].row
            if row == replay.comparison.rows_done:
                return 0
            if row == 0:
                return 1
            return 2 + replay.comparison.rows_done - row  # the rest follow, the latest first

        groups: dict[object, list[Tie]] = {}
        for tie in sorted(filter(matters, replay.ties), key=turn):
            groups.setdefault(_group(tie), []).append(tie)
        for ties in groups.values():
            first, last = ties[0], ties[-1]
            if len(ties) == 1:
                yield {first: not replay.ties[first].outcome}
            elif first.site.name == LOOP_END:
                yield dict.fromkeys(ties, False)
                yield dict.fromkeys(ties, True)
                yield {first: not replay.ties[first].outcome}
                yield {last: not replay.ties[last].outcome}
            else:  # any one of several equal sizes can win
                yield dict.fromkeys(ties, False)
                for winner in ties:
                    yield {tie: tie == winner for tie in ties}


def possible_faults(call: Call, margins: Margins) -> tuple[str, ...]:
    """Returns the faults that can strike this call, in the order of REPAIRS."""
    problem, unit = call.problem, call.unit
    if unit == "func":
        possible = set(_FAULTS_OF_FUNC)
    elif unit == "fibon":
        possible = set(_FAULTS_OF_FIBON)
    else:
        possible = set(REPAIRS)

    if are_brief_fractions(problem.t0):
        possible.discard("extra-factor")
    least_factor = (problem.t0 - problem.r0) / (problem.t0 + 2 * margins.items)  # of g(0)
    if margins.items * math.log2(least_factor) > _SAFE_EXPONENT:
        possible.discard("underflow")
    if unit == "bayes2" or margins.lots == 1:
        possible.discard("rejects-all")
    if unit != "bayes4":
        possible.discard("wide-bound")
    return tuple(name for name in REPAIRS if name in possible)


def _group(tie: Tie) -> object:
    """Returns a key that is the same for the ties that are decided together."""
    site = tie.site
    if site.name == LOOP_END:
        # t + n is rounded alike up to the next power of 2.
        (t,), n = tie.state, cast(float, tie.label)
        _, exponent = math.frexp(t + float(n))
        return t, exponent
    if site.scanning and site.compares_sizes:
        return site, tie.state
    if site.scanning:
        # BAYES2 scans the sizes of a state once for each number of lots left.
        _, lots_left = cast(tuple[int, int], tie.label)
        return site, tie.state, lots_left
    return tie


def _key(guess: Guess) -> object:
    """Returns what tells one guess about the ties from another."""
    return guess.single, frozenset(guess.forced.items())


def _ending(replay: ReplayedRun) -> object:
    """Returns the difference that stopped a replay, or else how many rows it got through."""
    off = replay.comparison.off
    if off is None:
        return replay.comparison.rows_done
    if isinstance(off.expected, float):
        return off._replace(expected=f"{off.expected:.13e}")  # A repair may move the last bits.
    return off


def _distance(comparison: Comparison) -> float:
    """Returns how far the cell that is off lies from ours, if that cell is a real number."""
    off = comparison.off
    if off is None or not isinstance(off.expected, float):
        return math.inf
    try:
        gap = abs(off.expected - float(str(off.found).replace("D", "E")))
    except ValueError:
        return math.inf
    if not math.isfinite(gap):
        return math.inf
    return float(f"{gap:.3e}")  # so that last bits do not decide which lead comes first
