"""Writes a user's file whole or not at all."""

import os
import re
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from taracena._model.checks import InputError


def check_writable(name: str, *inputs: str | None) -> None:
    """Fails before a long computation rather than after it. No input may be overwritten."""
    if _descriptor(name) is not None:
        return
    path = Path(os.path.realpath(name))
    if path.is_dir():
        raise InputError(f"cannot write {name!r}: it is a folder")
    if not path.parent.is_dir():
        raise InputError(f"cannot write {name!r}: its folder does not exist")
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        raise InputError(f"cannot write {name!r}: permission denied")
    if path.is_file() and any(os.path.isfile(i) and path.samefile(i) for i in inputs if i):
        raise InputError(f"cannot write {name!r}: it is the input")


def write_whole(name: str, data: bytes) -> None:
    with whole_file(name) as file:
        file.write(data)


@contextmanager
def whole_file(name: str) -> Iterator[BinaryIO]:
    """The file takes its name only once the block has ended well."""
    path = Path(name)
    try:
        if (descriptor := _descriptor(name)) is not None:
            # Opened by name, a log that the shell appends to would be emptied or replaced.
            with open(descriptor, "wb", closefd=False) as stream:
                yield stream
        elif path.exists() and not path.is_file():  # a pipe or a device
            with path.open("wb") as stream:
                yield stream
        else:
            with _replacing(Path(os.path.realpath(path))) as draft:
                yield draft
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {name!r}: {error.strerror}") from None


@contextmanager
def _replacing(path: Path) -> Iterator[BinaryIO]:
    draft = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _descriptor(name: str) -> int | None:
    """The open descriptor that a name stands for: -, /dev/fd/3, or where our output goes."""
    if name == "-":
        return 1
    if match := re.fullmatch(r"/(?:dev|proc/self)/fd/([0-9]{1,9})", os.path.abspath(name)):
        return int(match[1])
    for descriptor in (1, 2):
        try:
            if os.path.samestat(os.stat(name), os.fstat(descriptor)):
                return descriptor
        except (OSError, ValueError):
            continue
    return None
