"""What steepness does to management, how well the data fix it, and how biased its estimate is."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from fishref.arrays import Array, Value
from fishref.model.curves import Curve, from_steepness
from fishref.model.stock import AtAge
from fishref.model.streams import Stream, generator
from fishref.recruitment import search
from fishref.recruitment.estimate import estimate
from fishref.recruitment.likelihood import log_likelihood, total_loss
from fishref.recruitment.pairs import Pairs, Samples
from fishref.recruitment.spec import Spec
from fishref.reference.equilibrium import Equilibrium
from fishref.reference.per_recruit import PerRecruit
from fishref.tuna.replay import PastCurve, replay, with_own_deviations

BH = Curve("BH")


def beverton_holt(per_recruit: PerRecruit, steepness: float, r0: float) -> Equilibrium:
    """The equilibrium of a Beverton-Holt stock."""
    return Equilibrium(per_recruit, BH, *from_steepness(BH, steepness, r0, per_recruit.spr0))


def management_quantities(stock: Equilibrium) -> dict[str, float]:
    """MSY and what goes with it; NaN where yield has no peak."""
    multiplier = stock.f_msy().multiplier
    functions = {"msy": stock.catch, "b_msy": stock.biomass, "s_msy": stock.ssb}
    found = {
        name: np.nan if multiplier is None else float(at(multiplier))
        for name, at in functions.items()
    }
    unfished = {"b0": stock.biomass(0.0), "s0": stock.ssb(0.0), "r0": stock.recruits(0.0)}
    return (
        found
        | {name: float(v) for name, v in unfished.items()}
        | {"f_multiplier": multiplier or np.nan}
    )


def profile(pairs: Pairs, spr0: float, steepness: Array) -> tuple[Array, Array]:
    """The best R0 and the normal log-likelihood of the pairs at each steepness."""
    a, b_times_r0 = np.array([from_steepness(BH, h, 1.0, spr0) for h in steepness]).T[
        ..., None, None
    ]

    def loss(log_r0: Array) -> Array:
        expected = BH(pairs.ssb, a, b_times_r0 * np.exp(-log_r0)[..., None])
        return total_loss(np.log(pairs.recruits / expected), pairs.weights, "L2")

    grid = np.log(pairs.recruits).mean() + np.tile(np.linspace(-8, 14, 89), (len(steepness), 1))
    log_r0, lowest = search.minimise(loss, grid, search.THOROUGH)
    # On the grid's end the curve has become a straight line, which has no R0.
    r0 = np.where(log_r0 < grid[:, -2], np.exp(log_r0), np.nan)
    return r0, log_likelihood(lowest, pairs.weights.sum(), "L2")


def yield_lost(truth: Equilibrium, assumed_multiplier: float) -> float:
    """The share of MSY given up by fishing at the Fmsy of another steepness."""
    best = truth.f_msy().multiplier
    if best is None or np.isnan(assumed_multiplier):
        return np.nan
    return max(0.0, 1 - float(truth.catch(assumed_multiplier) / truth.catch(best)))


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

    def estimates(self, tables: AtAge, deviations: Literal["random", "own"] | Array) -> Array:
        """Steepness fitted to each simulated series.

        The deviations are random, the stock's own, or random ones around given factors by year.
        """
        years, lag = len(tables.years), tables.first_age
        normal = generator(self.seed, Stream.STEEPNESS).standard_normal((self.count, 3, years))
        recruit: PastCurve = with_own_deviations(tables, self.curve)
        if not (isinstance(deviations, str) and deviations == "own"):
            level = 1.0 if isinstance(deviations, str) else deviations
            factors = level * np.exp(self.sd * normal[:, 0] - self.sd**2 / 2)
            recruit = lambda index, ssb: self.curve(index, ssb) * factors[:, index]  # noqa: E731
        run = replay(tables, recruit, self.count)
        ssb, recruits = run.ssb[:, : years - lag], run.recruits[:, lag:]
        known = np.all((ssb > 0) & (recruits > 0), axis=0)
        seen = [
            np.log(values[:, known]) + self.observation_sd * normal[:, row, : known.sum()]
            for row, values in ((1, ssb), (2, recruits))
        ]
        shared = np.ones((1, known.sum()), dtype=int)
        samples = Samples(tables.years[None, lag:][:, known], seen[0], seen[1], shared, 0 * shared)
        gain = estimate(Spec(BH), samples, quick=True).a[:, 0] * self.spr0
        return np.asarray(gain / (4 + gain))
