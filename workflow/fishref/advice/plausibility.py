"""Each answer against the stock's own past, as a review panel would check it.

docs/plausibility.md says how the bounds were set. A check that the input cannot support is `None`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.lib.stride_tricks import sliding_window_view

from fishref.arrays import Array, ratio
from fishref.model.recruits import Recruitment
from fishref.model.stock import History
from fishref.notes import Note, phrase, warning

FEWEST_YEARS = 10
B0_OVER_MEAN_SSB = 0.9
MSY_OVER_BORNE_CATCH = 1 / 3
LIMIT_OVER_LOWEST_SSB = 0.15
TARGET_OVER_HIGHEST_SSB = 3.0
ABC_FACTOR = 4.0
LIMIT_OVER_B0 = 0.02
ABC_OVER_FORECAST = 1.25
UNCUT_ABC_OVER_BORNE_CATCH = 0.2
SHARE_OF_BIOMASS = 0.5
AGAINST_BY_CHANCE = 0.025
FEWEST_INDEX_VALUES = 5
MEAN_RECRUITS_FACTOR = 1.75
DRIFT = 0.1
OWN_MODEL_FACTOR = 1.05
OTHER_MODEL_FACTOR = 2.0
CHANCE_SHARE = 0.05
RHO_SHORT_LIVED, RHO_LONG_LIVED = (-0.22, 0.30), (-0.15, 0.20)
SHORT_LIFE = 5
"""A generation time in years."""
_MEDIAN_MATTERS = 0.2


@dataclass(frozen=True)
class Check:
    """`finding` says what was measured, and `remedy` the likely cause of a failure and its key."""

    name: str
    value: float
    bound: float
    passed: bool
    finding: Note
    remedy: str


@dataclass(frozen=True)
class Advised:
    """The featured ABC, and the mean future that goes with it.

    `f_ratio` is the ABC's F over the rule's full F. `is_cut` is as in `abc_jump`. The arrays are by
    projected year.
    """

    year: int
    abc: float
    ssb: float
    f_ratio: float
    is_cut: bool
    years: Array
    catches: Array
    biomass: Array


def _times(value: float) -> str:
    return f"{value:.2g}" if value < 10 else f"{value:,.0f}"


def _at_least(name: str, value: float, bound: float, finding: Note, remedy: str) -> Check:
    return Check(name, value, bound, bool(value >= bound), finding, remedy)


def _at_most(name: str, value: float, bound: float, finding: Note, remedy: str) -> Check:
    return Check(name, value, bound, bool(value <= bound), finding, remedy)


def _within(name: str, value: float, factor: float, finding: Note, remedy: str) -> Check:
    """A ratio that may err either way. Its bound is the one on its own side of 1."""
    if value < 1:
        return _at_least(name, value, 1 / factor, finding, remedy)
    return _at_most(name, value, factor, finding, remedy)


def _known(values: Array) -> Array | None:
    values = values[values > 0]
    return values if len(values) >= FEWEST_YEARS else None


_TOO_LOW = phrase(
    "Future recruitment is probably set too low. If `mean_correction` is well below 1, try "
    "`recruitment.curve_gives: median`; otherwise another curve in `scenarios`, or other "
    "`biology_years`."
)


def b0_below_history(b0: float, ssb: Array) -> Check | None:
    """An unfished stock should be at least as large as the fished one has been on average."""
    if (known := _known(ssb)) is None:
        return None
    value = float(b0 / known.mean())
    finding = warning(
        "The unfished SSB is {times} times the mean assessed SSB.", times=_times(value)
    )
    return _at_least("b0_below_history", value, B0_OVER_MEAN_SSB, finding, _TOO_LOW)


def borne_catch(history: History, counted: Array) -> float:
    """The median catch of the ten-year periods over which SSB did not fall; NaN without any."""
    if len(history.years) <= FEWEST_YEARS:
        return np.nan
    catch = np.where(counted, history.catch, np.nan)[:-1]
    means = sliding_window_view(catch, FEWEST_YEARS).mean(axis=1)
    borne = means[(history.ssb[FEWEST_YEARS:] >= history.ssb[:-FEWEST_YEARS]) & (means > 0)]
    return float(np.median(borne)) if len(borne) else np.nan


def msy_below_history(msy: float, history: History, counted: Array) -> Check | None:
    """The stock cannot have borne for years much more than its MSY."""
    value = msy / borne_catch(history, counted)
    if np.isnan(value):
        return None
    finding = warning(
        "MSY is {times} times the catch that the stock has borne for ten years at a time without "
        "declining.",
        times=_times(value),
    )
    return _at_least("msy_below_history", value, MSY_OVER_BORNE_CATCH, finding, _TOO_LOW)


def limit_below_data(sb_limit: float, ssb: Array) -> Check | None:
    """A limit far below any SSB seen rests on the curve alone."""
    if (known := _known(ssb)) is None:
        return None
    value = float(sb_limit / known.min())
    finding = warning("The limit is {share} of the lowest SSB ever assessed.", share=f"{value:.0%}")
    remedy = phrase(
        "That is beyond the data, where nobody has seen how the stock recruits. Try the hockey "
        "stick in `scenarios`, or a higher `control_rule.sb_limit`."
    )
    return _at_least("limit_below_data", value, LIMIT_OVER_LOWEST_SSB, finding, remedy)


def limit_near_zero(sb_limit: float, b0: float) -> Check | None:
    """A limit at a hundredth of the unfished SSB protects nothing, whatever the past shows."""
    if not b0 > 0:
        return None
    value = float(sb_limit / b0)
    finding = warning("The limit is {share} of the unfished SSB.", share=f"{value:.1%}")
    remedy = phrase(
        "The rule would not cut F until the stock is nearly gone. The curve is probably too steep "
        "to give a limit. Give a higher `control_rule.sb_limit`, such as `0.1B0`."
    )
    return _at_least("limit_near_zero", value, LIMIT_OVER_B0, finding, remedy)


def target_above_data(sb_target: float, ssb: Array) -> Check | None:
    """So does a target far above any."""
    if (known := _known(ssb)) is None:
        return None
    value = float(sb_target / known.max())
    finding = warning(
        "The target is {times} times the highest SSB ever assessed.", times=_times(value)
    )
    remedy = phrase(
        "It rests on the curve beyond the data, and on fish that grow as well in a far larger "
        "stock. Try another curve in `scenarios`, `biology.density_dependent`, or a lower "
        "`control_rule.sb_target`."
    )
    return _at_most("target_above_data", value, TARGET_OVER_HIGHEST_SSB, finding, remedy)


def abc_jump(abc: float, catches: Array, is_cut: bool = False) -> Check | None:
    """The ABC against the range of the last three years' catches.

    Where the rule `is_cut`, because β is 0 or SSB is below the limit, any fall is its purpose.
    """
    recent = catches[-3:][catches[-3:] > 0]
    if not len(recent):
        return None
    value = float(abc / np.clip(abc, recent.min(), recent.max()))
    finding = warning(
        "The ABC is {times} times the nearest catch of the last three assessed years.",
        times=_times(value),
    )
    remedy = phrase(
        "Unless the stock's status explains that, the reference points or the last year classes "
        "are in doubt. Check `scenarios` and `f_current_years`."
    )
    if is_cut and value < 1:
        return _at_least("abc_jump", value, 0.0, finding, remedy)
    return _within("abc_jump", value, ABC_FACTOR, finding, remedy)


def abc_below_history(advised: Advised, history: History, counted: Array) -> Check | None:
    """The ABC without the rule's cut in F, against the catch that the stock has borne.

    A stock that has only declined has borne at most the lowest of its ten-year mean catches.
    """
    borne = borne_catch(history, counted)
    if np.isnan(borne) and (known := _known(history.catch[counted])) is not None:
        borne = float(sliding_window_view(known, FEWEST_YEARS).mean(axis=1).min())
    if not (advised.f_ratio > 0 and borne > 0):
        return None
    value = advised.abc / min(advised.f_ratio, 1) / borne
    finding = warning(
        "Without the rule's cut in F, the ABC would be {times} times the catch that the stock has "
        "borne for ten years at a time.",
        times=_times(value),
    )
    remedy = phrase(
        "Unless the stock has collapsed, its recent numbers or the target F are too low. Check the "
        "last years of the assessment, its indices, and `scenarios`."
    )
    return _at_least("abc_below_history", value, UNCUT_ABC_OVER_BORNE_CATCH, finding, remedy)


def abc_against_forecast(advised: Advised, forecast: Mapping[str, Sequence[float]]) -> Check | None:
    """The ABC against the model's own OFL or forecast catch, whichever is larger.

    Where the model's year is another, or its catches until then are not ours, the difference in
    SSB may explain a gap. It is allowed for, but never widens the gap.
    """
    if not forecast:
        return None
    years, ofl, catch, ssb = (np.array(forecast[key]) for key in ("year", "ofl", "catch", "ssb"))
    theirs = np.maximum(ofl, catch)
    row = int(np.argmin(np.where(theirs > 0, abs(years - advised.year), np.inf)))
    value = float(advised.abc / theirs[row])
    said = {"times": _times(value), "catch": f"{theirs[row]:,.6g}", "year": int(years[row])}
    finding = warning(
        "The ABC is {times} times the model's own OFL or forecast catch of {catch} for {year}.",
        **said,
    )
    more_caught = catch[:row].sum() - advised.catches[advised.years < advised.year].sum()
    size = float(ratio(advised.ssb, ssb[row], 1.0))
    has_cause = years[row] != advised.year or (size - 1) * more_caught > 0
    if has_cause and size > 0 and (size - 1) * (value - 1) > 0:
        if years[row] == advised.year:  # SSB differs by no more than the catches can account for
            reach = 1 + abs(more_caught) / advised.biomass[advised.years == advised.year].sum()
            size = float(np.clip(size, 1 / reach**2, reach**2))
        value /= min(size, value, key=lambda factor: abs(np.log(max(factor, 1e-300)))) or 1
        finding = warning(
            "The ABC is {times} times the model's own OFL or forecast catch of {catch} for {year}, "
            "or {allowed} times after allowing for the other year or the catches before it.",
            allowed=_times(value),
            **said,
        )
    remedy = phrase(
        "The rule's F or the future's recruitment is not the model's. Unless the model's forecast "
        "is for another F than its limit, check the rule's F, `scenarios` and `f_current_years`."
    )
    if value < 1:
        least = 0.0 if advised.is_cut else min(advised.f_ratio, 1) / ABC_FACTOR
        return _at_least("abc_against_forecast", value, least, finding, remedy)
    return _at_most("abc_against_forecast", value, ABC_OVER_FORECAST, finding, remedy)


def rule_takes_most(advised: Advised) -> Check | None:
    """The largest share of the mean biomass that the rule takes in a year."""
    ruled = (advised.years >= advised.year) & (advised.biomass > 0)
    if not ruled.any():
        return None
    catches = np.where(advised.years == advised.year, advised.abc, advised.catches)
    shares = catches[ruled] / advised.biomass[ruled]
    finding = warning(
        "In {year} the rule takes {share} of the biomass at the start of the year.",
        year=advised.years[ruled][shares.argmax()],
        share=f"{shares.max():.0%}",
    )
    remedy = phrase(
        "Only fish that grow very fast within the year can bear that. The curve is probably too "
        "steep to limit F. Try another curve in `scenarios`, or give the rule a lower F."
    )
    return _at_most("rule_takes_most", float(shares.max()), SHARE_OF_BIOMASS, finding, remedy)


def index_against_fit(indices: Mapping[str, tuple[Array, Array]]) -> Check | None:
    """The index that runs most clearly against what it measures in the VPA.

    Each has its values and the VPA's. The bound is the correlation of logs that an index without
    any signal would seldom fall below.
    """
    remedy = phrase(
        "It falls where the stock rises, and the fit cannot follow it. Check its values, its years "
        "and what it measures, or take it out of `assessment.vpa.indices`."
    )
    made = []
    for name, pair in indices.items():
        values = np.array(pair, dtype=float)
        logs = np.log(values[:, (values > 0).all(axis=0)])
        if logs.shape[1] < FEWEST_INDEX_VALUES or np.ptp(logs, axis=1).min() < 1e-9:
            continue
        value, freedom = float(np.corrcoef(logs)[0, 1]), logs.shape[1] - 2
        t = scipy.special.stdtrit(freedom, AGAINST_BY_CHANCE)
        finding = warning(
            "The index {index} has a correlation of {correlation} with the VPA's estimate of it.",
            index=name,
            correlation=f"{value:+.2f}",
        )
        bound = float(t / np.sqrt(freedom + t**2))
        made.append(_at_least("index_against_fit", value, bound, finding, remedy))
    return min(made, key=lambda check: check.value - check.bound, default=None)


def mean_correction(recruitment: Recruitment, ssb: Array, recruits: Array) -> Check | None:
    """Mean simulated recruitment against the observed mean, at the observed SSBs."""
    if not len(ssb):
        return None
    means = [np.mean(m.curve(ssb, m.a, m.b)) for m in recruitment.on_average().models]
    value = float(np.average(means, weights=recruitment.weights) / recruits.mean())
    finding = warning(
        "At the assessed SSBs, mean simulated recruitment is {times} times the assessed mean.",
        times=_times(value),
    )
    if value > 1:
        remedy = phrase(
            "A few very poor year classes may have inflated the sd, or the curve is too high. Try "
            "`recruitment.curve_gives: mean`, `deviations: resample` or `recruitment.exclude`."
        )
    elif any(
        m.curve_gives == "mean" and m.log_mean() > _MEDIAN_MATTERS for m in recruitment.models
    ):
        remedy = phrase(
            "A fitted curve is the median of recruitment, and at a large sd taking it for the mean "
            "loses the big year classes. Try `recruitment.curve_gives: median`."
        )
    else:
        remedy = phrase(
            "The curve lies below the assessed recruits. Check any `parameters` given, or try "
            "`deviations: resample` or another curve in `scenarios`."
        )
    return _within("mean_correction", value, MEAN_RECRUITS_FACTOR, finding, remedy)


def not_converged(moved: Mapping[str, float]) -> Check | None:
    """How far the rule's points move, beyond Monte Carlo error, in a longer run."""
    if not moved:
        return None
    point = max(moved, key=lambda name: moved[name])
    finding = warning(
        "In a run three times as long, the SSB at {point} moves by {share} beyond its Monte Carlo "
        "error.",
        point=point,
        share=f"{moved[point]:.0%}",
    )
    remedy = phrase(
        "The stock had not settled, so the point depends on where the run began. Raise "
        "`reference_points.years`."
    )
    return _at_most("not_converged", moved[point], DRIFT, finding, remedy)


def differs_from_model(
    ours: Mapping[str, float], theirs: Mapping[str, float], is_own_model: bool
) -> Check | None:
    """The quantity that lies furthest out, against the input's own value of it.

    The assessed `SSB` must agree closely, and so must all under the assessment's own model.
    Another curve's shape moves `SBmsy` by right, so only its `B0` and `MSY` are compared.
    """
    theirs = {name: value for name, value in theirs.items() if is_own_model or name != "SBmsy"}
    ratios = {k: float(ratio(ours[k], theirs[k])) for k in ours if theirs.get(k, 0) > 0}
    if not ratios:
        return None
    close = {name: is_own_model or name == "SSB" for name in ratios}
    factors = {k: OWN_MODEL_FACTOR if close[k] else OTHER_MODEL_FACTOR for k in ratios}
    name = max(ratios, key=lambda k: abs(np.log(max(ratios[k], 1e-300)) / np.log(factors[k])))
    finding = warning(
        "{quantity} is {times} times what the input itself reports.",
        quantity=name,
        times=f"{ratios[name]:.3g}",
    )
    if name == "SSB":
        remedy = phrase(
            "Either the input was not read as its model meant it, or what it calls SSB is "
            "something else. Check the notes on what was read, and `assessment.f_before_spawning`."
        )
    elif is_own_model:
        remedy = phrase(
            "The input was not read as its model meant it, or the settings depart from it. Check "
            "the notes on what was read, `biology` and `biology_years`."
        )
    else:
        remedy = phrase(
            "This scenario's recruitment is far from the assessment's. Prefer the scenario "
            "`assessment`, or try `recruitment.curve_gives: median`."
        )
    return _within("differs_from_model", ratios[name], factors[name], finding, remedy)


def shift_by_chance(model: str, share: float) -> Check:
    """A 5% test: the share of series without a shift in which the search gains as much."""
    finding = warning(
        "In {share} of the series that were simulated without a shift, the same search gains as "
        "much as {model} does.",
        share=f"{share:.1%}",
        model=model,
    )
    remedy = phrase(
        "The shift may be chance. Unless other evidence supports it, take a model without regimes "
        "with `select.shifts: []`."
    )
    return _at_most("shift_by_chance", share, CHANCE_SHARE, finding, remedy)


def retrospective(rho: float, generation_time: float) -> Check | None:
    """Mohn's ρ of SSB, within the usual rule of thumb for the stock's length of life."""
    if np.isnan(rho):
        return None
    low, high = RHO_SHORT_LIVED if generation_time <= SHORT_LIFE else RHO_LONG_LIVED
    finding = warning("Mohn's ρ of the VPA's SSB is {rho}.", rho=f"{rho:+.2f}")
    remedy = phrase(
        "Each new year moves the recent SSB the same way, so today's is likely out too. Look for "
        "unreported catch or a change in M or catchability, or try `assessment.vpa.ridge: choose`."
    )
    if rho < 0:
        return _at_least("retrospective", rho, low, finding, remedy)
    return _at_most("retrospective", rho, high, finding, remedy)
