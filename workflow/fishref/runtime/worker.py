"""A worker process: it keeps the library loaded, and does one call at a time for `Workers`."""

import ctypes
import faulthandler
import gc
import os
import pickle
import traceback
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Any, BinaryIO

from fishref.errors import InputError
from fishref.runtime import obstacles
from fishref.terminal import keep_every_letter

_BETWEEN_JOBS = 0.3
"""Seconds in which a chain's next job comes, and should not find the worker loading something."""


def _listen(requests: BinaryIO, calls: "SimpleQueue[bytes]") -> None:
    """Queue the calls, and end the process with the run, even if that was killed outright."""
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            calls.put(pickle.load(requests))
    os._exit(0)


def _answer(
    function: str, arguments: tuple[Any, ...], log_path: str
) -> tuple[InputError | str | None, Any]:
    """The user's error or a line about a crash, if there was one, and the function's value."""
    fault: InputError | str | None = None
    value = None
    try:
        with Path(log_path).open("w", encoding="utf-8", errors="backslashreplace") as log:
            faulthandler.enable(log)
            try:
                value = getattr(import_module("fishref.runtime.perform"), function)(*arguments)
                if function == "perform":
                    log.writelines(f"wrote {path}\n" for path in value)
            except InputError as error:
                fault = InputError(error.place, error.problem, error.remedy)
                print(error, file=log)
            except Exception as error:
                fault = f"{type(error).__name__}: {error}"
                traceback.print_exc(file=log)
            finally:
                faulthandler.disable()
    except OSError as error:  # not even the log could be written
        if not isinstance(fault, InputError):
            fault = obstacles.explained(error, log_path) or fault or str(error)
    return fault, value


def main() -> None:
    """Serve until the run ends. A list in place of a call names modules to load when idle."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # On Windows, NumPy cannot load while a thread waits on standard input (numpy/numpy#24290).
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # whatever a step prints must not pass for a reply
    keep_every_letter()
    gc.set_threshold(100_000)  # collecting garbage while pandas loads takes a fifth of the time
    calls: SimpleQueue[bytes] = SimpleQueue()
    Thread(target=_listen, args=(requests, calls), daemon=True).start()
    to_load: list[str] = []
    pause = 0.0
    while True:
        try:
            request = pickle.loads(calls.get(timeout=pause if to_load else None))
        except Empty:
            pause = 0.0
            with suppress(Exception):  # the job that needs the module will report it
                import_module(to_load.pop(0))
            continue
        if isinstance(request, list):
            to_load += request
            continue
        pause = _BETWEEN_JOBS
        pickle.dump(_answer(*request), replies)
        replies.flush()
        with suppress(AttributeError, OSError, TypeError):  # only glibc has it
            ctypes.CDLL(None).malloc_trim(0)  # or what one large job freed stays with the worker
