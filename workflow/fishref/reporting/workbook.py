"""All tables in one Excel workbook."""

import io
import math
from collections.abc import Sequence
from datetime import datetime

from xlsxwriter import Workbook

from fishref.reporting.results import Results
from fishref.reporting.wording import wording_of
from fishref.stages.output import Output
from fishref.stages.results.result import Result
from fishref.tables import schema_of

EXCEL_ROWS = 1_048_576
_AS_TEXT = {"strings_to_formulas": False, "strings_to_urls": False, "in_memory": True}


def _workbook(r: Results, simulated: bool, first: Sequence[str] = ()) -> Result:
    """A contents sheet and each table that has rows: the `first`, the others, and the notes."""
    others = sorted(r.tables, key=lambda name: name.endswith("_notes"))
    tables = {name: r[name] for name in (*first, *others) if len(r[name])}
    heading, file = [r.title, r.stamp(simulated)], io.BytesIO()
    with Workbook(file, _AS_TEXT) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})  # the same tables, the same bytes
        bold = book.add_format({"bold": True})
        contents = book.add_worksheet("contents")
        contents.set_column(0, 0, 24)
        for row, line in enumerate(heading):
            contents.write_string(row, 0, line, bold)
        for row, (name, frame) in enumerate(tables.items(), start=len(heading)):
            contents.write_row(row, 0, [name, schema_of(name).purpose])
            sheet = book.add_worksheet(name)
            if len(frame) >= EXCEL_ROWS:
                said = r._(
                    "This table has {rows} rows, more than an Excel sheet holds. All of it is in "
                    "{file}.",
                    rows=f"{len(frame):,}",
                    file=f"tables/{name}.csv",
                )
                sheet.write_string(0, 0, said, bold)
                contents.write_string(row, 2, said, bold)
                continue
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
    out = Output()
    out.hand_in("workbook", file.getvalue())
    return Result(out)


def for_stock(r: Results) -> Result:
    """A stock's workbook."""
    return _workbook(r, r.config.simulated, wording_of(r.config).meeting_tables)


def for_study(r: Results) -> Result:
    """A study's workbook."""
    return _workbook(r, simulated=True)
