"""How well the data fix a fit: jackknife, bootstraps and the likelihood surface."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from fishref.arrays import Array, interval
from fishref.model.arguments import (
    check_choice,
    check_whole,
    refuse,
)
from fishref.model.printing import brief, span
from fishref.model.recruits import RecruitmentModel
from fishref.model.streams import Stream, generator
from fishref.recruitment.choice import Choice
from fishref.recruitment.estimate import Estimates, estimate, fit_errors
from fishref.recruitment.fit import Fit
from fishref.recruitment.likelihood import carry, gaps, innovations
from fishref.recruitment.pairs import Pairs, Samples

Method = Literal["residual", "parametric", "pairs"]
METHODS: tuple[Method, ...] = ("residual", "parametric", "pairs")
_SURFACE_STEPS = 31
_REGION = 5
"""A drop in log-likelihood just beyond the 99% region of two parameters."""


@dataclass(frozen=True, eq=False)
class Refits(Estimates):
    """The `Estimates` of a `bootstrap`. They know their fit, so a mix-up of regimes is refused.

    Attributes:
        a: The slope at the origin, in recruits per unit of SSB.
        b: The break or the density term, as in `Curve`.
        sd: The standard deviation of the log innovations.
        rho: Their autocorrelation, `[sample]`.
        loglik: The log-likelihood, `[sample]`.
        full_loglik: The same, crediting a two-stage ρ.
        tied: Whether other parameters fit as well.
        linear: Whether over the data the curve is only its rising line.
        flat: Whether it is only its plateau.
        fit: The model as it was fitted to the real pairs.

    Example:
        >>> bootstrap(hockey_stick, pairs, count=10).fit is hockey_stick
        True
    """

    fit: Fit

    __repr__ = brief


@dataclass(frozen=True, eq=False)
class CurveDraws:
    """One regime's bootstrap estimates. All arrays are `[draw]`.

    Args:
        a: The slope at the origin, in recruits per unit of SSB.
        b: The break or the density term, as in `Curve`.
        sd: The standard deviation of the log innovations.
        rho: Their autocorrelation.
        at_limit: Whether the draw lies on a bound or at a limit of the curve.
        origin: The fit and the regime that were bootstrapped, where that is known.

    Example:
        >>> CurveDraws.of(bootstrap(hockey_stick, pairs, count=50)).a.shape
        (50,)
    """

    a: Array
    b: Array
    sd: Array
    rho: Array
    at_limit: Array
    origin: Choice | None = None

    @classmethod
    def of(cls, found: Estimates, regime: int = 0) -> "CurveDraws":
        """Those of a `bootstrap`, for the regime at this index: see `Choice.regime_index`."""
        at_limit = (found.linear | found.flat)[:, regime]
        arrays = found.a[:, regime], found.b[:, regime], found.sd[:, regime], found.rho, at_limit
        if not isinstance(found, Refits):
            return cls(*arrays)
        return cls(*arrays, Choice(found.fit, found.fit.spec.split.regimes[regime]))

    def versions_of(self, model: RecruitmentModel) -> list[RecruitmentModel]:
        """The model with each draw's parameters."""
        if self.origin:
            check_same_regime(model, self.origin)
        draws = np.transpose([self.a, self.b, self.sd, self.rho]).tolist()
        return [replace(model, a=a, b=b, sd=sd, rho=rho) for a, b, sd, rho in draws]

    def __repr__(self) -> str:
        ranges = [f"{name} {span(getattr(self, name))}" for name in ("a", "b", "sd", "rho")]
        at_limit = f"{np.count_nonzero(self.at_limit)} at a limit"
        return f"<CurveDraws: {', '.join([f'{len(self.a)} draws', *ranges, at_limit])}>"


def check_same_regime(model: RecruitmentModel, drawn: Choice) -> None:
    """Refuse to vary a model by the bootstrap of another curve, or of another of its regimes."""
    curve = drawn.fit.spec.curve
    if model.curve.name != curve.name:
        refuse("draws of the curve", curve.name, f"bootstrap the model's own {model.curve.name}")
    matches = [
        index
        for index, regime in enumerate(drawn.fit.regimes)
        if np.allclose([model.a, model.b], [regime.a, regime.b], rtol=1e-6, atol=0)
    ]
    if matches and drawn.regime_index not in matches:
        remedy = f"the model is that of another regime, so give regime={matches[0]}"
        refuse("regime", drawn.regime_index, remedy)


def spread(draws: Array, estimate: float) -> dict[str, float]:
    """The mean, bias, standard error and intervals of a parameter's bootstrap draws."""
    bias = {"bias": draws.mean() - estimate, "median_bias": np.median(draws) - estimate}
    return {"mean": draws.mean(), **bias, "se": draws.std(), **interval(draws)}


def _as_fitted(fit: Fit, pairs: Pairs) -> Samples:
    return Samples.of(pairs, fit.spec.split.regime_of(pairs.years))


def jackknife(fit: Fit, pairs: Pairs) -> Estimates:
    """Refit without each year in turn."""
    whole, n = _as_fitted(fit, pairs), len(pairs)
    kept = np.nonzero(~np.eye(n, dtype=bool))[1].reshape(n, n - 1)
    rows = (whole.years, whole.log_ssb, whole.log_recruits, whole.weights, whole.regime)
    return estimate(fit.spec, Samples(*(row[0][kept] for row in rows)))


def _draw_within(groups: Array, weights: Array, uniform: Array) -> Array:
    """For each year, the index of a year drawn from the same group in proportion to its weight."""
    drawn = np.empty(uniform.shape, dtype=int)
    for group in np.unique(groups):
        members = np.flatnonzero(groups == group)
        edges = np.cumsum(weights[members])[:-1] / weights[members].sum()
        drawn[:, members] = members[np.searchsorted(edges, uniform[:, members], side="right")]
    return drawn


def _widening(fit: Fit, regime: Array) -> Array:
    """For each year. A fit's residuals are smaller than the errors, by the parameters it spent."""
    spent = sum(name not in fit.spec.shared for name in ("a", "b")) + (fit.rho != 0)
    years = np.bincount(regime)[regime]
    return np.asarray(np.sqrt(years / np.maximum(years - spent, 1)))


def sd_interval(
    fit: Fit, pairs: Pairs, method: Method, regime: int, draws: Array
) -> dict[str, float]:
    """The median and intervals of a regime's sd, from its bootstrap draws.

    An estimated sd tends to be too low, and its draws lower again. So the truth is taken to lie as
    far above the estimate as the sd behind the draws lies above a draw.
    """
    sd, regimes = fit.regimes[regime].sd, fit.spec.split.regime_of(pairs.years)
    counted = (regimes == regime) | ("sd" in fit.spec.shared)
    widening = 1.0 if method == "pairs" else np.sqrt(np.mean(_widening(fit, regimes)[counted] ** 2))
    return interval(sd * sd * widening / draws[draws > 0])


def bootstrap_samples(fit: Fit, pairs: Pairs, method: Method, count: int, seed: int) -> Samples:
    """New series like the observed one. Years are only ever drawn within their regime."""
    whole, n = _as_fitted(fit, pairs), len(pairs)
    regime = whole.regime[0]
    random = generator(seed, Stream.BOOTSTRAP, METHODS.index(method))
    if method == "pairs":
        # As weights, the draws keep each year next to the one before it, which ρ needs.
        drawn = _draw_within(regime, np.ones(n), random.random((count, n)))
        times = np.zeros((count, n))
        np.add.at(times, (np.arange(count)[:, None], drawn), 1)
        return replace(whole, weights=times * pairs.weights)
    if method == "residual":
        errors, _ = innovations(fit.residuals(pairs), pairs.years, fit.rho)
        noise = errors[_draw_within(regime, pairs.weights, random.random((count, n)))]
    elif fit.spec.loss == "L2":
        noise = random.standard_normal((count, n)) * fit.parameter("sd")[regime]
    else:
        noise = random.laplace(size=(count, n)) * fit.parameter("sd")[regime] / np.sqrt(2)
    noise *= _widening(fit, regime)
    kept, variance = carry(fit.rho, gaps(pairs.years))
    noise *= np.sqrt(variance)
    for year in range(1, n):
        noise[:, year] += kept[year] * noise[:, year - 1]
    return replace(whole, log_recruits=np.log(fit.expected(pairs.years, pairs.ssb)) + noise)


def bootstrap(
    fit: Fit, pairs: Pairs, method: Method = "residual", count: int = 1000, seed: int = 1
) -> Refits:
    """Refit a model to new series like the observed one.

    Args:
        fit: The fitted model.
        pairs: What it was fitted to.
        method: Draw `residual`s, `parametric` deviations or whole `pairs`, within each regime.
        count: How many series.
        seed: The seed of the draws.

    Returns:
        `a`, `b` and `sd`, each `[draw, regime]`, and `rho`, `[draw]`.

    Example:
        >>> bootstrap(hockey_stick, pairs, count=100).b.shape
        (100, 2)
    """
    check_choice("method", method, METHODS)
    check_whole("count", count, 1)
    if method == "residual":  # the other methods make sense at any SSB
        fit.check_fitted_to(pairs)
    samples = bootstrap_samples(fit, pairs, method, count, seed)
    return Refits(**vars(estimate(fit.spec, samples, quick=True)), fit=fit)


def likelihood_surface(fit: Fit, pairs: Pairs, regime: int, a: Array, b: Array) -> Array:
    """The log-likelihood at each `a` and `b` of one regime, with sd and ρ profiled out.

    Other regimes keep their estimates, except for a parameter that they share.
    """
    trials = []
    for name, values in (("a", a), ("b", b)):
        trial = np.tile(np.log(fit.parameter(name)), (len(values), 1))  # type: ignore[arg-type]
        columns = slice(None) if name in fit.spec.shared else slice(regime, regime + 1)
        trial[:, columns] = np.log(values)[:, None]
        trials.append(trial)
    return fit_errors(fit.spec, _as_fitted(fit, pairs), *trials).loglik


def surface_grid(fit: Fit, pairs: Pairs, jackknifed: Estimates, index: int) -> list[Array]:
    """`a` and `b` over a grid that holds the 95% contour of a sharp fit and of a vague one."""
    regime = fit.regimes[index]
    years = np.sum(fit.spec.split.regime_of(pairs.years) == index)
    least = 4 * regime.sd / np.sqrt(years * (1 - abs(fit.rho)))
    axes = []
    for name, floor in (("a", least), ("b", 2 * least)):
        error = np.log(getattr(jackknifed, name)[:, index]).std() * np.sqrt(len(pairs))
        reach = np.clip(3.5 * error, min(floor, 3), 3)
        axes.append(getattr(regime, name) * np.exp(np.linspace(-reach, reach, _SURFACE_STEPS)))
    return [grid.ravel() for grid in np.meshgrid(*axes, indexing="ij")]


def ridge(fit: Fit, pairs: Pairs, index: int) -> dict[str, Array]:
    """The likelihood over `b` and the recruits at the regime's median SSB, with each `a`.

    Over `a` and `b` themselves it is a ridge too thin for any grid, since the data fix those
    recruits far better than either. The grid closes in on the 99% region, within the range of `b`
    over which the curve's shape changes at all.
    """
    regime, curve = fit.regimes[index], fit.spec.curve
    ssb = pairs.ssb[fit.spec.split.regime_of(pairs.years) == index]
    middle = float(np.median(ssb))
    ends = np.array([0.01, curve.form.most_crowding or 100]) / [ssb.max(), middle]
    ends = np.log([ssb.min(), ssb.max()] if curve.has_break else ends)
    level = np.log(curve(middle, regime.a, regime.b))
    reach = min(8 * regime.sd / np.sqrt(len(ssb)) / max(1 - abs(fit.rho), 0.1) + 0.01, 4)
    ends = np.array([ends, [level - reach, level + reach]])
    for _ in range(2):
        axes = np.linspace(ends[:, 0], ends[:, 1], _SURFACE_STEPS).T
        b, recruits = np.exp(np.meshgrid(*axes, indexing="ij")).reshape(2, -1)
        a = recruits / curve(middle, 1.0, b)
        drop = fit.loglik - likelihood_surface(fit, pairs, index, a, b)
        near = np.argwhere(drop.reshape(_SURFACE_STEPS, -1) <= max(_REGION, np.nanmin(drop)))
        spans = np.clip([near.min(axis=0) - 1, near.max(axis=0) + 1], 0, _SURFACE_STEPS - 1).T
        ends = np.take_along_axis(axes, spans, axis=1)
    return {"a": a, "b": b, "ssb": np.full(len(a), middle), "recruits": recruits, "drop": drop}
