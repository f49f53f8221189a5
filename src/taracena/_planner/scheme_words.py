"""A switching scheme as a page for an inspector, and its replay on the record."""

from collections.abc import Iterator, Sequence

from taracena._formats.plan_words import instruction, span
from taracena._formats.terminal import columns, counted, paragraph
from taracena._model.lots import Lots
from taracena._planner.schemes.steps import Replay, Scheme, Step, branches

from .words import fate_of_lot, money


def scheme_lines(scheme: Scheme, lots: Lots) -> Iterator[str]:
    """The table of steps that an inspector follows."""
    size = lots.problem.lot_size
    rule = "Start at step 0. Do what the step says, and go to the next step for the next lot."
    if any(step.plan.n > min(lots.sizes) for step in scheme):
        rule += " If a lot is smaller than the sample, inspect all of it."
    rows = [("step", "do this", "defectives", "this lot", "next step")]
    for number, step in enumerate(scheme):
        head = str(number), step_words(step, size)
        for found, fate, following in branch_words(step, size):
            rows.append((*head, found, fate, str(following)))
            head = "", ""
    yield from (paragraph(rule), "", *columns(rows, "><<<>"))


def step_words(step: Step, size: int) -> str:
    """What the step does with a lot, without its acceptance number."""
    n = step.plan.n
    return f"inspect {counted(n, 'item')}" if 0 < n < size else instruction(step.plan, size)


def branch_words(step: Step, size: int) -> Iterator[tuple[str, str, int]]:
    """The defectives found, what becomes of the lot, and the next step."""
    n = step.plan.n
    for (first, last, following), accept in branches(step):
        if n == 0:
            found = ""
        elif first < last == n:
            found = f"{first} or more"
        else:
            found = span(first, last)
        yield found, fate_of_lot(n, size, accept), following


def replay_lines(replays: Sequence[Replay], past_lots: int, size: int) -> Iterator[str]:
    """What each plan would have done with the lots of the record, and how far to trust that."""
    rows = [("plan", "lots sampled", "items inspected", "lots rejected", "cost")]
    rows += [
        (name, f"{sampled:,.1f}", f"{inspected:,.0f}", f"{rejected:,.1f}", money(cost))
        for name, sampled, inspected, rejected, cost, _ in replays
    ]
    notes = []
    if replays:
        yield f"On the {counted(past_lots, 'lot')} of the record, taken as lots of {size:,}:"
        yield from ("", *columns(rows, "<>>>>"), "")
        notes.append("These are averages over the samples that could have been drawn.")
    shown = {each.name: each for each in replays}
    for name, words in (("ours", "our scheme"), ("in use", "the plan in use")):
        if (each := shown.get(name)) is None:
            notes.append(
                f"The samples on record are too small to show what {words} would have done."
            )
        elif each.filled_in >= 0.5:
            notes.append(
                f"For {words}, {each.filled_in:,.0f} items lie beyond the samples on record, and "
                "are filled in at the fitted rate."
            )
    if "ours" in shown:
        notes.append("Ours was made from these same lots, which favours it.")
        if "in use" in shown:
            notes.append("So the difference in cost is not a saving to expect.")
    yield paragraph(" ".join(notes))
