"""Each answer against the stock's own past, as a review panel would check it.

docs/plausibility.md says how the bounds were set. A check that the input cannot support is `None`.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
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
