"""Life history and fishing pattern, held constant into the future."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from fishref.arrays import Array, Value, ratio
from fishref.model.arguments import (
    check_amount,
    check_choice,
    check_shape,
    check_share,
    check_whole,
    refuse,
)
from fishref.model.density import DensityDependence
from fishref.model.printing import brief, span, summary

CatchEquation = Literal["pope", "baranov"]
_MOST_HARVESTED = -np.expm1(-10.0)
_LIKE_M = ("weight", "maturity", "spawning_weight", "f_before_spawning", "m_before_spawning")


@dataclass(frozen=True, eq=False)
class Landings:
    """The catch's two parts, for `Biology.with_landings`. All arrays are `[fleet, sex, age]`.

    Args:
        share: The share of the catch in numbers that is landed.
        weight: The weight of a landed fish, in biomass units per unit of numbers.
        discard_weight: That of a discarded one.

    Example:
        >>> parts = Landings(np.full(biology.f.shape, 0.9), biology.catch_weight, 0 * biology.f)
        >>> np.allclose(biology.with_landings(parts).catch_weight, 0.9 * biology.catch_weight)
        True
    """

    share: Array
    weight: Array
    discard_weight: Array

    def __post_init__(self) -> None:
        check_share("landed share", self.share)

    __repr__ = brief


@dataclass(frozen=True, eq=False)
class Variation:
    """How simulated years differ from each other, beyond their recruitment.

    The F that a year gets is the F advised times `exp(e)`, where e is a stationary AR(1).

    Args:
        lives: Each year takes its weights, maturity and M from one of these.
        fisheries: It takes its F at age and landed share from one of these.
        advice_sd: The standard deviation of e's innovations.
        advice_rho: Its autocorrelation.

    Example:
        >>> recent = tuple(stock.at_age.biology_in(year) for year in range(2020, 2025))
        >>> variation = Variation(recent, recent, advice_sd=0.212, advice_rho=0.423)
        >>> len(variation.lives)
        5
    """

    lives: tuple["Biology", ...]
    fisheries: tuple["Biology", ...]
    advice_sd: float = 0.0
    advice_rho: float = 0.0

    def __post_init__(self) -> None:
        check_amount("advice_sd", self.advice_sd)
        if not abs(self.advice_rho) < 1:
            refuse("advice_rho", self.advice_rho, "give a correlation between -1 and 1")

    __repr__ = brief


@dataclass(frozen=True, eq=False)
class Biology:
    """Life history and current F. `Stock.biology` and `Biology.from_vectors` make one.

    Arrays are `[sex, age]` unless stated, with the females first. Weights are in biomass units per
    unit of numbers.

    Args:
        first_age: The age of the recruits, in years.
        plus_group: Whether the oldest age holds all older fish.
        catch_equation: `pope` or `baranov`.
        m: Natural mortality, per year.
        weight: Weight in the stock.
        maturity: The share that is mature.
        spawning_weight: Weight at spawning, or eggs per fish.
        f_before_spawning: The share of F that comes before spawning.
        m_before_spawning: The share of M that does.
        f: Current F per year, `[fleet, sex, age]`. A multiplier of 1 fishes at this.
        catch_weight: Weight in the catch, `[fleet, sex, age]`.
        recruit_share: Each sex's share of the recruits, `[sex]`.
        density: How weight and maturity follow abundance, if they do.
        bycatch_f: F per year that no multiplier changes, `[fleet, sex, age]`. It is not part of
            `f`. Its dead fish count as catch, and only the unfished stock is without it.
        scales_harvest_rate: Whether a multiplier scales `1 - exp(-F)` and not F, as it does in a
            model that is written in harvest rates.
        selective_loss: Where fishing takes the largest fish of an age first, what that costs the
            survivors beyond their numbers, as a share of F. Numbers then count fish of the size
            that the age has unfished.
        landings: The catch's two parts. With them, yield is the landings alone.
        variation: How simulated years depart from these values, if they do.

    Example:
        >>> Biology.from_vectors(m=0.4, weight=[16, 43, 71], maturity=[0, 1, 1], f=0.3).f.shape
        (1, 1, 3)
    """

    first_age: int
    plus_group: bool
    catch_equation: CatchEquation
    m: Array
    weight: Array
    maturity: Array
    spawning_weight: Array
    f_before_spawning: Array
    m_before_spawning: Array
    f: Array
    catch_weight: Array
    recruit_share: Array
    density: DensityDependence | None = None
    bycatch_f: Array | None = None
    scales_harvest_rate: bool = False
    selective_loss: Array | None = None
    landings: Landings | None = None
    variation: Variation | None = None

    def __post_init__(self) -> None:
        check_whole("first_age", self.first_age, 0)
        check_choice("catch_equation", self.catch_equation, get_args(CatchEquation))
        self._check_shapes()
        if not abs(np.sum(self.recruit_share) - 1) < 1e-6:
            refuse("recruit_share", self.recruit_share, "give shares that add up to 1")
        for name in ("m", "weight", "maturity", "spawning_weight", "f", "catch_weight"):
            values = getattr(self, name)
            if not np.all(np.isfinite(values) & (values >= 0)):
                raise ValueError(f"Invalid {name} {values.tolist()}: give numbers of 0 or more.")
        if self.maturity.max() > 1:
            raise ValueError(f"Invalid maturity {self.maturity.max()}: give a share of 1 or less.")
        if self.plus_group and self.m[:, -1].min() <= 0:
            raise ValueError("M is 0 in the plus group, whose fish would live for ever: raise it.")
        if not np.any(self.maturity * self.spawning_weight):
            raise ValueError("No age spawns: give some age a maturity and a weight above 0.")

    def _check_shapes(self) -> None:
        if np.ndim(self.m) != 2:
            refuse("m of shape", np.shape(self.m), "give [sex, age], or use Biology.from_vectors")
        for name in _LIKE_M:
            check_shape(name, getattr(self, name), self.m.shape, "[sex, age]")
        for name in ("f", "catch_weight"):
            by_fleet = (len(self.f), *self.m.shape)
            check_shape(name, getattr(self, name), by_fleet, "[fleet, sex, age]")
        check_shape("recruit_share", self.recruit_share, self.m.shape[:1], "[sex]")
        for year in (*self.variation.lives, *self.variation.fisheries) if self.variation else ():
            check_shape("variation", year.f, self.f.shape, "[fleet, sex, age]")

    @classmethod
    def from_vectors(
        cls,
        *,
        m: ArrayLike,
        weight: ArrayLike,
        maturity: ArrayLike,
        f: ArrayLike,
        catch_weight: ArrayLike | None = None,
        f_before_spawning: ArrayLike = 0.0,
        m_before_spawning: ArrayLike = 0.0,
        first_age: int = 0,
        plus_group: bool = True,
        catch_equation: CatchEquation = "baranov",
    ) -> "Biology":
        """Build from values by age; `weight` sets the sexes and ages, and `f` the fleets."""
        # The class itself allows more: a seasonal model's equivalent shares can be below 0.
        check_share("f_before_spawning", f_before_spawning)
        check_share("m_before_spawning", m_before_spawning)
        weights = np.array(weight, dtype=float, ndmin=2)
        fleets = np.array(f, dtype=float, ndmin=3).shape[0]

        def fill(values: ArrayLike, *leading: int) -> Array:
            return np.broadcast_to(np.asarray(values, dtype=float), (*leading, *weights.shape))

        return cls(
            first_age=first_age,
            plus_group=plus_group,
            catch_equation=catch_equation,
            m=fill(m),
            weight=weights,
            maturity=fill(maturity),
            spawning_weight=weights,
            f_before_spawning=fill(f_before_spawning),
            m_before_spawning=fill(m_before_spawning),
            f=fill(f, fleets),
            catch_weight=fill(weights if catch_weight is None else catch_weight, fleets),
            recruit_share=np.full(len(weights), 1 / len(weights)),
        )

    @property
    def ages(self) -> Array:
        """Ages in years."""
        return self.first_age + np.arange(self.m.shape[1])

    @property
    def total_f(self) -> Array:
        """F of all fleets together, `[sex, age]`."""
        return np.asarray(self.f.sum(axis=0))

    @property
    def mean_catch_weight(self) -> Array:
        """Weight in the catch, `[sex, age]`, with the fleets weighted by their F."""
        fished = ratio((self.f * self.catch_weight).sum(axis=0), self.total_f)
        return np.where(self.total_f > 0, fished, self.catch_weight[0])

    @property
    def multiplier_limit(self) -> float:
        """The highest multiple of F searched: 10, or what brings the peak F to 10 if more."""
        peak = float(self.total_f.max())
        if self.scales_harvest_rate and peak > 0:
            return float(0.999 / -np.expm1(-peak))
        return 10 / min(peak, 1.0) if peak > 0 else 10.0

    effort_limit = multiplier_limit  # its released name

    def in_every_year(self, change: Callable[["Biology"], "Biology"]) -> "Biology":
        """The same change made to these values, and to those that simulated years draw."""
        if (varied := self.variation) is None:
            return change(self)
        lives, fisheries = (tuple(map(change, each)) for each in (varied.lives, varied.fisheries))
        changed = change(replace(self, variation=None))
        return replace(changed, variation=replace(varied, lives=lives, fisheries=fisheries))

    def with_landings(self, parts: Landings) -> "Biology":
        """The same stock with a catch that is made of these parts."""
        mixed = parts.share * parts.weight + (1 - parts.share) * parts.discard_weight
        return replace(self, catch_weight=mixed, landings=parts)

    def fished_as(self, other: "Biology") -> "Biology":
        """The same fish under another's F at age and landed share."""
        fished = replace(self, f=other.f)
        if self.landings is None or other.landings is None:
            return fished
        return fished.with_landings(replace(self.landings, share=other.landings.share))

    def with_total_f(self, f: ArrayLike) -> "Biology":
        """The same stock with another F at age, which the fleets share as they do now."""
        if self.variation:  # each year departs from it as it does from the present F
            usual = self.total_f
            return self.in_every_year(
                lambda each: each.with_total_f(np.asarray(f) * ratio(each.total_f, usual, 1.0))
            )
        overall = ratio(self.f.sum(axis=(1, 2), keepdims=True), self.f.sum(), 1 / len(self.f))
        share = np.where(self.total_f > 0, ratio(self.f, self.total_f), overall)
        return replace(self, f=share * np.asarray(f, dtype=float))

    def times(self, multiplier: Value, f: Value) -> Value:
        """The F that is this multiple of `f`."""
        if not self.scales_harvest_rate:
            return multiplier * f
        return -np.log1p(-np.minimum(multiplier * -np.expm1(-f), _MOST_HARVESTED))

    @property
    def is_bycatch(self) -> Array:
        """Which fleets' F is `bycatch_f`, `[fleet]`."""
        fixed = 0 * self.f if self.bycatch_f is None else self.bycatch_f
        return np.asarray(fixed.any(axis=(1, 2)))

    def directed(self, f: Array) -> Array:
        """F by `[fleet, sex, age]`, without the fleets whose F is `bycatch_f`."""
        return f if self.bycatch_f is None else f * ~self.is_bycatch[:, None, None]

    def scaled(self, multiplier: float) -> "Biology":
        """The same stock with current F at this multiple."""
        if self.variation:
            return self.in_every_year(lambda each: each.scaled(multiplier))
        total = self.total_f
        return replace(self, f=self.f * ratio(self.times(multiplier, total), total))

    def with_bycatch_in_f(self) -> "Biology":
        """The same stock with all of its F in `f`, as it is at a multiplier of 1."""
        if self.bycatch_f is None:
            return self
        bycatch = self.bycatch_f
        return self.in_every_year(lambda each: replace(each, f=each.f + bycatch, bycatch_f=None))

    def without_bycatch(self) -> "Biology":
        """The stock that a multiplier of 0 leaves wholly unfished."""
        if self.bycatch_f is None:
            return self
        return self.in_every_year(lambda each: replace(each, bycatch_f=None))

    def generation_time(self) -> float:
        """Mean age of mature fish in an unfished stock, in years, the plus group extended."""
        alive = self.recruit_share[:, None] * np.exp(self.m - self.m.cumsum(axis=1))
        age = np.tile(self.ages.astype(float), (len(self.m), 1))
        if self.plus_group:
            survival = np.exp(-self.m[:, -1])
            alive[:, -1] /= 1 - survival
            age[:, -1] += survival / (1 - survival)
        return float(np.average(age, weights=alive * self.maturity))

    def __repr__(self) -> str:
        ages = f"ages {span(self.ages)}{'+' if self.plus_group else ''}"
        by_age = {"M": self.m, "weight": self.weight, "maturity": self.maturity, "F": self.total_f}
        ranges = [f"{name} {span(values)}" for name, values in by_age.items()]
        options = ("density", "bycatch_f", "landings", "variation")
        extras = [f"with {name}" for name in options if getattr(self, name) is not None]
        return summary(
            self, ages, self.catch_equation, *ranges, *extras, sexes=len(self.m), fleets=len(self.f)
        )


def by_age(values: Any, shape: tuple[int, ...]) -> Array:
    """Spread one number, or one for each age, or a list of those for each sex, to `shape`."""
    rows = (
        values if isinstance(values, list) and values and isinstance(values[0], list) else [values]
    )
    if len(rows) not in (1, shape[0]) or any(np.shape(row) not in ((), shape[1:]) for row in rows):
        sexes = f", or a list of those for each of the {shape[0]} sexes" if shape[0] > 1 else ""
        raise ValueError(f"Give one number, or one for each of the {shape[1]} ages{sexes}.")
    return np.array(
        [np.broadcast_to(np.array(row, dtype=float), shape[1:]) for row in rows]
    ) * np.ones(shape)


def horizon(biology: Biology) -> int:
    """Years to equilibrium: 20 generation times, and at least 20 years."""
    return round(20 * max(biology.generation_time(), 1))
