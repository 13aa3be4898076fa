"""What a VPA is tuned with, among tables: sheets of indices, and frasyr's settings as JSON."""

import json
import re
from typing import Any

import numpy as np

from fishref.errors import InputError
from fishref.model.tuning import Index, Tuning
from fishref.readers.parse import labels
from fishref.readers.parse.sheet import Cell, Sheet
from fishref.readers.parse.sources import File

_NAME = re.compile(
    r"(tuning|abundance)?(index|indices|indexes|cpue|surveys?)|資源量指[標数]値?|指標値"
)
_VALUE = ("value", "data", "obs", "observed")


def _cells(page: Sheet) -> list[tuple[str, Cell, Cell]]:
    """The name, the year's cell and the value's cell of every entry."""
    rows = [{cell.column: cell for cell in row} for row in page.rows]
    for place, header in enumerate(rows):
        body = rows[place + 1 :]
        years = {at: cell for at, cell in header.items() if labels.year(cell.text)}
        if len(years) > 1:
            # R's write.table leaves out the heading of the column of names.
            ends = [max(at for at, cell in row.items() if cell.text) for row in (header, *body)]
            is_short = max(ends) == ends[0] + 1 and min(years) == 1
            years = {at + is_short: cell for at, cell in years.items()}
            for row in page.rows[place + 1 :] if not is_short else ():
                page.check_fits(row, page.rows[place])
            named = [(row.get(min(years) - 1), row) for row in body]
            return [
                (name.text if name else str(number), year, row[at])
                for number, (name, row) in enumerate(named, start=1)
                for at, year in years.items()
                if at in row
            ]
        down = next((at for at, c in header.items() if labels.column(c.text) == "year"), None)
        if down is not None:
            others = {at: cell.text for at, cell in header.items() if at != down and cell.text}
            value = next((at for at, text in others.items() if text.lower() in _VALUE), None)
            body = [row for row in body if down in row]
            if value is not None and len(others) == 2:
                (name,) = set(others) - {value}
                return [(r[name].text, r[down], r[value]) for r in body if {name, value} <= set(r)]
            return [(text, r[down], r[at]) for at, text in others.items() for r in body if at in r]
    remedy = (
        "Give it a header of years and a row for each index, or a column `year` and one for each."
    )
    raise InputError(page.source, "No indices were found here.", remedy)


def _indices_on(page: Sheet) -> list[Index]:
    found: dict[str, dict[int, float]] = {}
    for name, when, cell in _cells(page):
        year, own = labels.year(when.text), found.setdefault(name, {})
        if year is None or year in own:
            problem = f"`{when.text}` is not a year, or appears twice for the index {name}."
            raise InputError(page.place(when), problem, "Give each index each year once.")
        own[year] = page.number(cell)
        if own[year] == 0:
            problem = f"The index {name} is 0 in {year}."
            raise InputError(page.place(cell), problem, "Its log is fitted, so leave that blank.")
    return [
        Index.of(name, "", list(own), np.array(list(own.values()))) for name, own in found.items()
    ]


def _settings_in(file: File) -> dict[str, Any]:
    try:
        settings = json.loads(file.text)
    except ValueError as error:
        raise InputError(str(file.path), f"This is not JSON: {error}.", "Mend it.") from None
    return settings if isinstance(settings, dict) and "tune" in settings else {}


def tuning_in(files: list[File], sheets: list[Sheet]) -> tuple[Tuning, list[str]]:
    """The indices, of no stated kind, with any settings; and the sources that they are in."""
    pages = [page for page in sheets if _NAME.fullmatch(labels.squeeze(page.name))]
    indices = list(dict.fromkeys(index for page in pages for index in _indices_on(page)))
    if len({index.name for index in indices}) < len(indices):
        problem = f"{pages[0].source} has an index of the same name, with other values."
        raise InputError(pages[-1].source, problem, "Remove or rename one.")
    stored = {str(f.path): _settings_in(f) for f in files if f.within.name == "settings.json"}
    settings = [(source, each) for source, each in stored.items() if each][:1]
    sources = [*(page.source for page in pages), *(source for source, _ in settings)]
    return Tuning(tuple(indices), settings[0][1] if settings else {}), sources
