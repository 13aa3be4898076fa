"""Figures of each scenario's yield curve and status."""

from collections.abc import Iterator
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.figure import Figure

from fishref.reporting.figures import style
from fishref.reporting.figures.drawing import drawings
from fishref.reporting.figures.marks import Kind, for_each_scenario, thresholds
from fishref.reporting.figures.style import Plot, finish
from fishref.reporting.results import Results
from fishref.steps.job import StockJob

_MOST_AGE_BANDS = 9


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


def _plots(r: Results) -> Iterator[Plot]:
    _ = r._
    kinds: dict[str, Kind] = {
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
    }
    return for_each_scenario(r, kinds)


def run(job: StockJob) -> None:
    """Make `reference_drawings`."""
    r = Results(job)
    job.add_rows("reference_drawings", drawings(r, _plots(r), job.config.simulated))
