"""Numbers as people type them."""

import re
from collections.abc import Sequence

from taracena._model.checks import InputError

from .decoding import tidy

_NUMBER = re.compile(r"[+-]?((\d+\.?\d*|\.\d+)([ed][+-]?\d+)?|nan|inf(inity)?)", re.I | re.A)


def is_number(text: str) -> bool:
    """Whether the text is a number written with a decimal point or none."""
    return _NUMBER.fullmatch(text) is not None


def _is_grouped(token: str, by: str, decimal: str) -> bool:
    pattern = rf"[+-]?[1-9]\d{{0,2}}({re.escape(by)}\d{{3}})+({re.escape(decimal)}\d*)?"
    return re.fullmatch(pattern, token) is not None


def decimal_marks(tokens: Sequence[str], usual: set[str]) -> set[str]:
    """The marks that these numbers prove to be decimal: 0,6 does, but 1,000 does not.

    Numbers that prove none, and hold no comma, are taken to use the ``usual`` marks.
    """
    proved = {
        mark
        for token in tokens
        for mark in ".,"
        if token.count(mark) == 1
        and re.fullmatch(rf"[+-]?[\d.,' ]*[{mark}]\d*([ed][+-]?\d+)?", token, re.I)
        and re.search(r"\d", token)
        and not _is_grouped(token, mark, ",.".replace(mark, ""))
    }
    return proved if proved or any("," in token for token in tokens) else usual


def parse_number(name: str, token: str, marks: set[str]) -> float:
    """Reads a number, given the decimal marks that its neighbours are known to use."""
    text = token
    for group, decimal in (",.", ".,", " .", " ,", "'."):
        if not _is_grouped(text, group, decimal):
            continue
        if group in ".," and text.count(group) == 1 and decimal not in text:
            if marks == {group}:
                break
            if marks != {decimal}:
                raise InputError(
                    f"{name} = {token} could mean {token.replace(group, '')} or "
                    f"{float(token.replace(',', '.')):g}: write it as one of those"
                    + ("" if token.endswith("0") else ", with a 0 added after any decimals")
                )
        text = text.replace(group, "")
        break
    text = text.replace(",", ".")
    if not is_number(text):
        shown = token if len(token) <= 30 else token[:30] + "..."
        raise InputError(f"{name} must be a number, not {shown!r}")
    return float(text.lower().replace("d", "e"))


def option_number(name: str, text: str) -> float:
    """Reads a number that stands alone, as in an option."""
    token = tidy(text).strip()
    return parse_number(name, token, decimal_marks([token], {"."}))
