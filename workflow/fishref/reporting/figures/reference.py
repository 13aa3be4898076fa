"""Figures of each scenario's status."""

from collections.abc import Iterator
from itertools import cycle

import numpy as np
from matplotlib.figure import Figure

from fishref.reporting.figures import style
from fishref.reporting.figures.drawing import Drawings
from fishref.reporting.figures.marks import Kind, for_each_scenario, thresholds
from fishref.reporting.figures.style import Plot, finish
from fishref.reporting.results import Results

_FAR = 4


def _kobe(r: Results, scenario: str, figure: Figure) -> None:
    _, table = r._, r.of("kobe", scenario)
    target = r.of("control_rules", scenario).sb_target.iloc[0]
    labels = {
        "f_ratio": _("F / target F"),
        "exploitation_ratio": _("Exploitation rate / its target"),
    }
    is_far = table[["ssb_ratio", *labels]].max(axis=None) > _FAR
    panels = figure.subplots(1 + is_far, 2).flat
    figure.set_figheight(figure.get_figheight() + 2.7 * is_far)
    for index, (axes, (name, label)) in enumerate(zip(panels, cycle(labels.items()))):
        right, top = (1.08 * np.nanmax([1.85, *table[column]]) for column in ("ssb_ratio", name))
        if index > 1:
            latest = table.fillna(0).iloc[-1]
            right = min(right, max(2, 1.15 * latest.ssb_ratio))
            top = min(top, max(3, 1.15 * latest[name]))
            axes.set_title(_("Enlarged"))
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


def run(r: Results) -> Drawings:
    """Those that the stock has tables for."""
    return Drawings(r, "reference_drawings", _plots(r))
