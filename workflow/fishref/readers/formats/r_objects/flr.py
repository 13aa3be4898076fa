"""FLR's `FLStock`. Each slot is an array over age, year, unit, season, area and iteration."""

import re

import numpy as np

from fishref.arrays import Array
from fishref.errors import InputError
from fishref.notes import note, warning
from fishref.readers.conventions import f_from_harvest_rate
from fishref.readers.formats.r_objects.flr_pooling import yearly
from fishref.readers.found import REQUIRED, Found
from fishref.readers.options import Units
from fishref.readers.parse import labels
from fishref.readers.parse.labels import Age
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


def middle(values: Array) -> Array:
    """The median iteration of each cell, of those that have one."""
    return np.nanmedian(values, axis=-1) if values.shape[-1] > 1 else values[..., 0]


def _own_units(stock: RObject) -> Units | None:
    """Only thousands and kg are believed: other labels are often not those of the values."""
    fish, weight = (stock[slot]["units"].text().strip().lower() for slot in ("stock.n", "stock.wt"))
    is_thousands = re.fullmatch(r"thousands?|1000|10\^3|1e\+?0?3", fish)
    return Units(numbers="thousand", weight="kg") if is_thousands and weight == "kg" else None


def _arrays(found: Found, stock: RObject) -> dict[str, Array]:
    """The slots that have values, by quantity, with the units, seasons and areas of `stock.n`."""
    shape = stock["stock.n"].array().shape
    arrays = {}
    for slot, quantity in _SLOTS.items():
        values = stock[slot].array()
        is_placeholder = slot in ("catch.n", "catch.wt") and not (values > 0).any()
        if is_placeholder or not np.isfinite(values).any():
            continue
        if values.shape[:2] != shape[:2]:
            problem = "Its ages or years are not those of stock.n."
            raise InputError(f"{found.source}, {slot}", problem, "Mend it in R.")
        arrays[quantity] = np.broadcast_to(values, (*shape[:5], values.shape[5]))
    if blank := [slot for slot in ("harvest.spwn", "m.spwn") if _SLOTS[slot] not in arrays]:
        found.notes.append(
            warning(
                "The FLStock has no values in {slots}. Unless `assessment.f_before_spawning` and "
                "`assessment.m_before_spawning` give them, they are taken as 0.",
                slots=", ".join(blank),
            )
        )
    return arrays


def _add_tables(found: Found, arrays: dict[str, Array], years: list[int], ages: list[Age]) -> None:
    tables = {quantity: middle(values) for quantity, values in arrays.items()}
    if set(REQUIRED) <= set(tables):
        tables = yearly(tables, found)
    else:
        tables = {name: values[:, :, 0, 0, 0].T for name, values in tables.items()}
    slots = {quantity: slot for slot, quantity in _SLOTS.items()}
    for quantity, values in tables.items():
        found.add(quantity, slots.get(quantity, "mat"), years, ages, values)


def _iterations(arrays: dict[str, Array], years: list[int], needs_f: bool) -> dict[int, Array]:
    """As `Found` holds them. With `needs_f`, harvest rates are converted to F."""
    last_season = (arrays[name][:, :, :, -1] for name in ("numbers", "f", "m"))
    fish, f, m = np.broadcast_arrays(*last_season)
    if needs_f:
        f = f_from_harvest_rate(f, m, "baranov")
    is_pooled = np.prod(arrays["numbers"].shape[2:5]) > 1
    if is_pooled:
        f = np.nan_to_num(f)
    by_state = np.stack([fish, f, m]).reshape(3, *fish.shape[:2], -1, fish.shape[-1])
    return {year: by_state[:, :, i].transpose(0, 2, 3, 1) for i, year in enumerate(years)}


def range_of(value: RObject) -> dict[str, float]:
    """The slot `range` of a stock or an index, by name."""
    return dict(zip(value["range"]["names"].texts(), value["range"].numbers(), strict=False))


def _add_description(found: Found, stock: RObject, years: list[int], last_age: int) -> None:
    """Its total catch, its plus group, the ages of its mean F, and its units."""
    total = stock["catch"].array()
    if total.ndim == 6 and total.shape[1] == len(years):
        found.own_catch = dict(zip(years, middle(total).sum(axis=(0, 2, 3, 4)), strict=True))
    limits = range_of(stock)
    if limits.get("plusgroup") == last_age:
        found.plus_group = True
    youngest = limits.get("minfbar", np.nan)
    oldest = limits.get("maxfbar", np.nan)
    if np.isfinite([youngest, oldest]).all():
        found.fbar_ages = int(youngest), int(oldest)
    found.units = _own_units(stock)


def read_into(found: Found, stock: RObject) -> None:
    """Add its tables. Of several iterations the median is the assessment, and each is a start."""
    shape = stock["stock.n"].array().shape
    age_labels = stock["stock.n"].labels(0)
    ages = [age for text in age_labels if (age := labels.age(text))]
    years = [int(text) for text in stock["stock.n"].labels(1)]
    if len(ages) < len(age_labels) or len(shape) != 6:
        problem = "The FLStock is not by age."
        raise InputError(found.source, problem, "Give it numbers and F for each age.")
    harvest_unit = stock["harvest"]["units"].text().strip().lower()
    found.is_harvest_rate = harvest_unit == "hr"
    if harvest_unit not in ("f", "hr"):
        found.notes.append(note("The units of `harvest` are not stated; the numbers decide them."))
    arrays = _arrays(found, stock)
    _add_tables(found, arrays, years, ages)
    if shape[5] > 1 and {"f", "m"} <= set(arrays):
        # Pooling converts the harvest rates of the tables, and the iterations must match.
        was_converted = harvest_unit == "hr" and not found.is_harvest_rate
        found.iterations = _iterations(arrays, years, was_converted)
    _add_description(found, stock, years, ages[-1].years)
