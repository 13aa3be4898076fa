"""Cells far from the same age in the years around them. They may be slips or missing values."""

from collections.abc import Iterator

import numpy as np

from fishref import remedies
from fishref.arrays import Array
from fishref.model.stock import RECENT_YEARS, AtAge
from fishref.notes import Note, warning
from fishref.readers.parse.labels import TITLES

_AROUND = 4
"""A cell is set against this many of the nearest years."""
_MOST_NAMED = 5
_FAR = 100.0


def _around(values: Array) -> tuple[Array, Array]:
    """The second least and second most of each cell's nearest years, since one may be bad too."""
    rows = np.arange(len(values))
    nearest = np.argsort(abs(rows[:, None] - rows), axis=1, kind="stable")[:, 1 : _AROUND + 1]
    in_order = np.sort(values[nearest], axis=1)
    return in_order[:, 1], in_order[:, -2]


def is_lone(values: Array, least_usual: Array | float = 0) -> Array:
    """Which are far above nearby years, or far below ones over `least_usual`."""
    if len(values) <= _AROUND:
        return np.zeros(values.shape, dtype=bool)
    least, most = _around(values)
    is_high = (least > 0) & (values > _FAR * most)
    is_low = (least > least_usual) & (values < least / _FAR)
    return np.asarray(is_high | is_low)


def named_cells(where: Array, first_year: int, first_age: int) -> str:
    """The latest of these `[year, age]` cells, as year/age."""
    cells = [f"{first_year + row}/{first_age + column}" for row, column in np.argwhere(where)[::-1]]
    more = f", … ({len(cells)})" if len(cells) > _MOST_NAMED else ""
    return ", ".join(cells[:_MOST_NAMED]) + more


def _lone_cells(tables: AtAge) -> Iterator[tuple[str, Array]]:
    """Each table's name and its `[year, sex, age]` marks."""
    has_fish = tables.numbers > 0
    is_recent = (tables.years > tables.years[-1] - RECENT_YEARS)[:, None, None]
    f = tables.f.sum(axis=1)
    yield "m", has_fish & is_lone(tables.m)
    yield "weight", has_fish & is_lone(tables.weight)
    # A small share is often 0 in some years.
    yield "maturity", has_fish & is_lone(tables.maturity, 0.1)
    yield "numbers", is_lone(tables.numbers)
    # Only the last years' F goes into the future, and an age that is seldom caught may have none.
    yield "f", has_fish & is_recent & is_lone(f, 0.05 * f.max(axis=2, keepdims=True))


def lone_cells(tables: AtAge) -> Iterator[Note]:
    """A warning for each table that has such cells, which names the latest."""
    for name, marks in _lone_cells(tables):
        where = np.asarray(marks.any(axis=1))
        if where.any():
            yield warning(
                "Some values of {table} are 0, or over 100 times off those of the years around "
                "them. They are used as they are. As year/age: {cells}.",
                remedy=remedies.MEND,
                table=TITLES[name],
                cells=named_cells(where, int(tables.years[0]), tables.first_age),
            )
