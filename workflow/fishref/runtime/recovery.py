"""Let a run that was stopped resume without any flag.

Snakemake refuses to start while there are files of a job whose end it did not see. So each job is
marked from its start until a moment after its end. The marked jobs of a stopped run lose their
files, and so run again.
"""

import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import Timer

from fishref.errors import InputError
from fishref.runtime.obstacles import FULL_DISK, explained, lack_of_room
from fishref.runtime.processes import has_ended, own_tag
from fishref.runtime.stamps import stamp_of
from fishref.steps.task import Task

_TIME_TO_SEE = 3
"""Seconds in which Snakemake has surely noted that a job ended."""


def _mark(task: Task) -> Path:
    return Path(stamp_of(task)).with_suffix(".running")


def _marked_by(task: Task) -> str:
    try:
        return _mark(task).read_text(encoding="utf-8")
    except (OSError, ValueError):
        return ""


def _write(mark: Path) -> None:
    try:
        mark.write_text(own_tag(), encoding="utf-8")
    except OSError as error:
        # The job might still find room, and then leave files that nothing would discard.
        if (cause := explained(error, "results")) and cause.problem == FULL_DISK:
            raise InputError("results", cause.problem, cause.remedy) from None


def _unmark(mark: Path) -> None:
    with suppress(OSError):
        mark.unlink()


class Marks:
    """The marks of this run's jobs."""

    def __init__(self) -> None:
        self._succeeded: list[Path] = []
        self._was_full = False

    @contextmanager
    def on(self, task: Task) -> Iterator[None]:
        """Mark a job while it runs. One that fails stays marked."""
        mark = _mark(task).absolute()
        try:
            _write(mark)
            yield
        except InputError as error:
            self._was_full |= error.problem == FULL_DISK
            raise
        finally:
            self._was_full |= bool(lack_of_room())
        self._succeeded.append(mark)
        timer = Timer(_TIME_TO_SEE, self._confirm, [[mark]])
        timer.daemon = True
        timer.start()

    def confirm_all(self) -> None:
        """The run has ended in good order, so the end of each of its jobs was seen."""
        self._confirm(self._succeeded)

    def _confirm(self, marks: list[Path]) -> None:
        # On a full disk Snakemake can note nothing. A failed job may have made room since.
        if marks and not (self._was_full or lack_of_room()):
            for mark in marks:
                _unmark(mark)


def discard_unconfirmed(tasks: Iterable[Task]) -> list[Task]:
    """Remove the files of the jobs that this run or an ended one left marked. Gives those jobs."""
    found = [task for task in tasks if (tag := _marked_by(task)) == own_tag() or has_ended(tag)]
    for task in found:
        for path in map(Path, task.files):
            with suppress(OSError):
                if path.is_dir():
                    shutil.rmtree(path)
                else:
                    path.unlink()
        _unmark(_mark(task))
    return found
