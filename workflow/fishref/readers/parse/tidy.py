"""Long tables: a row for each year and age, as FLR's data-frame export has."""

from collections import defaultdict

from fishref.errors import InputError
from fishref.readers.parse import labels
from fishref.readers.parse.labels import Named
from fishref.readers.parse.sheet import HEADER_ROWS, Cell, Row, Sheet, has_number
from fishref.readers.parse.tables import AgeTable, Entry


def _header_of(sheet: Sheet) -> int | None:
    """The row that has columns headed year and age, and some that hold values."""
    for top, header in enumerate(sheet.rows[:HEADER_ROWS]):
        roles = {labels.column(cell.text) for cell in header}
        if {"year", "age"} <= roles and (
            "value" in roles or any(labels.quantity(c.text) for c in header)
        ):
            return top
    return None


class _Columns:
    """What the columns of a long table hold, by their headings."""

    def __init__(self, sheet: Sheet, header: Row) -> None:
        self._sheet_name = sheet.name
        self._roles = [labels.column(cell.text) for cell in header]
        self._quantities = [labels.quantity(cell.text) for cell in header]

    def cell(self, row: Row, role: str) -> Cell:
        """The row's `year`, `age`, `quantity` or `value`."""
        return row[self._roles.index(role)]

    def values(self, row: Row) -> list[tuple[Named, Cell]]:
        """The row's values, each with its quantity."""
        if "value" not in self._roles:
            return [
                (named, cell) for named, cell in zip(self._quantities, row, strict=True) if named
            ]
        name = self.cell(row, "quantity").text if "quantity" in self._roles else self._sheet_name
        named = labels.quantity(name)
        return [(named, self.cell(row, "value"))] if named else []


def _is_remark_or_total(row: Row, year_cell: Cell, age_cell: Cell) -> bool:
    if sum(bool(cell.text) for cell in row) == 1:
        return True
    if not (labels.year(year_cell.text) or has_number(row)):
        return True
    return labels.is_total(year_cell.text) or labels.is_total(age_cell.text)


def _bad_label(sheet: Sheet, cell: Cell, what: str) -> InputError:
    return InputError(sheet.place(cell), f"{cell.text!r} is not {what}.", "Mend the cell.")


def _entries(sheet: Sheet, header: Row, body: list[Row]) -> dict[Named, list[Entry]]:
    columns = _Columns(sheet, header)
    entries = defaultdict(list)
    for row in body:
        year_cell = columns.cell(row, "year")
        age_cell = columns.cell(row, "age")
        values = columns.values(row)
        if not values or _is_remark_or_total(row, year_cell, age_cell):
            continue
        if (year := labels.year(year_cell.text)) is None:
            raise _bad_label(sheet, year_cell, "a year")
        if (age := labels.age(age_cell.text)) is None:
            raise _bad_label(sheet, age_cell, "an age")
        sheet.check_fits(row, header)
        for named, cell in values:
            entries[named].append(Entry(year, age, cell, year_cell, age_cell))
    return entries


def tables_on(sheet: Sheet) -> list[AgeTable] | None:
    """The sheet's tables, or `None` if it has no columns headed year and age.

    The quantity is named by a column such as `slot`, by each value column's own heading, or by
    the sheet's name.
    """
    top = _header_of(sheet)
    if top is None:
        return None
    header, *body = sheet.rows[top:]
    return [
        AgeTable.of(named.quantity, sheet, entries, named.is_usual)
        for named, entries in _entries(sheet, header, body).items()
        if not all(entry.cell.is_missing for entry in entries)
    ]
