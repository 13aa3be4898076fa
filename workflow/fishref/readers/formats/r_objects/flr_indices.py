"""FLR's `FLIndex` and `FLIndexBiomass`, alone or in lists, in the workspace of a stock."""

from dataclasses import replace

import numpy as np

from fishref.errors import InputError
from fishref.model.tuning import Index
from fishref.readers.formats.r_objects.flr import middle, range_of
from fishref.readers.found import Found
from fishref.readers.parse import labels
from fishref.readers.parse.r_language.objects import RObject


def _is_index(value: RObject) -> bool:
    """A fit has these slots too, but with a list of fitted values in `index`."""
    return {"index", "range"} <= set(value.attributes) and not value.attribute("index").is_list


def _kind(index: RObject, is_by_age: bool) -> str:
    """Empty for one series that is not said to be of biomass."""
    if "FLIndexBiomass" in index.classes or index["type"].text().lower() == "biomass":
        return "B"
    return "N" if is_by_age else ""


def _index(name: str, index: RObject, place: str) -> Index:
    table = index["index"]
    array = table.array()
    years = [year for text in table.labels(1) if (year := labels.year(text))]
    ages = [age.years for text in table.labels(0) if (age := labels.age(text))]
    if array.ndim != 6 or array.shape[:2] != (max(len(ages), 1), len(years)):
        raise InputError(place, "The index is not by age and year.", "Mend its dimnames in R.")
    parts = middle(array).reshape(*array.shape[:2], -1)
    filled = np.flatnonzero(np.isfinite(parts).any(axis=(0, 1)))
    if len(filled) > 1:
        problem = "The index has values in several units, seasons or areas."
        raise InputError(place, problem, "Sum them in R, or make an index of each.")
    limits = range_of(index)
    start, end, youngest, oldest = (
        limits.get(key, np.nan) for key in ("startf", "endf", "min", "max")
    )
    kind = _kind(index, bool(ages))
    is_summed = len(ages) < 2 and kind != "N" and (youngest >= 0 or oldest >= 0)
    summed = [int(youngest) if youngest >= 0 else 0, int(oldest) if oldest >= 0 else 999]
    return Index.of(
        name,
        kind,
        years,
        parts[:, :, filled.max(initial=0)].T,
        ages,
        (start + end) / 2,
        summed if is_summed else (),
        ends_in_plus_group=not is_summed and ages[-1:] == [limits.get("plusgroup")],
    )


def add_indices(found: Found, root: RObject) -> set[str]:
    """Keep the workspace's indices. Gives the names of the objects that they came from."""
    lists = {
        holder: members
        for holder, value in root.items()
        if (members := [(name, each) for name, each in value.items() if _is_index(each)])
    }
    if len(lists) > 1:
        problem = f"There are several lists of indices: {', '.join(lists)}."
        remedy = "Save the stock with only the one that the VPA is to use."
        found.tuning_faults.append(InputError(found.source, problem, remedy))
        return set()
    listed = [each for members in lists.values() for _, each in members]
    alone = {
        name: [(name, value)]
        for name, value in root.items()
        if _is_index(value) and not any(map(value.equals, listed))
    }
    indices = []
    holders = set()
    for holder, members in (lists | alone).items():
        for name, value in members:
            try:
                indices.append(_index(name, value, f"{found.source}, index {name}"))
                holders.add(holder)
            except InputError as error:
                found.tuning_faults.append(error)
    found.tuning = replace(found.tuning, indices=tuple(indices))
    return holders
