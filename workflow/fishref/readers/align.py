"""Bring tables with different years and ages onto those of the numbers at age."""

from dataclasses import dataclass

import numpy as np

from fishref.arrays import Array, ratio
from fishref.errors import InputError
from fishref.notes import Note, note, spans, warning
from fishref.readers.labels import TITLES
from fishref.readers.options import Assessment
from fishref.readers.tables import AgeTable

REQUIRED = ("numbers", "f", "m", "weight", "maturity")
_USUAL_FILES = {"numbers": "naa", "f": "faa", "m": "M", "weight": "waa", "maturity": "maa"}


@dataclass
class Aligned:
    """`[year, age]` values of each quantity, and the tables they came from."""

    years: list[int]
    ages: list[int]
    values: dict[str, Array]
    tables: dict[str, AgeTable]
    notes: list[Note]

    def refuse_blanks(self, quantity: str, where: Array, why: str = "") -> None:
        """Raise for the first cell marked in `where`."""
        for row, column in np.argwhere(where)[:1]:
            table = self.tables[quantity]
            raise InputError(
                table.place(self.years[row], self.ages[column]),
                f"There is a gap in {table.title}: this value is missing{why}.",
                "Fill it in, or leave the year out with `assessment.years`.",
            )


def _shared_years(tables: dict[str, AgeTable], options: Assessment) -> tuple[list[int], list[Note]]:
    numbers = tables["numbers"]
    first, last = options.years or (numbers.years[0], numbers.years[-1])
    for table in tables.values():
        table.check_no_gaps(first, last)
    years = list(range(first, last + 1))

    def lacking(year: int) -> str | None:
        for table in (tables[name] for name in REQUIRED):
            values = np.nan_to_num(table.values([year], table.ages), nan=-1)
            # A last year without any fishing is a forecast, unless the user asked for it.
            is_forecast = table.quantity == "f" and year > first and not options.years
            if values.max() < 0 or (is_forecast and values.max() == 0 and year == years[-1]):
                return table.quantity
        return None

    notes = []
    for end in (-1, 0):
        dropped: dict[str, list[int]] = {}
        while years and (name := lacking(years[end])):
            if options.years:
                raise InputError(
                    tables[name].sheet.source,
                    f"There is no {TITLES[name]} for {years[end]}.",
                    "Narrow `assessment.years` to the years that all tables cover.",
                )
            dropped.setdefault(name, []).append(years.pop(end))
        for name, gone in dropped.items():
            if name == "f" and end:
                notes.append(
                    note("{years} has no F: it is a forecast, and is left out.", years=spans(gone))
                )
            else:
                notes.append(
                    warning(
                        "{years} is left out: it has no {table}.",
                        years=spans(gone),
                        table=TITLES[name],
                    )
                )
    if len(years) < 2:
        raise InputError(
            numbers.sheet.source,
            "Fewer than two years have numbers, F above zero, M, weight and maturity together.",
            "Check the year labels of each table. To keep years without fishing, name them in "
            "`assessment.years`.",
        )
    return years, notes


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
    years, notes = _shared_years(tables, options)
    ages = tables["numbers"].ages
    known = np.isfinite(tables["numbers"].values(years, ages)).any(axis=0)
    ages = ages[: np.flatnonzero(known)[-1] + 1]
    if len(ages) < 2:
        problem = "The numbers at age have only one age."
        raise InputError(tables["numbers"].sheet.source, problem, "Give at least two.")
    values = {name: table.values(years, ages) for name, table in tables.items()}
    return Aligned(years, ages, values, tables, notes)


def fill_young_ages(aligned: Aligned) -> None:
    """Ages below a table's first are unfished, immature or weightless, where that is harmless."""
    values, first = aligned.values, aligned.ages[0]
    for name, table in aligned.tables.items():
        if table.ages[0] < first and name == "catch":
            aligned.notes.append(
                warning("The catch below age {age} is left out: it has no numbers.", age=first)
            )
        absent = np.array(aligned.ages) < table.ages[0]
        if not absent.any() or name in ("m", "catch_weight"):
            continue
        if name == "weight":
            mature = np.nan_to_num(values["maturity"]) > 0
            aligned.refuse_blanks(name, absent & mature, ", and fish of this age are mature")
        values[name][:, absent] = 0
        aligned.notes.append(
            note(
                "The table of {table} starts at age {age}; younger fish are given 0.",
                table=table.title,
                age=table.ages[0],
            )
        )


def fold_older_ages(aligned: Aligned, method: str | None) -> None:
    """Fold the ages that a table has beyond the numbers' plus group into that group."""
    years, oldest, catch = aligned.years, aligned.ages[-1], aligned.tables.get("catch")
    for name, table in aligned.tables.items():
        ages = [age for age in table.ages if age >= oldest]
        older = table.values(years, ages)
        if name == "numbers" or len(ages) < 2 or np.isnan(older[:, 1:]).all():
            continue
        if name == "catch":
            known = np.isfinite(older[:, 0])
            aligned.values[name][known, -1] = np.nansum(older, axis=1)[known]
            aligned.notes.append(note("The catch is summed over ages {age} and older.", age=oldest))
            continue
        if np.all((older == older[:, :1]) | np.isnan(older)):
            continue
        if method is None or (
            method == "catch_weighted" and not (catch and catch.ages[-1] >= ages[-1])
        ):
            raise InputError(
                table.sheet.source,
                f"The table of {table.title} runs to age {ages[-1]}, but the numbers end at the "
                "plus "
                f"group {oldest}+, so the plus group's weight or rate is ambiguous.",
                "Set `assessment.plus_group_weight` to `catch_weighted` (the mean over ages "
                f"{oldest}-"
                f"{ages[-1]}, weighted by a catch at age that covers them) or to `first_age` (the "
                f"value at age {oldest}).",
            )
        if catch and method == "catch_weighted":
            counts = np.nan_to_num(catch.values(years, ages)) * np.isfinite(older)
            mean = ratio(np.nansum(counts * older, axis=1), counts.sum(axis=1), np.nan)
            aligned.values[name][:, -1] = np.where(np.isnan(mean), older[:, 0], mean)
        aligned.notes.append(
            note(
                "The plus group's {table} is taken by `{method}`.", table=table.title, method=method
            )
        )


def oldest_ages(aligned: Aligned) -> Array:
    """The column of each year's oldest age. Blanks above it mean that the plus group changed."""
    numbers = aligned.values["numbers"]
    oldest = numbers.shape[1] - 1 - np.isfinite(numbers)[:, ::-1].argmax(axis=1)
    present = np.arange(numbers.shape[1]) <= oldest[:, None]
    # A blank above the plus group has no catch or F either; otherwise a value was lost.
    fished = np.nan_to_num(aligned.values["f"]) > 0
    caught = np.nan_to_num(aligned.values.get("catch", aligned.values["f"])) > 0
    aligned.refuse_blanks("numbers", np.isnan(numbers) & (present | (fished & caught)))
    return np.asarray(oldest)


def even_out_plus_group(aligned: Aligned, oldest: Array) -> None:
    """Give every year the ages of the last, keeping each year's biomass, SSB and catch."""
    values, last = aligned.values, int(oldest[-1])
    if np.all(oldest == len(aligned.ages) - 1):
        return
    changes = [aligned.years[i + 1] for i in np.flatnonzero(np.diff(oldest))]
    aligned.notes.append(
        note(
            "The oldest age changes in {years}. The future follows the last year, which ends at "
            "age {age}.",
            years=spans(changes),
            age=aligned.ages[last],
        )
    )
    absent = np.arange(len(aligned.ages)) > oldest[:, None]
    for name, table in values.items():
        for row, column in np.argwhere(absent):
            others = np.flatnonzero(~absent[:, column])
            nearest = table[others[abs(others - row).argmin()], column]
            if name == "f":
                nearest = table[row, oldest[row]]
            table[row, column] = 0.0 if name in ("numbers", "catch") else nearest
    numbers = values["numbers"][:, last:]
    bases = {
        "maturity": numbers * values["weight"][:, last:],
        "catch_weight": np.nan_to_num(values["catch"][:, last:]),
    }
    for name, table in list(values.items()):
        tail = table[:, last:]
        if name in ("numbers", "catch"):
            merged = tail.sum(axis=1)
        else:
            basis = bases.get(name, numbers)
            merged = ratio((tail * basis).sum(axis=1), basis.sum(axis=1), np.nan)
        merged = np.where((oldest > last) & np.isfinite(merged), merged, tail[:, 0])
        values[name] = np.column_stack([table[:, :last], merged])
    aligned.ages = aligned.ages[: last + 1]
