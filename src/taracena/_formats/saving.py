"""Writes a user's file whole or not at all."""

import os
import shutil
import uuid
from pathlib import Path

from taracena._model.checks import InputError


def check_writable(name: str) -> None:
    """Fails before a long computation rather than after it."""
    path = Path(name).resolve()
    if path.is_dir():
        raise InputError(f"cannot write {name!r}: it is a folder")
    if not path.parent.is_dir():
        raise InputError(f"cannot write {name!r}: its folder does not exist")
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        raise InputError(f"cannot write {name!r}: permission denied")


def write_whole(name: str, data: bytes) -> None:
    path = Path(name)
    try:
        if path.exists() and not path.is_file():  # a pipe or device, such as /dev/stdout
            path.write_bytes(data)
            return
        path = path.resolve()
        draft = path.with_name(f".{uuid.uuid4().hex}.tmp")
        try:
            with draft.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if path.exists():
                shutil.copymode(path, draft)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {name!r}: {error.strerror}") from None
