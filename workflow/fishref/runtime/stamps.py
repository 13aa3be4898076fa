"""Say what the records have found in the terms of a scheduler that goes by file times.

Every job has one more input, its stamp. A stale job's stamp is written anew, and so is newer than
its outputs. A fresh job's is dated long ago, and its outputs are made no older than its inputs.
"""

import os
import time
from collections.abc import Collection
from contextlib import suppress
from graphlib import TopologicalSorter
from pathlib import Path

from fishref.runtime.freshness import Freshness
from fishref.steps.task import Task, kind_of

FOLDER = ".snakemake/fishref"
FOLDER_TIME = ".snakemake_timestamp"
"""Where a job's output is a folder, the time of this file in it stands for the folder's."""
_SECOND = 10**9
_LONG_AGO = 10**9 * _SECOND


def stamp_of(task: Task) -> str:
    """The path of the job's stamp."""
    job = task.record.rpartition("/")[2].removesuffix(".json")
    return f"{FOLDER}/jobs/{task.owner}/{job}.stamp" if task.owner else f"{FOLDER}/{job}.stamp"


def _dated_file(path: str) -> str:
    inner = f"{path}/{FOLDER_TIME}"
    return inner if kind_of(path) == "folder" and Path(inner).exists() else path


def _times(task: Task) -> dict[str, int]:
    """Those of its outputs that exist, with their times in nanoseconds."""
    found = {}
    for path in task.files:
        with suppress(OSError):
            found[path] = Path(_dated_file(path)).stat().st_mtime_ns
    return found


def _write(stamp: Path, text: str) -> int:
    """Gives the time by the clock of the file system, which on a network is not ours."""
    stamp.parent.mkdir(parents=True, exist_ok=True)
    stamp.unlink(missing_ok=True)  # only its owner could date it
    stamp.write_text(text, encoding="utf-8")
    return stamp.stat().st_mtime_ns


def _set_time(path: str, when: int) -> None:
    os.utime(_dated_file(path), ns=(when, when))


def _call_for(task: Task) -> None:
    # The text must be new too, or an input with the same checksum as last time would be let pass.
    written = _write(Path(stamp_of(task)), f"Found out of date at {time.time_ns()}.\n")
    times = _times(task)
    if times and min(times.values()) >= written:
        _set_time(next(iter(times)), written - 4 * _SECOND)


def _leave_alone(task: Task, newest_input: int, now: int) -> dict[str, int]:
    """Gives the times that its outputs then have."""
    stamp = Path(stamp_of(task))
    if not stamp.exists() or stamp.stat().st_mtime_ns != _LONG_AGO:
        _write(stamp, "Up to date.\n")
        _set_time(str(stamp), _LONG_AGO)
    times = _times(task)
    for path, when in times.items():
        # Results from another time zone can lie in the future.
        wanted = max(min(when, now), newest_input)
        if wanted != when:
            with suppress(OSError):  # at worst a fresh job runs again
                try:
                    _set_time(path, wanted)
                except PermissionError:  # a colleague's file can only be given the present time
                    os.utime(_dated_file(path))
                times[path] = Path(_dated_file(path)).stat().st_mtime_ns
    return times


def set_stamps(freshness: Freshness, stale: Collection[Task]) -> None:
    """Arrange the stamps and times so that the stale jobs run, and no others."""
    now = _write(Path(FOLDER, "clock"), "")
    sources = {task: freshness.sources(task) for task in freshness.tasks}
    times: dict[str, int] = {}
    for task in TopologicalSorter(sources).static_order():
        if task in stale:
            _call_for(task)
        else:
            newest_input = max([_LONG_AGO, *(times.get(path, 0) for path in task.input_paths)])
            times |= _leave_alone(task, newest_input, now)
