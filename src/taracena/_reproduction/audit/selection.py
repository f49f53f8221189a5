"""Finds the claims that a user names."""

from collections.abc import Iterable
from difflib import get_close_matches

from taracena._model.checks import InputError

from .catalogue import CLAIMS
from .efficiency import EFFICIENCY
from .entry import SYMBOLS
from .precision import COUNTS, RESULTS

NAMES = (
    *(claim.name for claim in CLAIMS if claim.part != SYMBOLS),
    EFFICIENCY,
    *(claim.name for claim in CLAIMS if claim.part == SYMBOLS),
    RESULTS,
    COUNTS,
)
_MOST_SUGGESTIONS = 4


def _key(name: str) -> str:
    """Ignores letter case and spaces. The thesis calls its bounds equations, so either will do."""
    return "".join(name.casefold().split()).replace("bound", "equation")


def _with_numbers_joined(words: Iterable[str]) -> list[str]:
    """A shell splits Theorem 3.5 in two if it has no quotes."""
    names: list[str] = []
    for word in words:
        if names and word[:1].isdigit():
            names[-1] += f" {word}"
        else:
            names.append(word)
    return names


def _unknown(name: str, known: dict[str, str]) -> InputError:
    """Words the refusal of a name, with the names that have it in them, or else are like it."""
    key = _key(name)
    keys = [other for other in known if key in map(_key, known[other].split())]
    keys = keys or [other for other in known if key in other] or get_close_matches(key, known)
    names = " or ".join(repr(known[other]) for other in keys[:_MOST_SUGGESTIONS])
    suggestion = f" Did you mean {names}?" if key and names else ""
    return InputError(
        f"the audit has no claim called {name!r}.{suggestion} Put a name in quotes if it has a "
        "space. Without a name, `taracena audit` lists them all"
    )


def claims_named(given: Iterable[str]) -> list[str]:
    """Returns the audit's own names for these claims, in its own order."""
    known = {_key(name): name for name in NAMES}
    chosen = set()
    for name in _with_numbers_joined(given):
        if _key(name) not in known:
            raise _unknown(name, known)
        chosen.add(known[_key(name)])
    return [name for name in NAMES if name in chosen]
