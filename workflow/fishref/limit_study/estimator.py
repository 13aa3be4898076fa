"""Estimate S0 and steepness on a grid, and from them Fmsy and Floss."""

from dataclasses import dataclass
from functools import cache
from typing import Literal

import numpy as np

from fishref.arrays import Array
from fishref.limit_study import grid
from fishref.limit_study.model import CATCHABILITY, Surveys, TwoStage
from fishref.model.curves import Curve

S0_GRID = np.arange(1_000.0, 100_001.0, 500.0)
STEEPNESS_GRID = np.arange(20, 101) / 100
START_GRID = np.arange(1, 11) / 10


@dataclass(frozen=True)
class Reading:
    """The choices that the paper leaves open; docs/limit-study.md explains each."""

    driver: Literal["catch", "f"]
    catchability: Literal["estimated", "known"]
    start: Literal["unfished", "known", "estimated"]
    s_loss: Literal["fitted", "index", "true"]
    top_steepness: float


@dataclass(frozen=True, eq=False)
class Estimates:
    """One value for each data set."""

    steepness: Array
    s0: Array
    f_msy: Array
    f_loss: Array


@cache
def _per_unit_s0(steepness: float, m: float) -> TwoStage:
    return TwoStage(Curve("BH"), steepness, m, 1.0)


def estimate(surveys: Surveys, reading: Reading, m: float, true_start: float) -> Estimates:
    """Fit a Beverton-Holt stock with this M to each data set."""
    logs = np.log([surveys.spawner_index / CATCHABILITY, surveys.recruit_index / CATCHABILITY])
    data = np.stack([*logs, surveys.catch, np.exp(-surveys.f)], axis=-1)
    starts = {"known": [true_start], "unfished": [1.0], "estimated": START_GRID}[reading.start]
    steepness = np.minimum(STEEPNESS_GRID, reading.top_steepness)
    by_catch, known_q = reading.driver == "catch", reading.catchability == "known"
    best = grid.search(
        data, S0_GRID, steepness, m, np.array(starts, dtype=float), by_catch, known_q
    )
    _, steepness, s0, lowest, log_q = best.T
    catchability = CATCHABILITY * np.exp(log_q * (not known_q))
    s_loss = {
        "fitted": lowest,
        "index": surveys.spawner_index.min(axis=1) / catchability,
        "true": surveys.spawners.min(axis=1),
    }[reading.s_loss]
    f_msy, f_loss = np.empty((2, len(s0)))
    for h in np.unique(steepness):
        stock, rows = _per_unit_s0(float(h), m), steepness == h
        f_msy[rows], f_loss[rows] = stock.f_msy, stock.f_at((s_loss / s0)[rows])
    return Estimates(steepness, s0, f_msy, f_loss)
