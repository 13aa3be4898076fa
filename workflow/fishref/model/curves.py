"""Stock-recruit curves. In each, `a` is the slope at the origin in recruits per unit of SSB.

All that fishref knows about a curve is in its `Form`. A new curve is one more, named in `FORMS`.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from fishref.arrays import Array, Value, ratio


@dataclass(frozen=True)
class Form(ABC):
    """The equations of one kind of curve, and what a fit must know about its shape.

    Args:
        smoothness: As in `Curve`.
        shape: As in `Curve`.

    Example:
        >>> form = Curve("BH").form
        >>> form.has_break, form.has_steepness
        (False, True)
    """

    smoothness: float
    shape: tuple[float, ...] = ()

    shape_count: ClassVar[int] = 0
    """How many parameters it has after `a` and `b`. Such a curve is given, never fitted."""
    least_gain: ClassVar[float] = 1.0
    """The `a` × SPR at and below which the stock dies out."""
    has_break: ClassVar[bool] = False
    """Whether `b` is the SSB at which the curve levels off, rather than an inverse SSB."""
    is_two_lines: ClassVar[bool] = False
    """Whether it is a slope and a plateau, whose best break can be solved for exactly."""
    has_flat_limit: ClassVar[bool] = False
    """Whether it becomes a constant as `b` grows."""
    most_crowding: ClassVar[float | None] = None
    """The highest b × SSB that a fit may try, where a higher one would overflow `a`."""
    has_steepness: ClassVar[bool] = False
    """Whether steepness and R0 fix `a` and `b`."""
    reach: ClassVar[float]
    """The SSB that shows the curve's whole shape, in multiples of `b` or of its inverse."""

    @abstractmethod
    def recruits(self, ssb: Value, a: Value, b: Value) -> Value:
        """Recruits at this SSB."""

    def log_share(self, log_ssb: Array, log_b: Array) -> Array:
        """`log(f(S) / (a S))`."""
        return np.asarray(np.log(self.recruits(np.exp(log_ssb), 1.0, np.exp(log_b))) - log_ssb)

    @abstractmethod
    def equilibrium_ssb(self, gain: Array, b: Value) -> Array:
        """The SSB that just replaces itself, where `gain` is `a` × SPR, at least `least_gain`."""

    def from_steepness(self, steepness: float, sb0: float) -> tuple[float, float]:
        """The unfished `gain`, and `b`."""
        raise NotImplementedError


class HockeyStick(Form):
    """`a min(S, b)`."""

    has_break = is_two_lines = True
    reach = 2.5

    def recruits(self, ssb: Value, a: Value, b: Value) -> Value:
        return a * np.minimum(ssb, b)

    def log_share(self, log_ssb: Array, log_b: Array) -> Array:
        return np.minimum(log_b - log_ssb, 0)

    def equilibrium_ssb(self, gain: Array, b: Value) -> Array:
        return np.where(gain > 1, gain * b, 0.0)


class BevertonHolt(Form):
    """`a S / (1 + b S)`."""

    has_flat_limit = has_steepness = True
    reach = 20

    def recruits(self, ssb: Value, a: Value, b: Value) -> Value:
        return a * ssb / (1 + b * ssb)

    def log_share(self, log_ssb: Array, log_b: Array) -> Array:
        return -np.log1p(np.exp(log_ssb) * np.exp(log_b))

    def equilibrium_ssb(self, gain: Array, b: Value) -> Array:
        return np.where(gain > 1, ratio(gain - 1, b, np.inf), 0.0)

    def from_steepness(self, steepness: float, sb0: float) -> tuple[float, float]:
        # A steepness of 1 is a curve that is flat to one part in 10^9.
        gain = 4 * steepness / max(1 - steepness, 1e-9)
        return gain, (gain - 1) / sb0


class Ricker(Form):
    """`a S exp(-b S)`."""

    has_steepness = True
    most_crowding = 300.0
    reach = 4

    def recruits(self, ssb: Value, a: Value, b: Value) -> Value:
        return a * ssb * np.exp(-b * ssb)

    def log_share(self, log_ssb: Array, log_b: Array) -> Array:
        return -(np.exp(log_ssb) * np.exp(log_b))

    def equilibrium_ssb(self, gain: Array, b: Value) -> Array:
        return np.where(gain > 1, ratio(np.log(gain), b, np.inf), 0.0)

    def from_steepness(self, steepness: float, sb0: float) -> tuple[float, float]:
        gain = (5 * steepness) ** 1.25
        return gain, float(np.log(gain)) / sb0


class Mesnil(Form):
    """A hockey stick whose corner is rounded over `smoothness` × `b`."""

    has_break = True
    reach = 2.5

    def _share(self, relative: Value) -> Array:
        # The published difference of roots, rearranged so that it does not cancel near zero.
        bend = self.smoothness**2 / 4
        roots = np.sqrt(1 + bend) + np.sqrt((relative - 1) ** 2 + bend)
        return np.asarray((1 + (2 - relative) / roots) / 2)

    def recruits(self, ssb: Value, a: Value, b: Value) -> Value:
        return a * ssb * self._share(ssb / b)

    def log_share(self, log_ssb: Array, log_b: Array) -> Array:
        return np.log(self._share(np.exp(log_ssb) * np.exp(-log_b)))

    def equilibrium_ssb(self, gain: Array, b: Value) -> Array:
        root, slope = np.sqrt(1 + self.smoothness**2 / 4), 2 / gain - 1
        return np.maximum(ratio(2 * b * (slope * root - 1), slope**2 - 1), 0.0)


class Shepherd(Form):
    """`a S / (1 + (b S)^c)`."""

    shape_count, reach = 1, 10

    def recruits(self, ssb: Value, a: Value, b: Value) -> Value:
        return a * ssb / (1 + (b * ssb) ** self.shape[0])

    def equilibrium_ssb(self, gain: Array, b: Value) -> Array:
        return np.where(gain > 1, ratio((gain - 1) ** (1 / self.shape[0]), b, np.inf), 0.0)


class Survivorship(Form):
    """`a S exp(-(b S)^c)`: Taylor and others' curve for fish with few young, such as sharks."""

    shape_count, reach = 1, 2

    def recruits(self, ssb: Value, a: Value, b: Value) -> Value:
        return a * ssb * np.exp(-((b * ssb) ** self.shape[0]))

    def equilibrium_ssb(self, gain: Array, b: Value) -> Array:
        return np.where(gain > 1, ratio(np.log(gain) ** (1 / self.shape[0]), b, np.inf), 0.0)


class RickerPower(Form):
    """`a S exp(d ((1 - b S)^c - 1))`, and level beyond `S = 1 / b`."""

    shape_count, reach = 2, 1.5

    def recruits(self, ssb: Value, a: Value, b: Value) -> Value:
        power, depth = self.shape
        ssb = np.minimum(ssb, ratio(1.0, b, np.inf))
        return a * ssb * np.exp(depth * (np.maximum(1 - b * ssb, 0) ** power - 1))

    def equilibrium_ssb(self, gain: Array, b: Value) -> Array:
        power, depth = self.shape
        rest = 1 - np.log(gain) / depth
        level = np.where(rest > 0, 1 - np.maximum(rest, 0) ** (1 / power), gain * np.exp(-depth))
        return np.where(gain > 1, ratio(level, b, np.inf), 0.0)


class FlatTopBevertonHolt(Form):
    """Beverton-Holt up to `b S = c`, and level beyond."""

    shape_count, reach = 1, 20

    def recruits(self, ssb: Value, a: Value, b: Value) -> Value:
        ssb = np.minimum(ssb, ratio(self.shape[0], b, np.inf))
        return a * ssb / (1 + b * ssb)

    def equilibrium_ssb(self, gain: Array, b: Value) -> Array:
        level = np.minimum(gain - 1, gain * self.shape[0] / (1 + self.shape[0]))
        return np.where(gain > 1, ratio(level, b, np.inf), 0.0)


class HockeyStickWithFloor(Form):
    """A hockey stick that starts from the share `c` of its plateau `a b`."""

    has_break = True
    shape_count, least_gain, reach = 1, 0.0, 2.5

    def recruits(self, ssb: Value, a: Value, b: Value) -> Value:
        return a * (self.shape[0] * b + (1 - self.shape[0]) * np.minimum(ssb, b))

    def equilibrium_ssb(self, gain: Array, b: Value) -> Array:
        floor = self.shape[0]
        return np.asarray(gain * b * floor / (1 - np.minimum(gain, 1) * (1 - floor)))


FORMS: dict[str, type[Form]] = {
    "HS": HockeyStick,
    "BH": BevertonHolt,
    "RI": Ricker,
    "Mesnil": Mesnil,
    "Shepherd": Shepherd,
    "survivorship": Survivorship,
    "RI_power": RickerPower,
    "BH_flat_top": FlatTopBevertonHolt,
    "HS_floor": HockeyStickWithFloor,
}
FITTED_CURVES = tuple(name for name, form in FORMS.items() if not form.shape_count)


@dataclass(frozen=True)
class Curve:
    """A kind of stock-recruit curve. Call it with SSB, `a` and `b` for the recruits.

    `a` is in recruits per unit of SSB. `b` is the SSB at the break of HS and Mesnil, and is per
    unit of SSB in BH and RI. All three may be arrays that broadcast.

    Args:
        name: `HS` (hockey stick), `BH` (Beverton-Holt), `RI` (Ricker) or `Mesnil`. The curves
            `Shepherd`, `survivorship`, `RI_power`, `BH_flat_top` and `HS_floor` cannot be fitted.
        smoothness: Mesnil's γ as a share of `b`, which keeps the curve free of units.
        shape: The further parameters of those five, `c` and for `RI_power` also `d`; no units.

    Example:
        >>> float(Curve("HS")(ssb=500.0, a=0.02, b=300.0))
        6.0
    """

    name: str
    smoothness: float = 0.2
    shape: tuple[float, ...] = ()

    def __post_init__(self) -> None:
        if self.name not in FORMS:
            raise ValueError(f"Invalid curve {self.name!r}: choose one of {', '.join(FORMS)}.")
        count = FORMS[self.name].shape_count
        if len(self.shape) != count or not all(value > 0 for value in self.shape):
            wanted = ("neither `c` nor `d`", "`c` alone, above 0", "`c` and `d`, above 0")[count]
            raise ValueError(f"The curve {self.name} takes {wanted}")

    @cached_property
    def form(self) -> Form:
        """Its equations and traits."""
        return FORMS[self.name](self.smoothness, self.shape)

    @property
    def has_break(self) -> bool:
        """Whether `b` is an SSB rather than its inverse."""
        return self.form.has_break

    def __call__(self, ssb: Value, a: Value, b: Value) -> Value:
        """Recruits at this SSB."""
        return self.form.recruits(ssb, a, b)

    def log_share(self, log_ssb: Array, log_b: Array) -> Array:
        """`log(f(S) / (a S))`: how far density pulls recruits per spawner below `a`."""
        return np.asarray(self.form.log_share(log_ssb, log_b))

    def equilibrium_ssb(self, spr: Value, a: Value, b: Value) -> Array:
        """SSB where the curve meets the replacement line of `spr`; 0 if it does so only there."""
        return self.form.equilibrium_ssb(np.maximum(a * spr, self.form.least_gain), b)

    def whole_shape(self, b: float) -> float:
        """An SSB up to which a drawing shows all that the curve does."""
        return self.form.reach * b if self.has_break else self.form.reach / b if b else 1.0


def from_steepness(curve: Curve, steepness: float, r0: float, spr0: float) -> tuple[float, float]:
    """The `a` and `b` of a curve with this steepness and unfished recruitment."""
    if not curve.form.has_steepness:
        raise ValueError(f"Steepness does not fix a {curve.name} curve: give a and b.")
    gain, b = curve.form.from_steepness(steepness, r0 * spr0)
    return gain / spr0, b
