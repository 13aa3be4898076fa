"""What an input gives beside the tables that every stock needs: releases, iterations."""

from dataclasses import replace

import numpy as np

from fishref import remedies
from fishref.arrays import Array
from fishref.errors import InputError
from fishref.notes import note, spans, warning
from fishref.readers.parse.tables import AgeTable
from fishref.readers.repair.align import Aligned
from fishref.readers.repair.draft import Draft
from fishref.readers.repair.landings import summed


def releases(aligned: Aligned, tables: dict[str, AgeTable]) -> dict[int, float]:
    """The hatchery fish among each year's recruits: as given, or releases × their survival."""
    if not tables:
        return {}
    first = {name: t.values(aligned.years, aligned.ages[:1])[:, 0] for name, t in tables.items()}
    source = next(iter(tables.values()))
    if "releases" not in first and len(first) < 2:
        raise InputError(
            source.sheet.source,
            f"There is a table of {source.title}, but the recruits that they gave are unknown.",
            "Give both `release all dat` and `release alive rate dat`, or `release alive dat`.",
        )
    alive = np.nan_to_num(
        first["releases"] if "releases" in first else np.prod(list(first.values()), axis=0)
    )
    if other := sorted({age for t in tables.values() for age in t.ages} - {aligned.ages[0]}):
        aligned.notes.append(
            warning(
                "Hatchery fish of age {ages} are counted as wild: they are not recruits.",
                remedy=remedies.CONFIRM,
                ages=spans(other),
            )
        )
    by_year = {year: float(fish) for year, fish in zip(aligned.years, alive, strict=True) if fish}
    if by_year:
        aligned.notes.append(
            note(
                "The input gives hatchery releases for {years}. They are subtracted from the "
                "recruits before fitting. The future has none unless "
                "`projection.hatchery_recruits` gives them.",
                years=spans(list(by_year)),
            )
        )
    return by_year


def states(draft: Draft) -> Array | None:
    """Each iteration's numbers at the start of the year after the last, `[state, sex, age]`."""
    last = draft.found.iterations.get(draft.years[-1])
    if last is None or last.shape[-1] != len(draft.ages):
        return None
    fish, f, m = last
    if draft.to_f:
        f = draft.to_f(f, m)
    left = np.nansum(fish * np.exp(-f - m), axis=0)
    left = left[left.sum(axis=1) > 0]
    numbers = np.column_stack([np.full(len(left), np.nan), left[:, :-1]])
    numbers[:, -1] += left[:, -1] * draft.plus_group
    draft.notes.append(
        note(
            "The input has {count} iterations. Their median is the assessment, and projections "
            "start from each in turn.",
            count=len(left),
        )
    )
    return numbers[:, None]


def forecast(aligned: Aligned) -> Array:
    """The input's numbers for the year after the last, `[sex, age]`, with NaN for any it lacks."""
    table = aligned.tables["numbers"]
    year = aligned.years[-1] + 1
    numbers = summed(table, replace(aligned, years=[year]))
    if not (numbers > 0).any():
        raise InputError(
            table.sheet.source,
            f"There are no numbers at age for {year}, the year after the last assessed.",
            "Remove `assessment.start_from_forecast`. If the last year is itself the forecast, "
            "end the assessment before it with `assessment.years`.",
        )
    numbers[numbers == 0] = np.nan  # a placeholder; a true 0 has no survivors either
    aligned.notes.append(
        note("Projections start from the input's own numbers for {year}.", year=year)
    )
    return numbers
