"""A VPA's inputs as tables and settings, to which next year's meeting adds a column."""

from typing import Any

import numpy as np
import pandas as pd
import yaml

from fishref.arrays import Array
from fishref.model.catch_at_age import CatchAtAge, Refit, VpaModel
from fishref.model.stock import Stock

_HEADING = """\
# Copy this folder out of `results`, add the new year to each table, and point `path` at it.
# Any `recent_years` and `recruits` are calendar years: move them on too.
"""


def _index_settings(data: CatchAtAge) -> dict[str, Any]:
    found = {}
    for survey in data.surveys:
        own = {key: value for key, value in vars(survey).items() if value is not None}
        for key in ("name", "values", *["timing", "fishing"] * ("m" not in survey.kind)):
            del own[key]
        found[survey.name] = own | {"power": survey.power or "estimate"}
    return found


def _settings(data: CatchAtAge, model: VpaModel) -> dict[str, Any]:
    ages = data.first_age + np.arange(data.m.shape[1])
    weights = np.array(model.penalty_weights or np.ones(len(ages)))
    ridge: dict[str, Any] = {"share": model.ridge, "penalty": model.penalty}
    is_by_age = model.last_f == "all_ages" or model.penalty != "parameters"
    ridge |= {
        "power": model.penalty_power,
        "ages": ages[weights > 0].tolist() if is_by_age else None,
    }
    if (
        weights.max() < 1 and is_by_age
    ):  # there is an η, which the first penalised age's weight can stand for
        eta = float(weights[weights > 0][0])
        ridge |= {"eta": eta, "eta_ages": ages[weights == eta].tolist()}
    recruits = dict(model.recruits)
    if model.forecast_recruits:
        recruits[data.last_year + 1] = model.forecast_recruits
    recent = [data.last_year - max(model.recent), data.last_year - min(model.recent)]
    follows_default = sorted(model.recent) == [1, 2, 3] or not model.looks_back
    return {
        "last_f": model.last_f,
        "recent_years": None if follows_default else recent,
        "average": "median" if model.median else "mean",
        "selectivity": model.selectivity,
        "selectivity_scale": model.selectivity_scale,
        "update_from": "f" if model.mean_of_f else "selectivity",
        "alpha": model.alpha,
        "catch_timing": model.catch_timing,
        "least_catch": model.least_catch,
        "rising_plus_group": "split" if model.splits_rising_plus_group else "follow",
        "recruits": recruits,
        "objective": "likelihood" if model.likelihood else "least_squares",
        "indices": _index_settings(data),
        "ridge": ridge,
        "start": model.start,
        "estimate": model.estimate,
    }


def losses(vpa: Refit) -> list[str]:
    """What frasyr can be told, but the stock file cannot."""
    recent = vpa.model.recent
    has_gaps = len(set(recent)) != max(recent) - min(recent) + 1
    return ["tf.year"] * has_gaps + ["maa.tune"] * (vpa.data.survey_maturity is not None)


def files(vpa: Refit, stock: Stock) -> dict[str, bytes]:
    """By name. With the settings in `assessment.yaml` they give this stock, but for `losses`."""
    data, model = vpa.data, vpa.model
    years = data.first_year + np.arange(len(data.m))
    ages = pd.Index(data.first_age + np.arange(data.m.shape[1]), name="age")
    tables: dict[str, Array] = {
        "caa": np.where((years > data.last_year)[:, None], np.nan, data.catch),
        "M": data.m,
        "waa": data.weight,
        "maa": data.maturity,
    }
    tables |= vpa.other_tables
    if data.before_spawning is not None and data.before_spawning.any():
        tables |= dict(zip(("fprop", "mprop"), data.before_spawning, strict=True))
    frames = {name: pd.DataFrame(values.T, ages, years) for name, values in tables.items()}
    if stock.releases:
        frames["release_alive_dat"] = pd.DataFrame(stock.releases, ages[:1]).reindex(columns=years)
    if data.surveys:
        names = pd.Index([survey.name for survey in data.surveys], name="index")
        frames["index"] = pd.DataFrame([survey.values for survey in data.surveys], names, years)
    found = {f"{name}.csv": frame.to_csv(lineterminator="\n") for name, frame in frames.items()}
    assessment = {
        "path": ".",
        "catch_equation": model.catch_equation,
        "plus_group": model.plus_group,
    }
    settings = {"assessment": assessment | {"vpa": _settings(data, model)}}
    text = yaml.safe_dump(settings, sort_keys=False, allow_unicode=True, default_flow_style=None)
    return {
        name: each.encode() for name, each in (found | {"assessment.yaml": _HEADING + text}).items()
    }
