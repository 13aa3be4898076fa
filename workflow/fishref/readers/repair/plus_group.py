"""Whether the oldest age is a plus group, and plus groups that change with the years."""

import numpy as np

from fishref import remedies
from fishref.arrays import ratio
from fishref.notes import note, spans, warning
from fishref.readers import conventions
from fishref.readers.conventions import misfit
from fishref.readers.repair.align import Aligned
from fishref.readers.repair.draft import Draft


def blank_zeros_above(aligned: Aligned) -> None:
    """Zeros that only fill the ages above a younger plus group stand for blanks."""
    values = aligned.values
    numbers = values["numbers"]
    rows = np.arange(len(aligned.years))
    is_empty = (np.nan_to_num(numbers) == 0) & (np.nan_to_num(values["f"]) == 0)
    is_empty &= np.nan_to_num(values.get("catch", 0 * numbers)) == 0
    above = np.cumprod(is_empty[:, ::-1], axis=1)[:, ::-1].astype(bool)
    oldest = numbers.shape[1] - 1 - above.sum(axis=1)
    left = np.nan_to_num(numbers * np.exp(-values["f"] - values["m"]))
    for last in set(oldest[(above & (numbers == 0)).any(axis=1) & (oldest > 0)].tolist()):
        ending_here = rows[oldest == last]
        later = ending_here[ending_here > 0]
        seen = numbers[later, last]
        arriving = left[later - 1, last - 1]
        holds_more = misfit(seen, left[later - 1, last - 1 :].sum(axis=1)) < misfit(seen, arriving)
        if holds_more or not np.nan_to_num(values["weight"][ending_here, last + 1 :]).any():
            for table in values.values():
                table[ending_here, last + 1 :] = np.nan


def detect_oldest_ages(draft: Draft) -> None:
    """Find each year's oldest age. Blanks above it mean that the plus group changed."""
    values = draft.values
    numbers = values["numbers"]
    oldest = numbers.shape[1] - 1 - np.isfinite(numbers)[:, ::-1].argmax(axis=1)
    present = np.arange(numbers.shape[1]) <= oldest[:, None]
    # A blank above the plus group has no catch or F either; otherwise a value was lost.
    fished = np.nan_to_num(values["f"]) > 0
    caught = np.nan_to_num(values.get("catch", values["f"])) > 0
    draft.refuse_blanks("numbers", np.isnan(numbers) & (present | (fished & caught)))
    draft.oldest_columns = np.asarray(oldest)


def _stated(draft: Draft) -> bool | None:
    """Whether there is a plus group by the stock file, or else by the input or an age's label."""
    if draft.options.plus_group is not None:
        return draft.options.plus_group
    if draft.found.plus_group is not None:
        return draft.found.plus_group
    if any(table.plus_age == draft.ages[-1] for table in draft.tables.values()):
        return True
    return None


def decide(draft: Draft) -> None:
    """Settle whether there is a plus group: as it is stated, or else as the numbers show."""
    values = draft.values
    detected, evidence = conventions.plus_group(
        values["numbers"], values["f"], values["m"], draft.oldest_columns
    )
    stated = _stated(draft)
    draft.plus_group = detected if stated is None else stated
    is_clear = evidence.level == "note"
    if stated is None or (is_clear and stated == detected):
        draft.notes.append(evidence)
    elif is_clear:
        draft.notes.append(
            warning(
                "The plus group is as the stock file or the input states it, although the numbers "
                "at age suggest otherwise.",
                remedy=remedies.CONFIRM,
            )
        )


def even_out(draft: Draft) -> None:
    """Give every year the ages of the last, keeping each year's biomass, SSB and catch."""
    values = draft.values
    oldest = draft.oldest_columns
    last = int(oldest[-1])
    draft.plus_ages = ()
    if np.all(oldest == len(draft.ages) - 1):
        return
    changes = [draft.years[i + 1] for i in np.flatnonzero(np.diff(oldest))]
    draft.notes.append(
        note(
            "The oldest age changes in {years}. The future follows the last year, which ends at "
            "age {age}.",
            years=spans(changes),
            age=draft.ages[last],
        )
    )
    absent = np.arange(len(draft.ages)) > oldest[:, None]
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
    draft.ages = draft.ages[: last + 1]
    if oldest.min() < last:
        draft.plus_ages = tuple(draft.ages[min(column, last)] for column in oldest)
