"""Tables on sheets: delimited text, frasyr's CSV, workbooks, Parquet and long tables."""

import re

from fishref.errors import InputError
from fishref.readers.formats.scan import Fault, Scan
from fishref.readers.parse import blocks, labels, tidy
from fishref.readers.parse.binary import ZIP, sheets_in
from fishref.readers.parse.sheet import Sheet
from fishref.readers.parse.sources import File

_FRASYR = re.compile(r"^\W*# *(rvpa|frasyr|vpa results)", re.IGNORECASE | re.MULTILINE)
_MAY_BE_TOTALS = ("catch", *labels.LANDINGS)


def recognises(file: File) -> bool:
    """Any file may hold a table."""
    return True


def _add(scanned: Scan, page: Sheet) -> None:
    named = labels.quantity(page.name)
    tables = tidy.tables_on(page)
    if tables is None:
        tables, others = blocks.tables_on(page)
        if tables:
            scanned.others += others
    elif tables:
        scanned.format = "tidy"
    if tables or not named:
        scanned.tables += tables
    elif named.quantity in labels.BIOLOGY and (by_age := blocks.by_age_only(page, named)):
        scanned.tables.append(by_age)
    elif named.is_usual and named.quantity not in _MAY_BE_TOTALS:
        if not page.rows:
            raise InputError(page.source, "It is empty.", "Copy or save it again, or remove it.")
        page.refuse_uncalculated()
        raise InputError(
            page.source,
            f"The name says {labels.TITLES[named.quantity]}, but no table was found in it.",
            "Give it a header of years and a first column of ages, or the other way round.",
        )


def _format_of(file: File) -> str:
    if file.data.startswith(ZIP):
        return "excel"
    return "frasyr_csv" if _FRASYR.search(file.head) else "tables"


def scan(file: File) -> Scan:
    """Every table that its name or title identifies."""
    scanned = Scan(_format_of(file), sheets=sheets_in(file.data, file.path, file.encoding))
    for page in scanned.sheets:
        if page.name == file.path.stem:
            page.name = file.name
        try:
            _add(scanned, page)
        except InputError as error:
            scanned.faults.append(Fault(labels.quantity(page.name), error))
    return scanned
