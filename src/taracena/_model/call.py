"""One call of one of the seven units."""

from typing import NamedTuple

from .arithmetic import IEEE
from .problem import Problem
from .result import PROGRAMS, Choice, Cost, Result

SUBROUTINES = ("func", "fibon", "search")
UNITS = (*SUBROUTINES, *PROGRAMS)  # each calls only those before it
SIZED = ("func", "fibon")  # these take sample sizes: one, and two or more

Output = Result | Cost | Choice


class Call(NamedTuple):
    unit: str
    problem: Problem
    sizes: tuple[int, ...] = ()
    arithmetic: str = IEEE

    @property
    def arguments(self) -> tuple[object, ...]:
        """What the function of this name in taracena.pyport takes."""
        more = {"func": self.sizes, "fibon": (list(self.sizes),)}.get(self.unit, ())
        return self.problem, *more

    def __str__(self) -> str:
        sizes = self.sizes
        if self.unit == "func":
            return f"func(n={sizes[0]})"
        if len(sizes) > 2 and sizes == tuple(range(sizes[0], sizes[-1] + 1)):
            return f"fibon({sizes[0]} to {sizes[-1]})"
        return f"fibon({list(sizes)})" if sizes else self.unit
