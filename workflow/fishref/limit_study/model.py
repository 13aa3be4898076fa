"""The operating model, its equilibria, and the surveys drawn from it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
import scipy

from fishref.arrays import Array, Value, ratio
from fishref.model.curves import Curve, from_steepness
from fishref.model.roots import rising_root

CATCHABILITY = 0.1


@dataclass(frozen=True)
class TwoStage:
    """Spawners and recruits in numbers. Fishing comes first each year, and takes both alike."""

    curve: Curve
    steepness: float
    m: float
    s0: float = 15_000.0

    @cached_property
    def ab(self) -> tuple[float, float]:
        """The curve's a and b."""
        spr0 = 1 / -np.expm1(-self.m)
        return from_steepness(self.curve, self.steepness, self.s0 / spr0, spr0)

    def recruits(self, spawners: Value) -> Value:
        """Next year's recruits from the spawners that escaped fishing."""
        return self.curve(spawners, *self.ab)

    def equilibrium(self, f: Value) -> tuple[Array, Array]:
        """Spawners and catch at a constant F."""
        escape = np.exp(-f)
        spr = escape / (1 - escape * np.exp(-self.m))
        spawners = self.curve.equilibrium_ssb(spr * escape, *self.ab) / escape
        return spawners, spawners * (1 + 1 / spr) * (1 - escape)

    def f_at(self, spawners: Value) -> Array:
        """The F whose equilibrium is this many spawners: Floss at Sloss, and 0 from S0 up."""
        size = np.maximum(spawners, 1e-12 * self.s0)

        def decline(f: Array) -> Array:
            escape = np.exp(-f)
            return np.asarray(1 - escape * (np.exp(-self.m) + self.recruits(size * escape) / size))

        return rising_root(decline, 1.0)

    @cached_property
    def f_msy(self) -> float:
        """The F with the highest equilibrium catch."""
        crash = float(self.f_at(0.0))
        if crash < 1e-9:
            return 0.0
        found = scipy.optimize.minimize_scalar(
            lambda f: -self.equilibrium(f)[1], bounds=(0, crash), options={"xatol": 1e-10}
        )
        return float(found.x)

    @property
    def s_msy(self) -> float:
        """Spawners at Fmsy."""
        return float(self.equilibrium(self.f_msy)[0])


@dataclass(frozen=True)
class Depletion:
    """Spawners at the start as a share of S0, and at mid-term and at the end as shares of Smsy."""

    start: float
    middle: float
    end: float


@dataclass(frozen=True, eq=False)
class World:
    """A stock with its history. `boost` multiplies `a` in the first half of the years.

    With the path `steps`, F is constant in each half. With `gradual`, it changes every year so
    that the spawners follow straight lines.
    """

    stock: TwoStage
    history: Depletion
    years: int = 50
    boost: float = 1.0
    path: Literal["steps", "gradual"] = "steps"

    def run(self, f: Array, survival_noise: Array, recruitment_noise: Array) -> tuple[Array, Array]:
        """Spawners and recruits, `[..., year]`, for log deviations of M and of recruitment."""
        spawners, recruits = np.empty((2, *np.broadcast_shapes(f.shape, survival_noise.shape)))
        factor = np.exp(recruitment_noise) * np.where(
            np.arange(self.years) < self.years // 2, self.boost, 1
        )
        parents: Value = self.history.start * self.stock.s0
        spawners[..., 0] = parents
        for year in range(self.years):
            recruits[..., year] = self.stock.recruits(parents) * factor[..., year]
            if year + 1 < self.years:
                escape = np.exp(-f[..., year])
                parents = spawners[..., year] * escape
                natural = np.exp(-self.stock.m * np.exp(survival_noise[..., year]))
                spawners[..., year + 1] = parents * natural + recruits[..., year] * escape
        return spawners, recruits

    @cached_property
    def f(self) -> Array:
        """F by year, solved so that the stock without noise follows its history where it can."""
        stock, calm = self.stock, np.zeros(self.years)
        turns = [0, self.years // 2, self.years - 1]
        levels = [
            self.history.start * stock.s0,
            self.history.middle * stock.s_msy,
            self.history.end * stock.s_msy,
        ]
        f = np.zeros(self.years)
        for year in turns[1:] if self.path == "steps" else range(1, self.years):
            since = max(turn for turn in turns if turn < year) if self.path == "steps" else year - 1

            def shortfall(level: Array, year: int = year, since: int = since) -> Array:
                f[since:] = level
                return 1 - ratio(self.run(f, calm, calm)[0][year], np.interp(year, turns, levels))

            f[since:] = rising_root(shortfall, 0.1)
        return f

    @property
    def follows_history(self) -> bool:
        """Whether the stock without noise reaches its mid-term and final levels."""
        calm, history = np.zeros(self.years), self.history
        reached = self.run(self.f, calm, calm)[0][[self.years // 2, -1]] / self.stock.s_msy
        return bool(np.allclose(reached, [history.middle, history.end], rtol=0.01))


@dataclass(frozen=True, eq=False)
class Surveys:
    """Data sets, `[data set, year]`: two indices, the catch, and the F and spawners behind them."""

    spawner_index: Array
    recruit_index: Array
    catch: Array
    f: Array
    spawners: Array


def survey(world: World, normal: Array, process_sd: float, observation_sd: float) -> Surveys:
    """Simulate from standard normal draws, `[data set, 4, year]`."""
    noise = np.moveaxis(normal, 1, 0)
    spawners, recruits = world.run(world.f, process_sd * noise[0], process_sd * noise[1])
    return Surveys(
        CATCHABILITY * spawners * np.exp(observation_sd * noise[2]),
        CATCHABILITY * recruits * np.exp(observation_sd * noise[3]),
        (spawners + recruits) * -np.expm1(-world.f),
        np.broadcast_to(world.f, spawners.shape),
        spawners,
    )
