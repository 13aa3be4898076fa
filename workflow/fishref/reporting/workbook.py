"""All tables in one Excel workbook."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Font

from fishref.steps.columns import describe

_BOLD = Font(bold=True)


def _text(sheet: Any, text: str, bold: bool = False) -> WriteOnlyCell:
    cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", text))
    cell.data_type = "s"  # openpyxl would take a leading = for a formula
    if bold:
        cell.font = _BOLD
    return cell


def write(tables: Mapping[str, pd.DataFrame], heading: list[str], path: Path) -> None:
    """Write a contents sheet under the lines of `heading`, then each table that has rows."""
    book = Workbook(write_only=True)
    tables = {name: frame for name, frame in tables.items() if len(frame)}
    contents = book.create_sheet("contents")
    contents.column_dimensions["A"].width = 24
    for line in heading:
        contents.append([_text(contents, line, bold=True)])
    for name, frame in tables.items():
        contents.append([name, describe(name).purpose])
        sheet = book.create_sheet(name)
        sheet.freeze_panes = "A2"
        sheet.append([_text(sheet, column, bold=True) for column in frame.columns])
        for row in frame.astype(object).where(frame.notna(), None).itertuples(index=False):
            sheet.append([_text(sheet, cell) if isinstance(cell, str) else cell for cell in row])
    book.save(path)
