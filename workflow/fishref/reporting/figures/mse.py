"""Figures of the MSE: one for each truth, and the trade-off."""

from collections.abc import Iterator
from functools import partial

import pandas as pd
from matplotlib.figure import Figure

from fishref.reporting.figures import rules, style, vpa
from fishref.reporting.figures.drawing import Drawings
from fishref.reporting.figures.marks import fan, thresholds
from fishref.reporting.figures.style import Plot, finish
from fishref.reporting.results import Results


def _mse(r: Results, truth: str, figure: Figure) -> None:
    _, table = r._, r.of("mse", truth, "truth")
    like = next(iter(r.of("mse_truths", truth, "truth").scenario), truth)
    own = [r.of("control_rules", like), r.of("partial_rules", like)]
    scored_by = pd.concat([*own, r.of("rival_truths", truth, "truth")])
    groups = table[table.beta == r.beta].groupby("assumed", sort=False)
    names = ("ssb", "catch", "recruits", "exploitation_rate")
    for axes, name in zip(figure.subplots(2, 2).flat, names, strict=True):
        label, divisor = r.quantity(name)
        for index, (assumed, rows) in enumerate(groups):
            fan(
                axes,
                rows,
                name,
                divisor,
                index,
                _("Assumed: {scenario}", scenario=r.titles(assumed)),
            )
        if name == "ssb":
            thresholds(r, truth, axes, divisor, upright=False, rules=scored_by)
        finish(axes, _("Year"), label, whole_x=True)
    style.legend(figure, 3)


def _trade_off(r: Results, figure: Figure) -> None:
    _, table, goals = r._, r["robustness"], r["headlines"].iloc[0]
    truths, assumptions = r.distinct("robustness", "truth"), r.distinct("robustness", "assumed")
    sides = {
        "p_above_target": (_("P(SSB > true target) (%)"), goals.goal_above_target),
        "p_above_limit": (_("P(SSB > true limit) (%)"), goals.goal_above_limit),
    }

    def label_of(truth: str, assumed: str) -> str:
        return r.titles(truth) + f" / {r.titles(assumed)}" * (len(assumptions) > 1)

    for axes, (name, (label, goal)) in zip(figure.subplots(1, 2), sides.items(), strict=True):
        for (truth, assumed), rows in table.groupby(["truth", "assumed"], sort=False):
            x, y, row = rows.mean_catch / r.biomass.divisor, 100 * rows[name], truths.index(truth)
            look = {
                "color": style.colour(assumptions.index(assumed) if len(assumptions) > 1 else row),
                "marker": style.marker(row),
            }
            axes.plot(
                x, y, ("-", "--", ":")[row % 3], lw=1, ms=3, label=label_of(truth, assumed), **look
            )
            axes.plot(x[rows.beta == r.beta], y[rows.beta == r.beta], ms=8, mfc="none", **look)
        axes.axhline(100 * goal, color="black", linewidth=0.8, label=_("Goal"))
        axes.set_ylim(top=101)
        finish(axes, _("Mean catch ({unit})", unit=r.biomass.label), label, from_zero=False)
    style.legend(figure, 4)


def _plots(r: Results) -> Iterator[Plot]:
    _, scenarios = r._, r.distinct("scenarios") + r.distinct("rival_truths", "truth")
    scenarios += r.distinct("mse_truths", "truth")
    for truth in r.distinct("mse", "truth"):
        caption = _(
            "The MSE when {scenario} is true, at β = {beta}: means and 90% bands.",
            scenario=r.titles.quoted(truth),
            beta=f"{r.beta:g}",
        )
        yield Plot(
            f"mse_{r.slug(truth, scenarios)}",
            "mse",
            truth,
            caption,
            ("mse",),
            partial(_mse, r, truth),
            4.6,
        )
    if len(r["robustness"]):
        caption = _(
            "Catch against safety in {year}, under each truth / assumed scenario. Each point is a "
            "β; the ringed one is {beta}.",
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


def run(r: Results) -> Drawings:
    """Those that the stock has tables for."""
    plots = [*_plots(r), *rules.plots(r), *vpa.carried_plots(r), *vpa.manager_plots(r)]
    return Drawings(r, "mse_drawings", plots)
