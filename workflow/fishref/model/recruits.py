"""Future recruitment: a curve or a mixture of curves, and the deviations around it."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import dataclass, fields, replace
from typing import Literal, get_args

import numpy as np
import scipy

from fishref.arrays import Array, Value, ratio
from fishref.model.arguments import (
    check_choice,
    check_finite,
    refuse,
)
from fishref.model.curves import Curve
from fishref.model.printing import summary
from fishref.model.streams import Stream

Deviations = Literal["lognormal", "resample", "backward"]
CurveGives = Literal["mean", "median"]
Draw = Callable[[Stream, int], Array]
"""Gives that many rows of standard normal draws for a purpose."""

BLOCK_YEARS = 5
_GOLDEN = (5**0.5 - 1) / 2


def _log_mean_of_trimmed(sd: float, rho: float, trim: float) -> float:
    """A deviation is the sum of all past innovations, each faded by ρ for every year since."""
    faded, ndtr = sd * rho ** np.arange(2000 if rho else 1), scipy.special.ndtr
    inside = np.exp(faded**2 / 2) * (ndtr(trim - faded) - ndtr(-trim - faded))
    return float(np.log(inside + 2 * ndtr(-trim) * np.cosh(trim * faded)).sum())


@dataclass(frozen=True)
class RecruitmentModel:
    """A curve with its noise on the log scale.

    Args:
        curve: The kind of curve.
        a: Its slope at the origin, in recruits per unit of SSB.
        b: Its break or density term, as in `Curve`.
        sd: The standard deviation of the innovations.
        rho: The residuals' autocorrelation.
        last_residual: The last assessed year's residual, which starts the autocorrelation.
        residuals: Past residuals, oldest first, for resampling to draw from.
        curve_gives: Whether the curve is the `mean` of future recruitment or its `median`.
        trim: Lognormal innovations are cut off at this many sd; by default they are not.

    Example:
        >>> RecruitmentModel(Curve("HS"), a=0.0276, b=736_128, sd=0.683).rho
        0.0
    """

    curve: Curve
    a: float
    b: float
    sd: float = 0.0
    rho: float = 0.0
    last_residual: float = 0.0
    residuals: tuple[float, ...] = ()
    curve_gives: CurveGives = "mean"
    trim: float | None = None

    def __post_init__(self) -> None:
        if not (self.a > 0 and self.b >= 0 and self.sd >= 0 and abs(self.rho) < 1):
            raise ValueError(
                f"Invalid a={self.a}, b={self.b}, sd={self.sd}, rho={self.rho}: give a above 0, "
                "b and sd of 0 or more, and rho between -1 and 1."
            )
        if self.curve_gives not in ("mean", "median"):
            raise ValueError(f"Invalid curve_gives {self.curve_gives!r}: choose mean or median.")
        for name in ("a", "b", "sd", "last_residual"):
            if not math.isfinite(getattr(self, name)):  # far quicker than NumPy, for thousands
                refuse(name, getattr(self, name), "give a finite number")
        if not all(map(math.isfinite, self.residuals)):
            check_finite("residuals", self.residuals)
        if self.b == 0 and self.curve.has_break:
            refuse("b", self.b, f"give the SSB at the break of {self.curve.name}, above 0")
        if self.trim is not None and not self.trim >= 0:
            refuse("trim", self.trim, "give a number of sd above 0, or None")

    def log_mean(self, deviations: Deviations = "lognormal") -> float:
        """The log of the mean of the deviations' factors, before any correction."""
        if deviations == "lognormal" and self.trim:
            return _log_mean_of_trimmed(self.sd, self.rho, self.trim)
        if deviations == "lognormal":
            return self.sd**2 / (2 * (1 - self.rho**2))
        return float(np.log(np.mean(np.exp(self.residuals))))

    def on_average(self, deviations: Deviations = "lognormal") -> "RecruitmentModel":
        """The curve of mean recruitment without noise, which deterministic results go by."""
        factor = np.exp(self.log_mean(deviations)) if self.curve_gives == "median" else 1
        return replace(self, a=float(self.a * factor), sd=0.0, curve_gives="mean")

    def __repr__(self) -> str:
        # Every digit is kept, since two inputs' models are compared by this text.
        parts = {field.name: repr(getattr(self, field.name)) for field in fields(self)}
        if self.residuals:
            parts["residuals"] = f"<{len(self.residuals)} items>"
        return f"RecruitmentModel({', '.join(f'{name}={text}' for name, text in parts.items())})"


@dataclass(frozen=True)
class Recruitment:
    """One model, or a mixture in which each replicate follows one model for good.

    Args:
        models: The models.
        weights: Their shares of the replicates, on any scale.
        deviations: `lognormal`; `resample` from all residuals; or `backward`, the latest first.
        in_turn: Give the replicates the models one after another, as for bootstrap estimates.

    Example:
        >>> low, high = (RecruitmentModel(Curve("HS"), 0.02, b, 0.5) for b in (1e5, 2e5))
        >>> Recruitment((low, high), weights=(3, 1)).is_random
        True
    """

    models: tuple[RecruitmentModel, ...]
    weights: tuple[float, ...] = (1.0,)
    deviations: Deviations = "lognormal"
    in_turn: bool = False

    def __post_init__(self) -> None:
        if len(self.models) != len(self.weights) or min(self.weights) < 0 or not sum(self.weights):
            raise ValueError(f"Invalid weights {self.weights}: give each model one of 0 or more.")
        check_finite("weights", self.weights)
        check_choice("deviations", self.deviations, get_args(Deviations))
        if self.in_turn and len(set(self.weights)) > 1:
            refuse("weights", self.weights, "models taken in turn count alike, so give equal ones")
        if self.in_turn and self.deviations != "lognormal":
            raise ValueError("Models taken in turn need lognormal deviations.")
        if self.deviations != "lognormal" and not all(model.residuals for model in self.models):
            raise ValueError("Resampling needs residuals: give some, or use lognormal deviations.")

    @property
    def is_random(self) -> bool:
        """Whether replicates can differ at all."""
        return len(self.models) > 1 or self.deviations != "lognormal" or self.models[0].sd > 0

    def on_average(self) -> "Recruitment":
        """Each model's curve of mean recruitment, followed exactly."""
        models = tuple(model.on_average(self.deviations) for model in self.models)
        return replace(self, models=models, deviations="lognormal")

    def for_replicates(self, index: Array) -> "ReplicateModels":
        """Give each numbered replicate its model."""
        if self.in_turn:
            return ReplicateModels(self.models[: index.max() + 1], index % len(self.models))
        # Multiples of the golden ratio spread evenly, so any run of replicates holds the
        # models in proportion, whatever the total.
        edges = np.cumsum(self.weights)[:-1] / sum(self.weights)
        chosen = np.searchsorted(edges, (index + 0.5) * _GOLDEN % 1, side="right")
        return ReplicateModels(self.models, chosen, self.deviations)

    def __repr__(self) -> str:
        if len(self.models) == 1:
            (model,) = self.models
            values = {
                name: getattr(model, name) for name in ("a", "b", "sd", "rho", "last_residual")
            }
            return summary(self, model.curve.name, model.curve_gives, self.deviations, **values)
        curves = Counter(model.curve.name for model in self.models)
        counts = [f"{count} {name}" for name, count in curves.items()]
        if self.in_turn:
            return summary(self, *counts, "in turn", self.deviations)
        return summary(self, *counts, self.deviations, weights=self.weights)


class ReplicateModels:
    """Recruitment for an array of replicates, as `Recruitment.for_replicates` gives it.

    Args:
        models: The models.
        chosen: The index of the model that each replicate follows.
        deviations: As in `Recruitment`.

    Example:
        >>> recruits = recruitment.for_replicates(np.arange(100))
        >>> recruits.shocks(Replicates(100).normal, range(5)).shape
        (5, 100)
    """

    def __init__(
        self,
        models: Sequence[RecruitmentModel],
        chosen: Array,
        deviations: Deviations = "lognormal",
    ) -> None:
        self._models, self._chosen, self._deviations = models, chosen, deviations
        self._a = self._each(lambda model: model.a)
        self._b = self._each(lambda model: model.b)
        self._sd = self._each(lambda model: model.sd)
        self._curves = list(dict.fromkeys(model.curve for model in models))
        self._curve_index = self._each(lambda model: self._curves.index(model.curve))
        self.last_residual = self._each(lambda model: model.last_residual)
        self.rho = self._each(lambda model: model.rho) if deviations == "lognormal" else 0.0
        self.correction = self._each(
            lambda m: m.log_mean(deviations) if m.curve_gives == "mean" else 0.0
        )
        self._trim = self._each(lambda model: model.trim or np.inf)

    def _each(self, read: Callable[[RecruitmentModel], float]) -> Value:
        values = [read(model) for model in self._models]
        return values[0] if len(set(values)) == 1 else np.array(values)[self._chosen]

    def with_curve(self, a: Value, b: Value) -> "ReplicateModels":
        """The same noise around another curve of the same kind."""
        other = copy(self)
        other._a, other._b = a, b
        return other

    def expected(self, ssb: Value) -> Value:
        """Recruits on the curve."""
        recruits = self._curves[0](ssb, self._a, self._b)
        for index, curve in enumerate(self._curves[1:], start=1):
            recruits = np.where(self._curve_index == index, curve(ssb, self._a, self._b), recruits)
        return recruits

    def residual(self, recruits: Value, ssb: Value) -> Array:
        """Log of recruits over the curve; 0 where either is zero."""
        above = ratio(recruits, self.expected(ssb), 1.0)
        return np.asarray(np.log(np.where(above > 0, above, 1.0)))

    def shocks(self, draw: Draw, steps: range) -> Array:
        """What is new in the log deviation of each projected year in `steps`, counted from 0."""
        normal = draw(Stream.RECRUITMENT, len(steps))
        if self._deviations == "lognormal":
            # Models may run along an axis of their own, between the years and the replicates.
            spare = max(0, np.ndim(self._chosen) - normal.ndim + 1)
            shape = np.broadcast_shapes(np.shape(self._chosen), normal.shape[1:])
            normal = np.expand_dims(normal, tuple(range(1, 1 + spare)))
            if np.isfinite(self._trim).any():
                normal = np.clip(normal, -self._trim, self._trim)
            return np.broadcast_to(normal, (len(steps), *shape)) * self._sd
        uniform = scipy.special.ndtr(normal)
        span = np.array(steps) // BLOCK_YEARS
        backward = self._deviations == "backward"
        if backward:
            pick = scipy.special.ndtr(draw(Stream.RESIDUAL_BLOCK, span[-1] - span[0] + 1))[
                span - span[0]
            ]
        shocks = np.zeros(normal.shape)
        for index, model in enumerate(self._models):
            latest_first = np.array(model.residuals[::-1])
            first: Value = 0
            size: Value = len(latest_first)
            if backward:
                # Years left over join the oldest block, and a block is picked by its length.
                oldest = max(len(latest_first) // BLOCK_YEARS - 1, 0)
                reach = np.where(span < oldest, BLOCK_YEARS * (span + 1), len(latest_first))
                reach = reach.reshape(-1, *[1] * (normal.ndim - 1))
                block = np.minimum(np.minimum(pick * reach, reach - 1) // BLOCK_YEARS, oldest)
                first = BLOCK_YEARS * block
                size = np.where(block < oldest, BLOCK_YEARS, len(latest_first) - first)
            place = (first + np.minimum(np.floor(uniform * size), size - 1)).astype(int)
            shocks = np.where(self._chosen == index, latest_first[place], shocks)
        return shocks

    def __repr__(self) -> str:
        return summary(
            self, self._deviations, models=len(self._models), replicates=self._chosen.size
        )
