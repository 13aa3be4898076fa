"""The results of frasyr's and RVPA's `vpa` and `read.vpa`, and of frasam's `sam`."""

import numpy as np

from fishref import remedies
from fishref.arrays import Array, ratio
from fishref.errors import InputError
from fishref.model.tuning import Index, Tuning
from fishref.notes import phrase, warning
from fishref.readers.found import Found
from fishref.readers.parse import labels
from fishref.readers.parse.labels import Age
from fishref.readers.parse.r_language.objects import RObject
from fishref.readers.unused import UNREADABLE

TITLE = "frasyr result"
_ESTIMATES = {"naa": "numbers", "faa": "f"}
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
_MATRICES = ("tf.mat", "remove.abund")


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
    axes = []
    for axis, read in ((1, labels.year), (0, labels.age)):
        names = [read(text) for text in table.labels(axis)]
        # Subsetting in R also leaves rows named 1, 2, 3, which are then no ages.
        is_doubtful = not names or None in names or (axis == 0 and table.has_counted_rows)
        if is_doubtful and like.labels(axis) and like.array().shape[axis] == shape[axis]:
            names = [read(text) for text in like.labels(axis)]
        if len(names) != shape[axis] or None in names:
            what, setter = ("years", "colnames") if axis else ("ages", "rownames")
            remedy = f"Set its {setter}() in R to whole {what}."
            raise InputError(place, f"The table's {what} are not named, or not as such.", remedy)
        axes.append(names)
    return axes[0], axes[1]  # type: ignore[return-value]


def _used_rows(use: RObject, names: list[str]) -> list[int]:
    """The rows that `use.index` picks, as R does by number, by exclusion or by name."""
    rows = range(len(names))
    if not isinstance(use.value, np.ndarray):
        return [names.index(name) for name in use.texts() if name in names] or list(rows)
    given = np.nan_to_num(use.numbers()).astype(int).tolist()
    picked = [number - 1 for number in given if number - 1 in rows]
    return picked or [row for row in rows if -row - 1 not in given]


def _check_use(found: Found, use: RObject, names: list[str]) -> None:
    """`use.index` may only name rows that are there, each once."""
    given = use.texts()
    is_by_number = isinstance(use.value, np.ndarray)
    numbers = [str(sign * (row + 1)) for row in range(len(names)) for sign in (1, -1)]
    known = numbers if is_by_number else ["all", *names]
    if set(given) - set(known) or len(set(given)) < len(given):
        problem = f"It is {', '.join(given)}, but the indices are {', '.join(names)}."
        found.tuning_faults.append(
            InputError(f"{found.source}, use.index", problem, "Mend it in R.")
        )


def _setting(name: str, value: RObject) -> object:
    """As numbers or text, also from a data frame or a matrix; `None` for anything else."""
    plain = value.plain()
    parts = [part for _, part in value.items()] if value.is_list else [value]
    if name == "dat" or not parts or not all(isinstance(p.value, np.ndarray) for p in parts):
        return plain
    array = value.array() if name in _MATRICES else value.numbers()
    if not array.size or (array.size == 1 and not value.is_list and name not in _MATRICES):
        return RObject(array).plain()
    return np.where(np.isfinite(array), array.astype(object), np.array(None)).tolist()


def _indices(
    found: Found, settings: RObject, index: RObject, years: list[int]
) -> tuple[list[Index], list[int]]:
    """The indices in use, and their rows in the table."""
    values = np.atleast_2d(index.array())
    names = index.labels(0) or [str(row + 1) for row in range(len(values))]
    rows = _used_rows(settings["use.index"], names)
    _check_use(found, settings["use.index"], names)
    kinds = settings["abund"].texts() or ["B"]
    # `abund` describes either the indices in use or all of them.
    places = range(len(rows)) if len(kinds) == len(rows) else rows
    indices = [
        Index.of(names[row], kinds[place % len(kinds)], years, values[row])
        for row, place in zip(rows, places, strict=True)
    ]
    found.unused.add(
        phrase("Not used, as `use.index` leaves these indices out: {names}."),
        *(name for row, name in enumerate(names) if row not in rows),
    )
    return indices, rows


def _tuning(found: Found, settings: RObject, index: RObject, years: list[int]) -> Tuning:
    """The VPA's settings and indices. Indices without headings have the years of the numbers."""
    plain = {name: _setting(name, value) for name, value in settings.items()}
    kept = {name: value for name, value in plain.items() if value is not None}
    if not index:
        return Tuning((), kept)
    values = np.atleast_2d(index.array())
    if headings := index.labels(1) or index.attribute("names").texts():
        years = [year for text in headings if (year := labels.year(text))]
    if values.ndim != 2 or not len(years) == len(set(years)) == values.shape[1]:
        found.unused.add(UNREADABLE, "index")
        problem = "Its columns are not headed by years, each once."
        remedy = "Set its colnames() in R to whole years."
        found.tuning_faults.append(InputError(f"{found.source}, index", problem, remedy))
        return Tuning((), kept)
    indices, rows = _indices(found, settings, index, years)
    return Tuning(tuple(indices), kept | {"result.rows": rows})


def _warn_of_settings(found: Found, settings: RObject) -> None:
    """Those that fishref has no counterpart of."""
    if settings["ssb.lag"].number(0) == 1:
        found.notes.append(
            warning(
                "The VPA has `ssb.lag` = 1, so it lists each SSB under the following year. Here "
                "SSB stays in the year of its numbers at age, and the recruits are paired with it "
                "by their age alone.",
                remedy=remedies.CONFIRM,
            )
        )
    if found.catch_equation == "pope" and (time := settings["p.pope"].number(0.5)) != 0.5:
        found.notes.append(
            warning(
                "The VPA has `p.pope` = {time}, but fishref takes Pope's catch at mid-year. Past "
                "catches are the file's; future catches, MSY and the ABC are those at mid-year.",
                remedy=phrase("Compare next year's catch with the VPA's own forecast."),
                time=f"{time:g}",
            )
        )


def _add_tables(found: Found, result: RObject) -> tuple[list[int], list[Age]]:
    """Gives the years and ages of the numbers."""
    data = _data(result)
    best_labelled = max(
        (result["naa"], data["caa"]),
        key=lambda table: (bool(table.labels(0)), not table.has_counted_rows),
    )
    tables = {key: result[key] for key in _ESTIMATES} | {key: data[key] for key in _INPUTS}
    if data["release.alive"]:
        del tables["release.dat"]
    is_modelled = result["input"]["model_wm"].numbers().any()
    if is_modelled:  # frasam can estimate weight and maturity, in place of those it was given.
        del tables["waa"], tables["maa"]
    for key, table in tables.items():
        if table:
            years, ages = _axes(table, best_labelled, f"{found.source}, {key}")
            found.add((_ESTIMATES | _INPUTS)[key], key, years, ages, table.array().T)
    years, ages = _axes(result["naa"], best_labelled, found.source)
    if is_modelled:
        fish, biomass, ssb = (result[key].array().T for key in ("naa", "baa", "ssb"))
        found.add("weight", "baa", years, ages, ratio(biomass, fish))
        found.add("maturity", "ssb", years, ages, np.minimum(ratio(ssb, biomass), 1))
    return years, ages


def read_into(found: Found, result: RObject) -> None:
    """Add its tables, and what it says of itself."""
    settings = result["input"]
    data = _data(result)
    years, ages = _add_tables(found, result)
    if (ssb := result["ssb"].array()).shape == (len(ages), len(years)):
        lag = int(settings["ssb.lag"].number(0) == 1)  # each column then holds the year before's
        found.own_ssb = dict(zip(years, np.nansum(ssb, axis=0)[lag:], strict=False))
    pope = (settings["Pope"] or result["Pope"]).number()
    if np.isfinite(pope) or "sam" in result.classes:
        found.catch_equation = "pope" if pope == 1 else "baranov"
    if np.isfinite(plus_group := settings["plus.group"].number()):
        found.plus_group = bool(plus_group)
    by_name = {"m": 0.5, "l": 1.0}.get(settings["ssb.def"].text(), 0.0)
    found.mortality_before_spawning = result["ssb.coef"].number(by_name)
    found.tuning = _tuning(found, settings, data["index"], years)
    for name in ("term.f", "minimum", "minimum.c"):  # these tell which meaning its λ has
        found.tuning.settings[f"result.{name}"] = result[name].plain()
    if data["maa.tune"]:
        found.tuning.settings["maa.tune"] = np.nan_to_num(data["maa.tune"].array()).tolist()
    _warn_of_settings(found, settings)
