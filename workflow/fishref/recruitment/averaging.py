"""Average several models by bootstrap: each resampled series takes the one that fits it best."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fishref.arrays import Array
from fishref.model.curves import Curve
from fishref.model.recruits import CurveGives, Recruitment, RecruitmentModel
from fishref.model.streams import Stream, generator
from fishref.recruitment.fit import Fit, aicc
from fishref.recruitment.pairs import Pairs
from fishref.recruitment.resampling import bootstrap

_TIE = 1e-6
_FIXED_BREAK = 3
"""The key of its draws, after those of the three kinds of bootstrap."""


@dataclass(frozen=True, eq=False)
class Averaged:
    """Each bootstrap's best `model`, as an index among those offered, and its parameters."""

    model: Array
    a: Array
    b: Array
    sd: Array
    rho: Array


def average(fits: Sequence[Fit], pairs: Pairs, count: int, seed: int, regime: int = 0) -> Averaged:
    """Refit the models, which have the same regimes, to `count` bootstraps of the pairs.

    A curve that is only a straight line has no unfished level, and yields to any other. A tie goes
    to a curve with a break, whose recruitment does fall below the SSBs seen.
    """
    found = [bootstrap(fit, pairs, "pairs", count, seed) for fit in fits]
    scores = []
    for fit, each in zip(fits, found, strict=True):
        score = aicc(each.full_loglik, fit.spec.comparable_k, len(pairs))
        handicap = 0.0 if fit.spec.curve.has_break else _TIE + 1e9 * each.linear[:, regime]
        scores.append(np.nan_to_num(score, nan=np.inf) + handicap)
    best, draws = np.argmin(scores, axis=0), np.arange(count)
    a, b, sd = (
        np.array([getattr(each, name)[:, regime] for each in found])[best, draws]
        for name in ("a", "b", "sd")
    )
    return Averaged(best, a, b, sd, np.array([each.rho for each in found])[best, draws])


def averaged_recruitment(
    fits: Sequence[Fit],
    pairs: Pairs,
    count: int = 1000,
    seed: int = 1,
    curve_gives: CurveGives = "median",
    trim: float | None = 3.0,
    first_year: int | None = None,
) -> Recruitment:
    """Recruitment in which each replicate follows the best model of one bootstrap of the pairs.

    Args:
        fits: The models to choose among, without regimes.
        pairs: What they were fitted to.
        count: How many bootstraps.
        seed: The seed of the draws.
        curve_gives: Whether a curve is the `median` of future recruitment or its `mean`.
        trim: Deviations are cut off at this many sd.
        first_year: The first projected year; by default the one after the last pair. With
            autocorrelation, each model's last residual fades over any years between.

    Example:
        >>> fits = [fit(pairs, Spec(Curve(name))) for name in ("HS", "BH", "RI")]
        >>> len(averaged_recruitment(fits, pairs, count=100).models)
        100
    """
    if any(fit.spec.split.shifts for fit in fits):
        raise ValueError(
            "Give models without regimes, fitted to the years that the future is like."
        )
    missing_years = 0 if first_year is None else pairs.years_missing_before(first_year)
    draws = vars(average(fits, pairs, count, seed)).values()
    models = []
    for index, a, b, sd, rho in zip(*(each.tolist() for each in draws), strict=True):
        curve = fits[index].spec.curve
        residual = np.log(pairs.recruits[-1] / curve(pairs.ssb[-1], a, b))
        last_residual = float(residual * rho**missing_years)
        models.append(RecruitmentModel(curve, a, b, sd, rho, last_residual, (), curve_gives, trim))
    return Recruitment(tuple(models), (1.0,) * count, in_turn=True)


def broken_at(ssb: float, pairs: Pairs, others: Recruitment, count: int, seed: int) -> Recruitment:
    """Bootstraps of a hockey stick with its break at this SSB, with the `others`' mean ρ."""
    like = replace(
        others.models[0],
        rho=float(np.average([m.rho for m in others.models], weights=others.weights)),
    )
    slopes = np.log(pairs.recruits / np.minimum(pairs.ssb, ssb))
    drawn = generator(seed, Stream.BOOTSTRAP, _FIXED_BREAK).integers(
        len(pairs), size=(count, len(pairs))
    )
    slopes, weights = slopes[drawn], pairs.weights[drawn]
    log_a = np.average(slopes, axis=1, weights=weights)
    spread = np.sqrt(np.average((slopes - log_a[:, None]) ** 2, axis=1, weights=weights))
    noise = {"rho": like.rho, "curve_gives": like.curve_gives, "trim": like.trim}
    models = tuple(
        RecruitmentModel(Curve("HS"), a, ssb, sd * (1 - like.rho**2) ** 0.5, **noise)  # type: ignore[arg-type]
        for a, sd in zip(np.exp(log_a).tolist(), spread.tolist(), strict=True)
    )
    return Recruitment(models, (1.0,) * count, in_turn=True)
