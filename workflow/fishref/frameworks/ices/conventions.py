"""What the shared stages do under ICES's framework."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from fishref.arrays import ratio
from fishref.config.stock import StockConfig
from fishref.errors import SettingError
from fishref.model.biology import Biology, Landings
from fishref.model.landings import CatchParts
from fishref.model.recruits import CurveGives
from fishref.model.stock import Stock, YearRange
from fishref.recruitment.fit import Fit
from fishref.reference.fbar import AgeRange, fbar, main_ages
from fishref.stages.conventions import Conventions
from fishref.stages.results.points import ReferencePoints


def fbar_ages(stock: Stock, config: StockConfig) -> AgeRange:
    """As set, as the input has them, or those of the main catch."""
    tables, given = stock.ages(), config.ices.fbar_ages
    first, last = tables.first_age, tables.first_age + tables.m.shape[-1] - 1
    ages = given or stock.fbar_ages or main_ages(tables)
    if not first <= ages[0] <= ages[1] <= last:
        whose = "" if given else f", but gives {ages[0]} to {ages[1]} for its Fbar"
        problem = f"The assessment has ages {first} to {last}{whose}."
        raise SettingError("ices.fbar_ages", problem, "Give ages among those.")
    return ages


class IcesConventions(Conventions):
    """F is Fbar, yield is landings, and recruitment is an average of the curves."""

    default_scenario = "averaged"
    default_leads = True
    trim = 3.0
    has_one_target_f = True

    def as_fished(
        self,
        stock: Stock,
        biology: Biology,
        weight_years: YearRange | None,
        f_years: YearRange | None,
        has_given_weights: bool,
    ) -> Biology:
        """With landings apart, and an Fbar that is in proportion to the multiplier."""
        biology = replace(biology.with_bycatch_in_f(), scales_harvest_rate=False)
        parts = CatchParts.of(stock.ages()).means(weight_years, f_years)
        if stock.ages().landed_share is None:
            parts = Landings(parts.share, biology.catch_weight, biology.catch_weight)
        elif has_given_weights:  # the two parts keep their proportions
            scale = ratio(biology.catch_weight, biology.with_landings(parts).catch_weight, np.nan)
            landed, discarded = (
                np.where(np.isnan(scale), biology.catch_weight, weight * scale)
                for weight in (parts.weight, parts.discard_weight)
            )
            parts = Landings(parts.share, landed, discarded)
        return biology.with_landings(parts)

    def at_usual_level(
        self, stock: Stock, config: StockConfig, years: Sequence[Biology], usual: Biology
    ) -> tuple[Biology, ...]:
        """At the usual Fbar. A year without fishing at those ages is left out."""
        level = self.fbar(stock, config, usual)
        fished = [(year, self.fbar(stock, config, year)) for year in years]
        return tuple(year.scaled(level / f) for year, f in fished if f)

    def fbar(self, stock: Stock, config: StockConfig, biology: Biology) -> float:
        """The mean over the ages of `fbar_ages`."""
        return float(fbar(biology.f, biology.first_age, fbar_ages(stock, config)))

    def flag_obstacles(
        self, fits: Iterable[Fit], biology: Biology, curve_gives: CurveGives
    ) -> list[Fit]:
        """No one curve stands in the way of ICES's points."""
        return list(fits)

    def years_to_rule(self, stock: Stock) -> int:
        """Advice is for the last year with catch data + 2."""
        return 0 if stock.ends_without_catch else 1

    def betas(self, config: StockConfig, points: ReferencePoints) -> list[float]:
        """Fmsy and the ends of its range, as multiples of Fmsy."""
        values = points["ices_reference_points"].set_index("name").value
        multiples = values[["Fmsy_lower", "Fmsy", "Fmsy_upper"]] / values["Fmsy"]
        return sorted(set(multiples.dropna()))
