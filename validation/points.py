"""Per-recruit points against frasyr's, and MSY against the institute's stored results."""

from dataclasses import replace

import numpy as np
import pandas as pd

from fishref import Curve, Recruitment, RecruitmentModel, Replicates, YieldCurve, per_recruit_points
from fishref.config.recruitment import RecruitmentFits
from fishref.stages.past_recruits import recruits_per_spawner
from validation.reference import DATA, expected, stock, within
from validation.verdict import Miss

MISSES = {
    "chub_mackerel_pacific F10%SPR": Miss(
        "frasyr's search stops at a peak F of 2, which leaves 13.3% of SPR", ours=(4.02, 4.03)
    ),
    "chub_mackerel_pacific Flow": Miss("frasyr finds none, but it exists", ours=(0.064, 0.066)),
}


def per_recruit() -> pd.DataFrame:
    """Every point. One that frasyr lacks, or puts above a multiple of 10, must not be below 10."""
    rows = []
    for name, table in expected("frasyr_per_recruit").groupby("stock"):
        read, theirs = stock(name), dict(zip(table.name, table.f_multiplier, strict=True))
        for point, found in per_recruit_points(
            read.ages().biology(), recruits_per_spawner(read, RecruitmentFits())
        ).items():
            ours, reference = found.multiplier or np.nan, theirs.get(point, np.nan)
            row = within(f"{name} {point}", ours, reference, 0.003 if point == "F0.1" else 0.002)
            rows.append(row if reference <= 10 else row | {"holds": not ours <= 10})
    return pd.DataFrame(rows)


def msy(replicates: int = 40_000) -> pd.DataFrame:
    """SSB and catch at MSY, B0 and 0.6MSY."""
    rows = []
    for name, table in expected("fra_msy").groupby("stock"):
        read, first = stock(name), table.iloc[0]
        # The weights may be those of the forecast year, which the reader leaves out.
        years = first.weight_years.split("-")
        weight = pd.read_csv(DATA / name / "waa.csv", index_col=0).loc[:, years[0] : years[1]]
        weight = weight.mean(axis=1).to_numpy()[None]
        biology = replace(
            read.ages().biology_in(2017),
            weight=weight,
            spawning_weight=weight,
            catch_weight=weight[None],
        ).with_total_f(np.array(first.f_at_age.split(), dtype=float))
        model = RecruitmentModel(Curve(first.curve), first.a, first.b, first.sd, first.rho)
        curve = YieldCurve(biology, read.start(), Recruitment((model,)), Replicates(replicates))
        for row in table.itertuples():
            point, share = curve.point(row.name), 0.05 if row.name == "0.6MSY" else 0.02
            rows += [
                within(f"{name} {row.name} {k}", getattr(point, k), getattr(row, k), share)
                for k in ("ssb", "catch")
            ]
    return pd.DataFrame(rows)
