"""The one place where the arguments of solve, typed or passed, become something to solve."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

from taracena._formats.decoding import read_bytes
from taracena._formats.terminal import printable
from taracena._model.checks import InputError, is_empty, unwrapped
from taracena._model.fields import FIELDS, canonical, label
from taracena._model.lots import checked_sizes
from taracena._model.problem import Problem
from taracena._optimal.solver import checked_tolerance
from taracena._planner.inputs.history import History
from taracena._planner.inputs.problem_table import (
    PROBLEMS,
    Defaults,
    ProblemTable,
    Task,
    read_problems,
)
from taracena._planner.logs.choices import checked_choices
from taracena._planner.logs.reading import read_record
from taracena._planner.logs.roles import log_vocabulary
from taracena._planner.sheets.heading import Vocabulary
from taracena._planner.sheets.lines import line_numbers
from taracena._planner.sheets.reading import read_table
from taracena._planner.sheets.table import Table

from .planner import method_name
from .planning_task import PlanningTask, with_prior

_ROLES = ("inspected", "defectives", "passed", "date", "lot")
_COLUMNS = tuple(f"{role}_column" for role in _ROLES)
_FOR_RECORDS = ("since", "where", *_COLUMNS, "date_order", "sample_size", "pass_value")
_FOR_A_FILE = ("sheet", "encoding", "skip_lines", "keep_lines")
_FOR_ONE_PROBLEM = ("records", "since", "compare", "rates", "change_every")


class Caller(NamedTuple):
    """How the command differs from the function."""

    spell: Callable[[str], str] = str  # an argument's name, for a message
    read: Callable[[Any], bytes] = read_bytes


class OneProblem(NamedTuple):
    """One problem to solve."""

    task: PlanningTask
    table: Table | None  # of the records, with what is to be said of it


class ManyProblems(NamedTuple):
    """A table of problems to solve."""

    problems: ProblemTable
    tolerance: float | None
    table: Table


@dataclass(frozen=True)
class Request:
    """The arguments of taracena.solve, unchecked.

    ``problem`` is a Problem, a table of problems or None, and ``fields`` are those of a Problem.
    """

    problem: object
    fields: Mapping[str, Any]
    method: object
    history: History | None
    tolerance: Any
    lot_sizes: Iterable[Any] | None
    prior: object
    records: object
    since: int | None
    compare: object
    rates: object
    change_every: object
    where: object
    inspected_column: object
    defectives_column: object
    passed_column: object
    sample_size: object
    pass_value: object
    date_column: object
    lot_column: object
    date_order: object
    sheet: object
    encoding: object
    skip_lines: object
    keep_lines: object
    caller: Caller = field(default_factory=Caller)

    def __post_init__(self) -> None:
        for name, argument in list(vars(self).items()):
            object.__setattr__(self, name, unwrapped(argument))

    def assemble(self) -> OneProblem | ManyProblems:
        """Check the arguments, and read the table that they name."""
        try:
            return self._assembled()
        except InputError as error:  # It may quote a file, control characters and all.
            raise InputError(printable(str(error))) from None

    def ignored(self, job: OneProblem | ManyProblems) -> list[str]:
        """Return a warning for each argument that has no effect on the job."""
        spell, warnings = self.caller.spell, []
        for name in _FOR_A_FILE:
            if job.table is None and getattr(self, name) is not None:
                warnings.append(f"{spell(name)} is ignored, since no file is read")
        methods = [self.method]
        if isinstance(job, ManyProblems):
            methods = [row.task.method for row in job.problems.rows if isinstance(row.task, Task)]
        has_ul = not is_empty(canonical(self.fields).get("ul"))
        if has_ul and all(str(method).strip().lower() == "optimal" for method in methods):
            warnings.append(
                f"{spell('ul')} is ignored: it limits the 1983 methods 1, 2a and 2b, and the "
                "optimal method considers every sample size"
            )
        return warnings

    def _assembled(self) -> OneProblem | ManyProblems:
        is_table = not (self.problem is None or isinstance(self.problem, Problem))
        if is_table:
            self._refuse(_FOR_ONE_PROBLEM, "is for one problem, not a table of them")
        if self.records is None:
            self._refuse(_FOR_RECORDS, f"needs {self.caller.spell('records')}")
        fields, sizes = self._fields_and_sizes()
        method = method_name(self.method)
        tolerance, history = checked_tolerance(self.tolerance), self.history
        if is_table:
            if isinstance(history, Iterable) and not isinstance(history, str):  # every row reads it
                history = [tuple(pair) if isinstance(pair, Iterator) else pair for pair in history]
            sheet = self._table(self.problem, PROBLEMS, "a Problem, a DataFrame")
            problems = read_problems(sheet, Defaults(fields, sizes, method, history))
            return ManyProblems(problems, tolerance, sheet)

        record = log = None
        if self.records is not None:
            named = {role: getattr(self, f"{role}_column") for role in _ROLES}
            choices = checked_choices(
                self.where, self.date_order, self.sample_size, self.pass_value, **named
            )
            log = self._table(self.records, log_vocabulary(choices), "records as a DataFrame")
            record = read_record(log, choices)
        self._check_nothing_is_missing(fields, has_sizes=sizes is not None)
        task = PlanningTask(
            fields=fields,
            lot_sizes=sizes,
            method=method,
            history=history,
            tolerance=tolerance,
            record=record,
            since=self.since,
            compare=self.compare,
            rates=self.rates,
            change_every=self.change_every,
        )
        return OneProblem(task, log)

    def _fields_and_sizes(self) -> tuple[dict[str, Any], tuple[int, ...] | None]:
        """The fields of any Problem, less those that the other arguments replace."""
        named = {name: unwrapped(value) for name, value in canonical(self.fields).items()}
        sizes: object = self.lot_sizes
        size = named.get("lot_size")
        if sizes is None and hasattr(size, "__len__") and not isinstance(size, str):
            sizes = named.pop("lot_size")
        given = {}
        if isinstance(self.problem, Problem):
            given = {name: x for name, x in asdict(self.problem).items() if x is not None}
            if sizes is not None:
                del given["lots"], given["lot_size"]
            if self.prior is not None:
                del given["r0"], given["t0"]
        return with_prior(given | named, self.prior), None if sizes is None else checked_sizes(
            sizes
        )

    def _check_nothing_is_missing(self, fields: Mapping[str, Any], has_sizes: bool) -> None:
        spell, optional = self.caller.spell, {"ki", "ul"}
        if has_sizes:
            optional |= {"lots", "lot_size"}
        has_prior = "r0" in fields or "t0" in fields
        if self.records is not None and not has_prior:
            optional |= {"r0", "t0"}
        missing = [each for each in FIELDS if each.name not in fields and each.name not in optional]
        if not missing:
            return
        options = [spell(each.readable) for each in missing if each.name not in ("r0", "t0")]
        if has_prior and ("r0" not in fields or "t0" not in fields):
            absent = "t0" if "r0" in fields else "r0"
            options.append(f"{spell(absent)} (a prior needs both r0 and t0)")
        elif not has_prior and self.records is None:
            options.append(
                f"what you know of the defect rate, with {spell('records')}, with "
                f"{spell('prior')}, or with {spell('r0')} and {spell('t0')}"
            )
        *others, last = options
        wanted = f"{', '.join(others)} and {last}" if others else last
        raise InputError(
            f"missing {', '.join(label(each.name) for each in missing)}: give {wanted}"
        )

    def _refuse(self, names: Iterable[str], why: str) -> None:
        for name in names:
            if getattr(self, name) is not None:
                raise InputError(f"{self.caller.spell(name)} {why}")

    def _table(self, source: object, vocabulary: Vocabulary, wanted: str) -> Table:
        """Read a file or a DataFrame. ``wanted`` says what else than a path would have done."""
        skipped = line_numbers(self.caller.spell("skip_lines"), self.skip_lines)
        kept = line_numbers(self.caller.spell("keep_lines"), self.keep_lines)
        if both := skipped & kept:
            raise InputError(f"line {min(both)} cannot be both skipped and kept")
        if isinstance(source, str | os.PathLike):
            table = read_table(
                self.caller.read(source),
                vocabulary,
                encoding=None if self.encoding is None else str(self.encoding),
                worksheet=None if self.sheet is None else str(self.sheet),
                skipped=skipped,
            )
        else:
            import pandas as pd  # The command does without it.

            from taracena._planner.sheets.frames import frame_table

            if not isinstance(source, pd.DataFrame):
                raise InputError(f"expected {wanted} or a path, not {type(source).__name__}")
            self._refuse(("sheet", "encoding"), "is for a file, not a DataFrame")
            table = frame_table(source, vocabulary.meaning, skipped)
        table.kept_lines = kept
        if kept and kept.isdisjoint(line for line, _ in table.lines):
            table.warnings.append(f"there is no row of data to keep in line {min(kept)}")
        return table
