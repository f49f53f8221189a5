"""A lock that a forked child does not hang on."""

import os
import threading


class Turns:
    """Lets one thread at a time into a ``with`` block. That thread may enter it again.

    A forked child has only the thread that forked. If another one held the lock, nobody would
    release it, so the child gets a new one. Make each of these once, since it is never freed.
    """

    def __init__(self) -> None:
        self._lock = threading.RLock()
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=self._renew_if_abandoned)

    def __enter__(self) -> None:
        self._lock.acquire()

    def __exit__(self, *_: object) -> None:
        self._lock.release()

    def _renew_if_abandoned(self) -> None:
        if self._lock.acquire(blocking=False):
            self._lock.release()
        else:
            self._lock = threading.RLock()
