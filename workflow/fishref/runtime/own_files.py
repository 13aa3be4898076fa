"""Keep what users put into a folder that a job makes, such as `figures`.

Snakemake deletes such a folder before its job. So as a run starts, and again just before that job,
the user's files get a second name in a folder beside it. As the run ends, they are put back.
"""

import filecmp
import glob
import os
import shutil
from collections.abc import Iterable, Iterator
from pathlib import Path
from threading import Lock

from fishref.runtime.freshness import Freshness
from fishref.runtime.processes import has_ended, own_tag
from fishref.runtime.stamps import FOLDER_TIME
from fishref.steps.provenance import outputs_in, records_of_other_jobs
from fishref.steps.task import Task, kind_of

_KEPT = ".kept-"
_UNSORTED = ".unsorted"
"""Marks files that no record sorted into ours and the user's. One that is made again was ours."""
_ONE_AT_A_TIME = Lock()


def _folders(task: Task) -> list[Path]:
    return [Path(path) for path in task.outputs.values() if kind_of(path) == "folder"]


def _files_in(folder: Path) -> list[Path]:
    """At any depth, by their paths within the folder."""
    found = (path for path in folder.rglob("*") if path.is_symlink() or path.is_file())
    return [path.relative_to(folder) for path in found]


def _give_second_name(file: Path, name: Path) -> None:
    name.parent.mkdir(parents=True, exist_ok=True)
    name.unlink(missing_ok=True)
    if file.is_symlink():
        name.symlink_to(file.readlink())
        return
    try:
        os.link(file, name)
    except OSError:  # not every file system has links
        shutil.copy2(file, name)


def set_aside(tasks: Iterable[Task], freshness: Freshness) -> None:
    """Keep safe whatever these jobs' folders hold that their records do not list."""
    with _ONE_AT_A_TIME:
        for task in tasks:
            for folder in _folders(task):
                record, kept = freshness.record(task), Path(f"{folder}{_KEPT}{own_tag()}")
                recorded = record["outputs"] if record else {}
                ours = {FOLDER_TIME, *(path.rpartition("/")[2] for path in recorded)}
                files = [file for file in _files_in(folder) if str(file) not in ours]
                # The folder may have passed to this job from one that the stock no longer has.
                others = records_of_other_jobs(freshness.tasks, task.owner) if files else []
                earlier = outputs_in(others)
                for file in files:
                    if (folder / file).as_posix() not in earlier:
                        _give_second_name(folder / file, kept / file)
                if record is None and kept.is_dir():
                    (kept / _UNSORTED).touch()


def _is_same(kept: Path, present: Path) -> bool:
    if kept.is_symlink() or present.is_symlink():
        return kept.is_symlink() and present.is_symlink()
    return filecmp.cmp(kept, present, shallow=False)


def _put_back(kept: Path, folder: Path) -> Iterator[str]:
    is_unsorted = (kept / _UNSORTED).exists()
    for file in _files_in(kept):
        place = folder / file
        if str(file) == _UNSORTED or (is_unsorted and place.exists()):
            continue
        while os.path.lexists(place) and not _is_same(kept / file, place):
            place = place.with_stem(f"{place.stem}_old")
        if not os.path.lexists(place):
            place.parent.mkdir(parents=True, exist_ok=True)
            (kept / file).rename(place)
            if place != folder / file:
                yield f"The earlier {(folder / file).as_posix()} is now {place.name}."
    shutil.rmtree(kept)


def put_back(tasks: Iterable[Task]) -> list[str]:
    """Return the files that this run or an ended one set aside. Gives what the user must know."""
    lines: list[str] = []
    for folder in (folder for task in tasks for folder in _folders(task)):
        for kept in folder.parent.glob(f"{glob.escape(folder.name)}{_KEPT}*"):
            tag = kept.name.partition(_KEPT)[2]
            if tag != own_tag() and not has_ended(tag):
                continue
            waiting = f"Your files from {folder.as_posix()} wait in {kept.as_posix()}."
            try:
                lines += _put_back(kept, folder) if folder.is_dir() else [waiting]
            except OSError:
                lines.append(waiting)
    return lines
