"""Means, quantiles and probabilities of simulated futures, each with its Monte Carlo error."""

import numpy as np

from fishref.arrays import Array, ratio, standard_error
from fishref.evaluation.projection import Paths
from fishref.evaluation.risk import Period, Yardsticks, steps
from fishref.model.arguments import check_finite
from fishref.model.rules import ControlRule

QUANTILES = {"q05": 0.05, "q10": 0.1, "q50": 0.5, "q90": 0.9, "q95": 0.95}
Columns = dict[str, Array]
"""Named `[option, year]` arrays."""


def quantiles(values: Array) -> Columns:
    """Quantiles over the last axis. One sort is several times quicker than `np.quantile`."""
    ordered, last = np.sort(values), values.shape[-1] - 1
    found = {}
    for name, level in QUANTILES.items():
        below, part = int(level * last), level * last % 1
        low, high = ordered[..., below], ordered[..., min(below + 1, last)]
        found[name] = low + part * (high - low)
    return found


def mean(name: str, values: Array, suffix: str = "") -> Columns:
    """The mean over replicates, and its standard error."""
    return {f"{name}{suffix}": values.mean(axis=-1), f"{name}_se": standard_error(values)}


def probability(name: str, events: Array) -> Columns:
    """The share of replicates with the event, and its standard error."""
    share = events.mean(axis=-1)
    return {name: share, f"{name}_se": np.sqrt(share * (1 - share) / events.shape[-1])}


def above(name: str, ssb: Array, level: float) -> Columns:
    """The probability of SSB above a level; NaN, and not 0, for a level that is not known."""
    check_finite("paths.ssb", ssb)
    return _if_known(level, probability(name, ssb > level))


def _if_known(level: float, columns: Columns) -> Columns:
    return {name: each * np.nan for name, each in columns.items()} if np.isnan(level) else columns


def variables(paths: Paths, target_f: Array | float) -> Columns:
    """What the projection tables describe. `target_f` is the target F as a multiplier."""
    return {
        "ssb": paths.ssb,
        "catch": paths.catch,
        "biomass": paths.biomass,
        "recruits": paths.recruits,
        "exploitation_rate": ratio(paths.catch, paths.biomass),
        "f_ratio": ratio(paths.f_multiplier, np.reshape(target_f, (-1, 1))),
    }


def means(paths: Paths, rule: ControlRule, target_f: Array | float) -> Columns:
    """Each option's and year's means, and its standing against the rule's thresholds."""
    columns = mean("abc", paths.abc, "_mean")
    unknown = np.full((*paths.catch.shape[:2], 1), np.nan)
    columns |= mean("landings", unknown if paths.landings is None else paths.landings, "_mean")
    for name, values in variables(paths, target_f).items():
        columns |= mean(name, values, "_mean")
    for name, level in {
        "target": rule.sb_target,
        "limit": rule.sb_limit,
        "ban": rule.sb_ban,
    }.items():
        columns |= above(f"p_above_{name}", paths.ssb, level)
    return columns


def summarise(paths: Paths, rule: ControlRule, target_f: Array | float) -> Columns:
    """Those means with their distributions."""
    columns = means(paths, rule, target_f)
    for name, values in variables(paths, target_f).items():
        columns |= {f"{name}_{level}": found for level, found in quantiles(values).items()}
    capped = paths.capped.sum(axis=-1)
    return columns | {"capped": capped, "replicates": np.full(capped.shape, paths.ssb.shape[-1])}


def performance(paths: Paths, well_managed: Array, rule: ControlRule, rule_starts: int) -> Columns:
    """How the rule has done from its first year up to each year; 0 before it starts.

    Catch lost is the share by which the total falls short of `well_managed`, the catches with the
    right model and the same β; a gain is negative. Variation is the total change in catch over
    the total of the catches midway. A stock has recovered once it has been above the target.
    """
    managed = (paths.years >= rule_starts)[:, None]
    total, best = ((catch * managed).cumsum(axis=1) for catch in (paths.catch, well_managed))
    before = np.concatenate([paths.catch[:, :1], paths.catch[:, :-1]], axis=1)
    change, midway = ((each * managed).cumsum(axis=1) for each in steps(paths.catch, before))
    kept = ratio(total.mean(axis=-1), best.mean(axis=-1), 1.0)
    lost_se = ratio(standard_error(total - kept[..., None] * best), best.mean(axis=-1))

    whole = Period(paths, (paths.years[0], paths.years[-1]), Yardsticks(rule.sb_limit))

    def ever(events: Array) -> Array:
        return np.logical_or.accumulate(events & managed, axis=1)

    return {
        **mean("mean_catch", total / np.maximum(managed.cumsum(axis=0), 1)),
        "catch_lost": 1 - kept,
        "catch_lost_se": lost_se,
        **mean("catch_variation", ratio(change, midway)),
        **probability("p_ever_below_limit", ever(whole.below_limit)),
        **_if_known(rule.sb_target, probability("p_recovered", ever(paths.ssb > rule.sb_target))),
    }
