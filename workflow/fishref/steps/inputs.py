"""Library objects from a stock file's settings and from stored tables."""

from dataclasses import replace

import numpy as np
import pandas as pd

from fishref.arrays import Array
from fishref.config.management import check_work
from fishref.config.stock import StockConfig
from fishref.errors import LimitError, SettingError
from fishref.model.biology import Biology, horizon
from fishref.model.curves import Curve
from fishref.model.recruits import Recruitment, RecruitmentModel
from fishref.model.rules import PARTS, ControlRule
from fishref.model.stock import Stock
from fishref.settings.base import nearest
from fishref.steps.job import StockJob


def classes_of(stock: Stock) -> pd.DataFrame:
    """The columns `sex` and `age` of a table by both."""
    tables = stock.ages()
    ages = tables.first_age + np.arange(tables.m.shape[-1])
    index = pd.MultiIndex.from_product([tables.sexes, ages], names=["sex", "age"])
    return index.to_frame(index=False)


def long_run_years(biology: Biology, config: StockConfig) -> int:
    """The years that each F is run for."""
    years = config.reference_points.years or horizon(biology)
    try:
        check_work(config.reference_points.replicates, years)
    except ValueError as error:
        raise LimitError("reference_points", "The simulation is too large.", f"{error}.") from None
    return years


def as_fitted(job: StockJob) -> dict[str, Recruitment]:
    """Each scenario's models as `scenarios` lists them, without an average's bootstraps."""
    residuals, found = job.table("sr_residuals"), {}
    for name, parts in job.table("scenarios").groupby("scenario", sort=False):
        models = []
        for part in parts.itertuples():
            own = residuals[(residuals.scenario == name) & (residuals.component == part.component)]
            pool = tuple(own.residual[own.regime == part.regime])
            shape = tuple(value for value in (part.c, part.d) if np.isfinite(value))
            curve = Curve(part.curve, part.smoothness, shape)
            numbers = part.a, part.b, part.sd, part.rho, part.last_residual
            trim = part.trim if part.trim > 0 else None
            models.append(RecruitmentModel(curve, *numbers, pool, part.curve_gives, trim))
        found[name] = Recruitment(tuple(models), tuple(parts.weight), parts.deviations.iloc[0])
    return found


def recruitments(job: StockJob) -> dict[str, Recruitment]:
    """Each scenario's future recruitment."""
    found, names = as_fitted(job), ["a", "b", "sd", "rho", "last_residual"]
    for name, draws in job.table("sr_average").groupby("scenario", sort=False):
        models = tuple(
            replace(found[name].models[component - 1], **own)
            for component, own in zip(draws.component, draws[names].to_dict("records"), strict=True)
        )
        found[name] = Recruitment(models, (1.0,) * len(models), in_turn=True)
    return found


def betas_of(job: StockJob) -> list[float]:
    """The multiples of the rule's F to run. With ICES they are Fmsy and the ends of its range."""
    if job.config.framework == "fra":
        return job.config.projection.betas
    points = job.table("ices_reference_points").set_index("name").value
    return sorted(set((points[["Fmsy_lower", "Fmsy", "Fmsy_upper"]] / points["Fmsy"]).dropna()))


def control_rules(table: pd.DataFrame, sexes: int) -> dict[str, ControlRule]:
    """Each scenario's rule, from the `control_rules` table."""
    return {
        row.scenario: ControlRule(
            1.0 if row.frozen else row.f_multiplier,
            row.sb_target,
            row.sb_limit,
            row.sb_ban,
            np.array(row.f_at_age.split(), dtype=float).reshape(sexes, -1) if row.frozen else None,
            row.cuts_below_target,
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
