"""Figures of rules side by side, and of the search among a family of them."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from matplotlib.figure import Figure

from fishref.config.alternatives import BASIC
from fishref.evaluation.risk import STATISTICS
from fishref.reporting.figures import style
from fishref.reporting.figures.marks import for_each_scenario
from fishref.reporting.figures.style import Plot, finish
from fishref.reporting.results import Results


def _percent(r: Results, name: str) -> str:
    return f"{r._(STATISTICS[name].title)} (%)"


def _trade_off(r: Results, scenario: str, figure: Figure) -> None:
    _, table = r._, r.of("rule_comparison", scenario)
    # A β that catches next to nothing would squeeze the real choices into a corner.
    table = table[(table.rule != BASIC) | (table.beta >= table.beta[table.rule != BASIC].min() / 2)]
    labels = {name: _percent(r, name) for name in ("p_ever_below_limit", "mean_yearly_change")}
    labels["p_above_target"] = _("Above the target (%)")
    for axes, (name, label) in zip(figure.subplots(1, 3), labels.items(), strict=True):
        for index, (rule, rows) in enumerate(table.groupby("rule", sort=False)):
            x, y = rows.mean_catch / r.biomass.divisor, 100 * rows[name]
            if rule == BASIC:
                axes.plot(x, y, "-o", color=style.GREY, lw=1, ms=2.5, label=_("Basic rule"))
                ringed = rows.beta == r.beta
                axes.plot(x[ringed], y[ringed], "ko", ms=8, mfc="none", label=f"β = {r.beta:g}")
            else:
                look = {"color": style.colour(index - 1), "marker": style.marker(index)}
                axes.plot(x, y, lw=1, ms=5, label=r.titles(rule), **look)
        finish(axes, _("Mean catch ({unit})", unit=r.biomass.label), label, from_zero=False)
        if np.ptp(table[name]) < 0.01:
            low = min(100 * table[name].min(), 99)
            axes.set_ylim(low - 0.1, low + 1.1)
    style.legend(figure)


def _search(r: Results, figure: Figure) -> None:
    _, by_rule = r._, r["rule_search"].groupby("candidate")
    costs = ("share_below_limit", "mean_yearly_change")
    worst = by_rule[["unbeaten", "unbeaten_at_worst", *costs]].max()
    catch = by_rule.mean_catch.min() / r.biomass.divisor
    groups = (
        (~worst.unbeaten & ~worst.unbeaten_at_worst, "x", style.GREY, _("Beaten")),
        (worst.unbeaten, "o", style.SKY, _("Unbeaten under all truths")),
        (worst.unbeaten_at_worst, ".", "black", _("Unbeaten at the worst truth")),
    )
    for axes, name in zip(figure.subplots(1, 2), costs, strict=True):
        for chosen, marker, colour, label in groups:
            axes.plot(catch[chosen], 100 * worst[name][chosen], marker, ms=6, c=colour, label=label)
        label = _("Mean catch ({unit})", unit=r.biomass.label)
        finish(axes, label, _percent(r, name), from_zero=False)
    style.legend(figure)


def plots(r: Results) -> Iterator[Plot]:
    """Those whose tables have rows."""
    caption = r._(
        "Catch against risk and stability, up to the year of the goals. Each point is a β."
    )
    yield from for_each_scenario(r, {"rules": (_trade_off, ("rule_comparison",), 3.1, caption)})
    if len(r["rule_search"]):
        caption = r._("The rules searched, with each measure at its worst truth.")
        yield Plot("rule_search", "rule_search", "", caption, ("rule_search",), partial(_search, r))
