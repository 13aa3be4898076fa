"""Carry the bootstrap's doubt about the curve through to MSY, SBmsy and Fmsy."""

from dataclasses import fields

from fishref.model.streams import Replicates
from fishref.notes import note
from fishref.recruitment.coverage import coverage_note
from fishref.recruitment.resampling import CurveDraws
from fishref.reference.uncertainty import msy_intervals
from fishref.steps.biology import biology_of
from fishref.steps.inputs import as_fitted
from fishref.steps.job import StockJob


def run(job: StockJob) -> None:
    """Make `msy_uncertainty`."""
    config, draws, scenarios = job.config, job.table("sr_bootstrap_draws"), job.table("scenarios")
    wanted = config.diagnostics.msy_bootstraps
    if job.stock.at_age is None or draws.empty or not wanted or config.framework == "ices":
        return
    biology, recruitment = biology_of(job.stock, config), as_fitted(job)
    fitted = list(scenarios[scenarios.origin == "fitted"].itertuples())
    job.note(coverage_note("MSY"))
    job.note(note("With a Beverton-Holt or Ricker curve, the interval of Fmsy also leans high."))
    for part in job.progress(fitted, "MSY intervals"):
        own = draws[(draws.model == part.model) & (draws.regime == part.regime)]
        own = own[own.method == "residual"].head(wanted)
        intervals = msy_intervals(
            biology,
            job.stock.start(),
            recruitment[part.scenario].models[part.component - 1],
            CurveDraws(*(own[field.name].to_numpy() for field in fields(CurveDraws))),
            job.table("sr_data").ssb.max(),
            Replicates(config.reference_points.replicates, config.seed),
            config.diagnostics.msy_replicates,
            config.reference_points.years,
            part.deviations,
        )
        rows = ({"quantity": name} | vars(found) for name, found in intervals.items())
        job.add_rows("msy_uncertainty", rows, scenario=part.scenario, model=part.model)
