"""How far steepness is misjudged when it is estimated from a stock's own history."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from fishref.arrays import Array, Value
from fishref.model.biology import Biology
from fishref.model.curves import from_steepness
from fishref.model.stock import AtAge, Stock
from fishref.model.streams import Stream, generator
from fishref.recruitment.estimate import estimate
from fishref.recruitment.fit import fit
from fishref.recruitment.pairs import Pairs, Samples
from fishref.recruitment.spec import Spec
from fishref.reference.per_recruit import PerRecruit
from fishref.tuna.replay import PastCurve, replay
from fishref.tuna.steepness import BH, profile


@dataclass(frozen=True)
class BiasTrial:
    """A simulation of the assessed years under a true Beverton-Holt curve.

    `sd` is that of random recruitment deviations. Both series are seen with lognormal error.
    """

    steepness: float
    r0: float
    spr0: float
    sd: float
    observation_sd: float = 0.1
    count: int = 200
    seed: int = 1

    def curve(self, index: int, ssb: Value) -> Value:
        """The true curve, in any year."""
        return BH(ssb, *from_steepness(BH, self.steepness, self.r0, self.spr0))

    def estimates(
        self,
        tables: AtAge,
        deviations: Literal["random"] | Array,
        fitted_years: Array | None = None,
    ) -> Array:
        """Steepness fitted to each simulated series, over all its years or those given.

        The deviations are random, or random around given factors by year.
        """
        years, lag = len(tables.years), tables.first_age
        normal = generator(self.seed, Stream.STEEPNESS).standard_normal((self.count, 3, years))
        level = 1.0 if isinstance(deviations, str) else deviations
        factors = level * np.exp(self.sd * normal[:, 0] - self.sd**2 / 2)

        def recruit(index: int, ssb: Value) -> Value:
            return self.curve(index, ssb) * factors[:, index]

        run = replay(tables, recruit, self.count)
        ssb, recruits = run.ssb[:, : years - lag], run.recruits[:, lag:]
        known = np.all((ssb > 0) & (recruits > 0), axis=0)
        if fitted_years is not None:
            known &= np.isin(tables.years[lag:], fitted_years)
        seen = [
            np.log(values[:, known]) + self.observation_sd * normal[:, row, : known.sum()]
            for row, values in ((1, ssb), (2, recruits))
        ]
        shared = np.ones((1, known.sum()), dtype=int)
        samples = Samples(tables.years[None, lag:][:, known], seen[0], seen[1], shared, 0 * shared)
        gain = estimate(Spec(BH), samples, quick=True).a[:, 0] * self.spr0
        return np.asarray(gain / (4 + gain))


@dataclass(frozen=True)
class Bias:
    """The steepness estimated from series simulated with one truth and one kind of deviations.

    Attributes:
        true_steepness: The steepness simulated, above 0.2 and up to 1.
        deviations: `random`, `own` or `regimes`.
        mean: The mean of the estimates.
        bias: That less the truth.
        bias_se: Its Monte Carlo standard error.
        q10: The estimates' 10th percentile.
        q50: Their median.
        q90: Their 90th percentile.
        simulations: How many series were simulated.

    Example:
        >>> Bias.of(0.75, "random", np.array([0.75, 1.0])).bias
        0.125
    """

    true_steepness: float
    deviations: str
    mean: float
    bias: float
    bias_se: float
    q10: float
    q50: float
    q90: float
    simulations: int

    @classmethod
    def of(cls, truth: float, deviations: str, found: Array) -> "Bias":
        """Summarise the estimates."""
        mean, error = float(found.mean()), float(found.std() / np.sqrt(len(found)))
        low, median, high = np.quantile(found, [0.1, 0.5, 0.9]).tolist()
        return cls(truth, deviations, mean, mean - truth, error, low, median, high, len(found))


def _own_deviations(stock: Stock, pairs: Pairs, curve: PastCurve | None) -> Array:
    """By assessed year, on the log scale, with a mean of 0 in the pairs' years and 0 if unknown."""
    if curve is None:
        model = stock.recruitment
        form, own = (model.curve, model) if model else (BH, fit(pairs, Spec(BH)).regimes[0])

        def curve(index: int, ssb: Value) -> Value:
            return form(ssb, own.a, own.b)

    history = stock.history
    parents = history.parent_ssb(stock.recruitment_age)
    recruits, is_fitted = history.recruits.copy(), np.isin(history.years, pairs.years)
    recruits[is_fitted] = pairs.recruits  # without any hatchery fish
    known = (parents > 0) & (recruits > 0)
    found = np.zeros(len(known))
    for index in np.flatnonzero(known).tolist():
        found[index] = np.log(recruits[index] / curve(index, parents[index]))
    return (found - found[is_fitted].mean()) * known


def steepness_bias(
    stock: Stock,
    biology: Biology,
    pairs: Pairs,
    true_values: Sequence[float] = (1.0, 0.75),
    simulations: int = 200,
    observation_sd: float = 0.1,
    seed: int = 1,
    own_curve: PastCurve | None = None,
    regimes: Sequence[Sequence[int]] = (),
) -> list[Bias]:
    """Simulate the assessed years under known Beverton-Holt curves, and estimate steepness again.

    Each truth takes the R0 and sd that fit the pairs best. One that has no finite R0 is left out.

    Args:
        stock: The assessment, whose F and biology are replayed.
        biology: The life history that defines steepness.
        pairs: The stock's SSB and recruits.
        true_values: The true steepnesses, above 0.2 and up to 1.
        simulations: Series simulated for each.
        observation_sd: The log error with which SSB and recruits are seen.
        seed: The seed of the draws.
        own_curve: The recruits expected in the year at an index from its parents' SSB. The stock's
            own deviations are those from this: by default its own curve, or else a fitted one.
        regimes: The years of each regime, for a third result with random deviations around the
            regimes' mean ones.

    Returns:
        For each truth, one result with `random` deviations and one with the stock's `own`. Each
        has the estimates' `mean`, `bias` and `bias_se`, and their percentiles `q10` to `q90`.

    Example:
        >>> [each.deviations for each in steepness_bias(stock, biology, pairs, [0.75], 20)]
        ['random', 'own']
    """
    if simulations < 1 or not all(0.2 < truth <= 1 for truth in true_values):
        raise ValueError("Give at least one simulation, and steepnesses above 0.2 and up to 1.")
    spr0, tables, found = PerRecruit(biology).spr0, stock.ages(), []
    own, is_fitted = _own_deviations(stock, pairs, own_curve), np.isin(tables.years, pairs.years)
    levels = np.zeros(len(own))
    for inside in (np.isin(tables.years, years) & is_fitted for years in regimes):
        levels[inside] = own[inside].mean() if inside.any() else 0
    r0s, logliks = profile(pairs, spr0, np.array(true_values))
    for truth, r0, loglik in zip(true_values, r0s, logliks, strict=True):
        sd = float(np.exp(-loglik / len(pairs) - 0.5) / np.sqrt(2 * np.pi))
        trial = BiasTrial(
            truth, r0 * np.exp(sd**2 / 2), spr0, sd, observation_sd, simulations, seed
        )
        # Each kind's sd, and the log deviations that it is random around.
        kinds = {"random": (sd, 0 * own), "own": (0.0, own)}
        if regimes:
            kinds["regimes"] = float((own - levels)[is_fitted].std()), levels
        for kind, (noise, around) in kinds.items() if np.isfinite(r0) else ():
            factors = np.exp(around) / np.exp(around[is_fitted]).mean()  # the curve is a mean
            estimates = replace(trial, sd=noise).estimates(tables, factors, pairs.years)
            found.append(Bias.of(truth, kind, estimates))
    return found
