"""The four-age stock of `cases` as a plain loop. Only its normal draws come from the library."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import scipy

from fishref import Replicates
from fishref.model.streams import Stream

M, MATURITY = 0.4, np.array([0, 0.5, 1, 1])
LONG_RUN = 69
"""Twenty generation times."""


def table_of(path="resources/stock.csv"):
    """`table["naa"]` and the others are year × age."""
    return pd.read_csv(path, comment="#").pivot(index="year", columns="age")


def caught(f):
    return f / (f + M) * (1 - np.exp(-f - M))


def survivors(numbers, f):
    left = numbers * np.exp(-f - M)
    return np.stack([0 * left[..., 0], left[..., 0], left[..., 1], left[..., 2:].sum(-1)], -1)


def root(function, low, high):
    return scipy.optimize.brentq(function, low, high, xtol=1e-10)


def peak(function, low, high):
    found = scipy.optimize.minimize_scalar(lambda x: -function(x), bounds=(low, high))
    return found.x


@dataclass(frozen=True)
class PlainStock:
    """The defaults are those of the cases that are given as parameters."""

    f: tuple = (0.15, 0.35, 0.5, 0.5)
    weight: tuple = (20, 60, 110, 160)
    start: tuple = (0, 1000, 500, 400)
    curve: str = "HS"
    a: float = 0.03
    b: float = 60_000
    sd: float = 0.4
    rho: float = 0
    last_residual: float = 0

    @classmethod
    def of(cls, table, **more):
        """After a table's last year, with the mean F and weights of its last three."""
        start = survivors(*(table[name].to_numpy()[-1] for name in ("naa", "faa")))
        return cls(*(table[name].to_numpy()[-3:].mean(0) for name in ("faa", "waa")), start, **more)

    def under(self, scenario):
        """With the recruitment of a row of `scenarios`."""
        return replace(self, **scenario[["curve", "a", "b", "sd", "rho", "last_residual"]])

    def weights(self, numbers):
        return np.array(self.weight)

    def recruits(self, ssb):
        return self.a * {"HS": np.minimum(ssb, self.b), "BH": ssb / (1 + self.b * ssb)}[self.curve]

    def catch(self, numbers, multiplier):
        f = np.multiply.outer(multiplier, self.f)
        return (numbers * caught(f) * self.weights(numbers)).sum(-1)

    def run(self, years, replicates, choose):
        """SSB and catch by `[year, replicate]`. `choose(step, numbers, ssb)` is a multiple of F."""
        numbers, rows = np.tile(np.array(self.start, float), (replicates, 1)), []
        deviation, correction = self.last_residual, self.sd**2 / 2 / (1 - self.rho**2)
        for step, normal in enumerate(Replicates(replicates).normal(Stream.RECRUITMENT, years)):
            ssb = (numbers * self.weights(numbers)) @ MATURITY
            deviation = self.rho * deviation + self.sd * normal
            numbers[:, 0] = self.recruits(ssb) * np.exp(deviation - correction)
            multiplier = choose(step, numbers, ssb)
            rows.append((ssb, self.catch(numbers, multiplier)))
            numbers = survivors(numbers, np.multiply.outer(multiplier, self.f))
        return np.swapaxes(rows, 0, 1)

    def long_run(self, multiplier, replicates):
        """Mean SSB and catch."""
        return self.run(LONG_RUN, replicates, lambda *_: multiplier)[:, -1].mean(axis=-1)

    def rule(self, replicates):
        """Fmsy, and the SSB at 60% and at 10% of MSY."""

        def catch(multiplier):
            return self.long_run(multiplier, replicates)[1]

        f_msy = peak(catch, 0, 4)
        msy = catch(f_msy)
        beyond = [root(lambda x, s=share: catch(x) - s * msy, f_msy, 40) for share in (0.6, 0.1)]
        return f_msy, *(self.long_run(multiplier, replicates)[0] for multiplier in beyond)

    def abc(self, beta, long_replicates, replicates):
        """The rule's mean catch after two years at current F."""
        f_msy, limit, ban = self.rule(long_replicates)

        def choose(step, _, ssb):
            return 1 if step < 2 else beta * f_msy * np.clip((ssb - ban) / (limit - ban), 0, 1)

        return self.run(3, replicates, choose)[1, -1].mean()

    def per_recruit(self, multiplier):
        """SSB and yield."""
        f = multiplier * np.array(self.f)
        alive = np.exp(f + M - np.cumsum(f + M)) / [1, 1, 1, 1 - np.exp(-f[-1] - M)]
        return alive @ (self.weight * MATURITY), self.catch(alive, multiplier)
