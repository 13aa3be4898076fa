"""The reference Fs and equilibrium curves under the fishing of one reference period."""

from dataclasses import dataclass, replace

import numpy as np

from fishref.arrays import Array, ratio
from fishref.model.biology import Biology
from fishref.model.recruits import Recruitment, RecruitmentModel
from fishref.reference.equilibrium import Equilibrium
from fishref.reference.per_recruit import FPoint, PerRecruit, curve_grid, per_recruit_points
from fishref.reference.stochastic import why_no_equilibrium


@dataclass(frozen=True, eq=False)
class Period:
    """The points, and curves over `f_multiplier`; a catch that does not exist is NaN."""

    points: dict[str, FPoint]
    f_multiplier: Array
    ypr: Array
    spr: Array
    catch: Array | float
    female_catch: Array | float
    ssb: Array | float
    recruits: Array | float
    equilibria: dict[str, dict[str, float]]
    """`recruits_per_spawner`, `ssb` and `recruits` at each point that exists."""


def with_fishing_of(current: Biology, then: Biology) -> Biology:
    """Today's stock under another time's F. A fleet that no longer fishes keeps its weights."""
    weights = np.where(current.catch_weight > 0, current.catch_weight, then.catch_weight)
    return replace(current, f=current.directed(then.f), catch_weight=weights)


def period(biology: Biology, model: RecruitmentModel, recruits_per_spawner: Array) -> Period:
    """The per-recruit points and deterministic Fmsy, as multiples of this biology's F."""
    per_recruit, two_sexes = PerRecruit(biology), len(biology.m) > 1
    equilibrium = Equilibrium(per_recruit, model.curve, model.a, model.b)
    obstacle = why_no_equilibrium(Recruitment((model,)), per_recruit.spr0)
    points = per_recruit_points(biology, recruits_per_spawner)
    for name in ("Fmsy", "Fmsy_female")[: 1 + two_sexes]:
        points[name] = FPoint(None, obstacle) if obstacle else equilibrium.f_msy(name != "Fmsy")
    grid = curve_grid(points)
    multipliers = {"F=0": 0.0, "period": 1.0} | {k: v.multiplier for k, v in points.items()}
    equilibria = {
        name: {
            "recruits_per_spawner": float(ratio(1.0, per_recruit.spr(x), np.nan)),
            "ssb": np.nan if obstacle else float(equilibrium.ssb(x)),
            "recruits": np.nan if obstacle else float(equilibrium.recruits(x)),
        }
        for name, x in multipliers.items()
        if x is not None
    }
    return Period(
        points,
        grid,
        per_recruit.ypr(grid),
        per_recruit.spr(grid) / per_recruit.spr0,
        np.nan if obstacle else equilibrium.catch(grid),
        np.nan if obstacle or not two_sexes else equilibrium.catch(grid, females_only=True),
        np.nan if obstacle else equilibrium.ssb(grid),
        np.nan if obstacle else equilibrium.recruits(grid),
        equilibria,
    )
