"""The future's biology, and the per-recruit reference points."""

import numpy as np
import pandas as pd

from fishref.arrays import Array, ratio
from fishref.model.stock import Stock
from fishref.reference.per_recruit import PerRecruit, per_recruit_points
from fishref.steps.inputs import biology_of
from fishref.steps.job import Job


def recruits_per_spawner(stock: Stock) -> Array:
    """Each year's recruits over their parents' SSB, where both are known."""
    survival = ratio(
        stock.history.recruits, stock.history.parent_ssb(stock.recruitment_age), np.nan
    )
    return np.asarray(survival[np.isfinite(survival) & stock.estimated_recruits()])


def run(job: Job) -> None:
    """Write `biology`, `f_at_age`, `per_recruit` and `per_recruit_curve`."""
    stock = job.stock
    if stock.at_age is None:
        return
    biology, tables = biology_of(stock, job.config), stock.at_age
    classes = pd.MultiIndex.from_product([tables.sexes, biology.ages], names=["sex", "age"])
    by_class = classes.to_frame(index=False)
    fished = (biology.f * biology.catch_weight).sum(axis=0)
    columns = {
        name: getattr(biology, name)
        for name in ("m", "weight", "maturity", "f_before_spawning", "m_before_spawning")
    } | {
        "f_current": biology.total_f,
        "catch_weight": np.where(
            biology.total_f > 0, ratio(fished, biology.total_f), biology.catch_weight[0]
        ),
    }
    job.put("biology", [by_class.assign(**{k: v.ravel() for k, v in columns.items()})])
    if not stock.starts_projection:
        recent = zip(tables.years[-10:], tables.f[-10:], strict=True)
        job.put("f_at_age", (by_class.assign(year=y, f=f.sum(axis=0).ravel()) for y, f in recent))

    curves = PerRecruit(biology)
    points = per_recruit_points(biology, recruits_per_spawner(stock))
    multipliers = np.array([point.multiplier for point in points.values()], dtype=float)
    reasons = [point.reason for point in points.values()]
    job.put(
        "per_recruit",
        [
            pd.DataFrame(
                {"name": list(points), "f_multiplier": multipliers, "reason": reasons}
            ).assign(
                spr=np.where(np.isnan(multipliers), np.nan, curves.spr(multipliers) / curves.spr0),
                recruits_per_spawner=np.where(
                    np.isnan(multipliers), np.nan, 1 / curves.spr(multipliers)
                ),
                ypr=np.where(np.isnan(multipliers), np.nan, curves.ypr(multipliers)),
            )
        ],
    )
    grid = np.linspace(0, 1.3 * max(1.0, points["F10%SPR"].multiplier or 3.0), 101)
    curve = {
        "f_multiplier": grid,
        "ypr": curves.ypr(grid),
        "female_ypr": curves.ypr(grid, females_only=True) if len(tables.sexes) > 1 else np.nan,
        "spr": curves.spr(grid) / curves.spr0,
    }
    job.put("per_recruit_curve", [pd.DataFrame(curve)])
