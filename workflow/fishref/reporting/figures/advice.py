"""Figures of the reference points, the rule, the projections and the MSE."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fishref.reporting.figures import style
from fishref.reporting.figures.style import Plot, finish
from fishref.reporting.results import Results

_MOST_AGE_BANDS = 9


def thresholds(r: Results, scenario: str, axes: Axes, divisor: float, upright: bool = True) -> None:
    """Draw the scenario's target, limit and ban."""
    _ = r._
    for rule in r.of("control_rules", scenario).itertuples():
        for level, label, colour, dash in (
            (rule.sb_target, _("Target"), style.GREEN, "--"),
            (rule.sb_limit, _("Limit"), style.ORANGE, "-."),
            (rule.sb_ban, _("Ban"), style.VERMILION, ":"),
        ):
            line = axes.axvline if upright else axes.axhline
            line(level / divisor, color=colour, linestyle=dash, linewidth=1.2, label=label)


def _yield_curve(r: Results, scenario: str, figure: Figure) -> None:
    _, axes, x, y = r._, figure.subplots(), r.ssb.divisor, r.biomass.divisor
    table = r.of("yield_at_age", scenario).pivot(
        index=["f_multiplier", "ssb"], columns="age", values="catch"
    )
    ssb, ages = table.index.get_level_values("ssb") / x, table.columns.to_numpy()
    bands = np.array_split(ages, min(len(ages), _MOST_AGE_BANDS))
    names = [f"{band[0]}–{band[-1]}" if len(band) > 1 else str(band[0]) for band in bands]
    names[-1] += "+" * r.job.stock.ages().plus_group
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
    thresholds(r, scenario, axes, x)
    axes.set_xlim(0, 1.03 * ssb.max() or 1)
    finish(axes, r.label("ssb"), r.label("catch"))
    style.legend(figure, 6)


def _kobe(r: Results, scenario: str, figure: Figure) -> None:
    _, table = r._, r.of("kobe", scenario)
    target = r.of("control_rules", scenario).sb_target.iloc[0]
    labels = {
        "f_ratio": _("F / target F"),
        "exploitation_ratio": _("Exploitation rate / its target"),
    }
    for axes, (name, label) in zip(figure.subplots(1, 2), labels.items(), strict=True):
        right, top = (1.08 * np.nanmax([1.85, *table[column]]) for column in ("ssb_ratio", name))
        for x, y, colour in (
            ((1, right), (0, 1), style.SKY),
            ((0, 1), (1, top), style.VERMILION),
            ((0, 1), (0, 1), style.YELLOW),
            ((1, right), (1, top), style.YELLOW),
        ):
            axes.fill_between(x, y[0], y[1], color=colour, alpha=0.22, linewidth=0)
        thresholds(r, scenario, axes, target or 1.0)
        axes.plot(table.ssb_ratio, table[name], "-o", color="black", linewidth=0.6, markersize=2)
        for row in table.iloc[sorted({0, len(table) - 1})].itertuples():
            place = (row.ssb_ratio, getattr(row, name))
            axes.plot(*place, "ko", mfc="white" if row.year == table.year.max() else "black", ms=6)
            box = {"facecolor": "white", "alpha": 0.75, "linewidth": 0, "pad": 1}
            axes.annotate(str(row.year), place, (6, 5), textcoords="offset points", bbox=box)
        axes.set(xlim=(0, right), ylim=(0, top))
        finish(axes, _("SSB / target SSB"), label)
    style.legend(figure)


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


def fan(axes: Axes, rows: pd.DataFrame, name: str, divisor: float, index: int, label: str) -> None:
    """Draw a mean with its 90% band."""
    colour = (style.BLUE, style.PURPLE, style.GREY, style.SKY, "black")[index % 5]
    low, high = rows[f"{name}_q05"] / divisor, rows[f"{name}_q95"] / divisor
    axes.fill_between(rows.year, low, high, color=colour, alpha=0.16, linewidth=0)
    dash = ("-", "--", "-.", ":")[index % 4]
    axes.plot(rows.year, rows[f"{name}_mean"] / divisor, dash, color=colour, lw=1.8, label=label)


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


def _mse(r: Results, truth: str, figure: Figure) -> None:
    _, table = r._, r.of("mse", truth, "truth")
    groups = table[table.beta == r.beta].groupby("assumed", sort=False)
    for axes, name in zip(figure.subplots(1, 2), ("ssb", "catch"), strict=True):
        label, divisor = r.quantity(name)
        for index, (assumed, rows) in enumerate(groups):
            fan(axes, rows, name, divisor, index, _("Assumed: {scenario}", scenario=assumed))
        if name == "ssb":
            thresholds(r, truth, axes, divisor, upright=False)
        finish(axes, _("Year"), label, whole_x=True)
    style.legend(figure, 3)


def _trade_off(r: Results, figure: Figure) -> None:
    _, table, goals = r._, r["robustness"], r["advice"].iloc[0]
    truths, assumptions = r.distinct("robustness", "truth"), r.distinct("robustness", "assumed")
    sides = {
        "p_above_target": (_("P(SSB > true target) (%)"), goals.goal_above_target),
        "p_above_limit": (_("P(SSB > true limit) (%)"), goals.goal_above_limit),
    }
    for axes, (name, (label, goal)) in zip(figure.subplots(1, 2), sides.items(), strict=True):
        for (truth, assumed), rows in table.groupby(["truth", "assumed"], sort=False):
            x, y, row = rows.mean_catch / r.biomass.divisor, 100 * rows[name], truths.index(truth)
            look = {"color": style.colour(assumptions.index(assumed)), "marker": style.marker(row)}
            axes.plot(
                x, y, ("-", "--", ":")[row % 3], lw=1, ms=3, label=f"{truth} / {assumed}", **look
            )
            axes.plot(x[rows.beta == r.beta], y[rows.beta == r.beta], ms=8, mfc="none", **look)
        axes.axhline(100 * goal, color="black", linewidth=0.8, label=_("Goal"))
        axes.set_ylim(top=101)
        finish(axes, _("Mean catch ({unit})", unit=r.biomass.label), label, from_zero=False)
    style.legend(figure, 2 if max(map(len, truths + assumptions)) > 12 else 4)


def plots(r: Results) -> Iterator[Plot]:
    """Four figures for each scenario, one for each truth of the MSE, and the trade-off."""
    _, scenarios = r._, r.distinct("scenarios")
    kinds = {
        "yield_curve": (
            _yield_curve,
            ("yield_at_age", "control_rules", "history"),
            3.6,
            _("Long-term mean catch by age against long-term mean SSB."),
        ),
        "kobe": (
            _kobe,
            ("kobe", "control_rules"),
            3.3,
            _(
                "Kobe plots. F is compared through the SPR that it leaves. The open circle "
                "is the latest year."
            ),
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
    for name in scenarios:
        for kind, (draw, tables, height, caption) in kinds.items():
            if len(r.of(tables[0], name)):
                file = f"{kind}_{r.slug(name, scenarios)}"
                yield Plot(
                    file, kind, name, f"{name}: {caption}", tables, partial(draw, r, name), height
                )
    for truth in r.distinct("mse", "truth"):
        caption = _(
            "The MSE when {scenario} is true, at β = {beta}: means and 90% bands.",
            scenario=truth,
            beta=f"{r.beta:g}",
        )
        yield Plot(
            f"mse_{r.slug(truth, scenarios)}",
            "mse",
            truth,
            caption,
            ("mse",),
            partial(_mse, r, truth),
        )
    if len(r["robustness"]):
        caption = _(
            "Catch against safety in {year}, for each truth / assumed pair. Each point is a β; "
            "the ringed one is {beta}.",
            year=r["robustness"].year.iloc[0],
            beta=f"{r.beta:g}",
        )
        pairs = len(r["robustness"].groupby(["truth", "assumed"]))
        yield Plot(
            "trade_off",
            "trade_off",
            "",
            caption,
            ("robustness",),
            partial(_trade_off, r),
            3.3 + 0.08 * pairs,
        )
