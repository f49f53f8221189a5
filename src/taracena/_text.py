"""Files and numbers as people save and type them: the one place that decodes input."""

import codecs
import os
import re
import unicodedata
from collections.abc import Sequence
from pathlib import Path

from ._problem import InputError

StrPath = str | os.PathLike[str]
MAX_BYTES = 50_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NUMBER = re.compile(r"[+-]?((\d+\.?\d*|\.\d+)([ed][+-]?\d+)?|nan|inf(inity)?)", re.I | re.A)


def read_bytes(path: StrPath) -> bytes:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file, not {type(path).__name__}")
    try:
        with Path(path).open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        why = getattr(error, "strerror", error)
        raise InputError(f"cannot read {os.fspath(path)!r}: {why}") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"{os.fspath(path)!r} is larger than {MAX_BYTES // 10**6} MB")
    return data


def decode(data: bytes, encoding: str | None = None) -> str:
    """Text with plain line ends. What is not Unicode is taken as Windows-1252."""
    encoding = encoding or unicode_encoding(data)
    try:
        text = data.decode(encoding) if encoding else data.decode("cp1252", "replace")
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}") from None
    except UnicodeError:
        raise InputError(f"the file is not valid {encoding} text") from None
    text = text.replace("\ufeff", "").rstrip("\x1a\0")  # DOS ends a file with Ctrl-Z
    if "\0" in text:
        raise InputError("the file is binary, not text")
    return re.sub("\r+\n?", "\n", text)


def unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[::2].count(0), data[1::2].count(0)
    if abs(even - odd) > len(data) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode()
    except UnicodeDecodeError:
        return None
    return "utf-8"


def tidy(text: str) -> str:
    """Turns no-break spaces, wide digits and typeset minus signs into plain ones."""
    # Only these: full NFKC would read 10² as 102.
    text = re.sub(
        "[\u00a0\u2000-\u200a\u202f\u3000\uff01-\uff5e]",
        lambda match: unicodedata.normalize("NFKC", match[0]),
        text,
    )
    return re.sub("[\u200b-\u200f\u2060\ufeff]", "", text).replace("\u2212", "-")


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
