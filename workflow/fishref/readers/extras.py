"""What an input gives beside the tables that every stock needs: landings, releases, iterations."""

from dataclasses import replace

import numpy as np

from fishref.arrays import Array, ratio
from fishref.errors import InputError
from fishref.notes import note, phrase, spans, warning
from fishref.readers.align import Aligned
from fishref.readers.tables import AgeTable, Found


def _summed(table: AgeTable, aligned: Aligned) -> Array:
    """At the numbers' ages, with any older fish in the oldest."""
    values = table.values(aligned.years, aligned.ages)
    older = [age for age in table.ages if age > aligned.ages[-1]]
    values[:, -1] += np.nansum(table.values(aligned.years, older), axis=1)
    return values


def landings(aligned: Aligned, tables: dict[str, AgeTable], found: Found) -> dict[str, Array]:
    """`landed_share` and `landed_weight`, where there are discards.

    Without a table of the whole catch, the landings and discards together become it.
    """
    given = {}
    for name, table in tables.items():
        try:
            is_count = name in ("landings", "discards")
            given[name] = (
                _summed(table, aligned) if is_count else table.values(aligned.years, aligned.ages)
            )
        except InputError:
            found.unused.add(phrase("Not used, as they could not be read: {names}."), table.origin)
    values = aligned.values
    if "landings" in given:
        landed = given["landings"]
        catch = landed + np.nan_to_num(given.get("discards", 0.0))
        if "discards" not in given and "catch" in values:
            catch = values["catch"].copy()
        given["landed_share"] = np.minimum(ratio(landed, catch, 1.0), 1)
        if "catch" not in values:
            values["catch"] = catch
            aligned.notes.append(note("The catch at age is the landings and any discards."))
    share = np.nan_to_num(given.get("landed_share", np.ones(1)), nan=1.0)
    if "catch_weight" not in values and "landed_weight" in given:
        kept, thrown = (
            np.nan_to_num(given.get(n, given["landed_weight"]))
            for n in ("landed_weight", "discard_weight")
        )
        mixed = share * kept + (1 - share) * thrown
        values["catch_weight"] = np.where(mixed > 0, mixed, np.nan)
    if share.min() > 0.9999 or "landed_weight" not in given:
        return {}
    aligned.notes.append(note("Discards are part of every catch here. The landed share is kept."))
    return {"landed_share": given["landed_share"], "landed_weight": given["landed_weight"]}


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


def states(aligned: Aligned, found: Found, plus_group: bool) -> Array | None:
    """Each iteration's numbers at the start of the year after the last, `[state, sex, age]`."""
    left = found.survivors.get(aligned.years[-1])
    if left is None or left.shape[1] != len(aligned.ages):
        return None
    left = left[left.sum(axis=1) > 0]
    numbers = np.column_stack([np.full(len(left), np.nan), left[:, :-1]])
    numbers[:, -1] += left[:, -1] * plus_group
    aligned.notes.append(
        note(
            "The input has {count} iterations. Their median is the assessment, and projections "
            "start from each in turn.",
            count=len(left),
        )
    )
    return numbers[:, None]


def forecast(aligned: Aligned) -> Array:
    """The input's numbers for the year after the last, `[sex, age]`, with NaN for any it lacks."""
    table, year = aligned.tables["numbers"], aligned.years[-1] + 1
    numbers = _summed(table, replace(aligned, years=[year]))
    if not (numbers > 0).any():
        raise InputError(
            table.sheet.source,
            f"There are no numbers at age for {year}, the year after the last assessed.",
            "Remove `assessment.start_from_forecast`. If the last year is itself the forecast, "
            "end the assessment before it with `assessment.years`.",
        )
    numbers[numbers[:, 0] == 0, 0] = np.nan
    aligned.notes.append(
        note("Projections start from the input's own numbers for {year}.", year=year)
    )
    return numbers
