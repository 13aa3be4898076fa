"""A VPA's inputs as tables and settings, to which next year's meeting adds a column."""

import json
import re
from typing import Any

import numpy as np
import yaml

from fishref.arrays import Array
from fishref.model.catch_at_age import CatchAtAge, Refit, Survey, VpaModel
from fishref.model.stock import Stock
from fishref.readers.formats import description
from fishref.readers.options import FISH_PER_UNIT, TONNES_PER_UNIT
from fishref.readers.parse.sheet import Cell
from fishref.tables.parquet import csv_bytes

_HEADING = """\
# Copy this folder out of `results`, add the new year to each table, and point `path` at it.
# The years in these settings are calendar years: move them on too.
"""


def _years(data: CatchAtAge) -> list[int]:
    return list(range(data.first_year, data.first_year + len(data.m)))


def _index_names(data: CatchAtAge) -> list[str]:
    """As a table gives them back: without what could be taken for a separator or a remark."""
    names: list[str] = []
    for survey in data.surveys:
        words = re.sub(r"[;|]|^[#'\s]+", " ", Cell.of(survey.name, 0, 0).text).split()
        name = " ".join(words) or "index"
        while name in names:
            name += "_"
        names.append(name)
    return names


def _index_settings(survey: Survey, years: list[int], model: VpaModel) -> dict[str, Any]:
    own: dict[str, Any] = {"kind": survey.kind, "ages": survey.ages}
    if survey.kind.startswith("SSB") and survey.ages and survey.ages[0] == survey.ages[1]:
        own["ages"] = survey.ages[0]  # as a range it could be read as a placeholder
    if "m" in survey.kind:
        own |= {"timing": survey.timing, "fishing": survey.fishing}
    own |= {"weight": survey.weight, "power": survey.power or "estimate"}
    own |= {"q": survey.q, "sd_group": survey.sd_group if model.likelihood else None}
    if survey.subtracted is not None:
        own["subtract"] = dict(zip(years, survey.subtracted.tolist(), strict=True))
    return {key: value for key, value in own.items() if value is not None}


def _rare_settings(data: CatchAtAge, model: VpaModel) -> dict[str, Any]:
    """Those that are written only where they are in use."""
    last = data.last_year
    backs = range(max(model.recent), min(model.recent), -1)
    is_ahead = data.has_forecast and any(
        np.isfinite(s.values[-1]) and s.kind.endswith("m") and s.timing * s.fishing
        for s in data.surveys
    )
    settings = {
        "skipped_years": [last - back for back in backs if back not in model.recent],
        "mean_f_years": {age: sorted(last - back for back in own) for age, own in model.mean_f},
        "year_ahead": "unfished" if is_ahead else None,
    }
    if data.survey_maturity is not None:
        by_year = zip(_years(data), data.survey_maturity.tolist(), strict=True)
        settings["index_maturity"] = dict(by_year)
    return {key: value for key, value in settings.items() if value}


def _settings(data: CatchAtAge, model: VpaModel) -> dict[str, Any]:
    ages = data.first_age + np.arange(data.m.shape[1])
    weights = np.array(model.penalty_weights or np.ones(len(ages)))
    ridge: dict[str, Any] = {"share": model.ridge, "penalty": model.penalty}
    is_by_age = model.last_f == "all_ages" or model.penalty != "parameters"
    ridge |= {
        "power": model.penalty_power,
        "ages": ages[weights > 0].tolist() if is_by_age and not weights.all() else None,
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
        "indices": {
            name: _index_settings(survey, _years(data), model)
            for name, survey in zip(_index_names(data), data.surveys, strict=True)
        },
        "ridge": ridge,
        "start": model.start,
        "estimate": model.estimate,
        **_rare_settings(data, model),
    }


def _csv(heading: str, labels: list[Any], years: list[int], values: Array) -> bytes:
    """From `[year, label]`, with the years across."""
    cells = np.where(np.isnan(values), np.array(None), values.astype(object)).tolist()
    return csv_bytes({heading: labels} | dict(zip(map(str, years), cells, strict=True)))


def _tables(vpa: Refit, stock: Stock) -> dict[str, Array]:
    """Each from the first year and age of the VPA."""
    data = vpa.data
    tables = {"caa": data.catch, "M": data.m, "waa": data.weight, "maa": data.maturity}
    if data.before_spawning is not None and data.before_spawning.any():
        tables |= dict(zip(("fprop", "mprop"), data.before_spawning, strict=True))
    tables |= vpa.other_tables
    years = np.array(_years(data))
    tables["caa"] = np.where((years > data.last_year)[:, None], np.nan, tables["caa"])
    if stock.releases:
        released = [[stock.releases.get(year, np.nan)] for year in years.tolist()]
        tables["release_alive_dat"] = np.array(released)
    return tables


def _table_files(vpa: Refit, stock: Stock) -> dict[str, bytes]:
    data, files = vpa.data, {}
    for name, values in _tables(vpa, stock).items():
        if np.isnan(values).all():
            continue
        first = int(np.isfinite(values).any(axis=0).argmax())  # a table may begin at an older age
        ages = list(range(data.first_age + first, data.first_age + values.shape[1]))
        files[f"{name}.csv"] = _csv("age", ages, _years(data), values[:, first:])
    if data.surveys:
        values = np.transpose([survey.values for survey in data.surveys])
        files["index.csv"] = _csv("index", _index_names(data), _years(data), values)
    return files


def _units(data: CatchAtAge, stock: Stock) -> dict[str, str] | None:
    """The unit of weight is the one that turns the input's weights into the stock's."""
    if not (stock.biomass_unit and stock.numbers_unit):
        return None
    tables = stock.ages()
    weights = tables.weight[:, 0]
    given = data.weight[tables.years - data.first_year, : weights.shape[1]]
    known = (weights > 0) & (given > 0)
    tonnes = np.median(weights[known] / given[known]) / FISH_PER_UNIT[stock.numbers_unit]
    weight = min(TONNES_PER_UNIT, key=lambda unit: abs(np.log(TONNES_PER_UNIT[unit] / tonnes)))
    return {"numbers": stock.numbers_unit, "weight": weight}


def files(vpa: Refit, stock: Stock) -> dict[str, bytes]:
    """By name. With the settings in `assessment.yaml` they give this stock."""
    data, model = vpa.data, vpa.model
    found = _table_files(vpa, stock)
    about = {"units": _units(data, stock), "fbar_ages": stock.fbar_ages}
    if stated := {key: value for key, value in about.items() if value}:
        found[description.FILE_NAME] = f"{json.dumps(stated)}\n".encode()
    assessment: dict[str, Any] = {
        "path": ".",
        "catch_equation": model.catch_equation,
        "plus_group": model.plus_group,
    }
    if vpa.plus_group_weight:
        assessment["plus_group_weight"] = vpa.plus_group_weight
    if stock.forecast is not None:
        assessment["start_from_forecast"] = True
    settings = {"assessment": assessment | {"vpa": _settings(data, model)}}
    text = yaml.safe_dump(settings, sort_keys=False, allow_unicode=True, default_flow_style=None)
    return found | {"assessment.yaml": (_HEADING + text).encode()}
