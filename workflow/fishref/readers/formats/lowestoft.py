"""Lowestoft VPA files: a title, a type line, years, ages, a layout code, then the values."""

import re
from pathlib import Path

from fishref import size_limits
from fishref.errors import InputError
from fishref.notes import spans, warning
from fishref.readers import labels
from fishref.readers.labels import Age
from fishref.readers.sheet import Cell, Sheet
from fishref.readers.tables import AgeTable, Entry, Found

_HEAD = re.compile(
    r"\s*(?:\S.*\n\s*)*?(?P<title>.*)\n\s*"
    r"\d+[ \t,;]+\d+\b.*\n\s*"
    r"(?P<first_year>\d{4})[ \t,;]+(?P<last_year>\d{4})\b[^\d\n]*\n\s*"
    r"(?P<first_age>\d{1,3})[ \t,;]+(?P<last_age>\d{1,3})\b[^\d\n]*\n\s*"
    r"(?P<layout>\d)\b[^\d\n]*\n"
)
# Whether the values vary by year and by age.
_LAYOUTS = {1: (True, True), 2: (False, True), 3: (False, False), 5: (True, False)}


def _head(text: str) -> re.Match[str] | None:
    return _HEAD.match(Cell.of(text[:3000], 0, 0).text + "\n") if text[:3000].strip() else None


def is_lowestoft(text: str) -> bool:
    """Whether the text starts with the five header lines."""
    return _head(text) is not None


def is_index(text: str, folder: Path) -> bool:
    """Whether the text is the index of a set: a title, a code, then the files beside it."""
    beside = {path.name.casefold() for path in folder.iterdir()}
    return sum(line.strip().casefold() in beside for line in text.split("\n", 30)[2:30]) >= 3


def _fields(line: str) -> list[str]:
    """Commas separate the values unless spaces, tabs or semicolons already do."""
    fields = [field.strip(",") for field in re.split(r"[\s;]+", line) if field.strip(",")]
    if len(fields) == 1 and (fields[0].count(",") > 1 or "." in fields[0]):
        return fields[0].split(",")
    return fields


def read_into(found: Found, text: str, path: Path) -> None:
    """Add the file's table, known by the file's name or else its title; never by the type code."""
    head = _head(text)
    assert head is not None
    named = labels.quantity(path.stem) or labels.quantity(head["title"])
    if named is None:
        return
    layout = int(head["layout"])
    if named[0] == "catch" and layout == 5:
        return  # total landings
    years = range(int(head["first_year"]), int(head["last_year"]) + 1)
    ages = range(int(head["first_age"]), int(head["last_age"]) + 1)
    if layout not in _LAYOUTS or not 0 < len(years) <= size_limits.YEARS or not ages:
        raise InputError(
            f"{path}, lines 3-5",
            "The years, the ages or the layout code cannot be used.",
            "Give the first and last of each, and the code 1 (year × age), 2 (by age), "
            "3 (one value) or 5 (by year).",
        )
    skipped = text[: len(text) - len(text.lstrip())].count("\n") + head[0].count("\n")
    lines = list(enumerate(text.split("\n"), start=1))[skipped:]
    sheet = Sheet.of(str(path), path.stem, ((n, _fields(line.split("#")[0])) for n, line in lines))
    sheet.usual_decimal = "."
    rows = [[cell for cell in row if cell.text] for row in sheet.rows]
    cells = [cell for row in rows for cell in row]
    by_year, by_age = _LAYOUTS[layout]
    width = len(ages) if by_age else 1
    needed = width * (len(years) if by_year else 1)
    # Files often run on: constant values repeat, and tables have rows for forecast years.
    repeats = all(c.text == cells[i - width].text for i, c in enumerate(cells) if i >= needed)
    extra_rows = by_year and all(len(row) == width for row in rows)
    ragged = [row for row in rows if len(row) != width] if len(rows) * width == needed else []
    if ragged or len(cells) < needed or not (repeats or extra_rows):
        raise InputError(
            sheet.place(ragged[0][-1] if ragged else cells[-1]) if cells else str(path),
            f"Layout {layout} for years {years[0]}-{years[-1]} and ages {ages[0]}-{ages[-1]} needs "
            f"{needed} values, {width} to a row, but there are {len(cells)} in {len(rows)} rows.",
            "Mend the values, or the years, ages and layout code in lines 3-5.",
        )
    if not repeats:
        found.notes.append(
            warning(
                "{source} has more rows than its years {years}; the last ones were ignored.",
                source=path.name,
                years=spans(list(years)),
            )
        )
    entries = [
        Entry(year, Age(age), cell, cell, cell)
        for i, year in enumerate(years)
        for j, age in enumerate(ages)
        for cell in [cells[i * width * by_year + j * by_age]]
    ]
    found.tables.append(AgeTable.of(named[0], sheet, entries, named[1]))
