"""MSY under many versions of a stock-recruit curve, such as its bootstrap estimates."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fishref.arrays import Array, interval, ratio
from fishref.model.arguments import (
    check_positive,
)
from fishref.model.biology import Biology, horizon
from fishref.model.recruits import Deviations, Recruitment, RecruitmentModel, ReplicateModels
from fishref.model.streams import Replicates
from fishref.model.year import Start
from fishref.recruitment.resampling import CurveDraws
from fishref.reference.long_run import LongRun
from fishref.reference.per_recruit import PerRecruit
from fishref.reference.stochastic import YieldCurve

_GOLDEN = (5**0.5 - 1) / 2
_ROUNDS = 11
_WIDTH = 20_000
_QUANTITIES = {"SBmsy": "ssb", "Fmsy": "f_multiplier", "MSY": "catch"}


@dataclass(frozen=True, eq=False)
class MsyDraws:
    """Fmsy, SBmsy and MSY for each model; NaN where they do not exist."""

    f_multiplier: Array
    ssb: Array
    catch: Array


def _maximise(run: LongRun, low: Array, high: Array) -> Array:
    """Golden-section search on log F for every model at once; rows are F, SSB and catch."""

    def measure(log_multiplier: Array) -> Array:
        year = run.last_year(np.exp(log_multiplier)[:, None])
        means = [np.mean(np.atleast_2d(values), axis=-1) for values in (year.ssb, year.catch())]
        return np.array(np.broadcast_arrays(log_multiplier, *means))

    left = measure(high - _GOLDEN * (high - low))
    right = measure(low + _GOLDEN * (high - low))
    for _ in range(_ROUNDS):
        go_left = left[2] >= right[2]
        low, high = np.where(go_left, low, left[0]), np.where(go_left, right[0], high)
        reach = _GOLDEN * (high - low)
        new = measure(np.where(go_left, high - reach, low + reach))
        left, right = np.where(go_left, new, right), np.where(go_left, left, new)
    best = np.where(left[2] >= right[2], left, right)
    best[0] = np.exp(best[0])
    return best


def msy_draws(
    biology: Biology,
    start: Start,
    models: Sequence[RecruitmentModel],
    replicates: Replicates,
    years: int,
) -> MsyDraws:
    """Stochastic MSY for each model, all on the same random numbers, with Fmsy to about 0.5%."""
    per_recruit = PerRecruit(biology)
    spr, ypr = per_recruit.on_grid
    guesses = np.full(len(models), np.nan)
    for index, model in enumerate(models):
        ssb = model.curve.equilibrium_ssb(spr, model.on_average().a, model.b)
        if 0 < ssb[0] < np.inf:
            catch = ratio(ssb, spr) * ypr
            if catch.max() > catch[-1] * (1 + 1e-9):
                guesses[index] = per_recruit.grid[catch.argmax()]
    found = np.full((3, len(models)), np.nan)
    existing = np.flatnonzero(np.isfinite(guesses))
    size = max(1, _WIDTH // replicates.count)
    for first in range(0, len(existing), size):
        rows = existing[first : first + size]
        recruits = ReplicateModels([models[i] for i in rows], np.arange(len(rows))[:, None])
        run = LongRun(biology, start, recruits, replicates, years)
        # Noise moves the best F below the deterministic one, and hardly ever much above it.
        found[:, rows] = _maximise(run, np.log(guesses[rows] / 6), np.log(guesses[rows] * 1.5))
    return MsyDraws(*found)


@dataclass(frozen=True)
class Interval:
    """A quantity under the fitted model, and its percentiles over the draws that have an MSY.

    Attributes:
        estimate: Its value under the fitted model, in the quantity's unit like the percentiles.
        q025: The 2.5th percentile.
        q10: The 10th.
        q50: The median.
        q90: The 90th.
        q975: The 97.5th.
        bootstraps: How many draws there were.
        without_msy: How many of them have no MSY.

    Example:
        >>> intervals["MSY"].bootstraps
        50
    """

    estimate: float
    q025: float
    q10: float
    q50: float
    q90: float
    q975: float
    bootstraps: int
    without_msy: int


def msy_intervals(
    biology: Biology,
    start: Start,
    model: RecruitmentModel,
    draws: CurveDraws,
    highest_ssb: float,
    replicates: Replicates,
    replicates_per_draw: int = 200,
    years: int | None = None,
    deviations: Deviations = "lognormal",
) -> dict[str, Interval]:
    """Carry a bootstrap of the curve through to MSY.

    Args:
        biology: The life history and current F.
        start: The numbers that each simulation starts from.
        model: The fitted model.
        draws: Its bootstrap estimates.
        highest_ssb: The highest SSB fitted, which tells a draw that is only a straight line.
        replicates: Those of the fitted model's own MSY.
        replicates_per_draw: The replicates of each draw's.
        years: Years simulated; by default 20 generation times.
        deviations: How the fitted model's own deviations are drawn.

    Returns:
        `SBmsy` (in units of SSB), `Fmsy` (a multiple of current F) and `MSY` (biomass), each with
        its `estimate`, the percentiles `q025` to `q975`, and the draws `without_msy`.

    Example:
        >>> draws = CurveDraws.of(bootstrap(hockey_stick, pairs, count=20))
        >>> model, top = recruitment.models[0], pairs.ssb.max()
        >>> msy = msy_intervals(biology, start, model, draws, top, Replicates(200), 50)["MSY"]
        >>> msy.q025 < msy.estimate < msy.q975
        True
    """
    check_positive("highest_ssb", highest_ssb)
    versions = draws.versions_of(model)
    years = years or horizon(biology)
    alone = Recruitment((model,), deviations=deviations)
    point = YieldCurve(biology, start, alone, replicates, years).point("MSY")
    few = Replicates(replicates_per_draw, replicates.seed)
    found = msy_draws(biology, start, [model, *versions], few, years)
    # Without a break, a draw at its linear limit has an MSY only because b has a bound.
    unbounded = draws.at_limit & (draws.b * highest_ssb < 1) & (not model.curve.has_break)
    intervals = {}
    for quantity, name in _QUANTITIES.items():
        # The few replicates err the same way for every draw, so their ratio to the fitted
        # model's own result on those replicates is far more exact than the draws themselves.
        own, values = np.split(getattr(found, name), [1])
        values = values / (own if own > 0 else np.nan) * getattr(point, name)
        exists = np.isfinite(values) & ~unbounded
        intervals[quantity] = Interval(
            getattr(point, name),
            **interval(values[exists]),
            bootstraps=len(values),
            without_msy=int((~exists).sum()),
        )
    return intervals
