"""Lowestoft VPA files: a title, a type line, years, ages, a layout code, then the values."""

import re
from dataclasses import replace

import numpy as np

from fishref import remedies, size_limits
from fishref.arrays import ratio
from fishref.errors import InputError
from fishref.model.tuning import Index
from fishref.notes import note, spans, warning
from fishref.readers.formats.scan import Scan
from fishref.readers.parse import labels
from fishref.readers.parse.labels import Age
from fishref.readers.parse.sheet import Cell, Row, Sheet
from fishref.readers.parse.sources import File
from fishref.readers.parse.tables import AgeTable, Entry

_REMARK = r"\b(?:[^\d\n]*|[ \t,;]*[^\d\s,;.].*|\t\t.*)\n"
"""What may follow a header line's values: anything but a further value."""
_HEAD = re.compile(
    r"\s*(?:\S.*\n\s*)*?(?P<title>.*)\n\s*"
    r"\d+[ \t,;]+(?P<code>\d{1,3})\b.*\n\s*"
    rf"(?P<first_year>\d{{4}})[ \t,;]+(?P<last_year>\d{{4}}){_REMARK}\s*"
    rf"(?P<first_age>\d{{1,3}})[ \t,;]+(?P<last_age>\d{{1,3}}){_REMARK}\s*"
    rf"(?P<layout>\d){_REMARK}"
)
_FLEETS = re.compile(r".*\n\s*1\d\d[ \t,]*\n.*\n\s*\d{4}[ \t,]+\d{4}\b")
_TOTAL_CATCH = re.compile(r"caton|total catch|^(?!.*total landings).*landings", re.IGNORECASE)
# Often wrong, so used only for a file whose name and title say nothing.
_TYPE_CODES = dict(
    enumerate(
        (
            "catch",
            "catch_weight",
            "weight",
            "m",
            "maturity",
            "f_before_spawning",
            "m_before_spawning",
        ),
        start=2,
    )
)
# Whether the values vary by year and by age.
_LAYOUTS = {1: (True, True), 2: (False, True), 3: (False, False), 5: (True, False)}


def _head(text: str) -> re.Match[str] | None:
    return _HEAD.match(Cell.of(text[:3000], 0, 0).text + "\n") if text[:3000].strip() else None


def recognises(file: File) -> bool:
    """Whether it starts with the five header lines, or as a file of tuning fleets or an index."""
    return bool(_FLEETS.match(file.head) or _head(file.head) or is_index(file))


def is_index(file: File) -> bool:
    """Whether it is the index of a set: a title, a code, then the names of files."""
    lines = [line.strip() for line in file.head[:3000].split("\n") if line.strip()]
    names = sum(bool(re.fullmatch(r"[^,\t]*\w\.[A-Za-z]\w{0,3}", line)) for line in lines[2:10])
    return names >= 5 and lines[1].isdigit()


def _fields(line: str) -> list[str]:
    """Commas separate the values unless spaces, tabs or semicolons already do."""
    fields = [field.strip(",") for field in re.split(r"[\s;]+", line) if field.strip(",")]
    if len(fields) == 1 and (fields[0].count(",") > 1 or "." in fields[0]):
        return fields[0].split(",")
    return fields


def _indices(text: str) -> list[Index]:
    """Each tuning fleet's numbers per unit of effort. A file in another form has none."""
    lines = [line for line in text.split("\n") if line.strip()]
    indices, at = [], 2
    try:
        for _ in range(int(_fields(lines[1])[0]) - 100):
            years, timing, ages = ([float(x) for x in _fields(lines[at + i])] for i in (1, 2, 3))
            count, first, last = int(years[1] - years[0]) + 1, int(ages[0]), int(ages[-1])
            rows = [_fields(line) for line in lines[at + 4 : at + 4 + count]]
            width = max(last - first, 0) + 2
            table = np.array([row[:width] for row in rows], dtype=float)
            values = ratio(table[:, 1:], table[:, :1], np.nan)
            by_age = range(first, first + values.shape[1]) if first >= 0 else range(0)
            when = range(int(years[0]), int(years[1]) + 1)
            kind = "N" if by_age else "B"
            indices.append(
                Index.of(lines[at].strip(), kind, when, values, by_age, sum(timing[2:4]) / 2)
            )
            at += 4 + count
    except (ValueError, IndexError, OverflowError):
        return []
    return indices


def _quantity(file: File, head: re.Match[str]) -> tuple[str, bool] | None:
    """By the file's name, or else its title. Only a year × age table can be numbers or F."""
    title = head["title"]
    slot = re.search(r" - ([a-z.]+) \(units", title)  # as FLR writes it
    named = labels.quantity(file.name)
    if not (named and named[1]):
        named = labels.quantity(slot[1]) if slot else named or labels.quantity(title)
        if named and named[0] == "weight" and not slot:  # but of which fish?
            said = f"{file.name} {title}"
            is_catch = (labels.quantity(title) or named)[0] == "catch_weight"
            if not labels.is_stock_weight(said) and (is_catch or int(head["code"]) == 3):
                named = "catch_weight", False
        if named and "weight" in named[0] and head["layout"] == "5":
            return None
    if named and named[0] in ("numbers", "f", "catch") and head["layout"] != "1":
        return None
    return named


def _totals(text: str, head: re.Match[str]) -> dict[int, float]:
    """The values of a file that has one for each year, whatever layout it claims."""
    years = range(int(head["first_year"]), int(head["last_year"]) + 1)
    lines = text.lstrip().split("\n")[head[0].count("\n") :]
    try:
        values = [float(field) for line in lines for field in _fields(line)]
        # FLR repeats them to fill a table of years by ages.
        is_one_each = values == values[: len(years)] * (len(values) // max(len(years), 1))
        return dict(zip(years, values, strict=False)) if is_one_each else {}
    except ValueError:
        return {}


def scan(file: File) -> Scan:
    """The file's table, its total catch or its tuning fleets."""
    found, head = Scan("lowestoft"), _head(file.head)
    if _FLEETS.match(file.head) or head is None:
        found.indices = _indices(file.text)
        return found
    totals = _totals(file.text, head)
    if (
        len(set(totals.values())) > 1 and _TOTAL_CATCH.search(f"{file.name} {head['title']}")
    ) or "caton" in file.name.lower():
        found.own_catch = totals
        return found
    named, coded = _quantity(file, head), _TYPE_CODES.get(int(head["code"]))
    if coded in ("m", *labels.SPAWNING_TIME) and max(totals.values(), default=0) <= 1:
        totals = {}  # rates that are the same at every age
    if named is None and coded and not (totals or labels.is_something_else(head["title"])):
        named, standing = (coded, False), -1
    else:
        standing = 2
    if named:
        try:
            table = _table(found, file, head, named)
            found.tables.append(replace(table, standing=(standing,)))
        except InputError as error:
            found.faults.append((named, error))
    return found


def _is_value(cell: Cell) -> bool:
    return bool(cell.decimal_marks) or cell.is_missing


def _without_text(rows: list[Row], width: int, needed: int) -> list[Row]:
    """Without the words that follow a full row, or the last value."""
    kept, count = [], 0
    for row in rows:
        if count >= needed and not _is_value(row[0]):
            break
        kept.append(row[:width] if len(row) > width and not _is_value(row[width]) else row)
        count += len(kept[-1])
    return kept


def _without_spare_columns(
    found: Scan, name: str, rows: list[Row], years: range, ages: range
) -> list[Row]:
    """A set's own programs read only the first values of a row, so old columns are left in."""
    if [row[0].text for row in rows[: len(years)]] == [str(year) for year in years]:
        rows = [row[1:] for row in rows]
    if len(rows[0]) > len(ages):
        is_idle = all(c.text == row[len(ages) - 1].text for row in rows for c in row[len(ages) :])
        found.notes.append(
            (note if is_idle else warning)(
                "{source} has more columns than its ages {ages}; the last ones were ignored.",
                remedy=remedies.MEND,
                source=name,
                ages=spans(list(ages)),
            )
        )
    return [row[: len(ages)] for row in rows]


def _table(found: Scan, file: File, head: re.Match[str], named: tuple[str, bool]) -> AgeTable:
    text, path, layout = file.text, file.path, int(head["layout"])
    years = range(int(head["first_year"]), int(head["last_year"]) + 1)
    ages = range(int(head["first_age"]), int(head["last_age"]) + 1)
    if (
        layout not in _LAYOUTS
        or not 0 < len(years) <= size_limits.YEARS
        or not 0 < len(ages) <= size_limits.AGES
    ):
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
    by_year, by_age = _LAYOUTS[layout]
    width = len(ages) if by_age else 1
    needed = width * (len(years) if by_year else 1)
    rows = _without_text([[c for c in row if c.text] for row in sheet.rows], width, needed)
    lengths = {len(row) for row in rows}
    if by_age and len(lengths) == 1 and min(lengths) > width and len(rows) * width >= needed:
        rows = _without_spare_columns(found, path.name, rows, years, ages)
    cells = [cell for row in rows for cell in row]
    # Files often run on: constant values repeat, and tables have rows for forecast years.
    repeats = all(c.text == cells[i - width].text for i, c in enumerate(cells) if i >= needed)
    extra_rows = by_year and all(len(row) == width for row in rows)
    ragged = [row for row in rows if len(row) != width] if len(rows) * width == needed else []
    if layout == 1 and len(rows) == width != len(years) and lengths == {len(years)}:
        ragged = rows  # a row for each age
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
                remedy=remedies.MEND,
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
    table = AgeTable.of(named[0], sheet, entries, named[1])
    return replace(table, is_timeless=not by_year and named[0] in labels.BIOLOGY)
