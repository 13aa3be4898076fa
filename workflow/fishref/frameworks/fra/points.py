"""One scenario's reference points by name, whichever way each is found."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from fishref.config.stock import StockConfig
from fishref.errors import SettingError
from fishref.model.biology import Biology
from fishref.model.recruits import Recruitment
from fishref.model.rules import ControlRule
from fishref.model.stock import RECENT_YEARS, Stock
from fishref.model.streams import Replicates
from fishref.reference import historical
from fishref.reference.long_run import LongRun
from fishref.reference.names import HATCHERY, LOWEST, STOCHASTIC, PointName
from fishref.reference.per_recruit import NO_SERIES, FPoint, PerRecruit
from fishref.reference.stochastic import Point, YieldCurve
from fishref.stages.biology import long_run_years
from fishref.stages.past_recruits import recruits_per_spawner


def yearly_releases(stock: Stock, config: StockConfig) -> float:
    """The hatchery fish of the `hatchery_` points: as set, as projected, or as in recent years."""
    if (given := config.reference_points.hatchery_recruits) is not None:
        return given
    if isinstance(projected := config.projection.hatchery_recruits, float) and projected:
        return projected
    past = stock.releases | config.recruitment.hatchery
    recent = [past.get(year, 0.0) for year in stock.history.years[-RECENT_YEARS:].tolist()]
    return float(np.mean(recent or 0.0))


class Points:
    """`get(name)` finds a point once. `found` has all so far, in the order asked.

    With `exact`, plain names are deterministic.
    """

    def __init__(
        self,
        stock: Stock,
        config: StockConfig,
        biology: Biology,
        recruitment: Recruitment,
        exact: bool,
    ) -> None:
        self.stock, self.config, self.recruitment = stock, config, recruitment
        self.exact = exact
        self.releases = yearly_releases(stock, config)
        self.biology, self.years = biology, long_run_years(biology, config)
        self.replicates = Replicates(config.reference_points.replicates, config.seed)
        self.simulated = self.curve_of(biology)
        self.curve = self.curve_of(biology, exact) if exact else self.simulated
        self.found: dict[str, Point] = {}

    def curve_of(
        self,
        biology: Biology,
        exact: bool = False,
        hatchery: float = 0.0,
        rule: ControlRule | None = None,
    ) -> YieldCurve:
        """The scenario's yield curve under this biology."""
        start = self.stock.start()
        return YieldCurve(
            biology, start, self.recruitment, self.replicates, self.years, exact, hatchery, rule
        )

    @cached_property
    def _stocked(self) -> YieldCurve:
        if not self.releases:
            problem = "A point is named with `hatchery_`, but no fish are released."
            raise SettingError("reference_points.hatchery_recruits", problem, "Give how many.")
        return self.curve_of(self.biology, hatchery=self.releases)

    def curve_for(self, name: str) -> YieldCurve:
        """The curve on which a point of this name lies."""
        if name.startswith(HATCHERY):
            return self._stocked
        return self.simulated if name.startswith(STOCHASTIC) else self.curve

    def _athl(self, curve: YieldCurve, hatchery: float) -> Point:
        settings, stock = self.config.reference_points, self.stock
        recruits = self.recruitment.for_replicates(self.replicates.index)
        run = LongRun(
            self.biology, stock.start(), recruits, self.replicates, settings.athl_years, hatchery
        )
        found = curve.reason or historical.f_athl(
            run, stock.history.ssb, settings.athl_probability, self.biology.multiplier_limit
        )
        return Point(reason=found) if isinstance(found, str) else curve.point_at(*found)

    def _lowest(self, curve: YieldCurve) -> Point:
        """The lowest assessed SSB, which is a threshold even if no F holds the stock there."""
        ssb = self.stock.history.ssb
        if self.stock.starts_projection or not (ssb > 0).any():
            return Point(reason=NO_SERIES)
        lowest = float(ssb[ssb > 0].min())
        held = curve.point(f"SSB={lowest:.12f}")
        errors = {key: error for key, error in held.batch_errors.items() if key != "ssb"}
        return replace(held, ssb=lowest, ssb_se=0.0, reason="", batch_errors=errors)

    def _find(self, name: str) -> Point:
        wanted, curve, stock = PointName.parse(name), self.curve_for(name), self.stock
        if wanted.kind == LOWEST:
            return self._lowest(curve)
        if wanted.kind == "F(SSB-ATHL)":
            hatchery = self.releases if name.startswith(HATCHERY) else 0.0
            return self._athl(curve if hatchery else self.simulated, hatchery)
        if not wanted.is_proxy:
            return curve.point(name)
        per_recruit = PerRecruit(self.biology)
        if wanted.kind != "Floss":
            past = recruits_per_spawner(stock, self.config.recruitment)
            return curve.point_of(per_recruit.point(name, past))
        loss = historical.f_loss(per_recruit, self.recruitment, stock.history.ssb)
        return loss if name == "Floss" or loss.reason else curve.point_of(FPoint(loss.f_multiplier))

    def crashes_at(self, name: str) -> bool:
        """Whether this is a proxy's long run, at an F under which no model keeps any fish."""
        if name == "Floss" or name.startswith(HATCHERY) or not PointName.parse(name).is_proxy:
            return False
        point = self.get(name)
        if point.reason:
            return False
        spr = PerRecruit(self.biology).spr(point.f_multiplier, point.recruits or None)
        models = self.recruitment.on_average().models
        return all(model.curve.equilibrium_ssb(spr, model.a, model.b) <= 0 for model in models)

    def get(self, name: str) -> Point:
        """The point of this name."""
        if name not in self.found:
            self.found[name] = self._find(name)
        return self.found[name]
