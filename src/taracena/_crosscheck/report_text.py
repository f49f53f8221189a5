"""A cross-check as text."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from taracena._formats.deck import show_call, write_call
from taracena._formats.terminal import columns, counted, paragraph
from taracena._model.arithmetic import IEEE
from taracena._model.call import SUBROUTINES, UNITS
from taracena._model.checks import InputError
from taracena._model.fields import FIELDS
from taracena._model.problem import describe

from .batch import batch_line
from .checks import EXCUSED, NO_ANSWER, Finding
from .conventions import CONVENTIONS
from .coverage import (
    BEFORE_LAST_LOT,
    COSTS_AND_PRIOR,
    KeyCoverage,
    Span,
    key_coverage,
    range_covered,
)
from .diagnose import IDENTICAL, ROUNDING, WRONG
from .outcome import EXPLAINED, VERDICTS, Outcome
from .outside import TIMED_OUT, UNREADABLE
from .spelling import Spelling

_VERDICT_WORDS = {
    TIMED_OUT: "timed out",
    UNREADABLE: "printed an unreadable answer",
    EXCUSED: "not judged: the 1983 code fails too (docs/thesis/faults.md)",
}
_ENGINE_WORDS = {"fortran": "The Fortran", "python": "The Python port"}


def report_text(outcome: Outcome, spelling: Spelling) -> str:
    return "\n".join(_lines(outcome, spelling))


def _lines(outcome: Outcome, spelling: Spelling) -> Iterator[str]:
    if outcome.build_fault and not outcome.findings:
        yield f"FAILED: nothing was checked, because {outcome.build_fault}."
        return
    yield from outcome.heading
    yield ""
    yield from _count_lines(outcome)
    yield ""
    if details := [*_coverage_lines(outcome), *_explanation_lines(outcome)]:
        yield from details
        yield ""
    if outcome.failure is not None:
        yield from _failure_lines(outcome, outcome.failure, spelling)
    elif outcome.build_fault:
        yield "FAILED, although the runs above show no difference."
        yield from _engine_lines(outcome)
    else:
        if outcome.passed:
            yield from _range_lines(outcome)
        yield _last_line(outcome)


def _count_lines(outcome: Outcome) -> list[str]:
    """Returns a line for each unit and verdict. Stored runs come after the others."""
    counts = Counter((found.recorded, found.call.unit, found.verdict) for found in outcome.findings)
    rows = []
    for recorded in (False, True):
        for unit in UNITS:
            label = f"recorded {unit}" if recorded else unit
            for verdict in VERDICTS:
                if runs := counts[recorded, unit, verdict]:
                    rows.append((label, f"{runs:,}", _VERDICT_WORDS.get(verdict, verdict)))
    return columns(rows, "<><")


def _coverage_lines(outcome: Outcome) -> Iterator[str]:
    keys_in_words = {keys.unit: _keys_words(keys) for keys in key_coverage(outcome)}
    for units, words in _alike(keys_in_words):
        yield paragraph(f"Compared in {units}: {words}.", hanging="  ")
    if ignored := sorted({key for finding in outcome.findings for key in finding.ignored}):
        yield paragraph(f"Unknown keys, not compared: {', '.join(ignored)}.", hanging="  ")


def _keys_words(keys: KeyCoverage) -> str:
    def with_its_runs(key: str) -> str:
        runs = keys.comparisons[key]
        return key if runs == keys.runs else f"{key} (in {runs:,} of {keys.runs:,} runs)"

    compared = keys.compared
    in_plan = [key for key in keys.comparisons if key.startswith("plan.")]
    compared += [key for key in in_plan if keys.comparisons[key] < keys.comparisons["plan"]]
    not_compared = keys.not_compared
    if "rows.value" in keys.comparisons:  # The last row holds V and the plan.
        not_compared = [key for key in not_compared if key not in ("value", "plan")]
    words = ", ".join(map(with_its_runs, compared))
    if not_compared:
        words += f"; not compared: {', '.join(not_compared)}"
    return words


def _alike(words_of_each_unit: dict[str, str]) -> Iterator[tuple[str, str]]:
    """Joins the names of the units that have the same words."""
    units_with: dict[str, list[str]] = {}
    for unit, words in words_of_each_unit.items():
        units_with.setdefault(words, []).append(unit)
    for words, units in units_with.items():
        yield ", ".join(units), words


def _range_lines(outcome: Outcome) -> Iterator[str]:
    """Says how far the problems of a check that has passed went."""
    symbols = {field.name: field.symbol for field in FIELDS}
    symbols[BEFORE_LAST_LOT] = "items before the last lot"
    covered = range_covered(outcome)
    yield "The pass covers these ranges, though not every combination within them:"
    for names in (COSTS_AND_PRIOR, ("lots", "lot_size", BEFORE_LAST_LOT)):
        spans_in_words = {
            unit: "; ".join(
                f"{symbols[name]} {_span(spans[name])}" for name in names if name in spans
            )
            for unit, spans in covered.items()
        }
        for units, words in _alike(spans_in_words):
            yield paragraph(f"{units}: {words}", "  ", hanging="    ")
    yield ""


def _span(span: Span) -> str:
    least, greatest = (f"{end:,.10g}" for end in span)
    return least if least == greatest else f"{least} to {greatest}"


def _explanation_lines(outcome: Outcome) -> Iterator[str]:
    """Says what accounts for the runs that are neither identical nor wrong."""
    if outcome.digits:
        yield _digits_line(outcome.digits)
    elif outcome.verdicts[ROUNDING]:
        used = max(finding.diagnosis.share_used for finding in outcome.findings)
        yield f"Rounding: no number used more than {max(used, 0.01):.0%} of its margin."
    faults = {name: runs for name, runs in outcome.repaired.items() if name not in CONVENTIONS}
    conventions = {_cause_words(name): runs for name, runs in outcome.conventions.items()}
    yield from _listed("Ties that went the other way, in runs:", outcome.ties)
    avoided = "Runs in which a 1983 fault changes our answer but not yours"
    yield from _listed(f"{avoided} (docs/thesis/faults.md):", faults)
    yield from _listed("Conventions of its own, in runs (docs/ports/verdicts.md):", conventions)


def _listed(title: str, counts: dict[str, int]) -> Iterator[str]:
    if counts:
        yield title
        yield from columns([(f"{runs:,}", name) for name, runs in counts.items()], "><")


def _cause_words(name: str) -> str:
    return f"{name}: {CONVENTIONS[name]}" if name in CONVENTIONS else name


def _digits_line(digits: dict[str, dict[str, int]]) -> str:
    nouns = {"decimals": "decimal", "significant": "significant digit"}
    keys_with: dict[str, list[str]] = {}
    for key, printed in digits.items():
        for kind, count in printed.items():
            keys_with.setdefault(counted(count, nouns[kind]), []).append(key)
    held = "; ".join(f"{', '.join(keys)} to {words}" for words, keys in keys_with.items())
    return paragraph(f"Compared only to the digits printed: {held}.", hanging="  ")


def _last_line(outcome: Outcome) -> str:
    """Sums up a check in which no run has failed."""
    if outcome.agreeing_runs == 0:
        return "FAILED: nothing could be compared."
    verdicts, runs = outcome.verdicts, counted(outcome.agreeing_runs, "run")
    left_out = ""
    if verdicts[EXCUSED]:
        left_out = f"; {verdicts[EXCUSED]:,} more had no 1983 answer to compare"
    if outcome.agreeing_runs == verdicts[IDENTICAL]:
        return f"No difference in {runs}{left_out}."
    kinds = [f"{verdicts[kind]:,} {kind}" for kind in (IDENTICAL, *EXPLAINED) if verdicts[kind]]
    return f"Passed: nothing wrong in {runs} ({', '.join(kinds)}){left_out}."


def _failure_lines(outcome: Outcome, finding: Finding, spelling: Spelling) -> Iterator[str]:
    yield from _failure_title(outcome, finding, spelling)
    yield f"  {finding.headline}"
    for note in finding.notes:
        yield paragraph(note, "  ")
    for name in finding.diagnosis.causes + finding.diagnosis.ties:
        yield f"  because of {_cause_words(name)}"
    if outcome.left_record is None:
        yield from _advice_lines(outcome, finding, spelling)
    else:
        yield from _engine_lines(outcome)
    if outcome.stopped:
        keep_going = spelling.option("keep-going", True)
        yield f"The check stopped there; {keep_going} counts every failure."
    yield from _deck_lines(outcome, finding, spelling)


def _failure_title(outcome: Outcome, finding: Finding, spelling: Spelling) -> Iterator[str]:
    verdict, unit = finding.verdict, finding.call.unit.upper()
    if verdict in EXPLAINED:
        seen = ",".join(kind for kind in EXPLAINED if outcome.verdicts[kind])
        allow = spelling.option("allow", seen)
        yield f"FAILED, but nothing is wrong. Add {allow} to accept these differences."
        yield f"First difference ({verdict}):"
    elif verdict != WRONG:
        yield f"FAILED. Your port {_VERDICT_WORDS.get(verdict, verdict)}:"
    elif outcome.left_record is None:
        yield f"FAILED. First difference that nothing explains, in {unit}:"
    elif finding.recorded:
        yield f"FAILED. One of our engines does not give a stored answer, in {unit}:"
    else:
        yield f"FAILED. Our two engines differ, and the lowest unit that shows it is {unit}:"


def _engine_lines(outcome: Outcome) -> Iterator[str]:
    """Says which of our engines the recorded runs of the listing speak against."""
    for engine, has_left in (outcome.left_record or {}).items():
        state = "has left" if has_left else "still gives"
        yield f"{_ENGINE_WORDS[engine]} {state} the recorded 1983 runs."
    if outcome.build_fault:
        yield f"So {outcome.build_fault}."
    elif outcome.failure is not None and not outcome.failure.recorded:
        yield "Those runs do not show which engine has changed: compare their sources, and the"
        yield "signature file bridge/_legacy.pyf. `make check` compares all three."


def _advice_lines(outcome: Outcome, finding: Finding, spelling: Spelling) -> Iterator[str]:
    """Suggests another way to call a port that has failed."""
    unit = finding.call.unit
    asked = {found.call.unit for found in outcome.findings}
    if finding.verdict == WRONG and asked.isdisjoint(SUBROUTINES):
        yield "To look for it in FUNC, FIBON and SEARCH, have your port answer for them too."
    if finding.verdict in NO_ANSWER and len(outcome.findings) == 1:
        if unit not in SUBROUTINES:
            only_func = spelling.option("program", "func")
            yield f"It was asked for {unit}. To check only FUNC, say, give {only_func}."
        if outcome.batch is False:
            batch = spelling.option("batch", True)
            yield f"It was given a 1983 card. If it reads a run from each line, give {batch}."


def _deck_lines(outcome: Outcome, finding: Finding, spelling: Spelling) -> Iterator[str]:
    """Shows the input that failed. The deck comes last, to be copied."""
    deck = show_call(finding.call)
    if outcome.batch:
        yield f"Its line in a batch is: {batch_line(finding.call)}"
    elif outcome.batch is False:
        with suppress(InputError):
            card = write_call(finding.call)
            if card != deck:
                yield "Your port read it as this 1983 card, in which some fields touch:"
                yield card
    if all(found.call != finding.call for found in outcome.findings):
        yield "These values are from a simpler problem than the one that failed first."
    if finding.call.sizes:
        yield "In the deck, the line after a problem has its sample size, or its list of sizes."
    calls = [finding.call]
    if finding.given_on is not None and finding.given_on != finding.call:
        calls.insert(0, finding.given_on)
        yield "The deck begins with another problem, on which your port does give that key."
    in_arithmetic = ""
    if outcome.arithmetic != IEEE:
        in_arithmetic = f", with {spelling.option('arithmetic', outcome.arithmetic)}"
    if not finding.repeats:
        yield "Asked alone, this deck does not fail so. Your port may keep something from one run"
        yield "to the next, have room for too few, or print its answers out of step:"
    elif spelling is Spelling.FLAGS:
        yield f"This deck repeats it (give it to --deck, or to taracena run{in_arithmetic}):"
    else:
        problems = ", ".join(f"taracena.Problem{describe(call.problem)}" for call in calls)
        yield f"To check this alone, give problems=[{problems}]{in_arithmetic}."
        yield "This deck repeats it:"
    yield from map(show_call, calls)
