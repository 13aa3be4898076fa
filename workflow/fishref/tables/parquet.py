"""Tables as Parquet and as CSV, typed by their schemas."""

import csv
import io
from collections.abc import Mapping, Sequence
from itertools import chain
from pathlib import Path
from typing import BinaryIO

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from fishref.errors import InputError
from fishref.tables import schema_of

FORMAT_VERSION = 1
_VERSION_KEY = b"fishref_format_version"
_TYPES = {
    "number": pa.float64(),
    "integer": pa.int64(),
    "text": pa.large_string(),
    "boolean": pa.bool_(),
    "bytes": pa.large_binary(),
    "integers": pa.list_(pa.int64()),
    "words": pa.list_(pa.string()),
}
VERSION_METADATA = {_VERSION_KEY: str(FORMAT_VERSION).encode()}


def open_parquet(path: Path | BinaryIO, metadata: pq.FileMetaData | None = None) -> pq.ParquetFile:
    """Open one of our Parquet files, refusing a format that this release does not know."""
    try:
        file = pq.ParquetFile(path, metadata=metadata)
    except (OSError, pa.ArrowException):
        remedy = "Delete it if it exists, and run the workflow again."
        raise InputError(str(path), "The file is missing or damaged.", remedy) from None
    version = (file.schema_arrow.metadata or {}).get(_VERSION_KEY, b"")
    if not version.isdigit() or int(version) > FORMAT_VERSION:
        raise InputError(
            str(path),
            f"The file has format version {version.decode() or 'none'}, and this fishref reads "
            f"up to {FORMAT_VERSION}.",
            "Upgrade fishref, or delete the file and run the workflow again.",
        )
    return file


def typed(name: str, parts: Sequence[pd.DataFrame]) -> pa.Table:
    """The parts as one table with its schema's types. A value that does not fit is an error."""
    schema = schema_of(name)
    frame = pd.concat(parts, ignore_index=True) if parts else None
    columns = schema.columns if frame is None else schema.arrange(name, frame.columns)
    types = pa.schema({name: _TYPES[column.type] for name, column in columns.items()})
    if frame is None:
        return types.empty_table()
    return pa.table([pa.Array.from_pandas(frame[f.name], type=f.type) for f in types], types)


def write_parquet(
    table: pa.Table, path: Path | BinaryIO, metadata: dict[bytes, bytes] | None = None
) -> None:
    """Write Parquet with the format version."""
    pq.write_table(table.replace_schema_metadata(VERSION_METADATA | (metadata or {})), path)


def as_frame(table: pa.Table) -> pd.DataFrame:
    """A typed table as the stages read it, whether or not it has been in a file."""
    return table.to_pandas(use_threads=False)


def read_table(path: Path | BinaryIO) -> pd.DataFrame:
    """Read Parquet that `write_parquet` wrote."""
    return as_frame(open_parquet(path).read(use_threads=False))


def _inert(value: object) -> object:
    is_formula = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{value}" if is_formula else value


def csv_bytes(columns: Mapping[str, Sequence[object]]) -> bytes:
    """A CSV at full precision. Text that a spreadsheet would run gets a leading apostrophe.

    `None` is an empty cell.
    """
    file = io.StringIO()
    rows = zip(*(map(_inert, cells) for cells in columns.values()), strict=True)
    csv.writer(file, lineterminator="\n").writerows(chain([list(columns)], rows))
    text = file.getvalue()
    has_japanese = not text.isascii() and max(text) > "\u2e7f"
    # Excel reads UTF-8 only with the mark, and R trips over it, so only Japanese text gets one.
    return text.encode("utf-8-sig" if has_japanese else "utf-8")


def write_csv(columns: Mapping[str, Sequence[object]], path: Path) -> None:
    """Write what `csv_bytes` gives."""
    path.write_bytes(csv_bytes(columns))


def write_table(table: pa.Table, parquet: Path, as_csv: Path | None) -> None:
    """Write a typed table."""
    write_parquet(table, parquet)
    if as_csv:
        write_csv(table.to_pydict(), as_csv)
