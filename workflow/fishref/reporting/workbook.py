"""All tables in one Excel workbook."""

import math
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path

import pandas as pd
from xlsxwriter import Workbook

from fishref.steps.columns import describe

_AS_TEXT = {"strings_to_formulas": False, "strings_to_urls": False, "in_memory": True}


def write(tables: Mapping[str, pd.DataFrame], heading: list[str], path: Path) -> None:
    """Write a contents sheet under the lines of `heading`, then each table that has rows."""
    tables = {name: frame for name, frame in tables.items() if len(frame)}
    with Workbook(path, _AS_TEXT) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})  # the same tables, the same bytes
        bold = book.add_format({"bold": True})
        contents = book.add_worksheet("contents")
        contents.set_column(0, 0, 24)
        for row, line in enumerate(heading):
            contents.write_string(row, 0, line, bold)
        for row, (name, frame) in enumerate(tables.items(), start=len(heading)):
            contents.write_row(row, 0, [name, describe(name).purpose])
            sheet = book.add_worksheet(name)
            sheet.freeze_panes(1, 0)
            sheet.write_row(0, 0, frame.columns, bold)
            for column, label in enumerate(frame.columns):
                for place, cell in enumerate(frame[label].tolist(), start=1):
                    if isinstance(cell, str):
                        sheet.write_string(place, column, cell)
                    elif isinstance(cell, bool):
                        sheet.write_boolean(place, column, cell)
                    elif math.isfinite(cell):
                        sheet.write_number(place, column, cell)
