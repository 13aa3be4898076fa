"""The benchmark's work as one would first write it in NumPy and SciPy, without fishref.

These are vectorised over replicates and use general optimisers. They cover only the usual case:
one sex and fleet, Pope's equation, recruits at age 0 and a hockey stick.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.optimize import brentq, minimize, minimize_scalar

from fishref.arrays import Array, Value


def fit(ssb: Array, recruits: Array, curve: str = "HS", loss: str = "L2") -> float:
    """The log-likelihood from Nelder-Mead, at the best of three starts."""

    def cost(logs: Array) -> float:
        a, b = np.exp(np.clip(logs, -200, 200))
        if curve == "HS":
            errors = np.log(recruits / (a * np.minimum(ssb, np.clip(b, ssb.min(), ssb.max()))))
        else:
            errors = np.log(recruits / (a * ssb)) + (
                np.log1p(ssb / b) if curve == "BH" else ssb / b
            )
        return float(np.mean(errors**2 if loss == "L2" else abs(errors)))

    starts = [np.log([np.median(recruits / ssb), b]) for b in np.quantile(ssb, [0.2, 0.5, 0.9])]
    least = min(minimize(cost, start, method="Nelder-Mead").fun for start in starts)
    return -len(ssb) * (
        (np.log(2 * np.pi * least) + 1) / 2 if loss == "L2" else np.log(2 * least) + 1
    )


def regime_search(ssb: Array, recruits: Array, regimes: Sequence[Array]) -> float:
    """The best log-likelihood of every curve, loss and split."""

    @cache
    def segment(years: tuple[int, ...], curve: str, loss: str) -> float:
        return fit(ssb[list(years)], recruits[list(years)], curve, loss)

    return max(
        sum(segment(tuple(np.flatnonzero(regime == each)), curve, loss) for each in set(regime))
        for curve in ("HS", "BH", "RI")
        for loss in ("L2", "L1")
        for regime in regimes
    )


def bootstrap(ssb: Array, expected: Array, residuals: Array, count: int) -> list[float]:
    """Refit to resampled residuals."""
    draws = np.random.default_rng(1).choice(residuals, (count, len(ssb)))
    return [fit(ssb, expected * np.exp(draw)) for draw in draws]


@dataclass(frozen=True)
class Stock:
    """Vectors by age, the curve, and the rule's thresholds. Numbers have ages on the last axis."""

    numbers: Array
    m: Array
    f: Array
    weight: Array
    maturity: Array
    a: float
    b: float
    sd: float
    limit: float
    ban: float

    def noise(self, *shape: int) -> Array:
        """Recruitment factors."""
        return np.exp(np.random.default_rng(shape).normal(-(self.sd**2) / 2, self.sd, shape))

    def recruit(self, n: Array, factor: Array) -> tuple[Array, Array]:
        """Numbers with the year's recruits, and SSB."""
        n = np.broadcast_to(n, (*factor.shape, n.shape[-1])).copy()
        ssb = n @ (self.weight * self.maturity)
        n[..., 0] = self.a * np.minimum(ssb, self.b) * factor
        return n, ssb

    def catch(self, n: Array, multiplier: Value) -> Array:
        """Catch in weight."""
        return (n * (1 - np.exp(-np.multiply.outer(multiplier, self.f)))) @ (
            self.weight * np.exp(-self.m / 2)
        )

    def survive(self, n: Array, multiplier: Value) -> Array:
        """Next year's numbers."""
        alive = n * np.exp(-np.multiply.outer(multiplier, self.f) - self.m)
        older = np.zeros_like(alive)
        older[..., 1:] = alive[..., :-1]
        older[..., -1] += alive[..., -1]
        return older

    def rule(self, ssb: Array, beta: float) -> Array:
        """The rule's multiplier."""
        return beta * np.clip((ssb - self.ban) / (self.limit - self.ban), 0, 1)

    def msy(self, replicates: int, years: int) -> list[float]:
        """MSY, and the multipliers of MSY, 0.6MSY and 0.1MSY."""
        factors = self.noise(years, replicates)

        def final(multiplier: float) -> float:
            survivors = self.numbers
            for factor in factors:
                n, _ = self.recruit(survivors, factor)
                survivors = self.survive(n, multiplier)
            return float(self.catch(n, multiplier).mean())

        best = minimize_scalar(lambda x: -final(x), bounds=(0, 2), options={"xatol": 1e-4})
        multipliers = [
            brentq(lambda x, s=s: final(x) + s * best.fun, best.x, 10, xtol=1e-5)
            for s in (0.6, 0.1)
        ]
        return [-best.fun, best.x, *multipliers]

    def project(self, beta: float, replicates: int, years: int, inner: int = 0) -> Array:
        """Catches under the rule from the third year; with `inner`, set from forecasts."""
        survivors, catches = self.numbers, []
        past: list[tuple[Array, Array]] = []
        forecasts = self.noise(2, replicates, inner)
        for year, factor in enumerate(self.noise(years, replicates)):
            n, ssb = self.recruit(survivors, factor)
            multiplier = self.rule(ssb, beta) if year > 1 else np.ones(replicates)
            if inner and year > 1:
                known, last_multiplier = past[-1]
                first, second = np.roll(forecasts, year, axis=1)
                forecast, _ = self.recruit(known[:, None], first)
                forecast, seen = self.recruit(
                    self.survive(forecast, last_multiplier[:, None]), second
                )
                advice = self.catch(forecast, self.rule(seen, beta)).mean(axis=1)
                advice = np.minimum(advice, 0.99 * self.catch(n, 1e9))
                for _ in range(20):
                    multiplier = np.maximum(multiplier, 1e-9)
                    multiplier *= advice / self.catch(n, multiplier)
            catches.append(self.catch(n, multiplier))
            past.append((survivors, multiplier))
            survivors = self.survive(n, multiplier)
        return np.array(catches)
