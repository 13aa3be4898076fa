"""Indices of abundance on a sheet: a row or a column for each, or a long table."""

import re

import numpy as np

from fishref.errors import InputError
from fishref.model.tuning import Index
from fishref.readers import labels
from fishref.readers.sheet import Cell, Sheet

_NAME = re.compile(
    r"(tuning|abundance)?(index|indices|indexes|cpue|surveys?)|資源量指[標数]値?|指標値"
)
_VALUE = ("value", "data", "obs", "observed")


def holds_indices(page: Sheet) -> bool:
    """Whether its name says so."""
    return bool(_NAME.fullmatch(labels.squeeze(page.name)))


def _cells(page: Sheet) -> list[tuple[str, Cell, Cell]]:
    """The name, the year's cell and the value's cell of every entry."""
    rows = [{cell.column: cell for cell in row} for row in page.rows]
    for place, header in enumerate(rows):
        body = rows[place + 1 :]
        years = {at: cell for at, cell in header.items() if labels.year(cell.text)}
        if len(years) > 1:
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


def indices_on(page: Sheet) -> list[Index]:
    """The indices, of no stated kind."""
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
