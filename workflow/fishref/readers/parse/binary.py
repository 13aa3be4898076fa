"""Sheets from Excel workbooks and Parquet files."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from fishref import size_limits
from fishref.errors import InputError
from fishref.files import decode, too_large
from fishref.readers.parse.sheet import UNCALCULATED, Sheet, check_cells, from_text

ZIP = b"PK\x03\x04"
PARQUET = b"PAR1"
OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >]")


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


def _marking_uncalculated(
    values: Iterable[Any], cells: Iterable[Any], zeros: bool
) -> Iterator[Any]:
    """The rows of values, with a mark for each formula whose result was never worked out.

    A formula that gave empty text has no value either, but is stored as text.
    """
    for row, formulas in zip(values, cells, strict=False):
        yield [
            UNCALCULATED
            if formula.data_type == "f"
            and ((cell.value is None and cell.data_type == "n") or (zeros and cell.value == 0))
            else cell.value
            for cell, formula in zip(row, formulas, strict=False)
        ]


def from_workbook(data: bytes, path: Path) -> list[Sheet]:
    """Every worksheet, with the last calculated value of each formula."""
    import openpyxl

    with foreign_errors(path, "workbook", "Open it in Excel and save it again as .xlsx."):
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(part.file_size for part in archive.infolist()) > size_limits.UNPACKED_BYTES:
            raise too_large(path, "unpacked workbook", size_limits.UNPACKED_BYTES)
        has_formulas = False
        for text in (archive.read(name) for name in archive.namelist() if "worksheets/" in name):
            check_cells(text.count(b"</v>") + text.count(b"</is>"), path)  # values and inline text
            has_formulas = has_formulas or bool(_FORMULA.search(text))
        book, formulas = (
            openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only)
            for only in (True, False)
        )
        # A program that cannot calculate stores 0, and asks for a calculation on opening.
        asks = [archive.read(n) for n in archive.namelist() if n.endswith("/workbook.xml")]
        zeros = any(re.search(rb'fullCalcOnLoad="(1|true)"', text) for text in asks)
        sheets = []
        for page, written in zip(book.worksheets, formulas.worksheets, strict=True):
            page.reset_dimensions()  # some programs store a wrong extent, which would cut tables
            written.reset_dimensions()
            name = (
                path.stem if len(book.worksheets) == 1 and page.title[:5] == "Sheet" else page.title
            )
            rows = page.iter_rows(values_only=not has_formulas)
            if has_formulas:
                rows = _marking_uncalculated(rows, written.iter_rows(), zeros)
            sheets.append(Sheet.of(f"{path}, sheet {page.title}", name, enumerate(rows, start=1)))
        return sheets


def from_parquet(data: bytes, path: Path) -> Sheet:
    """The file's columns under their names."""
    import pyarrow.parquet as pq

    with foreign_errors(path, "Parquet file", "Write it again, or save it as CSV."):
        file = pq.ParquetFile(io.BytesIO(data))
        check_cells(file.metadata.num_rows * file.metadata.num_columns, path)
        columns = file.read(use_threads=False).to_pydict()
        rows = [tuple(columns), *zip(*columns.values(), strict=True)]
        return Sheet.of(str(path), path.stem, enumerate(rows))


def sheets_in(data: bytes, path: Path, encoding: str | None = None) -> list[Sheet]:
    """The sheets of a workbook, a Parquet file or delimited text."""
    if data.startswith(ZIP):
        return from_workbook(data, path)
    if data.startswith(PARQUET):
        return [from_parquet(data, path)]
    if data.startswith(OLD_EXCEL):
        problem = "This is an old .xls workbook, or one with a password."
        raise InputError(str(path), problem, "Save it as .xlsx, without a password.")
    return [from_text(decode(data, path, encoding), path)]
