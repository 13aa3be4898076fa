"""A manager's refit of the curve and the reference points, for every run of an MSE at once."""

from dataclasses import dataclass

import numpy as np

from fishref.arrays import Array, ratio
from fishref.model.biology import Biology
from fishref.model.recruits import RecruitmentModel
from fishref.recruitment.estimate import estimate
from fishref.recruitment.pairs import Samples
from fishref.recruitment.spec import Loss, Spec
from fishref.reference.per_recruit import PerRecruit


@dataclass(frozen=True, eq=False)
class Revision:
    """`years` are the assessed recruitments to fit, to which all later ones are added.

    The rule's F and its thresholds only move if they rest on MSY.
    """

    every: int
    years: Array
    loss: Loss = "L2"
    moves_f: bool = True
    moves_thresholds: bool = True


def _msy(curves: PerRecruit, model: RecruitmentModel, a: Array, b: Array) -> tuple[Array, Array]:
    """The deterministic Fmsy and SBmsy of each curve; NaN where yield has no peak."""
    grid = np.geomspace(1e-3, 1, 1500) * curves.biology.multiplier_limit
    spr, mean = curves.spr(grid), model.on_average().a / model.a
    ssb = np.nan_to_num(model.curve.equilibrium_ssb(spr, mean * a[:, None], b[:, None]), posinf=0)
    best = (ratio(ssb, spr) * curves.ypr(grid)).argmax(axis=1)
    exists = np.where((best > 0) & (best < len(grid) - 1), 1, np.nan)
    return grid[best] * exists, ssb[np.arange(len(best)), best] * exists


def revise(
    settings: Revision, biology: Biology, model: RecruitmentModel, pairs: tuple[Array, Array]
) -> Array:
    """Each run's `a` and `b`, and the factors on its thresholds and on its F, as `[4, run]`.

    `pairs` are SSB and recruits, `[run, year]`, with NaN for any not to be fitted. The adopted
    points are scaled by the change in the deterministic ones. A run without an MSY gets NaN.
    """
    known = (pairs[0] > 0) & (pairs[1] > 0)
    # A year without a pair repeats a known one with no weight, which keeps the SSB's range.
    stand_in = known.argmax(axis=1)[:, None]
    logs = [np.log(np.where(known, v, np.take_along_axis(v, stand_in, 1))) for v in pairs]
    years = np.arange(known.shape[1])[None]
    samples = Samples(years, logs[0], logs[1], known.astype(float), 0 * years)
    found = estimate(Spec(model.curve, settings.loss), samples, quick=True)
    a, b, curves = found.a[:, 0], found.b[:, 0], PerRecruit(biology)
    f, ssb = np.divide(
        _msy(curves, model, a, b), _msy(curves, model, *np.array([[model.a], [model.b]]))
    )
    same = np.ones(len(a))
    revised = np.array(
        [a, b, ssb if settings.moves_thresholds else same, f if settings.moves_f else same]
    )
    return np.where(np.isfinite(revised).all(axis=0), revised, np.nan)
