"""A fit of SAM, from the R package stockassessment."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import scipy

from fishref import remedies
from fishref.arrays import Array, ratio
from fishref.model.tuning import Index, Tuning
from fishref.notes import note, spans, warning
from fishref.readers.found import Found
from fishref.readers.parse.r_language.objects import RObject

TITLE = "SAM fit"
_CATCH = 0
_CATCH_SUM = 7
_SURVEYS = {1: "N", 2: "N", 3: ""}
"""By fleet type. An index of the type 3 may be of SSB, of biomass or of the catch."""
# Each input, and where the fit keeps its own estimate if its configuration models it.
_BIOLOGY: dict[str, tuple[str, str, str, Callable[[Array], Array]]] = {
    "weight": ("stockMeanWeight", "stockWeightModel", "logSW", np.exp),
    "maturity": ("propMat", "matureModel", "logitMO", lambda x: scipy.special.expit(x)),
    "m": ("natMor", "mortalityModel", "logNM", np.exp),
    "catch_weight": ("catchMeanWeight", "catchWeightModel", "logCW", np.exp),
}
_AS_GIVEN = {
    "f_before_spawning": "propF",
    "m_before_spawning": "propM",
    "landed_share": "landFrac",
    "landed_weight": "landMeanWeight",
    "discard_weight": "disMeanWeight",
}


def numbers(value: RObject) -> Array | None:
    """Its numbers at age."""
    is_fit = value.is_list and value["pl"]["logN"] and value["conf"] and value["data"]
    return np.exp(value["pl"]["logN"].numbers()) if is_fit else None


def _fleet_f(fit: RObject) -> Array:
    """`[year, age, fleet]`. Ages share states of F by `keyLogFsta`, in which -1 is unfished."""
    is_catch = fit["data"]["fleetTypes"].numbers() == _CATCH
    keys = fit["conf"]["keyLogFsta"].array()[is_catch].astype(int).T
    return np.asarray(np.exp(fit["pl"]["logF"].array().T)[:, keys] * (keys >= 0))


def _over_fleets(values: Array, f: Array) -> Array:
    """`[year, age]`: the fleets' values weighted by their F. Years that it lacks are NaN."""
    values = values.reshape(*values.shape[:2], -1)[: len(f)]
    full = np.full((len(f), f.shape[1], values.shape[2]), np.nan)
    full[: len(values), : values.shape[1]] = values[:, : f.shape[1]]
    if full.shape[2] != f.shape[2] or f.shape[2] == 1:
        return full[..., 0]
    known = f * np.isfinite(full)
    mean = ratio(np.nansum(full * known, axis=2), known.sum(axis=2), np.nan)
    return np.where(np.isnan(mean), full[..., 0], mean)


def _reported(fit: RObject, name: str) -> Array:
    value = fit["sdrep"]["value"]
    return np.asarray(np.exp(value.numbers()[np.array(value["names"].texts(), dtype=str) == name]))


def _tuning(found: Found, fit: RObject) -> Tuning:
    data = fit["data"]
    indices = []
    about = data["aux"].array()
    seen = np.exp(data["logobs"].numbers())
    names = data["fleetNames"].texts()
    times = data["sampleTimes"].numbers()
    plus_groups = fit["conf"]["maxAgePlusGroup"].numbers()
    for fleet, kind in enumerate(data["fleetTypes"].numbers().astype(int).tolist()):
        own = about[:, 1] == fleet + 1
        name = names[fleet] if fleet < len(names) else str(fleet + 1)
        if kind not in (*_SURVEYS, _CATCH, _CATCH_SUM) and own.any():
            found.tuning_notes.append(
                warning(
                    "The VPA does not use the fleet {name}, which is of SAM's type {kind}.",
                    remedy=remedies.CONFIRM,
                    name=name,
                    kind=kind,
                )
            )
        if kind in _SURVEYS and own.any():
            years, rows = np.unique(about[own, 0].astype(int), return_inverse=True)
            ages, columns = np.unique(about[own, 2].astype(int), return_inverse=True)
            values = np.full((len(years), len(ages)), np.nan)
            values[rows, columns] = seen[own]
            by_age = ages[ages >= 0].tolist()
            index = Index.of(name, _SURVEYS[kind], years.tolist(), values, by_age, times[fleet])
            is_plus = bool(by_age) and bool(plus_groups[fleet : fleet + 1].any())
            indices.append(replace(index, ends_in_plus_group=is_plus))
    settings = {name: value.plain() for name, value in fit["conf"].items()}
    return Tuning(tuple(indices), {k: v for k, v in settings.items() if v is not None})


def read_into(found: Found, fit: RObject) -> None:
    """Add its estimates. The catch is the fitted one, as in SAM's own tables."""
    data = fit["data"]
    conf = fit["conf"]
    f = _fleet_f(fit)
    years = data["years"].numbers().astype(int).tolist()
    ages = range(int(conf["minAge"].number()), int(conf["maxAge"].number()) + 1)
    found.add("numbers", "logN", years, ages, np.exp(fit["pl"]["logN"].array().T))
    found.add("f", "logF", years, ages, f.sum(axis=2))
    for quantity, (given, switch, estimated, inverse) in _BIOLOGY.items():
        is_modelled = conf[switch].number(0) > 0 and fit["pl"][estimated]
        values = inverse(fit["pl"][estimated].array()) if is_modelled else data[given].array()
        found.add(
            quantity, estimated if is_modelled else given, years, ages, _over_fleets(values, f)
        )
    for quantity, given in _AS_GIVEN.items():
        if data[given]:
            found.add(quantity, given, years, ages, _over_fleets(data[given].array(), f))
    found.catch_equation = "baranov"
    found.plus_group = bool(conf["maxAgePlusGroup"].number(1))
    found.own_ssb = dict(zip(years, _reported(fit, "logssb"), strict=False))
    found.own_catch = dict(zip(years, _reported(fit, "logCatch"), strict=False))
    if len(fbar := conf["fbarRange"].numbers()) == 2:
        found.fbar_ages = int(fbar[0]), int(fbar[1])
    about = data["aux"].array()
    kinds = data["fleetTypes"].numbers()
    if about.ndim == 2:
        found.tuning = _tuning(found, fit)
        is_catch = np.isin(kinds[about[:, 1].astype(int) - 1], (_CATCH, _CATCH_SUM))
        if guessed := [year for year in years if year > about[is_catch, 0].max(initial=0)]:
            found.years_without_catch = guessed
            found.notes.append(
                note(
                    "{years} has surveys but no catch data, so its F and catch are the model's "
                    "expectation. It counts towards current F unless `f_current_years` is set.",
                    years=spans(guessed),
                )
            )
