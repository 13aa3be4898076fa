"""The .rdat file of ASAP 3."""

import numpy as np

from fishref.arrays import Array, ratio
from fishref.model.tuning import Index, Tuning
from fishref.readers.found import Found
from fishref.readers.parse.r_language.objects import RObject

TITLE = "ASAP result"


def numbers(value: RObject) -> Array | None:
    """Its numbers at age."""
    is_asap = value.is_list and value["N.age"] and value["F.age"] and value["WAA.mats"]
    return value["N.age"].numbers() if is_asap else None


def _tuning(result: RObject) -> Tuning:
    indices = (
        Index.of(
            name, "B", result["index.year"][name].numbers().astype(int).tolist(), seen.numbers()
        )
        for name, seen in result["index.obs"].items()
    )
    settings = [*result["options"].items(), *result["control.parms"].items()]
    kept = {name: value.plain() for name, value in settings}
    return Tuning(tuple(indices), {k: v for k, v in kept.items() if v is not None})


def read_into(found: Found, result: RObject) -> None:
    """Add its estimates. The catch is the fitted one, with the discards that die."""
    fish = result["N.age"].array()
    weights = result["WAA.mats"]
    options = result["options"]
    first = int(result["parms"]["styr"].number())
    years = range(first, first + len(fish))
    ages = range(1, fish.shape[1] + 1)
    f = result["F.age"].array()
    maturity = result["maturity"].array()
    tables = {
        "numbers": ("N.age", fish),
        "f": ("F.age", f),
        "m": ("M.age", result["M.age"].array()),
        "weight": ("WAA.jan1", weights["WAA.jan1"].array()),
        "maturity": ("maturity", maturity),
        "spawning_weight": ("WAA.ssb", weights["WAA.ssb"].array()),
        "catch_weight": ("WAA.catch.all", weights["WAA.catch.all"].array()),
    }
    if options["isfecund"].number(0):  # then `maturity` is the whole fecundity
        tables["maturity"] = ("maturity", maturity / maturity.max())
        tables["spawning_weight"] = ("maturity", np.full(fish.shape, maturity.max()))
    landed_f, landed, dead = np.zeros((3, *fish.shape))
    for name, part in result["fleet.FAA"].items():
        _, fate, fleet = name.split(".")
        is_landed = fate == "directed"
        weighed = (
            part.array() * weights[f"WAA.{'catch' if is_landed else 'discard'}.{fleet}"].array()
        )
        dead += weighed
        landed += weighed * is_landed
        landed_f += part.array() * is_landed
    if dead.any():
        tables["catch_weight"] = ("WAA.mats", ratio(dead, f))
        tables["landed_share"] = ("fleet.FAA", np.minimum(ratio(landed_f, f, 1.0), 1))
        tables["landed_weight"] = ("WAA.mats", ratio(landed, landed_f))
    for quantity, (name, values) in tables.items():
        found.add(quantity, name, years, ages, values)
    found.catch_equation = "baranov"
    found.plus_group = True
    found.mortality_before_spawning = options["frac.yr.spawn"].number(0)
    found.own_ssb = dict(zip(years, result["SSB"].numbers(), strict=False))
    parts = [result[name].array() for name in ("catch.pred", "discard.pred") if result[name]]
    total = sum((part.reshape(-1, len(years)).sum(axis=0) for part in parts), np.zeros(len(years)))
    found.own_catch = dict(zip(years, total, strict=True))
    if np.isfinite(fbar := [options[f"Freport.age{end}"].number() for end in ("min", "max")]).all():
        found.fbar_ages = int(fbar[0]), int(fbar[1])
    found.tuning = _tuning(result)
