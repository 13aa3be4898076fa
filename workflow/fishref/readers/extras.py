"""What an input gives beside the tables that every stock needs: landings, releases, iterations."""

from dataclasses import replace

import numpy as np

from fishref.arrays import Array, ratio
from fishref.errors import InputError
from fishref.notes import note, phrase, spans, warning
from fishref.readers.align import Aligned
from fishref.readers.conventions import log_ratios, misfit, predicted_catch, unit_factor
from fishref.readers.repairs import ToF
from fishref.readers.tables import AgeTable, Found


def _summed(table: AgeTable, aligned: Aligned) -> Array:
    """At the numbers' ages, with any older fish in the oldest."""
    values = table.values(aligned.years, aligned.ages)
    older = [age for age in table.ages if age > aligned.ages[-1]]
    values[:, -1] += np.nansum(table.values(aligned.years, older), axis=1)
    return values


def _expected(aligned: Aligned, counts: Array) -> Array:
    """The catch that numbers and F give, in the unit of these counts."""
    numbers, f, m = (aligned.values[name] for name in ("numbers", "f", "m"))
    expected = predicted_catch(numbers, f, m, "baranov")
    return expected * unit_factor(counts, expected)


def _add_discards(aligned: Aligned, given: dict[str, Array]) -> None:
    """A table that is named as the catch holds the landings, if F has room for the discards."""
    values, discards = aligned.values, np.nan_to_num(given["discards"])
    catch = values["catch"]
    expected, telling = _expected(aligned, catch), (catch > 0) & (discards > 0.05 * catch)
    if (
        misfit((catch + discards)[telling], expected[telling])
        < misfit(catch[telling], expected[telling]) / 2
    ):
        given["landings"], values["catch"] = catch, catch + discards
        if "discard_weight" in given and "catch_weight" in values:
            weights = given.setdefault("landed_weight", values["catch_weight"].copy())
            if misfit(weights, values["catch_weight"]) < 1e-3:
                thrown = discards * np.nan_to_num(given["discard_weight"] - weights)
                values["catch_weight"] = weights + np.nan_to_num(ratio(thrown, values["catch"]))
        aligned.notes.append(
            warning(
                "{source} holds only the landings, as numbers and F show. The discards were added.",
                source=aligned.tables["catch"].origin,
            )
        )


def _whole_catch(aligned: Aligned, landed: Array, share: Array | None) -> Array:
    """The catch behind landings that have no table of discards."""
    expected = _expected(aligned, landed)
    if share is not None:
        return np.where(share > 0, ratio(landed, share), expected)
    totals = (np.nansum(table, axis=1) for table in (landed, expected))
    logs = log_ratios(*totals)
    if not logs.size or np.median(logs) > np.log(0.9):
        return landed
    aligned.notes.append(
        warning(
            "The landings are {share} of the catch that numbers and F give. The rest is taken for "
            "discards, and is part of every catch here.",
            share=f"{np.exp(np.median(logs)):.0%}",
        )
    )
    return np.where(np.isnan(expected), landed, expected)


def landings(aligned: Aligned, tables: dict[str, AgeTable], found: Found) -> dict[str, Array]:
    """`landed_share`, and the weights given for either part, where there are discards.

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
    if "catch" in values and "discards" in given:
        _add_discards(aligned, given)
    if "landings" in given:
        landed = given["landings"]
        catch = landed + np.nan_to_num(given.get("discards", 0.0))
        if "discards" not in given and "catch" in values:
            catch = values["catch"].copy()
        elif "discards" not in given:
            catch = _whole_catch(aligned, landed, given.get("landed_share"))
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
        if share.min() < 0.99 and "discard_weight" not in given:
            aligned.notes.append(warning("The discards have no weights, and take the landings'."))
    if share.min() > 0.9999:
        return {}
    aligned.notes.append(note("Discards are part of every catch here. The landed share is kept."))
    return {n: given[n] for n in ("landed_share", "landed_weight", "discard_weight") if n in given}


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


def states(aligned: Aligned, found: Found, plus_group: bool, to_f: ToF | None) -> Array | None:
    """Each iteration's numbers at the start of the year after the last, `[state, sex, age]`."""
    last = found.iterations.get(aligned.years[-1])
    if last is None or last.shape[-1] != len(aligned.ages):
        return None
    fish, f, m = last
    left = np.nansum(fish * np.exp(-(to_f(f, m) if to_f else f) - m), axis=0)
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
    numbers[numbers == 0] = np.nan  # a placeholder; a true 0 has no survivors either
    aligned.notes.append(
        note("Projections start from the input's own numbers for {year}.", year=year)
    )
    return numbers
