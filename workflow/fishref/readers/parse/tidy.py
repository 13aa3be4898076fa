"""Long tables: a row for each year and age, as FLR's data-frame export has."""

from collections import defaultdict

from fishref.errors import InputError
from fishref.readers.parse import labels
from fishref.readers.parse.sheet import HEADER_ROWS, Sheet, has_number
from fishref.readers.parse.tables import AgeTable, Entry


def header_of(sheet: Sheet) -> int | None:
    """The row that has columns headed year and age, and some that hold values."""
    for top, header in enumerate(sheet.rows[:HEADER_ROWS]):
        roles = {labels.column(cell.text) for cell in header}
        if {"year", "age"} <= roles and (
            "value" in roles or any(labels.quantity(c.text) for c in header)
        ):
            return top
    return None


def tables_on(sheet: Sheet) -> list[AgeTable] | None:
    """The sheet's tables, or `None` if it has no columns headed year and age.

    The quantity is named by a column such as `slot`, by each value column's own heading, or by
    the sheet's name.
    """
    top = header_of(sheet)
    if top is None:
        return None
    header, *body = sheet.rows[top:]
    roles = [labels.column(cell.text) for cell in header]
    headed = {i: match for i, cell in enumerate(header) if (match := labels.quantity(cell.text))}
    entries: dict[tuple[str, bool], list[Entry]] = defaultdict(list)
    for row in body:
        year_cell, age_cell = row[roles.index("year")], row[roles.index("age")]
        values = [(match, row[i]) for i, match in headed.items()]
        if "value" in roles:
            name = row[roles.index("quantity")].text if "quantity" in roles else sheet.name
            match = labels.quantity(name)
            values = [(match, row[roles.index("value")])] if match else []
        year, age = labels.year(year_cell.text), labels.age(age_cell.text)
        is_remark = sum(bool(cell.text) for cell in row) == 1 or not (year or has_number(row))
        if not values or is_remark or any(labels.is_total(c.text) for c in (year_cell, age_cell)):
            continue
        if year is None or age is None:
            cell, what = (year_cell, "a year") if year is None else (age_cell, "an age")
            raise InputError(sheet.place(cell), f"{cell.text!r} is not {what}.", "Mend the cell.")
        sheet.check_fits(row, header)
        for key, cell in values:
            entries[key].append(Entry(year, age, cell, year_cell, age_cell))
    return [
        AgeTable.of(quantity, sheet, found, usual)
        for (quantity, usual), found in entries.items()
        if not all(entry.cell.is_missing for entry in found)
    ]
