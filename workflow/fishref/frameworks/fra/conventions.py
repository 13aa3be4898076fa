"""What the shared stages do under FRA's framework."""

from collections.abc import Iterable, Sequence

import numpy as np

from fishref.config.stock import StockConfig
from fishref.model.biology import Biology
from fishref.model.recruits import CurveGives
from fishref.model.stock import Stock, YearRange
from fishref.recruitment.fit import Fit
from fishref.reference.existence import flag_obstacles
from fishref.stages.biology import at_spr, spr_share
from fishref.stages.conventions import Conventions
from fishref.stages.results.points import ReferencePoints


class FraConventions(Conventions):
    """F is a multiple of current F, and two selectivities fish as hard if they leave one SPR."""

    default_scenario = "best"
    default_leads = False
    trim = None
    has_one_target_f = False

    def as_fished(
        self,
        stock: Stock,
        biology: Biology,
        weight_years: YearRange | None,
        f_years: YearRange | None,
        has_given_weights: bool,
    ) -> Biology:
        """All catch counts alike."""
        return biology

    def at_usual_level(
        self, stock: Stock, config: StockConfig, years: Sequence[Biology], usual: Biology
    ) -> tuple[Biology, ...]:
        """At the usual SPR."""
        share = spr_share(usual)
        return tuple(at_spr(year, share, "simulation.resample") for year in years)

    def fbar(self, stock: Stock, config: StockConfig, biology: Biology) -> float:
        """There is none."""
        return np.nan

    def flag_obstacles(
        self, fits: Iterable[Fit], biology: Biology, curve_gives: CurveGives
    ) -> list[Fit]:
        """The rule needs B0, MSY and a ban level."""
        return flag_obstacles(fits, biology, curve_gives)

    def years_to_rule(self, stock: Stock) -> int:
        """Advice is given a year after the last assessed year, for the year after that."""
        return 2

    def betas(self, config: StockConfig, points: ReferencePoints) -> list[float]:
        """Those of the stock file."""
        return config.projection.betas
