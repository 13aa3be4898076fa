"""Projections in which each fleet is held to its own catch or its own F."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Literal

import numpy as np
import scipy

from fishref.arrays import Array, ratio
from fishref.evaluation.plan import Plan
from fishref.evaluation.projection import Outcome, Paths, simulate
from fishref.model.biology import Biology
from fishref.model.population import Population
from fishref.model.recruits import Recruitment, RecruitmentModel
from fishref.model.streams import Replicates
from fishref.model.year import OpenYear, Start, State, YearCurve
from fishref.recruitment.choice import Choice
from fishref.recruitment.fit import fit
from fishref.recruitment.pairs import Pairs
from fishref.recruitment.resampling import bootstrap, check_same_regime
from fishref.recruitment.spec import Spec

Control = Literal["catch", "f"]
JUDGED = ("ssb", "biomass", "catch")
_RUNS_AT_ONCE = 5000


def cut_grid(cuts_by_fleet: Sequence[Sequence[float]]) -> Array:
    """Every combination of the fleets' cuts, `[option, fleet]`."""
    return np.array(list(product(*cuts_by_fleet)), dtype=float)


class FleetPolicy:
    """Each option cuts each fleet's catch, or its peak F at the same selectivity, by an amount."""

    def __init__(self, biology: Biology, control: Control, cuts: Array, catches: Array) -> None:
        """`cuts` is `[option, fleet]`, and `catches` is each fleet's catch before any cut."""
        self.options = len(cuts)
        self._population, self._control = Population(biology), control
        peaks = biology.f.max(axis=(1, 2))
        levels = catches - cuts if control == "catch" else 1 - ratio(cuts, peaks)
        self._levels = tuple(np.maximum(levels, 0).T[..., None])

    def fish(self, year: int, state: State, year_curve: YearCurve) -> Outcome:
        """Fish one calendar year."""
        opened = OpenYear(self._population, state, year_curve)
        if self._control == "f":
            return Outcome.of_multiplier(opened, self._levels)
        multipliers, capped = opened.fleet_multipliers_for(self._levels)
        fished = opened.at(multipliers)
        return Outcome(fished, fished.catch(), sum(self._levels), capped)


def bias_corrected_interval(draws: Array, estimate: Array, level: float = 0.9) -> Array:
    """Efron's bias-corrected percentile interval over the last axis; the ends come first."""
    count = draws.shape[-1]
    same = np.isclose(draws, estimate[..., None], rtol=1e-9, atol=0)
    below = ((draws < estimate[..., None]) & ~same).mean(axis=-1) + same.mean(axis=-1) / 2
    shift = 2 * scipy.special.ndtri(np.clip(below, 0.5 / count, 1 - 0.5 / count))
    ends = scipy.special.ndtr(
        shift[..., None] + scipy.special.ndtri([(1 - level) / 2, (1 + level) / 2])
    ) * (count - 1)
    ordered = np.sort(draws)
    low, high = (
        np.take_along_axis(ordered, way(ends).astype(int), -1) for way in (np.floor, np.ceil)
    )
    return np.moveaxis(low + ends % 1 * (high - low), -1, 0)


def bootstrap_curve(
    model: RecruitmentModel,
    pairs: Pairs,
    count: int,
    seed: int = 1,
    fitted_as: Spec | None = None,
    regime: int = 0,
) -> list[RecruitmentModel]:
    """Versions of a model whose `a` and `b` come from a pairs bootstrap.

    In a mixture of them each replicate has its own curve, as in the fleets' stochastic runs.

    Args:
        model: The model to vary. Its `sd` and `rho` are kept, and so is a curve that cannot be
            fitted.
        pairs: SSB and recruits, in the model's units.
        count: How many versions.
        seed: The seed of the draws.
        fitted_as: How the model was fitted to these pairs. If it was not, their scatter is moved
            onto its curve, so that the versions centre on that curve and not on the pairs' own.
        regime: The index of the model's regime in `fitted_as`.

    Example:
        >>> versions = bootstrap_curve(recruitment.models[0], pairs, 50)
        >>> len(Recruitment(tuple(versions), (1.0,) * 50).models)
        50
    """
    spec = fitted_as or Spec(model.curve)
    if spec.curve != model.curve:
        raise ValueError(f"The model is {model.curve.name}, but `fitted_as` is {spec.curve.name}.")
    if model.curve.form.shape_count:
        return [model] * count
    if fitted_as is None:
        scatter = np.exp(fit(pairs, spec).residuals(pairs))
        pairs = replace(pairs, recruits=model.curve(pairs.ssb, model.a, model.b) * scatter)
    fitted = fit(pairs, spec)
    check_same_regime(model, Choice(fitted, spec.split.regimes[regime]))
    draws = bootstrap(fitted, pairs, "pairs", count, seed)
    return [replace(model, a=a[regime], b=b[regime]) for a, b in zip(draws.a, draws.b, strict=True)]


@dataclass(frozen=True, eq=False)
class Options:
    """One control's combinations of cuts, with what `FleetPolicy` and a projection need."""

    biology: Biology
    start: Start
    plan: Plan
    control: Control
    cuts: Array
    catches: Array

    def _project(self, rows: slice, recruitment: Recruitment, replicates: Replicates) -> Paths:
        policy = FleetPolicy(self.biology, self.control, self.cuts[rows], self.catches)
        return simulate(self.start, recruitment, self.plan, policy, replicates)

    def calm(self, recruitment: Recruitment) -> Paths:
        """Every option without recruitment noise."""
        calm = recruitment.on_average()
        return self._project(slice(None), calm, Replicates(100 if calm.is_random else 1))

    def runs(self, recruitment: Recruitment, replicates: Replicates) -> Iterator[Paths]:
        """Each option's replicates in turn."""
        size = max(1, _RUNS_AT_ONCE // replicates.count)
        for first in range(0, len(self.cuts), size):
            runs = self._project(slice(first, first + size), recruitment, replicates)
            yield from (runs.select(np.s_[i : i + 1]) for i in range(len(runs.ssb)))


@dataclass(frozen=True, eq=False)
class Verdict:
    """`[option, chosen year]` arrays. In `values` and `ratios`, catch is the mean so far."""

    values: dict[str, Array]
    ratios: dict[str, Array]
    capped: Array
    meets: Array

    @property
    def featured(self) -> int:
        """The option with the highest mean catch, among those that always meet the criteria."""
        return int(np.lexsort((self.values["catch"][:, -1], self.meets.all(axis=1)))[-1])


def judge(paths: Paths, years: Sequence[int], criteria: Mapping[str, float]) -> Verdict:
    """Hold each option's SSB, biomass and mean catch in the chosen years to their criteria."""
    steps = np.searchsorted(paths.years, years)
    so_far = paths.catch.cumsum(axis=1) / (1 + np.arange(len(paths.years)))[:, None]
    series = {"ssb": paths.ssb, "biomass": paths.biomass, "catch": so_far}
    values = {name: each.mean(axis=-1)[:, steps] for name, each in series.items()}
    return Verdict(
        values,
        {name: values[name] / criteria[name] for name in JUDGED},
        np.logical_or.accumulate(paths.capped.any(axis=-1), axis=1)[:, steps],
        np.all([values[name] >= criteria[name] for name in JUDGED], axis=0),
    )
