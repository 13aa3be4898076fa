"""Deterministic equilibrium of a stock-recruit curve with a life history."""

from dataclasses import dataclass

import numpy as np

from fishref.arrays import Array, Value, ratio
from fishref.model.curves import Curve
from fishref.model.roots import rising_root
from fishref.reference.long_run import Final
from fishref.reference.per_recruit import FPoint, PerRecruit


@dataclass(frozen=True)
class Equilibrium:
    """Long-term SSB, recruits and catch without recruitment noise, by multiple of current F."""

    per_recruit: PerRecruit
    curve: Curve
    a: float
    b: float

    def _with_mean_weights(self, multiplier: Value) -> tuple[Array, Array]:
        spr = self.per_recruit.spr(multiplier)
        ssb = self.curve.equilibrium_ssb(spr, self.a, self.b)
        return ssb, ratio(ssb, spr)

    def _state(self, multiplier: Value) -> tuple[Array, Array]:
        """SSB and recruits. Where weight or maturity follow abundance, they have to be solved."""
        scale = float(self._with_mean_weights(0.0)[1]) if self.per_recruit.biology.density else 0
        if not 0 < scale < np.inf:
            return self._with_mean_weights(multiplier)

        def shortfall(above_none: Array) -> Value:
            recruits = above_none + 1e-12 * scale
            ssb = recruits * self.per_recruit.spr(multiplier, recruits)
            return 1 - self.curve(ssb, self.a, self.b) / recruits

        recruits = rising_root(shortfall, scale)
        return recruits * self.per_recruit.spr(multiplier, recruits), recruits

    def ssb(self, multiplier: Value) -> Array:
        """Spawning biomass."""
        return self._state(multiplier)[0]

    def recruits(self, multiplier: Value) -> Array:
        """Recruits."""
        return self._state(multiplier)[1]

    def biomass(self, multiplier: Value) -> Array:
        """Total biomass."""
        recruits = self.recruits(multiplier)
        return recruits * self.per_recruit.biomass(multiplier, recruits)

    def catch(self, multiplier: Value, females_only: bool = False) -> Array:
        """Catch in weight."""
        recruits = self.recruits(multiplier)
        return recruits * self.per_recruit.ypr(multiplier, females_only, recruits)

    def f_msy(self, females_only: bool = False) -> FPoint:
        """The multiplier with the highest catch."""
        return self.per_recruit.peak(lambda multiplier: self.catch(multiplier, females_only))

    def final(self, multiplier: Value) -> Final:
        """The equilibrium in the form of a simulation's last year, with one replicate."""
        multiplier = np.atleast_1d(multiplier)
        recruits = self.recruits(multiplier)
        at_age = self.per_recruit.ypr_at_age(multiplier, recruits) * recruits
        return Final(
            self.ssb(multiplier),
            self.biomass(multiplier),
            recruits,
            at_age.sum(axis=0),
            at_age[..., 0],
        )


def unfished(curve: Curve, a: float, b: float, spr0: float) -> tuple[float, float, float]:
    """Steepness, R0 and SB0; NaN if the unfished stock cannot replace itself or has no ceiling.

    Steepness is recruitment at 20% of SB0 as a share of R0. That is 1 for most hockey sticks, so
    theirs is `1 - b / SB0` instead, as in Japanese practice.
    """
    sb0 = float(curve.equilibrium_ssb(spr0, a, b))
    if not 0 < sb0 < np.inf:
        return np.nan, np.nan, np.nan
    r0 = sb0 / spr0
    return 1 - b / sb0 if curve.has_break else float(curve(0.2 * sb0, a, b)) / r0, r0, sb0
