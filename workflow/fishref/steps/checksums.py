"""Checksums of files. Reruns and the audit trail both rest on them."""

import hashlib
from pathlib import Path

from fishref import size_limits
from fishref.files import files_of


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
