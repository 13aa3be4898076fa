"""Sheets from Excel workbooks and Parquet files."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fishref import size_limits
from fishref.errors import InputError
from fishref.files import too_large
from fishref.readers.sheet import Sheet


@contextmanager
def foreign_errors(path: Path, kind: str, remedy: str) -> Iterator[None]:
    """Turn whatever another library raises on a damaged file into our own error."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except InputError:
        raise
    except Exception as error:
        detail = " ".join(str(error).split())[:100] or type(error).__name__
        raise InputError(str(path), f"The {kind} cannot be read ({detail}).", remedy) from None


def from_workbook(data: bytes, path: Path) -> list[Sheet]:
    """Every worksheet, with the last calculated value of each formula."""
    import openpyxl

    with foreign_errors(path, "workbook", "Open it in Excel and save it again as .xlsx."):
        unpacked = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
        if unpacked > size_limits.UNPACKED_BYTES:
            raise too_large(path, "unpacked workbook", size_limits.UNPACKED_BYTES)
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        sheets = []
        for page in book.worksheets:
            page.reset_dimensions()  # some programs store a wrong extent, which would cut tables
            name = (
                path.stem if len(book.worksheets) == 1 and page.title[:5] == "Sheet" else page.title
            )
            rows = enumerate(page.iter_rows(values_only=True), start=1)
            sheets.append(Sheet.of(f"{path}, sheet {page.title}", name, rows))
        return sheets


def from_parquet(data: bytes, path: Path) -> Sheet:
    """The file's columns under their names."""
    import pyarrow.parquet as pq

    with foreign_errors(path, "Parquet file", "Write it again, or save it as CSV."):
        file = pq.ParquetFile(io.BytesIO(data))
        if file.metadata.num_rows * file.metadata.num_columns > size_limits.TABLE_CELLS:
            problem = f"The table has more than the limit of {size_limits.TABLE_CELLS:,} cells."
            raise InputError(str(path), problem, "Save only the rows that are needed.")
        columns = file.read(use_threads=False).to_pydict()
        rows = [tuple(columns), *zip(*columns.values(), strict=True)]
        return Sheet.of(str(path), path.stem, enumerate(rows))
