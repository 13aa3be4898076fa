"""The projection as a loop over single numbers, written from the manual's methods alone.

From fishref it takes the fitted curve, the rule's F and thresholds, and the normal draws.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd

from fishref.model.streams import Replicates, Stream
from validation.generated.stocks import Simulated

KNOWS = {
    *("framework", "language", "seed", "units", "simulation", "assessment.m_before_spawning"),
    *("assessment.years", "assessment.catch_equation"),
    *("biology_years", "weight_years", "maturity_years", "m_years"),
    *("f_current_years", "biology.weight", "biology.catch_weight", "biology.maturity"),
    *("biology.m", "biology.f_current", "projection.betas", "projection.rule_starts"),
    *("projection.fixed_catch", "projection.fixed_f", "projection.fixed_recruits"),
    *("projection.hatchery_recruits", "projection.catch_change", "projection.carry_over"),
    *("projection.beta_by_year", "projection.lag", "scenarios.one.select", "scenarios.one.average"),
    *("scenarios.two.parameters", "scenarios.two.curve_gives", "scenarios.one.control_rule"),
}
"""The options that it follows."""
NO_BEARING = ("recruitment.", "diagnostics", "mse.", "risk.", "reference_", "advice", "rule")
NO_BEARING_TOO = ("fleets", "steepness", "ices.", "scenarios.one.printed")
"""These change only what it takes from fishref, or nothing in a projection."""


def can_follow(options: dict[str, Any]) -> bool:
    """Whether it knows every one of these options that bears on a projection."""
    if options.get("framework") == "ices" and "simulation" not in options:
        return False
    return all(key in KNOWS or key.startswith((*NO_BEARING, *NO_BEARING_TOO)) for key in options)


def _on_curve(model: Any, ssb: float) -> float:
    a, b = model.a, model.b
    if model.curve == "HS":
        return float(a * min(ssb, b))
    if model.curve == "BH":
        return float(a * ssb / (1 + b * ssb))
    if model.curve == "RI":
        return float(a * ssb * math.exp(-b * ssb))
    if model.curve == "RI_power":
        ssb = min(ssb, 1 / b)
        return float(a * ssb * math.exp(model.d * (max(1 - b * ssb, 0) ** model.c - 1)))
    if model.curve == "Shepherd":
        return float(a * ssb / (1 + (b * ssb) ** model.c))
    quarter = (model.smoothness * b) ** 2 / 4
    return float(a / 2 * (ssb + math.sqrt(b * b + quarter) - math.sqrt((ssb - b) ** 2 + quarter)))


def _bisect(too_high: Callable[[float], bool], low: float, high: float) -> float:
    for _ in range(70):
        middle = (low + high) / 2
        low, high = (low, middle) if too_high(middle) else (middle, high)
    return (low + high) / 2


class PlainProjection:
    """One scenario's future. `rule` is its row of `control_rules`."""

    def __init__(self, stock: Simulated, options: dict[str, Any], rule: Any) -> None:
        self.stock, self.options, self.rule = stock, options, rule
        self.start = stock.years[-1] + 1
        ahead = 1 if options.get("framework") == "ices" else 2
        self.rule_starts = options.get("projection.rule_starts", self.start + ahead)
        self.weight = self._future("waa", "weight", "weight_years", "biology_years")
        self.catch_weight = options.get("biology.catch_weight", self.weight)
        self.maturity = self._future("maa", "maturity", "maturity_years", "biology_years")
        self.m = self._future("M", "m", "m_years", "biology_years")
        self.current_f = self._future("faa", "f_current", "f_current_years")
        self.rule_f = [rule.f_multiplier * f for f in self.current_f]
        if rule.frozen:
            self.rule_f = options["scenarios.one.control_rule"]["f_at_age"]
        self.m_before = options.get("assessment.m_before_spawning", 0.0)

    def _future(self, table: str, key: str, *year_keys: str) -> list[float]:
        if f"biology.{key}" in self.options:
            return list(self.options[f"biology.{key}"])
        given = [self.options[name] for name in year_keys if name in self.options]
        first, last = given[0] if given else (self.start - 3, self.start - 1)
        return self.stock.tables[table].loc[first:last].mean().tolist()

    def _ssb(self, numbers: Sequence[float], *life: Sequence[float]) -> float:
        weight, maturity, m = life or (self.weight, self.maturity, self.m)
        ages = range(len(numbers))
        return sum(
            numbers[i] * weight[i] * maturity[i] * math.exp(-self.m_before * m[i]) for i in ages
        )

    def _catch(self, numbers: Sequence[float], f: Sequence[float]) -> float:
        total = 0.0
        for count, fishing, m, weight in zip(numbers, f, self.m, self.catch_weight, strict=True):
            if self.stock.equation == "pope":
                total += count * weight * (1 - math.exp(-fishing)) * math.exp(-m / 2)
            else:
                total += count * weight * fishing / (fishing + m) * (1 - math.exp(-fishing - m))
        return total

    def _taking(self, catch: float, numbers: Sequence[float], shape: list[float]) -> list[float]:
        times = _bisect(lambda x: self._catch(numbers, [x * f for f in shape]) > catch, 0, 1e4)
        return [times * f for f in shape]

    @staticmethod
    def _survivors(numbers: Sequence[float], f: Sequence[float], m: Sequence[float]) -> list[float]:
        alive = [numbers[i] * math.exp(-f[i] - m[i]) for i in range(len(numbers))]
        return [0.0, *alive[:-2], alive[-2] + alive[-1]]

    def _share_of_f(self, ssb: float) -> float:
        top = self.rule.sb_target if self.rule.cuts_below_target else self.rule.sb_limit
        if ssb >= top:
            return 1.0
        return (
            max(ssb - self.rule.sb_ban, 0) / (top - self.rule.sb_ban)
            if ssb > self.rule.sb_ban
            else 0
        )

    def _by_year(self, key: str, year: int) -> Any:
        given = self.options.get(f"projection.{key}", {})
        return given.get(year) if isinstance(given, dict) else given

    def replicate(
        self, model: Any, beta: float, normals: Sequence[float]
    ) -> list[tuple[float, float]]:
        """The SSB and the catch of each year."""
        past = {name: table.to_dict("split")["data"] for name, table in self.stock.tables.items()}
        ssb = {
            year: self._ssb(*(past[name][row] for name in ("naa", "waa", "maa", "M")))
            for row, year in enumerate(self.stock.years)
        }
        numbers = self._survivors(past["naa"][-1], past["faa"][-1], past["M"][-1])
        deviation, carried, rows = model.last_residual, 0.0, []
        last_abc = float(self.stock.catch.iloc[-1])
        for year, normal in enumerate(normals, start=self.start):
            ssb[year] = self._ssb(numbers)  # the first age is not mature
            cut = model.trim if model.trim > 0 else math.inf
            deviation = model.rho * deviation + model.sd * max(min(normal, cut), -cut)
            bias = model.sd**2 / 2 / (1 - model.rho**2) if model.curve_gives == "mean" else 0.0
            wild = _on_curve(model, ssb[year - self.stock.ages[0]]) * math.exp(deviation - bias)
            fixed = self._by_year("fixed_recruits", year)
            numbers[0] = wild if fixed is None else fixed
            numbers[0] += self._by_year("hatchery_recruits", year) or 0.0
            f, last_abc, carried = self._fishing(year, numbers, ssb, beta, last_abc, carried)
            rows.append((ssb[year], self._catch(numbers, f)))
            numbers = self._survivors(numbers, f, self.m)
        return rows

    def _fishing(
        self,
        year: int,
        numbers: list[float],
        ssb: dict[int, float],
        beta: float,
        last_abc: float,
        carried: float,
    ) -> tuple[list[float], float, float]:
        """The year's F at age, its ABC, and what is carried over from it."""
        shape = self.current_f if year < self.rule_starts else self.rule_f
        if (catch := self._by_year("fixed_catch", year)) is not None:
            return self._taking(catch, numbers, shape), catch, 0.0
        times = self._by_year("fixed_f", year)
        if times is not None or year < self.rule_starts:
            f = [(1.0 if times is None else times) * each for each in self.current_f]
            return f, self._catch(numbers, f), 0.0
        stepped = self._by_year("beta_by_year", year)
        share = self._share_of_f(ssb[year - self.options.get("projection.lag", 0)])
        f = [(beta if stepped is None else stepped) * share * each for each in self.rule_f]
        abc = catch = self._catch(numbers, f)
        band = self.options.get("projection.catch_change")
        if band and last_abc > 1e-9 and year <= band.get("until", year):
            abc = catch = min(max(abc, (1 - band["down"]) * last_abc), (1 + band["up"]) * last_abc)
        if carry := self.options.get("projection.carry_over"):
            catch = (1 - carry["reserve"]) * (abc + carried)
            carried = min(carry["limit"] * abc, max(abc - catch, 0))
        return self._taking(catch, numbers, shape) if band or carry else f, abc, carried

    def means(self, models: Sequence[Any], beta: float, years: int, count: int) -> pd.DataFrame:
        """Mean SSB and catch by year. The replicates take the `models` in turn."""
        draws = Replicates(count, self.options.get("seed", 1)).normal(Stream.RECRUITMENT, years)
        futures = [
            pd.DataFrame(self.replicate(models[i % len(models)], beta, draws[:, i].tolist()))
            for i in range(count)
        ]
        return (sum(futures) / count).set_axis(["ssb_mean", "catch_mean"], axis=1)
