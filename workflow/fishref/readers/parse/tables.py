"""At-age tables as read from any format, before they are aligned into a stock."""

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from pathlib import PurePath
from typing import NamedTuple

import numpy as np

from fishref import size_limits
from fishref.arrays import Array
from fishref.errors import InputError
from fishref.readers.parse.labels import TITLES, Age
from fishref.readers.parse.sheet import Cell, Sheet

_SHARES = ("maturity", "f_before_spawning", "m_before_spawning", "landed_share", "release_survival")


def check_size(source: str, years: int, ages: int) -> None:
    """Refuse a table beyond the limits."""
    for name, count, limit in (
        ("ages", ages, size_limits.AGES),
        ("years", years, size_limits.YEARS),
    ):
        if count > limit:
            problem = f"The table has {count} {name}, more than the limit of {limit}."
            raise InputError(source, problem, "Check that this is the right file.")


class Certainty(IntEnum):
    """How surely a table is the assessment's, by how it was found. The highest is used."""

    TYPE_CODE = -1
    """Only the type code of its Lowestoft file says what it is."""
    BLOCK = 0
    """It is one of several blocks on a sheet, as in a model's printout."""
    SHEET = 1
    """It has a sheet to itself, or is in a long table."""
    LOWESTOFT = 2
    """The name or title of its Lowestoft file says what it is."""


class Entry(NamedTuple):
    """One value of a table, with the cells of its labels."""

    year: int
    age: Age
    cell: Cell
    year_cell: Cell
    age_cell: Cell


@dataclass(frozen=True, eq=False)
class AgeTable:
    """One quantity by year and age. Cells are only read as numbers once they are needed."""

    quantity: str
    sheet: Sheet
    entries: dict[tuple[int, int], Entry]
    usual_name: bool = True
    certainty: Certainty = Certainty.SHEET
    nearness: tuple[int, ...] = ()
    """How closely its file belongs to that of the estimates, where there are several files."""
    is_timeless: bool = False
    """Whether the file gives its values once, for all years."""

    @classmethod
    def of(
        cls, quantity: str, sheet: Sheet, entries: Iterable[Entry], usual_name: bool = True
    ) -> "AgeTable":
        """Collect the entries, refusing repeats and tables beyond the limits."""
        by_year_and_age: dict[tuple[int, int], Entry] = {}
        for entry in entries:
            first = by_year_and_age.setdefault((entry.year, entry.age.years), entry)
            if first is not entry:
                by_age = first.year_cell == entry.year_cell
                what = f"age {entry.age.years}" if by_age else f"year {entry.year}"
                if not by_age and first.age_cell != entry.age_cell:
                    what += f", age {entry.age.years},"
                raise InputError(
                    sheet.place(entry.age_cell if by_age else entry.year_cell),
                    f"The {what} appears twice (a duplicate) in {TITLES[quantity]}.",
                    "Keep one value for each year and age; sum any seasons, areas or iterations.",
                )
        table = cls(quantity, sheet, by_year_and_age, usual_name)
        check_size(sheet.source, len(table.years), len(table.ages))
        return table

    @property
    def title(self) -> str:
        """What the table holds, in words."""
        return TITLES[self.quantity]

    @property
    def origin(self) -> str:
        """Its file's name, with the sheet or object."""
        return PurePath(self.sheet.source).name

    @property
    def rank(self) -> tuple[bool, Certainty, tuple[int, ...]]:
        """A usual name wins over one that only resembles it; then certainty and nearness count."""
        return self.usual_name, self.certainty, self.nearness

    def over(self, years: Sequence[int]) -> "AgeTable":
        """The table with its last year's values in all of these years."""
        last = self.years[-1]
        row = {age: entry for (year, age), entry in self.entries.items() if year == last}
        return replace(self, entries={(y, age): e for y in years for age, e in row.items()})

    def repeats(self, other: "AgeTable") -> bool:
        """Whether the other table has the same cells."""
        mine, theirs = ({key: e.cell.text for key, e in t.entries.items()} for t in (self, other))
        return mine == theirs

    @property
    def years(self) -> list[int]:
        """The years, in order."""
        return sorted({year for year, _ in self.entries})

    @property
    def ages(self) -> list[int]:
        """The ages, in order."""
        return sorted({age for _, age in self.entries})

    @property
    def plus_age(self) -> int | None:
        """The oldest age, if its label marks it as a plus group."""
        oldest = self.ages[-1]
        marked = any(e.age.plus for (_, age), e in self.entries.items() if age == oldest)
        return oldest if marked else None

    def place(self, year: int, age: int) -> str:
        """Where a value is or should be, for a message."""
        entry = self.entries.get((year, age))
        where = self.sheet.place(entry.cell) if entry else self.sheet.source
        return f"{where} (year {year}, age {age})"

    def check_no_gaps(self, first_year: int, last_year: int) -> None:
        """Refuse a year between these two, or any age, that the table skips."""
        for axis, (name, labels) in enumerate({"year": self.years, "age": self.ages}.items()):
            for before, after in itertools.pairwise(labels):
                if after > before + 1 and (axis or (before < last_year and after > first_year)):
                    entry = next(e for key, e in self.entries.items() if key[axis] == after)
                    raise InputError(
                        self.sheet.place(entry.age_cell if axis else entry.year_cell),
                        f"There is a gap in {self.title}: {name} {before + 1} is missing "
                        f"between {before} and {after}.",
                        f"Add it, or mend the {name}'s label.",
                    )

    def values(self, years: Sequence[int], ages: Sequence[int]) -> Array:
        """The numbers, `[year, age]`, with NaN where the table has none."""
        out = np.full((len(years), len(ages)), np.nan)
        is_share = self.quantity in _SHARES
        for row, column in np.ndindex(out.shape):
            if entry := self.entries.get((years[row], ages[column])):
                value = self.sheet.number(entry.cell)
                out[row, column] = min(value, 1) if is_share and value > 1 else value
                if is_share and value > 1 + 1e-6:
                    raise InputError(
                        self.place(years[row], ages[column]),
                        f"The value {entry.cell.text} of {self.title} is above 1.",
                        "Give a share between 0 and 1, not a percentage.",
                    )
        return out
