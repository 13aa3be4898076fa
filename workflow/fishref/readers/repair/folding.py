"""Tables that run past the numbers' plus group, whose older ages are folded into it."""

from contextlib import suppress

import numpy as np

from fishref import remedies
from fishref.arrays import ratio
from fishref.errors import InputError
from fishref.notes import note, warning
from fishref.readers.conventions import misfit, unit_factor
from fishref.readers.parse.labels import SPAWNING_TIME
from fishref.readers.parse.tables import AgeTable
from fishref.readers.repair.align import Aligned
from fishref.readers.repair.draft import Draft
from fishref.readers.repair.ssb import own_ssb, ssb_of


def _ambiguous(table: AgeTable, plus_age: int) -> InputError:
    last = table.ages[-1]
    return InputError(
        table.sheet.source,
        f"The table of {table.title} runs to age {last}, but the numbers end at the plus group "
        f"{plus_age}+, so the plus group's weight or rate is ambiguous.",
        "Set `assessment.plus_group_weight` to `catch_weighted` (the mean over ages "
        f"{plus_age}-{last}, weighted by a catch at age that covers them) or to `first_age` (the "
        f"value at age {plus_age}).",
    )


def _fold_mean(
    aligned: Aligned, table: AgeTable, ages: list[int], stated: str | None, by_ssb: str | None
) -> None:
    """Give the plus group one weight or rate for these ages.

    The way that gives the file's SSB says nothing of catch weights, which the catch settles.
    """
    catch = aligned.tables.get("catch")
    is_covered = catch is not None and catch.ages[-1] >= ages[-1]
    method = stated or by_ssb
    is_guess = False
    if table.quantity == "catch_weight" and not stated:
        method = "catch_weighted" if is_covered else "first_age"
        is_guess = not is_covered
    if method is None or (method == "catch_weighted" and not is_covered):
        raise _ambiguous(table, aligned.ages[-1])
    if catch and method == "catch_weighted":
        older = table.values(aligned.years, ages)
        counts = np.nan_to_num(catch.values(aligned.years, ages)) * np.isfinite(older)
        mean = ratio(np.nansum(counts * older, axis=1), counts.sum(axis=1), np.nan)
        aligned.values[table.quantity][:, -1] = np.where(np.isnan(mean), older[:, 0], mean)
    aligned.notes.append(
        (warning if is_guess else note)(
            "The plus group's {table} is taken by `{method}`.",
            remedy=remedies.CONFIRM,
            table=table.title,
            method=method,
        )
    )


def _fold(aligned: Aligned, stated: str | None, by_ssb: str | None = None) -> None:
    """Sum the older catch, and fold each other table whose older ages differ from the first."""
    plus_age = aligned.ages[-1]
    for name, table in aligned.tables.items():
        ages = [age for age in table.ages if age >= plus_age]
        older = table.values(aligned.years, ages)
        if name == "numbers" or len(ages) < 2 or np.isnan(older[:, 1:]).all():
            continue
        if name == "catch":
            known = np.isfinite(older[:, 0])
            aligned.values[name][known, -1] = np.nansum(older, axis=1)[known]
            aligned.notes.append(
                note("The catch is summed over ages {age} and older.", age=plus_age)
            )
            continue
        is_flat = np.all((abs(older - older[:, :1]) <= 1e-3 * older[:, :1]) | np.isnan(older))
        if not is_flat and name not in SPAWNING_TIME:
            _fold_mean(aligned, table, ages, stated, by_ssb)


def _method_that_gives_own_ssb(draft: Draft) -> str | None:
    stated = own_ssb(draft)
    misfits = {}
    for method in ("catch_weighted", "first_age"):
        trial = draft.copy()
        with suppress(InputError):
            _fold(trial, None, method)
            computed = ssb_of(trial.values)
            misfits[method] = misfit(stated / unit_factor(stated, computed), computed)
    if min(misfits.values(), default=1) > 0.005:
        return None
    return min(misfits, key=lambda method: misfits[method])


def fold_into_plus_group(draft: Draft) -> None:
    """Fold the older ages. Unless told how, only in a way that gives the file's own SSB."""
    if not draft.plus_group:
        return
    stated = draft.options.plus_group_weight
    by_ssb = None
    try:
        _fold(draft.copy(), stated)
    except InputError:
        if not stated:
            by_ssb = _method_that_gives_own_ssb(draft)
        if by_ssb is None:
            raise
        draft.notes.append(
            warning(
                "Some tables run past the plus group, so its weight is ambiguous. `{method}` was "
                "taken, as it gives the file's own SSB. `assessment.plus_group_weight` sets it.",
                method=by_ssb,
            )
        )
    _fold(draft, stated, by_ssb)
