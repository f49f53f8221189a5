"""How a statement of the thesis is written down, together with its check."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar

from taracena._model.problem import Problem

from .entry import CORRECTED, DEFINITION, EQUATIONS, HELD, THEOREMS

# A check yields one result for each case that meets the claim's premise. The result is True if
# the claim holds there. Otherwise it is False, or words that show the failure.
Cases = Iterator[bool | str]
Check = Callable[..., Cases]
_SomeCheck = TypeVar("_SomeCheck", bound=Check)

_PART_BY_FIRST_WORD = {
    "Theorem": THEOREMS,
    "Corollary": THEOREMS,
    "Equation": EQUATIONS,
    "Bound": EQUATIONS,
}


class Ground(NamedTuple):
    """The subjects on which some claims are tried. A check takes one subject at a time."""

    noun: str  # It is empty if the only subject is the thesis itself.
    subjects: Callable[[], Sequence[Any]]
    describe: Callable[[Any], str]


class Claim(NamedTuple):
    """A statement of the thesis. A definition has no check and no ground."""

    name: str
    words: str
    part: str
    documented: str
    check: Check | None = None
    ground: Ground | None = None
    # Each key is an argument of the check that puts one misprint back. Its value names that slip.
    misprints: Mapping[str, str] = {}
    # A false claim holds under this condition, which the check assumes if given conditional=True.
    condition: str = ""
    # This says how a slip of lettering is read, if the print has no other meaning.
    reading: str = ""
    suspects: tuple[Problem, ...] = ()  # These are tried before the seeded problems.
    # A claim that something can happen has the check of its opposite, and holds if that fails.
    by_example: bool = False


class Claims(list[Claim]):
    """The claims of one module, with the part and the ground that most of them have."""

    def __init__(self, part: str, ground: Ground) -> None:
        super().__init__()
        self.part, self.ground = part, ground

    def definition(self, name: str, words: str) -> None:
        """Adds a statement that asserts nothing."""
        self.append(Claim(name, words, self._part_of(name), DEFINITION))

    def check(self, name: str, words: str, **fields: Any) -> Callable[[_SomeCheck], _SomeCheck]:
        """Returns a decorator that adds a claim with its check. ``fields`` are those of Claim."""
        defaults: dict[str, Any] = {
            "part": self._part_of(name),
            "ground": self.ground,
            "documented": CORRECTED if "misprints" in fields else HELD,
        }

        def add(check: _SomeCheck) -> _SomeCheck:
            self.append(Claim(name, words, check=check, **(defaults | fields)))
            return check

        return add

    def _part_of(self, name: str) -> str:
        return _PART_BY_FIRST_WORD.get(name.split()[0], self.part)


def equal(stated: Fraction | int, true: Fraction | int, **where: Fraction | int) -> bool | str:
    """Returns True if the thesis's value is the true one, and otherwise words that give both."""
    if stated == true:
        return True
    words = f"it gives {float(stated):.6g} for {float(true):.6g}"
    if where:
        words += " at " + ", ".join(f"{symbol} = {value}" for symbol, value in where.items())
    return words
