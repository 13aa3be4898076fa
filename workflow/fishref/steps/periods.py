"""F over each reference F, for several reference periods side by side."""

from dataclasses import replace

import numpy as np
import pandas as pd

from fishref.errors import SettingError
from fishref.notes import phrase, spans
from fishref.reference.equilibrium import Equilibrium
from fishref.reference.per_recruit import FPoint, PerRecruit, per_recruit_points
from fishref.reference.stochastic import why_no_equilibrium
from fishref.steps.inputs import biology_of, recruitments
from fishref.steps.job import Job
from fishref.steps.per_recruit import recruits_per_spawner

CURRENT = phrase("current")


def run(job: Job) -> None:
    """Write `f_ratios` and `period_curves`. Only F differs between periods, not the biology.

    A one-sex stock gets them only if it names periods: `per_recruit` already says the rest.
    """
    stock, config = job.stock, job.config
    if stock.at_age is None or not (
        config.reference_periods or stock.benchmark or len(stock.at_age.sexes) > 1
    ):
        return
    current, tables = biology_of(stock, config), stock.at_age
    periods = {CURRENT: current}
    for first, last in config.reference_periods:
        try:
            then = tables.biology((first, last), (first, last))
        except ValueError as error:
            raise SettingError("reference_periods", str(error), "Choose other years.") from None
        fishing = {name: getattr(then, name) for name in ("f", "catch_weight", "f_before_spawning")}
        periods[spans(list(range(first, last + 1)))] = replace(current, **fishing)
    scenario, recruitment = next(iter(recruitments(job).items()))
    model = recruitment.models[int(np.argmax(recruitment.weights))]
    rows, curves = [], []
    for period, biology in periods.items():
        per_recruit = PerRecruit(biology)
        equilibrium = Equilibrium(per_recruit, model.curve, model.a, model.b)
        obstacle = why_no_equilibrium(
            replace(recruitment, models=(model,), weights=(1,)), per_recruit.spr0
        )
        points = per_recruit_points(biology, recruits_per_spawner(stock))
        for name in ("Fmsy", "Fmsy_female")[: len(tables.sexes)]:
            points[name] = FPoint(None, obstacle) if obstacle else equilibrium.f_msy(name != "Fmsy")
        for name, point in points.items():
            multiplier = point.multiplier or np.nan
            place = {"period": period, "name": name, "scenario": scenario * name.startswith("Fmsy")}
            rows.append(
                place
                | {"f_multiplier": multiplier, "f_ratio": 1 / multiplier, "reason": point.reason}
            )
        grid = np.linspace(0, 1.3 * max(1.0, points["F10%SPR"].multiplier or 3.0), 101)
        sexes = {"catch": False, "female_catch": True}
        columns = {
            name: equilibrium.catch(grid, females)
            if not obstacle and females < len(tables.sexes)
            else np.nan
            for name, females in sexes.items()
        }
        columns |= {
            "ypr": per_recruit.ypr(grid),
            "spr": per_recruit.spr(grid) / per_recruit.spr0,
        }
        curves.append(pd.DataFrame({"period": period, "f_multiplier": grid, **columns}))
    job.put("f_ratios", rows)
    job.put("period_curves", curves)
