"""Read and write a job's files, each by its kind."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from fishref.steps.provenance import read_record
from fishref.steps.task import kind_of
from fishref.tables.parquet import read_table
from fishref.tables.stored_paths import Part, write_part
from fishref.tables.stored_stock import read_stock, write_stock


def _write_file(content: str | bytes, path: Path) -> None:
    path.write_bytes(content.encode() if isinstance(content, str) else content)


def _write_folder(files: Mapping[str, bytes], path: Path) -> None:
    path.mkdir(exist_ok=True)
    for name, content in files.items():
        _write_file(content, path / name)


_READERS: dict[str, Callable[[Path], Any]] = {
    "stock": read_stock,
    "table": read_table,
    "part": Part,
    "record": read_record,
    "file": Path.read_bytes,
}
_WRITERS: dict[str, Callable[[Any, Path], None]] = {
    "stock": write_stock,
    "part": write_part,
    "folder": _write_folder,
    "file": _write_file,
}


def load(paths: str | list[str]) -> Any:
    """What a file holds, or a list of what several do."""
    if isinstance(paths, list):
        return [load(path) for path in paths]
    return _READERS[kind_of(paths)](Path(paths))


def save(product: Any, path: str) -> None:
    """Write anything but a table."""
    _WRITERS[kind_of(path)](product, Path(path))
