"""Which faults of the 1983 code change the answer of one run, for a baseline to say."""

from taracena._model.arithmetic import IEEE
from taracena._model.call import Call, Output
from taracena._model.checks import InputError
from taracena._model.cyber import CyberStop
from taracena._model.limits import check_call, state_count
from taracena._model.result import PROGRAMS, Choice, Result
from taracena._programs.engines import call_on, engine_named
from taracena._programs.repairs import repaired

from .answers.port_answer import Answer, read_answer
from .checks import is_all_finite
from .compare import Comparison
from .diagnose import CYBER_SLOWNESS
from .inquiry import possible_faults
from .margins import Margins

# Repairs run in Python, about 100 times slower than the Fortran. This much takes up to 10 s.
_MOST_WORK = 1e8


def faults_of(call: Call, ours: Output) -> tuple[str, ...] | None:
    """Names the faults that must be repaired to give the answer of a run that has none.

    Costs count as equal within the margin for rounding, and the sizes that SEARCH or FIBON tries
    on its way are no part of the answer. Returns None if the repaired runs cannot be made.
    """
    if not _is_quick_to_repair(call):
        return None if is_all_finite(ours) else ("underflow",)
    try:
        faults = _needed_repairs(call, ours)
    except CyberStop:
        return None
    return faults + (ours.departures if isinstance(ours, Result) else ())


def _needed_repairs(call: Call, ours: Output) -> tuple[str, ...]:
    margins = Margins(call, "double")
    possible = possible_faults(call, margins)
    # Repairing wide-bound would hide the faults of the search that it exposes, so it stands apart.
    others = _without(possible, "wide-bound")
    cured = call_on(repaired(*others), call)
    right_answer = _without_its_path(call, cured)

    def is_right(output: Output) -> bool:
        return Comparison(call, right_answer, margins).of(output).off is None

    def are_enough(repairs: tuple[str, ...]) -> bool:
        return is_right(call_on(repaired(*repairs), call) if repairs else ours)

    needed = () if is_right(ours) else others
    if needed and call.arithmetic != IEEE:  # Doubles are far quicker, and mostly need the same.
        in_doubles = call._replace(arithmetic=IEEE)
        likely = _needed_repairs(in_doubles, call_on(engine_named(None), in_doubles))
        likely = tuple(name for name in others if name in likely)
        if are_enough(likely):
            needed = likely
    for fault in reversed(needed):  # The bluntest repair is the last, and goes first.
        if are_enough(_without(needed, fault)):
            needed = _without(needed, fault)

    if "wide-bound" in possible and not are_enough((*needed, "wide-bound")):
        needed += ("wide-bound",)
    if (
        call.unit == "fibon"
        and isinstance(cured, Choice)
        and _has_cheaper_size(call, cured, margins)
    ):
        needed += ("two-dips",)
    return needed


def _without(faults: tuple[str, ...], fault: str) -> tuple[str, ...]:
    return tuple(name for name in faults if name != fault)


def _without_its_path(call: Call, output: Output) -> Answer:
    answer = read_answer(call.unit, output)
    fields = {key: x for key, x in answer.fields.items() if key not in ("probes", "departures")}
    return answer._replace(fields=fields)


def _has_cheaper_size(call: Call, choice: Choice, margins: Margins) -> bool:
    """FIBON has no repair for two-dips, so every size of its list is tried here."""
    func = repaired("extra-factor", "underflow").func
    least = min(func(call.problem, n, arithmetic=call.arithmetic).cost for n in set(call.sizes))
    return choice.cost - least > margins.cost(least)


def _is_quick_to_repair(call: Call) -> bool:
    """A repaired search tries every size, in each state and in the lots that a method pools."""
    try:
        check_call(call, "python")
    except InputError:
        return False
    problem = call.problem
    if call.sizes:
        work = sum(call.sizes)
    elif call.unit in PROGRAMS:
        work = state_count(call.unit, problem) * problem.lot_size**2
        work += (problem.lots - 1) * (problem.lots * problem.lot_size) ** 2
    else:
        work = problem.lot_size**2
    slowness = 1 if call.arithmetic == IEEE else CYBER_SLOWNESS
    return slowness * work <= _MOST_WORK
