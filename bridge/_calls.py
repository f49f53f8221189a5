"""Safe entry to the compiled code, whose state lives in COMMON blocks."""

import json
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import contextmanager
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar

from taracena._model.arithmetic import CYBER_ROUNDED, IEEE
from taracena._model.checks import InputError
from taracena._model.cyber import STOPS, CyberStop
from taracena._model.float_mode import keeping_mode
from taracena._model.locks import Turns

T = TypeVar("T")
INTERRUPTED, NOMEM = 1, 2  # the values of HALT (legacy_fortran/blocks.f)
_POLL_SECONDS = 0.1  # On Windows, Ctrl-C cannot break into a wait, so each wait is short.
HOW_TO_GET = (
    "Install gfortran (apt install gfortran, dnf install gcc-gfortran, brew install gcc or "
    "conda install -c conda-forge fortran-compiler; for Windows, see docs/installing.md), then "
    "reinstall taracena with pip's --force-reinstall --no-cache-dir."
)
_lock = Turns()


@cache
def compiled(arithmetic: str = IEEE) -> Any:
    """Returns the extension module, or raises an InputError that says how to get it."""
    extension = "_legacy" if arithmetic == IEEE else "_cyber"
    try:
        with keeping_mode():
            return import_module(f"taracena.bridge.{extension}")
    except ModuleNotFoundError:
        why = "was installed without its Fortran"
    except ImportError as error:
        why = f"cannot load its Fortran ({error})"
    raise InputError(f"this copy of taracena {why}. {HOW_TO_GET}")


def build() -> dict[str, str]:
    """The ``compiler``, its ``command`` and the ``flags`` that the extension was built with."""
    text = Path(compiled().__file__).with_name("build.json").read_text(encoding="utf-8")
    return dict(json.loads(text))


def call(job: Callable[[Any], T], arithmetic: str, *, brief: bool) -> T:
    """Runs ``job(extension)`` as the only user of the COMMON blocks.

    Python cannot raise KeyboardInterrupt inside compiled code. So unless the job is
    ``brief`` it runs on a second thread, while this one waits and can set HALT.
    """
    legacy = compiled(arithmetic)
    with _lock:
        legacy.watch.halt = 0
        if arithmetic != IEEE:
            legacy.cyber.round = int(arithmetic == CYBER_ROUNDED)
            legacy.cyber.stopped = 0
        answer = job(legacy) if brief else _run_interruptibly(job, legacy)
        if legacy.watch.halt and legacy.cyber.stopped:
            raise CyberStop(STOPS[legacy.cyber.stopped - 1])
        if legacy.watch.halt == NOMEM:
            raise MemoryError("the Fortran could not allocate its work arrays")
        return answer


@contextmanager
def listening(listener: Callable[[int, Sequence[float]], None], arithmetic: str) -> Iterator[None]:
    """Inside the block this thread alone calls the Fortran, and traced.f tells the listener."""
    from ctypes import CFUNCTYPE, POINTER, c_double, c_int, c_void_p, cast

    legacy = compiled(arithmetic)
    failures: list[BaseException] = []

    def forward(code: int, length: int, numbers: Sequence[float]) -> None:
        try:
            if not legacy.cyber.stopped:
                listener(code, numbers[:length])
        except BaseException as error:  # It cannot pass through the Fortran, so it waits.
            failures.append(error)
            legacy.listen.callback_address = 0
            legacy.watch.halt = INTERRUPTED

    callback = CFUNCTYPE(None, c_int, c_int, POINTER(c_double))(forward)
    with _lock:
        legacy.listen.callback_address = cast(callback, c_void_p).value
        try:
            yield
        finally:
            legacy.listen.callback_address = 0
            if failures:
                raise failures[0]


def _run_interruptibly(job: Callable[[Any], T], legacy: Any) -> T:
    """Runs the job on a second thread, and sets HALT if this thread is interrupted."""
    future: Future[T] = Future()
    done = threading.Event()

    def work() -> None:
        if future.set_running_or_notify_cancel():
            try:
                future.set_result(job(legacy))
            except Exception as error:
                future.set_exception(error)
            finally:
                done.set()

    try:
        threading.Thread(target=work, daemon=True).start()
        while not done.wait(_POLL_SECONDS):
            pass
    except BaseException:
        legacy.watch.halt = INTERRUPTED
        # The lock must outlast the job, even if Ctrl-C comes again.
        while not (future.cancel() or done.is_set()):
            try:
                done.wait()
            except KeyboardInterrupt:
                continue
        raise
    return future.result()
