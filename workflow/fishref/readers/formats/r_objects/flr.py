"""FLR's `FLStock`. Each slot is an array over age, year, unit, season, area and iteration."""

import re
from dataclasses import replace

import numpy as np

from fishref import remedies
from fishref.arrays import Array, ratio
from fishref.errors import InputError
from fishref.model.tuning import Index
from fishref.notes import note, warning
from fishref.readers.conventions import f_from_harvest_rate, predicted_catch
from fishref.readers.formats import seasons
from fishref.readers.found import Found
from fishref.readers.options import Units
from fishref.readers.parse import labels
from fishref.readers.parse.r_language.objects import RObject

TITLE = "FLStock"
_SLOTS = {
    "stock.n": "numbers",
    "harvest": "f",
    "m": "m",
    "stock.wt": "weight",
    "mat": "maturity",
    "catch.n": "catch",
    "catch.wt": "catch_weight",
    "harvest.spwn": "f_before_spawning",
    "m.spwn": "m_before_spawning",
    "landings.n": "landings",
    "landings.wt": "landed_weight",
    "discards.n": "discards",
    "discards.wt": "discard_weight",
}


def numbers(value: RObject) -> Array | None:
    """Its numbers at age. Classes that extend `FLStock` have the same slots."""
    is_stock = all(slot in value.attributes for slot in ("stock.n", "harvest", "stock.wt", "mat"))
    return value["stock.n"].numbers() if is_stock else None


def _middle(values: Array) -> Array:
    """The median iteration of each cell, of those that have one."""
    return np.nanmedian(values, axis=-1) if values.shape[-1] > 1 else values[..., 0]


def _catch_weights(tables: dict[str, Array]) -> Array:
    """`catch.wt`, or where that is missing the mean weight of the landings and discards."""
    blank = np.full_like(tables["numbers"], np.nan)
    landed, thrown = (tables.get(name, blank) for name in ("landed_weight", "discard_weight"))
    kept, lost = (np.nan_to_num(tables.get(name, blank)) for name in ("landings", "discards"))
    share = ratio(kept, kept + lost, 1.0)
    landed, thrown = np.where(landed > 0, landed, thrown), np.where(thrown > 0, thrown, landed)
    given = tables.get("catch_weight", blank)
    return np.where(np.isnan(given), share * landed + (1 - share) * thrown, given)


def _gaps(tables: dict[str, Array], name: str) -> Array:
    """`[year, age]`: where living fish lack a value that they have in other years.

    A season or unit that never has one is not fished, or does not spawn. Any needs its M.
    """
    values, fish = tables[name], tables["numbers"]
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


def _yearly(tables: dict[str, Array], found: Found) -> dict[str, Array]:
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
        f, found.is_harvest_rate = f_from_harvest_rate(f, m, "baranov"), False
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


def _own_units(stock: RObject) -> Units | None:
    """Only thousands and kg are believed: other labels are often not those of the values."""
    fish, weight = (stock[slot]["units"].text().strip().lower() for slot in ("stock.n", "stock.wt"))
    is_thousands = re.fullmatch(r"thousands?|1000|10\^3|1e\+?0?3", fish)
    return Units(numbers="thousand", weight="kg") if is_thousands and weight == "kg" else None


def read_into(found: Found, stock: RObject) -> None:
    """Add its tables. Of several iterations the median is the assessment, and each is a start."""
    shape = stock["stock.n"].array().shape
    ages = [labels.age(text) for text in stock["stock.n"].labels(0)]
    years = [int(text) for text in stock["stock.n"].labels(1)]
    if None in ages or len(shape) != 6:
        problem = "The FLStock is not by age."
        raise InputError(found.source, problem, "Give it numbers and F for each age.")
    kind = stock["harvest"]["units"].text().strip().lower()
    found.is_harvest_rate = kind == "hr"
    if kind not in ("f", "hr"):
        found.notes.append(note("The units of `harvest` are not stated; the numbers decide them."))
    arrays = {}
    for slot, quantity in _SLOTS.items():
        values = stock[slot].array()
        is_placeholder = slot in ("catch.n", "catch.wt") and not (values > 0).any()
        if np.isfinite(values).any() and not is_placeholder:
            if values.shape[:2] != shape[:2]:
                problem = "Its ages or years are not those of stock.n."
                raise InputError(f"{found.source}, {slot}", problem, "Mend it in R.")
            arrays[quantity] = np.broadcast_to(values, (*shape[:5], values.shape[5]))
    if blank := [s for s in ("harvest.spwn", "m.spwn") if _SLOTS[s] not in arrays]:
        found.notes.append(
            warning(
                "The FLStock has no values in {slots}. Unless `assessment.f_before_spawning` and "
                "`assessment.m_before_spawning` give them, they are taken as 0.",
                slots=", ".join(blank),
            )
        )
    tables = {quantity: _middle(values) for quantity, values in arrays.items()}
    if {"numbers", "f", "m", "weight", "maturity"} <= set(tables):
        tables = _yearly(tables, found)
    else:
        tables = {name: values[:, :, 0, 0, 0].T for name, values in tables.items()}
    slots = {quantity: slot for slot, quantity in _SLOTS.items()}
    for quantity, values in tables.items():
        found.add(quantity, slots.get(quantity, "mat"), years, ages, values)  # type: ignore[arg-type]
    if shape[5] > 1 and {"f", "m"} <= set(arrays):
        fish, f, m = np.broadcast_arrays(*(arrays[k][:, :, :, -1] for k in ("numbers", "f", "m")))
        if kind == "hr" and not found.is_harvest_rate:  # as the pooling converted it
            f = f_from_harvest_rate(f, m, "baranov")
        is_pooled = np.prod(shape[2:5]) > 1
        by_state = np.stack([fish, np.nan_to_num(f) if is_pooled else f, m]).reshape(
            3, *shape[:2], -1, fish.shape[-1]
        )
        found.iterations = {y: by_state[:, :, i].transpose(0, 2, 3, 1) for i, y in enumerate(years)}
    if (total := stock["catch"].array()).ndim == 6 and total.shape[1] == len(years):
        found.own_catch = dict(zip(years, _middle(total).sum(axis=(0, 2, 3, 4)), strict=True))
    ranges = dict(zip(stock["range"]["names"].texts(), stock["range"].numbers(), strict=False))
    if ranges.get("plusgroup") == ages[-1].years:  # type: ignore[union-attr]
        found.plus_group = True
    if np.isfinite(fbar := [ranges.get(key, np.nan) for key in ("minfbar", "maxfbar")]).all():
        found.fbar_ages = int(fbar[0]), int(fbar[1])
    found.units = _own_units(stock)


def add_indices(found: Found, root: RObject) -> None:
    """Keep the workspace's `FLIndices`, if it has just one list of them."""
    lists = [value for _, value in root.items() if "FLIndices" in value.classes]
    indices = []
    for name, index in lists[0].items() if len(lists) == 1 else ():
        table, ranges = index["index"], index["range"]
        given = dict(zip(ranges["names"].texts(), ranges.numbers(), strict=False))
        ages = [age.years for text in table.labels(0) if (age := labels.age(text))]
        timing = (given.get("startf", np.nan) + given.get("endf", np.nan)) / 2
        values = _middle(table.array())[:, :, 0, 0, 0].T
        years = [int(text) for text in table.labels(1)]
        indices.append(Index.of(name, "N" if ages else "B", years, values, ages, timing))
    found.tuning = replace(found.tuning, indices=tuple(indices))
