"""MSY and the reference points around it, with their Monte Carlo standard errors."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import scipy

from fishref.arrays import Array, Value, ratio, standard_error
from fishref.model.arguments import (
    check_amount,
    check_share,
    refuse,
)
from fishref.model.biology import Biology, horizon
from fishref.model.printing import summary
from fishref.model.recruits import Recruitment
from fishref.model.rules import ControlRule
from fishref.model.streams import Replicates
from fishref.model.year import Start
from fishref.notes import phrase
from fishref.reference.equilibrium import Equilibrium
from fishref.reference.long_run import Final, LongRun
from fishref.reference.names import HATCHERY, LOWEST, STOCHASTIC, PointName
from fishref.reference.per_recruit import (
    ABOVE_UNFISHED,
    NO_FISHING,
    NO_PEAK,
    NOT_REACHED,
    FPoint,
    PerRecruit,
)

NO_CEILING = phrase("The curve is a straight line, so the unfished stock grows without limit.")
NO_REPLACEMENT = phrase("The stock cannot replace itself even without fishing.")
RISKY_UNFISHED = phrase("The risk is above this level even without fishing.")

BATCHES = 100
_GRID_STEPS = 12
_MODELS_FOR_GRID = 50
_TOLERANCE = 1e-4
_DIFFERENCE = 0.02
_KEPT_REPLICATES = 6_000_000
"""Over all the multipliers whose last year is remembered, at 32 bytes each."""


@dataclass(frozen=True)
class Point:
    """Long-term means at one multiplier, or NaN and the reason why the point does not exist.

    The errors are Monte Carlo standard errors, and include the error in locating the point.

    Attributes:
        f_multiplier: The multiple of current F.
        ssb: Spawning biomass.
        catch: Catch, in biomass units.
        biomass: Total biomass at the start of the year.
        recruits: Recruits, in the unit of numbers.
        spr: Spawning biomass per recruit, as a share of the unfished value.
        exploitation_rate: Catch over biomass.
        f_multiplier_se: The error of `f_multiplier`.
        ssb_se: That of `ssb`.
        catch_se: That of `catch`.
        spr_se: That of `spr`.
        exploitation_rate_se: That of `exploitation_rate`.
        reason: Why the point does not exist; otherwise empty.
        batch_errors: Each batch of replicates' share of the error in `f_multiplier` and in `ssb`.

    Example:
        >>> curve.point("0.6MSY").ssb < curve.point("MSY").ssb
        True
    """

    f_multiplier: float = np.nan
    ssb: float = np.nan
    catch: float = np.nan
    biomass: float = np.nan
    recruits: float = np.nan
    spr: float = np.nan
    exploitation_rate: float = np.nan
    f_multiplier_se: float = np.nan
    ssb_se: float = np.nan
    catch_se: float = np.nan
    spr_se: float = np.nan
    exploitation_rate_se: float = np.nan
    reason: str = ""
    batch_errors: dict[str, Array] = field(default_factory=dict, compare=False, repr=False)


def by_batch(influence: Array) -> Array:
    """`[batch]` errors, whose squares add up to the variance of the mean."""
    count, batch = len(influence), np.arange(len(influence)) % BATCHES
    errors = np.bincount(batch, influence - influence.mean(), BATCHES) / count
    return errors * ratio(standard_error(influence), np.sqrt(np.square(errors).sum()))


def why_no_equilibrium(recruitment: Recruitment, spr0: float) -> str:
    """Why the unfished stock would not settle at a positive level; empty if it would."""
    sizes = [m.curve.equilibrium_ssb(spr0, m.a, m.b) for m in recruitment.on_average().models]
    if not np.all(np.isfinite(sizes)):
        return NO_CEILING
    return "" if np.any(sizes) else NO_REPLACEMENT


def viable_start(start: Start, equilibrium: Equilibrium) -> Start:
    """The assessed stock, or an unfished one if nothing is left of it to grow from."""
    if np.nansum(start.numbers) > 0:
        return start
    biology = equilibrium.per_recruit.biology
    alive = biology.recruit_share[:, None] * np.exp(biology.m - biology.m.cumsum(axis=1))
    past = (float(equilibrium.ssb(0.0)),) * biology.first_age
    return replace(start, numbers=alive * equilibrium.recruits(0.0), past_ssb=past)


def _excess_at(multiplier: float, curve: "YieldCurve", excess: Callable[[Final], float]) -> float:
    return excess(curve.at(multiplier)[0])


class YieldCurve:
    """Long-term mean catch and SSB against a constant multiple of current F.

    Args:
        biology: The life history and current F.
        start: The numbers that the simulation starts from.
        recruitment: Future recruitment.
        replicates: The replicates, which every F shares.
        years: Years simulated; by default 20 generation times.
        exact: Solve a single curve without noise for its equilibrium, in place of simulating.
        hatchery: Recruits added to the wild ones every year. They need a simulation.
        rule: Cut every F as this rule cuts its own, in place of holding it constant.

    Example:
        >>> curve = YieldCurve(biology, start, recruitment, Replicates(200))
        >>> round(curve.point("0.6MSY").catch / curve.point("MSY").catch, 2)
        0.6
    """

    def __init__(
        self,
        biology: Biology,
        start: Start,
        recruitment: Recruitment,
        replicates: Replicates,
        years: int | None = None,
        exact: bool = False,
        hatchery: float = 0.0,
        rule: ControlRule | None = None,
    ) -> None:
        if exact and (hatchery or rule):
            raise ValueError("Hatchery fish and a rule need a simulation: leave `exact` off.")
        if exact and len(set(recruitment.models)) > 1:
            refuse("exact", exact, "a mixture of models needs a simulation, so leave it off")
        check_amount("hatchery", hatchery)
        self._is_exact = exact
        self._hatchery = hatchery
        self._per_recruit = PerRecruit(biology)
        self._without_bycatch = None
        if biology.bycatch_f is not None:
            others = start, recruitment, replicates, years, exact, hatchery
            self._without_bycatch = YieldCurve(biology.without_bycatch(), *others)
        self._limit = biology.multiplier_limit
        self._equilibria = [
            Equilibrium(self._per_recruit, model.curve, model.a, model.b)
            for model in recruitment.on_average().models[:_MODELS_FOR_GRID]
        ]
        self._tolerance = 1e-9 if exact else _TOLERANCE
        self._finals: dict[float, Final] = {}
        self._run: Callable[[Value], Final] = self._equilibria[0].final
        self.reason = why_no_equilibrium(recruitment, self._per_recruit.spr0)
        if hatchery and self.reason == NO_REPLACEMENT:
            self.reason = ""
        if not (recruitment.is_random or biology.variation):
            replicates = replace(replicates, count=1)
        self._most_kept = max(3 * _GRID_STEPS, _KEPT_REPLICATES // replicates.count)
        self._batch = max(1, 16_000 // replicates.count)
        self._method = "exact"
        if not self.reason and not exact:
            start = viable_start(start, max(self._equilibria, key=lambda e: float(e.ssb(0.0))))
            recruits = recruitment.for_replicates(replicates.index)
            years = years or horizon(biology)
            self._method = f"{replicates.count} replicates of {years} years"
            self._run = LongRun(biology, start, recruits, replicates, years, hatchery, rule)

    def at(self, *multipliers: float) -> list[Final]:
        """Every replicate's last year at each multiplier."""
        new = [x for x in dict.fromkeys(multipliers) if x not in self._finals]
        if min(new, default=0) < 0:
            refuse("multiplier", min(new), "give a multiple of current F of 0 or more")
        for first in range(0, len(new), self._batch):
            batch = new[first : first + self._batch]
            if len(batch) == 1:  # NumPy is quicker with a plain number than with a 1 by 1 array
                self._finals[batch[0]] = self._run(batch[0])
                continue
            all_ = self._run(np.array(batch)[:, None])
            for i, multiplier in enumerate(batch):
                self._finals[multiplier] = Final(
                    all_.ssb[i], all_.biomass[i], all_.recruits[i], all_.catch[i],
                    all_.catch_at_age[:, i],
                )  # fmt: skip
        self._finals |= {x: self._finals.pop(x) for x in dict.fromkeys(multipliers)}  # now newest
        finals = [self._finals[x] for x in multipliers]
        for oldest in list(self._finals)[: -self._most_kept]:
            del self._finals[oldest]
        return finals

    def _catch(self, multiplier: float) -> float:
        return float(self.at(multiplier)[0].catch.mean())

    @cached_property
    def grid(self) -> list[float]:
        """Multipliers from zero to where the catch is nearly gone, or to the end of the search."""
        if self.reason:
            return []
        fine = self._per_recruit.grid
        catch = np.max([equilibrium.catch(fine) for equilibrium in self._equilibria], axis=0)
        peak = float(fine[catch.argmax()]) or 1.0
        end = float(fine[catch >= 0.02 * catch.max()][-1])
        # Even steps over the peak, then widening ones along a tail that can be very long.
        grid = np.linspace(0, min(3 * peak, 1.1 * end, self._limit), _GRID_STEPS + 1).tolist()
        self.at(*grid)
        while grid[-1] < self._limit and self._catch(grid[-1]) > 0.05 * max(map(self._catch, grid)):
            grid.append(min(1.25 * grid[-1], self._limit))
        return grid

    def dense_grid(self) -> list[float]:
        """Enough multipliers to draw the curve."""
        steps = np.arange(3 * len(self.grid) - 2) / 3
        return np.interp(steps, range(len(self.grid)), self.grid).tolist() if self.grid else []

    @cached_property
    def _f_msy(self) -> float | None:
        catches = [self._catch(x) for x in self.grid]
        best = int(np.argmax(catches))
        if catches[best] <= catches[-1] * (1 + 1e-9):
            return None
        found = scipy.optimize.minimize_scalar(
            lambda x: -self._catch(x),
            bounds=(self.grid[best - 1], self.grid[best + 1]),
            options={"xatol": self._tolerance * self.grid[best]},
        )
        return float(found.x)

    def _crossing(self, excess: Callable[[Final], float], multipliers: list[float]) -> float | None:
        """Where `excess` first turns negative, going through `multipliers` in the order given."""
        for before, after in itertools.pairwise(multipliers):
            if excess(self.at(after)[0]) < 0:
                tolerance = self._tolerance * max(before, after) / 10
                # SciPy keeps its function in a cycle, so a closure would keep every replicate too.
                root = scipy.optimize.brentq(_excess_at, before, after, (self, excess), tolerance)
                return float(root)
        return None

    def _outwards(self, multiplier: float) -> list[float]:
        """Multipliers from this one to the end of the search."""
        tail = np.geomspace(self.grid[-1], self._limit, 12)[1:].tolist()
        return [multiplier, *(x for x in self.grid + tail if x > multiplier)]

    def _around(self, multiplier: float) -> tuple[Final, Final, Final, float]:
        step = _DIFFERENCE * multiplier
        below, at, above = self.at(multiplier - step, multiplier, multiplier + step)
        return below, at, above, step

    def point_at(self, effort: float, pull: Value = 0.0) -> Point:
        """The point at `effort` × current F, which each replicate alone would move by `pull`."""
        if effort < 0:
            refuse("effort", effort, "give a multiple of current F of 0 or more")
        multiplier = effort
        below, at, above, step = self._around(multiplier)

        def influence(name: str) -> Array:
            slope = ratio(getattr(above, name).mean() - getattr(below, name).mean(), 2 * step)
            return np.asarray(getattr(at, name) + slope * pull)

        spr = self._per_recruit.spr(np.array([multiplier - step, multiplier, multiplier + step]))
        spr = spr / self._per_recruit.spr0
        catch, biomass = float(at.catch.mean()), float(at.biomass.mean())
        rate = float(ratio(catch, biomass))
        multiplier_se = float(standard_error(pull + np.zeros_like(at.catch)))
        rate_influence = ratio(influence("catch") - rate * influence("biomass"), biomass)
        return Point(
            f_multiplier=multiplier,
            ssb=float(at.ssb.mean()),
            catch=catch,
            biomass=biomass,
            recruits=float(at.recruits.mean()),
            spr=float(spr[1]),
            exploitation_rate=rate,
            f_multiplier_se=multiplier_se,
            ssb_se=float(standard_error(influence("ssb"))),
            catch_se=float(standard_error(influence("catch"))),
            spr_se=multiplier_se * float(abs(ratio(spr[2] - spr[0], 2 * step))),
            exploitation_rate_se=float(standard_error(rate_influence)),
            batch_errors={
                "f_multiplier": by_batch(pull + np.zeros_like(at.catch)),
                "ssb": by_batch(influence("ssb")),
            },
        )

    def _solve(self, gap: Callable[[Final], Array], multipliers: list[float], reason: str) -> Point:
        """The point at which the mean of `gap` over the replicates falls to zero."""
        multiplier = self._crossing(lambda final: float(gap(final).mean()), multipliers)
        if multiplier is None:
            return Point(reason=reason)
        below, at, above, step = self._around(multiplier)
        slope = ratio(gap(above).mean() - gap(below).mean(), 2 * step)
        return self.point_at(multiplier, -ratio(gap(at) - gap(at).mean(), slope))

    def _msy(self, multiplier: float) -> Point:
        below, at, above, step = self._around(multiplier)
        slopes = (above.catch - below.catch) / (2 * step)
        curvature = (above.catch - 2 * at.catch + below.catch).mean() / step**2
        return self.point_at(multiplier, -ratio(slopes - slopes.mean(), curvature))

    def point_of(self, f: FPoint) -> Point:
        """The long run at an F that was found without it."""
        if self.reason or f.multiplier is None:
            # The F stands even where the curve gives it no long run.
            return Point(f.multiplier or np.nan, reason=f.reason or self.reason)
        return self.point_at(f.multiplier)

    def point(self, name: str) -> Point:
        """A point by name: MSY, B0, 0.6MSY, 0.6MSY_low, 0.2B0, SSB=150000, F30%SPR or F0.1."""
        wanted = PointName.parse(name)
        if name.startswith(HATCHERY) and not self._hatchery:
            refuse("name", name, "this curve has no hatchery fish, so make one with `hatchery`")
        if name.startswith(STOCHASTIC) and self._is_exact:
            refuse("name", name, "this curve is not simulated, so make one without `exact`")
        if wanted.is_proxy or wanted.kind == LOWEST:
            return self.point_of(self._per_recruit.point(name))
        if self.reason:
            return Point(reason=self.reason)
        pristine = self._without_bycatch or self
        if wanted == PointName("B0", 1.0):
            return pristine.point_at(0.0)
        if not self._per_recruit.biology.f.any():
            return Point(reason=NO_FISHING)
        if wanted.kind in ("B0", "SSB"):
            unfished = pristine.at(0.0)[0].ssb
            level = wanted.level * (unfished if wanted.kind == "B0" else 1.0)
            if np.mean(level) > self.at(0.0)[0].ssb.mean():
                return Point(reason=ABOVE_UNFISHED)
            return self._solve(lambda final: final.ssb - level, self._outwards(0.0), NOT_REACHED)
        if self._f_msy is None:
            return Point(reason=NO_PEAK)
        if wanted == PointName("MSY", 1.0):
            return self._msy(self._f_msy)
        catch = wanted.level * self.at(self._f_msy)[0].catch
        inwards = [self._f_msy, *(x for x in reversed(self.grid) if x < self._f_msy)]
        multipliers = inwards if wanted.kind == "MSY_low" else self._outwards(self._f_msy)
        return self._solve(lambda final: final.catch - catch, multipliers, NOT_REACHED)

    def at_risk(self, sb_limit: float, risk: float = 0.05) -> Point:
        """The highest constant F whose long-term risk of SSB below `sb_limit` is `risk`."""
        check_amount("sb_limit", sb_limit)
        check_share("risk", risk)
        if self.reason:
            return Point(reason=self.reason)

        def margin(final: Final) -> float:
            return float(np.quantile(final.ssb, risk)) - sb_limit

        if margin(self.at(0.0)[0]) <= 0:
            return Point(reason=RISKY_UNFISHED)
        multiplier = self._crossing(margin, self._outwards(0.0))
        if multiplier is None:
            return Point(reason=NOT_REACHED)
        below, at, above, step = self._around(multiplier)
        slope = (np.mean(above.ssb < sb_limit) - np.mean(below.ssb < sb_limit)) / (2 * step)
        return self.point_at(multiplier, -ratio((at.ssb < sb_limit) - risk, float(slope)))

    def __repr__(self) -> str:
        # Printing must not set off the search for a point.
        return summary(self, self.reason or self._method, f"{len(self._finals)} multipliers run")
