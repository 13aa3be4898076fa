"""What steepness, recruitment sd and regimes do to management, and how well data fix them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fishref.arrays import Array, Value
from fishref.model.curves import Curve, from_steepness
from fishref.model.recruits import RecruitmentModel
from fishref.model.stock import History, Stock
from fishref.recruitment import search
from fishref.recruitment.fit import Fit
from fishref.recruitment.likelihood import log_likelihood, total_loss
from fishref.recruitment.pairs import Pairs
from fishref.reference.equilibrium import Equilibrium, unfished
from fishref.reference.per_recruit import PerRecruit
from fishref.tuna.replay import Impact, PastCurve, impact

BH = Curve("BH")


def beverton_holt(per_recruit: PerRecruit, steepness: float, r0: float) -> Equilibrium:
    """The equilibrium of a Beverton-Holt stock."""
    return Equilibrium(per_recruit, BH, *from_steepness(BH, steepness, r0, per_recruit.spr0))


def management_quantities(stock: Equilibrium) -> dict[str, float]:
    """MSY and what goes with it; NaN where yield has no peak."""
    multiplier = stock.f_msy().multiplier
    functions = {"msy": stock.catch, "b_msy": stock.biomass, "s_msy": stock.ssb}
    found = {
        name: np.nan if multiplier is None else float(at(multiplier))
        for name, at in functions.items()
    }
    unfished = {"b0": stock.biomass(0.0), "s0": stock.ssb(0.0), "r0": stock.recruits(0.0)}
    return (
        found
        | {name: float(v) for name, v in unfished.items()}
        | {"f_multiplier": multiplier or np.nan}
    )


def profile(pairs: Pairs, spr0: float, steepness: Array) -> tuple[Array, Array]:
    """The best R0 and the normal log-likelihood of the pairs at each steepness."""
    a, b_times_r0 = np.array([from_steepness(BH, h, 1.0, spr0) for h in steepness]).T[
        ..., None, None
    ]

    def loss(log_r0: Array) -> Array:
        expected = BH(pairs.ssb, a, b_times_r0 * np.exp(-log_r0)[..., None])
        return total_loss(np.log(pairs.recruits / expected), pairs.weights, "L2")

    grid = np.log(pairs.recruits).mean() + np.tile(np.linspace(-8, 14, 89), (len(steepness), 1))
    log_r0, lowest = search.minimise(loss, grid, search.THOROUGH)
    # On the grid's end the curve has become a straight line, which has no R0.
    r0 = np.where(log_r0 < grid[:, -2], np.exp(log_r0), np.nan)
    return r0, log_likelihood(lowest, pairs.weights.sum(), "L2")


def sd_profile(residuals: Array, weights: Array, sds: Array) -> Array:
    """The normal log-likelihood of log residuals at each sd, with their mean profiled out."""
    squares = weights @ (residuals - np.average(residuals, weights=weights)) ** 2
    return np.asarray(-weights.sum() * np.log(sds * np.sqrt(2 * np.pi)) - squares / (2 * sds**2))


def yield_lost(truth: Equilibrium, assumed_multiplier: float) -> float:
    """The share of MSY given up by fishing at the Fmsy of another steepness."""
    best = truth.f_msy().multiplier
    if best is None or np.isnan(assumed_multiplier):
        return np.nan
    return max(0.0, 1 - float(truth.catch(assumed_multiplier) / truth.catch(best)))


def against_history(
    quantities: dict[str, float], history: History, scale: float = 1.0
) -> dict[str, float]:
    """The quantities with recruitment scaled, and their ratios to unfished and last values."""
    q = {k: v * (1 if k == "f_multiplier" else scale) for k, v in quantities.items()}
    catch, biomass, ssb = (
        v[-1] if len(v) else np.nan for v in (history.catch, history.biomass, history.ssb)
    )
    return q | {
        "b_msy_over_b0": q["b_msy"] / q["b0"],
        "s_msy_over_s0": q["s_msy"] / q["s0"],
        "catch_over_msy": catch / q["msy"],
        "biomass_over_b_msy": biomass / q["b_msy"],
        "ssb_over_s_msy": ssb / q["s_msy"],
    }


@dataclass(frozen=True)
class Base:
    """The model that the analysis starts from; `fit` and its `regime` only if it has regimes."""

    stock: Stock
    per_recruit: PerRecruit
    model: RecruitmentModel
    fit: Fit | None = None
    regime: str = "A"

    @property
    def equilibrium(self) -> Equilibrium:
        """Its own equilibrium."""
        return Equilibrium(self.per_recruit, self.model.curve, self.model.a, self.model.b)

    @property
    def unfished(self) -> tuple[float, float, float]:
        """Its own steepness, R0 and SB0."""
        return unfished(self.model.curve, self.model.a, self.model.b, self.per_recruit.spr0)

    def by_steepness(
        self, values: Sequence[float], pairs: Pairs | None
    ) -> dict[float, Equilibrium]:
        """A stock for each steepness that has a finite R0: refitted to the pairs, or else kept."""
        spr0, (own_steepness, own_r0, _) = self.per_recruit.spr0, self.unfished
        r0s = np.full(len(values), own_r0)
        if pairs is not None:
            r0s = profile(pairs, spr0, np.array(values))[0]
            if self.model.curve.name == BH.name and not self.fit:
                # So that the model's own steepness gives back the model.
                r0s *= own_r0 / profile(pairs, spr0, np.array([own_steepness]))[0]
        return {
            h: beverton_holt(self.per_recruit, h, r0)
            for h, r0 in zip(values, r0s, strict=True)
            if np.isfinite(r0)
        }

    def scale_for_sd(self, sd: float) -> float:
        """Mean recruitment at another sd and the same median, over the model's own."""
        return float(np.exp((sd**2 - self.model.sd**2 / (1 - self.model.rho**2)) / 2))

    def scale_for_period(self, years: Sequence[int]) -> float:
        """Mean recruitment in these years, over that in the years which the model describes."""
        history = self.stock.history
        described = np.ones(len(history.years), dtype=bool)
        if self.fit:
            described = self.fit.spec.split.letter_of(history.years) == self.regime
        recruits = history.recruits
        return float(recruits[np.isin(history.years, years)].mean() / recruits[described].mean())

    def past_curve(self) -> PastCurve:
        """The curve in each assessed year."""
        model, tables, fit = self.model, self.stock.ages(), self.fit
        if fit:
            return lambda index, ssb: fit.expected(tables.years[index], np.asarray(ssb))
        a, b, own = model.a, model.b, self.stock.recruitment or model
        is_own = model == replace(own, last_residual=model.last_residual, residuals=model.residuals)
        if self.stock.benchmark and is_own and model.curve.form.has_steepness:
            # Stock Synthesis ties its past curve to the first year's biology, not the benchmark's.
            first = PerRecruit(tables.biology_in(tables.years[0]))
            a, b = from_steepness(model.curve, *self.unfished[:2], first.spr0)
        return lambda _, ssb: model.curve(ssb, a, b)

    def impact(self, f_msy: float) -> Impact:
        """Dynamic B0, dynamic Bmsy at this multiple of current F, and each fleet's impact."""
        biology, benchmark = self.per_recruit.biology, self.stock.benchmark
        start: Value = 1.0
        if benchmark and benchmark.unfished_start:
            start = np.reshape(benchmark.unfished_start, biology.m.shape)
        fishing = biology.scaled(f_msy) if np.isfinite(f_msy) else None
        if fishing and fishing.bycatch_f is not None:
            fishing = replace(fishing, f=fishing.f + fishing.bycatch_f)
        return impact(self.stock.ages(), self.past_curve(), fishing, start)
