"""Where the shared stages follow the stock's framework."""

from collections.abc import Iterable, Sequence
from typing import Protocol

from fishref.config.stock import StockConfig
from fishref.model.biology import Biology
from fishref.model.recruits import CurveGives
from fishref.model.stock import Stock, YearRange
from fishref.recruitment.fit import Fit
from fishref.references import resolve
from fishref.stages.results.points import ReferencePoints


class Conventions(Protocol):
    """Each framework has one of these."""

    default_scenario: str
    """The name of the fitted scenario of a stock file that names none."""
    default_leads: bool
    """Whether that comes before the assessment's own model."""
    trim: float | None
    """The sd at which lognormal deviations are cut off, unless a scenario says."""
    has_one_target_f: bool
    """Whether the MSE sets F against the manager's target under every truth, not the truth's."""

    def as_fished(
        self,
        stock: Stock,
        biology: Biology,
        weight_years: YearRange | None,
        f_years: YearRange | None,
        has_given_weights: bool,
    ) -> Biology:
        """The biology with its catch counted in this framework's way."""

    def at_usual_level(
        self, stock: Stock, config: StockConfig, years: Sequence[Biology], usual: Biology
    ) -> tuple[Biology, ...]:
        """Single years' selectivities, each scaled to fish as hard as the usual one."""

    def fbar(self, stock: Stock, config: StockConfig, biology: Biology) -> float:
        """The mean F per year at a multiplier of 1, or NaN if F is not reported that way."""

    def flag_obstacles(
        self, fits: Iterable[Fit], biology: Biology, curve_gives: CurveGives
    ) -> list[Fit]:
        """The fits, with flags on those under which its reference points would not exist."""

    def years_to_rule(self, stock: Stock) -> int:
        """From the first projected year to the rule's first, unless the stock file says."""

    def betas(self, config: StockConfig, points: ReferencePoints) -> list[float]:
        """The multiples of the rule's F to run."""


def conventions_of(config: StockConfig) -> Conventions:
    """Those of the stock's framework."""
    conventions: Conventions = resolve(config.chosen_framework.conventions)()
    return conventions
