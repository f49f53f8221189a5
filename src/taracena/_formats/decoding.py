"""Files as people save them: the one place that decodes input."""

import codecs
import os
import re
import unicodedata
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from taracena._model.checks import InputError

StrPath = str | os.PathLike[str]
MAX_BYTES = 50_000_000
_PIECE_BYTES = 2**20
# Each ASCII character of UTF-16 text has a zero byte, always on the same side. Text is taken as
# UTF-16 if one side has more zeros than the other by this share of all its bytes.
_UTF16_ZERO_SHARE = 1 / 8

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SPACE_OR_WIDE = re.compile("[\u00a0\u2000-\u200a\u202f\u3000\uff01-\uff5e]")
_INVISIBLE = re.compile("[\u200b-\u200f\u2060\ufeff]")


def read_bytes(path: StrPath, limit: int = MAX_BYTES) -> bytes:
    """Reads a whole file, or raises an InputError that says why it cannot."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file, not {type(path).__name__}")
    try:
        with Path(path).open("rb") as file:
            data = read_within(file, limit)
    except (OSError, ValueError) as error:
        why = getattr(error, "strerror", error)
        raise InputError(f"cannot read {os.fspath(path)!r}: {why}") from None
    if data is None:
        raise InputError(f"{os.fspath(path)!r} is larger than {limit // 10**6} MB")
    return data


def read_within(stream: BinaryIO, limit: int) -> bytes | None:
    """Reads a whole stream, or returns None if it is too long. A file's size tells that unread."""
    with suppress(OSError):  # A pipe has no position, and a stream in memory has no file.
        if os.fstat(stream.fileno()).st_size - stream.tell() > limit:
            return None
    data = read_at_most(stream, limit + 1)
    return data if len(data) <= limit else None


def read_at_most(stream: BinaryIO, size: int) -> bytes:
    """Reads up to ``size`` bytes in pieces, since one read would claim all that memory first."""
    pieces: list[bytes] = []
    while size > 0 and (piece := stream.read(min(size, _PIECE_BYTES))):
        pieces.append(piece)
        size -= len(piece)
    return b"".join(pieces)


def decode(data: bytes, encoding: str | None = None) -> str:
    """Returns the text with plain line ends. What is not Unicode is taken as Windows-1252."""
    encoding = encoding or unicode_encoding(data)
    try:
        text = data.decode(encoding) if encoding else data.decode("cp1252", "replace")
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}") from None
    except UnicodeError:
        raise InputError(f"the file is not valid {encoding} text") from None
    text = text.replace("\ufeff", "").rstrip("\x1a\0")  # DOS ends a file with Ctrl-Z.
    if "\0" in text:
        raise InputError("the file is binary, not text")
    return re.sub("\r+\n?", "\n", text)


def unicode_encoding(data: bytes) -> str | None:
    """Returns the Unicode encoding that the bytes are in, or None if they are in none."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    zeros_first, zeros_second = data[::2].count(0), data[1::2].count(0)
    if abs(zeros_first - zeros_second) > _UTF16_ZERO_SHARE * len(data):
        return "utf-16-be" if zeros_first > zeros_second else "utf-16-le"
    try:
        data.decode()
    except UnicodeDecodeError:
        return None
    return "utf-8"


def tidy(text: str) -> str:
    """Turns no-break spaces, wide digits and typeset minus signs into plain ones."""
    if text.isascii():
        return text
    # Only these characters are normalized, because NFKC would also turn 10² into 102.
    text = _SPACE_OR_WIDE.sub(lambda match: unicodedata.normalize("NFKC", match[0]), text)
    return _INVISIBLE.sub("", text).replace("\N{MINUS SIGN}", "-")
