"""Figures of the assessment: its history, its F at age and its per-recruit curves."""

from collections.abc import Iterator
from functools import partial

import matplotlib as mpl
import numpy as np
from matplotlib.figure import Figure

from fishref.reporting.figures import style, vpa
from fishref.reporting.figures.drawing import Drawings
from fishref.reporting.figures.style import Plot, finish
from fishref.reporting.results import Results
from fishref.reporting.wording import wording_of


def _history(r: Results, figure: Figure) -> None:
    history = r["history"]
    names = [name for name in ("ssb", "recruits", "catch") if history[name].notna().any()]
    for axes, name in zip(figure.subplots(1, len(names), squeeze=False)[0], names, strict=True):
        label, divisor = r.quantity(name)
        axes.plot(history.year, history[name] / divisor, marker="o", markersize=1.5)
        finish(axes, r._("Year"), label, whole_x=True)


def _f_at_age(r: Results, figure: Figure) -> None:
    _, sexes = r._, r.distinct("biology", "sex")
    panels = figure.subplots(1, len(sexes), squeeze=False, sharey=True)[0]
    years = r.distinct("f_at_age", "year")[-7:]
    shades = mpl.colormaps["viridis"](np.linspace(0.9, 0.1, len(years)))
    for axes, sex in zip(panels, sexes, strict=True):
        past, now = r.of("f_at_age", sex, "sex"), r.of("biology", sex, "sex")
        for year, shade in zip(years, shades, strict=True):
            rows = past[past.year == year]
            axes.plot(rows.age, rows.f, color=shade, linewidth=1, label=str(year))
        axes.plot(now.age, now.f_current, "k-o", linewidth=2, label=_("Current F"))
        axes.set_title(_(sex) if len(sexes) > 1 else "")
    for axes in panels:
        finish(axes, _("Age (years)"), _("F (per year)"), whole_x=True)
    style.legend(figure, 4)


def _per_recruit(r: Results, figure: Figure) -> None:
    _, curve, points = r._, r["per_recruit_curve"], r["per_recruit"].set_index("name")
    left, right = figure.subplots(1, 2)
    wording, top = wording_of(r.config), curve.ypr.max() or 1.0
    now = curve[wording.f_column].max() / curve.f_multiplier.max()
    curve, points = (table.assign(f=table[wording.f_column]) for table in (curve, points))
    left.plot(curve.f, 100 * curve.ypr / top, color=style.GREY)
    if curve.female_ypr.notna().any():
        share = 100 * curve.female_ypr / top
        left.plot(curve.f, share, "--", color=style.GREY, label=_("Females only"))
    right.plot(curve.f, 100 * curve.spr, color=style.GREY)
    for index, name in enumerate(("F0.1", "Fmax", "Fmed", "F30%SPR", "F40%SPR")):
        point = points.loc[name]
        if point.f <= curve.f.max():
            look = {"marker": style.marker(index), "color": style.colour(index), "markersize": 6}
            left.plot(point.f, 100 * point.ypr / top, ls="", label=name, **look)
            right.plot(point.f, 100 * point.spr, **look)
    for axes, label in (
        (left, _("YPR (% of the highest shown)")),
        (right, _("SPR (% of unfished)")),
    ):
        axes.axvline(now, color="black", linestyle=":", linewidth=1, label=_("Current F"))
        finish(axes, _(wording.f_label), label)
    style.legend(figure, 7)


def _replacement(r: Results, figure: Figure) -> None:
    _, data, axes = r._, r["sr_data"], figure.subplots()
    axes.plot(data.ssb / r.ssb.divisor, data.recruits / r.recruits.divisor, "o", color=style.GREY)
    axes.set(xlim=(0, None), ylim=(0, None), autoscale_on=False)
    points, ends = r["per_recruit"].set_index("name"), np.array([0, 1.1 * data.ssb.max()])
    for index, (name, dash) in enumerate({"Flow": ":", "Fmed": "-", "Fhigh": "--"}.items()):
        if np.isfinite(slope := points.recruits_per_spawner[name]):
            line = ends / r.ssb.divisor, ends * slope / r.recruits.divisor
            axes.plot(*line, dash, color=style.colour(index), label=name)
    finish(axes, r.label("ssb"), r.label("recruits"))
    style.legend(figure)


def _plots(r: Results) -> Iterator[Plot]:
    """Those that the stock's input allows."""
    _ = r._
    if len(r["history"]) > 1:
        caption = _("The assessment's history.")
        yield Plot("history", "history", "", caption, ("history",), partial(_history, r), 2.4)
    if r["biology"].empty:
        return
    caption = _("F at age in recent years, and the current F that all multiples refer to.")
    yield Plot(
        "f_at_age", "f_at_age", "", caption, ("f_at_age", "biology"), partial(_f_at_age, r), 3
    )
    caption = _("Yield (YPR) and spawning biomass (SPR) per recruit.")
    tables = ("per_recruit_curve", "per_recruit")
    yield Plot("per_recruit", "per_recruit", "", caption, tables, partial(_per_recruit, r), 2.9)
    if len(r["sr_data"]) and r["per_recruit"].recruits_per_spawner.notna().any():
        caption = _(
            "Replacement lines: 90%, 50% and 10% of the years lie above Flow, Fmed and Fhigh."
        )
        tables = ("sr_data", "per_recruit")
        yield Plot("replacement", "per_recruit", "", caption, tables, partial(_replacement, r), 3)


def run(r: Results) -> Drawings:
    """Those that the stock has tables for."""
    return Drawings(r, "stock_drawings", [*_plots(r), *vpa.plots(r)])
