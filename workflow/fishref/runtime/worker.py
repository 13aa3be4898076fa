"""A worker process: it keeps the library loaded, and does one call at a time for `Workers`."""

import ctypes
import faulthandler
import gc
import os
import pickle
import sys
import traceback
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Any, BinaryIO

from fishref.errors import InputError

_BETWEEN_JOBS = 0.3
"""Seconds in which a chain's next job comes, and should not find the worker loading something."""


def _listen(requests: BinaryIO, calls: "SimpleQueue[bytes]") -> None:
    """Queue the calls, and end the process with the run, even if that was killed outright."""
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            calls.put(pickle.load(requests))
    os._exit(0)


def _answer(function: str, arguments: tuple[Any, ...], log_path: str) -> InputError | str | None:
    """Nothing on success, the user's error, or a line about a crash."""
    with Path(log_path).open("w", encoding="utf-8", errors="backslashreplace") as log:
        faulthandler.enable(log)
        try:
            getattr(import_module("fishref.runtime.perform"), function)(*arguments)
        except InputError as error:
            print(error, file=log)
            return InputError(error.place, error.problem, error.remedy)
        except Exception as error:
            traceback.print_exc(file=log)
            return f"{type(error).__name__}: {error}"
        finally:
            faulthandler.disable()
    return None


def main() -> None:
    """Serve until the run ends. A list in place of a call names modules to load when idle."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a step prints must not pass for a reply
    gc.set_threshold(100_000)  # collecting garbage while pandas loads takes a fifth of the time
    calls: SimpleQueue[bytes] = SimpleQueue()
    Thread(target=_listen, args=(sys.stdin.buffer, calls), daemon=True).start()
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
