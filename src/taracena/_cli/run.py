"""Run a 1983 program or subroutine on a deck, and print its report."""

import argparse
import json
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import BinaryIO

from taracena import golden
from taracena._formats.deck import parse_deck, parse_sized_deck
from taracena._formats.saving import check_writable, whole_file
from taracena._model.arithmetic import IEEE, IN_WORDS
from taracena._model.call import SIZED, UNITS, Call, Output
from taracena._model.checks import InputError, errors_labelled
from taracena._model.limits import MAX_SIZES, check_call
from taracena._model.problem import Problem
from taracena._model.result import PROGRAMS, Result
from taracena._programs.engines import ENGINES, Engine, call_on
from taracena._programs.explanation import Explainer, Explanation, place_of
from taracena._programs.repairs import repair_names
from taracena._programs.running import choose
from taracena._programs.self_check import arithmetic_fault
from taracena._programs.trace import Event, traced

from .arithmetic import add_arithmetic, stamp
from .run_output import Answer, Layout, print_as_csv, print_as_json, print_as_text
from .streams import add_deck_format, add_format, note, read_input, warn


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "program",
        type=str.lower,
        choices=UNITS,
        help="bayes2 is the exact method, and bayes3, bayes4 and bayes5 are Methods 1, 2A and 2B; "
        "func, fibon and search are the subroutines for a single lot",
    )
    deck = add(
        "deck",
        metavar="[DECK]",
        help="a file with a problem, 'l kI kV kr ka r0 t0 N [UL]', on each line; "
        "or - for standard input",
    )
    # With nargs="?", argparse before Python 3.12 would miss a deck that follows an option.
    deck.required = False
    add("--example", type=int, metavar="K", help="in place of DECK: the thesis's Example 1 to 9")
    add(
        "--problem",
        action="append",
        metavar="LINE",
        help="in place of DECK: one line of a deck, such as 3,0,0.6,0.7,14,1,21,30; "
        "may be repeated",
    )
    add(
        "--sizes",
        nargs="+",
        metavar="N",
        help="the sample sizes for func or fibon, such as 5 10 20 or 1-30; "
        "by default they are read from the line after each problem in DECK",
    )
    in_place_of_the_report = parser.add_mutually_exclusive_group()
    in_place_of_the_report.add_argument(
        "--summary",
        action="store_true",
        help="in place of a program's report, print V, the plan for lot 1, "
        "and how many states each rule settled at each stage",
    )
    in_place_of_the_report.add_argument(
        "--explain",
        nargs=3,
        metavar=("LOT", "R", "T"),
        help="in place of a program's report, say which rule settled this lot in the state "
        "(R, T), and which costs were compared",
    )
    add(
        "--repair",
        action="append",
        metavar="all|FAULT",
        help="run the Python port with this fault of the 1983 code repaired; may be repeated "
        "(taracena repairs --help names the faults)",
    )
    add("--trace", metavar="FILE", help="write each call of FUNC, SEARCH and FIBON as JSON Lines")
    add(
        "--engine",
        type=str.lower,
        choices=ENGINES,
        help="the compiled Fortran (the default, if it is installed) or the Python port",
    )
    add_arithmetic(parser)
    add_format(parser)
    add_deck_format(parser)


def main(options: argparse.Namespace) -> int:
    unit, arithmetic = options.program, options.arithmetic
    if (options.summary or options.explain) and unit not in PROGRAMS:
        option = "--summary" if options.summary else "--explain"
        raise InputError(f"{option} is for the programs bayes2 to bayes5, not for {unit}")
    state = _state(options.explain) if options.explain else None
    repairs = repair_names(options.repair)
    engine_name, engine = choose(options.engine, repairs)
    if options.trace is not None:
        check_writable(options.trace, options.deck)
    calls = [call._replace(arithmetic=arithmetic) for call in _calls(options)]
    for deck, call in enumerate(calls, 1):
        with errors_labelled(_label(deck, calls)):
            for single_call in _single_calls(call):
                check_call(single_call, engine_name)
            if state:
                with errors_labelled("--explain: "):
                    place_of(call.problem, *state)

    build_fault = arithmetic_fault(engine_name, arithmetic)
    if build_fault:
        warn(build_fault)
    runner = _Runner(engine_name, engine, repairs, state, warns_of_faults=not build_fault)
    answers: Iterable[Answer]
    if options.trace is None:
        answers = runner.answers(calls, trace=None)
    else:
        # A trace is finished before any output, which may go to a pipe that closes.
        with whole_file(options.trace) as trace:
            answers = list(runner.answers(calls, trace))

    cost_table = unit == "func" and any(len(call.sizes) > 1 for call in calls)
    layout = Layout(unit, arithmetic, repairs, options.summary, state is not None, cost_table)
    if options.format == "json":
        print_as_json(answers, layout, runner.record())
    elif options.format == "csv":
        print_as_csv(answers, layout)
    else:
        print_as_text(answers, layout)
        if arithmetic != IEEE:
            note(f"computed in {IN_WORDS[arithmetic]}")
    return 1 if build_fault else 0


@dataclass(frozen=True)
class _Runner:
    """Runs calls on the chosen engine."""

    engine_name: str
    engine: Engine
    repairs: tuple[str, ...]
    state: tuple[int, float, float] | None  # the lot, r and t to explain
    warns_of_faults: bool  # A faulty build's errors must not be blamed on the 1983 code.

    def answers(self, calls: Sequence[Call], trace: BinaryIO | None) -> Iterator[Answer]:
        for deck, call in enumerate(calls, 1):
            label = _label(deck, calls)
            with errors_labelled(label):
                outputs = [self._output(single, deck, trace) for single in _single_calls(call)]
            if self.warns_of_faults:
                for warning in _warnings(call.unit, outputs):
                    warn(label + warning)
            yield Answer(call, outputs, self._explanation(outputs[0]))

    def _explanation(self, output: Output) -> Explanation | None:
        if self.state is None or not isinstance(output, Result):
            return None
        return Explainer(output, self.repairs).explain(place_of(output.problem, *self.state))

    def _output(self, call: Call, deck: int, trace: BinaryIO | None) -> Output:
        if trace is None:
            return call_on(self.engine, call)
        listener = partial(_write_event, trace, deck, call.arithmetic)
        return traced(call, self.engine_name, self.repairs, listener)

    def record(self) -> dict[str, object]:
        if self.repairs:
            return {"engine": self.engine_name, "repairs": self.repairs}
        return {"engine": self.engine_name}


def _warnings(unit: str, outputs: Sequence[Output]) -> list[str]:
    from taracena._programs import faults  # It is slow to import.

    if isinstance(outputs[0], Result):
        return faults.warnings_for(outputs[0])
    answers = [output for output in outputs if not isinstance(output, Result)]
    return faults.subroutine_warnings(unit, answers)


def _write_event(trace: BinaryIO, deck: int, arithmetic: str, event: Event) -> None:
    line = {"deck": deck, **event, **stamp(arithmetic)}
    trace.write(json.dumps(line).encode() + b"\n")


def _single_calls(call: Call) -> list[Call]:
    """FUNC takes one sample size, so it is called once for each."""
    if call.unit == "func":
        return [call._replace(sizes=(n,)) for n in call.sizes]
    return [call]


def _label(deck: int, calls: Sequence[Call]) -> str:
    """Names a problem in messages, if there are several."""
    return f"deck {deck}: " if len(calls) > 1 else ""


def _calls(options: argparse.Namespace) -> list[Call]:
    """Reads the problems, each with its sample sizes."""
    unit, sizes = options.program, _sizes(options.sizes or [])
    sources = [options.deck, options.example, options.problem]
    if sum(source is not None for source in sources) != 1:
        raise InputError(
            "give either a DECK, or --example K, or --problem LINE (see taracena run --help)"
        )
    if unit in SIZED and not sizes:
        if options.deck is None:
            raise InputError(f"{unit} needs --sizes, such as --sizes 5 10")
        return parse_sized_deck(unit, read_input(options.deck), options.deck_format)
    return [Call(unit, problem, sizes) for problem in _problems(options)]


def _problems(options: argparse.Namespace) -> list[Problem]:
    if options.example is not None:
        return [golden.example(options.example)]
    parse = partial(parse_deck, deck_format=options.deck_format, program=options.program)
    if options.deck is not None:
        return parse(read_input(options.deck))
    problems = []
    for line in options.problem:
        with errors_labelled("--problem: "):
            problems += parse(line)
    return problems


def _state(words: Sequence[str]) -> tuple[int, float, float]:
    """Reads the words after --explain."""
    lot, r, t = words
    try:
        return int(lot), float(r), float(t)
    except ValueError:
        raise InputError(
            "--explain takes the number of a lot and then the r and t of a state, such as "
            f"2 3 25.5, not {' '.join(words)!r}"
        ) from None


def _sizes(words: Sequence[str]) -> tuple[int, ...]:
    """Reads the words after --sizes. Each is a size, or a range such as 1-30."""
    sizes: list[int] = []
    for word in words:
        first, last = _first_and_last(word)
        if len(sizes) + last - first + 1 > MAX_SIZES:
            raise InputError(f"--sizes takes at most {MAX_SIZES:,} sample sizes")
        sizes.extend(range(first, last + 1))
    return tuple(sizes)


def _first_and_last(word: str) -> tuple[int, int]:
    ends = re.fullmatch(r"(\d+)-(\d+)", word)
    try:
        first, last = (int(ends[1]), int(ends[2])) if ends else (int(word), int(word))
    except ValueError:
        raise InputError(
            f"--sizes takes whole numbers or ranges with spaces between, such as 5 10 20-30, "
            f"not {word!r}; a DECK goes before --sizes"
        ) from None
    if first > last:
        raise InputError(f"a range of --sizes must rise: write {last}-{first}, not {word}")
    return first, last
