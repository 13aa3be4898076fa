"""Figures of steepness, regimes and dynamic B0."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from matplotlib.figure import Figure

from fishref.reporting.figures import style
from fishref.reporting.figures.style import Plot, finish
from fishref.reporting.results import Results
from fishref.reporting.terms import DEVIATIONS

_MOST_FLEETS = 6


def _dynamic(r: Results, figure: Figure) -> None:
    _, past, divisor = r._, r["dynamic_b0"], r.ssb.divisor
    left, right = figure.subplots(1, 2)
    lost = r["fleet_impact"].pivot(index="year", columns="fleet", values="ssb_lost")
    lost = lost[lost.sum().sort_values(ascending=False, kind="stable").index]
    bands = {name: lost[name] for name in lost.columns[:_MOST_FLEETS]}
    if lost.shape[1] > _MOST_FLEETS:
        bands[_("Other fleets")] = lost.iloc[:, _MOST_FLEETS:].sum(axis=1)
    labels = ["", *(bands if len(bands) > 1 else [_("Lost to fishing")])]
    stacks = np.array([past.ssb, *bands.values()]) / divisor
    left.stackplot(past.year, stacks, labels=labels, colors=["white", *style.COLOURS], alpha=0.6)
    left.plot(past.year, past.ssb / divisor, "k-", label=_("Assessed years"))
    left.plot(past.year, past.ssb_unfished / divisor, "k--", label=_("Dynamic B0"))
    left.plot(past.year, past.ssb_msy / divisor, "k:", label=_("Dynamic SBmsy"))
    finish(left, _("Year"), r.label("ssb"), whole_x=True)
    for shares, dash, colour, label in (
        (past.depletion, "-", style.PURPLE, _("SSB / dynamic B0")),
        (past.static_depletion, "-", style.GREEN, "SSB / S0"),
        (past.static_depletion_msy, "--", style.GREEN, "Smsy / S0"),
    ):
        right.plot(past.year, 100 * shares, dash, color=colour, label=label)
    right.plot(past.year, 100 * past.ssb_msy / past.ssb_unfished, "k:")
    finish(right, _("Year"), _("SSB (% of unfished)"), whole_x=True)
    style.legend(figure, 4)


def _likelihoods(r: Results, figure: Figure) -> None:
    _, labels = r._, {"steepness": r._("Steepness"), "sd": r._("Recruitment sd")}
    names, bias = [name for name in labels if len(r[f"{name}_profile"])], r["steepness_bias"]
    panels = figure.subplots(1, len(names) + bool(len(bias)), squeeze=False)[0]
    for axes, name in zip(panels, names, strict=False):
        profile = r[f"{name}_profile"]
        axes.plot(profile[name], profile["drop"], color="black")
        axes.axhline(1.92, color=style.GREY, linestyle="--", linewidth=0.8)
        axes.set_ylim(0, min(max(profile["drop"].max(), 2.5), 12))
        finish(axes, labels[name], _("Log-likelihood below the best"))
    for axes in panels[len(names) :]:
        axes.axline((1, 1), slope=1, color=style.GREY, linewidth=0.8)
        for index, (kind, rows) in enumerate(bias.groupby("deviations", sort=False)):
            x, colour = rows.true_steepness + 0.012 * (index - 1), style.colour(index)
            axes.vlines(x, rows.q10, rows.q90, colour)
            axes.plot(
                x, rows.q50, style.marker(index), color=colour, ms=5, label=_(DEVIATIONS[kind])
            )
        axes.set(xlim=(min(bias.true_steepness.min() - 0.05, 0.7), 1.05), ylim=(0.2, 1.03))
        finish(axes, _("True steepness"), _("Estimated steepness"), from_zero=False)
        style.legend(figure)


def _yield_curves(r: Results, figure: Figure) -> None:
    _, (catch, ssb) = r._, figure.subplots(1, 2)
    peaks = r.of("management_quantities", "steepness", "varied").set_index("value")
    for index, (steepness, rows) in enumerate(r["steepness_curves"].groupby("steepness")):
        colour, peak = style.colour(index), peaks.loc[steepness]
        label = f"{_('Steepness')} {steepness:g}"
        catch.plot(rows.f_multiplier, rows.catch / r.biomass.divisor, color=colour, label=label)
        ssb.plot(rows.f_multiplier, 100 * rows.ssb_over_s0, color=colour)
        if peak.f_multiplier <= rows.f_multiplier.max():
            catch.plot(peak.f_multiplier, peak.msy / r.biomass.divisor, "o", color=colour, ms=5)
            ssb.plot(peak.f_multiplier, 100 * peak.s_msy_over_s0, "o", color=colour, ms=5)
    for axes, label in ((catch, r.label("catch")), (ssb, _("SSB (% of unfished)"))):
        axes.axvline(1, color="black", linestyle=":", linewidth=0.8)
        finish(axes, _("F / current F"), label)
    style.legend(figure)


def _regimes(r: Results, figure: Figure) -> None:
    axes, history, (label, divisor) = figure.subplots(), r["history"], r.quantity("recruits")
    axes.plot(history.year, history.recruits / divisor, "-o", color=style.GREY, lw=0.8, ms=2)
    for row in r["recruitment_regimes"].itertuples():
        ends, level = [row.first_year - 0.5, row.last_year + 0.5], row.recruits / divisor
        axes.plot(ends, [level] * 2, color=style.VERMILION, linewidth=2)
        box = {"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 1}
        text, place = f"× {row.ratio:.2f}", (np.mean(ends), level)
        axes.annotate(text, place, (0, 5), textcoords="offset points", ha="center", bbox=box)
    finish(axes, r._("Year"), label, whole_x=True)


def plots(r: Results) -> Iterator[Plot]:
    """Those whose tables have rows."""
    _ = r._
    if len(r["dynamic_b0"]):
        caption = _(
            "SSB as assessed, as it would have been without fishing and at Fmsy, and the part "
            "lost to each fleet."
        )
        yield Plot(
            "dynamic_b0",
            "dynamic_b0",
            "",
            caption,
            ("dynamic_b0", "fleet_impact"),
            partial(_dynamic, r),
            3.6,
        )
    if len(r["steepness_curves"]):
        caption = _("Equilibrium yield and SSB for each steepness. The dots mark MSY.")
        tables = ("steepness_curves", "management_quantities")
        draw = partial(_yield_curves, r)
        yield Plot("steepness_curves", "steepness", "", caption, tables, draw, 2.9)
    if len(r["steepness_profile"]) or len(r["sd_profile"]):
        caption = _(
            "Likelihood profiles with their 95% level, and any simulated estimates of steepness "
            "(median and 80% range)."
        )
        sources = ("steepness_profile", "sd_profile", "steepness_bias")
        yield Plot("steepness", "steepness", "", caption, sources, partial(_likelihoods, r), 2.9)
    if r["recruitment_regimes"].recruits.notna().any():
        caption = _("Recruitment, with each period's mean and its ratio to the mean of all years.")
        tables, draw = ("recruitment_regimes", "history"), partial(_regimes, r)
        yield Plot("recruitment_regimes", "dynamic_b0", "", caption, tables, draw, 2.6)
