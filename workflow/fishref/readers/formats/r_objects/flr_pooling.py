"""The units, seasons and areas of an `FLStock`, as one yearly stock."""

import numpy as np

from fishref import remedies
from fishref.arrays import Array, ratio
from fishref.notes import warning
from fishref.readers.conventions import f_from_harvest_rate, predicted_catch
from fishref.readers.formats import seasons
from fishref.readers.found import Found
from fishref.readers.parse import labels


def _catch_weights(tables: dict[str, Array]) -> Array:
    """`catch.wt`, or where that is missing the mean weight of the landings and discards."""
    blank = np.full_like(tables["numbers"], np.nan)
    landed, thrown = (tables.get(name, blank) for name in ("landed_weight", "discard_weight"))
    kept, lost = (np.nan_to_num(tables.get(name, blank)) for name in ("landings", "discards"))
    share = ratio(kept, kept + lost, 1.0)
    mixed = share * np.where(landed > 0, landed, thrown)
    mixed = mixed + (1 - share) * np.where(thrown > 0, thrown, landed)
    given = tables.get("catch_weight", blank)
    return np.where(np.isnan(given), mixed, given)


def _gaps(tables: dict[str, Array], name: str) -> Array:
    """`[year, age]`: where living fish lack a value that they have in other years.

    A season or unit that never has one is not fished, or does not spawn. Any needs its M.
    """
    values = tables[name]
    fish = tables["numbers"]
    known = values > 0 if name == "numbers" else np.isfinite(values)
    is_due = known.any(axis=1, keepdims=True) | (name == "m")
    if name == "weight":
        is_due = is_due | ~known.any(axis=(1, 3), keepdims=True)
    is_gap = np.isnan(values) & is_due & ((fish > 0) | (name == "numbers"))
    if name == "catch_weight":
        is_gap &= tables["f"] > 0
    return np.asarray(is_gap.any(axis=(2, 3, 4)).T)


def _spawning_season(tables: dict[str, Array]) -> int:
    """The first with mature fish, of those that have a time of spawning if any has."""
    is_mature = (tables["maturity"] * tables["weight"] > 0).any(axis=(0, 1, 2, 4))
    times = [tables[name] for name in labels.SPAWNING_TIME if name in tables]
    is_timed = np.all([np.isfinite(time).any(axis=(0, 1, 2, 4)) for time in times], axis=0)
    return int(np.argmax(is_mature * (1 + is_timed)))


def yearly(tables: dict[str, Array], found: Found) -> dict[str, Array]:
    """Pool `[age, year, unit, season, area]` to `[year, age]`, with each unit and area a morph."""
    ages, years, units, count, areas = tables["numbers"].shape
    if units * count * areas == 1:
        return {name: values[:, :, 0, 0, 0].T for name, values in tables.items()}
    weighed = _catch_weights(tables)
    is_unweighed = np.isnan(weighed).all(axis=1, keepdims=True)
    tables = tables | {"catch_weight": np.where(is_unweighed, tables["weight"], weighed)}
    by_morph = {
        name: np.nan_to_num(values).transpose(1, 3, 2, 4, 0).reshape(years, count, -1, ages)
        for name, values in tables.items()
    }
    fish, f, m = (by_morph[name] for name in ("numbers", "f", "m"))
    if found.is_harvest_rate:
        f = f_from_harvest_rate(f, m, "baranov")
        found.is_harvest_rate = False
    deaths = f * by_morph.get("f_before_spawning", 0) + m * by_morph.get("m_before_spawning", 0)
    fecundity = by_morph["maturity"] * by_morph["weight"]
    season = _spawning_season(tables)
    spawners = (fish * fecundity)[:, season]
    time = ratio((spawners * deaths[:, season]).sum(), (spawners * (f + m)[:, season]).sum())
    caught = predicted_catch(fish, f, m, "baranov")
    model = seasons.Seasonal(
        numbers=fish[:, :, None],
        m=m[:, :, None],
        catch=caught[:, :, None],
        catch_weight=by_morph["catch_weight"][:, :, None],
        weight=by_morph["weight"][:, 0],
        fecundity=fecundity[:, season],
        sex_of_morph=np.zeros(units * areas, int),
        area_of_fleet=np.zeros(1, int),
        spawning_season=season,
        spawning_time=float(time),
    )
    pooled = {name: v.reshape(years, ages) for name, v in seasons.pool(model).items()}
    relative = ratio(pooled["fecundity"], pooled["weight"])
    pooled["maturity"] = relative / max(relative.max(), 1)
    pooled["spawning_weight"] = ratio(pooled.pop("fecundity"), pooled["maturity"])
    pooled["catch_weight"] = ratio(pooled.pop("catch_biomass"), pooled["catch"])
    found.notes.append(
        warning(
            "Units: {units}; seasons: {seasons}; areas: {areas}. They were pooled to one yearly "
            "stock, with SSB taken in season {season}. Where the units differ in growth or F, the "
            "reference points are those of their recent mix.",
            remedy=remedies.CONFIRM,
            units=units,
            seasons=count,
            areas=areas,
            season=season + 1,
        )
    )
    for name in set(pooled) & set(tables) - {"catch"}:
        pooled[name] = np.where(_gaps(tables, name), np.nan, pooled[name])
    pooled["catch"] = np.where(np.isnan(pooled["f"]), np.nan, pooled["catch"])
    is_empty = np.reshape(np.isnan(tables["numbers"]).all(axis=(0, 2, 3, 4)), (-1, 1))
    return {name: np.where(is_empty, np.nan, values) for name, values in pooled.items()}
