"""Tables whose last age is not the numbers', and plus groups that change with the years."""

import numpy as np

from fishref import remedies
from fishref.arrays import Array, ratio
from fishref.errors import InputError
from fishref.notes import note, spans, warning
from fishref.readers.conventions import misfit, predicted_catch, unit_factor
from fishref.readers.repair.align import Aligned

_NEGLIGIBLE, _MUCH = 0.01, 0.05


def _spread_old_catch(aligned: Aligned) -> None:
    """A catch that ends at a younger plus group, marked or not, gives way to the equation's."""
    values, table = aligned.values, aligned.tables.get("catch")
    known = np.flatnonzero(np.isfinite(values.get("catch", np.nan * values["f"])).any(axis=0))
    if not len(known) or (last := known[-1]) == len(aligned.ages) - 1:
        return
    expected = predicted_catch(values["numbers"], values["f"], values["m"], "baranov")
    seen = values["catch"][:, last] / unit_factor(values["catch"], expected)
    holds_older = misfit(seen, np.nansum(expected[:, last:], axis=1)) < misfit(
        seen, expected[:, last]
    )
    if holds_older or (table and table.plus_age is not None):
        values["catch"][:, last] = np.nan
        if "catch_weight" in values and np.isnan(values["catch_weight"][:, last + 1 :]).all():
            values["catch_weight"][:, last:] = values["catch_weight"][:, last, None]
        aligned.notes.append(
            note(
                "The catch at age {age} holds all older fish. From that age on, the catch comes "
                "from numbers and F.",
                age=aligned.ages[last],
            )
        )


def fill_old_ages(aligned: Aligned) -> None:
    """A rate that ends before the numbers do holds for all older fish, as does a plus group's."""
    for name, table in aligned.tables.items():
        last, values = table.ages[-1], aligned.values[name]
        if name == "catch" or not aligned.ages[0] <= last < aligned.ages[-1]:
            continue
        column, is_marked = aligned.ages.index(last), table.plus_age is not None
        if is_marked or "weight" not in name:
            values[:, column:] = values[:, column, None]
            # Fish grow on, so a plus group's weight is right for no one age.
            aligned.notes.append(
                (note if is_marked and "weight" not in name else warning)(
                    "The table of {table} ends at age {age}; older fish are given that age's.",
                    remedy=remedies.SUPPLY,
                    table=table.title,
                    age=last,
                )
            )
    _spread_old_catch(aligned)


def _older_catch(aligned: Aligned) -> float:
    """The share of the catch in weight that is older than the numbers."""
    catch = aligned.tables.get("catch")
    if catch is None or catch.ages[-1] <= aligned.ages[-1]:
        return 0.0
    weights = aligned.tables.get("catch_weight", aligned.tables["weight"])
    by_age = np.maximum.accumulate(np.nan_to_num(weights.values(aligned.years, catch.ages)), axis=1)
    caught = np.nansum(catch.values(aligned.years, catch.ages) * by_age, axis=0)
    return float(ratio(caught[np.array(catch.ages) > aligned.ages[-1]].sum(), caught.sum()))


def note_older_ages(aligned: Aligned, is_confirmed: bool) -> None:
    """Without a plus group, the ages that a table has beyond the numbers' are not used.

    Unless that `is_confirmed`, many such fish suggest that the numbers have lost their last column.
    """
    oldest, lost = aligned.ages[-1], _older_catch(aligned)
    longer = [t for t in aligned.tables.values() if t.quantity != "numbers" and t.ages[-1] > oldest]
    has_inputs = {table.quantity for table in longer} >= {"m", "weight", "maturity"}
    if lost > _MUCH and has_inputs and not is_confirmed:
        raise InputError(
            aligned.tables["numbers"].sheet.source,
            f"The numbers end at age {oldest} without a plus group, but the other tables go on, "
            f"and older fish are {lost:.0%} of the catch.",
            "Add the plus group to the numbers and F. If the assessment leaves those fish out, "
            "set `assessment.plus_group` to false.",
        )
    for table in longer:
        matters = lost > _NEGLIGIBLE if "catch" in aligned.tables else has_inputs
        aligned.notes.append(
            (warning if matters and not is_confirmed else note)(
                "The table of {table} runs to age {age}, past the numbers. The rest is unused.",
                remedy=remedies.MEND,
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


def fold_older_ages(aligned: Aligned, stated: str | None, by_ssb: str | None = None) -> None:
    """Fold the ages that a table has beyond the numbers' plus group into that group.

    The way that gives the file's SSB says nothing of catch weights, which the catch settles.
    """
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
        method, is_covered = stated or by_ssb, bool(catch and catch.ages[-1] >= ages[-1])
        is_guess = name == "catch_weight" and not (stated or is_covered)
        if name == "catch_weight" and not stated:
            method = "catch_weighted" if is_covered else "first_age"
        if method is None or (method == "catch_weighted" and not is_covered):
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
            (warning if is_guess else note)(
                "The plus group's {table} is taken by `{method}`.",
                remedy=remedies.CONFIRM,
                table=table.title,
                method=method,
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
