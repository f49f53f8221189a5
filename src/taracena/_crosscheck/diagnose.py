"""Gives a port's answer its verdict, by looking for a replay that gives the same answer."""

from collections.abc import Iterable
from enum import Enum, auto
from itertools import islice
from typing import NamedTuple

from taracena._model.arithmetic import IEEE
from taracena._model.call import Call, Output
from taracena._model.checks import InputError
from taracena._model.limits import check_call, state_count
from taracena._model.result import PROGRAMS, Result
from taracena._programs.engines import call_on, engine_named
from taracena._programs.variants import port_copy

from .answers.port_answer import Answer
from .compare import Comparison, Difference, are_identical
from .conventions import SIZE_BOUND, RowsByState
from .inquiry import Inquiry
from .margins import Margins
from .replay import PLAIN_SCAN, ReplayedRun
from .ties import SCAN

IDENTICAL, ROUNDING, REPAIRED, WRONG = "identical", "rounding", "repaired", "wrong"
# A replay's work is its states, times the sample sizes tried in each, times the lot size.
_WORK_IN_A_MINUTE = 4e9
_QUICK_REPLAYS_IN_A_MINUTE = 100_000
_SIZES_IN_A_SEARCH = 100  # about the most that SEARCH tries
CYBER_SLOWNESS = 40  # how many times as long a replay takes in the Cyber's arithmetic
_IN_DOUBLES = "our Python port, replayed in IEEE doubles, goes the same way"
_IN_SINGLES = "our Python port, replayed in 32-bit reals, goes the same way"
_TOO_LARGE = "The deck is too large to replay in full, so try a smaller one."
_ENGINES_DIFFER = (
    "Our own Python port differs from our Fortran on this deck, so no replay of it can explain "
    "anything. Give the deck to `taracena crosscheck --deck`, without --against."
)


class Effort(Enum):
    """How hard to look for a replay."""

    NONE = auto()  # for a stored answer that our engines do not give
    HASTY = auto()  # only the likeliest replays are made, unless replays are quick
    FULL = auto()


class Diagnosis(NamedTuple):
    """A verdict and its evidence."""

    verdict: str
    difference: Difference | None = None
    causes: tuple[str, ...] = ()  # the faults that the port repairs, and its own conventions
    ties: tuple[str, ...] = ()  # the near-ties that went the other way
    share_used: float = 0.0  # the largest share of its margin that any number took
    remark: str = ""  # why there is no answer, or what limits the verdict
    shortened: frozenset[str] = frozenset()  # the columns that agree only to the digits printed
    notes: tuple[str, ...] = ()  # sentences about the difference, from explain.py
    compared: frozenset[str] = frozenset()  # the keys whose values were compared
    left_out: frozenset[str] = frozenset()  # the keys that the run needs, and the port did not give
    is_hasty: bool = False  # whether a replay that was not tried may yet explain it


def diagnose(call: Call, ours: Output, answer: Answer, precision: str, effort: Effort) -> Diagnosis:
    """Judges an answer against our output."""
    diagnosis = _in_one_arithmetic(call, ours, answer, precision, effort)
    if diagnosis.verdict != WRONG or call.arithmetic == IEEE or effort is Effort.NONE:
        return diagnosis
    # Doubles can part from the Cyber at more ties than the search for a replay can follow.
    call = call._replace(arithmetic=IEEE)
    ours = call_on(engine_named(None), call)
    in_doubles = _in_one_arithmetic(call, ours, answer, precision, effort)
    if in_doubles.verdict == WRONG:
        return diagnosis
    return in_doubles._replace(
        verdict=ROUNDING if in_doubles.verdict == IDENTICAL else in_doubles.verdict,
        difference=diagnosis.difference,
        ties=(*in_doubles.ties, _IN_DOUBLES),
    )


def _in_one_arithmetic(
    call: Call, ours: Output, answer: Answer, precision: str, effort: Effort
) -> Diagnosis:
    """Matches the port's rows with ours by their places, by their states, or in both ways."""
    margins = Margins(call, precision)
    by_place = None
    # Rows with kinds are held to our layout first, since a tie or a repair can change it too.
    if not answer.rows or "kind" in answer.rows[0]:
        by_place = _judge(call, ours, answer, margins, effort)
        if by_place.verdict != WRONG or _has_our_layout(answer, ours):
            return by_place
    try:
        rows = RowsByState(answer.rows or (), call)
    except LookupError:
        if by_place is None:
            return _judge(call, ours, answer, margins, effort)
        return by_place
    by_state = _judge(call, ours, answer._replace(rows=rows), margins, effort)
    if by_place is not None and by_state.verdict == WRONG and rows.has_short_cuts:
        return by_place
    return by_state


def _has_our_layout(answer: Answer, ours: Output) -> bool:
    if not answer.rows or not isinstance(ours, Result):
        return True
    their_layout = [(cells.get("stage"), cells.get("kind")) for cells in answer.rows]
    return their_layout == [(row.stage, row.kind) for row in ours.rows]


def _judge(call: Call, ours: Output, answer: Answer, margins: Margins, effort: Effort) -> Diagnosis:
    """Compares the answer with our run, and then with replays until one fits."""
    direct = Comparison(call, answer, margins).of(ours)
    as_it_stands = Diagnosis(
        verdict=IDENTICAL if direct.first is None else WRONG,
        difference=direct.off,
        compared=direct.compared,
        left_out=frozenset(direct.left_out),
    )
    if direct.first is None:
        return as_it_stands
    if direct.off is None:
        # A convention is more worth showing than a last bit.
        shown = next(iter(direct.conventions.values()), direct.first)
        return _explained(shown, direct)
    if effort is Effort.NONE:
        return as_it_stands

    allowance = _allowance(call)
    inquiry = Inquiry(call, answer, margins)
    nearest, most_cells = None, direct.cells_done
    is_in_haste = effort is Effort.HASTY and allowance < _QUICK_REPLAYS_IN_A_MINUTE
    for replay in islice(inquiry.likeliest() if is_in_haste else inquiry.replays(), allowance):
        if replay.fits:
            if not _replays_speak_for(call, ours):
                return as_it_stands._replace(remark=_ENGINES_DIFFER)
            return _replayed(call, direct.off, replay if is_in_haste else inquiry.simplest(replay))
        if replay.comparison.cells_done > most_cells:
            nearest, most_cells = replay, replay.comparison.cells_done
    if is_in_haste:
        return as_it_stands._replace(is_hasty=True)
    if inquiry.count >= allowance:
        return as_it_stands._replace(remark=_TOO_LARGE)

    # Blame no difference that a repair explains, where another follows it that none does.
    if nearest is not None and nearest.guess.repairs:
        later = nearest.comparison.off
        if later is not None and later.place != direct.off.place:
            remark = (
                "Our value is from a replay with 1983 faults repaired, which explains an earlier "
                f"difference in {direct.off.column}."
            )
            left_out = frozenset(nearest.comparison.left_out)
            return as_it_stands._replace(difference=later, remark=remark, left_out=left_out)
    return as_it_stands


def _replays_speak_for(call: Call, ours: Output) -> bool:
    """Tells whether the source that replays start from gives our output, to the last bit.

    If it does not, a replay could fit only because the port shares a slip with that source.
    """
    try:
        return are_identical(call, ours, call_on(port_copy({}), call))
    except (ArithmeticError, LookupError, ValueError):
        return False


def _replayed(call: Call, difference: Difference, replay: ReplayedRun) -> Diagnosis:
    """Names the repairs and the ties of a replay that fits."""
    causes = [name for name in replay.guess.repairs if name != PLAIN_SCAN]
    ties = {tie.site.name for tie in replay.guess.forced}
    if replay.scan_gained:
        causes.append("two-dips" if call.unit == "fibon" else SIZE_BOUND)
    elif PLAIN_SCAN in replay.guess.repairs:
        ties.add(SCAN)
    if replay.guess.single and not (causes or ties or replay.comparison.ties):
        ties.add(_IN_SINGLES)
    return _explained(difference, replay.comparison, causes, ties)


def _explained(
    difference: Difference, fit: Comparison, causes: Iterable[str] = (), ties: Iterable[str] = ()
) -> Diagnosis:
    all_causes = (*causes, *fit.conventions)
    return Diagnosis(
        verdict=REPAIRED if all_causes else ROUNDING,
        difference=difference,
        causes=all_causes,
        ties=tuple(sorted(fit.ties.union(ties))),
        share_used=fit.share_used,
        shortened=frozenset(fit.shortened),
        compared=fit.compared,
        left_out=frozenset(fit.left_out),
    )


def _allowance(call: Call) -> int:
    """Returns how many replays of this call take about a minute."""
    try:
        check_call(call, "python")
    except InputError:
        return 0
    lot_size = call.problem.lot_size
    states = state_count(call.unit, call.problem) if call.unit in PROGRAMS else 1
    tries_every_size = call.unit == "bayes2" and states > 1
    sizes_tried = lot_size if tries_every_size else min(lot_size, _SIZES_IN_A_SEARCH)
    slowness = 1 if call.arithmetic == IEEE else CYBER_SLOWNESS
    return int(_WORK_IN_A_MINUTE / (slowness * states * sizes_tried * lot_size))
