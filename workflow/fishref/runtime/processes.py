"""Other Python processes: running one to its end, and telling whether one has ended."""

import locale
import os
import platform
import signal
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

import psutil

_TIME_TO_STOP = 30
"""Seconds that an interrupted run gets to remove its lock and end its workers."""


def can_encode(text: str) -> bool:
    """Whether a file that is opened without an encoding can hold the text."""
    try:
        text.encode(locale.getpreferredencoding(do_setlocale=False))
    except UnicodeError:
        return False
    return True


def run_python(arguments: Sequence[str], folder: Path | None = None) -> int:
    """Run Python in its UTF-8 mode and give its status. Ctrl-C stops it before it stops us."""
    with subprocess.Popen([sys.executable, "-X", "utf8", *arguments], cwd=folder) as process:
        try:
            return process.wait()
        except KeyboardInterrupt:
            # Windows cannot send this signal, but its console has given Ctrl-C to both already.
            if os.name != "nt":
                process.send_signal(signal.SIGINT)
            try:
                process.wait(_TIME_TO_STOP)
            finally:
                process.kill()
            raise


def own_tag() -> str:
    """A name for this process that can be part of a file's name."""
    return f"{platform.node()}-{os.getpid()}"


def has_ended(tag: str) -> bool:
    """Whether the process with this tag is known to have ended. One on another machine is not."""
    machine, _, number = tag.rpartition("-")
    return machine == platform.node() and number.isdigit() and not psutil.pid_exists(int(number))
