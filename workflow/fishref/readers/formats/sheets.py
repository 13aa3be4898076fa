"""Tables on sheets: delimited text, frasyr's CSV, workbooks, Parquet and long tables."""

import re
from dataclasses import replace

from fishref.errors import InputError
from fishref.readers.formats.scan import Scan
from fishref.readers.parse import blocks, labels, tidy
from fishref.readers.parse.binary import ZIP, sheets_in
from fishref.readers.parse.sheet import Sheet
from fishref.readers.parse.sources import File

_FRASYR = re.compile(r"^\W*# *(rvpa|frasyr|vpa results)", re.IGNORECASE | re.MULTILINE)
_MAY_BE_TOTALS = ("catch", *labels.LANDINGS)


def recognises(file: File) -> bool:
    """Any file may hold a table."""
    return True


def _add(found: Scan, page: Sheet) -> None:
    named = labels.quantity(page.name)
    if (tables := tidy.tables_on(page)) is not None:
        found.format = "tidy" if tables else found.format
        tables = [replace(table, standing=(True,)) for table in tables]
    else:
        tables, others = blocks.tables_on(page)
        found.others += others if tables else []
    if not tables and named and named[0] in labels.BIOLOGY:
        tables = list(filter(None, [blocks.by_age_only(page, *named)]))
    if not tables and named and named[1] and named[0] not in _MAY_BE_TOTALS:
        if not page.rows:
            raise InputError(page.source, "It is empty.", "Copy or save it again, or remove it.")
        page.refuse_uncalculated()
        raise InputError(
            page.source,
            f"The name says {labels.TITLES[named[0]]}, but no table was found in it.",
            "Give it a header of years and a first column of ages, or the other way round.",
        )
    found.tables += tables


def scan(file: File) -> Scan:
    """Every table that its name or title identifies."""
    is_workbook = file.data.startswith(ZIP)
    found = Scan(
        "excel" if is_workbook else "frasyr_csv" if _FRASYR.search(file.head) else "tables"
    )
    found.sheets = sheets_in(file.data, file.path, file.encoding)
    for page in found.sheets:
        page.name = file.name if page.name == file.path.stem else page.name
        try:
            _add(found, page)
        except InputError as error:
            found.faults.append((labels.quantity(page.name), error))
    return found
