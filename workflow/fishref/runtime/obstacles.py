"""What can stand in the way of writing: a full disk, a read-only folder, a file that is open."""

import errno
import os
import shutil
from collections.abc import Iterable
from pathlib import Path

from fishref.errors import InputError

BYTES_TO_START = 20_000_000
"""About one stock's results. With less, a run would delete old files and fail to replace them."""
FULL_DISK = "The disk is full, or your quota on it is used up."
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_IN_USE = (32, 33)
"""Windows' numbers for a file that another program has open or locked."""


def _full_disk(place: object) -> InputError:
    remedy = "Free some space or move the project, and run it again."
    return InputError(str(place), FULL_DISK, remedy)


def _held_open(place: object) -> InputError:
    remedy = "Close it in Word, Excel or whichever program has it, and run again."
    return InputError(str(place), "This is open in another program, and must be replaced.", remedy)


def _read_only(place: object) -> InputError:
    remedy = "Get the right to write there, or run a copy of the project."
    return InputError(str(place), "This is read-only, and a run must write to it.", remedy)


def explained(error: OSError, place: object) -> InputError | None:
    """A failure to write, in the user's terms, if it is one that they can mend."""
    place = error.filename or place
    if error.errno in _NO_ROOM:
        return _full_disk(place)
    if getattr(error, "winerror", None) in _IN_USE:
        return _held_open(place)
    if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
        # Python's `open` does not pass on Windows' own number.
        is_in_use = os.name == "nt" and os.access(str(place), os.W_OK)
        return _held_open(place) if is_in_use else _read_only(place)
    return None


def lack_of_room(needed: int = 1_000_000) -> InputError | None:
    """The error for a full disk, if that of the results has fewer bytes free than are needed."""
    results = Path("results") if Path("results").is_dir() else Path.cwd()  # it may be a link
    return _full_disk(results) if shutil.disk_usage(results).free < needed else None


def require_writable_project() -> None:
    """Refuse a project in which no run could keep its notes and logs."""
    notes = Path(".snakemake")
    if not os.access(notes if notes.exists() else Path.cwd(), os.W_OK):
        raise InputError(
            str(Path.cwd()),
            "The project is read-only.",
            "Run a copy of it. `fishref check`, `explain` and `verify` work here as it is.",
        )


def _obstacle_at(path: Path) -> InputError | None:
    if not os.access(path, os.W_OK):
        return _read_only(path.as_posix())
    if path.is_file():
        try:
            path.rename(path)  # changes nothing, but Windows refuses it whenever it would a removal
        except OSError:
            return _held_open(path.as_posix())
    return None


def first_obstacle(paths: Iterable[str]) -> InputError | None:
    """Why one of these files or folders could not be replaced now, if any could not."""
    places: dict[Path, None] = {}
    for path in map(Path, paths):
        places[next(folder for folder in path.parents if folder.exists())] = None
        if path.exists():
            places |= dict.fromkeys([path, *path.rglob("*")] if path.is_dir() else [path])
    return next(filter(None, (_obstacle_at(path) for path in places if path.exists())), None)
