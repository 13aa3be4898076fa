"""Bytes and text from a file, however it was compressed or encoded."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import zlib
from pathlib import Path

from fishref import size_limits
from fishref.errors import InputError

_UNPACKERS = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_JAPANESE = re.compile(r"[ぁ-ヿ０-９年歳才]|[一-鿿]{2}")
_GARBLED = re.compile(r"[\ue000-\uf8ff\x80]")


def too_large(path: Path, what: str, limit: int) -> InputError:
    """The refusal of a file beyond a size limit."""
    return InputError(
        str(path),
        f"The {what} is larger than the limit of {limit / 1e6:g} MB.",
        "Check that this is the right file, and save only the tables that are needed.",
    )


def read_bytes(path: Path, limit: int = size_limits.FILE_BYTES) -> bytes:
    """The file's content, unpacked if it is gzip, bzip2 or xz."""
    try:
        if not path.is_file():
            raise InputError(
                str(path),
                "There is no such file.",
                f"Check the spelling. Paths are relative to the project folder, {Path.cwd()}.",
            )
        if path.stat().st_size > limit:
            raise too_large(path, "file", limit)
        data = path.read_bytes()
    except OSError as error:
        remedy = "Close any program that has it open, and check its permissions."
        raise InputError(str(path), f"The file cannot be read: {error.strerror}.", remedy) from None
    unpack = next((opener for magic, opener in _UNPACKERS.items() if data.startswith(magic)), None)
    if unpack is None:
        return data
    limit = size_limits.UNPACKED_BYTES if limit == size_limits.FILE_BYTES else limit
    try:
        with unpack(io.BytesIO(data)) as stream:  # type: ignore[operator]
            data = stream.read(limit + 1)
    except (OSError, EOFError, lzma.LZMAError, zlib.error):
        raise InputError(
            str(path), "The compressed file is damaged or cut short.", "Copy or download it again."
        ) from None
    if len(data) > limit:
        raise too_large(path, "unpacked file", limit)
    return data


def _guess_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    odd, even = head[1::2].count(0), head[::2].count(0)
    if abs(odd - even) > max(2, len(head) / 100):  # ASCII in UTF-16 has a zero in every other byte
        return "utf-16-le" if odd > even else "utf-16-be"
    # General detectors guess among a hundred code pages and go wrong on a table with three
    # words in it. Digits and separators are the same in all of these, so numbers are safe.
    for encoding in ("utf-8", "euc_jp", "cp932", "cp1252"):
        try:
            text = data.decode(encoding)
        except UnicodeError:
            continue
        if encoding in ("utf-8", "cp1252") or (
            _JAPANESE.search(text) and not _GARBLED.search(text)
        ):
            return encoding
    return "latin-1"


def decode(data: bytes, path: Path, encoding: str | None = None) -> str:
    """Text with plain line ends, from UTF-8, UTF-16, UTF-32, CP932, EUC-JP or Windows-1252."""
    encoding = encoding or _guess_encoding(data)
    try:
        text = data.decode(encoding).rstrip("\0\x1a")
    except (UnicodeError, LookupError):
        text = "\0"
    if "\0" in text:
        raise InputError(
            str(path),
            f"The file is not {encoding} text, nor in another format that fishref reads.",
            "Save it as CSV in UTF-8, or as an .xlsx workbook.",
        )
    return re.sub(r"\r+\n?", "\n", text.replace("\ufeff", ""))


def files_of(path: Path) -> list[Path]:
    """The file itself, or a folder's own files without hidden ones and Office's lock files."""
    if not path.is_dir():
        return [path]
    return sorted(p for p in path.iterdir() if p.is_file() and not p.name.startswith((".", "~$")))
