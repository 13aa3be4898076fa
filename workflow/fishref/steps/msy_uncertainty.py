"""Carry the bootstrap's doubt about the curve through to MSY, SBmsy and Fmsy."""

from dataclasses import replace

import numpy as np

from fishref.model.recruits import Recruitment
from fishref.model.streams import Replicates
from fishref.reference.long_run import horizon
from fishref.reference.stochastic import YieldCurve
from fishref.reference.uncertainty import msy_draws
from fishref.steps.diagnostics import quantiles
from fishref.steps.inputs import biology_of, recruitments
from fishref.steps.job import Job

_QUANTITIES = {"SBmsy": "ssb", "Fmsy": "f_multiplier", "MSY": "catch"}


def run(job: Job) -> None:
    """Write `msy_uncertainty`."""
    config, draws, scenarios = job.config, job.table("sr_bootstrap_draws"), job.table("scenarios")
    wanted = config.diagnostics.msy_bootstraps
    if job.stock.at_age is None or draws.empty or not wanted:
        return
    biology, start = biology_of(job.stock, config), job.stock.start()
    years = config.reference_points.years or horizon(biology)
    few = Replicates(config.diagnostics.msy_replicates, config.seed)
    many = Replicates(config.reference_points.replicates, config.seed)
    recruitment, rows = recruitments(job), []
    fitted = list(scenarios[scenarios.origin == "fitted"].itertuples())
    for part in job.progress(fitted, "MSY intervals"):
        model = recruitment[part.scenario].models[part.component - 1]
        alone = Recruitment((model,), deviations=part.deviations)
        point = YieldCurve(biology, start, alone, many, years).point("MSY")
        own = draws[(draws.model == part.model) & (draws.regime == part.regime)]
        own = own[own.method == "residual"].head(wanted)
        versions = [replace(model, a=d.a, b=d.b, sd=d.sd, rho=d.rho) for d in own.itertuples()]
        found = msy_draws(biology, start, [model, *versions], few, years)
        # A BH or RI draw at its linear limit has an MSY only because b has a bound.
        unbounded = own.at_limit.to_numpy() & (
            own.b.to_numpy() * job.table("sr_data").ssb.max() < 1
        )
        unbounded &= not model.curve.has_break
        for quantity, name in _QUANTITIES.items():
            # The few replicates err the same way for every draw, so their ratio to the fitted
            # model's own result on those replicates is far more exact than the draws themselves.
            values = getattr(found, name)
            values = (values[1:] / values[0] if values[0] > 0 else values[1:] * np.nan) * getattr(
                point, name
            )
            exists = np.isfinite(values) & ~unbounded
            rows.append(
                {"scenario": part.scenario, "model": part.model, "quantity": quantity}
                | {"estimate": getattr(point, name), **quantiles(values[exists])}
                | {"bootstraps": len(own), "without_msy": int((~exists).sum())}
            )
    job.put("msy_uncertainty", rows)
