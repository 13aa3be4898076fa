"""Bytes and text from a file, however it was compressed or encoded."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import unicodedata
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
_SURELY_JAPANESE = re.compile(r"[ぁ-ん]{2}|[ァ-ヶ]{2}|系群|資源|評価|太平洋|日本海|親魚|漁獲")
_NOT_WESTERN = re.compile(
    r"[^\0-\x7f]{3}|[ÂÃ][\x80-\xbf]|[\x80-\x9f¤¦¨¬¯¸]|(?<![A-Za-z])[À-ÿ]{2}(?![A-Za-z])"
    # Other code pages have letters where this one has signs or capitals.
    r"|[¢£¥§©ª®²³¶¹º»¼½¾÷][A-Za-zÀ-ÿ]|[A-Za-zÀ-ÿ][¡¢£¥§«±µ¶¹¼½¾¿]|(?<![\dmy])[²³]"
    r"|[¡-¿][¡-¿]|[¡-¿À-Æ][@\[\\\]^`{|}~]|[a-zß-ÿ][À-ÖØ-ÞŒŠŽŸ]"
)
_PROJECT_FOLDERS = ("config", "logs", "profiles", "results")


def too_large(path: Path, what: str, limit: int) -> InputError:
    """The refusal of a file beyond a size limit."""
    return InputError(
        str(path),
        f"The {what} is larger than the limit of {limit / 1e6:g} MB.",
        "Check that this is the right file, and save only the tables that are needed.",
    )


def as_on_disk(path: Path) -> Path:
    """The path, spelt as it is stored. macOS stores ゴ or é as two characters, and YAML as one."""
    if str(path).isascii() or path.exists() or path.parent == path:
        return path
    folder, name = as_on_disk(path.parent), unicodedata.normalize("NFC", path.name)
    beside = folder.iterdir() if folder.is_dir() else ()
    return next((p for p in beside if unicodedata.normalize("NFC", p.name) == name), path)


def read_bytes(path: Path, limit: int = size_limits.FILE_BYTES) -> bytes:
    """The file's content, unpacked if it is gzip, bzip2 or xz."""
    try:
        path = as_on_disk(path)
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
    return unpacked(data, path, limit)


def unpacked(data: bytes, path: Path, limit: int = size_limits.FILE_BYTES) -> bytes:
    """The bytes as they are, or what they hold if they are gzip, bzip2 or xz."""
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


def _is_byte_pairs(word: str) -> bool:
    """Whether it could be two-byte characters throughout, which few Western words could."""
    return bool(re.fullmatch(r"(?!°[CNSEW]$|µ[gm]$|år$)([^\0-\x7f][^\0-?])+", word.strip("\"',")))


def is_doubtful(data: bytes) -> bool:
    """Whether the guessed encoding may garble words, as it would Cyrillic, Chinese or Korean."""
    encoding = _guess_encoding(data)
    if encoding.startswith("utf"):
        return False
    text = re.sub(r"(?m)(^|\s)#.*", "", data.decode(encoding))  # comments may stay garbled
    if encoding in ("cp1252", "latin-1"):
        return bool(_NOT_WESTERN.search(text)) or any(map(_is_byte_pairs, text.split()))
    foreign = re.sub(r"[\0-\x7f]", "", text)
    if encoding == "cp932":  # the common characters start with bytes that those others do not use
        common = sum(letter.encode(encoding)[0] <= 0x98 for letter in foreign)
        return common < 0.7 * len(foreign) and not _SURELY_JAPANESE.search(foreign)
    return bool(foreign) and not _SURELY_JAPANESE.search(foreign)


def is_shown(name: str) -> bool:
    """Whether a file or folder is neither hidden, nor a lock file, nor left by a tool."""
    return not name.startswith((".", "~$")) and name not in ("__MACOSX", "__pycache__")


def _contents(folder: Path) -> tuple[list[Path], list[Path]]:
    """A folder's own files and folders. A project's results are no part of its input."""
    shown = sorted(path for path in folder.iterdir() if is_shown(path.name))
    if (folder / "config" / "stocks").is_dir():
        shown = [path for path in shown if path.name not in _PROJECT_FOLDERS]
    return [p for p in shown if p.is_file()], [p for p in shown if p.is_dir()]


def walk(path: Path) -> tuple[list[Path], list[Path]]:
    """A folder's files, the shallowest first, and the subfolders that are too deep or too large."""
    path = as_on_disk(path)
    if not path.is_dir():
        return [path], []
    files, waiting = _contents(path)
    if len(files) > size_limits.FOLDER_FILES:
        raise InputError(
            str(path),
            f"The folder has {len(files):,} files, more than the limit of "
            f"{size_limits.FOLDER_FILES:,}.",
            "Put the assessment's files into a folder of their own, and name that.",
        )
    passed, size = [], 0
    for folder in waiting:
        try:
            own, inner = _contents(folder)
            more = sum(file.stat().st_size for file in own)
        except OSError:
            own, inner, more = [], [], size_limits.UNPACKED_BYTES + 1
        if (
            len(folder.relative_to(path).parts) > size_limits.FOLDER_DEPTH
            or len(files) + len(own) + len(waiting) + len(inner) > size_limits.FOLDER_FILES
            or size + more > size_limits.UNPACKED_BYTES
        ):
            passed.append(folder)
        else:
            files, size = files + own, size + more
            waiting += inner
    return files, passed


def files_of(path: Path) -> list[Path]:
    """The file itself, or all those of a folder that a reader may open."""
    return walk(path)[0]
