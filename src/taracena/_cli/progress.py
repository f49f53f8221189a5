"""Shows how far a long command has got, on a terminal only."""

import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from taracena._formats.plan_words import instruction
from taracena._model.plan import Plan
from taracena._model.progress import Progress

from .streams import note

_LAYOUT = "{desc}: {percentage:3.0f}%|{bar}| {remaining} left"


class _Bar(Progress):
    def __init__(self) -> None:
        self._task = ""
        self._bar: Any = None
        self._notes: set[str] = set()

    def step(self, task: str, share: float) -> None:
        if not sys.stderr.isatty():
            return
        if task != self._task:
            from tqdm import tqdm

            self.close()
            self._task = task
            # Left to itself, tqdm draws nothing on a terminal that does not know its size.
            width = min(shutil.get_terminal_size().columns or 80, 80) - 1
            self._bar = tqdm(
                desc=task,
                total=1,
                bar_format=_LAYOUT,
                ncols=width,
                nrows=24,
                leave=False,
                delay=0.5,
                miniters=0,
                smoothing=0,
            )
        self._bar.update(min(share, 1.0) - self._bar.n)

    def note(self, text: str) -> None:
        if text not in self._notes:
            self._notes.add(text)
            self.close()
            note(text)

    def early_plan(self, plan: Plan, lot_size: int, share: float) -> None:
        self.note(
            "the exact optimum may take a while (a wide --tolerance skips it). For the next lot, "
            f"a policy within {100 * share:.2g}% of it says: {instruction(plan, lot_size)}"
        )

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
        self._task, self._bar = "", None


@contextmanager
def progress() -> Iterator[Progress]:
    bar = _Bar()
    try:
        yield bar
    finally:
        bar.close()
