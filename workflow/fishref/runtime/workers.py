"""Processes that do Snakemake's jobs. Each loads the library once, and serves many jobs in turn.

The standard pools will not do: one worker's death breaks them for every job, and their workers
load the main script again, which here is all of Snakemake.
"""

import atexit
import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from threading import RLock
from typing import Any

from fishref.errors import InputError

Worker = subprocess.Popen[bytes]

# Ctrl-C is for the run to act on. The same copy of fishref must load, wherever another lies.
_START = """
import signal, sys
signal.signal(signal.SIGINT, signal.SIG_IGN)
if sys.argv[1] not in sys.path:
    sys.path.insert(0, sys.argv[1])
from fishref.runtime.worker import main
main()
"""
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# Or glibc gives each freed array back to the system, and NumPy pays for its pages again.
_KEEP_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(2**25), "MALLOC_TRIM_THRESHOLD_": str(2**26)}
TO_READ_A_STOCK = [
    f"fishref.{name}" for name in ("runtime.perform", "stages.work_limits", "readers.assessment")
]


def environment() -> dict[str, str]:
    """That of a worker: ours, tuned for numerical work on one core."""
    return _KEEP_MEMORY | dict(os.environ) | _ONE_THREAD


class CrashError(Exception):
    """A call ended in a fault that is not in the user's input, or its worker died."""


def _ending(status: int) -> str:
    if status >= 0:
        return f"The worker process ended with status {status}."
    hint = ", as happens when memory runs out" if -status == signal.SIGKILL else ""
    return f"The worker process was stopped by signal {-status}{hint}."


def _send(worker: Worker, request: object) -> None:
    assert worker.stdin is not None
    # Pickled twice, so that the worker's listening thread never has to import anything.
    pickle.dump(pickle.dumps(request), worker.stdin)
    worker.stdin.flush()


class Workers:
    """There are as many as there have been calls at once. Any thread may call."""

    def __init__(self) -> None:
        self._python = sys.executable
        self._all: list[Worker] = []
        self._idle: list[Worker] = []
        self._lock = RLock()
        self.stopped = False
        self._to_load: list[str] = []
        atexit.register(self.close)

    def _start(self) -> Worker:
        worker = subprocess.Popen(
            [
                self._python,
                "-X",
                f"utf8={sys.flags.utf8_mode}",
                "-P",
                "-c",
                _START,
                str(Path(__file__).parents[2]),
            ],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=environment(),
        )
        self._all.append(worker)
        self._tell_what_to_load(worker)
        return worker

    def _tell_what_to_load(self, worker: Worker) -> None:
        with suppress(OSError):  # a dead worker is reported by its first call
            _send(worker, self._to_load)

    def warm_up(self, count: int, modules: Sequence[str]) -> None:
        """Start workers ahead of their first call. They load these modules whenever idle."""
        with self._lock:
            if self.stopped or self._to_load == list(modules):
                return
            self._to_load = list(modules)
            for worker in self._idle:
                self._tell_what_to_load(worker)
            self._idle[:0] = [self._start() for _ in range(count - len(self._all))]  # used last

    def head_start(self) -> None:
        """If a stock will probably be read, load that code while Snakemake plans."""
        try:
            last_run = Path("results/index.json").stat().st_mtime
            is_likely = any(path.stat().st_mtime > last_run for path in Path("config").rglob("*"))
        except OSError:
            is_likely = True
        if is_likely:
            self.warm_up(1, TO_READ_A_STOCK)

    def _take(self) -> Worker:
        with self._lock:
            if self.stopped:
                raise KeyboardInterrupt
            self._idle = [worker for worker in self._idle if worker.poll() is None]
            return self._idle.pop() if self._idle else self._start()

    def call(self, function: str, *arguments: Any, log: str = os.devnull) -> Any:
        """Call a function of `runtime.perform`. What goes wrong is raised, and is in the log."""
        worker = self._take()
        assert worker.stdout is not None
        try:
            _send(worker, (function, arguments, log))
            fault, value = pickle.load(worker.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            fault = _ending(worker.wait())
            if self.stopped:
                raise KeyboardInterrupt from None
            with suppress(OSError), open(log, "a", encoding="utf-8") as file:  # noqa: PTH123
                print(fault, file=file)
        else:
            with self._lock:
                self._idle.append(worker)
        if fault is not None:
            raise fault if isinstance(fault, InputError) else CrashError(fault)
        return value

    def kill(self) -> None:
        """End every worker now. Calls under way and later ones raise `KeyboardInterrupt`."""
        with self._lock:
            self.stopped = True
            for worker in self._all:
                worker.kill()

    def close(self) -> None:
        """End every worker, and wait until they have gone."""
        self.kill()
        for worker in self._all:
            worker.wait()
