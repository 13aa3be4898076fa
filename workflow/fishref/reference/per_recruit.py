"""Yield and spawning biomass per recruit, and the reference points that follow from them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import scipy

from fishref.arrays import Array, Value
from fishref.model.arguments import (
    check_amount,
)
from fishref.model.biology import Biology
from fishref.model.population import Fishing, Numbers, Population
from fishref.notes import phrase
from fishref.reference.names import PointName

NO_PEAK = phrase("Yield keeps rising with F over the whole range searched.")
NOT_REACHED = phrase("No F in the range searched brings the stock this low.")
ABOVE_UNFISHED = phrase("Even the unfished stock does not reach this level.")
NO_SERIES = phrase("The input has no series of SSB and recruits.")
NO_FISHING = phrase("Current F is zero, so there is no selectivity to scale.")

REPLACEMENT_PERCENTILES = {"Fmed": 50, "Flow": 10, "Fhigh": 90}


@dataclass(frozen=True)
class FPoint:
    """A reference point as a multiple of current F, or the reason why there is none.

    Attributes:
        multiplier: The multiple of current F; `None` if the point does not exist.
        reason: Why it does not; otherwise empty.

    Example:
        >>> per_recruit_points(biology)["F30%SPR"].multiplier > 0
        True
    """

    multiplier: float | None
    reason: str = ""


class PerRecruit:
    """Equilibrium quantities per recruit, as functions of the multiple of current F."""

    def __init__(self, biology: Biology) -> None:
        self.biology = biology
        # One recruit has no abundance to respond to, so the mean weights and maturity apply.
        self._population = Population(replace(biology, density=None, variation=None))
        self._crowded = Population(biology) if biology.density else self._population
        self.spr0 = self._population.spr0
        self.grid = np.append(0, np.geomspace(1e-5, 1, 600)) * biology.multiplier_limit

    @cached_property
    def on_grid(self) -> tuple[Array, Array]:
        """SPR and YPR at each multiplier of `grid`."""
        return self.spr(self.grid), self.ypr(self.grid)

    def _one_recruit(
        self, multiplier: Value, recruits: Value | None
    ) -> tuple[Fishing, Numbers, Value]:
        """The fishing, the numbers and what to divide by. Only density makes `recruits` matter."""
        if recruits is None or self.biology.density is None:
            fishing = self._population.under(multiplier)
            return fishing, fishing.numbers_per_recruit(), 1.0
        fishing, recruits = self._crowded.under(multiplier), np.maximum(recruits, 1e-100)
        return fishing, [count * recruits for count in fishing.numbers_per_recruit()], recruits

    def spr(self, multiplier: Value, recruits: Value | None = None) -> Array:
        """Spawning biomass per recruit: at mean weights, or when so many recruit every year."""
        fishing, numbers, per = self._one_recruit(multiplier, recruits)
        return fishing.ssb(numbers) / per + np.zeros_like(multiplier, dtype=float)

    def biomass(self, multiplier: Value, recruits: Value | None = None) -> Array:
        """Total biomass per recruit."""
        fishing, numbers, per = self._one_recruit(multiplier, recruits)
        return np.asarray(fishing.population.biomass(numbers) / per)

    def ypr(
        self, multiplier: Value, females_only: bool = False, recruits: Value | None = None
    ) -> Array:
        """Yield per recruit."""
        fishing, numbers, per = self._one_recruit(multiplier, recruits)
        if females_only:
            ages = self._population.age_count
            numbers[ages:] = [0.0] * len(numbers[ages:])
        return fishing.landings(numbers) / per + np.zeros_like(multiplier, dtype=float)

    def ypr_at_age(self, multiplier: Array, recruits: Value | None = None) -> Array:
        """Yield per recruit, with ages along a new first axis."""
        fishing, numbers, per = self._one_recruit(multiplier, recruits)
        ages = self._population.age_count
        at_age = np.zeros((ages, *multiplier.shape))
        for index in self._population.fished:
            at_age[index % ages] += fishing.class_catch(numbers, index) / per
        return at_age

    def peak(self, function: Callable[[Value], Array]) -> FPoint:
        """The multiplier at which a yield curve is highest."""
        if not self.biology.f.any():
            return FPoint(None, NO_FISHING)
        values = function(self.grid)
        best = int(values.argmax())
        if values[best] <= values[-1] * (1 + 1e-9):
            return FPoint(None, NO_PEAK)
        found = scipy.optimize.minimize_scalar(
            lambda x: -function(x),
            bounds=self.grid[[best - 1, best + 1]],
            options={"xatol": 1e-10 * self.grid[best]},
        )
        return FPoint(float(found.x))

    def first_fall(self, function: Callable[[Value], Array], level: float) -> FPoint:
        """The lowest multiplier at which a function falls to `level`."""
        if not self.biology.f.any():
            return FPoint(None, NO_FISHING)
        below = function(self.grid) < level
        if below[0]:
            return FPoint(None, ABOVE_UNFISHED)
        if not below.any():
            return FPoint(None, NOT_REACHED)
        after = int(below.argmax())
        return FPoint(
            float(
                scipy.optimize.brentq(lambda x: function(x) - level, *self.grid[[after - 1, after]])
            )
        )

    def f_max(self) -> FPoint:
        """The multiplier with the highest yield per recruit."""
        return self.peak(self.ypr)

    def f_01(self) -> FPoint:
        """The F at which the slope of yield per recruit is a tenth of that at the origin."""
        step = 1e-7 * self.biology.multiplier_limit

        def slope(multiplier: Value) -> Array:
            return (self.ypr(multiplier + step) - self.ypr(multiplier - step)) / (2 * step)

        return self.first_fall(slope, 0.1 * float(slope(0.0)))

    def f_at_spr(self, spr: float) -> FPoint:
        """The multiplier that leaves this much spawning biomass per recruit."""
        return self.first_fall(self.spr, spr)

    def point(self, name: str, recruits_per_spawner: Array | None = None) -> FPoint:
        """F0.1, Fmax or one like F30%SPR; with past recruits per spawner, Fmed, Flow or Fhigh."""
        wanted = PointName.parse(name)
        if wanted.kind == "SPR":
            return self.f_at_spr(self.spr0 * wanted.level)
        if wanted.kind in ("F0.1", "Fmax"):
            return self.f_01() if wanted.kind == "F0.1" else self.f_max()
        if wanted.kind not in REPLACEMENT_PERCENTILES:
            raise ValueError(f"{name} cannot be found from the life history alone.")
        if recruits_per_spawner is None or not len(recruits_per_spawner):
            return FPoint(None, NO_SERIES)
        survival = float(np.percentile(recruits_per_spawner, REPLACEMENT_PERCENTILES[wanted.kind]))
        return self.f_at_spr(1 / survival if survival > 0 else np.inf)

    def equivalent_multiplier(self, spr_share: float) -> float:
        """The multiplier that leaves this share of unfished SPR; NaN if none does."""
        found = self.f_at_spr(min(spr_share, 1.0) * self.spr0).multiplier
        return np.nan if found is None else found


def per_recruit_points(
    biology: Biology, recruits_per_spawner: Array | None = None
) -> dict[str, FPoint]:
    """F0.1, Fmax, Fmed, Flow, Fhigh and F10%SPR to F90%SPR.

    Args:
        biology: The life history and current F.
        recruits_per_spawner: Recruits over their parents' SSB, `[year]`, for Fmed, Flow and Fhigh.

    Returns:
        By name, each point's `multiplier` of current F, or `None` and the `reason` why it has none.

    Example:
        >>> per_recruit_points(biology)["Fmed"].reason
        'The input has no series of SSB and recruits.'
    """
    if recruits_per_spawner is not None:
        check_amount("recruits_per_spawner", recruits_per_spawner)
    curves = PerRecruit(biology)
    names = ["F0.1", "Fmax", *REPLACEMENT_PERCENTILES, *(f"F{p}%SPR" for p in range(10, 100, 10))]
    return {name: curves.point(name, recruits_per_spawner) for name in names}


def curve_grid(points: Mapping[str, FPoint]) -> Array:
    """Multipliers for drawing: from zero to beyond both current F and F10%SPR."""
    return np.linspace(0, 1.3 * max(1.0, points["F10%SPR"].multiplier or 3.0), 101)
