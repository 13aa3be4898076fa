"""Tables whose ages differ from the numbers', and plus groups that change with the years."""

import numpy as np

from fishref.arrays import Array, ratio
from fishref.errors import InputError
from fishref.notes import note, spans, warning
from fishref.readers.align import Aligned
from fishref.readers.conventions import misfit

_NEGLIGIBLE = 0.01


def _young_m(aligned: Aligned, count: int) -> None:
    """M for the first ages: what their cohorts show if that is steady, or else the next age's."""
    numbers, m = aligned.values["numbers"], aligned.values["m"]
    with np.errstate(divide="ignore", invalid="ignore"):
        deaths = np.log(numbers[:-1, :count] / numbers[1:, 1 : count + 1])
    implied = deaths - np.nan_to_num(aligned.values["f"][:-1, :count])
    is_steady = count + 1 < m.shape[1] and np.isfinite(implied).all() and implied.min() > 0
    is_steady = is_steady and np.ptp(implied, axis=0).max() < 0.05
    m[:, :count] = np.median(implied, axis=0) if is_steady else m[:, count : count + 1]
    said = {"age": aligned.ages[count], "values": ", ".join(f"{x:.3g}" for x in m[-1, :count])}
    aligned.notes.append(
        note("M starts at age {age}. The cohorts give it for younger fish: {values}.", **said)
        if is_steady
        else warning("M starts at age {age}. Younger fish are given that age's: {values}.", **said)
    )


def fill_young_ages(aligned: Aligned) -> None:
    """Ages below a table's first are unfished, immature or weightless, where that is harmless."""
    values, first = aligned.values, aligned.ages[0]
    for name, table in aligned.tables.items():
        if table.ages[0] < first and name == "catch":
            aligned.notes.append(
                warning("The catch below age {age} is left out: it has no numbers.", age=first)
            )
        count = int(np.isfinite(values[name]).any(axis=0).argmax())
        if not count or name == "catch_weight":
            continue
        if name == "m":
            _young_m(aligned, count)
            continue
        if name == "weight":
            # Even at the first known weight, they must add next to nothing to SSB.
            weights = np.nan_to_num(values[name][:, np.maximum(range(len(aligned.ages)), count)])
            spawn = np.nan_to_num(values["numbers"] * values["maturity"]) * weights
            if spawn[:, :count].sum() > _NEGLIGIBLE * spawn.sum():
                mature = np.isnan(values[name]) & (spawn > 0)
                aligned.refuse_blanks(name, mature, ", and fish of this age are mature")
        values[name][:, :count] = 0
        aligned.notes.append(
            note(
                "The table of {table} starts at age {age}; younger fish are given 0.",
                table=table.title,
                age=aligned.ages[count],
            )
        )


def fill_old_ages(aligned: Aligned) -> None:
    """A rate that ends before the numbers do holds for all older fish, as does a plus group's."""
    for name, table in aligned.tables.items():
        last, values = table.ages[-1], aligned.values[name]
        if not aligned.ages[0] <= last < aligned.ages[-1]:
            continue
        column, is_marked = aligned.ages.index(last), table.plus_age is not None
        if name == "catch":
            values[:, column] = np.nan if is_marked else values[:, column]
        elif is_marked or "weight" not in name:
            values[:, column:] = values[:, column, None]
            aligned.notes.append(
                (note if is_marked else warning)(
                    "The table of {table} ends at age {age}; older fish are given that age's.",
                    table=table.title,
                    age=last,
                )
            )


def note_older_ages(aligned: Aligned) -> None:
    """Without a plus group, the ages that a table has beyond the numbers' are not used."""
    for table in aligned.tables.values():
        if table.quantity != "numbers" and table.ages[-1] > aligned.ages[-1]:
            aligned.notes.append(
                note(
                    "The table of {table} runs to age {age}, past the numbers. The rest is unused.",
                    table=table.title,
                    age=table.ages[-1],
                )
            )


def blank_zeros_above_plus_group(aligned: Aligned) -> None:
    """Zeros that only fill the ages above a younger plus group stand for blanks."""
    values = aligned.values
    numbers, rows = values["numbers"], np.arange(len(aligned.years))
    is_empty = (np.nan_to_num(numbers) == 0) & (np.nan_to_num(values["f"]) == 0)
    is_empty &= np.nan_to_num(values.get("catch", 0 * numbers)) == 0
    above = np.cumprod(is_empty[:, ::-1], axis=1)[:, ::-1].astype(bool)
    oldest = numbers.shape[1] - 1 - above.sum(axis=1)
    left = np.nan_to_num(numbers * np.exp(-values["f"] - values["m"]))
    for last in set(oldest[(above & (numbers == 0)).any(axis=1) & (oldest > 0)].tolist()):
        own = rows[oldest == last]
        later = own[own > 0]
        seen, arriving = numbers[later, last], left[later - 1, last - 1]
        holds_more = misfit(seen, left[later - 1, last - 1 :].sum(axis=1)) < misfit(seen, arriving)
        if holds_more or not np.nan_to_num(values["weight"][own, last + 1 :]).any():
            for table in values.values():
                table[own, last + 1 :] = np.nan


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
        if np.all((abs(older - older[:, :1]) <= 1e-3 * older[:, :1]) | np.isnan(older)):
            continue
        if name.endswith("before_spawning"):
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


def even_out_plus_group(aligned: Aligned, oldest: Array) -> tuple[int, ...]:
    """Give every year the ages of the last, keeping each year's biomass, SSB and catch.

    Returns each year's oldest age if any was younger than the last year's.
    """
    values, last = aligned.values, int(oldest[-1])
    if np.all(oldest == len(aligned.ages) - 1):
        return ()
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
        "spawning_weight": numbers * values["maturity"][:, last:],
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
    return (
        tuple(aligned.ages[min(column, last)] for column in oldest) if oldest.min() < last else ()
    )
