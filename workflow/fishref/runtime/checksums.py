"""Checksums of files and of fishref's own code. Reruns and the audit trail both rest on them."""

import hashlib
from functools import cache
from pathlib import Path

from fishref import size_limits
from fishref.files import files_of

PACKAGE = Path(__file__).parents[1]
_PRESENTATION = ("reporting", "commands")


def checksum(path: Path) -> str:
    """The SHA-256 of a file."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def raw_checksums(*paths: str | None) -> dict[str, str]:
    """Checksums of users' files or folders. One that cannot be read is left to its reader."""
    found = {}
    for path in filter(None, paths):
        try:
            for file in files_of(Path(path).expanduser()):
                fits = file.stat().st_size <= size_limits.FILE_BYTES
                found[file.as_posix()] = checksum(file) if fits else "too large"
        except (OSError, ValueError, RuntimeError):
            found[path] = "unreadable"
    return found


@cache
def code_checksum(with_presentation: bool) -> str:
    """One checksum for the library. A change to a figure's code must not rerun a simulation."""
    digest = hashlib.sha256()
    for path in sorted(PACKAGE.rglob("*"), key=Path.as_posix):
        place = path.relative_to(PACKAGE)
        is_code = path.suffix in (".py", ".html", ".css", ".yaml") and place.parts[0] != "pipeline"
        if is_code and (with_presentation or place.parts[0] not in _PRESENTATION):
            digest.update(place.as_posix().encode() + path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()
