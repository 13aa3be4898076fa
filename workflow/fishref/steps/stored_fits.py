"""Fits and their pairs, back from the tables `sr_models` and `sr_data`."""

from collections.abc import Iterator
from itertools import groupby

import pandas as pd

from fishref.model.curves import Curve
from fishref.recruitment.fit import Fit, Regime
from fishref.recruitment.pairs import Pairs
from fishref.recruitment.spec import Spec, Split
from fishref.steps.job import StockJob


def stored_pairs(job: StockJob) -> Pairs:
    """The pairs that were fitted."""
    data = job.table("sr_data")
    return Pairs(*(data[name].to_numpy() for name in ("year", "ssb", "recruits", "weight")))


def stored_fits(models: pd.DataFrame) -> Iterator[Fit]:
    """The fits in rows of `sr_models`, in the same order."""
    for _, group in groupby(models.itertuples(), lambda row: row.model):
        first, *_ = rows = list(group)
        split = Split(tuple(map(int, first.shifts.split())), first.pattern or "A")
        curve = Curve(first.curve, first.smoothness)
        spec = Spec(curve, first.loss, first.autocorrelation, split, tuple(first.shared.split()))
        found = tuple(Regime(row.a, row.b, row.sd, tuple(row.flags.split())) for row in rows)
        yield Fit(spec, found, first.rho, first.loglik, first.aicc, first.aicc_comparable)


def stored_fit(job: StockJob, model: str) -> Fit:
    """The fit of this name."""
    models = job.table("sr_models")
    return next(stored_fits(models[models.model == model]))
