"""Bring tables with different years and ages onto those of the numbers at age."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from fishref import remedies
from fishref.arrays import Array
from fishref.errors import InputError
from fishref.notes import Note, note, spans, warning
from fishref.readers import checks
from fishref.readers.found import REQUIRED
from fishref.readers.options import Assessment
from fishref.readers.parse.labels import SPAWNING_TIME, TITLES
from fishref.readers.parse.tables import AgeTable

_USUAL_FILES = {"numbers": "naa", "f": "faa", "m": "M", "weight": "waa", "maturity": "maa"}


@dataclass
class Aligned:
    """`[year, age]` values of each quantity, and the tables they came from."""

    years: list[int]
    ages: list[int]
    values: dict[str, Array]
    tables: dict[str, AgeTable]
    notes: list[Note]

    def copy(self) -> "Aligned":
        """A copy for a trial, with its own values and no notes."""
        values = {name: table.copy() for name, table in self.values.items()}
        return Aligned(self.years, self.ages, values, self.tables, [])

    def refuse_blanks(self, quantity: str, where: Array, why: str = "") -> None:
        """Raise for the first cell marked in `where`."""
        for row, column in np.argwhere(where)[:1]:
            table = self.tables[quantity]
            raise InputError(
                table.place(self.years[row], self.ages[column]),
                f"There is a gap in {table.title}: this value is missing{why}.",
                "Fill it in, or leave the year out with `assessment.years`.",
            )


def _closed_years(tables: dict[str, AgeTable], years: list[int]) -> list[int]:
    """The last years if their F is 0. Just one such year is a VPA's step ahead, and no closure."""
    f, numbers = (tables[name] for name in ("f", "numbers"))
    rates = np.nan_to_num(f.values(years, f.ages), nan=-1).max(axis=1)
    known = np.flatnonzero(rates >= 0)
    fished = np.flatnonzero(rates > 0)
    idle = years[fished[-1] + 1 : known[-1] + 1] if len(fished) else []
    has_recruits = numbers.values(idle[:-1], numbers.ages[:1]) > 0
    return idle if len(idle) > 1 and has_recruits.all() else []


def _lacking(tables: dict[str, AgeTable], year: int, needs_fishing: bool) -> str | None:
    """The first required quantity without a value in this year. An F of 0 may count as none."""
    for name in REQUIRED:
        table = tables[name]
        largest = np.nan_to_num(table.values([year], table.ages), nan=-1).max()
        if largest < 0 or (name == "f" and needs_fishing and largest == 0):
            return name
    return None


def _has_catch(tables: dict[str, AgeTable], years: list[int]) -> bool:
    catch = tables.get("catch")
    return catch is not None and bool((catch.values(years, catch.ages) > 0).any())


def _left_out(years: list[int], lacking: str, may_be_forecast: bool) -> Note:
    if lacking == "f" and may_be_forecast:
        return note(
            "{years} has no F: it is a forecast, and is left out. If the fishery was "
            "closed, keep it with `assessment.years`.",
            years=spans(years),
        )
    return warning(
        "{years} is left out: it has no {table}.",
        remedy=remedies.SUPPLY,
        years=spans(years),
        table=TITLES[lacking],
    )


def _covered_years(tables: dict[str, AgeTable], years: list[int], notes: list[Note]) -> list[int]:
    """Without the years at either end that a required table lacks, and without a forecast."""
    closed = _closed_years(tables, years)
    if closed:
        notes.append(
            warning(
                "{years} has no fishing, but has recruits: it is taken for a closure, and kept. "
                "Name years with fishing in `f_current_years`. If it is a forecast, leave it out "
                "with `assessment.years`.",
                years=spans(closed),
            )
        )
    kept = years.copy()
    for end in (-1, 0):
        dropped = defaultdict(list)
        while kept:
            # A last year without any fishing is a forecast, unless it is part of a closure.
            needs_fishing = not closed and kept[end] == kept[-1] != years[0]
            lacking = _lacking(tables, kept[end], needs_fishing)
            if lacking is None:
                break
            dropped[lacking].append(kept.pop(end))
        for name, gone in dropped.items():
            notes.append(_left_out(gone, name, end == -1 and not _has_catch(tables, gone)))
    return kept


def _check_covered(tables: dict[str, AgeTable], years: list[int]) -> None:
    """Refuse the years that were asked for, if a required table lacks the first or the last."""
    for year in (years[-1], years[0]):
        if lacking := _lacking(tables, year, needs_fishing=False):
            raise InputError(
                tables[lacking].sheet.source,
                f"There is no {TITLES[lacking]} for {year}.",
                "Narrow `assessment.years` to the years that all tables cover.",
            )


def _shared_years(tables: dict[str, AgeTable], options: Assessment) -> tuple[list[int], list[Note]]:
    numbers = tables["numbers"]
    first, last = options.years or (numbers.years[0], numbers.years[-1])
    for table in tables.values():
        table.check_no_gaps(first, last)
    years = list(range(first, last + 1))
    notes = checks.left_out(numbers.years, options.years)
    if options.years:
        _check_covered(tables, years)
    else:
        years = _covered_years(tables, years, notes)
    if len(years) < 2:
        raise InputError(
            numbers.sheet.source,
            "Fewer than two years have numbers, F above zero, M, weight and maturity together.",
            "Check the year labels of each table. To keep years without fishing, name them in "
            "`assessment.years`.",
        )
    for table in tables.values():
        if spare := sorted(set(table.years) - set(numbers.years)):
            notes.append(
                note(
                    "The table of {table} also has {years}, which the numbers at age lack.",
                    table=table.title,
                    years=spans(spare),
                )
            )
    return years, notes


def _over_all_years(tables: dict[str, AgeTable]) -> list[Note]:
    """Values that are given once hold for every year, whichever years their header names."""
    years = tables["numbers"].years
    notes = []
    fished = set(years) & set(tables["f"].years)
    for name, table in tables.items():
        texts = {(age, entry.cell.text) for (_, age), entry in table.entries.items()}
        if table.is_timeless or (name in SPAWNING_TIME and len(texts) == len(table.ages)):
            tables[name] = table.over(years)
            if added := sorted(fished - set(table.years)):
                notes.append(
                    (warning if "weight" in name else note)(
                        "{source} has one set of values for all years. It is used for {years}.",
                        remedy=remedies.CONFIRM,
                        source=table.origin,
                        years=spans(added),
                    )
                )
    return notes


def align(tables: dict[str, AgeTable], source: str, options: Assessment) -> Aligned:
    """Read every table at the years that all required ones share and the ages of the numbers."""
    if missing := [name for name in REQUIRED if name not in tables]:
        have = ", ".join(table.title for table in tables.values()) or "none"
        raise InputError(
            source,
            f"No table was found for {', '.join(TITLES[name] for name in missing)} (found: "
            f"{have}).",
            "Add it, with ages and years as its labels, in a file, sheet or block named "
            f"{', '.join(_USUAL_FILES[name] for name in missing)}.",
        )
    spread = _over_all_years(tables)
    years, notes = _shared_years(tables, options)
    notes += spread
    ages = tables["numbers"].ages
    numbers = tables["numbers"].values(years, ages)
    last = np.flatnonzero(np.isfinite(numbers).any(axis=0))[-1]
    kept = ages[(numbers > 0).any(axis=0).argmax() : last + 1]
    if blank := sorted(set(ages) - set(kept)):
        notes.append(note("Age {ages} has no numbers, and is left out.", ages=spans(blank)))
    ages = kept
    if len(ages) < 2:
        problem = "The numbers at age have only one age."
        raise InputError(tables["numbers"].sheet.source, problem, "Give at least two.")
    values = {name: table.values(years, ages) for name, table in tables.items()}
    return Aligned(years, ages, values, tables, notes)
