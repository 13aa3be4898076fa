"""The values of a Lowestoft file, as a table at age."""

from dataclasses import replace
from typing import NamedTuple

from fishref import remedies, size_limits
from fishref.errors import InputError
from fishref.notes import Note, note, spans, warning
from fishref.readers.formats.lowestoft.text import Header, fields_of
from fishref.readers.parse import labels
from fishref.readers.parse.labels import Age, Named
from fishref.readers.parse.sheet import Cell, Row, Sheet
from fishref.readers.parse.sources import File
from fishref.readers.parse.tables import AgeTable, Entry


class _Shape(NamedTuple):
    """What the values vary by, and the rows and columns that this takes."""

    by_year: bool
    by_age: bool
    height: int
    width: int

    @property
    def size(self) -> int:
        return self.height * self.width

    def position(self, year_index: int, age_index: int) -> int:
        """Which of the file's values holds for this year and age."""
        row = year_index if self.by_year else 0
        column = age_index if self.by_age else 0
        return row * self.width + column


def _shape(file: File, header: Header) -> _Shape:
    layout = int(header.layout)
    if (
        layout not in (1, 2, 3, 5)
        or not 0 < len(header.years) <= size_limits.YEARS
        or not 0 < len(header.ages) <= size_limits.AGES
    ):
        raise InputError(
            f"{file.path}, lines 3-5",
            "The years, the ages or the layout code cannot be used.",
            "Give the first and last of each, and the code 1 (year × age), 2 (by age), "
            "3 (one value) or 5 (by year).",
        )
    by_year = layout in (1, 5)
    by_age = layout in (1, 2)
    height = len(header.years) if by_year else 1
    width = len(header.ages) if by_age else 1
    return _Shape(by_year, by_age, height, width)


def _sheet(file: File, header: Header) -> Sheet:
    """The lines under the header, without what follows a `#`."""
    blank_start = file.text.removesuffix(file.text.lstrip())
    skipped = blank_start.count("\n") + header.line_count
    lines = enumerate(file.text.split("\n")[skipped:], start=skipped + 1)
    rows = ((number, fields_of(line.split("#")[0])) for number, line in lines)
    sheet = Sheet.of(str(file.path), file.path.stem, rows)
    sheet.usual_decimal = "."
    return sheet


def _is_value(cell: Cell) -> bool:
    return bool(cell.decimal_marks) or cell.is_missing


def _rows_of_values(sheet: Sheet, shape: _Shape) -> list[Row]:
    """The rows, without the words that follow a full row or the last value."""
    rows = []
    count = 0
    for padded in sheet.rows:
        row = [cell for cell in padded if cell.text]
        if count >= shape.size and not _is_value(row[0]):
            break
        if len(row) > shape.width and not _is_value(row[shape.width]):
            row = row[: shape.width]
        rows.append(row)
        count += len(row)
    return rows


def _has_spare_columns(rows: list[Row], shape: _Shape) -> bool:
    lengths = {len(row) for row in rows}
    are_all_longer = len(lengths) == 1 and min(lengths) > shape.width
    return shape.by_age and are_all_longer and len(rows) >= shape.height


def _without_spare_columns(
    rows: list[Row], header: Header, source: str, notes: list[Note]
) -> list[Row]:
    """A set's own programs read only the first values of a row, so old columns are left in."""
    width = len(header.ages)
    first_column = [row[0].text for row in rows[: len(header.years)]]
    if first_column == [str(year) for year in header.years]:
        rows = [row[1:] for row in rows]
    if len(rows[0]) > width:
        only_repeat = all(cell.text == row[width - 1].text for row in rows for cell in row[width:])
        notes.append(
            (note if only_repeat else warning)(
                "{source} has more columns than its ages {ages}; the last ones were ignored.",
                remedy=remedies.MEND,
                source=source,
                ages=spans(list(header.ages)),
            )
        )
    return [row[:width] for row in rows]


def _first_ragged_row(rows: list[Row], header: Header, shape: _Shape) -> Row | None:
    """A row of the wrong length, in a file with a row for each year or, wrongly, for each age."""
    if len(rows) == shape.height:
        return next((row for row in rows if len(row) != shape.width), None)
    is_turned = len(rows) == shape.width and all(len(row) == shape.height for row in rows)
    return rows[0] if int(header.layout) == 1 and is_turned else None


def _wrong_shape(sheet: Sheet, rows: list[Row], header: Header, shape: _Shape) -> InputError:
    place = sheet.source
    if rows:
        row = _first_ragged_row(rows, header, shape) or rows[-1]
        place = sheet.place(row[-1])
    return InputError(
        place,
        f"Layout {int(header.layout)} for years {header.years[0]}-{header.years[-1]} and ages "
        f"{header.ages[0]}-{header.ages[-1]} needs {shape.size} values, {shape.width} to a row, "
        f"but there are {sum(map(len, rows))} in {len(rows)} rows.",
        "Mend the values, or the years, ages and layout code in lines 3-5.",
    )


def _only_repeats(cells: list[Cell], shape: _Shape) -> bool:
    """Whether any values beyond those that are needed repeat the row before."""
    beyond = range(shape.size, len(cells))
    return all(cells[index].text == cells[index - shape.width].text for index in beyond)


def read_table(file: File, header: Header, named: Named, notes: list[Note]) -> AgeTable:
    """The file's values as a table of that quantity. What was ignored is added to `notes`."""
    shape = _shape(file, header)
    sheet = _sheet(file, header)
    rows = _rows_of_values(sheet, shape)
    if _has_spare_columns(rows, shape):
        rows = _without_spare_columns(rows, header, file.path.name, notes)
    cells = [cell for row in rows for cell in row]
    if len(cells) < shape.size or _first_ragged_row(rows, header, shape):
        raise _wrong_shape(sheet, rows, header, shape)
    # Files often run on: constant values repeat, and tables have rows for forecast years.
    if not _only_repeats(cells, shape):
        if not shape.by_year or any(len(row) != shape.width for row in rows):
            raise _wrong_shape(sheet, rows, header, shape)
        notes.append(
            warning(
                "{source} has more rows than its years {years}; the last ones were ignored.",
                remedy=remedies.MEND,
                source=file.path.name,
                years=spans(list(header.years)),
            )
        )
    entries = []
    for year_index, year in enumerate(header.years):
        for age_index, age in enumerate(header.ages):
            cell = cells[shape.position(year_index, age_index)]
            entries.append(Entry(year, Age(age), cell, cell, cell))
    table = AgeTable.of(named.quantity, sheet, entries, named.is_usual)
    return replace(table, is_timeless=not shape.by_year and named.quantity in labels.BIOLOGY)
