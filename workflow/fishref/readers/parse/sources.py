"""The files behind a path: one file, a folder with its subfolders, or a zip archive."""

import io
import re
import zipfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path, PurePosixPath

from fishref import size_limits
from fishref.errors import InputError
from fishref.files import decode, is_shown, read_bytes, too_large, unpacked, walk
from fishref.readers.parse.binary import OLD_EXCEL, PARQUET, ZIP, foreign_errors

_PACKED = re.compile(r"\.(gz|bz2|xz)$", re.IGNORECASE)
_DOCUMENT = re.compile(
    r".*\.(pdf|png|jpe?g|gif|tiff?|bmp|svg|eps|ps|[ew]mf|docx?|pptx?|odt|rtf|html?|md|rmd|qmd|tex|bib"
    r"|r|rproj|py|tpl|cpp|h|o|so|dll|exe|bat|sh|zip)|(readme|licen[cs]e)(\.txt)?",
    re.IGNORECASE,
)
_HEAD = 100_000


@dataclass(eq=False)
class File:
    """A file that is read only once something is asked of its content.

    `within` is its place in the folder or archive. `name` is what it is known by, without its
    endings and without the `affix`, such as a stock's name, that the files of its set share.
    """

    path: Path
    within: PurePosixPath
    size: int
    load: Callable[[], bytes]
    encoding: str | None = None
    affix: str = ""

    def __post_init__(self) -> None:
        self.name = PurePosixPath(_PACKED.sub("", self.within.name)).stem

    @property
    def is_document(self) -> bool:
        """Whether its ending marks a picture, a document, a program or an archive."""
        return bool(_DOCUMENT.fullmatch(self.within.name))

    @cached_property
    def data(self) -> bytes:
        """The content, unpacked."""
        return self.load()

    @cached_property
    def text(self) -> str:
        """The content as text."""
        return decode(self.data, self.path, self.encoding)

    @cached_property
    def head(self) -> str:
        """The start of the text; empty for a workbook or a Parquet file."""
        return "" if self.data.startswith((ZIP, PARQUET, OLD_EXCEL)) else self.text[:_HEAD]


def _members(archive: File) -> list[File] | None:
    """The files in a zip archive; `None` if it is none, or is a workbook."""
    if not archive.data.startswith(ZIP) or archive.path.suffix.lower() in (
        ".xlsx",
        ".xlsm",
        ".ods",
    ):
        return None
    remedy = "Copy or download it again, or unpack it and point `assessment` at the folder."
    with foreign_errors(archive.path, "zip archive or workbook", remedy):
        packed = zipfile.ZipFile(io.BytesIO(archive.data))
    if {"[Content_Types].xml", "mimetype"} & set(packed.namelist()):
        return None
    parts = [part for part in packed.infolist() if not part.is_dir()]
    if sum(part.file_size for part in parts) > size_limits.UNPACKED_BYTES:
        raise too_large(archive.path, "unpacked archive", size_limits.UNPACKED_BYTES)
    if len(parts) > size_limits.FOLDER_FILES:
        problem = f"The archive has more than the limit of {size_limits.FOLDER_FILES:,} files."
        raise InputError(str(archive.path), problem, "Pack only the assessment's folder.")

    def load(part: zipfile.ZipInfo, path: Path) -> bytes:
        with foreign_errors(path, "file in the archive", remedy):
            return unpacked(packed.read(part), path)

    files = []
    for part in parts:
        name = part.filename
        if not part.flag_bits & 0x800 and not name.isascii():  # as Japanese Windows packs names
            name = decode(name.encode("cp437"), archive.path, archive.encoding)
        within = PurePosixPath(name.replace("\\", "/").lstrip("/"))
        if within.parts and all(map(is_shown, within.parts)):
            path = archive.path / within
            files.append(
                File(path, within, part.file_size, partial(load, part, path), archive.encoding)
            )
    return sorted(files, key=lambda file: (len(file.within.parts), file.within))


def files_at(path: Path, encoding: str | None) -> tuple[list[File], list[str]]:
    """The files, the shallowest first, and the subfolders that were beyond the limits."""
    try:
        paths, passed = walk(path)
    except OSError as error:
        problem = f"The folder cannot be read: {error.strerror}."
        raise InputError(str(path), problem, "Check its permissions.") from None
    files = [
        File(
            file_path,
            PurePosixPath(
                file_path.relative_to(path).as_posix() if path.is_dir() else file_path.name
            ),
            file_path.stat().st_size if file_path.is_file() else 0,
            partial(read_bytes, file_path),
            encoding,
        )
        for file_path in paths
    ]
    archives = [f for f in files if len(files) == 1 or f.within.suffix.lower() == ".zip"]
    rest = [file for file in files if file not in archives]
    is_alone = len(archives) == 1 and all(file.is_document for file in rest)
    if is_alone and (members := _members(archives[0])) is not None:
        files = members + rest
    return files, [folder.relative_to(path).as_posix() + "/" for folder in passed]


def named(names: Sequence[str], stock_id: str) -> list[str]:
    """Those that `stock_id` names in full, or else by their last part."""
    wanted = stock_id.casefold()
    return (
        [name for name in names if name == stock_id]
        or [name for name in names if name.casefold() == wanted]
        or [name for name in names if re.split("[$/]", name.casefold())[-1] == wanted]
    )


def which_one(source: str, names: Sequence[str], stock_id: str | None, why: str = "") -> InputError:
    """The refusal that lists the assessments and asks for `stock_id`."""
    listed = ", ".join(names[:40]) + (f" and {len(names) - 40} more" if len(names) > 40 else "")
    problem = f"It holds these assessments: {listed}. {why}".strip()
    if stock_id:
        problem = f"`{stock_id}` does not name just one. {problem}"
    return InputError(source, problem, "Name one with `assessment.stock_id`.")


def choose(source: str, names: Sequence[str], stock_id: str | None) -> str:
    """The only assessment, or the one that `stock_id` names."""
    matches = named(names, stock_id) if stock_id else names
    if len(matches) != 1:
        raise which_one(source, names, stock_id)
    return matches[0]
