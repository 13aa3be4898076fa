"""Reference points from the lowest SSB that the stock has been seen to come back from."""

import numpy as np
import scipy

from fishref.arrays import Array, ratio
from fishref.model.recruits import Recruitment
from fishref.notes import phrase
from fishref.reference.long_run import LongRun
from fishref.reference.per_recruit import NO_FISHING, NOT_REACHED, PerRecruit
from fishref.reference.stochastic import RISKY_UNFISHED, Point

LOWEST_YEARS = 10
SHORT_HISTORY = phrase("The history has fewer than ten years of SSB.")


def f_loss(per_recruit: PerRecruit, recruitment: Recruitment, ssb: Array) -> Point:
    """The F whose equilibrium is the lowest assessed SSB, with the curve's recruits there."""
    ssb = ssb[ssb > 0]
    if len(ssb) < LOWEST_YEARS:
        return Point(reason=SHORT_HISTORY)
    lowest = float(ssb.min())
    each = [float(m.curve(lowest, m.a, m.b)) for m in recruitment.on_average().models]
    recruits = float(np.average(each, weights=recruitment.weights))
    needed = float(ratio(lowest, recruits, np.inf))
    found = per_recruit.first_fall(lambda x: per_recruit.spr(x, recruits), needed)
    if found.multiplier is None:
        return Point(reason=found.reason)
    catch = recruits * float(per_recruit.ypr(found.multiplier, recruits=recruits))
    biomass = recruits * float(per_recruit.biomass(found.multiplier, recruits))
    spr = float(per_recruit.spr(found.multiplier)) / per_recruit.spr0
    return Point(
        found.multiplier, lowest, catch, biomass, recruits, spr, catch / biomass, 0, 0, 0, 0, 0
    )


def f_athl(run: LongRun, ssb: Array, probability: float, limit: float) -> tuple[float, Array] | str:
    """The highest F that keeps SSB above the mean of its ten lowest years throughout `run`.

    Gives the multiplier and how far each replicate alone would move it, or the reason for none.
    """
    ssb = np.sort(ssb[ssb > 0])
    if len(ssb) < LOWEST_YEARS:
        return SHORT_HISTORY
    if not run.is_fished:
        return NO_FISHING
    threshold = ssb[:LOWEST_YEARS].mean()

    def margin(multiplier: float) -> float:
        return float(np.quantile(run.lowest_ssb(multiplier), 1 - probability)) - threshold

    if margin(0.0) <= 0:
        return RISKY_UNFISHED
    if margin(limit) > 0:
        return NOT_REACHED
    multiplier = float(scipy.optimize.brentq(margin, 0, limit, rtol=1e-4))
    lower, at, higher = (run.lowest_ssb(multiplier * step) > threshold for step in (0.97, 1, 1.03))
    slope = (higher.mean() - lower.mean()) / (0.06 * multiplier)
    return multiplier, -ratio(at - probability, slope)
