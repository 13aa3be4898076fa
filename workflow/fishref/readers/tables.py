"""At-age tables as read from any format, before they are aligned into a stock."""

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from fishref import size_limits
from fishref.arrays import Array
from fishref.errors import InputError
from fishref.model.biology import CatchEquation
from fishref.notes import Note
from fishref.readers.labels import TITLES, Age
from fishref.readers.sheet import Cell, Sheet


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

    @classmethod
    def of(
        cls, quantity: str, sheet: Sheet, entries: Iterable[Entry], usual_name: bool = True
    ) -> "AgeTable":
        """Collect the entries, refusing repeats and tables beyond the limits."""
        found: dict[tuple[int, int], Entry] = {}
        for entry in entries:
            first = found.setdefault((entry.year, entry.age.years), entry)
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
        table = cls(quantity, sheet, found, usual_name)
        for name, count, limit in (
            ("ages", len(table.ages), size_limits.AGES),
            ("years", len(table.years), size_limits.YEARS),
        ):
            if count > limit:
                problem = f"The table has {count} {name}, more than the limit of {limit}."
                raise InputError(sheet.source, problem, "Check that this is the right file.")
        return table

    @property
    def title(self) -> str:
        """What the table holds, in words."""
        return TITLES[self.quantity]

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
        is_share = self.quantity in ("maturity", "f_before_spawning", "m_before_spawning")
        for row, column in np.ndindex(out.shape):
            if entry := self.entries.get((years[row], ages[column])):
                out[row, column] = value = self.sheet.number(entry.cell)
                if is_share and value > 1:
                    raise InputError(
                        self.place(years[row], ages[column]),
                        f"The value {entry.cell.text} of {self.title} is above 1.",
                        "Give a share between 0 and 1, not a percentage.",
                    )
        return out


@dataclass
class Found:
    """All that a reader found: the tables, and what the file says about itself."""

    source: str
    format: str
    tables: list[AgeTable] = field(default_factory=list)
    own_ssb: dict[int, float] = field(default_factory=dict)
    catch_equation: CatchEquation | None = None
    plus_group: bool | None = None
    mortality_before_spawning: float = 0.0
    notes: list[Note] = field(default_factory=list)

    def by_quantity(self) -> dict[str, AgeTable]:
        """One table for each quantity; a usual name wins over one that only resembles it."""
        chosen = {}
        for quantity, title in TITLES.items():
            rivals = [table for table in self.tables if table.quantity == quantity]
            rivals = [table for table in rivals if table.usual_name] or rivals
            if len(rivals) > 1:
                first, second = (
                    t.sheet.place(next(iter(t.entries.values())).cell) for t in rivals[:2]
                )
                raise InputError(
                    second,
                    f"This table and the one at {first} both look like {title}.",
                    "Remove or rename the one that is not to be used.",
                )
            if rivals:
                chosen[quantity] = rivals[0]
        return chosen
