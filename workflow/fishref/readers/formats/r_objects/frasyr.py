"""The results of frasyr's and RVPA's `vpa` and `read.vpa`, and of frasam's `sam`."""

import numpy as np

from fishref.arrays import Array, ratio
from fishref.errors import InputError
from fishref.model.tuning import Index, Tuning
from fishref.readers import labels
from fishref.readers.labels import Age
from fishref.readers.r_language.objects import RObject
from fishref.readers.tables import Found

TITLE = "frasyr result"
_INPUTS = {
    "caa": "catch",
    "waa": "weight",
    "waa.catch": "catch_weight",
    "maa": "maturity",
    "M": "m",
    "release.dat": "releases",
    "release.alive": "releases",
    "release.all": "released",
    "release.ratealive": "release_survival",
}


def _data(result: RObject) -> RObject:
    return result["input"]["dat"] or result["dat"]


def numbers(value: RObject) -> Array | None:
    """Its numbers at age. A projection has `naa` and `faa` too, but no data behind them."""
    is_result = value.is_list and value["naa"] and value["faa"] and _data(value)["waa"]
    return value["naa"].numbers() if is_result else None


def _axes(table: RObject, like: RObject, place: str) -> tuple[list[int], list[Age]]:
    """Its years and ages. Without names of its own, it has those of a table of the same size."""
    shape = table.array().shape
    if len(shape) != 2:
        raise InputError(place, "This is not a table of ages by years.", "Mend it in R.")
    found = []
    for axis, read in ((1, labels.year), (0, labels.age)):
        names = [read(text) for text in table.labels(axis)]
        if (not names or None in names) and like.array().shape[axis] == shape[axis]:
            names = [read(text) for text in like.labels(axis)]
        if len(names) != shape[axis] or None in names:
            what, setter = ("years", "colnames") if axis else ("ages", "rownames")
            remedy = f"Set its {setter}() in R to whole {what}."
            raise InputError(place, f"The table's {what} are not named, or not as such.", remedy)
        found.append(names)
    return found[0], found[1]  # type: ignore[return-value]


def _tuning(settings: RObject, index: RObject) -> Tuning:
    kept = {name: value.plain() for name, value in settings.items()}
    years = [labels.year(text) for text in index.labels(1)]
    indices = []
    if years and None not in years:
        names, kinds = index.labels(0), settings["abund"].texts() or ["B"]
        for row, values in enumerate(index.array()):
            name, kind = names[row] if names else str(row + 1), kinds[row % len(kinds)]
            indices.append(Index.of(name, kind, years, values))  # type: ignore[arg-type]
    return Tuning(tuple(indices), {k: v for k, v in kept.items() if v is not None})


def read_into(found: Found, result: RObject) -> None:
    """Add its tables, and what it says of itself."""
    settings, data = result["input"], _data(result)
    like = result["naa"] if result["naa"].labels(0) else data["caa"]
    tables = {"naa": "numbers", "faa": "f"}
    given = {key: result[key] for key in tables} | {key: data[key] for key in _INPUTS}
    if data["release.alive"]:
        del given["release.dat"]
    is_modelled = settings["model_wm"].numbers().any()  # frasam can estimate weight and maturity
    for key, table in given.items():
        if table and not (is_modelled and key in ("waa", "maa")):
            years, ages = _axes(table, like, f"{found.source}, {key}")
            found.add((tables | _INPUTS)[key], key, years, ages, table.array().T)
    years, ages = _axes(result["naa"], like, found.source)
    if is_modelled:
        fish, biomass, ssb = (result[key].array().T for key in ("naa", "baa", "ssb"))
        found.add("weight", "baa", years, ages, ratio(biomass, fish))
        found.add("maturity", "ssb", years, ages, np.minimum(ratio(ssb, biomass), 1))
    if (ssb := result["ssb"].array()).shape == (len(ages), len(years)):
        found.own_ssb = dict(zip(years, np.nansum(ssb, axis=0), strict=True))
    pope = (settings["Pope"] or result["Pope"]).number()
    if np.isfinite(pope) or "sam" in result.classes:
        found.catch_equation = "pope" if pope == 1 else "baranov"
    if np.isfinite(plus_group := settings["plus.group"].number()):
        found.plus_group = bool(plus_group)
    by_name = {"m": 0.5, "l": 1.0}.get(settings["ssb.def"].text(), 0.0)
    found.mortality_before_spawning = result["ssb.coef"].number(by_name)
    found.tuning = _tuning(settings, data["index"])
