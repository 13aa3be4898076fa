"""Carry the bootstrap's doubt about the curve through to MSY, SBmsy and Fmsy."""

from fishref.config.stock import StockConfig
from fishref.model.stock import Stock
from fishref.model.streams import Replicates
from fishref.notes import note
from fishref.recruitment.coverage import coverage_note
from fishref.recruitment.resampling import CurveDraws
from fishref.reference.uncertainty import msy_intervals
from fishref.stages.biology import biology_of
from fishref.stages.output import Output
from fishref.stages.progress import progress
from fishref.stages.results.fits import Fits
from fishref.stages.results.result import Result
from fishref.stages.results.scenarios import Scenarios

_DRAWN = ("a", "b", "sd", "rho", "at_limit")


def run(
    stock: Stock, config: StockConfig, fits: Fits, scenarios: Scenarios, diagnostics: Result
) -> Result:
    """The table `msy_uncertainty`."""
    out = Output("msy_uncertainty_notes")
    draws = diagnostics["sr_bootstrap_draws"].query("method == 'residual'")
    if draws.empty:
        return Result(out)
    biology, recruitments = biology_of(stock, config), scenarios.as_fitted
    fitted = list(scenarios["scenarios"].query("origin == 'fitted'").itertuples())
    out.note(coverage_note("MSY"))
    out.note(note("With a Beverton-Holt or Ricker curve, the interval of Fmsy also leans high."))
    for part in progress(fitted, "MSY intervals"):
        carried = draws[(draws.model == part.model) & (draws.regime == part.regime)]
        carried = carried.head(config.diagnostics.msy_bootstraps)
        intervals = msy_intervals(
            biology,
            stock.start(),
            recruitments[part.scenario].models[part.component - 1],
            CurveDraws(**{name: carried[name].to_numpy() for name in _DRAWN}),
            fits.pairs.ssb.max(),
            Replicates(config.reference_points.replicates, config.seed),
            config.diagnostics.msy_replicates,
            config.reference_points.years,
            part.deviations,
        )
        rows = ({"quantity": name} | vars(interval) for name, interval in intervals.items())
        out.add_rows("msy_uncertainty", rows, scenario=part.scenario, model=part.model)
    return Result(out)
