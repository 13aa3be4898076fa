"""A manager's refit of the curve and the reference points, for every run of an MSE at once."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from fishref.arrays import Array, ratio
from fishref.model.biology import Biology
from fishref.model.curves import Curve
from fishref.model.recruits import Recruitment, RecruitmentModel
from fishref.recruitment.estimate import estimate
from fishref.recruitment.pairs import Samples
from fishref.recruitment.spec import Spec
from fishref.reference.per_recruit import PerRecruit


@dataclass(frozen=True, eq=False)
class Revision:
    """How the adopted curve was fitted, so that a refit to no new data gives it again.

    Attributes:
        every: The years between refits.
        spec: The adopted model.
        first_new_year: From this year on all recruits are fitted, with a weight of 1.
        weights: The weight of each earlier year that is fitted.
        regime: The index of the future's regime, to which the new years belong.
        releases: The hatchery fish among the earlier years' recruits.
        given_at: For a curve that was given and not fitted, the SSBs at which its own recruits
            stand for the earlier years.
        moves_f: Whether the rule's F rests on MSY, and so moves with the curve.
        moves_thresholds: The same for its thresholds.
    """

    every: int
    spec: Spec
    first_new_year: int
    weights: Mapping[int, float] = field(default_factory=dict)
    regime: int = 0
    releases: Mapping[int, float] = field(default_factory=dict)
    given_at: tuple[float, ...] = ()
    moves_f: bool = True
    moves_thresholds: bool = True


class Estimated(NamedTuple):
    """The years of recruitment, and `[run, year]` parents and wild recruits; NaN if not known."""

    years: Array
    ssb: Array
    recruits: Array


def _msy(curves: PerRecruit, curve: Curve, a: Array, b: Array) -> tuple[Array, Array]:
    """The deterministic Fmsy and SBmsy of each curve; NaN where yield has no peak."""
    grid = np.geomspace(1e-3, 1, 1500) * curves.biology.multiplier_limit
    spr = curves.spr(grid)
    ssb = np.nan_to_num(curve.equilibrium_ssb(spr, a[:, None], b[:, None]), posinf=0)
    best = (ratio(ssb, spr) * curves.ypr(grid)).argmax(axis=1)
    exists = np.where((best > 0) & (best < len(grid) - 1), 1, np.nan)
    return grid[best] * exists, ssb[np.arange(len(best)), best] * exists


def _samples(settings: Revision, model: RecruitmentModel, estimated: Estimated) -> Samples:
    years, ssb, recruits = estimated
    is_new = years >= settings.first_new_year
    weights = np.where(is_new, 1.0, [settings.weights.get(year, 0.0) for year in years.tolist()])
    regime = np.where(is_new, settings.regime, settings.spec.split.regime_of(years))
    if settings.given_at:
        # A break is only looked for within the SSBs that are fitted.
        at = np.array([*settings.given_at, *[model.b] * model.curve.has_break])
        own = np.tile(at, (len(ssb), 1))
        ssb = np.hstack([own, ssb])
        recruits = np.hstack([model.curve(own, model.a, model.b), recruits])
        years = np.append(years[0] + np.arange(-len(at), 0), years)
        weights, regime = np.append(np.ones(len(at)), weights), np.zeros(len(years), dtype=int)

    known = (ssb > 0) & (recruits > 0) & (weights > 0)
    # Each run's pairs come first, so that autocorrelation sees the true gaps between them. Its
    # last pair fills the places that are left, with no weight, which keeps the SSB's range.
    order, count = np.argsort(~known, axis=1, kind="stable"), known.sum(axis=1, keepdims=True)
    places = np.arange(count.max())
    columns = np.take_along_axis(order, np.minimum(places, count - 1), axis=1)
    spare = np.maximum(places - count + 1, 0)
    logs = [np.log(np.take_along_axis(each, columns, axis=1)) for each in (ssb, recruits)]
    weights = weights[columns] * (spare == 0)
    weights *= count / weights.sum(axis=1, keepdims=True)
    return Samples(years[columns] + spare, logs[0], logs[1], weights, regime[columns])


def revise(
    settings: Revision, biology: Biology, recruitment: Recruitment, estimated: Estimated
) -> Array:
    """Each run's `a` and `b`, and the factors on its thresholds and on its F, as `[4, run]`.

    The adopted points are scaled by the change in the deterministic ones. A run without an MSY
    gets NaN.
    """
    (model,) = recruitment.models
    found = estimate(settings.spec, _samples(settings, model, estimated))
    a, b = found.a[:, settings.regime], found.b[:, settings.regime]
    curves, to_mean = PerRecruit(biology), recruitment.on_average().models[0].a / model.a
    f, ssb = np.divide(
        _msy(curves, model.curve, to_mean * a, b),
        _msy(curves, model.curve, np.array([to_mean * model.a]), np.array([model.b])),
    )
    same = np.ones(len(a))
    revised = np.array(
        [a, b, ssb if settings.moves_thresholds else same, f if settings.moves_f else same]
    )
    return np.where(np.isfinite(revised).all(axis=0), revised, np.nan)
