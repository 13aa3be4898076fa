"""Figures of reference periods, fleet control, steepness and dynamic B0."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from matplotlib.figure import Figure

from fishref.reporting.figures import style
from fishref.reporting.figures.drawing import drawings
from fishref.reporting.figures.style import Plot, finish
from fishref.reporting.results import Results
from fishref.reporting.terms import CONTROLS, DEVIATIONS, cuts_of
from fishref.steps.job import StockJob

_MOST_FLEETS = 6


def _periods(r: Results, figure: Figure) -> None:
    _, (ypr, spr, catch), top = r._, figure.subplots(1, 3), r["period_curves"].ypr.max() or 1.0
    for index, (period, rows) in enumerate(r["period_curves"].groupby("period", sort=False)):
        x, colour = rows.f_multiplier, style.colour(index)
        ypr.plot(x, 100 * rows.ypr / top, color=colour, label=_(period))
        spr.plot(x, 100 * rows.spr, color=colour)
        catch.plot(x, rows.catch / r.biomass.divisor, color=colour)
        if rows.female_catch.notna().any():
            catch.plot(
                x,
                rows.female_catch / r.biomass.divisor,
                "--",
                color=colour,
                label=_("Females only"),
            )
    labels = (_("YPR (% of the highest shown)"), _("SPR (% of unfished)"), r.label("catch"))
    for axes, label in zip((ypr, spr, catch), labels, strict=True):
        axes.axvline(1, color="black", linestyle=":", linewidth=0.8)
        finish(axes, _("F / the period's F"), label)
    style.legend(figure)


def _worms(r: Results, control: str, figure: Figure) -> None:
    _, worms, bands = (
        r._,
        r.of("fleet_worms", control, "control"),
        r.of("fleet_intervals", control, "control"),
    )
    judged = r.of("fleet_options", control, "control").query("featured").iloc[-1]
    for axes, name in zip(figure.subplots(1, 2), ("ssb", "biomass"), strict=True):
        label, divisor = r.quantity(name)
        runs = worms.pivot(index="year", columns="replicate", values=name) / divisor
        axes.plot(runs.index, runs, color=style.GREY, linewidth=0.3, alpha=0.5)
        band = bands[(bands.option == judged.option) & (bands.quantity == name)]
        axes.plot(
            band.year, band.estimate / divisor, color=style.BLUE, lw=2, label=_("Without noise")
        )
        for end in (band.lower, band.upper):
            axes.plot(band.year, end / divisor, "--", color=style.BLUE, label=_("90% interval"))
        if judged[name] > 0:
            level = judged[name] / judged[f"{name}_ratio"] / divisor
            axes.axhline(level, color=style.GREEN, linestyle="-.", label=_("Criterion"))
        finish(axes, _("Year"), label, whole_x=True)
    style.legend(figure)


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
    right.plot(past.year, 100 * past.depletion, "k-")
    right.plot(past.year, 100 * past.ssb_msy / past.ssb_unfished, "k:")
    finish(right, _("Year"), _("SSB (% of dynamic B0)"), whole_x=True)
    style.legend(figure, 4)


def _steepness(r: Results, figure: Figure) -> None:
    _, profile, bias = r._, r["steepness_profile"], r["steepness_bias"]
    axes, *others = figure.subplots(1, 1 + bool(len(bias)), squeeze=False)[0]
    axes.plot(profile.steepness, profile["drop"])
    axes.axhline(1.92, color=style.GREY, linestyle="--", linewidth=0.8)
    axes.set_ylim(0, min(max(profile["drop"].max(), 2.5), 12))
    finish(axes, _("Steepness"), _("Log-likelihood below the best"))
    for axes in others:
        axes.axline((1, 1), slope=1, color=style.GREY, linewidth=0.8)
        for index, (kind, rows) in enumerate(bias.groupby("deviations", sort=False)):
            x, colour = rows.true_steepness + 0.012 * (index - 0.5), style.colour(index)
            axes.vlines(x, rows.q10, rows.q90, colour)
            axes.plot(
                x, rows.q50, style.marker(index), color=colour, ms=5, label=_(DEVIATIONS[kind])
            )
        axes.set_ylim(0.2, 1.03)
        finish(axes, _("True steepness"), _("Estimated steepness"), from_zero=False)
        style.legend(figure)


def _plots(r: Results) -> Iterator[Plot]:
    """Those whose tables have rows."""
    _ = r._
    if len(r["period_curves"]):
        caption = _(
            "Yield and SPR per recruit, and equilibrium yield, with each period's selectivity."
        )
        yield Plot("periods", "periods", "", caption, ("period_curves",), partial(_periods, r), 2.8)
    for control in r.distinct("fleet_worms", "control"):
        option = r.of("fleet_options", control, "control").query("featured").iloc[0]
        cuts = ", ".join(
            f"{fleet} −{option[column]:,g}" for column, fleet in cuts_of(r, control).items()
        )
        caption = _(
            "{control} with the cuts {cuts}: stochastic runs and the band that holds 90% of them.",
            control=_(CONTROLS[control]),
            cuts=cuts,
        )
        tables = ("fleet_worms", "fleet_intervals")
        yield Plot(
            f"worms_{control}", "worms", control, caption, tables, partial(_worms, r, control), 3
        )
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
    if len(r["steepness_profile"]):
        caption = _(
            "The likelihood profile of steepness with its 95% level, and any simulated estimates "
            "(median and 80% range)."
        )
        tables = ("steepness_profile", "steepness_bias")
        yield Plot("steepness", "steepness", "", caption, tables, partial(_steepness, r), 2.9)


def run(job: StockJob) -> None:
    """Make `tuna_drawings`."""
    r = Results(job)
    job.add_rows("tuna_drawings", drawings(r, _plots(r), job.config.simulated))
