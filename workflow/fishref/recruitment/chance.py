"""Whether a searched regime shift gains more than the same search gains without any shift.

AICc does not count the shift years, so the best of many splits often wins by chance. Fitting every
split exactly to hundreds of series would take hours. So here b, and a shared a, lie on grids, for
the observed series just as for the simulated ones, which keeps the comparison fair.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fishref.arrays import Array
from fishref.compiled import compiled
from fishref.model.curves import Curve
from fishref.recruitment.estimate import estimate
from fishref.recruitment.fit import Fit, aicc, families
from fishref.recruitment.likelihood import log_likelihood
from fishref.recruitment.pairs import Pairs, Samples
from fishref.recruitment.resampling import bootstrap_samples
from fishref.recruitment.spec import Spec

SIMULATIONS = 200
_STEPS = 24
_CELLS_AT_ONCE = 2_000_000


@dataclass(frozen=True)
class Chance:
    """A model's AICc gain over the best without a shift, and the gains that came by chance."""

    gain: float
    simulations: int
    chance_shifts: int
    """Simulated series in which some split ranked first."""
    as_large: int
    """Those of them whose gain was at least this model's."""

    @property
    def share(self) -> float:
        """The p-value: the share of all series, the real one included, that gain as much."""
        return (self.as_large + 1) / (self.simulations + 1) if self.gain > 0 else 1.0


@compiled(error_model="numpy", fastmath={"reassoc", "contract"})
def _fill_losses(
    values: Array, order: Array, weights: Array, levels: Array, squared: bool, out: Array
) -> None:
    """Each row's loss in each segment, around the row's level or, if that is NaN, the best."""
    for row in range(len(values)):
        own = values[row]
        for segment in range(len(weights)):
            weight, level, count, total = weights[segment], levels[row], 0.0, 0.0
            for i in range(len(own)):
                count += weight[i]
                total += weight[i] * own[i]
            if np.isnan(level) and squared:
                level = total / count
            elif np.isnan(level):
                below, place = 0.0, -1
                while below < count / 2:
                    place += 1
                    below += weight[order[row, place]]
                level = own[order[row, place]]
            loss = 0.0
            for i in range(len(own)):
                error = abs(own[i] - level)
                loss += weight[i] * error * (error if squared else 1.0)
            out[row, segment] = loss


def _log_b_grid(curve: Curve, log_ssb: Array) -> Array:
    low, high = log_ssb.min(), log_ssb.max()
    if curve.has_break:
        return np.quantile(log_ssb, np.linspace(0, 1, _STEPS))
    most = curve.form.most_crowding
    return np.linspace(-high - 3, min(1 - low, np.log(most) - high) if most else 4 - low, _STEPS)


def _logliks(family: Sequence[Spec], pairs: Pairs, log_recruits: Array) -> Array:
    """The log-likelihood of each series under each of a family's splits, `[series, split]`."""
    spec, log_ssb = family[0], np.log(pairs.ssb)
    regimes = np.array([each.split.regime_of(pairs.years) for each in family])
    weights = Samples.of(pairs, regimes).regime_weights()
    segments, where = np.unique(weights.reshape(-1, len(pairs)), axis=0, return_inverse=True)
    where, count = where.reshape(weights.shape[:2]), weights.sum(axis=-1)
    density = spec.curve.log_share(log_ssb, _log_b_grid(spec.curve, log_ssb)[:, None])

    def best(y: Array) -> Array:
        left = (y[:, None] - density).reshape(-1, len(pairs))
        order, losses = np.argsort(left), np.empty((len(left), len(segments)))
        levels = np.full((1, len(y)), np.nan)
        if "a" in spec.shared:
            levels = np.linspace(np.quantile(y, 0.1, axis=1), y.max(axis=1) + 1.5, 2 * _STEPS)
        found = np.full((len(y), len(family)), -np.inf)
        for level in levels:
            _fill_losses(left, order, segments, level.repeat(_STEPS), spec.loss == "L2", losses)
            by_b = losses.reshape(len(y), _STEPS, -1)
            total = (by_b if "b" in spec.shared else by_b.min(axis=1, keepdims=True))[..., where]
            if "sd" in spec.shared:
                loglik = log_likelihood(total.sum(axis=-1), count.sum(axis=-1), spec.loss)
            else:
                loglik = log_likelihood(total, count, spec.loss).sum(axis=-1)
            found = np.maximum(found, loglik.max(axis=1))
        return found

    size = max(1, _CELLS_AT_ONCE // (_STEPS * where.size))
    batches = np.split(log_recruits - log_ssb, range(size, len(log_recruits), size))
    return np.concatenate([best(batch) for batch in batches])


def shifts_by_chance(
    pairs: Pairs,
    ranked: Sequence[Fit],
    tested: Sequence[Spec],
    seed: int = 1,
    simulations: int = SIMULATIONS,
) -> dict[Spec, Chance]:
    """Set each tested model against the search that gave `ranked`, on series without a shift.

    Those series follow the best model without regimes, with its autocorrelation, at the same SSBs.
    """
    plain, n = [fit for fit in ranked if not fit.spec.split.shifts], len(pairs)
    simulated = bootstrap_samples(plain[0], pairs, "parametric", simulations, seed)
    series = np.vstack([np.log(pairs.recruits), simulated.log_recruits])
    samples = replace(simulated, log_recruits=series)
    without = np.full(len(series), np.inf)
    for spec in (fit.spec for fit in plain):
        loglik = estimate(spec, samples, quick=True).full_loglik
        without = np.minimum(without, aicc(loglik, spec.comparable_k, n))
    on_offer = [fit.spec for fit in ranked if fit.spec.split.shifts and not fit.is_degenerate]
    gains: dict[Spec, float] = {}
    best = np.full(simulations, -np.inf)
    for family in families(dict.fromkeys([*on_offer, *tested])):
        gain = without[:, None] - aicc(_logliks(family, pairs, series), family[0].k, n)
        gains |= dict(zip(family, gain[0].tolist(), strict=True))
        best = np.maximum(best, gain[1:].max(axis=1))
    wins = best[best > 0]
    return {
        spec: Chance(gains[spec], simulations, len(wins), int((wins >= gains[spec]).sum()))
        for spec in tested
    }
