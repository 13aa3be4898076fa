"""Library objects from a stock file's settings and from stored tables."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from fishref.arrays import Array
from fishref.config.management import check_work
from fishref.config.stock import StockConfig
from fishref.errors import LimitError, SettingError
from fishref.model.biology import Biology, by_age
from fishref.model.curves import Curve
from fishref.model.recruits import Recruitment, RecruitmentModel
from fishref.model.rules import PARTS, ControlRule
from fishref.model.stock import Stock
from fishref.reference.long_run import horizon
from fishref.settings.base import nearest
from fishref.steps.job import StockJob


def vector(key: str, values: Any, biology: Biology) -> Array:
    """A setting given by age, as `[sex, age]`."""
    try:
        return by_age(values, biology.m.shape)
    except ValueError as error:
        ages = f"The assessment has ages {biology.ages[0]} to {biology.ages[-1]}."
        raise SettingError(key, ages, str(error)) from None


def biology_of(stock: Stock, config: StockConfig) -> Biology:
    """The life history and current F for the future."""
    tables, given = stock.ages(), config.biology
    for key in ("biology_years", "f_current_years"):
        try:
            tables.biology(*[getattr(config, key)] * 2)
        except ValueError as error:
            raise SettingError(key, str(error), "Choose other years, or remove the key.") from None
    biology = stock.biology(config.biology_years, config.f_current_years)
    changes: dict[str, Any] = {
        name: vector(f"biology.{name}", values, biology)
        for name in ("weight", "catch_weight", "maturity", "m")
        if (values := getattr(given, name)) is not None
    }
    for name in {"weight", "catch_weight"} & set(changes):
        changes[name] *= config.units.tonnes_per_unit
    if "weight" in changes:
        if np.array_equal(biology.spawning_weight, biology.weight):
            changes["spawning_weight"] = changes["weight"]
        if np.all(biology.catch_weight == biology.weight):
            changes.setdefault("catch_weight", changes["weight"])
    if "catch_weight" in changes:
        changes["catch_weight"] = np.broadcast_to(changes["catch_weight"], biology.f.shape)
    if given.density_dependent:
        if stock.starts_projection:
            problem = "Published parameters have no history to regress on."
            raise SettingError("biology.density_dependent", problem, "Remove the key.")
        changes["density"] = tables.density_dependence(given.density_dependent)
    try:
        biology = replace(biology, **changes)
    except ValueError as error:
        raise SettingError("biology", "These values cannot be used.", str(error)) from None
    if given.f_current is not None:
        biology = biology.with_total_f(vector("biology.f_current", given.f_current, biology))
    return biology


def long_run_years(biology: Biology, config: StockConfig) -> int:
    """The years that each F is run for."""
    years = config.reference_points.years or horizon(biology)
    try:
        check_work(config.reference_points.replicates, years)
    except ValueError as error:
        raise LimitError("reference_points", "The simulation is too large.", f"{error}.") from None
    return years


def recruitments(job: StockJob) -> dict[str, Recruitment]:
    """Each scenario's recruitment, from the `scenarios` and `sr_residuals` tables."""
    residuals, found = job.table("sr_residuals"), {}
    for name, parts in job.table("scenarios").groupby("scenario", sort=False):
        models = []
        for part in parts.itertuples():
            own = residuals[(residuals.scenario == name) & (residuals.component == part.component)]
            pool = tuple(own.residual[own.regime == part.regime])
            shape = tuple(value for value in (part.c, part.d) if np.isfinite(value))
            curve = Curve(part.curve, part.smoothness, shape)
            numbers = part.a, part.b, part.sd, part.rho, part.last_residual
            models.append(RecruitmentModel(curve, *numbers, pool, part.curve_gives))
        found[name] = Recruitment(tuple(models), tuple(parts.weight), parts.deviations.iloc[0])
    return found


def control_rules(table: pd.DataFrame, sexes: int) -> dict[str, ControlRule]:
    """Each scenario's rule, from the `control_rules` table."""
    return {
        row.scenario: ControlRule(
            1.0 if row.frozen else row.f_multiplier,
            row.sb_target,
            row.sb_limit,
            row.sb_ban,
            np.array(row.f_at_age.split(), dtype=float).reshape(sexes, -1) if row.frozen else None,
        )
        for row in table.itertuples()
    }


def stored_errors(*tables: pd.DataFrame) -> dict[str, Array]:
    """Each rule's `[part, batch]` errors, from tables of them."""
    groups = pd.concat(tables).groupby("name", sort=False)
    return {name: rows[list(PARTS)].to_numpy().T for name, rows in groups}


def scenario_names(job: StockJob) -> list[str]:
    """All scenarios, the leading one first."""
    return list(dict.fromkeys(job.table("scenarios").scenario))


def chosen_scenario(job: StockJob, section: str, name: str | None) -> str:
    """The scenario that a section of the stock file names, or else the first."""
    known = scenario_names(job)
    if name is not None and name not in known:
        raise SettingError(
            f"{section}.scenario", f"There is no scenario `{name}`.", nearest(name, known) + "."
        )
    return name or known[0]
