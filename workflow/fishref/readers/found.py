"""What a format hands to `assemble`: its tables at age, and what the file says about itself."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from fishref.arrays import Array
from fishref.errors import InputError
from fishref.model.biology import CatchEquation
from fishref.model.tuning import Tuning
from fishref.notes import Note
from fishref.readers.options import Units
from fishref.readers.parse.labels import LANDINGS, TITLES, Age
from fishref.readers.parse.sheet import Cell, Sheet
from fishref.readers.parse.tables import AgeTable, Entry, check_size
from fishref.readers.unused import FARTHER, Unused

REQUIRED = ("numbers", "f", "m", "weight", "maturity")
"""The tables that an assessment needs."""
VPA_TABLES = ("catch", "m", "weight", "maturity")
"""The tables that are needed if a VPA is to give the numbers and F."""


@dataclass
class Found:
    """All that a reader found: the tables, and what the file says about itself.

    `iterations` has each year's numbers, F and M in its last season, `[3, morph, iteration, age]`.
    Where the table of F holds harvest rates, so does this.
    """

    source: str
    format: str
    tables: list[AgeTable] = field(default_factory=list)
    own_ssb: dict[int, float] = field(default_factory=dict)
    own_catch: dict[int, float] = field(default_factory=dict)
    catch_equation: CatchEquation | None = None
    plus_group: bool | None = None
    mortality_before_spawning: float | None = None
    is_harvest_rate: bool = False
    units: Units | None = None
    fbar_ages: tuple[int, int] | None = None
    years_without_catch: list[int] = field(default_factory=list)
    iterations: dict[int, Array] = field(default_factory=dict)
    tuning: Tuning = field(default_factory=Tuning)
    notes: list[Note] = field(default_factory=list)
    unused: Unused = field(default_factory=Unused)
    tuning_faults: list[InputError] = field(default_factory=list)
    """Why some indices could not be read. Only a tuned VPA is stopped by these."""
    tuning_notes: list[Note] = field(default_factory=list)
    """What is doubtful about the indices. Only a VPA reports these."""

    def add(
        self,
        quantity: str,
        name: str,
        years: Sequence[int],
        ages: Sequence[int | Age],
        values: Array,
    ) -> None:
        """Add a table from a `[year, age]` array, which has that `name` in its file."""
        source = f"{self.source}, {name}"
        check_size(source, len(years), len(ages))
        labelled = [age if isinstance(age, Age) else Age(age) for age in ages]
        entries = [
            Entry(year, age, cell, Cell("", i, 0), Cell("", 0, j))
            for i, (year, row) in enumerate(zip(years, values.tolist(), strict=True), start=1)
            for j, (age, value) in enumerate(zip(labelled, row, strict=True), start=1)
            for cell in [Cell.of(value, i, j)]
        ]
        self.tables.append(AgeTable.of(quantity, Sheet(source, name, []), entries))

    def by_quantity(self) -> dict[str, AgeTable]:
        """The table of the highest rank for each quantity."""
        chosen = {}
        for quantity, title in TITLES.items():
            tables = [table for table in self.tables if table.quantity == quantity]
            if not tables:
                continue
            best = max(tables, key=lambda table: table.rank)
            others = [table for table in tables if table is not best]
            for other in others:
                if other.rank == best.rank and not other.repeats(best) and quantity not in LANDINGS:
                    first, second = (
                        t.sheet.place(next(iter(t.entries.values())).cell) for t in (best, other)
                    )
                    raise InputError(
                        second,
                        f"This table and the one at {first} both look like {title}.",
                        "Remove or rename the one that is not to be used.",
                    )
            self.unused.add(
                FARTHER,
                *(f"{other.origin} ({title})" for other in others),
            )
            chosen[quantity] = best
        return chosen
