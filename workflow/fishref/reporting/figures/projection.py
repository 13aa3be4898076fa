"""Figures of each scenario's yield curve, rule and projections."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.figure import Figure

from fishref.reporting.figures import style
from fishref.reporting.figures.drawing import Drawings
from fishref.reporting.figures.marks import Kind, fan, for_each_scenario, thresholds
from fishref.reporting.figures.style import Plot, finish
from fishref.reporting.results import Results

_MOST_AGE_BANDS = 9


def _yield_curve(r: Results, scenario: str, figure: Figure) -> None:
    _, axes, x, y = r._, figure.subplots(), r.ssb.divisor, r.biomass.divisor
    table = r.of("yield_at_age", scenario).pivot(
        index=["f_multiplier", "ssb"], columns="age", values="catch"
    )
    ssb, ages = table.index.get_level_values("ssb") / x, table.columns.to_numpy()
    bands = np.array_split(ages, min(len(ages), _MOST_AGE_BANDS))
    names = [f"{band[0]}–{band[-1]}" if len(band) > 1 else str(band[0]) for band in bands]
    names[-1] += "+" * r.stock.ages().plus_group
    shades = mpl.colormaps["Blues"](np.linspace(0.15, 0.85, len(bands)))
    stacks = [table[band].sum(axis=1) / y for band in bands]
    labels = [_("Age {age}", age=name) for name in names]
    axes.stackplot(ssb, stacks, labels=labels, colors=shades, edgecolor="white", linewidth=0.4)
    past = r["history"].dropna(subset=["ssb", "catch"])
    if len(past):
        look: dict[str, Any] = {"color": "black", "linewidth": 0.5, "markersize": 2}
        axes.plot(past.ssb / x, past.catch / y, "-o", label=_("Assessed years"), **look)
        last = past.iloc[-1]
        axes.plot(last.ssb / x, last.catch / y, "ko", mfc="white", ms=6, label=f"{last.year:.0f}")
    path = r.featured("projection", scenario) if len(r["headlines"]) else r["projection"]
    if len(path):
        label = _("Projected, β = {beta}", beta=f"{r.beta:g}")
        axes.plot(path.ssb_mean / x, path.catch_mean / y, "-^", color=style.PURPLE, label=label)
    thresholds(r, scenario, axes, x)
    axes.set_xlim(0, 1.03 * ssb.max() or 1)
    finish(axes, r.label("ssb"), r.label("catch"))
    style.legend(figure, 6)


def _rule(r: Results, scenario: str, figure: Figure) -> None:
    curve = r.featured("rule_curve", scenario)
    panels = figure.subplots(1, 2)
    panels[0].axhline(1, color=style.GREY, linewidth=0.8)
    for axes, name in zip(panels, ("f_ratio", "catch"), strict=True):
        label, divisor = r.quantity(name)
        x, y = curve.ssb / r.ssb.divisor, curve[name] / divisor
        axes.plot(x, y, color="black", linewidth=2, label=f"β = {r.beta:g}")
        thresholds(r, scenario, axes, r.ssb.divisor)
        axes.set_xlim(left=0)
        finish(axes, r.label("ssb"), label)
    style.legend(figure)


def _projection(r: Results, scenario: str, figure: Figure) -> None:
    _, past = (
        r._,
        r["history"].tail(20).merge(r.of("kobe", scenario)[["year", "f_ratio"]], how="left"),
    )
    past["exploitation_rate"] = past.catch / past.biomass
    names = ("ssb", "catch", "recruits", "biomass", "exploitation_rate", "f_ratio")
    rule = r.of("control_rules", scenario).iloc[0]
    targets = {"catch": rule.catch, "exploitation_rate": rule.exploitation_rate, "f_ratio": 1}
    for axes, name in zip(figure.subplots(3, 2).flat, names, strict=True):
        label, divisor = r.quantity(name)
        fan(
            axes,
            r.featured("projection", scenario),
            name,
            divisor,
            0,
            _("Rule, β = {beta}", beta=f"{r.beta:g}"),
        )
        fan(axes, r.of("projection_current_f", scenario), name, divisor, 1, _("Current F"))
        for _replicate, path in r.featured("projection_paths", scenario).groupby("replicate"):
            axes.plot(path.year, path[name] / divisor, color=style.BLUE, linewidth=0.4)
        axes.plot(past.year, past[name] / divisor, "k-o", ms=1.5, lw=1, label=_("Assessed years"))
        if name == "ssb":
            thresholds(r, scenario, axes, divisor, upright=False)
        elif name in targets:
            axes.axhline(targets[name] / divisor, color=style.GREEN, linestyle="--", linewidth=1.2)
        finish(axes, _("Year"), label, whole_x=True)
    style.legend(figure, 6)


def _summary(r: Results, scenario: str, figure: Figure) -> None:
    _, past, future = r._, r["history"].tail(30), r.featured("projection", scenario)
    future = future[future.year <= r["headlines"].goal_year.iloc[0] + 5]
    size, catch = figure.subplots(1, 2)
    for axes, name in ((size, "ssb"), (catch, "catch")):
        label, divisor = r.quantity(name)
        axes.plot(past.year, past[name] / divisor, "k-o", ms=1.5, lw=1, label=_("Assessed years"))
        fan(axes, future, name, divisor, 0, _("Rule, β = {beta}", beta=f"{r.beta:g}"))
        finish(axes, _("Year"), label, whole_x=True)
    thresholds(r, scenario, size, r.ssb.divisor, upright=False)
    advice = r["headlines"].iloc[0]
    catch.plot(
        advice.abc_year,
        advice.abc / r.biomass.divisor,
        "D",
        color=style.PURPLE,
        ms=6,
        label="ABC",
    )
    style.legend(figure, 6)


def _plots(r: Results) -> Iterator[Plot]:
    _ = r._
    kinds: dict[str, Kind] = {
        "yield_curve": (
            _yield_curve,
            ("yield_at_age", "control_rules", "history", "projection"),
            3.6,
            _("Long-term mean catch by age against long-term mean SSB."),
        ),
        "rule": (
            _rule,
            ("rule_curve", "control_rules"),
            2.7,
            _(
                "The harvest control rule as F, and as the catch from a stock of equilibrium "
                "age composition."
            ),
        ),
        "projection": (
            _projection,
            ("projection", "projection_current_f", "projection_paths", "history"),
            6.3,
            _("Projected means, 90% bands and three example paths. Green dashes mark the targets."),
        ),
    }
    yield from for_each_scenario(r, kinds)
    if len(r["headlines"]):
        caption = _("SSB and catch as assessed, and under the rule as means with 90% bands.")
        tables = ("history", "projection", "advice")
        yield Plot("summary", "summary", "", caption, tables, partial(_summary, r, r.lead), 3.1)


def run(r: Results) -> Drawings:
    """Those that the stock has tables for."""
    return Drawings(r, "projection_drawings", _plots(r))
