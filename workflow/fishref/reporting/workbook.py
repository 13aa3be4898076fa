"""All tables in one Excel workbook."""

import io
import math
from datetime import datetime

from xlsxwriter import Workbook

from fishref.config.study import StudyConfig
from fishref.reporting.results import Results
from fishref.steps.job import Job, StockJob
from fishref.tables import schema_of

EXCEL_ROWS = 1_048_576
_AS_TEXT = {"strings_to_formulas": False, "strings_to_urls": False, "in_memory": True}


def _workbook(r: Results, simulated: bool) -> bytes:
    """A contents sheet, and then each table that has rows."""
    tables = {name: r[name] for name in r.job.inputs if len(r[name])}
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
    return file.getvalue()


def for_stock(job: StockJob) -> None:
    """Write a stock's workbook."""
    job.hand_in("workbook", _workbook(Results(job), job.config.simulated))


def for_study(job: Job[StudyConfig]) -> None:
    """Write a study's workbook."""
    job.hand_in("workbook", _workbook(Results(job), simulated=True))
