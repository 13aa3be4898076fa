"""Stock-recruit curves. In each, `a` is the slope at the origin in recruits per unit of SSB."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from fishref.arrays import Array, Value, ratio

CurveName = Literal["HS", "BH", "RI", "Mesnil"]


@dataclass(frozen=True)
class Curve:
    """Hockey stick, Beverton-Holt, Ricker, or Mesnil's smooth hockey stick.

    `b` is the SSB at the break of HS and Mesnil, and is per unit of SSB in BH and RI.
    `smoothness` is Mesnil's γ as a share of `b`, which keeps the curve free of units.
    """

    name: CurveName
    smoothness: float = 0.2

    def __post_init__(self) -> None:
        if self.name not in ("HS", "BH", "RI", "Mesnil"):
            raise ValueError(f"Invalid curve {self.name!r}: choose HS, BH, RI or Mesnil.")

    @property
    def has_break(self) -> bool:
        """Whether `b` is an SSB rather than its inverse."""
        return self.name in ("HS", "Mesnil")

    def __call__(self, ssb: Value, a: Value, b: Value) -> Value:
        """Recruits at this SSB."""
        if self.name == "HS":
            return a * np.minimum(ssb, b)
        if self.name == "BH":
            return a * ssb / (1 + b * ssb)
        if self.name == "RI":
            return a * ssb * np.exp(-b * ssb)
        return a * ssb * self._mesnil_share(ssb / b)

    def _mesnil_share(self, relative: Value) -> Array:
        # The published difference of roots, rearranged so that it does not cancel near zero.
        bend = self.smoothness**2 / 4
        roots = np.sqrt(1 + bend) + np.sqrt((relative - 1) ** 2 + bend)
        return np.asarray((1 + (2 - relative) / roots) / 2)

    def log_share(self, log_ssb: Array, log_b: Array) -> Array:
        """`log(f(S) / (a S))`: how far density pulls recruits per spawner below `a`."""
        if self.name == "HS":
            return np.asarray(np.minimum(log_b - log_ssb, 0))
        if self.name == "Mesnil":
            return np.asarray(np.log(self._mesnil_share(np.exp(log_ssb) * np.exp(-log_b))))
        crowding = np.exp(log_ssb) * np.exp(log_b)
        return np.asarray(-np.log1p(crowding) if self.name == "BH" else -crowding)

    def equilibrium_ssb(self, spr: Value, a: Value, b: Value) -> Array:
        """SSB where the curve meets the replacement line of `spr`; 0 if it does so only there."""
        gain = np.maximum(a * spr, 1.0)
        if self.name == "HS":
            return np.asarray(np.where(gain > 1, gain * b, 0.0))
        if self.name == "Mesnil":
            root = np.sqrt(1 + self.smoothness**2 / 4)
            slope = 2 / gain - 1
            return np.maximum(ratio(2 * b * (slope * root - 1), slope**2 - 1), 0.0)
        excess = gain - 1 if self.name == "BH" else np.log(gain)
        return np.asarray(np.where(gain > 1, ratio(excess, b, np.inf), 0.0))


def from_steepness(curve: Curve, steepness: float, r0: float, spr0: float) -> tuple[float, float]:
    """The `a` and `b` of a BH or RI curve with this steepness and unfished recruitment.

    A steepness of 1 is a Beverton-Holt curve that is flat to one part in 10^9.
    """
    if curve.name == "BH":
        gain = 4 * steepness / max(1 - steepness, 1e-9)
        return gain / spr0, (gain - 1) / (r0 * spr0)
    if curve.name == "RI":
        gain = (5 * steepness) ** 1.25
        return gain / spr0, float(np.log(gain)) / (r0 * spr0)
    raise ValueError(f"Steepness does not fix a {curve.name} curve: give a and b.")
