"""The error for bad input, and the checks that any number or name given to us must pass."""

import math
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from numbers import Integral, Real


class InputError(ValueError):
    """The error for bad input. Its message is one line that names the value and the rule.

    Examples
    --------
    >>> import taracena
    >>> try:
    ...     taracena.Problem(lots=3, ki=0, kv=0.6, kr=0.7, ka=0.5, r0=1, t0=21, lot_size=30)
    ... except taracena.InputError as error:
    ...     print(error)
    ka must be above kr = 0.7, but is 0.5
    """


@contextmanager
def errors_labelled(label: str) -> Iterator[None]:
    """Starts the message of any InputError with this label, which says where the input was."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{label}{error}") from None


def unwrapped(value: object) -> object:
    """Returns the one item of an array with no dimensions, and any other value as it is."""
    numpy = sys.modules.get("numpy")  # Nobody has an array unless NumPy is loaded.
    if numpy and isinstance(value, numpy.ndarray) and value.ndim == 0:
        return value[()]
    return value


def is_empty(value: object) -> bool:
    """Whether a value is None, or what NumPy or pandas puts in an empty cell."""
    value = unwrapped(value)
    pandas = sys.modules.get("pandas")
    if value is None or (pandas and value is pandas.NA):
        return True
    if isinstance(value, Decimal):
        return value.is_nan()
    return isinstance(value, Real) and value != value


def finite(name: str, value: object) -> float:
    """Returns any kind of finite number as a float. Use the result, and not the value given."""
    value = unwrapped(value)
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise InputError(f"{name} must be a number, not {value!r}")
    try:
        number = float(value) + 0.0  # turns -0.0 into 0.0
    except (OverflowError, ValueError):
        number = math.inf
    if not math.isfinite(number):
        raise InputError(f"{name} must be a finite number, not {number}")
    return number


def whole(name: str, value: object, low: int, high: int | None = None) -> int:
    """Returns any kind of whole number as an int. Use the result, and not the value given."""
    value = unwrapped(value)
    number = finite(name, value)
    if not number.is_integer():
        raise InputError(f"{name} must be a whole number, not {number!r}")
    if isinstance(value, Integral):
        number = int(value)  # A float would drop the last digits of a long seed.
    if number < low or (high is not None and number > high):
        span = f"at least {low}" if high is None else f"from {low} to {high}"
        raise InputError(f"{name} must be {span}, not {number:.15g}")
    return int(number)


def chosen(what: str, given: str | Iterable[str] | None, known: Sequence[str]) -> tuple[str, ...]:
    """Checks a list of names, each of which may hold several with commas between."""
    if given is None:
        return ()
    if isinstance(given, str) or not isinstance(given, Iterable):
        given = [given]
    found = {name.strip().lower() for word in given for name in str(word).split(",")}
    if unknown := found - set(known):
        raise InputError(f"{what} takes {', '.join(known)}; not {min(unknown)!r}")
    return tuple(name for name in known if name in found)
