"""Test each searched regime shift that a scenario rests on against chance."""

from fishref.config.stock import StockConfig
from fishref.recruitment.chance import shifts_by_chance
from fishref.stages.output import Output
from fishref.stages.results.fits import Fits
from fishref.stages.results.result import Result
from fishref.stages.results.scenarios import Scenarios


def run(config: StockConfig, fits: Fits, scenarios: Scenarios) -> Result:
    """The table `shift_test`."""
    out = Output()
    ranked, in_use = fits.searched, set(scenarios["scenarios"].model)
    tested = [fit.spec for fit in ranked if fit.spec.split.shifts and fit.spec.name in in_use]
    if tested:
        for spec, test in shifts_by_chance(fits.pairs, ranked, tested, config.seed).items():
            out.add_rows("shift_test", [vars(test)], model=spec.name, share=test.share)
    return Result(out)
