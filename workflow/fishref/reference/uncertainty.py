"""MSY under many versions of a stock-recruit curve, such as its bootstrap estimates."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fishref.arrays import Array, ratio
from fishref.model.biology import Biology
from fishref.model.recruits import RecruitmentModel, ReplicateModels
from fishref.model.streams import Replicates
from fishref.model.year import Start
from fishref.reference.long_run import LongRun
from fishref.reference.per_recruit import PerRecruit

_GOLDEN = (5**0.5 - 1) / 2
_ROUNDS = 11
_WIDTH = 20_000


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
        ssb = model.curve.equilibrium_ssb(spr, model.a, model.b)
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
