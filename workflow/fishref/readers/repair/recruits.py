"""The last year classes, where the assessment has not yet estimated them."""

import numpy as np

from fishref.arrays import ratio
from fishref.errors import InputError
from fishref.model.stock import RECENT_YEARS
from fishref.notes import note, phrase, spans, warning
from fishref.readers.repair.draft import Draft
from fishref.readers.repair.ssb import ssb_of

_MOST_UNESTIMATED = 3


def detect_unestimated(draft: Draft) -> None:
    """Count the last year classes that are 0 or blank throughout, and fill their blanks."""
    numbers = np.nan_to_num(draft.values["numbers"])
    count = 0
    while count < min(_MOST_UNESTIMATED, len(numbers) - 1, numbers.shape[1] - 1):
        if np.diagonal(numbers[-1 - count :]).any():
            break
        count += 1
    for start in range(count):
        rows = np.arange(-1 - start, 0)
        draft.values["numbers"][rows, rows - rows[0]] = 0
    f = draft.values["f"]
    for row in range(len(f) - count, len(f)):
        young = f[row, : row - len(f) + count + 1]
        before = f[max(row - RECENT_YEARS, 0) : row, : len(young)].mean(axis=0)
        if np.any(blank := np.isnan(young) & np.isfinite(before)):
            young[blank] = before[blank]
            draft.notes.append(
                note(
                    "The youngest fish have no F in {year}, and take the mean of the three years "
                    "before.",
                    year=draft.years[row],
                )
            )
    draft.unestimated_count = count


def fill_unestimated(draft: Draft) -> None:
    """Give those year classes the mean of a hockey stick through the rest."""
    values = draft.values
    numbers = values["numbers"]
    lag = draft.ages[0]
    first_row = len(numbers) - draft.unestimated_count
    years = draft.years[first_row:]
    for row in range(first_row, len(numbers)):
        parents = np.append(np.full(lag, np.nan), ssb_of(values))[: len(numbers)]
        known = (parents > 0) & (numbers[:, 0] > 0) & (np.arange(len(numbers)) < first_row)
        if known.sum() < 3 or np.isnan(parents[row]):
            raise InputError(
                draft.tables["numbers"].place(draft.years[row], lag),
                "This year class has no estimate, and too few others have one to stand in for it.",
                "Give its numbers, or end the assessment earlier with `assessment.years`.",
            )
        ssb = parents[known]
        recruits = numbers[known, 0]
        breaks = np.geomspace(ssb.min(), ssb.max(), 200)
        per_spawner = np.log(ratio(recruits, np.minimum(ssb, breaks[:, None])))
        best = per_spawner.var(axis=1).argmin()
        fish = np.exp(per_spawner[best].mean()) * min(parents[row], breaks[best])
        for age in range(len(numbers) - row):
            numbers[row + age, age] = fish
            fish *= np.exp(-values["f"][row + age, age] - values["m"][row + age, age])
    if years:
        draft.notes.append(
            warning(
                "The recruits of {years} are 0 or blank, so are taken as not yet estimated. They "
                "come from a hockey-stick curve through the other years, and are not fitted.",
                remedy=phrase("Give them in the input if a survey has seen them."),
                years=spans(years),
            )
        )
    draft.filled_recruits = tuple(years)
