"""Percentiles of the long run against Fbar, pooled over the last years of all replicates."""

from dataclasses import dataclass, field
from itertools import count, islice, pairwise, takewhile

import numpy as np
import scipy

from fishref.arrays import Array, Value, ratio, standard_error
from fishref.model.biology import Biology
from fishref.model.printing import summary
from fishref.model.recruits import Recruitment
from fishref.model.rules import ControlRule
from fishref.model.streams import Replicates
from fishref.model.year import Start
from fishref.reference.long_run import LongRun

PERCENTILES = {"q05": 0.05, "q50": 0.5, "q95": 0.95}
POOLED_SHARE = 0.25
"""The last 50 of 200 years."""
_STEP = 1.5
_AT_ONCE = 12
_WIDTH = 12_000
"""Runs side by side: more would leave the processor's cache."""
_FLAT_ENOUGH = 0.94
_SMOOTH = 2.5


@dataclass(frozen=True, eq=False)
class Estimate:
    """One of ICES's points, or a statistic of a `Scan`.

    Attributes:
        value: Its value; NaN if it does not exist.
        pull: How each replicate alone would move it, which `se` comes from.
        basis: What it rests on, or why it does not exist.

    Example:
        >>> ices.points["Fmsy"].exists, ices.points["Blim"].se
        (True, 0.0)
    """

    value: float
    pull: Value = field(default=0.0, repr=False)
    basis: str = ""

    @property
    def se(self) -> float:
        """Its Monte Carlo standard error."""
        return float(standard_error(np.atleast_1d(self.pull))) if self.exists else np.nan

    @property
    def exists(self) -> bool:
        """Whether it has a value."""
        return bool(np.isfinite(self.value))


NONE = Estimate(np.nan)


def _percentiles(name: str, values: Array) -> dict[str, Estimate]:
    """Of `[year, replicate]`. A replicate's years go together, so it pulls as one."""
    ordered, found = np.sort(values, axis=None), {}
    for label, level in PERCENTILES.items():
        places = (level + np.array([-0.02, 0, 0.02])) * (len(ordered) - 1)
        below, value, above = ordered[places.round().astype(int)]
        under = (values <= value).mean(axis=0)
        found[f"{name}_{label}"] = Estimate(
            float(value), (under.mean() - under) * (above - below) / 0.04
        )
    return found


class Scan:
    """Runs any Fbar on the same random numbers, and remembers the results.

    Args:
        biology: The life history and selectivity.
        fbar: The Fbar of the biology's own F, per year.
        start: The numbers that each simulation starts from.
        recruitment: Future recruitment.
        replicates: The replicates, which every Fbar shares.
        years: Years simulated, of which the last quarter are pooled.
        levels: SSBs whose risk is wanted, by name.
        rule: Cut every F as this rule cuts its own, in place of holding it constant.

    Example:
        >>> light, heavy = ices.scans["constant"].at("ssb_q50", 0.1, 0.3)
        >>> light.value > heavy.value
        True
    """

    def __init__(
        self,
        biology: Biology,
        fbar: float,
        start: Start,
        recruitment: Recruitment,
        replicates: Replicates,
        years: int,
        levels: dict[str, float],
        rule: ControlRule | None = None,
    ) -> None:
        recruits = recruitment.for_replicates(replicates.index)
        self._run = LongRun(biology, start, recruits, replicates, years, rule=rule)
        self._fbar, self._levels, self._count = fbar, levels, replicates.count
        self._years, self._pooled = years, max(1, round(POOLED_SHARE * years))
        self.found: dict[float, dict[str, Estimate]] = {}
        lowest, highest = (
            min(0.02, 0.1 * float(biology.m.mean())),
            10 * fbar / biology.total_f.max(),
        )
        steps = (max(lowest, 1e-3) * _STEP**power for power in count())
        self.grid = [0.0, *takewhile(lambda f: f < highest, steps), float(highest)]

    def _simulate(self, fbars: list[float]) -> None:
        kept = np.empty((4, len(fbars), self._pooled, self._count))
        years = self._run.years(np.array(fbars)[:, None] / self._fbar)
        for step, year in enumerate(islice(years, self._years - self._pooled, None)):
            landings = year.fishing.landings(year.numbers)
            for table, values in zip(
                kept, (year.ssb, landings, year.catch(), year.recruits), strict=True
            ):
                table[:, step] = values
        for f, ssb, landings, catch, recruits in zip(fbars, *kept, strict=True):
            found = _percentiles("ssb", ssb) | _percentiles("landings", landings)
            found |= _percentiles("catch", catch) | _percentiles("recruits", recruits)
            means = {f"p_below_{name}": ssb < level for name, level in self._levels.items()}
            for name, values in (means | {"landings_mean": landings}).items():
                found[name] = Estimate(float(values.mean()), values.mean(axis=0) - values.mean())
            self.found[f] = found

    def at(self, name: str, *fbars: float) -> list[Estimate]:
        """A statistic such as `ssb_q05` at each Fbar."""
        keys = [float(f"{f:.10g}") for f in fbars]
        new, size = (
            [f for f in dict.fromkeys(keys) if f not in self.found],
            max(1, _WIDTH // self._count),
        )
        for first in range(0, len(new), size):
            self._simulate(new[first : first + size])
        return [self.found[f][name] for f in keys]

    def at_estimate(self, name: str, f: Estimate) -> Estimate:
        """The same at an Fbar that has an error of its own."""
        below, at, above = self.at(name, 0.95 * f.value, f.value, 1.05 * f.value)
        return Estimate(
            at.value, at.pull + ratio(above.value - below.value, 0.1 * f.value) * f.pull
        )

    def _bracket(self, name: str, level: float, fbars: list[float]) -> tuple[float, float] | None:
        for first in range(0, len(fbars) - 1, 4):
            some = fbars[first : first + 5]
            for pair, each in zip(pairwise(some), self.at(name, *some)[1:], strict=True):
                if each.value < level:
                    return pair
        return None

    def crossing(self, name: str, level: Estimate, fbars: list[float]) -> Estimate:
        """Where a statistic first falls below `level`, going through `fbars` in the order given."""
        ends = self._bracket(name, level.value, fbars)
        if ends is None or self.at(name, fbars[0])[0].value < level.value:
            return NONE
        low, high = ends
        for _ in range(4):
            steps = np.linspace(low, high, 5)
            near = self.at(name, *steps)
            excess = np.array([each.value for each in near]) - level.value
            at, falls = int(np.argmax(excess < 0)) - 1, -np.diff(excess)
            low, high, beside = steps[at], steps[at + 1], falls[max(at - 1, 0) : at + 2]
            if beside.max() < _SMOOTH * beside.min():  # or else it falls off a cliff
                break
        share = np.linspace(0, 1, 4001)
        part = share[
            np.argmax(scipy.interpolate.PchipInterpolator(range(5), excess)(at + share) <= 0)
        ]
        pull = (1 - part) * near[at].pull + part * near[at + 1].pull - level.pull
        return Estimate(float(low + part * (high - low)), pull * (high - low) / falls[at])

    def peak(self, name: str) -> Estimate:
        """The Fbar at which a statistic is largest, from a cubic through five values around it.

        The median wiggles a little from one F to the next, which would mislead a search.
        """
        values: list[float] = []
        for first in range(0, len(self.grid), _AT_ONCE):
            values += [each.value for each in self.at(name, *self.grid[first : first + _AT_ONCE])]
            if values[-1] < 0.2 * max(values):
                break
        if max(values) <= values[-1] * (1 + 1e-3):
            return NONE
        middle, step, offsets = self.grid[int(np.argmax(values))], _STEP**0.25, np.arange(-2, 3)
        for _ in range(40):
            near = self.at(name, *(middle * step**offsets))
            heights = np.array([each.value for each in near])
            if abs(best := offsets[heights.argmax()]) == 2 or (
                best and heights.min() < _FLAT_ENOUGH * heights.max()
            ):
                middle *= step**best
            elif heights.min() < _FLAT_ENOUGH * heights.max() and step > 1.01:  # beside a cliff
                step **= 0.5
            else:
                break
        to_cubic = np.linalg.pinv(np.vander(offsets, 4))
        cubic, fine = to_cubic @ heights, np.linspace(-2, 2, 4001)
        x = fine[np.polyval(cubic, fine).argmax()]
        slopes = (
            np.array([3 * x**2, 2 * x, 1, 0]) @ to_cubic @ np.array([each.pull for each in near])
        )
        f = float(middle * step**x)
        return Estimate(f, -ratio(slopes, 6 * cubic[0] * x + 2 * cubic[1]) * f * np.log(step))

    def __repr__(self) -> str:
        runs = f"{self._count} replicates of {self._years} years"
        return summary(self, runs, f"{len(self.found)} values of Fbar run")
